"""What every hypothesis supplies, so that no other code has to ask which one it has."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import ClassVar

from fdrcore.notices.notice import Notice
from fdrcore.notices.templates import Assumption
from fdrcore.options import Fix, changed_options
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.references import Citations
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.grouped import GroupedAnalysis, analyze_each_group
from fdrcore.stats.analysis.side_data import SideData
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.overlap import ContrastEffects, Overlap
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.genes.row_verdicts import RowVerdicts
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.row_nouns import TESTS
from fdrcore.study.shortlist_filter import ShortlistFilter


@dataclass(frozen=True, eq=False)
class Hypothesis(ABC):
    """What the p-values of a study test, bound to the table that it is tested on.

    It gives the numbers, and every phrase that depends on what a finding means. A subclass must
    supply `analyze_group` and `change`. All else has a default, which suits a test of each of the
    user's own rows.
    """

    prepared: PreparedTable

    # False if the study's table is one that we made, whose rows do not line up with the user's.
    keeps_input_rows: ClassVar[bool] = True

    @property
    def has_point_null(self) -> bool:
        """Whether the null is "exactly no effect". Only then are p-values flat under it."""
        return False

    # The numbers

    @abstractmethod
    def analyze_group(
        self, name: str, table_p: RankedPValues, settings: Settings, side_data: SideData
    ) -> Analysis:
        """Correct one group. `table_p` is the group's share of the table's p-value column."""

    def analyze(self, settings: Settings, design: Design) -> GroupedAnalysis:
        side_data = self.prepared.side_data(design.covariate)
        grouping = self.prepared.grouping(design.group_by)

        def analyze_named(name: str, group_side_data: SideData) -> Analysis:
            return self.analyze_group(name, grouping.ranked[name], settings, group_side_data)

        return analyze_each_group(grouping, side_data, analyze_named)

    @property
    def tested_p(self) -> RankedPValues:
        """The p-values that are corrected, of all groups as one list."""
        return self.prepared.ranked

    def notices(self) -> Iterable[Notice]:
        return ()

    # The input

    @property
    def source(self) -> PValueTable:
        """What the user gave."""
        return self.prepared.table

    @property
    def user_table(self) -> PreparedTable | None:
        """The one table whose rows it tests. None across contrasts."""
        return self.prepared

    @property
    def members_used(self) -> Mapping[str, PValueTable]:
        """Among several files or sheets, those that the results depend on."""
        return self.source.members

    @property
    def depends_on_effects(self) -> bool:
        """Whether the choice of the effect column can change the count."""
        return not self.has_point_null

    @property
    def depends_on_effect_scale(self) -> bool:
        """Whether the base of the effects' logarithms can change the count, or the claim."""
        return self.tested_cut is not None

    # The words

    @property
    def noun(self) -> str:
        """What one row is, such as "gene"."""
        noun = self.prepared.row_noun
        return "row" if noun == TESTS else noun.one

    @property
    @abstractmethod
    def change(self) -> str:
        """What a true finding has done, to follow "changed"."""

    @property
    def claim(self) -> str:
        """What is said of the findings, to follow "12 of 900 are"."""
        return f"shown to have changed {self.change},"

    @property
    def claim_under_question(self) -> str:
        """The same, on a page that shows the question just above it."""
        return self.claim

    @property
    def test_sentence(self) -> str:
        """Opens the explanation of one test."""
        return f"The test is whether it changed {self.change}."

    @property
    def assumptions(self) -> list[Assumption]:
        """What the promise rests on for this hypothesis, beside the usual."""
        return []

    def methods_sentences(self, cite: Citations) -> list[str]:
        """How the p-values were obtained, to open the methods paragraph."""
        return []

    @property
    def direction_words(self) -> tuple[str, str]:
        """For a positive direction and for a negative one."""
        return "up", "down"

    @property
    def neither_direction(self) -> str:
        """For the findings that are neither."""
        return "with no direction"

    @property
    def estimated_change(self) -> str:
        """What a shortlist's least effect is about: "estimated to … by 2-fold or more"."""
        return "have changed"

    @property
    def absence(self) -> str:
        """What an empty list does not show."""
        return "no such effect"

    @property
    def no_findings_note(self) -> str:
        """Why this test can miss real effects."""
        return ""

    def describe_untested(self, count: int) -> str:
        """For the methods paragraph: the rows with no p-value."""
        if not self.source.members and self.source.options.rows_with:
            return ""  # the sentence about that option says it
        return f"Rows with no p-value ({count:,}) were not counted as tests."

    def chips(self) -> list[Fix]:
        """The choices that made this the hypothesis, each with the way to take it back."""
        return []

    # Tables and charts

    @property
    def columns_beside_verdict(self) -> list[str]:
        """Columns of the table that a reader needs in order to understand a verdict."""
        return []

    @property
    def columns_after_results(self) -> list[str]:
        """Columns of the table that are worth a glance."""
        return []

    @property
    def plotted_table(self) -> PValueTable:
        """The same object for as long as its points stay in their places on a chart."""
        return self.prepared.table

    @property
    def row_verdicts(self) -> RowVerdicts | None:
        """Where each of its tests combines several rows, which of those changed."""
        return None

    @property
    def compact_columns(self) -> dict[str, str]:
        """The few of those that stand for all on a narrow screen, each with a short heading."""
        return {}

    @property
    def original_p_column(self) -> str | None:
        """The user's p-value column, if its values are not the ones that were corrected."""
        return None

    @property
    def tested_cut(self) -> ShortlistFilter | None:
        """The size of effect that is tested against, for a chart to draw."""
        return None

    @property
    def why_no_volcano(self) -> str:
        """What a volcano plot needs, if this hypothesis cannot give it."""
        return ""

    # Several contrasts side by side

    @property
    def overlap(self) -> Overlap | None:
        return None

    @property
    def contrast_effects(self) -> ContrastEffects | None:
        return None

    @property
    def overlap_sentence(self) -> str:
        return ""

    @property
    def what_up_means(self) -> str:
        return ""

    # Repeating the study

    function_name: ClassVar[str] = "analyze_table"
    command_name: ClassVar[str] = "run"

    @property
    def contrast_question(self) -> ContrastQuestion | None:
        """The options that ask for it, apart from the study's `Design`."""
        return None

    @property
    def matched_by(self) -> str | None:
        """The column by which the features of several contrasts were matched."""
        return None

    @property
    def arguments(self) -> dict[str, object]:
        """Those of `function_name` that ask for it."""
        return changed_options(self.contrast_question) if self.contrast_question else {}

    @property
    def record(self) -> dict[str, str]:
        """Its rows in the list of settings."""
        return {}

    @property
    def file_stem(self) -> str:
        """Starts the names of exported files, in place of the input's name."""
        return ""

    @property
    def file_tag(self) -> str:
        """Keeps its files from being taken for those of another test of the same input."""
        return ""
