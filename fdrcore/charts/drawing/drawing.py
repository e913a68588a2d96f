"""A finished chart, which can be given to the page, to the renderer or to a notebook.

It is plain Vega-Lite, because Altair checks every piece as it is built, which would slow down each
redraw. `python -m benchmarks tricks` measures that. Only `to_altair` uses Altair's classes.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.charts.drawing.encodings import Spec, text_field
from fdrcore.charts.drawing.layers import AnyLayer, Layer, LayerGroup
from fdrcore.charts.drawing.style import GREY, HEIGHT, ChartStyle
from fdrcore.phrasing import join_sentences
from fdrcore.short_names import clip_text

_WIDTH = 640  # the page stretches it
_LETTER_WIDTH = 0.56  # of the font's size, a little more than common fonts take
_LONGEST_DESCRIPTION = 500
_LONGEST_LEGEND_ENTRY = 40


@dataclass(frozen=True, eq=False)
class Drawing:
    """A chart's layers, with its words.

    Attributes:
        layers: From the back to the front.
        subject: What it shows. With `result`, this is its text alternative.
        result: What can be read from it.
        style: Its size, title and fonts.
        notes: Shown under the title on screen. In print they belong in the caption.
        omissions: Those of the notes that count findings which are not drawn in their place. A
            figure travels without its caption, so these stay in it.
        height: On screen.
        uses_canvas: Whether it has so many marks that a canvas redraws them faster than SVG.
        legend: The entries that a user can reword.
    """

    layers: Sequence[AnyLayer]
    subject: str
    result: str = ""
    style: ChartStyle = field(default_factory=ChartStyle)
    notes: Sequence[str] = ()
    omissions: Sequence[str] = ()
    height: int = HEIGHT
    uses_canvas: bool = False
    legend: Sequence[str] = ()

    @property
    def description(self) -> str:
        return clip_text(join_sentences(self.subject, self.result), _LONGEST_DESCRIPTION)

    def to_vega_lite(self) -> Spec:
        """With the data frames under "datasets", named by their place in the chart."""
        datasets: dict[str, pd.DataFrame] = {}

        def convert(layer: AnyLayer) -> Spec:
            if isinstance(layer, LayerGroup):
                return {"layer": [convert(member) for member in layer.layers]}
            name = f"table{len(datasets)}"
            datasets[name] = layer.data
            return {"data": {"name": name}} | layer.properties

        layers = [convert(layer) for layer in self.layers]
        return self._properties() | {
            "$schema": alt.SCHEMA_URL,
            "layer": layers,
            "datasets": datasets,
        }

    def to_json(self) -> Spec:
        """Vega-Lite with its data as plain values."""
        spec = self.to_vega_lite()
        datasets = {name: data.to_dict("records") for name, data in spec["datasets"].items()}
        return spec | {"datasets": datasets}

    def to_altair(self) -> alt.LayerChart:
        properties = self._properties()
        properties["params"] = [alt.VariableParameter(**param) for param in properties["params"]]
        chart = alt.LayerChart(**properties)
        chart.layer = [_to_altair(layer) for layer in self.layers]
        return chart

    def _properties(self) -> Spec:
        properties: Spec = {
            "description": self.description,
            "width": _WIDTH,
            "height": self.height,
            "config": _config(self.style),
            "params": self._parameters(),
            "usermeta": self._metadata(),
        }
        if self.style.print_size:
            properties["width"], properties["height"] = self.style.print_size
            properties["autosize"] = {"type": "fit", "contains": "padding"}
            properties["background"] = "white"
        heading = self._heading()
        if heading:
            properties["title"] = heading
        return properties

    def _parameters(self) -> list[Spec]:
        parameters: list[Spec] = [{"name": "ink", "value": "black"}]
        if self.style.legend_words:  # as a value, so that the user's text is in no expression
            words = {
                old: clip_text(new, _LONGEST_LEGEND_ENTRY)
                for old, new in self.style.legend_words.items()
            }
            parameters.append({"name": "legend_words", "value": words})
        return parameters

    def _metadata(self) -> Spec:
        metadata: Spec = {
            "subject": clip_text(self.subject),
            "title": clip_text(self.style.title),
            "notes": list(self.notes),
            "legend": list(self.legend),
        }
        if self.uses_canvas:
            metadata["embedOptions"] = {"renderer": "canvas"}
        return metadata

    def _heading(self) -> Spec | None:
        style = self.style
        title = clip_text(style.title)
        notes = lines_in_figure(self.omissions, style) if style.print_size else list(self.notes)
        look: Spec = {"anchor": "start", "subtitleColor": GREY, "subtitleFontSize": style.text_size}
        if style.print_size:
            look["limit"] = style.print_size[0] - 10
        if title and notes:
            return look | {"text": title, "subtitle": notes}
        if title:
            return look | {"text": title}
        if notes:
            return look | {
                "text": notes,
                "fontSize": style.text_size,
                "fontWeight": 400,
                "color": GREY,
            }
        return None


def lines_in_figure(sentences: Sequence[str], style: ChartStyle) -> list[str]:
    """Wrapped to the width of a figure for print."""
    width, _ = style.print_size or (_WIDTH, 0)
    return textwrap.wrap(" ".join(sentences), int(width / (_LETTER_WIDTH * style.text_size)))


def empty_drawing(message: str, style: ChartStyle) -> Drawing:
    """In place of a chart that has nothing to show."""
    text = {"type": "text", "color": GREY, "fontSize": style.text_size}
    centre = {"x": {"expr": "width / 2"}, "y": {"expr": "height / 2"}}
    data = pd.DataFrame({"text": ["No findings"]})
    blank = Layer(data, text | centre, {"text": text_field("text")})
    return Drawing([blank], message, style=style, notes=[message], omissions=[message])


def with_domains_as_data(spec: Spec) -> Spec:
    """The same Vega-Lite, with the ends of its axes read from a dataset in place of being fixed.

    A browser then only updates the data when the ends change, and does not build the chart again.
    """
    layers = []
    ends = {}
    for layer in spec["layer"]:
        encoding = dict(layer.get("encoding", {}))
        for channel in ("x", "y"):
            scale = encoding.get(channel, {}).get("scale", {})
            if "domain" in scale:
                ends[channel] = np.array(scale["domain"], dtype=float)
                read = {"expr": f"length(data('ends')) ? pluck(data('ends'), '{channel}') : [1, 2]"}
                encoding[channel] = encoding[channel] | {"scale": scale | {"domain": read}}
        layers.append(layer | {"encoding": encoding} if encoding else layer)
    # Vega-Lite drops a dataset that no layer uses.
    unseen = {"data": {"name": "ends"}, "transform": [{"filter": "false"}], "mark": "point"}
    datasets = spec["datasets"] | {"ends": pd.DataFrame(ends)}
    return spec | {"layer": [*layers, unseen], "datasets": datasets}


def _to_altair(layer: AnyLayer) -> alt.Chart | alt.LayerChart:
    if isinstance(layer, LayerGroup):
        return alt.LayerChart(layer=[_to_altair(member) for member in layer.layers])
    properties = layer.properties
    properties["encoding"] = alt.FacetedEncoding(**layer.encoding)
    return alt.Chart(layer.data, **properties)


def _config(style: ChartStyle) -> Spec:
    config: Spec = {
        "axis": {"labelPadding": 5, "titlePadding": 8},
        "axisX": {"tickCount": 8, "grid": False},
        "legend": {"labelFontSize": 12, "offset": 8, "padding": 2},
        "mark": {"aria": False, "tooltip": False},  # or Streamlit would show raw fields
    }
    return config | _print_config(style) if style.width_mm else config


def _print_config(style: ChartStyle) -> Spec:
    size = style.font_size
    return {
        "font": f"{style.font}, Liberation Sans, sans-serif",
        "axis": {
            "domainColor": "black",
            "domainWidth": 0.6,
            "tickColor": "black",
            "tickWidth": 0.6,
            "tickSize": 3,
            "grid": False,
            "labelFontSize": size,
            "titleFontSize": size + 1,
            "titleFontWeight": 400,
            "titlePadding": 4,
        },
        "legend": {"labelFontSize": size, "offset": 4, "symbolSize": 0.6 * size**2},
        "title": {"fontSize": size + 2},
        "style": {"cell": {"stroke": None}},
    }
