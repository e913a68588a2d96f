"""An analysis outlives a reload and a restart in its own tab, and travels only as a saved file."""

import pytest
from playwright.sync_api import expect

from tests.core.saved.test_from_study import FILES
from tests.driver import (
    dashboard,
    download,
    enter,
    press,
    settle,
    tick,
    upload,
    upload_all,
    visit,
)

LOST = "Your data are not in this tab"
_STORED = """(store) => new Promise((resolve) => {
    const opening = indexedDB.open("fdr-explorer");
    opening.onsuccess = () => {
        const all = opening.result.transaction(store).objectStore(store).getAll();
        all.onsuccess = () => { opening.result.close(); resolve(all.result.length) };
    };
})"""


def answer(page):
    heading = page.get_by_role("heading", name="significant at")
    heading.wait_for()
    settle(page)
    return heading.inner_text()


def stored(page):
    """How many descriptions and files the browser holds, once it has done all that it was told."""
    settle(page)
    page.evaluate("fdrKeeper.queue")
    return [page.evaluate(_STORED, store) for store in ("analyses", "files")]


def reloaded(page):
    stored(page)
    page.reload()
    return page


def analyse(page, url, name="KO"):
    visit(page, url)
    upload(page, f"{name}.csv", FILES[name])
    return answer(page)


@pytest.fixture
def stranger(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    yield context.new_page()
    context.close()


def test_a_reload_and_a_saved_file_give_the_same_screen(page, server, stranger):
    analyse(page, server.url)
    enter(page, "Threshold", "0.01")
    press(page, "Fold change")
    press(page, "log2")
    enter(page, "Fold change", "2")
    tick(page, 1)
    press(page, "Z")
    screen = page.get_by_test_id("stMain").inner_text()
    assert "in your shortlist" in screen and "has a raw p-value" in screen
    answer(reloaded(page))
    assert page.get_by_test_id("stMain").inner_text() == screen

    visit(stranger, page.url)
    expect(stranger.get_by_text(LOST)).to_be_visible()
    upload(stranger, "saved.fdr", download(page, "Save analysis"))
    answer(stranger)
    assert stranger.get_by_test_id("stMain").inner_text() == screen


def test_a_restarted_server_gets_the_comparison_back(page):
    with dashboard() as first:
        visit(page, first.url)
        upload_all(page, {f"{name}.csv": file for name, file in FILES.items()})
        press(page, "Compare contrasts")
        page.get_by_role("radio", name="in at least 2").click()
        settle(page)
        before = answer(page)
        stored(page)
        session = page.evaluate("fdrKeeper.orders.session")
    with dashboard(port=first.port):
        page.wait_for_function(
            "(old) => fdrKeeper.orders.session !== old && fdrKeeper.orders.keep", arg=session
        )
        assert answer(page) == before
        assert download(page, "CSV").count(b"\n") == 601


def test_two_tabs_keep_two_analyses_until_they_are_forgotten(page, profile, server):
    other = profile.new_page()
    answers = [analyse(page, server.url), analyse(other, server.url, "drug")]
    assert answers[0] != answers[1]
    assert [answer(reloaded(tab)) for tab in (page, other)] == answers
    press(page, "Change data")
    press(page, "Forget my data")
    assert stored(page) == [0, 0]
    expect(page.get_by_text("Drop in your p-values")).to_be_visible()
    expect(reloaded(other).get_by_text(LOST)).to_be_visible()


def test_an_examples_marks_outlive_a_reload_but_a_link_gives_what_it_says(page, server):
    visit(page, f"{server.url}/?example=golub")
    enter(page, "Find", "CST3")
    expect(reloaded(page).get_by_role("textbox", name="Find")).to_have_value("CST3")
    visit(page, f"{server.url}/?example=golub&threshold=0.2")
    stored(page)
    assert "20%" in answer(page)
    expect(page.get_by_role("textbox", name="Find")).to_have_value("")


def test_what_is_kept_expires(page, server):
    analyse(page, server.url)
    page.add_init_script("const now = Date.now; Date.now = () => now() + 7.1 * 24 * 3600e3")
    expect(reloaded(page).get_by_text(LOST)).to_be_visible()
    assert stored(page) == [0, 0]


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("IDBFactory.prototype.open = () => { throw new DOMException() }", "does not let the page"),
        (
            "IDBObjectStore.prototype.put = () => { throw new DOMException('', "
            "'QuotaExceededError') }",
            "has no room",
        ),
    ],
    ids=["blocked", "full"],
)
def test_without_storage_all_else_works_and_saving_is_offered(page, server, script, reason):
    page.add_init_script(script)
    analyse(page, server.url)
    expect(page.get_by_text(reason)).to_be_visible()
    assert download(page, "Save analysis").startswith(b"PK")
    page.reload()
    expect(page.get_by_text(LOST)).to_be_visible()


def test_a_host_can_turn_it_off(page):
    with dashboard(FDRCORE_KEEP_DAYS="0") as shared:
        analyse(page, shared.url)
        assert stored(page) == [0, 0]
        expect(reloaded(page).get_by_text("Your data are not kept here")).to_be_visible()
