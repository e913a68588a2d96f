"""While the visitor looks for their file, both ends get ready to draw its first chart."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v2 import component

from fdrcore import analyze_table
from fdrcore.charts.views import draw_view
from fdrcore.export.images import inline

_SCRIPT = Path(__file__).with_name("warm_up.js").read_text("utf-8")
# The browser's code for a chart and a table. If Streamlit renames it, it is only loaded later.
_PARTS = ("loadVegaEmbed", "ArrowVegaLiteChart", "DataFrame", "ButtonGroup", "TextInput")
_TABLE = b"gene,logFC,pvalue\na,2,0.001\nb,-1.5,0.01\nc,0.1,0.8"


def warm_up() -> None:
    component("warm_up", js=_SCRIPT)(data=_rehearsal())


@cache
def _rehearsal() -> dict[str, Any]:
    folder = Path(st.__file__).parent / "static/static/js"
    files = [path.name for name in _PARTS for path in folder.glob(f"{name}.*.js")]
    return {
        "files": files,
        "chart": json.dumps(inline(draw_view("volcano", analyze_table(_TABLE)))),
    }
