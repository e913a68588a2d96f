import pytest
from playwright.sync_api import expect

from tests.driver import (
    coloured_pixels,
    dashboard,
    enter,
    free_port,
    pick,
    press,
    settle,
    upload,
    visit,
)
from tests.samples import GOLUB

_FITS_THE_SCREEN = """() => {
    const main = document.querySelector('[data-testid=stMain]');
    return main.clientWidth <= 375 && main.scrollWidth <= main.clientWidth;
}"""
PAGES = {
    "": "FDR Explorer",
    "compare_contrasts": "Compare contrasts",
    "null_proportion": "Null proportion",
    "compare_methods": "Compare methods",
    "learn": "Learn",
    "simulate": "Simulate",
}


def assert_the_keyboard_reaches_every_control(page):
    page.evaluate(
        """() => document.addEventListener('focusin', event => event.target
            .closest('[data-testid=stElementContainer]')?.setAttribute('data-reached', ''))"""
    )
    controls = "input:enabled, textarea, a[href], button:enabled:not([data-testid*=Toolbar])"
    missed = page.locator("[data-testid=stElementContainer]:not([data-reached]):visible")
    missed = missed.filter(has=page.locator(controls))
    for presses in range(1, 111):
        page.keyboard.press("Tab")
        if presses % 10 == 0 and not missed.count():
            break
    assert missed.all_inner_texts() == []


def assert_nothing_overflows_a_phone(page):
    page.set_viewport_size({"width": 375, "height": 740})
    settle(page)
    page.wait_for_function(_FITS_THE_SCREEN, timeout=5000)


@pytest.fixture(scope="module")
def spare_port():
    """One address for all the fresh servers, so that the browser keeps their code."""
    return free_port()


@pytest.mark.parametrize("path", PAGES)
def test_each_page_as_the_first_request_to_a_fresh_server(page, path, spare_port):
    with dashboard(port=spare_port) as server:
        example = "fusions" if path == "compare_contrasts" else "golub"
        visit(page, f"{server.url}/{path}?example={example}&lesson=many-tests&ask=no")
        expect(page.get_by_role("heading", level=1)).to_have_text(PAGES[path])
        expect(page.get_by_test_id("stSidebar").get_by_role("link")).to_have_count(len(PAGES))
        chart = page.get_by_test_id("stVegaLiteChart").first
        chart.locator(".marks").wait_for()
        assert coloured_pixels(chart) > 1000
        assert len(chart.get_attribute("aria-label").split()) > 5
        assert_the_keyboard_reaches_every_control(page)
        assert_nothing_overflows_a_phone(page)
        page.goto("about:blank")


@pytest.mark.parametrize("path", ["compare_contrasts", "learn"])
def test_a_page_that_first_asks_for_something(server, page, path):
    visit(page, f"{server.url}/{path}?example=golub")
    assert_the_keyboard_reaches_every_control(page)
    assert_nothing_overflows_a_phone(page)


def test_moving_between_pages_keeps_data_and_settings(server, page):
    visit(page, server.url)
    upload(page, "golub.csv", GOLUB)
    pick(page, "Method", "Holm (FWER)")
    enter(page, "Threshold", "0.1")
    for name in ("Learn", "Simulate", "Compare methods", "Null proportion"):
        press(page, name)
        expect(page.get_by_role("heading", level=1)).to_have_text(name)
    page.locator(".st-key-use_last_hist button").click()
    settle(page)
    press(page, "Analyze")
    expect(page.get_by_text("127 of 3,051 genes are significant at an FWER of 10%")).to_be_visible()
    expect(page.get_by_role("combobox", name="Null proportion")).to_have_value(
        "Last histogram height"
    )
    expect(page.get_by_label("Threshold", exact=True)).to_have_value("0.1")
    enter(page, "Threshold", "0.05")
    expect(page.get_by_text("103 of 3,051 genes are significant")).to_be_visible()


def test_a_run_goes_on_while_the_visitor_is_elsewhere(server, page):
    visit(page, f"{server.url}/simulate")
    press(page, "Estimating π0")
    page.locator(".st-key-start_estimators button").click()
    expect(page.get_by_text("Simulating…")).to_be_visible()
    press(page, "Learn")
    press(page, "Simulate")
    expect(page.get_by_text("has the least bias")).to_be_visible()


def test_controls_show_the_settings_in_use_after_every_move(server, page):
    visit(page, f"{server.url}/?example=golub&method=holm&odds=0.25&pi0=0.7&ties=min")
    for name in ("Null proportion", "Compare methods", "Analyze", "Learn", "Analyze"):
        press(page, name)
        if name == "Learn":
            continue
        if not page.get_by_role("combobox", name="Equal p-values").is_visible():
            press(page, "More options")
        shown = page.get_by_test_id("stSidebar").locator("input:not([type=checkbox])")
        values = set(shown.evaluate_all("inputs => inputs.map(input => input.value)"))
        assert {"Holm (FWER)", "0.05", "0.7", "0.25", "Share the first rank"} <= values
    press(page, "Options")
    expect(page.get_by_role("checkbox", name="Cut-off lines")).to_be_checked()
    page.keyboard.press("Escape")
    pick(page, "Method", "Bonferroni")
    expect(page.get_by_text("103 of 3,051")).to_be_visible()


def test_a_notice_and_a_question_open_the_lessons_that_answer_them(server, page):
    visit(page, f"{server.url}/?example=table1&threshold=0.07")
    press(page, "Why can the two counts differ?")
    expect(page.get_by_text("A gene can be carried onto the list")).to_be_attached()
    assert "lesson=two-numbers" in page.url
    visit(page, f"{server.url}/?example=golub")
    press(page, "2 notes")
    press(page, "See a real batch effect")
    expect(page.get_by_text("samples of one yeast strain")).to_be_attached()
