"""The tables as the browser keeps them, and a word beforehand if it cannot."""

import hashlib

import streamlit as st

from fdrcore.saved.archive import write_inputs
from fdrcore.study.study import Study
from pages.components.saving.describing import describe_visit
from pages.components.saving.promises import days_kept
from pages.components.saving.saved_file import offer_saving
from pages.components.state.visitor import Visitor
from pages.components.widgets import row

# They come back as Base64, a third larger, and the server hangs up on a message of over 25 MB.
MOST_PACKED_BYTES = 16_000_000
_BEST_PACKING = 4  # to 1; with more to pack, no time is spent on trying
_TROUBLES = {
    "too_large": f"A reload would clear this: the tables pack to over {MOST_PACKED_BYTES // 10**6} "
    "MB, which is more than the browser can keep.",
    "blocked": "A reload would clear this, as the browser does not let the page keep anything.",
    "full": "A reload would clear this, as the browser has no room to keep it.",
}


def pack_if_new(visitor: Visitor) -> None:
    """Leaves them in `visitor.keeping`, to be sent once."""
    keeping = visitor.keeping
    files = visitor.loaded.files
    checksums = " ".join(f"{file.name!a} {file.sha256}" for file in files)
    digest = hashlib.sha256(checksums.encode()).hexdigest()
    if digest == keeping.files_digest:
        return
    packed = None
    if sum(len(file.data) for file in files) <= _BEST_PACKING * MOST_PACKED_BYTES:
        packed = write_inputs(describe_visit(visitor))
    fits = packed is not None and len(packed) <= MOST_PACKED_BYTES
    keeping.unsent_files = packed if fits else None
    keeping.trouble = None if fits else "too_large"
    keeping.files_digest = digest


def warn_if_not_kept(visitor: Visitor, study: Study | None) -> None:
    """Call it last, as packing takes a moment."""
    if not days_kept() or visitor.on_screen.example:
        return
    pack_if_new(visitor)
    if visitor.keeping.trouble:
        with row("not_kept"):
            st.caption(_TROUBLES[visitor.keeping.trouble], width="content")
            if study:
                offer_saving(study, key="save_unkept")
