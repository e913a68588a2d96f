import gzip

import pandas as pd
import pytest

from fdrcore.reading.files import compression
from tests.helpers.containers import PACKINGS, ROWS, TEXT, P, as_parquet
from tests.samples import as_xlsx, read


def test_a_large_gzip_is_measured_and_then_read_whole(monkeypatch):
    monkeypatch.setattr(compression, "_KEPT_WHILE_CHECKING", 5)
    assert read(gzip.compress(TEXT.encode())).pvalues.tolist() == P


@pytest.mark.parametrize("pack", PACKINGS)
def test_packed_text_and_workbooks(pack):
    for data in (TEXT.encode(), as_xlsx(r=ROWS), as_parquet(pd.DataFrame({"p": P}))):
        assert read(pack(data)).pvalues.tolist() == P
