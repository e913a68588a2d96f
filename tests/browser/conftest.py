import os
from urllib.parse import urlsplit

import pytest

from tests.driver import chromium, dashboard, find_chromium

# Most of a test's time goes into compiling Streamlit's JavaScript. With these, tabs share one
# process and what it has compiled, and no time is spent on optimising code that runs briefly.
_FOR_SHORT_VISITS = [
    "--process-per-site",
    "--js-flags=--no-opt --no-maglev --no-flush-bytecode --min-semi-space-size=64",
    "--disable-features=BackForwardCache",
    "--force-prefers-reduced-motion",
]
_FORGET = """async () => {
    try { localStorage.clear(); await navigator.clipboard.writeText("") } catch {} // not at the app
}"""


@pytest.fixture(scope="package")
def browser():
    if find_chromium() is None:
        reason = "Chromium is not installed; install it, or set CHROMIUM to a browser's path"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium(_FOR_SHORT_VISITS) as browser:
        yield browser


@pytest.fixture(scope="package")
def server(browser):
    with dashboard() as server:
        yield server


@pytest.fixture(scope="package")
def profile(browser, server):
    """Shared, so that Streamlit's code is fetched and compiled once. Each tab is a new session."""
    profile = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-read", "clipboard-write"]
    )
    profile.new_page().goto(f"{server.url}/_stcore/health")  # keeps the tabs' process alive
    return profile


@pytest.fixture
def page(profile):
    """A fresh visitor. The test fails if the page asks another host for anything, or crashes."""
    page, faults = profile.new_page(), []

    def note_outside_request(request):
        address = urlsplit(request.url)
        if address.scheme.startswith("http") and (
            address.hostname != "127.0.0.1" or address.port == 9
        ):
            faults.append(request.url)

    page.on("request", note_outside_request)
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    yield page
    exceptions = page.get_by_test_id("stException").count()
    page.evaluate(_FORGET)
    for tab in profile.pages[1:]:
        tab.close()
    assert (faults, exceptions) == ([], 0)
