"""A statistical sentence is a result."""

import re

import numpy as np
import pytest

from fdrcore import Notice, analyze_table
from fdrcore.examples import EXAMPLES
from fdrcore.notices.catalog import NOTICES
from fdrcore.notices.templates import Guarantee
from fdrcore.references import REFERENCES
from fdrcore.stats.adjustment import METHODS
from fdrcore.stats.pi0.estimators import ESTIMATORS
from fdrcore.tables.results import TableOptions, results_table
from fdrcore.words.answer import build_answer
from fdrcore.words.health import health_checks
from tests.samples import GOLUB, codes, gene_table, healthy, read, stacked_contrasts, study_of
from tests.voiding import CASES, voided_study

P = healthy()


def explained(study, row):
    return " ".join(build_answer(study).explain(row))


def test_each_kind_of_notice_is_declared_in_full():
    for kind in NOTICES.values():
        assert len(kind.title) < 80
        assert bool(kind.assuming) == (kind.guarantee is Guarantee.DOUBTED)
        assert kind.guarantee is not Guarantee.VOID or (
            kind.is_warning and kind.methods and kind.fixes
        )
    assert not Notice("mine", "Made by a user.").voids_guarantee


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


def test_two_stages_can_pass_a_raw_p_above_the_threshold():
    study = study_of(gene_table([0.001] * 18 + [0.2, 0.99]), method="bky")
    for text in (build_answer(study).guarantee, build_answer(study).methods().text):
        assert "1 finding has a raw p-value above the threshold" in text


def test_the_estimate_is_about_results_at_least_this_strong():
    study, row = study_of(gene_table(P)), int(np.argsort(P)[260])
    assert "Of results at least this strong, at most about" in explained(study, row)
    assert "the local FDR, is at most about" in explained(study, row)
    assert study.column("local_fdr")[row] > 2 * study.column("fdr")[row]
    assert "strong, about" in explained(study_of(gene_table(P), pi0=0.8), row)
    assert "less than 0.01% are false" in explained(study, int(P.argmin()))
    assert "largest p-value is unchanged" in explained(study, int(P.argmax()))


def test_the_local_fdr_says_when_it_cannot_be_trusted():
    def notes(study):
        table = results_table(study, TableOptions(q_values=True)).to_pydict()
        return set(table.get("local_fdr_note", ()))

    short = study_of(EXAMPLES["table1"].read_bytes())
    assert notes(short) == {"unreliable: too few tests"}
    assert "cannot be estimated here" in explained(short, 4)
    assert notes(study_of(gene_table(P[P < 0.1]), n_tests=2000)) == {"upper limit"}
    assert notes(study_of(CASES["filtered"][0])) == {"unreliable: see the notices"}
    assert notes(study_of(gene_table(P))) == {"", "upper limit"}
    assert notes(study_of(gene_table(P.clip(1e-7)))) == set()


def test_the_wrong_side_is_no_evidence():
    study = study_of(gene_table([0.99999, 0.001]), alternative="greater")
    assert study.column("lower_bound")[0] == 0.5
    assert "no evidence" in explained(study, 0)


def test_notices_that_were_dealt_with_go_away():
    data = gene_table([0.01, "NA", 0.5])
    assert codes(study_of(data).notices) == {"missing"}
    assert not study_of(data, drop_missing=False).notices
    partial = CASES["adjusted_differs.partial"][0]
    assert study_of(partial, n_tests=500).guarantee_is_void
    assert not study_of(partial, n_tests=2000).guarantee_is_void
    natural = analyze_table(read(CASES["guessed_column.base"][0], scale="ln"))
    assert (natural.notices, natural.column("p")[1]) == ((), pytest.approx(0.01))


@pytest.mark.parametrize("name", CASES)
def test_the_checks_show_whatever_withdraws_the_guarantee(name):
    study = voided_study(name)
    assert "warning" in {check.outcome for check in health_checks(study, study.groups[0])}


def test_a_healthy_study_passes_every_check():
    study = study_of(gene_table(P))
    assert {check.outcome for check in health_checks(study, study.groups[0])} == {"passed"}


@pytest.mark.parametrize("key", EXAMPLES)
def test_ordinary_studies_get_no_warning(key):
    assert not [one.name for one in study_of(EXAMPLES[key].read_bytes()).notices if one.serious]
