import numpy as np
import pytest

from fdrcore.simulation.scenario import draw_zvalues
from fdrcore.simulation.two_group import TwoGroupModel


def test_the_two_group_fdr_is_the_null_share_of_the_tail():
    model = TwoGroupModel(0.8, 2)
    beyond = draw_zvalues(model, 200_000, seed=0) >= 2
    assert model.fdr(2) == pytest.approx(np.sum(beyond[:160_000]) / beyond.sum(), abs=0.01)
