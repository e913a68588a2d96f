"""Any sequence of choices on the page, saved and opened, gives the same screen and exports."""

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from fdrcore import open_analysis
from fdrcore.export.files import file_content
from fdrcore.tables.results import TableOptions
from tests.apptest import choose, go, open_app, rows, tick, upload, upload_all
from tests.core.saved.test_from_study import FILES as CONTRASTS
from tests.helpers.page_files import downloads_of, screen_of
from tests.rows.test_fresh_start import CRITERIA, DESIGN, FILES, READING, SETTINGS, VIEW, changes

MORE = {"pasted_names": ["", "G12 G13\nG400"], "any_verdict": [False, True]}
MORE["per"] = [None, "gene"]
QUESTIONS = {
    "at_least": [None, 1, 2],
    "signs": ["same", "any"],
    "question": ["shared", "differ"],
    "contrasts": [(), ("both", "KO")],
    "flip": [(), ("KO",)],
    "threshold": [0.05, 0.2],
    "method": ["bh", "holm"],
    "view": ["effect_heatmap", "overlaps"],
    "search": ["", "g12"],
}


class SavedVisit(RuleBasedStateMachine):
    page = "analyze"

    @rule(place=st.integers(0, 3))
    def tick(self, place):
        if self.app.dataframe and len(rows(self.app)) > place:
            tick(self.app, place)

    @invariant()
    def opens_as_it_was(self):
        if self.app.error:
            return
        files = downloads_of(self.app, "fdr", "csv", "svg")
        opened = upload(open_app(), files["fdr"], "saved.fdr")
        if self.page != "analyze":
            go(opened, self.page)
        assert downloads_of(opened, "csv", "svg") == {name: files[name] for name in ("csv", "svg")}
        assert screen_of(opened) == screen_of(self.app)
        study = open_analysis(files["fdr"])
        assert not study.added_notices
        assert b"".join(file_content(study, "csv", TableOptions())) == files["csv"]


class OneTable(SavedVisit):
    @initialize()
    def open(self):
        self.app = upload(open_app(), FILES[0])

    @rule(some=st.lists(changes(SETTINGS | DESIGN | READING | CRITERIA | VIEW | MORE), min_size=2))
    def change(self, some):
        choose(self.app, **dict(some[:5]))


class SeveralTables(SavedVisit):
    page = "compare_contrasts"

    @initialize()
    def open(self):
        files = {f"{name}.csv": content for name, content in CONTRASTS.items()}
        self.app = go(upload_all(open_app(), files), self.page)

    @rule(some=st.lists(changes(QUESTIONS | CRITERIA), min_size=2))
    def change(self, some):
        choose(self.app, **dict(some[:4]))


def test_many_choices_at_once():
    machine = OneTable()
    machine.open()
    machine.change([("group_by", "contrast"), ("shown_group", "KO"), ("covariate", "baseMean")])
    machine.change([("min_effect", 1.0), ("method", "bky"), ("view", "z"), ("log_z", True)])
    machine.tick(2)
    machine.opens_as_it_was()


TestOneTable = OneTable.TestCase
TestOneTable.settings = settings(max_examples=3, stateful_step_count=4)
TestSeveralTables = SeveralTables.TestCase
TestSeveralTables.settings = settings(max_examples=2, stateful_step_count=4)
