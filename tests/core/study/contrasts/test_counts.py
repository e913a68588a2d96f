import pytest

from fdrcore import compare_contrasts
from fdrcore.study.contrasts.counts import count_for_each_at_least
from tests.helpers.kinds_of_test import table_of


@pytest.mark.parametrize("signs", ["same", "any"])
@pytest.mark.parametrize("method", ["bh", "holm"])
def test_each_count_is_that_of_its_own_list(signs, method):
    tables = [table_of("z", 800, seed).sample(frac=0.9, random_state=seed) for seed in range(4)]
    studies = {
        r: compare_contrasts(tables, at_least=r, signs=signs, method=method) for r in range(1, 5)
    }
    counts = count_for_each_at_least(studies[1].hypothesis.aligned, signs, studies[1].settings)
    assert counts == {r: study.n_selected for r, study in studies.items()} and counts[2] > 0
