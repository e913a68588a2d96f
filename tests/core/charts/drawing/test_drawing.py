import pytest

from fdrcore.charts.drawing.drawing import with_domains_as_data
from fdrcore.charts.drawing.layers import CLICKABLE
from fdrcore.charts.views import draw_view
from tests.samples import (
    AIRWAY,
    study_of,
)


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
