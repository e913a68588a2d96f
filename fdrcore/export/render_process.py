"""A script that renders Vega-Lite: JSON of [format, chart] pairs in, JSON of base64 files out.

It runs apart because the renderer holds Python's lock, which would freeze every visitor.
"""

import base64
import json
import sys
from typing import Any

import vl_convert


def _rendered(kind: str, chart: dict[str, Any]) -> bytes:
    if kind == "svg":
        return vl_convert.vegalite_to_svg(chart, allowed_base_urls=[]).encode()
    if kind == "pdf":
        return vl_convert.vegalite_to_pdf(chart, allowed_base_urls=[])
    return vl_convert.vegalite_to_png(chart, ppi=300, allowed_base_urls=[])


if __name__ == "__main__":
    files = [_rendered(kind, chart) for kind, chart in json.load(sys.stdin.buffer)]
    json.dump([base64.b64encode(file).decode() for file in files], sys.stdout)
