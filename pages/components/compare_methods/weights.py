"""What weighting by a covariate did, or could do."""

import streamlit as st

from fdrcore.charts.results.weights import draw_histograms_by_band, draw_weights
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from pages.components.display import show_chart
from pages.components.notices import show_fix
from pages.components.text import literal

_HEIGHT = 300


def show_weighting(study: Study, group: GroupResult) -> None:
    notices = [notice for notice in study.notices if notice.code in ("could_weight", "weighted")]
    if not notices:
        return
    st.header("Weighting by a covariate", anchor=False)
    st.markdown(literal(notices[0].message))
    show_fix(notices[0].fixes[0], "weighting")
    weighting = group.analysis.weighting
    if weighting:
        left, right = st.columns(2)
        with left:
            show_chart(draw_weights(weighting), _HEIGHT)
            st.caption(
                "A p-value is divided by its weight. Grey lines span the ten folds' weights."
            )
        with right:
            show_chart(draw_histograms_by_band(weighting), _HEIGHT)
            st.caption(
                "A useful covariate changes the peak at 0. On the right, no band should fall away "
                "towards 1; a rise there, from genes with few reads, does no harm."
            )
