import numpy as np
import pytest
from scipy.special import ndtr

from fdrcore import adjust_pvalues
from fdrcore.stats.across_contrasts import same_way_conjunction
from fdrcore.stats.per_gene import DirectedGenes, RowsByGene, level_within_genes
from tests.helpers.genes import SIZES

COUNT = 500
REPEATS = 150


def by_gene(p, owner, count):
    order = np.argsort(p)[: np.count_nonzero(~np.isnan(p))]
    return RowsByGene.from_order(order, np.asarray(owner), count)


def noise(random, owner, correlation):
    shared = random.standard_normal(COUNT)[owner]
    return correlation**0.5 * shared + (1 - correlation) ** 0.5 * random.standard_normal(len(owner))


def assert_at_most(level, shares):
    assert np.mean(shares) <= level + 2 * np.std(shares) / len(shares) ** 0.5


def test_by_hand():
    p = np.array([0.9, 0.004, 0.02, np.nan, 0.001, 0.021, 0.5, np.nan])
    rows = by_gene(p, [0, 1, 0, 1, -1, 0, 3, 2], 4)
    assert rows.simes(p) == pytest.approx([0.0315, 0.004, np.nan, 0.5], nan_ok=True)
    assert np.exp(rows.log_simes(np.log(p))) == pytest.approx(rows.simes(p), nan_ok=True)
    assert (rows.sizes.tolist(), rows.best_rows.tolist()) == ([3, 1, 0, 1], [2, 1, -1, 6])
    levels = level_within_genes(np.array([True, True, False, False]), 3, 0.05)
    # 0.02 fails at its own rank, and is carried by 0.021.
    assert np.flatnonzero(rows.changed_rows(p, levels)).tolist() == [1, 2, 5]
    assert np.flatnonzero(rows.changed_rows(p, 0.9 * levels)).tolist() == [1]


@pytest.mark.parametrize("correlation", [0, 0.6])
@pytest.mark.parametrize("sizes", SIZES)
def test_the_genes_and_their_rows_keep_the_fdr(sizes, correlation):
    random = np.random.default_rng(1)
    of_genes, of_rows, from_rows, n_found = [], [], [], []
    for _ in range(REPEATS):
        owner = np.repeat(np.arange(COUNT), SIZES[sizes](random, COUNT))
        is_real_row = (owner < 60) & (random.random(len(owner)) < 0.7)
        p = 2 * ndtr(-abs(3.5 * is_real_row + noise(random, owner, correlation)))
        rows = by_gene(p, owner, COUNT)
        is_real = rows.count(is_real_row) > 0
        found = adjust_pvalues(rows.simes(p)) <= 0.05
        changed = rows.changed_rows(p, level_within_genes(found, COUNT, 0.05))
        assert (rows.count(changed) > 0).tolist() == found.tolist()
        of_genes.append(np.mean(~is_real[found]))
        of_rows.append(
            np.mean(rows.count(changed & ~is_real_row)[found] / rows.count(changed)[found])
        )
        from_rows.append(np.mean(~is_real[rows.count(adjust_pvalues(p) <= 0.05) > 0]))
        n_found.append(found.sum())
    assert_at_most(0.05, of_genes)
    assert_at_most(0.05, of_rows)
    assert np.mean(n_found) > 25
    assert np.mean(from_rows) > np.mean(of_genes)


@pytest.mark.parametrize("correlation", [0, 0.6])
@pytest.mark.parametrize("sizes", SIZES)
def test_a_shared_direction_keeps_the_fdr_beside_rows_that_lean_the_other_way(sizes, correlation):
    """Genes up to 50 rise in both. Those up to 300 rise in one, and weakly fall in the other."""
    random = np.random.default_rng(2)
    shares, n_found = [], []
    for _ in range(REPEATS):
        contrasts = []
        for of_the_rest in (4.0, -1.0):
            owner = np.repeat(np.arange(COUNT), SIZES[sizes](random, COUNT))
            leaning = of_the_rest * (owner < 300) * (random.random(len(owner)) < 0.6)
            z = np.where(owner < 50, 4, leaning) + noise(random, owner, correlation)
            contrasts.append(DirectedGenes.from_rows(np.log(2 * ndtr(-abs(z))), z, owner, COUNT))
        log_p, way = same_way_conjunction(
            np.array([one.log_p for one in contrasts]),
            np.array([one.signs for one in contrasts]),
            2,
        )
        found = adjust_pvalues(np.exp(log_p)) <= 0.05
        shares.append(np.mean(((np.arange(COUNT) >= 50) | (way < 0))[found]))
        n_found.append(found.sum())
    assert_at_most(0.05, shares)
    assert np.mean(n_found) > 25
