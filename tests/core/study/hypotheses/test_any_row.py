import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import false_discovery_control

from fdrcore import InputError, analyze_table, open_analysis, write_results
from fdrcore.charts.views import available_views, draw_view
from fdrcore.export.ranking import build_ranking
from fdrcore.words.answer import build_answer
from tests.helpers.genes import rows_of_genes, simes_by_gene
from tests.helpers.saved import as_saved, exports
from tests.samples import AIRWAY, by_gene, notice_names, notice_of, stacked_contrasts

TABLE, _ = rows_of_genes(0)
OTHER, _ = rows_of_genes(1, "very unequal")
STACKED = pd.concat([TABLE.assign(contrast="KO"), OTHER.assign(contrast="drug")]).sample(
    frac=1, random_state=0
)
BY_HAND = pd.DataFrame(
    [
        ("x1", "MIX", 2.0, 1e-6),
        ("x2", "UP", -0.1, 0.8),
        ("x3", "", 5.0, 1e-9),
        ("x4", "MIX", -1.5, 1e-5),
        ("x5", "A /// B", -1.0, 1e-4),
        ("x6", "UP", 3.0, 1e-7),
        ("x7", "NONE", 1.0, np.nan),
        ("x8", "UP", 1.0, np.nan),
        *((f"y{at}", f"null{at // 2}", 0.1, (at + 1) / 21) for at in range(20)),
    ],
    columns=["probe", "gene", "logFC", "pvalue"],
)


def written(study, folder, **options):
    write_results(study, folder / "out.csv", **options)
    return pd.read_csv(folder / "out.csv")


def test_each_gene_has_its_rows_its_best_row_and_its_direction(tmp_path):
    study = analyze_table(BY_HAND, per="gene")
    genes = written(study, tmp_path).set_index("gene")
    shown = genes[["rows", "rows changed", "which rows changed", "direction", "best row", "logFC"]]
    assert shown.loc["MIX"].tolist() == [2, 2, "x1; x4", "mixed", "x1", 2]
    assert shown.loc["UP"].tolist() == [2, 1, "x6", "up", "x6", 3]
    assert shown.loc["A /// B"].tolist() == [1, 1, "x5", "down", "x5", -1]
    assert genes.rows["NONE"] == 0 and np.isnan(genes.raw_p["NONE"])
    assert build_answer(study).headline == (
        "3 of 13 genes are significant at an FDR of 5%: 1 up, 1 down, 1 mixed"
    )
    assert "1 row with a p-value but no name" in notice_of(study, "genes.unnamed").message
    assert study.table.labels(study.narrowed(direction="up").shortlist.rows.nonzero()[0]) == ["UP"]
    assert build_ranking(study, study.groups[0]).scores.keys() >= {"UP", "A /// B"}
    assert "Mixed" in draw_view("volcano", study).legend


def test_the_rows_come_back_with_their_verdicts(tmp_path):
    study = analyze_table(BY_HAND, per="gene")
    rows = written(study, tmp_path, rows_of_genes=True).set_index("probe")
    assert rows.row_changed.dropna().to_dict() == {
        "x1": True,
        "x2": False,
        "x4": True,
        "x5": True,
        "x6": True,
    }
    assert set(rows.index[rows.gene_selected]) == {"x1", "x2", "x4", "x5", "x6", "x8"}
    write_results(study, tmp_path / "out.xlsx")
    sheet = pd.read_excel(tmp_path / "out.xlsx", "Rows", engine="calamine").set_index("probe")
    assert sheet.logFC.to_dict() == rows.logFC.to_dict()
    with pytest.raises(InputError, match="Give per too"):
        written(analyze_table(BY_HAND), tmp_path, rows_of_genes=True)


def test_the_genes_are_corrected_like_any_p_values():
    study = analyze_table(TABLE, per="gene", method="by", pi0="last_hist")
    wanted = simes_by_gene(TABLE)
    adjusted = by_gene(study, "adjusted_p")[wanted.index]
    assert_allclose(adjusted, false_discovery_control(wanted, method="by"))
    assert study.has_guarantee and study.result.pi0.value < 1
    for view in ("volcano", "rank", "z", "histogram", "qq"):
        assert view in available_views(study) and draw_view(view, study).layers


def test_with_groups_and_a_cut_each_row_is_tested_first_and_each_group_apart(tmp_path):
    options = {"group_by": "contrast", "beyond": 0.2}
    rows = STACKED.assign(cut_p=analyze_table(STACKED, **options).column("p"))
    study = analyze_table(STACKED, per="gene", **options)
    genes = written(study, tmp_path).set_index(["contrast", "gene"])
    changed = written(study, tmp_path, rows_of_genes=True).query("row_changed == True")
    for name, of_group in rows.groupby("contrast"):
        wanted = simes_by_gene(of_group, "cut_p")
        adjusted = pd.Series(false_discovery_control(wanted), wanted.index)
        assert_allclose(genes.adjusted_p[name][wanted.index], adjusted)
        level = 0.05 * np.mean(adjusted <= 0.05)
        within = of_group.dropna().groupby("gene").cut_p.transform(false_discovery_control)
        probes = of_group.dropna().probe[within.to_numpy() <= level]
        assert len(probes) > 20 and set(changed.probe[changed.contrast == name]) == set(probes)
    paragraph = build_answer(study).methods().text
    assert paragraph.index("TREAT") < paragraph.index("Simes 1986") < paragraph.index("adjusted")


def test_p_values_too_small_to_store_keep_their_order():
    table = b"gene,probe,p\na,1a,1e-400\nb,1b,1e-500\na,2a,0.5\nb,2b,0.2\nc,1c,0.3\n"
    study = analyze_table(table, per="gene")
    assert study.table.labels(study.rows_by_p) == ["b", "a", "c"]
    assert by_gene(study, "neg_log10_adjusted_p")["b"] == pytest.approx(500 - np.log10(2 * 3))


def test_the_code_and_the_saved_file_give_it_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TABLE.to_csv("probes.csv", index=False)
    study = analyze_table("probes.csv", per="gene", min_effect=1)
    said = exports(study)
    assert exports(open_analysis(as_saved(study))) == said
    assert "--per gene" in said["command"]
    exec(said["python"])
    again = pd.read_csv("probes_per_gene_fdr.csv")
    assert again.selected.sum() == study.n_selected > 50


@pytest.mark.parametrize(
    ("table", "notice"),
    [
        (TABLE[TABLE.pvalue < 0.05], "truncated"),
        (TABLE.sort_values("pvalue").drop_duplicates("gene"), "genes.best_rows"),
        (TABLE.sort_values("pvalue").drop_duplicates("gene").drop(columns="probe"), "genes.one"),
        (TABLE[TABLE.logFC.abs() > 0.3], "filtered"),
    ],
    ids=["hits", "best rows", "best rows with no probes", "filtered"],
)
def test_a_table_that_was_cut_gets_no_promise(table, notice):
    study = analyze_table(table, per="gene")
    assert study.guarantee_is_void
    assert any(name.startswith(notice) for name in notice_names(study))
    assert all("n_tests" not in fix.changes for one in study.notices for fix in one.fixes)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"covariate": "probe"}, "with weights"),
        ({"n_tests": 5000}, "every row of each gene"),
        ({"null": "empirical"}, "the empirical null"),
        ({"drop_missing": False}, "counting missing"),
        ({"as_adjusted": True}, "raw p-values of its rows"),
        ({"group_by": "gene"}, "in use for something else"),
    ],
)
def test_what_has_not_been_shown_to_hold_is_refused(options, reason):
    with pytest.raises(InputError, match=reason):
        analyze_table(TABLE, per="gene", **options)


def test_it_is_offered_with_both_counts_and_never_switched_on():
    study = analyze_table(TABLE)
    found = TABLE[study.column("selected")]
    offer = notice_of(study, "could_test_genes")
    assert f"These {len(found)} probes belong to {found.gene.nunique()} genes." in offer.message
    assert (offer.serious, offer.fixes[0].changes, study.m) == (
        False,
        {"per": "gene"},
        TABLE.pvalue.count(),
    )
    assert "could_test_genes" not in notice_names(analyze_table(TABLE, per="gene"))


def test_stacked_comparisons_and_rows_of_genes_are_not_taken_for_each_other():
    for table in (AIRWAY, stacked_contrasts()[0]):
        assert "could_test_genes" not in notice_names(analyze_table(table))
    pairs = [("A", "B"), ("A", "C"), ("B", "C")]
    once = TABLE.drop(columns="probe").drop_duplicates("gene")
    by_two_columns = pd.concat(once.assign(first=first, second=second) for first, second in pairs)
    assert "could_test_genes" not in notice_names(analyze_table(by_two_columns))
    numbered = TABLE.assign(probe=TABLE.groupby("gene").cumcount().map("probe{}".format))
    assert notice_names(analyze_table(numbered)) >= {"could_test_genes"}
    assert "repeated_labels" not in notice_names(analyze_table(numbered))
    assert "could_test_genes" in notice_names(analyze_table(STACKED, group_by="contrast"))


def test_a_gene_whose_rows_span_comparisons_is_asked_about():
    table = stacked_contrasts()[0]
    assert notice_of(analyze_table(table, per="gene"), "genes.stacked").serious
    assert "genes.stacked" not in notice_names(analyze_table(table, per="gene", pooled=True))
