"""Numbers that no option sets, but that users see: lines, identifiers and chosen columns."""

import math

import numpy as np
import pytest
from scipy.stats import beta, false_discovery_control

import fdrcore
from fdrcore.charts import ChartStyle
from tests import apptest
from tests.rows import outputs
from tests.rows.awkward import CASES
from tests.samples import as_csv, gene_table, healthy, notice_of

P = healthy(400)
# A float holds 15 digits, so as numbers the first two would be one identifier.
LONG_IDS = ["9007199254740993", "9007199254740992", "12345678901234567890"]


def test_the_genome_wide_line():
    lines = outputs.drawn_lines(outputs.chart_data("manhattan", CASES["plain"].study))
    assert lines["Raw p = 5e-8 (not an FDR level)"] == pytest.approx(7.30103)


@pytest.mark.parametrize(("log_y", "height"), [(False, 0.1), (True, -1)])
@pytest.mark.parametrize("view", ["rank", "z"])
def test_the_threshold_line(view, log_y, height):
    study = fdrcore.analyze_table(gene_table(P), threshold=0.1)
    layers = outputs.chart_data(view, study, None, ChartStyle(log_y=log_y))
    assert outputs.drawn_lines(layers) == pytest.approx({"Threshold 0.1": height})


@pytest.mark.parametrize(
    ("method", "passing_p"),
    [("bh", lambda rank: 0.1 * rank / 400), ("holm", lambda rank: 0.1 / (401 - rank))],
)
def test_the_rejection_line(method, passing_p):
    study = fdrcore.analyze_table(gene_table(P), threshold=0.1, method=method)
    line = outputs.chart_data("rank", study)[1]
    assert line.y.tolist() == pytest.approx(passing_p(line.x).tolist())


def test_the_band_of_the_qq_plot():
    band = outputs.chart_data("qq", fdrcore.analyze_table(gene_table(P)))[0]
    strongest = band.iloc[0]
    assert strongest.x == pytest.approx(math.log10(401))
    assert 10 ** -np.array([strongest.top, strongest.y]) == pytest.approx(
        beta(1, 400).interval(0.95)
    )


def test_the_line_of_the_last_bin():
    layers = outputs.chart_data("histogram", fdrcore.analyze_table(gene_table(P), bins=8))
    assert layers[1].y.tolist() == [(P > 7 / 8).sum()]


def test_long_identifiers_keep_every_digit():
    data = as_csv(gene=list("abc"), variant=LONG_IDS, pvalue=[0.5, 0.001, 0.9])
    study, wanted = fdrcore.analyze_table(data), dict(zip("abc", LONG_IDS, strict=True))
    page = apptest.change(
        apptest.upload(apptest.open_app(), data), full_view=True, all_columns=True
    )
    for table in (
        outputs.read_text(outputs.written(study, "csv")),
        outputs.sheets(outputs.written(study, "xlsx"))["Results"],
        apptest.rows(page),
    ):
        assert dict(zip(table.gene, table.variant, strict=True)) == wanted


@pytest.mark.parametrize("identifier", LONG_IDS)
def test_one_long_identifier_keeps_its_column_as_text(identifier):
    data = as_csv(gene=list("ab"), variant=["17", identifier], pvalue=[0.5, 0.001])
    sheet = outputs.sheets(outputs.written(fdrcore.analyze_table(data), "xlsx"))["Results"]
    assert sheet.set_index("gene").variant["b"] == identifier


@pytest.mark.parametrize("order", [("bonferroni", "FDR"), ("FDR", "bonferroni")])
def test_of_two_adjusted_columns_the_fdr_is_taken(order):
    adjusted = {"bonferroni": np.minimum(400 * P, 1), "FDR": false_discovery_control(P)}
    data = gene_table(P, **{name: adjusted[name] for name in order})
    assert "“FDR”" in notice_of(fdrcore.analyze_table(data), "adjusted_agrees").message
    as_given = fdrcore.analyze_table(data, as_adjusted=True)
    assert as_given.table.p_column == "FDR"
    assert as_given.n_selected == (adjusted["FDR"] <= 0.05).sum()


def test_of_two_alike_the_one_after_the_p_values_is_taken():
    adjusted = false_discovery_control(P)
    genes = [f"g{row}" for row in range(400)]
    data = as_csv(gene=genes, qvalue=0.5 * adjusted, pvalue=P, note=["x"] * 400, padj=adjusted)
    assert "“padj”" in notice_of(fdrcore.analyze_table(data), "adjusted_agrees").message
