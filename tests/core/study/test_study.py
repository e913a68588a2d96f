import numpy as np
import pytest
from numpy.testing import assert_array_equal

from fdrcore import InputError, adjust_pvalues, analyze, analyze_groups
from fdrcore.examples import EXAMPLES
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import disagreement_sentence
from tests.samples import GOLUB, as_csv, codes, gene_table, healthy, stacked_contrasts, study_of

P = healthy(400)
TABLE1 = EXAMPLES["table1"].read_bytes()


def own_column_notice(p, adjusted, **settings):
    notices = study_of(gene_table(p, padj=adjusted), **settings).notices
    return next(notice for notice in notices if notice.code.startswith("adjusted_"))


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


def test_groups_are_suggested_but_not_switched_on():
    data, p = stacked_contrasts()
    together, apart = study_of(data), study_of(data, group_by="contrast", pi0="pounds")
    assert (codes(together.notices), together.prepared.suggested_group) == (
        {"repeated_labels"},
        "contrast",
    )
    assert_array_equal(together.column("adjusted_p"), adjust_pvalues(p))
    assert_array_equal(apart.column("fdr")[1::2], analyze(p[1::2], pi0="pounds").fdr)
    assert not apart.notices
    assert codes(study_of(GOLUB).notices) == {"inflated"}


def test_few_features_in_many_contrasts_are_grouped_by_contrast():
    proteins, contrasts = np.repeat(list("abc"), 12), [f"c{at}" for at in range(12)] * 3
    dataset = study_of(as_csv(Protein=proteins, Label=contrasts, p=healthy(36))).prepared
    assert (dataset.table.label_column, dataset.suggested_group) == ("Protein", "Label")


def test_grouping_by_a_feature_column_is_refused():
    with pytest.raises(InputError, match="at most 1,000 groups"):
        study_of(GOLUB, group_by="probe")


def test_the_answer_names_the_disagreements():
    study = study_of(TABLE1, threshold=0.07)
    assert build_answer(study).headline == "4 of 5 are significant at an FDR of 7%"
    assert build_answer(study).estimate_count == "2 have an FDR estimate of 7% or less."
    assert disagreement_sentence(study.groups[0]).endswith(
        "threshold: “Feature 2” and “Feature 3”."
    )
    assert "not significant despite" in disagreement_sentence(study_of(TABLE1, pi0=0.5).groups[0])


def test_a_finding_is_explained_with_its_arithmetic():
    study = study_of(TABLE1, threshold=0.07)
    third = " ".join(build_answer(study).explain(2))
    assert "0.05 × 5 / 3 = 0.0833" in third
    assert "that of rank 4, 0.051 × 5 / 4" in third
    assert "another question: taken alone, at prior odds of 1" in third
    assert "at least 0.128" in third
    assert "optimistic" not in third
    holm = " ".join(build_answer(study_of(TABLE1, method="holm")).explain(3))
    assert "earlier rank: that of rank 2, 0.049 × (5 + 1 − 2)" in holm


def test_explanations_near_the_threshold_and_without_a_p_value():
    study = study_of(as_csv(gene=list("abc"), p=[0.025001, "NA", 0.9]))
    assert "is 0.050002" in build_answer(study).explain(0)[1]
    assert "has no p-value" in build_answer(study).explain(1)[0]
