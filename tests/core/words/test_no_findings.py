import numpy as np
import pytest

from fdrcore import InputError, analyze_table
from fdrcore.words.no_findings import real_at_least, why_no_findings
from tests.helpers.small_studies import EVEN, study_of_p
from tests.samples import gene_table, healthy, t_tests


def diagnosis(p):
    study = study_of_p(np.random.default_rng(0).permutation(p))
    return " ".join(why_no_findings(study, study.groups[0]))


def test_a_grid_is_only_blamed_where_the_tests_reach_its_end():
    study = analyze_table(gene_table(np.arange(5, 1000) / 1000))
    assert why_no_findings(study, study.groups[0])[0].startswith("There is no clear sign")


def test_groups_are_named_in_the_diagnosis_and_found_by_their_whole_name():
    study = analyze_table(gene_table([0.3, 0.4, 0.5, 0.9], set=list("zaza")), group_by="set")
    assert why_no_findings(study, study.group("a"))[0].startswith("In set: a: ")
    assert [study.group(name).name for name in "az"] == ["a", "z"]
    with pytest.raises(InputError, match="no group"):
        study.group("b")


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
    study = study_of_p([0.9, 0.04, np.nan, 0.3, 0.6])
    assert "“g1” (0.16), “g3” (0.6) and “g4” (0.8)" in why_no_findings(study, study.groups[0])[-1]


def test_the_bound_on_weak_effects_seldom_errs():
    random = np.random.default_rng(0)
    assert sum(real_at_least(np.sort(random.random(500))) > 0 for _ in range(400)) <= 20
    # 400 at p = 0.1, of 1,000: (400 − 100 − √(500 ln 20)) / 0.9
    assert real_at_least(np.r_[[0.1] * 400, [0.9] * 600]) == 290
