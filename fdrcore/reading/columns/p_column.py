"""Choosing the column that holds the raw p-values."""

import re
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from fdrcore.errors import InputError, MeasurementsError
from fdrcore.notices.catalog import WHY_NOT_TWICE
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.columns.logarithms import has_more_digits, log_scale, scale_borne_out
from fdrcore.reading.columns.p_scales import SCALES
from fdrcore.reading.columns.rivals import (
    checks_an_assumption,
    contrasts_among,
    is_side_test,
    per_feature_column,
)
from fdrcore.reading.columns.sampling import (
    adjusts,
    check_column,
    fit,
    has_fractions,
    is_numeric,
    rank_correlation,
    sample_numbers,
)
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Confidence, Evidence
from fdrcore.reading.options import ALL_COLUMNS, ColumnOptions

_FEWEST_SAMPLES = 3  # fewer leave nothing to test
_MOST_BUTTONS = 2
_SAME_DATA = 0.9  # the rank correlation of two tests of one comparison
_GENERIC_NAME = re.compile(r"x|v\d+|values?|var\d*|col(umn)?[ _]?\d+|\d+", re.IGNORECASE)


@dataclass(frozen=True)
class PColumnChoice:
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
    adjusts_no_other: bool
    is_adjusted_by_another: bool
    reaches_down_to: float


def marked_as_adjusted(choice: PColumnChoice) -> PColumnChoice:
    others = (one for one in choice.notices if one.code != "already_adjusted")
    return replace(
        choice, notices=(build_notice("as_adjusted", column=quote(choice.name)), *others)
    )


def confirmed(choice: PColumnChoice) -> PColumnChoice:
    """For when the other columns behave as if it held the p-values."""
    return replace(
        choice, notices=tuple(one for one in choice.notices if one.name != "guessed_column")
    )


def adjusted_columns(table: RawTable) -> list[str]:
    return [
        name
        for name, header in table.headers.items()
        if header.role == "adjusted" and fit(table, name, "neg_log10") > 0.5
    ]


def raw_candidates(table: RawTable, scale: str | None) -> list[str]:
    """Columns named as raw evidence, likeliest first."""
    adjusted, claims = adjusted_columns(table), {}
    for name, header in table.headers.items():
        found = header.evidence
        if found is None or found.role == "adjusted":
            continue
        own_scale = scale_of(table, name)
        share = fit(table, name, scale or own_scale)
        is_vague = found.confidence == Confidence.POSSIBLE
        if found.role == "z" and (share < 0.9 or (scale != "z" and (adjusted or is_vague))):
            continue
        # A vague name must be borne out by the values, and by any adjusted column.
        is_disowned = adjusted and own_scale == "p" and is_vague
        if (is_vague and share < 0.9) or (
            is_disowned and not any(adjusts(table, a, name) for a in adjusted)
        ):
            continue
        claims[name] = _NamedClaim(
            is_on_the_chosen_scale=own_scale == scale,
            is_a_result=not is_side_test(table, name),
            is_clearly_named=not is_vague and found.role != "z",
            is_not_z=found.role != "z",
            values_fit=share > 0.5,
            is_plain_p=found.role == "p",
            confidence=found.confidence,
        )
    return sorted(claims, key=claims.__getitem__, reverse=True)


def scale_of(table: RawTable, name: str) -> str:
    found = table.headers[name].evidence
    if found is None or found.log is None:
        return "z" if found and found.role == "z" else "p"
    if found.log.negated and not found.log.base:  # such as "lp", which may be a log posterior
        return _settled_scale(table, name) or "neg_log10"
    return _settled_scale(table, name) or log_scale(table, name, found.log.base)


def _settled_scale(table: RawTable, name: str) -> str | None:
    """For a logarithm that names no base: what a plain p column beside it shows."""
    found = table.headers[name].evidence
    if found is None or found.log is None or found.log.base or found.role != "log_p":
        return None
    plain = [other for other, header in table.headers.items() if header.role == "p"][:5]
    return next(filter(None, (scale_borne_out(table, name, other) for other in plain)), None)


def choose_p_column(table: RawTable, options: ColumnOptions) -> PColumnChoice:
    if options.p_column is not None:
        return _named(table, check_column(table, "p_column", options.p_column), options.scale)
    adjusted = adjusted_columns(table)
    if options.as_adjusted and adjusted:
        name = min(adjusted, key=lambda one: table.headers[one].is_family_wise)
        return _named(table, name, options.scale)
    if options.scale in (None, "p") and (per_feature := per_feature_column(table)):
        name, nominal = per_feature
        facts = {"column": quote(name, 30), "other": quote(nominal, 30), "nominal": nominal}
        return PColumnChoice(name, "p", (build_notice("several_p_columns.best", **facts),))
    if raw := raw_candidates(table, options.scale):
        if checks_an_assumption(table, raw[0]):
            raise _not_a_result(table, raw[0])
        return _likeliest(table, raw, options.scale)
    if adjusted:
        raise InputError(
            f"The table has adjusted values ({join_names([quote(name) for name in adjusted])}) but no "
            f"raw p-value column. {WHY_NOT_TWICE} Export the raw p-values, choose the p-value "
            "column yourself if one of these is in fact raw, or use the adjusted values as they "
            "are."
        ).offering("Use the adjusted values as they are", as_adjusted=True)
    return _guess_from_content(table, options.scale or "p")


def _named(table: RawTable, name: str, scale: str | None) -> PColumnChoice:
    found, chosen = table.headers[name].evidence, scale or scale_of(table, name)
    if found and found.role == "adjusted" and name not in (per_feature_column(table) or ()):
        return PColumnChoice(name, chosen, (build_notice("already_adjusted", column=quote(name)),))
    if scale is None and base_in_doubt(found) and not _settled_scale(table, name):
        facts = {"column": quote(name), "scale": chosen, "natural": chosen.replace("log10", "ln")}
        return PColumnChoice(name, chosen, (build_notice("guessed_column.base", **facts),))
    return PColumnChoice(name, chosen)


def _likeliest(table: RawTable, raw: list[str], scale: str | None) -> PColumnChoice:
    if scale is None and table.headers[raw[0]].role == "p":
        for name in [one for one in raw[1:] if table.headers[one].role == "log_p"][:5]:
            own = scale_of(table, name)
            if scale_borne_out(table, name, raw[0]) == own and has_more_digits(table, name, raw[0]):
                return PColumnChoice(name, own)
    choice = _named(table, raw[0], scale)
    name, found = choice.name, table.headers[choice.name].evidence
    same_kind = [other for other in raw if table.headers[other].role == table.headers[name].role]
    notices = _about_rivals(table, name, same_kind)
    is_vague = found and found.confidence == Confidence.POSSIBLE and not base_in_doubt(found)
    if is_vague or (choice.scale == "z" and scale is None):
        notices.append(_guessed(name, choice.scale))
    can_be_confirmed = bool(is_vague) and choice.scale != "z" and not is_side_test(table, name)
    return PColumnChoice(name, choice.scale, (*notices, *choice.notices), can_be_confirmed)


def _about_rivals(table: RawTable, name: str, columns: list[str]) -> list[Notice]:
    others = [other for other in columns if other != name and not is_side_test(table, other)]
    if not others:
        return []
    facts: dict[str, Any] = {"column": quote(name, 30), "p_column": name}
    facts["others"] = join_names([quote(other, 30) for other in others], 3)
    if len(others) > _MOST_BUTTONS:
        return [
            build_notice(
                "several_p_columns.many", count=len(contrasts_among(table, columns)), **facts
            )
        ]
    for key, other in zip(("second", "third"), others, strict=False):
        facts |= {key: other, f"{key}_name": quote(other, 24)}
    contrasts, own = contrasts_among(table, columns), sample_numbers(table, name).values
    if contrasts == [name] and len(others) == 1:
        return [build_notice("several_p_columns.omnibus", **facts)]
    links = [rank_correlation(own, sample_numbers(table, other).values) for other in others]
    is_one_comparison = len(own) >= 20 and all(link > _SAME_DATA for link in links)
    stack = None if is_one_comparison or len(contrasts) == 1 else ALL_COLUMNS
    return [build_notice("several_p_columns", count=len(contrasts), stack=stack, **facts)]


def _not_a_result(table: RawTable, name: str) -> InputError:
    error = InputError(
        f"{quote(name)} tests an assumption, such as normality or equal variances, and is not "
        "the result. Give the table of the tests that answer your question."
    )
    for fix in (fix for one in table.notices if one.code == "second_table" for fix in one.fixes):
        error.offering(fix.label, **fix.changes)
    return error.offering("Use it all the same", p_column=name)


def _holds_measurements(table: RawTable, scale: str) -> bool:
    """Several columns of numbers, none of which could be p-values or is named like a result."""
    numeric = [name for name in table.names[:200] if is_numeric(table, name)]
    headers = (table.headers[name] for name in numeric)
    if len(numeric) < _FEWEST_SAMPLES or any(one.effect_rank or one.role for one in headers):
        return False
    return not any(fit(table, name, scale) == 1 and has_fractions(table, name) for name in numeric)


def _guess_from_content(table: RawTable, scale: str) -> PColumnChoice:
    """Only a column without a telling name may be guessed: a named one is something else."""
    nameless = [n for n in table.names if n in table.unnamed or _GENERIC_NAME.fullmatch(n)]
    if len(table.names) == 1 and (nameless or fit(table, table.names[0], scale) > 0.5):
        name = table.names[0]
        return PColumnChoice(name, scale, () if name in table.unnamed else (_guessed(name, scale),))

    fitting = [n for n in nameless if fit(table, n, scale) >= 0.9 and has_fractions(table, n)][:20]
    numeric = [name for name in table.names[:200] if has_fractions(table, name)]
    if not fitting and _holds_measurements(table, scale):
        raise MeasurementsError(
            "No p-value column was found: this looks like a table of counts or measurements. First "
            "test each row, with DESeq2 or edgeR for read counts or limma for intensities, and "
            "then give that tool's whole result table."
        )
    if not fitting or _is_a_matrix(table, fitting, numeric):
        could_be = sum(fit(table, name, scale) == 1 for name in numeric) > 1
        every = " If every number is a p-value, set p_columns to “all”." if could_be else ""
        error = InputError(
            "No p-value column was found among "
            f"{join_names([quote(name) for name in table.names], 12)}. Choose the p-value column "
            "yourself, or check the header row and separator. If this is a table of measurements, "
            f"run a statistical test on each row first.{every}"
        )
        raise (
            error.offering("Every column holds p-values", p_columns=ALL_COLUMNS)
            if could_be
            else error
        )
    if len(table.names) == len(table.unnamed) == 2 and numeric == fitting == table.names[1:]:
        return PColumnChoice(fitting[0], scale)  # a name and a p-value on each line

    def claim(name: str) -> _NamelessClaim:
        others, values = (
            [other for other in fitting if other != name],
            sample_numbers(table, name).values,
        )
        return _NamelessClaim(
            adjusts_no_other=not any(adjusts(table, name, other) for other in others),
            is_adjusted_by_another=any(adjusts(table, other, name) for other in others),
            reaches_down_to=-float(values[values > 0].min(initial=1)),
        )

    name = max(fitting, key=claim)
    return PColumnChoice(name, scale, (_guessed(name, scale),))


def _is_a_matrix(table: RawTable, fitting: list[str], numeric: list[str]) -> bool:
    """Like columns between 0 and 1 may be measurements, unless one is another's adjustment."""
    if (
        len(fitting) < 3
        or fitting != numeric[: len(fitting)]
        or (len(fitting) < 20 and fitting != numeric)
    ):
        return False
    return (
        not any(adjusts(table, a, b) for a in fitting[:8] for b in fitting[:8] if a != b)
        or table.cells.num_rows < 6
    )


def base_in_doubt(found: Evidence | None) -> bool:
    return bool(found and found.log and found.log.base_in_doubt)


def _guessed(name: str, scale: str) -> Notice:
    facts = {"column": quote(name), "read_as": SCALES[scale].label}
    return build_notice("guessed_column", p_column=name, scale=scale, **facts)
