"""How often each check of the data cries wolf, and how often it sees its fault."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtr

import fdrcore
from benchmarks.measure import Result
from fdrcore.arrays import Floats

RUNS = 200
_SIZES = (100, 1000, 20_000)
_generator = np.random.default_rng(0)


def _z(count: int, real: float = 0.05, null_sd: float = 1.0) -> Floats:
    shift = 3 * (_generator.random(count) < real) * _generator.choice([-1, 1], count)
    return np.asarray(null_sd * (_generator.standard_normal(count) + shift))


def _p(z: Floats) -> Floats:
    return np.asarray(2 * ndtr(-np.abs(z)))


def _table(count: int, real: float = 0.05, least_effect: float = 0) -> pd.DataFrame:
    z = _z(count, real)
    frame = pd.DataFrame({"p": _p(z), "logFC": z * _generator.lognormal(-1, 0.5, count)})
    return frame[frame["logFC"].abs() >= least_effect]


def _below(p: Floats, limit: float) -> Floats:
    return p[p <= limit]


def _with_zeros(count: int) -> Floats:
    return np.append(0, np.floor(_p(_z(count)) * 10_000) / 10_000)


_FAULTS: dict[str, tuple[str, Callable[[int], Floats | pd.DataFrame]]] = {
    "truncated": ("cut at p = 0.5", lambda m: _below(_p(_z(m)), 0.5)),
    "filtered": ("a third removed by effect", lambda m: _table(m, least_effect=0.15)),
    "looks_adjusted": ("BH output", lambda m: fdrcore.adjust_pvalues(_p(_z(m, 0.2)))),
    "discrete": ("a zero from 10,000 permutations", _with_zeros),
    "inflated": ("null sd 1.25", lambda m: _p(_z(m, null_sd=1.25))),
    "conservative": ("null sd 0.75", lambda m: _p(_z(m, null_sd=0.75))),
    "u_shaped": ("one-sided, null sd 1.5", lambda m: ndtr(_z(m, 0, 1.5))),
    "pi0_fallback": ("cut at p = 0.95", lambda m: _below(_p(_z(m)), 0.95)),
}


def _codes(data: Floats | pd.DataFrame) -> set[str]:
    if isinstance(data, pd.DataFrame):
        notices = fdrcore.analyze_table(data, pi0="storey").notices
    else:
        notices = fdrcore.analyze(data, pi0="storey").notices
    return {notice.code for notice in notices}


def run() -> Iterator[Result]:
    healthy = [_codes(_table(m, real)) for m in _SIZES for real in (0, 0.2) for _ in range(RUNS)]
    for code, (fault, make) in _FAULTS.items():
        alarms = sum(code in codes for codes in healthy)
        rates = (np.mean([code in _codes(make(m)) for _ in range(RUNS)]) for m in _SIZES)
        seen = ", ".join(f"{rate:.0%} at {m:,}" for rate, m in zip(rates, _SIZES, strict=True))
        yield Result(
            f"`{code}`: {fault}", f"seen in {seen}; {alarms} of {len(healthy):,} false alarms"
        )
