import numpy as np
import pytest
from numpy.testing import assert_array_equal

from fdrcore import InputError, analyze_table
from tests.helpers.made_tables import GENES, B, P, Z
from tests.samples import as_csv, read

RANDOM = np.random.default_rng(1)
OTHER = RANDOM.permutation(B)


def with_columns(**columns):
    return as_csv(gene=GENES, p=P, **columns)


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
    ("columns", "used", "says"),
    [
        ({"logFC": OTHER}, "logFC", "do not follow “logFC”"),
        ({"logFC": -B, "t": Z}, "logFC", "is opposite to that of “t”"),
        ({"logFC": abs(B) * np.sign(OTHER), "t": Z}, "logFC", "do not follow “logFC”"),
        ({"Fold change": 2 ** abs(B)}, "Fold change", "only one way"),
        ({"beta": RANDOM.random(400)}, None, "does not grow with the evidence"),
        ({"log2FC": 2**B}, None, "grow with the evidence only as ratio"),
        ({"logFC.A": B, "logFC.B": B * np.sign(OTHER)}, None, "their signs differ"),
        ({"OR": [f"{2**b:.2f} (0.5-2.0)" for b in B]}, None, "are not plain numbers"),
        ({"logFC": ["see note", *B[1:]]}, "logFC", "not a number in 1 row, as in “see note”"),
    ],
)
def test_an_effect_that_the_values_do_not_bear_out(columns, used, says):
    table = read(with_columns(**columns))
    (notice,) = table.notices
    assert (table.effect_column, says in notice.message) == (used, True)
    for fix in (fix for fix in notice.fixes if not fix.asks):
        after = read(with_columns(**columns), **fix.changes).notices
        assert notice.name not in [other.name for other in after]


def test_the_effect_of_these_tests_is_found_among_others():
    table = read(with_columns(**{"logFC.A": OTHER, "logFC.B": B}))
    assert (table.effect_column, table.notices) == ("logFC.B", ())


def test_a_signed_fold_change_is_told_from_a_filtered_log2():
    folds = np.sign(B) * 2 ** abs(B)
    study = analyze_table(read(with_columns(FC=folds)), min_effect=0.5, any_verdict=True)
    assert "effects from “FC” (signed fold change)" in study.table.description
    assert_array_equal(study.shortlist.rows, abs(B) >= 1)
    for cut, scale in ((folds, "signed_fold"), (B, "log")):
        large = abs(B) >= 1
        study = analyze_table(as_csv(gene=np.array(GENES)[large], p=P[large], FC=cut[large]))
        assert (study.table.effect_scale, study.guarantee_is_void) == (scale, True)
    with pytest.raises(InputError, match="that a ratio cannot take"):
        read(with_columns(FC=folds), effect_scale="ratio")


def test_negatives_as_accountants_write_them():
    table = read("gene;log2FC;p\na;(2,13);0,01\nb;0,4-;0,5\nc;-1;0,2\nd;-;0,9\ne;1,5;0,1")
    assert_array_equal(table.effect, [-2.13, -0.4, -1, np.nan, 1.5])
