"""Which remedies work for the tables on screen. Only those get a button."""

from collections.abc import Sequence
from dataclasses import replace

from fdrcore.options import Fix
from fdrcore.reading.options import ColumnOptions
from fdrcore.stats.settings import Settings
from fdrcore.study.design import Design
from fdrcore.study.recipe import OPTIONS_THAT_CHANGE_COLUMNS, Recipe, TableInput
from fdrcore.study.remedies import working_fixes
from pages.components.data import readable_tables, recipe_of
from pages.components.state.visitor import active_table, current_visitor

_TRIALS_KEPT = 16


def fixes_that_work(fixes: Sequence[Fix]) -> tuple[Fix, ...]:
    recipe = _recipe_on_screen()
    if not fixes or recipe is None:
        return tuple(fixes)
    # No refusal depends on the threshold, so a new one need not try them all again.
    recipe = replace(recipe, settings=replace(recipe.settings, threshold=Settings.threshold))

    def attempt(fix: Fix) -> None:
        if "sheets" not in fix.changes:  # each sheet becomes a table with an answer of its own
            _as_the_page_would_forget(recipe, fix).with_fix(fix).run(known)

    known = list(readable_tables(current_visitor().on_screen.tables).tables.values())
    return active_table().results.recall_or_compute(
        fixes_that_work, [recipe, tuple(fixes)], lambda: working_fixes(fixes, attempt), _TRIALS_KEPT
    )


def _recipe_on_screen() -> Recipe | None:
    visitor = current_visitor()
    active = visitor.active_table
    if not visitor.on_screen.tables:
        return None
    return replace(recipe_of(active), question=active.asked if visitor.is_comparing else None)


def _as_the_page_would_forget(recipe: Recipe, fix: Fix) -> Recipe:
    """See `TableState.change`."""

    def forgetting(table: TableInput) -> TableInput:
        options = table.options
        if fix.tables and table.name not in fix.tables:
            return table
        if "sheet" in fix.changes:
            options = replace(options, file=replace(options.file, header_row=None))
        if changes_columns:
            options = replace(options, columns=ColumnOptions())
        elif fix.changes.get("p_column") is not None:
            options = replace(options, columns=replace(options.columns, p_columns=None))
        return replace(table, options=options)

    changes_columns = not OPTIONS_THAT_CHANGE_COLUMNS.isdisjoint(fix.changes)
    design = Design() if changes_columns else recipe.design
    return replace(recipe, inputs=tuple(map(forgetting, recipe.inputs)), design=design)
