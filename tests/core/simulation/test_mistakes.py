import pytest

from fdrcore.simulation.mistakes import MISTAKES, count_bound_held, mean_outcomes

SEEDS = range(3)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", MISTAKES)
def test_each_mistake_does_the_harm_that_it_is_said_to(name, seed):
    mistaken, honest = mean_outcomes(MISTAKES[name], seed).values()
    assert honest.fdr < 0.07
    if MISTAKES[name].loses_findings:
        assert mistaken.real_found < 0.5 * honest.real_found
    else:
        assert mistaken.fdr > 0.1


def test_the_bound_holds_after_a_cut_by_fold_change():
    assert count_bound_held(0, 100) >= 95
