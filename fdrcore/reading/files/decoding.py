"""Any encoding and line ending to UTF-8 with line feeds."""

import codecs
import re
from dataclasses import dataclass
from itertools import islice

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import quote
from fdrcore.reading.headers import clearly_names_evidence

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_ENCODINGS = ("cp1252", "mac_roman")
_OTHER_ENCODINGS = ["cp1251", "cp1250", "cp1253", "cp932", "gb18030", "cp949", "big5", "koi8_r"]

_SAMPLE_BYTES = 4000
_LONG_SAMPLE_BYTES = 2**20
_BYTES_PER_STEP = 2**22
_MAX_WORDS_SAMPLED = 500
_HALF_WRITTEN_NULS = 16  # one or two are just a terminator
_MIN_NON_ASCII_BYTES = 4  # with the next: more than the accents of a Western language
_MIN_NON_ASCII_SHARE = 0.45
_MAX_HAN_SHARE = 0.05  # of the letters of a Korean table

_NON_ASCII_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][@-\xff ]{0,200}")
# Windows' dashes, °, ±, µ, × and the like, with ASCII on both sides.
_WINDOWS_SYMBOL = re.compile(
    rb"(?<![\x80-\xff])[\x96\x97\xa0\xb0-\xb3\xb5\xb7\xb9\xd7](?![\x80-\xff])"
)
# Mac Roman's dashes, which Windows would show as Ð and Ñ outside any word, and its other symbols.
_MAC_SYMBOL = re.compile(
    rb"(?<![\x80-\xff])(?:[\xd0\xd1](?![A-Za-z])|(?<=[a-z0-9])[\xd0\xd1]|[\xa1\xb1-\xb3\xb5\xca])"
    rb"(?![\x80-\xff])"
)
# Characters that seldom occur where they stand, such as a capital inside a word.
_ODD_CHARACTER = re.compile(r"\ufffd|[a-z][À-ÖØ-ÞŠŽŸŒˆ‡‰˜‹›ƒ∞∂∑∏∫ªºÊ◊]|[ˆ˜¸˛˝˚ƒ‰][a-z]")
_CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1e]")


@dataclass(frozen=True)
class DecodedText:
    """A file's text as UTF-8, with the encoding that it had."""

    utf8: bytes
    encoding: str
    notices: tuple[Notice, ...] = ()


def decode(data: bytes, encoding: str | None) -> DecodedText:
    """With `encoding` None, it is guessed."""
    notices: tuple[Notice, ...] = ()
    encoding = encoding or _evident_encoding(data)
    if encoding is not None:
        data = _transcode(data, encoding)
    elif _is_utf8(data):
        encoding = "utf-8"
    else:
        _refuse_binary(data)
        encoding, notice = _guess_encoding(data)
        notices = (notice,)
        data = data.decode(encoding, "replace").encode()

    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if codecs.BOM_UTF8[:1] in data:  # joined files carry a mark in the middle too
        data = data.replace(codecs.BOM_UTF8, b"")
    _refuse_half_written(data)
    data = data.rstrip(b"\x00\x1a")  # a terminator, or DOS's end of file
    _refuse_binary(data)
    return DecodedText(data, encoding, notices)


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 with no mark, every other byte of ASCII text is NUL.
    head = data.rstrip(b"\x00")[: _SAMPLE_BYTES // 2]
    even_nuls = head[0::2].count(0)
    odd_nuls = head[1::2].count(0)
    if max(even_nuls, odd_nuls) > len(head) / 4 and min(even_nuls, odd_nuls) < len(head) / 20:
        return "utf-16-le" if odd_nuls > even_nuls else "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()  # in steps, so as to hold no whole copy
    try:
        for start in range(0, len(data), _BYTES_PER_STEP):
            stop = start + _BYTES_PER_STEP
            decoder.decode(data[start:stop], final=stop >= len(data))
    except UnicodeDecodeError:
        return False
    return True


def _refuse_half_written(data: bytes) -> None:
    if not data.endswith(bytes(_HALF_WRITTEN_NULS)):
        return
    if b"\x00" not in data.rstrip(b"\x00")[-_SAMPLE_BYTES:]:
        raise InputError(
            "The file ends in a run of NUL characters, so it is only half written and rows are "
            "missing. Export, copy or download it again."
        )


def _refuse_binary(data: bytes) -> None:
    n_nuls = data.count(0) if b"\x00" in data else 0  # searching is quicker than counting
    has_stray_nuls = 0 < n_nuls < 3 + len(data) / 1000
    if has_stray_nuls:
        line = data.count(b"\n", 0, data.find(0)) + 1
        raise InputError(
            f"Line {line:,} holds a NUL character, so the file may be damaged. Export it again."
        )
    head = data[:_SAMPLE_BYTES]
    has_many_controls = len(_CONTROL_CHARACTER.findall(head)) > 2 + len(head) / 50
    if n_nuls or has_many_controls:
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


def _guess_encoding(data: bytes) -> tuple[str, Notice]:
    """For data that is not valid UTF-8. Only the words with other bytes than ASCII can tell."""
    found = islice(_NON_ASCII_WORD.finditer(data), _MAX_WORDS_SAMPLED)
    words = b"\n".join(match[0] for match in found)
    if _is_damaged_utf8(words):
        return "utf-8", build_notice("guessed_encoding.damaged")

    candidates = _likely_encodings(data, words)
    if not _header_names_p(data, candidates[0]):  # short text, but its header can settle it
        every = (*candidates, *_OTHER_ENCODINGS)
        candidates = [name for name in every if _header_names_p(data, name)] + candidates
    encoding = next(name for name in candidates if _can_decode(data, name))
    example = quote(words.split(b"\n")[0].decode(encoding, "replace"))
    return encoding, build_notice("guessed_encoding", encoding=encoding, example=example)


def _is_damaged_utf8(words: bytes) -> bool:
    """Whether most of the letters are sound."""
    text = words.decode("utf-8", "replace")
    n_non_ascii = sum(not character.isascii() for character in text)
    return n_non_ascii > 3 * text.count("\ufffd")


def _likely_encodings(data: bytes, words: bytes) -> list[str]:
    """The likeliest first."""
    sample = data[:_LONG_SAMPLE_BYTES]
    n_non_ascii = len(re.findall(rb"[\x80-\xff]", words))
    if n_non_ascii and _WINDOWS_SYMBOL.sub(b"", sample).isascii():
        return ["cp1252", "mac_roman"]
    if n_non_ascii and _MAC_SYMBOL.sub(b"", sample).isascii():
        return ["mac_roman", "cp1252"]

    def count_oddities(encoding: str) -> int:
        return len(_ODD_CHARACTER.findall(words.decode(encoding, "replace")))

    # Detectors need long text. A few accents among ASCII letters are nearly always Western.
    western = sorted(_WESTERN_ENCODINGS, key=count_oddities)
    if n_non_ascii < max(_MIN_NON_ASCII_BYTES, _MIN_NON_ASCII_SHARE * len(words)):
        return western
    return _detect_other_scripts(words) + western


def _detect_other_scripts(words: bytes) -> list[str]:
    from charset_normalizer import from_bytes  # slow to import and seldom needed

    results = from_bytes(words, cp_isolation=_OTHER_ENCODINGS)
    if not results:
        results = from_bytes(words, cp_isolation=_OTHER_ENCODINGS, threshold=1)
    encodings = [result.encoding for result in results]
    if encodings[:1] == ["cp949"] and not _is_plain_korean(words):
        encodings.insert(0, "gb18030")
    return encodings


def _is_plain_korean(words: bytes) -> bool:
    """Chinese read as Korean gives Hangul mixed with Han characters, which tables seldom have."""
    letters = [letter for letter in words.decode("euc_kr", "replace") if not letter.isascii()]
    n_han = sum("\u4e00" <= letter <= "\ufaff" and not "가" <= letter <= "힣" for letter in letters)
    return n_han + letters.count("\ufffd") <= _MAX_HAN_SHARE * len(letters)


def _header_names_p(data: bytes, encoding: str) -> bool:
    first_line = data[:_SAMPLE_BYTES].splitlines()[0].decode(encoding, "replace")
    return any(map(clearly_names_evidence, re.split(r"[\t,;]", first_line)))


def _can_decode(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
