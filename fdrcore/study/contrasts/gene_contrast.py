"""Contrasts whose rows have first been combined into one test for each gene."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.memo import memoize
from fdrcore.phrasing import quote
from fdrcore.reading.spellings import NO_NAME
from fdrcore.stats.per_gene import DirectedGenes
from fdrcore.stats.settings import Settings
from fdrcore.stats.standard_errors import StandardErrors
from fdrcore.study.contrasts.contrast import Contrast, ContrastOrigin
from fdrcore.study.contrasts.keys import possible_key_columns
from fdrcore.study.design import Design
from fdrcore.study.genes.gene_table import Genes, take_or_nan
from fdrcore.study.hypotheses.any_row import genes_of
from fdrcore.study.study import Study, build_study


@dataclass(frozen=True, eq=False)
class GeneOrigin(ContrastOrigin):
    """Its `prepared` table has a row for each gene."""

    genes: Genes = field(kw_only=True)

    @memoize()
    def study(self, settings: Settings) -> Study:
        design = Design(group_by=self.by, per=self.genes.column)
        return build_study(self.genes.source, settings, design)

    @cached_property
    def directed(self) -> DirectedGenes | None:
        genes = self.genes
        direction = genes.source.table.direction
        if direction is None:
            return None
        return DirectedGenes.from_rows(
            genes.row_log_p, direction, genes.codes.gene_of_row, len(genes.codes.names)
        )


@dataclass(frozen=True, eq=False)
class GeneContrast(Contrast):
    """A gene is up if there is more evidence that one of its rows rose than that one fell."""

    origin: GeneOrigin

    @property
    def key_column(self) -> str:
        return self.origin.genes.column

    @cached_property
    def signed_log_p(self) -> Floats:
        directed = self.origin.directed
        return self.log_p if directed is None else directed.log_p[self.rows]

    @cached_property
    def signs(self) -> Floats:
        directed = self.origin.directed
        return np.full(len(self.rows), np.nan) if directed is None else directed.signs[self.rows]

    @cached_property
    def effect(self) -> Floats:
        """That of its strongest row in its own direction."""
        directed = self.origin.directed
        if directed is None:
            return self.table.comparable_effect[self.rows]
        effects = self.origin.genes.source.table.comparable_effect
        return take_or_nan(effects, directed.rows[self.rows])

    def true_standard_errors(self) -> StandardErrors:
        error = InputError(
            "A difference cannot be tested once for each gene: its effect is that of its best row, "
            "which is overstated and has no standard error. Ask what is shared, or test each row."
        )
        raise error.offering("Ask what is shared", question="shared").offering(
            "Test each row", per=None
        )


def as_gene_contrasts(contrasts: Mapping[str, Contrast], per: str) -> dict[str, Contrast]:
    named = [one for one in contrasts.values() if per in one.table.raw.names]
    model = named[0] if named else next(iter(contrasts.values()))
    per = model.table.raw.resolve_column("per", per)
    origins: dict[ContrastOrigin, GeneOrigin] = {}
    by_gene: dict[str, Contrast] = {}
    for name, contrast in contrasts.items():
        origin = contrast.origin
        if origin not in origins:
            column = per if per in contrast.table.raw.names else _column_like(model, per, contrast)
            genes = genes_of(origin.prepared, column, origin.by, origin.prepared.ranked)
            origins[origin] = GeneOrigin(genes.prepared, origin.by, genes=genes)
        if contrast.group in origins[origin].grouping.rows:
            by_gene[name] = GeneContrast(name, origins[origin], contrast.group)
    return by_gene


def _column_like(model: Contrast, column: str, contrast: Contrast) -> str:
    """Another program's table has the same genes under another heading."""
    names = pc.unique(model.cells(column))
    names = names.filter(pc.invert(pc.is_in(names, pa.array(NO_NAME))))
    n_shared = {
        other: pc.sum(pc.is_in(names, pc.unique(contrast.cells(other)))).as_py() or 0
        for other in possible_key_columns(contrast)
    }
    if not any(n_shared.values()):
        raise InputError(
            f"{quote(contrast.name)} has no column {quote(column)}, and no other with the same "
            "names in it. Add the genes to that table."
        ).offering("Test each row", per=None)
    return max(n_shared, key=n_shared.__getitem__)
