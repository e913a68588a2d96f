"""What weighting by a covariate did, or could do."""

import streamlit as st

from fdrcore import Study
from fdrcore.charts.results.weights import stratified_histogram, weights_plot
from fdrcore.study.group_result import GroupResult
from pages.components.notices import show_fix
from pages.components.text import literal
from pages.components.widgets import show_chart

_HEIGHT = 300


def show_weighting(study: Study, part: GroupResult) -> None:
    about = next((one for one in study.notices if one.code in ("could_weight", "weighted")), None)
    if about is None:
        return
    st.header("Weighting by a covariate", anchor=False)
    st.markdown(literal(about.message))
    show_fix(about.fixes[0], "weighting")
    if weighting := part.analysis.weighting:
        left, right = st.columns(2)
        with left:
            show_chart(weights_plot(weighting), _HEIGHT)
            st.caption(
                "A p-value is divided by its weight. Grey lines span the ten folds' weights."
            )
        with right:
            show_chart(stratified_histogram(weighting), _HEIGHT)
            st.caption(
                "A useful covariate changes the peak at 0. On the right, no band should fall away "
                "towards 1; a rise there, from genes with few reads, does no harm."
            )
