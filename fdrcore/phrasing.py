"""Numbers and lists as they appear in sentences."""

import math
from collections.abc import Sequence


def format_number(value: float, digits: int = 3) -> str:
    """Significant digits, so that a tiny value never reads as 0."""
    if math.isnan(value):
        return "missing"
    if abs(value) >= 10**digits and math.isfinite(value):
        return f"{value:,.0f}"
    return f"{value:.{digits}g}"


def format_beside_limit(value: float, limit: float) -> str:
    """A value with enough digits to show on which side of `limit` it lies."""
    digits = 3
    while (
        value != limit
        and digits < 17
        and format_number(value, digits) == format_number(limit, digits)
    ):
        digits += 1
    return format_number(value, digits)


def format_probability(value: float, neg_log10: float) -> str:
    """Like `number`, but exact below the smallest float."""
    if not 307 < neg_log10 < math.inf:
        return format_number(value)
    power = math.ceil(neg_log10)
    leading = format_number(10 ** (power - neg_log10))
    return f"1e-{power - 1}" if leading == "10" else f"{leading}e-{power}"


def lower_first(sentence: str) -> str:
    """A sentence as the continuation of another."""
    return sentence if sentence[1:2].isupper() else sentence[:1].lower() + sentence[1:]


def format_setting(value: float) -> str:
    """A setting as the user typed it."""
    return f"{value:.12g}"


def format_percent(share: float) -> str:
    return f"{format_number(100 * share)}%"


def describe_share(share: float, *, at_most: bool = False) -> str:
    """An estimated share in words, without digits that no estimate has."""
    if share < 1e-4:
        return "less than 0.01%"
    return f"{'at most ' if at_most else ''}about {format_number(100 * share, 2)}%"


def pluralize(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def clip_text(text: str, longest: int = 200) -> str:
    """A user's text on one line, cut to a readable length, with no control character."""
    if len(text) <= longest and text.isprintable():
        return text
    shown = "".join(char if char.isprintable() else " " for char in text[: longest + 1])
    return shown if len(shown) <= longest else shown[: longest - 1] + "…"


def quote(text: str, longest: int = 60) -> str:
    return f"“{clip_text(text, longest)}”"


def join_names(items: Sequence[str], most: int = 5, total: int | None = None) -> str:
    """'a, b and c', or 'a, b and 7 more' when there are more than `most`."""
    shown = list(items[:most])
    left_out = (len(items) if total is None else total) - len(shown)
    if left_out > 0:
        shown.append(f"{left_out:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
