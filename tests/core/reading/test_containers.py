import datetime
import gzip
import io
import zipfile

import pytest
import xlsxwriter
import xlwt

from fdrcore import InputError, read_pvalues
from fdrcore.reading.text import limits, source
from tests.samples import as_xlsx, codes, read

TEXT = "gene,p\nCafé,0.001\nTnf,0.04\n"
ROWS = [["gene", "p"], ["007", 0.001], ["Tnf", 0.04]]
P = [0.001, 0.04]


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


def as_xls():
    output, workbook = io.BytesIO(), xlwt.Workbook()
    sheet = workbook.add_sheet("results")
    for at, row in enumerate(ROWS):
        for column, value in enumerate(row):
            sheet.write(at, column, value)
    workbook.save(output)
    return output.getvalue()


def as_ods():
    def cell(value):
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    content = (
        '<office:document-content><office:body><office:spreadsheet><table:table table:name="r">'
        f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    manifest = "<manifest:manifest/>"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": manifest, "content.xml": content})


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(encoding, ending):
    table = read(TEXT.replace("\n", ending).encode(encoding))
    assert (table.pvalues.tolist(), table.table["gene"][0]) == (P, "Café")


@pytest.mark.parametrize(
    ("label", "encoding"),
    [("белок теплового шока", "cp1251"), ("熱ショックタンパク質の遺伝子", "cp932")],
)
def test_other_scripts_are_guessed_or_can_be_named(label, encoding):
    data = TEXT.replace("Café", label).encode(encoding)
    assert read(data).table["gene"][0] == read(data, encoding=encoding).table["gene"][0] == label
    assert "guessed_encoding" in codes(read(data).notices)


def test_one_damaged_byte_does_not_garble_the_rest():
    table = read("gene,p\nßéñö,0.1\n".encode() + b"x\xff,0.2\n")
    assert table.table["gene"].tolist() == ["ßéñö", "x\ufffd"]


@pytest.mark.parametrize("make", [as_xls, as_ods, lambda: as_xlsx(r=ROWS)])
def test_workbooks(make):
    table = read(make())
    assert (table.pvalues.tolist(), table.table["gene"][0]) == (P, "007")


def test_the_kind_is_told_by_content(tmp_path):
    for name, data in {"a.xls": TEXT.encode(), "b.csv": gzip.compress(TEXT.encode())}.items():
        (tmp_path / name).write_bytes(data)
        assert read_pvalues(str(tmp_path / name)).pvalues.tolist() == P
    assert read_pvalues(io.BytesIO(TEXT.encode())).pvalues.tolist() == P


def test_the_sheet_with_raw_p_values_opens_and_others_can_be_chosen():
    data = as_xlsx(
        readme=[["Column", "Meaning"], ["p-value", "From a t-test"]],
        adjusted=[["gene", "padj"], ["a", 0.1]],
        first=ROWS,
        second=[["gene", "p"], ["a", 0.5]],
    )
    assert (read(data).text.sheet, codes(read(data).notices)) == ("first", {"several_sheets"})
    assert read(data, sheet="second").pvalues.tolist() == [0.5]
    with pytest.raises(InputError, match="Choose from “readme”"):
        read(data, sheet="third")


def test_dates_errors_and_offsets_in_a_workbook():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"default_date_format": "d-mmm"}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row("C4", ["gene", "p"])
        sheet.write_row("C5", [datetime.date(2020, 3, 1), 1.234567890123456e-300])
        sheet.write("C6", "Tnf")
        sheet.write_formula("D6", "=1/0", None, "#DIV/0!")
    table = read(output.getvalue())
    assert (table.pvalues[0], table.text.row_numbers.tolist()) == (1.234567890123456e-300, [5, 6])
    assert codes(table.notices) == {"date_like_ids", "missing"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 9 + bytes(99), "not text"),
        (b"gene,p\na\0,0.1\n", "Line 2 holds a NUL"),
        (gzip.compress(TEXT.encode())[:-12], "damaged"),
        (zipped({"table.csv": TEXT}), "Unpack it"),
        (as_xlsx(r=ROWS)[:900], "cannot be opened"),
        (as_xls()[:700], "cannot be opened"),
        (as_xlsx(r=[]), "empty"),
    ],
    ids=range(9),
)
def test_refusals_name_the_cause(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@pytest.mark.parametrize("given", ["no/such/file.csv", ".", 7, io.StringIO(TEXT)])
def test_sources_that_cannot_be_read(given):
    with pytest.raises(InputError, match=r"Cannot open|source must"):
        read_pvalues(given)


@pytest.mark.parametrize(
    ("limit", "unit"),
    [
        ("MAX_BYTES", "bytes"),
        ("MAX_UNPACKED_BYTES", "unpacked bytes"),
        ("MAX_ROWS", "rows"),
        ("MAX_COLUMNS", "columns"),
        ("MAX_CELLS", "cells"),
        ("MAX_LINE_BYTES", "bytes in one line"),
    ],
)
def test_limits(monkeypatch, limit, unit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=f"limit of 1 {unit}"):
        read(gzip.compress(TEXT.encode()))


def test_a_large_gzip_is_measured_and_then_read_whole(monkeypatch):
    monkeypatch.setattr(source, "_KEPT_WHILE_CHECKING", 5)
    assert read(gzip.compress(TEXT.encode())).pvalues.tolist() == P


def test_a_tiny_workbook_with_a_far_corner_is_refused():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", "p")
        sheet.write("XFD1048576", 0.5)
    with pytest.raises(InputError, match="cells in a workbook"):
        read(output.getvalue())
