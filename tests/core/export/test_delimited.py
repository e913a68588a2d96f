import codecs

import pyarrow as pa
import pytest

from fdrcore.export.delimited import delimited_chunks, disarm_formulas
from tests.helpers.written_files import FORMULAS, content, csv_rows, workbook
from tests.samples import as_csv, gene_table, healthy, study_of


def test_no_digit_is_lost():
    study = study_of(gene_table([*healthy(300).tolist(), 1e-300, 0.1 + 0.2]))
    header, *rows = workbook(study)["Results"].values
    for name, result in (("raw_p", "p"), ("adjusted_p", "adjusted_p"), ("fdr", "fdr"), ("z", "z")):
        expected = study.column(result).tolist()
        assert [float(row[name]) for row in csv_rows(study)] == expected
        assert [row[header.index(name)] for row in rows] == expected


def test_a_long_table_keeps_its_order():
    study = study_of(gene_table(healthy(300_000)))
    assert [float(row["fdr"]) for row in csv_rows(study)] == study.column("fdr").tolist()


def test_csv_guard():
    cells = [*FORMULAS[:4], "-1.5", "-2e-3", "-", "+", "a;=1", "TGF-β"]
    study = study_of(as_csv(**{"gene": cells, "p": [0.5] * 10, "=note": cells}))
    guarded = [f"'{text}" for text in cells[:4]] + cells[4:]
    assert [row["'=note"] for row in csv_rows(study)] == guarded
    assert [row["=note"] for row in csv_rows(study, guard=False)] == cells
    assert content(study).startswith(codecs.BOM_UTF8)
    assert b'"a;=1"' in content(study)
    assert content(study, guard=False).startswith(b"gene")


def test_a_column_that_arrow_could_read_as_numbers_is_guarded_too():
    study = study_of(as_csv(gene=["a", "b"], p=[0.1, 0.5], note=["-2", "-nan(A1)"]))
    assert [row["note"] for row in csv_rows(study)] == ["-2", "'-nan(A1)"]


@pytest.mark.parametrize("start", [*"=+-@＝＋－＠\t\r", " ="])
def test_each_way_to_start_a_formula_is_guarded_alone(start):
    column = pa.chunked_array([["a"], [], ["b", f"{start}A1"]])[1:]
    assert disarm_formulas(column).to_pylist() == ["b", f"'{start}A1"]


@pytest.mark.parametrize("width", [1, 128, 129, 257])
def test_a_wide_table_keeps_every_field_in_its_place(width):
    rows = [[f"c{at}" for at in range(width)], [f"v{at}" for at in range(width)], [None] * width]
    table = pa.table([list(cells) for cells in zip(*rows[1:], strict=True)], names=rows[0])
    lines = b"".join(delimited_chunks(table, ",", guard=True)).decode().splitlines()
    assert lines == [",".join(cell or "" for cell in row) for row in rows]
