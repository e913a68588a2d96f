"""The public charts, as Altair objects for a notebook. The drawing is done in `results`."""

import altair as alt
from numpy.typing import ArrayLike

from fdrcore.charts.drawing.points import Emphasis, Labels, Presentation
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.results.histogram import draw_histogram
from fdrcore.charts.results.qq import draw_qq
from fdrcore.charts.results.series import draw_by_rank, draw_by_z
from fdrcore.charts.results.volcano import Effects, draw_volcano
from fdrcore.stats.analysis.analysis import Analysis


def volcano_plot(
    analysis: Analysis,
    effect: ArrayLike,
    *,
    labels: Labels = None,
    effect_name: str = "Effect",
    ratio: bool = False,
    top_labels: int = 10,
    style: ChartStyle | None = None,
    emphasis: Emphasis | None = None,
) -> alt.LayerChart:
    """−log10 p against the effect.

    Args:
        analysis: What `fdrcore.analyze` gave.
        effect: An effect size for each p-value.
        labels: A name for each p-value.
        effect_name: The title of the x axis.
        ratio: The effects are ratios, such as odds ratios, and go on a log axis.
        top_labels: How many of the strongest tests to name.
        style: Its lines, limits, colours and size.
        emphasis: The tests that stand out.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Raises:
        InputError: There is not one effect and label for each p-value, or no effect is a number.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> fdrcore.charts.volcano_plot(result, [2.5, 0.1, None]).usermeta["notes"]
        ['Not drawn: 1 test with no usable effect.']
    """
    effects = Effects(effect, effect_name, are_ratios=ratio)
    presentation = _presentation(labels, style, emphasis)
    return draw_volcano(analysis, effects, presentation, top_labels).to_altair()


def rank_plot(
    analysis: Analysis,
    *,
    labels: Labels = None,
    full_range: bool = False,
    style: ChartStyle | None = None,
    emphasis: Emphasis | None = None,
) -> alt.LayerChart:
    """Raw p-value, adjusted p-value and FDR estimate by rank.

    Args:
        analysis: What `fdrcore.analyze` gave.
        labels: A name for each p-value.
        full_range: Show all ranks, not only those near the findings.
        style: Its lines, limits, colours and size.
        emphasis: The tests that stand out.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Raises:
        InputError: There is not one label for each p-value, or an axis' limits cannot be used.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> fdrcore.charts.rank_plot(result).usermeta["legend"]
        ['Adjusted p-value', 'FDR estimate', 'Raw p-value']
    """
    presentation = _presentation(labels, style, emphasis)
    return draw_by_rank(analysis, presentation, full_range=full_range).to_altair()


def z_plot(
    analysis: Analysis,
    *,
    labels: Labels = None,
    direction: ArrayLike | None = None,
    style: ChartStyle | None = None,
    emphasis: Emphasis | None = None,
) -> alt.LayerChart:
    """Raw p-value, adjusted p-value and FDR estimate against z.

    Args:
        analysis: What `fdrcore.analyze` gave.
        labels: A name for each p-value.
        direction: Numbers whose signs are given to two-sided z-values.
        style: Its lines, limits, colours and size.
        emphasis: The tests that stand out.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Raises:
        InputError: There is not one label and direction for each p-value.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> chart = fdrcore.charts.z_plot(result, direction=[2.5, -0.4, 0.1])
        >>> chart.layer[0].data["x"].round(2).tolist()
        [3.29, -2.33, 0.25]
    """
    return draw_by_z(analysis, _presentation(labels, style, emphasis), direction).to_altair()


def qq_plot(
    analysis: Analysis,
    *,
    labels: Labels = None,
    style: ChartStyle | None = None,
    emphasis: Emphasis | None = None,
) -> alt.LayerChart:
    """The p-values under the chosen null, with a pointwise 95% band for independent null tests.

    Args:
        analysis: What `fdrcore.analyze` gave.
        labels: A name for each p-value.
        style: Its lines, limits, colours and size.
        emphasis: The tests that stand out.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Raises:
        InputError: There is not one label for each p-value, or an axis' limits cannot be used.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> fdrcore.charts.qq_plot(result).usermeta["subject"]
        'Observed against expected p-values. From 3 tests.'
    """
    return draw_qq(analysis, _presentation(labels, style, emphasis)).to_altair()


def pvalue_histogram(analysis: Analysis, *, style: ChartStyle | None = None) -> alt.LayerChart:
    """The histogram, with a line at the height of its last bin and the π0 that it gives.

    Args:
        analysis: What `fdrcore.analyze` gave.
        style: Its lines, limits, colours and size.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Raises:
        InputError: An axis' limits cannot be used.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8], bins=4)
        >>> fdrcore.charts.pvalue_histogram(result).usermeta["subject"]
        'Histogram of 3 p-values in 4 bins.'
    """
    return draw_histogram(analysis, style).to_altair()


def _presentation(
    labels: Labels, style: ChartStyle | None, emphasis: Emphasis | None
) -> Presentation:
    return Presentation(labels, style or ChartStyle(), emphasis or Emphasis())
