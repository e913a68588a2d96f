import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm

from fdrcore import InputError, analyze_table, compare_contrasts, read_pvalues
from fdrcore.charts.views import draw_view
from fdrcore.export.ranking import build_ranking
from fdrcore.words.answer import build_answer
from tests.helpers.kinds_of_test import CUT, printed, table_of
from tests.samples import DATA, by_gene, codes, notice_of

KINDS = {
    "z": "two-sided",
    "t": "two-sided",
    "chi2 of 1": "two-sided",
    "F of 1": "two-sided",
    "chi2 of 2": "omnibus",
    "chi2 of 7": "omnibus",
    "F of 3": "omnibus",
    "rise": "one-sided",
    "fall": "one-sided",
    "cut, doubled": "cut",
    "cut, TREAT": "cut",
    "cut, limma": "cut",
    "shrunk": "shrunk",
}
ONLY_B_AND_P = ("log2FoldChange", None, None, "pvalue")


@pytest.mark.parametrize("digits", ["%.3g", "%.6g", "%.4f"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_kind_is_told_from_the_values(kind, digits):
    for seed in range(3):
        test = read_pvalues(printed(table_of(kind, seed=seed), digits)).original_test
        assert test.kind == KINDS[kind]
        assert test.cut == (pytest.approx(CUT, rel=0.002) if test.kind == "cut" else None)
        assert test.side == {"rise": 1, "fall": -1}.get(kind, 0)


@pytest.mark.parametrize(
    ("kind", "names", "expected"),
    [
        ("z", ONLY_B_AND_P, "unknown"),
        ("rise", ONLY_B_AND_P, "one-sided"),
        ("chi2 of 2", ONLY_B_AND_P, "omnibus"),
        ("cut, limma", ("logFC", None, "t", "P.Value"), "cut"),
        ("cut, TREAT", ("beta", "se", None, "p"), "cut"),
        ("shrunk", ("log2FoldChange", "lfcSE", None, "pvalue"), "shrunk"),
        ("F of 3", ("V1", "V2", "V3", "V4"), "omnibus"),
        ("cut, doubled", ("V1", "V2", "V3", "V4"), "cut"),
    ],
)
def test_fewer_columns_and_other_names(kind, names, expected):
    table = table_of(kind, names=names)
    assert read_pvalues(printed(table[table.columns[::-1]])).original_test.kind == expected


def test_a_logarithm_of_p_is_no_omnibus_statistic():
    table = table_of("z", names=ONLY_B_AND_P)
    assert (
        read_pvalues(table.assign(score=-np.log(table.pvalue + 1e-300))).original_test.kind
        == "unknown"
    )


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("omnibus_deseq2_1", "omnibus"),
        ("onesided_deseq2", "one-sided"),
        ("threshold_deseq2", "cut"),
        ("plain_deseq2_lrt", "two-sided"),
    ],
)
def test_real_output(name, kind):
    study = analyze_table(DATA / "yeast" / f"{name}.csv.gz")
    assert study.table.original_test.kind == kind
    assert study.has_guarantee and not codes(study.notices) & {"u_shaped", "looks_adjusted"}


class TestOmnibus:
    TABLE = table_of("chi2 of 2")

    def test_the_list_stands_without_directions(self):
        study = analyze_table(self.TABLE)
        as_two_sided = analyze_table(self.TABLE, test_kind="two-sided")
        assert by_gene(study, "selected").equals(by_gene(as_two_sided, "selected"))
        assert study.has_guarantee and " up" not in build_answer(study).headline
        assert " up" in build_answer(as_two_sided).headline
        assert "Up" not in draw_view("volcano", study).legend

    @pytest.mark.parametrize("question", [{"beyond": 1}, {"direction": "down"}])
    def test_sizes_and_signs_are_refused(self, question):
        with pytest.raises(InputError, match="Export the comparison of just two groups"):
            analyze_table(self.TABLE, **question)

    def test_no_signed_ranking(self):
        study = analyze_table(self.TABLE)
        with pytest.raises(InputError, match="just two groups"):
            build_ranking(study, study.groups[0])

    @pytest.mark.parametrize("question", [{}, {"signs": "opposite"}, {"question": "differ"}])
    def test_the_last_contrast_alone_rules_out_signed_questions(self, question):
        tables = {"plain": table_of("z", seed=1), "three groups": self.TABLE}
        with pytest.raises(InputError, match="With “three groups”"):
            compare_contrasts(tables, **question)
        assert compare_contrasts(tables, signs="any").has_guarantee

    def test_one_among_stacked_tables_has_no_directions(self):
        tables = {"plain": table_of("z", seed=1), "three groups": self.TABLE}
        table = read_pvalues(tables)
        has_direction = pd.Series(~np.isnan(table.direction)).groupby(table.table.contrast).any()
        assert has_direction.to_dict() == {"plain": True, "three groups": False}
        with pytest.raises(InputError, match="different kinds of test"):
            analyze_table(table, beyond=1)


class TestAgainstACut:
    @pytest.mark.parametrize("kind", ["cut, doubled", "cut, TREAT"])
    def test_the_same_cut_gives_the_same_list_and_says_so(self, kind):
        plain, again = (analyze_table(table_of(kind), beyond=cut) for cut in (None, 0.585))
        assert by_gene(plain, "adjusted_p").equals(by_gene(again, "adjusted_p"))
        answer = build_answer(plain)
        assert "1.5-fold" in answer.headline and "1.5-fold" in answer.methods().text

    @pytest.mark.parametrize("cut", [0.3, 1.0])
    def test_another_cut_is_tested_from_the_standard_errors(self, cut):
        found, expected = (
            analyze_table(table_of(kind), beyond=cut) for kind in ("cut, doubled", "z")
        )
        assert_allclose(by_gene(found, "p"), by_gene(expected, "p"), rtol=1e-6)

    def test_another_cut_is_refused_without_them(self):
        table = table_of("cut, limma", names=("log2FC", None, "t", "P.Value"))
        with pytest.raises(InputError, match=r"already test against 1\.5-fold"):
            analyze_table(table, beyond=1)

    def test_the_user_can_name_a_cut_that_cannot_be_seen(self):
        table = table_of("cut, TREAT", names=ONLY_B_AND_P)
        assert "exceed 2-fold" in build_answer(analyze_table(table, tested_cut=1)).headline


class TestOneSided:
    @pytest.mark.parametrize(("kind", "two_sided"), [("rise", "z"), ("fall", None)])
    def test_they_can_be_made_two_sided(self, kind, two_sided):
        data = printed(table_of(kind), "%.6g")
        (fix,) = notice_of(analyze_table(data), "one_sided").fixes
        study = analyze_table(data, **fix.changes)
        one_sided = table_of(kind).set_index("gene").sort_index()
        expected = 2 * np.minimum(one_sided.pvalue, 1 - one_sided.pvalue)
        if two_sided:
            expected = table_of(two_sided).set_index("gene").sort_index().pvalue
        assert_allclose(by_gene(study, "p"), expected, rtol=0.02, atol=1e-12)
        assert analyze_table(data, beyond=1, **fix.changes).n_selected

    def test_a_rounded_one_never_becomes_zero(self):
        table = table_of("rise", names=ONLY_B_AND_P)
        found = by_gene(analyze_table(printed(table), two_sided=True), "p")
        true = table_of("z").set_index("gene").sort_index().pvalue
        assert (found.dropna() >= 0.99 * true.dropna()).all()

    def test_not_if_they_are_against_a_cut_too(self):
        table = table_of("z")
        table["stat"] = (table.log2FoldChange - 0.3) / table.lfcSE
        table["pvalue"] = norm.sf(table.stat)
        assert not any(
            fix.changes.get("two_sided")
            for notice in analyze_table(table).notices
            for fix in notice.fixes
        )
        with pytest.raises(InputError, match="cannot be made two-sided"):
            analyze_table(table, two_sided=True)

    def test_a_z_with_no_effect_gives_no_direction_and_no_alarm(self):
        study = analyze_table(table_of("rise", names=(None, None, "ZSTAT", "P")))
        assert study.table.direction is None and "one_sided" not in codes(study.notices)


def test_shrunk_effects_are_tested_against_a_cut_but_not_for_a_difference():
    assert analyze_table(table_of("shrunk"), beyond=0.5).has_guarantee
    with pytest.raises(InputError, match="true standard errors"):
        compare_contrasts({"A": table_of("z", seed=1), "B": table_of("shrunk")}, question="differ")
