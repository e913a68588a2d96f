"""Standard output and error, either of which may be full, closed or gone."""

import errno
import io
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from fdrcore.errors import InputError
from fdrcore.reading.files.source import FileOnDisk

# The reader, such as `head`, has all that it wants. Windows reports that as EINVAL.
_READER_LEFT = (errno.EPIPE, errno.EINVAL)


def speak_utf8_when_redirected() -> None:
    """Windows would use its legacy code page for a file or a pipe."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def say(text: str) -> None:
    if sys.stderr is not None:
        try:
            print(text, file=sys.stderr, flush=True)
        except OSError:
            _discard(sys.stderr)


def check_standard_output(source: FileOnDisk | None) -> None:
    if sys.stdout is None:
        raise InputError("Standard output is closed. Name a file for the results with -o.")
    target = FileOnDisk.behind(sys.stdout.buffer)
    if source and target and os.path.samestat(source.status, target.status):
        raise InputError("Standard output goes to the input file. Send it to another one.")


def write_standard_output(content: Iterable[bytes]) -> None:
    try:
        sys.stdout.buffer.writelines(content)
        sys.stdout.buffer.flush()
    except OSError as error:
        _discard(sys.stdout)
        if error.errno not in _READER_LEFT:
            raise InputError(
                f"Cannot write to standard output: {error.strerror}. The results there are "
                "incomplete. Free some space, or name a file with -o."
            ) from error


def _discard(stream: TextIO) -> None:
    """Or Python would try the unwritten rest again as it exits, and complain."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
