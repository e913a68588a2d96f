"""One list of p-values under one set of settings: the steps to its results, and the results."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fdrcore.arrays import Floats, Indices, Mask, read_only
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.notices.notice import Notice, any_voids_guarantee, build_notice
from fdrcore.stats import closed_testing
from fdrcore.stats.adjustment import METHODS, Family, Method
from fdrcore.stats.analysis.by_rank import ByRank
from fdrcore.stats.analysis.columns import (
    RESULTS,
    ResultColumn,
    canonical_result_name,
    in_frame_order,
    results_worded_for,
)
from fdrcore.stats.analysis.side_data import SideData
from fdrcore.stats.analysis.summary import Summary
from fdrcore.stats.checks.diagnostics import check_one_sided_null, check_the_list, check_the_null
from fdrcore.stats.checks.histogram_shapes import looks_cut_off
from fdrcore.stats.checks.null_width import (
    MIN_TESTS_FOR_EMPIRICAL,
    NullFit,
    fitted_null,
    recalibrate,
    well_measured_half,
)
from fdrcore.stats.local_fdr import (
    CAVEAT_NOTES,
    MIN_TESTS_FOR_LOCAL_FDR,
    SMALLEST_RESOLVED_P,
    Caveat,
)
from fdrcore.stats.pi0.estimate import Pi0Estimate, estimate_from_sample
from fdrcore.stats.pi0.estimators import ESTIMATORS, Pi0Sample
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.stats.validation import PandasIndex, as_mask, check_confidence
from fdrcore.stats.weights.covariate import Covariate
from fdrcore.stats.weights.weighting import (
    MIN_TESTS_TO_WEIGHT,
    WHY_INDEPENDENT,
    Weighting,
    follows_p,
    weigh,
)

if TYPE_CHECKING:
    import pandas as pd

_FEW_UNLISTED = 0.02  # of the tests; too few to change the shape of the list
_NO_SMOOTH_DENSITY = ("looks_adjusted", "discrete")  # notices under which a local FDR fails
_RESULTS_KEPT = 32  # more than there are


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(HasMemo):
    """The correction of one list of p-values.

    Results are read-only arrays in input order, with NaN where the p-value is missing. Each is
    computed when it is first asked for.

    Attributes:
        ranked: The p-values, sorted.
        settings: The method, the threshold and the other options.
        side_data: Any z-values, covariate and pandas index that came with them.

    Examples:
        >>> import fdrcore
        >>> result = fdrcore.analyze([0.01, None, 0.5])
        >>> result.m, result.adjusted_p.tolist()
        (2, [0.02, nan, 0.5])
    """

    ranked: RankedPValues
    settings: Settings
    side_data: SideData = field(default_factory=SideData)

    # What the variants of this class differ in.
    has_raw_p: ClassVar[bool] = True
    has_point_null: ClassVar[bool] = True  # each p-value tests "this effect is exactly 0"

    def __post_init__(self) -> None:
        self._check_total()
        if self.settings.null == "empirical":
            self.original._check_empirical_null()
        self._check_covariate()

    def __repr__(self) -> str:
        return f"<Analysis: {self.summary()}>"

    # The results

    @property
    def p(self) -> Floats:
        """The raw p-values."""
        return self.ranked.p

    @property
    def adjusted_p(self) -> Floats:
        """The adjusted p-values, which choose the list."""
        return self._in_input_order(self.by_rank.adjusted_p)

    @cached_property
    def selected(self) -> Mask:
        """Whether each adjusted p-value is at most the threshold."""
        return read_only(self.adjusted_p <= self.settings.threshold)

    @property
    def fdr(self) -> Floats:
        """The estimated share of false findings among results at least this strong."""
        self._check_offered("fdr")
        return self._in_input_order(self.by_rank.fdr)

    @property
    def bh_fdr(self) -> Floats:
        """The FDR estimate by the Benjamini–Hochberg formula, whichever method is chosen."""
        self._check_offered("bh_fdr")
        return self._in_input_order(self.by_rank.bh_fdr)

    @property
    def q_value(self) -> Floats:
        """The lowest estimated FDR of any list that includes the test."""
        self._check_offered("q_value")
        return self._in_input_order(self.by_rank.q_value)

    @property
    def local_fdr(self) -> Floats:
        """The estimated chance that a result with just this p-value is false."""
        self._check_offered("local_fdr")
        return self._in_input_order(self.by_rank.local_fdr)

    @property
    def local_fdr_note(self) -> NDArray[np.object_]:
        """Text that says when a local FDR cannot be trusted, or is only an upper limit."""
        self._check_offered("local_fdr_note")
        return read_only(CAVEAT_NOTES[self.local_fdr_caveats])

    @property
    def lower_bound(self) -> Floats:
        """The least chance of being null for each p-value taken alone, under a Gaussian model."""
        self._check_offered("lower_bound")
        return self._in_input_order(self.by_rank.lower_bound)

    @property
    def z(self) -> Floats:
        """The p-values on the standard normal scale, or the z-values that were supplied."""
        self._check_offered("z")
        return self._in_input_order(self.by_rank.z)

    @property
    def rank(self) -> Floats:
        """Each test's place from the strongest down, under the rule for ties."""
        return self._in_input_order(self.by_rank.rank)

    @property
    def calibrated_p(self) -> Floats:
        """The p-values under the chosen null."""
        self._check_offered("calibrated_p")
        return self.calibrated.p

    @property
    def weight(self) -> Floats:
        """The same as `weights`, under the name of its column."""
        self._check_offered("weight")
        return self.weights

    @property
    def neg_log10_adjusted_p(self) -> Floats:
        """Exact even where the adjusted p-value is too small to store."""
        return self._in_input_order(self.by_rank.neg_log10_adjusted_p)

    def offers(self, name: str) -> bool:
        """Whether these values can give the result of that name."""
        column = RESULTS[canonical_result_name(name)]
        if column.needs_raw_p and not self.has_raw_p:
            return False
        return self.has_point_null or not column.needs_point_null

    def column(self, name: str) -> NDArray[Any]:
        """A result by its name, such as "adjusted_p"."""
        name = canonical_result_name(name)
        if name == "shortlist":  # only a narrowed `Study` has one
            raise InputError(
                "There is no shortlist. Narrow the list, as with a least effect or names."
            )
        self._check_offered(name)
        return np.asarray(getattr(self, name))

    def true_at_least(self, subset: ArrayLike, confidence: float = 0.95) -> int:
        """A lower bound on the number of real effects in a subset of the tests.

        It holds for all subsets at once, however they were picked, under the dependence that
        Benjamini–Hochberg assumes.

        Args:
            subset: A mask, or positions in the input.
            confidence: How sure the bound is to hold.

        Returns:
            The least number of tests in the subset that have a real effect.

        Raises:
            InputError: The subset does not fit the list, or there are no raw p-values.

        Examples:
            >>> import fdrcore
            >>> fdrcore.analyze([1e-6, 1e-5, 0.04, 0.9]).true_at_least([0, 1, 2])
            2
        """
        alpha = round(1 - check_confidence(confidence), 15)
        p = self.calibrated.p[as_mask(subset, len(self.p), self.index)]
        h = closed_testing.largest_unrejected_set(self.calibrated, self.m, alpha)
        return closed_testing.true_at_least(p[~np.isnan(p)], h, alpha)

    def to_frame(self, sort: bool = False, *, q_values: bool = False) -> "pd.DataFrame":
        """The results as a pandas table.

        Args:
            sort: Put the smallest p-value first.
            q_values: Add q-values and local FDRs.

        Returns:
            One row for each input value, under the input's index.

        Examples:
            >>> import fdrcore
            >>> fdrcore.analyze([0.5, 0.01]).to_frame(sort=True)["adjusted_p"].to_dict()
            {1: 0.02, 0: 0.5}
        """
        import pandas as pd  # slow to import, and the command line does without it

        names = in_frame_order(result_columns([self], q_values=q_values))
        frame = pd.DataFrame({name: self.column(name) for name in names}, index=self.index)
        return frame.iloc[self.ranked.order_of_all] if sort else frame

    def summary(self) -> Summary:
        """The counts, such as `n_selected`. It prints as a sentence."""
        results = self.by_rank
        n_selected_only = len(results.disagreements.selected_only)
        n_fdr_only = len(results.disagreements.estimate_only)
        return Summary(
            method=self.settings.method,
            threshold=self.settings.threshold,
            pi0=self.pi0.value,
            m=self.m,
            n_missing=len(self.p) - len(self.ranked.ascending),
            n_selected=results.n_selected,
            n_fdr_within=results.n_selected - n_selected_only + n_fdr_only,
            n_selected_only=n_selected_only,
            n_fdr_only=n_fdr_only,
            n_false_share_within=int((results.false_share <= self.settings.threshold).sum()),
            is_weighted=self.is_weighted,
            has_raw_p=self.has_raw_p,
        )

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """What a reader should know about these results."""
        original = self.original
        return original._data_notices() + self.pi0.notices + original._weighting_notices()

    # The list

    @property
    def original(self) -> "Analysis":
        """The analysis of the p-values that the user's software gave, which the checks read."""
        return self

    @property
    def index(self) -> "PandasIndex | None":
        """That of the pandas object that the p-values came from."""
        return self.side_data.index

    @property
    def m(self) -> int:
        """The number of tests corrected for."""
        return self.settings.n_tests or self._n_listed

    @property
    def is_partial(self) -> bool:
        """Whether `n_tests` says that the list holds only some of the tests."""
        return self.m > self._n_listed

    @property
    def lacks_many(self) -> bool:
        """Whether enough tests are unlisted to change the shape of the list."""
        return self.m - self._n_listed > _FEW_UNLISTED * self.m

    @property
    def looks_whole(self) -> bool:
        """Whether the list can show the shape of the null."""
        return not (self.lacks_many or looks_cut_off(self.original.ranked.ascending))

    @property
    def z_is_unsigned(self) -> bool:
        """Whether z came from two-sided p-values, which do not tell the direction."""
        return self.side_data.z is None and self.settings.alternative == "two-sided"

    # Step 1: the null

    @property
    def null_fit(self) -> NullFit:
        """How the bulk of the z-values compares with the theoretical null."""
        return fitted_null(self.original.ranked, self.settings.alternative)

    @property
    def inflation(self) -> float:
        """λ: the median of z² over its value under the null. Real effects raise it too."""
        return self.null_fit.inflation

    @property
    def null_sd(self) -> float:
        """σ: the width of the bulk of the z-values, which is 1 if the theoretical null holds."""
        return self.null_fit.null_sd

    @property
    def well_measured(self) -> RankedPValues | None:
        """The upper half of the tests by the mean count or the like, if the table has that."""
        return well_measured_half(self.original.ranked, self.side_data.power_covariate)

    @property
    def null_sd_used(self) -> float:
        """The width of the chosen null. It is never below 1, as that would invent findings."""
        if self.settings.null != "empirical":
            return 1.0
        width = self.null_fit.cautious_sd
        if self.well_measured is not None:
            half_fit = fitted_null(self.well_measured, self.settings.alternative)
            width = max(width, half_fit.cautious_sd)
        return width

    @property
    def calibrated(self) -> RankedPValues:
        """The p-values under the chosen null, sorted."""
        if self.null_sd_used == 1:
            return self.ranked
        return recalibrate(self.ranked, self.null_sd_used, self.settings.alternative)

    # Step 2: π0

    @cached_property
    def pi0(self) -> Pi0Estimate:
        """The null proportion. Its `value` is what the FDR estimates use."""
        settings = self.settings
        if not isinstance(settings.pi0, str):
            return Pi0Estimate(settings.pi0, settings.pi0)
        # An estimator that ignores the threshold need not run again when that changes.
        alpha = settings.threshold if ESTIMATORS[settings.pi0].uses_alpha else math.nan
        return _estimate_pi0(self.calibrated, settings.pi0, settings.bins, alpha, self.is_partial)

    @cached_property
    def pi0_sample(self) -> Pi0Sample:
        """The histogram and the curve that π0 is estimated from."""
        return Pi0Sample(self.calibrated.ascending, self.settings.bins, self.settings.threshold)

    # Step 3: the weights

    @property
    def covariate(self) -> Covariate | None:
        """What the tests were to be weighted by."""
        return self.side_data.covariate

    @cached_property
    def weighting(self) -> Weighting | None:
        """None without a covariate, or where weighting does not apply."""
        if self.covariate is None or self.why_no_weights():
            return None
        return weigh(self.calibrated, self.covariate)

    @property
    def weights(self) -> Floats:
        """What each p-value is divided by. They average 1, and are all 1 without weighting."""
        if self.weighting:
            return self.weighting.weights
        return read_only(np.where(np.isnan(self.p), np.nan, 1.0))

    @property
    def is_weighted(self) -> bool:
        """Whether any weight differs from 1."""
        return self.weighting is not None and not self.weighting.is_flat

    def why_no_weights(self) -> str | None:
        """The reason that these tests cannot be weighted, or None if they can."""
        n_tested = len(self.ranked.ascending)
        if self.method is not METHODS["bh"]:
            return f"the weights are made for Benjamini–Hochberg, not {self.method.label}"
        if not self.looks_whole:
            return "the weights are learned from all the tests, and this list lacks some of them"
        if n_tested < MIN_TESTS_TO_WEIGHT:
            return f"learning weights takes {MIN_TESTS_TO_WEIGHT:,} tests, not {n_tested:,}"
        if self.covariate and (np.isnan(self.covariate.values) | np.isnan(self.p)).all():
            return "it has no value for any of the tests"
        return None

    # Step 4: the method

    @property
    def method(self) -> Method:
        """The adjustment method, with its `label` and what it `controls`."""
        return METHODS[self.settings.method]

    @property
    def family(self) -> Family:
        """The set of tests that is corrected together."""
        return Family(self.m, self.settings.by_correlation)

    @property
    @memoize()  # not `cached_property`: a pickle cannot hold the method's formula
    def by_rank(self) -> ByRank:
        """The results without the missing values, the strongest test first."""
        return ByRank(
            raw=self.ranked,
            calibrated=self.calibrated,
            corrected=self.weighting.weighted if self.weighting else self.calibrated,
            settings=self.settings,
            method=self.method,
            family=self.family,
            pi0=self.pi0.value,
            null_sd=self.null_sd_used,
            supplied_z=self.side_data.z,
        )

    @cached_property
    def local_fdr_caveats(self) -> Indices:
        """For each row, why its local FDR cannot be taken at face value; 0 if it can."""
        caveats = np.zeros(len(self.p), dtype=np.int8)
        is_uneven = any(notice.code in _NO_SMOOTH_DENSITY for notice in self.notices)
        if len(self.ranked.ascending) < MIN_TESTS_FOR_LOCAL_FDR:
            caveats[:] = Caveat.FEW_TESTS
        elif is_uneven or any_voids_guarantee(self.notices):
            caveats[:] = Caveat.NOTICES
        elif self.is_partial:
            caveats[:] = Caveat.UPPER_LIMIT
        else:
            caveats[self.calibrated.p < SMALLEST_RESOLVED_P] = Caveat.UPPER_LIMIT
        caveats[np.isnan(self.p)] = Caveat.NONE
        return caveats

    # The same p-values, analysed another way

    def with_settings(self, settings: Settings) -> Self:
        """The analysis again under other settings, without sorting again."""
        return replace(self, settings=settings)

    def without_weights(self) -> Self:
        """The analysis again with no covariate."""
        return replace(self, side_data=replace(self.side_data, covariate=None))

    # For this module, and for the variants to override

    def _describe_results(self) -> dict[str, ResultColumn]:
        return results_worded_for(self.method)

    def _occasional_results(self, *, q_values: bool) -> set[str]:
        """Those of the occasional columns that apply to this analysis."""
        applies = {
            "calibrated_p": self.settings.null == "empirical",
            "weight": self.covariate is not None,
            "neg_log10_adjusted_p": self.ranked.n_tiny > 0,
            "local_fdr_note": q_values and self.has_raw_p and self.local_fdr_caveats.any(),
        }
        return {name for name in applies if applies[name]}

    @property
    def _n_listed(self) -> int:
        return len(self.ranked.ascending if self.settings.drop_missing else self.p)

    @memoize(keep=_RESULTS_KEPT)
    def _in_input_order(self, by_rank: Floats) -> Floats:
        return read_only(self.by_rank.corrected.in_input_order(by_rank))

    def _check_offered(self, name: str) -> None:
        if self.offers(name):
            return
        if not self.has_raw_p:
            raise needs_raw_p(f"The result {name!r}")
        raise InputError(f"The result {name!r} is only for the test of no change.")

    def _check_total(self) -> None:
        if self.m < self._n_listed:
            raise InputError(
                f"n_tests, the total number of tests, must be at least the {self._n_listed:,} in "
                f"the list; got {self.m:,}."
            ).offering("Count the listed tests", n_tests=None)

    def _check_empirical_null(self) -> None:
        n_tested = len(self.ranked.ascending)
        if not self.looks_whole:
            reason = "it is fitted to the large p-values, and this list lacks some of them"
        elif n_tested < MIN_TESTS_FOR_EMPIRICAL:
            reason = (
                f"its width takes {MIN_TESTS_FOR_EMPIRICAL:,} tests to measure, not {n_tested:,}"
            )
        elif math.isnan(self.null_sd):
            reason = "the bulk of the z-values has no bell shape to fit it to"
        else:
            return
        raise InputError(
            f"The empirical null cannot be used, because {reason}. Use the theoretical null."
        ).offering("Use the theoretical null", null="theoretical")

    def _check_covariate(self) -> None:
        if self.covariate is None or self.why_no_weights():
            return
        if follows_p(self.original.calibrated, self.covariate):
            raise InputError(
                f"The values of {self.covariate.title} follow the p-values, as an effect, a test "
                f"statistic or another p-value does. {WHY_INDEPENDENT} Choose one such as the "
                "mean count."
            ).offering("Do not weight", covariate=None)

    def _data_notices(self) -> tuple[Notice, ...]:
        about_list = check_the_list(
            self.ranked,
            self.m,
            total_was_given=self.settings.n_tests is not None,
            is_complete=self.side_data.is_complete,
        )
        test_kind = self.side_data.test_kind
        if self.side_data.is_known_raw or test_kind == "cut":
            about_list = tuple(notice for notice in about_list if notice.code != "looks_adjusted")
        codes = {notice.code for notice in about_list}
        if self.m == 1 or not self.looks_whole or "looks_adjusted" in codes:
            return about_list
        if test_kind == "cut":  # most of its p-values are near 1 by design
            return about_list
        alternative = self.settings.alternative
        if test_kind == "one-sided" and self.null_sd_used == 1:
            return about_list + check_one_sided_null(self.ranked)
        about_null = check_the_null(self.ranked, self.calibrated, self.well_measured, alternative)
        if "discrete" in codes:  # steps distort the null's fit
            about_null = tuple(notice for notice in about_null if notice.code == "u_shaped")
        return about_list + about_null

    def _weighting_notices(self) -> tuple[Notice, ...]:
        if self.covariate is None:
            return ()
        column = self.covariate.title
        if self.weighting is None:
            return (build_notice("weights_unused", column=column, reason=self.why_no_weights()),)
        if self.covariate.from_comparison:
            kind = self.covariate.from_comparison
            return (build_notice("dependent_covariate.compared", column=column, kind=kind),)
        if self.weighting.shapes_large_p:
            return (build_notice("dependent_covariate", column=column),)
        return ()


def result_columns(
    analyses: Sequence[Analysis], *, q_values: bool, also: Collection[str] = ()
) -> dict[str, ResultColumn]:
    """The columns of a table of these analyses. `also` names further occasional ones."""
    occasional = set(also)
    for analysis in analyses:
        occasional |= analysis._occasional_results(q_values=q_values)
    columns = {}
    for name, column in analyses[0]._describe_results().items():
        is_wanted = q_values or not column.on_request
        applies = name in occasional or not column.is_occasional
        if is_wanted and applies and analyses[0].offers(name):
            columns[name] = column
    return columns


def needs_raw_p(what: str) -> InputError:
    return InputError(f"{what} needs raw p-values, and this table has only adjusted ones.")


@memoize()
def _estimate_pi0(
    ranked: RankedPValues, estimator: str, bins: str | int, alpha: float, is_partial: bool
) -> Pi0Estimate:
    sample = Pi0Sample(ranked.ascending, bins, alpha)
    return estimate_from_sample(sample, estimator, is_partial=is_partial)
