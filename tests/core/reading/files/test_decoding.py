import numpy as np
import pytest

from tests.helpers.containers import TEXT, P
from tests.samples import codes, read


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(encoding, ending):
    table = read(TEXT.replace("\n", ending).encode(encoding))
    assert (table.pvalues.tolist(), table.table["gene"][0]) == (P, "Café")


@pytest.mark.parametrize(
    ("label", "encoding"),
    [("белок теплового шока", "cp1251"), ("熱ショックタンパク質の遺伝子", "cp932")],
)
def test_other_scripts_are_guessed_or_can_be_named(label, encoding):
    data = TEXT.replace("Café", label).encode(encoding)
    assert read(data).table["gene"][0] == read(data, encoding=encoding).table["gene"][0] == label
    assert "guessed_encoding" in codes(read(data).notices)


def test_one_damaged_byte_does_not_garble_the_rest():
    table = read("gene,p\nßéñö,0.1\n".encode() + b"x\xff,0.2\n")
    assert table.table["gene"].tolist() == ["ßéñö", "x\ufffd"]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["白细胞", "血小板", "红细胞", "淋巴细胞"]),
        ("gbk", ["年龄", "性别", "体重", "血压"]),
        ("gbk", ["对照组", "处理组", "高剂量", "低剂量"]),
        ("cp949", ["백혈구", "혈소판", "적혈구", "림프구"]),
        ("mac_roman", ["IL–6", "TNF – a", "1–2 h", "CRP"]),
        ("cp1252", ["ESPAÑA", "Muñoz", "Ñu", "IL6"]),
    ],
)
def test_names_in_a_legacy_encoding(encoding, names):
    text = "name,p\n" + "".join(f"{name},0.{at}1\n" for at, name in enumerate(names))
    assert read(text.encode(encoding)).labels([0, 1, 2, 3]) == names


@pytest.mark.parametrize("dash", "–—")
@pytest.mark.parametrize("count", [1, 9])
def test_a_mac_dash_is_a_missing_value(dash, count):
    table = read(("gene,p\na,0.01\n" + f"b,{dash}\n" * count + "c,0.5").encode("mac_roman"))
    assert table.pvalues[[0, -1]].tolist() == [0.01, 0.5]
    assert np.isnan(table.pvalues).sum() == count
    assert "guessed_encoding" in codes(table.notices)
