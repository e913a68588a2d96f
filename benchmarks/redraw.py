"""From a user's action to the redrawn chart, in Chromium, beside the last release."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks.measure import RELEASE, Result, last_release, medians_of, ratio, table_csv
from fdrcore.examples import EXAMPLES
from tests import driver
from tests.driver import (
    PATIENCE_MS,
    Server,
    chromium,
    dashboard,
    pick,
    press,
    type_in,
    upload,
    visit,
)

AIRWAY = EXAMPLES["airway"].read_bytes()
_ROUNDS = 15
_CHOOSING_A_FILE_MS = 3_000


def run() -> Iterator[Result]:
    with last_release() as released, chromium() as browser:
        starts = {"ours": driver.ROOT, "theirs": released}
        times = medians_of(
            {name: partial(first_upload, browser, folder) for name, folder in starts.items()}, 7
        )
        work = "First upload of airway on a fresh server → chart"
        yield ratio(work, times["ours"], times["theirs"], RELEASE, 0.6)
        with dashboard() as server:
            yield from _on_airway(browser, server, released)
            yield from _by_size(browser, server)


def first_upload(browser: Browser, folder: Path) -> float:
    with dashboard(folder=folder) as server:
        page = blank(browser, server)
        page.wait_for_timeout(_CHOOSING_A_FILE_MS)
        page.locator("input[type=file]").set_input_files(
            {"name": "table.csv", "mimeType": "text/csv", "buffer": AIRWAY}
        )
        seconds = _elapsed(page)
        page.close()
    return seconds


def _on_airway(browser: Browser, server: Server, released: Path) -> Iterator[Result]:
    ours = opened(browser, server, AIRWAY)
    with dashboard(folder=released) as old:
        theirs = opened(browser, old, AIRWAY)
        for view in ("Z", "Rank", "Volcano"):
            press(ours, view)
            press(theirs, view)
            times = _threshold_times(ours=ours, theirs=theirs)
            work = f"Threshold changed → {view.lower()} plot, airway"
            yield ratio(work, times["ours"], times["theirs"], RELEASE, 1)
        theirs.close()

    for name, action in {"Search": search, "Tick": tick}.items():
        page = opened(browser, server, AIRWAY)
        times = medians_of(
            {name: timer(page, action), "threshold": timer(ours, change_threshold)}, _ROUNDS
        )
        work = f"{name} → volcano plot, airway"
        yield ratio(work, times[name], times["threshold"], "a threshold change", 1)
        page.close()

    weighted = opened(browser, server, AIRWAY)
    press(weighted, "More options")
    pick(weighted, "Weight by a covariate", "baseMean")
    press(weighted, "More options")
    times = _threshold_times(weighted=weighted, plain=ours)
    work = "Threshold changed → volcano plot, airway with weights"
    yield ratio(work, times["weighted"], times["plain"], "without", 1.25)
    weighted.close()
    ours.close()


def _by_size(browser: Browser, server: Server) -> Iterator[Result]:
    study, million = (opened(browser, server, table_csv(rows)) for rows in (20_000, 10**6))
    for view in ("Rank", "Z"):
        for page in (study, million):
            press(page, view)
        times = _threshold_times(study=study, million=million)
        work = f"Threshold changed → {view.lower()} plot, 1,000,000 rows"
        yield ratio(work, times["million"], times["study"], "20,000 rows", 2)


def blank(browser: Browser, server: Server) -> Page:
    """The welcome page, with a stopwatch in it."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE_MS)
    page.add_init_script(path=Path(__file__).with_name("stopwatch.js"))
    visit(page, server.url)
    return page


def opened(browser: Browser, server: Server, table: bytes) -> Page:
    """A page that shows the results of that table."""
    page = blank(browser, server)
    upload(page, "table.csv", table)
    page.locator("[data-testid=stDataFrame]:visible").first.wait_for()
    return page


def _threshold_times(**pages: Page) -> dict[str, float]:
    return medians_of(
        {name: timer(page, change_threshold) for name, page in pages.items()}, _ROUNDS
    )


def timer(page: Page, action: Callable[[Page, int], None]) -> Callable[[], float]:
    steps = itertools.count(1)

    def seconds() -> float:
        action(page, next(steps))
        return _elapsed(page)

    return seconds


def _elapsed(page: Page) -> float:
    return float(page.wait_for_function("stopwatch.elapsed()", polling=100).json_value())


def change_threshold(page: Page, step: int) -> None:
    type_in(page, "Threshold", f"{0.031 + step / 250:g}")


def search(page: Page, step: int) -> None:
    type_in(page, "Find", AIRWAY.splitlines()[step].split(b",")[0].decode())


def tick(page: Page, step: int) -> None:
    driver.click_tick_box(page, step % 7)
