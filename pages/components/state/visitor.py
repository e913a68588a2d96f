"""All that the pages remember about one visitor."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from queue import SimpleQueue
from typing import Any, NamedTuple, cast

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.examples import EXAMPLES
from fdrcore.saved.display import ChartPreferences, TablePreferences
from fdrcore.stats.settings import Settings
from pages.components.state.keeping import Keeping
from pages.components.state.loaded import STAND_IN, Files, LoadedTables
from pages.components.state.preferences import (
    Correction,
    LearnProgress,
    SimulationChoices,
)
from pages.components.state.table import TableState

_SESSION_KEY = "visitor"


class ShownControl(NamedTuple):
    """The value that a control was last given to show, and what stores a new one."""

    value: object
    store: Callable[[Any], None]


@dataclass(eq=False)
class Visitor:
    """One browser tab's tables and choices.

    Attributes:
        loaded: Their tables.
        stand_in: The example that Compare contrasts shows while nothing is loaded.
        page: The name of the one that is open.
        next_page: The one to go to, where a saved analysis that was just opened belongs.
        is_comparing: Whether that is Compare contrasts.
        pasted: The text in the paste field.
        data_were_lost: Whether the address tells of data that this session does not have.
        too_large: The names of the files that the uploader turned away.
        n_uploads: Each upload gets a new, empty uploader.
        n_chart_picks: Each click or box gets a new chart, which is ready for the next.
        builds: By button, the downloads that have been started. Each ends in a file or a refusal.
        controls: By key, the values of controls that only the code beside them reads.
        shown_controls: By key, the bound controls whose change has not been stored.
        keys_shown: The controls that this run of the page has shown.
        keys_shown_before: Those of the run before, which the browser still has.
    """

    loaded: LoadedTables = field(default_factory=LoadedTables)
    stand_in: LoadedTables | None = None
    correction: Correction = field(default_factory=Correction)
    charts: ChartPreferences = field(default_factory=ChartPreferences)
    tables: TablePreferences = field(default_factory=TablePreferences)
    learning: LearnProgress = field(default_factory=LearnProgress)
    simulation: SimulationChoices = field(default_factory=SimulationChoices)
    keeping: Keeping = field(default_factory=Keeping)
    page: str | None = None
    next_page: str | None = None
    is_comparing: bool = False
    pasted: str = ""
    data_were_lost: bool = False
    too_large: Sequence[str] = ()
    n_uploads: int = 0
    n_chart_picks: int = 0
    builds: dict[str, SimpleQueue[Future[bytes | InputError]]] = field(default_factory=dict)
    controls: dict[str, Any] = field(default_factory=dict)
    shown_controls: dict[str, ShownControl] = field(default_factory=dict)
    keys_shown: set[str] = field(default_factory=set)
    keys_shown_before: set[str] = field(default_factory=set)

    @property
    def on_screen(self) -> LoadedTables:
        """The tables that the open page is about."""
        if self.loaded.tables or not self.is_comparing or self.data_were_lost:
            return self.loaded
        if self.stand_in is None:
            self.stand_in = LoadedTables.from_files(EXAMPLES[STAND_IN].read_all(), STAND_IN)
        return self.stand_in

    @property
    def active_table(self) -> TableState:
        """The one to which the controls of the open page apply."""
        return self.on_screen.comparison if self.is_comparing else self.loaded.shown

    def settings_for(self, table: TableState) -> Settings:
        return self.correction.to_settings(table.remedies)

    def begin_run(self, page: str) -> None:
        self.keys_shown_before = self.keys_shown if page == self.page else set()
        self.keys_shown = set()
        self.page = page
        self.keeping.n_runs += 1

    def load(self, files: Files, origin: str) -> None:
        """Put these in the place of what is loaded."""
        loaded = LoadedTables.from_files(files, origin)
        if not self.loaded.tables:  # what was set beforehand, or by a link, is for the first data
            blank = self.loaded.shown
            for table in loaded.tables:
                table.remedies = replace(blank.remedies, n_tests=None)
                table.view.chart = blank.view.chart
        self.loaded = loaded
        self.stand_in = None
        self.data_were_lost = False
        self.keeping.asks_for = None

    def load_example(self, key: str) -> None:
        self.load(EXAMPLES[key].read_all(), key)

    def unload(self) -> None:
        self.loaded = LoadedTables()
        self.stand_in = None

    def forget(self) -> None:
        """Erase their data here, and have the browser erase its copies."""
        self.drop_data()
        self.pasted = ""
        self.data_were_lost = False
        self.keeping.files_digest = None
        self.keeping.trouble = None
        self.keeping.times_forgotten += 1

    def drop_data(self) -> None:
        """Let go of all that is large. Streamlit may hold on to callbacks, and they to tables."""
        self.shown_controls.clear()
        self.builds.clear()
        self.keeping.unsent_files = None
        self.loaded.drop_data()
        if self.stand_in:
            self.stand_in.drop_data()
        self.unload()


def is_new_visitor() -> bool:
    return _SESSION_KEY not in st.session_state


def current_visitor() -> Visitor:
    if is_new_visitor():
        st.session_state[_SESSION_KEY] = Visitor()
    return cast("Visitor", st.session_state[_SESSION_KEY])


def active_table() -> TableState:
    return current_visitor().active_table
