"""Charts as PNG at 300 pixels per inch, SVG and PDF, rendered on this computer."""

import base64
import json
import re
import subprocess
import sys
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import altair as alt

from fdrcore.charts.drawing.layers import specification
from fdrcore.charts.drawing.style import COLUMN_WIDTHS_MM, ChartStyle
from fdrcore.charts.views import VIEWS, ChartChoices, draw_view
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.phrasing import quote
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.words.answer import build_answer

_SCRIPT = Path(__file__).with_name("render_process.py")
_SECONDS = 170  # a browser gives up on a download after 180
# Beyond Latin, Greek, Cyrillic and the usual signs, which the built-in font has.
_RARE_LETTERS = re.compile("[\u0530-\u1cff\u2e80-\U0010ffff]")
_RENDERERS = threading.Semaphore(2)


@dataclass(frozen=True, eq=False)
class Figure(HasMemo):
    """A chart for print, with the words that go beside it."""

    chart: Any
    width_mm: float
    caption: str

    @property
    def legend(self) -> list[str]:
        return list(self.chart.usermeta["legend"])

    @property
    def warning(self) -> str:
        letters = _RARE_LETTERS.findall(json.dumps(inline(self.chart), ensure_ascii=False))
        if not letters:
            return ""
        return (
            f"Letters such as {quote(''.join(letters[:3]))} are drawn in PNG and PDF only if the "
            "computer that runs this has a font for them. Check the figure, or take the SVG."
        )

    @memoize(keep=32)
    def image(self, kind: str) -> bytes:
        """As "png", "svg" or "pdf"."""
        (image,) = render([self.chart], kind)
        return _in_millimetres(image, self.width_mm) if kind == "svg" else image


def view_figure(
    name: str,
    study: Study,
    part: GroupResult | None = None,
    style: ChartStyle | None = None,
    choices: ChartChoices | None = None,
) -> Figure:
    """One of a study's charts; two columns wide unless the style says."""
    style = style or ChartStyle()
    width = style.width_mm or COLUMN_WIDTHS_MM["Two columns"]
    chart: Any = draw_view(name, study, part, replace(style, width_mm=width), choices)
    view = VIEWS[name]
    words = [f"{view.kind or view.title} plot.", *([view.reading] if name == "overlaps" else [])]
    words.append(f"{build_answer(study).headline} ({study.method.label}).")
    if study.shortlist and (marks := {"volcano": "Triangles", "effects": "Diamonds"}.get(name)):
        words.append(f"{marks} mark the {study.shortlist.description}.")
    return Figure(chart, width, " ".join([*words, *chart.usermeta["notes"]]))


def view_image(name: str, study: Study, kind: str, *given: Any, **named: Any) -> bytes:
    """The further arguments are those of `view_figure`."""
    return view_figure(name, study, *given, **named).image(kind)


def render(charts: Sequence[alt.LayerChart], kind: str) -> list[bytes]:
    jobs = [(kind, inline(chart)) for chart in charts]
    try:
        with _RENDERERS:
            done = subprocess.run(
                [sys.executable, "-P", _SCRIPT],
                input=json.dumps(jobs).encode(),
                capture_output=True,
                timeout=_SECONDS,
            )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise _failure(getattr(error, "strerror", None) or "it took too long") from error
    if done.returncode:
        raise _failure(done.stderr.decode(errors="replace").strip().rpartition("\n")[2][:200])
    return [base64.b64decode(image) for image in json.loads(done.stdout)]


def inline(chart: alt.LayerChart) -> dict[str, Any]:
    """Vega-Lite that holds its own data."""
    spec = specification(chart)
    return spec | {
        "datasets": {key: rows.to_dict("records") for key, rows in spec["datasets"].items()}
    }


def _failure(reason: str) -> InputError:
    return InputError(
        f"The figure could not be rendered: {reason or 'the renderer stopped'}. Try again, with a "
        "smaller figure or with other programs closed."
    )


def _in_millimetres(svg: bytes, width_mm: float) -> bytes:
    """Without a unit, its size in points would be read as pixels."""

    def sized(match: re.Match[bytes]) -> bytes:
        height = width_mm * float(match[2]) / float(match[1])
        return f'width="{width_mm:g}mm" height="{height:.2f}mm"'.encode()

    return re.sub(rb'width="([\d.]+)" height="([\d.]+)"', sized, svg, count=1)
