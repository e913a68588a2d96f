"""The page keeps each result beside its own row's name, whatever is sorted, ticked or clicked."""

import json

import pytest

from tests.apptest import (
    active_table,
    change,
    chart_data,
    choose,
    click,
    copied,
    go,
    open_app,
    pick,
    results_grid,
    rows,
    run,
    tick,
    unfold,
    upload,
    words,
)
from tests.rows.awkward import CASES, assert_rows
from tests.rows.readers import assert_explains, assert_names, tidy, tooltips


@pytest.fixture(params=["plain", "grouped and weighted", "rows_with", "stacked"])
def visit(request):
    """The page on the last group, and that group's tests."""
    case = CASES[request.param]
    app = upload(open_app(), case.csv)
    choose(app, **case.reading, **case.design, shown_group=case.groups[-1])
    return app, case.rows_of(case.groups[-1])


def table(app, truth):
    return tidy(rows(app).drop(columns="chr", errors="ignore"), truth, z="signed_z")


def test_the_table_in_each_order_and_filter(visit):
    app, truth = visit
    assert table(app, truth).p.fillna(2).is_monotonic_increasing
    assert_rows(table(app, truth), truth)
    change(app, all_columns=True, q_values=True, sort_by="logFC", descending=True)
    assert table(app, truth).logFC.is_monotonic_decreasing
    assert_rows(table(app, truth), truth)
    assert_rows(table(change(app, rows_all="Significant"), truth), truth[truth.selected])
    name = truth.gene[truth.gene != ""].mode()[0]
    assert_rows(table(change(app, search=name), truth), truth[truth.gene == name])


def test_a_tick_marks_and_explains_its_row_and_stays_with_it(visit):
    app, truth = visit
    change(app, rows_all="Significant", sort_by="logFC")
    ticked = truth[truth.selected].sort_values("logFC").iloc[5]
    assert_explains(words(tick(app, 5)), ticked)
    for changes in ({}, {"descending": True}, {"rows_all": "All"}):
        assert chart_data(change(app, **changes))[-4].x.tolist() == [ticked.logFC]
        (shown,) = active_table(app).picks.first_ticks if changes else [5]
        assert rows(app).logFC[shown] == ticked.logFC


def test_a_tick_is_taken_even_if_its_run_was_cut_short(visit):
    app, truth = visit
    change(app, rows_all="Significant", sort_by="logFC")
    # This changes the table's state with no callback, as a run that is stopped early does.
    app.session_state[active_table(app).picks.grid_key] = {"selection": {"rows": [5]}}
    assert_explains(words(run(app)), truth[truth.selected].sort_values("logFC").iloc[5])


def test_a_tick_from_the_table_before_shows_in_the_present_one(visit):
    app, _ = visit
    picks = active_table(tick(app, 5)).picks
    late_tick = picks.ticked
    effect = rows(app).logFC[5]
    change(tick(app), descending=True)
    picks.ticked = late_tick
    (shown,) = json.loads(results_grid(run(app)).proto.selection_default)["selection"]["rows"]
    assert rows(app).logFC[shown] == effect


def test_a_click_explains_its_point_and_a_box_takes_its_rows(visit):
    app, truth = visit
    points = chart_data(app)[0]
    assert_rows(tooltips(points.filter(like="tip_"), truth), truth, rtol=6e-3, complete=False)
    point = points.loc[points.x.idxmax()]
    pick(app, point=[{"row": int(point.row)}])
    assert_explains(words(app), truth.loc[truth.dropna(subset="p").logFC.idxmax()])

    pick(app, box={"x": [-3, -0.8], "y": [1, 7]})
    inside = truth.query("selected and -3 <= logFC <= -0.8 and 1 <= neg_log10_p <= 7")
    assert_rows(table(app, truth), inside)
    lists = copied(unfold(app, "copy_menu"))
    assert_names(lists["Shortlist"].split("\n"), inside)
    assert_names(lists["Significant, up"].split("\n"), truth.query("selected and logFC > 0"))


def test_the_tests_that_another_method_drops(visit):
    app, truth = visit
    go(app, "compare_methods")
    found = rows(app)
    label = next(name for name in found if name.startswith("Adjusted p,"))
    assert_rows(tidy(found, truth, **{label: "adjusted_p"}), truth, complete=False)


def test_a_tick_does_not_pass_to_another_test_when_the_rows_change():
    app = upload(open_app(), b",a,b,c\na,0,0.02,0.6\nb,0.01,0,0.9\nc,0.3,0.7,0")
    app = tick(click(app, "Both"), 5)
    assert "“c vs b” has a raw p-value of 0.9" in words(app)
    assert "“c vs b” has a raw" in words(change(app, label_column="pair"))
    assert "has a raw" not in words(change(app, triangle="lower"))
