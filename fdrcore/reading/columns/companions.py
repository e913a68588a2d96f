"""Finding the numbers that go with the p-values: adjusted values, covariates, places."""

from typing import NamedTuple

from fdrcore.reading import vocabulary as known
from fdrcore.reading.columns.partners import likeness, partner_of
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header


class _AdjustedClaim(NamedTuple):
    likeness: float
    is_an_fdr: bool
    follows_p: bool
    nearness: int


def find_adjusted_column(table: RawTable, p_column: str) -> str | None:
    position, raw = table.names.index(p_column), table.headers[p_column]
    has_rivals = sum(header.role == "p" for header in table.headers.values()) > 1
    claims = {
        name: _AdjustedClaim(
            likeness=likeness(header, raw) if has_rivals else 0,
            is_an_fdr=not header.is_family_wise,
            follows_p=at > position,
            nearness=-abs(at - position),
        )
        for at, (name, header) in enumerate(table.headers.items())
        if header.evidence and header.role == "adjusted" and not header.evidence.log
        if name != p_column and not header.says(known.NO_ADJUSTMENT) and is_numeric(table, name)
    }
    best = max(claims, key=claims.__getitem__, default=None)
    return partner_of(table, p_column, list(claims)) or best


def find_covariate_column(table: RawTable) -> str | None:
    return _first_numeric(table, known.COVARIATE)


def find_locus_columns(table: RawTable) -> tuple[str, str] | None:
    """The columns of chromosome and position, if there are both."""
    chromosome = next((h.name for h in table.headers.values() if h.says(known.CHROMOSOME)), None)
    position = next(filter(None, (_first_numeric(table, each) for each in known.POSITIONS)), None)
    return (chromosome, position) if chromosome and position else None


def unfit_as_covariate(header: Header) -> str | None:
    """What the column is, if its name shows that it is made from the comparison itself."""
    if header.role not in (None, "z"):
        return "another p-value"
    if header.role or header.says(known.SIGNED_STATISTIC) or header.says(known.UNSIGNED_STATISTIC):
        return "a test statistic"
    return "an effect" if header.effect_rank else None


def _first_numeric(table: RawTable, phrases: known.Words) -> str | None:
    names = (name for name, header in table.headers.items() if header.says(phrases))
    return next((name for name in names if is_numeric(table, name)), None)
