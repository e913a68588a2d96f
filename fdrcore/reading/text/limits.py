"""Size limits, set above an association table of ten million rows."""

from fdrcore.errors import InputError

MAX_BYTES = 2_000_000_000
MAX_UNPACKED_BYTES = 3_000_000_000
MAX_ROWS = 20_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 500_000_000
MAX_LINE_BYTES = 4_000_000

# A workbook is held in memory cell by cell, so it gets tighter limits.
MAX_WORKBOOK_BYTES = 1_000_000_000
MAX_WORKBOOK_CELLS = 30_000_000


def too_large(limit: int, unit: str) -> InputError:
    return InputError(
        f"The table is past the limit of {limit:,} {unit}. Export only the label and p-value "
        "columns as text, or split the table by contrast."
    )


def check(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise too_large(limit, unit)
