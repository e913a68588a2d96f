import xml.etree.ElementTree as ET

import pytest

from fdrcore.charts import ChartStyle
from fdrcore.charts.views import draw_view
from tests.helpers.charts import drawn_text, to_svg
from tests.samples import (
    HOSTILE,
    as_csv,
    stacked_contrasts,
    study_of,
)
from tests.voiding import CASES


def test_a_group_is_named_and_a_void_guarantee_is_nominal():
    grouped = study_of(stacked_contrasts()[0], group_by="contrast")
    assert "contrast: drug" in drawn_text(to_svg(draw_view("rank", grouped, grouped.group("drug"))))
    assert "Nominal FDR 5%" in drawn_text(
        to_svg(draw_view("volcano", study_of(CASES["filtered"][0])))
    )


@pytest.mark.parametrize("text", [*HOSTILE, "bell\x07"])
def test_users_text_is_only_text(text):
    data = as_csv(**{"gene": [text, "b"], "P.Value[1]": [1e-9, 0.5], f"beta {text}": [2, -1]})
    svg = to_svg(draw_view("volcano", study_of(data), style=ChartStyle(title=text)))
    assert text.replace("\x07", "") in drawn_text(svg)
    assert not {"script", "image", "img", "a"} & {
        e.tag.split("}")[1] for e in ET.fromstring(svg).iter()
    }
