"""All that the visitor has loaded and chosen, as a saved analysis."""

from copy import deepcopy
from dataclasses import asdict, replace

from fdrcore.saved.description import SavedAnalysis, Workspace
from fdrcore.saved.display import Display
from fdrcore.saved.guesses import Guesses
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.study import Study
from pages.components.data import readable_tables, recipe_of
from pages.components.state.loaded import LoadedTables
from pages.components.state.table import QuestionChoices, TableState
from pages.components.state.visitor import Visitor

# The starts of the keys of the menus that are about the visitor's data, and not about a lesson.
MENU_KEYS = ("rows_", "compare_")


def describe_visit(visitor: Visitor) -> SavedAnalysis:
    """With the choices as the controls hold them. It takes no study, and so is quick."""
    loaded = visitor.on_screen
    states = [*loaded.tables, *([loaded.together] if loaded.has_several else []), loaded.comparison]
    readable = readable_tables(loaded.tables).tables
    menus = {key: value for key, value in visitor.controls.items() if key.startswith(MENU_KEYS)}
    return SavedAnalysis(
        tables=tuple(table.as_input() for table in loaded.tables),
        guesses={name: Guesses.from_table(prepared.table) for name, prepared in readable.items()},
        workspaces=tuple(_workspace(state, loaded) for state in states),
        main=states.index(visitor.active_table),
        display=Display(
            visitor.charts, visitor.tables, loaded.origin or "", states.index(loaded.shown), menus
        ),
    )


def describe_study_on_screen(visitor: Visitor, study: Study) -> SavedAnalysis:
    """With just the options that gave this study, so that the library gives it too."""
    saved = describe_visit(visitor)
    workspace = saved.main_workspace
    recipe = replace(workspace.recipe, shortlist=study.shortlist_filter)
    if visitor.is_comparing:
        recipe = replace(recipe, settings=study.settings, question=visitor.active_table.asked)
    # Copies, as the file is built later and on another thread.
    workspace = replace(workspace, recipe=recipe, view=deepcopy(workspace.view))
    saved = replace(saved, display=deepcopy(saved.display))
    return saved.with_main(workspace).with_results(study)


def _workspace(state: TableState, loaded: LoadedTables) -> Workspace:
    recipe = replace(
        recipe_of(state),
        question=_as_question(state.question) if state is loaded.comparison else None,
        shortlist=state.shortlist.to_filter(),
    )
    return Workspace(recipe, state.view, state.picks.ticked, state.picks.clicked)


def _as_question(choices: QuestionChoices) -> ContrastQuestion:
    if choices.question == "differ":  # the controls remember what this question does not use
        choices = replace(choices, at_least=None, signs="same")
    return ContrastQuestion(**asdict(choices))
