"""What the hypotheses across contrasts have in common."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Self

import numpy as np

from fdrcore.errors import InputError
from fdrcore.notices.templates import Assumption
from fdrcore.options import Fix
from fdrcore.phrasing import SHORT_NAME, join_names, quote, quote_names, quote_short
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.short_names import short_names, shorten_apart
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.side_data import SideData
from fdrcore.stats.analysis.variants import CombinedAnalysis
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.aligned import AlignedContrasts
from fdrcore.study.contrasts.joint_table import JointTest, build_joint_table
from fdrcore.study.contrasts.overlap import ContrastEffects, Overlap
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.hypotheses.any_row import ALL_ROWS_ARE_LISTED
from fdrcore.study.hypotheses.hypothesis import Hypothesis

MOST_NAMED = 4  # contrasts, in the sentence that asks the question
BOTH = 2
_NARROW_HEADING = 10  # characters


@dataclass(frozen=True, eq=False)
class ContrastComparison(Hypothesis):
    """A hypothesis about each feature in several contrasts. Its table has a row for each feature.

    Attributes:
        stacked: All the contrasts end to end, as the user gave them.
        question: The options that asked for it.
        aligned: The contrasts that are compared, matched by feature.
        test: The result of the joint test.
        settings_alone: Those with which each contrast is corrected on its own.
    """

    stacked: PValueTable
    question: ContrastQuestion
    aligned: AlignedContrasts
    test: JointTest
    settings_alone: Settings

    keeps_input_rows = False
    function_name = "compare_contrasts"
    command_name = "compare"

    @classmethod
    def from_contrasts(
        cls,
        stacked: PValueTable,
        question: ContrastQuestion,
        aligned: AlignedContrasts,
        settings: Settings,
    ) -> Self:
        test = cls.test_features(aligned, question)
        n_contrasts_tested = (~np.isnan(aligned.log_p)).sum(axis=0)
        log_p = np.where(n_contrasts_tested < test.at_least, np.nan, test.log_p)
        if np.isnan(log_p).all():
            raise InputError(f"No row has a p-value in {test.at_least} of the contrasts.")
        test = replace(test, log_p=log_p)
        settings_alone = replace(settings, pi0=1.0)
        prepared = build_joint_table(stacked, aligned, test, settings_alone)
        return cls(prepared, stacked, question, aligned, test, settings_alone)

    @classmethod
    @abstractmethod
    def test_features(cls, aligned: AlignedContrasts, question: ContrastQuestion) -> JointTest:
        """One p-value for each feature."""

    def analyze_group(
        self, name: str, table_p: RankedPValues, settings: Settings, side_data: SideData
    ) -> Analysis:
        return CombinedAnalysis(table_p, settings, side_data)

    @property
    def source(self) -> PValueTable:
        return self.stacked

    @property
    def user_table(self) -> None:
        return None

    @property
    def combines_rows(self) -> bool:
        """Whether each contrast's rows were first combined into one test for each gene."""
        return self.aligned.contrasts[0].key_column is not None

    @property
    def assumptions(self) -> list[Assumption]:
        return [ALL_ROWS_ARE_LISTED] if self.combines_rows else []

    @property
    def members_used(self) -> Mapping[str, PValueTable]:
        members = self.stacked.members
        if self.question.by:  # the contrasts then run through all of the files
            return members
        return {name: table for name, table in members.items() if name in self.aligned.names}

    @property
    def claim_under_question(self) -> str:
        return "significant"

    @property
    def no_findings_note(self) -> str:
        return "Tests across contrasts are cautious."

    def describe_untested(self, count: int) -> str:
        return f"Rows tested in too few contrasts ({count:,}) were not counted."

    def chips(self) -> list[Fix]:
        question = self.question
        short = short_names(self.aligned.names, SHORT_NAME)
        chips = []
        for name in question.flip:
            others = tuple(other for other in question.flip if other != name)
            chips.append(Fix(f"{quote(short.get(name, name))} flipped", {"flip": others}))
        if question.by:
            chips.append(Fix(f"Contrasts from {quote_short(question.by)}", {"by": None}))
        if question.key:
            chips.append(Fix(f"Matched by {quote_short(question.key)}", {"key": None}))
        if question.loose_keys:
            chips.append(Fix("Ignoring letter case and versions", {"loose_keys": False}))
        if question.skip_repeats:
            chips.append(Fix("Leaving out repeated names", {"skip_repeats": False}))
        return chips

    @property
    def columns_beside_verdict(self) -> list[str]:
        """Each contrast's effect, p-value and verdict."""
        return list(self.prepared.unsearched_columns)

    @property
    def compact_columns(self) -> dict[str, str]:
        """Each contrast's effect or, without one, its p-value."""
        columns = iter(self.columns_beside_verdict)
        compact = {}
        for contrast, short in zip(
            self.aligned.contrasts, shorten_apart(self.aligned.names, _NARROW_HEADING), strict=True
        ):
            first, *_ = islice(columns, self.aligned.count_columns_of(contrast))
            compact[first] = short if contrast.has_effect else f"{short} p"
        return compact

    @cached_property
    def overlap(self) -> Overlap:
        aligned = self.aligned
        return Overlap(aligned.names, aligned.verdicts(self.settings_alone), aligned.signs)

    @property
    def contrast_effects(self) -> ContrastEffects:
        aligned = self.aligned
        units = [contrast.effect_units for contrast in aligned.contrasts]
        return ContrastEffects(aligned.names, aligned.effects, units, aligned.flip)

    @property
    def overlap_sentence(self) -> str:
        return self.overlap.summary

    @property
    def what_up_means(self) -> str:
        """Only the user knows which condition that is, so it is given in their table's terms."""
        names_by_meaning: dict[str, list[str]] = {}
        for contrast in self.aligned.contrasts:
            meaning = contrast.up_means(flipped=contrast.name in self.aligned.flip)
            names_by_meaning.setdefault(meaning, []).append(contrast.name)
        meanings = list(names_by_meaning)
        if meanings == [""]:
            return "The tables do not say which way a change goes."
        where = ", in the row with the most evidence" if self.combines_rows else ""
        if len(meanings) == 1:
            return f"Up is {meanings[0]} in each{where}."
        phrases = [
            f"{meaning or 'not known'} in {quote_names(names, most=3, longest=24)}"
            for meaning, names in names_by_meaning.items()
        ]
        return f"Up is {'; '.join(phrases)}{where}."

    @property
    def contrast_question(self) -> ContrastQuestion:
        return self.question

    @property
    def matched_by(self) -> str:
        return self.aligned.matching.columns[0]

    @property
    def record(self) -> dict[str, str]:
        return {"question": f"changed {self.change}"}

    @property
    def file_tag(self) -> str:
        return f"per_{self.noun}_" if self.combines_rows else ""

    @property
    def file_stem(self) -> str:
        return " ".join([self.question.question, *self.aligned.names])

    # Phrases for the subclasses

    @property
    def all_contrast_names(self) -> str:
        names = [
            quote(self.aligned.short_name(name, 60))
            + (" (reversed)" if name in self.aligned.flip else "")
            for name in self.aligned.names
        ]
        return join_names(names, most=len(names))

    @property
    def the_contrasts(self) -> str:
        """Their names, or their number if they are many."""
        count = len(self.aligned.names)
        return f"the {count} contrasts" if count > MOST_NAMED else self.all_contrast_names

    def in_first_and_second(self, word: str) -> tuple[str, str]:
        first, second = shorten_apart(self.aligned.names[:BOTH], 20)
        return f"{word} in {quote(first)}", f"{word} in {quote(second)}"


def check_is_about_two(aligned: AlignedContrasts, question: ContrastQuestion) -> None:
    count = len(aligned.names)
    if count != BOTH or question.at_least not in (None, BOTH):
        raise InputError(
            f"This question is about both of two contrasts; got {count}. Name the two."
        )
