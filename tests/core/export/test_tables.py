import codecs
import csv
import hashlib
import io

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from openpyxl.utils.escape import unescape

from fdrcore import InputError, write_results
from fdrcore.export import sheet_rows
from fdrcore.export.delimited import delimited_chunks, disarm_formulas
from fdrcore.export.files import file_content
from fdrcore.export.workbook import check_fits, to_xlsx
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import build_answer
from tests.samples import GOLUB, as_csv, gene_table, healthy, stacked_contrasts, study_of

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "{=1}", "<r><t>x</t></r>", "http://127.0.0.1/"]


def content(study, kind="csv", guard=True, **options):
    return b"".join(file_content(study, kind, TableOptions(**options), guard=guard))


def csv_rows(study, **options):
    return list(csv.DictReader(io.StringIO(content(study, **options).decode("utf-8-sig"))))


def workbook(study, **options):
    return openpyxl.load_workbook(io.BytesIO(content(study, "xlsx", **options)))


def test_label_and_results_come_first():
    assert list(csv_rows(study_of(GOLUB))[0]) == [
        *("gene", "raw_p", "adjusted_p", "fdr", "selected", "bh_fdr", "lower_bound", "z", "rank"),
        *("probe", "mean_difference", "t", "p_value"),
    ]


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


def test_choosing_rows_changes_no_number():
    everything = csv_rows(study_of(GOLUB))
    chosen = csv_rows(study_of(GOLUB), selected_only=True)
    assert chosen == [row for row in everything if row["selected"] == "TRUE"]
    assert len(chosen) == 695
    assert csv_rows(study_of(GOLUB), sort=True)[0]["gene"] == "Zyxin"
    assert csv_rows(study_of("0.5, 0.9"), selected_only=True) == []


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


def test_xlsx_text_is_never_a_formula_and_labels_stay_as_typed():
    labels = [*FORMULAS, "007", "2310009E13", "NA"]
    sheet = workbook(study_of(as_csv(gene=labels, p=[0.5] * 10, code=["01"] * 10, n=[-3] * 10)))
    cells = list(sheet["Results"].iter_rows(min_row=2))
    assert [(row[0].value, row[0].data_type) for row in cells] == [(x, "s") for x in labels]
    assert [cell.value for cell in cells[0][-2:]] == ["01", -3]


def test_a_users_column_is_never_overwritten():
    row = csv_rows(study_of("gene,p,fdr,rank,fdrcore_rank\na,0.01,mine,9,8\nb,0.5,x,7,6"))[0]
    assert (row["fdr"], row["rank"], row["fdrcore_rank"]) == ("mine", "9", "8")
    assert (row["fdrcore_fdr"], row["fdrcore_fdrcore_rank"]) == ("0.02", "1")


def test_decimal_commas_become_points_and_missing_stays_empty():
    rows = csv_rows(study_of("gene;logFC;p\n1,2;-1,50;0,01\nb;2;NA\nc;3;0"))
    assert (rows[0]["gene"], rows[0]["logFC"], rows[1]["fdr"], rows[2]["z"]) == (
        "1,2",
        "-1.50",
        "",
        "inf",
    )


def test_xlsx_has_the_settings():
    settings = dict(workbook(study_of(GOLUB, method="holm"))["Settings"].values)
    assert settings["method"] == "holm"
    assert settings["input SHA-256"] == hashlib.sha256(GOLUB).hexdigest()


@pytest.mark.parametrize(
    ("rows", "cell"), [(1_048_576, "x"), (1, "x" * 32_768)], ids=["rows", "cell"]
)
def test_too_much_for_xlsx_offers_csv(rows, cell):
    with pytest.raises(InputError, match="Use CSV"):
        check_fits(pa.table({"a": [cell]}), rows)


def test_write_results_goes_by_the_ending(tmp_path):
    write_results(study_of("0.01, 0.5"), tmp_path / "out.tsv", q_values=True)
    assert "\tq_value\tlocal_fdr\t" in (tmp_path / "out.tsv").read_text()
    for path in (tmp_path / "out.doc", tmp_path / "none" / "out.csv"):
        with pytest.raises(InputError, match=r"must end in|Cannot write"):
            write_results(study_of("0.01, 0.5"), path)


@pytest.mark.parametrize(
    ("data", "settings", "phrases"),
    [
        (
            GOLUB,
            {"pi0": "last_hist"},
            ["3,051 tests", "695 were significant", "as 0.495", "Scott", "939 had"],
        ),
        (
            GOLUB,
            {"method": "holm", "threshold": 0.01},
            ["Holm 1979", "family-wise error rate at 0.01"],
        ),
        (
            GOLUB,
            {"pi0": "storey", "n_tests": 7129},
            ["7,129 tests", "4,078 had no", "set to 1, as"],
        ),
        (stacked_contrasts()[0], {"group_by": "contrast"}, ["within 2 groups of “contrast”"]),
        (gene_table(healthy(50) / 100), {}, ["optimistic"]),
        (b"0.051", {}, ["lower bound", "0.13"]),
    ],
    ids=range(6),
)
def test_the_methods_paragraph_says_what_was_done(data, settings, phrases):
    paragraph = build_answer(study_of(data, **settings)).methods().text
    assert [phrase for phrase in phrases if phrase not in paragraph] == []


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
    assert [z for _, z in rows] == ["inf", "-inf", 1.5, None]
