"""Unpacking gzip, bzip2 and xz within the limits, to the very end of the file or with an error.

Python's own readers stop without a word at padding, or at a damaged later stream.
"""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from fdrcore.errors import InputError
from fdrcore.reading.files import limits
from fdrcore.reading.files.signatures import starts_like_a_binary_table

# What the standard library raises for a damaged file.
DAMAGE_ERRORS = (
    OSError,
    EOFError,
    ValueError,
    MemoryError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
)
PIECE_BYTES = 2**22
_FED_AT_ONCE = 2**16  # what follows a stream's end is copied, so little is given at a time
_KEPT_WHILE_CHECKING = 2**27  # bytes
_NOT_PADDING = re.compile(rb"[^\x00]")
# The SAM specification's block header, and the empty block that ends every whole file.
_BGZIP_START = re.compile(rb"\x1f\x8b\x08\x04.{6}\x06\x00BC\x02\x00", re.DOTALL)
_BGZIP_END = bytes.fromhex("1b0003000000000000000000")


class _Compression(NamedTuple):
    name: str
    signature: bytes  # a pattern for the file's first bytes
    unpack: Callable[[bytes], Iterator[bytes]]


def decompress(data: bytes) -> tuple[bytes, str]:
    """The content, and the name of the compression that it had, if any."""
    compression = _compression_of(data)
    if compression is None:
        return data, ""
    content = join_within_limits(compression.name, lambda: compression.unpack(data))
    return content, compression.name


def decompress_start(start: bytes, size: int) -> bytes:
    """What the first bytes of a file unpack to, up to `size`."""
    compression = _compression_of(start)
    if compression is None:
        return start
    content = b""
    with suppress(*DAMAGE_ERRORS):  # it is cut short, after all
        for piece in compression.unpack(start):
            content += piece
            if len(content) >= size:
                break
    return content[:size]


def join_within_limits(kind: str, unpack: Callable[[], Iterator[bytes]]) -> bytes:
    """A large file is unpacked once just to measure it, so that a refusal takes little memory."""
    pieces = []
    n_bytes = 0
    n_lines = 0
    line_length = 0
    is_text = True
    with naming_damage(kind):
        for piece in unpack():
            if not n_bytes:
                is_text = not starts_like_a_binary_table(piece)
            n_bytes += len(piece)
            limits.check(n_bytes, limits.UNPACKED_BYTES, "unpacked bytes")
            if is_text:
                n_breaks = max(piece.count(b"\n"), piece.count(b"\r"))
                n_lines += n_breaks
                line_length = 0 if n_breaks else line_length + len(piece)
                limits.check(n_lines - 1, limits.ROWS, "rows")
                limits.check(line_length, limits.MAX_LINE_BYTES, "bytes in one line")
            if n_bytes <= _KEPT_WHILE_CHECKING:
                pieces.append(piece)
        return b"".join(pieces if n_bytes <= _KEPT_WHILE_CHECKING else unpack())


@contextmanager
def naming_damage(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:  # which is a ValueError too
        raise
    except DAMAGE_ERRORS as error:
        raise InputError(
            f"The {kind} file is damaged or incomplete. Download or compress it again."
        ) from error


def _unpack_gzip(data: bytes) -> Iterator[bytes]:
    with gzip.open(io.BytesIO(data)) as file:
        while piece := file.read1(PIECE_BYTES):  # which gives what it has before any damage
            yield piece
    if _BGZIP_START.match(data) and not data.endswith(_BGZIP_END):  # cut between two blocks
        raise EOFError


def _unpack_every_stream(
    new_decompressor: Callable[[], bz2.BZ2Decompressor | lzma.LZMADecompressor], data: bytes
) -> Iterator[bytes]:
    offset = 0
    while stream := _NOT_PADDING.search(data, offset):
        decompressor = new_decompressor()
        offset = stream.start()
        while not decompressor.eof:
            packed = b""
            if decompressor.needs_input:
                packed = data[offset : offset + _FED_AT_ONCE]
                if not packed:
                    raise EOFError
            offset += len(packed)
            piece = decompressor.decompress(packed, PIECE_BYTES)
            if piece:
                yield piece
        offset -= len(decompressor.unused_data)


def _unpack_bzip2(data: bytes) -> Iterator[bytes]:
    return _unpack_every_stream(bz2.BZ2Decompressor, data)


def _unpack_xz(data: bytes) -> Iterator[bytes]:
    return _unpack_every_stream(lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ), data)


_COMPRESSIONS = (
    _Compression("gzip", rb"\x1f\x8b", _unpack_gzip),
    _Compression("bzip2", rb"BZh[1-9](1AY&SY|\x17rE8)", _unpack_bzip2),
    _Compression("xz", rb"\xfd7zXZ", _unpack_xz),
)


def _compression_of(data: bytes) -> _Compression | None:
    for compression in _COMPRESSIONS:
        if re.match(compression.signature, data):
            return compression
    return None
