import csv
import io

import openpyxl

from fdrcore.export.files import file_content
from fdrcore.tables.results import TableOptions

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "{=1}", "<r><t>x</t></r>", "http://127.0.0.1/"]


def content(study, kind="csv", guard=True, **options):
    return b"".join(file_content(study, kind, TableOptions(**options), guard=guard))


def csv_rows(study, **options):
    return list(csv.DictReader(io.StringIO(content(study, **options).decode("utf-8-sig"))))


def workbook(study, **options):
    return openpyxl.load_workbook(io.BytesIO(content(study, "xlsx", **options)))
