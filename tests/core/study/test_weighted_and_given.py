"""Weighting a table by a column, and the file's own adjusted values."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fdrcore import InputError, adjust_pvalues, analyze_groups, analyze_table
from fdrcore.charts.views import available_views, draw_view
from fdrcore.export.files import file_content
from fdrcore.export.reproduce import command_line
from fdrcore.simulation import Scenario, error_rates
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import build_answer
from tests.samples import AIRWAY, GOLUB, as_csv, codes, gene_table, healthy, read, study_of

GIVEN = as_csv(gene=list("abcd"), logFC=[2, -0.1, -3, 1], padj=[0.001, 0.04, 0.05, "NA"])


def named(study, code):
    return next(one for one in study.notices if one.code == code)


def test_airway_is_offered_weights_and_gains_by_them():
    offer = named(study_of(AIRWAY), "could_weight")
    assert not any(char.isdigit() for char in offer.message)  # no gain before the choice
    study = study_of(AIRWAY, **offer.fixes[0].changes)
    gained, lost = study.analyses.gained_and_lost
    assert study.n_selected == 3467 + gained.sum() - lost.sum() > 4017
    assert codes(study.notices) == {"weighted", "adjusted_differs", "inflated"}
    assert "at most about 5%" in build_answer(study).guarantee
    assert "weighted Benjamini–Hochberg" in build_answer(study).methods().text
    assert "--covariate baseMean" in command_line(study, TableOptions())
    row = int(gained.argmax())
    assert (
        f"p / weight = {study.column('p')[row] / study.column('weight')[row]:.3g}"
        in build_answer(study).explain(row)[1]
    )
    assert "each test has its own cut-off" in draw_view("volcano", study).notes[0]
    assert b"The weights against the covariate" in next(
        iter(file_content(study, "html", TableOptions()))
    )


@pytest.mark.parametrize(
    ("data", "column", "role"),
    [
        (AIRWAY, "log2FoldChange", "the effect"),
        (AIRWAY, "padj", "another p-value"),
        (AIRWAY, "pvalue", "the p-value itself"),
        (GOLUB, "t", "a test statistic"),
    ],
    ids=range(4),
)
def test_what_comes_from_the_comparison_is_no_covariate(data, column, role):
    with pytest.raises(InputError, match=f"is {role}, so"):
        study_of(data, covariate=column)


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


def test_adjusted_values_are_refused_unless_used_as_they_are():
    with pytest.raises(InputError, match="correct twice") as refusal:
        read(GIVEN)
    study = analyze_table(
        read(GIVEN, **refusal.value.fixes[0].changes), min_effect=1, method="holm"
    )
    assert build_answer(study).headline == "3 of 3 are significant at “padj” ≤ 0.05: 1 up, 2 down"
    assert np.flatnonzero(study.shortlist.rows).tolist() == [0, 2]
    assert study.column("adjusted_p")[:3].tolist() == study.table.numbers("padj")[:3].tolist()
    assert (study.shortlist.true_at_least, available_views(study)) == (None, ["volcano"])
    header, first, *_ = b"".join(file_content(study, "csv", TableOptions(q_values=True))).split()
    assert (header, first) == (
        b"gene,adjusted_p,selected,rank,logFC,padj,shortlist",
        b"a,0.001,TRUE,1,2,0.001,TRUE",
    )
    for text in (
        build_answer(study).methods().text,
        build_answer(study).guarantee,
        *build_answer(study).explain(0),
    ):
        assert "FDR" not in text.replace("FDR Explorer", "")
    for kind in ("html", "xlsx"):
        assert len(next(iter(file_content(study, kind, TableOptions())))) > 5000
    for name in ("p", "fdr", "z", "q_value", "lower_bound"):
        with pytest.raises(InputError, match="raw p-values"):
            study.column(name)


def test_simulated_weights_hold_the_fdr_and_find_more():
    rates = error_rates(Scenario(2000, 0.9, covariate=True), repeats=40)
    assert rates["bh_weighted"].fdr.mean < 0.05 + 2 * rates["bh_weighted"].fdr.standard_error
    assert rates["bh_weighted"].power.mean > 1.15 * rates["bh"].power.mean
