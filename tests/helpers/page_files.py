"""What a page that runs without a browser shows, and what its Download buttons would give."""

from unittest.mock import patch

from pages.components import files
from tests.apptest import chart_data, rows, run, words


def downloads_of(app, *endings):
    offered = {}

    def note(download):
        offered[download.file_name.rsplit(".", 1)[1]] = download.build

    with patch.object(files, "_button_and_outcome", note):
        app.session_state["download_menu"] = True
        run(app)
    app.session_state["download_menu"] = False
    run(app)
    return {ending: offered[ending]() for ending in endings}


def screen_of(app):
    charts = [frame.to_csv() for frame in chart_data(app)] if app.get("vega_lite_chart") else []
    return words(app), charts, rows(app).to_csv() if app.dataframe else ""
