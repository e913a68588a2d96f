"""Genes with several rows each: the genes of the significant rows, beside a test of each gene."""

import numpy as np

from fdrcore.simulation.mistakes import LEVEL, Outcome
from fdrcore.stats.analysis.analyze import adjust_pvalues
from fdrcore.stats.per_gene import RowsByGene
from fdrcore.stats.zvalues import p_from_z

N_GENES = 2_000
N_CHANGED = 200
REPEATS = 20
ROWS_PER_GENE = (1, 2, 3, 5, 10, 20)
FROM_ROWS = "Genes with a significant row"
TESTED_ONCE = "Each gene tested once"
_STRENGTH = (2.0, 5.0)  # the range of a real effect, in standard errors
_CORRELATION = 0.3  # between the errors of a gene's rows


def gene_lists(seed: int = 0) -> dict[str, list[Outcome]]:
    """For each way to the list, its mean outcome at each of `ROWS_PER_GENE`."""
    generator = np.random.default_rng(seed)
    outcomes: dict[str, list[Outcome]] = {FROM_ROWS: [], TESTED_ONCE: []}
    for n_rows in ROWS_PER_GENE:
        runs = [_one_experiment(n_rows, generator) for _ in range(REPEATS)]
        for name, means in outcomes.items():
            means.append(Outcome.mean_of([run[name] for run in runs]))
    return outcomes


def _one_experiment(n_rows: int, generator: np.random.Generator) -> dict[str, Outcome]:
    is_real = np.arange(N_GENES) < N_CHANGED
    gene_of_row = np.repeat(np.arange(N_GENES), n_rows)
    of_gene = is_real * generator.uniform(*_STRENGTH, N_GENES)
    of_gene += _CORRELATION**0.5 * generator.standard_normal(N_GENES)
    of_row = (1 - _CORRELATION) ** 0.5 * generator.standard_normal(len(gene_of_row))
    p = p_from_z(of_gene[gene_of_row] + of_row, "two-sided")
    by_gene = RowsByGene.from_order(np.argsort(p), gene_of_row, N_GENES)
    return {
        FROM_ROWS: Outcome.of_list(by_gene.count(adjust_pvalues(p) <= LEVEL) > 0, is_real),
        TESTED_ONCE: Outcome.of_list(adjust_pvalues(by_gene.simes(p)) <= LEVEL, is_real),
    }
