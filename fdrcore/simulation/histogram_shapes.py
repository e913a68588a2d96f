"""An experiment for each shape of histogram, with what it means and what to do."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from fdrcore.arrays import Floats
from fdrcore.simulation.scenario import Experiment
from fdrcore.stats.analysis.analyze import analyze
from fdrcore.stats.zvalues import p_from_z

SHAPE_GENES = 10_000
SHAPE_REPEATS = 40
_MEAN_Z = 3  # of a real effect


@dataclass(frozen=True)
class HistogramShape:
    """A shape of histogram, with an experiment that gives it.

    Attributes:
        title: Its name.
        cause: What it looks like, and why.
        advice: What to do.
        pvalues: Turns the tests' z-values into p-values.
        real_share: Of the tests.
        keeps_up_to: Larger p-values are left out.
    """

    title: str
    cause: str
    advice: str
    pvalues: Callable[[Floats], Floats]
    real_share: float = 0.05
    keeps_up_to: float = 1.0

    def draw(self, generator: np.random.Generator) -> Experiment:
        is_null = np.arange(SHAPE_GENES) >= self.real_share * SHAPE_GENES
        p = self.pvalues(generator.standard_normal(SHAPE_GENES) + _MEAN_Z * ~is_null)
        kept = p <= self.keeps_up_to
        return Experiment(p[kept], is_null[kept])


def _two_sided(z: Floats) -> Floats:
    return p_from_z(z, "two-sided")


SHAPES = {
    "healthy": HistogramShape(
        "Healthy",
        "Null genes spread evenly, and real effects pile up at 0.",
        "Go ahead.",
        _two_sided,
    ),
    "no_signal": HistogramShape(
        "No signal",
        "It is flat: the drug did nothing, or too little to see. Some p-values are small by "
        "chance.",
        "Report that nothing was found. Do not fall back on raw p-values.",
        _two_sided,
        real_share=0,
    ),
    "hill": HistogramShape(
        "Hill",
        "Both ends are too rare. Here a one-sided test overstates the noise, as when paired "
        "samples are treated as unpaired.",
        "Fix the test, as it is costing you findings. Leave π0 at 1.",
        lambda z: ndtr(-0.6 * z),
    ),
    "u": HistogramShape(
        "U",
        "Both ends are too common. Here a one-sided test understates the noise. Real effects in "
        "both directions give a U too.",
        "Check the test. Use a two-sided one unless the direction was fixed beforehand.",
        lambda z: ndtr(-1.5 * z),
    ),
    "spikes": HistogramShape(
        "Spikes",
        "Only a few p-values are possible. Here they come from 30 permutations, and some are 0.",
        "Run more permutations, and use (b + 1)/(B + 1), which is never 0.",
        lambda z: np.floor(31 * _two_sided(z)).clip(0, 30) / 30,
    ),
    "cut_off": HistogramShape(
        "Cut off",
        "The right side is gone, because only the top of the table was exported.",
        "Get the full table, or enter the total number of tests.",
        _two_sided,
        keeps_up_to=0.1,
    ),
    "inflated": HistogramShape(
        "Inflated",
        "It slopes all the way. Here the treated cells were a batch of their own, which shifts "
        "every gene a little. Very many weak real effects look just the same.",
        "Put the batch in the model. If you cannot, and expect few effects, use the empirical "
        "null.",
        lambda z: _two_sided(1.4 * z),
    ),
    "conservative": HistogramShape(
        "Rising",
        "It climbs towards 1. Here the test overstates the noise, as it does for genes with hardly "
        "any reads.",
        "The list is safe but short. Weighting by the mean count often finds more.",
        lambda z: _two_sided(0.8 * z),
    ),
}


def findings_and_fdr(
    shape: HistogramShape, seed: int, threshold: float = 0.05
) -> tuple[float, float]:
    """Benjamini–Hochberg's mean number of findings, and its FDR."""
    generator = np.random.default_rng(seed)
    outcomes = []
    for _ in range(SHAPE_REPEATS):
        experiment = shape.draw(generator)
        selected = analyze(experiment.p, threshold=threshold).selected
        outcomes.append((selected.sum(), experiment.false_share(selected)))
    found, fdr = np.mean(outcomes, axis=0)
    return float(found), float(fdr)
