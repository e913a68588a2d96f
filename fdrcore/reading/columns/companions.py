"""Finding the numbers that go with the p-values: adjusted values, covariates, places."""

from typing import NamedTuple

from fdrcore.reading import vocabulary
from fdrcore.reading.columns.partners import find_partner, name_likeness
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.reading.vocabulary import Phrases


class _AdjustedClaim(NamedTuple):
    """Why an adjusted column should be that of these p-values, the strongest reason first."""

    name_likeness: float
    is_an_fdr: bool
    follows_p: bool
    nearness: int


class LocusColumns(NamedTuple):
    chromosome: str
    position: str


def find_adjusted_column(table: RawTable, p_column: str) -> str | None:
    p_place = table.names.index(p_column)
    has_several_tests = len(table.names_with_role("p")) > 1
    claims = {}
    for place, (name, header) in enumerate(table.headers.items()):
        if name != p_column and _names_an_adjustment(header) and is_numeric(table, name):
            likeness = name_likeness(header, table.headers[p_column])
            claims[name] = _AdjustedClaim(
                name_likeness=likeness if has_several_tests else 0,
                is_an_fdr=not header.is_family_wise,
                follows_p=place > p_place,
                nearness=-abs(place - p_place),
            )
    partner = find_partner(table, p_column, list(claims))
    return partner or max(claims, key=lambda name: claims[name], default=None)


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


def _names_an_adjustment(header: Header) -> bool:
    evidence = header.evidence
    if evidence is None or evidence.role != "adjusted" or evidence.log:
        return False
    return not header.says(vocabulary.NO_ADJUSTMENT)


def _first_numeric(table: RawTable, phrases: Phrases) -> str | None:
    for name, header in table.headers.items():
        if header.says(phrases) and is_numeric(table, name):
            return name
    return None
