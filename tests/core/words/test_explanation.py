import numpy as np
import pytest

from fdrcore import (
    analyze_table,
)
from fdrcore.examples import EXAMPLES
from fdrcore.tables.results import TableOptions, results_table
from fdrcore.words.answer import build_answer
from fdrcore.words.explanation import why_values_are_equal
from tests.helpers.small_studies import study_of_p
from tests.samples import (
    as_csv,
    gene_table,
    healthy,
    study_of,
)
from tests.voiding import CASES

P = healthy()


def explained(study, row):
    return " ".join(build_answer(study).explain(row))


TABLE1 = EXAMPLES["table1"].read_bytes()


def test_a_quarter_of_the_rows_in_sight_must_tie():
    def said(head):
        p = np.r_[head, np.geomspace(0.002, 0.9, 20 - len(head))]
        return why_values_are_equal(analyze_table(gene_table(p)).groups[0])

    assert "Each test takes" in said([9e-5, 1e-4, 1e-4, 1e-4, 1e-4])
    assert not said([9e-5, 1e-4, 1e-4, 1e-4])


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
    assert said in why_values_are_equal(study_of_p(p, method=method).groups[0])
    assert not why_values_are_equal(study_of_p([0.001, 0.02, 0.2, 0.9], method=method).groups[0])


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
