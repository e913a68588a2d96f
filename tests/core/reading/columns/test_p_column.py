import pytest

from fdrcore import InputError, adjust_pvalues, read_pvalues
from fdrcore.errors import MeasurementsError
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


def test_several_candidates():
    table = read(as_csv(het_p_value=DECOY, p_value=P, p_value_wald=DECOY))
    assert (table.p_column, codes(table.notices)) == ("p_value", {"several_p_columns"})


def test_without_a_header_the_raw_column_is_told_from_its_adjustment():
    p = healthy(200)
    data = as_csv(a=healthy(200, 5) ** 3, b=adjust_pvalues(p), c=p).split(b"\n", 1)[1]
    assert (read(data).p_column, codes(read(data).notices)) == ("column 3", {"guessed_column"})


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


def test_a_table_of_counts_is_told_what_to_run_first():
    with pytest.raises(MeasurementsError, match="DESeq2 or edgeR"):
        read_pvalues(b"gene,s1,s2,s3\nx,10,14,80\ny,3,0,2")
    with pytest.raises(InputError, match="Choose the p-value column"):
        read_pvalues(b"gene,s1,s2,s3\nx,10,14,0.2\ny,3,0,0.5")
