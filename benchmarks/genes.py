"""One test for each gene beside the plain analysis, as a whole process from CSV to CSV."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Result, medians, pvalues, ratio

ROWS = 10**6
GENES = 20_000


def run() -> Iterator[Result]:
    generator = np.random.default_rng(0)
    table = pd.DataFrame(
        {
            "variant": [f"rs{row}" for row in range(ROWS)],
            "gene": [f"gene{gene}" for gene in generator.integers(GENES, size=ROWS)],
            "beta": generator.standard_normal(ROWS).round(4),
            "pvalue": pvalues(ROWS),
        }
    )
    with tempfile.TemporaryDirectory() as folder:
        table.to_csv(Path(folder) / "in.csv", index=False)
        command = [sys.executable, "-m", "fdrcore", "run", "in.csv", "--output", "out.csv"]
        execute = partial(subprocess.run, check=True, capture_output=True, cwd=folder)
        times = medians(
            {
                "genes": partial(execute, [*command, "--per", "gene"]),
                "rows": partial(execute, command),
            },
            rounds=5,
        )
    work = f"`fdrcore run --per gene`, {ROWS:,} rows in {GENES:,} genes"
    yield ratio(work, times["genes"], times["rows"], "a test of each row", 1.5)
