import xml.etree.ElementTree as ET

import pandas as pd
import vl_convert

from fdrcore.charts.drawing.drawing import Drawing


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
