"""What pandas and R users expect."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fdrcore
from fdrcore.simulation import Scenario, error_rates, simulate
from tests.rows.awkward import CASES, assert_rows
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


@pytest.mark.parametrize("name", CASES)
def test_the_index_survives_in_every_frame(name):
    case = CASES[name]
    study, truth = case.study, case.truth
    frames = [study.table.table, study.result.to_frame()]
    assert [frame.index.tolist() for frame in frames] == [truth.label.tolist()] * 2
    for part in study.groups:
        found = part.analysis.to_frame(sort=True)[["adjusted_p"]].join(case.frame.gene)
        assert_rows(found, case.rows_of(part.name))


@pytest.mark.parametrize(
    "convert",
    [pl.from_pandas, pa.Table.from_pandas, pa.RecordBatch.from_pandas],
    ids=["Polars", "Arrow", "batch"],
)
def test_polars_and_arrow_tables_are_read_as_pandas_ones(convert):
    case = CASES["grouped and weighted"]
    frame = case.frame.assign(entrez=case.frame.pos.astype("Int64").where(case.frame.kept > 0))
    theirs = convert(frame.reset_index(drop=True))
    study = fdrcore.analyze_table(theirs, **case.design)
    assert study.table.raw.cells.equals(fdrcore.read_pvalues(frame).raw.cells)
    assert_array_equal(fdrcore.read_pvalues(theirs["pvalue"]).pvalues, frame.pvalue)
    grouped = fdrcore.analyze_groups(
        theirs["pvalue"], theirs["contrast"], covariate=theirs["baseMean"]
    )
    assert list(grouped.groups) == case.groups
    for result in (study, grouped):
        assert_rows({"name": case.truth.name, "fdr": result.column("fdr")}, case.truth)


def test_reading_options_work_where_the_table_is_read():
    frame = FRAME.assign(other=[0.001, 0.9, 0.5, 0.7])
    assert fdrcore.analyze_table(frame, p_column="other").column("selected").tolist()[0]
    with pytest.raises(fdrcore.InputError, match="p_column must be given to read_pvalues"):
        fdrcore.analyze_table(fdrcore.read_pvalues(frame), p_column="other")


@pytest.mark.parametrize(
    ("slip", "way_out"),
    [
        (lambda: fdrcore.analyze_table(FRAME).column("padj"), "The results are p, adjusted_p, fdr"),
        (lambda: fdrcore.analyze_groups(FRAME.p, FRAME.set).column("q"), "q_value"),
        (lambda: fdrcore.analyze_table(FRAME).column("shortlist"), "Narrow the list"),
        (lambda: fdrcore.analyze_table(FRAME, treshold=0.1), "Did you mean threshold"),
        (lambda: fdrcore.analyze_groups(FRAME.p, FRAME.set, xyz=0.1), "It takes method, threshold"),
        (lambda: fdrcore.analyze_table(FRAME).narrowed(name="a"), "Did you mean names"),
        (lambda: fdrcore.analyze_table(pl.from_pandas(FRAME).lazy()), "Collect a lazy frame"),
    ],
)
def test_a_slip_gets_the_way_out(slip, way_out):
    with pytest.raises(fdrcore.InputError, match=way_out):
        slip()
