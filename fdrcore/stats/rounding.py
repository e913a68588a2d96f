"""How many digits a program printed."""

import numpy as np

from fdrcore.arrays import Floats, Mask

_SMALLEST_EXACT = 1e-290  # below this a float loses digits in the arithmetic
_FLOAT_ERROR = 1e-6  # of a step
_ROOM_FOR_FLOAT_ERROR = 1.0001


def rounding_error(values: Floats) -> Floats:
    """Half a unit of the last digit that each value seems to have been printed with."""
    sizes = np.nan_to_num(np.clip(np.abs(values), 0, 1e6))
    leading_unit = 10.0 ** np.floor(np.log10(np.maximum(sizes, _SMALLEST_EXACT)))
    relative_error = np.full_like(sizes, 1e-5)  # for six digits or more
    for last_digit in (1e-4, 1e-3, 1e-2, 1e-1):
        relative_error[_is_multiple(sizes, leading_unit * last_digit)] = last_digit / 2

    smallest = sizes[sizes > 0].min(initial=1)
    for last_decimal in 10.0 ** -np.arange(2, 7):
        if smallest > last_decimal / 2 and _is_multiple(sizes, last_decimal).all():
            # Fixed decimals, or else as many digits as the longest value has.
            error = np.maximum(last_decimal / 2, leading_unit * relative_error.min(initial=1))
            return np.asarray(error * _ROOM_FOR_FLOAT_ERROR)
    relative_error[sizes == 1] /= 10  # or every value that was capped would stand for 0.95
    return np.asarray(leading_unit * relative_error * _ROOM_FOR_FLOAT_ERROR)


def _is_multiple(values: Floats, step: Floats | float) -> Mask:
    ratio = values / step
    return np.asarray(np.abs(ratio - np.round(ratio)) < _FLOAT_ERROR)
