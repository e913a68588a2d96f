import pytest

from fdrcore import InputError, analyze
from fdrcore.charts import ChartStyle, rank_plot
from tests.samples import (
    TABLE1,
)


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
