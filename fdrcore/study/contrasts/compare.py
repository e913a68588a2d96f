"""Which changes are shared between contrasts, and which differ."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fdrcore.arrays import Floats, read_only
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.notices.notice import Notice, merge_contrast_notices
from fdrcore.options import changed_options, declared_options, filled
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files.raw_table import build_raw_table, unique_names
from fdrcore.reading.numbers import floats_to_text
from fdrcore.reading.options import NO_COLUMN, ColumnOptions, keep_only_reading_fixes
from fdrcore.reading.several import Sources, check_count_of_contrasts
from fdrcore.stats.settings import Settings
from fdrcore.stats.underflow import SMALLEST_STORED
from fdrcore.stats.validation import check_arguments
from fdrcore.study.contrasts.aligned import Aligned
from fdrcore.study.contrasts.contrast import Contrast, contrasts_of, shared_notices
from fdrcore.study.contrasts.keys import KeyIndex
from fdrcore.study.contrasts.matching import match_features
from fdrcore.study.contrasts.overlap import Overlap
from fdrcore.study.contrasts.question import ContrastQuestion, Joint
from fdrcore.study.hypotheses.shared_change import Outcome, outcome_of
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.study.study import READING, Study, table_from

# These are about the user's own p-values, and would have to be set for each contrast.
FOR_ONE_CONTRAST = ("n_tests", "null", "alternative", "drop_missing")


def compare_contrasts(
    source: "PValueTable | Sources",
    *,
    question: str = "shared",
    contrasts: Sequence[str] | None = None,
    at_least: int | None = None,
    signs: str = "same",
    by: str | None = None,
    key: str | None = None,
    flip: Sequence[str] = (),
    loose_keys: bool = False,
    skip_repeats: bool = False,
    **settings: Any,
) -> Study:
    """Test each feature across contrasts, at a true FDR, which the overlap of two lists lacks.

    Args:
        source: What `read_pvalues` takes or gives: files, sheets, stacked columns or a long table.
        question: "shared", or "differ" for a difference between two contrasts.
        contrasts: Their names; all by default.
        at_least: In how many of them a shared change must be; all by default.
        signs: Whether a shared change goes the "same" way, "opposite" ways (for two) or "any".
        by: The column that names the contrast. It is guessed.
        key: The column that names the feature. It is guessed, and must not repeat in a contrast.
        flip: Contrasts whose signs are to be reversed.
        loose_keys: Match the keys without letter case or Ensembl versions.
        skip_repeats: Leave out the keys that repeat within a contrast.
        settings: As for `analyze_table`, without those that are about one contrast.

    Returns:
        A study with one row for each feature, and each contrast's effect, p-value and verdict.

    Examples:
        >>> import fdrcore
        >>> one = b"gene,logFC,p\\na,2,0.001\\nb,1,0.01"
        >>> two = b"gene,logFC,p\\nb,-1,0.02\\na,1,0.004"
        >>> fdrcore.compare_contrasts({"KO": one, "drug": two}).column("p").round(3).tolist()
        [0.004, 1.0]
    """
    asked = filled(ContrastQuestion, locals())
    check_arguments(
        "compare_contrasts", settings, {*declared_options(Settings, ShortlistFilter), *READING}
    )
    comparison = ContrastSet(PreparedTable(table_from(source, settings)))
    study = comparison.study(asked, filled(Settings, settings))
    return study.narrowed(**changed_options(filled(ShortlistFilter, settings)))


@dataclass(frozen=True, eq=False)
class ContrastSet(HasMemo):
    """A table of contrasts, prepared for one question after another."""

    dataset: PreparedTable

    @memoize()
    def contrasts(self, by: str | None) -> dict[str, Contrast]:
        return contrasts_of(self.dataset, by)

    def study(self, asked: ContrastQuestion, settings: Settings) -> Study:
        if unfit := [name for name in settings.changed() if name in FOR_ONE_CONTRAST]:
            raise InputError(
                f"{join_names(unfit)} cannot be set across contrasts. Use whole, two-sided tables."
            )
        aligned = self.aligned(asked)
        outcome = outcome_of(aligned, asked)
        if np.isnan(outcome.log_p).all():
            raise InputError(f"No feature has a p-value in {outcome.at_least} of the contrasts.")
        dataset = _joint_dataset(self.dataset.table, aligned, asked, outcome, settings)
        return Study.of(dataset, settings)

    def aligned(self, asked: ContrastQuestion) -> Aligned:
        return self._aligned(replace(asked, question="shared", at_least=None, signs="same"))

    @memoize()
    def _aligned(self, asked: ContrastQuestion) -> Aligned:
        present = self.contrasts(asked.by)
        names = list(asked.contrasts or present)
        check_count_of_contrasts(len(names))
        if unknown := [name for name in (*names, *asked.flip) if name not in present]:
            choices = join_names([quote(name) for name in present], 20)
            raise InputError(f"There is no contrast {quote(unknown[0])}. Choose from {choices}.")
        if len(names) == 1:
            raise InputError("It takes two contrasts to compare. Add another.")
        chosen = [present[name] for name in names]
        if adjusted := [one.name for one in chosen if one.table.options.as_adjusted]:
            raise InputError(
                f"{quote(adjusted[0])} has adjusted values, and contrasts can only be compared by "
                "their raw p-values. Export those."
            )
        keys = self._keys(asked.by, asked.key)
        matching = match_features(
            keys, chosen, loose=asked.loose_keys, skip_repeats=asked.skip_repeats
        )
        return Aligned(chosen, matching, asked.flip)

    @memoize()
    def _keys(self, by: str | None, key: str | None) -> KeyIndex:
        return KeyIndex.of(list(self.contrasts(by).values()), key)


def _joint_dataset(
    source: PValueTable,
    aligned: Aligned,
    asked: ContrastQuestion,
    outcome: Outcome,
    settings: Settings,
) -> PreparedTable:
    matching, first, alone = aligned.matching, aligned.contrasts[0], replace(settings, pi0=1.0)
    p: Floats = read_only(np.exp(outcome.log_p))
    naming = [(matching.columns[0], matching.names), *filter(None, [aligned.labels])]
    own = aligned.columns(alone)
    ours = [] if outcome.effect is None else [(outcome.effect_name, outcome.effect)]
    columns = [
        *((name, cells, None) for name, cells in naming),
        *own,
        *((name, floats_to_text(values), values) for name, values in [*ours, ("joint p", p)]),
    ]
    names = unique_names([name for name, _, _ in columns])
    origin = f"{len(aligned.names)} contrasts, matched"
    text = build_raw_table(names, [cells for _, cells, _ in columns], origin)
    effect = outcome.effect if outcome.is_size else None
    scale = "log2" if first.table.effect_units.log2_per_unit else "difference"
    table = PValueTable(
        raw=replace(text, file_name=source.text.file_name, sha256=source.text.sha256),
        options=ColumnOptions(effect_column=NO_COLUMN if effect is None else None),
        pvalues=p,
        p_column=names[-1],
        scale="p",
        label_column=names[len(naming) - 1],
        effect_column=None if effect is None else names[-2],
        notices=(*_notices(source, aligned, alone), *matching.notices, *outcome.notices),
        neg_log10_p=outcome.log_p / -math.log(10) if (p < SMALLEST_STORED).any() else None,
        effect=effect,
        effect_scale=None if effect is None else scale,
        signs=None if outcome.is_size else outcome.effect,
    )
    joint = Joint(
        source=source,
        asked=asked,
        how=outcome.how,
        at_least=outcome.at_least,
        overlap=Overlap(aligned.names, aligned.verdicts(alone), aligned.signs),
        effects=aligned.effects,
        effect_units=[_units(one) for one in aligned.contrasts],
        ways=[one.up_means(flipped=one.name in asked.flip) for one in aligned.contrasts],
        own_columns=names[len(naming) : len(naming) + len(own)],
        numbers={
            name: one[2] for name, one in zip(names, columns, strict=True) if one[2] is not None
        },
    )
    return PreparedTable(table, joint)


def _units(contrast: Contrast) -> str:
    table = contrast.table
    if not contrast.has_effect:
        return ""
    return "log2 fold change" if table.effect_units.log2_per_unit else table.effect_column or ""


def _notices(source: PValueTable, aligned: Aligned, settings: Settings) -> Iterator[Notice]:
    """The promise holds only if it holds for every contrast that is compared."""
    first = aligned.contrasts[0].source
    each = {one.name: list(one.notices(settings)) for one in aligned.contrasts}
    found = merge_contrast_notices(each, are_tables=first.by is None)
    skipped = [one for one in source.notices if one.name == "several_sheets.skipped"]
    for one in dict.fromkeys((*skipped, *found, *shared_notices(first, settings))):
        if any(name in FOR_ONE_CONTRAST for fix in one.fixes for name in fix.changes):
            more = "That setting is not available across contrasts."
            one = replace(one, message=f"{one.message} {more}")
        yield keep_only_reading_fixes(one)
