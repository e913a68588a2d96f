"""Settings in the page's address. A link can name an example, and never carries data."""

from contextlib import suppress
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from fdrcore.declared import options_of
from fdrcore.examples import EXAMPLES
from fdrcore.stats.settings import Settings
from pages.components import state
from pages.components.settings import LOWEST, current_settings, store_settings

_SWITCH = {"True": True, "False": False}
_SHARED = {name: each for name, each in options_of(Settings).items() if each.in_links}


def open_link() -> None:
    """Start a session from its address. Each invalid value falls back to its default."""
    state.clear()
    example = st.query_params.get("example")
    if example in EXAMPLES:
        load_example(example)
    settings = Settings()
    for name, each in _SHARED.items():
        if name in st.query_params:
            text = st.query_params[name]
            with suppress(ValueError):
                value: Any = _SWITCH.get(text, text) if each.is_switch else each.parse(text)
                if isinstance(value, str) or value >= LOWEST.get(name, 0):
                    settings = replace(settings, **{name: value})
    store_settings(settings)


def load_example(key: str) -> None:
    state.load(EXAMPLES[key].read_bytes(), EXAMPLES[key].file_name, key)


def update_address() -> None:
    if st.query_params.to_dict() != (parameters := _parameters()):
        st.query_params.from_dict(parameters)


def share_link() -> str:
    return f"{st.context.url or ''}?{urlencode(_parameters())}".rstrip("?")


def _parameters() -> dict[str, str]:
    origin, changed = st.session_state["origin"], current_settings().changed()
    example = {"example": origin} if origin in EXAMPLES else {}
    return example | {name: str(value) for name, value in changed.items() if name in _SHARED}
