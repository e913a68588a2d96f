"""The table's own p-values, where its software has already tested them against a cut."""

from dataclasses import dataclass

from fdrcore.options import Fix
from fdrcore.references import Citations
from fdrcore.study.hypotheses.any_change import AnyChange
from fdrcore.study.shortlist_filter import ShortlistFilter


@dataclass(frozen=True, eq=False)
class GivenCut(AnyChange):
    """The hypothesis that an effect is larger than the cut that the user's software was given.

    `was_asked_for` says that the user chose this very cut too, which changes nothing.
    """

    was_asked_for: bool = False

    @property
    def amount(self) -> str:
        """Such as "1.5-fold"."""
        table = self.source
        cut = table.original_test.cut
        if cut is None:
            return "the cut of the original test"
        return table.effect_units.describe_size(cut, table.effect_column or "effect", digits=3)

    @property
    def change(self) -> str:
        return f"by more than {self.amount}"

    @property
    def claim(self) -> str:
        return f"shown to exceed {self.amount}"

    @property
    def test_sentence(self) -> str:
        return f"Your software tested whether it changed {self.change}; anything less is false."

    @property
    def absence(self) -> str:
        return "no such effect"

    def methods_sentences(self, cite: Citations) -> list[str]:
        return [f"The original tests were for a change of more than {self.amount}."]

    def chips(self) -> list[Fix]:
        if not self.was_asked_for:
            return []
        return [Fix(f"Testing for more than {self.amount}, as the file does", {"beyond": None})]

    @property
    def tested_cut(self) -> ShortlistFilter | None:
        cut = self.source.original_test.cut
        return None if cut is None else ShortlistFilter(min_effect=float(f"{cut:.4g}"))
