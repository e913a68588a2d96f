import pytest

from fdrcore import InputError
from tests.samples import codes, read

NAMED = {
    "spellings": "WT vs KO: p = .003\nday 3 (P<0.04)\n- IL-6, p-value: 0.7",
    "one line": "WT vs KO p=0.003; day 3, p = 4e-2; IL-6 *p* = 0.7.",
    "statistics": "WT vs KO: t(28) = 3.2, p = .003, d = 0.8\n"
    "day 3: F(1, 9) = 5, p = .04\nIL-6: 0.7",
    "decimal commas": "WT vs KO: p=0,003\nday 3: p=0,04\nIL-6: p=0,7",
    "both kinds": "WT vs KO: p=0.003, adj. p=0.009\n"
    "day 3: p=0.04, adj. p=0.06\nIL-6: p=0.7, adj. p=0.7",
    "plain": "WT vs KO 0.003**\nday 3 0.04\nIL-6 0.7",
    "colons": "WT vs KO: 0.003\nday 3: 0.04\nIL-6 = 0.7",
    "under a header": "comparison p value\nWT vs KO 0.003\nday 3 0.04\nIL-6 0.7",
    "tabs": "WT vs KO\t0.003\nday 3\t0.04\nIL-6\t0.7",
    "commas": "WT vs KO,0.003\nday 3,0.04\nIL-6,0.7",
    "across": "WT vs KO,day 3,IL-6\n0.003,0.04,0.7",
}


@pytest.mark.parametrize("text", NAMED.values(), ids=NAMED)
def test_names_with_their_values(text):
    table = read(text)
    assert table.pvalues.tolist() == [0.003, 0.04, 0.7]
    assert table.labels([0, 1, 2]) == ["WT vs KO", "day 3", "IL-6"]
    assert codes(table.notices) <= {"censored"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: padj = 0.01\nb: padj = 0.2", "correct twice"),
        ("gene adjusted p\nTNF alpha 0.01\nIL6 0.2", "correct twice"),
        ("a: p = 0.01\nb: p = O.2\nc: p = 0.3", "O.2"),
        ("a: p = 0.01\nb: p = 4.2", "4.2"),
    ],
)
def test_what_is_not_a_raw_p_value_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_name_may_end_in_a_dose():
    assert read("dose 0.5: 0.03\ndose 1.5: 0.2").labels([0, 1]) == ["dose 0.5", "dose 1.5"]
