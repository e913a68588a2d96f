"""The public functions that take a list of p-values."""

from collections.abc import Iterable
from typing import Never

from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, Indices
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.grouped import GroupedAnalysis, analyze_each_group
from fdrcore.stats.analysis.side_data import SideData
from fdrcore.stats.grouping import Grouping
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.stats.underflow import exact_logs_from_z
from fdrcore.stats.validation import (
    PandasIndex,
    as_one_per_test,
    as_pvalues,
    check_index,
    check_length,
    pandas_index,
    refuse_unknown_keywords,
)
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
    settings = Settings(
        method=method,
        threshold=threshold,
        pi0=pi0,
        alternative=alternative,
        by_correlation=by_correlation,
        odds=odds,
        bins=bins,
        ties=ties,
        seed=seed,
        drop_missing=drop_missing,
        n_tests=n_tests,
        null=null,
    )
    if z is None and covariate is None:
        return Analysis(RankedPValues(p), settings, SideData(index=pandas_index(p)))
    values = as_pvalues(p)
    side_data = _side_data(len(values), pandas_index(p), z, covariate)
    ranked = RankedPValues(values, _exact_logs(values, side_data, settings))
    return Analysis(ranked, settings, side_data)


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

    Raises:
        InputError: A value is not a p-value, or there is no such method.

    Examples:
        >>> import fdrcore
        >>> fdrcore.adjust_pvalues([0.04, 0.01, 0.5], "holm").tolist()
        [0.08, 0.03, 0.5]
    """
    analysis = analyze(
        p,
        method=method,
        n_tests=n_tests,
        threshold=threshold,
        by_correlation=by_correlation,
        drop_missing=drop_missing,
    )
    # Not `analysis.adjusted_p`, which is read-only: this array is the caller's to change.
    return analysis.ranked.in_input_order(analysis.by_rank.adjusted_p)


def analyze_groups(
    p: ArrayLike,
    groups: Iterable[object],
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
    **settings: Never,
) -> GroupedAnalysis:
    """Run `analyze` within each group.

    Args:
        p: Raw p-values.
        groups: Each p-value's group, such as its contrast or cluster.
        n_tests: The total number of tests in each group, when the list holds only some of them.
        method, threshold, pi0, alternative, z, by_correlation: As for `analyze`.
        odds, bins, ties, seed, drop_missing, null, covariate: As for `analyze`.
        settings: Any other keyword is refused, with the nearest known one as a hint.

    Returns:
        The results of every group, which `column` and `to_frame` give in the order of `p`.

    Raises:
        InputError: An argument breaks its rule, or there are more than 1,000 groups.

    Examples:
        >>> import fdrcore
        >>> result = fdrcore.analyze_groups([0.01, 0.04, 0.03], ["KO", "drug", "KO"])
        >>> result.to_frame()["adjusted_p"].tolist()
        [0.02, 0.04, 0.03]
    """
    refuse_unknown_keywords(analyze_groups, settings)
    correction = Settings(
        method=method,
        threshold=threshold,
        pi0=pi0,
        alternative=alternative,
        by_correlation=by_correlation,
        odds=odds,
        bins=bins,
        ties=ties,
        seed=seed,
        drop_missing=drop_missing,
        n_tests=n_tests,
        null=null,
    )
    values = as_pvalues(p)
    codes, labels = _group_codes(groups, len(values), pandas_index(p))
    side_data = _side_data(len(values), pandas_index(p), z, covariate)
    grouping = Grouping.split(values, _exact_logs(values, side_data, correction), codes, labels)

    def analyze_group(name: str, group_side_data: SideData) -> Analysis:
        return Analysis(grouping.ranked[name], correction, group_side_data)

    return analyze_each_group(grouping, side_data, analyze_group)


def _side_data(
    n_tests: int, index: "PandasIndex | None", z: ArrayLike | None, covariate: ArrayLike | None
) -> SideData:
    return SideData(
        z=None if z is None else as_one_per_test(z, "z", n_tests, index),
        index=index,
        covariate=None if covariate is None else Covariate.from_argument(covariate, n_tests, index),
    )


def _exact_logs(p: Floats, side_data: SideData, settings: Settings) -> Floats | None:
    if side_data.z is None:
        return None
    return exact_logs_from_z(p, side_data.z, settings.alternative)


def _group_codes(
    groups: Iterable[object], n_tests: int, p_index: "PandasIndex | None"
) -> tuple[Indices, list[str]]:
    """Each p-value's group as an index into the groups' labels, which are text."""
    import pandas as pd  # slow to import, and the command line does without it

    items = groups.to_pylist() if hasattr(groups, "to_pylist") else list(groups)
    check_length("groups", len(items), n_tests)
    check_index("groups", groups, p_index)
    keys = pd.Series(items, dtype=object)
    codes, labels = pd.factorize(keys.where(keys.notna(), "").map(str))
    return codes, list(labels)
