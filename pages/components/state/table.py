"""The choices that belong to one table. Each table keeps its own while another is on screen."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple, ParamSpec, Self, TypeVar

from fdrcore.errors import InputError
from fdrcore.memo import Memo
from fdrcore.options import OptionChanges, apply_changes
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import ColumnOptions, FileOptions, ReadingOptions
from fdrcore.saved.display import AxisLimits, ViewChoices
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.recipe import OPTIONS_THAT_CHANGE_COLUMNS, TableInput
from fdrcore.study.shortlist_filter import Range, ShortlistFilter

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Remedies:
    """The `Settings` that answer a fault of one file. The others hold for all of the tables."""

    null: str = "theoretical"
    alternative: str = "two-sided"
    drop_missing: bool = True
    n_tests: int | None = None

    @classmethod
    def from_settings(cls, settings: Settings) -> Self:
        return cls(**{member.name: getattr(settings, member.name) for member in fields(cls)})


@dataclass(slots=True)
class ShortlistChoices:
    """What the controls of the shortlist hold.

    Attributes:
        min_effect, direction, any_verdict: As in `ShortlistFilter`.
        pasted_names: The text, not yet split into names.
        box: The ranges that were dragged on a chart.
        box_drawn_on: The table and the group of that chart. On others the box means nothing.
            None for a box that was saved, until its study is there again.
    """

    min_effect: float | None = None
    direction: str | None = None
    any_verdict: bool = False
    pasted_names: str = ""
    box: tuple[Range, ...] = ()
    box_drawn_on: tuple[PValueTable, str | None] | None = None

    @classmethod
    def from_filter(cls, wanted: ShortlistFilter) -> Self:
        return cls(
            min_effect=wanted.min_effect,
            direction=wanted.direction,
            any_verdict=wanted.any_verdict,
            pasted_names="\n".join(wanted.names),
            box=tuple(wanted.within),
        )

    def to_filter(self) -> ShortlistFilter:
        """With each pasted line as one name, so that `from_filter` gives the same text back."""
        return ShortlistFilter(
            min_effect=self.min_effect,
            direction=self.direction,
            names=self.pasted_names.splitlines(),
            within=self.box,
            any_verdict=self.any_verdict,
        )


@dataclass(slots=True)
class QuestionChoices:
    """The fields of `ContrastQuestion`, with those that the present question does not use too."""

    question: str = "shared"
    contrasts: tuple[str, ...] = ()
    at_least: int | None = None
    signs: str = "same"
    by: str | None = None
    key: str | None = None
    flip: tuple[str, ...] = ()
    loose_keys: bool = False
    skip_repeats: bool = False


@dataclass(slots=True)
class Picks:
    """The rows that the visitor has pointed at.

    Attributes:
        row_layout: Tells which test each row stood for when they were picked. None for picks
            that were saved, until their study is there again.
        ticked: In the results table, in the order of ticking.
        clicked: On the chart.
        grid_key: That of the results table which is in the browser.
        first_ticks: The places on screen that were ticked when that table was sent.
        n_restarts: How often a table was sent anew because it showed other ticks than these.
    """

    row_layout: object = None
    ticked: tuple[int, ...] = ()
    clicked: int | None = None
    grid_key: str | None = None
    first_ticks: Sequence[int] = ()
    n_restarts: int = 0


class FileReading(NamedTuple):
    """What came of splitting a file into cells with these options."""

    options: FileOptions
    outcome: RawTable | InputError


@dataclass(eq=False)
class TableState:
    """What a page is about, with the choices made for it: a table or, with no `file`, all of them.

    Attributes:
        name: That of its contrast.
        file: The upload.
        reading: Its cells, once they have been read.
        limits_set_on: The table whose chart `view.limits` are for.
        asked: The question that `question` comes to, for the contrasts that there are.
        results: The latest results of the work on it.
        follows_file: Whether it is yet to be narrowed to the rows that its own software corrected.
    """

    name: str = ""
    file: TableFile | None = None
    file_options: FileOptions = field(default_factory=FileOptions)
    column_options: ColumnOptions = field(default_factory=ColumnOptions)
    design: Design = field(default_factory=Design)
    remedies: Remedies = field(default_factory=Remedies)
    question: QuestionChoices = field(default_factory=QuestionChoices)
    asked: ContrastQuestion = field(default_factory=ContrastQuestion)
    shortlist: ShortlistChoices = field(default_factory=ShortlistChoices)
    view: ViewChoices = field(default_factory=ViewChoices)
    picks: Picks = field(default_factory=Picks)
    reading: FileReading | None = None
    limits_set_on: PValueTable | None = None
    follows_file: bool = True
    results: Memo = field(default_factory=Memo)

    @property
    def raw(self) -> RawTable | None:
        """Its cells, if they have been read."""
        if self.reading and isinstance(self.reading.outcome, RawTable):
            return self.reading.outcome
        return None

    def as_input(self) -> TableInput:
        assert self.file is not None
        options = ReadingOptions(self.file_options, self.column_options)
        return TableInput(self.name, self.file, options)

    def option(self, name: str) -> object:
        """The value of one of `OptionChanges`."""
        holders = (self.file_options, self.column_options, self.design, self.question)
        for holder in (self.remedies, *holders):
            if hasattr(holder, name):
                return getattr(holder, name)
        raise KeyError(name)

    def change(self, changes: OptionChanges) -> None:
        """Set these options. Choices that could not outlive the change are forgotten first."""
        if "sheet" in changes:
            self._forget_sheet_choices()
        elif changes.keys() & OPTIONS_THAT_CHANGE_COLUMNS:
            self._forget_column_choices()
        if changes.get("p_column") is not None:
            self.column_options = replace(self.column_options, p_columns=None)
        if "test_kind" in changes:
            self.column_options = replace(self.column_options, tested_cut=None)

        self.file_options = apply_changes(self.file_options, changes)
        # The alternative is a remedy here. The study passes it on to the reader.
        about_columns = {name: value for name, value in changes.items() if name != "alternative"}
        self.column_options = apply_changes(self.column_options, about_columns)
        self.design = apply_changes(self.design, changes)
        self.remedies = apply_changes(self.remedies, changes)
        # In place, as controls may be bound to these two.
        for choices in (self.question, self.shortlist):
            for name, value in changes.items():
                if hasattr(choices, name):
                    setattr(choices, name, value)

    def clear_shortlist(self) -> None:
        self.shortlist = ShortlistChoices()

    def keep_picks_only_for(self, row_layout: object, n_rows: int) -> None:
        """The rows can come to stand for other tests, as in a matrix's other triangle."""
        picks = self.picks
        if picks.row_layout is None:
            ticked = tuple(row for row in picks.ticked if row in range(n_rows))
            clicked = picks.clicked if 0 <= (picks.clicked or 0) < n_rows else None
            self.picks = Picks(row_layout, ticked, clicked)
        elif row_layout != picks.row_layout:
            self.picks = Picks(row_layout)

    def cached_call(
        self,
        function: Callable[_Arguments, _Result],
        *args: _Arguments.args,
        **kwargs: _Arguments.kwargs,
    ) -> _Result:
        """Call a function, unless its last call for this table had the same arguments.

        A refusal is remembered as a result is. The function must depend on its arguments alone.
        """

        def result_or_refusal() -> _Result | InputError:
            try:
                return function(*args, **kwargs)
            except InputError as error:
                return copy(error)  # without the traceback, which holds data

        arguments = [*args, *kwargs.items()]
        outcome = self.results.recall_or_compute(function, arguments, result_or_refusal)
        if isinstance(outcome, InputError):
            raise copy(outcome)
        return outcome

    def drop_data(self) -> None:
        """Let go of all that is large, for a visitor who has left."""
        self._forget_sheet_choices()
        self.results.clear()
        self.file = None
        self.reading = None

    def _forget_column_choices(self) -> None:
        """Choices made for one set of columns would silently mislead on another."""
        self.column_options = ColumnOptions()
        self.follows_file = True
        self.design = Design()
        self.shortlist = ShortlistChoices()
        self.picks = Picks()
        self.view.limits = AxisLimits()
        self.limits_set_on = None
        self.view.all_groups = False
        self.view.sort_by = None

    def _forget_sheet_choices(self) -> None:
        self._forget_column_choices()
        self.file_options = replace(self.file_options, header_row=None)
        self.remedies = replace(self.remedies, n_tests=None)
        self.view = ViewChoices(chart=self.view.chart)
