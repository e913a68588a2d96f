"""The question, as a sentence of controls."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from fdrcore.study.contrasts.contrast import Contrast
from fdrcore.study.contrasts.question import ContrastQuestion
from pages.components import state
from pages.components.widgets import row

_ALL, _DIFFER = "all", "differ"
_SIGNS = {"same": "the same way?", "opposite": "in opposite ways?", "any": "either way?"}


def settled(contrasts: Mapping[str, Contrast]) -> ContrastQuestion:
    """The visitor's choices, less those that these contrasts no longer allow."""
    asked = state.subject().options(ContrastQuestion)
    chosen = [name for name in asked["contrasts"] if name in contrasts]
    names = chosen or list(contrasts)
    if not all(contrasts[name].has_signs for name in names):
        asked |= {"question": "shared", "signs": "any"}
    if asked["question"] == _DIFFER:
        asked |= {"at_least": None, "signs": "same"}
    if asked["at_least"] not in range(1, len(names)) or asked["signs"] == "opposite":
        asked["at_least"] = None
    flipped = tuple(name for name in asked["flip"] if name in names)
    asked |= {"contrasts": tuple(chosen), "flip": flipped}
    return ContrastQuestion(**asked)


def show(asked: ContrastQuestion, contrasts: Mapping[str, Contrast]) -> None:
    names = list(asked.contrasts or contrasts)
    is_signed = all(contrasts[name].has_signs for name in names)
    hows: dict[Any, str] = {_ALL: "in both of" if len(names) == 2 else "in all of"}
    hows |= {least: f"in at least {least} of" for least in range(len(names) - 1, 0, -1)}
    hows |= {_DIFFER: "differently in"} if is_signed else {}

    def ask(**changes: Any) -> None:
        """A question about two contrasts begins with the first two."""
        st.session_state.update(changes)
        if changes.get("question") == _DIFFER or changes.get("signs") == "opposite":
            st.session_state.update(contrasts=tuple(names[:2]), at_least=None)

    def take_how() -> None:
        how = st.session_state["asked_how"]
        ask(
            question=_DIFFER if how == _DIFFER else "shared",
            at_least=None if how in (_ALL, _DIFFER) else how,
        )
        if how not in (_ALL, _DIFFER) and asked.signs == "opposite":
            ask(signs="same")

    st.session_state.update(
        asked_how=_DIFFER if asked.question == _DIFFER else asked.at_least or _ALL,
        asked_contrasts=names,
        asked_signs=asked.signs,
    )
    look: Any = {"label_visibility": "collapsed"}
    with row(key="question"):
        st.markdown("**Which changed**", width="content")
        st.selectbox(
            "In how many",
            list(hows),
            format_func=hows.__getitem__,
            key="asked_how",
            on_change=take_how,
            width=165,
            **look,
        )
        st.multiselect(
            "Contrasts",
            list(contrasts),
            key="asked_contrasts",
            wrap=True,
            on_change=lambda: ask(contrasts=tuple(st.session_state["asked_contrasts"])),
            **look,
        )
        if asked.question != _DIFFER:
            st.selectbox(
                "Which way",
                list(_SIGNS) if is_signed else ["any"],
                format_func=_SIGNS.__getitem__,
                key="asked_signs",
                on_change=lambda: ask(signs=st.session_state["asked_signs"]),
                width=180,
                **look,
            )
