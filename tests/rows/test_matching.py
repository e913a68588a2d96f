"""Which rows of two tables are taken for the same gene."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fdrcore import InputError, compare_contrasts, read_pvalues
from fdrcore.study.contrasts.contrast_set import ContrastSet
from fdrcore.study.prepared import PreparedTable
from tests.rows.contrasts import TWO, shared_p, wide, with_keys
from tests.samples import by_gene, notice_names, notice_of


def test_the_key_is_a_unique_identifier_and_never_a_row_number():
    tables = with_keys(
        entrez_id=lambda _, genes: genes.str[1:].astype(int) * 7 + 10_000,
        gene=lambda _, genes: genes.str[:-1],
        id=lambda _, genes: np.arange(len(genes)) + 1,
    )
    found = compare_contrasts(tables)
    names = "g" + ((found.table.table.entrez_id.astype(int) - 10_000) // 7).astype(str)
    p = pd.Series(found.column("p"), names.to_numpy()).sort_index()
    assert_allclose(p, by_gene(compare_contrasts(TWO), "p"))


def test_the_counts_of_matched_features():
    first, second = (set(one.gene) for one in TWO.values())
    said = f"{len(first & second)} rows are in all contrasts and {len(first ^ second)} in only"
    assert said in notice_of(compare_contrasts(TWO), "matched").message


@pytest.mark.parametrize(("flipped", "way"), [(False, 1), (True, -1)])
@pytest.mark.parametrize("name", "AB")
def test_the_example_of_up_is_the_strongest_gene_that_goes_that_way(name, flipped, way):
    contrast = ContrastSet(PreparedTable.from_table(read_pvalues(TWO))).contrasts(None)[name]
    rising = TWO[name][way * TWO[name].logFC > 0].set_index("gene")
    assert contrast.strongest_rise(flipped=flipped) == rising.pvalue.idxmin()


def test_repeats_and_versions_are_questions_with_a_way_on():
    repeated = TWO | {"B": pd.concat([TWO["B"], TWO["B"][:2]])}
    versions = with_keys(
        gene=lambda name, genes: "ENSG0" + genes.str[1:] + {"A": "", "B": ".4"}[name]
    )
    for tables, said, fewer in ((repeated, "more than once", 2), (versions, "Ensembl", 0)):
        with pytest.raises(InputError, match=said) as refusal:
            compare_contrasts(tables)
        study = compare_contrasts(tables, **refusal.value.fixes[0].changes)
        assert len(study.table.pvalues) == len(wide("AB")) - fewer


@pytest.mark.parametrize("blank", ["", "NA", "---"])
def test_a_row_with_no_name_matches_nothing_and_moves_no_other_row(blank):
    def unnamed(name, genes):
        return genes.mask(genes == genes.iloc[{"A": 3, "B": 40}[name]], blank)

    study = compare_contrasts(with_keys(gene=unnamed))
    without = {"A": TWO["A"].drop(TWO["A"].index[3]), "B": TWO["B"].drop(TWO["B"].index[40])}
    found = by_gene(study, "p")
    assert set(found.index) == {*without["A"].gene, *without["B"].gene}
    wanted = shared_p("AB").drop([TWO["A"].gene.iloc[3], TWO["B"].gene.iloc[40]]).dropna()
    assert found.dropna().to_dict() == pytest.approx(wanted.to_dict())
    assert "usable key: 2 rows" in notice_of(study, "matched").message


def test_a_unique_key_is_preferred_to_a_symbol_that_matches_more_but_repeats():
    def symbols(_, genes):
        return "S" + genes.mask(genes == genes.iloc[1], genes.iloc[0])

    def retired(name, genes):
        return genes.mask(genes.str.endswith("7") & (name == "B"), genes + "old")

    study = compare_contrasts(with_keys(symbol=symbols, gene=retired))
    wanted = shared_p("AB").filter(regex="[^7]$").dropna()
    assert by_gene(study, "p").dropna().to_dict() == pytest.approx(wanted.to_dict())


def test_names_are_preferred_to_numbers_that_may_be_those_of_rows():
    study = compare_contrasts(with_keys(id=lambda _, genes: 50 * np.arange(len(genes))))
    assert_allclose(by_gene(study, "p"), shared_p("AB"))


def test_letter_case_that_keeps_many_apart_is_warned_of_and_can_be_ignored():
    def partly_capitals(name, genes):
        return genes.mask(genes.str.contains("[0-4]$") & (name == "B"), genes.str.upper())

    tables = with_keys(gene=partly_capitals)
    warning = notice_of(compare_contrasts(tables), "matched.loose")
    apart = TWO["A"].gene.isin(TWO["B"].gene) & TWO["A"].gene.str.contains("[0-4]$")
    assert warning.serious and f" {apart.sum()} more matches" in warning.message
    study = compare_contrasts(tables, **warning.fixes[0].changes)
    assert_allclose(by_gene(study, "p"), shared_p("AB"))
    assert "matched.loose" not in notice_names(study)
    assert "matched.loose" not in notice_names(compare_contrasts(TWO))
