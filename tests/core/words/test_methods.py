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
            ["3,051 tests", "695 were significant", "as 0.495", "Scott", "939 had"],
        ),
        (
            GOLUB,
            {"method": "holm", "threshold": 0.01},
            ["Holm 1979", "family-wise error rate at 0.01"],
        ),
        (
            GOLUB,
            {"pi0": "storey", "n_tests": 7129},
            ["7,129 tests", "4,078 had no", "set to 1, as"],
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
def test_only_the_papers_fdr_methods_are_said_to_be_inverted(method):
    study = study_of(GOLUB, method=method)
    assert ("inverting that procedure" in build_answer(study).methods().text) == (
        method in ("bh", "by")
    )
    if method != "by":
        assert build_answer(study).estimate_count.startswith("695 have")
        assert "695 had an FDR estimate" in build_answer(study).methods().text


def test_every_citation_has_its_reference():
    cited = {citation for method in METHODS.values() for citation in method.citations}
    assert cited | {estimator.citation for estimator in ESTIMATORS.values()} <= set(REFERENCES)
    study = study_of(GOLUB, null="empirical", pi0="jiang")
    text, references = build_answer(study).methods(q_values=True)
    assert len(references) == len(re.findall(r" \d{4}[);]", text)) == 6
    without_doi = {key for key, one in REFERENCES.items() if not re.search(r"doi:10\.|arXiv:", one)}
    assert without_doi == {"Bonferroni 1936", "Holm 1979"}


def test_a_column_named_like_a_paper_is_not_cited():
    study = study_of(gene_table(P, **{"Efron 2004": ["a", "b"] * 1000}), group_by="Efron 2004")
    text, references = build_answer(study).methods()
    assert "Efron 2004" in text and REFERENCES["Efron 2004"] not in references
