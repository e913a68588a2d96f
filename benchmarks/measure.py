"""Test data, timing, and the lines of the results table."""

import compileall
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy.special import ndtri

from fdrcore.arrays import Floats
from fdrcore.export.delimited import delimited_chunks

RELEASE = "0ba0ede"  # version 1.1.0
_ROOT = Path(__file__).resolve().parents[1]


class Result(NamedTuple):
    """A line of the results table. `met` is None for a figure that has no target."""

    work: str
    measured: str
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "met", False: "**missed**", None: ""}[self.met]
        return f"| {self.work} | {self.measured} | {self.target} | {verdict} |"


def ratio(work: str, ours: float, peer: float, peer_name: str, target: float | None) -> Result:
    measured = f"{ours / peer:.2f}× ({_duration(ours)}; {peer_name} {_duration(peer)})"
    if target is None:
        return Result(work, measured)
    return Result(work, measured, f"≤ {target:g}×", ours / peer <= target)


def pvalues(count: int, seed: int = 0) -> Floats:
    """Shuffled; a tenth are real effects."""
    generator = np.random.default_rng(seed)
    p = generator.random(count)
    p[: count // 10] **= 10
    return generator.permutation(p)


def table_csv(count: int, seed: int = 0) -> bytes:
    """Three columns: a label, an effect and the p-value."""
    p = pvalues(count, seed)
    generator = np.random.default_rng(seed)
    errors = generator.lognormal(-1, 0.5, count) * generator.choice([-1, 1], count)
    effect = (ndtri(p / 2) * errors).round(5)
    labels = [f"gene{seed}_{number}" for number in range(count)]
    table = pa.table({"gene": labels, "log2FC": effect, "pvalue": p})
    return b"".join(delimited_chunks(table, ",", guard=False))


@contextmanager
def last_release() -> Iterator[Path]:
    """A folder with its code. Both it and today's are compiled, as an install leaves them."""
    with tempfile.TemporaryDirectory() as folder:
        tree = subprocess.check_output(["git", "archive", RELEASE], cwd=_ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=tree, check=True)
        for code in (folder, _ROOT / "fdrcore", _ROOT / "pages"):
            compileall.compile_dir(code, quiet=1)
        yield Path(folder)


def medians(contestants: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """Seconds that each takes."""
    return medians_of({name: partial(_timed, work) for name, work in contestants.items()}, rounds)


def medians_of(timers: Mapping[str, Callable[[], float]], rounds: int) -> dict[str, float]:
    """Seconds that each reports, taking turns so that a busy moment hits all, after a warm-up."""
    times: dict[str, list[float]] = {name: [] for name in timers}
    for _ in range(rounds + 1):
        for name, timer in timers.items():
            times[name].append(timer())
    return {name: statistics.median(seconds[1:]) for name, seconds in times.items()}


def _timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"
