import json
import math
from urllib.parse import parse_qsl, urlsplit

import pytest

from fdrcore.charts.views import VIEWS
from fdrcore.examples import EXAMPLES
from fdrcore.reading.files.table_file import TableFile
from fdrcore.stats import ranked
from fdrcore.stats.adjustment import METHODS
from pages.components.bindings import take_change
from tests.apptest import (
    active_table,
    answer,
    change,
    choose,
    click,
    figures,
    go,
    open_app,
    rows,
    run,
    unfold,
    upload,
    words,
)
from tests.samples import DATA, GOLUB, as_csv, as_xlsx, gene_table, healthy, stacked_contrasts


def test_the_first_screen_offers_three_ways_in():
    app = open_app()
    assert app.file_uploader and app.text_area(key="pasted") and app.selectbox(key="example")
    assert "not in this tab" not in words(app)
    reloaded = open_app(**upload(app, GOLUB).query_params)
    assert "not in this tab" in words(click(reloaded, "Start again"))


def test_an_upload_gives_the_answer_and_folds_the_inputs_away():
    app = upload(open_app(), GOLUB)
    assert answer(app) == "695 of 3,051 genes are significant at an FDR of 5%: 273 up, 422 down"
    assert list(rows(app)) == [
        "gene",
        "mean_difference",
        "Raw p",
        "Adjusted p",
        "FDR estimate",
        "Significant",
    ]
    assert (len(rows(app)), len(app.file_uploader)) == (3051, 0)
    assert app.session_state["view_shown"] == "volcano"


@pytest.mark.parametrize("key", EXAMPLES)
def test_examples_come_with_credit(key):
    assert EXAMPLES[key].credit in words(unfold(change(open_app(), example=key), "how_read"))


def test_every_method_and_chart():
    other_views = ("manhattan", "heatmap", "effects", "overlaps", "effect_heatmap")
    app = unfold(open_app(example="golub"), "download_menu", "paper_menu", "chart_options")
    views = [view for view in VIEWS if view not in other_views]
    for method, view in zip(METHODS, views * 2, strict=False):
        app.get_by_key("method").set_value(method)
        change(app, view_shown=view)
        assert METHODS[method].label in words(app)
        assert app.get("vega_lite_chart")
    assert "FDR estimate (BH)" in rows(app)


def test_one_p_value_leads_with_the_lower_bound():
    app = change(open_app(), pasted="0.051")
    assert "lower bound" in answer(app)
    assert next(iter(figures(app).items())) == ("Lower bound", "0.13")
    assert "at prior odds of 1" in words(app)


def test_a_few_values_get_a_small_table_in_their_own_order():
    app = change(open_app(), pasted="0.7, 0.001, 0.04, 0.02")
    assert list(rows(app))[1:3] == ["Adjusted p", "Significant"]
    assert rows(app)["Adjusted p"].round(4).tolist() == [0.7, 0.004, 0.0533, 0.04]
    assert not app.get("vega_lite_chart")
    assert change(app, full_view=True).get("vega_lite_chart")
    assert "Analyze pasted values" in [one.label for one in unfold(app, "change_data").button]


def test_filtering_and_shortlisting_never_change_the_answer():
    app = open_app(example="airway")
    before = answer(app)
    assert len(rows(change(app, rows_all="Significant"))) == 3467
    assert len(rows(change(app, min_effect=1.0))) == 952
    assert "952 in your shortlist are estimated" in words(app)
    assert len(rows(change(app, direction="down"))) == 440
    change(app, direction=None, pasted_names="DUSP1\nFKBP5\nDPM1\nnope")
    assert rows(app)["gene"].tolist() == ["DUSP1", "FKBP5"]
    assert "1 name not found" in words(app)
    assert len(rows(change(app, min_effect=None, any_verdict=True))) == 3
    assert "in your shortlist" not in words(click(app, "Clear shortlist"))
    assert rows(change(app, search="dusp1"))["gene"].tolist() == ["DUSP1"]
    assert "“DUSP1” has a raw p-value of 3.67e-130" in words(app)
    assert "No row matches" in words(change(app, search="(["))
    assert answer(app) == before


def test_disagreements_and_sorting_without_a_mouse():
    app = change(
        open_app(example="table1", threshold="0.07"), full_view=True, sort_by="FDR estimate"
    )
    assert [label[-1] for label in rows(app).iloc[:, 0]] == list("14325")
    change(app, sort_by="Raw p-value", descending=True)
    assert [label[-1] for label in rows(app).iloc[:, 0]] == list("54321")
    assert rows(change(app, rows_all="Disagreeing")).iloc[:, 0].tolist() == [
        "Feature 3",
        "Feature 2",
    ]


def test_z_has_the_sign_of_the_effect_in_the_table():
    table = rows(change(open_app(example="golub"), all_columns=True))
    assert ((table["z"] < 0) == (table["mean_difference"] < 0)).all()


def test_cells_that_a_spreadsheet_would_run_stay_text():
    app = upload(open_app(), as_csv(**{"=gene": ["=1+1", "-2"], "p": [0.1, 0.9]}))
    assert rows(app)["'=gene"].tolist() == ["'=1+1", "-2"]


def test_a_total_that_is_too_small_can_be_taken_back():
    p = healthy()
    app = change(upload(open_app(), gene_table(p[p < 0.05])), ask_n_tests=3)
    assert "at least the" in words(app)
    assert "nominal" in answer(click(app, "Count the listed tests"))


def test_a_short_list_of_hits_asks_for_the_total():
    app = change(open_app(), pasted="0.001, 0.002, 0.01, 0.02, 0.04")
    assert "These are all the tests that were run" in words(app)
    assert answer(change(app, ask_n_tests=50)).startswith("2 of 50")


def test_bad_cells_can_be_treated_as_missing():
    app = change(open_app(), pasted="gene,p\na,0.01\nb,see notes\nc,0.5")
    assert "“see notes” in row 3" in words(app)
    assert "see notes" in app.text_area(key="pasted").value
    assert answer(click(app, "Treat those cells")).startswith("1 of 2")


def test_a_refused_empirical_null_has_a_way_back():
    app = open_app(example="table1", null="empirical")
    assert "1,000 tests" in app.error[0].value
    assert not click(app, "Use the theoretical null").error


def test_a_corrected_file_under_the_same_name_changes_the_result():
    p = [0.9] * 60_000
    app = upload(open_app(), gene_table(p))
    assert answer(app).startswith("0 of")
    p[31_337] = 1e-9
    assert answer(upload(app, gene_table(p))).startswith("1 of")


def test_another_file_or_sheet_starts_with_no_stale_choices():
    cells = [["gene", "p", "other"], ["a", 0.01, 0.3], ["b", 0.02, 0.4]]
    app = change(upload(open_app(), as_xlsx(one=cells, two=cells)), full_view=True)
    for switch in (
        lambda: change(app, sheet="two"),
        lambda: upload(app, gene_table([0.01, 0.02], other=[1, 1])),
    ):
        change(app, p_column="other", n_tests=500, search="zzz")
        assert answer(app).startswith("0 of 500")
        switch()
        assert answer(app).startswith("2 of 2")
        assert app.text_input(key="search").value == ""


def test_no_control_parses_or_sorts_again(monkeypatch):
    app = upload(open_app(), GOLUB)
    with monkeypatch.context() as patch:
        patch.setattr(ranked, "sort_with_order", None)
        patch.setattr(TableFile, "read", None)
        change(app, threshold=0.01, method="holm", pi0_source="storey", ties="min", q_values=True)
        assert answer(app).startswith("67 of")
    monkeypatch.setattr(TableFile, "read", None)
    assert "labels from “probe”" in words(change(app, label_column="probe"))


def test_the_chosen_group_applies_to_the_table_and_the_shortlist():
    data, p = stacked_contrasts()
    app = click(upload(open_app(), data), "Correct within each “contrast”")
    assert "in each of 2 groups" in answer(app)
    assert rows(change(app, shown_group="drug"))["Raw p"].tolist() == sorted(p[1::2])
    assert len(rows(change(app, pasted_names="g1", any_verdict=True))) == 1
    assert sorted(rows(change(app, all_groups=True))["contrast"]) == ["KO", "drug"]


def test_impossible_axis_limits_leave_the_rest_of_the_page():
    app = change(open_app(example="golub"), y_from=0.5, y_to=0.1)
    assert "y axis must" in words(app)
    assert len(rows(app)) == 3051


@pytest.mark.parametrize(
    "reading",
    [{"effect_scale": "ln"}, {"effect_column": ""}, {"test_kind": "omnibus", "label_column": ""}],
)
def test_a_link_to_an_example_carries_how_it_was_read(reading):
    app = choose(open_app(example="airway"), **reading)
    if "effect_scale" in reading:
        choose(app, beyond=1.0)
    link = urlsplit(unfold(app, "paper_menu").code[-1].value)
    opened = open_app(**dict(parse_qsl(link.query, keep_blank_values=True)))
    assert answer(opened) == answer(app)
    assert active_table(opened).column_options == active_table(app).column_options


def test_a_link_carries_the_settings_the_chart_and_the_cut():
    link = {
        "example": "golub",
        "method": "hochberg",
        "pi0": "0.5",
        "chart": "qq",
        "min_effect": "1.0",
    }
    app = open_app(**link)
    assert app.session_state["view_shown"] == "qq"
    assert "in your shortlist" in words(app)
    change(app, n_tests=5000, view_shown="z")
    assert dict(app.query_params) == dict(open_app(**link | {"chart": "z"}).query_params)
    assert not {"example", "min_effect"} & set(upload(app, GOLUB).query_params)


@pytest.mark.parametrize("value", ["", "nonsense", "-1", "nan", "1e999", "../x"])
def test_invalid_values_in_a_link_fall_back(value):
    names = ("threshold", "pi0", "bins", "ties", "odds", "seed", "n_tests", "chart", "min_effect")
    app = open_app(example="table1", method="holm", **dict.fromkeys(names, value))
    assert answer(app) == "1 of 5 tests is significant at an FWER of 5%"
    assert open_app(example=value).file_uploader


def test_data_and_settings_survive_every_page():
    app = change(upload(open_app(), GOLUB), method="by", threshold=0.1, ties="min")
    before = answer(app)
    for page in ("learn", "null_proportion", "simulate", "compare_methods"):
        assert "table.csv" in words(go(app, page))
    assert answer(go(app, "analyze")) == before
    assert unfold(app, "more_options").selectbox(key="ties").value == "min"


def test_weighting_is_one_click_and_true_on_every_page():
    app = click(open_app(example="airway"), "Weight by “baseMean”")
    count = answer(app).split()[0]
    assert int(count.replace(",", "")) > 4017
    assert set(rows(change(app, rows_all="Lost"))["Significant"]) == {"no"}
    counts = go(app, "compare_methods").table[0].value["At 0.05"]
    assert (counts["Weighted Benjamini–Hochberg (FDR)"], counts["Benjamini–Hochberg (FDR)"]) == (
        count,
        "3,467",
    )
    assert len(app.get("vega_lite_chart")) == 3
    assert "Only Benjamini–Hochberg finds" in words(app)
    assert "not Holm" in words(change(go(app, "analyze"), method="holm"))


def test_the_files_own_list_is_one_click():
    assert answer(click(open_app(example="airway"), "Use only its rows")).startswith(
        "4,017 of 17,247"
    )


@pytest.mark.parametrize("count", [1, 40])
@pytest.mark.parametrize("effects", [True, False])
def test_a_table_with_only_adjusted_values_is_no_dead_end(count, effects):
    columns = {"gene": range(count), "padj": [0.01] * count} | (
        {"logFC": [2] * count} if effects else {}
    )
    app = click(upload(open_app(), as_csv(**columns)), "as they are")
    unfold(app, "download_menu", "paper_menu", "copy_menu", "how_read")
    assert "significant at “padj” ≤ 0.05" in answer(app)
    assert not {"Raw p", "FDR estimate"} & set(rows(app))
    assert len(app.get("vega_lite_chart")) == (effects and count > 1)
    assert "needs raw p-values" in words(go(app, "null_proportion"))


def test_contrasts_are_stacked_in_one_click_and_then_corrected_apart_or_together():
    app = upload(open_app(), b"gene,KO p,drug p\na,0.001,0.5\nb,0.04,0.9")
    assert answer(app).startswith("2 of 2")
    assert answer(click(app, "Use all 2")).startswith("1 of 4")
    unfold(app, "how_read", "more_options", "download_menu")
    assert answer(click(app, "Correct within each “contrast”")).startswith("2 of 4")
    assert answer(click(app, "Undo")).startswith("2 of 2")


def test_a_matrix_is_shown_as_a_heat_map():
    app = upload(open_app(), b",a,b,c\na,0,0.02,0.6\nb,0.01,0,0.9\nc,0.3,0.6,0")
    assert answer(click(app, "Lower triangle")).startswith("1 of 3")
    assert "heat map" in app.get("vega_lite_chart")[0].proto.spec


def test_the_table_shows_a_logarithm_to_two_decimals():
    app = upload(open_app(), as_csv(snp=["a", "b"], p=["1e-2134", "0.7"]))
    looks = json.loads(app.dataframe[0].proto.columns).values()
    (look,) = (one for one in looks if one.get("label") == "−log10 adjusted p")
    assert look["type_config"]["format"] % (2134 - math.log10(2)) == "2133.70"


def test_the_top_line_names_the_effect_and_its_scale():
    app = upload(open_app(), b"gene,Ratio,p\na,2.5,0.001\nb,0.4,0.01")
    assert "p-values from “p” · effects from “Ratio” (ratio)" in words(app)
    assert answer(app).endswith("1 up, 1 down")
    assert answer(change(app, effect_scale="log2")).endswith("2 up, 0 down")


def test_a_refused_first_table_leads_to_the_second():
    app = upload(open_app(), (DATA / "typed/assumption_checks_come_first.xlsx").read_bytes())
    assert rows(click(app, "Read the table at row"))["Raw p"].tolist() == [0.003, 0.44, 0.033]


@pytest.mark.parametrize("n_calls", [0, 2])
def test_an_upload_is_loaded_once_however_often_its_callback_runs(n_calls, monkeypatch):
    def callback(key, store):
        for _ in range(n_calls):
            take_change(key, store)

    monkeypatch.setattr("pages.components.analyze.source.take_change", callback)
    app = upload(open_app(), GOLUB)
    assert answer(app).startswith("695 of 3,051")
    assert app.session_state["visitor"].n_uploads == 1


def test_a_change_is_kept_though_its_callback_was_cut_off():
    app = open_app(example="golub")
    app.session_state["threshold"] = 0.01  # with no callback
    assert answer(run(app)).startswith("382 of 3,051 genes are significant at an FDR of 1%")
    assert app.get_by_key("threshold").value == 0.01
