import pyarrow as pa
import pytest

from fdrcore import InputError
from fdrcore.export.workbook import check_fits
from tests.helpers.written_files import FORMULAS, workbook
from tests.samples import as_csv, study_of


def test_xlsx_text_is_never_a_formula_and_labels_stay_as_typed():
    labels = [*FORMULAS, "007", "2310009E13", "NA"]
    sheet = workbook(study_of(as_csv(gene=labels, p=[0.5] * 10, code=["01"] * 10, n=[-3] * 10)))
    cells = list(sheet["Results"].iter_rows(min_row=2))
    assert [(row[0].value, row[0].data_type) for row in cells] == [(x, "s") for x in labels]
    assert [cell.value for cell in cells[0][-2:]] == ["01", -3]


@pytest.mark.parametrize(
    ("rows", "cell"), [(1_048_576, "x"), (1, "x" * 32_768)], ids=["rows", "cell"]
)
def test_too_much_for_xlsx_offers_csv(rows, cell):
    with pytest.raises(InputError, match="Use CSV"):
        check_fits(pa.table({"a": [cell]}), rows)
