import bz2
import contextlib
import datetime
import gzip
import io
import lzma
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from fdrcore import InputError, read_pvalues
from fdrcore.reading.files import compression, limits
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


PACKINGS = [gzip.compress, bz2.compress, lzma.compress, lambda data: zipped({"a.csv": data})]


def as_parquet(frame):
    return frame.to_parquet()


def as_xls():
    output, workbook = io.BytesIO(), xlwt.Workbook()
    sheet = workbook.add_sheet("results")
    for at, row in enumerate(ROWS):
        for column, value in enumerate(row):
            sheet.write(at, column, value)
    workbook.save(output)
    return output.getvalue()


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
    assert (read(data).raw.sheet, codes(read(data).notices)) == ("first", {"several_sheets"})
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
    assert (table.pvalues[0], table.raw.row_numbers.tolist()) == (1.234567890123456e-300, [5, 6])
    assert codes(table.notices) == {"date_like_ids", "missing"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 9 + bytes(99), "not text"),
        (b"gene,p\na\0,0.1\n", "Line 2 holds a NUL"),
        (gzip.compress(TEXT.encode())[:-12], "damaged"),
        (zipped({"inner.zip": zipped({"table.csv": TEXT})}), "Unpack it"),
        (as_xlsx(r=ROWS)[:900], "cannot be opened"),
        (as_xls()[:700], "cannot be opened"),
        (as_xlsx(r=[]), "empty"),
        (bz2.compress(TEXT.encode())[:-9], "bzip2 file is damaged"),
        (lzma.compress(TEXT.encode())[:-9], "xz file is damaged"),
        (as_parquet(pd.DataFrame({"p": P}))[:-30], "Parquet file is damaged"),
        (TEXT.encode() + bytes(500), "half written"),
        (TEXT.encode("utf-16") + bytes(500), "half written"),
        (b'[\n {"gene": "a", "p": 0.01}]', "JSON"),
        (zipped({"word/document.xml": "<w/>"}), "Word document"),
    ],
    ids=range(16),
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


def test_a_large_gzip_is_measured_and_then_read_whole(monkeypatch):
    monkeypatch.setattr(compression, "_KEPT_WHILE_CHECKING", 5)
    assert read(gzip.compress(TEXT.encode())).pvalues.tolist() == P


def test_a_tiny_workbook_with_a_far_corner_is_refused():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", "p")
        sheet.write("XFD1048576", 0.5)
    with pytest.raises(InputError, match="cells in a workbook"):
        read(output.getvalue())


@pytest.mark.parametrize("pack", PACKINGS)
def test_packed_text_and_workbooks(pack):
    for data in (TEXT.encode(), as_xlsx(r=ROWS), as_parquet(pd.DataFrame({"p": P}))):
        assert read(pack(data)).pvalues.tolist() == P


def test_a_member_is_chosen_as_a_sheet_is():
    files = {"README.txt": "Results.", "__MACOSX/._a.csv": "x", "counts.csv": "gene,n\na,4"}
    data = zipped(files | {"out/a.csv": TEXT, "b.csv.gz": gzip.compress(b"gene,p\nx,0.5")})
    assert (read(data).raw.sheet, codes(read(data).notices)) == ("out/a.csv", {"several_sheets"})
    assert read(data, sheet="b.csv.gz").pvalues.tolist() == [0.5]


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


@settings(max_examples=400)
@given(
    data=st.sampled_from(
        [
            *(pack(TEXT.encode()) for pack in PACKINGS),
            as_parquet(pd.DataFrame({"g": ["a", "b"], "p": P})),
        ]
    ),
    at=st.integers(0, 3000),
    noise=st.binary(max_size=6),
)
def test_any_damage_to_a_container_gives_a_table_or_an_input_error(data, at, noise):
    at %= len(data)
    with contextlib.suppress(InputError):
        assert len(read(data[:at] + noise + data[at + len(noise) :]).pvalues) > 0


def workbook(build):
    book, output = openpyxl.Workbook(), io.BytesIO()
    build(book, book.active)
    book.save(output)
    return output.getvalue()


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
