from fdrcore.charts.boxes import ranges_of_box
from fdrcore.charts.views import draw_view
from tests.helpers.charts import points
from tests.samples import (
    gene_table,
    study_of,
)


def test_a_box_that_holds_the_cap_holds_p_of_zero():
    study = study_of(gene_table([0, 1e-5, 0.5], logFC=[1, 2, 3]))
    cap = points(draw_view("volcano", study))["y"].max()
    box = ranges_of_box("volcano", study.groups[0], (0, 5), (cap + 0.5, cap - 0.5))
    assert study.narrowed(within=box).shortlist.rows.tolist() == [True, False, False]
