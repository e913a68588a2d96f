"""How results are shown. None of it changes a number.

The page's controls write to these objects, and a saved analysis stores them as they are. So a
field's name is part of the stored format.
"""

import math
from dataclasses import dataclass, field

from fdrcore.errors import InputError
from fdrcore.study.contrasts.overlap import Term


@dataclass(slots=True)
class ChartPreferences:
    """How all charts look. `shows_series` is by series; `shows_lines` and `is_log` are by chart."""

    shows_series: dict[str, bool] = field(default_factory=dict)
    shows_lines: dict[str, bool] = field(default_factory=dict)
    is_log: dict[str, bool] = field(default_factory=dict)
    shows_rejection_line: bool = True
    full_range: bool = False
    top_labels: int = 10
    legend: str = "bottom"
    width_mm: float = 175.0
    font: str = "Arial"
    font_size: float = 8.0


@dataclass(slots=True)
class TablePreferences:
    """How the results table is shown and downloaded. `full_view` is for a short list."""

    all_columns: bool = False
    q_values: bool = False
    descending: bool = False
    download_rows: str = "all"
    full_view: bool = False


@dataclass(slots=True)
class AxisLimits:
    """The ends of the axes, for the one `chart` that they were set on; None for any."""

    chart: str | None = None
    x_from: float | None = None
    x_to: float | None = None
    y_from: float | None = None
    y_to: float | None = None

    def __post_init__(self) -> None:
        ends = (self.x_from, self.x_to, self.y_from, self.y_to)
        if not all(math.isfinite(end or 0) for end in ends):
            raise InputError("Axis limits must be finite numbers, or None for automatic.")


@dataclass(slots=True)
class ViewChoices:
    """What is shown of one study.

    Attributes:
        chart: The name of a view; None for the first that suits the table.
        chart_title: Above the chart.
        chart_words: By chart, the user's words for "x", "y" and the entries of the legend.
        limits: Of the chart's axes.
        search: The text in the Find field.
        group: The one that the chart shows.
        all_groups: Whether the table and the lists cover every group.
        sort_by: The title of a column; None for the p-value.
        intersection: Across contrasts, the overlap that is picked.
    """

    chart: str | None = None
    chart_title: str = ""
    chart_words: dict[str, dict[str, str]] = field(default_factory=dict)
    limits: AxisLimits = field(default_factory=AxisLimits)
    search: str = ""
    group: str | None = None
    all_groups: bool = False
    sort_by: str | None = None
    intersection: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Display:
    """What holds for all of the tables.

    Attributes:
        origin: How the tables came to the page, such as "paste" or the key of an example.
        shown: The place of the workspace that the Analyze page shows.
        menus: By key, the choices of small menus, such as which rows the table lists.
    """

    charts: ChartPreferences = field(default_factory=ChartPreferences)
    tables: TablePreferences = field(default_factory=TablePreferences)
    origin: str = ""
    shown: int = 0
    menus: dict[str, str] = field(default_factory=dict)
