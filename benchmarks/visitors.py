"""Twenty visitors at once on loopback, each with a file of their own."""

import io
import time
from collections.abc import Iterator

import pandas as pd
import psutil
from playwright.sync_api import Browser, Page
from scipy.stats import false_discovery_control

from benchmarks.measure import Result, pvalues, table_csv
from tests.driver import chromium, dashboard, download, type_in, visit

VISITORS = 20
ROWS = 20_000
_SECONDS_AFTER_LEAVING = 160  # a closed tab's session is kept for 120, in case it reconnects
_PATIENCE_MS = 180_000


def run() -> Iterator[Result]:
    with dashboard() as server, chromium() as browser:

        def megabytes() -> float:
            return float(psutil.Process(server.pid).memory_info().rss / 1e6)

        _visit_together(browser, server.url, range(1))  # loads the server's code
        before = megabytes()
        right = _visit_together(browser, server.url, range(1, VISITORS + 1))
        peak = megabytes()
        for context in browser.contexts:
            context.close()
        time.sleep(_SECONDS_AFTER_LEAVING)
        after = megabytes()

    work = f"{VISITORS} visitors with {ROWS:,} rows each"
    yield Result(work, f"{right} saw and downloaded their own results", "all", right == VISITORS)
    returned = (peak - after) / (peak - before)
    measured = f"{returned:.0%} ({before:.0f} MB before, {peak:.0f} with them, {after:.0f} after)"
    yield Result("Memory given back after they leave", measured, "≥ 85%", returned >= 0.85)


def _visit_together(browser: Browser, url: str, seeds: range) -> int:
    pages = {seed: browser.new_context().new_page() for seed in seeds}
    files = {seed: table_csv(ROWS, seed) for seed in seeds}
    for page in pages.values():
        page.set_default_timeout(_PATIENCE_MS)
        visit(page, url)
    for seed, page in pages.items():  # no waiting here, so the server works on them together
        page.locator("input[type=file]").set_input_files(
            {"name": "table.csv", "mimeType": "text/csv", "buffer": files[seed]}
        )
    for page in pages.values():
        type_in(page, "Threshold", "0.1")
    return sum(_sees_own_results(page, seed) for seed, page in pages.items())


def _sees_own_results(page: Page, seed: int) -> bool:
    expected = int((false_discovery_control(pvalues(ROWS, seed)) <= 0.1).sum())
    answer = page.get_by_role("heading", name="at an FDR of 10%").inner_text()
    table = pd.read_csv(io.BytesIO(download(page, "CSV")))
    return bool(
        answer.startswith(f"{expected:,} of")
        and table["selected"].sum() == expected
        and table["gene"].str.startswith(f"gene{seed}_").all()
        and not page.get_by_test_id("stException").count()
    )
