"""The choices that hold for all of a visitor's tables."""

from dataclasses import dataclass, field
from typing import Any, Self

from fdrcore.options import OptionChanges
from fdrcore.stats.settings import Settings
from pages.components.state.background import BackgroundRun
from pages.components.state.table import Remedies

ALL_NULL = "all_null"  # as the source of π0: 1
BY_HAND = "by_hand"  # as the source of π0: `pi0_value`
BIN_COUNT = "count"  # as the rule for bins: `bins_count`


@dataclass(slots=True)
class Correction:
    """The `Settings` other than `Remedies`, as the controls hold them.

    π0 and the bins each have two controls: a menu, and a number for one of its entries.
    """

    method: str = "bh"
    threshold: float = 0.05
    pi0_source: str = ALL_NULL
    pi0_value: float = 0.9
    bins_rule: str = "scott"
    bins_count: int = 20
    ties: str = "max"
    seed: int = 0
    odds: float = 1.0
    by_correlation: str = "positive"

    @classmethod
    def from_settings(cls, settings: Settings) -> Self:
        correction = cls(
            method=settings.method,
            threshold=settings.threshold,
            ties=settings.ties,
            seed=settings.seed,
            odds=settings.odds,
            by_correlation=settings.by_correlation,
        )
        correction.set_pi0(settings.pi0)
        if isinstance(settings.bins, str):
            correction.bins_rule = settings.bins
        else:
            correction.bins_rule = BIN_COUNT
            correction.bins_count = settings.bins
        return correction

    def set_pi0(self, pi0: float | str) -> None:
        if isinstance(pi0, str):
            self.pi0_source = pi0
        elif pi0 == 1:
            self.pi0_source = ALL_NULL
        else:
            self.pi0_source = BY_HAND
            self.pi0_value = pi0

    def change(self, changes: OptionChanges) -> None:
        self.method = changes.get("method", self.method)
        self.by_correlation = changes.get("by_correlation", self.by_correlation)
        if "pi0" in changes:
            self.set_pi0(changes["pi0"])

    def to_settings(self, remedies: Remedies) -> Settings:
        fixed_pi0 = {ALL_NULL: 1.0, BY_HAND: self.pi0_value}
        return Settings(
            method=self.method,
            threshold=self.threshold,
            pi0=fixed_pi0.get(self.pi0_source, self.pi0_source),
            bins=self.bins_count if self.bins_rule == BIN_COUNT else self.bins_rule,
            ties=self.ties,
            seed=self.seed,
            odds=self.odds,
            by_correlation=self.by_correlation,
            null=remedies.null,
            alternative=remedies.alternative,
            drop_missing=remedies.drop_missing,
            n_tests=remedies.n_tests,
        )


@dataclass(slots=True)
class LearnProgress:
    """Where the visitor is in the lessons.

    Attributes:
        lesson: The key of the one that is open.
        revealed: Those that show their answer without asking for a prediction.
        shape: The one that the lesson on histograms shows.
        mistake: The one that the lesson on fooling yourself shows.
        seed: For the simulations.
        awaits_prediction: Whether the rest of the lesson is still hidden.
        was_just_opened: Whether the page has yet to scroll to its start.
    """

    lesson: str = "many-tests"
    revealed: set[str] = field(default_factory=set)
    shape: str = "healthy"
    mistake: str = "only_hits"
    seed: int = 0
    awaits_prediction: bool = False
    was_just_opened: bool = False


@dataclass(slots=True)
class SimulationChoices:
    """What buttons on the Simulate page change. `runs` are the long ones, by name."""

    n_tests: int = 100
    seed: int = 0
    must_run_again: bool = False
    runs: dict[str, BackgroundRun[Any]] = field(default_factory=dict)
