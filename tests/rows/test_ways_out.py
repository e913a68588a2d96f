"""Every way out of the library keeps each result beside its own row's name.

To add a way out, write one test that takes `case`, and hand what comes out to `assert_rows`.
"""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control, norm

import fdrcore
from fdrcore.charts import ChartStyle
from fdrcore.charts.boxes import ranges_of_box
from fdrcore.charts.views import ChartChoices
from fdrcore.export import lists
from fdrcore.export.ranking import build_ranking
from fdrcore.words.answer import build_answer
from tests.rows.awkward import CASES, CONTRASTS, assert_rows
from tests.rows.outputs import (
    chart_data,
    read_text,
    report_and_charts,
    report_table,
    sheets,
    written,
)
from tests.rows.readers import assert_explains, assert_names, tidy, tooltips

RESULTS = ("p", "adjusted_p", "fdr", "selected", "bh_fdr", "lower_bound", "z", "rank")
RESULTS += ("q_value", "local_fdr")
STACKED = [name for name, case in CASES.items() if case.is_stacked]


@pytest.fixture(params=CASES)
def case(request):
    return CASES[request.param]


def beside_names(case, columns):
    """For results that are lined up with the input by position."""
    return case.study.table.table[["gene", "probe", "contrast"]].assign(**columns)


def shortlisted(case):
    truth = case.truth.assign(shortlist=case.truth.selected & (case.truth.logFC.abs() >= 1))
    return case.study.narrowed(min_effect=1), truth


def test_the_table_is_awkward(case):
    truth = case.truth
    assert truth.p.isna().any() and (truth["rank"] > truth.first_rank).any()
    assert (truth.selected & (truth.gene == "")).any()
    assert truth[truth.selected].duplicated(["gene", "contrast"]).any()
    assert case.study.is_weighted == ("covariate" in case.design)
    assert not case.study.guarantee_is_void


def test_columns(case):
    columns = {name: case.study.column(name) for name in RESULTS}
    assert_rows(beside_names(case, columns), case.truth)


def test_to_frame(case):
    frame = case.study.result.to_frame(q_values=True)
    columns = {name: frame[name].to_numpy() for name in frame if name in (*RESULTS, "weight")}
    assert_rows(beside_names(case, columns), case.truth)


@pytest.mark.parametrize("sort", [False, True])
def test_to_frame_of_a_list_joins_back_by_index(case, sort):
    truth = case.truth.sample(frac=1, random_state=0)
    covariate = truth.baseMean if "covariate" in case.design else None
    if "group_by" in case.design:
        result = fdrcore.analyze_groups(truth.p, truth.contrast, covariate=covariate)
    else:
        result = fdrcore.analyze(truth.p, covariate=covariate)
    frame = result.to_frame(sort, q_values=True).drop(
        columns=["local_fdr_note", "group"], errors="ignore"
    )
    assert_rows(frame.join(truth[["name", "probe"]]), truth)
    assert frame.p.dropna().is_monotonic_increasing == sort


@pytest.mark.parametrize(
    "options", [{}, {"sort": True}, {"selected_only": True}, {"shortlist_only": True, "sort": True}]
)
def test_csv(case, options):
    study, truth = shortlisted(case)
    found = tidy(read_text(written(study, "csv", q_values=True, **options)), truth)
    truth = truth[truth.selected] if "selected_only" in options else truth
    truth = truth[truth.shortlist] if "shortlist_only" in options else truth
    assert {*RESULTS, "shortlist", "probe", "logFC"} <= set(found)
    assert_rows(found, truth)
    if "sort" in options:
        assert found.p.fillna(2).is_monotonic_increasing
    else:
        assert found.probe.tolist() == truth.probe.tolist()


def test_each_sheet_of_the_workbook(case):
    study, truth = shortlisted(case)
    book = sheets(written(study, "xlsx"))
    wanted = {"Results": truth, "Significant": truth[truth.selected]}
    for name, rows in (wanted | {"Shortlist": truth[truth.shortlist]}).items():
        found = tidy(book[name].drop(columns="chr"), truth)
        assert_rows(found, rows)
        assert found.p.is_monotonic_increasing == (name != "Results")


@pytest.mark.parametrize("case", STACKED, indirect=True)
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_shape_of_the_input(case, kind):
    content = written(case.study, kind, input_shape=True)
    wide = read_text(content) if kind == "csv" else sheets(content)["Results"]
    assert wide.probe.tolist() == case.frame.probe.tolist()
    for contrast in CONTRASTS:
        titles = {f"{contrast} {name}": name for name in ("adjusted_p", "selected", "logFC")}
        found = tidy(wide.drop(columns="chr"), case.truth, **titles, **{f"{contrast} pvalue": "p"})
        assert_rows(found, case.truth[case.truth.contrast == contrast])


def test_copied_lists(case):
    study, truth = shortlisted(case)
    for group in case.groups:
        rows = truth.loc[case.rows_of(group).index]
        significant, short = rows[rows.selected], truth[truth.shortlist]
        wanted = {
            "shortlist": short,
            "shortlist_up": short[short.logFC > 0],
            "shortlist_down": short[short.logFC < 0],
            "significant": significant,
            "up": significant[significant.logFC > 0],
            "down": significant[significant.logFC < 0],
            "background": rows.dropna(subset="p"),
        }
        offered = lists.name_lists(study, study.group(group))
        assert set(offered) == set(wanted)
        for name, chosen in offered.items():
            assert_names(lists.list_names(study, chosen), wanted[name])


def test_adjusted_values_paste_beside_the_input(case):
    lines = [line.split("\t") for line in lists.adjusted_column_text(case.study).split("\n")]
    pasted = pd.concat(
        case.frame[["gene", "probe"]].assign(adjusted_p=cells, contrast=contrast)
        for cells, contrast in zip(
            zip(*lines, strict=True),
            CONTRASTS if case.is_stacked else [case.frame.contrast],
            strict=True,
        )
    )
    assert_rows(tidy(pasted, case.truth), case.truth)


def test_the_copied_table(case):
    table = read_text(lists.small_table_text(case.study).encode(), "\t")
    assert_rows(tidy(table, case.truth), case.truth)


def test_the_report(case):
    study, truth = shortlisted(case)
    page, _ = report_and_charts(study, q_values=True)
    for heading, rows in (("Strongest tests", truth), ("Shortlist", truth[truth.shortlist])):
        found = tidy(report_table(page, heading), truth, Shortlist="shortlist")
        assert {"name", "logFC", "p", "adjusted_p", "fdr", "selected", "shortlist"} <= set(found)
        assert len(found) == min(50, len(rows))
        assert_rows(
            found, rows.nsmallest(50, "p", keep="all"), rtol=6e-4, decimals=3, complete=False
        )


@pytest.mark.parametrize(
    ("view", "places"),
    [
        ("volcano", {"x": "logFC", "y": "neg_log10_p"}),
        ("manhattan", {"y": "neg_log10_p"}),
        ("qq", {"y": "neg_log10_p"}),
        ("z", {"x": "signed_z", "Raw p-value": "p", "FDR estimate": "fdr"}),
        ("rank", {"Adjusted p-value": "adjusted_p", "Raw p-value": "p"}),
    ],
)
def test_each_point_of_a_chart(case, view, places):
    for group in case.groups:
        part, truth = case.study.group(group), case.rows_of(group).dropna(subset="p")
        style, choices = ChartStyle(max_points=5000), ChartChoices(full_range=True)
        data = chart_data(view, case.study, part, style, choices)
        points = next(frame for frame in data if "tip_feature" in frame)
        found = tooltips(points.filter(like="tip_"), truth)
        found = found.assign(**{ours: points[theirs] for theirs, ours in places.items()})
        assert_rows(found, truth, rtol=6e-3)
        # What a click on each point would send back.
        clicked = truth.loc[[part.to_table_rows(np.array([at]))[0] for at in points["row"]]]
        assert clicked.name.tolist() == found.name.tolist()
        if view == "rank":
            assert points.x.between(clicked.first_rank.array, clicked["rank"].array).all()
        if view == "manhattan":
            chromosome = clicked.chr.replace("X", "23").astype(int)
            along = (chromosome * 10**7 + clicked.pos).rank()
            assert along.tolist() == points.x.rank().tolist()


def test_the_colours_and_labels_of_the_volcano(case):
    study, truth = shortlisted(case)
    kinds = [truth.shortlist & (truth.logFC > 0), truth.shortlist, truth.selected]
    truth["look"] = np.select(kinds, [3, 2, 1], 0)
    for group in case.groups:
        rows = truth.loc[case.rows_of(group).index].dropna(subset="p")
        marked = rows.sample(4, random_state=1)
        choices = ChartChoices([*marked.index, *truth.index.difference(rows.index)[:3]])
        points, *_, rings, _, labels = chart_data(
            "volcano", study, study.group(group), None, choices
        )
        found = {"name": points.tip_feature, "look": points.look, "logFC": points.x}
        assert_rows(found, rows, complete=False)
        assert sorted(rings.x) == sorted(marked.logFC)
        named = labels[labels.least == labels.least.max()]
        found = {"name": named.text, "logFC": named.x, "neg_log10_p": named.y}
        assert_rows(found, marked, rtol=1e-6)


def test_the_histogram(case):
    for group in case.groups:
        bars = chart_data("histogram", case.study, case.study.group(group))[0]
        p = case.rows_of(group).p
        assert bars.y.tolist() == [p.between(bar.x, bar.end).sum() for bar in bars.itertuples()]


@pytest.mark.parametrize("case", STACKED, indirect=True)
def test_the_heat_map(case):
    cells, dots = chart_data("heatmap", case.study)
    for frame, truth in ((cells, case.truth), (dots, case.truth[case.truth.selected])):
        found = frame.assign(name=frame.name.str.replace(r" \(\d\)$", "", regex=True))
        found = tidy(found, truth, column="contrast", adjusted="adjusted_p")
        assert_rows(found, truth, complete=False)


def test_explanations(case):
    tested = case.truth.dropna(subset="p")
    for at, row in pd.concat([tested[tested.selected][:20], tested[:20]]).iterrows():
        assert_explains(" ".join(build_answer(case.study).explain(at)), row)
    at = case.truth.p.isna().idxmax()
    assert (
        build_answer(case.study)
        .explain(at)[0]
        .startswith(f"“{case.truth.name[at]}” has no p-value")
    )


def test_search(case):
    truth = case.truth
    genes, probe = truth.gene[truth.gene != ""].unique()[:5], truth.probe.iloc[-1]
    found = case.study.prepared.name_index.search(f"{', '.join(genes).lower()}, {probe}")
    wanted = truth[truth.gene.isin(genes) | (truth.probe == probe)]
    assert_rows(beside_names(case, {})[found.rows], wanted)


@pytest.mark.parametrize(
    ("view", "x", "y", "rule"),
    [
        ("volcano", (0.5, 3), (2, 6), "0.5 <= logFC <= 3 and 2 <= neg_log10_p <= 6"),
        ("z", (-5, -1), None, "-5 <= signed_z <= -1"),
        ("qq", None, (1, 4), "1 <= neg_log10_p <= 4"),
        ("rank", None, None, "rank <= @last"),
    ],
)
def test_a_box(case, view, x, y, rule):
    for group in case.groups:
        truth = case.rows_of(group)
        last = truth["rank"].nsmallest(30).max()  # the end of a tie
        box = (0.5, last + 0.5) if view == "rank" else x
        ranges = ranges_of_box(view, case.study.group(group), box, y)
        study = case.study.narrowed(within=ranges, in_group=group, any_verdict=True)
        assert_rows(beside_names(case, {})[study.shortlist.rows], truth.query(rule))


def test_a_shortlist_and_its_bound(case):
    truth = case.truth
    names = truth.gene[truth.gene != ""].unique()[::2].tolist()
    shortlist = case.study.narrowed(names=names, direction="down", min_effect=0.5).shortlist
    wanted = truth[truth.selected & truth.gene.isin(names) & (truth.logFC <= -0.5)]
    assert_rows(beside_names(case, {})[shortlist.rows], wanted)
    for bound, risk in ((shortlist.true_at_least, 0.05), (shortlist.true_estimate, 0.5)):
        alpha = risk / len(case.groups)
        assert bound == sum(
            simes_bound(rows.p.dropna(), wanted.p[wanted.group == group], alpha)
            for group, rows in truth.groupby("group")
        )


def simes_bound(everything, chosen, alpha):
    """Goeman et al. (2019), Theorem 1."""
    p = np.sort(everything)
    h = max(i for i in range(1, len(p) + 1) if (i * p[-i:] > alpha * np.arange(1, i + 1)).all())
    return max(1 - u + (h * chosen <= u * alpha).sum() for u in range(1, len(chosen) + 2))


def test_a_cut_that_is_tested(case):
    study = fdrcore.analyze_table(case.study.table, beyond=0.3, **case.design)
    truth = case.truth.assign(own=case.truth.p)
    shift = truth.z * 0.3 / truth.logFC.abs()
    truth["p"] = norm.sf(truth.z - shift) + norm.sf(truth.z + shift)
    corrected = (truth.p / study.column("weight")).clip(upper=1).dropna()
    truth["adjusted_p"] = corrected.groupby(truth.group).transform(false_discovery_control)
    found = tidy(read_text(written(study, "csv", sort=True)), truth)
    assert_rows(found[["gene", "probe", "contrast", "p", "adjusted_p"]], truth)
    assert found.p.fillna(2).is_monotonic_increasing
    assert_names(lists.list_names(study, study.column("selected")), truth[truth.adjusted_p <= 0.05])


def test_the_ranking(case):
    for group in case.groups:
        truth = case.rows_of(group).dropna(subset="p").query("gene != ''")
        scores = (truth.neg_log10_p * np.sign(truth.logFC)).set_axis(truth.gene)
        wanted = scores.groupby(level=0).agg(lambda own: max(own, key=lambda one: (abs(one), one)))
        assert build_ranking(case.study, case.study.group(group)).scores == pytest.approx(
            dict(wanted)
        )
