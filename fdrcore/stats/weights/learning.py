"""Weights from a covariate, learned so that no test's own p-value shapes its weight.

This is cross-weighting, after Ignatiadis et al. (2016). For each fold, from the other folds:

1. Count the p-values of each stratum in fixed bins.
2. Smooth the counts over neighbouring strata, with the kernel that predicts best.
3. Fit each stratum's z-values as a mixture of normal distributions of several widths.
4. Find the cut on p for each stratum that gives the most findings. Weights are in proportion.

The grids and limits are our own, tuned on the studies in docs/methods.md.
"""

import numpy as np
from scipy.special import ndtr, ndtri

from fdrcore.arrays import Floats, Indices
from fdrcore.stats.ranks import mean_ranks
from fdrcore.stats.weights.covariate import N_FOLDS, Strata

# Weights are tuned for this FDR whatever the threshold, so an adjusted p-value keeps its meaning.
_TUNING_FDR = 0.1
_MIN_WEIGHT = 0.01  # so that no test is ruled out

_BIN_EDGES = np.concatenate([[0], np.geomspace(1e-14, 0.1, 66), [0.15, 0.2, 0.3, 0.4, 0.6, 1]])
# Kernels are scored on these wider bins, given as indices into the edges above.
_COARSE_BIN_STARTS = np.searchsorted(_BIN_EDGES, [0, 1e-6, 1e-4, 1e-3, 1e-2, 0.05])
_MIXTURE_SDS = np.array([1, 1.2, 1.5, 2, 3, 5, 10])
_CANDIDATE_CUTS = np.geomspace(1e-14, 0.5, 160)
_N_DENSITY_LEVELS = 240
_EM_ROUNDS = 60  # a fixed number, which also keeps the fit smooth

# Each kernel has a width along a numeric covariate, and a share that categories take from the pool.
_KERNEL_WIDTHS = (0.3, 0.2, 0.12, 0.07, 0.04, 0.025)
_POOLED_SHARES = (1, 0.3, 0.1, 0.03, 0.01, 0.002)
_KERNEL_FLOOR = 1e-6  # so that no stratum is left with no counts at all
_PRIOR_TESTS = 20  # a little of the pool, against empty bins
_MIN_LOG_LIKELIHOOD_GAIN = 2.0  # before the weights may differ at all

_TREND_TERMS = 3  # a parabola
_MIN_STRATA_FOR_A_TREND = 8
_MAX_UNEXPLAINED = 0.65  # of the variance of the strata's ranks; a real trend leaves less
_LUMPY_ABOVE = 1.5  # times the variance that chance gives


def learn_weights(ascending: Floats, strata: Strata, folds: Indices) -> Floats:
    """A weight for each p-value. The weights average 1 within each fold."""
    if strata.count == 1:
        return np.ones(len(ascending))
    cells = folds * strata.count + strata.codes
    counts = _count_in_bins(ascending, cells, strata.count)
    sizes = counts.sum(axis=2)
    kernels = _kernels(strata)

    weights = np.ones((N_FOLDS, strata.count))
    for fold in range(N_FOLDS):
        other_folds = np.delete(counts, fold, axis=0)
        smoothed = _smoothed_counts(other_folds, strata, kernels)
        if smoothed is None or not sizes[fold].any():
            continue
        cuts = _best_cuts(_fit_mixtures(smoothed), sizes.sum(axis=0))
        mean_cut = np.average(cuts, weights=sizes[fold])
        weights[fold] = (1 - _MIN_WEIGHT) * cuts / mean_cut + _MIN_WEIGHT
    return np.asarray(weights.ravel()[cells])


def _count_in_bins(ascending: Floats, cells: Indices, n_strata: int) -> Floats:
    """The number of tests by fold, stratum and bin. `cells` combines the first two."""
    bin_sizes = np.diff(np.searchsorted(ascending, _BIN_EDGES[1:], side="right"), prepend=0)
    n_bins = len(bin_sizes)
    bins = np.repeat(np.arange(n_bins), bin_sizes)
    counts = np.bincount(cells * n_bins + bins, minlength=N_FOLDS * n_strata * n_bins)
    return counts.reshape(N_FOLDS, n_strata, n_bins).astype(float)


def _smoothed_counts(counts_by_fold: Floats, strata: Strata, kernels: Floats) -> Floats | None:
    """By stratum and bin; None if the covariate shows nothing that can be trusted."""
    counts = counts_by_fold.sum(axis=0)
    if _is_lumpy(counts, strata):
        kernels = _without_neighbours(kernels, strata.n_ordered)
    kernel = _best_kernel(counts_by_fold, kernels)
    if kernel is None or _is_local(counts, strata):
        return None
    return np.asarray(kernel @ counts)


def _kernels(strata: Strata) -> Floats:
    """Ways for strata to lend each other their counts, from generous to sparing."""
    n_ordered = strata.n_ordered
    places = np.arange(n_ordered)
    distance = (places[:, None] - places) / max(n_ordered, 1)
    kernels = []
    for width, pooled_share in zip(_KERNEL_WIDTHS, _POOLED_SHARES, strict=True):
        kernel = np.eye(strata.count) + pooled_share / strata.count  # a category has no neighbours
        kernel[:n_ordered] = _KERNEL_FLOOR
        kernel[:n_ordered, :n_ordered] += np.exp(-((distance / width) ** 2) / 2)
        kernels.append(kernel)
    return np.array(kernels)


def _without_neighbours(kernels: Floats, n_ordered: int) -> Floats:
    """Kernels by which a stratum learns nothing from itself or from those right beside it."""
    places = np.arange(n_ordered)
    is_distant = np.abs(places[:, None] - places) > max(n_ordered // 20, 1)
    distant_kernels = kernels.copy()
    distant_kernels[:, :n_ordered, :n_ordered] *= is_distant
    return distant_kernels


def _best_kernel(counts_by_fold: Floats, kernels: Floats) -> Floats | None:
    """The one that best predicts each fold's small p-values from the rest; None for no weights."""
    held_out = np.add.reduceat(counts_by_fold, _COARSE_BIN_STARTS, axis=2)
    rest = held_out.sum(axis=0) - held_out
    pooled_shares = rest.sum(axis=1, keepdims=True) + 0.5
    pooled_shares /= pooled_shares.sum(axis=2, keepdims=True)

    smoothed = kernels[:, None] @ rest + _PRIOR_TESTS * pooled_shares
    predicted_shares = smoothed / smoothed.sum(axis=3, keepdims=True)
    gains = (held_out * np.log(predicted_shares / pooled_shares)).sum(axis=(1, 2, 3))
    if gains.max() > _MIN_LOG_LIKELIHOOD_GAIN:
        return np.asarray(kernels[gains.argmax()])
    return None


def _is_lumpy(counts: Floats, strata: Strata) -> bool:
    """Whether neighbouring strata differ far more than independent tests would.

    Correlated tests with like covariates do that. They span the folds, so that a lucky block would
    raise its own weight.
    """
    if strata.n_ordered < _MIN_STRATA_FOR_A_TREND:
        return False
    sizes, small_shares = _share_of_small_p(counts[: strata.n_ordered])
    bends = np.diff(_stabilize_variance(small_shares), 2)
    variance_by_chance = np.convolve(1 / (4 * sizes), [1, 4, 1], "valid")
    return bool(np.mean(bends**2 / variance_by_chance) > _LUMPY_ABOVE)


def _is_local(counts: Floats, strata: Strata) -> bool:
    """Whether small p-values bunch along the covariate with no trend that distant strata bear out.

    A block of correlated null tests with like covariates does that, and would vouch for itself.
    """
    n_strata = strata.n_ordered
    if n_strata < _MIN_STRATA_FOR_A_TREND:
        return False
    sizes, small_shares = _share_of_small_p(counts[:n_strata])
    trend = np.vander(np.linspace(-1, 1, n_strata), _TREND_TERMS)

    def residuals(values: Floats) -> Floats:
        return np.asarray(values - trend @ np.linalg.lstsq(trend, values)[0])

    # Independent tests would scatter about the trend so that this is 1.
    squares = 4 * sizes * residuals(_stabilize_variance(small_shares)) ** 2
    overdispersion = np.sum(squares) / (n_strata - _TREND_TERMS)
    ranks = mean_ranks(small_shares)
    has_no_trend = residuals(ranks).var() > (_MAX_UNEXPLAINED - 2 / n_strata) * ranks.var()
    return bool(overdispersion > _LUMPY_ABOVE and has_no_trend)


def _share_of_small_p(counts: Floats) -> tuple[Floats, Floats]:
    """Each stratum's size, and its share of p-values up to about 0.05."""
    sizes = counts.sum(axis=1) + 1
    return sizes, counts[:, : _COARSE_BIN_STARTS[-1]].sum(axis=1) / sizes


def _stabilize_variance(shares: Floats) -> Floats:
    """On the arcsine scale, a share of n has a variance of 1/(4n) whatever its value."""
    return np.asarray(np.arcsin(np.sqrt(shares)))


def _fit_mixtures(counts: Floats) -> Floats:
    """Each stratum's shares of the normal distributions of z, by expectation–maximisation."""
    chance_of_bin = np.diff(_chance_of_at_most(_BIN_EDGES), axis=1)
    observed = counts / counts.sum(axis=1, keepdims=True)
    shares = np.tile(0.5 ** np.arange(1.0, len(_MIXTURE_SDS) + 1), (len(counts), 1))
    for _ in range(_EM_ROUNDS):
        shares *= (observed / (shares @ chance_of_bin)) @ chance_of_bin.T
    return shares


def _best_cuts(mixture_shares: Floats, sizes: Floats) -> Floats:
    """The raw p up to which each stratum should be taken.

    The most is found where the p-values of all strata are equally dense at their cuts. So this
    lowers that density as far as the FDR allows.
    """
    z = ndtri(_CANDIDATE_CUTS / 2)
    sds = _MIXTURE_SDS[:, None]
    log_densities = np.log(mixture_shares @ (np.exp(z**2 * (1 - sds**-2.0) / 2) / sds))
    levels = np.linspace(log_densities.max(), max(log_densities.min(), 0), _N_DENSITY_LEVELS)
    cuts = np.exp([np.interp(-levels, -row, np.log(_CANDIDATE_CUTS)) for row in log_densities])

    distributions = mixture_shares @ _chance_of_at_most(_CANDIDATE_CUTS)
    found_shares = np.array(
        [
            np.interp(stratum_cuts, _CANDIDATE_CUTS, distribution)
            for stratum_cuts, distribution in zip(cuts, distributions, strict=True)
        ]
    )
    keeps_fdr = sizes @ cuts <= _TUNING_FDR * np.maximum(sizes @ found_shares, 1)
    return np.asarray(cuts[:, np.flatnonzero(keeps_fdr).max(initial=0)])


def _chance_of_at_most(p: Floats) -> Floats:
    """For each width of z in the mixture, the chance of a two-sided p-value of at most p."""
    return np.asarray(2 * ndtr(ndtri(p / 2) / _MIXTURE_SDS[:, None]))
