import pytest

from tests.apptest import answer, change, click, figures, go, open_app, upload, words
from tests.samples import gene_table, healthy


@pytest.mark.parametrize("page", ["null_proportion", "compare_methods"])
def test_without_data_an_example_is_one_click_away(page):
    assert "airway_dexamethasone.csv" in words(click(open_app(page), "Use the"))


@pytest.mark.parametrize(
    "p", [[0.0] * 30, [1.0] * 30, [0.3] * 30, [0.051], healthy(200) / 100], ids=range(5)
)
def test_awkward_data_on_every_page(p):
    app = upload(open_app(), gene_table(p))
    assert answer(app) and not app.error
    for page in ("null_proportion", "compare_methods"):
        assert go(app, page).get("vega_lite_chart") and not app.error


def test_an_estimator_is_used_with_one_click_and_leaves_the_selection():
    app = open_app("null_proportion", example="hedenfalk")
    assert "upper bound on π0 at 0.64 (95% interval 0.56 to 0.73)" in words(app)
    assert figures(app)["qvalue smoother"] == "0.67"
    change(app, bins_rule="count")
    assert figures(app)["Last histogram height"] == "0.688"
    app.button(key="use_qvalue_smoother").click().run()
    assert answer(go(app, "analyze")).startswith("94 of")
    assert "162 have an FDR estimate" in words(change(app, rows_all="Disagreeing"))


def test_null_proportion_warns_of_too_few_tests():
    assert "from 5 tests" in open_app("null_proportion", example="table1").warning[0].value


def test_compare_methods():
    app = open_app("compare_methods", example="hedenfalk")
    counts = app.table[0].value
    assert counts.loc["Benjamini–Hochberg (FDR)", "At 0.05"] == "94"
    assert counts.loc["Benjamini–Yekutieli (FDR)", "At 0.2"] == "19"
    assert len(app.dataframe[0].value) == 94 - int(counts.loc["Holm (FWER)", "At 0.05"])
    assert "No test changes" in words(change(app, compare_second="bh"))


def test_one_experiment_goes_to_analyze():
    app = change(open_app("simulate"), sim_tests=300, sim_shape="beta")
    assert " of 300 " in answer(click(app, "Send to Analyze"))


@pytest.mark.parametrize("view", ["many", "pi0"])
def test_long_runs_wait_for_the_button_and_are_kept(view):
    app = change(open_app("simulate"), sim_view=view)
    assert not app.table
    results = click(app, "Run", exact=True).table[0].value
    assert go(go(app, "learn"), "simulate").table[0].value.equals(results)
    assert "settings have changed" in words(change(app, sim_tests=50))


def test_a_run_that_is_too_long_is_refused():
    app = click(change(open_app("simulate"), sim_view="pi0", sim_tests=100_000), "Run", exact=True)
    assert "fewer tests or fewer repeats" in words(app)


def test_confounding_and_a_covariate_bring_their_remedies():
    app = change(open_app("simulate"), sim_confounding=0.75, sim_covariate=True)
    before = words(click(app, "Use 5,000 tests"))
    assert "BH, weighted" in before and "BH, empirical null" in before
    assert words(click(app, "Run again")) != before
