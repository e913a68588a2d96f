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

from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.style import COLUMN_WIDTHS_MM, ChartStyle
from fdrcore.charts.views import VIEWS, ChartChoices, draw_view, resolve_view
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.phrasing import join_sentences, quote
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.words.answer import build_answer

_SCRIPT = Path(__file__).with_name("render_process.py")
_MOST_SECONDS = 170  # a browser gives up on a download after 180
_LONGEST_REASON = 200
# Beyond Latin, Greek, Cyrillic and the usual signs, which the built-in font has.
_RARE_LETTERS = re.compile("[\u0530-\u1cff\u2e80-\U0010ffff]")
_RENDERERS = threading.Semaphore(2)  # each takes a core and much memory
_FORMATS_KEPT = 3


@dataclass(frozen=True, eq=False)
class Figure(HasMemo):
    """A chart for print, with the words that go beside it."""

    drawing: Drawing
    width_mm: float
    caption: str

    @property
    def warning(self) -> str:
        """About letters that may be missing from the picture; usually empty."""
        letters = _RARE_LETTERS.findall(json.dumps(self.drawing.to_json(), ensure_ascii=False))
        if not letters:
            return ""
        return (
            f"Letters such as {quote(''.join(letters[:3]))} are drawn in PNG and PDF only if the "
            "computer that runs this has a font for them. Check the figure, or take the SVG."
        )

    @memoize(keep=_FORMATS_KEPT)
    def image(self, ending: str) -> bytes:
        """As "png", "svg" or "pdf"."""
        (image,) = render([self.drawing], ending)
        return _sized_in_millimetres(image, self.width_mm) if ending == "svg" else image


def build_figure(
    name: str,
    study: Study,
    group: GroupResult | None = None,
    style: ChartStyle | None = None,
    choices: ChartChoices | None = None,
) -> Figure:
    """One of a study's charts; two columns wide unless the style says."""
    style = style or ChartStyle()
    width_mm = style.width_mm or COLUMN_WIDTHS_MM["Two columns"]
    drawing = draw_view(name, study, group, replace(style, width_mm=width_mm), choices)
    view = VIEWS[resolve_view(name, study)]
    sentences = [view.caption, f"{build_answer(study).headline} ({study.method.label})."]
    if study.shortlist and view.shortlist_marks:
        sentences.append(f"{view.shortlist_marks} mark the {study.shortlist.description}.")
    return Figure(drawing, width_mm, join_sentences(*sentences, *drawing.notes))


def render(drawings: Sequence[Drawing], ending: str) -> list[bytes]:
    jobs = [(ending, drawing.to_json()) for drawing in drawings]
    try:
        with _RENDERERS:
            process = subprocess.run(
                [sys.executable, "-P", _SCRIPT],
                input=json.dumps(jobs).encode(),
                capture_output=True,
                timeout=_MOST_SECONDS,
            )
    except subprocess.TimeoutExpired as error:
        raise _failure("it took too long") from error
    except OSError as error:
        raise _failure(error.strerror or "") from error
    if process.returncode and _has_limited_address_space():
        raise InputError(
            "The figure could not be rendered, because the virtual memory of this process is "
            "limited, as by `ulimit -v`. The renderer reserves far more than it uses. Draw the "
            "figure where there is no such limit."
        )
    if process.returncode:
        last_line = process.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise _failure(last_line[:_LONGEST_REASON])
    return [base64.b64decode(image) for image in json.loads(process.stdout)]


def _has_limited_address_space() -> bool:
    if sys.platform == "win32":
        return False
    import resource  # which Windows lacks

    return resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY


def _failure(reason: str) -> InputError:
    return InputError(
        f"The figure could not be rendered: {reason or 'the renderer stopped'}. Try again, with a "
        "smaller figure or with other programs closed."
    )


def _sized_in_millimetres(svg: bytes, width_mm: float) -> bytes:
    """Without a unit, its size in points would be read as pixels."""

    def with_units(size: re.Match[bytes]) -> bytes:
        height_mm = width_mm * float(size["height"]) / float(size["width"])
        return f'width="{width_mm:g}mm" height="{height_mm:.2f}mm"'.encode()

    pattern = rb'width="(?P<width>[\d.]+)" height="(?P<height>[\d.]+)"'
    return re.sub(pattern, with_units, svg, count=1)
