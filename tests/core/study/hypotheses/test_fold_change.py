import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from fdrcore import InputError, analyze_table
from fdrcore.charts.views import available_views, draw_view
from fdrcore.export.reproduce import command_line, python_snippet
from fdrcore.tables.results import TableOptions, results_table
from fdrcore.words.answer import build_answer
from tests.samples import AIRWAY, by_gene, codes, t_tests

TRUE = np.random.default_rng(1).choice([0, 1, -1, 2.5, -2.5], 1500, p=[0.6, 0.1, 0.1, 0.1, 0.1])
GENES = t_tests(TRUE)
BARE = GENES[["gene", "logFC", "pvalue"]]
HALF_WIDTH = stats.t.isf(0.025, 8) * GENES.SE


def treat(table, cut=1, df=8):
    size, error = table.logFC.abs(), table.SE
    p = stats.t.sf((size - cut) / error, df) + stats.t.sf((size + cut) / error, df)
    return pd.Series(p, table.gene.to_numpy()).where(table.pvalue.notna().to_numpy()).sort_index()


def as_ratio(**others):
    return GENES[["gene", "pvalue"]].assign(FoldChange=2**GENES.logFC, **others)


WAYS = {
    "statistic": (BARE.assign(t=GENES.t), 1),
    "standard error": (BARE.assign(lfcSE=GENES.SE), 1),
    "stated df": (BARE.assign(SE=GENES.SE, df=8).dropna()[:6], 1),
    "interval": (
        BARE.assign(**{"CI.L": BARE.logFC - HALF_WIDTH, "CI.R": BARE.logFC + HALF_WIDTH}),
        1,
    ),
    "ratio": (as_ratio(t=GENES.t), 2),
    "ratio below 1": (as_ratio(SE=GENES.SE * np.log(2)), 0.5),
    "signed fold": (
        as_ratio(t=GENES.t).assign(FoldChange=np.sign(BARE.logFC) * 2 ** BARE.logFC.abs()),
        2,
    ),
    "wrong error beside a statistic": (BARE.assign(SE=GENES.SE * 0.7, t=GENES.t), 1),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_source_of_standard_errors_gives_treat(way):
    table, cut = WAYS[way]
    study = analyze_table(table, beyond=cut)
    found = by_gene(study, "p")
    assert_allclose(found, treat(GENES)[found.index], rtol=1e-5)
    assert "beyond" not in codes(study.notices)
    assert "shown to exceed 2-fold" in build_answer(study).headline
    assert "Student's t with 8 degrees of freedom" in build_answer(study).methods().text


@pytest.mark.parametrize("table", [BARE, BARE.assign(lfcSE=GENES.SE * 0.7)])
def test_the_stand_in_is_cautious_and_is_named(table):
    study = analyze_table(table, beyond=1)
    worked_back = BARE.assign(SE=BARE.logFC.abs() / stats.norm.isf(BARE.pvalue / 2))
    found, exact = by_gene(study, "p"), treat(GENES)
    assert_allclose(found, treat(worked_back, df=np.inf), rtol=1e-9)
    assert (found >= exact)[exact < 0.3].all()
    assert "beyond.stand_in" in {one.name for one in study.notices}
    assert "derived from the effect and its p-value" in build_answer(study).methods().text


def test_printed_digits_do_not_cost_the_standard_errors():
    printed = BARE.assign(t=GENES.t).to_csv(index=False, float_format="%.3g").encode()
    study = analyze_table(printed, beyond=1)
    assert "beyond" not in codes(study.notices)
    assert_allclose(by_gene(study, "p"), treat(GENES), rtol=0.1)


def test_each_group_has_its_own_degrees_of_freedom():
    tables = {"few": t_tests(TRUE, samples=3), "many": t_tests(TRUE, samples=12, seed=1)}
    long = pd.concat(one.assign(contrast=name) for name, one in tables.items())
    long = long.sample(frac=1, random_state=0)
    study = analyze_table(long, beyond=1, group_by="contrast")
    found = long.assign(p=study.column("p"), adjusted=study.column("adjusted_p"))
    for name, df in (("few", 4), ("many", 22)):
        own = found[found.contrast == name].set_index("gene").sort_index().dropna()
        exact = treat(tables[name], df=df).dropna()
        assert_allclose(own.p, exact, rtol=1e-5)
        assert_allclose(own.adjusted, stats.false_discovery_control(exact), rtol=1e-5)
    assert found.p.iloc[study.rows_by_p].dropna().is_monotonic_increasing


def test_the_fdr_holds_when_many_effects_sit_on_the_cut():
    shares = []
    for seed in range(10):
        selected = by_gene(analyze_table(t_tests(TRUE, seed=seed), beyond=1), "selected")
        true = TRUE[[int(name[1:]) for name in selected.index[selected]]]
        assert len(true) > 250
        shares.append(np.mean(np.abs(true) <= 1))
    assert np.mean(shares) < 0.05


def test_airway_is_checked_on_its_own_p_values():
    plain, study = analyze_table(AIRWAY), analyze_table(AIRWAY, beyond=1, pi0="storey")
    assert study.n_selected == 226 and study.result.pi0.value == 1
    assert study.result.null_sd == plain.result.null_sd
    assert codes(study.notices) == {"inflated", "could_weight", "beyond", "pi0_fallback"}
    assert "true null hypotheses set to 1." in build_answer(study).methods().text
    weighted = analyze_table(AIRWAY, beyond=1, covariate="baseMean")
    assert weighted.is_weighted and weighted.has_guarantee and weighted.n_selected > 226
    assert analyze_table(AIRWAY, beyond=1, null="empirical").n_selected < 150


def test_a_list_of_hits_is_not_promised():
    assert analyze_table(GENES[GENES.pvalue < 0.01], beyond=1).guarantee_is_void


def test_tiny_p_values_keep_their_order_and_infinite_effects_show_nothing():
    z = np.array([60.0, 90, 70, 50, 1])
    table = {"gene": list("abcde"), "logFC": [4, 4, -4, np.inf, 0.1], "stat": z * [1, 1, -1, 1, 1]}
    table["pvalue"] = 2 * stats.norm.sf(z)
    study = analyze_table(pd.DataFrame(table), beyond=1, z_column="stat")
    assert by_gene(study, "rank")[list("bca")].tolist() == [1, 2, 3]
    logs = -stats.norm.logsf(90 * 3 / 4) / np.log(10) - np.log10(5)
    assert by_gene(study, "neg_log10_adjusted_p")["b"] == pytest.approx(logs)
    assert by_gene(study, "p")["d"] == 1
    assert "beyond.no_effect" in {one.name for one in study.notices}


def test_it_reaches_every_way_out():
    study, options = analyze_table(GENES, beyond=1), TableOptions()
    table = results_table(study, options, typed=True).to_pandas().set_index("gene").sort_index()
    assert_allclose(table.raw_p, treat(GENES), rtol=1e-5)
    assert_allclose(table.pvalue, GENES.set_index("gene").sort_index().pvalue)
    assert "lower_bound" not in table
    assert "--beyond 1" in command_line(study, options)
    assert "beyond=1" in python_snippet(study, options)
    plain = command_line(analyze_table(GENES), options)
    assert plain.split()[-1] != command_line(study, options).split()[-1]  # the file it writes
    assert any("TREAT" in one for one in build_answer(study).methods().references)
    assert available_views(study) == ["volcano", "rank", "histogram"]
    notes = draw_view("volcano", study).notes
    assert "Upright lines: |logFC| > 1 (2-fold)." in notes


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        (GENES[["gene", "pvalue"]], {}, "no effect column"),
        (BARE.rename(columns={"pvalue": "padj"}), {"as_adjusted": True}, "only adjusted"),
        (BARE, {"alternative": "greater"}, "one-sided"),
        (as_ratio(), {}, "which is none"),
        (BARE, {"beyond": 0}, "which is none"),
        (BARE, {"beyond": -1}, "at least 0"),
    ],
)
def test_what_cannot_be_tested_says_why(table, options, cause):
    with pytest.raises(InputError, match=cause):
        analyze_table(table, **{"beyond": 1} | options)


def test_normal_tests_are_not_given_degrees_of_freedom():
    genes = t_tests(np.zeros(300))[["gene", "logFC", "t"]]
    study = analyze_table(genes.assign(pvalue=2 * stats.t.sf(genes.t.abs(), 10**6)), beyond=1)
    assert "used with the normal distribution" in build_answer(study).methods().text


def test_the_local_fdr_for_a_cut_is_an_upper_limit_of_tested_rows():
    genes = t_tests(np.resize([0, 0, 2.0], 900))
    notes = analyze_table(genes, beyond=1).column("local_fdr_note")
    assert notes.tolist() == np.where(genes.pvalue.notna(), "upper limit", "").tolist()
