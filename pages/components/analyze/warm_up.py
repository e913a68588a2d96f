"""A trick for speed: while the visitor looks for their file, both ends get ready for a chart.

`python -m benchmarks tricks` measures what it buys.
"""

import json
from pathlib import Path

import streamlit as st
from streamlit.components.v2 import component

from fdrcore.charts.views import draw_view
from fdrcore.study.analyze import analyze_table
from pages.components.state.visitor import active_table

_SCRIPT = Path(__file__).with_name("warm_up.js").read_text("utf-8")
# The browser's code for a chart and a table. If Streamlit renames it, it is only loaded later.
_BROWSER_MODULES = ("loadVegaEmbed", "ArrowVegaLiteChart", "DataFrame", "ButtonGroup", "TextInput")
_SMALL_TABLE = b"gene,logFC,pvalue\na,2,0.001\nb,-1.5,0.01\nc,0.1,0.8"


def warm_up() -> None:
    component("warm_up", js=_SCRIPT)(data=active_table().cached_call(_rehearsal))


def _rehearsal() -> dict[str, object]:
    folder = Path(st.__file__).parent / "static/static/js"
    files = [path.name for name in _BROWSER_MODULES for path in folder.glob(f"{name}.*.js")]
    chart = draw_view("volcano", analyze_table(_SMALL_TABLE))
    return {"files": files, "chart": json.dumps(chart.to_json())}
