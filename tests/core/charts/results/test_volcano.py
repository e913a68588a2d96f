import numpy as np
import pytest

from fdrcore import analyze, analyze_table
from fdrcore.charts import volcano_plot
from fdrcore.charts.boxes import ranges_of_box
from fdrcore.charts.views import draw_view
from fdrcore.export.images import build_figure
from tests.helpers.charts import drawn_text, points, to_svg
from tests.samples import (
    t_tests,
)

GENES = t_tests(np.random.default_rng(0).choice([0, 1, -1], 600))


def data(*arguments):
    return list(draw_view(*arguments).to_vega_lite()["datasets"].values())


def test_volcano_puts_ratios_on_a_log_axis_and_names_the_top():
    chart = volcano_plot(
        analyze([1e-9, 0.5, 0.6]), [4, 0.5, 0], labels=["top", "b", "c"], ratio=True
    )
    assert chart.to_dict()["layer"][0]["encoding"]["x"]["scale"]["type"] == "log"
    assert points(chart)["kind"].tolist() == ["Not significant", "Not significant", "Up"]
    assert {"top", "Arrows:"} <= set(drawn_text(to_svg(chart)).split())


@pytest.mark.parametrize("as_ratio", [False, True])
def test_infinite_and_far_effects_are_drawn_at_the_edge(as_ratio):
    genes = GENES[["gene", "logFC", "pvalue"]].set_index("gene")
    far = genes.pvalue.nsmallest(3).index
    genes.loc[far, "logFC"] = np.copysign([np.inf, np.inf, 30], genes.logFC[far])
    table = genes.assign(ratio=2**genes.logFC).drop(columns="logFC") if as_ratio else genes
    study = analyze_table(table.reset_index())
    points, _, arrows, *_ = data("volcano", study)
    x = points.set_index("tip_feature").x
    x = np.log2(x) if as_ratio else x
    assert x[far].abs().to_numpy() == pytest.approx(x.abs().max()) and x.abs().max() < 4
    assert (np.sign(x[far]) == np.sign(genes.logFC[far])).all()
    assert sorted(arrows.angle) == sorted(np.where(genes.logFC[far] > 0, 90, 270))
    assert "3 tests off the scale" in build_figure("volcano", study).caption
    box = (2**2.5, 2**4) if as_ratio else (2.5, 4)
    ranges = ranges_of_box("volcano", study.groups[0], box, None)
    taken = study.table.table.gene[study.narrowed(within=ranges).shortlist.rows]
    assert set(taken) == {name for name in far if genes.logFC[name] > 0} != set()
