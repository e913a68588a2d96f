"""Any encoding and line ending to UTF-8 with line feeds."""

import codecs
import re
from dataclasses import dataclass
from itertools import islice

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import quote
from fdrcore.reading.headers import Confidence, evidence_in

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NON_ASCII_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][@-\xff ]{0,200}")
_WESTERN = ("cp1252", "mac_roman")
_OTHER = ["cp1251", "cp1250", "cp1253", "cp932", "gb18030", "cp949", "big5", "koi8_r"]
_HALF_WRITTEN = 16  # NULs; one or two are just a terminator
_LONE_SYMBOL = re.compile(
    rb"(?<![\x80-\xff])[\x96\x97\xa0\xb0-\xb3\xb5\xb7\xb9\xd7](?![\x80-\xff])"
)
# Mac Roman's dashes, which Windows would show as Ð and Ñ outside any word, and its other symbols.
_MAC_SYMBOL = re.compile(
    rb"(?<![\x80-\xff])(?:[\xd0\xd1](?![A-Za-z])|(?<=[a-z0-9])[\xd0\xd1]|[\xa1\xb1-\xb3\xb5\xca])"
    rb"(?![\x80-\xff])"
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1e]")


@dataclass(frozen=True)
class Text:
    utf8: bytes
    encoding: str
    notices: tuple[Notice, ...] = ()


def decode(data: bytes, encoding: str | None) -> Text:
    notices: tuple[Notice, ...] = ()
    encoding = encoding or _marked_encoding(data)
    if encoding is not None:
        data = _transcode(data, encoding)
    elif _is_utf8(data):
        encoding = "utf-8"
    else:
        _refuse_binary(data)
        encoding, notices = _guess_encoding(data)
        data = data.decode(encoding, "replace").encode()
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if codecs.BOM_UTF8[:1] in data:  # joined files carry a mark in the middle too
        data = data.replace(codecs.BOM_UTF8, b"")
    if data.endswith(bytes(_HALF_WRITTEN)) and b"\x00" not in data.rstrip(b"\x00")[-4000:]:
        raise InputError(
            "The file ends in a run of NUL characters, so it is only half written and rows are "
            "missing. Export, copy or download it again."
        )
    data = data.rstrip(b"\x00\x1a")
    _refuse_binary(data)
    return Text(data, encoding, notices)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data.rstrip(b"\x00")[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    decoder, step = codecs.getincrementaldecoder("utf-8")(), 2**22
    try:
        for start in range(0, len(data), step):
            decoder.decode(data[start : start + step], final=start + step >= len(data))
    except UnicodeDecodeError:
        return False
    return True


def _refuse_binary(data: bytes) -> None:
    head, nuls = data[:4000], data.count(0) if b"\x00" in data else 0
    if 0 < nuls < 3 + len(data) / 1000:
        line = data.count(b"\n", 0, data.find(0)) + 1
        raise InputError(
            f"Line {line:,} holds a NUL character, so the file may be damaged. Export it again."
        )
    if nuls or len(_CONTROL.findall(head)) > 2 + len(head) / 50:
        raise InputError(
            "This file is not text or a spreadsheet, or its encoding is set wrongly. Save the "
            "table as CSV, tab-separated text or an Excel workbook."
        )


def _transcode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except LookupError as error:
        raise InputError(
            f"encoding must be a name such as utf-8, utf-16 or cp1252; got {encoding!r}."
        ) from error
    except ValueError as error:
        raise InputError(
            f"The file is not valid {encoding} text. Choose another encoding, or save the table "
            "again as CSV UTF-8."
        ) from error


def _guess_encoding(data: bytes) -> tuple[str, tuple[Notice, ...]]:
    words = b"\n".join(match[0] for match in islice(_NON_ASCII_WORD.finditer(data), 500))
    as_utf8 = words.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if sum(not char.isascii() for char in as_utf8) > 3 * broken:
        return "utf-8", (build_notice("guessed_encoding.damaged"),)
    # Detectors need long text. A few accents among ASCII letters are nearly always Western.
    candidates = sorted(_WESTERN, key=lambda name: _oddities(words.decode(name, "replace")))
    non_ascii = len(re.findall(rb"[\x80-\xff]", words))
    only_symbols = not _NON_ASCII_WORD.search(_LONE_SYMBOL.sub(b"", data[: 2**20]))
    if only_symbols and non_ascii:
        candidates.sort(key=lambda name: name != "cp1252")
    elif non_ascii and _MAC_SYMBOL.sub(b"", data[: 2**20]).isascii():
        candidates.sort(key=lambda name: name != "mac_roman")
    elif non_ascii >= max(4, 0.45 * len(words)):
        from charset_normalizer import from_bytes  # slow to import and seldom needed

        matches = from_bytes(words, cp_isolation=_OTHER) or from_bytes(
            words, cp_isolation=_OTHER, threshold=1
        )
        candidates[:0] = [match.encoding for match in matches]
        if candidates[0] == "cp949" and not _is_plain_korean(words):
            candidates.insert(0, "gb18030")
    if not _names_p(data, candidates[0]):  # short text, but its header can settle it
        candidates[:0] = [name for name in (*candidates, *_OTHER) if _names_p(data, name)]
    encoding = next(name for name in candidates if _can_decode(data, name))
    example = words.split(b"\n")[0].decode(encoding, "replace")
    return encoding, (build_notice("guessed_encoding", encoding=encoding, example=quote(example)),)


def _is_plain_korean(words: bytes) -> bool:
    """Chinese read as Korean gives Hangul mixed with Han characters, which tables seldom have."""
    letters = [char for char in words.decode("euc_kr", "replace") if not char.isascii()]
    odd = sum("\u4e00" <= char <= "\ufaff" and not "가" <= char <= "힣" for char in letters)
    return odd + letters.count("\ufffd") <= 0.05 * len(letters)


def _names_p(data: bytes, encoding: str) -> bool:
    first_line = data[:4000].splitlines()[0].decode(encoding, "replace")
    found = map(evidence_in, re.split(r"[\t,;]", first_line))
    return any(one and one.confidence >= Confidence.LIKELY for one in found)


def _oddities(text: str) -> int:
    """Characters that seldom occur where they stand, such as a capital inside a word."""
    return len(re.findall(r"\ufffd|[a-z][À-ÖØ-ÞŠŽŸŒˆ‡‰˜‹›ƒ∞∂∑∏∫ªºÊ◊]|[ˆ˜¸˛˝˚ƒ‰][a-z]", text))


def _can_decode(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
