"""The user's rows beside a test of each gene, with their own verdicts."""

import numpy as np
import pyarrow as pa

from fdrcore.errors import InputError
from fdrcore.reading.numbers import floats_to_arrow
from fdrcore.study.genes.row_verdicts import RowVerdicts
from fdrcore.study.study import Study
from fdrcore.tables.input_columns import input_column, unused_name

GENE_COLUMNS = {
    "rows": "How many of the gene's rows have a p-value.",
    "rows changed": "How many of them pass a second step, within the significant genes.",
    "direction": "Up or down if the rows that changed agree, and otherwise mixed.",
    "best row": "The row with the smallest p-value. The gene's effect is that row's, and so tends "
    "to be overstated.",
}
ROW_COLUMNS = {
    "row_p": "The p-value of the row, as it went into its gene's.",
    "gene_selected": "Whether the row's gene is significant.",
    "row_changed": "Whether the row is one of those that changed. It is empty outside the "
    "significant genes, and for a row with no p-value.",
}


def rows_table(study: Study, *, of_significant_genes: bool, typed: bool) -> pa.Table:
    """In the file's order, with the gene and the verdicts first."""
    verdicts = study.hypothesis.row_verdicts
    if verdicts is None:
        raise InputError("rows_of_genes is for a test of each gene in one table. Give per too.")
    genes = verdicts.genes
    source = genes.source
    is_significant = verdicts.is_in_significant_gene
    has_no_verdict = ~is_significant | ~source.is_tested
    ours = [
        floats_to_arrow(genes.row_p.p),
        pa.array(is_significant),
        pa.array(verdicts.is_changed, mask=has_no_verdict),
    ]
    raw = source.table.raw
    leading = [name for name in (genes.column, genes.group_by, genes.row_name_column) if name]
    columns = {name: raw.cells[name] for name in leading}
    for name, values in zip(ROW_COLUMNS, ours, strict=True):
        columns[unused_name(name, raw.names)] = values
    for name in raw.names:
        if name not in leading:
            columns[name] = input_column(source, name, typed=typed)
    table = pa.table(columns)
    return table.filter(is_significant) if of_significant_genes else table


def rows_of_one_gene(verdicts: RowVerdicts, gene: int) -> pa.Table:
    """For the screen, with the best first."""
    genes = verdicts.genes
    table = genes.source.table
    rows = verdicts.rows_of(gene)
    names = [genes.row_name_column or "Row", "Raw p"]
    columns = [genes.row_names(rows), genes.row_p.p[rows]]
    if table.effect_column and table.effect is not None:
        names.insert(1, table.effect_column)
        columns.insert(1, table.effect[rows])
    if verdicts.is_significant[gene]:
        names.append("Changed")
        columns.append(np.where(verdicts.is_changed[rows], "yes", "not shown"))
    return pa.table(columns, names=names)
