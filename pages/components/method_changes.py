"""The features that one method selects and another does not."""

import numpy as np
import pyarrow as pa
import streamlit as st

from fdrcore.phrasing import counted, exact
from fdrcore.stats.comparison import with_settings
from fdrcore.study.study import Part
from pages.components.settings import METHOD_LABELS
from pages.components.widgets import choose, show_cells


def show_changes(part: Part) -> None:
    settings = part.analysis.settings
    st.session_state.setdefault("compare_first", settings.method)
    st.session_state.setdefault("compare_second", "bh" if settings.method == "holm" else "holm")
    left, right = st.columns(2)
    with left:
        first = choose(
            "First method", METHOD_LABELS, "compare_first", "One side of the comparison."
        )
    with right:
        second = choose("Second method", METHOD_LABELS, "compare_second", "The other side.")
    strict, lenient = sorted(
        (with_settings(part.analysis, method=name) for name in (first, second)),
        key=lambda analysis: analysis.by_rank.n_selected,
    )
    # Every method selects the smallest p-values, so one list always contains the other.
    shared = strict.by_rank.n_selected
    positions = np.arange(shared, lenient.by_rank.n_selected)
    opening = f"At {exact(settings.threshold)}, they have {counted(shared, 'finding')} in common."
    if not positions.size:
        st.markdown(f"{opening} No test changes.")
        return
    st.markdown(f"{opening} Only {lenient.method.label} finds these {len(positions):,}:")
    numbers = {"Raw p-value": lenient.by_rank.raw_p[positions]} | {
        f"Adjusted p-value, {one.method.label}": one.by_rank.adjusted_p[positions]
        for one in (lenient, strict)
    }
    table = pa.table({"Name": part.labels_at(positions)} | numbers)
    show_cells(table, alt="Tests that are significant by only one of the two methods")
