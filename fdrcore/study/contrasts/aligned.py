"""The chosen contrasts side by side, with a column for each feature."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.phrasing import SHORT_NAME, quote
from fdrcore.reading.identifiers import as_identifiers
from fdrcore.short_names import short_names
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.contrast import Contrast
from fdrcore.study.contrasts.matching import Matching
from fdrcore.study.feature_column import FeatureColumn

_VERDICT_WORDS = ("no", "yes", "")
_UNTESTED = _VERDICT_WORDS.index("")


@dataclass(frozen=True, eq=False)
class AlignedContrasts(HasMemo):
    """Contrasts whose features have been matched.

    Its arrays have a row for each contrast and a column for each feature, with NaN where the
    contrast lacks the feature. `flip` names the contrasts whose signs are reversed.
    """

    contrasts: list[Contrast]
    matching: Matching
    flip: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        return [contrast.name for contrast in self.contrasts]

    def short_name(self, name: str, longest: int = SHORT_NAME) -> str:
        """Cut to fit, and still unlike the other contrasts'."""
        return short_names(self.names, longest)[name]

    def align(self, columns: Sequence[Floats]) -> Floats:
        """From one array for each contrast, in the order of its own rows."""
        aligned = []
        for column, places in zip(columns, self.matching.places, strict=True):
            with_nan_last = np.append(column, np.nan)  # an absent feature's place is −1
            aligned.append(with_nan_last[places])
        return np.stack(aligned)

    @cached_property
    def p(self) -> Floats:
        return self.align([contrast.p for contrast in self.contrasts])

    @cached_property
    def log_p(self) -> Floats:
        return self.align([contrast.log_p for contrast in self.contrasts])

    @cached_property
    def signed_log_p(self) -> Floats:
        return self.align([contrast.signed_log_p for contrast in self.contrasts])

    @cached_property
    def effects(self) -> Floats:
        return self.align(
            [contrast.effect_times(self._sign(contrast)) for contrast in self.contrasts]
        )

    @cached_property
    def signs(self) -> Floats:
        return self.align([self._sign(contrast) * contrast.signs for contrast in self.contrasts])

    @memoize()
    def verdicts(self, settings: Settings) -> Floats:
        return self.align([contrast.verdicts(settings) for contrast in self.contrasts])

    @property
    def units_differ(self) -> bool:
        """Whether some contrasts have fold changes and others have not."""
        scales = [contrast.table.effect_units for contrast in self.contrasts]
        return len({scale.log2_per_unit is None for scale in scales}) > 1

    def check_signs(self) -> None:
        for contrast in self.contrasts:
            reason = contrast.why_no_signed_question
            if reason:
                name = quote(self.short_name(contrast.name, 60))
                raise InputError(
                    f"With {name}, only a change either way can be tested, because {reason}, or "
                    'use question="shared" with signs="any".'
                ).offering("Either way", question="shared", signs="any")

    @cached_property
    def name_columns(self) -> list[FeatureColumn]:
        """The key, and then any labels that the contrasts have besides, such as symbols."""
        key = FeatureColumn(self.matching.columns[0], self.matching.names)
        titles = []
        labels = []
        for index, contrast in enumerate(self.contrasts):
            title = contrast.table.label_column
            if title and title != self.matching.columns[index]:
                titles.append(title)
                labels.append(self._align_text(index, as_identifiers(contrast.cells(title))))
        if not labels:
            return [key]
        return [key, FeatureColumn(titles[0], pc.coalesce(*labels).fill_null(""))]

    @memoize()
    def contrast_columns(self, settings: Settings) -> list[FeatureColumn]:
        """Each contrast's effect, p-value and verdict."""
        words = pa.array(_VERDICT_WORDS)
        columns = []
        for index, name in enumerate(self.names):
            verdicts = np.nan_to_num(self.verdicts(settings)[index], nan=_UNTESTED)
            columns += self._number_columns[index]
            columns.append(
                FeatureColumn(f"{name} significant", words.take(verdicts.astype(np.int8)))
            )
        return columns

    def count_columns_of(self, contrast: Contrast) -> int:
        """Among `contrast_columns`."""
        return len(self._number_columns[self.contrasts.index(contrast)]) + 1

    @cached_property
    def _number_columns(self) -> list[list[FeatureColumn]]:
        """Those of each contrast. No setting changes them."""
        by_contrast = []
        for index, contrast in enumerate(self.contrasts):
            columns = []
            if contrast.has_effect:
                text = self._align_text(index, contrast.effect_as_text(self._sign(contrast)))
                title = f"{contrast.name} effect"
                columns.append(FeatureColumn(title, text.fill_null(""), self.effects[index]))
            text = self._align_text(index, contrast.p_as_text)
            columns.append(FeatureColumn(f"{contrast.name} p", text.fill_null(""), self.p[index]))
            by_contrast.append(columns)
        return by_contrast

    def _align_text(self, index: int, cells: pa.Array) -> pa.Array:
        places = self.matching.places[index]
        return cells.take(pa.array(places, mask=places < 0))

    def _sign(self, contrast: Contrast) -> int:
        return -1 if contrast.name in self.flip else 1
