"""All that a saved analysis holds. The file, the page's reload and the command line share it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from fdrcore.errors import InputError
from fdrcore.saved.display import Display, ViewChoices
from fdrcore.saved.guesses import Guesses
from fdrcore.study.recipe import Recipe, TableInput
from fdrcore.study.study import Study
from fdrcore.version import __version__


@dataclass(frozen=True)
class Counts:
    """What an analysis gave. `shortlist` is None if it had none."""

    tests: int
    significant: int
    shortlist: int | None = None

    @classmethod
    def from_study(cls, study: Study) -> Self:
        shortlist = int(study.shortlist.count) if study.shortlist else None
        return cls(int(study.m), int(study.n_selected), shortlist)


@dataclass(frozen=True)
class Workspace:
    """One analysis of some of the tables, and how it is shown.

    Attributes:
        ticked: Rows of its study that are marked on the chart, from 0.
        clicked: The row that is explained.
    """

    recipe: Recipe
    view: ViewChoices = field(default_factory=ViewChoices)
    ticked: tuple[int, ...] = ()
    clicked: int | None = None

    def with_recipe(self, recipe: Recipe) -> "Workspace":
        """The view turns to the group that a new shortlist is about."""
        view = self.view
        wanted = recipe.shortlist
        if wanted and wanted != self.recipe.shortlist:
            group = wanted.in_group or view.group
            is_about_all = wanted.in_group is None and recipe.design.group_by is not None
            view = replace(view, group=group, all_groups=is_about_all)
        if recipe.gives_the_same_rows_as(self.recipe):
            return replace(self, recipe=recipe, view=view)
        return Workspace(recipe, view)


@dataclass(frozen=True)
class SavedAnalysis:
    """Some tables, and all that was chosen for them.

    Attributes:
        tables: Every file or sheet, also any that could not be read.
        guesses: By name, for the tables that could be.
        workspaces: The library has one. The page has one for each table, one for all of them
            together, and one for their comparison.
        main: The place of the one that was saved, and that opens.
        counts: What that one gave.
        matched_by: If it compares contrasts, the column that their features were matched by.
        version: That of the software which saved it.
    """

    tables: tuple[TableInput, ...]
    guesses: Mapping[str, Guesses]
    workspaces: tuple[Workspace, ...]
    main: int = 0
    counts: Counts | None = None
    matched_by: str | None = None
    display: Display = field(default_factory=Display)
    version: str = __version__

    @property
    def main_workspace(self) -> Workspace:
        return self.workspaces[self.main]

    @property
    def recipe(self) -> Recipe:
        return self.main_workspace.recipe

    @property
    def was_analysed(self) -> bool:
        """False for a new request, whose tables have yet to be read."""
        return bool(self.guesses)

    def with_main(self, workspace: Workspace) -> "SavedAnalysis":
        """Its tables are read in the other workspaces as they are in this one."""
        workspaces = list(self.workspaces)
        workspaces[self.main] = workspace
        return replace(self, workspaces=tuple(workspaces)).with_tables(workspace.recipe.inputs)

    def with_tables(self, changed: tuple[TableInput, ...]) -> "SavedAnalysis":
        """With these in the place of the tables of the same names."""
        by_name = {table.name: table for table in (*self.tables, *changed)}

        def updated(workspace: Workspace) -> Workspace:
            inputs = tuple(by_name[table.name] for table in workspace.recipe.inputs)
            return replace(workspace, recipe=replace(workspace.recipe, inputs=inputs))

        return replace(
            self, tables=tuple(by_name.values()), workspaces=tuple(map(updated, self.workspaces))
        )

    def with_results(self, study: Study) -> "SavedAnalysis":
        """`study` is what the main workspace gives now."""
        source = study.hypothesis.source
        read = source.members or {self.recipe.inputs[0].name: source}
        if read.keys() != {table.name for table in self.recipe.inputs}:
            raise InputError("sheets cannot be added to a saved analysis. Start from the workbook.")
        guesses = {name: Guesses.from_table(table) for name, table in read.items()}
        return replace(
            self,
            guesses={**self.guesses, **guesses},
            counts=Counts.from_study(study),
            matched_by=study.hypothesis.matched_by,
            version=__version__,
        )
