"""Size limits, set above an association table of ten million rows. A host can lower them."""

import os
from typing import NamedTuple

from fdrcore.errors import InputError

HOST_SETTING = "FDRCORE_MAX_MB"
LEAST_HOST_MB = 10  # so that the examples still open
MAX_COLUMNS = 16_384  # as many as Excel has
MAX_LINE_BYTES = 4_000_000


class Limit(NamedTuple):
    """A size that a host can lower: each megabyte of their setting allows `per_mb` of it."""

    usual: int
    per_mb: int

    @property
    def most(self) -> int:
        megabytes = host_limit_mb()
        return self.usual if megabytes is None else min(self.usual, self.per_mb * megabytes)


# Rows and cells have limits of their own, as short ones take far more memory than their bytes.
BYTES = Limit(2_000_000_000, 10**6)
UNPACKED_BYTES = Limit(3_000_000_000, 10**6)
ROWS = Limit(20_000_000, 20_000)
CELLS = Limit(500_000_000, 150_000)
# A workbook is held in memory cell by cell, so it gets tighter limits.
WORKBOOK_BYTES = Limit(1_000_000_000, 2 * 10**6)
WORKBOOK_CELLS = Limit(30_000_000, 30_000)


def host_limit_mb() -> int | None:
    text = os.environ.get(HOST_SETTING, "").strip()
    if not text:
        return None
    if not (text.isascii() and text.isdigit() and int(text) >= LEAST_HOST_MB):
        raise InputError(
            f"{HOST_SETTING} must be a whole number of megabytes, {LEAST_HOST_MB} or more; got "
            f"{text!r}. Whoever runs this server can correct it."
        )
    return int(text)


def too_large(limit: int | Limit, unit: str, subject: str = "The table is") -> InputError:
    whose = "the"
    way_out = "split the table by contrast"
    if isinstance(limit, Limit) and limit.most < limit.usual:
        whose = "this server’s"
        way_out = "run FDR Explorer on your own computer"
    return InputError(
        f"{subject} past {whose} limit of {_most(limit):,} {unit}. Export only the label and "
        f"p-value columns as text, or {way_out}."
    )


def check(size: int, limit: int | Limit, unit: str, subject: str = "The table is") -> None:
    if size > _most(limit):
        raise too_large(limit, unit, subject)


def _most(limit: int | Limit) -> int:
    return limit.most if isinstance(limit, Limit) else limit
