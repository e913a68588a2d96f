"""Every estimator side by side, with what it does to the count of findings."""

import math
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.pi0.estimators import ESTIMATORS
from pages.components.state.preferences import ALL_NULL
from pages.components.state.visitor import current_visitor

_PER_ROW = 3


class _Card(NamedTuple):
    """`source` is its entry in the sidebar's menu, and `pi0` the setting that this stands for."""

    source: str
    pi0: float | str
    label: str
    idea: str


_CARDS = [
    _Card(ALL_NULL, 1.0, "No estimate", "Takes every test to be null, the cautious default."),
    *(_Card(name, name, estimator.label, estimator.idea) for name, estimator in ESTIMATORS.items()),
]


def show_estimator_cards(analysis: Analysis) -> None:
    for start in range(0, len(_CARDS), _PER_ROW):
        cards = _CARDS[start : start + _PER_ROW]
        for column, card in zip(st.columns(_PER_ROW), cards, strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                _show_card(analysis, card)


def _show_card(analysis: Analysis, card: _Card) -> None:
    correction = current_visitor().correction
    variant = analysis.with_settings(replace(analysis.settings, pi0=card.pi0))
    estimate = variant.pi0
    is_in_use = correction.pi0_source == card.source
    with st.container(horizontal=True, vertical_alignment="bottom"):
        value = "undefined" if math.isnan(estimate.raw) else format_number(estimate.raw)
        st.metric(card.label, value, help=card.idea)
        st.button(
            "In use" if is_in_use else "Use",
            key=f"use_{card.source}",
            disabled=is_in_use,
            on_click=correction.set_pi0,
            args=(card.pi0,),
        )
    fallback = "Not reliable here, so 1 stands in. " if estimate.fell_back else ""
    count = variant.summary().n_false_share_within
    st.caption(f"{fallback}FDR estimate within threshold: **{count:,}**")
