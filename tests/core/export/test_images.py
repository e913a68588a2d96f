import io
import re

import numpy as np
import pytest
from PIL import Image

from fdrcore import InputError, analyze_table
from fdrcore.charts import ChartStyle
from fdrcore.export.images import build_figure
from tests.samples import AIRWAY, study_of, t_tests

GENES = t_tests(np.random.default_rng(0).choice([0, 1, -1], 600))


@pytest.fixture(scope="module")
def airway():
    return analyze_table(AIRWAY)


@pytest.fixture(scope="module")
def shortlisted_airway():
    return study_of(AIRWAY, min_effect=1)


def test_the_words_are_the_users_and_the_caption_is_apart(airway):
    words = {"Up": "Higher in 'dex\\"}
    style = ChartStyle(width_mm=85, x_title="Dex over none", y_title="Evidence", legend_words=words)
    figure = build_figure("volcano", airway.narrowed(min_effect=1), style=style)
    svg = figure.image("svg").decode()
    for text in (">Dex over none<", ">Evidence<", ">Higher in 'dex\\<", ">Down<"):
        assert text in svg
    assert "Upright lines" in figure.caption and "Upright" not in svg and "Shortlist" not in svg
    assert not figure.warning


def test_rare_letters_get_a_word_before_the_download():
    study = analyze_table(GENES.assign(gene="基因" + GENES.gene))
    assert "“基因" in build_figure("volcano", study).warning


def test_each_format_has_the_width_that_was_asked_for(shortlisted_airway):
    style = ChartStyle(width_mm=85, font="Times New Roman", font_size=7)
    png, svg, pdf = (
        build_figure("volcano", shortlisted_airway, style=style).image(kind)
        for kind in ("png", "svg", "pdf")
    )
    image = Image.open(io.BytesIO(png))
    assert image.width / image.info["dpi"][0] * 25.4 == pytest.approx(85, abs=0.3)
    assert b'width="85mm"' in svg and b"Times New Roman" in svg and b'font-size="7px"' in svg
    assert b"FDR 5%" in svg and b"Thinned" not in svg
    assert float(re.search(rb"/MediaBox \[0 0 ([\d.]+)", pdf)[1]) / 72 * 25.4 == pytest.approx(
        85, abs=0.3
    )


@pytest.mark.parametrize("style", [{"width_mm": 5}, {"font_size": 100}, {"font": 'x"; y'}])
def test_impossible_figures_are_refused(style):
    with pytest.raises(InputError, match="must be"):
        ChartStyle(**style)
