"""What a command asks for, as a saved analysis: its flags, over any .fdr file that it opens."""

import argparse
from collections.abc import Mapping
from contextlib import nullcontext
from copy import deepcopy
from dataclasses import replace
from typing import cast

from fdrcore.cli.flags import given_flags
from fdrcore.cli.inputs import Inputs, changes_by_table
from fdrcore.errors import InputError
from fdrcore.options import OptionChanges, apply_changes
from fdrcore.phrasing import quote
from fdrcore.reading.files.archive import is_saved_analysis
from fdrcore.reading.options import TABLE_OPTIONS
from fdrcore.reading.several import naming_errors
from fdrcore.saved.archive import read_archive
from fdrcore.saved.description import SavedAnalysis, Workspace
from fdrcore.saved.display import AxisLimits
from fdrcore.saved.opening import OpenedAnalysis, read_tables
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.recipe import Recipe, TableInput


def open_inputs(inputs: Inputs) -> OpenedAnalysis:
    """The analysis as it was saved or, for tables, with every option at its default."""
    tables = inputs.open()
    for table in tables:
        if is_saved_analysis(table.file.data, table.file.name):
            if len(tables) > 1:
                raise InputError(f"{quote(table.file.name)} is a saved analysis. Give it alone.")
            return read_tables(read_archive(table.file.data))
    recipe = Recipe(tables, inputs.are_contrasts)
    return OpenedAnalysis(SavedAnalysis(tables, {}, (Workspace(recipe),)), {})


def with_flags(saved: SavedAnalysis, arguments: argparse.Namespace) -> SavedAnalysis:
    if arguments.command == "compare":
        saved = _turned_to_comparison(saved)
    given = given_flags(arguments)
    recipe = saved.recipe
    recipe = replace(
        recipe,
        inputs=_read_with_flags(recipe, arguments),
        settings=apply_changes(recipe.settings, given),
        design=apply_changes(recipe.design, given),
        question=_asked_with_flags(recipe.question, given) if recipe.question else None,
        shortlist=apply_changes(recipe.shortlist, given),
    )
    saved = saved.with_main(saved.main_workspace.with_recipe(recipe))
    return _with_chart_flags(saved, arguments)


def _turned_to_comparison(saved: SavedAnalysis) -> SavedAnalysis:
    for place, workspace in enumerate(saved.workspaces):
        if workspace.recipe.question:
            return saved if saved.recipe.question else replace(saved, main=place)
    settings = saved.recipe.settings
    are_contrasts = saved.recipe.are_contrasts or len(saved.tables) > 1
    recipe = Recipe(
        saved.tables,
        are_contrasts,
        settings,
        Design(per=saved.recipe.design.per),
        ContrastQuestion(),
    )
    return saved.with_main(Workspace(recipe))


def _asked_with_flags(question: ContrastQuestion, given: Mapping[str, object]) -> ContrastQuestion:
    if given.get("question") == "differ":  # no flag could take these two away
        question = replace(question, at_least=None, signs="same")
    return apply_changes(question, given)


def _read_with_flags(recipe: Recipe, arguments: argparse.Namespace) -> tuple[TableInput, ...]:
    given = given_flags(arguments)
    for_all = {name: given[name] for name in given.keys() & {*TABLE_OPTIONS, "sheets"}}
    names = [table.name for table in recipe.inputs] if recipe.are_contrasts else []
    by_table = changes_by_table(arguments.read, names)
    tables = []
    for table in recipe.inputs:
        for_all_changed = table.changed(cast("OptionChanges", for_all))
        with naming_errors(table.name) if recipe.are_contrasts else nullcontext():
            own_changes = cast("OptionChanges", by_table.get(table.name, {}))
            tables.append(for_all_changed.changed(own_changes))
    return tuple(tables)


def _with_chart_flags(saved: SavedAnalysis, arguments: argparse.Namespace) -> SavedAnalysis:
    view = deepcopy(saved.main_workspace.view)
    charts = [chart for chart, _ in arguments.chart]
    if charts:
        view.chart = charts[0]
    if arguments.chart_group is not None:
        view.group = arguments.chart_group
    if arguments.title is not None:
        view.chart_title = arguments.title
    if arguments.x_limits or arguments.y_limits:
        old = view.limits if view.limits.chart == view.chart else AxisLimits()
        x_limits = arguments.x_limits or (old.x_from, old.x_to)
        y_limits = arguments.y_limits or (old.y_from, old.y_to)
        view.limits = AxisLimits(None, *x_limits, *y_limits)
    for chart in charts or [view.chart or "volcano"]:
        for axis, title in (("x", arguments.x_title), ("y", arguments.y_title)):
            if title is not None:
                view.chart_words.setdefault(chart, {})[axis] = title
    preferences = apply_changes(saved.display.charts, given_flags(arguments))
    saved = replace(saved, display=replace(saved.display, charts=preferences))
    return saved.with_main(replace(saved.main_workspace, view=view))
