"""Numbers, names and lists as they appear in sentences."""

import math
from collections.abc import Collection, Iterable, Sequence

from fdrcore.short_names import clip_name, shorten_apart

_ALL_DIGITS = 17  # these tell any two floats apart
_SMALLEST_EXPONENT = 307  # a float loses digits below 1e-307
_SMALLEST_SHARE_NAMED = 1e-4

# The room that a column's or a contrast's name gets in a notice or on a button.
SHORT_NAME = 30


def format_number(value: float, digits: int = 3) -> str:
    """With significant digits, so that a tiny value never reads as 0."""
    if math.isnan(value):
        return "missing"
    if abs(value) >= 10**digits and math.isfinite(value):
        return f"{value:,.0f}"
    return f"{value:.{digits}g}"


def format_beside_limit(value: float, limit: float) -> str:
    """With enough digits to show on which side of `limit` the value lies."""
    if value == limit:
        return format_number(value)
    for digits in range(3, _ALL_DIGITS):
        if format_number(value, digits) != format_number(limit, digits):
            return format_number(value, digits)
    return format_number(value, _ALL_DIGITS)


def format_probability(value: float, neg_log10: float) -> str:
    """Like `format_number`, but exact below the smallest float."""
    if not _SMALLEST_EXPONENT < neg_log10 < math.inf:
        return format_number(value)
    power = math.ceil(neg_log10)
    leading = format_number(10 ** (power - neg_log10))
    if leading == "10":
        return f"1e-{power - 1}"
    return f"{leading}e-{power}"


def format_setting(value: float) -> str:
    """A setting as the user typed it."""
    return f"{value:.12g}"


def format_percent(share: float) -> str:
    return f"{format_number(100 * share)}%"


def format_range(values: Collection[float]) -> str:
    """Such as "0.8 to 0.9", or one number if the least and the greatest read alike."""
    low = format_number(min(values))
    high = format_number(max(values))
    return low if low == high else f"{low} to {high}"


def describe_share(share: float, *, at_most: bool = False) -> str:
    """An estimated share in words, without digits that no estimate has."""
    if share < _SMALLEST_SHARE_NAMED:
        return "less than 0.01%"
    estimate = f"about {format_number(100 * share, 2)}%"
    if at_most and estimate == "about 100%":
        return "up to 100%"
    return f"at most {estimate}" if at_most else estimate


def pluralize(count: int, noun: str, plural: str | None = None) -> str:
    """Such as "1 test" or "1,200 tests"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {plural or noun + 's'}"


def is_or_are(count: int) -> str:
    return "is" if count == 1 else "are"


def lower_first(sentence: str) -> str:
    """A sentence as the continuation of another. An opening acronym keeps its capitals."""
    if sentence[1:2].isupper():
        return sentence
    return sentence[:1].lower() + sentence[1:]


def quote(text: str, longest: int = 60) -> str:
    return f"“{clip_name(text, longest)}”"


def quote_short(name: str) -> str:
    return quote(name, SHORT_NAME)


def join_names(items: Sequence[str], most: int = 5, total: int | None = None) -> str:
    """Such as "a, b and c", or "a, b and 7 more" when there are more than `most`.

    `total` is the number of all the items, if only the first few are given.
    """
    shown = list(items[:most])
    n_left_out = (len(items) if total is None else total) - len(shown)
    if n_left_out > 0:
        shown.append(f"{n_left_out:,} more")
    if len(shown) <= 1:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} and {shown[-1]}"


def quote_names(
    names: Iterable[str], *, most: int = 5, longest: int = 60, total: int | None = None
) -> str:
    """Like `join_names`, for users' text: each name is cut to fit, and quoted."""
    names = list(names)
    shown = [f"“{name}”" for name in shorten_apart(names[:most], longest)]
    return join_names(shown, most, len(names) if total is None else total)


def join_sentences(*sentences: str) -> str:
    """Empty ones are left out."""
    return " ".join(sentence for sentence in sentences if sentence)
