"""Finding the signed test statistic, such as t or z, that the p-values came from."""

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.partners import name_likeness
from fdrcore.reading.columns.sampling import is_numeric, sample_rows, sample_values
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.stats.ranks import rank_correlation

_MAX_COLUMNS_TRIED = 12
_MIN_CORRELATION = 0.9  # of ranks, as rounding and unequal degrees of freedom change a few
_MIN_ROWS_TO_TELL = 8  # with fewer, the name must do


def find_statistic(table: RawTable, p_column: str, p: Floats) -> str | None:
    p_sample = p[sample_rows(table)]
    p_header = table.headers[p_column]
    named = [
        header for header in table.headers.values() if header.says(vocabulary.SIGNED_STATISTIC)
    ]
    named.sort(key=lambda header: -name_likeness(header, p_header))
    for header in named[:_MAX_COLUMNS_TRIED]:
        if header.role not in (None, "z") or not is_numeric(table, header.name):
            continue
        if _gives_p(header, sample_values(table, header.name), p_sample):
            return header.name
    return None


def _gives_p(header: Header, values: Floats, p: Floats) -> bool:
    is_bare_name = "".join(header.words) in vocabulary.SIGNED_STATISTIC.whole
    # A "statistic" that is never negative is as likely a χ² or an F.
    is_signed = (values < 0).any() or (is_bare_name and header.words[0][0] in "tz")
    if not is_signed:
        return False
    fits_two_sided = -rank_correlation(np.abs(values), p) > _MIN_CORRELATION
    fits_one_sided = abs(rank_correlation(values, p)) > _MIN_CORRELATION
    return fits_two_sided or fits_one_sided or (is_bare_name and len(p) < _MIN_ROWS_TO_TELL)
