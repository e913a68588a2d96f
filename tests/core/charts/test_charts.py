import xml.etree.ElementTree as ET

import numpy as np
import pandas as pd
import pytest
import vl_convert

from fdrcore import InputError, analyze, compare_contrasts
from fdrcore.charts import ChartStyle, pvalue_histogram, rank_plot, volcano_plot, z_plot
from fdrcore.charts.boxes import ranges_of_box
from fdrcore.charts.drawing.drawing import Drawing, with_domains_as_data
from fdrcore.charts.drawing.layers import CLICKABLE
from fdrcore.charts.drawing.thinning import MAX_POINTS
from fdrcore.charts.views import VIEWS, ChartChoices, draw_view
from tests.samples import (
    AIRWAY,
    GOLUB,
    HOSTILE,
    TABLE1,
    as_csv,
    gene_table,
    healthy,
    stacked_contrasts,
    study_of,
)
from tests.voiding import CASES


def to_svg(chart):
    """In this process, which is quicker for many small charts."""
    spec = chart.to_json() if isinstance(chart, Drawing) else chart.to_dict(validate=False)
    return vl_convert.vegalite_to_svg(spec).encode()


def frames(chart):
    """Of a `Drawing`, or of an Altair chart."""
    if isinstance(chart, Drawing):
        yield from chart.to_vega_lite()["datasets"].values()
        return
    if isinstance(chart.data, pd.DataFrame):
        yield chart.data
    for layer in getattr(chart, "layer", []):
        yield from frames(layer)


def points(chart):
    return next(frames(chart))


def drawn_text(svg):
    return " ".join(ET.fromstring(svg).itertext())


def test_rank_plot_has_the_three_series_and_both_lines():
    result = analyze(TABLE1, method="holm")
    chart = rank_plot(result, labels=list("abcde"))
    dots, rejection, *_ = frames(chart)
    assert dots["tip_feature"].tolist() == list("abcde")
    assert dots["FDR estimate (BH)"].tolist() == result.bh_fdr.tolist()
    assert dots["Adjusted p-value"].tolist() == result.adjusted_p.tolist()
    assert rejection["y"].to_numpy() == pytest.approx(0.05 / (6 - rejection["x"].to_numpy()))
    assert "Threshold 0.05" in drawn_text(to_svg(chart))


def test_rank_plot_opens_on_the_selection():
    result = study_of(GOLUB).result
    assert 695 < points(rank_plot(result))["x"].max() < 1500
    assert points(rank_plot(result, full_range=True))["x"].max() == 3051


def test_z_is_signed_by_a_direction():
    chart = z_plot(analyze([0.05, 0.05]), direction=[-3, 2])
    assert points(chart)["x"].round(2).tolist() == [-1.96, 1.96]


def test_histogram_has_the_estimators_bins():
    result = analyze(healthy(), bins=8, pi0="last_hist")
    bars = points(pvalue_histogram(result))
    assert bars["y"].tolist() == np.histogram(result.p, 8, (0, 1))[0].tolist()
    assert bars["kind"].tolist()[-2:] == ["Other bins", "Last bin"]
    assert f"π0 up to about {result.pi0.value:.3g}" in drawn_text(to_svg(pvalue_histogram(result)))


def test_volcano_puts_ratios_on_a_log_axis_and_names_the_top():
    chart = volcano_plot(
        analyze([1e-9, 0.5, 0.6]), [4, 0.5, 0], labels=["top", "b", "c"], ratio=True
    )
    assert chart.to_dict()["layer"][0]["encoding"]["x"]["scale"]["type"] == "log"
    assert points(chart)["kind"].tolist() == ["Not significant", "Not significant", "Up"]
    assert {"top", "Arrows:"} <= set(drawn_text(to_svg(chart)).split())


@pytest.mark.parametrize("view", ["rank", "z", "volcano"])
def test_zero_stays_visible_at_a_labelled_cap(view):
    study = study_of(gene_table([0, 1e-5, 0.5], logFC=[1, 2, 3]))
    chart = draw_view(view, study, style=ChartStyle(log_y=view == "rank"))
    assert np.isfinite(points(chart).select_dtypes("number")).all(axis=None)
    assert len(points(chart)) == 3
    assert "p = 0 is drawn here" in drawn_text(to_svg(chart))


@pytest.mark.parametrize("view", [view for view in VIEWS if view != "heatmap"])
@pytest.mark.parametrize("p", [[0] * 20, [1] * 20, [0.3] * 20, [0.2], [5e-324, 1]])
@pytest.mark.parametrize("log", [False, True])
def test_degenerate_data_draw(view, p, log):
    table = gene_table(p, logFC=[0] * len(p), chr=[1] * len(p), pos=range(len(p)))
    study, style = study_of(table), ChartStyle(log_y=log, width_mm=85 if log else None)
    if view in ("effects", "overlaps"):
        study = compare_contrasts([table, table], threshold=1)
    assert b"NaN" not in to_svg(draw_view(view, study, style=style))


def test_style_is_applied():
    style = ChartStyle(
        series=["fdr"],
        rejection_line=False,
        threshold_line=False,
        x_limits=(2, 4),
        y_limits=(None, 0.2),
        title="Mine",
        legend="top-left",
        colors={"fdr": "purple"},
        markers={"fdr": "square"},
    )
    spec = rank_plot(analyze(TABLE1), style=style).to_dict()
    layer = spec["layer"][0]
    encoding = layer["encoding"]
    assert (encoding["x"]["scale"]["domain"], encoding["y"]["scale"]["domain"][1]) == ([2, 4], 0.2)
    assert encoding["color"]["scale"] == {"domain": ["FDR estimate"], "range": ["purple"]}
    assert encoding["shape"]["scale"]["range"] == ["square"]
    assert (spec["title"]["text"], encoding["color"]["legend"]["orient"]) == ("Mine", "top-left")


@pytest.mark.parametrize("style", [{"x_limits": (5, 1)}, {"y_limits": (0, 1), "log_y": True}])
def test_impossible_limits_are_explained(style):
    with pytest.raises(InputError, match="axis must"):
        rank_plot(analyze(TABLE1), style=ChartStyle(**style))


def test_thinning_is_bounded_exact_where_it_matters_and_announced():
    result = analyze(healthy(300_000))
    chart = rank_plot(result, full_range=True)
    ranks, boundary = set(points(chart)["x"]), int(result.selected.sum())
    assert len(ranks) <= MAX_POINTS
    assert {*range(1, 151), *range(boundary - 70, boundary + 70), 300_000} <= ranks
    assert np.diff(sorted(ranks)).max() < 300_000 / 50
    assert "Thinned to" in drawn_text(to_svg(chart))


def test_thinning_keeps_an_outlier():
    effect = np.random.default_rng(0).normal(size=50_000)
    effect[123] = 40
    drawn = points(volcano_plot(analyze(healthy(50_000)), effect)).set_index("row")["x"]
    assert drawn.idxmax() == 123


@pytest.mark.parametrize("view", ["volcano", "qq", "manhattan"])
def test_tiny_p_values_keep_their_height(view):
    data = as_csv(
        snp=list("abc"), LOG10P=[350, 900, 1], beta=[1, 2, 3], chr=[1, 2, "X"], pos=[5] * 3
    )
    drawn = next(frame for frame in frames(draw_view(view, study_of(data))) if "row" in frame)
    assert drawn.sort_values("row")["y"].tolist() == [350, 900, 1]


def test_a_marked_test_is_drawn_and_named_though_thinned_away():
    study = study_of(AIRWAY)
    hidden = min({*range(100)} - set(points(draw_view("volcano", study))["row"]))
    chart = draw_view("volcano", study, choices=ChartChoices([hidden]))
    assert hidden in set(points(chart)["row"])
    assert study.table.labels([hidden])[0] in drawn_text(to_svg(chart))


def test_a_group_is_named_and_a_void_guarantee_is_nominal():
    grouped = study_of(stacked_contrasts()[0], group_by="contrast")
    assert "contrast: drug" in drawn_text(to_svg(draw_view("rank", grouped, grouped.group("drug"))))
    assert "Nominal FDR 5%" in drawn_text(
        to_svg(draw_view("volcano", study_of(CASES["filtered"][0])))
    )


def test_a_box_that_holds_the_cap_holds_p_of_zero():
    study = study_of(gene_table([0, 1e-5, 0.5], logFC=[1, 2, 3]))
    cap = points(draw_view("volcano", study))["y"].max()
    box = ranges_of_box("volcano", study.groups[0], (0, 5), (cap + 0.5, cap - 0.5))
    assert study.narrowed(within=box).shortlist.rows.tolist() == [True, False, False]


@pytest.mark.parametrize("text", [*HOSTILE, "bell\x07"])
def test_users_text_is_only_text(text):
    data = as_csv(**{"gene": [text, "b"], "P.Value[1]": [1e-9, 0.5], f"beta {text}": [2, -1]})
    svg = to_svg(draw_view("volcano", study_of(data), style=ChartStyle(title=text)))
    assert text.replace("\x07", "") in drawn_text(svg)
    assert not {"script", "image", "img", "a"} & {
        e.tag.split("}")[1] for e in ET.fromstring(svg).iter()
    }


@pytest.mark.parametrize("view", ["volcano", "rank", "z", "qq"])
def test_a_new_threshold_changes_only_the_data_of_a_live_chart(view):
    charts = [draw_view(view, study_of(AIRWAY, threshold=level)) for level in (0.01, 0.1)]
    strict, lenient = (with_domains_as_data(chart.to_vega_lite()) for chart in charts)
    assert strict["layer"] == lenient["layer"]
    points = next(
        each for each in charts[1].to_vega_lite()["layer"] if each.get("name") == CLICKABLE
    )
    for side in "xy":
        assert (
            list(lenient["datasets"]["ends"][side]) == points["encoding"][side]["scale"]["domain"]
        )
