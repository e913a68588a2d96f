"""The tests that are significant by one method and not by another."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import streamlit as st

from fdrcore.phrasing import format_setting, join_sentences, pluralize
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.study.group_result import GroupResult
from pages.components.bindings import remembered
from pages.components.display import show_cells
from pages.components.settings import METHOD_LABELS
from pages.components.widgets import select

WEIGHTED_LABEL = "Weighted Benjamini–Hochberg"
_WEIGHTED = "weighted"  # in the menus, beside the names of the methods


def show_changes(group: GroupResult) -> None:
    analysis = group.analysis
    first, second = _choose_two(analysis)
    in_common = pluralize(int((first.selected & second.selected).sum()), "finding")
    opening = f"At {format_setting(analysis.settings.threshold)}, they have {in_common} in common."
    order = analysis.ranked.order
    differing = order[first.selected[order] != second.selected[order]]
    if not differing.size:
        st.markdown(f"{opening} No test changes.")
        return
    sentences = [opening]
    for side in (first, second):
        count = int(side.selected[differing].sum())
        if count:
            sentences.append(f"Only {_label(side)} finds {count:,}.")
    st.markdown(join_sentences(*sentences))
    columns = {
        "Name": group.labels(differing),
        "Found only by": np.where(first.selected[differing], _label(first), _label(second)),
        "Raw p-value": analysis.p[differing],
        f"Adjusted p, {_label(first)}": first.adjusted_p[differing],
        f"Adjusted p, {_label(second)}": second.adjusted_p[differing],
    }
    show_cells(pa.table(columns), "Tests that are significant by only one of the two methods")


def _choose_two(analysis: Analysis) -> tuple[Analysis, Analysis]:
    method = analysis.settings.method
    if analysis.is_weighted:
        first_default, second_default = _WEIGHTED, "bh"
    else:
        first_default, second_default = method, "bh" if method == "holm" else "holm"
    left, right = st.columns(2)
    with left:
        first = _choose_method(analysis, "first", first_default)
    with right:
        second = _choose_method(analysis, "second", second_default)
    return first, second


def _choose_method(analysis: Analysis, place: str, default: str) -> Analysis:
    options = METHOD_LABELS
    key = f"compare_{place}"
    if analysis.is_weighted:
        options = {_WEIGHTED: f"{WEIGHTED_LABEL} (FDR)"} | options
        key += "_weighted"
    label = f"{place.capitalize()} method"
    name = select(label, options, remembered(key, default), help="One side of the comparison.")
    if name == _WEIGHTED:
        return analysis
    return analysis.without_weights().with_settings(replace(analysis.settings, method=name))


def _label(analysis: Analysis) -> str:
    return WEIGHTED_LABEL if analysis.is_weighted else analysis.method.label
