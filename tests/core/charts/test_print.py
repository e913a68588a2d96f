"""Figures for print: labels, edges, words and the genome."""

import base64
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from fdrcore import analyze_table
from fdrcore.charts import ChartStyle
from fdrcore.charts.boxes import ranges_of_box
from fdrcore.charts.drawing.edges import outlier_edge
from fdrcore.charts.drawing.labels import shorten, text_width
from fdrcore.charts.views import ChartChoices, draw_view
from fdrcore.cli import main
from fdrcore.export.images import build_figure
from tests.samples import AIRWAY, healthy, t_tests

ONE_COLUMN = ChartStyle(width_mm=85)
GENES = t_tests(np.random.default_rng(0).choice([0, 1, -1], 600))


def data(*arguments):
    return list(draw_view(*arguments).to_vega_lite()["datasets"].values())


def meet(one, other):
    """Whether two segments cross, by solving for where their lines do."""
    (start, stop), (other_start, other_stop) = np.reshape([one, other], (2, 2, 2))
    ways = np.column_stack([stop - start, other_start - other_stop])
    if abs(np.linalg.det(ways)) < 1e-12:
        return False
    return all(1e-6 < share < 1 - 1e-6 for share in np.linalg.solve(ways, other_start - start))


@pytest.fixture(scope="module")
def airway():
    return analyze_table(AIRWAY)


@pytest.mark.parametrize(
    ("count", "are_marked"), [*((count, True) for count in range(1, 21)), (10, False), (20, False)]
)
def test_labels_keep_their_side_and_leaders_cross_nothing(airway, count, are_marked):
    picked = np.random.default_rng(count).choice(airway.rows_by_p[:300], count, replace=False)
    choices = ChartChoices(picked.tolist()) if are_marked else ChartChoices(top_labels=count)
    spec = draw_view("volcano", airway, None, ONE_COLUMN, choices).to_vega_lite()
    labels = list(spec["datasets"].values())[-1]
    assert len(labels) >= (min(count, 17) if are_marked else 0.7 * count)
    assert bool(spec["usermeta"]["notes"]) == (are_marked and len(labels) < count)
    spans = (np.ptp(spec["layer"][0]["encoding"][axis]["scale"]["domain"]) for axis in "xy")
    across, upward = (points / span for points, span in zip((190, 175), spans, strict=True))
    drawn = []
    for one in labels.itertuples():
        width, height = 0.9 * text_width(one.text, 8) / across, 8 / upward
        left = one.text_x - width * {"left": 0, "center": 0.5, "right": 1}[one.align]
        assert np.sign(left) == np.sign(left + width) == np.sign(one.x)
        low, high = one.text_y - height / 2, one.text_y + height / 2
        diagonals = [(left, low, left + width, high), (left, high, left + width, low)]
        drawn.append([(one.x, one.y, one.text_x, one.end_y), *diagonals])
    for one, other in permutations(drawn, 2):
        assert not any(meet(mine, theirs) for mine in one for theirs in other)


def test_a_long_name_keeps_both_ends():
    term = "positive regulation of transcription by RNA polymerase II"
    short = shorten(term, 90, 8)
    assert short.startswith("positive") and short.endswith("ase II") and text_width(short, 8) <= 90
    assert shorten(f"GO:0045944~{term}", 90, 8).startswith("GO:0045944~pos")
    assert shorten("FKBP5", 10, 8) == "FKBP5"


@pytest.mark.parametrize("as_ratio", [False, True])
def test_infinite_and_far_effects_are_drawn_at_the_edge(as_ratio):
    genes = GENES[["gene", "logFC", "pvalue"]].set_index("gene")
    far = genes.pvalue.nsmallest(3).index
    genes.loc[far, "logFC"] = np.copysign([np.inf, np.inf, 30], genes.logFC[far])
    table = genes.assign(ratio=2**genes.logFC).drop(columns="logFC") if as_ratio else genes
    study = analyze_table(table.reset_index())
    points, _, arrows, *_ = data("volcano", study)
    x = points.set_index("tip_feature").x
    x = np.log2(x) if as_ratio else x
    assert x[far].abs().to_numpy() == pytest.approx(x.abs().max()) and x.abs().max() < 4
    assert (np.sign(x[far]) == np.sign(genes.logFC[far])).all()
    assert sorted(arrows.way) == sorted(np.sign(genes.logFC[far]))
    assert "3 tests off the scale" in build_figure("volcano", study).caption
    box = (2**2.5, 2**4) if as_ratio else (2.5, 4)
    ranges = ranges_of_box("volcano", study.groups[0], box, None)
    taken = study.table.table.gene[study.narrowed(within=ranges).shortlist.rows]
    assert set(taken) == {name for name in far if genes.logFC[name] > 0} != set()


def test_an_edge_is_only_for_a_few_far_values():
    usual = np.linspace(0, 1, 100)
    assert outlier_edge(np.r_[usual, 3.9, 3.9, 3.9]) is None
    assert outlier_edge(np.r_[usual, 4.1, 4.1, 4.1]) == 2
    assert outlier_edge(np.r_[usual, 9, 9, 9, 9]) is None


def test_the_words_are_the_users_and_the_caption_is_apart(airway):
    words = {"Up": "Higher in 'dex\\"}
    style = ChartStyle(width_mm=85, x_title="Dex over none", y_title="Evidence", legend_words=words)
    figure = build_figure("volcano", airway.narrowed(min_effect=1), style=style)
    svg = figure.image("svg").decode()
    for text in (">Dex over none<", ">Evidence<", ">Higher in 'dex\\<", ">Down<"):
        assert text in svg
    assert "Upright lines" in figure.caption and "Upright" not in svg and "Shortlist" not in svg
    assert not figure.warning


def test_rare_letters_get_a_word_before_the_download():
    study = analyze_table(GENES.assign(gene="基因" + GENES.gene))
    assert "“基因" in build_figure("volcano", study).warning


def test_limits_and_marks_from_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    GENES.to_csv("in.csv", index=False)
    name = GENES.dropna().query("abs(logFC) < 0.1").gene.iloc[0]
    flags = ["--mark", name, "--x-limits", "-40", "40", "-o", "report.html"]
    assert main(["run", "in.csv", "--chart", "volcano", "v.svg", *flags]) == 0
    assert all(text in (tmp_path / "v.svg").read_text() for text in (f">{name}<", ">−40<"))
    first = (tmp_path / "report.html").read_text().split("base64,")[1].split('"')[0]
    assert f">{name}<".encode() in base64.b64decode(first)


def gwas(names, positions):
    table = pd.DataFrame({"chr": names, "pos": positions, "p": healthy(len(names))})
    return analyze_table(table.sample(frac=1, random_state=0).to_csv(index=False).encode())


@pytest.mark.parametrize(
    "order",
    [
        "1 2 10 X Y MT",
        "LG1 LG2 LG10",
        "I II IV V IX X XI XVI Mito",
        "I II III IV V X MtDNA",
        "V X XI",
        "2L 2R 3L",
    ],
)
def test_chromosomes_stand_in_their_natural_order(order):
    names = order.split()
    study = gwas(np.repeat(names, 2), [100, 1100] * len(names))
    genome = study.prepared.genome
    assert genome.names == names
    places = pd.Series(genome.place, study.table.table.chr.to_numpy()).groupby(level=0)
    assert (places.max() - places.min() == 1000).all()
    assert places.mean()[names].tolist() == pytest.approx(genome.centres)
    assert np.diff(genome.centres) == pytest.approx(1000 + 4 * len(names))


def test_a_lone_chromosome_is_drawn_by_position():
    study = gwas(["chr7"] * 40, 5_000_000 + 1000 * np.arange(40))
    spec = draw_view("manhattan", study).to_vega_lite()
    assert sorted(spec["datasets"]["table0"].x) == sorted(study.table.numbers("pos"))
    assert spec["layer"][0]["encoding"]["x"]["title"] == "Position on chromosome 7"
    box, offset = (5_009_500, 5_012_500), study.prepared.genome.offset
    ranges = ranges_of_box("manhattan", study.groups[0], box, None, genome_offset=offset)
    rows = study.narrowed(within=ranges, any_verdict=True).shortlist.rows
    assert sorted(study.table.numbers("pos")[rows]) == [5_010_000, 5_011_000, 5_012_000]


def test_scaffolds_that_are_left_out_are_counted():
    names = ["1", "1", "2", "2", *(f"scaffold{at}" for at in range(600))]
    study = gwas(names, [1, 10**7, 1, 10**6, *[5] * 600])
    assert study.prepared.genome.names == ["1", "2"]
    assert "600 tests with no position or on 600 short" in build_figure("manhattan", study).caption
