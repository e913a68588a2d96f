"""What each trick for speed buys, beside the plain way to do the same."""

import io
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

import fdrcore
from benchmarks import redraw
from benchmarks.measure import Result, medians, medians_of, pvalues, ratio, table_csv
from fdrcore.charts.views import draw_view
from fdrcore.export import delimited
from fdrcore.export.workbook import to_xlsx
from fdrcore.reading import text_speedups
from fdrcore.stats import speedups
from fdrcore.tables.results import TableOptions, results_table
from tests.driver import ROOT, chromium

_MILLION = 10**6


def run() -> Iterator[Result]:
    yield from _statistics()
    yield from _text()
    yield from _writing()
    yield from _starting()
    yield _chart()
    yield _warm_up()


def _beside(
    work: str, trick: Callable[[], object], plain: Callable[[], object], plain_name: str
) -> Result:
    times = medians({"trick": trick, "plain": plain}, rounds=11)
    return ratio(work, times["trick"], times["plain"], plain_name, 1)


def _statistics() -> Iterator[Result]:
    p = pvalues(_MILLION)
    ascending, order = speedups.sort_with_order(p)
    target = np.empty_like(p)

    yield _beside(
        "`sort_with_order`, a million values",
        lambda: speedups.sort_with_order(p),
        lambda: p[np.argsort(p, kind="stable")],
        "a stable `argsort`",
    )
    yield _beside(
        "`scatter`, a million values",
        lambda: speedups.scatter(ascending, order, target),
        lambda: target.__setitem__(order, ascending),
        "one thread",
    )


def _text() -> Iterator[Result]:
    names = fdrcore.read_pvalues(table_csv(_MILLION)).raw.cells["gene"]
    yield _beside(
        "`holds_any`, a million names",
        lambda: text_speedups.holds_any(names, ',"\n'),
        lambda: pc.any(pc.match_substring_regex(names, '[,"\n]')),
        "a regular expression",
    )
    yield _beside(
        "`is_ascii`, a million names",
        lambda: text_speedups.is_ascii(names),
        lambda: pc.all(pc.string_is_ascii(names)),
        "cell by cell",
    )
    yield _beside(
        "`map_chunks`, a million names",
        lambda: text_speedups.map_chunks(pc.utf8_trim_whitespace, names),
        lambda: pc.utf8_trim_whitespace(names),
        "one thread",
    )
    strings = names.combine_chunks()
    yield _beside(
        "`joined_bytes`, a million names",
        lambda: text_speedups.joined_bytes(strings),
        lambda: "".join(strings.to_pylist()).encode(),
        "Python's strings",
    )


def _writing() -> Iterator[Result]:
    long = results_table(fdrcore.analyze_table(table_csv(300_000)), TableOptions())
    numbers = np.random.default_rng(0).random((8000, 1000)).round(4)
    cells = [pa.array(column).cast(pa.string()) for column in numbers]
    wide = pa.table(cells, names=[f"sample{number}" for number in range(len(cells))])

    def write(table: pa.Table) -> bytes:
        return b"".join(delimited.delimited_chunks(table, ",", guard=False))

    def write_with(name: str, plain: object, table: pa.Table) -> bytes:
        with mock.patch.object(delimited, name, plain):
            return write(table)

    def join_at_once(fields: list[pa.Array], delimiter: str) -> pa.Array:
        return pc.binary_join_element_wise(*fields, delimiter, null_handling="replace")

    plain_ways = {
        "map_in_threads": (map, long),
        "join_in_stages": (join_at_once, wide),
    }
    for name, (plain, table) in plain_ways.items():
        work = f"`{name}`, CSV of {table.num_rows:,} × {table.num_columns:,}"
        yield _beside(
            work, partial(write, table), partial(write_with, name, plain, table), "without"
        )

    results = long.slice(0, 10_000)
    frame: pd.DataFrame = results.to_pandas()
    yield _beside(
        "`insert_rows`, XLSX of 10,000 rows",
        lambda: to_xlsx({"Results": results}),
        lambda: frame.to_excel(io.BytesIO(), engine="xlsxwriter", index=False),
        "XlsxWriter alone",
    )


def _starting() -> Iterator[Result]:
    def run_after(imports: str) -> None:
        command = [sys.executable, "-c", f"{imports}from fdrcore.cli import main; main()"]
        subprocess.run([*command, "run", "-"], input=table_csv(3), capture_output=True, check=True)

    small_run = partial(run_after, "")
    yield _beside(
        "`keep_arrow_from_importing_pandas`, a small run",
        small_run,
        partial(run_after, "import pandas; "),
        "with pandas",
    )
    yield _beside(
        "`solve_falling`, a small run",
        small_run,
        partial(run_after, "import scipy.optimize; "),
        "with `brentq` imported",
    )


def _chart() -> Result:
    drawing = draw_view("volcano", fdrcore.analyze_table(redraw.AIRWAY))
    return _beside(
        "`Drawing.to_vega_lite`, airway's volcano plot",
        drawing.to_vega_lite,
        lambda: drawing.to_altair().to_dict(validate=False),
        "through Altair",
    )


def _warm_up() -> Result:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        cold = Path(folder)
        for name in ("fdrcore", "pages", ".streamlit"):
            shutil.copytree(ROOT / name, cold / name)
        shutil.copy(ROOT / "app.py", cold)
        (cold / "pages/components/analyze/warm_up.py").write_text("def warm_up(): pass\n")
        timers: dict[str, Callable[[], float]] = {
            "warm": partial(redraw.first_upload, browser, ROOT),
            "cold": partial(redraw.first_upload, browser, cold),
        }
        times = medians_of(timers, rounds=3)
    return ratio("`warm_up`, first upload → chart", times["warm"], times["cold"], "without", 1)
