"""Writing a command so that it can be pasted into a shell."""

import re
import shlex
from collections.abc import Sequence
from typing import NamedTuple

ANY_SHELL = "cmd, PowerShell or bash"
_BARE = re.compile(r"[A-Za-z0-9_./:=+-]+")
# Between double quotes, one or another of the shells still gives these a meaning.
_SPECIAL_IN_QUOTES = re.compile(r'["“”„$`%!\\\x00-\x1f]')


class Command(NamedTuple):
    """The words of a command, quoted, and the shells that they are for."""

    words: list[str]
    shells: str

    @property
    def line(self) -> str:
        return " ".join(self.words)


def quote_command(words: Sequence[str]) -> Command:
    """For all the usual shells wherever that is possible, and otherwise for bash."""
    if all(word and not _SPECIAL_IN_QUOTES.search(word) for word in words):
        return Command(
            [word if _BARE.fullmatch(word) else f'"{word}"' for word in words], ANY_SHELL
        )
    return Command([shlex.quote(word) for word in words], "bash or zsh")
