import pandas as pd
import pytest

import fdrcore
from fdrcore import InputError
from tests.helpers.written_files import workbook
from tests.samples import as_csv, study_of


def cells(study, column):
    header, *rows = workbook(study)["Results"].values
    return {row[0]: row[header.index(column)] for row in rows}


@pytest.mark.parametrize(
    ("typed", "held"),
    [
        ("Inf", "Inf"),
        ("-inf", "-Inf"),
        ("1.79769e+308", "Inf"),
        ("1e-320", "1e-320"),
        ("<0.1", "<0.1"),
        ("NA", None),
    ],
)
def test_one_odd_cell_leaves_the_others_numbers(typed, held):
    study = study_of(
        as_csv(gene=list("cabd"), score=["2.5", typed, "0", "-1"], p=[0.1, 0.2, 0.3, 0.9])
    )
    assert cells(study, "score") == {"c": 2.5, "a": held, "b": 0, "d": -1}


def test_identifiers_stay_text():
    study = study_of(as_csv(gene=list("abc"), code=["007", "12", "x"], p=[0.1, 0.2, 0.9]))
    assert cells(study, "code") == {"a": "007", "b": "12", "c": "x"}


def test_a_result_below_excels_smallest_number_still_sorts_first():
    study = study_of(b"gene,LOG10P\na,2\nb,315\nc,0.1")
    assert cells(study, "raw_p")["b"] == 0 and cells(study, "neg_log10_adjusted_p")["b"] > 314


@pytest.mark.parametrize("where", ["cell", "header"])
def test_a_cells_length_is_counted_as_excel_does(where):
    long = "🧬" * 17_000
    notes = {long: ["a", "b"]} if where == "header" else {"note": [long, "b"]}
    study = fdrcore.analyze_table(pd.DataFrame({"gene": ["a", "b"], "p": [0.1, 0.5]} | notes))
    with pytest.raises(InputError, match="this table has 34,000"):
        workbook(study)
