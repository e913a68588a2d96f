"""The library's functions beside SciPy and statsmodels."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.stats import false_discovery_control
from statsmodels.stats.multitest import multipletests

import fdrcore
from benchmarks.measure import Result, medians, pvalues, ratio
from fdrcore.arrays import Floats


def run() -> Iterator[Result]:
    for count, rounds, target in ((20_000, 101, 1), (10**6, 21, 0.5), (10**7, 5, 0.6)):
        p = pvalues(count)
        np.testing.assert_allclose(fdrcore.adjust_pvalues(p), false_discovery_control(p), 1e-14)
        times = medians(
            {
                "ours": partial(fdrcore.adjust_pvalues, p),
                "analyze": partial(_analyze, p),
                "SciPy": partial(false_discovery_control, p),
                "statsmodels": partial(multipletests, p, method="fdr_bh"),
            },
            rounds,
        )
        peer = min("SciPy", "statsmodels", key=times.__getitem__)
        yield ratio(f"`adjust_pvalues`, {count:,} values", times["ours"], times[peer], peer, target)
        if count == 10**6:
            work = f"`analyze` with `last_hist`, {count:,} values"
            yield ratio(work, times["analyze"], times["SciPy"], "SciPy's BH", 1)
            yield _weighted(p)


def _weighted(p: Floats) -> Result:
    """The covariate is informative, so that the weights are not flat."""
    covariate = np.random.default_rng(1).normal(size=len(p)) + (p < 1e-3)
    assert fdrcore.analyze(p, covariate=covariate).is_weighted
    times = medians(
        {
            "ours": lambda: fdrcore.analyze(p, covariate=covariate).adjusted_p,
            "SciPy": partial(false_discovery_control, p),
        },
        rounds=11,
    )
    work = f"`analyze` with a covariate, {len(p):,} values"
    return ratio(work, times["ours"], times["SciPy"], "SciPy's BH", 4)


def _analyze(p: Floats) -> tuple[Floats, Floats]:
    result = fdrcore.analyze(p, pi0="last_hist")
    return result.fdr, result.adjusted_p
