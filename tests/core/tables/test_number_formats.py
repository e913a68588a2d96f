import numpy as np
import pytest

from fdrcore.tables.number_formats import format_for_numbers


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([3.42e-6, 1.32e-7, 0.5, np.nan], ["3.42e-06", "1.32e-07", "5.00e-01", "nan"]),
        ([0.005, 0.049, 0.7], ["0.00500", "0.04900", "0.70000"]),
        ([-4.575, 0.0312, 1.2], ["-4.58", "0.03", "1.20"]),
        ([-2e-5, 3e-6], ["-2.00e-05", "3.00e-06"]),
    ],
)
def test_one_format_for_a_column(values, shown):
    number_format = format_for_numbers(np.array(values))
    assert [number_format % value for value in values] == shown
