"""Programs that were written with released names keep working."""

import numpy as np
import pytest

import fdrcore
from tests.samples import t_tests

GENES = t_tests(np.random.default_rng(0).choice([0, 0, 2, -2], 400))
GENES["set"] = np.resize(["a", "b"], len(GENES))


def test_a_studys_released_names():
    study = fdrcore.analyze_table(GENES, group_by="set", min_effect=1)
    assert study.parts == study.groups
    assert study.part("b").name == "b"
    assert study.criteria.min_effect == study.shortlist.criteria.min_effect == 1
    assert study.is_promised and not study.is_posed and not study.pooled
    assert study.beyond is None and study.dataset.joint is None
    assert study.dataset.source is study.dataset.table is study.table
    assert study.table.text is study.table.raw


def test_a_fold_change_test_by_its_released_names():
    study = fdrcore.analyze_table(GENES, min_effect=1)
    tested = study.asking(beyond=1)
    assert (tested.beyond.size, tested.beyond.amount, tested.is_posed) == (1, "2-fold", True)
    assert tested.result.checked.p == pytest.approx(GENES.pvalue.to_numpy(), nan_ok=True)
    again = fdrcore.Study.of(study.dataset, study.settings, beyond=1)
    assert 0 < again.n_selected == study.beyond_the_shortlist.n_selected < study.n_selected


def test_a_comparison_by_its_released_names():
    study = fdrcore.compare_contrasts({"one": GENES, "two": GENES})
    assert study.dataset.joint.overlap.contrasts == ["one", "two"]
    assert fdrcore.Study.of(study.dataset, study.settings).n_selected == study.n_selected > 0
