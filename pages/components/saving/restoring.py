"""Putting a saved analysis on the page, in the place of what is there."""

from dataclasses import asdict, replace

from fdrcore.examples import EXAMPLES
from fdrcore.saved.description import SavedAnalysis, Workspace
from fdrcore.saved.opening import OpenedAnalysis, read_tables
from fdrcore.study.recipe import TableInput
from pages.components.data import remember_prepared
from pages.components.saving.describing import MENU_KEYS
from pages.components.state.loaded import LoadedTables
from pages.components.state.preferences import Correction
from pages.components.state.table import (
    FileReading,
    Picks,
    QuestionChoices,
    Remedies,
    ShortlistChoices,
    TableState,
)
from pages.components.state.visitor import Visitor

_OWN_ORIGINS = ("upload", "paste", "simulation", "edited")


def restore(visitor: Visitor, saved: SavedAnalysis) -> SavedAnalysis:
    """Nothing is changed until all that can fail has been done. Gives it as it was read."""
    opened = read_tables(saved)
    saved = opened.saved
    loaded = _loaded_tables(opened)
    visitor.loaded = loaded
    visitor.stand_in = None
    visitor.data_were_lost = False
    visitor.correction = _correction(saved)
    visitor.charts = saved.display.charts
    visitor.tables = saved.display.tables
    for key in [key for key in visitor.controls if key.startswith(MENU_KEYS)]:
        del visitor.controls[key]
    menus = saved.display.menus
    visitor.controls |= {key: menus[key] for key in menus if key.startswith(MENU_KEYS)}
    if loaded.origin == "paste":
        visitor.pasted = loaded.files[0].data.decode(errors="replace")
    visitor.shown_controls.clear()  # they would store into the tables that were there before
    return saved


def _loaded_tables(opened: OpenedAnalysis) -> LoadedTables:
    saved = opened.saved
    states = {table.name: _table_state(table, opened) for table in saved.tables}
    loaded = LoadedTables(_origin(saved), list(states.values()))

    def state_of(workspace: Workspace) -> TableState:
        recipe = workspace.recipe
        if recipe.question:
            return loaded.comparison
        if recipe.are_contrasts and loaded.has_several:
            return loaded.together
        return states[recipe.inputs[0].name]

    for workspace in (*saved.workspaces, saved.main_workspace):
        _take_choices(state_of(workspace), workspace)
    for_analyze = (saved.main_workspace, saved.workspaces[saved.display.shown])
    shown = (state_of(workspace) for workspace in for_analyze if not workspace.recipe.question)
    loaded.shown = next(shown, loaded.tables[0])
    return loaded


def _table_state(table: TableInput, opened: OpenedAnalysis) -> TableState:
    state = TableState(table.name, table.file, table.options.file, table.options.columns)
    prepared = opened.tables.get(table.name)
    if prepared:
        state.follows_file = False
        state.reading = FileReading(table.options.file, prepared.table.source_raw)
        remember_prepared(state, prepared)
    return state


def _take_choices(state: TableState, workspace: Workspace) -> None:
    recipe = workspace.recipe
    state.design = recipe.design
    state.remedies = Remedies.from_settings(recipe.settings)
    if recipe.question:
        state.question = QuestionChoices(**asdict(recipe.question))
    state.shortlist = ShortlistChoices.from_filter(recipe.shortlist)
    state.view = workspace.view
    state.picks = Picks(ticked=workspace.ticked, clicked=workspace.clicked)


def _correction(saved: SavedAnalysis) -> Correction:
    settings = saved.recipe.settings
    if saved.recipe.question:  # a comparison has no π0 of its own
        settings = replace(settings, pi0=saved.workspaces[0].recipe.settings.pi0)
    return Correction.from_settings(settings)


def _origin(saved: SavedAnalysis) -> str:
    """An example's credit is shown only with that example's very files."""
    origin = saved.display.origin
    if origin in EXAMPLES:
        files = [(table.file.data, table.file.name) for table in saved.tables]
        return origin if files == list(EXAMPLES[origin].read_all()) else "saved"
    return origin if origin in _OWN_ORIGINS else "saved"
