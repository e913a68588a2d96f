"""Choosing the column that holds the raw p-values."""

import re
from dataclasses import dataclass
from itertools import islice, permutations
from typing import NamedTuple

from fdrcore.errors import InputError, MeasurementsError
from fdrcore.notices.catalog import WHY_NOT_TWICE
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import SHORT_NAME, quote, quote_names, quote_short
from fdrcore.reading.columns.adjusted_form import looks_adjusted_from
from fdrcore.reading.columns.logarithms import (
    guess_p_scale,
    has_more_digits,
    scale_shown_by_plain_p,
    scale_that_gives,
    unknown_base_notice,
)
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.relations import find_relations
from fdrcore.reading.columns.rivals import (
    checks_an_assumption,
    contrasts_among,
    find_best_of_many,
    is_side_test,
    measures_a_fit,
)
from fdrcore.reading.columns.sampling import (
    MOSTLY,
    NEARLY_ALL,
    has_fractions,
    is_numeric,
    sample_values,
    share_on_scale,
)
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Confidence, Evidence, clearly_names_evidence
from fdrcore.reading.options import ALL, ColumnOptions
from fdrcore.short_names import short_names
from fdrcore.stats.ranks import rank_correlation

_MIN_MEASURED_SAMPLES = 3  # columns; fewer leave nothing to test
_MAX_RIVALS_AS_BUTTONS = 2
_SAME_COMPARISON = 0.9  # the rank correlation of two tests of the same data
_MIN_ROWS_FOR_CORRELATION = 20
_MAX_LOG_COLUMNS_TRIED = 5
_MAX_COLUMNS_TRIED = 200
_MAX_NAMELESS_TRIED = 20
_MAX_GIVEN_BACK_TRIED = 5
_MAX_FITS_SOUGHT = 3
_MIN_MATRIX_COLUMNS = 3
_MATRIX_COLUMNS_COMPARED = 8
_MIN_ROWS_TO_SEE_ADJUSTMENT = 6
_GENERIC_NAME = re.compile(r"x|v\d+|values?|var\d*|col(umn)?[ _]?\d+|\d+", re.IGNORECASE)


@dataclass(frozen=True)
class PColumnChoice:
    """The column that is read as p-values. If it `is_vaguely_named`, others may confirm it."""

    name: str
    scale: str
    notices: tuple[Notice, ...] = ()
    is_vaguely_named: bool = False


class _NamedClaim(NamedTuple):
    """Why a column that is named as evidence should be the one, the strongest reason first."""

    is_on_the_chosen_scale: bool
    is_a_result: bool
    is_clearly_named: bool
    is_not_z: bool
    values_fit: bool
    is_plain_p: bool
    confidence: Confidence


class _NamelessClaim(NamedTuple):
    """Why a column with no telling name should be the one, the strongest reason first."""

    adjusts_no_other: bool
    is_adjusted_by_another: bool
    minus_smallest_value: float


def choose_p_column(table: RawTable, options: ColumnOptions) -> PColumnChoice:
    if options.p_column is not None:
        return _take_column(
            table, table.resolve_column("p_column", options.p_column), options.scale
        )

    adjusted = adjusted_columns(table)
    if options.as_adjusted and adjusted:
        fdr_first = min(adjusted, key=lambda name: table.headers[name].is_family_wise)
        return _take_column(table, fdr_first, options.scale)

    best_of_many = find_best_of_many(table) if options.scale in (None, "p") else None
    if best_of_many:
        notice = build_notice(
            "several_p_columns.best",
            column=quote_short(best_of_many.allowing),
            other=quote_short(best_of_many.nominal),
            nominal=best_of_many.nominal,
        )
        return PColumnChoice(best_of_many.allowing, "p", (notice,))

    candidates = raw_p_candidates(table, options.scale)
    if candidates:
        if checks_an_assumption(table, candidates[0]):
            raise _not_a_result_error(table, candidates[0])
        return _take_likeliest(table, candidates, options.scale)
    given_back = _choose_by_relations(table, options.scale or "p")
    if given_back:
        return given_back
    if adjusted:
        raise InputError(
            f"The table has adjusted values ({quote_names(adjusted)}) but no raw p-value column. "
            f"{WHY_NOT_TWICE} Export the raw p-values, choose the p-value column yourself if one "
            "of these is in fact raw, or use the adjusted values as they are."
        ).offering("Use the adjusted values as they are", as_adjusted=True)
    return _guess_from_content(table, options.scale or "p")


def adjusted_columns(table: RawTable) -> list[str]:
    """Those that are named as adjusted values, and mostly hold numbers that are not negative."""
    named = table.names_with_role("adjusted")
    return [name for name in named if share_on_scale(table, name, "neg_log10") > MOSTLY]


def raw_p_candidates(table: RawTable, scale: str | None) -> list[str]:
    """The columns that are named as raw evidence, the likeliest first."""
    adjusted = adjusted_columns(table)
    claims = {}
    for name, header in table.headers.items():
        if header.evidence and header.role != "adjusted":
            claim = _named_claim(table, name, header.evidence, scale, adjusted)
            if claim:
                claims[name] = claim
    likeliest_first = sorted(claims, key=lambda name: claims[name], reverse=True)
    fits = _measures_of_fit(table, likeliest_first)
    return sorted(likeliest_first, key=lambda name: name in fits)


def _measures_of_fit(table: RawTable, candidates: list[str]) -> list[str]:
    plain = [name for name in candidates if table.headers[name].role == "p"]
    if len(plain) <= 1:
        return []
    return [name for name in plain[:_MAX_FITS_SOUGHT] if measures_a_fit(table, name, plain)]


def _named_claim(
    table: RawTable, name: str, evidence: Evidence, chosen_scale: str | None, adjusted: list[str]
) -> _NamedClaim | None:
    """None if the values, or the other columns, speak against the name."""
    scale = guess_p_scale(table, name)
    fitting_share = share_on_scale(table, name, chosen_scale or scale)
    is_vague = not evidence.is_clear
    is_z = evidence.role == "z"
    if (is_vague or is_z) and fitting_share < NEARLY_ALL:
        return None
    if is_z and chosen_scale != "z" and (adjusted or is_vague):
        return None
    # A vague name must also be borne out by any adjusted column.
    if is_vague and adjusted and scale == "p":
        is_borne_out = any(looks_adjusted_from(table, other, name) for other in adjusted)
        if not is_borne_out and not _is_given_back(table, name, scale):
            return None
    return _NamedClaim(
        is_on_the_chosen_scale=scale == chosen_scale,
        is_a_result=not is_side_test(table, name),
        is_clearly_named=not is_vague and not is_z,
        is_not_z=not is_z,
        values_fit=fitting_share > MOSTLY,
        is_plain_p=evidence.role == "p",
        confidence=evidence.confidence,
    )


def _take_column(table: RawTable, name: str, chosen_scale: str | None) -> PColumnChoice:
    header = table.headers[name]
    scale = chosen_scale or guess_p_scale(table, name)
    if header.role == "adjusted" and name not in (find_best_of_many(table) or ()):
        return PColumnChoice(name, scale, (build_notice("already_adjusted", column=quote(name)),))
    if chosen_scale is None and header.base_in_doubt and not scale_shown_by_plain_p(table, name):
        return PColumnChoice(name, scale, (unknown_base_notice(name, scale),))
    return PColumnChoice(name, scale)


def _take_likeliest(table: RawTable, candidates: list[str], scale: str | None) -> PColumnChoice:
    name = candidates[0]
    header = table.headers[name]
    if scale is None and header.role == "p":
        finer = _finer_logarithms(table, name, candidates)
        if finer:
            return finer

    choice = _take_column(table, name, scale)
    of_same_role = [other for other in candidates if table.headers[other].role == header.role]
    notices = _rival_notices(table, name, of_same_role)
    is_vague = not clearly_names_evidence(name) and not header.base_in_doubt
    if is_vague or (choice.scale == "z" and scale is None):
        notices.append(_guessed_notice(name, choice.scale))
    can_be_confirmed = is_vague and choice.scale != "z" and not is_side_test(table, name)
    return PColumnChoice(name, choice.scale, (*notices, *choice.notices), can_be_confirmed)


def _finer_logarithms(
    table: RawTable, p_column: str, candidates: list[str]
) -> PColumnChoice | None:
    """A column with the same p-values as logarithms, if that has more digits."""
    log_columns = [name for name in candidates if table.headers[name].role == "log_p"]
    for name in log_columns[:_MAX_LOG_COLUMNS_TRIED]:
        scale = guess_p_scale(table, name)
        is_the_same = scale_that_gives(table, name, p_column) == scale
        if is_the_same and has_more_digits(table, name, p_column):
            return PColumnChoice(name, scale)
    return None


def _rival_notices(table: RawTable, chosen: str, columns: list[str]) -> list[Notice]:
    fits = _measures_of_fit(table, columns)
    columns = [name for name in columns if name not in fits]
    rivals = [name for name in columns if name != chosen and not is_side_test(table, name)]
    if fits and not rivals:
        other = quote_short(fits[0])
        return [
            build_notice(
                "several_p_columns.fit", column=quote_short(chosen), other=other, fit=fits[0]
            )
        ]
    if not rivals:
        return []
    contrasts = contrasts_among(table, columns)
    short = short_names([chosen, *rivals[:3]], 24)
    facts: dict[str, object] = {
        "column": quote(short[chosen]),
        "p_column": chosen,
        "others": quote_names([short[name] for name in rivals[:3]], total=len(rivals)),
        "count": len(contrasts),
    }
    if len(rivals) > _MAX_RIVALS_AS_BUTTONS:
        return [build_notice("several_p_columns.many", **facts)]

    for ordinal, rival in zip(("second", "third"), rivals, strict=False):
        facts[ordinal] = rival
        facts[f"{ordinal}_name"] = quote(short[rival])
    if contrasts == [chosen] and len(rivals) == 1:
        return [build_notice("several_p_columns.omnibus", **facts)]
    can_be_stacked = len(contrasts) > 1 and not _test_the_same_data(table, chosen, rivals)
    return [build_notice("several_p_columns", stack=ALL if can_be_stacked else None, **facts)]


def _test_the_same_data(table: RawTable, chosen: str, rivals: list[str]) -> bool:
    p = sample_values(table, chosen)
    return len(p) >= _MIN_ROWS_FOR_CORRELATION and all(
        rank_correlation(p, sample_values(table, rival)) > _SAME_COMPARISON for rival in rivals
    )


def _not_a_result_error(table: RawTable, name: str) -> InputError:
    error = InputError(
        f"{quote(name)} tests an assumption, such as normality or equal variances, and is not "
        "the result. Give the table of the tests that answer your question."
    )
    for notice in table.notices:
        if notice.code == "second_table":
            error.fixes += notice.fixes
    return error.offering("Use it all the same", p_column=name)


def _is_given_back(table: RawTable, name: str, scale: str) -> bool:
    has_enough_rows = table.n_rows >= _MIN_ROWS_TO_SEE_ADJUSTMENT
    return has_enough_rows and find_relations(table, name, scale).confirm_raw_p


def _choose_by_relations(table: RawTable, scale: str) -> PColumnChoice | None:
    """A column, whatever its name, that a statistic gives back."""
    unclaimed = [name for name in table.names[:_MAX_COLUMNS_TRIED] if not table.headers[name].role]
    fitting = (name for name in unclaimed if could_hold_p_values(table, name, scale))
    for name in islice(fitting, _MAX_GIVEN_BACK_TRIED):
        if _is_given_back(table, name, scale):
            relations = find_relations(table, name, scale)
            sources = (
                [relations.statistic]
                if relations.statistic
                else [relations.effect, relations.error]
            )
            notice = build_notice(
                "guessed_column.confirmed",
                column=quote_short(name),
                sources=quote_names(map(str, sources), longest=SHORT_NAME),
            )
            return PColumnChoice(name, scale, (notice,))
    return None


def _guess_from_content(table: RawTable, scale: str) -> PColumnChoice:
    """Only a column without a telling name may be guessed: a named one is something else."""
    names = table.names
    nameless = [name for name in names if name in table.unnamed or _GENERIC_NAME.fullmatch(name)]
    if len(names) == 1 and (nameless or share_on_scale(table, names[0], scale) > MOSTLY):
        notices = () if table.unnamed else (_guessed_notice(names[0], scale),)
        return PColumnChoice(names[0], scale, notices)

    fitting = [name for name in nameless if could_hold_p_values(table, name, scale)]
    fitting = fitting[:_MAX_NAMELESS_TRIED]
    fractional = [name for name in names[:_MAX_COLUMNS_TRIED] if has_fractions(table, name)]
    if not fitting and _holds_measurements(table, scale):
        raise MeasurementsError(
            "No p-value column was found: this looks like a table of counts or measurements. First "
            "test each row, with DESeq2 or edgeR for read counts or limma for intensities, and "
            "then give that tool's whole result table."
        )
    if not fitting or _is_a_matrix(table, fitting, fractional):
        raise _no_p_column_error(table, fractional, scale)
    is_bare_pair = len(fitting) == 1 and table.unnamed == set(names)
    if is_bare_pair and names[1:] == fitting == fractional:  # a name and a p-value on each line
        return PColumnChoice(fitting[0], scale)
    best = max(fitting, key=lambda name: _nameless_claim(table, name, fitting))
    return PColumnChoice(best, scale, (_guessed_notice(best, scale),))


def could_hold_p_values(table: RawTable, name: str, scale: str) -> bool:
    return share_on_scale(table, name, scale) >= NEARLY_ALL and has_fractions(table, name)


def _nameless_claim(table: RawTable, name: str, fitting: list[str]) -> _NamelessClaim:
    others = [other for other in fitting if other != name]
    values = sample_values(table, name)
    return _NamelessClaim(
        adjusts_no_other=not any(looks_adjusted_from(table, name, other) for other in others),
        is_adjusted_by_another=any(looks_adjusted_from(table, other, name) for other in others),
        minus_smallest_value=-float(values[values > 0].min(initial=1)),
    )


def _holds_measurements(table: RawTable, scale: str) -> bool:
    """Several columns of numbers, none of which could be p-values or is named like a result."""
    numeric = [name for name in table.names[:_MAX_COLUMNS_TRIED] if is_numeric(table, name)]
    if len(numeric) < _MIN_MEASURED_SAMPLES:
        return False
    for name in numeric:
        is_named_like_a_result = table.headers[name].effect_score or table.headers[name].role
        could_be_p = share_on_scale(table, name, scale) == 1 and has_fractions(table, name)
        if is_named_like_a_result or could_be_p:
            return False
    return True


def _is_a_matrix(table: RawTable, fitting: list[str], fractional: list[str]) -> bool:
    """Like columns between 0 and 1 may be measurements, unless one is another's adjustment."""
    if len(fitting) < _MIN_MATRIX_COLUMNS or fitting != fractional[:_MAX_NAMELESS_TRIED]:
        return False
    if table.n_rows < _MIN_ROWS_TO_SEE_ADJUSTMENT:
        return True
    pairs = permutations(fitting[:_MATRIX_COLUMNS_COMPARED], 2)
    return not any(looks_adjusted_from(table, adjusted, raw) for adjusted, raw in pairs)


def _no_p_column_error(table: RawTable, fractional: list[str], scale: str) -> InputError:
    message = (
        f"No p-value column was found among {quote_names(table.names, most=12)}. Choose the "
        "p-value column yourself, or check the header row and separator. If this is a table of "
        "measurements, run a statistical test on each row first."
    )
    n_possible = sum(share_on_scale(table, name, scale) == 1 for name in fractional)
    if n_possible <= 1:
        return InputError(message)
    error = InputError(f"{message} If every number is a p-value, set p_columns to “all”.")
    return error.offering("Every column holds p-values", p_columns=ALL)


def _guessed_notice(name: str, scale: str) -> Notice:
    read_as = P_SCALES[scale].label
    return build_notice(
        "guessed_column", column=quote(name), read_as=read_as, p_column=name, scale=scale
    )
