"""The columns that name what a table's rows belong to, and the rows themselves."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices
from fdrcore.memo import memoize
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.identifiers import as_identifiers
from fdrcore.reading.spellings import NO_NAME, is_fraction
from fdrcore.stats.per_gene import NO_GENE
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.row_nouns import Noun, noun_in_name

NAMES = Noun("name", "names")
_WHOLES = ("gene", "protein")
_PARTS = ("probe", "transcript", "peptide", "exon", "variant")
_ABOUT_A_GENE = {"type", "biotype", "class", "status", "description", "set", "length", "count"}
_MOST_COLUMNS_TRIED = 50
_ROWS_SAMPLED = 20_000
# Of the rows. Any table of genes has a few symbols that repeat, and they change nothing.
_ENOUGH_REPEATS = 0.02
_ENOUGH_IN_A_SAMPLE = 0.002
_NEARLY_ALL = 0.9


class GeneCodes(NamedTuple):
    """For each row its gene, or `NO_GENE`, and for each gene its name and its first row."""

    gene_of_row: Indices
    names: pa.Array
    first_rows: Indices


def encode_genes(prepared: PreparedTable, column: str, group_by: str | None) -> GeneCodes:
    """A gene counts once in each group. A cell with several names is one gene of its own."""
    encoded = _as_names(prepared.table.raw.cells[column]).dictionary_encode().combine_chunks()
    codes = np.asarray(encoded.indices, dtype=np.int64)
    is_name = ~np.asarray(pc.is_in(encoded.dictionary, pa.array(NO_NAME)))
    named_rows = np.flatnonzero(is_name[codes])
    keys = codes + len(is_name) * prepared.grouping(group_by).codes.astype(np.int64)
    genes = np.asarray(pa.array(keys[named_rows]).dictionary_encode().indices, dtype=np.int64)
    gene_of_row = np.full(len(codes), NO_GENE)
    gene_of_row[named_rows] = genes
    # Genes are numbered as they first appear, so a new one raises the highest number so far.
    first_rows = named_rows[np.diff(np.maximum.accumulate(genes), prepend=-1) > 0]
    return GeneCodes(gene_of_row, encoded.dictionary.take(codes[first_rows]), first_rows)


def noun_of_column(table: PValueTable, column: str) -> Noun:
    return noun_in_name(table.raw.headers[column]) or NAMES


def find_row_names(table: PValueTable, gene_column: str) -> str | None:
    """The column that best tells a gene's rows apart, such as that of the probes."""
    raw = table.raw
    candidates = [
        name
        for name in raw.names[:_MOST_COLUMNS_TRIED]
        if name != gene_column and (name == table.label_column or _names_things(table, name))
    ]
    n_distinct = {name: _count_distinct(raw.cells[name]) for name in [*candidates, gene_column]}
    best = max(candidates, key=n_distinct.__getitem__, default=None)
    return best if best and n_distinct[best] >= n_distinct[gene_column] else None


def names_parts_of_genes(table: PValueTable, column: str) -> bool:
    noun = noun_in_name(table.raw.headers[column])
    return noun is not None and noun.one in _PARTS


@memoize()
def find_repeating_genes(prepared: PreparedTable, group_by: str | None) -> str | None:
    """A column of names that repeat within one comparison, and not only from one to the next."""
    table = prepared.table
    if table.pair_columns or (table.stack and table.stack.is_matrix):
        return None
    comparisons = group_by or prepared.suggested_group
    for column in _columns_of_genes(table):
        if column != comparisons and _may_repeat(table.raw.cells[column]):
            genes = encode_genes(prepared, column, comparisons).gene_of_row[prepared.is_tested]
            sizes = np.bincount(genes[genes != NO_GENE])
            repeats = np.count_nonzero(sizes) < (1 - _ENOUGH_REPEATS) * sizes.sum()
            if repeats and not _looks_stacked(prepared, column):
                return column
    return None


def _looks_stacked(prepared: PreparedTable, column: str) -> bool:
    """Every name comes equally often, and nothing names the rows more finely."""
    raw = prepared.table.raw
    finer = find_row_names(prepared.table, column)
    if finer and _count_distinct(raw.cells[finer]) > _count_distinct(raw.cells[column]):
        return False
    if any(names_parts_of_genes(prepared.table, name) for name in raw.names[:_MOST_COLUMNS_TRIED]):
        return False
    genes = encode_genes(prepared, column, None).gene_of_row
    sizes = np.bincount(genes[genes != NO_GENE])
    return bool(np.mean(sizes == np.median(sizes)) > _NEARLY_ALL and np.median(sizes) > 1)


def _columns_of_genes(table: PValueTable) -> list[str]:
    """The labels first, unless they name the parts."""
    columns: list[str] = []
    for name in table.raw.names[:_MOST_COLUMNS_TRIED]:
        header = table.raw.headers[name]
        noun = noun_in_name(header)
        names_wholes = noun and noun.one in _WHOLES and _ABOUT_A_GENE.isdisjoint(header.words)
        if name == table.label_column and (names_wholes or noun is None):
            columns.insert(0, name)
        elif names_wholes and header.label_score:
            columns.append(name)
    return columns


def _names_things(table: PValueTable, name: str) -> bool:
    raw = table.raw
    is_named_so = raw.headers[name].label_score or names_parts_of_genes(table, name)
    if name in (table.p_column, table.effect_column) or not (is_named_so or name in raw.unnamed):
        return False
    return not any(map(is_fraction, raw.cells[name][:_MOST_COLUMNS_TRIED].to_pylist()))


def _may_repeat(cells: pa.ChunkedArray) -> bool:
    """From the first rows, so that a long column of unique names costs nothing."""
    return _count_distinct(cells) < (1 - _ENOUGH_IN_A_SAMPLE) * min(len(cells), _ROWS_SAMPLED)


def _count_distinct(cells: pa.ChunkedArray) -> int:
    return int(pc.count_distinct(cells[:_ROWS_SAMPLED]).as_py())


def _as_names(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.utf8_trim_whitespace(as_identifiers(cells))
