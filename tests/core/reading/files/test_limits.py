import pytest

from fdrcore import InputError
from fdrcore.reading.files import limits
from tests.helpers.containers import PACKINGS, TEXT
from tests.samples import read


@pytest.mark.parametrize(
    ("limit", "unit"),
    [
        ("BYTES", "bytes"),
        ("UNPACKED_BYTES", "unpacked bytes"),
        ("ROWS", "rows"),
        ("MAX_COLUMNS", "columns"),
        ("CELLS", "cells"),
        ("MAX_LINE_BYTES", "bytes in one line"),
    ],
)
@pytest.mark.parametrize("pack", PACKINGS)
def test_limits(monkeypatch, limit, unit, pack):
    monkeypatch.setattr(limits, limit, 1 if limit.startswith("MAX") else limits.Limit(1, 1))
    with pytest.raises(InputError, match=f"limit of 1 {unit}"):
        read(pack(TEXT.encode()))
