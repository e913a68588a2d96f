import hashlib
import io
import re
import shlex
import zipfile

import numpy as np
import openpyxl

from fdrcore import analyze_table
from fdrcore.export.files import file_content
from fdrcore.export.reproduce import command_line
from fdrcore.export.sheets import workbook_sheets
from fdrcore.tables.results import TableOptions
from tests.helpers.shortlists import SMALL
from tests.helpers.written_files import workbook
from tests.samples import (
    GOLUB,
    study_of,
    t_tests,
)

GENES = t_tests(np.random.default_rng(0).choice([0, 1, -1], 300))


def test_the_workbook_folds_the_minor_results_and_marks_the_main_columns():
    content = b"".join(file_content(analyze_table(GENES), "xlsx", TableOptions()))
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml").decode()
    header = openpyxl.load_workbook(io.BytesIO(content))["Results"][1]
    coloured = [cell.value for cell in header if cell.fill.fill_type]
    assert coloured == ["gene", "raw_p", "adjusted_p", "selected", "logFC"]
    spans = re.findall(r'<col min="(\d+)" max="(\d+)"[^>]*hidden="1"', sheet)
    folded = [cell.value for first, last in spans for cell in header[int(first) - 1 : int(last)]]
    assert folded == ["bh_fdr", "lower_bound", "z", "rank"]


def test_a_long_command_goes_on_in_the_next_rows():
    study = analyze_table(GENES, names=[f"gene's {at}" for at in range(4000)])
    sheets = workbook_sheets(study, TableOptions())
    lines = [text for name, text in sheets["Settings"] if name == "command"]
    assert max(map(len, lines)) < 2000
    joined = "\n".join(lines).replace("\\\n", "")
    assert shlex.split(joined) == shlex.split(command_line(study, TableOptions()))
    assert "unsigned" in dict(sheets["Key"])["z"]


def test_xlsx_has_the_settings():
    settings = dict(workbook(study_of(GOLUB, method="holm"))["Settings"].values)
    assert settings["method"] == "holm"
    assert settings["input SHA-256"] == hashlib.sha256(GOLUB).hexdigest()


def test_the_workbooks_sheets():
    (content,) = file_content(study_of(SMALL, min_effect=3), "xlsx", TableOptions())
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert book.sheetnames == ["Results", "Settings", "Significant", "Shortlist", "Key"]
    assert [book[name].auto_filter.ref for name in ("Results", "Significant", "Shortlist")] == [
        "A1:L8",
        "A1:L7",
        "A1:L4",
    ]
    assert {"raw_p", "fdr", "selected", "shortlist"} <= set(dict(book["Key"].values))
