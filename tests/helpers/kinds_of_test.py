"""One simulated experiment, as programs print it after each kind of test."""

from functools import cache

import numpy as np
import pandas as pd
from scipy import stats

CUT = np.log2(1.5)


@cache
def _experiment(count, seed):
    random = np.random.default_rng(seed)
    se = random.lognormal(-1.5, 0.4, count)
    true = np.where(random.random(count) < 0.3, random.laplace(0, 1, count), 0)
    return true + se * random.standard_normal(count), se, random.random(count) < 0.03


def table_of(kind, count=3000, seed=0, names=("log2FoldChange", "lfcSE", "stat", "pvalue")):
    """Shuffled and with gaps. A name of None leaves that column out."""
    b, se, is_gap = _experiment(count, seed)
    z = b / se
    beyond = np.sign(b) * np.maximum(abs(b) - CUT, 0) / se
    treat_p = stats.norm.sf((abs(b) - CUT) / se) + stats.norm.sf((abs(b) + CUT) / se)
    others = _experiment(count, seed + 100)
    chi_squared = z**2 + (others[0] / others[1]) ** 2
    columns = {
        "z": (b, se, z, 2 * stats.norm.sf(abs(z))),
        "t": (b, se, z, 2 * stats.t.sf(abs(z), 9)),
        "chi2 of 1": (b, se, z**2, stats.chi2.sf(z**2, 1)),
        "F of 1": (b, se, z**2, stats.f.sf(z**2, 1, 12)),
        "chi2 of 2": (b, se, chi_squared, stats.chi2.sf(chi_squared, 2)),
        "chi2 of 7": (b, se, 5 + chi_squared, stats.chi2.sf(5 + chi_squared, 7)),
        "F of 3": (b, se, chi_squared / 2, stats.f.sf(chi_squared / 2, 3, 14)),
        "rise": (b, se, z, stats.norm.sf(z)),
        "fall": (b, se, z, stats.t.cdf(z, 20)),
        "cut, doubled": (b, se, beyond, np.minimum(2 * stats.norm.sf(abs(beyond)), 1)),
        "cut, TREAT": (b, se, z, treat_p),
        "cut, limma": (b, se, beyond, treat_p),
        "shrunk": (b * 0.1 / (0.1 + se**2), se, z, 2 * stats.norm.sf(abs(z))),
    }[kind]
    table = pd.DataFrame({"gene": [f"g{row}" for row in range(count)]})
    for name, values in zip(names, columns, strict=True):
        if name:
            table[name] = np.where(is_gap, np.nan, values)
    return table.sample(frac=1, random_state=seed)


def printed(table, digits="%.3g"):
    return table.to_csv(index=False, float_format=digits).encode()
