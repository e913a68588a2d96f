"""Drawing one experiment."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, Mask
from fdrcore.options import normalize_field
from fdrcore.simulation.two_group import TwoGroupModel
from fdrcore.stats.settings import MAX_SEED
from fdrcore.stats.validation import check_choice, check_count, check_number
from fdrcore.stats.zvalues import p_from_z

MAX_SIMULATED_TESTS = 100_000


@dataclass(frozen=True)
class Alternative:
    """How real effects behave: `pvalues` turns standard normal noise into their p-values."""

    label: str
    parameter: str
    meaning: str
    default: float
    limits: tuple[float, float]
    pvalues: Callable[[Floats, float], Floats]


ALTERNATIVE_SHAPES = {
    "normal": Alternative(
        label="Shifted normal",
        parameter="Mean z of real effects",
        meaning="Real effects have z-values around this mean. Larger is easier to find.",
        default=3.0,
        limits=(0.0, 8.0),
        pvalues=lambda noise, mean: p_from_z(noise + mean, "two-sided"),
    ),
    "uniform": Alternative(
        label="Uniform near zero",
        parameter="Largest p-value of real effects",
        meaning="Real effects have p-values spread evenly from 0 to this value.",
        default=0.01,
        limits=(0.001, 0.5),
        pvalues=lambda noise, top: top * p_from_z(noise, "two-sided"),
    ),
    "beta": Alternative(
        label="Beta",
        parameter="Shape a of Beta(a, 1)",
        meaning="Real effects have p-values from Beta(a, 1). Smaller a is easier to find.",
        default=0.2,
        limits=(0.02, 1.0),
        pvalues=lambda noise, a: p_from_z(noise, "two-sided") ** (1 / a),
    ),
}


@dataclass(frozen=True)
class Scenario:
    """A kind of experiment, with two-sided tests.

    Attributes:
        n_tests: How many tests it has.
        pi0: The share with no real effect.
        alternative: How real effects behave: "normal", "uniform" or "beta".
        strength: The alternative's parameter, such as the mean z.
        correlation: Between every two z-values.
        seed: The same seed gives the same experiment.
        confounding: The sd of a bias in each z, which widens the null.
        covariate: Add one that runs higher for real effects and is independent of p.

    Examples:
        >>> from fdrcore import simulation
        >>> simulation.Scenario(n_tests=200, pi0=0.9).n_null
        180
    """

    n_tests: int = 100
    pi0: float = 0.8
    alternative: str = "normal"
    strength: float | None = None
    correlation: float = 0.0
    seed: int = 0
    confounding: float = 0.0
    covariate: bool = False

    def __post_init__(self) -> None:
        count = check_count("n_tests", self.n_tests, 1, MAX_SIMULATED_TESTS)
        normalize_field(self, "n_tests", count)
        normalize_field(self, "seed", check_count("seed", self.seed, 0, MAX_SEED))
        check_number("pi0", self.pi0, 0, 1)
        check_choice("alternative", self.alternative, ALTERNATIVE_SHAPES)
        check_number("strength", self.parameter, *self.shape.limits)
        check_number("correlation", self.correlation, 0, 0.99)
        check_number("confounding", self.confounding, 0, 5)

    @property
    def shape(self) -> Alternative:
        """How its real effects behave."""
        return ALTERNATIVE_SHAPES[self.alternative]

    @property
    def parameter(self) -> float:
        """`strength`, or the shape's default."""
        return self.shape.default if self.strength is None else self.strength

    @property
    def n_null(self) -> int:
        """The number of tests with no real effect."""
        return round(self.pi0 * self.n_tests)

    def __str__(self) -> str:
        parts = [
            f"{self.n_tests:,} tests",
            f"{self.shape.label.lower()} effects ({self.parameter:g})",
            f"correlation {self.correlation:g}",
        ]
        if self.confounding:
            parts.append(f"confounding {self.confounding:g}")
        if self.covariate:
            parts.append("with a covariate")
        return ", ".join([*parts, f"seed {self.seed}"])


@dataclass(frozen=True, eq=False)
class Experiment:
    """P-values, and which of them come from tests with no real effect.

    Attributes:
        p: The p-values.
        is_null: Which tests have no real effect.
        covariate: If the scenario has one.

    Examples:
        >>> from fdrcore import simulation
        >>> experiment = simulation.simulate(simulation.Scenario())
        >>> experiment.false_share(experiment.p <= 1)
        0.8
    """

    p: Floats
    is_null: Mask
    covariate: Floats | None = None

    def false_among(self, selected: Mask) -> int:
        """How many of the selected tests have no real effect."""
        return int(np.count_nonzero(selected & self.is_null))

    def false_share(self, selected: Mask) -> float:
        """Of an empty list it is 0, as in the definition of the FDR."""
        return self.false_among(selected) / max(int(selected.sum()), 1)

    def to_csv(self) -> bytes:
        """The experiment as a table that the dashboard can read."""
        columns = {
            "feature": [f"test {number}" for number in range(1, len(self.p) + 1)],
            "p_value": [repr(p) for p in self.p.tolist()],
            "truth": ["no effect" if is_null else "real effect" for is_null in self.is_null],
        }
        if self.covariate is not None:
            columns["mean_count"] = [f"{value:.5g}" for value in self.covariate]
        rows = [tuple(columns), *zip(*columns.values(), strict=True)]
        return "".join(",".join(row) + "\n" for row in rows).encode()


def simulate(scenario: Scenario) -> Experiment:
    """One experiment. The same scenario always gives the same result.

    Args:
        scenario: What to draw.

    Returns:
        The p-values, with the truth about each.

    Examples:
        >>> from fdrcore import simulation
        >>> len(simulation.simulate(simulation.Scenario(n_tests=50)).p)
        50
    """
    return draw_experiment(scenario, np.random.default_rng(scenario.seed))


def draw_experiment(scenario: Scenario, generator: np.random.Generator) -> Experiment:
    n_tests = scenario.n_tests
    is_null = np.arange(n_tests) < scenario.n_null
    # One draw that all tests share gives every two of them the same correlation.
    noise = math.sqrt(1 - scenario.correlation) * generator.standard_normal(n_tests)
    noise += math.sqrt(scenario.correlation) * generator.standard_normal()
    if scenario.confounding:
        noise += scenario.confounding * generator.standard_normal(n_tests)
    p = p_from_z(noise, "two-sided")
    real = slice(scenario.n_null, None)
    p[real] = scenario.shape.pvalues(noise[real], scenario.parameter)
    if not scenario.covariate:
        return Experiment(p, is_null)
    # Like a mean count from 1 to 10,000, which leans high for real effects.
    height = generator.random(n_tests) ** np.where(is_null, 1, 0.2)
    return Experiment(p, is_null, covariate=10 ** (4 * height))


def draw_zvalues(model: TwoGroupModel, n_tests: int, seed: int) -> Floats:
    """Signed z-values from the two-group model."""
    z = np.random.default_rng(seed).standard_normal(n_tests)
    z[round(model.pi0 * n_tests) :] += model.effect
    return z
