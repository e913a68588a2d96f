import numpy as np

from fdrcore.words.answer import build_answer
from fdrcore.words.assumptions import fine_print
from tests.samples import GOLUB, gene_table, healthy, stacked_contrasts, study_of

P = healthy()


def small_print(data, **settings):
    return " ".join(fine_print(study_of(data, **settings)))


def test_the_guarantee_has_one_condition_and_the_others_are_listed():
    assert build_answer(study_of(gene_table(P))).guarantee == (
        "On average at most 5% of this list is false, if the original tests are sound."
    )
    assert "independent, or tend to agree" in small_print(gene_table(P))
    assert "independent" not in small_print(gene_table(P), method="by")
    assert "lists pooled" not in small_print(GOLUB)
    assert "lists pooled" in small_print(stacked_contrasts()[0], group_by="contrast")


def test_a_top_list_says_when_unlisted_tests_may_pass():
    assert "may pass too" in small_print(gene_table(np.sort(P)[:100]), n_tests=2000)
    assert "may pass too" not in small_print(gene_table(P[P < 0.2]), n_tests=2000)


def test_two_stages_can_pass_a_raw_p_above_the_threshold():
    study = study_of(gene_table([0.001] * 18 + [0.2, 0.99]), method="bky")
    for text in (" ".join(fine_print(study)), build_answer(study).methods().text):
        assert "1 finding has a raw p-value above the threshold" in text
