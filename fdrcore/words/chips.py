"""Every choice that shapes the count, beside the method and the threshold, and how to undo it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fdrcore.options import Fix
from fdrcore.phrasing import (
    SHORT_NAME,
    format_number,
    lower_first,
    pluralize,
    quote,
    quote_names,
    quote_short,
)
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.short_names import clip_text, short_names
from fdrcore.study.hypotheses.hypothesis import Hypothesis
from fdrcore.study.study import Study


def list_chips(study: Study) -> list[Fix]:
    """Each label names a choice, and the changes take it back."""
    return [
        *study.hypothesis.chips(),
        *_grouping_chips(study),
        *_correction_chips(study),
        *_reading_chips(study),
    ]


def _grouping_chips(study: Study) -> Iterator[Fix]:
    if study.design.per:
        yield Fix(f"One test for each {quote_short(study.design.per)}", {"per": None})
    if study.group_by:
        yield Fix(f"Corrected within each {quote_short(study.group_by)}", {"group_by": None})
    elif study.design.pooled and study.pooled_column:
        column = quote_short(study.pooled_column)
        yield Fix(f"All values of {column} corrected together", {"pooled": False})


def _correction_chips(study: Study) -> Iterator[Fix]:
    settings = study.settings
    if study.covariate:
        if study.is_weighted:
            label = next(notice.title for notice in study.notices if notice.code == "weighted")
        else:
            label = f"Weights from {quote_short(study.covariate)}: none in effect"
        yield Fix(label, {"covariate": None})
    if settings.null == "empirical":
        width = format_number(max(group.analysis.null_sd_used for group in study.groups))
        up_to = "up to " if study.has_several_groups else ""
        yield Fix(f"Empirical null, {up_to}{width} times as wide", {"null": "theoretical"})
    if settings.n_tests is not None:
        yield Fix(f"Counting {pluralize(settings.n_tests, 'test')}", {"n_tests": None})
    if not settings.drop_missing:
        yield Fix("Missing p-values count as tests", {"drop_missing": True})
    if settings.alternative != "two-sided":
        change = "rise" if settings.alternative == "greater" else "fall"
        yield Fix(f"One-sided, for a {change}", {"alternative": "two-sided"})
    if settings.method == "by" and settings.by_correlation != "positive":
        yield Fix("Constant for negative correlation", {"by_correlation": "positive"})


def _reading_chips(study: Study) -> list[Fix]:
    table = study.hypothesis.source
    if table.members:
        return _chips_of_several_tables(study.hypothesis)
    rows = pluralize(int(np.isnan(table.pvalues).sum()), "row")
    as_the_file_does = any(notice.code == "adjusted_agrees" for notice in study.notices)
    chips = [
        *_left_out_chip(table, rows, as_the_file_does=as_the_file_does),
        *_column_chips(table, study.hypothesis),
    ]
    sheet = table.raw.options.sheet
    if sheet:
        chips.append(Fix(f"Sheet {quote_short(sheet)}", {"sheet": None}))
    return [*chips, *_file_chips(table)]


def _chips_of_several_tables(hypothesis: Hypothesis) -> list[Fix]:
    """One for each choice, with the tables that share it. A table's sheet is no choice here."""
    tables = hypothesis.members_used
    by_label: dict[str, Fix] = {}
    for name, table in tables.items():
        for chip in (
            *_left_out_chip(table, "rows"),
            *_column_chips(table, hypothesis),
            *_file_chips(table),
        ):
            earlier = by_label.get(chip.label, chip)
            by_label[chip.label] = replace(chip, tables=(*earlier.tables, name))
    chips = []
    for chip in by_label.values():
        where = "each"
        if len(chip.tables) < len(tables):
            short = short_names(tables, 20)
            where = quote_names([short[name] for name in chip.tables], most=3)
        chips.append(replace(chip, label=f"{chip.label}, in {where}"))
    return chips


def _left_out_chip(
    table: PValueTable, rows: str, *, as_the_file_does: bool = False
) -> Iterator[Fix]:
    column = table.options.rows_with
    if column:
        reason = ", as the file does" if as_the_file_does else ""
        yield Fix(f"Leaving out {rows} with no {quote_short(column)}{reason}", {"rows_with": None})


def _column_chips(table: PValueTable, hypothesis: Hypothesis) -> Iterator[Fix]:
    options = table.options
    if options.p_columns:
        yield Fix(f"P-values from {table.source}", {"p_columns": None, "group_by": None})
    if options.p_column or options.scale:
        yield Fix(f"Reading {table.source} as {table.contents}", {"p_column": None, "scale": None})
    if options.as_adjusted:
        yield Fix("Used as they are, with no correction", {"as_adjusted": False})
    if options.permutations:
        yield Fix(f"(b + 1)/(B + 1) with B = {options.permutations:,}", {"permutations": None})
    if options.triangle:
        yield Fix(f"Triangle: {options.triangle}", {"triangle": None})
    if options.pairs_once:
        yield Fix("Each pair counted once", {"pairs_once": False})
    if options.invalid_as_missing:
        yield Fix("Unreadable cells count as missing", {"invalid_as_missing": False})
    if options.decimal:
        yield Fix(f"Decimal mark {quote(options.decimal)}", {"decimal": None})
    if options.two_sided:
        yield Fix("Made two-sided", {"two_sided": False})
    if options.test_kind or options.tested_cut:
        label = f"Kind of test: {lower_first(table.original_test.label)}"
        yield Fix(label, {"test_kind": None, "tested_cut": None})
    if hypothesis.depends_on_effects or options.two_sided:
        yield from _effect_chips(table)


def _effect_chips(table: PValueTable) -> Iterator[Fix]:
    options = table.options
    if options.effect_column is not None or options.effect_scale:
        label = f"Effects from {table.effect_source}" if table.effect_column else "No effect column"
        yield Fix(label, {"effect_column": None, "effect_scale": None})
    if options.z_column:
        yield Fix(f"Z-values from {quote_short(options.z_column)}", {"z_column": None})


def _file_chips(table: PValueTable) -> Iterator[Fix]:
    row = table.raw.options.header_row
    if row is not None:
        yield Fix(f"Header in row {row:,}" if row else "No header", {"header_row": None})
    if table.raw.options.separator:
        yield Fix(f"Separator: {table.raw.options.separator}", {"separator": None})
    if table.raw.options.encoding:
        yield Fix(
            f"Encoding: {clip_text(table.raw.options.encoding, SHORT_NAME)}", {"encoding": None}
        )
