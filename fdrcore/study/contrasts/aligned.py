"""The chosen contrasts side by side, with a column for each feature."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.phrasing import quote
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.contrast import Contrast
from fdrcore.study.contrasts.matching import Matching


@dataclass(frozen=True, eq=False)
class Aligned(HasMemo):
    """Arrays have a row for each contrast, and NaN where it lacks the feature."""

    contrasts: list[Contrast]
    matching: Matching
    flip: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        return [one.name for one in self.contrasts]

    def of(self, columns: Iterable[Floats]) -> Floats:
        pairs = zip(columns, self.matching.places, strict=True)
        return np.stack([np.append(column, np.nan)[places] for column, places in pairs])

    @cached_property
    def p(self) -> Floats:
        return self.of(one.p for one in self.contrasts)

    @cached_property
    def log_p(self) -> Floats:
        return self.of(one.log_p for one in self.contrasts)

    @cached_property
    def effects(self) -> Floats:
        return self.of(self._way(one) * one.effect + 0.0 for one in self.contrasts)

    @cached_property
    def signs(self) -> Floats:
        return self.of(self._way(one) * one.signs for one in self.contrasts)

    def check_signs(self) -> None:
        for one in self.contrasts:
            if not one.has_signs:
                raise InputError(
                    f"{quote(one.name)} has no signed effect, so only a change either way can be "
                    'tested. Add its fold changes, or use question="shared" with signs="any".'
                ).offering("Either way", question="shared", signs="any")

    @memoize()
    def verdicts(self, settings: Settings) -> Floats:
        return self.of(one.verdicts(settings) for one in self.contrasts)

    @cached_property
    def labels(self) -> tuple[str, Any] | None:
        """Such as the symbols beside the key, from the first contrast that has one."""
        found = [
            (label, self._cells(at, one.table.text.cells[label].take(one.rows)))
            for at, (one, key) in enumerate(zip(self.contrasts, self.matching.columns, strict=True))
            if (label := one.table.label_column) and label != key
        ]
        if not found:
            return None
        return found[0][0], pc.coalesce(*(cells for _, cells in found)).fill_null("")

    @memoize()
    def columns(self, settings: Settings) -> list[tuple[str, Any, Floats | None]]:
        """Each contrast's effect, p-value and verdict: a title, the text, and any numbers."""
        columns: list[tuple[str, Any, Floats | None]] = []
        words, verdicts = pa.array(["no", "yes", ""]), self.verdicts(settings)
        for name, numbers, own in zip(self.names, self._numbers, verdicts, strict=True):
            said = words.take(np.nan_to_num(own, nan=2).astype(np.int8))
            columns += [*numbers, (f"{name} significant", said, None)]
        return columns

    @cached_property
    def _numbers(self) -> list[list[tuple[str, Any, Floats]]]:
        each = []
        for at, one in enumerate(self.contrasts):
            own = [("p", one.p_as_text, self.p[at])]
            if one.has_effect:
                own.insert(0, ("effect", one.effect_as_text(self._way(one)), self.effects[at]))
            each.append(
                [
                    (f"{one.name} {what}", self._cells(at, text).fill_null(""), numbers)
                    for what, text, numbers in own
                ]
            )
        return each

    def _cells(self, at: int, own: Any) -> Any:
        places = self.matching.places[at]
        return own.take(pa.array(places, mask=places < 0))

    def _way(self, contrast: Contrast) -> int:
        return -1 if contrast.name in self.flip else 1
