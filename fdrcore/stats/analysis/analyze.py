"""From a list of p-values to its `Analysis`."""

from numpy.typing import ArrayLike

from fdrcore.arrays import Floats
from fdrcore.options import filled
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.stats.underflow import logs_from_z
from fdrcore.stats.validation import as_pvalues, index_of, one_per_test
from fdrcore.stats.weights.covariate import Covariate


def analyze(
    p: ArrayLike,
    *,
    method: str = "bh",
    threshold: float = 0.05,
    pi0: float | str = 1.0,
    alternative: str = "two-sided",
    z: ArrayLike | None = None,
    by_correlation: str = "positive",
    odds: float = 1.0,
    bins: str | int = "scott",
    ties: str = "max",
    seed: int = 0,
    drop_missing: bool = True,
    n_tests: int | None = None,
    null: str = "theoretical",
    covariate: ArrayLike | None = None,
) -> Analysis:
    """Adjust raw p-values, estimate FDRs and say which tests are significant.

    Args:
        p: Raw p-values. Missing ones keep their row and get missing results.
        method: "bh", "by", "bky", "bonferroni", "sidak", "holm", "holm_sidak" or "hochberg",
            or the name that R or statsmodels gives it.
        threshold: A test is significant when its adjusted p-value is at most this.
        pi0: The null proportion, or the name of an estimator such as "last_hist".
        alternative: "two-sided", "greater" or "less"; how p-values become z-values.
        z: Z-values to use in place of the converted ones.
        by_correlation: "positive" or "negative"; the constant of method "by".
        odds: Prior odds π1/π0 for the lower bound.
        bins: "scott", "fd", "sturges" or a count, for the histogram estimators.
        ties: How equal p-values are ranked in the FDR estimate.
        seed: Seed for `ties="random"`.
        drop_missing: If False, missing p-values count as tests.
        n_tests: The total number of tests, when the list holds only some of them.
        null: "theoretical", or "empirical" to widen the null to fit the bulk of the tests.
        covariate: Numbers or categories that tell which tests have power, such as the mean count.
            It must be independent of p under the null. Benjamini–Hochberg is then weighted.

    Returns:
        The results, as arrays in the order of `p`.

    Raises:
        InputError: An argument breaks its rule.

    Examples:
        >>> import fdrcore
        >>> result = fdrcore.analyze([0.005, 0.049, 0.050, 0.051, 0.7], threshold=0.07)
        >>> result.selected.tolist()
        [True, True, True, True, False]
        >>> result.fdr.round(4).tolist()
        [0.025, 0.1225, 0.0833, 0.0638, 0.7]
    """
    settings = filled(Settings, locals())
    index, supplied, logs = index_of(p), None, None
    if z is not None:
        p = as_pvalues(p)
        supplied = one_per_test(z, "z", len(p), index)
        logs = logs_from_z(p, supplied, alternative)
    ranked = RankedPValues(p, logs)
    weighted_by = None if covariate is None else Covariate.of(covariate, len(ranked.p), index)
    analysis = Analysis(ranked, settings, supplied, index, weighted_by)
    _ = analysis.weighting  # refuse an unfit covariate now
    return analysis


def adjust_pvalues(
    p: ArrayLike,
    method: str = "bh",
    *,
    n_tests: int | None = None,
    threshold: float = 0.05,
    by_correlation: str = "positive",
    drop_missing: bool = True,
) -> Floats:
    """Adjust raw p-values, as R's `p.adjust` does.

    Args:
        p: Raw p-values. Missing ones stay missing.
        method: As for `analyze`.
        n_tests: The total number of tests, when the list holds only some of them.
        threshold: Used only by "bky", whose values hold for that one threshold.
        by_correlation: "positive" or "negative"; the constant of method "by".
        drop_missing: If False, missing p-values count as tests.

    Returns:
        The adjusted p-values, in the order of `p`.

    Examples:
        >>> import fdrcore
        >>> fdrcore.adjust_pvalues([0.04, 0.01, 0.5], "holm").tolist()
        [0.08, 0.03, 0.5]
    """
    analysis = analyze(**locals())
    return analysis.ranked.in_input_order(analysis.by_rank.adjusted_p)
