"""Finding a place for each label, so that none covers another and no leader crosses anything.

Boxes are rows of left, bottom, right and top. Segments are rows of x, y, x, y.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, Mask

_DISTANCES = (0.6, 1.2, 1.9, 2.7, 3.6, 4.6, 5.8, 7.2, 9, 11, 13.5)  # in units of the font's size
_ANGLES = np.linspace(0, 2 * math.pi, 24, endpoint=False)
_CELLS = 64  # along each axis, for counting the points under a label
_PER_POINT_HIDDEN, _PER_ANCHOR_PASSED = 1.5, 6  # costs, beside a leader's length
_PER_EVICTION, _PER_REPEAT, _FIRMER = 5, 1.5, 0.15
# What a label is worth. One that nobody asked for is left out rather than put far from its point.
_IF_WANTED, _IF_NOT = 1000, 24
_TRIES, _TRIES_IF_THOROUGH = 3, 60  # for each label


class Room(NamedTuple):
    """`anchors` are the named points and `crowd` the others. No label crosses `divide`."""

    area: tuple[float, float]
    size: float
    anchors: Floats
    crowd: Floats
    taken: Floats
    divide: float | None
    is_wanted: bool


class _Places(NamedTuple):
    boxes: Floats
    leaders: Floats
    costs: Floats


def place_labels(widths: list[float], room: Room, *, thorough: bool) -> dict[int, Floats]:
    """A box for as many labels as fit, by their positions in `widths`.

    A label may evict others, which then look again. A thorough search goes on to better the worst.
    """
    if not widths:
        return {}
    options = _places(widths, room, 1 if thorough or room.is_wanted else 2)
    costs = [one.costs.copy() for one in options]
    waiting = deque(at for at, one in enumerate(costs) if len(one))
    chosen: dict[int, int] = {}
    worth = _IF_WANTED if room.is_wanted else _IF_NOT
    best, least, evictions = dict(chosen), 0.0, np.ones(len(widths))
    for _ in range((_TRIES_IF_THOROUGH if thorough else _TRIES) * len(widths)):
        if not waiting and not (thorough and chosen):
            break
        at = (
            waiting.popleft() if waiting else max(chosen, key=lambda k: options[k].costs[chosen[k]])
        )
        chosen.pop(at, None)
        others = list(chosen)
        boxes, leaders = (
            np.array([options[one][part][place] for one, place in chosen.items()]).reshape(-1, 4)
            for part in (0, 1)
        )
        clashes = _clash(options[at], boxes, leaders)
        penalty = _PER_EVICTION if thorough else worth
        chosen[at] = int((costs[at] + penalty * clashes @ evictions[others]).argmin())
        costs[at][chosen[at]] += _PER_REPEAT  # or two would take turns
        for other in np.array(others, dtype=int)[clashes[chosen[at]]].tolist():
            del chosen[other]
            evictions[other] += _FIRMER
            waiting.append(other)
        total = sum(options[one].costs[place] - worth for one, place in chosen.items())
        if total < least:
            best, least = dict(chosen), total
    return {at: options[at].boxes[best[at]] for at in sorted(best)}


def _places(widths: list[float], room: Room, step: int) -> list[_Places]:
    """Where each label could stand if it were the only one."""
    area, size, anchors = np.array(room.area), room.size, room.anchors
    angles, distances = _ANGLES[::step], _DISTANCES[: len(_DISTANCES) // step + 1]
    away = np.tile(np.column_stack([np.cos(angles), np.sin(angles)]), (len(distances), 1))
    distance = np.repeat(distances, len(angles))
    around = np.hstack([anchors - 0.4 * size, anchors + 0.4 * size])
    column, row = (_CELLS * room.crowd / area).clip(0, _CELLS - 1).astype(int).T
    cells = np.bincount(column * _CELLS + row, minlength=_CELLS**2).reshape(_CELLS, _CELLS)
    covered = np.pad(np.minimum(cells, 3).cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    places = []
    for width, (x, y) in zip(widths, anchors, strict=True):
        half = np.array([width / 2, 0.56 * size])
        centres = (x, y) + away * distance[:, None] * size + (2 * away).clip(-1, 1) * half
        boxes = np.hstack([centres - half, centres + half])
        free = np.asarray(((boxes[:, :2] >= 0) & (boxes[:, 2:] <= area)).all(axis=1))
        if room.divide is not None:
            free &= boxes[:, 0] >= room.divide if x >= room.divide else boxes[:, 2] <= room.divide
        free[free] = ~_overlap(boxes[free], np.vstack([room.taken, around])).any(axis=1)
        boxes, costs = boxes[free], (distance + 0.3 * np.abs(away[:, 1]))[free]
        leaders = np.hstack([np.tile((x, y), (len(boxes), 1)), leader_ends(x, y, boxes)])
        ends = np.floor(_CELLS * boxes[:, :2] / area), np.ceil(_CELLS * boxes[:, 2:] / area)
        (a, b), (c, d) = (end.clip(0, _CELLS).astype(int).T for end in ends)
        hidden = covered[c, d] - covered[a, d] - covered[c, b] + covered[a, b]
        # A leader that runs through another named point, or a line's text, is hard to follow.
        others = np.vstack([room.taken, around[(anchors != (x, y)).any(axis=1)]])
        passed = _through(leaders, others).sum(axis=1)
        costs += _PER_POINT_HIDDEN * hidden + _PER_ANCHOR_PASSED * passed
        kept = np.argsort(costs)[: None if room.is_wanted else len(away) // 2]
        places.append(_Places(boxes[kept], leaders[kept], costs[kept]))
    return places


def _clash(places: _Places, boxes: Floats, leaders: Floats) -> Mask:
    """For each of a label's places, and each label that stands."""
    texts = _overlap(places.boxes, boxes) | _through(leaders, places.boxes).T
    return texts | _through(places.leaders, boxes) | _cross(places.leaders, leaders)


def _overlap(first: Floats, second: Floats) -> Mask:
    left, bottom, right, top = first.T[:, :, None]
    across = (left < second[:, 2]) & (right > second[:, 0])
    return np.asarray(across & (bottom < second[:, 3]) & (top > second[:, 1]))


def _through(segments: Floats, boxes: Floats) -> Mask:
    """Their extents overlap, and the box has corners on both sides of the line."""
    starts, stops = segments[:, :2], segments[:, 2:]
    extents = np.hstack([np.minimum(starts, stops), np.maximum(starts, stops)])
    normals = (stops - starts)[:, ::-1] * (1, -1)
    apart = normals @ (boxes[:, :2] + boxes[:, 2:]).T - 2 * (normals * starts).sum(1, keepdims=True)
    reach = np.abs(normals) @ (boxes[:, 2:] - boxes[:, :2]).T
    return np.asarray(_overlap(extents, boxes) & (np.abs(apart) < reach))


def leader_ends(x: float, y: float, boxes: Floats) -> Floats:
    """The middle of the side of each box that faces the point."""
    left, bottom, right, top = boxes.T
    is_beside = (x <= left) | (x >= right)
    across = np.where(is_beside, np.clip(x, left, right), (left + right) / 2)
    return np.column_stack(
        [across, np.where(is_beside, (bottom + top) / 2, np.clip(y, bottom, top))]
    )


def _cross(first: Floats, second: Floats) -> Mask:
    return _straddle(first, second) & _straddle(second, first).T


def _straddle(lines: Floats, segments: Floats) -> Mask:
    """Whether each segment has its ends on different sides of each line."""
    normals = (lines[:, 2:] - lines[:, :2])[:, ::-1] * (1, -1)
    own = (normals * lines[:, :2]).sum(axis=1, keepdims=True)
    return np.asarray((normals @ segments[:, :2].T - own) * (normals @ segments[:, 2:].T - own) < 0)
