"""What a table's rows are, such as genes or variants, going by the columns that name them."""

from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.phrasing import pluralize
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.headers import Header
from fdrcore.reading.spellings import NO_NAME

_ROWS_SAMPLED = 20_000
_FEW_REPEATS = 0.05  # of the names; any table of genes has a few that repeat
_MOST_COLUMNS_TRIED = 12


@dataclass(frozen=True)
class Noun:
    one: str
    many: str

    def count(self, number: int) -> str:
        """Such as "1,200 genes"."""
        return pluralize(number, self.one, self.many)


TESTS = Noun("test", "tests")
# By a word in the column's name. The finer ones come first: a "gene probe" is a probe.
_NOUNS = {
    "probe probeid probeset": Noun("probe", "probes"),
    "transcript isoform": Noun("transcript", "transcripts"),
    "peptide": Noun("peptide", "peptides"),
    "exon": Noun("exon", "exons"),
    "snp rsid variant": Noun("variant", "variants"),
    "protein uniprot": Noun("protein", "proteins"),
    "metabolite": Noun("metabolite", "metabolites"),
    "pathway pathways": Noun("pathway", "pathways"),
    "taxon genus species": Noun("taxon", "taxa"),
    "peak": Noun("peak", "peaks"),
    "gene genes geneid genename symbol hgnc": Noun("gene", "genes"),
}


def noun_in_name(header: Header) -> Noun | None:
    if "set" in header.words and "probe" not in header.words:  # a gene set is no gene
        return None
    for words, noun in _NOUNS.items():
        if not set(words.split()).isdisjoint(header.words):
            return noun
    return None


def noun_for_rows(table: PValueTable) -> Noun:
    """Rows are not genes if each gene has several, so then another column must name them."""
    raw = table.raw
    if table.label_column is None or table.stack or table.pair_columns or len(table.members) > 1:
        return TESTS
    label_noun = noun_in_name(raw.headers[table.label_column])
    if not names_repeat(raw.cells[table.label_column]):
        return label_noun or TESTS
    for name in raw.names[:_MOST_COLUMNS_TRIED]:
        noun = noun_in_name(raw.headers[name])
        if (
            noun
            and noun != label_noun
            and not is_numeric(raw, name)
            and not names_repeat(raw.cells[name])
        ):
            return noun
    return TESTS


def names_repeat(column: pa.ChunkedArray) -> bool:
    """More than a few of them do, among the first rows."""
    cells = column[:_ROWS_SAMPLED]
    names = cells.filter(pc.invert(pc.is_in(cells, pa.array(NO_NAME))))
    return bool(pc.count_distinct(names).as_py() < (1 - _FEW_REPEATS) * len(names))
