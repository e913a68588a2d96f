"""Dropping a visitor's data, and giving the memory back, after they leave.

Streamlit frees an expired session only when another one ends, which on a quiet server can be days
later, and the allocators keep freed memory until they are asked for it.

This uses Streamlit's internals. If they change, it gives up and the app goes on without it.
"""

import asyncio
import ctypes
import gc
import logging
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import pyarrow as pa

from pages.components.state.visitor import Visitor

if TYPE_CHECKING:
    from streamlit.runtime import Runtime
    from streamlit.runtime.state import SafeSessionState
    from streamlit.runtime.uploaded_file_manager import UploadedFile

# Time to reconnect after a network blip. Keep it below server.disconnectedSessionTTL.
KEPT_SECONDS = 120
_SECONDS_BETWEEN_ROUNDS = 10


class _Session(NamedTuple):
    visitor: Visitor
    state: "SafeSessionState"


# By the session's id.
_last_seen: dict[str, float] = {}
_sessions: dict[str, _Session] = {}

_has_started = threading.Lock()  # taken once, and never given back
_was_used = threading.Event()
_given_up = threading.Event()


def note_visit(visitor: Visitor) -> None:
    if not _given_up.is_set():
        with _giving_up_on_failure():
            _note_visit(visitor)


def release_uploads(uploads: Iterable["UploadedFile"]) -> None:
    """Streamlit would keep every file that a visitor has ever sent, until they leave."""
    with _giving_up_on_failure():
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        context: Any = get_script_run_ctx()
        for upload in uploads:
            context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)


def hold_download(content: bytes, file_name: str, media_type: str) -> None:
    """Keep a built file on the server until this visitor's next action.

    Streamlit would drop it once any two runs have ended, even if it is yet to be fetched.
    """
    with _giving_up_on_failure():
        from streamlit import runtime

        runtime.get_instance().media_file_mgr.add(
            content,
            media_type,
            coordinates=f"download {file_name}",
            file_name=file_name,
            is_for_static_download=True,
        )


def departed(server: "Runtime", last_seen: dict[str, float], now: float) -> list[str]:
    """Take out of `last_seen` the sessions that have been disconnected for too long."""
    gone = []
    for session_id, seen in last_seen.copy().items():
        if server.is_active_session(session_id):
            last_seen[session_id] = now
        elif now - seen > KEPT_SECONDS:
            gone.append(session_id)
            last_seen.pop(session_id, None)
    return gone


@contextmanager
def _giving_up_on_failure() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if not _given_up.is_set():
            _given_up.set()
            logging.getLogger(__name__).warning(
                "FDR Explorer cannot tidy up after visitors on this Streamlit (%r), so memory will "
                "come back more slowly.",
                error,
            )
        _sessions.clear()  # or this module itself would keep their data


def _note_visit(visitor: Visitor) -> None:
    from streamlit import runtime
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    context = get_script_run_ctx()
    server = runtime.get_instance() if runtime.exists() else None
    if context and type(server) is runtime.Runtime:  # not under AppTest
        _sessions[context.session_id] = _Session(visitor, context.session_state)
        _last_seen[context.session_id] = time.monotonic()
        _was_used.set()
        if _has_started.acquire(blocking=False):
            _start(server)


def _start(server: "Runtime") -> None:
    gc.freeze()  # or all that was imported is searched for garbage in the middle of a redraw
    if sys.platform == "linux":  # Arrow's own pool keeps what each of its threads has used
        pa.set_memory_pool(pa.system_memory_pool())
    threading.Thread(target=_tidy_up_forever, args=(server,), daemon=True).start()


@_giving_up_on_failure()
def _tidy_up_forever(server: "Runtime") -> None:
    loop = cast("asyncio.Future[None]", server.stopped).get_loop()
    while True:
        time.sleep(_SECONDS_BETWEEN_ROUNDS)
        if _was_used.is_set():
            _was_used.clear()
            _release_memory()
        for session_id in departed(server, _last_seen, time.monotonic()):
            _empty(_sessions.pop(session_id))
            loop.call_soon_threadsafe(server.close_session, session_id)
            _was_used.set()


def _empty(session: _Session) -> None:
    """Closing is not enough: Streamlit's main loop holds on to the last session that it served."""
    session.visitor.drop_data()
    for key in session.state.filtered_state:
        with suppress(KeyError):
            del session.state[key]


def _release_memory() -> None:
    gc.collect()  # here, not after each script run, where it would delay every redraw
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux":
        trim = getattr(ctypes.CDLL(None), "malloc_trim", None)
        if trim:
            trim(0)
