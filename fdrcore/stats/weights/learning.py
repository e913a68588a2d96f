"""Weights from a covariate, learned so that no test's own p-value shapes its weight.

After Ignatiadis et al. (2016). Each fold's weights come from the other folds' p-values.
"""

import numpy as np
from scipy.special import ndtr, ndtri

from fdrcore.arrays import Floats, Indices
from fdrcore.stats.ranks import mean_ranks
from fdrcore.stats.weights.covariate import FOLDS, Strata

# Weights are tuned for this FDR whatever the threshold, so an adjusted p-value keeps its meaning.
_LEVEL = 0.1
_FLOOR = 0.01  # so that no test is ruled out
# These grids are our own, tuned on the studies in docs/methods.md.
_EDGES = np.concatenate([[0], np.geomspace(1e-14, 0.1, 66), [0.15, 0.2, 0.3, 0.4, 0.6, 1]])
_SCORED_AT = np.searchsorted(_EDGES, [0, 1e-6, 1e-4, 1e-3, 1e-2, 0.05])
_SPREADS = np.array([1, 1.2, 1.5, 2, 3, 5, 10])
_CUTS = np.geomspace(1e-14, 0.5, 160)
_KERNEL_WIDTHS = (0.3, 0.2, 0.12, 0.07, 0.04, 0.025)
_POOLED_SHARES = (1, 0.3, 0.1, 0.03, 0.01, 0.002)
_EVIDENCE_NEEDED = 2.0  # in log-likelihood, before the weights may differ at all
_EM_ROUNDS = 60  # a fixed number, which also keeps the fit smooth
_FEWEST_FOR_A_TREND = 8  # strata; a parabola takes three of them
_PRIOR_TESTS = 20  # a little of the pool, against empty bins
_UNEXPLAINED = 0.65  # of the variance of the strata's ranks; a real trend leaves less
_LUMPY_ABOVE = 1.5  # times the variance that chance gives


def learn_weights(ascending: Floats, strata: Strata, folds: Indices) -> Floats:
    """For p-values in ascending order. The weights average 1 within each fold."""
    if strata.count == 1:
        return np.ones(len(ascending))
    in_bins = np.diff(np.searchsorted(ascending, _EDGES[1:], side="right"), prepend=0)
    cells, shape = folds * strata.count + strata.of, (FOLDS, strata.count, len(in_bins))
    keys = cells * len(in_bins) + np.repeat(np.arange(len(in_bins)), in_bins)
    counts = np.bincount(keys, minlength=np.prod(shape)).reshape(shape).astype(float)
    sizes, kernels = counts.sum(axis=2), _kernels(strata)
    distant_kernels = _without_neighbours(kernels, strata.ordered)
    table = np.ones((FOLDS, strata.count))
    for fold in range(FOLDS):
        others = np.delete(counts, fold, axis=0)
        pooled = others.sum(axis=0)
        kernel = _best_kernel(others, distant_kernels if _is_lumpy(pooled, strata) else kernels)
        if kernel is None or not sizes[fold].any() or _is_local(pooled, strata):
            continue
        cuts = _best_cuts(_fit_mixtures(kernel @ pooled), sizes.sum(axis=0))
        mean = np.average(cuts, weights=sizes[fold])
        table[fold] = (1 - _FLOOR) * cuts / mean + _FLOOR
    return np.asarray(table.ravel()[cells])


def _kernels(strata: Strata) -> Floats:
    """Ways for strata to lend each other their counts, from generous to sparing."""
    count, ordered = strata.count, strata.ordered
    kernels = []
    for width, share in zip(_KERNEL_WIDTHS, _POOLED_SHARES, strict=True):
        kernel = np.eye(count) + share / count  # a category has no neighbours
        distance = np.subtract.outer(*[np.arange(ordered)] * 2) / max(ordered, 1)
        kernel[:ordered] = 1e-6
        kernel[:ordered, :ordered] += np.exp(-((distance / width) ** 2) / 2)
        kernels.append(kernel)
    return np.array(kernels)


def _without_neighbours(kernels: Floats, ordered: int) -> Floats:
    """Kernels by which a stratum learns nothing from itself or from those right beside it."""
    places = np.arange(ordered)
    distant = kernels.copy()
    distant[:, :ordered, :ordered] *= np.abs(places[:, None] - places) > max(ordered // 20, 1)
    return distant


def _is_lumpy(counts: Floats, strata: Strata) -> bool:
    """Whether neighbouring strata differ far more than independent tests would.

    Correlated tests with like covariates do that. They span the folds, so that a lucky block would
    raise its own weight.
    """
    if strata.ordered < _FEWEST_FOR_A_TREND:
        return False
    sizes, small = _small_shares(counts[: strata.ordered])
    bends = np.diff(np.arcsin(np.sqrt(small)), 2)
    by_chance = np.convolve(1 / (4 * sizes), [1, 4, 1], "valid")
    return bool(np.mean(bends**2 / by_chance) > _LUMPY_ABOVE)


def _small_shares(counts: Floats) -> tuple[Floats, Floats]:
    """Each stratum's size, and its share of p-values up to about 0.05."""
    sizes = counts.sum(axis=1) + 1
    return sizes, counts[:, : _SCORED_AT[-1]].sum(axis=1) / sizes


def _best_kernel(counts: Floats, kernels: Floats) -> Floats | None:
    """The one that best predicts each fold's small p-values from the rest; None for no weights."""
    coarse = np.add.reduceat(counts, _SCORED_AT, axis=2)
    rest = coarse.sum(axis=0) - coarse
    pooled = rest.sum(axis=1, keepdims=True) + 0.5
    pooled /= pooled.sum(axis=2, keepdims=True)
    smoothed = kernels[:, None] @ rest + _PRIOR_TESTS * pooled
    shares = smoothed / smoothed.sum(axis=3, keepdims=True)
    gains = (coarse * np.log(shares / pooled)).sum(axis=(1, 2, 3))
    return kernels[gains.argmax()] if gains.max() > _EVIDENCE_NEEDED else None


def _is_local(counts: Floats, strata: Strata) -> bool:
    """Whether small p-values bunch along the covariate with no trend that distant strata bear out.

    A block of correlated null tests with like covariates does that, and would vouch for itself.
    """
    count = strata.ordered
    if count < _FEWEST_FOR_A_TREND:
        return False
    sizes, small = _small_shares(counts[:count])
    trend = np.vander(np.linspace(-1, 1, count), 3)

    def misfit(values: Floats) -> Floats:
        return np.asarray(values - trend @ np.linalg.lstsq(trend, values)[0])

    # On this scale, independent tests would scatter about the trend with a variance of 1.
    scatter = np.sum(4 * sizes * misfit(np.arcsin(np.sqrt(small))) ** 2) / (count - 3)
    order = mean_ranks(small)
    has_no_trend = misfit(order).var() > (_UNEXPLAINED - 2 / count) * order.var()
    return bool(scatter > _LUMPY_ABOVE and has_no_trend)


def _fit_mixtures(counts: Floats) -> Floats:
    """Each stratum's shares of the normal distributions of z, by EM."""
    in_bins = np.diff(_below(_EDGES), axis=1)
    observed = counts / counts.sum(axis=1, keepdims=True)
    shares = np.tile(0.5 ** np.arange(1.0, len(_SPREADS) + 1), (len(counts), 1))
    for _ in range(_EM_ROUNDS):
        shares *= (observed / (shares @ in_bins)) @ in_bins.T
    return shares


def _best_cuts(shares: Floats, sizes: Floats) -> Floats:
    """The raw p up to which each stratum should be taken: where all are equally dense."""
    z = ndtri(_CUTS / 2)
    spreads = _SPREADS[:, None]
    log_density = np.log(shares @ (np.exp(z**2 * (1 - spreads**-2.0) / 2) / spreads))
    levels = np.linspace(log_density.max(), max(log_density.min(), 0), 240)
    cuts = np.exp([np.interp(-levels, -row, np.log(_CUTS)) for row in log_density])
    found = np.array(
        [np.interp(c, _CUTS, row) for c, row in zip(cuts, shares @ _below(_CUTS), strict=True)]
    )
    affordable = sizes @ cuts <= _LEVEL * np.maximum(sizes @ found, 1)
    return np.asarray(cuts[:, np.flatnonzero(affordable).max(initial=0)])


def _below(p: Floats) -> Floats:
    """For each spread of z, the chance of a two-sided p-value of at most p."""
    return np.asarray(2 * ndtr(ndtri(p / 2) / _SPREADS[:, None]))
