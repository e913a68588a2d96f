"""Names with their p-values, as people type them."""

import re
from collections.abc import Sequence

from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading.files.dialect import Head
from fdrcore.reading.files.raw_table import RawTable, build_raw_table
from fdrcore.reading.headers import evidence_in
from fdrcore.reading.spellings import is_fraction, is_probability, is_text, is_value, parse_cell

_NUMBER = (
    r"(?:\d+[.,]\d+|[.]\d+|\d+)"
    r"(?:\s?(?:e|[x×*·]\s?10\s?\^?)\s?[(]?[-−–⁻+]?[\d⁰¹²³⁴⁵⁶⁷⁸⁹]+[)]?)?"
)
_STATED = re.compile(
    r"(?<![^\W_])(?P<says>(?:(?:adj\w*|corr\w*|fdr|bh|bonf\w*|holm|raw|unadj\w*)[-. _]{1,2})?"
    r"\*?p\*?(?:[-_ .]?val(?:ue)?)?(?:[-_ .]?\(?(?:adj\w*|corr\w*|fdr|bonf\w*|holm)\)?)?)"
    rf"(?:\s*(?P<relation>[<>≤≥]=?|[=:]\s*[<>≤≥]?)\s*|\s+(?=0?[.,]))(?P<value>{_NUMBER}|n\.?s\.?(?!\w))",
    re.IGNORECASE,
)
_AT_THE_END = re.compile(
    rf"(?P<name>.*?\S)(?:\s*[:=]\s*|\s+[-–—]\s+|,\s+|\s+|(?=<))"
    rf"(?P<value>(?:[<>≤≥]=?\s*)?{_NUMBER}|n\.?s\.?|n/?a)(?:\s*\*+)?[.,;]?",
    re.IGNORECASE,
)
_STATISTIC = re.compile(r"[,;:(]\s*(?:[tFrzUWHd]|χ2|χ²|chi2|df)\s*(?:\([\d., ]+\))?\s*=.*")
_MORE_VALUES = re.compile(r"[\s,;|]+[<>]?(\d*[.,]\d|\d+\s*([,;\t]|$))")
_LONGEST_LINE = 500


def stated_p_values(lines: Sequence[str]) -> RawTable | None:
    """Lines such as "WT vs KO: p = .03". One may hold several."""
    filled = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]
    if not filled or any(len(line) > 20 * _LONGEST_LINE for _, line in filled):
        return None
    with_p = sum(bool(_STATED.search(line)) for _, line in filled[:200])
    if 2 * with_p < len(filled[:200]) or _is_a_table(filled):
        return None
    rows, skipped, says = [], {}, []
    for number, line in filled:
        start = 0
        for match in _STATED.finditer(line):
            bound = re.sub(r"^[=:]\s*", "", match["relation"] or "")
            rows.append((number, _tidy(line[start : match.start()]), bound + match["value"]))
            says.append(evidence_in(match["says"]))
            start = match.end()
        if start and _MORE_VALUES.match(line, start):
            return None  # a list or a row of values
        if not start and (plain := _AT_THE_END.fullmatch(line[:_LONGEST_LINE])):
            rows.append((number, _tidy(plain["name"]), plain["value"]))
        elif not start and re.search(r"(?i)\bp\s*[=<>:]|\d[.,]\d", line):
            rows.append((number, "", line))  # a mistyped value must be reported, not skipped
        elif not start:
            skipped[number] = line
    adjusted = [bool(found and found.role == "adjusted") for found in says]
    if any(adjusted) and not all(adjusted):
        if len(adjusted) != len(rows) or 2 * sum(adjusted) != len(rows):
            return None
        rows = [row for row, is_adjusted in zip(rows, adjusted, strict=True) if not is_adjusted]
    return _table(rows, ["name", "adjusted p" if all(adjusted) else "p"], skipped)


def named_values(lines: Sequence[str], head: Head) -> RawTable | None:
    """A name, which may hold spaces and numbers, and then one probability on each line."""
    filled = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]
    if head.separator in ("semicolon", "pipe") or any(
        len(line) > _LONGEST_LINE for _, line in filled
    ):
        return None
    matches = [(number, line, _AT_THE_END.fullmatch(line)) for number, line in filled]
    first = next(
        (at for at, (*_, match) in enumerate(matches) if match and is_probability(match["value"])),
        None,
    )
    if first is None or first > 2:
        return None
    rows = [
        (number, _tidy(match["name"]), match["value"])
        for number, _, match in matches[first:]
        if match
    ]
    values = [value for *_, value in rows if parse_cell(value).kind != "missing"]
    names = [name for _, name, _ in rows]
    if len(rows) < len(matches) - first or not all(map(is_probability, values)):
        return None
    # More columns of measurements make it a table, as do several cells of delimited text.
    has_colons = all(re.search("[:=]", line) for _, line, _ in matches[first:])
    is_wider = not has_colons and 2 * sum(
        any(map(is_fraction, re.split(r"[\s,]+", name)[-1:])) or '"' in name for name in names
    ) > len(names)
    if (
        is_wider
        or not any(map(is_fraction, values))
        or (head.separator == "comma" and not all(map(is_text, names)))
    ):
        return None
    title = matches[first - 1][1].split() if first else []
    layout = head.layout
    if (
        first
        and layout.header
        and all(len(row) == len(layout.header) > 1 for row in layout.examples)
        and not layout.short_header
    ):
        return None
    endings = (" ".join(title[start:]) for start in range(len(title)))
    named = [
        (found.role == "adjusted", found.confidence, -len(text), text)
        for text in endings
        if (found := evidence_in(text))
    ]
    if first and not named and len(title) == 2:
        return None  # a header that names something else
    skipped = {number: line for number, line, _ in matches[: first - bool(named)]}
    return _table(rows, ["name", max(named)[-1]] if named else ["", ""], skipped)


def names_over_values(head: Head) -> RawTable | None:
    rows = [[cell for cell in row if cell] for row in head.rows if any(row)]
    if len(rows) != 2 or len(rows[0]) != len(rows[1]) or len(rows[0]) < 2:
        return None
    names, values = rows
    if not all(map(is_text, names)) or any(map(evidence_in, names)):
        return None
    known = [value for value in values if parse_cell(value).kind != "missing"]
    if not all(map(is_probability, known)) or not any(map(is_fraction, known)):
        return None
    return _table(
        [(2, name, value) for name, value in zip(names, values, strict=True)], ["", ""], {}
    )


def skipped_notice(lines: dict[int, str]) -> list[Notice]:
    first = [
        f"row {number:,} {quote(line.strip(), 50)}" for number, line in list(lines.items())[:4]
    ]
    examples = join_names(first, total=len(lines))
    what = f"{pluralize(len(lines), 'line')} of titles, comments or notes: {examples}"
    return [build_notice("skipped_lines", what=what)] if lines else []


def _is_a_table(filled: list[tuple[int, str]]) -> bool:
    """Cells such as "p < 0.001" under a header are read as any other table's."""
    first = filled[0][1]
    if _STATED.search(first):
        is_title = len(filled) > 1 and not any(_STATED.search(line) for _, line in filled[1:])
        return is_title and any(evidence_in(cell) for cell in re.split(r"[\t,;|]", first))
    return any(
        len(cells := first.split(mark)) > 1 and any(map(evidence_in, cells)) for mark in "\t,;|"
    )


def _tidy(name: str) -> str:
    name = _STATISTIC.sub("", name.strip())
    name = re.sub(r"^(?:[\s,;.)*]+|[-•]\s|and\s)+", "", " ".join(name.split()))
    return name.rstrip(" :=,;(-–—")


def _table(
    rows: Sequence[tuple[int, str, str]], header: list[str], skipped: dict[int, str]
) -> RawTable:
    numbers, names, values = zip(*rows, strict=True)
    commas = sum("," in value for value in values if is_value(value))
    columns = [
        (name, cells) for name, cells in zip(header, (names, values), strict=True) if any(cells)
    ]
    return build_raw_table(
        [name for name, _ in columns],
        [cells for _, cells in columns],
        "names with their values",
        row_numbers=numbers,
        notices=skipped_notice(skipped),
        decimal="," if 2 * commas > len(values) else ".",
    )
