import pytest

from fdrcore.examples import EXAMPLES
from fdrcore.reading.tables import TableFile
from fdrcore.stats import ranked
from fdrcore.stats.adjustment import METHODS
from tests.apptest import change, click, figures, go, open_app, run, upload, words
from tests.samples import GOLUB, as_xlsx, gene_table, healthy, stacked_contrasts


def test_the_first_screen_offers_three_ways_in():
    app = open_app()
    assert app.file_uploader and app.text_area(key="pasted") and app.selectbox(key="example")
    assert not app.metric


def test_an_upload_gives_the_answer_with_no_further_click():
    app = upload(open_app(), GOLUB)
    assert "695 of 3,051 are significant" in words(app)
    assert len(app.dataframe[-1].value) == 3051
    assert not app.warning


@pytest.mark.parametrize("key", EXAMPLES)
def test_examples_come_with_credit(key):
    assert EXAMPLES[key].credit in words(change(open_app(), example=key))


def test_every_method_and_chart():
    app = open_app(example="golub")
    for method, view in zip(METHODS, ["rank", "z", "histogram", "volcano"] * 2, strict=True):
        change(app, method=method, view=view)
        assert METHODS[method].label in app.subheader[0].value
        assert app.get("vega_lite_chart")


def test_one_p_value_leads_with_the_lower_bound():
    app = change(open_app(), pasted="0.051")
    assert "lower bound" in app.subheader[0].value
    assert next(iter(figures(app).items())) == ("Lower bound", "0.13")
    assert "only estimate" in words(app)


def test_filtering_never_changes_m():
    app = change(open_app(example="golub"), selected_only=True)
    assert len(app.dataframe[-1].value) == 695
    change(app, search="ZYX")
    assert app.dataframe[-1].value.iloc[:, 0].tolist() == ["Zyxin"]
    assert figures(app)["Tests"] == "3,051"
    assert "No row matches" in words(change(app, search="(["))


def test_every_disagreement_can_be_listed():
    app = change(open_app(example="table1", threshold="0.07"), disagreeing_only=True)
    assert app.dataframe[-1].value.iloc[:, 0].tolist() == ["Feature 2", "Feature 3"]


def test_sorting_without_a_mouse():
    app = change(open_app(example="table1"), sort_by="fdr")
    assert [label[-1] for label in app.dataframe[-1].value.iloc[:, 0]] == list("14325")
    change(app, sort_by="p_value", descending=True)
    assert [label[-1] for label in app.dataframe[-1].value.iloc[:, 0]] == list("54321")


def test_a_finding_is_explained():
    app = change(open_app(example="table1"), explained_row=3)
    assert "0.051 × 5 / 4" in words(app)
    assert "may be optimistic" in words(app)


def test_top_hits_put_the_total_beside_the_warning():
    p = healthy()
    app = upload(open_app(), gene_table(p[p < 0.05]))
    assert "top hits" in app.warning[0].value
    assert "error rate of this list is not known" in words(app)
    assert "at least the" in words(change(app, n_tests=3))
    app.main.number_input(key="n_tests").set_value(2000)
    assert figures(run(app))["Tests"] == "2,000"
    assert not app.warning


def test_a_short_list_of_hits_asks_for_the_total():
    app = change(open_app(), pasted="0.001, 0.002, 0.01, 0.02, 0.04")
    assert not app.warning
    assert "All 5 p" in app.info[0].value
    app.main.number_input(key="n_tests").set_value(50)
    assert figures(run(app))["Selected"] == "2"


def test_bad_cells_can_be_treated_as_missing():
    app = change(open_app(), pasted="gene,p\na,0.01\nb,see notes\nc,0.5")
    assert "“see notes” in row 3" in words(app)
    assert "see notes" in app.text_area(key="pasted").value
    assert figures(click(app, "Treat those cells"))["Tests"] == "2"


def test_an_adjusted_column_can_be_chosen_with_a_warning():
    app = upload(open_app(), b"gene,padj\na,0.01\nb,0.5")
    assert app.error
    assert "already adjusted" in change(app, p_column="padj").warning[0].value


def test_a_corrected_file_under_the_same_name_changes_the_result():
    p = [0.9] * 60_000
    app = upload(open_app(), gene_table(p))
    assert figures(app)["Selected"] == "0"
    p[31_337] = 1e-9
    assert figures(upload(app, gene_table(p)))["Selected"] == "1"


def test_another_file_or_sheet_starts_with_no_stale_choices():
    rows = [["gene", "p", "other"], ["a", 0.01, 0.3], ["b", 0.02, 0.4]]
    app = upload(open_app(), as_xlsx(one=rows, two=rows))
    for switch in (
        lambda: change(app, sheet="two"),
        lambda: upload(app, gene_table([0.01, 0.02], other=[1, 1])),
    ):
        change(app, p_column="other", n_tests=500, search="zzz")
        assert (figures(app)["Tests"], figures(app)["Selected"]) == ("500", "0")
        switch()
        assert (figures(app)["Tests"], figures(app)["Selected"]) == ("2", "2")
        assert app.text_input(key="search").value == ""


def test_no_control_parses_or_sorts_again(monkeypatch):
    app = upload(open_app(), GOLUB)
    with monkeypatch.context() as patch:
        patch.setattr(ranked, "sort_with_order", None)
        patch.setattr(TableFile, "read", None)
        change(app, threshold=0.01, method="holm", pi0_source="storey", ties="min", q_values=True)
        assert figures(app)["Selected"] == "67"
    monkeypatch.setattr(TableFile, "read", None)
    assert "labels from “probe”" in words(change(app, label_column="probe"))


def test_groups_are_offered_and_summarised():
    app = upload(open_app(), stacked_contrasts()[0])
    assert figures(app)["Tests"] == "300"
    click(app, "Correct within each “contrast”")
    assert app.dataframe[1].value["Group"].tolist() == ["KO", "drug"]
    assert figures(change(app, shown_group="drug"))["Tests"] == "150"


def test_impossible_axis_limits_leave_the_rest_of_the_page():
    app = change(open_app(example="table1"), y_from=0.5, y_to=0.1)
    assert "y axis must" in words(app)
    assert len(app.dataframe[-1].value) == 5


def test_a_link_carries_the_settings():
    app = open_app(example="table1", method="hochberg", threshold="0.11", pi0="0.5", bins="7")
    assert "Hochberg at 0.11 selects 4 of 5" in words(app)
    change(app, n_tests=50, pi0_source="pounds")
    assert dict(app.query_params) == dict(
        open_app(
            example="table1", method="hochberg", threshold="0.11", pi0="pounds", bins="7"
        ).query_params
    )
    assert "example" not in upload(app, GOLUB).query_params


@pytest.mark.parametrize("value", ["", "nonsense", "-1", "nan", "1e999", "../x", "True"])
def test_invalid_values_in_a_link_fall_back(value):
    names = ("example", "threshold", "pi0", "bins", "ties", "odds", "seed", "n_tests")
    app = change(open_app(method="holm", **dict.fromkeys(names, value)), example="table1")
    assert "Holm at 0.05 selects 1 of 5" in words(app)
    assert figures(app)["π0"] == "1"


def test_data_and_settings_survive_every_page():
    app = change(upload(open_app(), GOLUB), method="by", threshold=0.1, ties="min")
    before = app.subheader[0].value
    for page in ("learn", "null_proportion", "simulate", "compare_methods", "analyze"):
        go(app, page)
    assert app.subheader[0].value == before
    assert app.selectbox(key="ties").value == "min"
