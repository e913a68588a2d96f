"""All tested genes from the most up to the most down, as the .rnk file of GSEA and fgsea."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading.columns.statistic import find_statistic
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study

_NO_NAME = {"", "NA", "N/A", "#N/A", "NaN", ".", "-", "--", "---"}
_AGREEING = 0.99  # the share of signs; another contrast's statistic has far fewer


@dataclass(frozen=True)
class Ranking:
    """`account` says what the scores are, and what was done with the names."""

    scores: dict[str, float]
    account: str

    @property
    def content(self) -> bytes:
        lines = (f"{name}\t{score!r}\n" for name, score in self.scores.items())
        return "".join(lines).encode(errors="replace")


def build_ranking(study: Study, part: GroupResult) -> Ranking:
    table = study.table
    if table.direction is None or table.label_column is None:
        lacking = "a signed effect" if table.direction is None else "names"
        raise InputError(f"A ranking for GSEA needs {lacking}. Choose that column.")
    values, source = _scores(study)
    tested = part.rows[part.own(study.is_tested)]
    rows = tested[~np.isnan(values[tested])]
    cells = table.text.cells.column(table.label_column).take(rows)
    names = pc.replace_substring_regex(cells, r'[\t\n\r"]+', " ").to_pylist()
    scores, is_infinite = values[rows], np.isinf(values[rows])
    beyond = 1 + np.abs(scores[~is_infinite]).max(initial=0)
    scores = scores.clip(-beyond, beyond)
    pairs = zip((name.strip() for name in names), scores.tolist(), strict=True)
    named = [pair for pair in pairs if pair[0] not in _NO_NAME]
    strongest = dict(sorted(named, key=lambda pair: (abs(pair[1]), pair[1])))
    left_out = {
        "with no name": len(rows) - len(named),
        "with no direction": len(tested) - len(rows),
        "whose name has a stronger row": len(named) - len(strongest),
    }
    account = f"{pluralize(len(strongest), 'name')}, ranked by {source}"
    account += f", from {part.title}." if part.title else "."
    if gaps := [f"{pluralize(count, 'row')} {why}" for why, count in left_out.items() if count]:
        account += f" Left out: {join_names(gaps)}."
    if is_infinite.any():
        account += " Infinite scores were set just beyond the others."
    return Ranking(dict(sorted(strongest.items(), key=lambda pair: (-pair[1], pair[0]))), account)


def _scores(study: Study) -> tuple[Floats, str]:
    """From the file's own test, also while a cut is being tested."""
    table, ranked = study.table, study.dataset.ranked
    signs = np.sign(table.direction if table.direction is not None else np.nan)
    if name := find_statistic(table.text, table.p_column, table.pvalues):
        values = table.numbers(name)
        both = (signs * values)[np.abs(signs * values) > 0]
        if both.size and np.mean(both > 0) >= _AGREEING:
            return values, quote(name, 30)
    logs = ranked.in_input_order(ranked.neg_log10)
    kind = "p" if study.has_raw_p else "adjusted p"
    return np.where(signs == 0, 0, np.copysign(logs, signs) + 0 * signs), f"signed −log10 {kind}"
