"""Two contrasts whose truth is known: a Venn diagram's lists beside the tested ones."""

import numpy as np

from fdrcore.arrays import Floats, Mask
from fdrcore.simulation.mistakes import LEVEL, Outcome
from fdrcore.stats.across_contrasts import same_way_conjunction, welch_difference
from fdrcore.stats.analysis.analyze import adjust_pvalues
from fdrcore.stats.zvalues import p_from_z

N_GENES = 5_000
N_CHANGED = 800
VENN_REPEATS = 30
_STRENGTH = (2.0, 6.0)  # the range of a real effect, in standard errors

ONLY_IN_A = "Significant only in A"
DIFFERENT = "Tested difference"
OVERLAP = "Significant in both"
SHARED = "Tested as shared"


def venn_and_tests(shared: float, seed: int = 0) -> dict[str, Outcome]:
    """A share `shared` of the changed genes change alike in both; the others in just one."""
    generator = np.random.default_rng(seed)
    runs = [_one_experiment(round(shared * N_CHANGED), generator) for _ in range(VENN_REPEATS)]
    return {name: Outcome.mean_of([run[name] for run in runs]) for name in runs[0]}


def _one_experiment(n_shared: int, generator: np.random.Generator) -> dict[str, Outcome]:
    gene = np.arange(N_GENES)
    is_shared = gene < n_shared
    differs = ~is_shared & (gene < N_CHANGED)
    changes_in_a = is_shared | (differs & (gene % 2 == 0))
    changes_in_b = is_shared | (differs & (gene % 2 == 1))
    effects = generator.uniform(*_STRENGTH, N_GENES) * generator.choice([-1, 1], N_GENES)
    z = np.array([changes_in_a, changes_in_b]) * effects + generator.standard_normal((2, N_GENES))
    p = np.array([p_from_z(of_contrast, "two-sided") for of_contrast in z])

    in_a = _passes(p[0])
    in_b = _passes(p[1])
    log_p_differ = welch_difference(z, np.ones_like(z), np.full_like(z, np.inf))
    log_p_shared, _ = same_way_conjunction(np.log(p), np.sign(z), 2)
    return {
        ONLY_IN_A: Outcome.of_list(in_a & ~in_b, is_true=differs),
        DIFFERENT: Outcome.of_list(_passes(np.exp(log_p_differ)), is_true=differs),
        OVERLAP: Outcome.of_list(in_a & in_b, is_true=is_shared),
        SHARED: Outcome.of_list(_passes(np.exp(log_p_shared)), is_true=is_shared),
    }


def _passes(p: Floats) -> Mask:
    return adjust_pvalues(p) <= LEVEL
