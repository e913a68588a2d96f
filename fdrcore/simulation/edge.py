"""How false a list is as a whole, and how false at its edge."""

from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.simulation.scenario import Scenario, draw
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.analyze import analyze

EDGE_SCREEN = Scenario(n_tests=20_000, pi0=0.9, strength=3.4)
RUNS = 20
EDGE = 0.1  # the weakest tenth of a list


@dataclass(frozen=True, eq=False)
class Edge:
    """`example` is one experiment. The shares are counted against the truth over all of them.

    `false_by_tenth` runs from the strongest tenth of the list to the weakest.
    """

    example: Analysis
    false_in_list: float
    false_by_tenth: Floats

    @property
    def false_at_edge(self) -> float:
        return float(self.false_by_tenth[-1])


def list_and_edge(threshold: float, seed: int = 0) -> Edge:
    generator, tenths = np.random.default_rng(seed), round(1 / EDGE)
    shares = []
    for _ in range(RUNS):
        experiment = draw(EDGE_SCREEN, generator)
        analysis = analyze(experiment.p, threshold=threshold, pi0=EDGE_SCREEN.pi0)
        is_false = experiment.is_null[analysis.by_rank.order[: analysis.by_rank.n_selected]]
        shares.append([part.mean() for part in np.array_split(is_false, tenths)])
    by_tenth = np.mean(shares, axis=0)
    return Edge(analysis, float(by_tenth.mean()), by_tenth)
