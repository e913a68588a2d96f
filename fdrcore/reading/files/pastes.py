"""Names with their p-values, as people type them."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fdrcore.reading.files.dialect import Head
from fdrcore.reading.files.layout import Layout, filled_cells
from fdrcore.reading.files.raw_table import RawTable, build_raw_table
from fdrcore.reading.files.row_notices import skipped_lines_notices
from fdrcore.reading.headers import Header, evidence_in
from fdrcore.reading.spellings import (
    is_fraction,
    is_missing_cell,
    is_probability,
    is_text,
    is_value,
)

_NUMBER = (
    r"(?:\d+[.,]\d+|[.]\d+|\d+)"
    r"(?:\s?(?:e|[x×*·]\s?10\s?\^?)\s?[(]?[-−–⁻+]?[\d⁰¹²³⁴⁵⁶⁷⁸⁹]+[)]?)?"
)
# "p = .03", "adj. p-value < 1e-4", "P (Holm): n.s."
_STATED_P = re.compile(
    r"(?<![^\W_])(?P<symbol>(?:(?:adj\w*|corr\w*|fdr|bh|bonf\w*|holm|raw|unadj\w*)[-. _]{1,2})?"
    r"\*?p\*?(?:[-_ .]?val(?:ue)?)?(?:[-_ .]?\(?(?:adj\w*|corr\w*|fdr|bonf\w*|holm)\)?)?)"
    rf"(?:\s*(?P<relation>[<>≤≥]=?|[=:]\s*[<>≤≥]?)\s*|\s+(?=0?[.,]))(?P<value>{_NUMBER}|n\.?s\.?(?!\w))",
    re.IGNORECASE,
)
# "WT vs KO: 0.03 *"
_NAME_AND_VALUE = re.compile(
    rf"(?P<name>.*?\S)(?:\s*[:=]\s*|\s+[-–—]\s+|,\s+|\s+|(?=<))"
    rf"(?P<value>(?:[<>≤≥]=?\s*)?{_NUMBER}|n\.?s\.?|n/?a)(?:\s*\*+)?[.,;]?",
    re.IGNORECASE,
)
# ", t(12) = 2.4" after a name
_STATISTIC = re.compile(r"[,;:(]\s*(?:[tFrzUWHd]|χ2|χ²|chi2|df)\s*(?:\([\d., ]+\))?\s*=.*")
_MORE_VALUES = re.compile(r"[\s,;|]+[<>]?(\d*[.,]\d|\d+\s*([,;\t]|$))")
_MEANT_AS_A_RESULT = re.compile(r"(?i)\bp\s*[=<>:]|\d[.,]\d")
_LONGEST_LINE = 500
_LONGEST_PARAGRAPH = 10_000
_SAMPLE_LINES = 200
_MAX_TITLE_LINES = 2
_UNNAMED = ("", "")


class _Result(NamedTuple):
    line_number: int
    name: str
    value: str


def read_stated_p(lines: Sequence[str]) -> RawTable | None:
    """Lines such as "WT vs KO: p = .03". One may hold several."""
    filled = _filled_lines(lines)
    if not _mostly_state_p(list(filled.values())):
        return None

    results = []
    skipped = {}
    is_adjusted = []  # for each statement
    for number, line in filled.items():
        end = 0
        for match in _STATED_P.finditer(line):
            bound = re.sub(r"^[=:]\s*", "", match["relation"] or "")
            name = _tidy_name(line[end : match.start()])
            results.append(_Result(number, name, bound + match["value"]))
            is_adjusted.append(Header(match["symbol"]).role == "adjusted")
            end = match.end()
        if end:
            if _MORE_VALUES.match(line, end):
                return None  # a list or a row of values
            continue
        result = _name_and_value(number, line[:_LONGEST_LINE])
        if result:
            results.append(result)
        elif _MEANT_AS_A_RESULT.search(line):  # a mistyped value must be reported, not skipped
            results.append(_Result(number, "", line))
        else:
            skipped[number] = line

    if all(is_adjusted):
        return _as_table(results, ("name", "adjusted p"), skipped)
    if any(is_adjusted):
        has_both_for_each = len(is_adjusted) == len(results) == 2 * sum(is_adjusted)
        if not has_both_for_each:
            return None
        results = [raw for raw, adjusted in zip(results, is_adjusted, strict=True) if not adjusted]
    return _as_table(results, ("name", "p"), skipped)


def read_named_values(lines: Sequence[str], head: Head) -> RawTable | None:
    """A name, which may hold spaces and numbers, and then one probability on each line."""
    filled = _filled_lines(lines)
    if head.separator in ("semicolon", "pipe"):
        return None
    if any(len(line) > _LONGEST_LINE for line in filled.values()):
        return None

    titles: dict[int, str] = {}
    results: list[_Result] = []
    for number, line in filled.items():
        result = _name_and_value(number, line)
        if result and (results or is_probability(result.value)):
            results.append(result)
        elif results or len(titles) == _MAX_TITLE_LINES:
            return None
        else:
            titles[number] = line
    if not results or _are_cells_of_a_table(results, filled, head):
        return None
    if not titles:
        return _as_table(results, _UNNAMED, {})
    return _under_a_title(results, titles, head.layout)


def read_names_over_values(head: Head) -> RawTable | None:
    """Two rows: names, and a probability under each."""
    match [filled_cells(row) for row in head.rows if any(row)]:
        case [names, values] if len(names) == len(values) > 1:
            if not all(map(is_text, names)) or any(map(evidence_in, names)):
                return None
            if not _are_p_values(values):
                return None
            results = [_Result(2, name, value) for name, value in zip(names, values, strict=True)]
            return _as_table(results, _UNNAMED, {})
    return None


def _filled_lines(lines: Sequence[str]) -> dict[int, str]:
    """By their numbers, from 1."""
    return {number: line.strip() for number, line in enumerate(lines, 1) if line.strip()}


def _name_and_value(line_number: int, line: str) -> _Result | None:
    match = _NAME_AND_VALUE.fullmatch(line)
    if match is None:
        return None
    return _Result(line_number, _tidy_name(match["name"]), match["value"])


def _mostly_state_p(lines: list[str]) -> bool:
    if not lines or any(len(line) > _LONGEST_PARAGRAPH for line in lines):
        return False
    sample = lines[:_SAMPLE_LINES]
    n_stating = sum(bool(_STATED_P.search(line)) for line in sample)
    return 2 * n_stating >= len(sample) and not _has_a_header(lines)


def _has_a_header(lines: list[str]) -> bool:
    """Cells such as "p < 0.001" under a header are read as any other table's."""
    first, *rest = lines
    if _STATED_P.search(first):  # such as the name "p < 0.05"
        is_the_only_one = bool(rest) and not any(map(_STATED_P.search, rest))
        return is_the_only_one and any(map(evidence_in, re.split(r"[\t,;|]", first)))
    return any(
        delimiter in first and any(map(evidence_in, first.split(delimiter)))
        for delimiter in "\t,;|"
    )


def _are_p_values(cells: Sequence[str]) -> bool:
    values = [cell for cell in cells if not is_missing_cell(cell)]
    return all(map(is_probability, values)) and any(map(is_fraction, values))


def _are_cells_of_a_table(results: list[_Result], lines: Mapping[int, str], head: Head) -> bool:
    """More columns of measurements make it a table, as do several cells of delimited text."""
    names = [result.name for result in results]
    if not _are_p_values([result.value for result in results]):
        return True
    if head.separator == "comma" and not all(map(is_text, names)):
        return True
    if all(re.search("[:=]", lines[result.line_number]) for result in results):
        return False
    n_with_more_cells = sum(
        is_fraction(re.split(r"[\s,]+", name)[-1]) or '"' in name for name in names
    )
    return 2 * n_with_more_cells > len(names)


def _under_a_title(
    results: list[_Result], titles: dict[int, str], layout: Layout
) -> RawTable | None:
    """The last line above the results may end in the name of their column."""
    if layout.header and not layout.lacks_first_name:
        width = len(layout.header)
        if all(len(row) == width > 1 for row in layout.examples):
            return None  # an ordinary table
    *_, last_number = titles
    words = titles[last_number].split()
    p_name = _ending_that_names_p(words)
    if p_name:
        skipped = {number: line for number, line in titles.items() if number != last_number}
        return _as_table(results, ("name", p_name), skipped)
    if len(words) == len(_UNNAMED):
        return None  # a header that names something else
    return _as_table(results, _UNNAMED, titles)


def _ending_that_names_p(words: list[str]) -> str | None:
    """One that says "adjusted" wins, and then the clearest and the shortest."""
    claims = {}
    for start in range(len(words)):
        ending = " ".join(words[start:])
        evidence = evidence_in(ending)
        if evidence:
            claims[ending] = (evidence.role == "adjusted", evidence.confidence, -len(ending))
    return max(claims, key=lambda ending: claims[ending], default=None)


def _tidy_name(name: str) -> str:
    """Without a statistic after it, and without bullets and punctuation around it."""
    name = " ".join(_STATISTIC.sub("", name.strip()).split())
    name = re.sub(r"^(?:[\s,;.)*]+|[-•]\s|and\s)+", "", name)
    return name.rstrip(" :=,;(-–—")


def _as_table(
    results: Sequence[_Result], header: tuple[str, str], skipped: Mapping[int, str]
) -> RawTable:
    names = [result.name for result in results]
    values = [result.value for result in results]
    n_with_commas = sum("," in value for value in values if is_value(value))
    return build_raw_table(
        header if any(names) else header[1:],
        [names, values] if any(names) else [values],
        "names with their values",
        row_numbers=[result.line_number for result in results],
        notices=skipped_lines_notices(skipped),
        decimal="," if 2 * n_with_commas > len(values) else ".",
    )
