"""From a user's action to the redrawn chart, in Chromium, beside the first release."""

import itertools
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks.measure import Result, medians_of, ratio, table_csv
from fdrcore.examples import EXAMPLES
from tests import driver
from tests.driver import PATIENCE_MS, Server, chromium, dashboard, enter, pick, press, upload, visit

FIRST_RELEASE = "16e28f9"
_ROUNDS = 9
_AIRWAY = EXAMPLES["airway"].read_bytes()
_THEIR_VIEWS = {"Volcano": "Volcano plot", "Rank": "Rank plot", "Z": "Z-value plot"}


def run() -> Iterator[Result]:
    with dashboard() as server, chromium() as browser:
        five = _open(browser, server, b"".join(_AIRWAY.splitlines(keepends=True)[:6]))
        five.get_by_text("Charts, search and shortlist").click()
        yield from _on_airway(browser, server, five)
        yield from _by_size(browser, server, five)


def _on_airway(browser: Browser, server: Server, five: Page) -> Iterator[Result]:
    ours = _open(browser, server, _AIRWAY)
    with _first_release() as released:
        theirs = _open(browser, released, _AIRWAY)
        for view, their_name in _THEIR_VIEWS.items():
            press(ours, view)
            press(five, view)
            press(theirs, their_name)
            times = _threshold_times(ours=ours, five=five, theirs=theirs)
            work = f"Threshold changed → {their_name.lower()}, airway"
            yield ratio(work, times["ours"], times["theirs"], "first release", 0.7)
            yield ratio(work, times["ours"], times["five"], "five rows", 1.3)
        theirs.close()

    press(ours, "Volcano")
    for name, action in {"Search": _search, "Tick": _tick, "Drag": _drag}.items():
        page = _open(browser, server, _AIRWAY)
        work_of = {name: _timer(page, action), "threshold": _timer(ours, _change)}
        times = medians_of(work_of, _ROUNDS)
        yield ratio(
            f"{name} → volcano plot, airway", times[name], times["threshold"], "threshold", 1
        )
        page.close()

    weighted = _open(browser, server, _AIRWAY)
    press(weighted, "More options")
    pick(weighted, "Weight by a covariate", "baseMean")
    press(weighted, "More options")
    times = _threshold_times(weighted=weighted, plain=ours)
    work = "Threshold changed → volcano plot, airway with weights"
    yield ratio(work, times["weighted"], times["plain"], "without", 1.25)
    weighted.close()
    ours.close()


def _by_size(browser: Browser, server: Server, five: Page) -> Iterator[Result]:
    study, million = (_open(browser, server, table_csv(rows)) for rows in (20_000, 10**6))
    for view in ("Rank", "Z"):
        for page in (five, study, million):
            press(page, view)
        times = _threshold_times(five=five, study=study, million=million)
        work = f"Threshold changed → {_THEIR_VIEWS[view].lower()}"
        yield ratio(f"{work}, 20,000 rows", times["study"], times["five"], "five rows", 2)
        yield ratio(f"{work}, 1,000,000 rows", times["million"], times["study"], "20,000", 2)


@contextmanager
def _first_release() -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder:
        tree = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=driver.ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=tree, check=True)
        with dashboard(folder=Path(folder)) as server:
            yield server


def _open(browser: Browser, server: Server, table: bytes) -> Page:
    # Tall enough to have the first release's chart in view too.
    page = browser.new_page(viewport={"width": 1366, "height": 1800})
    page.set_default_timeout(PATIENCE_MS)
    page.add_init_script(path=Path(__file__).with_name("stopwatch.js"))
    visit(page, server.url)
    upload(page, "table.csv", table)
    page.locator("[data-testid=stDataFrame]:visible").first.wait_for()
    return page


def _threshold_times(**pages: Page) -> dict[str, float]:
    return medians_of({name: _timer(page, _change) for name, page in pages.items()}, _ROUNDS)


def _timer(page: Page, action: Callable[[Page, int], None]) -> Callable[[], float]:
    steps = itertools.count(1)

    def seconds() -> float:
        action(page, next(steps))
        return float(page.wait_for_function("stopwatch.elapsed()", polling=100).json_value())

    return seconds


def _change(page: Page, step: int) -> None:
    enter(page, "Threshold", f"{0.031 + step / 250:g}")


def _search(page: Page, step: int) -> None:
    enter(page, "Find", _AIRWAY.splitlines()[step].split(b",")[0].decode())


def _tick(page: Page, step: int) -> None:
    driver.tick(page, step % 7)


def _drag(page: Page, step: int) -> None:
    driver.drag(page, (0.58, 0.4 + step % 7 / 50), (0.9, 0.8))
