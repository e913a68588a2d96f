"""Each way out of the product, as data that a test can look at."""

import io
import re
from html import unescape
from unittest import mock

import pandas as pd
from python_calamine import CalamineWorkbook

from fdrcore.charts.views import draw_view
from fdrcore.export import report
from fdrcore.export.files import file_content
from fdrcore.tables.results import TableOptions


def written(study, kind, group=None, **options):
    return b"".join(file_content(study, kind, TableOptions(**options), group=group))


def read_text(content, separator=","):
    return pd.read_csv(io.BytesIO(content), sep=separator, dtype=str, keep_default_na=False)


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    cells = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    return {name: pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in cells.items()}


def ranking(study, group=None):
    lines = written(study, "rnk", group).decode().splitlines()
    return {name: float(score) for name, score in (line.split("\t") for line in lines)}


def chart_data(*arguments):
    """The data frame of each layer of a view."""
    return list(draw_view(*arguments).to_vega_lite()["datasets"].values())


def drawn_points(layers):
    return next(frame for frame in layers if "tip_feature" in frame)


def drawn_lines(layers):
    """The height of each labelled line across the chart, by its label."""
    lines = next(frame for frame in layers if "below" in frame)
    return dict(zip(lines.text, lines.y, strict=True))


def report_and_charts(study, group=None, **options):
    """The report's HTML, and the data of its charts, which are not rendered."""
    charts = []

    def keep(drawn, kind):
        charts.extend(list(chart.to_vega_lite()["datasets"].values()) for chart in drawn)
        return [b"<svg/>"] * len(drawn)

    with mock.patch.object(report, "render", keep):
        return written(study, "html", group, **options).decode(), charts


def report_text(page):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", page)).split())


def report_table(page, heading):
    table = re.search(rf"<h2>{heading}</h2>.*?<table>(.*?)</table>", page, re.DOTALL)[1]
    header, *cells = (
        [unescape(cell) for cell in re.findall(r"<t[hd]>(.*?)</t[hd]>", row)]
        for row in table.split("</tr>")[:-1]
    )
    return pd.DataFrame(cells, columns=header)
