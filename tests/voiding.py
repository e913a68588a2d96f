"""For each notice that withdraws the guarantee: a file, and the options, that raise it."""

import numpy as np
from scipy.special import ndtr, ndtri

from fdrcore import adjust_pvalues, analyze_table
from tests.samples import as_csv, gene_table, healthy

_P = healthy()
_RANDOM = np.random.default_rng(0)
_EFFECT = -ndtri(_P / 2) * _RANDOM.choice([-1, 1], len(_P)) * _RANDOM.uniform(0.1, 2, len(_P))
_LARGE = abs(_EFFECT) > 0.15
_NULL = np.random.default_rng(1).random(10_000)

CASES = {
    "truncated": (gene_table(_P[_P < 0.01]), {}),
    "truncated.total": (gene_table(_P[_P < 0.01]), {"n_tests": int((_P < 0.01).sum()) + 10}),
    "dependent_covariate.compared": (
        gene_table(_P, lfcSE=np.random.default_rng(2).random(len(_P))),
        {"covariate": "lfcSE"},
    ),
    "filtered": (gene_table(_P[_LARGE], logFC=_EFFECT[_LARGE]), {}),
    "already_adjusted": (as_csv(gene=list("abc"), padj=[0.001, 0.2, 0.9]), {"p_column": "padj"}),
    "discrete.zeros": (gene_table(np.floor(_RANDOM.random(5000) * 2000) / 2000), {}),
    "u_shaped.wide": (gene_table(ndtr(1.5 * _RANDOM.standard_normal(3000))), {}),
    "adjusted_differs.partial": (
        gene_table(_P[:500], padj=adjust_pvalues(_P, "bonferroni")[:500]),
        {},
    ),
    "dependent_covariate": (
        gene_table(_NULL, depth=_NULL + 0.4 * _RANDOM.standard_normal(len(_NULL))),
        {"covariate": "depth"},
    ),
    "genes.best_rows": (gene_table(_P, probe=[f"x{at}" for at in range(len(_P))]), {"per": "gene"}),
    "genes.one_row_each": (gene_table(_P), {"per": "gene"}),
    "duplicate_tests": (b"x,y,p\na,b,0.01\nb,a,0.01\na,c,0.7\nc,a,0.7", {}),
    "already_adjusted.printed": (
        b"  a    b\nb 0.01 -\nc 0.20 0.9\n\nP value adjustment method: holm",
        {},
    ),
    "matrix.unsure": (b",a,b,c\na,1,0.04,0.3\nb,0.04,1,0.5\nc,0.3,0.5,1", {}),
    "guessed_column.base": (as_csv(gene=list("abcd"), logp=np.log([1e-5, 0.01, 0.3, 0.9])), {}),
}


def voided_study(name):
    data, options = CASES[name]
    return analyze_table(data, **options)
