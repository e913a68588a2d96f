"""A new hypothesis is one class, and reaches every way out with no other change."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pytest

from fdrcore import Study, adjust_pvalues, read_pvalues
from fdrcore.charts.views import available_views
from fdrcore.export.reproduce import output_name
from fdrcore.stats.analysis.variants import RetestedAnalysis
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.study.design import Design
from fdrcore.study.hypotheses.hypothesis import Hypothesis
from fdrcore.study.prepared import PreparedTable
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import shortlist_detail
from tests.rows import outputs
from tests.samples import t_tests

GENES = t_tests(np.random.default_rng(0).choice([0, 0, 2, -2], 600))
RISE_P = np.where(GENES.logFC > 0, GENES.pvalue / 2, 1 - GENES.pvalue / 2)


@dataclass(frozen=True, eq=False)
class Rise(Hypothesis):
    change = "upwards"
    file_tag = "rise_"
    original_p_column = "pvalue"

    @cached_property
    def tested_p(self):
        table = self.source
        return RankedPValues(np.where(table.effect > 0, table.pvalues / 2, 1 - table.pvalues / 2))

    def analyze_group(self, name, table_p, settings, side_data):
        return RetestedAnalysis(self.tested_p, settings, side_data, original_p=table_p)

    def methods_sentences(self, cite):
        return ["Each feature was tested for a rise."]


@pytest.fixture(scope="module")
def study():
    prepared = PreparedTable.from_table(read_pvalues(GENES))
    return Study.from_hypothesis(Rise(prepared), Settings(), Design())


def test_its_p_values_are_the_ones_that_are_corrected(study):
    assert study.column("adjusted_p") == pytest.approx(adjust_pvalues(RISE_P), nan_ok=True)
    assert GENES.gene.iloc[study.rows_by_p[0]] == GENES.gene.iloc[np.nanargmin(RISE_P)]


def test_its_words_reach_the_answer_the_paragraph_and_the_report(study):
    answer = build_answer(study)
    assert "are shown to have changed upwards, at an FDR of 5%" in answer.headline
    assert answer.explain(study.rows_by_p[0])[0] == "The test is whether it changed upwards."
    assert answer.methods().text.startswith("Each feature was tested for a rise. P-values for")
    assert "changed upwards, with 95%" in shortlist_detail(study.narrowed(min_effect=1))
    report, _ = outputs.report_and_charts(study)
    assert answer.headline in outputs.report_text(report)
    assert output_name(study, "fdr.csv").endswith("_rise_fdr.csv")


def test_charts_that_need_a_flat_null_are_not_offered(study):
    assert available_views(study) == ["volcano", "rank", "histogram"]
