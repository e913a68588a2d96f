import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.samples import codes, read

PRINTOUTS = {
    "statsmodels": (
        """\
                            OLS Regression Results
==============================================================================
Dep. Variable:                      y   R-squared:                       0.416
Method:                 Least Squares   F-statistic:                     9.231
Date:                Mon, 01 Jan 2024   Prob (F-statistic):           0.000512
==============================================================================
                 coef    std err          t      P>|t|      [0.025      0.975]
------------------------------------------------------------------------------
const          0.5000      0.100      5.000      0.003       0.300       0.700
dose 2         0.2000      0.090      0.222      0.040       0.010       0.390
==============================================================================
Omnibus:                        0.655   Durbin-Watson:                   2.896
Prob(Omnibus):                  0.721   Jarque-Bera (JB):                0.360
""",
        ["const", "dose 2"],
        "coef",
    ),
    "anova": (
        """\
            Df Sum Sq Mean Sq F value Pr(>F)
dose         2  3.766  1.8832   4.846  0.003 **
sex          1  0.900  0.9000   0.700  0.040 *
Residuals   27 10.492  0.3886
---
Signif. codes:  0 ‘***’ 0.001 ‘**’ 0.01 ‘*’ 0.05 ‘.’ 0.1 ‘ ’ 1
""",
        ["dose", "sex"],
        None,
    ),
    "spaces lost": (
        "Estimate Std. Error z value Pr(>|z|)\ndose 0.5 0.1 0.9 0.003 **\nsex M 0.2 0.1 0.7 0.04 *",
        ["dose", "sex M"],
        "Estimate",
    ),
    "tukey": (
        """\
$group
            diff        lwr       upr     p
low-ctrl  -0.371 -1.0622161 0.3202161 0.003
mid-ctrl   0.494 -0.1972161 1.1852161 0.040
""",
        ["low-ctrl", "mid-ctrl"],
        "diff",
    ),
    "stata": (
        """\
------------------------------------------------------------------------------
       price |      Coef.   Std. Err.      t    P>|t|     [95% Conf. Interval]
-------------+----------------------------------------------------------------
         mpg |  -49.51222   86.15604    -0.57   0.003    -221.3025     122.278
       _cons |   1946.069    3597.05     0.54   0.040    -5226.245    9118.382
------------------------------------------------------------------------------
""",
        ["mpg", "_cons"],
        "Coef.",
    ),
}


@pytest.mark.parametrize(("text", "labels", "effect"), PRINTOUTS.values(), ids=PRINTOUTS)
def test_printouts(text, labels, effect):
    table = read(text)
    assert table.pvalues.tolist() == [0.003, 0.04]
    assert (table.labels([0, 1]), table.effect_column) == (labels, effect)


def test_a_second_model_is_not_passed_over_in_silence():
    assert "second_table" in codes(read(PRINTOUTS["anova"][0] * 2).notices)


def test_a_row_with_no_test_is_a_missing_value():
    text = "  Res.Df  RSS Df Sum of Sq    F Pr(>F)\n1     29 14.3\n"
    text += "2     27 10.5  2      3.77 4.85  0.016 *"
    assert_allclose(read(text).pvalues, [np.nan, 0.016])


@pytest.mark.parametrize("method", ["none", "holm"])
def test_pairwise_tests_name_their_own_adjustment(method):
    table = read(
        "\tPairwise comparisons using t tests with pooled SD\n\ndata:  x and g\n\n"
        "         ctrl  low dose\nlow dose 0.194 -\nhigh     0.088 <2e-16\n\n"
        f"P value adjustment method: {method}\n"
    )
    assert table.pvalues.tolist() == [0.194, 0.088, 2e-16]
    assert table.labels([2]) == ["low dose vs high"]
    assert ("already_adjusted" in codes(table.notices)) == (method == "holm")


def test_contrasts_that_were_adjusted_in_the_printout():
    text = " contrast estimate p.value\n a - b  0.37  0.39\n\nP value adjustment: tukey method"
    assert "already_adjusted" in codes(read(text).notices)
