import datetime
import io
import sys

import numpy as np
import pytest
import xlsxwriter

from fdrcore import InputError
from tests.helpers.containers import ROWS, P, as_xls, workbook, zipped
from tests.samples import as_xlsx, codes, read


def as_ods(rows=ROWS):
    """A cell that begins with "<" is given as XML."""

    def cell(value):
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f'<table:table-cell office:value-type="string"><text:p>{value}</text:p>'
        return value if value.startswith("<") else f"{text}</table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = {
        name: f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"
        for name in ("office", "table", "text")
    } | {"calcext": "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"}
    declared = " ".join(f'xmlns:{name}="{space}"' for name, space in spaces.items())
    content = (
        f"<office:document-content {declared}><office:body><office:spreadsheet>"
        f'<table:table table:name="r">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    manifest = "<manifest:manifest/>"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": manifest, "content.xml": content})


def test_ods_merged_labels_are_filled_and_an_error_is_not_zero():
    merged = (
        '<table:table-cell office:value-type="string" table:number-rows-spanned="2">'
        "<text:p>liver</text:p></table:table-cell>"
    )
    error = (
        '<table:table-cell office:value-type="float" office:value="0" calcext:value-type="error"/>'
    )
    rows = [["gene", "tissue", "p"], ["a", merged, 0.01], ["b", "<table:covered-table-cell/>", 0.2]]
    table = read(as_ods([*rows, ["c", "lung", error]]))
    assert table.table["tissue"].tolist() == ["liver", "liver", "lung"]
    np.testing.assert_array_equal(table.pvalues, [0.01, 0.2, np.nan])


@pytest.mark.parametrize("make", [as_xls, as_ods, lambda: as_xlsx(r=ROWS)])
def test_workbooks(make):
    table = read(make())
    assert (table.pvalues.tolist(), table.table["gene"][0]) == (P, "007")


def test_dates_errors_and_offsets_in_a_workbook():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"default_date_format": "d-mmm"}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row("C4", ["gene", "p"])
        sheet.write_row("C5", [datetime.date(2020, 3, 1), 1.234567890123456e-300])
        sheet.write("C6", "Tnf")
        sheet.write_formula("D6", "=1/0", None, "#DIV/0!")
    table = read(output.getvalue())
    assert (table.pvalues[0], table.raw.row_numbers.tolist()) == (1.234567890123456e-300, [5, 6])
    assert codes(table.notices) == {"date_like_ids", "missing"}


def test_a_tiny_workbook_with_a_far_corner_is_refused():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", "p")
        sheet.write("XFD1048576", 0.5)
    with pytest.raises(InputError, match="cells in a workbook"):
        read(output.getvalue())


def test_error_cells_are_missing_tests():
    def build(_, sheet):
        for cell in ("p", 0.01, "#DIV/0!", 0.2, "#N/A"):
            sheet.append([cell])

    assert np.isnan(read(workbook(build)).pvalues).tolist() == [False, True, False, True]


def test_formulas_are_used_only_if_they_were_calculated():
    def build(_, sheet):
        sheet.append(["gene", "p"])
        sheet.append(["a", "=1/100"])

    with pytest.raises(InputError, match="1 formula with no calculated value"):
        read(workbook(build))
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "p")
        sheet.write_formula("A2", "=1/100", None, 0.01)
        sheet.write_formula("A3", "=0", None, 0)
    assert read(output.getvalue()).pvalues.tolist() == [0.01, 0]


def test_a_far_flung_sheet_does_not_block_the_others():
    def build(book, sheet):
        sheet["A1"], sheet["XFD1048576"] = "notes", "x"
        for row in ROWS:
            (book["r"] if "r" in book else book.create_sheet("r")).append(row)

    assert read(workbook(build)).pvalues.tolist() == P


@pytest.mark.parametrize("program", ["no/such/python", "false"])
def test_a_reader_that_cannot_start_does_not_blame_the_file(monkeypatch, program):
    monkeypatch.setattr(sys, "executable", program)
    with pytest.raises(InputError, match="could not be started"):
        read(as_xlsx(r=ROWS))
