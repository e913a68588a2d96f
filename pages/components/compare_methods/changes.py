"""The tests that are significant by one method and not by another."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import streamlit as st

from fdrcore import Analysis
from fdrcore.phrasing import format_setting, pluralize
from fdrcore.study.group_result import GroupResult
from pages.components.settings import METHOD_LABELS
from pages.components.widgets import choose, show_cells

WEIGHTED, WEIGHTED_LABEL = "weighted", "Weighted Benjamini–Hochberg"


def show_changes(part: GroupResult) -> None:
    analysis, method = part.analysis, part.analysis.settings.method
    options = {WEIGHTED: f"{WEIGHTED_LABEL} (FDR)"} if analysis.is_weighted else {}
    defaults = (WEIGHTED, "bh") if options else (method, "bh" if method == "holm" else "holm")
    sides = []
    for column, place, default in zip(st.columns(2), ("first", "second"), defaults, strict=True):
        key = f"compare_{place}{'_weighted' if options else ''}"
        st.session_state.setdefault(key, default)
        with column:
            name = choose(
                f"{place.capitalize()} method",
                options | METHOD_LABELS,
                key,
                "One side of the comparison.",
            )
        sides.append(
            analysis
            if name == WEIGHTED
            else analysis.without_weights().with_settings(replace(analysis.settings, method=name))
        )
    first, second = sides
    shared = pluralize(int((first.selected & second.selected).sum()), "finding")
    opening = f"At {format_setting(analysis.settings.threshold)}, they have {shared} in common."
    order = analysis.ranked.order
    differing = order[first.selected[order] != second.selected[order]]
    if not differing.size:
        st.markdown(f"{opening} No test changes.")
        return
    by_first = first.selected[differing]
    counts = zip(sides, (by_first.sum(), (~by_first).sum()), strict=True)
    only = [f"Only {_label(one)} finds {count:,}." for one, count in counts if count]
    st.markdown(" ".join([opening, *only]))
    columns = {
        "Name": part.labels(differing),
        "Found only by": np.where(by_first, _label(first), _label(second)),
        "Raw p-value": analysis.p[differing],
        **{f"Adjusted p, {_label(one)}": one.adjusted_p[differing] for one in sides},
    }
    show_cells(pa.table(columns), alt="Tests that are significant by only one of the two methods")


def _label(analysis: Analysis) -> str:
    return WEIGHTED_LABEL if analysis.is_weighted else analysis.method.label
