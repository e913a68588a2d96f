import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from fdrcore import adjust_pvalues, analyze_table, read_pvalues
from fdrcore.reading.columns import relations
from tests.helpers.kinds_of_test import printed, table_of
from tests.samples import codes, notice_names

RANDOM = np.random.default_rng(0)


def with_bh(table, name="padj", of="pvalue"):
    return table.assign(**{name: adjust_pvalues(table[of].to_numpy())})


@pytest.mark.parametrize("seed", range(4))
def test_columns_are_known_by_their_values_in_any_order(seed):
    table = with_bh(table_of("t", seed=seed)).assign(baseMean=RANDOM.lognormal(4, 2, 3000))
    order = ["gene", *np.random.default_rng(seed).permutation(table.columns[1:])]
    read = read_pvalues(
        table[order].to_csv(index=False, header=False, float_format="%.4g").encode()
    )
    found = read.relations
    names = [read.p_column, read.effect_column, found.error, found.statistic, found.adjusted]
    truth = ["pvalue", "log2FoldChange", "lfcSE", "stat", "padj"]
    assert names == [f"column {order.index(name) + 1}" for name in truth]
    assert not [notice.name for notice in analyze_table(read).notices if notice.serious]


def test_the_pair_outranks_a_better_name_of_something_else():
    table = table_of("z", names=("rg", "se", "z", "p")).assign(logFC=RANDOM.normal(size=3000))
    read = read_pvalues(table)
    assert read.effect_column == "rg" and "effect_doubted" not in codes(read.notices)


def test_a_fold_change_that_is_the_same_effect_is_kept():
    table = table_of("z", names=("x", "s", None, "p"))
    assert read_pvalues(table.assign(log2FC=table.x / np.log(2))).effect_column == "log2FC"


@pytest.mark.parametrize(
    ("names", "only_hits"),
    [
        (("0_l", None, "0_s", "0_p"), False),
        (("a_dPSI", None, None, "a_p-val"), True),
        (("shift", None, None, "p"), False),
    ],
)
def test_an_effect_with_a_new_name_and_no_standard_error(names, only_hits):
    table = table_of("z", names=names).assign(noise=RANDOM.normal(size=3000))
    table = table[table[names[3]] < 0.05] if only_hits else table
    assert read_pvalues(table).effect_column == names[0]


def test_a_p_value_of_fit_is_not_the_test():
    table = table_of("z", names=(None, None, "trait_Z", "trait_P"))
    table.insert(1, "model_pvalue", 10 ** -RANDOM.uniform(3, 40, 3000))
    read = read_pvalues(with_bh(table, "model_qval", "model_pvalue"))
    assert (read.p_column, read.relations.adjusted) == ("trait_P", None)
    assert [notice.name for notice in read.notices if notice.code != "missing"] == [
        "several_p_columns.fit"
    ]


@pytest.mark.parametrize("only_hits", [False, True])
def test_the_best_of_many_with_no_permutation_column(only_hits):
    random = np.random.default_rng(1)
    gene_p = random.random(3000) ** np.where(np.arange(3000) < 900, 8, 1)
    nominal = -np.expm1(np.log1p(-gene_p) / random.uniform(20, 400, 3000))
    slope = norm.isf(nominal / 2) * 0.1 * random.choice([-1, 1], 3000)
    columns = {"pval_true_df": 1.1 * nominal, "pval_nominal": nominal, "slope": slope}
    table = with_bh(pd.DataFrame(columns | {"pval_beta": gene_p}), "qval", "pval_beta")
    read = read_pvalues(table[table.qval < 0.05] if only_hits else table)
    assert (read.p_column, read.effect_column, read.direction) == ("pval_beta", "slope", None)
    assert not any(notice.serious for notice in read.notices)


def test_an_identification_q_value_is_not_the_adjusted_column():
    table = table_of("z").assign(**{"Q-value": RANDOM.uniform(0, 0.01, 3000)})
    assert not {"adjusted_differs", "adjusted_agrees"} & codes(analyze_table(table).notices)
    assert read_pvalues(with_bh(table, "Adj. P-Value")).relations.adjusted == "Adj. P-Value"


def test_tied_p_values_that_a_statistic_gives_back_do_not_look_adjusted():
    table = table_of("z").dropna()
    is_weak = table.pvalue > 0.5
    table.loc[is_weak, "stat"] = RANDOM.choice([0.013, 0.11, 0.17, 0.4, 0.61], is_weak.sum())
    table["pvalue"] = 2 * norm.sf(abs(table.stat))
    assert "looks_adjusted" in codes(analyze_table(table[["gene", "pvalue"]]).notices)
    assert "looks_adjusted" not in codes(analyze_table(table[["gene", "stat", "pvalue"]]).notices)


def test_another_programs_nearly_equal_adjustment_is_no_sign_of_removed_rows():
    table = with_bh(table_of("z").dropna())
    wobble = 1 + 0.02 * np.sin(np.log(table.padj + 1e-300) * 3)
    study = analyze_table(printed(table.assign(padj=(table.padj * wobble).clip(upper=1)), "%.6g"))
    assert study.has_guarantee and "adjusted_differs.partial" not in notice_names(study)


@pytest.mark.parametrize("names", [("p_RM", "p_BY"), ("BY_vs_RM_pvalue", "BY_vs_YJM_pvalue")])
def test_a_group_named_by_is_a_contrast(names):
    columns = {name: table_of("z", seed=seed).pvalue.to_numpy() for seed, name in enumerate(names)}
    assert read_pvalues(pd.DataFrame(columns), p_columns="all").stack.columns == list(names)


def test_the_method_by_is_still_a_method():
    table = table_of("z", names=(None, None, None, "p_raw"))
    table["p_BY"] = adjust_pvalues(table.p_raw.to_numpy(), "by")
    assert read_pvalues(table).relations.adjusted == "p_BY"


def test_the_work_is_bounded_in_rows_and_columns():
    table = table_of("t", count=30_000)
    samples = pd.DataFrame(RANDOM.random((400, 500)), index=table.index[:400]).add_prefix("sample ")
    wide = pd.concat([table[:400].iloc[:, :3], samples, table[:400].iloc[:, 3:]], axis=1)
    for data in (table, wide):
        found = relations.find_relations(read_pvalues(data).raw, "pvalue", "p")
        assert (found.effect, found.error) == ("log2FoldChange", "lfcSE")
        assert len(found.sample) <= 200 and len(found.sample.values) <= 40
