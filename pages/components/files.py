"""Downloads that are built on a click, and that say so if they fail."""

import logging
import mimetypes
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import NamedTuple

import streamlit as st

from fdrcore.errors import InputError
from pages.components.housekeeping import hold_download
from pages.components.state.visitor import current_visitor
from pages.components.widgets import show_error

_SECONDS_TO_START = 3
_SECONDS_TO_FINISH = 180  # by then the browser has given up
_TOO_SLOW = "The file took too long to build. Take fewer rows, or use the command under Methods."


class Download(NamedTuple):
    """A button for a file. `build` runs on a thread that has no session state."""

    label: str
    file_name: str
    build: Callable[[], bytes]
    key: str | None = None
    help: str | None = None
    disabled: bool = False


def offer_file(download: Download) -> None:
    with st.container(width="content"):  # a fragment would stretch, and spread a row of buttons
        _button_and_outcome(download)


@st.fragment
def _button_and_outcome(download: Download) -> None:
    """Streamlit would not show an error from the building thread, so that thread reports here."""
    builds = current_visitor().builds.setdefault(download.label, SimpleQueue())
    media_type = mimetypes.guess_type(download.file_name)[0] or "application/octet-stream"

    def build_and_report() -> bytes:
        build: Future[bytes | InputError] = Future()
        builds.put(build)
        try:
            content = download.build()
        except Exception as error:
            build.set_result(_as_refusal(error))
            raise
        build.set_result(content)
        return content

    was_clicked = st.download_button(
        download.label,
        build_and_report,
        download.file_name,
        media_type,
        icon=":material/download:",
        key=download.key,
        help=download.help,
        disabled=download.disabled,
    )
    if was_clicked:
        with suppress(Empty):  # wait until the build has started, and leave it in the queue
            builds.put(builds.get(timeout=_SECONDS_TO_START))
    while not builds.empty():
        outcome = _await_outcome(builds.get())
        if isinstance(outcome, InputError):
            show_error(outcome)
        else:
            hold_download(outcome, download.file_name, media_type)


def _await_outcome(build: Future[bytes | InputError]) -> bytes | InputError:
    try:
        return build.result(timeout=_SECONDS_TO_FINISH)
    except TimeoutError:
        return InputError(_TOO_SLOW)


def _as_refusal(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return InputError(str(error))
    logging.getLogger(__name__).error("A download failed", exc_info=error)
    cause = (
        "the server ran out of memory" if isinstance(error, MemoryError) else type(error).__name__
    )
    return InputError(
        f"The file could not be built ({cause}). Try again, with another format or with fewer rows."
    )
