import numpy as np
import pytest

from fdrcore import compare_contrasts
from fdrcore.charts import ChartStyle
from fdrcore.charts.views import VIEWS, draw_view
from tests.helpers.charts import drawn_text, frames, points, to_svg
from tests.samples import (
    as_csv,
    gene_table,
    study_of,
)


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
    if view in ("effects", "overlaps", "effect_heatmap"):
        study = compare_contrasts([table, table], threshold=1)
    assert b"NaN" not in to_svg(draw_view(view, study, style=style))


@pytest.mark.parametrize("view", ["volcano", "qq", "manhattan"])
def test_tiny_p_values_keep_their_height(view):
    data = as_csv(
        snp=list("abc"), LOG10P=[350, 900, 1], beta=[1, 2, 3], chr=[1, 2, "X"], pos=[5] * 3
    )
    drawn = next(frame for frame in frames(draw_view(view, study_of(data))) if "row" in frame)
    assert drawn.sort_values("row")["y"].tolist() == [350, 900, 1]
