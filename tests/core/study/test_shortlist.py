import numpy as np
import pytest
from numpy.testing import assert_array_equal

from fdrcore import InputError
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import shortlist_detail, shortlist_sentence
from tests.helpers.shortlists import SMALL
from tests.samples import AIRWAY, stacked_contrasts, study_of
from tests.voiding import CASES


@pytest.fixture(scope="module")
def airway():
    return study_of(AIRWAY)


def kept(data, **criteria):
    return np.flatnonzero(study_of(data, **criteria).shortlist.rows).tolist()


def test_airway_at_two_fold(airway):
    narrowed = airway.narrowed(min_effect=1)
    assert shortlist_sentence(narrowed) == (
        "952 in your shortlist are estimated to have changed by 2-fold or more. "
        "The FDR does not cover that size."
    )
    assert "(512 up, 440 down). At least 684 changed by some amount" in shortlist_detail(narrowed)
    assert "|log2FoldChange| ≥ 1 (2-fold)" in build_answer(narrowed).methods().text
    assert "at least 684 of them changed by some amount" in build_answer(narrowed).methods().text
    assert (narrowed.m, airway.shortlist) == (33_469, None)
    assert_array_equal(narrowed.column("adjusted_p"), airway.column("adjusted_p"))


def test_each_way_to_narrow():
    assert kept(SMALL, min_effect=2) == kept(SMALL, min_effect=0.5) == [0, 1, 3, 4, 5]
    assert kept(SMALL, direction="down") == [1, 3]
    assert kept(SMALL, names=["dusp1", "far"]) == [0, 4]
    assert kept(SMALL, names="far", any_verdict=True) == [6]
    assert kept(SMALL, within=[("effect", 1, 3), ("neg_log10_p", 4.5, np.inf)]) == [2, 4]
    assert kept(SMALL, within=[("z", -10, 0)]) == [1, 3]
    assert kept(SMALL, within=[("rank", 1.5, 3)]) == [1, 2]
    rows = kept(stacked_contrasts()[0], group_by="contrast", in_group="drug", any_verdict=True)
    assert rows == list(range(1, 300, 2))


@pytest.mark.parametrize(
    "criteria",
    [{"min_effect": 1}, {"direction": "up"}, {"in_group": "a"}, {"within": [("genome", 0, 1)]}],
)
def test_what_the_table_cannot_give_is_refused(criteria):
    with pytest.raises(InputError, match="needs"):
        study_of("0.01, 0.5", **criteria)


def test_no_bound_without_a_guarantee():
    study = study_of(CASES["filtered"][0], direction="up")
    assert study.shortlist.true_at_least is None
    assert "not known" in shortlist_sentence(study)
    assert "95%" not in build_answer(study).methods().text
