"""Cases in which a promise was once easy to make falsely, or an alarm easy to raise in vain."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr

from fdrcore import adjust_pvalues, analyze, analyze_table
from fdrcore.words.answer import build_answer
from fdrcore.words.health import health_checks
from tests.samples import AIRWAY, GOLUB, codes, experiment, healthy, notice_names, t_tests


def counts_table(high_sd, low_sd, count=20_000):
    """Nothing is real, and the width of the null depends on the mean count."""
    random = np.random.default_rng(0)
    mean = random.lognormal(3, 2.5, count)
    z = random.standard_normal(count) * np.where(mean > np.median(mean), high_sd, low_sd)
    p = np.where(random.random(count) < 0.05, np.nan, 2 * ndtr(-abs(z)))
    return pd.DataFrame({"gene": [f"g{at}" for at in range(count)], "baseMean": mean, "p": p})


def test_weak_tests_do_not_hide_a_wide_null():
    table = counts_table(1.6, 0.4)
    study, widened = analyze_table(table), analyze_table(table, null="empirical")
    assert study.n_selected > 200 and study.result.null_sd < 1
    assert "inflated.half" in notice_names(study) and "conservative" not in codes(study.notices)
    assert widened.n_selected <= 3
    assert widened.result.null_sd_used == pytest.approx(1.6, rel=0.08)
    assert "inflated" not in codes(widened.notices)


def test_a_shape_that_only_weak_tests_have_is_no_notice_but_is_described():
    study = analyze_table(counts_table(1, 0.3))
    assert codes(study.notices) == {"could_weight", "missing"}
    shape = health_checks(study, study.groups[0])[-2]
    assert shape.outcome == "note" and "times as high at p = 0.9 to 1" in shape.answer


def test_a_mild_hill_is_measured_and_a_flat_histogram_passes():
    flat = (np.arange(200_000) + 0.5) / 200_000
    for p, said in ((flat, "No tenth"), (np.r_[flat, flat[80_000:100_000:12]], "1.08 times as")):
        study = analyze_table(pd.DataFrame({"p": p}))
        shape = health_checks(study, study.groups[0])[-2]
        assert shape.outcome == "passed" and said in shape.answer


def test_the_empirical_null_is_offered_with_its_cost():
    (wide,) = (one for one in analyze_table(AIRWAY).notices if one.code == "inflated")
    left = analyze_table(AIRWAY, **wide.fixes[0].changes).n_selected
    assert f"{left:,} left" in wide.fixes[0].label
    assert f"leave {left:,} of the 3,467" in wide.message
    assert wide.message.index("fix the model") < wide.message.index("worst case")


def test_the_empirical_null_holds_on_short_lists():
    shares = []
    for seed in range(600):
        p, is_real = experiment(1000, real=0.01, null_sd=1.4, seed=seed)
        selected = analyze(p, null="empirical").selected
        shares.append((selected & ~is_real).sum() / max(selected.sum(), 1))
    assert np.mean(shares) < 0.06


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


@pytest.mark.parametrize("column", _COLUMNS)
def test_a_covariate_from_the_comparison_withdraws_the_promise(column):
    values, is_unfit = _COLUMNS[column]
    table = _TESTS.assign(**{column: values})
    assert analyze_table(table, covariate=column).guarantee_is_void == is_unfit
    assert (analyze_table(table).prepared.suggested_covariate == column) == (column == "baseMean")


def test_weights_by_category_state_what_they_assume():
    p = np.r_[healthy(3000), np.random.default_rng(1).random(3000)]
    table = pd.DataFrame({"p": p, "kind": np.repeat(["a", "b"], 3000)})
    answer = build_answer(analyze_table(table.sample(frac=1, random_state=0), covariate="kind"))
    for text in (answer.guarantee, answer.methods().text):
        assert "the same value of the covariate are not correlated" in text
    assert (
        "not correlated" not in build_answer(analyze_table(AIRWAY, covariate="baseMean")).guarantee
    )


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


def test_a_list_that_lacks_few_tests_gets_every_check():
    wide = experiment(20_000, null_sd=1.4)[0]
    assert codes(analyze(wide, n_tests=20_400).notices) == {"inflated"}
    assert not analyze(wide, n_tests=20_420).notices


def test_a_short_list_cut_near_one_gets_no_low_pi0():
    lists = [experiment(200, real=0.1, seed=seed)[0] for seed in range(100)]
    assert sum(analyze(p[p <= 0.95], pi0="last_hist").pi0.fell_back for p in lists) >= 90
    assert sum("truncated" in codes(analyze(p).notices) for p in lists) <= 1


def test_the_promise_says_that_it_covers_neither_direction_alone():
    answer = build_answer(analyze_table(GOLUB))
    assert "(up and down together)" in answer.guarantee
    assert "not to each alone" in answer.methods().text
    strict = build_answer(analyze_table(GOLUB, method="holm"))
    assert "together" not in strict.guarantee + strict.methods().text


def test_a_pile_at_one_is_a_note_that_leaves_the_promise():
    study = analyze_table(pd.DataFrame({"p": np.r_[healthy(900), np.ones(100)]}))
    (pile,) = study.notices
    assert (pile.name, pile.serious) == ("u_shaped.pile", False)
    assert pile.message.startswith("10") and "wide" not in build_answer(study).guarantee


def test_rows_removed_at_random_are_seen_and_rounded_q_values_are_not():
    for seed in range(20):
        p = experiment(5000, 0.2, seed=seed)[0]
        whole = pd.DataFrame({"pvalue": p, "padj": adjust_pvalues(p)})
        tables = whole.sample(4000, random_state=1), whole.assign(padj=0.97 * whole.padj)
        printed = (one.to_csv(index=False, float_format="%.3g").encode() for one in tables)
        assert [analyze_table(one).guarantee_is_void for one in printed] == [True, False]


def test_a_condition_that_two_groups_share_is_stated_once():
    tables = counts_table(1.6, 0.4).assign(set="a"), counts_table(1.4, 1.6).assign(set="b")
    study = analyze_table(pd.concat(tables), group_by="set")
    assert {"inflated", "inflated.half"} <= notice_names(study)
    assert build_answer(study).guarantee.count("wide null") == 1
