import bz2
import gzip
import io
import lzma
import zipfile

import openpyxl
import xlwt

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


def workbook(build):
    book, output = openpyxl.Workbook(), io.BytesIO()
    build(book, book.active)
    book.save(output)
    return output.getvalue()
