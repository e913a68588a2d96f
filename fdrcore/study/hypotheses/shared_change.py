"""Which changes several contrasts share: partial conjunction (Benjamini and Heller 2008)."""

from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import pluralize
from fdrcore.references import Citations
from fdrcore.stats.across_contrasts import partial_conjunction, same_way_conjunction
from fdrcore.stats.validation import check_count
from fdrcore.study.contrasts.aligned import AlignedContrasts
from fdrcore.study.contrasts.joint_table import JointEffect, JointTest
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.hypotheses.comparison import (
    BOTH,
    MOST_NAMED,
    ContrastComparison,
    check_is_about_two,
)

_WAYS = {"same": "the same way ", "opposite": "in opposite ways ", "any": ""}


@dataclass(frozen=True, eq=False)
class SharedChange(ContrastComparison):
    """The hypothesis that a feature changed in at least r of the contrasts."""

    @classmethod
    def test_features(cls, aligned: AlignedContrasts, question: ContrastQuestion) -> JointTest:
        if question.signs == "opposite":
            check_is_about_two(aligned, question)
        if question.signs != "any":
            aligned.check_signs()
        n_contrasts = len(aligned.names)
        at_least = n_contrasts
        if question.at_least is not None:
            at_least = check_count("at_least", question.at_least, 1, n_contrasts)
        notices: tuple[Notice, ...] = (
            build_notice("joint.shared" if at_least == n_contrasts else "joint.some"),
        )
        if question.signs == "any":
            return JointTest(partial_conjunction(aligned.log_p, at_least), at_least, notices)

        # Opposite ways are the same way once the second contrast is turned over.
        turn = np.array([[1], [-1]]) if question.signs == "opposite" else 1
        log_p, direction = same_way_conjunction(
            aligned.signed_log_p, aligned.signs * turn, at_least
        )
        lacks_a_sign = (~np.isnan(aligned.log_p) & np.isnan(aligned.signs)).any(axis=0)
        is_counted = (~np.isnan(aligned.log_p)).sum(axis=0) >= at_least
        n_unsigned = int((lacks_a_sign & is_counted).sum())
        if n_unsigned:
            notices += (build_notice("joint.no_sign", tests=pluralize(n_unsigned, "row")),)

        all_have_effects = all(contrast.has_effect for contrast in aligned.contrasts)
        if not all_have_effects or aligned.units_differ:
            summary = JointEffect("shared direction", direction, is_only_a_sign=True)
        else:
            effect = _effect_reached(aligned.effects * turn, direction, at_least)
            summary = JointEffect("shared effect", effect)
        return JointTest(log_p, at_least, notices, summary)

    @property
    def change(self) -> str:
        at_least = self.test.at_least
        if at_least < len(self.aligned.names):
            among = f"at least {at_least} of"
        else:
            among = "both" if at_least == BOTH else "all of"
        way = _WAYS[self.question.signs] if at_least > 1 else ""
        return f"{way}in {among} {self.the_contrasts}"

    def methods_sentences(self, cite: Citations) -> list[str]:
        sentences = [
            f"Each {self.noun} was tested for having changed {self.change}, by a partial "
            f"conjunction test ({cite('Benjamini and Heller 2008')})."
        ]
        if self.combines_rows:
            sentences.insert(0, self._how_rows_were_combined(cite))
        if len(self.aligned.names) > MOST_NAMED:
            sentences.append(f"They were {self.all_contrast_names}.")
        return sentences

    def _how_rows_were_combined(self, cite: Citations) -> str:
        text = (
            f"Within each contrast, the p-values of each {self.noun}'s rows were combined by "
            f"Simes' test ({cite('Simes 1986')})"
        )
        if self.question.signs == "any":
            return f"{text}."
        return f"{text}, for a rise and for a fall apart; a direction is that of at least one row."

    @property
    def direction_words(self) -> tuple[str, str]:
        if self.question.signs == "same":
            return super().direction_words
        return self.in_first_and_second("up")

    @property
    def estimated_change(self) -> str:
        if self.test.at_least < len(self.aligned.names):
            return f"have changed in at least {self.test.at_least}"
        return "have changed in each"

    @property
    def why_no_volcano(self) -> str:
        return "one contrast, or the difference between two"


def _effect_reached(effects: Floats, direction: Floats, at_least: int) -> Floats:
    """The r-th largest effect in the winning direction, which r contrasts reach."""
    sign = np.where(direction < 0, -1, 1)
    toward_winner = np.fmax(effects * sign, 0)
    reached: Floats = np.sort(toward_winner, axis=0)[-at_least] * sign
    return reached + 0.0  # so that there is no −0
