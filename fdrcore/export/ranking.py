"""All tested genes from the most up to the most down, as the .rnk file of GSEA and fgsea."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.export.reproduce import output_name, plain_file_name
from fdrcore.phrasing import join_names, pluralize, quote_short
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.spellings import NO_NAME
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study

# The share of signs that a statistic has in common with the effects. Another contrast's has fewer.
_LEAST_AGREEMENT = 0.99


@dataclass(frozen=True)
class Ranking:
    """Names with their scores, from the highest. `account` says how it was made."""

    scores: dict[str, float]
    account: str

    @property
    def content(self) -> bytes:
        lines = [f"{name}\t{score!r}\n" for name, score in self.scores.items()]
        return "".join(lines).encode(errors="replace")


def build_ranking(study: Study, group: GroupResult) -> Ranking:
    if study.hypothesis.row_verdicts and study.design.beyond is not None:
        study = study.with_fold_change_test(None)  # against a cut, most genes would be tied
    table = study.table
    if table.direction is None and table.original_test.why_no_signs:
        reason = table.original_test.why_no_signs
        raise InputError(f"This table gives no signed ranking for GSEA, because {reason}.")
    if table.direction is None or table.label_column is None:
        lacking = "a signed effect" if table.direction is None else "names"
        raise InputError(f"A ranking for GSEA needs {lacking}. Choose that column.")
    all_scores, score_name = _scores(study, np.sign(table.direction))
    tested_rows = group.rows[group.take_rows(study.is_tested)]
    rows = tested_rows[~np.isnan(all_scores[tested_rows])]
    scores = all_scores[rows]
    names = _clean_names(table.label_cells.take(rows))
    named = [
        (name, score)
        for name, score in zip(names, _made_finite(scores).tolist(), strict=True)
        if name not in NO_NAME
    ]
    readable = [(name, score) for name, score in named if not name.startswith("#")]
    strongest = _strongest_of_each_name(readable)

    account = f"{pluralize(len(strongest), 'name')}, ranked by {score_name}"
    account += f", from {group.title}." if group.title else "."
    n_at_zero = sum(score == 0 for score in strongest.values())
    if n_at_zero > 1:
        account += f" {n_at_zero:,} are tied at 0, so their order means nothing."
    left_out = {
        "with no name": len(rows) - len(named),
        "with no one direction" if study.design.per else "with no direction": len(tested_rows)
        - len(rows),
        "whose name starts with #, which GSEA skips": len(named) - len(readable),
        "whose name has a stronger row": len(readable) - len(strongest),
    }
    gaps = [f"{pluralize(count, 'row')} {reason}" for reason, count in left_out.items() if count]
    if gaps:
        account += f" Left out: {join_names(gaps)}."
    if np.isinf(scores).any():
        account += " Infinite scores were set just beyond the others."
    in_order = sorted(strongest, key=lambda name: (-strongest[name], name))
    return Ranking({name: strongest[name] for name in in_order}, account)


def ranking_file_name(study: Study) -> str:
    """It says which scores the file has, as nothing inside it can."""
    scores = _statistic_column(study.table) or "signed_log10_p"
    ending = f"ranked_by_{plain_file_name(scores) or 'statistic'}.rnk"
    if study.design.per:
        ending = f"per_{study.hypothesis.noun}_{ending}"
    return output_name(study, ending, is_tagged=False)


def _statistic_column(table: PValueTable) -> str | None:
    column = table.relations.signed_statistic
    if column is None or table.direction is None:
        return None
    return column if _signs_agree(table.numbers(column), np.sign(table.direction)) else None


def _scores(study: Study, signs: Floats) -> tuple[Floats, str]:
    """With their name. They are from the file's own test, also while a cut is being tested."""
    column = _statistic_column(study.table)
    if column:
        return study.table.numbers(column), quote_short(column)
    scores = np.copysign(study.prepared.ranked.neg_log10_in_input_order, signs)
    scores[signs == 0] = 0
    scores[np.isnan(signs)] = np.nan
    if study.hypothesis.original_p_column:
        return scores, "signed −log10 of the file's own p, and not that for the cut"
    return scores, "signed −log10 p" if study.has_raw_p else "signed −log10 adjusted p"


def _signs_agree(statistic: Floats, signs: Floats) -> bool:
    products = signs * statistic
    products = products[np.abs(products) > 0]
    return bool(products.size and np.mean(products > 0) >= _LEAST_AGREEMENT)


def _made_finite(scores: Floats) -> Floats:
    just_beyond = 1 + float(np.abs(scores[np.isfinite(scores)]).max(initial=0))
    return scores.clip(-just_beyond, just_beyond)


def _clean_names(cells: pa.ChunkedArray) -> list[str]:
    """Without the characters that would break the file's lines or fields."""
    names = pc.replace_substring_regex(cells, r'[\t\n\r"]+', " ").to_pylist()
    return [name.strip() for name in names]


def _strongest_of_each_name(named: Sequence[tuple[str, float]]) -> dict[str, float]:
    """Of two that are equally strong, the one that goes up."""
    strongest: dict[str, float] = {}
    for name, score in named:
        earlier = strongest.get(name)
        if earlier is None or (abs(score), score) >= (abs(earlier), earlier):
            strongest[name] = score
    return strongest
