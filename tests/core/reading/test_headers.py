import pytest

from fdrcore import InputError
from tests.samples import as_csv, read

P = [0.001, 0.04, 0.7]
DECOY = [0.9, 0.2, 0.3]


@pytest.mark.parametrize(
    "name",
    [
        "p值",
        "P値",
        "p값",
        "有意確率",
        "valor de p",
        "valeur p",
        "p-waarde",
        "р-значение",
        "wartość p",
    ],
)
def test_p_value_in_other_languages(name):
    table = read(as_csv(**{"x": DECOY, name: P}))
    assert (table.p_column, table.notices) == (name, ())


@pytest.mark.parametrize("name", ["校正P值", "補正p値", "보정 p값", "valor p ajustado", "скорр. p"])
def test_adjusted_in_other_languages(name):
    with pytest.raises(InputError, match="correct twice"):
        read(as_csv(**{"gene": list("abc"), name: P}))
