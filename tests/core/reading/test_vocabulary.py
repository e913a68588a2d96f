"""Look-alikes of other tools' tables. The headers are theirs, and the numbers are simulated."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control as bh
from scipy.stats import norm

from fdrcore import analyze_table
from tests.samples import read

COUNT = 400
RANDOM = np.random.default_rng(3)


def noise(low=0.0, high=1.0):
    return RANDOM.uniform(low, high, COUNT)


def names(start):
    return [f"{start}{at}" for at in RANDOM.permutation(COUNT)]


def comparison():
    z = RANDOM.standard_normal(COUNT) + RANDOM.choice([0, 4, -4], COUNT, p=[0.8, 0.1, 0.1])
    error = noise(0.1, 0.4)
    return z * error, error, z, 2 * norm.sf(abs(z))


B, SE, Z, P = comparison()
B2, _, _, P2 = comparison()
ONE_WAY = np.where(Z < -2.5, -Z, Z)
BEST = P / noise(50, 900)
WHOLE = (noise() * 900).astype(int)
RATIO = "Abundance Ratio{}: ({}) / (Ctrl)".format
# Each with its header, its columns, and the label, p-value and effect that it must give.
TOOLS = {
    "Cell Ranger": (
        "Feature ID,Feature Name,Cluster 1 Mean Counts,Cluster 1 Log2 fold change,"
        "Cluster 1 Adjusted p value,Cluster 2 Mean Counts,Cluster 2 Log2 fold change,"
        "Cluster 2 Adjusted p value",
        [names("ENSG0"), names("Gene"), noise(), B, bh(P), noise(), B2, bh(P2)],
        ("Feature Name", "Cluster 1 Adjusted p value", "Cluster 1 Log2 fold change"),
    ),
    "Proteome Discoverer": (
        f"Checked,Accession,Description,Exp. q-value: Combined,Coverage [%],{RATIO('', 'KO')},"
        f"{RATIO(' P-Value', 'KO')},{RATIO(' Adj. P-Value', 'KO')},"
        f"{RATIO(' Variability [%]', 'KO')}",
        [
            "FALSE",
            names("Q"),
            names("Kinase OS=Mus "),
            noise(0, 0.01),
            WHOLE,
            2**B,
            P,
            bh(P),
            noise(1, 60),
        ],
        ("Accession", RATIO(" P-Value", "KO"), RATIO("", "KO")),
    ),
    "Cuffdiff": (
        "test_id,gene_id,gene,locus,sample_1,sample_2,status,value_1,value_2,log2(fold_change),"
        "test_stat,p_value,q_value,significant",
        [
            *map(names, ("XLOC_", "XLOC_", "Gene", "chr1:9-")),
            "a",
            "b",
            "OK",
            WHOLE,
            WHOLE * 2**B,
            B,
            Z,
            P,
            bh(P),
            "no",
        ],
        ("gene", "p_value", "log2(fold_change)"),
    ),
    "BOLT-LMM": (
        "SNP,CHR,BP,GENPOS,ALLELE1,ALLELE0,A1FREQ,F_MISS,BETA,SE,P_BOLT_LMM",
        [names("rs"), 1, WHOLE, noise(), "A", "G", noise(), noise(0, 0.1), B, SE, P],
        ("SNP", "P_BOLT_LMM", "BETA"),
    ),
    "QTLtools": (
        "phe_id,phe_chr,n_var_in_cis,var_id,dof1,bml1,bml2,nom_pval,r_squared,slope,slope_se,"
        "adj_emp_pval,adj_beta_pval",
        [
            names("ENSG0"),
            1,
            WHOLE,
            names("rs"),
            356,
            noise(0.9, 1.1),
            P / BEST,
            BEST,
            noise(),
            B,
            SE,
            np.ceil(P * 1001) / 1001,
            P,
        ],
        ("phe_id", "adj_beta_pval", "slope"),
    ),
    "Spectronaut": (
        "Comparison (group1/group2),Group,AVG Log2 Ratio,Absolute AVG Log2 Ratio,Pvalue,Qvalue,"
        "# of Ratios,Genes,% Change,Ratio",
        ["a / b", names("Q"), B, abs(B), P, bh(P), WHOLE, names("Gene"), 100 * (2**B - 1), 2**B],
        ("Genes", "Pvalue", "AVG Log2 Ratio"),
    ),
    "Enrichr": (
        "Term,Overlap,P-value,Adjusted P-value,Old P-value,Old Adjusted P-value,Odds Ratio,"
        "Combined Score,Genes",
        [
            names("Pathway "),
            [f"3/{n}" for n in WHOLE],
            norm.sf(ONE_WAY),
            bh(norm.sf(ONE_WAY)),
            0,
            0,
            2 ** (ONE_WAY * SE),
            noise(),
            names("A;B;C"),
        ],
        ("Term", "P-value", "Odds Ratio"),
    ),
    "METAL": (
        "MarkerName,Allele1,Allele2,Freq1,FreqSE,Effect,StdErr,P-value,Direction,HetISq,HetChiSq,"
        "HetDf,HetPVal",
        [
            names("rs"),
            "a",
            "t",
            noise(),
            noise(0, 0.1),
            B,
            SE,
            P,
            "+-",
            noise(0, 80),
            noise(0, 4),
            1,
            noise(),
        ],
        ("MarkerName", "P-value", "Effect"),
    ),
    "GEMMA": (
        "chr,rs,ps,n_miss,allele1,allele0,af,beta,se,logl_H1,l_remle,p_wald",
        [1, names("rs"), WHOLE, 0, "A", "G", noise(), B, SE, Z**2 / 2 - 900, noise(), P],
        ("rs", "p_wald", "beta"),
    ),
    "methylKit": (
        "chr,start,end,strand,pvalue,qvalue,meth.diff",
        ["chr21", 1000 * np.arange(COUNT), 1000 * np.arange(COUNT), "+", P, 0.8 * bh(P), 30 * B],
        (None, "pvalue", "meth.diff"),
    ),
}


@pytest.mark.parametrize("tool", TOOLS)
def test_it_is_read_rightly_and_not_doubted(tool):
    header, columns, expected = TOOLS[tool]
    text = pd.DataFrame(dict(zip(header.split(","), columns, strict=True))).to_csv(
        sep="\t", index=False
    )
    table = read(text, as_adjusted=tool == "Cell Ranger")
    assert (table.label_column, table.p_column, table.effect_column) == expected
    assert [one.name for one in analyze_table(table).notices if one.serious] == []
