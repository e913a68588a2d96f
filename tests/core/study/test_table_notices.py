import numpy as np
import pandas as pd
import pytest

from fdrcore import adjust_pvalues, analyze, analyze_table
from fdrcore.examples import EXAMPLES
from fdrcore.stats.checks.histogram_shapes import needs_more_tests
from fdrcore.words.answer import build_answer
from tests.helpers.hard_cases import counts_table
from tests.samples import (
    AIRWAY,
    codes,
    experiment,
    gene_table,
    healthy,
    notice_of,
    read,
    study_of,
    t_tests,
)
from tests.voiding import CASES


def even(count, low=0.0, high=1.0):
    return low + (high - low) * np.sort(np.arange(1, count + 1) * np.sqrt(2) % 1)


_TESTS = t_tests(np.zeros(3000))
_COLUMNS = {
    "SE": (_TESTS.SE, True),
    "noise": (_TESTS.SE, True),
    "scatter": (_TESTS.SE**2, True),
    "liver": (_TESTS.liver, True),
    "mean_control": (np.arange(3000.0), True),
    "level": ((_TESTS.liver + _TESTS.kidney) / 2, False),
    "baseMean": (2 ** (_TESTS.liver / 2 + _TESTS.kidney / 2), False),
    "length": (np.arange(3000.0), False),
}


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


def test_weak_tests_do_not_hide_a_wide_null():
    table = counts_table(1.6, 0.4)
    study, widened = analyze_table(table), analyze_table(table, null="empirical")
    assert study.n_selected > 200 and study.result.null_sd < 1
    assert "inflated" in codes(study.notices) and "conservative" not in codes(study.notices)
    assert widened.n_selected <= 3
    assert widened.result.null_sd_used == pytest.approx(1.6, rel=0.08)
    assert "inflated" not in codes(widened.notices)


def test_the_empirical_null_is_offered_with_its_cost():
    (wide,) = (one for one in analyze_table(AIRWAY).notices if one.code == "inflated")
    left = analyze_table(AIRWAY, **wide.fixes[0].changes).n_selected
    assert f"{left:,} of 3,467 left" in wide.fixes[0].label
    assert wide.message.index("PCA") < wide.message.index("worst case")


def test_the_empirical_null_holds_on_short_lists():
    shares = []
    for seed in range(600):
        p, is_real = experiment(1000, real=0.01, null_sd=1.4, seed=seed)
        selected = analyze(p, null="empirical").selected
        shares.append((selected & ~is_real).sum() / max(selected.sum(), 1))
    assert np.mean(shares) < 0.06


@pytest.mark.parametrize("column", _COLUMNS)
def test_a_covariate_from_the_comparison_withdraws_the_promise(column):
    values, is_unfit = _COLUMNS[column]
    table = _TESTS.assign(**{column: values})
    assert analyze_table(table, covariate=column).guarantee_is_void == is_unfit
    assert (analyze_table(table).prepared.suggested_covariate == column) == (column == "baseMean")


@pytest.mark.parametrize("cut", [1e-4, 0.01, 0.05, 0.3])
def test_a_stated_total_must_be_plausible(cut):
    p = healthy(5000)
    hits = p[p <= cut]
    for total, is_void in ((len(hits), True), (len(hits) + 10, True), (5000, False)):
        assert ("truncated" in codes(analyze(hits, n_tests=total).notices)) == is_void


def test_a_token_total_does_not_make_up_for_a_filter():
    kept = _TESTS[_TESTS.logFC.abs() > 0.1]
    assert "filtered" in codes(analyze_table(kept, n_tests=len(kept) + 200).notices)
    assert "filtered" not in codes(analyze_table(kept, n_tests=3000).notices)


def test_a_short_list_cut_near_one_gets_no_low_pi0():
    lists = [experiment(200, real=0.1, seed=seed)[0] for seed in range(100)]
    assert sum(analyze(p[p <= 0.95], pi0="last_hist").pi0.fell_back for p in lists) >= 90
    assert sum("truncated" in codes(analyze(p).notices) for p in lists) <= 1


def test_a_pile_at_one_is_a_note_that_leaves_the_promise():
    study = analyze_table(pd.DataFrame({"p": np.r_[healthy(900), np.ones(100)]}))
    (pile,) = study.notices
    assert (pile.name, pile.serious) == ("u_shaped.pile", False)
    assert pile.message.startswith("10") and "wide" not in build_answer(study).guarantee


def test_rows_removed_for_their_p_values_are_seen_and_rounded_q_values_are_not():
    for seed in range(20):
        p = experiment(5000, 0.2, seed=seed)[0]
        whole = pd.DataFrame({"pvalue": p, "padj": adjust_pvalues(p)})
        tables = whole[(p < 0.05) | (whole.index % 5 > 0)], whole.assign(padj=0.97 * whole.padj)
        printed = (one.to_csv(index=False, float_format="%.3g").encode() for one in tables)
        assert [analyze_table(one).guarantee_is_void for one in printed] == [True, False]


def test_notices_that_were_dealt_with_go_away():
    data = gene_table([0.01, "NA", 0.5])
    assert codes(study_of(data).notices) == {"missing"}
    assert not study_of(data, drop_missing=False).notices
    partial = CASES["adjusted_differs.partial"][0]
    assert study_of(partial, n_tests=500).guarantee_is_void
    assert not study_of(partial, n_tests=2000).guarantee_is_void
    natural = analyze_table(read(CASES["guessed_column.base"][0], scale="ln"))
    assert (natural.notices, natural.column("p")[1]) == ((), pytest.approx(0.01))


@pytest.mark.parametrize("key", EXAMPLES)
def test_ordinary_studies_get_no_warning(key):
    assert not [one.name for one in study_of(EXAMPLES[key].read_bytes()).notices if one.serious]
