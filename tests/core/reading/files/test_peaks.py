import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.samples import read


@pytest.mark.parametrize(("middle", "end"), [("", "\t50"), ("", ""), ("\t0\t0\t0\t1\t9\t0", "")])
def test_the_narrow_peak_family(middle, end):
    lines = [
        f"chr1\t{at}0\t{at}9\tpeak{at}\t5\t.{middle}\t0.5\t{logp}\t0.2{end}"
        for at, logp in enumerate([3.5, -1, 0.5], 1)
    ]
    table = read("\n".join(["track type=narrowPeak", *lines]))
    assert_allclose(table.pvalues, [10**-3.5, np.nan, 10**-0.5])
    assert table.labels([0]) == ["peak1"]
    assert read("\n".join(lines), p_column="column 5", scale="z").p_column == "score"
