import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fdrcore import adjust_pvalues, analyze_groups, analyze_table
from tests.samples import (
    AIRWAY,
    codes,
    gene_table,
    healthy,
    notice_of,
    read,
    study_of,
)

P = healthy(400)


def own_column_notice(p, adjusted, **settings):
    notices = study_of(gene_table(p, padj=adjusted), **settings).notices
    return next(notice for notice in notices if notice.code.startswith("adjusted_"))


def named(study, code):
    return next(one for one in study.notices if one.code == code)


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


@pytest.mark.parametrize("style", ["{!r}", "{:.3g}", "{:.4f}"])
def test_own_column_agrees_whatever_its_rounding(style):
    p, adjusted = ([style.format(x) for x in xs.tolist()] for xs in (P, adjust_pvalues(P)))
    assert own_column_notice(p, adjusted).code == "adjusted_agrees"


@pytest.mark.parametrize(
    ("adjusted", "reason"),
    [
        (adjust_pvalues(P, "holm"), "matches Holm"),
        (adjust_pvalues(np.where(np.arange(400) < 398, P, np.nan)), "only the 398 rows"),
        (adjust_pvalues(P, "bonferroni", n_tests=9000), "about 9,000 tests"),
        (0.7 * adjust_pvalues(P), "0.7 times"),
        (100 * adjust_pvalues(P), "percentage"),
        (np.sqrt(P), "No usual method"),
    ],
)
def test_own_column_differs_for_a_reason(adjusted, reason):
    notice = own_column_notice(P, adjusted)
    assert notice.code == "adjusted_differs"
    assert reason in notice.message


def test_own_column_reveals_the_number_of_tests():
    hits = P < 0.01
    notice = own_column_notice(P[hits], adjust_pvalues(P)[hits])
    assert "about 400 tests" in notice.message
    assert notice.serious
    assert (
        own_column_notice(P[hits], adjust_pvalues(P)[hits], n_tests=400).code == "adjusted_agrees"
    )


def test_own_column_reveals_groups():
    groups = ["a", "b"] * 200
    data = gene_table(P, cluster=groups, padj=analyze_groups(P, groups).column("adjusted_p"))
    assert "within each value of “cluster”" in study_of(data).notices[0].message
    assert codes(study_of(data, group_by="cluster").notices) == {"adjusted_agrees"}


def test_both_counts_are_given_and_the_remedy_gives_theirs():
    p, groups = healthy(600), ["a", "b"] * 300
    for data in (
        AIRWAY,
        gene_table(p, cluster=groups, padj=analyze_groups(p, groups).column("adjusted_p")),
        gene_table(p, padj=adjust_pvalues(p, "holm")),
    ):
        study = study_of(data)
        theirs, notice = study.table.numbers("padj"), named(study, "adjusted_differs")
        assert f"gives {(theirs <= 0.05).sum():,}, against our {study.n_selected:,}" in notice.title
        changes = dict(notice.fixes[0].changes)
        again = analyze_table(read(data, rows_with=changes.pop("rows_with", None)), **changes)
        assert_allclose(again.column("adjusted_p"), theirs, rtol=1e-5)
        assert "adjusted_agrees" in codes(again.notices)
