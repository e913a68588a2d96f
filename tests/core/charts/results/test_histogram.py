import numpy as np

from fdrcore import analyze
from fdrcore.charts import pvalue_histogram
from tests.helpers.charts import drawn_text, points, to_svg
from tests.samples import (
    healthy,
)


def test_histogram_has_the_estimators_bins():
    result = analyze(healthy(), bins=8, pi0="last_hist")
    bars = points(pvalue_histogram(result))
    assert bars["y"].tolist() == np.histogram(result.p, 8, (0, 1))[0].tolist()
    assert bars["kind"].tolist()[-2:] == ["Other bins", "Last bin"]
    assert f"π0 up to about {result.pi0.value:.3g}" in drawn_text(to_svg(pvalue_histogram(result)))
