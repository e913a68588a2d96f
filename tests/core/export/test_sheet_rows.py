import io

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from openpyxl.utils.escape import unescape

from fdrcore.export import sheet_rows
from fdrcore.export.workbook import to_xlsx


@pytest.mark.parametrize("engine", ["openpyxl", "calamine"])
def test_xlsx_keeps_every_digit_and_letter_in_a_long_table(engine, monkeypatch):
    monkeypatch.setattr(sheet_rows, "_CELLS_PER_BATCH", 100)
    odd = ["a&b<c>", " lead ", "two\nlines", "</t>", "_x0041_", "<r>x</r>", "β🧬", "]]>", "", None]
    numbers = np.random.default_rng(0).random(300) ** 60
    columns = {"name": [f"g{at}" for at in range(300)], "p": pa.array(numbers, mask=numbers > 0.5)}
    columns |= {"odd": odd * 30, "flag": [True, False, None] * 100, "n": range(-150, 150)}
    book = io.BytesIO(to_xlsx({"Results": pa.table(columns), "None": pa.table(columns)[:0]}))
    found = pd.read_excel(book, engine=engine).set_index("name").loc[columns["name"]]
    np.testing.assert_array_equal(found.p, np.where(numbers > 0.5, np.nan, numbers))
    # openpyxl leaves the escapes of inline text in place.
    texts = found.odd.fillna("").map(unescape if engine == "openpyxl" else str)
    assert texts.tolist() == [one or "" for one in odd] * 30
    assert found.flag.fillna(2).tolist() == [1, 0, 2] * 100
    assert found.n.tolist() == list(range(-150, 150))
    assert openpyxl.load_workbook(book, read_only=True)["Results"].max_row == 301


def test_xlsx_holds_what_xml_cannot():
    cells = pa.table({"a": ["\x00", "bell\x07", "\r", "\uffff"], "z": [np.inf, -np.inf, 1.5, None]})
    rows = list(openpyxl.load_workbook(io.BytesIO(to_xlsx({"S": cells})))["S"].values)[1:]
    assert [unescape(text) for text, _ in rows] == cells["a"].to_pylist()
    assert [z for _, z in rows] == ["Inf", "-Inf", 1.5, None]
