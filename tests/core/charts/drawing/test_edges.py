import numpy as np

from fdrcore.charts.drawing.edges import outlier_edge


def test_an_edge_is_only_for_a_few_far_values():
    usual = np.linspace(0, 1, 100)
    assert outlier_edge(np.r_[usual, 3.9, 3.9, 3.9]) is None
    assert outlier_edge(np.r_[usual, 4.1, 4.1, 4.1]) == 2
    assert outlier_edge(np.r_[usual, 9, 9, 9, 9]) is None
