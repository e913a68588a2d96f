"""`fdrcore run` and `compare`: tables in, results out, notices on standard error."""

import argparse
from typing import Any

from fdrcore.cli import streams
from fdrcore.cli.inputs import read_tables, sources_of
from fdrcore.cli.startup import keep_arrow_from_importing_pandas
from fdrcore.errors import InputError
from fdrcore.export.files import file_content, file_format
from fdrcore.export.ranking import build_ranking
from fdrcore.export.reproduce import OPTION_GROUPS, OPTIONS, as_flags
from fdrcore.export.saving import check_outputs, save
from fdrcore.options import Option, changed_options, declared_options, filled
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.files.source import FileOnDisk
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.compare import ContrastSet
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.study.study import Study
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import SingleTest, build_answer
from fdrcore.words.counts import shortlist_sentence, shown_beyond
from fdrcore.words.no_findings import why_nothing
from fdrcore.words.overlaps import overlap_sentence, what_up_means


def add_arguments(parser: argparse.ArgumentParser, *, compares: bool = False) -> None:
    parser.set_defaults(command=run, compares=compares)
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="text, a workbook, Parquet or an archive; - for standard input. Several are stacked "
        "as contrasts, which NAME=FILE can name",
    )
    parser.add_argument("--sheets", **_behaviour(OPTIONS["sheets"]))
    parser.add_argument(
        "--read",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "OPTION=VALUE"),
        help="a reading option for just one of several files, such as rows_with=padj",
    )
    groups: dict[str, tuple[type, ...]] = {"question": (ContrastQuestion,)} if compares else {}
    groups |= OPTION_GROUPS | ({"analysis": (Settings,)} if compares else {})
    for title, kinds in groups.items():
        group = parser.add_argument_group(title)
        for each in declared_options(*kinds).values():
            group.add_argument(each.flag, dest=each.name, **_behaviour(each))
    output = parser.add_argument_group("output")
    output.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="a .csv, .tsv or .xlsx table, an .html report or an .rnk ranking for GSEA; may be "
        "repeated (default: CSV on standard output)",
    )
    output.add_argument("--methods", metavar="FILE", help="write the methods paragraph")
    output.add_argument(
        "--chart",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "FILE"),
        help="write volcano, heatmap, manhattan, rank, z, histogram, qq, effects or overlaps as "
        ".png, .svg or .pdf; may be repeated",
    )
    output.add_argument(
        "--chart-group", metavar="VALUE", help="group to chart or rank (default: the first)"
    )
    output.add_argument("--mark", action="append", default=[], metavar="NAME", help="label a test")
    for axis in "xy":
        ends = {"nargs": 2, "type": float, "metavar": ("LOW", "HIGH")}
        output.add_argument(f"--{axis}-limits", help="of charts", **ends)  # type: ignore[arg-type]
        output.add_argument(f"--{axis}-title", metavar="TEXT", help="of charts")
    output.add_argument("--title", metavar="TEXT", help="of charts")
    output.add_argument("--width-mm", type=float, metavar="MM", help="of charts (default 175)")
    output.add_argument("--font", metavar="NAME", help="of charts (default Arial)")
    output.add_argument("--font-size", type=float, metavar="POINTS", help="of charts (default 8)")
    output.add_argument(
        "--no-guard",
        action="store_true",
        help="for pipelines: no apostrophe before formula-like text, and no byte-order mark",
    )


def _behaviour(each: Option) -> dict[str, Any]:
    if each.is_switch:
        return {"action": "store_const", "const": not each.default, "help": each.help}
    default = "" if each.default in (None, ()) else f" (default {each.default})"
    action = "append" if each.repeated else "store"
    return {"action": action, "type": each.parse, "metavar": "VALUE", "help": each.help + default}


def run(arguments: argparse.Namespace) -> int:
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    settings, options = filled(Settings, given), filled(TableOptions, given)
    outputs = [(path, file_format(path)) for path in arguments.output]
    charts = [
        (name, path, file_format(path, ("png", "svg", "pdf"))) for name, path in arguments.chart
    ]
    sources = sources_of(arguments.files)
    targets = [*arguments.output, *(path for _, path in arguments.chart), arguments.methods]
    for source in sources.values() if isinstance(sources, dict) else [sources]:
        check_outputs(list(filter(None, targets)), FileOnDisk.behind(source))
        if not outputs:
            streams.check_standard_output(FileOnDisk.behind(source))
    if arguments.owns_process and not charts and all(kind != "html" for _, kind in outputs):
        keep_arrow_from_importing_pandas()

    table = read_tables(sources, given)
    if arguments.compares:
        study = ContrastSet(PreparedTable(table)).study(filled(ContrastQuestion, given), settings)
    else:
        study = Study.of(PreparedTable(table), settings, **changed_options(filled(Design, given)))
    study = study.narrowed(**changed_options(filled(ShortlistFilter, given)))

    guard, group = not arguments.no_guard, arguments.chart_group
    marked = _marked(study, arguments.mark)
    for name, path, kind in charts:
        save(path, [_chart(study, arguments, name, kind, marked)])
    for path, kind in outputs:
        save(path, file_content(study, kind, options, guard=guard, group=group, marked=marked))
        if kind == "rnk":
            streams.say(f"Ranking: {build_ranking(study, study.part(group)).account}")
    if arguments.methods:
        paragraph = build_answer(study).methods(q_values=options.q_values)
        save(arguments.methods, [paragraph.with_references.encode()])
    _report(study)
    if not outputs:
        streams.write_standard_output(file_content(study, "csv", options, guard=guard))
    return 0


def _marked(study: Study, names: list[str]) -> list[int]:
    if not names:
        return []
    found = study.dataset.names.exact(names)
    if found.missing:
        missing = join_names([quote(each) for each in found.missing])
        raise InputError(f"There is no test named {missing} to mark. Check the spelling.")
    return list(found.rows.nonzero()[0].tolist())


def _chart(
    study: Study, arguments: argparse.Namespace, name: str, kind: str, marked: list[int]
) -> bytes:
    from fdrcore.charts import ChartStyle  # Altair is slow to import
    from fdrcore.charts.views import ChartChoices
    from fdrcore.export.images import view_figure

    style = filled(
        ChartStyle, {key: one for key, one in vars(arguments).items() if one is not None}
    )
    part = study.part(arguments.chart_group or study.criteria.in_group)
    figure = view_figure(name, study, part, style, ChartChoices(marked))
    streams.say(f"Caption: {figure.caption}")
    if figure.warning:
        streams.say(f"warning: {figure.warning}")
    return figure.image(kind)


def _report(study: Study) -> None:
    lines = [study.dataset.source.description]
    for one in study.notices:
        kind = "warning" if one.serious else "note"
        lines.append(f"{kind} [{one.code}]: {one.message}{as_flags(one.fixes)}")
    answer = build_answer(study)
    lines.append(answer.headline)
    if not isinstance(answer, SingleTest):
        lines.append(f"{answer.estimate_count} {answer.guarantee}")
        lines += filter(None, [" ".join(why_nothing(study, study.parts[0]))])
    if joint := study.dataset.joint:
        lines += [overlap_sentence(joint.overlap), what_up_means(joint)]
    if study.shortlist:
        lines.append(shortlist_sentence(study))
        if other := study.beyond_the_shortlist:
            lines.append(f"{shown_beyond(other)} (Flags: --beyond {study.criteria.min_effect:g})")
        if missing := study.shortlist.names_not_found:
            lines.append(f"Not found: {join_names([quote(name) for name in missing], 20)}.")
    streams.say("\n".join(lines))
