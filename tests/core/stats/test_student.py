import numpy as np
import pytest
from scipy import stats

from fdrcore.stats.student import log_tail


def test_the_far_tail_of_t_joins_the_exact_one():
    t = np.linspace(50, 60, 201)  # at 1,000 degrees of freedom, the tail underflows near 56
    logs = log_tail(t, 1000.0)
    assert logs[0] == pytest.approx(stats.t.logsf(50, 1000)) and logs[-1] < -750
    assert np.abs(np.diff(logs, 2)).max() < 2e-3
