"""Cases on either side of a rule's edge."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.interpolate import make_smoothing_spline
from scipy.optimize import brentq

from fdrcore import InputError, adjust_pvalues, analyze, analyze_table
from fdrcore.export.files import file_content
from fdrcore.stats.checks.diagnostics import _has_even_arms
from fdrcore.stats.checks.histogram_shapes import needs_more_tests
from fdrcore.stats.pi0.smoothing import SmoothingSpline
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import build_answer
from fdrcore.words.chips import list_chips
from fdrcore.words.explanation import why_values_are_equal
from fdrcore.words.no_findings import why_no_findings
from fdrcore.words.promise import covers_both_directions
from tests.samples import codes, gene_table, healthy, notice_of, t_tests


def even(count, low=0.0, high=1.0):
    return low + (high - low) * np.sort(np.arange(1, count + 1) * np.sqrt(2) % 1)


@pytest.mark.parametrize(("cut", "least"), [(0.1, 100), (0.4, 75)])
def test_the_least_total_for_a_flat_list(cut, least):
    p = np.linspace(0, cut, 201)[1:] + 1e-9
    p[:100] -= 1e-6
    assert needs_more_tests(p, 200 + least - 1) and not needs_more_tests(p, 200 + least + 1)


def test_many_strong_hits_need_misses_only_under_the_usual_cut():
    strong = np.geomspace(1e-90, 1e-3, 99)
    assert needs_more_tests(np.r_[strong, 0.04], 119)
    assert not needs_more_tests(np.r_[strong, 0.04], 121)
    assert not needs_more_tests(np.r_[strong, 0.06], 119)


def test_a_list_that_ends_above_a_half_may_have_any_total():
    assert needs_more_tests(even(400, 0, 0.45), 401)
    assert not needs_more_tests(even(400, 0, 0.55), 401)


def test_the_least_total_for_a_filtered_list():
    genes = t_tests(np.resize([0, 0, 0, 2.0], 4000)).dropna()
    kept = genes[genes.logFC.abs() > 0.3]
    least = len(kept) + (kept.logFC.abs() <= 0.6).sum() // 2
    assert "filtered" in codes(analyze_table(kept, n_tests=least - 10).notices)
    assert "filtered" not in codes(analyze_table(kept, n_tests=least + 10).notices)


def test_the_message_on_too_low_a_total_names_the_largest_p_value():
    study = analyze_table(gene_table(np.r_[np.geomspace(1e-90, 1e-3, 99), 0.04]), n_tests=110)
    low = notice_of(study, "truncated.total")
    assert "stop at 0.04, and a total of 110 leaves only 10 tests" in low.message


def test_a_list_of_unknown_total_can_be_declared_whole():
    p = healthy(3000)
    table = pd.DataFrame({"pvalue": p, "padj": adjust_pvalues(p)})
    kept = table[(p < 0.01) | (np.arange(3000) % 3 == 0)].sample(frac=0.7, random_state=0)
    partial = notice_of(analyze_table(kept), "adjusted_differs.partial")
    assert {"n_tests": len(kept)} in [one.changes for one in partial.fixes]


def test_an_effect_of_zero_does_not_make_a_second_direction():
    def said(last):
        study = analyze_table(gene_table([1e-6, 1e-5, 1e-4, 0.9], logFC=[2, 1, last, -0.1]))
        return covers_both_directions(study)

    assert said(-1) and not said(0)


def test_a_total_must_be_near_the_one_that_the_file_points_to():
    p = healthy(1200)
    table = gene_table(p, padj=adjust_pvalues(p, n_tests=3000))
    assert analyze_table(table, n_tests=2800).guarantee_is_void
    assert not analyze_table(table, n_tests=2900).guarantee_is_void


def test_stacked_bonferroni_values_give_the_total_of_each_group():
    p = healthy(400) / 500
    table = pd.DataFrame(
        {"gene": [f"g{at // 2}" for at in range(400)], "cluster": ["a", "b"] * 200}
    )
    study = analyze_table(table.assign(p_val=p, p_val_adj=np.minimum(p * 900, 1)))
    partial = notice_of(study, "adjusted_differs.partial")
    assert partial.fixes[0].changes == {"n_tests": 900, "group_by": "cluster"}


def test_normal_tests_are_not_given_degrees_of_freedom():
    genes = t_tests(np.zeros(300))[["gene", "logFC", "t"]]
    study = analyze_table(genes.assign(pvalue=2 * stats.t.sf(genes.t.abs(), 10**6)), beyond=1)
    assert "used with the normal distribution" in build_answer(study).methods().text


def test_the_local_fdr_for_a_cut_is_an_upper_limit_of_tested_rows():
    genes = t_tests(np.resize([0, 0, 2.0], 900))
    notes = analyze_table(genes, beyond=1).column("local_fdr_note")
    assert notes.tolist() == np.where(genes.pvalue.notna(), "upper limit", "").tolist()


def test_a_grid_is_only_blamed_where_the_tests_reach_its_end():
    study = analyze_table(gene_table(np.arange(5, 1000) / 1000))
    assert why_no_findings(study, study.groups[0])[0].startswith("There is no clear sign")


def test_groups_are_named_in_the_diagnosis_and_found_by_their_whole_name():
    study = analyze_table(gene_table([0.3, 0.4, 0.5, 0.9], set=list("zaza")), group_by="set")
    assert why_no_findings(study, study.group("a"))[0].startswith("In set: a: ")
    assert [study.group(name).name for name in "az"] == ["a", "z"]
    with pytest.raises(InputError, match="no group"):
        study.group("b")


def test_a_quarter_of_the_rows_in_sight_must_tie():
    def said(head):
        p = np.r_[head, np.geomspace(0.002, 0.9, 20 - len(head))]
        return why_values_are_equal(analyze_table(gene_table(p)).groups[0])

    assert "Each test takes" in said([9e-5, 1e-4, 1e-4, 1e-4, 1e-4])
    assert not said([9e-5, 1e-4, 1e-4, 1e-4])


def test_only_the_unusual_constant_has_a_chip():
    studies = (
        analyze_table(gene_table([0.1, 0.9]), method="by", by_correlation=kind)
        for kind in ("positive", "negative")
    )
    assert [len(list_chips(one)) for one in studies] == [0, 1]


def test_chromosomes_are_numbered_in_their_order():
    study = analyze_table(b"chr,pos,p\n10,5,0.1\n2,5,0.5\nX,7,0.9\n2,9,0.3")
    assert study.prepared.genome.chromosome.tolist() == [1, 0, 2, 0]


def test_the_inputs_shape_is_written_with_decimal_points():
    study = analyze_table(b"gene;size;A p;B p\na;1,5;0,01;0,5\nb;2,5;0,7;0,2", p_columns="all")
    text = b"".join(file_content(study, "tsv", TableOptions(input_shape=True))).decode()
    assert "1.5" in text and "," not in text


@pytest.mark.parametrize(
    ("left", "is_symmetric"), [(70, False), (80, True), (165, True), (175, False)]
)
def test_the_arms_of_a_u(left, is_symmetric):
    assert _has_even_arms(np.r_[even(left, 0.01, 0.09), even(100, 0.91, 0.99)]) == is_symmetric


@pytest.mark.parametrize(("others", "is_bare"), [(6000, True), (1500, False)])
def test_a_band_without_large_p_values_counts_only_if_the_study_has_many(others, is_bare):
    p = np.r_[even(3000, 0, 0.001), even(others)]
    result = analyze(p, covariate=np.repeat(["a", "b"], [3000, others]))
    assert result.weighting.shapes_large_p == is_bare


def test_only_three_bad_values_are_named():
    with pytest.raises(InputError, match="index 2 and 2 more"):
        analyze([2, 3, 4, 5, 6])


def test_the_spline_is_scipys_with_three_degrees_of_freedom():
    x = np.arange(12.0)

    def smoother(penalty):
        return np.column_stack([make_smoothing_spline(x, y, lam=penalty)(x) for y in np.eye(12)])

    penalty = brentq(lambda tried: np.trace(smoother(tried)) - 3, 1, 1000)
    assert_allclose(SmoothingSpline(12).weights[:-1], smoother(penalty), atol=1e-7)
