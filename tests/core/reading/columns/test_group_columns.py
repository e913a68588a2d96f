from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from fdrcore import analyze_table
from tests.samples import healthy

SIZES = np.random.default_rng(0).geometric(0.15, 300)
PAIRS = list(combinations([f"taxon {number}" for number in range(30)], 2))


def suggested(**columns):
    table = pd.DataFrame(columns)
    return analyze_table(
        table.assign(p=healthy(len(table))).sample(frac=1, random_state=0)
    ).pooled_column


@pytest.mark.parametrize("name", ["featureID", "part"])
def test_exon_numbers_are_not_comparisons(name):
    numbers = [f"E{number + 1:03}" for size in SIZES for number in range(size)]
    assert (
        suggested(gene=np.repeat([f"g{row}" for row in range(300)], SIZES), **{name: numbers})
        is None
    )


@pytest.mark.parametrize("names", [("source", "target"), ("var1", "var2")])
def test_one_side_of_a_pair_is_not_a_comparison(names):
    assert suggested(**dict(zip(names, zip(*PAIRS, strict=True), strict=True))) is None


def test_numbered_clusters_are_comparisons():
    genes = [f"g{row}" for size in (200, 170, 160, 120, 100, 90) for row in range(size)]
    assert (
        suggested(gene=genes, cluster=np.repeat(range(6), (200, 170, 160, 120, 100, 90)))
        == "cluster"
    )
