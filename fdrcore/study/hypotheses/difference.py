"""Which features change differently in two contrasts: Welch's test of their effects."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import format_number, pluralize, quote
from fdrcore.references import Citations
from fdrcore.stats.across_contrasts import negative_error_correlation, welch_difference
from fdrcore.study.contrasts.aligned import AlignedContrasts
from fdrcore.study.contrasts.joint_table import JointEffect, JointTest
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.hypotheses.comparison import BOTH, ContrastComparison, check_is_about_two


@dataclass(frozen=True, eq=False)
class Difference(ContrastComparison):
    """The hypothesis that a feature's true effects in two contrasts are not equal."""

    @classmethod
    def test_features(cls, aligned: AlignedContrasts, question: ContrastQuestion) -> JointTest:
        check_is_about_two(aligned, question)
        aligned.check_signs()
        errors = [contrast.true_standard_errors() for contrast in aligned.contrasts]
        if aligned.units_differ:
            raise InputError(
                "One contrast has fold changes and the other has not. Give both one scale."
            )
        t = aligned.align([np.where(error.is_stand_in, np.nan, error.t) for error in errors])
        df = aligned.align([np.broadcast_to(error.df, error.t.shape) for error in errors])
        effects = aligned.effects
        with np.errstate(all="ignore"):
            standard_errors = np.abs(effects) / t
            difference = effects[0] - effects[1]
        return JointTest(
            log_p=welch_difference(effects, standard_errors, df),
            at_least=BOTH,
            notices=tuple(_notices(aligned, t, standard_errors)),
            effect=JointEffect(" minus ".join(aligned.names), difference),
        )

    @property
    def depends_on_effect_scale(self) -> bool:
        """Columns of one name are taken to be from one program, and so on one scale."""
        tables = [contrast.table for contrast in self.aligned.contrasts]
        return len({(table.effect_column, table.effect_scale) for table in tables}) > 1

    @property
    def change(self) -> str:
        return f"differently in {self.the_contrasts}"

    def methods_sentences(self, cite: Citations) -> list[str]:
        return [
            f"Each {self.noun} was tested for having changed {self.change}, by Welch's test of the "
            "two effects with their standard errors."
        ]

    @property
    def direction_words(self) -> tuple[str, str]:
        return self.in_first_and_second("higher")

    @property
    def estimated_change(self) -> str:
        return "differ"


def _notices(aligned: AlignedContrasts, t: Floats, standard_errors: Floats) -> Iterator[Notice]:
    yield build_notice("joint.differ")
    correlation = negative_error_correlation(aligned.log_p, aligned.signs * t)
    if correlation:
        second = aligned.names[1]
        yield build_notice(
            "joint.opposed",
            correlation=format_number(correlation, 2),
            second=quote(aligned.short_name(second)),
            flip=tuple(sorted({second} ^ set(aligned.flip))),
        )
    is_tested_in_both = ~np.isnan(aligned.log_p).any(axis=0)
    lacks_an_error = np.isnan(standard_errors).any(axis=0)
    n_lost = int((is_tested_in_both & lacks_an_error).sum())
    if n_lost:
        yield build_notice("joint.no_error", tests=pluralize(n_lost, "row"))
