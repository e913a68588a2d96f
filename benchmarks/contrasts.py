"""Twenty contrasts at once: reading, answering, and asking again in the browser."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
from playwright.sync_api import Page
from scipy.special import ndtr

import fdrcore
from benchmarks import redraw
from benchmarks.command_line import peak_gigabytes
from benchmarks.measure import Result, medians, medians_of, ratio
from fdrcore.export.delimited import delimited_chunks
from tests.driver import chromium, dashboard, press

CONTRASTS = 20
GENES = 60_000


def run() -> Iterator[Result]:
    files = contrast_files(GENES)
    times = medians(
        {
            "ours": lambda: fdrcore.compare_contrasts(files, at_least=10).notices,
            "reading": lambda: [fdrcore.read_pvalues(content) for content in files.values()],
        },
        rounds=5,
    )
    work = f"Reading and comparing {CONTRASTS} contrasts of {GENES:,} genes"
    yield ratio(work, times["ours"], times["reading"], "reading them one by one", 2)
    yield from _in_the_browser(files)
    yield from _ten_times_the_rows(files)


def contrast_files(genes: int) -> dict[str, bytes]:
    """As DESeq2 writes them. Each has its own order, and lacks its own fiftieth of the genes."""
    generator = np.random.default_rng(0)
    files = {}
    ids = pa.array([f"ENSG{gene:011}" for gene in range(genes)])
    symbols = pa.array([f"G{gene // 2}" for gene in range(genes)])
    for number in range(CONTRASTS):
        rows = generator.permutation(genes)[genes // 50 :]
        z = generator.normal(size=len(rows)) + 4.0 * (rows < genes // 15)
        p = 2 * ndtr(-abs(z))
        columns = {
            "id": ids.take(rows),
            "symbol": symbols.take(rows),
            "baseMean": generator.lognormal(4, 2, len(rows)),
            "log2FoldChange": 0.3 * z,
            "lfcSE": np.full(len(rows), 0.3),
            "stat": z,
            "pvalue": p,
            "padj": fdrcore.adjust_pvalues(p),
        }
        files[f"c{number}.csv"] = b"".join(delimited_chunks(pa.table(columns), ",", guard=False))
    return files


def _in_the_browser(files: dict[str, bytes]) -> Iterator[Result]:
    with dashboard() as server, chromium() as browser, tempfile.TemporaryDirectory() as folder:
        airway = redraw.opened(browser, server, redraw.AIRWAY)
        page = redraw.blank(browser, server)
        page.locator("input[type=file]").set_input_files(_saved(files, folder))
        page.get_by_text("What do they share?").wait_for()
        press(page, "Compare contrasts")
        timers = {
            "ours": redraw.timer(page, _ask),
            "airway": redraw.timer(airway, redraw.change_threshold),
        }
        times = medians_of(timers, rounds=9)
    work = f"Question changed → chart, {CONTRASTS} contrasts"
    yield ratio(work, times["ours"], times["airway"], "a threshold change on airway", 2)


def _ask(page: Page, step: int) -> None:
    page.get_by_role("combobox", name="In how many").click()
    page.get_by_role("option", name=f"in at least {3 + step % 4}:").click()


def _saved(files: dict[str, bytes], folder: str) -> list[Path]:
    for name, content in files.items():
        Path(folder, name).write_bytes(content)
    return [Path(folder, name) for name in files]


def _ten_times_the_rows(files: dict[str, bytes]) -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as large:
        start: list[str | Path] = [sys.executable, "-m", "fdrcore", "compare", "--selected-only"]
        commands = {
            "small": [*start, *_saved(files, small)],
            "large": [*start, *_saved(contrast_files(10 * GENES), large)],
        }
        execute = partial(subprocess.run, check=True, capture_output=True)
        times = medians(
            {name: partial(execute, command) for name, command in commands.items()}, rounds=1
        )
        least = peak_gigabytes(commands["small"])
        most = peak_gigabytes(commands["large"])
    work = "`fdrcore compare`, ten times the genes"
    yield ratio(work, times["large"], times["small"], f"{GENES:,} genes", 13)
    measured = f"{most / least:.1f}× ({most:.1f} GB; {GENES:,} genes {least:.2f} GB)"
    yield Result(f"{work}, peak memory", measured, "≤ 11×", most / least <= 11)
