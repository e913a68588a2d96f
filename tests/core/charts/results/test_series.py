import pytest

from fdrcore import analyze
from fdrcore.charts import rank_plot, z_plot
from tests.helpers.charts import drawn_text, frames, points, to_svg
from tests.samples import (
    GOLUB,
    TABLE1,
    study_of,
)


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
