import pytest

from fdrcore import InputError, analyze


def test_only_three_bad_values_are_named():
    with pytest.raises(InputError, match="index 2 and 2 more"):
        analyze([2, 3, 4, 5, 6])
