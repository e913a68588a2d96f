"""The charts of a study by name, as the page, the report and the command line offer them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import altair as alt
import numpy as np

from fdrcore.charts.drawing.evidence import capped
from fdrcore.charts.drawing.points import Emphasis
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.results.heat_map import heat_map
from fdrcore.charts.results.histogram import pvalue_histogram
from fdrcore.charts.results.manhattan import manhattan_plot
from fdrcore.charts.results.qq import qq_plot
from fdrcore.charts.results.series import rank_plot, z_cap, z_plot
from fdrcore.charts.results.two_effects import two_effects_plot
from fdrcore.charts.results.upset import upset_plot
from fdrcore.charts.results.volcano import volcano_edges, volcano_plot
from fdrcore.errors import InputError
from fdrcore.phrasing import clip_text
from fdrcore.stats.validation import check_choice
from fdrcore.study.contrasts.overlap import Term
from fdrcore.study.group_result import GroupResult
from fdrcore.study.shortlist_filter import Range
from fdrcore.study.study import Study
from fdrcore.study.wording import effect_rule

Span = tuple[float, float]


@dataclass(frozen=True)
class ChartChoices:
    """What the user picked for a chart, beside its style. `marked` are rows of the table."""

    marked: Sequence[int] = ()
    full_range: bool = False
    top_labels: int = 10
    intersection: Sequence[Term] = ()


@dataclass(frozen=True)
class View:
    """`sides` are the quantities of a shortlist that the x and y of a dragged box measure."""

    title: str
    reading: str
    draw: Callable[..., alt.LayerChart]
    sides: tuple[str | None, str | None]
    lacks: Callable[[Study], str] = lambda study: "" if study.has_raw_p else "raw p-values"
    shows_all_groups: bool = False
    kind: str = ""  # what a caption calls it, if not by its title


def _needs_point_null(study: Study) -> str:
    if study.is_posed:
        return "the test of any change, not one against a cut or across contrasts"
    return "" if study.has_raw_p else "raw p-values"


def _volcano(
    study: Study, part: GroupResult, choices: ChartChoices, **shared: Any
) -> alt.LayerChart:
    table = study.table
    return volcano_plot(
        part.analysis,
        part.own(table.effect),
        effect_name=table.effect_column or "",
        ratio=table.effect_is_ratio,
        top_labels=choices.top_labels,
        **shared,
    )


def _lacks_effect(study: Study) -> str:
    if study.dataset.joint and study.dataset.joint.asked.question != "differ":
        return "one contrast, or the difference between two"
    return "effect sizes. Choose an effect column" if study.table.effect_column is None else ""


def _manhattan(study: Study, part: GroupResult, _: ChartChoices, **shared: Any) -> alt.LayerChart:
    genome: Any = study.dataset.genome
    return manhattan_plot(part.analysis, genome, part.rows_by_rank, **shared)


def _two_effects(
    study: Study, part: GroupResult, choices: ChartChoices, **shared: Any
) -> alt.LayerChart:
    joint: Any = study.dataset.joint
    return two_effects_plot(part.analysis, joint, top_labels=choices.top_labels, **shared)


def _lacks_two_effects(study: Study) -> str:
    joint = study.dataset.joint
    has_both = joint and len(joint.contrasts) == 2 and all(joint.effect_units)
    return "" if has_both else "a comparison of two contrasts that both have effect sizes"


def _overlaps(
    study: Study, _: GroupResult, choices: ChartChoices, style: ChartStyle, **shared: Any
) -> Any:
    joint: Any = study.dataset.joint
    return upset_plot(joint.overlap, study.column("selected"), style, choices.intersection)


VIEWS = {
    "effects": View(
        "Effects",
        "A feature that changed alike in both contrasts lies on the diagonal.",
        _two_effects,
        ("first_effect", "second_effect"),
        _lacks_two_effects,
        kind="Effect against effect",
    ),
    "overlaps": View(
        "Overlaps",
        "Each bar counts the features that are significant in just the contrasts marked under it, "
        "each corrected on its own.",
        _overlaps,
        (None, None),
        lambda study: "" if study.dataset.joint else "a comparison of contrasts",
        kind="UpSet",
    ),
    "volcano": View(
        "Volcano",
        "Large effects lie to the sides and strong evidence at the top.",
        _volcano,
        ("effect", "neg_log10_p"),
        _lacks_effect,
    ),
    "heatmap": View(
        "Heat map",
        "Darker cells have smaller adjusted p-values.",
        lambda study, part, choices, style, **shared: heat_map(study, study.table.stack, style),
        (None, None),
        lambda study: "a matrix, or several p-value columns" if study.table.stack is None else "",
        shows_all_groups=True,
    ),
    "manhattan": View(
        "Manhattan",
        "The usual genome-wide line, 5e-8, is a cut on the raw p-value. It is not an FDR level.",
        _manhattan,
        ("genome", "neg_log10_p"),
        lambda study: "columns of chromosome and position" if study.dataset.genome is None else "",
    ),
    "rank": View(
        "Rank",
        "A test is significant when its adjusted p-value is on or under the dashed threshold.",
        lambda _, part, choices, **shared: rank_plot(
            part.analysis, full_range=choices.full_range, **shared
        ),
        ("rank", None),
    ),
    "z": View(
        "Z",
        "The further z is from 0, the stronger the evidence.",
        lambda study, part, _, **shared: z_plot(
            part.analysis, direction=part.own(study.table.direction), **shared
        ),
        ("z", None),
        _needs_point_null,
    ),
    "histogram": View(
        "Histogram",
        "The file's p-values are healthy if flat, apart from a peak near 0. The flat part's height "
        "shows how many tests are null.",
        lambda _, part, choices, style, **shared: pvalue_histogram(
            part.analysis.checked, style=style
        ),
        (None, None),
        lambda study: (
            "" if study.has_raw_p and not study.dataset.joint else "the file's raw p-values"
        ),
    ),
    "qq": View(
        "QQ",
        "Null tests stay in the grey 95% band. Real effects lift the right end.",
        lambda _, part, choices, **shared: qq_plot(part.analysis, **shared),
        (None, "neg_log10_calibrated_p"),
        _needs_point_null,
    ),
}


def available_views(study: Study) -> list[str]:
    return [name for name, view in VIEWS.items() if not view.lacks(study)]


def draw_view(
    name: str,
    study: Study,
    part: GroupResult | None = None,
    style: ChartStyle | None = None,
    choices: ChartChoices | None = None,
) -> alt.LayerChart:
    """The chart of one group, or of the first, with the study's shortlist."""
    check_choice("chart", name, VIEWS)
    view, part = VIEWS[name], part or study.parts[0]
    style, choices = style or ChartStyle(), choices or ChartChoices()
    if lacking := view.lacks(study):
        raise InputError(f"The {view.title} chart needs {lacking}.")
    if (group := clip_text(part.title, 80)) and not view.shows_all_groups:
        style = replace(style, title=f"{style.title} ({group})" if style.title else group)
    ranges = {quantity: (low, high) for quantity, low, high in study.criteria.within}
    x, y = (ranges.get(side or "", (-math.inf, math.inf)) for side in view.sides)
    in_scope = study.shortlist and study.criteria.in_group in (None, part.name)
    cut = (
        study.beyond.criteria if study.beyond and not study.criteria.min_effect else study.criteria
    )
    emphasis = Emphasis(
        marked=part.own_rows(choices.marked),
        listed=part.own(study.column("shortlist")) if in_scope else None,
        effect_cuts=cut.effect_cuts(study.table),
        effect_rule=effect_rule(cut, study.table, strictly=cut is not study.criteria),
        box=(x, y) if ranges and set(ranges) <= set(view.sides) else None,
        nominal=study.guarantee_is_void,
    )
    return view.draw(study, part, choices, labels=part.labels, style=style, emphasis=emphasis)


def ranges_of_box(
    name: str,
    part: GroupResult,
    x: Span | None,
    y: Span | None,
    style: ChartStyle | None = None,
    offset: float = 0,
) -> tuple[Range, ...]:
    """A dragged box as ranges that apply to every test, drawn or not. `offset` is the genome's."""
    ranges, edges = [], _edges(name, part, style or ChartStyle())
    for quantity, span in zip(VIEWS[name].sides, (x, y), strict=True):
        if quantity is None or span is None or span[0] == span[1]:
            continue
        low, high = (end - (offset if quantity == "genome" else 0) for end in sorted(span))
        finest = (
            min(high - low, low) if low > 0 else high - low
        )  # a log axis is finest at its start
        low, high = (round(end, 3 - math.floor(math.log10(finest))) for end in (low, high))
        if quantity in edges:  # what lies beyond is drawn there
            bottom, top = edges[quantity]
            low, high = (
                -math.inf if low <= bottom <= high else low,
                math.inf if low <= top <= high else high,
            )
        ranges.append((quantity, low, high))
    return tuple(ranges)


def _edges(name: str, part: GroupResult, style: ChartStyle) -> dict[str, Span]:
    results, table = part.analysis.by_rank, part.table
    caps = {
        "neg_log10_p": capped(results.neg_log10_raw_p)[1],
        "neg_log10_calibrated_p": capped(results.calibrated.neg_log10)[1],
        "z": z_cap(results.z) if name == "z" and np.isinf(results.z).any() else None,
    }
    if name == "volcano":
        ratio = table.effect_is_ratio
        caps["effect"], top = volcano_edges(
            part.analysis, part.own(table.effect), style, ratio=ratio
        )
        caps["neg_log10_p"] = top or caps["neg_log10_p"]
    edges = {quantity: (-cap, cap) for quantity, cap in caps.items() if cap}
    if "effect" in edges and table.effect_is_ratio:
        edges["effect"] = 10 ** edges["effect"][0], 10 ** edges["effect"][1]
    return edges
