"""What pandas and R users expect."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fdrcore
from fdrcore.simulation import Scenario, error_rates, simulate
from tests.samples import GOLUB, as_csv, read, stacked_contrasts, study_of

FRAME = pd.DataFrame({"p": [0.9, 0.001, 0.5, 0.02], "set": list("xyxy")}, index=list("abcd"))


def test_results_join_back_by_index():
    shuffled = FRAME.sort_values("p")
    for result in (fdrcore.analyze(shuffled.p), fdrcore.analyze_groups(shuffled.p, shuffled.set)):
        for frame in (result.to_frame(), result.to_frame(sort=True)):
            assert FRAME.assign(again=frame["p"]).eval("p == again").all()
        assert result.to_frame(sort=True).index.tolist() == list("bdca")


def test_companions_in_another_order_are_refused():
    with pytest.raises(fdrcore.InputError, match="another order"):
        fdrcore.analyze_groups(FRAME.p.sort_values(), FRAME.set)


def test_a_data_frame_is_a_table():
    for study in (fdrcore.analyze_table(FRAME), fdrcore.analyze_table(fdrcore.read_pvalues(FRAME))):
        assert_array_equal(study.table.pvalues, FRAME.p)
        assert study.table.labels([0, 3]) == ["a", "d"]
    gaps = pd.DataFrame({"gene": ["# a", None, "total"], "pvalue": [0.1 + 0.2, None, 1e-300]})
    assert_array_equal(fdrcore.read_pvalues(gaps).pvalues, gaps.pvalue)


def test_one_column_and_a_hair_above_one():
    expected = fdrcore.adjust_pvalues(FRAME.p)
    assert_array_equal(fdrcore.adjust_pvalues(FRAME[["p"]]), expected)
    assert_array_equal(fdrcore.adjust_pvalues(FRAME[["p"]].to_numpy()), expected)
    assert fdrcore.analyze([0.1, 1 + 1e-15]).p[1] == 1


@pytest.mark.parametrize(
    ("spelled", "ours"),
    [
        *(("BH", "bh"), ("fdr", "bh"), ("fdr_bh", "bh"), ("BY", "by"), ("fdr_by", "by")),
        *(("holm-sidak", "holm_sidak"), ("simes-hochberg", "hochberg"), ("fdr_tsbky", "bky")),
    ],
)
def test_other_softwares_method_names(spelled, ours):
    assert fdrcore.analyze(FRAME.p, method=spelled).settings.method == ours


def test_paths_in_the_home_folder(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    (tmp_path / "in.csv").write_bytes(GOLUB)
    fdrcore.write_results(fdrcore.analyze_table(fdrcore.read_pvalues("~/in.csv")), "~/out.csv")
    assert len(pd.read_csv(tmp_path / "out.csv")) == 3051


def test_the_side_of_z_scores_can_be_given_at_either_step():
    data = as_csv(gene=["a", "b"], z=[1.959964, -1.959964])
    for study in (
        study_of(data, alternative="greater"),
        fdrcore.analyze_table(read(data, alternative="greater")),
    ):
        assert_allclose(study.column("p"), [0.025, 0.975], rtol=1e-6)
        assert study.column("lower_bound")[1] == 0.5


def test_every_result_can_be_pickled():
    grouped = study_of(stacked_contrasts()[0], group_by="contrast", pi0="storey")
    for study in (study_of(GOLUB, null="empirical"), grouped):
        expected = study.column("fdr"), study.notices, study.result.to_frame(q_values=True)
        copy = pickle.loads(pickle.dumps(study))
        assert_array_equal(copy.column("fdr"), expected[0])
        assert copy.notices == expected[1]
        assert copy.result.to_frame(q_values=True).equals(expected[2])
    for result in (fdrcore.estimate_pi0([0.1, 0.5]), grouped.result.summary()):
        assert pickle.loads(pickle.dumps(result)) == result
    experiment, rates = simulate(Scenario()), error_rates(Scenario(), repeats=3)
    assert np.array_equal(pickle.loads(pickle.dumps(experiment)).p, experiment.p)
    assert pickle.loads(pickle.dumps(rates))["bh"].fdr == rates["bh"].fdr
