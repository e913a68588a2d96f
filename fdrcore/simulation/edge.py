"""How false a list is as a whole, and how false at its edge."""

from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.simulation.scenario import Scenario, draw_experiment
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.analyze import analyze

EDGE_SCREEN = Scenario(n_tests=20_000, pi0=0.9, strength=3.4)
EDGE_REPEATS = 20
_TENTHS = 10


@dataclass(frozen=True, eq=False)
class ListAndEdge:
    """The false shares of a list and of its parts, counted against the truth in many experiments.

    Attributes:
        example: One of the experiments.
        false_in_list: Of the whole list.
        false_by_tenth: From the strongest tenth of the list to the weakest.
    """

    example: Analysis
    false_in_list: float
    false_by_tenth: Floats

    @property
    def false_at_edge(self) -> float:
        return float(self.false_by_tenth[-1])


def list_and_edge(threshold: float, seed: int = 0) -> ListAndEdge:
    generator = np.random.default_rng(seed)
    shares = []
    for _ in range(EDGE_REPEATS):
        experiment = draw_experiment(EDGE_SCREEN, generator)
        analysis = analyze(experiment.p, threshold=threshold, pi0=EDGE_SCREEN.pi0)
        listed = analysis.by_rank.order[: analysis.by_rank.n_selected]
        tenths = np.array_split(experiment.is_null[listed], _TENTHS)
        shares.append([is_false.mean() for is_false in tenths])
    by_tenth = np.mean(shares, axis=0)
    return ListAndEdge(analysis, float(by_tenth.mean()), by_tenth)
