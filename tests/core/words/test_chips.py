import numpy as np
import pytest

from fdrcore import analyze_table
from fdrcore.words.chips import list_chips
from tests.helpers.kinds_of_test import table_of
from tests.samples import AIRWAY, gene_table


def test_only_the_unusual_constant_has_a_chip():
    studies = (
        analyze_table(gene_table([0.1, 0.9]), method="by", by_correlation=kind)
        for kind in ("positive", "negative")
    )
    assert [len(list_chips(one)) for one in studies] == [0, 1]


@pytest.mark.parametrize(
    ("options", "label"),
    [
        ({"rows_with": "padj"}, "Leaving out 16,222 rows with no “padj”, as the file does"),
        ({"beyond": 1}, "Testing for more than 2-fold"),
        ({"covariate": "baseMean"}, "Weighted by “baseMean”: 614 gained, 31 lost"),
        ({"null": "empirical"}, "Empirical null, 1.51 times as wide"),
        ({"n_tests": 50_000}, "Counting 50,000 tests"),
        ({"drop_missing": False}, "Missing p-values count as tests"),
        ({"alternative": "less"}, "One-sided, for a fall"),
        ({"permutations": 999}, "(b + 1)/(B + 1) with B = 999"),
        ({"p_column": "pvalue"}, "Reading “pvalue” as p-values"),
        ({"invalid_as_missing": True}, "Unreadable cells count as missing"),
        ({"header_row": 1}, "Header in row 1"),
    ],
)
def test_each_choice_has_a_chip_that_undoes_it(options, label):
    (chip,) = list_chips(analyze_table(AIRWAY, **options))
    assert chip.label == label
    undone = analyze_table(AIRWAY, **options | dict(chip.changes))
    assert undone.n_selected == 3467 and not list_chips(undone)


@pytest.mark.parametrize(
    "choice",
    [
        {"effect_column": "shrunk"},
        {"effect_column": "shrunk", "effect_scale": "ln"},
        {"effect_scale": "ratio", "effect_column": "fold"},
        {"tested_cut": 1.5},
        {"rows_with": "shrunk"},
    ],
)
def test_under_a_fold_change_test_each_reading_that_changes_the_count_has_a_chip(choice):
    table = table_of("z")
    table["shrunk"] = (0.7 * table.log2FoldChange).where(np.arange(len(table)) % 3 > 0)
    table["fold"] = 2**table.log2FoldChange
    plain, chosen = (analyze_table(table, beyond=1.5, **options) for options in ({}, choice))
    assert chosen.n_selected != plain.n_selected
    undone = {name for chip in list_chips(chosen) for name in chip.changes}
    assert undone >= choice.keys()
