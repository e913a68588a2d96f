"""The options of a question across contrasts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from fdrcore.errors import InputError
from fdrcore.options import normalize_field, option
from fdrcore.stats.validation import check_choice

QUESTIONS = ("shared", "differ")
SIGNS = ("same", "opposite", "any")
# These settings are about the user's own p-values, and would have to be set for each contrast.
SETTINGS_OF_ONE_CONTRAST = ("n_tests", "null", "alternative", "drop_missing")


@dataclass(frozen=True)
class ContrastQuestion:
    """What is asked of which contrasts, and how their features are matched.

    `compare_contrasts` describes each field.
    """

    question: str = option("shared", " or ".join(QUESTIONS), value_name="KIND")
    contrasts: tuple[str, ...] = option(
        (), "a contrast to compare; may be repeated (all by default)", repeated=True
    )
    at_least: int | None = option(
        None,
        "in how many of them a change is shared (all by default)",
        value_name="COUNT",
        parse=int,
    )
    signs: str = option("same", ", ".join(SIGNS), value_name="WAY")
    by: str | None = option(None, "column that names the contrast")
    key: str | None = option(None, "column that names the feature")
    flip: tuple[str, ...] = option(
        (), "a contrast whose signs to reverse; may be repeated", repeated=True
    )
    loose_keys: bool = option(False, "match keys without letter case or Ensembl versions")
    skip_repeats: bool = option(False, "leave out the keys that repeat within a contrast")

    def __post_init__(self) -> None:
        check_choice("question", self.question, QUESTIONS)
        check_choice("signs", self.signs, SIGNS)
        normalize_field(self, "contrasts", distinct_names(self.contrasts))
        normalize_field(self, "flip", distinct_names(self.flip))
        if self.question == "differ" and (self.at_least is not None or self.signs != "same"):
            raise InputError('at_least and signs are for question="shared". Leave them out.')

    @property
    def only_the_matching(self) -> "ContrastQuestion":
        """Equal for all the questions that are asked of the same features."""
        return replace(self, question="shared", at_least=None, signs="same")


def distinct_names(given: str | Iterable[object] | None) -> tuple[str, ...]:
    if not given:
        return ()
    names = [given] if isinstance(given, str) else given
    return tuple(dict.fromkeys(map(str, names)))
