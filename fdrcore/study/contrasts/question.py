"""A question across contrasts, as it was asked and as it was settled."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.options import option
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.stats.validation import check_choice
from fdrcore.study.contrasts.overlap import Overlap

MOST_NAMED = 4  # contrasts, in the sentence that asks the question
QUESTIONS, SIGNS = ("shared", "differ"), ("same", "opposite", "any")


@dataclass(frozen=True)
class ContrastQuestion:
    question: str = option("shared", " or ".join(QUESTIONS))
    contrasts: tuple[str, ...] = option(
        (),
        "a contrast to compare; may be repeated (all by default)",
        repeated=True,
    )
    at_least: int | None = option(
        None, "in how many of them a change is shared (all by default)", parse=int
    )
    signs: str = option("same", ", ".join(SIGNS))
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
        for name in ("contrasts", "flip"):
            given = getattr(self, name) or ()
            names = dict.fromkeys(map(str, [given] if isinstance(given, str) else given))
            object.__setattr__(self, name, tuple(names))
        if self.question == "differ" and (self.at_least is not None or self.signs != "same"):
            raise InputError('at_least and signs are for question="shared". Leave them out.')


@dataclass(frozen=True, eq=False)
class Joint:
    """`source` has all contrasts end to end. `how` follows "changed", as in "the same way in …".

    `effects` has a row for each contrast, in `effect_units`. `ways` says what up means in each.
    `numbers` are columns of the joint table, of which `own_columns` are the contrasts' own.
    """

    source: PValueTable
    asked: ContrastQuestion
    how: str
    at_least: int
    overlap: Overlap
    effects: Floats
    effect_units: list[str]
    ways: list[str]
    own_columns: list[str]
    numbers: Mapping[str, Floats]

    @property
    def contrasts(self) -> list[str]:
        return self.overlap.contrasts


def named(contrasts: Sequence[str], flipped: Sequence[str]) -> str:
    names = [quote(one, 60) + (" (reversed)" if one in flipped else "") for one in contrasts]
    return join_names(names, len(names))
