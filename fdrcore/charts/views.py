"""The charts of a study by name, as the page, the report and the command line offer them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.points import Emphasis, Presentation
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.results.effect_heat_map import (
    HOW_TO_READ_EFFECT_MAP,
    MappedFindings,
    draw_effect_heat_map,
)
from fdrcore.charts.results.heat_map import draw_heat_map
from fdrcore.charts.results.histogram import draw_histogram
from fdrcore.charts.results.manhattan import draw_manhattan
from fdrcore.charts.results.qq import draw_qq
from fdrcore.charts.results.series import draw_by_rank, draw_by_z
from fdrcore.charts.results.two_effects import draw_two_effects
from fdrcore.charts.results.upset import HOW_TO_READ_UPSET, draw_upset
from fdrcore.charts.results.volcano import Effects, draw_volcano
from fdrcore.errors import InputError
from fdrcore.phrasing import pluralize
from fdrcore.short_names import short_names
from fdrcore.stats.validation import check_choice
from fdrcore.study.contrasts.overlap import Term
from fdrcore.study.group_result import GroupResult
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.study.study import Study

_LONGEST_GROUP_TITLE = 80
_TWO = 2


@dataclass(frozen=True)
class ChartChoices:
    """What the user picked for a chart, beside its style.

    Attributes:
        marked: Rows of the table to ring and name.
        full_range: Show all ranks.
        top_labels: How many of the strongest tests to name.
        intersection: The overlap to shade.
    """

    marked: Sequence[int] = ()
    full_range: bool = False
    top_labels: int = 10
    intersection: Sequence[Term] = ()


class ViewRequest(NamedTuple):
    """All that a view needs in order to draw one group of a study."""

    study: Study
    group: GroupResult
    choices: ChartChoices
    presentation: Presentation


@dataclass(frozen=True)
class View:
    """One kind of chart.

    Attributes:
        title: Its name on the page.
        how_to_read: A sentence for a reader who has not seen one.
        caption: Opens the caption of a figure.
        draw: Makes it.
        lacks: What a study would need for it, or "" if it has all.
        box_quantities: What the x and the y of a dragged box measure, among a shortlist's ranges.
        shortlist_marks: What the points of a shortlist look like.
        shows_all_groups: Whether it is of the whole study, and not of one group.
    """

    title: str
    how_to_read: str
    caption: str
    draw: Callable[[ViewRequest], Drawing]
    lacks: Callable[[Study], str]
    box_quantities: tuple[str | None, str | None] = (None, None)
    shortlist_marks: str = ""
    shows_all_groups: bool = False


def available_views(study: Study) -> list[str]:
    return [name for name, view in VIEWS.items() if not view.lacks(study)]


def resolve_view(name: str, study: Study) -> str:
    """Across contrasts, "heatmap" means the one that there is."""
    check_choice("chart", name, VIEWS)
    return "effect_heatmap" if name == "heatmap" and study.hypothesis.contrast_effects else name


def draw_view(
    name: str,
    study: Study,
    group: GroupResult | None = None,
    style: ChartStyle | None = None,
    choices: ChartChoices | None = None,
) -> Drawing:
    """The chart of one group, or of the first, with the study's shortlist."""
    view = VIEWS[resolve_view(name, study)]
    group = group or study.groups[0]
    style = style or ChartStyle()
    choices = choices or ChartChoices()
    lacking = view.lacks(study)
    if lacking:
        raise InputError(f"The {view.title} chart needs {lacking}.")
    group_title = short_names((other.title for other in study.groups), _LONGEST_GROUP_TITLE)[
        group.title
    ]
    if group_title and not view.shows_all_groups:
        title = f"{style.title} ({group_title})" if style.title else group_title
        style = replace(style, title=title)
    presentation = Presentation(group.labels, style, _emphasis(view, study, group, choices))
    return view.draw(ViewRequest(study, group, choices, presentation))


def effects_of_group(group: GroupResult) -> Effects:
    table = group.table
    values = np.full(len(group.rows), np.nan)
    if table.effect is not None:
        values = group.take_rows(table.effect)
    return Effects(
        values,
        table.effect_column or "",
        table.effect_is_ratio,
        are_tested=table.direction is not None,
        is_mixed=None if table.signs is None else np.isnan(group.take_rows(table.signs)),
    )


def _emphasis(view: View, study: Study, group: GroupResult, choices: ChartChoices) -> Emphasis:
    wanted = study.shortlist_filter
    listed = None
    if study.shortlist and wanted.in_group in (None, group.name):
        listed = group.take_rows(study.shortlist.rows)
    tested_cut = None if wanted.min_effect else study.hypothesis.tested_cut
    cut = tested_cut or wanted
    return Emphasis(
        marked=group.to_group_rows(choices.marked),
        listed=listed,
        effect_cuts=cut.effect_cuts(study.table),
        effect_rule=cut.effect_rule(study.table, strictly=tested_cut is not None),
        box=_box(view, wanted),
        nominal=study.guarantee_is_void,
    )


def _box(
    view: View, wanted: ShortlistFilter
) -> tuple[tuple[float, float], tuple[float, float]] | None:
    """The shortlist's ranges, if this view has an axis for each of them."""
    ranges = {quantity: (low, high) for quantity, low, high in wanted.within}
    if not ranges or not set(ranges) <= set(view.box_quantities):
        return None
    unbounded = (-math.inf, math.inf)
    x_quantity, y_quantity = view.box_quantities
    return ranges.get(x_quantity or "", unbounded), ranges.get(y_quantity or "", unbounded)


# How each view is drawn. `draw_view` has checked that nothing is lacking.


def _two_effects(request: ViewRequest) -> Drawing:
    hypothesis = request.study.hypothesis
    assert hypothesis.contrast_effects is not None
    assert hypothesis.overlap is not None
    return draw_two_effects(
        request.group.analysis,
        hypothesis.contrast_effects,
        hypothesis.overlap.in_all,
        request.presentation,
        request.choices.top_labels,
    )


def _effect_heat_map(request: ViewRequest) -> Drawing:
    study = request.study
    effects = study.hypothesis.contrast_effects
    overlap = study.hypothesis.overlap
    assert effects is not None
    assert overlap is not None
    is_listed = study.shortlist.rows if study.shortlist else study.column("selected")
    rows = study.rows_by_p[is_listed[study.rows_by_p]]
    findings = MappedFindings(rows, study.table.labels, request.choices.marked)
    drawing = draw_effect_heat_map(effects, overlap, findings, request.presentation.style)
    n_unlisted = int((study.column("selected") & ~is_listed).sum())
    if not n_unlisted:
        return drawing
    note = f"Not drawn: {pluralize(n_unlisted, 'finding')} outside the shortlist."
    return replace(drawing, notes=[*drawing.notes, note], omissions=[*drawing.omissions, note])


def _overlaps(request: ViewRequest) -> Drawing:
    study = request.study
    assert study.hypothesis.overlap is not None
    return draw_upset(
        study.hypothesis.overlap,
        study.column("selected"),
        request.presentation.style,
        request.choices.intersection,
    )


def _volcano(request: ViewRequest) -> Drawing:
    group = request.group
    top_labels = request.choices.top_labels
    return draw_volcano(group.analysis, effects_of_group(group), request.presentation, top_labels)


def _heat_map(request: ViewRequest) -> Drawing:
    stack = request.study.table.stack
    assert stack is not None
    return draw_heat_map(request.study, stack, request.presentation.style)


def _manhattan(request: ViewRequest) -> Drawing:
    genome = request.study.prepared.genome
    assert genome is not None
    group = request.group
    return draw_manhattan(group.analysis, genome, group.rows_by_rank, request.presentation)


def _by_rank(request: ViewRequest) -> Drawing:
    full_range = request.choices.full_range
    return draw_by_rank(request.group.analysis, request.presentation, full_range=full_range)


def _by_z(request: ViewRequest) -> Drawing:
    return draw_by_z(request.group.analysis, request.presentation, request.group.direction)


def _histogram(request: ViewRequest) -> Drawing:
    return draw_histogram(request.group.analysis.original, request.presentation.style)


def _qq(request: ViewRequest) -> Drawing:
    return draw_qq(request.group.analysis, request.presentation)


# What each view needs


def _lacks_two_effects(study: Study) -> str:
    effects = study.hypothesis.contrast_effects
    has_both = effects is not None and len(effects.contrasts) == _TWO and all(effects.units)
    return "" if has_both else "a comparison of two contrasts that both have effect sizes"


def _lacks_any_effects(study: Study) -> str:
    effects = study.hypothesis.contrast_effects
    return "" if effects and any(effects.units) else "a comparison of contrasts with effect sizes"


def _lacks_overlap(study: Study) -> str:
    return "" if study.hypothesis.overlap else "a comparison of contrasts"


def _lacks_effect(study: Study) -> str:
    if study.hypothesis.why_no_volcano:
        return study.hypothesis.why_no_volcano
    return "effect sizes. Choose an effect column" if study.table.effect_column is None else ""


def _lacks_grid(study: Study) -> str:
    return "" if study.table.stack else "a matrix, or several p-value columns"


def _lacks_genome(study: Study) -> str:
    return "" if study.prepared.genome else "columns of chromosome and position"


def _lacks_raw_p(study: Study) -> str:
    return "" if study.has_raw_p else "raw p-values"


def _lacks_point_null(study: Study) -> str:
    if not study.hypothesis.has_point_null:
        return "the test of any change, not one against a cut or across contrasts"
    return _lacks_raw_p(study)


def _lacks_original_p(study: Study) -> str:
    hypothesis = study.hypothesis
    has_them = study.has_raw_p and (hypothesis.keeps_input_rows or hypothesis.has_point_null)
    return "" if has_them else "the file's raw p-values"


VIEWS = {
    "effects": View(
        title="Effects",
        how_to_read="A row that changed alike in both contrasts lies on the diagonal.",
        caption="Effect against effect plot.",
        draw=_two_effects,
        lacks=_lacks_two_effects,
        box_quantities=("first_effect", "second_effect"),
        shortlist_marks="Diamonds",
    ),
    "effect_heatmap": View(
        title="Heat map",
        how_to_read=HOW_TO_READ_EFFECT_MAP,
        caption="Heat map of the findings' effects in each contrast.",
        draw=_effect_heat_map,
        lacks=_lacks_any_effects,
    ),
    "overlaps": View(
        title="Overlaps",
        how_to_read=HOW_TO_READ_UPSET,
        caption=f"UpSet plot. {HOW_TO_READ_UPSET}",
        draw=_overlaps,
        lacks=_lacks_overlap,
    ),
    "volcano": View(
        title="Volcano",
        how_to_read="Large effects lie to the sides and strong evidence at the top.",
        caption="Volcano plot.",
        draw=_volcano,
        lacks=_lacks_effect,
        box_quantities=("effect", "neg_log10_p"),
        shortlist_marks="Triangles",
    ),
    "heatmap": View(
        title="Heat map",
        how_to_read="Darker cells have smaller adjusted p-values.",
        caption="Heat map of the adjusted p-values.",
        draw=_heat_map,
        lacks=_lacks_grid,
        shows_all_groups=True,
    ),
    "manhattan": View(
        title="Manhattan",
        how_to_read="The usual genome-wide line, 5e-8, is a cut on the raw p-value. It is not an "
        "FDR level.",
        caption="Manhattan plot.",
        draw=_manhattan,
        lacks=_lacks_genome,
        box_quantities=("genome", "neg_log10_p"),
    ),
    "rank": View(
        title="Rank",
        how_to_read="A test is significant when its adjusted p-value is on or under the dashed "
        "threshold.",
        caption="Rank plot.",
        draw=_by_rank,
        lacks=_lacks_raw_p,
        box_quantities=("rank", None),
    ),
    "z": View(
        title="Z",
        how_to_read="The further z is from 0, the stronger the evidence.",
        caption="Z plot.",
        draw=_by_z,
        lacks=_lacks_point_null,
        box_quantities=("z", None),
    ),
    "histogram": View(
        title="Histogram",
        how_to_read="The file's p-values are healthy if flat, apart from a peak near 0. The flat "
        "part's height shows how many rows have no real effect.",
        caption="Histogram plot.",
        draw=_histogram,
        lacks=_lacks_original_p,
    ),
    "qq": View(
        title="QQ",
        how_to_read="Rows with no real effect stay in the grey band. Real ones lift the right end.",
        caption="QQ plot.",
        draw=_qq,
        lacks=_lacks_point_null,
        box_quantities=(None, "neg_log10_calibrated_p"),
    ),
}
