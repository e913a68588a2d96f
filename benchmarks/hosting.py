"""A server with a cap on uploads, and little memory, given the largest tables and larger ones."""

import gzip
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page

from benchmarks import redraw
from benchmarks.measure import Result, table_csv
from tests.driver import chromium, close_menu, dashboard, download, press, settle

CAP_MB = 100
MEMORY_GB = 4  # this counts memory that is only reserved, too


def run() -> Iterator[Result]:
    command = ["prlimit", f"--data={MEMORY_GB * 10**9}", sys.executable, "-m", "fdrcore"]
    largest = table_csv(20_000 * CAP_MB - 1)
    too_large = [
        gzip.compress(largest * 2, 1),
        gzip.compress(b"0.5\n" * 10**9, 1),
        b"0.5\n" * 25 * 10**6,
    ]
    with dashboard(command, FDRCORE_MAX_MB=str(CAP_MB)) as server, chromium() as browser:
        other = redraw.opened(browser, server, redraw.AIRWAY)
        page = redraw.blank(browser, server)
        before = _peak_mb(server.pid)
        _send(page, largest)
        page.get_by_text("are significant").wait_for()
        lines = download(page, "CSV").count(b"\n")
        close_menu(page)
        press(page, "Change data")
        refused = 0
        for content in too_large:
            _send(page, content)
            refused += page.get_by_text("past this server’s limit").count()
        press(other, "Rank")
        is_kept = other.get_by_text("4,017 of").is_visible()
        growth = (_peak_mb(server.pid) - before) / CAP_MB
    work = f"A cap of {CAP_MB} MB, in {MEMORY_GB} GB of memory"
    is_right = lines == largest.count(b"\n") and refused == len(too_large) and is_kept
    measured = f"{lines - 1:,} rows analysed and downloaded; {refused} larger files refused; the "
    measured += f"other visitor {'kept' if is_kept else 'lost'} their session"
    yield Result(work, measured, "all", is_right)
    yield Result(f"{work}, growth of the peak", f"{growth:.1f}× the cap", "≤ 20×", growth <= 20)


def _send(page: Page, content: bytes) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{len(content)}.csv")
        path.write_bytes(content)
        page.locator("input[type=file]").set_input_files(path)
        page.get_by_test_id("stCaptionContainer").get_by_text(path.name).wait_for()
        settle(page)


def _peak_mb(pid: int) -> float:
    return (
        int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text("utf-8"))[0]) / 1000
    )
