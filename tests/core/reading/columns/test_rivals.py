import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import false_discovery_control, norm

from fdrcore import InputError, analyze_table
from tests.helpers.made_tables import GENES, P, Z
from tests.samples import as_csv, as_xlsx, codes, read

RANDOM = np.random.default_rng(1)


def test_another_test_of_the_same_data_is_one_click_away():
    wilcoxon = 2 * norm.sf(abs(Z + 0.2 * RANDOM.standard_normal(400)))
    averaged = np.minimum(false_discovery_control(P) * RANDOM.uniform(1, 1.4, 400), 1)
    data = as_csv(otu=GENES, **{"we.ep": P, "we.eBH": averaged, "wi.ep": wilcoxon})
    warning, note = analyze_table(data).notices
    assert (warning.title, note.name) == ("“we.ep” was used, not “wi.ep”", "adjusted_differs")
    assert [fix.label for fix in warning.fixes] == ["Keep “we.ep”", "Use “wi.ep”"]
    assert_allclose(read(data, **warning.fixes[1].changes).pvalues, wilcoxon)


def test_checks_of_assumptions_are_not_the_result():
    over = ["", "Levene's Test for Equality of Variances", "", "t-test for Equality of Means", ""]
    rows = [["IL6", 0.4, 0.53, 3.3, 0.003], ["TNF", 9.1, 0.004, 0.8, 0.44]]
    table = read(as_xlsx(one=[over, ["", "F", "Sig.", "t", "Sig. (2-tailed)"], *rows]))
    assert (table.pvalues.tolist(), codes(table.notices)) == ([0.003, 0.44], {"skipped_lines"})
    first = "Tests of Normality,,\n,Statistic,Sig.\nIL6,0.96,0.31\nTNF,0.88,0.003\n,,\n"
    text = f"{first},t,Sig.\nIL6,3.3,0.002\nTNF,0.8,0.44"
    with pytest.raises(InputError, match="normality") as refusal:
        read(text)
    readings = [read(text, **fix.changes).pvalues.tolist() for fix in refusal.value.fixes]
    assert readings == [[0.002, 0.44], [0.31, 0.003]]
