"""Writing tables and figures."""

import io
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

import fdrcore
from benchmarks.measure import RELEASE, Result, last_release, medians, medians_of, ratio
from fdrcore.examples import EXAMPLES
from fdrcore.export.delimited import delimited_chunks
from fdrcore.export.files import file_content
from fdrcore.export.images import build_figure
from fdrcore.tables.results import TableOptions, results_table

_TIMED_XLSX = """
import tempfile, time, fdrcore
study = fdrcore.analyze_table(fdrcore.read_pvalues("fdrcore/examples/airway_dexamethasone.csv"))
with tempfile.TemporaryDirectory() as folder:
    start = time.perf_counter()
    fdrcore.write_results(study, folder + "/airway.xlsx")
    print(time.perf_counter() - start)
"""


def run() -> Iterator[Result]:
    widths = {
        str(width): partial(_write, _study(_wide_csv(width)), "csv") for width in (2000, 8000)
    }
    narrow, wide = medians(widths, rounds=5).values()
    yield ratio("Writing CSV, 8,000 columns", wide, narrow, "2,000 columns", 4.4)

    airway = EXAMPLES["airway"].read_bytes()
    studies = {"all": airway, "three": b"".join(airway.splitlines(keepends=True)[:4])}
    for ending in ("png", "pdf"):
        work = {name: partial(_volcano, _study(csv), ending) for name, csv in studies.items()}
        times = medians(work, rounds=5)
        yield ratio(
            f"Volcano plot as {ending.upper()}, airway",
            times["all"],
            times["three"],
            "three rows",
            2,
        )

    with last_release() as released:
        folders = {"ours": Path(fdrcore.__file__).parents[1], "theirs": released}
        times = medians_of(
            {name: partial(_airway_xlsx, folder) for name, folder in folders.items()}, 3
        )
    yield ratio("Airway as XLSX", times["ours"], times["theirs"], RELEASE, 0.35)

    study = _study(airway)
    frame = results_table(study, TableOptions(), typed=True).to_pandas()
    times = medians({"ours": lambda: _write(study, "xlsx"), "pandas": lambda: _by_pandas(frame)}, 3)
    yield ratio(
        "Airway as XLSX", times["ours"], times["pandas"], "pandas, for the first sheet", None
    )


def _volcano(study: fdrcore.Study, ending: str) -> bytes:
    return build_figure("volcano", study).image(ending)


def _airway_xlsx(folder: Path) -> float:
    return float(subprocess.check_output([sys.executable, "-c", _TIMED_XLSX], cwd=folder))


def _by_pandas(frame: pd.DataFrame) -> None:
    frame.to_excel(io.BytesIO(), engine="xlsxwriter", index=False)


def _study(csv: bytes) -> fdrcore.Study:
    return fdrcore.analyze_table(fdrcore.read_pvalues(csv))


def _wide_csv(width: int) -> bytes:
    numbers = np.random.default_rng(0).random((1000, width)).round(4)
    names = ["pvalue", *(f"sample{number}" for number in range(1, width))]
    return b"".join(delimited_chunks(pa.table(list(numbers.T), names), ",", guard=False))


def _write(study: fdrcore.Study, ending: str) -> bytes:
    return b"".join(file_content(study, ending, TableOptions()))
