import numpy as np
import pandas as pd
import pytest

from fdrcore import InputError, adjust_pvalues, analyze_table
from tests.samples import (
    AIRWAY,
    GOLUB,
    healthy,
    study_of,
)


def test_only_a_filter_that_ignores_p_is_followed():
    p = healthy()
    for kept, followed in ((np.arange(2000) % 3 > 0, "padj"), (p < 0.05, None), (p >= 0, None)):
        table = pd.DataFrame({"pvalue": p, "padj": adjust_pvalues(np.where(kept, p, np.nan))})
        assert analyze_table(table).prepared.filtering_column == followed


@pytest.mark.parametrize(
    ("data", "column", "role"),
    [
        (AIRWAY, "log2FoldChange", "the effect"),
        (AIRWAY, "padj", "another p-value"),
        (AIRWAY, "pvalue", "the p-value itself"),
        (GOLUB, "t", "a test statistic"),
    ],
    ids=range(4),
)
def test_what_comes_from_the_comparison_is_no_covariate(data, column, role):
    with pytest.raises(InputError, match=f"is {role}, so"):
        study_of(data, covariate=column)
