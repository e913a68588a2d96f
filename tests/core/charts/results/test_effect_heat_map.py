import re

import numpy as np

from fdrcore import analyze_table, compare_contrasts
from fdrcore.charts import ChartStyle
from fdrcore.charts.views import ChartChoices, draw_view
from tests.helpers.charts import drawn_text, to_svg
from tests.helpers.kinds_of_test import table_of
from tests.samples import by_gene

TABLES = {name: table_of("z", 900, seed) for seed, name in enumerate("ABC")}


def test_each_cell_has_its_own_effect_and_verdict():
    study = compare_contrasts(TABLES, at_least=1, flip=["C"])
    cells = draw_view("heatmap", study).layers[0].data
    assert cells.name.nunique() == study.n_selected
    for name, table in TABLES.items():
        drawn = cells[cells.contrast == name].set_index("name")
        effects = table.set_index("gene").log2FoldChange[drawn.index] * (-1 if name == "C" else 1)
        assert np.allclose(drawn.effect.astype(float), effects, rtol=0.01)
        assert (
            drawn.is_significant.tolist()
            == by_gene(analyze_table(table), "selected")[drawn.index].tolist()
        )


def test_like_patterns_lie_together():
    cells = draw_view("heatmap", compare_contrasts(TABLES, at_least=1)).layers[0].data
    cells["state"] = np.sign(cells.shade) * cells.is_significant
    patterns = cells.pivot_table("state", "y", "contrast", fill_value=0).apply(tuple, axis=1)
    assert (patterns != patterns.shift()).sum() == patterns.nunique() > 6


def test_few_findings_are_all_named_and_of_many_the_marked_ones():
    style = ChartStyle(width_mm=175)
    for at_least, n_marked in ((3, 0), (1, 1)):
        study = compare_contrasts(TABLES, at_least=at_least)
        found = np.flatnonzero(study.column("selected"))
        drawing = draw_view(
            "heatmap", study, style=style, choices=ChartChoices(found[:n_marked].tolist())
        )
        names = set(re.findall(r"g\d+", drawn_text(to_svg(drawing)).replace("log2", "")))
        assert names == set(study.table.labels(found[: n_marked or None])) != set()


def test_findings_that_do_not_fit_are_counted_in_the_figure():
    study = compare_contrasts([table_of("z", 6000, seed) for seed in range(3)], at_least=1)
    drawing = draw_view("heatmap", study, style=ChartStyle(width_mm=175))
    n_left_out = study.n_selected - drawing.layers[0].data.name.nunique()
    assert drawing.omissions == [f"Not drawn: the weakest {n_left_out:,} findings."]
