"""Two contrasts whose truth is known: a Venn diagram's lists beside the tested ones."""

from functools import lru_cache

import numpy as np

from fdrcore.arrays import Floats, Mask
from fdrcore.simulation.mistakes import LEVEL, Outcome
from fdrcore.stats import across_contrasts as across
from fdrcore.stats.analysis.analyze import adjust_pvalues
from fdrcore.stats.zvalues import p_from_z

GENES, CHANGED, REPEATS = 5_000, 800, 30
ONLY_IN_A, DIFFERENT, OVERLAP, SHARED = (
    "Significant only in A",
    "Tested difference",
    "Significant in both",
    "Tested as shared",
)
_STRENGTH = (2.0, 6.0)  # of a real effect, in standard errors


@lru_cache(maxsize=32)
def venn_and_tests(shared: float, seed: int = 0) -> dict[str, Outcome]:
    """`shared` of the changed genes change alike in both; the others in just one."""
    generator = np.random.default_rng(seed)
    runs = [_one_run(round(shared * CHANGED), generator) for _ in range(REPEATS)]
    return {name: Outcome(*np.mean([run[name] for run in runs], axis=0)) for name in runs[0]}


def _one_run(shared: int, generator: np.random.Generator) -> dict[str, tuple[float, int]]:
    gene = np.arange(GENES)
    sizes = generator.uniform(*_STRENGTH, GENES) * generator.choice([-1, 1], GENES)
    changes = [(gene < shared) | (gene < CHANGED) & (gene % 2 == half) for half in (0, 1)]
    z = np.array(changes) * sizes + generator.standard_normal((2, GENES))
    p = np.array([p_from_z(own, "two-sided") for own in z])
    in_a, in_b = map(_passes, p)
    difference = across.welch_difference(z, np.ones_like(z), np.full_like(z, np.inf))
    differs, is_shared = changes[0] != changes[1], changes[0] & changes[1]
    lists = {
        ONLY_IN_A: (in_a & ~in_b, differs),
        DIFFERENT: (_passes(np.exp(difference)), differs),
        OVERLAP: (in_a & in_b, is_shared),
        SHARED: (
            _passes(np.exp(across.same_way_conjunction(np.log(p), np.sign(z), 2)[0])),
            is_shared,
        ),
    }
    return {
        name: ((listed & ~true).sum() / max(listed.sum(), 1), (listed & true).sum())
        for name, (listed, true) in lists.items()
    }


def _passes(p: Floats) -> Mask:
    return adjust_pvalues(p) <= LEVEL
