"""Keeping the analysis in the visitor's own browser, so that a reload loses nothing.

Each run of a page ends by sending the description of the analysis to keeper.js, which stores it.
The files go once. A new session asks for both back.
"""

import base64
import binascii
import logging
from pathlib import Path
from urllib.parse import urlencode

import streamlit as st
from streamlit.components.v2 import component

from fdrcore.errors import InputError
from fdrcore.saved.archive import read_archive
from fdrcore.saved.document import StoredFile, read_document, write_document
from pages.components.saving.describing import describe_visit
from pages.components.saving.packing import pack_if_new
from pages.components.saving.promises import days_kept
from pages.components.saving.restoring import restore
from pages.components.state.keeping import Trouble
from pages.components.state.visitor import Visitor, current_visitor

_SCRIPT = Path(__file__).with_name("keeper.js").read_text("utf-8")
_KEY = "keeper"
_TROUBLES: tuple[Trouble, ...] = ("blocked", "full")


def ask_browser(visitor: Visitor) -> None:
    """For a new session whose address tells of data: the visitor's own, or an example."""
    if days_kept() and (visitor.data_were_lost or visitor.on_screen.example):
        visitor.keeping.asks_for = "own" if visitor.data_were_lost else "example"
        visitor.keeping.first_address = _address()


def is_awaiting_own_data(visitor: Visitor) -> bool:
    return visitor.keeping.asks_for == "own"


def keep_in_browser(visitor: Visitor) -> None:
    keeping = visitor.keeping
    orders: dict[str, object] = {
        "session": keeping.session,
        "days": days_kept(),
        "timesForgotten": keeping.times_forgotten,
    }
    if keeping.asks_for:
        orders["ask"] = {"slot": keeping.asks_for, "address": keeping.first_address}
    if keeping.asks_for == "example":  # it is on screen already, so only this run waits for it
        keeping.asks_for = None
    if days_kept() and visitor.on_screen.tables:
        orders["keep"] = _what_to_keep(visitor)
    keeper = component("keeper", js=_SCRIPT)
    keeper(data=orders, key=_KEY, on_reply_change=_take_reply)
    if keeping.unsent_files and keeping.files_digest:
        keeper(data=keeping.files_digest.encode() + keeping.unsent_files, key=f"{_KEY}_files")
        keeping.unsent_files = None


def _address() -> str:
    return urlencode(sorted(st.query_params.to_dict().items()))


def _what_to_keep(visitor: Visitor) -> dict[str, object]:
    document = write_document(describe_visit(visitor), indent=None)
    if visitor.on_screen.example:
        return {"slot": "example", "address": _address(), "document": document}
    pack_if_new(visitor)
    if visitor.keeping.trouble == "too_large":  # or a reload would bring back an earlier analysis
        return {"slot": "own", "document": None}
    return {"slot": "own", "files": visitor.keeping.files_digest, "document": document}


def _take_reply() -> None:
    visitor = current_visitor()
    keeping = visitor.keeping
    reply = st.session_state[_KEY].get("reply")
    if not isinstance(reply, dict) or reply.get("session") != keeping.session:
        return
    if reply.get("trouble") in _TROUBLES:
        keeping.trouble = reply["trouble"]
    if reply.get("lacksFiles"):
        keeping.files_digest = None
    if "kept" in reply:
        was_awaited = keeping.asks_for == "own" or keeping.n_runs == 1
        keeping.asks_for = None
        if was_awaited and isinstance(reply["kept"], dict):
            _restore_kept(visitor, reply["kept"])


def _restore_kept(visitor: Visitor, kept: dict[str, object]) -> None:
    """If that fails, the page says that the data have to be loaded again."""
    document = str(kept.get("document"))
    try:
        if visitor.data_were_lost:
            restore(visitor, read_archive(base64.b64decode(str(kept.get("zip"))), document))
            visitor.keeping.files_digest = str(kept.get("files"))
        else:
            restore(visitor, read_document(document, _file_of_example))
    except (InputError, binascii.Error) as error:
        logging.getLogger(__name__).info("What a browser kept was not opened: %s", type(error))


def _file_of_example(stored: StoredFile) -> bytes:
    files = current_visitor().on_screen.files
    return next((file.data for file in files if file.name == stored.name), b"")
