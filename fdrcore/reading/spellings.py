"""The ways in which one number, bound or missing value gets written."""

import math
import re
from decimal import Decimal
from typing import Literal, NamedTuple

from fdrcore.stats.validation import ROUNDING_ABOVE_ONE

UNCALCULATED = "#not calculated"  # stands for a formula that was saved without its value
MISSING = frozenset(
    {
        UNCALCULATED,
        *("", "na", "n/a", "n.a.", "n.a", "nan", "-nan", "null", "none", "nil", "missing"),
        *("<na>", "na_real_", "nd", "n.d.", "n/d", "nt", "not tested", "not available"),
        *("not applicable", "not determined", ".", "..", "...", "-", "--", "---", "–", "—", "−"),
        *("?", "\\n", "#n/a", "#na", "#n/a n/a", "#div/0!", "#value!", "#num!", "#ref!"),
        *("#name?", "#null!", "#spill!", "#calc!", "#nv", "#wert!", "#zahl!", "#bezug!", "#n/d"),
        *("#n/b", "#valeur!", "#nombre!", "#¡div/0!", "#¡valor!", "#¡num!", "err:502", "err:503"),
        *("-1.#ind", "1.#ind", "1.#qnan", "-1.#qnan", "-nan(ind)"),
    }
)
_NOT_SIGNIFICANT = frozenset({"ns", "n.s.", "n.s", "n. s.", "n/s", "not significant"})

# What stands in a column of names where there is no name.
NO_NAME = ("", "NA", "N/A", "#N/A", "NaN", ".", "-", "--", "---")

_LONGEST_NUMBER = 1200  # characters; no float written out in full is longer
_BEGINS_NO_VALUE = frozenset("abcdefghjklmnoqrstuvwxyz")  # a quick way out for most names
_SUPERSCRIPT_RUN = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_TYPESET_TO_ASCII = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹−–‐‑＜＞≤≥", "+-0123456789----<><>")
# Such as "p < .05", "1.2 × 10^-5", "10^(-8)", "Inf" or "0.03 **".
_VALUE = re.compile(
    r"""(?:p\s*(?=[<>=]))? (?P<bound>[<>]?) =? \s* (?P<sign>[+-]?)
    (?: (?P<digits>[0-9]+[.,]?[0-9]*|[.,][0-9]+)
        (?: \s*(?:[ed]|[x×*·⋅∙]\s*10\s*(?:\^|\*\*|(?=\s*[+-])))
            \s*[({]?(?P<exponent>[+-]?\s*[0-9]+)[)}]? )?
      | 10\s*\^\s*[({]?(?P<power>[+-]?[0-9]+)[)}]?
      | (?P<infinite>inf|infinity|∞) )
    (?: \s*\(?(?:[*∗†‡]+|ns|n\.s\.)\)? | \s+\. )?""",
    re.VERBOSE,
)


# "below" and "above" are bounds, such as <0.001.
CellKind = Literal["number", "below", "above", "not_significant", "missing", "text"]


class Cell(NamedTuple):
    """What one cell was read as. `value` is NaN unless it holds a number or a bound."""

    kind: CellKind
    value: float = math.nan


def parse_cell(text: str, decimal: str | None = None) -> Cell:
    """Read one cell. With `decimal` None, either mark is accepted."""
    text = _normalize(text)
    if text in MISSING:
        return Cell("missing")
    if text in _NOT_SIGNIFICANT:
        return Cell("not_significant")
    if len(text) > _LONGEST_NUMBER or text[0] in _BEGINS_NO_VALUE:
        return Cell("text")
    match = _match_value(text)
    if not match:
        return Cell("text")
    other_mark = "," if decimal == "." else "."
    if decimal and other_mark in (match["digits"] or ""):
        return Cell("text")
    value = float(_plain_number(match))
    if match["bound"]:
        return Cell("below" if match["bound"] == "<" else "above", value)
    return Cell("number", value)


def exact_log10(text: str) -> float:
    """The logarithm of a number such as 1e-900, which a float cannot hold."""
    match = _match_value(_normalize(text))
    if not match or match["infinite"]:
        return math.nan
    digits, _, exponent = _plain_number(match).partition("e")
    return float(abs(Decimal(digits)).log10()) + float(exponent)


def _normalize(text: str) -> str:
    return text.strip().strip("'\"").lower()


def _match_value(text: str) -> re.Match[str] | None:
    if not text.isascii():
        text = _SUPERSCRIPT_RUN.sub(r"^\g<0>", text).translate(_TYPESET_TO_ASCII)
    return _VALUE.fullmatch(text)


def _plain_number(match: re.Match[str]) -> str:
    """As Python spells it."""
    if match["infinite"]:
        return f"{match['sign']}inf"
    digits = (match["digits"] or "1").replace(",", ".")
    exponent = "".join((match["exponent"] or match["power"] or "0").split())
    return f"{match['sign']}{digits}e{exponent}"


def is_value(text: str) -> bool:
    """A number, a bound or "not significant"."""
    return parse_cell(text).kind not in ("missing", "text")


def is_missing_cell(text: str) -> bool:
    return parse_cell(text).kind == "missing"


def is_text(text: str) -> bool:
    return parse_cell(text).kind == "text"


def is_probability(text: str) -> bool:
    cell = parse_cell(text)
    return cell.kind == "not_significant" or 0 <= cell.value <= 1 + ROUNDING_ABOVE_ONE


def is_fraction(text: str) -> bool:
    """A number that is not whole, and so not a count or an index."""
    return parse_cell(text).value % 1 > 0
