"""Dataclasses to plain JSON values and back, going by the types of their fields.

What comes back is untrusted. It must have the declared types, and no field that is not declared.
A field that is left out takes its default, so a file stays valid when an option is added.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np

from fdrcore.errors import InputError
from fdrcore.phrasing import quote

_Decoded = TypeVar("_Decoded")
_INFINITIES = {"inf": math.inf, "-inf": -math.inf}  # JSON has no such numbers
_LARGEST_WHOLE_NUMBER = 2**53
_hints = cache(get_type_hints)


class _WrongTypeError(InputError):
    def __init__(self, place: str) -> None:
        super().__init__(f"{quote(place)} has a value of the wrong kind.")


def encode(value: object) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if is_dataclass(value):
        return {member.name: encode(getattr(value, member.name)) for member in fields(value)}
    if isinstance(value, Mapping):
        return {encode(name): encode(item) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return [encode(item) for item in value]
    if isinstance(value, float) and math.isinf(value):
        return str(value)
    if isinstance(value, str):
        return _as_valid_text(value)
    return value


def decode(kind: type[_Decoded], value: object, place: str) -> _Decoded:
    """`place` names the value in a message."""
    return cast("_Decoded", _decode(kind, value, place))


def _decode(kind: Any, value: object, place: str) -> object:
    if isinstance(kind, UnionType):
        return _decode_one_of(get_args(kind), value, place)
    if is_dataclass(kind) and isinstance(value, dict):
        return _decode_fields(kind, value, place)
    if get_origin(kind) is dict and isinstance(value, dict):
        item_kind = get_args(kind)[1]
        return {
            _as_valid_text(name): _decode(item_kind, item, place) for name, item in value.items()
        }
    if isinstance(value, list):
        return _decode_items(kind, value, place)
    return _decode_single(kind, value, place)


def _decode_one_of(kinds: Sequence[Any], value: object, place: str) -> object:
    if value is None and NoneType in kinds:
        return None
    *others, last = (kind for kind in kinds if kind is not NoneType)
    for kind in others:
        try:
            return _decode(kind, value, place)
        except _WrongTypeError:
            continue
    return _decode(last, value, place)


def _decode_fields(kind: Any, values: dict[str, object], place: str) -> object:
    hints = _hints(kind)
    for name in values.keys() - hints.keys():
        raise InputError(
            f"{quote(place)} has the option {quote(name)}, which this version does not know. It "
            "may come from a newer one."
        )
    for member in fields(kind):
        is_needed = member.default is MISSING and member.default_factory is MISSING
        if is_needed and member.name not in values:
            raise InputError(f"{quote(place)} lacks {quote(member.name)}.")
    return kind(**{name: _decode(hints[name], value, name) for name, value in values.items()})


def _decode_items(kind: Any, items: list[object], place: str) -> object:
    is_named_tuple = hasattr(kind, "_fields")
    item_kinds = tuple(_hints(kind).values()) if is_named_tuple else get_args(kind)
    if not is_named_tuple and get_origin(kind) not in (tuple, Sequence):
        raise _WrongTypeError(place)
    if get_origin(kind) is Sequence or item_kinds[-1] is Ellipsis:
        item_kinds = item_kinds[:1] * len(items)
    if len(item_kinds) != len(items):
        raise _WrongTypeError(place)
    decoded = [_decode(of, item, place) for of, item in zip(item_kinds, items, strict=True)]
    return kind(*decoded) if is_named_tuple else tuple(decoded)


def _decode_single(kind: Any, value: object, place: str) -> object:
    if type(value) is int and abs(value) > _LARGEST_WHOLE_NUMBER:
        raise _WrongTypeError(place)
    if kind is float and type(value) is int:
        return float(value)
    if kind is float and isinstance(value, str) and value in _INFINITIES:
        return _INFINITIES[value]
    if type(value) is not kind or (isinstance(value, float) and math.isnan(value)):
        raise _WrongTypeError(place)
    return _as_valid_text(value) if isinstance(value, str) else value


def _as_valid_text(text: str) -> str:
    """Half of a surrogate pair can be written neither to a file nor to the page."""
    return text.encode(errors="replace").decode()
