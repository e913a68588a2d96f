"""A group other than the first, fewer than all contrasts, and two options at once."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control, norm

import fdrcore
from fdrcore.cli import main
from fdrcore.export import images
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import shortlist_detail, shortlist_sentence, tested_cut_sentence
from tests import apptest
from tests.rows import outputs
from tests.rows.awkward import CASES
from tests.rows.contrasts import TABLES, csv, shared_p, wide

CASE = CASES["grouped"]
GROUP = CASE.groups[-1]
IN_GROUP = CASE.rows_of(GROUP).dropna(subset="p").set_index("probe")


def by_probe(**options):
    return fdrcore.analyze_table(CASE.csv, label_column="probe", group_by="contrast", **options)


class TestTheLastGroup:
    def test_the_report_charts_it_and_counts_every_group(self):
        page, (volcano, *_) = outputs.report_and_charts(by_probe(), GROUP)
        assert f"Charts of group {GROUP}" in outputs.report_text(page)
        assert set(volcano[0].x.round(6)) <= set(IN_GROUP.logFC)
        counts = outputs.report_table(page, "Summary").set_index("Group")
        for group in CASE.groups:
            rows = CASE.rows_of(group)
            assert int(counts.Tests[group]) == rows.p.count()
            assert int(counts.Significant[group]) == rows.selected.sum()

    def test_the_command_line_ranks_and_charts_it(self, tmp_path, monkeypatch):
        drawn = []
        monkeypatch.setattr(images, "render", lambda charts, kind: drawn.extend(charts) or [b""])
        monkeypatch.chdir(tmp_path)
        (tmp_path / "long.csv").write_bytes(CASE.csv)
        command = "run long.csv --label-column probe --group-by contrast -o genes.rnk"
        assert main([*command.split(), "--chart-group", GROUP, "--chart", "volcano", "v.png"]) == 0
        scores = pd.read_csv("genes.rnk", sep="\t", names=["probe", "score"], index_col=0).score
        wanted = IN_GROUP.neg_log10_p * np.sign(IN_GROUP.logFC)
        assert scores.to_dict() == pytest.approx(wanted.to_dict())
        assert drawn[0].style.title == f"contrast: {GROUP}"
        assert set(drawn[0].layers[0].data.x.round(6)) <= set(IN_GROUP.logFC)

    def test_its_chart_has_its_own_line_of_significance(self):
        study = by_probe()
        lines = outputs.drawn_lines(outputs.chart_data("volcano", study, study.group(GROUP)))
        assert lines == pytest.approx({"FDR 5%": IN_GROUP.neg_log10_p[IN_GROUP.selected].min()})

    def test_a_shortlist_of_another_group_leaves_its_chart_whole(self):
        study = by_probe(min_effect=1, in_group=CASE.groups[0])
        points = outputs.drawn_points(outputs.chart_data("volcano", study, study.group(GROUP)))
        coloured = points.tip_feature[points.kind.isin(["Up", "Down"])]
        assert set(coloured) == set(IN_GROUP.index[IN_GROUP.selected])


class TestAtLeastTwoOfThree:
    P = shared_p("ABC", 2).dropna()
    ADJUSTED = pd.Series(false_discovery_control(P), P.index)
    FOUND = frozenset(P.index[ADJUSTED <= 0.05])
    EFFECTS = wide("ABC").filter(like="logFC").fillna(0)

    @pytest.fixture
    def study(self):
        return fdrcore.compare_contrasts(TABLES, at_least=2, min_effect=1.4)

    def reached_by_two(self):
        """With three effects, the median is what two of them reach, either way."""
        return self.EFFECTS.loc[list(self.FOUND)].median(axis=1)

    def test_the_workbook(self, study):
        book = outputs.sheets(outputs.written(study, "xlsx"))
        found = book["Significant"].set_index("gene")
        assert found.adjusted_p.to_dict() == pytest.approx(dict(self.ADJUSTED[list(self.FOUND)]))
        effects = self.reached_by_two()
        assert found["shared effect"].to_dict() == pytest.approx(effects.to_dict())
        assert set(book["Shortlist"].gene) == set(effects.index[effects.abs() >= 1.4])

    def test_the_sentences_and_the_report(self, study):
        effects = self.reached_by_two()
        headline = (
            f"{len(self.FOUND)} of {len(self.P)} genes are shown to have changed the same way in "
            f"at least 2 of “A”, “B” and “C”, at an FDR of 5%: {(effects > 0).sum()} up, "
            f"{(effects < 0).sum()} down"
        )
        assert build_answer(study).headline == headline
        assert "estimated to have changed in at least 2 by" in shortlist_sentence(study)
        text = outputs.report_text(outputs.report_and_charts(study)[0])
        assert headline in text and "--at-least 2" in text and "at_least=2" in text

    def test_the_overlaps_chart_accounts_for_each_finding(self, study):
        bars = outputs.chart_data("overlaps", study)[-1]
        is_listed_twice = bars.lists.str.count("up in").ge(2) | bars.lists.str.count("down").ge(2)
        assert 0.9 * len(self.FOUND) < bars.found[is_listed_twice].sum() <= len(self.FOUND)

    def test_the_page(self):
        files = {f"{name}.csv": csv(table) for name, table in TABLES.items()}
        app = apptest.go(apptest.upload_all(apptest.open_app(), files), "compare_contrasts")
        apptest.change(app, asked_how=2, rows_all="Significant")
        assert set(apptest.rows(app).gene) == self.FOUND


class TestTwoOptionsAtOnce:
    HITS = CASES["plain"].frame.query("contrast == 'KO' and pvalue < 0.01")[
        ["probe", "logFC", "pvalue"]
    ]

    @pytest.mark.parametrize("only", ["selected_only", "shortlist_only"])
    def test_a_choice_of_rows_changes_only_the_first_sheet(self, only):
        study = by_probe(min_effect=1, any_verdict=True, in_group=GROUP)
        book = outputs.sheets(outputs.written(study, "xlsx", **{only: True}))
        found = {
            name: set(zip(book[name].probe, book[name].contrast, strict=True))
            for name in ("Results", "Significant", "Shortlist")
        }
        significant = CASE.truth[CASE.truth.selected]
        assert found["Significant"] == set(zip(significant.probe, significant.group, strict=True))
        large = IN_GROUP.index[IN_GROUP.logFC.abs() >= 1]
        assert found["Shortlist"] == {(probe, GROUP) for probe in large}
        assert found["Results"] == found["Significant" if only == "selected_only" else "Shortlist"]

    def test_the_fold_change_test_of_a_list_of_hits_promises_nothing_anywhere(self):
        study = fdrcore.analyze_table(self.HITS, beyond=0.3, direction="up")
        answer = build_answer(study)
        assert "at a nominal FDR of 5%" in answer.headline
        assert answer.guarantee.startswith("The error rate of this list is not known")
        assert "at a nominal false discovery rate" in answer.methods().text
        assert shortlist_sentence(study).endswith("How many of them changed is not known.")
        assert list(outputs.drawn_lines(outputs.chart_data("volcano", study))) == ["Nominal FDR 5%"]
        settings = outputs.sheets(outputs.written(study, "xlsx"))["Settings"]
        assert answer.guarantee in settings.to_numpy()
        text = outputs.report_text(outputs.report_and_charts(study)[0])
        assert answer.guarantee in text and "On average at most" not in text

    def test_the_offer_of_that_test_promises_nothing_either(self):
        offered = fdrcore.analyze_table(self.HITS, min_effect=0.3).testing_the_shortlist_cut()
        assert tested_cut_sentence(offered).endswith("at a nominal FDR of 5%.")
        app = apptest.upload(apptest.open_app(), csv(self.HITS))
        apptest.click(apptest.unfold(app, "log_base"), "log2", exact=True)
        assert tested_cut_sentence(offered) in apptest.words(apptest.change(app, min_effect=0.3))

    def test_a_shortlist_within_the_fold_change_test(self):
        study = by_probe(beyond=0.3, min_effect=1.5, in_group=GROUP)
        shift = IN_GROUP.z * 0.3 / IN_GROUP.logFC.abs()
        p = norm.sf(IN_GROUP.z - shift) + norm.sf(IN_GROUP.z + shift)
        wanted = IN_GROUP.index[
            (false_discovery_control(p) <= 0.05) & (IN_GROUP.logFC.abs() >= 1.5)
        ]
        table = pd.read_csv(io.BytesIO(outputs.written(study, "csv", shortlist_only=True)))
        assert len(wanted) and set(table.probe) == set(wanted)
        _, uprights, *_ = outputs.chart_data("volcano", study, study.group(GROUP))
        assert uprights.x.tolist() == [-1.5, 1.5]
        assert "changed by more than 1.231-fold, with 95% confidence" in shortlist_detail(study)
