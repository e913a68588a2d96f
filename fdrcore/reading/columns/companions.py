"""Finding the numbers that go with the p-values: covariates, and places in the genome."""

from typing import NamedTuple

from fdrcore.reading import vocabulary
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.vocabulary import Phrases


class LocusColumns(NamedTuple):
    chromosome: str
    position: str


def find_covariate_column(table: RawTable) -> str | None:
    return _first_numeric(table, vocabulary.COVARIATE)


def find_locus_columns(table: RawTable) -> LocusColumns | None:
    chromosomes = [name for name in table.names if table.headers[name].says(vocabulary.CHROMOSOME)]
    if not chromosomes:
        return None
    for phrases in vocabulary.POSITIONS:
        position = _first_numeric(table, phrases)
        if position:
            return LocusColumns(chromosomes[0], position)
    return None


def _first_numeric(table: RawTable, phrases: Phrases) -> str | None:
    for name, header in table.headers.items():
        if header.says(phrases) and is_numeric(table, name):
            return name
    return None
