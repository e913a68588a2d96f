"""`fdrcore run` and `compare`: tables in, results out, notices on standard error."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from fdrcore.cli import streams
from fdrcore.cli.flags import as_added_flags, options_from_flags
from fdrcore.cli.inputs import Inputs
from fdrcore.cli.request import open_inputs, with_flags
from fdrcore.cli.startup import keep_arrow_from_importing_pandas
from fdrcore.cli.summary import summary_lines
from fdrcore.errors import InputError
from fdrcore.export.files import file_content, file_format
from fdrcore.export.ranking import build_ranking
from fdrcore.export.saving import check_outputs, save
from fdrcore.options import Fix
from fdrcore.phrasing import quote_names
from fdrcore.reading.files.source import FileOnDisk
from fdrcore.saved.archive import write_archive
from fdrcore.saved.description import SavedAnalysis, Workspace
from fdrcore.saved.from_study import describe_study
from fdrcore.saved.marks import marks_of
from fdrcore.saved.opening import OpenedAnalysis
from fdrcore.stats.settings import Settings
from fdrcore.stats.validation import check_choice
from fdrcore.study.recipe import Recipe
from fdrcore.study.remedies import working_fixes
from fdrcore.study.study import Study
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import build_answer

_IMAGE_FORMATS = ("png", "svg", "pdf")


class _TableFile(NamedTuple):
    path: str
    ending: str


class _ChartFile(NamedTuple):
    chart: str
    path: str
    ending: str


@dataclass(frozen=True)
class _Outputs:
    """The files that a command asks for. With no `tables`, CSV goes to standard output."""

    tables: list[_TableFile]
    charts: list[_ChartFile]
    methods: str | None
    table_options: TableOptions
    guard: bool
    group: str | None

    @classmethod
    def from_flags(cls, arguments: argparse.Namespace) -> Self:
        if arguments.chart:
            from fdrcore.charts.views import VIEWS  # slow to import

            for chart, _ in arguments.chart:
                check_choice("chart", chart, VIEWS)
        return cls(
            tables=[_TableFile(path, file_format(path)) for path in arguments.output],
            charts=[
                _ChartFile(chart, path, file_format(path, _IMAGE_FORMATS))
                for chart, path in arguments.chart
            ],
            methods=arguments.methods,
            table_options=options_from_flags(TableOptions, arguments),
            guard=not arguments.no_guard,
            group=arguments.chart_group,
        )

    @property
    def has_pictures(self) -> bool:
        return bool(self.charts) or any(file.ending == "html" for file in self.tables)

    def check_spare(self, inputs: Inputs) -> None:
        """Refuse to write over an input, or one output over another."""
        paths = [file.path for file in self.tables] + [file.path for file in self.charts]
        if self.methods:
            paths.append(self.methods)
        for source in inputs.sources.values():
            on_disk = FileOnDisk.behind(source)
            check_outputs(paths, on_disk)
            if not self.tables:
                streams.check_standard_output(on_disk)


def run_analysis(arguments: argparse.Namespace, *, owns_process: bool) -> None:
    options_from_flags(Settings, arguments)  # a wrong one is refused before a large file is read
    outputs = _Outputs.from_flags(arguments)
    inputs = Inputs.from_words(arguments.files)
    outputs.check_spare(inputs)
    if owns_process and not outputs.has_pictures:
        keep_arrow_from_importing_pandas()

    opened = open_inputs(inputs)
    saved = with_flags(opened.saved, arguments)
    study, summary = _analyze(saved.recipe, opened, in_full=arguments.explain)
    marks = study.prepared.name_index.find_exactly(arguments.mark) if arguments.mark else None
    if marks:
        ticked = tuple(np.flatnonzero(marks.rows).tolist())
        view = replace(saved.main_workspace.view, search="")
        saved = saved.with_main(Workspace(saved.recipe, view, ticked))
    _write_tables(study, saved, outputs)
    if outputs.methods:
        paragraph = build_answer(study).methods(q_values=outputs.table_options.q_values)
        save(outputs.methods, [paragraph.with_references.encode()])
    streams.say(summary)
    if not outputs.tables:
        csv = file_content(study, "csv", outputs.table_options, guard=outputs.guard)
        streams.write_standard_output(csv)

    # The figures come last, so that one which cannot be drawn never costs the table.
    if marks and marks.missing:
        missing = quote_names(marks.missing)
        raise InputError(f"There is no test named {missing} to mark. Check the spelling.")
    if outputs.charts:
        _write_charts(study, saved, outputs)


def _analyze(recipe: Recipe, opened: OpenedAnalysis, *, in_full: bool) -> tuple[Study, str]:
    """The study, and what there is to say about it. Only remedies that work are named."""
    known = list(opened.tables.values())

    def that_work(fixes: Sequence[Fix]) -> tuple[Fix, ...]:
        return working_fixes(fixes, lambda fix: recipe.with_fix(as_added_flags(fix)).run(known))

    try:
        known.insert(0, recipe.prepare(known))
        study = opened.with_recounts(recipe, recipe.analyze(known[0]))
    except InputError as error:
        error.fixes = that_work(error.fixes)
        raise
    return study, "\n".join(
        line for line in summary_lines(study, that_work, in_full=in_full) if line
    )


def _write_charts(study: Study, saved: SavedAnalysis, outputs: _Outputs) -> None:
    # These bring in pandas and Altair, which are slow to import.
    from fdrcore.charts.preferred import for_print, preferred_choices, preferred_style
    from fdrcore.export.images import build_figure

    preferences = saved.display.charts
    workspace = saved.main_workspace
    group = study.group(_group_name(study, saved, outputs))
    choices = preferred_choices(study, preferences, workspace.view, marks_of(workspace, study))
    failures = []
    for file in outputs.charts:
        try:
            style = for_print(preferred_style(file.chart, preferences, workspace.view), preferences)
            figure = build_figure(file.chart, study, group, style, choices)
            save(file.path, [figure.image(file.ending)])
        except InputError as error:
            failures.append(str(error))
            continue
        streams.say(f"Caption: {figure.caption}")
        if figure.warning:
            streams.say(f"warning: {figure.warning}")
    if failures:
        raise InputError(f"{' '.join(dict.fromkeys(failures))} All else was written.")


def _group_name(study: Study, saved: SavedAnalysis, outputs: _Outputs) -> str | None:
    """A saved group is passed over if flags have made other groups."""
    shown = saved.main_workspace.view.group
    return outputs.group or (shown if shown in study.analyses.groups else None)


def _write_tables(study: Study, saved: SavedAnalysis, outputs: _Outputs) -> None:
    group = _group_name(study, saved, outputs) if saved.was_analysed else outputs.group
    marked = marks_of(saved.main_workspace, study)
    for file in outputs.tables:
        if file.ending == "fdr":
            save(file.path, [write_archive(describe_study(study, saved))])
            continue
        content = file_content(
            study,
            file.ending,
            outputs.table_options,
            guard=outputs.guard,
            group=group,
            marked=marked,
        )
        if file.ending == "html":
            from fdrcore.export.report import NO_CHARTS  # slow to import

            content = list(content)
            if NO_CHARTS.encode() in content[0]:
                streams.say(f"warning: {NO_CHARTS} It says why.")
        save(file.path, content)
        if file.ending == "rnk":
            streams.say(f"Ranking: {build_ranking(study, study.group(group)).account}")
