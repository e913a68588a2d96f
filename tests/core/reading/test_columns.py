import numpy as np
import pytest
from numpy.testing import assert_allclose

from fdrcore import InputError, adjust_pvalues
from tests.samples import as_csv, codes, healthy, read

P = [0.001, 0.04, 0.7]
DECOY = [0.9, 0.2, 0.3]
RAW = [
    *("P", "pval", "PValue", "p.value", "P_VALUE", "p-val", "Pr(>|t|)", "Pr(>Chisq)", "Pr...t.."),
    *("Prob > F", "ProbF", "Sig. (2-tailed)", "P>|z|", "p-unc", "NOM p-val", "rawp", "p_wald"),
    *("Unadjusted P", "p (not adjusted)", "uncorrected p-value", "EMP1", "P-Wert", "Log-rank p"),
    *("frequentist_add_pvalue", "P.Value.KO_vs_WT", "neg|p-value", "Anova (p)", "p−value"),
]
ADJUSTED = [
    *("padj", "adj.P.Val", "p_val_adj", "FDR", "qvalue", "q.val", "FDR q-val", "FWER p-val"),
    "p.BY",
    *("Bonferroni", "Benjamini", "p-corr", "Corrected P-Value", "pFDR", "P-value (Holm)", "EMP2"),
]


@pytest.mark.parametrize("name", RAW)
def test_raw_names_beat_adjusted_columns_and_decoys(name):
    table = read(
        as_csv(**{"pct.1": DECOY, "Rank in p": [1, 1, 1], "padj": [0.003, 0.06, 0.7], name: P})
    )
    assert (table.p_column, table.scale, table.notices) == (name, "p", ())


@pytest.mark.parametrize("name", ADJUSTED)
def test_only_adjusted_values_are_refused_unless_chosen(name):
    data = as_csv(**{"gene": list("abc"), "freq": DECOY, "p_detect": DECOY, name: P})
    with pytest.raises(InputError, match="correct twice"):
        read(data)
    assert codes(read(data, p_column=name).notices) == {"already_adjusted"}


@pytest.mark.parametrize(
    "name", ["freq", "pct.1", "r2", "pi", "expValue", "-10*log10(p)", "pH", "log2(p)"]
)
def test_a_decoy_is_never_taken(name):
    with pytest.raises(InputError, match="No p-value column"):
        read(as_csv(**{"gene": list("abc"), name: DECOY}))


@pytest.mark.parametrize("name", ["LOG10P", "-log10(p)", "neg_log_10_p_value", "mlog10p", "-Log P"])
def test_minus_log10_is_told_by_the_header(name):
    table = read(as_csv(**{"gene": list("abc"), name: DECOY}))
    assert table.scale == "neg_log10"
    assert_allclose(table.pvalues, 10.0 ** -np.array(DECOY))


def test_plain_log10_and_z_scores():
    assert_allclose(read("gene,log10(p)\na,-2\nb,0").pvalues, [0.01, 1])
    scores = "gene,z\na,-1.959963985\nb,0"
    assert_allclose(read(scores).pvalues, [0.05, 1])
    assert_allclose(read(scores, alternative="less").pvalues, [0.025, 0.5])
    assert read(scores).z.tolist() == [-1.959963985, 0]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("chosen", [None, "LogP"])
def test_a_logarithm_without_a_base_is_read_to_base_ten_with_a_warning(sign, chosen):
    data = as_csv(**{"term": list("ab"), "LogP": [3 * sign, sign], "Log(q-value)": [2 * sign, 0]})
    table = read(data, p_column=chosen)
    assert_allclose(table.pvalues, [0.001, 0.1])
    assert [(one.code, "natural" in one.message) for one in table.notices] == [
        ("guessed_column", True)
    ]
    assert not read(data, p_column="LogP", scale=table.scale).notices


def test_a_log_posterior_is_not_taken_for_log_p():
    with pytest.raises(InputError, match="No p-value column"):
        read("draw,lp__\n1,-7.2\n2,-6.9")


def test_several_candidates():
    table = read(as_csv(het_p_value=DECOY, p_value=P, p_value_wald=DECOY))
    assert (table.p_column, codes(table.notices)) == ("p_value", {"several_p_columns"})


def test_without_a_header_the_raw_column_is_told_from_its_adjustment():
    p = healthy(200)
    data = as_csv(a=healthy(200, 5) ** 3, b=adjust_pvalues(p), c=p).split(b"\n", 1)[1]
    assert (read(data).p_column, codes(read(data).notices)) == ("column 3", {"guessed_column"})


@pytest.mark.parametrize(
    ("text", "label", "effect"),
    [
        (
            ",SYMBOL,lfcSE,log2FoldChange,p\n1,Tnf,1,2,0.1\n2,Il6,1,3,0.2",
            "SYMBOL",
            "log2FoldChange",
        ),
        (",baseMean,p\nTnf,3.5,0.1\nIl6,9.1,0.2", "column 1", None),
        ("CHR,ID,effect_allele,OR,P\n1,11,A,1.2,0.1\n1,12,A,0.8,0.2", "ID", "OR"),
        ("Protein,Label,p\na,x,0.1\nb,x,0.2\nc,y,0.3\na,y,0.4", "Protein", None),
        ("A|beta,B|beta,B|p-value\n1,2,0.1\n3,4,0.2", None, "B|beta"),
    ],
)
def test_label_and_effect_columns(text, label, effect):
    assert (read(text).label_column, read(text).effect_column) == (label, effect)


def test_ratios_are_told_from_logs_and_signed_fold_changes():
    assert read("OR,p\n0.5,0.1\n2,0.2").direction.tolist() == [-0.5, 1]
    assert not read("log odds ratio,p\n0.5,0.1\n2,0.2").effect_is_ratio
    assert not read("fold change,p\n-2,0.1\n2,0.2").effect_is_ratio


@pytest.mark.parametrize(
    ("name", "sign"), [("ln_p", 1), ("-ln(p)", -1), ("log_e P", 1), ("neg natural log p", -1)]
)
def test_natural_logs_by_name(name, sign):
    table = read(as_csv(**{"gene": list("abc"), name: sign * np.log(P)}))
    assert_allclose(table.pvalues, P)
    assert not table.notices


@pytest.mark.parametrize("log", [np.log, np.log10])
def test_a_rounded_p_settles_the_base_and_the_column_with_the_digits_wins(log):
    p = np.array([3e-9, 5e-9, 2e-4, 0.03, 0.3, 0.8])
    rounded = [f"1e{int(np.log10(value))}" for value in p]
    table = read(as_csv(**{"P-value": rounded, "Log P-value": log(p)}))
    assert_allclose(table.pvalues, p)
    assert not table.notices
    assert read(as_csv(**{"P-value": p, "Log P-value": log(p).round(2)})).p_column == "P-value"
    assert read("P,LOG10P\n0,400.5\n0.01,2\n0.5,0.30103").p_column == "LOG10P"


@pytest.mark.parametrize(
    "name",
    [
        "p值",
        "P値",
        "p값",
        "有意確率",
        "valor de p",
        "valeur p",
        "p-waarde",
        "р-значение",
        "wartość p",
    ],
)
def test_p_value_in_other_languages(name):
    table = read(as_csv(**{"x": DECOY, name: P}))
    assert (table.p_column, table.notices) == (name, ())


@pytest.mark.parametrize("name", ["校正P值", "補正p値", "보정 p값", "valor p ajustado", "скорр. p"])
def test_adjusted_in_other_languages(name):
    with pytest.raises(InputError, match="correct twice"):
        read(as_csv(**{"gene": list("abc"), name: P}))


def test_a_pre_filter_loses_and_a_name_beats_a_sequence_or_a_category():
    sequences = ["ACGTACGTACGT" + base for base in "ACG"]
    columns = {
        "variant": sequences,
        "gene_type": list("xyz"),
        "locus": list("aab"),
        "filter-pvalue": DECOY,
    }
    table = read(as_csv(**columns, **{"lrt-pvalue": P}))
    assert (table.p_column, table.label_column) == ("lrt-pvalue", "locus")


@pytest.mark.parametrize(("middle", "end"), [("", "\t50"), ("", ""), ("\t0\t0\t0\t1\t9\t0", "")])
def test_the_narrow_peak_family(middle, end):
    lines = [
        f"chr1\t{at}0\t{at}9\tpeak{at}\t5\t.{middle}\t0.5\t{logp}\t0.2{end}"
        for at, logp in enumerate([3.5, -1, 0.5], 1)
    ]
    table = read("\n".join(["track type=narrowPeak", *lines]))
    assert_allclose(table.pvalues, [10**-3.5, np.nan, 10**-0.5])
    assert table.labels([0]) == ["peak1"]
    assert read("\n".join(lines), p_column="column 5", scale="z").p_column == "score"
