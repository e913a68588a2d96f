import numpy as np
import pytest
from numpy.testing import assert_array_equal

from fdrcore import InputError, adjust_pvalues, analyze, analyze_table
from fdrcore.charts.views import available_views, draw_view
from fdrcore.export.files import file_content
from fdrcore.export.reproduce import command_line
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import build_answer
from tests.samples import (
    AIRWAY,
    GOLUB,
    as_csv,
    codes,
    healthy,
    read,
    stacked_contrasts,
    study_of,
)

GIVEN = as_csv(gene=list("abcd"), logFC=[2, -0.1, -3, 1], padj=[0.001, 0.04, 0.05, "NA"])


def named(study, code):
    return next(one for one in study.notices if one.code == code)


def test_groups_are_suggested_but_not_switched_on():
    data, p = stacked_contrasts()
    together, apart = study_of(data), study_of(data, group_by="contrast", pi0="pounds")
    assert (codes(together.notices), together.prepared.suggested_group) == (
        {"repeated_labels"},
        "contrast",
    )
    assert_array_equal(together.column("adjusted_p"), adjust_pvalues(p))
    assert_array_equal(apart.column("fdr")[1::2], analyze(p[1::2], pi0="pounds").fdr)
    assert not apart.notices
    assert codes(study_of(GOLUB).notices) == {"inflated", "could_test_genes"}


def test_few_features_in_many_contrasts_are_grouped_by_contrast():
    proteins, contrasts = np.repeat(list("abc"), 12), [f"c{at}" for at in range(12)] * 3
    dataset = study_of(as_csv(Protein=proteins, Label=contrasts, p=healthy(36))).prepared
    assert (dataset.table.label_column, dataset.suggested_group) == ("Protein", "Label")


def test_grouping_by_a_feature_column_is_refused():
    with pytest.raises(InputError, match="at most 1,000 groups"):
        study_of(GOLUB, group_by="probe")


def test_airway_is_offered_weights_and_gains_by_them():
    offer = named(study_of(AIRWAY), "could_weight")
    assert not any(char.isdigit() for char in offer.message)  # no gain before the choice
    study = study_of(AIRWAY, **offer.fixes[0].changes)
    gained, lost = study.analyses.gained_and_lost
    assert study.n_selected == 3467 + gained.sum() - lost.sum() > 4017
    assert codes(study.notices) == {"weighted", "adjusted_differs", "inflated"}
    assert "at most about 5%" in build_answer(study).guarantee
    assert "weighted Benjamini–Hochberg" in build_answer(study).methods().text
    assert "--covariate baseMean" in command_line(study, TableOptions())
    row = int(gained.argmax())
    assert (
        f"p / weight = {study.column('p')[row] / study.column('weight')[row]:.3g}"
        in build_answer(study).explain(row)[1]
    )
    assert "each test has its own cut-off" in draw_view("volcano", study).notes[0]
    assert b"The weights against the covariate" in next(
        iter(file_content(study, "html", TableOptions()))
    )


def test_adjusted_values_are_refused_unless_used_as_they_are():
    with pytest.raises(InputError, match="correct twice") as refusal:
        read(GIVEN)
    study = analyze_table(
        read(GIVEN, **refusal.value.fixes[0].changes), min_effect=1, method="holm"
    )
    assert (
        build_answer(study).headline
        == "3 of 3 genes are significant at “padj” ≤ 0.05: 1 up, 2 down"
    )
    assert np.flatnonzero(study.shortlist.rows).tolist() == [0, 2]
    assert study.column("adjusted_p")[:3].tolist() == study.table.numbers("padj")[:3].tolist()
    assert (study.shortlist.true_at_least, available_views(study)) == (None, ["volcano"])
    header, first, *_ = b"".join(file_content(study, "csv", TableOptions(q_values=True))).split()
    assert (header, first) == (
        b"gene,adjusted_p,selected,rank,logFC,padj,shortlist",
        b"a,0.001,TRUE,1,2,0.001,TRUE",
    )
    for text in (
        build_answer(study).methods().text,
        build_answer(study).guarantee,
        *build_answer(study).explain(0),
    ):
        assert "FDR" not in text.replace("FDR Explorer", "")
    for kind in ("html", "xlsx"):
        assert len(next(iter(file_content(study, kind, TableOptions())))) > 5000
    for name in ("p", "fdr", "z", "q_value", "lower_bound"):
        with pytest.raises(InputError, match="raw p-values"):
            study.column(name)
