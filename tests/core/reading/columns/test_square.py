import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fdrcore import InputError, adjust_pvalues, analyze_table
from fdrcore.charts.views import draw_view
from fdrcore.export.lists import adjusted_column_text
from tests.helpers.matrices import NAMES, PAIRS, UPPER, WHOLE, in_shape
from tests.samples import codes, read

RANDOM = np.random.default_rng(1)
BELOW = np.tri(5, k=-1, dtype=bool)


def matrix(values, columns=NAMES):
    return pd.DataFrame(values, NAMES, columns).to_csv()


SQUARES = {
    "whole": matrix(WHOLE),
    "with notes": pd.DataFrame(WHOLE, NAMES, NAMES).assign(notes="ok").to_csv(),
    "ones on the diagonal": matrix(WHOLE + np.eye(5)),
    "lower": matrix(np.where(BELOW, WHOLE, np.nan)),
    "upper padded with zeros": matrix(UPPER),
    "names changed by R": matrix(WHOLE, ["IL.6", "P", "X16S", "crp", "age"]),
    "columns in another order": pd.DataFrame(WHOLE, NAMES, NAMES).iloc[:, ::-1].to_csv(),
    "without the empty edges": pd.DataFrame(np.where(BELOW, WHOLE, np.nan), NAMES, NAMES)
    .iloc[1:, :-1]
    .to_csv(),
}


def test_a_column_of_flags_beside_a_matrix_is_a_question():
    text = "taxon,gram,pH,salt,depth\na,1,0.01,1,0.5\nb,0,0.2,1,0.9"
    table = read(text, p_columns="all")
    assert table.stack.columns == ["pH", "salt", "depth"]
    assert len(read(text, **table.notices[-1].fixes[0].changes).pvalues) == 8


def test_a_matrix_of_correlations_or_distances_gets_no_promise():
    samples = (
        RANDOM.standard_normal((8, 300)) + RANDOM.standard_normal(300) * (np.arange(8) > 1)[:, None]
    )
    correlations, names = abs(np.corrcoef(samples)).round(3), list("abcdefgh")
    assert correlations.min() < 0.05
    for values in (correlations, np.sqrt(1 - correlations) * 0.9):
        text = pd.DataFrame(values, names, names).to_csv()
        study = analyze_table(read(text))
        assert study.guarantee_is_void
        assert not analyze_table(read(text, **study.notices[0].fixes[0].changes)).guarantee_is_void


@pytest.mark.parametrize("text", SQUARES.values(), ids=SQUARES)
def test_a_matrix_equals_its_unique_pairs_as_a_list(text):
    study = analyze_table(read(text))
    assert_array_equal(study.column("adjusted_p"), adjust_pvalues(PAIRS))
    assert codes(study.notices) == {"matrix"}


def test_a_matrix_comes_back_in_its_shape_and_as_a_heat_map():
    study = analyze_table(read(SQUARES["whole"]))
    back = in_shape(study)
    assert list(back.index) == list(back.columns) == NAMES
    assert_allclose(back.to_numpy()[np.triu_indices(5, 1)], adjust_pvalues(PAIRS))
    assert_allclose(back, back.T)
    assert np.isnan(np.diag(back)).all()
    assert [line.count("\t") for line in adjusted_column_text(study).split("\n")] == [4] * 5
    assert len(draw_view("heatmap", study).layers[1].data) == 2 * study.n_selected > 0


def test_unequal_triangles_need_a_choice():
    text = matrix(UPPER.T + np.minimum(10 * UPPER, 1))
    with pytest.raises(InputError, match="upper one is never the smaller") as refusal:
        read(text)
    assert_array_equal(read(text, **refusal.value.fixes[0].changes).pvalues, PAIRS)
    assert len(read(text, triangle="both").pvalues) == 20


@pytest.mark.parametrize("values", [WHOLE - 0.4, 0.3 + WHOLE / 2])
def test_correlations_are_refused(values):
    with pytest.raises(InputError, match="correlations"):
        read(matrix(np.where(np.eye(5), 1, values)))
