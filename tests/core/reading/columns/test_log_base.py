import numpy as np
import pytest

from fdrcore import analyze_table, compare_contrasts, read_pvalues
from tests.helpers.kinds_of_test import table_of
from tests.samples import codes, notice_of

MEANS = np.random.default_rng(0).lognormal(4, 1, 3000)


@pytest.mark.parametrize(
    ("names", "other", "scale"),
    [
        (("avg_logFC", None, None, "p_val"), "pct.1", "ln"),
        (("logFC_treated", "se_treated", None, "p_treated"), "gene_id", "ln"),
        (("lfc_diet", "se_diet", "W_diet", "p_diet"), "taxon", "ln"),
        (("logFC", None, "t", "P.Value"), "AveExpr", "log2"),
        (("logFC", None, None, "PValue"), "logCPM", "log2"),
        (("logFC", None, None, "p"), "length", "log"),
    ],
)
def test_the_base_by_the_programs_convention(names, other, scale):
    assert read_pvalues(table_of("z", names=names).assign(**{other: 1})).effect_scale == scale


@pytest.mark.parametrize(("base", "scale"), [(np.e, "ln"), (10, "log10"), (2, "log2")])
@pytest.mark.parametrize("name", ["logFC", "log2FC"])
def test_two_group_means_settle_it(name, base, scale):
    table = table_of("z", names=(name, None, None, "p"))
    assert read_pvalues(table.assign(a=MEANS, b=MEANS * base ** table[name])).effect_scale == scale


def test_values_that_were_never_logged():
    table = table_of("t", names=("logFC", None, "t", "P.Value"))
    study = analyze_table(table.assign(logFC=table.logFC * MEANS))
    assert study.table.effect_scale == "difference" and notice_of(study, "effect_unlogged").serious


def test_an_unknown_base_is_asked_about_only_when_it_matters():
    table = table_of("z", names=("logFC", "SE", None, "p"))
    assert "assumed_base" not in codes(analyze_table(table).notices)
    for choice in ({"min_effect": 1}, {"beyond": 1}):
        assert "assumed_base" in codes(analyze_table(table, **choice).notices)
        assert "assumed_base" not in codes(
            analyze_table(table, effect_scale="ln", **choice).notices
        )
    tables = {"known": table_of("z", seed=1), "unknown": table}
    assert "assumed_base" not in codes(compare_contrasts(tables).notices)
    assert (
        "“unknown”" in notice_of(compare_contrasts(tables, question="differ"), "assumed_base").title
    )


def test_the_largest_float_is_infinite():
    read = read_pvalues(b"gene,log2FC,p\na,1.79769e+308,0.1\nb,-1.79769e+308,0.2\nc,2,0.3")
    assert read.effect.tolist() == [np.inf, -np.inf, 2]
