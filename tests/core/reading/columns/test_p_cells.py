import numpy as np
import pytest

from fdrcore import InputError
from fdrcore.errors import CellError
from tests.samples import as_csv, codes, read


def with_cell(cell, header="p", **options):
    return read(as_csv(**{"gene": list("abc"), header: ["0.5", cell, "0.25"]}), **options)


@pytest.mark.parametrize(
    ("cell", "value", "notice"),
    [
        ("0.03**", 0.03, None),
        ("0.3 (ns)", 0.3, None),
        ("p = 0.03", 0.03, None),
        ("1.5 × 10⁻⁸", 1.5e-8, None),
        ("2*10^-3", 0.002, None),
        ("10^-5", 1e-5, None),
        ("1.0D-05", 1e-5, None),
        ("0.1000000000000000055511", 0.1, None),
        ("4.9e-324", 5e-324, "underflow"),
        ("0", 0, None),
        ("0e-400", 0, None),
        ("P<.001", 0.001, "censored"),
        ("≤0,01", 0.01, "censored"),
        (">0.05", 1, "censored"),
        ("N.S.", 1, "censored"),
        ("3e-999", 0, "underflow"),
        ("1.0000001", 1, "clipped"),
    ],
)
def test_spellings(cell, value, notice):
    table = with_cell(cell)
    assert table.pvalues.tolist() == [0.5, value, 0.25]
    assert codes(table.notices) == {notice} - {None}


@pytest.mark.parametrize("cell", ["", "NA", "nan", "NULL", "-", "#VALUE!", "#NUM!", "n/a", "None"])
def test_missing(cell):
    table = with_cell(cell)
    assert np.isnan(table.pvalues[1])
    assert codes(table.notices) == {"missing"}


@pytest.mark.parametrize(
    "cell", ["1.01", "-0.1", "inf", "5%", "0.04²", "***", "0.1.2", "1_0", "<5"]
)
def test_anything_else_is_an_error_that_can_be_waived(cell):
    with pytest.raises(CellError) as refusal:
        with_cell(cell)
    assert "“p”" in str(refusal.value)
    assert f"“{cell}” in row 3" in str(refusal.value)
    waived = with_cell(cell, invalid_as_missing=True)
    assert np.isnan(waived.pvalues[1])
    assert codes(waived.notices) == {"invalid_cells"}


@pytest.mark.parametrize(("cell", "value"), [(">2", 0.01), ("<1.3", 1), ("Inf", 0), ("400", 0)])
def test_bounds_turn_round_on_the_minus_log_scale(cell, value):
    table = with_cell(cell, "-log10(p)")
    assert table.pvalues[1] == pytest.approx(value, abs=0)
    assert table.notices


def test_a_column_with_no_values():
    with pytest.raises(InputError, match="holds no p-values"):
        read("gene,p\na,NA\nb,NA")


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        ("0.000 0.004 0.5", 0.0005),
        (".0000 .0120 .5000", 5e-5),
        ("0.000 1e-9 0.5", 0),
        ("0.0 0.1 0.5", 0),
    ],
)
def test_a_p_value_that_was_rounded_to_zero(cells, first):
    assert read("\n".join(["p", *cells.split()])).pvalues[0] == pytest.approx(first)
