"""Several tables, and the questions across them, checked by each row's name."""

import html
import shlex
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import fdrcore
from fdrcore import InputError, analyze_table, compare_contrasts, read_pvalues, write_results
from fdrcore.cli import main
from fdrcore.export.images import build_figure
from fdrcore.export.report import html_report
from fdrcore.export.reproduce import command_line, python_snippet
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import build_answer
from tests.rows.contrasts import (
    KIND,
    TABLES,
    TWO,
    conjunction,
    own_lists,
    shared_p,
    sources,
    wide,
    with_keys,
)
from tests.samples import by_gene, codes


@pytest.mark.parametrize("kind", ["three tools", "workbook", "zip"])
def test_each_contrast_gives_what_it_gives_alone(kind):
    source, options = sources(kind)
    study = analyze_table(source, group_by="contrast", **options)
    found = study.table.table[["contrast", "gene"]]
    found = found.assign(adjusted=study.column("adjusted_p"), effect=study.table.effect)
    for name, table in TABLES.items():
        own, tested = found[found.contrast == name].set_index("gene"), table.dropna()
        assert len(own) == len(table)
        assert_allclose(own.adjusted[tested.gene], stats.false_discovery_control(tested.pvalue))
        assert_allclose(own.effect[table.gene], table.logFC)
    assert ("several_sheets" in codes(study.notices)) == (kind == "workbook")


@pytest.mark.parametrize("kind", ["three tools", "workbook", "long"])
@pytest.mark.parametrize("least", [1, 2, 3])
@pytest.mark.parametrize("signs", ["same", "any"])
def test_shared(kind, least, signs):
    source, options = sources(kind)
    study, table = compare_contrasts(source, at_least=least, signs=signs, **options), wide("ABC")
    p = table.filter(like="pvalue").to_numpy()
    either = pd.Series(conjunction(p, least), table.index)
    wanted = shared_p("ABC", least) if signs == "same" else either
    wanted[np.isfinite(p).sum(axis=1) < least] = np.nan
    assert_allclose(by_gene(study, "p"), wanted)
    assert_allclose(
        by_gene(study, "adjusted_p").dropna(), stats.false_discovery_control(wanted.dropna())
    )
    assert study.has_guarantee and not any(one.serious for one in study.notices)


def test_the_table_has_each_contrast_beside_the_joint_result(tmp_path):
    study = compare_contrasts(TWO)
    write_results(study, tmp_path / "shared.csv", sort=True)
    found, table = pd.read_csv(tmp_path / "shared.csv").set_index("gene").sort_index(), wide("AB")
    for name in "AB":
        assert_allclose(
            found[[f"{name} effect", f"{name} p"]], table[[f"{name}logFC", f"{name}pvalue"]]
        )
        p = table[f"{name}pvalue"].dropna()
        verdicts = np.where(stats.false_discovery_control(p) <= 0.05, "yes", "no")
        assert found[f"{name} significant"].dropna().to_dict() == dict(
            zip(p.index, verdicts, strict=True)
        )
    shared = table[found.selected]
    smaller = np.minimum(shared.AlogFC.abs(), shared.BlogFC.abs()) * np.sign(shared.AlogFC)
    assert_allclose(found["shared effect"][found.selected], smaller)
    assert f"{(smaller > 0).sum()} up, {(smaller < 0).sum()} down" in build_answer(study).headline
    assert "the same way in both “A” and “B”" in build_answer(study).headline


def test_opposite_ways_are_the_same_way_with_one_flipped():
    opposite, flipped = compare_contrasts(TWO, signs="opposite"), compare_contrasts(TWO, flip="B")
    assert_allclose(by_gene(opposite, "p"), by_gene(flipped, "p"))
    found = by_gene(opposite, "selected")
    assert np.mean(KIND[[int(name[1:]) for name in found.index[found]]] == 2) > 0.95
    assert "“B” (reversed)" in build_answer(flipped).methods().text


@pytest.mark.parametrize("kind", ["three tools", "long"])
def test_differ(kind):
    study = compare_contrasts(sources(kind)[0], question="differ", contrasts=["A", "B"])
    table = wide("AB")
    variance = table.ASE**2 + table.BSE**2
    df = variance**2 / (table.ASE**4 / 8 + table.BSE**4 / 8)
    p = 2 * stats.t.sf((table.AlogFC - table.BlogFC).abs() / variance**0.5, df)
    assert_allclose(by_gene(study, "p"), p + 0 * table.Apvalue + 0 * table.Bpvalue, rtol=1e-5)
    gap = pd.Series(study.table.effect, study.table.table.gene.to_numpy()).sort_index()
    assert_allclose(gap, table.AlogFC - table.BlogFC)
    assert study.has_guarantee


def test_opposed_errors_withdraw_the_promise_everywhere():
    reverse = TABLES["A"].assign(logFC=-TABLES["A"].logFC, t=-TABLES["A"].t)
    tables = {"A": TABLES["A"], "B": reverse}
    study = compare_contrasts(tables, question="differ")
    flipped = compare_contrasts(tables, question="differ", **study.notices[0].fixes[0].changes)
    assert flipped.has_guarantee and not flipped.n_selected
    assert study.notices[0].name == "joint.opposed"
    report = html.unescape(html_report(study, TableOptions()).decode())
    for text in (build_answer(study).methods().text, report):
        assert "error rate of this list is" in text and "On average at most" not in text


def test_only_the_compared_contrasts_can_withdraw_it():
    tables = TABLES | {"C": TABLES["C"].query("pvalue < 0.01")}
    assert compare_contrasts(tables).guarantee_is_void
    assert compare_contrasts(tables, contrasts=["A", "B"]).has_guarantee
    filtered = TABLES | {"C": TABLES["C"].query("abs(logFC) > 0.05")}
    assert "filtered" in codes(analyze_table(filtered, group_by="contrast").notices)


def test_a_standard_error_that_does_not_fit_its_p_value_shows_no_difference():
    plain = by_gene(compare_contrasts(TWO, question="differ"), "p")
    wrong, table = plain.nsmallest(3).index, TWO["A"].drop(columns="t")
    table["SE"] = table.SE.mask(table.gene.isin(wrong), table.SE / 20)
    study = compare_contrasts(TWO | {"A": table}, question="differ")
    assert_allclose(by_gene(study, "p"), plain.mask(plain.index.isin(wrong), 1), rtol=1e-5)
    assert "3 rows counted as p = 1" in build_answer(study).methods().text


@pytest.mark.parametrize(
    ("tables", "options", "said"),
    [
        (with_keys(gene=lambda name, genes: name + genes), {}, "“A” has “Ag.* but “B” has “Bg"),
        (with_keys(gene=lambda _, genes: np.arange(len(genes))), {}, "never matched by position"),
        (TWO | {"bad": b"gene,s1,s2,s3\na,1,2,3"}, {}, "“bad”: No p-value"),
        (TABLES["A"], {}, "only one contrast"),
        (TABLES, {"question": "differ"}, "two contrasts"),
        (TABLES, {"contrasts": ["A", "Z"]}, "no contrast “Z”"),
        (TABLES, {"at_least": 4}, "from 1 to 3"),
        (TWO, {"null": "empirical"}, "cannot be set"),
        (TWO | {"B": TWO["B"][["gene", "pvalue"]]}, {}, "only a change either way"),
        (TWO | {"B": TWO["B"].drop(columns=["t", "SE"])}, {"question": "differ"}, "true standard"),
        (TWO | {"B": TWO["B"].assign(logFC=TWO["B"].logFC / 2)}, {"question": "differ"}, "shrunk"),
        ([b""] * 101, {}, "from 1 to 100"),
    ],
)
def test_what_cannot_be_compared_says_why(tables, options, said):
    with pytest.raises(InputError, match=said):
        compare_contrasts(tables, **options)


@pytest.mark.parametrize("kind", ["files", "sheets"])
@pytest.mark.parametrize(
    ("function", "options"),
    [
        (analyze_table, {"group_by": "contrast"}),
        (compare_contrasts, {"at_least": 2, "flip": ["C"], "min_effect": 1}),
    ],
)
def test_the_code_and_the_command_reproduce_it(kind, function, options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, table in TABLES.items():
        table.to_csv(f"{name} results.csv", index=False)
    Path("book.xlsx").write_bytes(sources("workbook")[0])
    files = {name: f"{name} results.csv" for name in TABLES}
    table = read_pvalues(files) if kind == "files" else read_pvalues("book.xlsx", sheets="all")
    study = function(table, **options)
    write_results(study, "ours.csv")
    words = shlex.split(command_line(study, TableOptions()))
    for run in (lambda: main(words[1:]), lambda: exec(python_snippet(study, TableOptions()))):
        run()
        assert Path(words[-1]).read_bytes() == Path("ours.csv").read_bytes()
        Path(words[-1]).unlink()
    if kind == "files":
        with pytest.raises(InputError, match="input"):
            write_results(study, "B results.csv")


def test_every_sheet_of_the_workbook_and_the_report_have_each_genes_own_values(tmp_path):
    study, wanted = compare_contrasts(TWO, min_effect=1.2), shared_p("AB")
    write_results(study, tmp_path / "shared.xlsx")
    sheets = pd.read_excel(tmp_path / "shared.xlsx", sheet_name=None, engine="openpyxl").values()
    tables = [one.set_index("gene") for one in sheets if {"gene", "raw_p"} <= set(one)]
    assert len(tables) == 3
    for one in tables:
        assert_allclose(one.raw_p, wanted[one.index])
        assert_allclose(one["B effect"], wide("AB").BlogFC[one.index])
    report, top = html_report(study, TableOptions()).decode(), wanted.idxmin()
    row = report.partition(f"<tr><td>{top}</td>")[2].partition("</tr>")[0]
    assert f"<td>{wide('AB').BlogFC[top]:.3f}</td>" in row.replace("−", "-")
    assert report.count("<figure>") == 4


def test_the_intersections_of_many_contrasts_are_told_apart():
    tables = {f"c{at}": TABLES["ABC"[at % 2 + (at > 32)]] for at in range(35)}
    study = compare_contrasts(tables, at_least=2)
    overlap = study.hypothesis.overlap
    lists = [half for name in "ABC" for half in own_lists(name)]
    patterns = Counter(tuple(gene in one for one in lists) for gene in set().union(*lists))
    assert overlap.intersections.sizes.tolist() == sorted(patterns.values(), reverse=True)
    opposed = set().union(*lists[::2]) & set().union(*lists[1::2])
    assert "“c33” and “c34”" in build_answer(study).methods().text
    assert f"{len(opposed)} are up in one list and down in another" in overlap.summary


def test_a_contrasts_name_stays_text_in_the_figures():
    study = compare_contrasts({"a'\\]+datum": TABLES["A"], "<b>": TABLES["B"]})
    for view in ("effects", "overlaps"):
        figure = build_figure(view, study)
        assert b"&lt;b&gt;" in figure.image("svg")
    assert "no FDR of its own" in figure.caption


def test_signs_without_sizes_still_give_up_and_down():
    study = compare_contrasts(TWO | {"B": TWO["B"][["gene", "t", "pvalue"]]})
    found = by_gene(study, "selected")
    rises = int((wide("AB").AlogFC[found] > 0).sum())
    assert f"{rises} up, {found.sum() - rises} down" in build_answer(study).headline


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["Z", "scale=p"], "no table"),
        (["A", "method=by"], "takes one of"),
        (["A", "header_row=x"], "whole number"),
        (["A", "p_column=nope"], "“A”: p_column"),
    ],
)
def test_a_bad_option_for_one_file_says_why(words, said, tmp_path, capsys):
    for name, table in TWO.items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    assert main(["compare", *map(str, tmp_path.iterdir()), "--read", *words]) == 2
    assert said in capsys.readouterr().err


def test_a_row_with_no_effect_in_one_contrast_is_counted():
    first = b"gene,log2FC,p\na,1,0.001\nb,1,0.001\nc,1,0.5\nd,,"
    second = b"gene,log2FC,p\nc,,0.2\nb,,0.001\na,2,0.001\nd,,0.1"
    notices = fdrcore.compare_contrasts({"A": first, "B": second}).notices
    assert [notice.title[-6:] for notice in notices if notice.name == "joint.no_sign"] == ["2 rows"]
