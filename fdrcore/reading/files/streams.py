"""Unpacking piece by piece, to the very end of the file or with an error.

Python's own readers stop without a word at padding, or at a damaged later stream.
"""

import gzip
import io
import re
from collections.abc import Callable, Iterator
from typing import Any

_PIECE = 2**22
_FED_AT_ONCE = 2**16  # what follows a stream's end is copied, so little is given at a time
_NOT_PADDING = re.compile(rb"[^\x00]")
# The SAM specification's block header, and the empty block that ends every whole file.
_BGZIP = re.compile(rb"\x1f\x8b\x08\x04.{6}\x06\x00BC\x02\x00", re.DOTALL)
_BGZIP_END = bytes.fromhex("1b0003000000000000000000")


def pieces(new_unpacker: Callable[[], Any], data: bytes) -> Iterator[bytes]:
    """Of every stream of a bzip2 or xz file."""
    at = 0
    while start := _NOT_PADDING.search(data, at):
        unpacker, at = new_unpacker(), start.start()
        while not unpacker.eof:
            packed = data[at : at + _FED_AT_ONCE] if unpacker.needs_input else b""
            if unpacker.needs_input and not packed:
                raise EOFError
            at += len(packed)
            if piece := unpacker.decompress(packed, _PIECE):
                yield piece
        at -= len(unpacker.unused_data)


def gzip_pieces(data: bytes) -> Iterator[bytes]:
    with gzip.open(io.BytesIO(data)) as file:
        while piece := file.read1(_PIECE):  # which gives what it has before any damage
            yield piece
    if _BGZIP.match(data) and not data.endswith(_BGZIP_END):  # it was cut between two blocks
        raise EOFError


def file_pieces(file: Any) -> Iterator[bytes]:
    with file:
        while piece := file.read(_PIECE):
            yield piece
