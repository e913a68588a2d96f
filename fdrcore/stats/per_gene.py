"""One p-value for each gene from those of its rows, and which rows of a significant gene changed.

A "gene" is whatever several rows belong to. The first step is Simes' test (1986), and the second
is that of Benjamini and Bogomolov (2014).
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.stats.across_contrasts import either_way, one_sided

NO_GENE = -1
_ROUNDING = 1e-12  # a gene that passes by a hair must not lose its best row to it


@dataclass(frozen=True, eq=False)
class RowsByGene:
    """The tested rows, gene by gene and with each gene's smallest p-value first.

    Attributes:
        rows: Their places in the table.
        genes: The gene of each.
        ranks: The rank of each within its gene, from 1.
        sizes: For each gene, how many tested rows it has.
    """

    rows: Indices
    genes: Indices
    ranks: Indices
    sizes: Indices

    @classmethod
    def from_order(cls, rows_by_p: Indices, gene_of_row: Indices, n_genes: int) -> Self:
        """`rows_by_p` are the tested rows, from the smallest p-value up."""
        rows = rows_by_p[gene_of_row[rows_by_p] != NO_GENE]
        rows = rows[np.argsort(gene_of_row[rows], kind="stable")]
        genes = gene_of_row[rows]
        sizes = np.bincount(genes, minlength=n_genes)
        starts = np.cumsum(sizes) - sizes
        return cls(rows, genes, np.arange(1, len(rows) + 1) - starts[genes], sizes)

    @property
    def best_rows(self) -> Indices:
        """For each gene, its row with the smallest p-value; −1 if it has no tested row."""
        best = np.full(len(self.sizes), -1)
        best[self.sizes > 0] = self.rows[self.ranks == 1]
        return best

    def simes(self, p: Floats) -> Floats:
        """For each gene, the least of n · p(j) / j over its n rows. NaN if it has none."""
        return self._least_of_each_gene(p[self.rows] * self._factors)

    def log_simes(self, log_p: Floats) -> Floats:
        """The same in natural logarithms, which do not underflow."""
        return self._least_of_each_gene(log_p[self.rows] + np.log(self._factors))

    def changed_rows(self, p: Floats, levels: Floats) -> Mask:
        """Benjamini–Hochberg within each gene at that gene's level, which is NaN for no test."""
        passes = p[self.rows] * self._factors <= levels[self.genes] * (1 + _ROUNDING)
        last_to_pass = np.zeros(len(self.sizes), dtype=int)
        np.maximum.at(last_to_pass, self.genes[passes], self.ranks[passes])
        changed = np.zeros(len(p), dtype=bool)
        changed[self.rows] = self.ranks <= last_to_pass[self.genes]
        return changed

    def count(self, is_counted: Mask) -> Indices:
        """For each gene, how many of its tested rows are."""
        return np.bincount(self.genes[is_counted[self.rows]], minlength=len(self.sizes))

    @property
    def _factors(self) -> Floats:
        return self.sizes[self.genes] / self.ranks

    def _least_of_each_gene(self, values: Floats) -> Floats:
        least = np.full(len(self.sizes), np.nan)
        least[self.sizes > 0] = np.minimum.reduceat(values, np.flatnonzero(self.ranks == 1))
        return least


def level_within_genes(is_significant: Mask, n_tested: int, threshold: float) -> Floats:
    """γ · R / G for each of the R significant genes of G, and NaN for the others."""
    return np.where(is_significant, threshold * is_significant.sum() / n_tested, np.nan)


@dataclass(frozen=True, eq=False)
class DirectedGenes:
    """For each gene, the evidence that one of its rows rose, or that one fell.

    Attributes:
        log_p: Twice the smaller of the two one-sided p-values, as a natural logarithm.
        signs: The side that won: 1 or −1, or 0 for neither.
        rows: The strongest row on that side; −1 for a gene with no tested row.
    """

    log_p: Floats
    signs: Floats
    rows: Indices

    @classmethod
    def from_rows(cls, log_p: Floats, signs: Floats, gene_of_row: Indices, n_genes: int) -> Self:
        """The sign of the best row would not do: other rows can lend it their evidence."""
        tested = np.flatnonzero(~np.isnan(log_p))

        def one_way(side: Floats) -> tuple[Floats, Indices]:
            by_gene = RowsByGene.from_order(tested[np.argsort(side[tested])], gene_of_row, n_genes)
            return by_gene.log_simes(side), by_gene.best_rows

        (up, rising), (down, falling) = map(one_way, one_sided(log_p, signs))
        return cls(either_way(up, down), np.sign(down - up), np.where(up <= down, rising, falling))
