import pytest

from fdrcore import analyze_table, compare_contrasts
from fdrcore.saved.opening import open_analysis
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import shortlist_sentence
from pages.components.saving import packing
from tests.apptest import (
    active_table,
    answer,
    change,
    choose,
    click,
    go,
    open_app,
    unfold,
    upload,
    upload_all,
    words,
)
from tests.core.saved.test_from_study import FILES, STUDIES
from tests.helpers.page_files import downloads_of
from tests.helpers.saved import as_saved, edited
from tests.samples import DATA

SAVED = as_saved(analyze_table(FILES["KO"], min_effect=1))


def opened(content):
    return upload(open_app(), content, "saved.fdr")


@pytest.mark.parametrize("kind", STUDIES)
def test_a_pipelines_analysis_opens_with_its_own_results(kind):
    study = STUDIES[kind]()
    app = opened(as_saved(study))
    assert answer(app) == build_answer(study).headline_under_question
    assert "saved" not in " ".join(warning.value for warning in app.warning)
    assert not study.shortlist or shortlist_sentence(study) in words(app)


@pytest.mark.parametrize("path", sorted(DATA.glob("format_1/*.fdr")), ids=lambda path: path.stem)
def test_a_file_of_format_1_opens(path):
    app = opened(path.read_bytes())
    study = open_analysis(path)
    assert answer(app) == build_answer(study).headline_under_question
    assert not study.shortlist or shortlist_sentence(study) in words(app)


def test_one_p_value_can_be_saved_too():
    app = choose(change(open_app(), pasted="0.051"), odds=0.1)
    again = opened(downloads_of(app, "fdr")["fdr"])
    assert answer(again) == answer(app)
    assert again.session_state["visitor"].pasted == "0.051"


def test_each_of_several_tables_keeps_its_own_choices():
    app = upload_all(open_app(), {f"{name}.csv": file for name, file in FILES.items()})
    choose(app, beyond=0.5)
    choose(click(app, "both: "), min_effect=1.0, search="g7")
    tabs = [button.label for button in app.button if button.key and "tab_" in button.key]
    choose(go(app, "compare_contrasts"), at_least=2)
    again = opened(downloads_of(app, "fdr")["fdr"])
    assert answer(again) == answer(app)
    go(again, "analyze")
    assert [button.label for button in again.button if button.key and "tab_" in button.key] == tabs
    shown = active_table(again)
    assert (shown.name, shown.shortlist.min_effect, shown.view.search) == ("both", 1, "g7")


@pytest.mark.parametrize(
    "files",
    [
        {"a.fdr": SAVED[:500]},
        {"a.fdr": b""},
        {"a.fdr": edited(SAVED, "tables.0.guesses.p_column", "gone")},
        {"a.fdr": SAVED, "b.csv": FILES["drug"]},
    ],
    ids=["cut", "empty", "unreadable", "not alone"],
)
def test_a_failed_open_leaves_what_was_on_the_screen(files):
    app = choose(upload(open_app(), FILES["drug"]), threshold=0.2)
    before = answer(app)
    upload_all(app, files)
    assert len(app.error) == 1
    assert answer(app) == before


def test_a_changed_count_is_shown_until_it_is_dismissed():
    app = opened(edited(edited(SAVED, "counts.significant", 7), "version", "0.9"))
    assert "Version 0.9 found 7 of" in words(change(app, threshold=0.1))
    assert "Version 0.9" not in words(click(app, "Dismiss"))


def test_a_choice_that_the_page_lacks_is_named():
    app = opened(as_saved(compare_contrasts(FILES, pi0=0.5)))
    assert "cannot use the saved choice of pi0" in words(app)


def test_values_that_no_control_can_show_do_not_break_the_page():
    saved = SAVED
    for path, value in {
        "display.charts.top_labels": -4,
        "display.charts.width_mm": 1e9,
        "display.charts.font": "Comic Sans",
        "display.tables.download_rows": "some",
        "display.origin": "airway",
        "workspaces.0.ticked": [10**6, -1, 3],
        "workspaces.0.clicked": 10**6,
        "workspaces.0.view.chart": "pie",
        "workspaces.0.view.sort_by": "nothing",
        "workspaces.0.view.intersection": [["nothing", 9]],
        "workspaces.0.settings.odds": 1e-30,
    }.items():
        saved = edited(saved, path, value)
    app = unfold(opened(saved), "chart_options", "download_menu", "more_options", "table_options")
    assert active_table(app).picks.ticked == (3,)
    assert app.session_state["visitor"].loaded.example is None


@pytest.mark.parametrize("page", ["analyze", "compare_contrasts"])
def test_an_example_never_stands_where_the_users_data_were(page):
    app = open_app(page, own_data="1", example="airway")
    assert "Opening your analysis" in words(app)
    click(app, "Start again")
    assert "Your data are not in this tab" in words(app)
    assert "significant" not in words(go(app, "compare_contrasts"))


def test_tables_that_are_too_large_to_keep_say_so_at_once(monkeypatch):
    assert "A reload would clear this" not in words(upload(open_app(), FILES["KO"]))
    monkeypatch.setattr(packing, "MOST_PACKED_BYTES", 20_000)
    app = upload(open_app(), FILES["KO"])
    assert "A reload would clear this" in words(app)
    assert [button.proto.label for button in app.get("download_button")] == ["Save analysis"]


@pytest.mark.parametrize(("days", "said"), [("1", True), ("0", False), ("off", False)])
def test_the_privacy_line_follows_the_hosts_setting(monkeypatch, days, said):
    monkeypatch.setenv("FDRCORE_KEEP_DAYS", days)
    assert ("browser keeps a copy" in words(open_app())) == said
    assert ("within 1 day " in words(open_app())) == said
