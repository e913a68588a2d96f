import numpy as np
import pytest
from scipy.spatial import KDTree

from fdrcore import analyze
from fdrcore.charts import ChartStyle, rank_plot, volcano_plot
from fdrcore.charts.drawing.thinning import MAX_POINTS
from fdrcore.charts.views import ChartChoices, draw_view
from tests.helpers.charts import drawn_text, points, to_svg
from tests.samples import (
    AIRWAY,
    healthy,
    study_of,
)


@pytest.fixture(scope="module")
def shortlisted_airway():
    return study_of(AIRWAY, min_effect=1)


def test_thinning_is_bounded_exact_where_it_matters_and_announced():
    result = analyze(healthy(300_000))
    chart = rank_plot(result, full_range=True)
    ranks, boundary = set(points(chart)["x"]), int(result.selected.sum())
    assert len(ranks) <= MAX_POINTS
    assert {*range(1, 151), *range(boundary - 70, boundary + 70), 300_000} <= ranks
    assert np.diff(sorted(ranks)).max() < 300_000 / 50
    n_hidden = boundary - sum(rank <= boundary for rank in ranks)
    assert f"Thinned: {n_hidden:,} findings not drawn" in drawn_text(to_svg(chart))


def test_thinning_keeps_an_outlier():
    effect = np.random.default_rng(0).normal(size=50_000)
    effect[123] = 40
    drawn = points(volcano_plot(analyze(healthy(50_000)), effect)).set_index("row")["x"]
    assert drawn.idxmax() == 123


def test_a_marked_test_is_drawn_and_named_though_thinned_away():
    study = study_of(AIRWAY)
    hidden = min({*range(100)} - set(points(draw_view("volcano", study))["row"]))
    chart = draw_view("volcano", study, choices=ChartChoices([hidden]))
    assert hidden in set(points(chart)["row"])
    assert study.table.labels([hidden])[0] in drawn_text(to_svg(chart))


def test_only_covered_points_are_left_out(shortlisted_airway):
    spec = draw_view("volcano", shortlisted_airway, style=ChartStyle(width_mm=175)).to_json()
    scales = [spec["layer"][0]["encoding"][axis]["scale"]["domain"] for axis in "xy"]
    per_point = np.ptp(scales, axis=1) / (440, 270)
    drawn = np.array([(row["x"], row["y"]) for row in spec["datasets"]["table0"]])
    everything = np.column_stack(
        [shortlisted_airway.table.effect, -np.log10(shortlisted_airway.table.pvalues)]
    )
    assert len(drawn) < 3000
    assert drawn[:, 1].min() == everything[:, 1].min()
    assert KDTree(drawn / per_point).query(everything / per_point)[0].max() < 2.2
