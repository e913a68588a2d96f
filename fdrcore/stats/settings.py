"""The options that define a correction."""

from dataclasses import dataclass

import numpy as np

from fdrcore.errors import InputError
from fdrcore.options import normalize_field, option, parse_number_or_name
from fdrcore.stats.adjustment import BY_CORRELATIONS, METHODS, canonical_method_name
from fdrcore.stats.pi0.bins import BIN_RULES, check_bins
from fdrcore.stats.pi0.estimators import ESTIMATORS
from fdrcore.stats.ranks import TIES
from fdrcore.stats.validation import check_choice, check_count, check_number
from fdrcore.stats.zvalues import ALTERNATIVES

NULLS = ("theoretical", "empirical")
MAX_TESTS = 10**15  # a float holds every whole number up to here
MAX_SEED = 2**32 - 1


@dataclass(frozen=True)
class Settings:
    """How a list of p-values is corrected. `analyze` describes each field."""

    method: str = option("bh", ", ".join(METHODS))
    threshold: float = option(
        0.05, "adjusted p-values up to this are significant", value_name="LEVEL", parse=float
    )
    pi0: float | str = option(
        1.0,
        f"a number or {', '.join(ESTIMATORS)}",
        value_name="SHARE|NAME",
        parse=parse_number_or_name,
    )
    alternative: str = option("two-sided", ", ".join(ALTERNATIVES), value_name="SIDE")
    by_correlation: str = option("positive", ", ".join(BY_CORRELATIONS), value_name="SIGN")
    odds: float = option(
        1.0, "prior odds of a real effect, for the lower bound", value_name="ODDS", parse=float
    )
    bins: str | int = option(
        "scott",
        f"a count or {', '.join(BIN_RULES)}",
        value_name="COUNT|RULE",
        parse=parse_number_or_name,
    )
    ties: str = option("max", ", ".join(TIES), value_name="RULE")
    seed: int = option(0, "for random ties", value_name="NUMBER", parse=int)
    drop_missing: bool = option(True, "count rows with no p-value as tests")
    n_tests: int | None = option(
        None,
        "total number of tests (per group), if only some are listed",
        value_name="COUNT",
        parse=float,  # so that 2e4 can be typed
        in_links=False,  # it describes one table, and would be wrong for the recipient's
    )
    null: str = option(
        "theoretical", "theoretical, or empirical to widen it to fit the data", value_name="KIND"
    )

    def __post_init__(self) -> None:
        normalize_field(self, "method", canonical_method_name(self.method))
        check_choice("null", self.null, NULLS)
        check_choice("method", self.method, METHODS)
        check_choice("alternative", self.alternative, ALTERNATIVES)
        check_choice("by_correlation", self.by_correlation, BY_CORRELATIONS)
        check_choice("ties", self.ties, TIES)
        if not isinstance(self.drop_missing, bool | np.bool_):
            raise InputError(f"drop_missing must be True or False; got {self.drop_missing!r}.")
        normalize_field(self, "drop_missing", bool(self.drop_missing))
        normalize_field(self, "threshold", check_number("threshold", self.threshold, 0, 1))
        normalize_field(self, "odds", check_number("odds", self.odds, 0, exclude_low=True))
        normalize_field(self, "bins", check_bins(self.bins))
        normalize_field(self, "seed", check_count("seed", self.seed, 0, MAX_SEED))
        if isinstance(self.pi0, str):
            check_choice("pi0, unless it is a number,", self.pi0, ESTIMATORS)
        else:
            normalize_field(self, "pi0", check_number("pi0", self.pi0, 0, 1, exclude_low=True))
        if self.n_tests is not None:
            normalize_field(self, "n_tests", check_count("n_tests", self.n_tests, 1, MAX_TESTS))
