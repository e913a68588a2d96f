"""A report in one HTML file, with no script and nothing to fetch."""

import base64
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from fdrcore.arrays import TableRows
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.results.weights import weights_plot
from fdrcore.charts.views import VIEWS, ChartChoices, available_views, draw_view
from fdrcore.errors import InputError
from fdrcore.export.images import render
from fdrcore.export.record import settings_rows
from fdrcore.export.reproduce import command_line, python_snippet
from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.columns import ResultColumn
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.tables.results import TableOptions, summary_rows
from fdrcore.words.answer import Answer, SingleTest, build_answer
from fdrcore.words.counts import WHY_STRICTER, disagreement, shortlist_sentence, shown_beyond
from fdrcore.words.no_findings import why_nothing
from fdrcore.words.overlaps import overlap_sentence, what_up_means
from fdrcore.words.weakest import weakest_sentence

TOP_FINDINGS = 50
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2330; background: #fff;
       max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h2 { margin-top: 2rem; border-bottom: 1px solid #d5dae1 }
.answer { font-size: 1.25rem; font-weight: 600 }
.notice { padding: .5rem .8rem; border-left: 4px solid #2a7fd0; background: #eef5fc }
.serious { border-color: #c77700; background: #fff6e3 }
.table { overflow-x: auto } figure { margin: 1.5rem 0; break-inside: avoid } img { max-width: 100% }
table { border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .7rem; text-align: left; border-bottom: 1px solid #e3e7ec; min-width: 4rem }
td { overflow-wrap: break-word } img { width: 100% }
.reference { font-size: .875rem; margin: .3rem 0 }
pre { background: #f3f5f8; padding: .8rem; white-space: pre-wrap } figcaption { color: #555e6b }
"""


def html_report(
    study: Study, options: TableOptions, group: str | None = None, marked: Sequence[int] = ()
) -> bytes:
    """With groups, the charts are those of `group`, or of the first."""
    part, title = study.part(group), f"FDR report: {study.table.text.file_name}"
    answer = build_answer(study)
    paragraph = answer.methods(q_values=options.q_values)
    sections = [
        _tag("h1", title),
        _tag("p", study.dataset.source.description),
        *_notices(study, serious=True),
        _tag("h2", "Summary"),
        _tag("p", answer.headline, "answer"),
        *_summary(answer, part),
        *([_tag("p", shortlist_sentence(study))] if study.shortlist else []),
        *([_tag("p", shown_beyond(other))] if (other := study.beyond_the_shortlist) else []),
        *_notices(study, serious=False),
        _tag("h2", "Charts" if part.name is None else f"Charts of group {part.name}"),
        *_figures(study, part, ChartChoices(marked)),
        _tag("h2", "Strongest tests"),
        *_strongest(study, options, study.rows_by_p),
        *_shortlist(study, options),
        _tag("h2", "Key"),
        *_key(study, options),
        _tag("h2", "Methods"),
        _tag("p", paragraph.text),
        *(_tag("p", reference, "reference") for reference in paragraph.references),
        _tag("h2", "Settings"),
        _table(["Setting", "Value"], settings_rows(study)),
        _tag("h2", "To reproduce"),
        _tag("pre", command_line(study, options)),
        _tag("pre", python_snippet(study, options)),
    ]
    head = (
        f'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"{_tag('title', title)}<style>{_STYLE}</style>"
    )
    body = "\n".join(sections)
    page = f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'
    return page.encode(errors="replace")


def _notices(study: Study, *, serious: bool) -> list[str]:
    """Serious ones go before the answer, and the others after it."""
    look = "notice serious" if serious else "notice"
    chosen = (one for one in study.notices if one.serious == serious)
    return [_tag("p", f"{one.title}. {one.message}", look) for one in chosen]


def _summary(answer: Answer, part: GroupResult) -> list[str]:
    if isinstance(answer, SingleTest):
        return []
    details = _tag("p", f"{answer.estimate_count} {disagreement(part)}")
    if part.name is not None:
        rows = summary_rows(answer.study)
        details = _table(list(rows[0]), (row.values() for row in rows))
    more = [weakest_sentence(answer.study), *why_nothing(answer.study, part)]
    if joint := answer.study.dataset.joint:
        details += _tag("p", f"{what_up_means(joint)} {overlap_sentence(joint.overlap)}")
    return [_tag("p", " ".join([answer.guarantee, *more]).strip()), details]


def _figures(study: Study, part: GroupResult, choices: ChartChoices) -> list[str]:
    charts, refusals, style = {}, [], ChartStyle(width_mm=200, font_size=9)
    for name in available_views(study):
        try:
            charts[name] = draw_view(name, study, part, style, choices)
        except InputError as error:
            refusals.append(_tag("p", str(error)))
    captions = {
        name: " ".join([f"{VIEWS[name].title}.", VIEWS[name].reading, *chart.usermeta["notes"]])
        for name, chart in charts.items()
    }
    if part.analysis.weighting:
        charts["weights"] = weights_plot(part.analysis.weighting, style)
        captions["weights"] = "The weights against the covariate."
    figures = []
    for (name, chart), svg in zip(charts.items(), render([*charts.values()], "svg"), strict=True):
        image = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
        caption = _tag("figcaption", captions[name])
        alternative = escape(str(chart.description))
        figures.append(f'<figure><img src="{image}" alt="{alternative}">{caption}</figure>')
    return figures + refusals


def _shortlist(study: Study, options: TableOptions) -> list[str]:
    if study.shortlist is None:
        return []
    rows = study.rows_by_p
    why = WHY_STRICTER if study.shortlist.true_at_least else ""
    return [
        _tag("h2", "Shortlist"),
        _tag("p", f"From the {study.shortlist.description}: {shortlist_sentence(study)} {why}"),
        *_strongest(study, options, rows[study.shortlist.rows[rows]]),
    ]


def _shown_results(study: Study, options: TableOptions) -> dict[str, ResultColumn]:
    results = study.columns(q_values=options.q_values)
    return {name: entry for name, entry in results.items() if entry.in_report}


def _strongest(study: Study, options: TableOptions, among: TableRows) -> list[str]:
    rows, table = among[:TOP_FINDINGS], study.table
    columns: list[tuple[str, list[Any]]] = [("Name", table.labels(rows))]
    if study.group_by is not None:
        columns.append(("Group", table.text.cells.column(study.group_by).take(rows).to_pylist()))
    if table.effect is not None:
        columns.append((table.effect_column or "", table.effect[rows].tolist()))
    if joint := study.dataset.joint:
        typed = study.dataset.typed_cells
        columns += [(name, typed[name].take(rows).to_pylist()) for name in joint.own_columns]
    if study.beyond:
        columns.append((table.p_column, table.numbers(table.p_column)[rows].tolist()))
    for key, term in _shown_results(study, options).items():
        columns.append((term.title, study.column(key)[rows].tolist()))
    header, values = zip(*columns, strict=True)
    return [
        _tag("p", f"The strongest {len(rows):,} of {len(among):,} rows."),
        _table(header, zip(*values, strict=True)),
    ]


def _key(study: Study, options: TableOptions) -> list[str]:
    return [
        _tag("p", f"{one.title}. {one.meaning}") for one in _shown_results(study, options).values()
    ]


def _table(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    lines = ["".join(_tag("th", name) for name in header)]
    lines += ["".join(_tag("td", _cell(value)) for value in row) for row in rows]
    return (
        f'<div class="table"><table>{"".join(f"<tr>{line}</tr>" for line in lines)}</table></div>'
    )


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return format_number(value, 4) if isinstance(value, float) else str(value)


def _tag(name: str, text: str, classes: str = "") -> str:
    attribute = f' class="{classes}"' if classes else ""
    return f"<{name}{attribute}>{escape(text)}</{name}>"
