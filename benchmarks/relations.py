"""What it costs to work out the relations between a table's columns."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
from scipy.special import stdtr

from benchmarks.measure import Result, medians, ratio
from fdrcore.examples import EXAMPLES
from fdrcore.export.delimited import delimited_chunks
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES
from fdrcore.reading.columns.kind_of_test import JudgedEffect, judge_test
from fdrcore.reading.columns.relations import find_relations
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.numbers import read_numbers
from fdrcore.reading.options import FileOptions

_ROUNDS = 9
_MOST_SECONDS = 0.05


def _limma_table(n_rows: int, n_samples: int = 0) -> RawTable:
    """With a statistic and a standard error to find, and a column of numbers for each sample."""
    generator = np.random.default_rng(0)
    t = generator.standard_t(10, n_rows) + 4 * (generator.random(n_rows) < 0.1)
    errors = generator.lognormal(-1.5, 0.4, n_rows)
    columns = {"logFC": t * errors, "SE": errors, "t": t, "p": 2 * stdtr(10, -np.abs(t))}
    columns |= {f"sample {n}": generator.lognormal(4, 1, n_rows).round(2) for n in range(n_samples)}
    content = b"".join(delimited_chunks(pa.table(columns), ",", guard=False))
    return TableFile(content, "made.csv").read(FileOptions())


def _timer(table: RawTable, p_column: str, effect_column: str) -> Callable[[], object]:
    p = read_numbers(table.cells[p_column]).values
    values = read_numbers(table.cells[effect_column]).values
    effect = JudgedEffect(effect_column, values, EFFECT_SCALES["log2"])

    def relate() -> object:
        fresh = replace(table)  # which has nothing stored on it
        return judge_test(fresh, find_relations(fresh, p_column, "p"), p, effect)

    return relate


def run() -> Iterator[Result]:
    airway = TableFile(EXAMPLES["airway"].read_bytes(), "airway.csv")
    times = medians(
        {
            "airway": _timer(airway.read(FileOptions()), "pvalue", "log2FoldChange"),
            "parsing": lambda: airway.read(FileOptions()),
            "few rows": _timer(_limma_table(30_000), "p", "logFC"),
            "many rows": _timer(_limma_table(2_000_000), "p", "logFC"),
            "narrow": _timer(_limma_table(5000, 125), "p", "logFC"),
            "wide": _timer(_limma_table(5000, 500), "p", "logFC"),
        },
        _ROUNDS,
    )
    on_airway = ratio("Relations, airway", times["airway"], times["parsing"], "parsing it", None)
    yield on_airway._replace(target="< 50 ms", met=times["airway"] < _MOST_SECONDS)
    yield ratio("Relations, 2 million rows", times["many rows"], times["few rows"], "30,000", 2)
    yield ratio("Relations, 500 columns", times["wide"], times["narrow"], "125 columns", 4.4)
