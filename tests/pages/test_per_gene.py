from fdrcore import analyze_table, compare_contrasts
from fdrcore.simulation.rows_and_genes import FROM_ROWS, TESTED_ONCE, gene_lists
from tests.apptest import (
    active_table,
    answer,
    change,
    choose,
    click,
    copied,
    go,
    open_app,
    tick,
    unfold,
    upload,
    upload_all,
    words,
)
from tests.core.study.contrasts.test_gene_contrast import BOTH
from tests.core.study.hypotheses.test_any_row import TABLE
from tests.helpers.page_files import downloads_of

CSV = TABLE.to_csv(index=False).encode()


def test_copy_says_what_the_fdr_is_for_and_offers_the_test_of_each_gene():
    app = unfold(tick(upload(open_app(), CSV), 0), "copy_menu")
    assert "the 5% is for the rows, and not for these names" in words(app)
    assert "probes belong to" in words(app)
    click(app, "Test each gene once")
    study = analyze_table(CSV, per="gene")
    assert answer(app).startswith(f"{study.n_selected} of {study.m} genes")
    assert len(copied(app)["All significant"].split()) == study.n_selected
    assert "is for the rows" not in words(app)
    assert not active_table(app).picks.ticked
    assert " probes " in answer(click(app, "One test for each"))


def test_a_gene_that_is_picked_shows_its_rows():
    gene = TABLE.dropna().gene.value_counts().index[0]
    app = choose(upload(open_app(), CSV), per="gene", search=f"{gene},")
    own = TABLE.dropna().query("gene == @gene").sort_values("pvalue")
    assert app.dataframe[-1].value.c0.tolist() == own.probe.tolist()


def test_the_rows_are_a_download_and_a_zoom_outlives_a_new_threshold():
    app = change(choose(upload(open_app(), CSV), per="gene"), y_to=9.0)
    assert active_table(choose(app, threshold=0.2)).view.limits.y_to == 9
    app.session_state["visitor"].tables.download_rows = "rows_of_genes"
    assert downloads_of(app, "csv")["csv"].count(b"\n") == len(TABLE) + 1


def test_the_other_pages_work_and_the_checks_are_of_the_rows():
    app = choose(upload(open_app(), CSV), per="gene", min_effect=0.5)
    assert "shown to have changed by more than 1.414-fold in at least one row" in words(app)
    assert "your file's own rows" in words(go(app, "null_proportion"))
    count = analyze_table(CSV, per="gene").n_selected
    counts = go(app, "compare_methods").table[0].value
    assert counts.loc["Benjamini–Hochberg (FDR)", "At 0.05"] == str(count)


def test_repeated_names_across_contrasts_are_one_click_from_an_answer():
    files = {f"{name}.csv": table.to_csv(index=False).encode() for name, table in BOTH.items()}
    app = click(go(upload_all(open_app(), files), "compare_contrasts"), "Test each name once")
    count = compare_contrasts(BOTH, per="gene").n_selected
    assert answer(app).startswith(f"{count} of ")
    assert f"in both: {count}" in app.get_by_key("asked_how").options


def test_the_lesson_shows_the_error_growing_and_the_remedy():
    lists = gene_lists()
    shares = [outcome.fdr for outcome in lists[FROM_ROWS]]
    assert shares == sorted(shares) and shares[0] < 0.06 and shares[-1] > 0.3
    assert max(outcome.fdr for outcome in lists[TESTED_ONCE]) < 0.06
    app = open_app("learn", lesson="genes", ask="no")
    assert "Test each gene once" in words(app)
