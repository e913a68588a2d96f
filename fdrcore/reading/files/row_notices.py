"""Accounting for rows that were skipped or that have the wrong number of fields."""

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading.files.dialect import Head
from fdrcore.reading.files.layout import Layout, Row
from fdrcore.reading.spellings import is_text, is_value


def skipped_notices(head: Head, in_body: dict[int, Row], empty: int) -> list[Notice]:
    layout = head.layout
    above = head.rows[: layout.start - (layout.header is not None) - bool(layout.lower_header)]
    skipped = {at: row for at, row in enumerate(above) if any(row)}
    skipped |= {layout.start + at: row for at, row in in_body.items()}
    parts = []
    if skipped:
        first = [
            f"row {at + 1:,} {quote(' '.join(filter(None, row)), 50)}"
            for at, row in list(skipped.items())[:4]
        ]
        lines = pluralize(len(skipped), "line")
        parts.append(
            f"{lines} of titles, comments or notes: {join_names(first, total=len(skipped))}"
        )
    if empty:
        parts.append(f"{pluralize(empty, 'empty row')} inside the table")
    return [build_notice("skipped_lines", what="; and ".join(parts))] if parts else []


def irregular_notices(irregular: dict[int, Row], head: Head) -> list[Notice]:
    """Refuse a row whose values may have slipped; report those that could be kept."""
    layout, padded = head.layout, head.separator in ("space", "aligned")
    short, long = [], []
    for at, row in irregular.items():
        number = f"{layout.start + at + 1:,}"
        is_short, is_long = len(row) < layout.width, any(row[layout.width :])
        if (is_long and not _only_text_overflows(row, layout)) or (
            is_short and padded and any(map(is_value, row))
        ):
            raise InputError(
                f"Row {number} has {pluralize(len(row), 'field')} where the table has "
                f"{layout.width:,}, so its values may be in the wrong columns: "
                f"{quote(' | '.join(row), 120)}. Put quotation marks around text that contains "
                "the separator, fill empty cells with NA, or choose another separator."
            )
        if is_long:
            long.append(number)
        elif is_short and any((layout.header or ["?"] * layout.width)[len(row) :]):
            short.append(number)
    cases = (
        (short, "fewer", "The last cells were taken as empty."),
        (long, "more", "The surplus was joined to the text of the last column."),
    )
    return [
        build_notice(
            "uneven_rows",
            rows=pluralize(len(at), "row"),
            seen=seen,
            numbers=join_names(at),
            done=done,
        )
        for at, seen, done in cases
        if at
    ]


def _only_text_overflows(row: Row, layout: Layout) -> bool:
    """Whether every number is in its place, and the last column is text that holds separators."""
    numbers_in_place = not any(is_text(row[column]) for column in layout.numeric_columns)
    return numbers_in_place and layout.anchor is not None and is_text(row[layout.width - 1])
