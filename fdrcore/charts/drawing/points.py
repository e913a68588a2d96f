"""The tests behind the points of a chart: their names and tooltips."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, GroupRows, Mask, Ranks
from fdrcore.charts.drawing.encodings import Spec, words
from fdrcore.charts.drawing.style import SERIES
from fdrcore.errors import InputError
from fdrcore.phrasing import clip_text, format_probability
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.validation import as_numbers

# One name per p-value, or a function from indices to names.
Labels = Sequence[object] | Callable[[GroupRows], list[str]] | None


@dataclass(frozen=True, eq=False)
class Emphasis:
    """What stands out in a chart.

    Attributes:
        marked: Positions, in the input, of tests to ring and name.
        listed: A mask of the shortlist.
        effect_cuts: Where to draw upright lines, which `effect_rule` explains.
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


def series_titles(analysis: Analysis) -> dict[str, str]:
    """Under an FWER method the charts show the BH FDR, which is a share of false findings."""
    return SERIES if analysis.method.controls == "FDR" else SERIES | {"fdr": "FDR estimate (BH)"}


def series_values(analysis: Analysis, key: str, *, logs: bool = False) -> Floats:
    name = {"p": "raw_p", "fdr": "false_share"}.get(key, key)
    return np.asarray(getattr(analysis.by_rank, f"neg_log10_{name}" if logs else name))


def tooltips(analysis: Analysis) -> list[Spec]:
    series = {key: title for key, title in series_titles(analysis).items() if analysis.offers(key)}
    titles = {"feature": "Name"} | series | {"selected": "Significant"}
    return [words(f"tip_{key}", title) for key, title in titles.items()]


def tooltip_columns(analysis: Analysis, positions: Ranks, labels: Labels) -> dict[str, Any]:
    """Each test's index and its tooltip's text, for positions in the order of rank."""
    results, indices = analysis.by_rank, analysis.by_rank.rows_at(positions)
    frame: dict[str, Any] = {
        "row": indices.astype(np.int32),
        "tip_feature": names_of(analysis, indices, labels, 120),
        "tip_selected": np.where(positions < results.n_selected, "yes", "no"),
    }
    for key in SERIES:
        values = series_values(analysis, key)[positions].tolist()
        if analysis.ranked.n_tiny:
            frame[f"tip_{key}"] = [
                *map(format_probability, values, series_values(analysis, key, logs=True)[positions])
            ]
        else:
            frame[f"tip_{key}"] = [f"{value:.3g}" for value in values]
    return frame


def names_of(analysis: Analysis, indices: GroupRows, labels: Labels, longest: int) -> list[str]:
    if labels is None:
        return [f"test {index + 1}" for index in indices.tolist()]
    if callable(labels):
        return [clip_text(name, longest) for name in labels(indices)]
    _check_length("labels", len(labels), len(analysis.p))
    return [clip_text(str(name), longest) for name in np.asarray(labels, dtype=object)[indices]]


def in_rank_order(analysis: Analysis, values: ArrayLike, name: str) -> Floats:
    numbers = as_numbers(values, name)
    _check_length(name, len(numbers), len(analysis.p))
    return numbers[analysis.by_rank.order]


def _check_length(name: str, length: int, expected: int) -> None:
    if length != expected:
        raise InputError(f"{name} must have one value per p-value ({expected:,}); got {length:,}.")
