"""Cutting names to fit, so that they stay different from each other."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import takewhile

_WORD = re.compile(r"[^\W_]+[\W_]*|[\W_]+")  # with the punctuation that follows it
_KEPT_OF_START = 6  # characters, by which a reader still knows what kind of name it is


def clip_text(text: str, longest: int = 200) -> str:
    """A user's text on one line, cut to a readable length, with no control character."""
    if len(text) <= longest and text.isprintable():
        return text
    shown = _printable(text[: longest + 1])
    if len(shown) <= longest:
        return shown
    return shown[: longest - 1] + "…"


def clip_name(name: str, longest: int) -> str:
    """A name on its own loses its middle, as names mostly differ at one end or the other."""
    if len(name) <= longest:
        return name if name.isprintable() else _printable(name)
    n_at_end = (longest - 1) // 3
    return _printable(f"{name[: longest - 1 - n_at_end]}…{name[len(name) - n_at_end :]}")


def shorten_apart(
    names: Iterable[str], longest: int, shorten: Callable[[str], str] | None = None
) -> list[str]:
    """Each name within `longest`. Names that would then read alike lose what they share instead.

    `shorten` is how a name is cut while that keeps it apart from the others.
    """
    names = list(names)
    short = {name: shorten(name) if shorten else clip_name(name, longest) for name in names}
    for way in (_without_shared_ends, _without_shared_words):
        for alike in _reading_alike(short):
            short.update(zip(alike, way(alike, longest), strict=True))
    numbered: set[str] = set()
    while still_alike := _reading_alike(short):  # a numbered name can meet another that reads so
        for name in {name for alike in still_alike for name in alike} - numbered:
            number = f" ({list(short).index(name) + 1})"
            short[name] = clip_name(short[name], max(longest - len(number), 2)) + number
            numbered.add(name)
    return [short[name] for name in names]


def short_names(names: Iterable[str], longest: int) -> dict[str, str]:
    """`shorten_apart`, by the full name."""
    names = list(names)
    return dict(zip(names, shorten_apart(names, longest), strict=True))


def shared_start(texts: Sequence[str]) -> str:
    same_places = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in same_places)


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _reading_alike(short: Mapping[str, str]) -> list[list[str]]:
    by_short_form: dict[str, list[str]] = {}
    for name, form in short.items():
        by_short_form.setdefault(form, []).append(name)
    return [alike for alike in by_short_form.values() if len(alike) > 1]


def _without_shared_ends(names: list[str], longest: int) -> list[str]:
    """From the start of the word in which they first differ."""
    shared = shared_start(names)
    word_start = re.search(r"[^\W_]*$", shared[-(longest // 3) :])
    start = len(shared) - len(word_start[0] if word_start else "")
    opening = shared[: min(_KEPT_OF_START, longest // 4)]
    if start <= len(opening):
        return [clip_text(name, longest) for name in names]
    return [clip_text(f"{opening}…{name[start:]}", longest) for name in names]


def _without_shared_words(names: list[str], longest: int) -> list[str]:
    words = [_WORD.findall(name) for name in names]
    shared = set(words[0]).intersection(*words)
    kept = ("".join("…" if word in shared else word for word in of_name) for of_name in words)
    return [clip_name(re.sub("…+", "…", name), longest) for name in kept]
