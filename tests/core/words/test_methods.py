import re

import pytest

from fdrcore.references import REFERENCES
from fdrcore.stats.adjustment import METHODS
from fdrcore.stats.pi0.estimators import ESTIMATORS
from fdrcore.words.answer import build_answer
from tests.samples import GOLUB, gene_table, healthy, stacked_contrasts, study_of

P = healthy()


@pytest.mark.parametrize(
    ("data", "settings", "phrases"),
    [
        (
            GOLUB,
            {"pi0": "last_hist"},
            ["3,051 genes", "695 were significant", "as 0.495", "Scott"],
        ),
        (
            GOLUB,
            {"method": "holm", "threshold": 0.01},
            ["Holm 1979", "family-wise error rate at 1%"],
        ),
        (
            GOLUB,
            {"pi0": "storey", "n_tests": 7129},
            ["7,129 genes", "4,078 had no", "set to 1, as"],
        ),
        (stacked_contrasts()[0], {"group_by": "contrast"}, ["within 2 groups of “contrast”"]),
        (gene_table(healthy(50) / 100), {}, ["optimistic"]),
        (b"0.051", {}, ["lower bound", "0.13"]),
    ],
    ids=range(6),
)
def test_the_methods_paragraph_says_what_was_done(data, settings, phrases):
    paragraph = build_answer(study_of(data, **settings)).methods().text
    assert [phrase for phrase in phrases if phrase not in paragraph] == []


@pytest.mark.parametrize("method", METHODS)
def test_an_estimate_that_is_not_the_methods_own_names_its_formula(method):
    study = study_of(GOLUB, method=method)
    assert ("by the Benjamini–Hochberg formula" in build_answer(study).methods().text) == (
        method not in ("bh", "by")
    )
    if method != "by":
        assert build_answer(study).estimate_count.startswith("695 have")


def test_every_citation_has_its_reference():
    cited = {citation for method in METHODS.values() for citation in method.citations}
    assert cited | {estimator.citation for estimator in ESTIMATORS.values()} <= set(REFERENCES)
    study = study_of(GOLUB, null="empirical", pi0="jiang")
    text, references = build_answer(study).methods(q_values=True)
    assert len(references) == len(re.findall(r" \d{4}[);]", text)) == 5
    without_doi = {key for key, one in REFERENCES.items() if not re.search(r"doi:10\.|arXiv:", one)}
    assert without_doi == {
        "Bonferroni 1936",
        "Holm 1979",
        "Nettleton et al. 2006",
        "Pounds and Cheng 2006",
    }


def test_a_column_named_like_a_paper_is_not_cited():
    study = study_of(gene_table(P, **{"Efron 2004": ["a", "b"] * 1000}), group_by="Efron 2004")
    text, references = build_answer(study).methods()
    assert "Efron 2004" in text and REFERENCES["Efron 2004"] not in references
