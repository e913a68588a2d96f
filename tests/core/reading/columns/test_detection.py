import bz2
import gzip
import lzma

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import false_discovery_control, norm

from fdrcore import analyze_table
from tests.samples import read

# A name, and how it writes a log2 fold change.
EFFECTS = [
    *(
        (name, lambda b: b)
        for name in ("logFC", "log2(KO/WT)", "logfoldchanges", "fc", "avg log2 H/M")
    ),
    *((name, lambda b: 2**b) for name in ("Ratio", "Fold change", "OR", "Abundance Ratio")),
    *((name, lambda b: np.sign(b) * 2 ** abs(b)) for name in ("Fold Change", "FC")),
    *((name, lambda b: b) for name in ("beta", "estimate", "mean difference")),
    (None, None),
]
DECOYS = {
    "Gene Ratio": lambda z, u: u,
    "altered ratio": lambda z, u: (abs(z) / (1 + abs(z))).round(3),
    "beta_shape1": lambda z, u: 0.9 + 0.2 * u,
    "B": lambda z, u: z**2 / 2 - 6,
    "t": lambda z, u: z,
    "stat": lambda z, u: z**2,
    "lfcSE": lambda z, u: 0.1 + u,
    "% of targets": lambda z, u: [f"{100 * share:.4f}%" for share in u],
    "Shapiro p": lambda z, u: u,
    "p_(Intercept)": lambda z, u: u**30,
    "up": lambda z, u: (3 * u).astype(int),
    "down": lambda z, u: (3 * u[::-1]).astype(int),
    "padj": lambda z, u: false_discovery_control(2 * norm.sf(abs(z))),
}
P_COLUMNS = {"pvalue": lambda p: p, "P.Value": lambda p: p, "-log10(p)": lambda p: -np.log10(p)}
CONTAINERS = [
    bytes,
    gzip.compress,
    bz2.compress,
    lzma.compress,
    lambda data: data.decode().encode("utf-16"),
]


def built(seed):
    random = np.random.default_rng(seed)

    def any_of(options):
        return list(options)[random.integers(len(options))]

    count = any_of([8, 60, 600])
    z = random.standard_normal(count) + random.choice([0, 4, -4], count, p=[0.8, 0.1, 0.1])
    z[:2] = 0.3, -2.5
    truth = pd.DataFrame({"gene": [f"G{at}" for at in range(count)], "p": 2 * norm.sf(abs(z))})
    truth["b"] = z * random.uniform(0.15, 0.35, count)
    p_name, (effect, spell) = any_of(P_COLUMNS), any_of(EFFECTS)
    columns = {"gene": truth.gene, p_name: P_COLUMNS[p_name](truth.p)}
    columns |= {effect: spell(truth.b)} if effect else {}
    for name in random.choice(list(DECOYS), 4, replace=False):
        columns[name] = DECOYS[name](z, random.random(count))
    table = pd.DataFrame(columns)[random.permutation(list(columns))]
    table = table.iloc[any_of([random.permutation(count), np.argsort(truth.p)])]
    separator, mark = any_of([",.", "\t.", ";,"])
    digits = any_of(["%.3g", "%.6g", "%.17g"])
    text = table.to_csv(index=False, sep=separator, decimal=mark, float_format=digits)
    return any_of(CONTAINERS)(text.encode()), truth.set_index("gene"), p_name, effect


def is_read_truly(seed):
    data, truth, p_name, effect = built(seed)
    table = read(data)
    study = analyze_table(table)
    assert (table.label_column, table.p_column, study.m) == ("gene", p_name, len(truth))
    truth = truth.loc[table.table.gene]
    assert_allclose(-np.log10(table.pvalues), -np.log10(truth.p), rtol=6e-3, atol=3e-3)
    if any(one.serious and one.fixes for one in study.notices):
        return False
    assert table.effect_column == effect
    if effect:
        assert_allclose(table.centred_effect, truth.b, rtol=6e-3, atol=8e-3)
    elif table.direction is not None:
        assert_array_equal(np.sign(table.direction), np.sign(truth.b))
    return True


@pytest.mark.parametrize("start", range(0, 240, 40))
def test_the_true_reading_or_a_question(start):
    questions = []
    for seed in range(start, start + 40):
        try:
            questions += [] if is_read_truly(seed) else [seed]
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise
    assert len(questions) <= 1  # asking is allowed, but sound tables must seldom need it


@pytest.mark.parametrize(
    "header",
    ["A_names,A_lfc,A_p,B_names,B_lfc,B_p", "gene,lfc,p,gene,lfc,p", "liver,lfc,p,lung,lfc,p"],
)
def test_side_by_side_lists_keep_their_own_names(header):
    text = f"{header}\nMyc,1,0.001,Jun,-3,0.002\nFos,-2,0.03,Myc,4,0.5\nJun,0.1,0.7,,,"
    table = read(text, p_columns="all")
    found = zip(table.labels([0, 1, 2, 3, 4]), table.effect, table.pvalues, strict=False)
    assert list(found)[2:] == [("Jun", 0.1, 0.7), ("Jun", -3, 0.002), ("Myc", 4, 0.5)]
    second = read(text, p_column=table.stack.columns[1])
    assert (second.labels([0, 1]), second.effect[:2].tolist()) == (["Jun", "Myc"], [-3, 4])
