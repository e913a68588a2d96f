"""Choosing the column that holds the raw p-values."""

import re
from dataclasses import dataclass, replace

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.notices import Notice, notice
from fdrcore.notices.table import WHY_NOT_TWICE
from fdrcore.phrasing import listed, quoted
from fdrcore.reading.columns.scales import SCALES
from fdrcore.reading.headers import LIKELY, POSSIBLE, Meaning, meaning
from fdrcore.reading.numbers import NumberColumn, read_numbers
from fdrcore.reading.options import ColumnOptions
from fdrcore.reading.text.tables import TextTable

_SAMPLE_ROWS = 2000
_GENERIC_NAME = re.compile(r"x|v\d+|values?|var\d*|col(umn)?[ _]?\d+|\d+", re.IGNORECASE)


@dataclass(frozen=True)
class Choice:
    name: str
    scale: str
    notices: tuple[Notice, ...] = ()


def sample_numbers(table: TextTable, name: str) -> NumberColumn:
    """The numbers in rows spread evenly over the table."""
    rows = table.cells.num_rows
    spread = np.linspace(0, rows - 1, min(rows, _SAMPLE_ROWS)).astype(np.int64)
    return read_numbers(table.cells.column(name).take(spread))


def check_column(table: TextTable, argument: str, name: str) -> str:
    if name not in table.names:
        raise InputError(
            f"{argument} must be one of the table's columns, which are "
            f"{listed([quoted(each) for each in table.names], 30)}; got {quoted(name)}."
        )
    return name


def choose_p_column(table: TextTable, options: ColumnOptions) -> Choice:
    meanings = {name: found for name in table.names if (found := meaning(name))}
    if options.p_column is not None:
        name = check_column(table, "p_column", options.p_column)
        choice = _chosen_by_user(table, name, meanings.get(name), options.scale)
        return _as_adjusted(choice) if options.as_adjusted else choice

    adjusted = [
        name
        for name, found in meanings.items()
        if found.role == "adjusted" and _fit(table, name, "neg_log10") > 0.5
    ]
    raw = _raw_candidates(table, meanings, adjusted, options.scale)
    if options.as_adjusted and adjusted:
        name = min(adjusted, key=lambda one: bool(re.search(r"(?i)bonf|fwe|holm|sidak", one)))
        return _as_adjusted(Choice(name, options.scale or _scale_of(table, name, meanings[name])))
    if raw:
        choice = _likeliest(table, raw, meanings, options.scale)
        return _as_adjusted(choice) if options.as_adjusted else choice
    if adjusted:
        raise InputError(
            f"The table has adjusted values ({listed([quoted(name) for name in adjusted])}) but no "
            f"raw p-value column. {WHY_NOT_TWICE} Export the raw p-values, choose the p-value "
            "column yourself if one of these is in fact raw, or use the adjusted values as they "
            "are."
        ).offering("Use the adjusted values as they are", as_adjusted=True)
    choice = _guess_from_content(table, options.scale or "p")
    return _as_adjusted(choice) if options.as_adjusted else choice


def _as_adjusted(choice: Choice) -> Choice:
    others = (one for one in choice.notices if one.code != "already_adjusted")
    return replace(choice, notices=(notice("as_adjusted", column=quoted(choice.name)), *others))


def _chosen_by_user(
    table: TextTable, name: str, found: Meaning | None, scale: str | None
) -> Choice:
    chosen_scale = scale or _scale_of(table, name, found)
    notices = () if scale else _doubts_about_base(name, found, chosen_scale)
    if found and found.role == "adjusted":
        notices = (notice("already_adjusted", column=quoted(name)),)
    return Choice(name, chosen_scale, notices)


def _scale_of(table: TextTable, name: str, found: Meaning | None) -> str:
    if found and found.logged:
        values = sample_numbers(table, name).values
        may_be_plain = found.base_in_doubt or re.search(r"(?i)lo?g[\W_]*10", name)
        is_plain_log = may_be_plain and (values < 0).any() and not (values > 0).any()
        return "log10" if is_plain_log else "neg_log10"
    return "z" if found and found.role == "z" else "p"


def _fit(table: TextTable, name: str, scale: str) -> float:
    """The share of the filled cells that could be on this scale; -1 if none is filled."""
    column = sample_numbers(table, name)
    values = column.values
    filled = len(values) - len(column.rows_of("missing"))
    low, high = SCALES[scale].limits
    fitting = np.count_nonzero((values >= low) & (values <= high))
    return (fitting + len(column.rows_of("not_significant"))) / filled if filled else -1


def _raw_candidates(
    table: TextTable, meanings: dict[str, Meaning], adjusted: list[str], scale: str | None
) -> list[str]:
    """Columns named as raw evidence, likeliest first."""
    ranks = {}
    for name, found in meanings.items():
        if found.role == "adjusted" or (found.role == "z" and adjusted and scale != "z"):
            continue
        own_scale = _scale_of(table, name, found)
        fit = _fit(table, name, scale or own_scale)
        if found.confidence == POSSIBLE or found.role == "z":
            # A vague name must be borne out by the values, and by any adjusted column.
            if fit < 0.9 or (found.role == "z" and found.confidence == POSSIBLE and scale != "z"):
                continue
            if (
                adjusted
                and own_scale == "p"
                and not any(_adjusts(table, a, name) for a in adjusted)
            ):
                continue
        strength = (found.confidence >= LIKELY and found.role != "z", found.role != "z")
        ranks[name] = (
            own_scale == scale,
            *strength,
            fit > 0.5,
            found.role == "p",
            found.confidence,
        )
    return sorted(ranks, key=lambda name: ranks[name], reverse=True)


def _likeliest(
    table: TextTable, raw: list[str], meanings: dict[str, Meaning], scale: str | None
) -> Choice:
    name, found = raw[0], meanings[raw[0]]
    notices = []
    others = [quoted(other) for other in raw[1:] if meanings[other].role == found.role]
    if others:
        facts = {"column": quoted(name), "others": listed(others), "p_column": name}
        notices.append(notice("several_p_columns", **facts))
    chosen_scale = scale or _scale_of(table, name, found)
    if scale is None and (doubts := _doubts_about_base(name, found, chosen_scale)):
        notices += doubts
    elif (found.confidence == POSSIBLE and not found.base_in_doubt) or (
        found.role == "z" and scale is None
    ):
        notices.append(_guessed(name, chosen_scale))
    return Choice(name, chosen_scale, tuple(notices))


def _guess_from_content(table: TextTable, scale: str) -> Choice:
    """Only a column without a telling name may be guessed: a named one is something else."""
    only_column = len(table.names) == 1
    nameless = [n for n in table.names if n in table.unnamed or _GENERIC_NAME.fullmatch(n)]
    if only_column and (nameless or _fit(table, table.names[0], scale) > 0.5):
        name = table.names[0]
        return Choice(name, scale, () if name in table.unnamed else (_guessed(name, scale),))

    samples = {name: sample_numbers(table, name).values for name in nameless}
    fitting = [
        name
        for name, values in samples.items()
        if _fit(table, name, scale) >= 0.9 and (values[np.isfinite(values)] % 1 > 0).any()
    ]
    if not fitting:
        raise InputError(
            "No p-value column was found among "
            f"{listed([quoted(name) for name in table.names], 12)}. Choose the p-value column "
            "yourself, or check the header row and separator. If this is a table of measurements, "
            "run a statistical test on each row first."
        )

    def likelihood(name: str) -> tuple[bool, bool, float]:
        others = [other for other in fitting[:20] if other != name]
        return (
            not any(_adjusts(table, name, other) for other in others),
            any(_adjusts(table, other, name) for other in others),
            -_smallest_positive(samples[name]),
        )

    name = max(fitting[:20], key=likelihood)
    return Choice(name, scale, (_guessed(name, scale),))


def _adjusts(table: TextTable, adjusted: str, raw: str) -> bool:
    """Whether one column rises with another, and is larger, as adjusted p-values are."""
    p, values = sample_numbers(table, raw).values, sample_numbers(table, adjusted).values
    both = np.isfinite(p) & np.isfinite(values)
    p, values = p[both], values[both]
    if not p.size or np.mean(values >= p) < 0.5 or (values == p).all():
        return False
    in_order = values[np.lexsort((values, p))]
    return bool(np.count_nonzero(np.diff(in_order) < 0) <= 0.2 * (len(p) - 1))


def _smallest_positive(values: Floats) -> float:
    return float(values[values > 0].min(initial=1))


def _doubts_about_base(name: str, found: Meaning | None, scale: str) -> tuple[Notice, ...]:
    if not found or not found.base_in_doubt:
        return ()
    natural = scale.replace("log10", "ln")
    return (notice("guessed_column.base", column=quoted(name), scale=scale, natural=natural),)


def _guessed(name: str, scale: str) -> Notice:
    facts = {"column": quoted(name), "read_as": SCALES[scale].label}
    return notice("guessed_column", p_column=name, scale=scale, **facts)
