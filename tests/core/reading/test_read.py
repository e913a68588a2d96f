import csv
import gzip
import io
import json
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from fdrcore import InputError, analyze_table, read_pvalues
from fdrcore.export.files import file_content
from fdrcore.tables.results import TableOptions
from tests.samples import DATA, as_csv, codes, read

labels = st.text("abXY019 ,;|\"'-_.éβ#", min_size=1, max_size=10).map(lambda text: f"g{text}x")
rows = st.lists(st.tuples(labels, st.floats(-9, 9), st.floats(0, 1)), min_size=1, max_size=12)
PIECES = [
    *("p", "gene", "padj", "z", "LOG10P", "OR"),
    *("0.5", "0,1", "1", "0", "1e-999", "1e999", "-3", "NA"),
    *("<", "ns", "inf", ",", ",", "\t", ";", "|", " ", "  ", "\n", "\n", "\n", "\r", '"', "#", "é"),
    *("\x00", "\x1f", "\x0b", "\u2028", "[1]", "sep=", "Total", "Note: ", "\ufeff"),
]
table_like = st.lists(st.sampled_from(PIECES), max_size=40).map(
    lambda parts: "".join(parts).encode()
)
prefixes = st.sampled_from(
    [
        b"",
        b"gene,p\n",
        b"p\tpadj\n",
        b"\xff\xfe",
        b"\x1f\x8b",
        b"PK\x03\x04",
        b"BZh91AY&SY",
        b"\xfd7zXZ\0",
        b"PAR1\x15",
        b"a: p=",
        b"x Std. Error p\n",
        b",p,gene\np,",
    ]
)
CASES = json.loads((DATA / "typed/expected.json").read_text(encoding="utf-8"))


@settings(max_examples=400)
@given(
    rows=rows,
    separator=st.sampled_from(",\t;| "),
    decimal=st.sampled_from(".,"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    title=st.sampled_from(["", "Supplementary table 1", "# made by a tool, version 1.2"]),
    order=st.permutations(range(3)),
    packed=st.booleans(),
)
def test_round_trip(rows, separator, decimal, quoting, ending, encoding, title, order, packed):
    output = io.StringIO(newline="")
    output.write(title and title + ending)
    writer = csv.writer(output, delimiter=separator, quoting=quoting, lineterminator=ending)
    cells = [[label, *(repr(x).replace(".", decimal) for x in numbers)] for label, *numbers in rows]
    writer.writerows([row[at] for at in order] for row in [["gene", "logFC", "pvalue"], *cells])
    data = output.getvalue().encode(encoding)
    table = read(gzip.compress(data) if packed else data)
    assert table.table["gene"].tolist() == [row[0] for row in rows]
    assert table.effect.tolist() == [row[1] for row in rows]
    assert table.pvalues.tolist() == [row[2] for row in rows]


def test_any_bytes_give_a_table_or_an_input_error():
    outcomes = Counter()

    @settings(max_examples=2500)
    @given(prefix=prefixes, rest=st.binary(max_size=200) | table_like)
    def try_reading(prefix, rest):
        try:
            table = read(prefix + rest)
        except InputError as error:
            assert str(error).endswith(".")
            outcomes["refused"] += 1
            return
        # What was read can be analysed and written: a refusal from here on is a failure.
        assert len(table.pvalues) == len(table.table)
        assert not ((table.pvalues < 0) | (table.pvalues > 1)).any()
        study = analyze_table(table)
        assert all(notice.message for notice in study.notices)
        assert b"".join(file_content(study, "csv", TableOptions()))
        outcomes["read"] += 1

    try_reading()
    assert outcomes["read"] >= 10 and outcomes["refused"] >= 1000


@settings(max_examples=200)
@given(label=st.text(st.characters(categories=["L", "N", "P", "S"]), max_size=20))
def test_a_sound_table_is_read_whatever_its_labels_hold(label):
    table = read(as_csv(gene=["first", f"g{label}g", "last"], pvalue=[0.5, 0.01, 0.9]))
    assert dict(zip(table.labels([0, 1, 2]), table.pvalues, strict=True))[f"g{label}g"] == 0.01


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_typed_input(case):
    path = DATA / "typed" / case["file"]
    if "error_mentions" in case:
        with pytest.raises(InputError) as refusal:
            read_pvalues(path)
        assert all(word in str(refusal.value).lower() for word in case["error_mentions"])
        return
    try:
        table = read_pvalues(path, **case.get("options", {}))
    except InputError as error:
        assert all(word in str(error).lower() for word in case["may_refuse_with"])
        return
    study = analyze_table(table, **case.get("settings", {}))
    if "p" in case:
        assert_allclose(table.pvalues, np.array(case["p"], dtype=float), rtol=1e-12)
    found = {
        "p_column": table.p_column,
        "scale": table.scale,
        "label_column": table.label_column,
        "effect": None if table.effect is None else table.effect.tolist(),
        "effect_column": table.effect_column,
        "effect_is_ratio": table.effect_is_ratio,
        "labels": table.labels(list(range(len(table.pvalues)))),
        "sum_p": pytest.approx(np.nansum(table.pvalues)),
        "withdrawn": study.guarantee_is_void,
        "shortlist": study.shortlist and study.shortlist.count,
        "m": study.m,
        "selected": study.n_selected,
    }
    assert {key: case.get(key, value) for key, value in found.items()} == found
    assert table.effect_column not in case.get("effect_is_not", [])
    assert set(case.get("cells", [])) <= set(table.table.to_numpy().ravel())
    assert set(case.get("notices", [])) <= codes(table.notices)
    assert not set(case.get("no_notices", [])) & codes(study.notices)
