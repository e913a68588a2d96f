import bz2
import contextlib
import gzip
import io
import lzma
import struct
import zlib

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from fdrcore import InputError, read_pvalues
from tests.helpers.containers import PACKINGS, ROWS, TEXT, P, as_parquet, as_xls, zipped
from tests.helpers.damaged_files import LONG_P, LONG_TEXT, checksummed_parquet, zipped_csvs
from tests.samples import as_xlsx, codes, read

LINES = LONG_TEXT.splitlines(keepends=True)
THIRDS = [b"".join(LINES[at : at + 81]) for at in range(0, len(LINES), 81)]


def bgzip(*blocks):
    packed = []
    for block in (*blocks, b""):
        body = zlib.compress(block, wbits=-15)
        header = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(body) + 25)
        packed.append(header + body + struct.pack("<II", zlib.crc32(block), len(block)))
    return packed


# Each as its streams. Only bgzip marks its end, so only there can a cut between two be seen.
CONTAINERS = {
    "gzip": [gzip.compress(part, mtime=0) for part in THIRDS],
    "bzip2": [bz2.compress(part) for part in THIRDS],
    "xz": [lzma.compress(part) for part in THIRDS],
    "padded xz": [piece for part in THIRDS for piece in (lzma.compress(part), *[b"\0"] * 4)],
    "bgzip": [b"".join(bgzip(*THIRDS))],
    "zip": [zipped_csvs(results=LONG_TEXT, notes=b"Read me first")],
    "Parquet": [checksummed_parquet(gene=[f"g{at}" for at in range(len(LONG_P))], pvalue=LONG_P)],
    "xlsx": [as_xlsx(one=[["gene", "p"], *([f"g{at}", p] for at, p in enumerate(LONG_P))])],
}


def test_the_kind_is_told_by_content(tmp_path):
    for name, data in {"a.xls": TEXT.encode(), "b.csv": gzip.compress(TEXT.encode())}.items():
        (tmp_path / name).write_bytes(data)
        assert read_pvalues(str(tmp_path / name)).pvalues.tolist() == P
    assert read_pvalues(io.BytesIO(TEXT.encode())).pvalues.tolist() == P


def test_the_sheet_with_raw_p_values_opens_and_others_can_be_chosen():
    data = as_xlsx(
        readme=[["Column", "Meaning"], ["p-value", "From a t-test"]],
        adjusted=[["gene", "padj"], ["a", 0.1]],
        first=ROWS,
        second=[["gene", "p"], ["a", 0.5]],
    )
    assert (read(data).raw.sheet, codes(read(data).notices)) == ("first", {"several_sheets"})
    assert read(data, sheet="second").pvalues.tolist() == [0.5]
    with pytest.raises(InputError, match="Choose from “readme”"):
        read(data, sheet="third")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 9 + bytes(99), "not text"),
        (b"gene,p\na\0,0.1\n", "Line 2 holds a NUL"),
        (gzip.compress(TEXT.encode())[:-12], "damaged"),
        (zipped({"inner.zip": zipped({"table.csv": TEXT})}), "Unpack it"),
        (as_xlsx(r=ROWS)[:900], "cannot be opened"),
        (as_xls()[:700], "cannot be opened"),
        (as_xlsx(r=[]), "empty"),
        (bz2.compress(TEXT.encode())[:-9], "bzip2 file is damaged"),
        (lzma.compress(TEXT.encode())[:-9], "xz file is damaged"),
        (as_parquet(pd.DataFrame({"p": P}))[:-30], "Parquet file is damaged"),
        (TEXT.encode() + bytes(500), "half written"),
        (TEXT.encode("utf-16") + bytes(500), "half written"),
        (b'[\n {"gene": "a", "p": 0.01}]', "JSON"),
        (zipped({"word/document.xml": "<w/>"}), "Word document"),
    ],
    ids=range(16),
)
def test_refusals_name_the_cause(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@settings(max_examples=400)
@given(
    data=st.sampled_from(
        [
            *(pack(TEXT.encode()) for pack in PACKINGS),
            as_parquet(pd.DataFrame({"g": ["a", "b"], "p": P})),
        ]
    ),
    at=st.integers(0, 3000),
    noise=st.binary(max_size=6),
)
def test_any_damage_to_a_container_gives_a_table_or_an_input_error(data, at, noise):
    at %= len(data)
    with contextlib.suppress(InputError):
        assert len(read(data[:at] + noise + data[at + len(noise) :]).pvalues) > 0


@pytest.mark.parametrize("kind", CONTAINERS)
def test_all_the_rows_or_a_message(kind):
    data = b"".join(CONTAINERS[kind])
    assert_allclose(read(data).pvalues, LONG_P)
    whole_streams = set(np.cumsum([len(stream) for stream in CONTAINERS[kind]]))
    between_blocks = np.cumsum([len(block) for block in bgzip(*THIRDS)[:-1]])
    offsets = np.random.default_rng(0).integers(8, len(data), 12 if kind == "xlsx" else 150)
    starts = [end + step for end in whole_streams for step in (0, 1, 5) if end + step < len(data)]
    for at in (*offsets, *starts, *(between_blocks if kind == "bgzip" else ())):
        flipped = data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :]
        for damaged in (flipped, *([] if at in whole_streams else [data[:at]])):
            try:
                table = read(damaged)
            except InputError:
                continue
            if not any(one.serious for one in table.notices):
                assert_allclose(table.pvalues, LONG_P, err_msg=f"at {at}")
