"""Every estimator side by side, with what it does to the count of findings."""

import math
from dataclasses import replace

import streamlit as st

from fdrcore import Analysis
from fdrcore.phrasing import format_number
from fdrcore.stats.pi0.estimators import ESTIMATORS
from pages.components.settings import ALL_NULL

_PER_ROW = 3


def show_estimator_cards(analysis: Analysis) -> None:
    cards: list[tuple[str, float | str, str, str]] = [
        (ALL_NULL, 1.0, "No estimate", "Takes every test to be null, the cautious default."),
        *((name, name, one.label, one.idea) for name, one in ESTIMATORS.items()),
    ]
    for start in range(0, len(cards), _PER_ROW):
        for column, card in zip(
            st.columns(_PER_ROW), cards[start : start + _PER_ROW], strict=False
        ):
            with column.container(border=True, height="stretch", gap="xsmall"):
                _card(analysis, *card)


def _card(analysis: Analysis, source: str, pi0: float | str, label: str, idea: str) -> None:
    variant = analysis.with_settings(replace(analysis.settings, pi0=pi0))
    estimate, in_use = variant.pi0, st.session_state["pi0_source"] == source
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.metric(
            label,
            "undefined" if math.isnan(estimate.raw) else format_number(estimate.raw),
            help=idea,
        )
        st.button(
            "In use" if in_use else "Use",
            key=f"use_{source}",
            disabled=in_use,
            on_click=st.session_state.update,
            kwargs={"pi0_source": source},
        )
    fallback = "Not reliable here, so 1 stands in. " if estimate.fell_back else ""
    st.caption(
        f"{fallback}FDR estimate within threshold: **{variant.summary().n_false_share_within:,}**"
    )
