"""Telling the user that a list of rows is not a list of genes."""

import numpy as np

from fdrcore.arrays import Mask
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.stats.per_gene import NO_GENE
from fdrcore.study.genes.columns import (
    encode_genes,
    find_repeating_genes,
    find_row_names,
    noun_of_column,
)
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.row_nouns import Noun, noun_in_name

_ROWS = Noun("row", "rows")


def offer_gene_test(prepared: PreparedTable, group_by: str | None, selected: Mask) -> list[Notice]:
    """If names repeat within a comparison, and there are findings to be copied by name."""
    column = find_repeating_genes(prepared, group_by) if selected.any() else None
    if column is None:
        return []
    table = prepared.table
    genes = encode_genes(prepared, column, None).gene_of_row[selected]
    n_rows = len(genes)
    genes = genes[genes != NO_GENE]
    if not len(genes):
        return []
    row_names = find_row_names(table, column)
    gene_noun = noun_of_column(table, column)
    row_noun = noun_in_name(table.raw.headers[row_names]) if row_names else None
    if row_noun is None or row_noun == gene_noun:
        row_noun = _ROWS
    these = (
        f"These {row_noun.count(n_rows)} belong" if n_rows > 1 else f"This {row_noun.one} belongs"
    )
    unnamed = f" ({n_rows - len(genes):,} to none)" if len(genes) < n_rows else ""
    notice = build_notice(
        "could_test_genes",
        these=these,
        some_genes=gene_noun.count(len(np.unique(genes))) + unnamed,
        rows=row_noun.many,
        gene=gene_noun.one,
        genes=gene_noun.many,
        per=column,
    )
    return [notice]
