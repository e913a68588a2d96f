import pytest

from fdrcore import InputError, analyze_table
from fdrcore.export.reproduce import python_snippet
from fdrcore.tables.results import TableOptions
from tests.helpers.matrices import in_shape
from tests.samples import codes, read

WIDE = {
    "suffixes": "gene,log2FC_A_vs_B,log2FC_B_vs_A,p_B_vs_A,p_A_vs_B\n"
    "a,3,1,0.001,0.5\nb,4,2,0.04,0.01",
    "two rows": "gene,KO,,drug,\n,log2FC,p,log2FC,p\na,1,0.001,3,0.5\nb,2,0.04,4,0.01",
    "two rows, turned": ",log2FC,,p-value,\ngene,KO,drug,KO,drug\na,1,3,0.001,0.5\nb,2,4,0.04,0.01",
    "repeated": "gene,log2FC,p,log2FC,p\na,1,0.001,3,0.5\nb,2,0.04,4,0.01",
}


@pytest.mark.parametrize("header", ["taxon,reads,pH,salt,depth", ",,V1,V2,V3"])
def test_a_rectangular_matrix_is_stacked_only_when_asked(header):
    text = f"{header}\nBacillus,120,0.01,0.5,0.03\nVibrio,7,0.2,0.004,0.9"
    with pytest.raises(InputError, match="p_columns"):
        read(text)
    table = read(text, p_columns="all")
    assert table.pvalues.tolist() == [0.01, 0.2, 0.5, 0.004, 0.03, 0.9]
    assert table.labels([1, 2]) == ["Vibrio", "Bacillus"]
    assert in_shape(analyze_table(table)).iloc[1].tolist() == pytest.approx([7, 0.3, 0.024, 0.9])


@pytest.mark.parametrize("text", WIDE.values(), ids=WIDE)
def test_each_contrast_keeps_its_own_effect(text):
    default = read(text)
    assert default.pvalues.tolist() == [0.001, 0.04]
    assert default.effect.tolist() == [1, 2]
    table = read(text, **default.notices[0].fixes[0].changes)
    assert (table.pvalues.tolist(), table.effect.tolist()) == (
        [0.001, 0.04, 0.5, 0.01],
        [1, 2, 3, 4],
    )
    assert (table.effect_column, table.label_column) == ("log2FC", "gene")
    apart, together = analyze_table(table).notices[0].fixes
    assert analyze_table(table, **apart.changes).column("adjusted_p").tolist() == [
        0.002,
        0.04,
        0.5,
        0.02,
    ]
    assert codes(analyze_table(table, **together.changes).notices) == {"matrix"}


def test_named_columns_the_old_names_and_the_snippet():
    assert read(WIDE["two rows"], p_column="p (2)").p_column == "drug p"
    study = analyze_table(read(WIDE["two rows"], p_columns=["drug p", "KO p"]), group_by="contrast")
    assert study.table.table["contrast"].tolist() == ["drug", "drug", "KO", "KO"]
    assert in_shape(study)["KO adjusted_p"].tolist() == [0.002, 0.04]
    assert "p_columns=['drug p', 'KO p']" in python_snippet(study, TableOptions())
