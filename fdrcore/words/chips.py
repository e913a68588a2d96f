"""Every choice that shapes the count, beside the method and the threshold, and how to undo it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fdrcore.options import Fix
from fdrcore.phrasing import format_number, join_names, pluralize, quote
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.study.study import Study


def list_chips(study: Study) -> list[Fix]:
    """Each label names a choice, and the changes take it back."""
    source = study.dataset.source
    agrees = any(one.code == "adjusted_agrees" for one in study.notices)
    reading = _of_each_table(study) if source.members else _of_the_reading(source, agrees=agrees)
    return [
        *_of_the_question(study),
        *_of_the_matching(study),
        *_of_the_correction(study),
        *reading,
    ]


def _of_the_matching(study: Study) -> Iterator[Fix]:
    if study.dataset.joint is None:
        return
    asked = study.dataset.joint.asked
    for name in asked.flip:
        others = tuple(other for other in asked.flip if other != name)
        yield Fix(f"{quote(name, 30)} flipped", {"flip": others})
    if asked.by:
        yield Fix(f"Contrasts from {quote(asked.by, 30)}", {"by": None})
    if asked.key:
        yield Fix(f"Matched by {quote(asked.key, 30)}", {"key": None})
    if asked.loose_keys:
        yield Fix("Ignoring letter case and versions", {"loose_keys": False})
    if asked.skip_repeats:
        yield Fix("Leaving out repeated names", {"skip_repeats": False})


def _of_each_table(study: Study) -> Iterator[Fix]:
    """One for each choice, with the tables that share it. A table's sheet is what it is."""
    members, joint = study.dataset.source.members, study.dataset.joint
    names = [name for name in members if joint is None or joint.asked.by or name in joint.contrasts]
    found: dict[str, Fix] = {}
    for name in names:
        for fix in _of_the_reading(members[name], counts=False):
            if "sheet" not in fix.changes:
                found[fix.label] = replace(fix, tables=(*found.get(fix.label, fix).tables, name))
    for label, fix in found.items():
        some = join_names([quote(name, 20) for name in fix.tables], 3)
        yield replace(fix, label=f"{label}, in {some if len(fix.tables) < len(names) else 'each'}")


def _of_the_question(study: Study) -> Iterator[Fix]:
    if beyond := study.beyond:
        as_shortlist = {"beyond": None, "min_effect": beyond.size}
        yield Fix(f"Testing for more than {beyond.amount}", as_shortlist)
    if study.group_by:
        yield Fix(f"Corrected within each {quote(study.group_by, 30)}", {"group_by": None})
    elif study.pooled and (column := study.pooled_column):
        yield Fix(f"All values of {quote(column, 30)} corrected together", {"pooled": False})


def _of_the_correction(study: Study) -> Iterator[Fix]:
    settings = study.settings
    if study.covariate:
        about = (one.title for one in study.notices if one.code == "weighted")
        unused = f"Weights from {quote(study.covariate, 30)}: none in effect"
        yield Fix(next(about) if study.is_weighted else unused, {"covariate": None})
    if settings.null == "empirical":
        width = max(part.analysis.null_sd_used for part in study.parts)
        most = "up to " if study.parts[1:] else ""
        yield Fix(
            f"Empirical null, {most}{format_number(width)} times as wide", {"null": "theoretical"}
        )
    if settings.n_tests is not None:
        yield Fix(f"Counting {pluralize(settings.n_tests, 'test')}", {"n_tests": None})
    if not settings.drop_missing:
        yield Fix("Missing p-values count as tests", {"drop_missing": True})
    if settings.alternative != "two-sided":
        way = "rise" if settings.alternative == "greater" else "fall"
        yield Fix(f"One-sided, for a {way}", {"alternative": "two-sided"})
    if settings.method == "by" and settings.by_correlation != "positive":
        yield Fix("Constant for negative correlation", {"by_correlation": "positive"})


def _of_the_reading(
    table: PValueTable, *, agrees: bool = False, counts: bool = True
) -> Iterator[Fix]:
    options = table.options
    if column := options.rows_with:
        left_out = pluralize(int(np.isnan(table.pvalues).sum()), "row") if counts else "rows"
        why = ", as the file does" if agrees else ""
        yield Fix(f"Leaving out {left_out} with no {quote(column, 30)}{why}", {"rows_with": None})
    if options.p_columns:
        undo = {"p_columns": None, "group_by": None}
        yield Fix(f"P-values from {table.source}", undo)
    if options.p_column or options.scale:
        undo = {"p_column": None, "scale": None}
        yield Fix(f"Reading {table.source} as {table.contents}", undo)
    if options.as_adjusted:
        yield Fix("Used as they are, with no correction", {"as_adjusted": False})
    if count := options.permutations:
        yield Fix(f"(b + 1)/(B + 1) with B = {count:,}", {"permutations": None})
    if options.triangle:
        yield Fix(f"Triangle: {options.triangle}", {"triangle": None})
    if options.pairs_once:
        yield Fix("Each pair counted once", {"pairs_once": False})
    if options.invalid_as_missing:
        yield Fix("Unreadable cells count as missing", {"invalid_as_missing": False})
    if sheet := table.text.options.sheet:
        yield Fix(f"Sheet {quote(sheet, 30)}", {"sheet": None})
    if (row := table.text.options.header_row) is not None:
        yield Fix(f"Header in row {row:,}" if row else "No header", {"header_row": None})
