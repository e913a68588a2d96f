"""Showing users' text as text where Streamlit would read it as Markdown."""

import re
from collections.abc import Sequence

_WORD_JOINER = "\u2060"
# Streamlit rewrites these after Markdown's escapes are resolved: emoji and icon codes, bare
# links and addresses, arrows and dashes. An invisible character breaks each pattern.
_REWRITTEN = re.compile(r"(?<=:)(?=\S)|(?<=www)(?=\.)|(?<=@)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)
_SYNTAX = re.compile(r"[\\`*_\[\]{}<>#$~|&]|^[-+]|(?<=\d)[.)](?= )")


def literal(text: str) -> str:
    """Markdown that shows the text as it is, on one line."""
    one_line = " ".join(text.split())
    return _SYNTAX.sub(r"\\\g<0>", _REWRITTEN.sub(_WORD_JOINER, one_line))


def with_bold_opening(sentences: Sequence[str]) -> str:
    first, *rest = sentences
    return f"**{literal(first)}** {literal(' '.join(rest))}"


def with_bold_count(sentence: str) -> str:
    """For a sentence that may open with a number."""
    count, _, rest = sentence.partition(" ")
    return f"**{count}** {literal(rest)}" if count[:1].isdigit() else literal(sentence)
