from itertools import combinations

import numpy as np
import pandas as pd
from numpy.testing import assert_array_equal
from scipy.stats import norm

from fdrcore import adjust_pvalues, analyze_table
from tests.helpers.made_tables import GENES
from tests.helpers.matrices import NAMES, PAIRS, WHOLE
from tests.samples import as_csv, codes, healthy, read

RANDOM = np.random.default_rng(1)


def test_two_columns_of_counts_are_not_pairs():
    up, down = RANDOM.integers(0, 5, (2, 60))
    p = np.minimum(2 * norm.sf(abs(up - down) / 1.5), 1)
    table = read(as_csv(cluster=GENES[:60], p=p, Increased=up, Decreased=down))
    assert (table.notices, table.pair_columns) == ((), ())


def test_pairs_that_are_listed_twice():
    long = pd.DataFrame(WHOLE, NAMES, NAMES).stack().rename_axis(["x", "y"]).reset_index(name="p")
    (notice,) = analyze_table(long).notices
    assert notice.code == "duplicate_tests"
    once = analyze_table(read(long.to_csv(index=False), **notice.fixes[0].changes))
    assert_array_equal(
        once.column("adjusted_p")[~np.isnan(once.column("p"))], adjust_pvalues(PAIRS)
    )
    assert not once.guarantee_is_void


def test_pairs_that_are_each_a_test_pass():
    directed = [(a, b) for a in NAMES for b in NAMES]
    for pairs in (directed, list(combinations(NAMES, 2))):
        frame = pd.DataFrame(pairs, columns=["source", "target"]).assign(p=healthy(len(pairs)))
        assert "duplicate_tests" not in codes(analyze_table(frame).notices)
