"""Simulated rows that belong to genes, with the truth."""

import numpy as np
import pandas as pd
from scipy.special import ndtr
from scipy.stats import false_discovery_control

SIZES = {
    "few": lambda random, count: random.integers(1, 4, count),
    "many": lambda random, count: np.full(count, 25),
    "very unequal": lambda random, count: np.ceil(random.pareto(1, count)).clip(1, 300).astype(int),
}


def rows_of_genes(seed, sizes="few", correlation=0.3, count=600, effects=None):
    """Shuffled and with gaps. `true` is each row's effect; the first fifth of the genes change."""
    random = np.random.default_rng(seed)
    owner = np.repeat(np.arange(count), SIZES[sizes](random, count))
    if effects is None:
        of_gene = (np.arange(count) < count // 5) * random.choice([-3.5, 3.5], count)
        true = of_gene[owner] * (random.random(len(owner)) < 0.7)
    else:
        true = effects(random, owner)
    z = true + correlation**0.5 * random.standard_normal(count)[owner]
    z += (1 - correlation) ** 0.5 * random.standard_normal(len(owner))
    table = pd.DataFrame(
        {
            "probe": [f"pr{at}" for at in range(len(z))],
            "gene": [f"g{at}" for at in owner],
            "logFC": z / 4,
            "lfcSE": 0.25,
            "pvalue": np.where(random.random(len(z)) < 0.03, np.nan, 2 * ndtr(-abs(z))),
        }
    )
    order = random.permutation(len(table))
    return table.iloc[order], pd.Series(true / 4, table.probe)


def simes_by_gene(table, p="pvalue"):
    """The smallest Benjamini–Hochberg value within a gene is Simes' p-value."""
    tested = table.dropna(subset=p)
    return tested.groupby("gene")[p].agg(lambda rows: false_discovery_control(rows).min())
