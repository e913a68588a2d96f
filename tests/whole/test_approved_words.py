"""Every sentence of many studies, against text that was read and approved.

After a change of wording, run this file as a module to write the text again, and read the diff.
"""

import re

import numpy as np
import pandas as pd
import pytest

from fdrcore import adjust_pvalues, analyze_table
from fdrcore.export.reproduce import command_line, settings_rows
from fdrcore.tables.results import TableOptions, summary_rows
from fdrcore.tables.screen import screen_columns
from fdrcore.version import __version__
from fdrcore.words.answer import build_answer
from fdrcore.words.assumptions import fine_print
from fdrcore.words.counts import disagreement_sentence, shortlist_detail, shortlist_sentence
from fdrcore.words.health import health_checks
from fdrcore.words.promise import weakest_sentence
from tests.samples import DATA, TABLE1, experiment, gene_table, healthy, hill, t_tests

APPROVED = DATA / "approved_words.txt"
_P = healthy(1200)
_GENES = t_tests(np.resize([0, 0, 0, 0, 0, 0, 0, 0, 0.8, -2.0], 800))[
    ["gene", "logFC", "t", "pvalue"]
].rename(columns={"logFC": "log2FC"})
_RATIOS = _GENES[["gene", "pvalue"]].assign(FoldChange=2**_GENES.log2FC)
_DEPTH = np.where(_P < 0.01, 0.7, 0) + np.random.default_rng(0).random(1200)
_BY_GROUP = _GENES.assign(contrast=np.resize(["KO", "drug"], 800))
_PROBES = _GENES.assign(probe=_GENES.gene, gene=[f"G{at // 3}" for at in range(800)])

STUDIES = {
    "table 1": (gene_table(TABLE1), {"threshold": 0.07}),
    "one test": (gene_table([0.03]), {}),
    "one finding": (
        gene_table([0.001, 0.4, np.nan, 0.9]),
        {"method": "holm", "drop_missing": False},
    ),
    "none": (gene_table([0.2, 0.4, 0.9]), {"method": "by", "by_correlation": "negative"}),
    "two stages": (gene_table([0.001, 0.002, 0.003, 0.004, 0.07, 0.9]), {"method": "bky"}),
    "estimated π0": (gene_table(_P), {"pi0": "nettleton", "bins": 20, "ties": "random", "seed": 4}),
    "logarithms": (b"snp,LOG10P\na,400\nb,2\nc,0.1", {"method": "sidak"}),
    "z": (b"gene,z\na,-3\nb,2.5\nc,0.1", {"alternative": "greater", "odds": 0.1}),
    "hits": (gene_table(_P[_P < 0.01]), {}),
    "hits with a total": (gene_table(_P[_P < 0.001]), {"n_tests": 1200, "pi0": "last_hist"}),
    "hill": (gene_table(hill()), {}),
    "wide": (gene_table(experiment(3000, null_sd=1.5)[0]), {}),
    "widened": (gene_table(experiment(3000, null_sd=1.5)[0]), {"null": "empirical"}),
    "weighted": (gene_table(_P, baseMean=_DEPTH), {"covariate": "baseMean"}),
    "own q-values": (gene_table(_P, qvalue=0.8 * adjust_pvalues(_P)), {}),
    "own Holm": (gene_table(_P, padj=adjust_pvalues(_P, "holm")), {}),
    "own, of more tests": (gene_table(_P, padj=adjust_pvalues(_P, n_tests=3000)), {}),
    "as adjusted": (b"gene,padj\na,0.01\nb,0.3", {"as_adjusted": True}),
    "shortlist": (_GENES, {"min_effect": 1, "direction": "down"}),
    "rises": (_GENES, {"direction": "up", "within": [("neg_log10_p", 3, np.inf)]}),
    "ratios": (_RATIOS, {"min_effect": 0.5, "any_verdict": True}),
    "beyond": (_GENES, {"beyond": 1, "names": ["g9", "g19", "g8"]}),
    "beyond, in ratios": (_RATIOS, {"beyond": 1.5}),
    "per gene": (_PROBES, {"per": "gene", "min_effect": 1}),
    "groups": (_BY_GROUP, {"group_by": "contrast", "pi0": "pounds", "min_effect": 1}),
}


def everything_said(name):
    table, options = STUDIES[name]
    data = table.to_csv(index=False).encode() if isinstance(table, pd.DataFrame) else table
    study = analyze_table(data, **options)
    answer, part = build_answer(study), study.groups[-1]
    lines = [answer.headline, answer.guarantee, answer.estimate_count, weakest_sentence(study)]
    lines += fine_print(study)
    lines += [
        shortlist_sentence(study),
        shortlist_detail(study),
        disagreement_sentence(part),
        answer.methods(q_values=True).text,
    ]
    lines += [
        f"{one.name}: {one.title}: {[fix.label for fix in one.fixes]}" for one in study.notices
    ]
    lines += [one.message for one in study.notices if one.code != "could_weight"]
    ranks = dict.fromkeys([0, study.n_selected // len(study.groups) - 1])
    lines += [" ".join(answer.explain(part.rows_by_rank[at])) for at in ranks]
    if study.has_raw_p:
        lines.append(
            "; ".join(f"{one.outcome}: {one.answer}" for one in health_checks(study, part))
        )
    lines.append(
        ", ".join(one.title for one in screen_columns(study, everything=False, q_values=True))
    )
    lines += [settings_rows(study)[-1][1], command_line(study, TableOptions())]
    lines.append(str([round(value, 4) for value in [*summary_rows(study)[-1].values()][1:]]))
    return "\n".join(filter(None, lines)).replace(__version__, "x")


@pytest.mark.parametrize("name", STUDIES)
def test_the_words_are_the_approved_ones(name):
    pieces = re.split(r"(?m)^## (.*)\n", APPROVED.read_text("utf-8"))
    approved = dict(zip(pieces[1::2], pieces[2::2], strict=True))
    assert everything_said(name).splitlines() == approved[name].strip().splitlines()


if __name__ == "__main__":
    texts = (f"## {name}\n{everything_said(name)}\n" for name in STUDIES)
    APPROVED.write_text("\n".join(texts), "utf-8")
