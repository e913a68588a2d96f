"""The tests behind the points of a chart: their names, their tooltips, and which stand out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, GroupRows, Mask, Ranks
from fdrcore.charts.drawing.encodings import Spec, text_field
from fdrcore.charts.drawing.style import SERIES, ChartStyle
from fdrcore.errors import InputError
from fdrcore.phrasing import format_probability
from fdrcore.short_names import shorten_apart
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.validation import as_numbers

# One name for each p-value, or a function from their positions to their names.
Labels = Sequence[object] | Callable[[GroupRows], list[str]] | None

_LONGEST_TOOLTIP_NAME = 120


@dataclass(frozen=True, eq=False)
class Emphasis:
    """What stands out in a chart.

    Attributes:
        marked: Positions, in the input, of tests to ring and name.
        listed: A mask of the shortlist.
        effect_cuts: Where to draw upright lines, which `effect_rule` explains.
        effect_rule: Such as "|logFC| ≥ 1".
        box: The ranges of x and y to shade.
        nominal: The guarantee is withdrawn, so no line is named as if it held.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> first = fdrcore.charts.Emphasis(marked=[0])
        >>> chart = fdrcore.charts.qq_plot(result, labels=list("abc"), emphasis=first)
    """

    marked: Sequence[int] | GroupRows = ()
    listed: Mask | None = None
    effect_cuts: tuple[float, float] | None = None
    effect_rule: str = ""
    box: tuple[tuple[float, float], tuple[float, float]] | None = None
    nominal: bool = False


@dataclass(frozen=True, eq=False)
class Presentation:
    """How to show the tests of an analysis: their names, the look, and what stands out."""

    labels: Labels = None
    style: ChartStyle = field(default_factory=ChartStyle)
    emphasis: Emphasis = field(default_factory=Emphasis)


def series_titles(analysis: Analysis) -> dict[str, str]:
    """Under an FWER method the charts show the BH FDR, which is a share of false findings."""
    return SERIES if analysis.method.controls == "FDR" else SERIES | {"fdr": "FDR estimate (BH)"}


def series_values(analysis: Analysis, series: str) -> Floats:
    """One of `SERIES`, in order of rank."""
    by_rank = analysis.by_rank
    if series == "p":
        return by_rank.raw_p
    return by_rank.adjusted_p if series == "adjusted_p" else by_rank.false_share


def series_neg_log10(analysis: Analysis, series: str) -> Floats:
    by_rank = analysis.by_rank
    if series == "p":
        return by_rank.neg_log10_raw_p
    return by_rank.neg_log10_adjusted_p if series == "adjusted_p" else by_rank.neg_log10_false_share


def tooltip_fields(analysis: Analysis) -> list[Spec]:
    fields = [text_field("tip_feature", "Name")]
    for series, title in series_titles(analysis).items():
        if analysis.offers(series):
            fields.append(text_field(f"tip_{series}", title))
    return [*fields, text_field("tip_selected", "Significant")]


def tooltip_columns(analysis: Analysis, ranks: Ranks, labels: Labels) -> dict[str, ArrayLike]:
    """For the tests at these ranks: each one's position in the input, and its tooltip's text."""
    rows = analysis.by_rank.rows_at(ranks)
    columns: dict[str, ArrayLike] = {
        "row": rows.astype(np.int32),
        "tip_feature": names_of_tests(analysis, rows, labels, _LONGEST_TOOLTIP_NAME),
        "tip_selected": np.where(ranks < analysis.by_rank.n_selected, "yes", "no"),
    }
    for series in SERIES:
        values = series_values(analysis, series)[ranks].tolist()
        if analysis.ranked.n_tiny:
            logs = series_neg_log10(analysis, series)[ranks]
            columns[f"tip_{series}"] = list(map(format_probability, values, logs))
        else:
            columns[f"tip_{series}"] = [f"{value:.3g}" for value in values]
    return columns


def names_of_tests(analysis: Analysis, rows: GroupRows, labels: Labels, longest: int) -> list[str]:
    if labels is None:
        return [f"test {row + 1}" for row in rows.tolist()]
    if callable(labels):
        return shorten_apart(labels(rows), longest)
    _check_length("labels", len(labels), len(analysis.p))
    return shorten_apart(map(str, np.asarray(labels, dtype=object)[rows]), longest)


def in_rank_order(analysis: Analysis, values: ArrayLike, argument_name: str) -> Floats:
    numbers = as_numbers(values, argument_name)
    _check_length(argument_name, len(numbers), len(analysis.p))
    return numbers[analysis.by_rank.order]


def _check_length(name: str, length: int, expected: int) -> None:
    if length != expected:
        raise InputError(f"{name} must have one value per p-value ({expected:,}); got {length:,}.")
