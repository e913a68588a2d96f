"""What is said beside the count: the weakest member, ties, no findings, and the choices made."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fdrcore import InputError, adjust_pvalues, analyze_table, read_pvalues
from fdrcore.errors import MeasurementsError
from fdrcore.words.chips import list_chips
from fdrcore.words.explanation import why_values_are_equal
from fdrcore.words.no_findings import real_at_least, why_no_findings
from fdrcore.words.promise import weakest_local_fdr, weakest_sentence
from tests.samples import AIRWAY, experiment, gene_table, healthy, t_tests

EVEN = np.sort((np.arange(1, 5001) * np.sqrt(2)) % 1) * 0.999 + 0.001


def of(p, **settings):
    return analyze_table(gene_table(p), **settings)


def diagnosis(p):
    study = of(np.random.default_rng(0).permutation(p))
    return " ".join(why_no_findings(study, study.groups[0]))


def test_the_weakest_members_chance_is_near_the_truth():
    study = of(experiment(20_000, real=0.1)[0], pi0=0.9)
    z = study.column("z")[study.column("selected")].min()
    null, real = 1.8 * stats.norm.pdf(z), 0.1 * stats.norm.pdf(z - 3)
    assert weakest_local_fdr(study) == pytest.approx(null / (null + real), rel=0.15)
    assert f"is about {weakest_local_fdr(study):.0%}." in weakest_sentence(study)
    assert "up to about" in weakest_sentence(of(healthy()))


def test_it_is_left_out_where_it_cannot_be_stood_behind():
    p = healthy()
    studies = [of(p[p < 0.05]), of(p[p < 0.05], n_tests=2000), of(p, method="holm")]
    studies += [of(np.r_[EVEN, np.geomspace(1e-9, 1e-8, 19)]), of(np.r_[EVEN[::50], [1e-9] * 30])]
    studies.append(analyze_table(AIRWAY, covariate="baseMean"))
    assert all(one.n_selected and not weakest_sentence(one) for one in studies)
    assert weakest_sentence(of(np.r_[EVEN, np.geomspace(1e-9, 1e-8, 20)]))


def test_each_reason_for_no_findings():
    assert diagnosis(EVEN).startswith("There is no clear sign")
    assert "many weak effects. At least 1,136" in diagnosis(np.r_[EVEN[::2], EVEN[::4] / 3])
    assert diagnosis([0.03, 0.5, 0.77, 0.213]).startswith("There are too few tests")
    said = diagnosis(np.floor(EVEN * 1000) / 1000)
    assert "too few permutations" in said and "than 0.001," in said and "needs 1e-05" in said
    assert "too few samples" in diagnosis(np.resize([2 / 35, 4 / 35, 0.23, 0.4, 0.63, 0.86, 1], 21))
    assert not diagnosis(healthy())


def test_no_reason_is_given_for_an_empty_list_beyond_a_cut():
    study = analyze_table(t_tests(np.resize([0, 0, 0.8], 900)), beyond=5)
    assert study.has_guarantee and not study.n_selected
    assert why_no_findings(study, study.groups[0]) == []


def test_the_strongest_are_named_with_their_estimates():
    study = of([0.9, 0.04, np.nan, 0.3, 0.6])
    assert "“g1” (0.16), “g3” (0.6) and “g4” (0.8)" in why_no_findings(study, study.groups[0])[-1]


def test_the_bound_on_weak_effects_seldom_errs():
    random = np.random.default_rng(0)
    assert sum(real_at_least(np.sort(random.random(500))) > 0 for _ in range(400)) <= 20
    # 400 at p = 0.1, of 1,000: (400 − 100 − √(500 ln 20)) / 0.9
    assert real_at_least(np.r_[[0.1] * 400, [0.9] * 600]) == 290


@pytest.mark.parametrize(
    ("p", "method", "said"),
    [
        (
            [0.03, 0.9, 0.02, 0.01],
            "bh",
            "3 tests share the adjusted p-value 0.04. That is no bug. Each test takes the smallest",
        ),
        ([0.01, 0.9, 0.011, 0.012], "holm", "largest value at its own or any earlier"),
        ([0.01, 0.9, 0.01, 0.01], "bh", "the same p-value"),
        ([0.5, 0.9, 0.6, 0.001], "bonferroni", "capped at 1"),
    ],
)
def test_equal_adjusted_values_are_explained(p, method, said):
    assert said in why_values_are_equal(of(p, method=method).groups[0])
    assert not why_values_are_equal(of([0.001, 0.02, 0.2, 0.9], method=method).groups[0])


@pytest.mark.parametrize(
    ("options", "label"),
    [
        ({"rows_with": "padj"}, "Leaving out 16,222 rows with no “padj”, as the file does"),
        ({"beyond": 1}, "Testing for more than 2-fold"),
        ({"covariate": "baseMean"}, "Weighted by “baseMean”: 614 gained, 31 lost"),
        ({"null": "empirical"}, "Empirical null, 1.51 times as wide"),
        ({"n_tests": 50_000}, "Counting 50,000 tests"),
        ({"drop_missing": False}, "Missing p-values count as tests"),
        ({"alternative": "less"}, "One-sided, for a fall"),
        ({"permutations": 999}, "(b + 1)/(B + 1) with B = 999"),
        ({"p_column": "pvalue"}, "Reading “pvalue” as p-values"),
        ({"invalid_as_missing": True}, "Unreadable cells count as missing"),
        ({"header_row": 1}, "Header in row 1"),
    ],
)
def test_each_choice_has_a_chip_that_undoes_it(options, label):
    (chip,) = list_chips(analyze_table(AIRWAY, **options))
    assert chip.label == label
    undone = analyze_table(AIRWAY, **options | dict(chip.changes))
    assert undone.n_selected == 3467 and not list_chips(undone)


def test_only_a_filter_that_ignores_p_is_followed():
    p = healthy()
    for kept, followed in ((np.arange(2000) % 3 > 0, "padj"), (p < 0.05, None), (p >= 0, None)):
        table = pd.DataFrame({"pvalue": p, "padj": adjust_pvalues(np.where(kept, p, np.nan))})
        assert analyze_table(table).prepared.filtering_column == followed


def test_a_name_is_found_inside_a_cell_of_several():
    genes = ["HLA-A;HLA-B", "HLA-B /// X", "HLA-BB", "HLA-B", "Y, hla-b"]
    study = analyze_table(pd.DataFrame({"gene": genes, "p": [0.1, 0.2, 0.3, 0.4, 0.9]}))
    shortlist = study.narrowed(names=["HLA-B", "X", "HLA"], any_verdict=True).shortlist
    assert study.table.table.gene[shortlist.rows].tolist() == [
        one for one in genes if one != "HLA-BB"
    ]
    assert shortlist.names_not_found == ["HLA"]


def test_a_table_of_counts_is_told_what_to_run_first():
    with pytest.raises(MeasurementsError, match="DESeq2 or edgeR"):
        read_pvalues(b"gene,s1,s2,s3\nx,10,14,80\ny,3,0,2")
    with pytest.raises(InputError, match="Choose the p-value column"):
        read_pvalues(b"gene,s1,s2,s3\nx,10,14,0.2\ny,3,0,0.5")
