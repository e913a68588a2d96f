import fdrcore
from fdrcore.charts.boxes import ranges_of_box
from fdrcore.charts.drawing.style import ChartStyle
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


def test_a_box_over_the_users_limit_takes_the_findings_that_are_drawn_there():
    study = fdrcore.analyze_table(b"gene,log2FC,p\na,9,0.001\nb,2.5,0.002\nc,-9,0.003\nd,0.1,0.9")
    style = ChartStyle(x_limits=(-3, 3))
    for box, expected in (((2, 2.9), [0, 1]), ((2, 2.7), [1]), ((-2.9, 0), [2])):
        ranges = ranges_of_box("volcano", study.groups[0], box, None, style)
        assert study.narrowed(within=ranges).shortlist.rows.nonzero()[0].tolist() == expected
