"""Running the pages without a browser."""

import json
from functools import cache

import pyarrow as pa
from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from tests.driver import ROOT

# Each new AppTest would read the metadata of every installed package again.
manifest_scanner.scan_component_manifests = cache(manifest_scanner.scan_component_manifests)

FOLDS = {
    **dict.fromkeys(
        ("p_column", "label_column", "sheet", "scale", "triangle", "effect_scale", "test_kind"),
        "how_read",
    ),
    **dict.fromkeys(("n_tests", "ties", "group_by", "null", "covariate", "per"), "more_options"),
    **dict.fromkeys(
        ("q_values", "sort_by", "descending", "all_columns", "all_groups"), "table_options"
    ),
    **dict.fromkeys(("ask_n_tests", "ask_effect_column"), "notes"),
    **dict.fromkeys(("y_from", "y_to"), "chart_options"),
    **dict.fromkeys(("pasted_names", "any_verdict", "direction"), "name_list"),
}


def run(app):
    for key in getattr(app, "unfolded", ()):
        app.session_state[key] = True
    app.run()
    assert not app.exception
    return app


def open_app(page=None, **link):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params.update(link)
    return go(app, page) if page else run(app)


def go(app, page):
    return run(app.switch_page("app.py" if page == "analyze" else f"pages/{page}.py"))


def unfold(app, *keys):
    """Open popovers and expanders. They stay open for later runs."""
    app.unfolded = (*getattr(app, "unfolded", ()), *keys)
    return run(app)


def upload(app, content, name="table.csv"):
    return upload_all(app, {name: content})


def upload_all(app, files):
    if not app.file_uploader:
        app.session_state["change_data"] = True
        run(app)
    app.file_uploader[0].set_value([(name, one, "text/csv") for name, one in files.items()])
    return run(app)


def change(app, **values):
    for key, value in values.items():
        if key in FOLDS:
            unfold(app, FOLDS[key])
        app.get_by_key(key).set_value(value)
        run(app)
    return app


def active_table(app):
    return app.session_state["visitor"].active_table


def choose(app, **choices):
    """Set choices in the page's state, without opening the menus that hold their controls."""
    visitor, table = app.session_state["visitor"], active_table(app)
    view_fields = {"view": "chart", "search": "search", "shown_group": "group"}
    for name, value in choices.items():
        if name in view_fields:
            setattr(table.view, view_fields[name], value)
        elif name.startswith("log_"):
            visitor.charts.is_log[name.removeprefix("log_")] = value
        elif hasattr(visitor.correction, name):
            setattr(visitor.correction, name, value)
        else:
            table.change({name: value})
    return run(app)


def click(app, label, exact=False):
    if not any(label in plain(one.label) for one in app.button):
        app.session_state["notes"] = True  # their remedies appear only while they are open
        run(app)
    fits = (one for one in app.button if label in plain(one.label))
    next(one for one in fits if not exact or one.label == label).click()
    return run(app)


def plain(markdown):
    return markdown.replace("\\", "").replace("\u2060", "")


def words(app):
    """All the prose on the page."""
    return words_with_bold(app).replace("**", "")


def words_with_bold(app):
    kinds = (
        "header",
        "subheader",
        "markdown",
        "caption",
        "info",
        "warning",
        "error",
        "success",
        "code",
    )
    text = " ".join(element.value for kind in kinds for element in getattr(app, kind))
    return plain(text)


def figures(app):
    return {metric.label: metric.value for metric in app.metric}


def answer(app):
    return plain(app.header[0].value)


def results_grid(app):
    return app.dataframe[-1 - ("Each group" in words(app))]


def rows(app):
    """The results table, under its titles."""
    table = results_grid(app)
    titles = json.loads(table.proto.columns)
    return table.value.rename(columns=lambda name: titles[name]["label"])


def chart_data(app):
    """The tables behind the first chart, layer by layer."""
    datasets = app.get("vega_lite_chart")[0].proto.datasets
    return [pa.ipc.open_stream(one.data.data).read_pandas() for one in datasets]


def copied(app):
    """The text of each copy button, by its label."""
    components = (one.proto for one in app.get("bidi_component"))
    menus = (json.loads(one.json) for one in components if one.component_name == "copy_buttons")
    return {item["label"]: item["text"] for menu in menus for item in menu["items"]}


def tick(app, *positions):
    table = results_grid(app)
    return _select(app, table, {"rows": positions, "columns": [], "cells": []})


def pick(app, **selection):
    """A `point` or a `box` on the chart."""
    return _select(app, app.get("vega_lite_chart")[0], selection)


def _select(app, element, selection):
    """Send what the browser would, as AppTest has no call for it."""
    states = app._tree.get_widget_states()
    states.widgets.add(id=element.proto.id, string_value=json.dumps({"selection": selection}))
    app._run(states)
    assert not app.exception
    return app
