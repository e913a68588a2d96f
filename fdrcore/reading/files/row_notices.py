"""Accounting for rows that were skipped or that have the wrong number of fields."""

from collections.abc import Mapping
from itertools import islice

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading.files.dialect import SPACE_SEPARATORS, Head
from fdrcore.reading.files.layout import Row
from fdrcore.reading.spellings import is_text, is_value

_LINES_QUOTED = 4


def skipped_lines_notices(lines: Mapping[int, str], n_empty_rows: int = 0) -> list[Notice]:
    """`lines` has the text of each skipped line, by its number. Gives one notice or none."""
    skipped = []
    if lines:
        examples = [
            f"row {number:,} {quote(line.strip(), 50)}"
            for number, line in islice(lines.items(), _LINES_QUOTED)
        ]
        skipped.append(
            f"{pluralize(len(lines), 'line')} of titles, comments or notes: "
            f"{join_names(examples, total=len(lines))}"
        )
    if n_empty_rows:
        skipped.append(f"{pluralize(n_empty_rows, 'empty row')} inside the table")
    if not skipped:
        return []
    return [build_notice("skipped_lines", what="; and ".join(skipped))]


def uneven_row_notices(irregular: Mapping[int, Row], head: Head) -> list[Notice]:
    """Refuse a row whose values may have slipped, and report those that could be kept."""
    layout = head.layout
    short_rows = []
    long_rows = []
    for index, row in irregular.items():
        number = f"{layout.start + index + 1:,}"
        if _values_may_have_slipped(row, head):
            raise InputError(
                f"Row {number} has {pluralize(len(row), 'field')} where the table has "
                f"{layout.width:,}, so its values may be in the wrong columns: "
                f"{quote(' | '.join(row), 120)}. Put quotation marks around text that contains "
                "the separator, fill empty cells with NA, or choose another separator."
            )
        if any(row[layout.width :]):
            long_rows.append(number)
        elif len(row) < layout.width and (not layout.header or any(layout.header[len(row) :])):
            short_rows.append(number)

    notices = []
    if short_rows:
        notices.append(_uneven(short_rows, "fewer", "The last cells were taken as empty."))
    if long_rows:
        done = "The surplus was joined to the text of the last column."
        notices.append(_uneven(long_rows, "more", done))
    return notices


def _uneven(numbers: list[str], seen: str, done: str) -> Notice:
    rows = pluralize(len(numbers), "row")
    return build_notice("uneven_rows", rows=rows, seen=seen, numbers=join_names(numbers), done=done)


def _values_may_have_slipped(row: Row, head: Head) -> bool:
    layout = head.layout
    if len(row) < layout.width:  # between spaces, nothing shows which cell is empty
        return head.separator in SPACE_SEPARATORS and any(map(is_value, row))
    if not any(row[layout.width :]):
        return False
    # A long row is sound if its numbers are in place, and its last column is text with separators.
    numbers_in_place = not any(is_text(row[column]) for column in layout.numeric_columns)
    return not (numbers_in_place and layout.anchor is not None and is_text(row[layout.width - 1]))
