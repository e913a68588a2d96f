"""A figure shows every finding, or says in the figure how many it does not.

The points and the words are read from the rendered SVG, for random tables, limits and thinning.
"""

import re
import xml.etree.ElementTree as ET

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr

import fdrcore
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.views import ChartChoices, draw_view
from tests.helpers.charts import to_svg

# Each chart draws its findings in colours of their own.
UP, DOWN, BLUE, GREEN = "#dc3d57", "#3d6be0", "#2a7fd0", "#119c78"
COLOURS = {
    "volcano": {UP, DOWN},
    "manhattan": {BLUE},
    "qq": {BLUE},
    "effects": {GREEN},
    "rank": {BLUE},
    "z": {BLUE},
}


def random_table(random, count):
    z = random.standard_normal(count) + random.choice([0, 6, -6], count, p=[0.6, 0.2, 0.2])
    effect = z * random.lognormal(-1, 0.5, count)
    odd = random.choice(count, 9, replace=False)
    effect[odd] *= np.resize([np.nan, np.inf, 50], 9)
    scaffolds = random.integers(0, random.choice([5, 900]), count)
    table = {"gene": [f"g{row}" for row in range(count)], "log2FC": effect, "p": 2 * ndtr(-abs(z))}
    position = np.where(random.random(count) < 0.02, np.nan, random.integers(1, 10**6, count))
    return pd.DataFrame(table | {"chr": [f"s{n}" for n in scaffolds], "pos": position})


def random_limits(random, view):
    x, y = {
        "volcano": ((-2, 1.5), (2, 9)),
        "effects": ((-2, 1.5), (-1, 3)),
        "manhattan": ((2e5, 2e6), (3, 9)),
        "qq": ((0.5, 2), (1, 8)),
        "rank": ((20, 300), (1e-9, 0.01)),
        "z": ((-6.5, 5), (1e-9, 0.01)),
    }[view]
    return [tuple(end if random.random() < 0.5 else None for end in ends) for ends in (x, y)]


def read_figure(drawing, colours=()):
    """How many points of these colours are inside the plot, and all of its text."""
    root = ET.fromstring(to_svg(drawing))
    frame = next(
        node
        for node in root.iter()
        if "h" in node.get("d", "")
        and node.get("stroke-width") != "0"
        and re.fullmatch(r"M0(\.5)?,0(\.5)?h[\d.]+v[\d.]+h-[\d.]+Z", node.get("d"))
        and not node.get("d").startswith("M0,0h0")
    )
    width, height = map(float, re.findall(r"[hv]([\d.]+)", frame.get("d"))[:2])
    n_points = 0
    for group in root.iter():
        if "mark-symbol role-mark" in group.get("class", ""):
            for point in (point for point in group.iter() if point.get("fill") in colours):
                x, y = map(float, re.findall(r"-?[\d.]+(?:e-?\d+)?", point.get("transform"))[:2])
                n_points += -0.5 <= x <= width + 0.5 and -0.5 <= y <= height + 0.5
    return n_points, " ".join(" ".join(root.itertext()).split())


def findings_said_to_be_missing(text):
    return sum(int(count.replace(",", "")) for count in re.findall(r"([\d,]+) findings?\b", text))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("view", COLOURS)
def test_each_finding_is_drawn_or_counted(view, seed):
    random = np.random.default_rng([seed, len(view)])
    table = random_table(random, 1500)
    if view == "effects":
        other = table.assign(log2FC=table.log2FC * 0.8).sample(frac=0.9, random_state=0)
        study = fdrcore.compare_contrasts({"A": table, "B": other}, at_least=1)
    else:
        study = fdrcore.analyze_table(table)
    x_limits, y_limits = random_limits(random, view)
    most = 500 if seed % 2 else 10**6
    style = ChartStyle(
        width_mm=175, x_limits=x_limits, y_limits=y_limits, max_points=most, series=("adjusted_p",)
    )

    drawing = draw_view(view, study, style=style)
    n_drawn, text = read_figure(drawing, COLOURS[view])
    if view in ("rank", "z"):  # these draw the other tests in the same colour
        n_drawn -= (drawing.layers[0].data["Adjusted p-value"] > 0.05).sum()
    assert study.n_selected > 400
    assert n_drawn + findings_said_to_be_missing(text) == study.n_selected


def test_findings_past_a_limit_stand_at_the_edge_and_are_counted():
    table = random_table(np.random.default_rng(0), 400).replace([np.inf, -np.inf], np.nan).dropna()
    study = fdrcore.analyze_table(table)
    n_past = int((study.column("selected") & (abs(table.log2FC.to_numpy()) > 3)).sum())
    style = ChartStyle(width_mm=85, x_limits=(-3, 3), max_points=10**6)
    n_drawn, text = read_figure(draw_view("volcano", study, style=style), COLOURS["volcano"])
    assert n_drawn == study.n_selected and f"Arrows: {n_past} tests" in text


@pytest.mark.parametrize(
    ("view", "limits", "is_past"),
    [
        ("rank", {"x_limits": (None, 50.5)}, lambda study: study.column("rank") > 50),
        ("z", {"x_limits": (-5, 5)}, lambda study: abs(study.column("z")) > 5),
        ("z", {"y_limits": (0, 0.001)}, lambda study: study.column("adjusted_p") > 0.001),
    ],
)
def test_the_rank_and_z_plots_also_put_findings_at_the_edge(view, limits, is_past):
    study = fdrcore.analyze_table(random_table(np.random.default_rng(0), 400))
    n_past = int((study.column("selected") & is_past(study)).sum())
    style = ChartStyle(width_mm=175, max_points=10**6, series=("adjusted_p",), **limits)
    drawing = draw_view(view, study, style=style)
    n_drawn, text = read_figure(drawing, COLOURS[view])
    n_others = (drawing.layers[0].data["Adjusted p-value"] > 0.05).sum()
    assert n_past > 5 and f"Arrows: {n_past} tests" in text
    assert n_drawn - n_others == study.n_selected


def test_the_z_plot_counts_the_findings_that_have_no_z():
    table = pd.DataFrame({"p": [0.7, 1e-4, 1e-6, 1e-5], "score": [np.nan, np.nan, 4.9, -4.4]})
    study = fdrcore.analyze_table(table, z_column="score")
    text = read_figure(draw_view("z", study, style=ChartStyle(width_mm=175)))[1]
    assert "2 tests with no z-value, with 1 finding among them" in text


def test_the_heat_map_counts_the_findings_that_it_has_no_room_for():
    p = pd.DataFrame(np.random.default_rng(0).random((80, 3)) ** 8, columns=["p_a", "p_b", "p_c"])
    study = fdrcore.analyze_table(p, p_columns="all", pooled=True)
    n_drawn, text = read_figure(
        draw_view("heatmap", study, style=ChartStyle(width_mm=85)), {"black"}
    )
    assert n_drawn + findings_said_to_be_missing(text) == study.n_selected > n_drawn


def test_the_overlaps_count_the_findings_that_are_in_no_bar():
    random = np.random.default_rng(0)
    study = fdrcore.compare_contrasts([random_table(random, 500) for _ in range(5)], at_least=2)
    drawing = draw_view("overlaps", study, style=ChartStyle(width_mm=85))
    in_bars = drawing.layers[1].data["found"].sum()
    assert (
        in_bars + findings_said_to_be_missing(read_figure(drawing)[1]) == study.n_selected > in_bars
    )


def test_with_no_findings_the_overlaps_are_an_empty_chart():
    null = pd.DataFrame({"gene": list("abcd"), "log2FC": [1, -1, 1, -1], "p": [0.3, 0.5, 0.7, 0.9]})
    study = fdrcore.compare_contrasts({"A": null, "B": null[::-1]})
    assert (
        "Nothing is significant"
        in read_figure(draw_view("overlaps", study, style=ChartStyle(width_mm=85)))[1]
    )


def test_long_names_of_points_and_contrasts_stay_apart():
    stem = "REGULATION_OF_THE_RESPONSE_TO_DEXAMETHASONE_AT"
    random = np.random.default_rng(0)
    table = random_table(random, 300).dropna().nsmallest(300, "p")
    table["gene"] = [f"{stem}_{row}_HOURS_{stem}" for row in range(len(table))]
    drawing = draw_view(
        "volcano",
        fdrcore.analyze_table(table),
        style=ChartStyle(width_mm=175),
        choices=ChartChoices((10, 25)),
    )
    assert all(f"{row}_" in read_figure(drawing)[1] for row in (10, 25))

    tables = {f"{stem}_{hours}h_{stem}": random_table(random, 300) for hours in (6, 12)}
    for view in ("overlaps", "effects"):
        text = read_figure(
            draw_view(view, fdrcore.compare_contrasts(tables), style=ChartStyle(width_mm=85))
        )[1]
        assert "6h" in text and "12h" in text
