"""A script that renders Vega-Lite: JSON of [format, chart] pairs in, JSON of base64 files out.

It runs apart because the renderer holds Python's lock, which would freeze every visitor.
"""

import base64
import json
import sys
from typing import Any

import vl_convert


def _fetching_nothing() -> dict[str, Any]:
    """The arguments for each call. Since version 2, this is a setting of the whole process."""
    if configure := getattr(vl_convert, "configure", None):
        configure(allowed_base_urls=[], base_url=False, auto_google_fonts=False)
        return {}
    return {"allowed_base_urls": []}


def _render(ending: str, chart: dict[str, Any], offline: dict[str, Any]) -> bytes:
    if ending == "svg":
        return vl_convert.vegalite_to_svg(chart, **offline).encode()
    if ending == "pdf":
        return vl_convert.vegalite_to_pdf(chart, **offline)
    return vl_convert.vegalite_to_png(chart, ppi=300, **offline)


if __name__ == "__main__":
    offline = _fetching_nothing()
    files = [_render(ending, chart, offline) for ending, chart in json.load(sys.stdin.buffer)]
    json.dump([base64.b64encode(file).decode() for file in files], sys.stdout)
