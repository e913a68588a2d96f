"""The choices that define an analysis, validated once."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fdrcore.errors import InputError
from fdrcore.options import changed_options, number_or_name, option
from fdrcore.stats.adjustment import BY_CORRELATIONS, METHODS, method_name
from fdrcore.stats.pi0.bins import BIN_RULES, check_bins
from fdrcore.stats.pi0.estimators import ESTIMATORS
from fdrcore.stats.ranks import TIES
from fdrcore.stats.validation import check_choice, check_count, check_number
from fdrcore.stats.zvalues import ALTERNATIVES

NULLS = ("theoretical", "empirical")
MAX_TESTS = 10**15
MAX_SEED = 2**32 - 1


@dataclass(frozen=True)
class Settings:
    """See `analyze` for the meaning of each field."""

    method: str = option("bh", ", ".join(METHODS))
    threshold: float = option(0.05, "adjusted p-values up to this are significant", float)
    pi0: float | str = option(1.0, f"a number or {', '.join(ESTIMATORS)}", number_or_name)
    alternative: str = option("two-sided", ", ".join(ALTERNATIVES))
    by_correlation: str = option("positive", ", ".join(BY_CORRELATIONS))
    odds: float = option(1.0, "prior odds of a real effect, for the lower bound", float)
    bins: str | int = option("scott", f"a count or {', '.join(BIN_RULES)}", number_or_name)
    ties: str = option("max", ", ".join(TIES))
    seed: int = option(0, "for random ties", int)
    drop_missing: bool = option(
        True, "count rows with no p-value as tests", spelled="--count-missing"
    )
    n_tests: int | None = option(
        None,
        "total number of tests (per group), if only some are listed",
        float,
        in_links=False,  # it describes one table, and would be wrong for the recipient's
    )
    null: str = option("theoretical", "theoretical, or empirical to widen it to fit the data")

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", method_name(self.method))
        check_choice("null", self.null, NULLS)
        check_choice("method", self.method, METHODS)
        check_choice("alternative", self.alternative, ALTERNATIVES)
        check_choice("by_correlation", self.by_correlation, BY_CORRELATIONS)
        check_choice("ties", self.ties, TIES)
        if not isinstance(self.drop_missing, bool | np.bool_):
            raise InputError(f"drop_missing must be True or False; got {self.drop_missing!r}.")
        plain: dict[str, object] = {
            "threshold": check_number("threshold", self.threshold, 0, 1),
            "odds": check_number("odds", self.odds, 0, above=True),
            "bins": check_bins(self.bins),
            "seed": check_count("seed", self.seed, 0, MAX_SEED),
            "drop_missing": bool(self.drop_missing),
        }
        if isinstance(self.pi0, str):
            check_choice("pi0, unless it is a number,", self.pi0, ESTIMATORS)
        else:
            plain["pi0"] = check_number("pi0", self.pi0, 0, 1, above=True)
        if self.n_tests is not None:
            plain["n_tests"] = check_count("n_tests", self.n_tests, 1, MAX_TESTS)
        for name, value in plain.items():
            object.__setattr__(self, name, value)

    def changed(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        return changed_options(self)
