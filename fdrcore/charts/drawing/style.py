"""The look that all charts share, and what a user may change about it."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fdrcore.errors import InputError
from fdrcore.stats.validation import check_choice, check_count, check_number

# Mid-tones that colour-blind readers can tell apart, on a light or a dark background.
GREY = "#848b94"
BLUE = "#2a7fd0"
ORANGE = "#e0660f"
GREEN = "#119c78"
PALETTE = (BLUE, ORANGE, GREEN, "#c76fa4", "#c99a06", "#56b4e9", "#8a6fd6", GREY, "#dc3d57")
LEFT_OUT = "#c9ab7a"  # for findings that are not on the shortlist
DASHES = ([1, 0], [7, 3], [2, 2], [9, 3, 2, 3])
INK = {"expr": "ink"}  # a parameter of every chart: black, unless the page is dark

SERIES = {"p": "Raw p-value", "adjusted_p": "Adjusted p-value", "fdr": "FDR estimate"}
COLORS = {"p": GREY, "adjusted_p": BLUE, "fdr": ORANGE, "up": "#dc3d57", "down": "#3d6be0"}
MARKERS = {
    "p": "circle",
    "adjusted_p": "triangle-up",
    "fdr": "diamond",
    "up": "triangle-up",
    "down": "triangle-down",
}
MARKER_SHAPES = ("circle", "square", "cross", "diamond", "triangle-up", "triangle-down")
LEGEND_POSITIONS = (
    "bottom",
    "top",
    "right",
    "top-left",
    "top-right",
    "bottom-left",
    "bottom-right",
    "none",
)
HEIGHT = 440
COLUMN_WIDTHS_MM = {"One column": 85.0, "Two columns": 175.0}
WIDTH_LIMITS_MM = (50.0, 400.0)
FONT_SIZE_LIMITS = (5.0, 16.0)
_MAX_POINTS_LIMITS = (500, 10**6)  # thinning always keeps some 300 points
POINTS_PER_MM = 72 / 25.4
_SCREEN_FONT_SIZE = 11.0
_SMALLEST_AREA = 30  # points

Limits = tuple[float | None, float | None]


@dataclass(frozen=True)
class ChartStyle:
    """A chart's look.

    Attributes:
        series: Which of "p", "adjusted_p" and "fdr" to draw.
        rejection_line: Draw the raw p that passes at each rank.
        threshold_line: Draw the cut-offs.
        x_limits: The ends of the axis; None is chosen from the data. So too `y_limits`.
        log_y: Use a logarithmic y axis.
        title: Shown above the chart.
        legend: Where it goes, such as "bottom", "top-left" or "none".
        colors: By series, or by "up" and "down". So too `markers`.
        max_points: Past this many the chart is thinned; None leaves that to the chart.
        width_mm: Makes it a figure for print, in `font` at `font_size` points, that leaves out
            only the points that others cover. Its notes are then in `chart.usermeta["notes"]`.
        x_title: In place of the axis' own. So too `y_title`.
        legend_words: New words for entries of the legend, such as {"Up": "Higher in KO"}.

    Examples:
        >>> from fdrcore.charts import ChartStyle
        >>> ChartStyle(width_mm=85, colors={"up": "firebrick"}).color("up")
        'firebrick'
    """

    series: Sequence[str] = tuple(SERIES)
    rejection_line: bool = True
    threshold_line: bool = True
    x_limits: Limits = (None, None)
    y_limits: Limits = (None, None)
    log_y: bool = False
    title: str = ""
    legend: str = "bottom"
    colors: Mapping[str, str] = field(default_factory=dict)
    markers: Mapping[str, str] = field(default_factory=dict)
    max_points: int | None = None
    width_mm: float | None = None
    font: str = "Arial"
    font_size: float = 8.0
    x_title: str = ""
    y_title: str = ""
    legend_words: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_choice("legend", self.legend, LEGEND_POSITIONS)
        for key in self.series:
            check_choice("series", key, SERIES)
        for key in (*self.colors, *self.markers):
            check_choice("series", key, COLORS)
        if self.width_mm is not None:
            check_number("width_mm", self.width_mm, *WIDTH_LIMITS_MM)
        check_number("font_size", self.font_size, *FONT_SIZE_LIMITS)
        if not re.fullmatch(r"\w[\w -]{0,60}", str(self.font)):
            raise InputError(f"font must be a font's name, such as Arial; got {self.font!r}.")
        if self.max_points is not None:
            check_count("max_points", self.max_points, *_MAX_POINTS_LIMITS)
        for shape in self.markers.values():
            check_choice("markers", shape, MARKER_SHAPES)
        if not all(math.isfinite(end or 0) for end in (*self.x_limits, *self.y_limits)):
            raise InputError("Axis limits must be finite numbers, or None for automatic.")

    @property
    def text_size(self) -> float:
        """In the chart's own units: points in print, and pixels on screen."""
        return self.font_size if self.width_mm else _SCREEN_FONT_SIZE

    @property
    def print_size(self) -> tuple[int, int] | None:
        """The whole figure's width and height in points."""
        if self.width_mm is None:
            return None
        width = self.width_mm * POINTS_PER_MM
        return round(width), round(0.5 * width + 14 * self.font_size)

    @property
    def plotting_area(self) -> tuple[float, float]:
        """In print, no more than what the axes, the legend and the title leave of the figure."""
        width, height = self.print_size or (0, 0)
        legend_width = 16 * self.font_size if self.legend == "right" else 0
        title_height = 3.2 * self.font_size if self.title else 0
        return (
            max(width - 5.5 * self.font_size - 14 - legend_width, _SMALLEST_AREA),
            max(height - 8 * self.font_size - 18 - title_height, _SMALLEST_AREA),
        )

    def color(self, series: str) -> str:
        """That of a series, or of "up" or "down"."""
        return self.colors.get(series, COLORS[series])

    def marker(self, series: str) -> str:
        """The shape of its points."""
        return self.markers.get(series, MARKERS[series])


def axis_ends(
    side: str, limits: Limits, low: float, high: float, *, log: bool = False
) -> list[float]:
    """The user's limits where given, and otherwise `low` and `high`. `side` is "x" or "y"."""
    users_low, users_high = limits
    low = float(low if users_low is None else users_low)
    high = float(high if users_high is None else users_high)
    if low >= high:
        raise InputError(
            f"The {side} axis must run from a smaller to a larger value; got {low:g} to "
            f"{high:g}. Change or clear its limits."
        )
    if log and low <= 0:
        raise InputError(f"A logarithmic {side} axis must start above 0. Raise or clear its limit.")
    return [low, high]
