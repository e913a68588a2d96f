"""A report in one HTML file, with no script and nothing to fetch. Its layout is in the template."""

import base64
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import jinja2
import numpy as np

from fdrcore.arrays import TableRows
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.results.weights import draw_weights
from fdrcore.charts.views import VIEWS, ChartChoices, available_views, draw_view
from fdrcore.errors import InputError
from fdrcore.export.images import render
from fdrcore.export.reproduce import (
    python_snippet,
    reproducing_command,
    settings_rows,
)
from fdrcore.phrasing import format_number, join_sentences, lower_first
from fdrcore.stats.analysis.columns import ResultColumn
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.tables.number_formats import format_for_numbers
from fdrcore.tables.results import TableOptions, summary_rows
from fdrcore.words.answer import Answer, SingleTestAnswer, build_answer
from fdrcore.words.assumptions import list_assumptions, list_limits
from fdrcore.words.counts import (
    disagreement_sentence,
    shortlist_detail,
    shortlist_sentence,
    tested_cut_sentence,
)
from fdrcore.words.no_findings import why_no_findings
from fdrcore.words.promise import weakest_sentence

TOP_FINDINGS = 50
NO_CHARTS = "This report has no charts."
_CHART_STYLE = ChartStyle(width_mm=200, font_size=9)


class _Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Iterable[object]]


class _StrongestRows(NamedTuple):
    table: _Table
    n_rows: int  # of which it shows the strongest


class _Summary(NamedTuple):
    promise: str
    estimates: str
    by_group: _Table | None


class _Picture(NamedTuple):
    svg_in_base64: str
    description: str
    caption: str


def html_report(
    study: Study, options: TableOptions, group_name: str | None = None, marked: Sequence[int] = ()
) -> bytes:
    """With groups, the charts are those of `group_name`, or of the first."""
    group = study.group(group_name)
    answer = build_answer(study)
    pictures, refusals = _pictures(study, group, ChartChoices(marked))
    results = {
        name: column
        for name, column in study.columns(q_values=options.q_values).items()
        if column.in_report
    }
    rows = study.rows_by_p
    shortlist = None
    if study.shortlist:
        shortlist = _strongest_rows(study, results, rows[study.shortlist.rows[rows]])
    page = _template().render(
        title=f"FDR report: {study.table.raw.file_name}",
        study=study,
        group=group,
        headline=answer.headline,
        summary=None if isinstance(answer, SingleTestAnswer) else _summary(answer, group),
        assumptions=list_assumptions(study),
        limits=list_limits(study),
        further_sentences=_further_sentences(study),
        pictures=pictures,
        refusals=refusals,
        strongest=_strongest_rows(study, results, rows),
        shortlist=shortlist,
        shortlist_opening=_shortlist_opening(study),
        key=results.values(),
        methods=answer.methods(q_values=options.q_values),
        settings=_Table(["Setting", "Value"], settings_rows(study)),
        command=reproducing_command(study, options),
        python=python_snippet(study, options),
    )
    return page.encode(errors="replace")


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("fdrcore.export", ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["cell"] = _format_cell
    environment.filters["lower_first"] = lower_first
    environment.filters["count"] = "{:,}".format
    return environment.get_template("report.html.jinja")


def _summary(answer: Answer, group: GroupResult) -> _Summary:
    study = answer.study
    by_group = None
    if group.name is not None:
        rows = summary_rows(study)
        by_group = _Table(list(rows[0]), [row.values() for row in rows])
    return _Summary(
        join_sentences(answer.guarantee, weakest_sentence(study), *why_no_findings(study, group)),
        join_sentences(answer.estimate_count, disagreement_sentence(group)),
        by_group,
    )


def _further_sentences(study: Study) -> list[str]:
    hypothesis = study.hypothesis
    tested = study.testing_the_shortlist_cut()
    return [
        join_sentences(hypothesis.what_up_means, hypothesis.overlap_sentence),
        shortlist_sentence(study),
        tested_cut_sentence(tested) if tested else "",
    ]


def _shortlist_opening(study: Study) -> str:
    if study.shortlist is None:
        return ""
    return join_sentences(shortlist_sentence(study), shortlist_detail(study))


def _pictures(
    study: Study, group: GroupResult, choices: ChartChoices
) -> tuple[list[_Picture], list[str]]:
    """Those that can be drawn, and why the others cannot."""
    drawings: list[Drawing] = []
    captions = []
    refusals = []
    for name in available_views(study):
        try:
            drawing = draw_view(name, study, group, _CHART_STYLE, choices)
        except InputError as error:
            refusals.append(str(error))
            continue
        view = VIEWS[name]
        drawings.append(drawing)
        captions.append(join_sentences(f"{view.title}.", view.how_to_read, *drawing.notes))
    if group.analysis.weighting:
        drawings.append(draw_weights(group.analysis.weighting, _CHART_STYLE))
        captions.append("The weights against the covariate.")
    try:
        images = render(drawings, "svg")
    except InputError as error:
        return [], [*refusals, f"{NO_CHARTS} {error}"]
    pictures = [
        _Picture(base64.b64encode(svg).decode(), drawing.description, caption)
        for drawing, caption, svg in zip(drawings, captions, images, strict=True)
    ]
    return pictures, refusals


def _strongest_rows(
    study: Study, results: Mapping[str, ResultColumn], rows_by_p: TableRows
) -> _StrongestRows:
    table = study.table
    rows = rows_by_p[:TOP_FINDINGS]
    columns: list[tuple[str, Sequence[object]]] = [("Name", table.labels(rows))]
    if study.group_by is not None:
        columns.append(("Group", table.raw.cells.column(study.group_by).take(rows).to_pylist()))
    if table.effect is not None:
        columns.append((table.effect_column or "", table.effect[rows].tolist()))
    hypothesis = study.hypothesis
    for name in (*hypothesis.columns_beside_verdict, *hypothesis.columns_after_results):
        columns.append((name, study.prepared.typed_cells[name].take(rows).to_pylist()))
    original_p = study.hypothesis.original_p_column
    if original_p:
        columns.append((original_p, table.numbers(original_p)[rows].tolist()))
    for name, result in results.items():
        columns.append((result.title, study.column(name)[rows].tolist()))
    header = [title for title, _ in columns]
    cells = list(zip(*(_in_one_format(values) for _, values in columns), strict=True))
    return _StrongestRows(_Table(header, cells), len(rows_by_p))


def _in_one_format(values: Sequence[object]) -> Sequence[object]:
    numbers = np.array([value for value in values if isinstance(value, float)])
    if not numbers.size or (numbers[np.isfinite(numbers)] % 1 == 0).all():
        return values
    number_format = format_for_numbers(numbers, digits=4)
    return [
        number_format % value if isinstance(value, float) and math.isfinite(value) else value
        for value in values
    ]


def _format_cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return format_number(value, 4) if isinstance(value, float) else str(value)
