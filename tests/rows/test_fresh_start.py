"""After any sequence of changes, the results are those of a fresh start."""

from functools import cache

import numpy as np
import pandas as pd
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule
from numpy.testing import assert_array_equal
from scipy.stats import norm

import fdrcore
from fdrcore.charts import ChartStyle
from fdrcore.charts.views import ChartChoices, available_views, draw_view
from fdrcore.stats.settings import Settings
from fdrcore.study.design import Design
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.study import build_study
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import shortlist_sentence
from tests.apptest import answer, chart_data, choose, open_app, plain, rows, upload, words
from tests.rows.awkward import long_table


def table_file(seed):
    """With a wide null, so that the empirical null has something to do, and a second test."""
    table = long_table(seed)
    z = 1.3 * norm.isf(table.pvalue / 2) * np.sign(table.logFC)
    p = 2 * norm.sf(abs(z))
    table = table.assign(pvalue=p, padj=fdrcore.adjust_pvalues(p), second=p**0.9, score=z)
    return table.assign(half=table.pos // 1000 % 2).to_csv(index=False).encode()


FILES = [table_file(7), table_file(8)]
# The first value of each is where a visitor starts.
SETTINGS = {
    "method": ["bh", "by", "bky", "holm"],
    "threshold": [0.05, 0.2],
    "alternative": ["two-sided", "greater"],
    "by_correlation": ["positive", "negative"],
    "odds": [1.0, 0.1],
    "ties": ["max", "min", "random"],
    "seed": [0, 1],
    "n_tests": [None, 2000, 3000],
    "null": ["theoretical", "empirical"],
}
ESTIMATES = {
    "pi0": [1.0, "last_hist", "meinshausen"],
    "bins": ["scott", 7],
    "drop_missing": [True, False],
}
DESIGN = {"group_by": [None, "contrast", "half"], "covariate": [None, "baseMean", "pos"]}
DESIGN["beyond"] = [None, 0.2, 0.5]
READING = {
    "p_column": [None, "second"],
    "rows_with": [None, "kept"],
    "label_column": [None, "probe"],
    "effect_column": [None, "score"],
    "z_column": [None, "score"],
}
CRITERIA = {"min_effect": [None, 1.0, 2.0], "direction": [None, "up"]}
RESULTS = ("p", "adjusted_p", "fdr", "selected", "bh_fdr", "lower_bound", "z", "rank", "q_value")
RESULTS += ("local_fdr", "local_fdr_note", "weight", "calibrated_p", "neg_log10_adjusted_p")


# What is under test is kept on a PreparedTable, and `analyze_table` makes a new one each time.
read_once = cache(fdrcore.read_pvalues)


def changes(options):
    return st.sampled_from([(name, value) for name in options for value in options[name]])


def or_refusal(work):
    try:
        return work()
    except fdrcore.InputError as error:
        return str(error)


class Visit(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.file, self.chosen = FILES[0], {}

    def among(self, *kinds):
        names = [name for kind in kinds for name in kind]
        return {name: value for name, value in self.chosen.items() if name in names}

    def fresh(self):
        table = read_once(self.file, **self.among(READING))
        return fdrcore.analyze_table(table, **self.among(SETTINGS, ESTIMATES, DESIGN))


class OneDataset(Visit):
    """A dataset keeps what it has worked out, for the next settings."""

    @initialize(start=st.fixed_dictionaries({n: st.sampled_from(v) for n, v in READING.items()}))
    def read(self, start):
        self.chosen |= start
        self.prepared = PreparedTable.from_table(fdrcore.read_pvalues(self.file, **start))

    @rule(change=changes(SETTINGS | ESTIMATES | DESIGN))
    def change(self, change):
        self.chosen |= [change]

    @invariant()
    def is_as_fresh(self):
        chosen = Settings(**self.among(SETTINGS, ESTIMATES))
        used = or_refusal(lambda: build_study(self.prepared, chosen, Design(**self.among(DESIGN))))
        assert_same(used, or_refusal(self.fresh))


def assert_same(used, fresh):
    if isinstance(fresh, str):
        assert used == fresh
        return
    for name in filter(fresh.groups[0].analysis.offers, RESULTS):
        assert_array_equal(used.column(name), fresh.column(name), name)
    assert used.notices == fresh.notices
    for confidence in (0.95, 0.5):
        bounds = (
            one.result.true_at_least(fresh.column("selected"), confidence) for one in (used, fresh)
        )
        assert len(set(bounds)) == 1


def test_each_single_change_from_each_rich_state():
    """Chance alone seldom reaches the states in which every setting matters."""
    machine = OneDataset()
    machine.read({})
    rich = {"method": "by", "ties": "random", "pi0": "last_hist"}
    weighted = {"covariate": "baseMean", "null": "empirical", "pi0": "meinshausen"}
    grouped = {"group_by": "contrast", "covariate": "baseMean"}
    for start in (rich, weighted, grouped, grouped | {"beyond": 0.2}):
        for name, values in (SETTINGS | ESTIMATES | DESIGN).items():
            for value in values:
                if start | {name: value} != machine.chosen:
                    machine.chosen = start | {name: value}
                    machine.is_as_fresh()


VIEW = {"view": ["volcano", "z"], "search": ["", "G12", "G13"], "log_z": [False, True]}
VIEW |= {"shown_group": [None, "drug", "KO", "1"]}


class OnePage(Visit):
    """So does the page, across files and readings too."""

    @initialize()
    def open(self):
        self.app = upload(open_app(), self.file)

    @rule(file=st.sampled_from(FILES))
    def upload(self, file):
        self.file, self.chosen = (
            file,
            self.among(set(SETTINGS) - {"n_tests", "null", "alternative"}, ["log_z"]),
        )
        upload(self.app, file)

    @rule(change=changes(SETTINGS) | changes(DESIGN | READING) | changes(CRITERIA) | changes(VIEW))
    def change(self, change):
        self.chosen |= [change]
        choose(self.app, **dict([change]))

    @invariant()
    def is_as_fresh(self):
        study = or_refusal(self.fresh)
        if isinstance(study, str):
            assert plain(self.app.error[0].value) == study
            return
        names = [part.name for part in study.groups]
        if study.group_by:  # the menu falls back on the first group
            shown = self.chosen.get("shown_group")
            self.chosen["shown_group"] = shown if shown in names else names[0]
        group = self.chosen["shown_group"] if study.group_by else None
        assert answer(self.app) == build_answer(study).headline
        if any((criteria := self.among(CRITERIA)).values()):
            study = study.narrowed(**criteria, in_group=group)
            assert shortlist_sentence(study) in words(self.app)
        self.check_chart(study, study.group(group))
        self.check_table(study)

    def check_chart(self, study, part):
        search, view = self.chosen.get("search"), self.chosen.get("view", "volcano")
        view = view if view in available_views(study) else "volcano"
        marked = (
            study.prepared.name_index.search(search).rows.nonzero()[0].tolist() if search else []
        )
        style = ChartStyle(log_y=view == "z" and self.chosen.get("log_z", False))
        fresh = draw_view(view, study, part, style, ChartChoices(marked)).to_vega_lite()["datasets"]
        for shown, frame in zip(chart_data(self.app), fresh.values(), strict=False):
            assert shown.to_dict("list") == frame.to_dict("list")

    def check_table(self, study):
        if not self.app.dataframe or "No row matches" in words(self.app):
            return
        table = study.table
        fresh = pd.DataFrame(
            {
                table.label_column: table.table[table.label_column],
                table.effect_column: table.effect,
                "Adjusted p": study.column("adjusted_p"),
            }
        )
        shown = rows(self.app)[list(fresh)]
        assert len(shown.merge(fresh.drop_duplicates())) == len(shown)


def test_each_single_change_on_the_page():
    machine = OnePage()
    machine.open()
    for change in (
        *(("min_effect", 1.0), ("min_effect", 2.0), ("direction", "up"), ("threshold", 0.2)),
        *(("min_effect", None), ("direction", None), ("label_column", "probe")),
        *(("effect_column", "score"), ("rows_with", "kept"), ("p_column", "second")),
        *(("group_by", "contrast"), ("shown_group", "drug"), ("shown_group", "KO")),
        *(("search", "G12"), ("search", "G13"), ("view", "z"), ("log_z", True)),
        *(("group_by", None), ("covariate", "baseMean")),
    ):
        machine.change(change)
        machine.is_as_fresh()


TestOneDataset = OneDataset.TestCase
TestOneDataset.settings = settings(max_examples=6, stateful_step_count=20)
TestOnePage = OnePage.TestCase
TestOnePage.settings = settings(max_examples=4, stateful_step_count=14)
