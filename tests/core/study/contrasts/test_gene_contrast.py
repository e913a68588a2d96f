import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fdrcore import InputError, compare_contrasts, open_analysis
from fdrcore.words.answer import build_answer
from tests.helpers.genes import rows_of_genes, simes_by_gene
from tests.helpers.saved import as_saved
from tests.samples import by_gene

TRANSCRIPTS = rows_of_genes(3)[0].rename(columns={"probe": "transcript"})
PEPTIDES = rows_of_genes(4, "very unequal")[0].drop(columns="probe")
BOTH = {"RNA": TRANSCRIPTS, "protein": PEPTIDES}


def one_way(table, sign):
    return simes_by_gene(
        table.assign(p=np.where(sign * table.logFC > 0, table.pvalue / 2, 1 - table.pvalue / 2)),
        "p",
    )


def test_it_is_the_way_out_when_names_repeat():
    with pytest.raises(InputError, match="more than once") as refusal:
        compare_contrasts(BOTH)
    assert refusal.value.fixes[-1].changes == {"per": "gene"}
    study = compare_contrasts(BOTH, per="gene", signs="any")
    wanted = pd.concat(map(simes_by_gene, BOTH.values()), axis=1).dropna().max(axis=1)
    assert_allclose(by_gene(study, "p")[wanted.index], wanted)
    assert study.m == len(wanted) and study.has_guarantee
    assert "Simes' test" in build_answer(study).methods().text
    assert by_gene(open_analysis(as_saved(study)), "p").equals(by_gene(study, "p"))


@pytest.mark.parametrize(("signs", "flip", "turn"), [("same", (), 1), ("same", ["protein"], -1)])
def test_a_genes_sign_comes_from_one_sided_tests_of_its_rows(signs, flip, turn):
    study = compare_contrasts(BOTH, per="gene", signs=signs, flip=flip)
    up, down = (
        pd.concat([one_way(TRANSCRIPTS, way), one_way(PEPTIDES, way * turn)], axis=1)
        .dropna()
        .max(axis=1)
        for way in (1, -1)
    )
    wanted = 2 * np.minimum(up, down)
    strong = wanted.index[wanted < 0.01]
    assert len(strong) > 15
    assert_allclose(by_gene(study, "p")[strong], wanted[strong])
    directions = pd.Series(study.table.direction, study.table.table.gene.to_numpy())
    assert ((directions[strong] > 0) == (up < down)[strong]).all()


def test_a_table_of_proteins_meets_one_of_transcripts_under_another_heading():
    proteins = PEPTIDES.drop_duplicates("gene").rename(columns={"gene": "Gene names"})
    study = compare_contrasts({"RNA": TRANSCRIPTS, "protein": proteins}, per="gene")
    assert study.has_guarantee and study.m > 500 and study.n_selected > 5
    cut = TRANSCRIPTS.sort_values("pvalue").drop_duplicates("gene")
    assert compare_contrasts({"RNA": cut, "protein": proteins}, per="gene").guarantee_is_void


def test_a_long_table_gives_what_its_files_give():
    long = pd.concat(table.assign(kind=name) for name, table in BOTH.items()).drop(
        columns="transcript"
    )
    stacked = compare_contrasts(long.sample(frac=1, random_state=0), by="kind", per="gene")
    assert_allclose(by_gene(stacked, "p"), by_gene(compare_contrasts(BOTH, per="gene"), "p"))


@pytest.mark.parametrize(
    ("options", "reason"),
    [({"question": "differ"}, "has no standard error"), ({"key": "transcript"}, "Leave out key")],
)
def test_what_cannot_be_asked_of_genes_is_refused(options, reason):
    with pytest.raises(InputError, match=reason):
        compare_contrasts(BOTH, per="gene", **options)


def test_rows_that_fell_lend_no_evidence_to_one_that_rose():
    rows = [("a", 1, 0.010), ("a", -1, 0.011), ("b", 1, 0.5), ("b", 1, 0.9)]
    mixed = pd.DataFrame(rows, columns=["gene", "logFC", "pvalue"])
    rising = pd.DataFrame({"gene": ["b", "a"], "logFC": [1, 3], "pvalue": [0.7, 1e-9]})
    either_way, same_way = (
        by_gene(compare_contrasts([mixed, rising], per="gene", signs=signs), "p")["a"]
        for signs in ("any", "same")
    )
    assert (either_way, same_way) == pytest.approx((0.011, 2 * 0.010))
