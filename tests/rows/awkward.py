"""One awkward table, and what each of its rows must get, worked out with SciPy."""

from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np
import pandas as pd
from scipy import stats

import fdrcore

GENES = 640
CONTRASTS = {"KO": 0.45, "drug": 0.25}  # the most that the share of real effects reaches
THRESHOLD = 0.05


@cache
def long_table(seed=7):
    """Shuffled, with interleaved groups, gaps, ties, and repeated and empty names."""
    random = np.random.default_rng(seed)
    genes = np.array([f"G{at}" for at in random.permutation(GENES)], dtype=object)
    genes[:30], genes[60:75] = genes[30:60], ""
    depth = random.random(GENES)
    shared = {
        "gene": genes,
        "probe": [f"pr{at}_x" for at in range(GENES)],
        "chr": random.choice(["1", "2", "10", "X"], GENES),
        "pos": 1000 * random.permutation(GENES) + 1,
        "baseMean": (10 ** (4 * depth)).round(4),
    }
    parts = []
    for contrast, real in CONTRASTS.items():
        shift = (random.random(GENES) < 2 * real * depth**3) * random.choice([-4, 4], GENES)
        z = shift + random.standard_normal(GENES)
        z[:600:20] = -z[1:601:20]
        p = np.where(random.random(GENES) < 0.06, np.nan, 2 * stats.norm.sf(abs(z)))
        effect = (z * random.uniform(0.1, 0.5, GENES)).round(6)
        own = {"contrast": contrast, "logFC": effect, "pvalue": p}
        own["kept"] = np.where(random.random(GENES) < 0.8, 1.5, np.nan)
        parts.append(pd.DataFrame(shared | own))
    table = pd.concat(parts).sample(frac=1, random_state=seed)
    return table.set_axis(3 * random.permutation(len(table)) + 11)


def wide_table():
    """The same tests with one row for each probe, and columns for each contrast."""
    long = long_table()
    wide = long.drop_duplicates("probe").drop(columns=["contrast", "logFC", "pvalue", "kept"])
    for contrast in CONTRASTS:
        own = long[long.contrast == contrast].set_index("probe").loc[wide.probe]
        wide[f"{contrast} logFC"] = own.logFC.to_numpy()
        wide[f"{contrast} pvalue"] = own.pvalue.to_numpy()
    return wide


@dataclass(frozen=True, eq=False)
class Case:
    reading: dict = field(default_factory=dict)
    design: dict = field(default_factory=dict)

    @property
    def is_stacked(self):
        return "p_columns" in self.reading

    @cached_property
    def frame(self):
        return wide_table() if self.is_stacked else long_table()

    @property
    def csv(self):
        return self.frame.to_csv(index=False).encode()

    @cached_property
    def study(self):
        return fdrcore.analyze_table(
            fdrcore.read_pvalues(self.frame, **self.reading), **self.design
        )

    @property
    def groups(self):
        """The name of each set of rows that is corrected together."""
        return list(self.truth.group.unique()) if "group_by" in self.design else [None]

    def rows_of(self, group):
        return self.truth if group is None else self.truth[self.truth.group == group]

    @cached_property
    def truth(self):
        """A row for each test. `name` is what is shown for it, and `line` its line in the file."""
        tests = self.frame.assign(line=np.arange(len(self.frame)) + 2, label=self.frame.index)
        if self.is_stacked:
            tests = pd.concat(
                tests.assign(contrast=one, logFC=tests[f"{one} logFC"], p=tests[f"{one} pvalue"])
                for one in CONTRASTS
            )
        else:
            tests["p"] = tests.pvalue.where(tests.kept.notna() | ("rows_with" not in self.reading))
        tests = tests.reset_index(drop=True)
        tests["name"] = tests.gene.where(tests.gene != "", "row " + tests.line.astype(str))
        tests["group"] = tests.contrast if "group_by" in self.design else ""
        tested = tests.dropna(subset="p").groupby("group")
        tests = tests.join(pd.concat(self._corrected(rows) for _, rows in tested))
        return tests.assign(selected=tests.adjusted_p <= THRESHOLD)

    def _corrected(self, tests):
        tests = tests.sort_values(["p", "probe", "contrast"])
        p, weight = tests.p.to_numpy(), 1.0
        if "covariate" in self.design:
            # No other software learns these weights. They are asked for in another row order.
            weight = fdrcore.analyze(p, covariate=tests.baseMean.to_numpy()).weights
            assert stats.spearmanr(weight, tests.baseMean).statistic > 0.7
        corrected = np.minimum(p / weight, 1)
        rank, z = stats.rankdata(corrected, "max"), stats.norm.isf(p / 2)
        adjusted = stats.false_discovery_control(corrected)
        fdr = np.minimum(corrected * len(p) / rank, 1)
        results = {
            "m": len(p),
            "weight": weight,
            "rank": rank,
            "first_rank": stats.rankdata(corrected, "min"),
            "adjusted_p": adjusted,
            "q_value": adjusted,
            "fdr": fdr,
            "bh_fdr": fdr,
            "z": z,
            "signed_z": z * np.sign(tests.logFC.to_numpy()),
            "neg_log10_p": -np.log10(p),
            "lower_bound": 1 / (1 + np.exp(z**2 / 2)),
            "local_fdr": _local_fdr(p),
        }
        return pd.DataFrame(results, index=tests.index)


def _local_fdr(ascending):
    x = stats.norm.ppf(ascending.clip(1e-8, 1 - 1e-8))
    width = 1.35 * min(x.std(ddof=1), stats.iqr(x) / 1.34) * len(x) ** -0.2
    density = stats.gaussian_kde(x, width / x.std(ddof=1))(x)
    return np.minimum(np.maximum.accumulate(stats.norm.pdf(x) / density), 1)


BY_CONTRAST, WEIGHTED = {"group_by": "contrast"}, {"covariate": "baseMean"}
CASES = {
    "plain": Case(),
    "grouped": Case(design=BY_CONTRAST),
    "weighted": Case(design=WEIGHTED),
    "grouped and weighted": Case(design=BY_CONTRAST | WEIGHTED),
    "rows_with": Case({"rows_with": "kept"}, BY_CONTRAST),
    "stacked": Case({"p_columns": "all"}, BY_CONTRAST),
    "stacked and pooled": Case({"p_columns": "all"}, {"pooled": True}),
}


def assert_rows(found, truth, *, rtol=1e-9, decimals=None, complete=True):
    """Each row that was found is a row of the truth with the same name, and none comes twice.

    `found` has `name` or `gene`, and any other columns of the truth. Unless `complete` is False,
    no row of the truth is left over. `decimals` is for effects and weights that were printed.
    """
    found = pd.DataFrame(found)
    key = "name" if "name" in found else "gene"
    assert len(found.columns) > 1 and len(found)
    unmatched = {}
    for row in truth[list(found)].to_dict("records"):
        unmatched.setdefault(row[key], []).append(row)
    for row in found.to_dict("records"):
        namesakes = unmatched.get(row[key], [])
        fits = (at for at, true in enumerate(namesakes) if _agree(row, true, rtol, decimals))
        at = next(fits, None)
        assert at is not None, f"{row} is none of {namesakes}"
        del namesakes[at]
    assert not complete or not any(unmatched.values())


def _agree(row, true, rtol, decimals):
    for column, value in true.items():
        if pd.isna(value) or pd.isna(row[column]):
            same = pd.isna(value) and pd.isna(row[column])
        elif decimals and column in ("logFC", "weight"):
            same = abs(row[column] - value) <= 0.501 * 10**-decimals
        elif isinstance(value, float):
            # The local FDR comes from a binned density.
            allowed = max(rtol, 2e-3) if column == "local_fdr" else rtol
            same = abs(row[column] - value) <= allowed * abs(value)
        else:
            same = row[column] == value
        if not same:
            return False
    return True
