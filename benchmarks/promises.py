"""The true FDR, at a promised 5%, where a promise is hard to keep."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

import fdrcore
from benchmarks.measure import Result
from fdrcore.arrays import Floats, Mask
from fdrcore.words.promise import weakest_local_fdr

_random = np.random.default_rng(0)
Truth = tuple[pd.DataFrame, Mask]  # a table, and which of its tests are real


def _z_tests(
    count: int, real: float, null_sd: float | Floats = 1.0, noise: Floats | None = None
) -> Truth:
    is_real = _random.random(count) < real
    z = null_sd * ((_random.standard_normal(count) if noise is None else noise) + 3 * is_real)
    return pd.DataFrame({"p": 2 * stats.norm.sf(np.abs(z))}), is_real


def _hidden_width() -> Truth:
    mean = _random.lognormal(3, 2.5, 20_000)
    table, is_real = _z_tests(20_000, 0.02, np.where(mean > np.median(mean), 1.6, 0.4))
    return table.assign(baseMean=mean), is_real


def _correlated_categories() -> Truth:
    kind = _random.integers(20, size=5000)
    noise = (_random.standard_normal(20)[kind] + _random.standard_normal(5000)) / np.sqrt(2)
    table, is_real = _z_tests(5000, 0.02, noise=noise)
    return table.assign(kind=[f"set {number}" for number in kind]), is_real


def _t_tests(*columns: str, cut: float = 1) -> Truth:
    true = _random.choice([0, 1, -1, 2.5], 3000, p=[0.6, 0.15, 0.15, 0.1]) * (cut or 0.0)
    treated, control = 0.3 * _random.standard_normal((2, 3000, 5))
    t, p = stats.ttest_ind(treated + true[:, None], control, axis=1)
    effect = true + treated.mean(axis=1) - control.mean(axis=1)
    table = pd.DataFrame({"logFC": effect, "p": p, "t": t, "SE": effect / t})
    return table[["logFC", "p", *columns]], np.abs(true) > cut


def _hits() -> Truth:
    table, is_real = _z_tests(5000, 0.05)
    hits = np.sort(np.argsort(table.p.to_numpy())[:400])
    return table.iloc[hits], is_real[hits]


# How to make the table, the keywords of its analysis, and the number of runs.
_CASES: dict[str, tuple[Callable[[], Truth], dict[str, Any], int]] = {
    "A null 1.6 wide in the upper half by mean count": (_hidden_width, {}, 100),
    "The same, with the empirical null": (_hidden_width, {"null": "empirical"}, 100),
    "Empirical null at 1,000 tests": (
        lambda: _z_tests(1000, 0.01, 1.4),
        {"null": "empirical"},
        2000,
    ),
    "Weighted by a standard error": (lambda: _t_tests("SE", cut=0), {"covariate": "SE"}, 200),
    "Weighted by correlated categories": (_correlated_categories, {"covariate": "kind"}, 200),
    "400 hits of 5,000, with a total of 410": (_hits, {"n_tests": 410}, 200),
    "Beyond 2-fold, from t": (lambda: _t_tests("t"), {"beyond": 1}, 200),
    "Beyond 2-fold, from the stand-in": (_t_tests, {"beyond": 1}, 200),
    "The list cut at 2-fold, read as beyond it": (_t_tests, {"min_effect": 1}, 200),
}


def run() -> Iterator[Result]:
    for name, (make, settings, runs) in _CASES.items():
        shares = []
        withdrawn = 0
        doubted = 0
        for _ in range(runs):
            table, is_real = make()
            study = fdrcore.analyze_table(table, **settings)
            found = study.column("shortlist" if study.shortlist else "selected")
            shares.append((found & ~is_real).sum() / max(found.sum(), 1))
            withdrawn += study.guarantee_is_void
            doubted += any(notice.template.assumptions for notice in study.notices)
        fdr = f"FDR {np.mean(shares):.3f} ± {stats.sem(shares):.3f}"
        yield Result(name, f"{fdr}; of {runs}, {withdrawn} withdrawn and {doubted} conditional")
    for count, real in ((500, 0.3), (2000, 0.1), (20_000, 0.02), (20_000, 0.3)):
        yield _weakest(count, real)


def _weakest(count: int, real: float) -> Result:
    """What the page says of the list's last member, beside its true chance of being null."""
    said = []
    true = []
    for _ in range(200):
        study = fdrcore.analyze_table(_z_tests(count, real)[0])
        if (stated := weakest_local_fdr(study)) is not None:
            z = study.column("z")[study.column("selected")].min()
            null = (1 - real) * 2 * stats.norm.pdf(z)
            said.append(stated)
            true.append(null / (null + real * (stats.norm.pdf(z - 3) + stats.norm.pdf(z + 3))))
    low, high = np.quantile(np.divide(said, true), [0.05, 0.95])
    return Result(
        f"Weakest member, {count:,} tests, {real:.0%} real",
        f"said {np.mean(said):.2f}, true {np.mean(true):.2f}; ratio {low:.2f} to {high:.2f}",
    )
