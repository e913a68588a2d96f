import pytest

from fdrcore.simulation.edge import list_and_edge

SEEDS = range(3)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_list_at_five_per_cent_is_a_fifth_false_at_its_edge(seed):
    edge = list_and_edge(0.05, seed)
    results = edge.example.by_rank
    assert edge.false_in_list == pytest.approx(0.045, abs=0.005)
    assert edge.false_at_edge == pytest.approx(0.19, abs=0.04)
    assert results.local_fdr[results.n_selected - 1] == pytest.approx(edge.false_at_edge, abs=0.06)
