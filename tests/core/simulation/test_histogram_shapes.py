import numpy as np
import pytest

from fdrcore import analyze
from fdrcore.notices.catalog import NOTICES
from fdrcore.simulation.histogram_shapes import SHAPES, findings_and_fdr


@pytest.mark.parametrize("name", SHAPES)
def test_each_shape_raises_the_notice_that_links_to_it(name):
    notices = analyze(SHAPES[name].draw(np.random.default_rng(0)).p).notices
    assert {one.template.picture for one in notices} == {name} - {"healthy", "no_signal"}
    fdr = findings_and_fdr(SHAPES[name], 0)[1]
    assert fdr > 0.25 if name in ("u", "spikes", "cut_off", "inflated") else fdr < 0.13


def test_every_notices_picture_exists():
    assert {kind.picture for kind in NOTICES.values()} - {None} <= set(SHAPES)
