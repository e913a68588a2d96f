"""Up, down and "2-fold" mean the same on every scale of effects, through every way out.

Each table is the awkward one with its log2 effects rewritten, and is looked at in its last group.
"""

import io
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control, norm

import fdrcore
from fdrcore.charts import ChartStyle
from fdrcore.export import lists
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import shortlist_detail, shortlist_sentence
from tests import apptest
from tests.rows import outputs
from tests.rows.awkward import CASES
from tests.rows.contrasts import TWO, shared_p, wide

CASE = CASES["grouped"]
GROUP = CASE.groups[-1]
TRUTH = CASE.truth.set_index("probe")
IN_GROUP = TRUTH[TRUTH.group == GROUP].dropna(subset="p")
TWO_FOLD = IN_GROUP[IN_GROUP.selected & (IN_GROUP.logFC.abs() >= 1)]
UP, DOWN = (set(TWO_FOLD.index[way * TWO_FOLD.logFC > 0]) for way in (1, -1))


class Scale(NamedTuple):
    column: str
    from_log2: Callable
    rule: str

    @property
    def two_fold(self):
        return float(self.from_log2(1.0))

    def rewrite(self, table):
        return table.assign(**{self.column: self.from_log2(table.logFC)}).drop(columns="logFC")

    @property
    def csv(self):
        table = self.rewrite(CASE.frame).drop(columns=["gene", "chr", "pos", "kept"])
        return table.to_csv(index=False).encode()

    def study(self, **options):
        return fdrcore.analyze_table(self.csv, group_by="contrast", **options)

    def shortlisted(self, **options):
        return self.study(min_effect=self.two_fold, in_group=GROUP, **options)


SCALES = {
    "ratio": Scale("FoldChange", lambda log2: 2**log2, "FoldChange ≥ 2 or ≤ 0.5"),
    "ln": Scale("lnFC", lambda log2: log2 * math.log(2), "|lnFC| ≥ 0.69314718056 (2-fold)"),
    "log10": Scale(
        "log10FC", lambda log2: log2 * math.log10(2), "|log10FC| ≥ 0.301029995664 (2-fold)"
    ),
    "signed_fold": Scale("FC", lambda log2: np.sign(log2) * 2 ** abs(log2), "|FC| ≥ 2"),
}


@pytest.fixture(params=SCALES)
def scale(request):
    assert len(UP) > 5 and len(DOWN) > 5 and len(UP) != len(DOWN)
    assert SCALES[request.param].study().table.effect_scale == request.param
    return SCALES[request.param]


def test_the_sentences(scale):
    study = scale.shortlisted()
    significant = TRUTH[TRUTH.selected]
    split = f"{(significant.logFC > 0).sum()} up, {(significant.logFC < 0).sum()} down"
    assert build_answer(study).headline.endswith(split)
    assert shortlist_sentence(study).startswith(
        f"{len(TWO_FOLD)} in your shortlist are estimated to have changed by 2-fold or more."
    )
    assert f"({len(UP)} up, {len(DOWN)} down)" in shortlist_detail(study)
    assert f"of group “{GROUP}” with {scale.rule}." in build_answer(study).methods().text


@pytest.mark.parametrize(("direction", "wanted"), [("up", UP), ("down", DOWN)])
def test_the_files_of_one_direction(scale, direction, wanted):
    study = scale.shortlisted(direction=direction)
    table = outputs.read_text(outputs.written(study, "csv", shortlist_only=True))
    sheet = outputs.sheets(outputs.written(study, "xlsx"))["Shortlist"].set_index("probe")
    assert set(table.probe) == set(sheet.index) == wanted
    effects = scale.from_log2(IN_GROUP.logFC[sheet.index])
    assert sheet[scale.column].to_dict() == pytest.approx(effects.to_dict())


def test_the_report(scale):
    page, (volcano, *_) = outputs.report_and_charts(scale.shortlisted(direction="down"), GROUP)
    assert set(outputs.report_table(page, "Shortlist").Name) == DOWN
    points = volcano[0]
    effects = sorted(scale.from_log2(IN_GROUP.logFC[list(DOWN)]))
    assert sorted(points.x[points.kind == "Down"]) == pytest.approx(effects)


def test_the_copied_lists_and_the_ranking(scale):
    study = scale.shortlisted()
    offered = lists.name_lists(study, study.group(GROUP))
    assert set(lists.list_names(study, offered["shortlist_up"])) == UP
    assert set(lists.list_names(study, offered["shortlist_down"])) == DOWN
    scores = IN_GROUP.neg_log10_p * np.sign(IN_GROUP.logFC)
    assert outputs.ranking(study, GROUP) == pytest.approx(scores.to_dict())


def test_the_marks_of_the_charts(scale):
    study, style = scale.shortlisted(), ChartStyle(max_points=5000)
    points, uprights, *_ = outputs.chart_data("volcano", study, study.group(GROUP), style)
    assert set(points.tip_feature[points.kind == "Up"]) == UP
    assert set(points.tip_feature[points.kind == "Down"]) == DOWN
    assert uprights.x.tolist() == pytest.approx([scale.from_log2(-1.0), scale.two_fold])
    points = outputs.drawn_points(outputs.chart_data("z", study, study.group(GROUP), style))
    drawn = dict(zip(points.tip_feature, points.x, strict=True))
    assert drawn == pytest.approx(IN_GROUP.signed_z.to_dict())


def test_the_fold_change_test(scale):
    study = scale.study(beyond=float(scale.from_log2(math.log2(1.25))))
    shift = IN_GROUP.z * math.log2(1.25) / IN_GROUP.logFC.abs()
    p = norm.sf(IN_GROUP.z - shift) + norm.sf(IN_GROUP.z + shift)
    wanted = dict(zip(IN_GROUP.index, false_discovery_control(p), strict=True))
    table = outputs.read_text(outputs.written(study, "csv")).query("adjusted_p != ''")
    found = table[table.contrast == GROUP].set_index("probe").adjusted_p.astype(float)
    assert found.to_dict() == pytest.approx(wanted)
    assert "shown to exceed 1.25-fold" in build_answer(study).headline


def test_a_comparison_with_a_table_in_log2(scale):
    study = fdrcore.compare_contrasts({"A": TWO["A"], "B": scale.rewrite(TWO["B"])})
    table = pd.read_csv(io.BytesIO(outputs.written(study, "csv"))).set_index("gene")
    in_log2 = wide("AB").BlogFC.dropna()
    assert table["B effect"].dropna().to_dict() == pytest.approx(in_log2.to_dict())
    assert table.raw_p.dropna().to_dict() == pytest.approx(shared_p("AB").dropna().to_dict())


def test_a_fold_change_that_is_typed_on_the_page(scale):
    app = apptest.upload(apptest.open_app(), scale.csv)
    apptest.change(app, group_by="contrast", shown_group=GROUP)
    next(field for field in app.number_input if field.label == "Fold change").set_value(2.0)
    assert set(apptest.rows(apptest.run(app)).probe) == UP | DOWN
    copied = apptest.copied(apptest.unfold(app, "copy_menu"))
    assert set(copied["Shortlist, down"].split("\n")) == DOWN
