"""What the table's own p-values test, and so which questions they can answer."""

from collections.abc import Sequence
from dataclasses import dataclass

from fdrcore.reading.columns.relations import EffectFit
from fdrcore.reading.options import TEST_KINDS


@dataclass(frozen=True)
class OriginalTest:
    """The test that the user's software ran.

    Attributes:
        kind: One of `TEST_KINDS`; "unknown" if nothing tells, which is treated as two-sided; or
            "mixed" for stacked tables that differ. "omnibus" stands for any p-value that is not
            about the effect beside it.
        shown_by: The columns whose values show it. Empty if the user said so.
        cut: The size that was tested against, in the effect column's own terms, if it is known.
        side: Of a one-sided test: 1 for a rise, −1 for a fall, and 0 if it is not one of them.
        effect_fit: The standard errors that give back the p-values, if a column does.
        can_be_two_sided: Whether a one-sided p-value tells what the two-sided one would be.
    """

    kind: str = "unknown"
    shown_by: tuple[str, ...] = ()
    cut: float | None = None
    side: int = 0
    effect_fit: EffectFit | None = None
    can_be_two_sided: bool = False

    @property
    def label(self) -> str:
        if self.kind == "mixed":
            return "Not the same in all tables"
        return TEST_KINDS.get(self.kind, "Taken as two-sided")

    @property
    def why_no_sizes(self) -> str:
        """Why no claim about the size of a change can be tested, to follow "because"."""
        if self.kind == "mixed":
            return "the tables hold different kinds of test. Analyse each on its own"
        return self.why_no_signs

    @property
    def why_no_signs(self) -> str:
        """Why no claim about the direction of a change can be tested, to follow "because"."""
        if self.kind == "omnibus":
            return (
                "its p-values do not test the effect beside them, as when several groups are "
                "compared at once. Export the comparison of just two groups"
            )
        if self.kind == "one-sided":
            way_out = "Make them two-sided" if self.can_be_two_sided else "Export two-sided ones"
            return f"its p-values are one-sided. {way_out}"
        return ""


def common_test(tests: Sequence[OriginalTest]) -> OriginalTest:
    """That of several tables, end to end."""
    kinds = {test.kind for test in tests}
    if kinds <= {"unknown", "two-sided", "shrunk"}:
        return OriginalTest("two-sided" if kinds == {"two-sided"} else "unknown")
    first = tests[0]
    if all(
        (test.kind, test.cut, test.side) == (first.kind, first.cut, first.side) for test in tests
    ):
        return OriginalTest(first.kind, cut=first.cut, side=first.side)
    return OriginalTest("mixed")
