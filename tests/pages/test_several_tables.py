"""Several tables on the pages, with every result checked by the gene's name."""

import shlex
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import false_discovery_control

from fdrcore import write_results
from fdrcore.cli import main
from fdrcore.examples import EXAMPLES
from tests.apptest import (
    active_table,
    answer,
    change,
    chart_data,
    click,
    copied,
    go,
    open_app,
    pick,
    plain,
    rows,
    run,
    tick,
    unfold,
    upload,
    upload_all,
    words,
)
from tests.rows.contrasts import TABLES, csv, own_lists, shared_p, sources, wide
from tests.samples import AIRWAY

FILES = {f"{name}.csv": csv(table) for name, table in TABLES.items()}
TWO = {name: FILES[name] for name in ("A.csv", "B.csv")}
COUNTS = b"gene,s1,s2,s3\na,10,20,30\nb,4,5,6"


def compare(files=TWO):
    return go(upload_all(open_app(), files), "compare_contrasts")


def tabs(app):
    return [plain(one.label) for one in app.button if (one.key or "").startswith("tab_")]


def names(text):
    return set(text.splitlines())


def found(p):
    p = p.dropna()
    return set(p.index[false_discovery_control(p) <= 0.05])


def press_key(app, key):
    app.get_by_key(key).click()
    return unfold(app)


def test_each_contrast_gives_what_it_gives_alone_and_keeps_its_own_choices():
    app = upload_all(open_app(), TWO | {"airway.csv": AIRWAY})
    up, down = own_lists("B")
    assert tabs(app)[1:] == [f"B: {len(up | down)}", "airway: 4,017"]
    alone = answer(change(upload(open_app(), TWO["A.csv"]), n_tests=5000))
    assert answer(change(app, n_tests=5000)) == alone
    unfold(click(app, "B: "), "copy_menu")
    assert names(copied(app)["Significant, up"]) == up
    counts = app.dataframe[-1].value.set_index("c0")
    assert counts.loc["B", ["c3", "c4"]].tolist() == [len(up), len(down)]
    assert counts.c5.to_dict()["A"] == "Counting 5,000 tests"
    assert "3,467 of" in answer(click(click(app, "airway: "), "Leaving out"))
    assert answer(click(app, "A: ")) == alone
    assert "is not used here" in words(
        change(go(app, "compare_contrasts"), asked_contrasts=["A", "B"])
    )
    assert answer(go(app, "analyze")) == alone


def test_they_can_be_corrected_together():
    app = click(upload_all(open_app(), TWO), "Correct them together")
    p = pd.concat([TABLES["A"].pvalue, TABLES["B"].pvalue]).dropna()
    assert answer(app).startswith(f"{(false_discovery_control(p) <= 0.05).sum()} of {len(p):,}")
    assert "in each of 2 groups" in answer(click(click(app, "All values of"), "Correct within"))


def test_a_table_is_added_renamed_and_removed_and_a_bad_one_is_named():
    app = unfold(upload(open_app(), TWO["A.csv"], "A.csv"), "change_data")
    assert not tabs(app)
    next(one for one in app.checkbox if "Add to" in one.label).check()
    upload_all(unfold(app), {"bad.csv": COUNTS, "A.csv": TWO["B.csv"]})
    assert [one.partition(":")[0] for one in tabs(app)] == ["A", "bad", "A (2)"]
    assert "no answer for “bad”" in words(app)
    both = answer(go(app, "compare_contrasts"))
    assert both == answer(compare()) and "no answer for “bad”" in words(app)
    press_key(change(unfold(app), name_2="*B*"), "remove_1")
    assert app.get_by_key("asked_contrasts").value == ["A", "*B*"]
    assert answer(app) == both and not app.warning
    assert "only one" in words(press_key(app, "remove_0"))
    assert answer(go(app, "analyze")) == answer(upload(open_app(), TWO["B.csv"]))


@pytest.mark.parametrize("kind", ["workbook", "zip", "long", "columns"])
def test_one_file_can_hold_the_contrasts(kind):
    if kind == "columns":
        titles = {f"{n}{c}": f"{c}_{n}" for n in "ABC" for c in ("logFC", "pvalue")}
        content = wide("ABC")[list(titles)].rename(columns=titles).sample(frac=1).to_csv().encode()
    else:
        content = csv(sources(kind)[0]) if kind == "long" else sources(kind)[0]
    app = compare({"all": content})
    if kind != "long":
        click(app, "Use all" if kind == "columns" else "Open them all")
    assert names(copied(unfold(app, "copy_menu"))["All significant"]) == found(shared_p("ABC"))


def test_three_tables_open_on_at_least_two():
    app = unfold(compare(FILES), "copy_menu")
    assert names(copied(app)["All significant"]) == found(shared_p("ABC", 2))


def test_a_second_file_of_one_name_is_offered_under_the_name_that_the_code_reads():
    app = unfold(upload(open_app(), TWO["A.csv"], "A.csv"), "change_data", "paper_menu")
    assert not app.get("download_button")
    next(one for one in app.checkbox if "Add to" in one.label).check()
    go(upload(unfold(app), TWO["B.csv"], "A.csv"), "compare_contrasts")
    assert "A (2).csv" in run(app).code[0].value
    assert "A (2).csv" in [plain(button.proto.label) for button in app.get("download_button")]


def test_the_sentence_asks_each_question():
    app = unfold(compare(FILES), "copy_menu")
    assert names(copied(change(app, asked_how="all"))["All significant"]) == found(shared_p("ABC"))
    assert names(copied(change(app, asked_how=2))["All significant"]) == found(shared_p("ABC", 2))
    change(app, asked_signs="opposite")
    opposite = copied(app)
    assert names(opposite["All significant"]) == found(shared_p("AB", turn=(1, -1)))
    assert (wide("AB").AlogFC[opposite["Significant, up in “A”"].split()] > 0).all()
    change(app, asked_signs="same")
    flipped = copied(change(unfold(app, "how_matched"), flip_1=True))
    assert flipped["Significant, up"] == opposite["Significant, up in “A”"]
    assert "“logFC” below 0 in “B”" in words(app)
    assert names(copied(click(app, "flipped"))["All significant"]) == found(shared_p("AB"))
    change(app, asked_contrasts=["C", "A"], asked_how="differ")
    higher = wide("AC").loc[copied(app)["Significant, higher in “C”"].split()]
    assert len(higher) > 50 and (higher.ClogFC > higher.AlogFC).all()
    assert "about both of two" in words(change(app, asked_contrasts=["A", "B", "C"]))


def test_without_signs_only_either_way_is_offered():
    app = compare(TWO | {"B.csv": csv(TABLES["B"][["gene", "pvalue"]])})
    assert app.get_by_key("asked_signs").options == ["either way"]
    assert "differently in" not in app.get_by_key("asked_how").options
    p = wide("AB")[["Apvalue", "Bpvalue"]].max(axis=1, skipna=False)
    assert names(copied(unfold(app, "copy_menu"))["All significant"]) == found(p)
    assert "opposite ways" not in words(app)


def test_the_table_and_the_effects_chart_have_each_genes_own_values():
    app, table = compare(), wide("AB")
    compact = rows(app).set_index("gene")
    assert_allclose(compact["B"], table.loc[compact.index, "BlogFC"])
    shown = rows(change(app, all_columns=True)).set_index("gene")
    assert_allclose(shown[["A effect", "B p"]], table.loc[shown.index, ["AlogFC", "Bpvalue"]])
    points = next(one for one in chart_data(app) if "tip_feature" in one).set_index("tip_feature")
    assert_allclose(points[["x", "y"]], table.loc[points.index, ["AlogFC", "BlogFC"]])
    assert set(points.index[points.kind == "Significant for your question"]) == found(
        shared_p("AB")
    )
    pick(app, point=[{"row": int(points.row.iloc[5])}])
    assert f"“{points.index[5]}”" in words(app)
    pick(app, box={"x": [1.4, 9], "y": [0, 1.6]})
    inside = set(table.query("AlogFC >= 1.4 and 0 <= BlogFC <= 1.6").index)
    assert set(rows(app).gene) == inside & found(shared_p("AB"))


def test_a_tick_does_not_pass_to_another_gene():
    app = tick(compare(FILES), 0)
    name = rows(app).gene[0]
    assert f"“{name}”" in words(change(app, asked_how=2))
    assert not active_table(change(app, asked_contrasts=["C", "B"])).picks.ticked


def test_any_overlap_is_counted_drawn_and_copied():
    app = change(compare(), view_shown="overlaps")
    (a_up, a_down), (b_up, b_down) = own_lists("A"), own_lists("B")
    both, opposed = (a_up | a_down) & (b_up | b_down), a_up & b_down | a_down & b_up
    assert f"share {len(both)}, with no FDR. {len(opposed)} are up in one list" in words(app)
    bars = next(one for one in chart_data(app) if "lists" in one).drop_duplicates("row")
    bars = bars.set_index("lists")
    for lists, genes in (("up in A, down in B", a_up & b_down), ("up in A", a_up - both)):
        assert bars["size"][lists] == len(genes)
        pick(app, point=[{"row": int(bars.row[lists])}])
        assert names(copied(app)["Copy this overlap"]) == genes == set(rows(app).gene)
        assert "This list has no FDR of its own" in words(app)
    assert bars.found["up in A, up in B"] == len(a_up & b_up & found(shared_p("AB")))
    options = unfold(app, "overlap_menu").get_by_key("terms").options
    change(app, terms=[options.index("significant in A"), options.index("down in B")])
    assert names(copied(app)["Copy this overlap"]) == (a_up | a_down) & b_down


def test_a_refusal_has_its_way_on_and_a_chip_back():
    app = compare(TWO | {"B.csv": csv(pd.concat([TABLES["B"], TABLES["B"][:2]]))})
    assert "more than once" in words(app)
    assert "rows with no usable key" in words(click(app, "Leave out the repeated names"))
    assert "more than once" in words(click(app, "Leaving out repeated names"))


def test_a_list_of_hits_withdraws_the_promise_and_is_named():
    app = compare(TWO | {"B.csv": csv(TABLES["B"].query("pvalue < 0.01"))})
    assert "error rate of this list is not known" in words(app)
    assert "nominal" in answer(app)
    assert any(plain(one.proto.popover.label).startswith("“B”: ") for one in app.get("popover"))


def test_the_code_repeats_each_tables_own_reading(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    kept = TABLES["A"].dropna()[100:]
    with_padj = TABLES["A"].assign(padj=pd.Series(false_discovery_control(kept.pvalue), kept.index))
    files = {"-A=1.csv": csv(with_padj), "B.csv": TWO["B.csv"]}
    for name, content in files.items():
        Path(name).write_bytes(content)
    app = unfold(compare(files), "paper_menu")
    snippet, command = (one.value for one in app.code[:2])
    scope = {}
    exec(snippet, scope)
    assert answer(app).startswith(f"{scope['study'].n_selected} of {scope['study'].m}")
    assert scope["study"].m == len(set(kept.gene) & set(TABLES["B"].dropna().gene))
    write_results(scope["study"], "python.csv")
    assert main([*shlex.split(command)[1:-1], "command.csv"]) == 0
    assert Path("command.csv").read_bytes() == Path("python.csv").read_bytes()
    assert answer(click(app, "no “padj”, in “-A=1”")) == answer(compare())


def test_the_example_fills_the_empty_page_and_has_links():
    app = open_app("compare_contrasts")
    assert EXAMPLES["fusions"].credit in words(app)
    change(app, asked_how="differ")
    assert answer(app).startswith("425 of 12,625")
    link = dict(parse_qsl(urlsplit(unfold(app, "paper_menu").code[-1].value).query))
    assert answer(open_app("compare_contrasts", **link)) == answer(app)
    assert "Drop in your p-values" in words(go(app, "analyze"))
    assert answer(open_app(example="fusions", contrast="E2A_PBX1")).startswith("159 of")


def test_too_many_tables_are_refused_and_the_loaded_ones_stay():
    app = upload_all(upload_all(open_app(), TWO), {f"{at}.csv": b"0.1" for at in np.arange(99)})
    assert "from 1 to 100 contrasts" in words(app) and len(tabs(app)) == 2
