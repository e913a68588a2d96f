"""Which rows of the significant genes changed, and so which way each gene went."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.stats.analysis.grouped import GroupedAnalysis
from fdrcore.stats.per_gene import NO_GENE, level_within_genes
from fdrcore.study.feature_column import FeatureColumn
from fdrcore.study.genes.gene_table import Genes

CHANGED_COUNT = "rows changed"
_MOST_NAMED = 50  # rows in one cell; a gene can have thousands of variants


@dataclass(frozen=True, eq=False)
class RowVerdicts:
    """`is_significant` is by gene, and `is_changed` by row of the user's table."""

    genes: Genes
    is_significant: Mask
    is_changed: Mask

    @classmethod
    def from_analyses(cls, genes: Genes, analyses: GroupedAnalysis) -> Self:
        levels = np.full(len(genes.codes.names), np.nan)
        for name, analysis in analyses.groups.items():
            levels[analyses.grouping.rows[name]] = level_within_genes(
                analysis.selected, analysis.m, analysis.settings.threshold
            )
        return cls(genes, ~np.isnan(levels), genes.by_gene.changed_rows(genes.row_p.p, levels))

    @cached_property
    def signs(self) -> Floats | None:
        """That of a gene's best row, or NaN if the rows that changed go both ways."""
        direction = self.genes.source.table.direction
        if direction is None:
            return None
        return np.where(self.is_mixed, np.nan, self.genes.of_best_rows(direction))

    @property
    def columns(self) -> list[FeatureColumn]:
        """For the table of genes."""
        columns = [
            FeatureColumn.from_counts(CHANGED_COUNT, self.genes.by_gene.count(self.is_changed)),
            FeatureColumn("which rows changed", self._names_of_changed_rows()),
        ]
        if self.signs is not None:
            cases = [~self.is_significant, self.is_mixed, self.signs > 0, self.signs < 0]
            words = np.select(cases, ["", "mixed", "up", "down"], "")
            columns.append(FeatureColumn("direction", pa.array(words, pa.string())))
        return columns

    @property
    def is_in_significant_gene(self) -> Mask:
        """By row."""
        gene_of_row = self.genes.codes.gene_of_row
        return np.where(gene_of_row == NO_GENE, False, self.is_significant[gene_of_row])

    def rows_of(self, gene: int) -> Indices:
        """Its tested rows, with the best first."""
        by_gene = self.genes.by_gene
        return by_gene.rows[np.flatnonzero(by_gene.genes == gene)]

    @cached_property
    def is_mixed(self) -> Mask:
        direction = self.genes.source.table.direction
        assert direction is not None
        n_up = self.genes.by_gene.count(self.is_changed & (direction > 0))
        n_down = self.genes.by_gene.count(self.is_changed & (direction < 0))
        return (n_up > 0) & (n_down > 0)

    def _names_of_changed_rows(self) -> pa.Array:
        by_gene = self.genes.by_gene
        is_named = self.is_changed[by_gene.rows] & (by_gene.ranks <= _MOST_NAMED)
        names: list[list[str]] = [[] for _ in by_gene.sizes]
        row_names = self.genes.row_names(by_gene.rows[is_named])
        for gene, name in zip(by_gene.genes[is_named].tolist(), row_names, strict=True):
            names[gene].append(name)
        n_changed = by_gene.count(self.is_changed)
        for gene in np.flatnonzero(n_changed > _MOST_NAMED):
            names[gene].append(f"and {n_changed[gene] - _MOST_NAMED:,} more")
        return pa.array(["; ".join(of_gene) for of_gene in names], pa.string())
