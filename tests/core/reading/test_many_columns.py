"""Matrices, one column for each contrast, and pairs that are listed twice."""

import io
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fdrcore import InputError, adjust_pvalues, analyze_table
from fdrcore.charts.views import draw_view
from fdrcore.export.files import file_content
from fdrcore.export.lists import adjusted_column_text
from fdrcore.export.reproduce import python_snippet
from fdrcore.tables.results import TableOptions
from tests.samples import codes, healthy, read

NAMES = ["IL-6", "P", "16S", "crp", "age"]
PAIRS = healthy(10).round(6).clip(1e-6)
UPPER = np.zeros((5, 5))
UPPER[np.triu_indices(5, 1)] = PAIRS
WHOLE = UPPER + UPPER.T
BELOW = np.tri(5, k=-1, dtype=bool)


def matrix(values, columns=NAMES):
    return pd.DataFrame(values, NAMES, columns).to_csv()


def in_shape(study):
    data = b"".join(file_content(study, "csv", TableOptions(input_shape=True)))
    return pd.read_csv(io.BytesIO(data), index_col=0)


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


@pytest.mark.parametrize("header", ["taxon,reads,pH,salt,depth", ",,V1,V2,V3"])
def test_a_rectangular_matrix_is_stacked_only_when_asked(header):
    text = f"{header}\nBacillus,120,0.01,0.5,0.03\nVibrio,7,0.2,0.004,0.9"
    with pytest.raises(InputError, match="p_columns"):
        read(text)
    table = read(text, p_columns="all")
    assert table.pvalues.tolist() == [0.01, 0.2, 0.5, 0.004, 0.03, 0.9]
    assert table.labels([1, 2]) == ["Vibrio", "Bacillus"]
    assert in_shape(analyze_table(table)).iloc[1].tolist() == pytest.approx([7, 0.3, 0.024, 0.9])


WIDE = {
    "suffixes": "gene,log2FC_A_vs_B,log2FC_B_vs_A,p_B_vs_A,p_A_vs_B\n"
    "a,3,1,0.001,0.5\nb,4,2,0.04,0.01",
    "two rows": "gene,KO,,drug,\n,log2FC,p,log2FC,p\na,1,0.001,3,0.5\nb,2,0.04,4,0.01",
    "two rows, turned": ",log2FC,,p-value,\ngene,KO,drug,KO,drug\na,1,3,0.001,0.5\nb,2,4,0.04,0.01",
    "repeated": "gene,log2FC,p,log2FC,p\na,1,0.001,3,0.5\nb,2,0.04,4,0.01",
}


@pytest.mark.parametrize("text", WIDE.values(), ids=WIDE)
def test_each_contrast_keeps_its_own_effect(text):
    default = read(text)
    assert default.pvalues.tolist() == [0.001, 0.04]
    assert default.effect.tolist() == [1, 2]
    table = read(text, **default.notices[0].fixes[0].changes)
    assert (table.pvalues.tolist(), table.effect.tolist()) == (
        [0.001, 0.04, 0.5, 0.01],
        [1, 2, 3, 4],
    )
    assert (table.effect_column, table.label_column) == ("log2FC", "gene")
    apart, together = analyze_table(table).notices[0].fixes
    assert analyze_table(table, **apart.changes).column("adjusted_p").tolist() == [
        0.002,
        0.04,
        0.5,
        0.02,
    ]
    assert codes(analyze_table(table, **together.changes).notices) == {"matrix"}


def test_named_columns_the_old_names_and_the_snippet():
    assert read(WIDE["two rows"], p_column="p (2)").p_column == "drug p"
    study = analyze_table(read(WIDE["two rows"], p_columns=["drug p", "KO p"]), group_by="contrast")
    assert study.table.table["contrast"].tolist() == ["drug", "drug", "KO", "KO"]
    assert in_shape(study)["KO adjusted_p"].tolist() == [0.002, 0.04]
    assert "p_columns=['drug p', 'KO p']" in python_snippet(study, TableOptions())


def test_pairs_that_are_listed_twice():
    long = pd.DataFrame(WHOLE, NAMES, NAMES).stack().rename_axis(["x", "y"]).reset_index(name="p")
    (notice,) = analyze_table(long).notices
    assert notice.code == "duplicate_tests"
    once = analyze_table(read(long.to_csv(index=False), **notice.fixes[0].changes))
    assert_array_equal(
        once.column("adjusted_p")[~np.isnan(once.column("p"))], adjust_pvalues(PAIRS)
    )
    assert not once.guarantee_is_void


def test_pairs_that_are_each_a_test_pass():
    directed = [(a, b) for a in NAMES for b in NAMES]
    for pairs in (directed, list(combinations(NAMES, 2))):
        frame = pd.DataFrame(pairs, columns=["source", "target"]).assign(p=healthy(len(pairs)))
        assert "duplicate_tests" not in codes(analyze_table(frame).notices)
