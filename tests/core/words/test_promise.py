import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fdrcore import analyze_table
from fdrcore.words.answer import build_answer
from fdrcore.words.assumptions import fine_print
from fdrcore.words.promise import covers_both_directions, weakest_local_fdr, weakest_sentence
from tests.helpers.hard_cases import counts_table
from tests.helpers.small_studies import EVEN, study_of_p
from tests.samples import (
    AIRWAY,
    GOLUB,
    experiment,
    gene_table,
    healthy,
    notice_names,
)


def test_an_effect_of_zero_does_not_make_a_second_direction():
    def said(last):
        study = analyze_table(gene_table([1e-6, 1e-5, 1e-4, 0.9], logFC=[2, 1, last, -0.1]))
        return covers_both_directions(study)

    assert said(-1) and not said(0)


def test_the_weakest_members_chance_is_near_the_truth():
    study = study_of_p(experiment(20_000, real=0.1)[0], pi0=0.9)
    z = study.column("z")[study.column("selected")].min()
    null, real = 1.8 * stats.norm.pdf(z), 0.1 * stats.norm.pdf(z - 3)
    assert weakest_local_fdr(study) == pytest.approx(null / (null + real), rel=0.15)
    assert f"is about {weakest_local_fdr(study):.0%}." in weakest_sentence(study)
    assert "up to about" in weakest_sentence(study_of_p(healthy()))


def test_it_is_left_out_where_it_cannot_be_stood_behind():
    p = healthy()
    studies = [
        study_of_p(p[p < 0.05]),
        study_of_p(p[p < 0.05], n_tests=2000),
        study_of_p(p, method="holm"),
    ]
    studies += [
        study_of_p(np.r_[EVEN, np.geomspace(1e-9, 1e-8, 19)]),
        study_of_p(np.r_[EVEN[::50], [1e-9] * 30]),
    ]
    studies.append(analyze_table(AIRWAY, covariate="baseMean"))
    assert all(one.n_selected and not weakest_sentence(one) for one in studies)
    assert weakest_sentence(study_of_p(np.r_[EVEN, np.geomspace(1e-9, 1e-8, 20)]))


def test_weights_by_category_state_what_they_assume():
    p = np.r_[healthy(3000), np.random.default_rng(1).random(3000)]
    table = pd.DataFrame({"p": p, "kind": np.repeat(["a", "b"], 3000)})
    study = analyze_table(table.sample(frac=1, random_state=0), covariate="kind")
    assert "weighting column are not correlated" in " ".join(fine_print(study))
    assert "the covariate are not correlated" in build_answer(study).methods().text
    by_abundance = analyze_table(AIRWAY, covariate="baseMean")
    assert "not correlated" not in " ".join(fine_print(by_abundance))


def test_the_promise_says_that_it_covers_neither_direction_alone():
    study = analyze_table(GOLUB)
    assert "It covers up and down together, and not each alone." in fine_print(study)
    strict = analyze_table(GOLUB, method="holm")
    assert "together" not in " ".join([*fine_print(strict), build_answer(strict).methods().text])


def test_a_wide_null_is_a_note_and_no_condition_of_the_promise():
    tables = counts_table(1.6, 0.4).assign(set="a"), counts_table(1.4, 1.6).assign(set="b")
    study = analyze_table(pd.concat(tables), group_by="set")
    answer = build_answer(study)
    assert "inflated" in notice_names(study)
    assert answer.guarantee.endswith("if the original tests are sound.")
    assert "wide" not in answer.methods().text
