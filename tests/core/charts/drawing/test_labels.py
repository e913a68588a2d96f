from itertools import combinations

import numpy as np
import pytest
import vl_convert

from fdrcore.charts import ChartStyle
from fdrcore.charts.drawing.labels import shorten, text_width
from fdrcore.charts.views import ChartChoices, draw_view
from tests.samples import AIRWAY, study_of


@pytest.fixture(scope="module")
def shortlisted_airway():
    return study_of(AIRWAY, min_effect=1)


def text_boxes(node):
    if node.get("marktype") == "text" and node.get("role") == "mark":
        for item in node["items"]:
            width, size = 0.85 * text_width(item["text"], item["fontSize"]), item["fontSize"]
            left = (
                item["x"]
                + item.get("dx", 0)
                - width * {"left": 0, "center": 0.5, "right": 1}[item["align"]]
            )
            middle = item["y"] + item.get("dy", 0)
            yield item["text"], left, middle - size / 2, left + width, middle + size / 2
    for child in node.get("items", []):
        yield from text_boxes(child)


def test_a_long_name_keeps_both_ends():
    term = "positive regulation of transcription by RNA polymerase II"
    short = shorten(term, 90, 8)
    assert short.startswith("positive") and short.endswith("ase II") and text_width(short, 8) <= 90
    assert shorten(f"GO:0045944~{term}", 90, 8).startswith("GO:0045944~pos")
    assert shorten("FKBP5", 10, 8) == "FKBP5"


@pytest.mark.parametrize(
    ("width_mm", "pixels"), [(85, None), (175, None), (None, 250), (None, 450)]
)
def test_labels_cover_neither_each_other_nor_the_lines_text(shortlisted_airway, width_mm, pixels):
    near_the_line = np.flatnonzero(
        (shortlisted_airway.table.effect < -3) & (shortlisted_airway.table.pvalues < 0.01)
    )[:8]
    marked = [*np.argsort(shortlisted_airway.table.pvalues)[:12], *near_the_line]
    chart = draw_view(
        "volcano", shortlisted_airway, None, ChartStyle(width_mm=width_mm), ChartChoices(marked)
    )
    spec = chart.to_json() | ({"width": pixels, "height": 300} if pixels else {})
    boxes = list(text_boxes(vl_convert.vegalite_to_scenegraph(spec)["scenegraph"]))
    assert len(boxes) > 15 and "FDR 5%" in [box[0] for box in boxes]
    for a, b in combinations(boxes, 2):
        assert a[3] <= b[1] or b[3] <= a[1] or a[4] <= b[2] or b[4] <= a[2], (a, b)
