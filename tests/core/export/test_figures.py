import io
import json
import re
import socket
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import vl_convert
from PIL import Image
from scipy.spatial import KDTree

from fdrcore import InputError
from fdrcore.charts import ChartStyle
from fdrcore.charts.drawing.labels import text_width
from fdrcore.charts.views import ChartChoices, draw_view
from fdrcore.export import images
from fdrcore.export.images import build_figure
from tests.samples import AIRWAY, study_of


@pytest.fixture(scope="module")
def airway():
    return study_of(AIRWAY, min_effect=1)


def test_each_format_has_the_width_that_was_asked_for(airway):
    style = ChartStyle(width_mm=85, font="Times New Roman", font_size=7)
    png, svg, pdf = (
        build_figure("volcano", airway, style=style).image(kind) for kind in ("png", "svg", "pdf")
    )
    image = Image.open(io.BytesIO(png))
    assert image.width / image.info["dpi"][0] * 25.4 == pytest.approx(85, abs=0.3)
    assert b'width="85mm"' in svg and b"Times New Roman" in svg and b'font-size="7px"' in svg
    assert b"FDR 5%" in svg and b"Thinned" not in svg
    assert float(re.search(rb"/MediaBox \[0 0 ([\d.]+)", pdf)[1]) / 72 * 25.4 == pytest.approx(
        85, abs=0.3
    )


def test_only_covered_points_are_left_out(airway):
    spec = draw_view("volcano", airway, style=ChartStyle(width_mm=175)).to_json()
    scales = [spec["layer"][0]["encoding"][axis]["scale"]["domain"] for axis in "xy"]
    per_point = np.ptp(scales, axis=1) / (440, 270)
    drawn = np.array([(row["x"], row["y"]) for row in spec["datasets"]["table0"]])
    everything = np.column_stack([airway.table.effect, -np.log10(airway.table.pvalues)])
    assert len(drawn) < 3000
    assert drawn[:, 1].min() == everything[:, 1].min()
    assert KDTree(drawn / per_point).query(everything / per_point)[0].max() < 2.2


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


@pytest.mark.parametrize(
    ("width_mm", "pixels"), [(85, None), (175, None), (None, 250), (None, 450)]
)
def test_labels_cover_neither_each_other_nor_the_lines_text(airway, width_mm, pixels):
    near_the_line = np.flatnonzero((airway.table.effect < -3) & (airway.table.pvalues < 0.01))[:8]
    marked = [*np.argsort(airway.table.pvalues)[:12], *near_the_line]
    chart = draw_view("volcano", airway, None, ChartStyle(width_mm=width_mm), ChartChoices(marked))
    spec = chart.to_json() | ({"width": pixels, "height": 300} if pixels else {})
    boxes = list(text_boxes(vl_convert.vegalite_to_scenegraph(spec)["scenegraph"]))
    assert len(boxes) > 15 and "FDR 5%" in [box[0] for box in boxes]
    for a, b in combinations(boxes, 2):
        assert a[3] <= b[1] or b[3] <= a[1] or a[4] <= b[2] or b[4] <= a[2], (a, b)


@pytest.mark.parametrize("style", [{"width_mm": 5}, {"font_size": 100}, {"font": 'x"; y'}])
def test_impossible_figures_are_refused(style):
    with pytest.raises(InputError, match="must be"):
        ChartStyle(**style)


def test_the_renderer_fetches_nothing():
    with socket.create_server(("127.0.0.1", 0)) as trap:
        trap.setblocking(False)
        url = f"http://127.0.0.1:{trap.getsockname()[1]}/data.json"
        job = json.dumps([["svg", {"data": {"url": url}, "mark": "point"}]]).encode()
        script = [sys.executable, "-P", Path(images.__file__).with_name("render_process.py")]
        done = subprocess.run(script, input=job, capture_output=True, timeout=30)
        assert b"TypeError" not in done.stderr
        with pytest.raises(BlockingIOError):
            trap.accept()
