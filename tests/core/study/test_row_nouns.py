import pytest

from fdrcore import analyze_table
from fdrcore.examples import EXAMPLES
from fdrcore.words.answer import build_answer
from tests.samples import as_csv, healthy, stacked_contrasts

NAMES = [f"x{row}" for row in range(50)]


@pytest.mark.parametrize(
    ("column", "noun"),
    [
        ("Gene.symbol", "genes"),
        ("Protein IDs", "proteins"),
        ("rsid", "variants"),
        ("gene set", "tests"),
        ("name", "tests"),
    ],
)
def test_rows_are_called_what_the_file_calls_them(column, noun):
    assert (
        f"of 50 {noun} "
        in build_answer(analyze_table(as_csv(**{column: NAMES}, p=healthy(50)))).headline
    )


def test_rows_are_not_genes_if_genes_repeat():
    assert analyze_table(EXAMPLES["fusions"].read_bytes()).prepared.row_noun.many == "probes"
    assert analyze_table(stacked_contrasts()[0]).prepared.row_noun.many == "tests"
    assert analyze_table(EXAMPLES["airway"].read_bytes()).prepared.row_noun.many == "genes"
