import numpy as np

from fdrcore.words.answer import build_answer
from tests.samples import GOLUB, gene_table, healthy, stacked_contrasts, study_of

P = healthy()


def test_the_guarantee_states_its_conditions():
    assert build_answer(study_of(gene_table(P))).guarantee.endswith(
        "false, if the p-values are valid and the tests are independent or positively dependent."
    )
    assert build_answer(study_of(gene_table(P), method="by")).guarantee.endswith(
        "if the p-values are valid."
    )
    assert "not confounding" in build_answer(study_of(GOLUB)).guarantee
    assert (
        "pooled list"
        in build_answer(study_of(stacked_contrasts()[0], group_by="contrast")).guarantee
    )


def test_a_top_list_says_when_unlisted_tests_may_pass():
    assert (
        "may pass too"
        in build_answer(study_of(gene_table(np.sort(P)[:100]), n_tests=2000)).guarantee
    )
    assert (
        "may pass too" not in build_answer(study_of(gene_table(P[P < 0.2]), n_tests=2000)).guarantee
    )


def test_two_stages_can_pass_a_raw_p_above_the_threshold():
    study = study_of(gene_table([0.001] * 18 + [0.2, 0.99]), method="bky")
    for text in (build_answer(study).guarantee, build_answer(study).methods().text):
        assert "1 finding has a raw p-value above the threshold" in text
