"""What it costs to keep an analysis in the browser, and to get it back."""

import time
from collections.abc import Iterator
from functools import partial

from playwright.sync_api import Browser, Page

from benchmarks import redraw
from benchmarks.contrasts import contrast_files
from benchmarks.measure import Result, medians_of, ratio
from benchmarks.redraw import AIRWAY
from tests.driver import Server, chromium, dashboard, settle, upload_all

_ROUNDS = 21
_ACTIONS = {
    "Threshold changed": redraw.change_threshold,
    "Search": redraw.search,
    "Tick": redraw.tick,
}


def run() -> Iterator[Result]:
    with chromium() as browser, dashboard() as server:
        times = medians_of(
            {
                "restored": partial(_restored, browser, server),
                "uploaded": partial(_uploaded, browser, server),
            },
            rounds=7,
        )
        work = "Reload → airway's chart"
        yield ratio(work, times["restored"], times["uploaded"], "an upload", 1.5)
        with dashboard(FDRCORE_KEEP_DAYS="0") as forgetful:
            for name, action in _ACTIONS.items():
                pages = {
                    "kept": redraw.opened(browser, server, AIRWAY),
                    "not kept": redraw.opened(browser, forgetful, AIRWAY),
                }
                timers = {kind: redraw.timer(page, action) for kind, page in pages.items()}
                times = medians_of(timers, _ROUNDS)
                work = f"{name} → volcano plot, airway kept in the browser"
                yield ratio(work, times["kept"], times["not kept"], "not kept", 1.1)
                for page in pages.values():
                    page.close()
        yield _three_large_tables(browser, server)


def _uploaded(browser: Browser, server: Server) -> float:
    """From the upload alone, without the time that the empty page took to load."""
    page = redraw.blank(browser, server)
    start = time.perf_counter()
    page.locator("input[type=file]").set_input_files(
        {"name": "table.csv", "mimeType": "text/csv", "buffer": AIRWAY}
    )
    return _until_chart(page, start)


def _restored(browser: Browser, server: Server) -> float:
    """From when the page's own code has loaded again, as it has before an upload."""
    page = redraw.opened(browser, server, AIRWAY)
    _reload(page)
    page.get_by_role("link", name="Simulate").wait_for()
    return _until_chart(page, time.perf_counter())


def _reload(page: Page) -> None:
    settle(page)
    page.evaluate("fdrKeeper.queue")
    page.reload()


def _until_chart(page: Page, start: float) -> float:
    page.locator("[data-testid=stVegaLiteChart] :is(canvas, svg.marks)").first.wait_for()
    seconds = time.perf_counter() - start
    page.close()
    return seconds


def _three_large_tables(browser: Browser, server: Server) -> Result:
    files = dict(list(contrast_files(60_000).items())[:3])
    page = redraw.blank(browser, server)
    upload_all(page, files)
    answer = page.get_by_role("heading", name="significant at")
    before = answer.inner_text()
    _reload(page)
    is_back = answer.inner_text() == before
    size = sum(map(len, files.values())) / 1e6
    measured = f"{size:.0f} MB {'came back' if is_back else 'were lost'}"
    return Result("Reload with three DESeq2 tables of 60,000 rows", measured, "back", is_back)
