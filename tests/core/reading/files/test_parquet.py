import uuid

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from fdrcore import InputError
from fdrcore.reading.files import limits
from tests.helpers.containers import as_parquet
from tests.helpers.damaged_files import checksummed_parquet
from tests.samples import read


def test_parquet_keeps_every_digit_the_index_and_gaps(monkeypatch):
    frame = pd.DataFrame(
        {"pvalue": [0.1 + 0.2, None], "category": pd.Categorical(["x", "y"])}, index=["007", "b"]
    )
    table = read(as_parquet(frame.assign(tags=[[1], [2]])))
    assert (table.pvalues[0], table.labels([0, 1])) == (0.1 + 0.2, ["007", "b"])
    assert np.isnan(table.pvalues[1])
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.Limit(10**6, 1))
    with pytest.raises(InputError, match="unpacked bytes"):
        read(as_parquet(pd.DataFrame({"gene": ["x" * 10_000] * 200, "p": 0.5})))


def test_parquet_columns_of_any_type_become_text():
    key = uuid.UUID(int=2**127 + 255)
    table = read(
        checksummed_parquet(
            id=pa.array([key.bytes, None], pa.uuid()),
            genes=[["TP53", "MDM2"], []],
            fit=pa.array([(3, "ML"), None], pa.struct({"n": pa.int64(), "how": pa.string()})),
            raw=[b"\xff\x00", b"\xfe"],
            p=[0.01, 0.5],
        )
    )
    assert table.table.iloc[0].tolist() == [str(key), "TP53;MDM2", "n=3;how=ML", "ff00", "0.01"]
    assert table.table.iloc[1].tolist() == ["", "", "", "fe", "0.5"]
