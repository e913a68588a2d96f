from itertools import permutations

import numpy as np
import pytest

from fdrcore import analyze_table
from fdrcore.charts import ChartStyle
from fdrcore.charts.drawing.labels import text_width
from fdrcore.charts.views import ChartChoices, draw_view
from tests.samples import AIRWAY

ONE_COLUMN = ChartStyle(width_mm=85)


def meet(one, other):
    """Whether two segments cross, by solving for where their lines do."""
    (start, stop), (other_start, other_stop) = np.reshape([one, other], (2, 2, 2))
    ways = np.column_stack([stop - start, other_start - other_stop])
    if abs(np.linalg.det(ways)) < 1e-12:
        return False
    return all(1e-6 < share < 1 - 1e-6 for share in np.linalg.solve(ways, other_start - start))


@pytest.fixture(scope="module")
def airway():
    return analyze_table(AIRWAY)


@pytest.mark.parametrize(
    ("count", "are_marked"), [*((count, True) for count in range(1, 21)), (10, False), (20, False)]
)
def test_labels_keep_their_side_and_leaders_cross_nothing(airway, count, are_marked):
    picked = np.random.default_rng(count).choice(airway.rows_by_p[:300], count, replace=False)
    choices = ChartChoices(picked.tolist()) if are_marked else ChartChoices(top_labels=count)
    spec = draw_view("volcano", airway, None, ONE_COLUMN, choices).to_vega_lite()
    labels = list(spec["datasets"].values())[-1]
    assert len(labels) >= (min(count, 17) if are_marked else 0.7 * count)
    assert bool(spec["usermeta"]["notes"]) == (are_marked and len(labels) < count)
    spans = (np.ptp(spec["layer"][0]["encoding"][axis]["scale"]["domain"]) for axis in "xy")
    across, upward = (points / span for points, span in zip((190, 175), spans, strict=True))
    drawn = []
    for one in labels.itertuples():
        width, height = 0.9 * text_width(one.text, 8) / across, 8 / upward
        left = one.text_x - width * {"left": 0, "center": 0.5, "right": 1}[one.align]
        assert np.sign(left) == np.sign(left + width) == np.sign(one.x)
        low, high = one.text_y - height / 2, one.text_y + height / 2
        diagonals = [(left, low, left + width, high), (left, high, left + width, low)]
        drawn.append([(one.x, one.y, one.text_x, one.end_y), *diagonals])
    for one, other in permutations(drawn, 2):
        assert not any(meet(mine, theirs) for mine in one for theirs in other)
