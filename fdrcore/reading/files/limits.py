"""Size limits, set above an association table of ten million rows. A host can lower them."""

import os
from typing import NamedTuple

from fdrcore.errors import InputError

HOST_SETTING = "FDRCORE_MAX_MB"
LEAST_HOST_MB = 10  # so that the examples still open
MAX_COLUMNS = 16_384
MAX_LINE_BYTES = 4_000_000


class Limit(NamedTuple):
    """`per_mb` is how much of it each megabyte of a host's setting allows."""

    usual: int
    per_mb: int

    @property
    def most(self) -> int:
        return min(self.usual, self.per_mb * (host_limit_mb() or self.usual))


# Rows and cells have limits of their own, as short ones take far more memory than their bytes.
BYTES = Limit(2_000_000_000, 10**6)
UNPACKED_BYTES = Limit(3_000_000_000, 10**6)
ROWS = Limit(20_000_000, 20_000)
CELLS = Limit(500_000_000, 150_000)
# A workbook is held in memory cell by cell, so it gets tighter limits.
WORKBOOK_BYTES = Limit(1_000_000_000, 2 * 10**6)
WORKBOOK_CELLS = Limit(30_000_000, 30_000)


def host_limit_mb() -> int | None:
    if not (text := os.environ.get(HOST_SETTING, "").strip()):
        return None
    if not (text.isascii() and text.isdigit() and int(text) >= LEAST_HOST_MB):
        raise InputError(
            f"{HOST_SETTING} must be a whole number of megabytes, {LEAST_HOST_MB} or more; got "
            f"{text!r}. Whoever runs this server can correct it."
        )
    return int(text)


def too_large(limit: int | Limit, unit: str, what: str = "The table is") -> InputError:
    most = limit.most if isinstance(limit, Limit) else limit
    is_hosts = isinstance(limit, Limit) and most < limit.usual
    way_out = "run FDR Explorer on your own computer" if is_hosts else "split the table by contrast"
    return InputError(
        f"{what} past {'this server’s' if is_hosts else 'the'} limit of {most:,} {unit}. Export "
        f"only the label and p-value columns as text, or {way_out}."
    )


def check(size: int, limit: int | Limit, unit: str, what: str = "The table is") -> None:
    if size > (limit.most if isinstance(limit, Limit) else limit):
        raise too_large(limit, unit, what)
