import numpy as np
import pandas as pd
import pytest

from fdrcore import analyze, analyze_table
from fdrcore.words.health import health_checks
from tests.helpers.hard_cases import counts_table
from tests.samples import (
    codes,
    experiment,
    gene_table,
    healthy,
    study_of,
)
from tests.voiding import CASES, voided_study

P = healthy()


def test_a_shape_that_only_weak_tests_have_is_no_notice_but_is_described():
    study = analyze_table(counts_table(1, 0.3))
    assert codes(study.notices) == {"could_weight", "missing"}
    shape = health_checks(study, study.groups[0])[-2]
    assert shape.outcome == "note" and "times as high at p = 0.9 to 1" in shape.answer


def test_a_mild_hill_is_measured_and_a_flat_histogram_passes():
    flat = (np.arange(200_000) + 0.5) / 200_000
    for p, said in ((flat, "No tenth"), (np.r_[flat, flat[80_000:100_000:12]], "1.08 times as")):
        study = analyze_table(pd.DataFrame({"p": p}))
        shape = health_checks(study, study.groups[0])[-2]
        assert shape.outcome == "passed" and said in shape.answer


def test_a_list_that_lacks_few_tests_gets_every_check():
    wide = experiment(20_000, null_sd=1.4)[0]
    assert codes(analyze(wide, n_tests=20_400).notices) == {"inflated"}
    assert not analyze(wide, n_tests=20_420).notices


@pytest.mark.parametrize("name", CASES)
def test_the_checks_show_whatever_withdraws_the_guarantee(name):
    study = voided_study(name)
    assert "warning" in {check.outcome for check in health_checks(study, study.groups[0])}


def test_a_healthy_study_passes_every_check():
    study = study_of(gene_table(P))
    assert {check.outcome for check in health_checks(study, study.groups[0])} == {"passed"}
