"""Finding a place for each label, so that none covers another and no leader crosses anything.

A leader is the line from a label to its point. Each label gets a list of possible places, each
with a cost, and a search then picks one place for as many labels as it can.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.charts.drawing.geometry import (
    boxes_overlap,
    facing_sides,
    segments_cross,
    segments_enter_boxes,
)

# The places that are tried around a point. Distances are in units of the font's size.
_DISTANCES = (0.6, 1.2, 1.9, 2.7, 3.6, 4.6, 5.8, 7.2, 9, 11, 13.5)
_ANGLES = np.linspace(0, 2 * math.pi, 24, endpoint=False)
_HALF_LINE_HEIGHT = 0.56
_CLEAR_AROUND_ANCHOR = 0.4

_CELLS = 64  # along each axis, for counting the points under a label
_MOST_POINTS_PER_CELL = 3  # more look no different

# Costs, in the units of a leader's length. They were tuned by eye on real studies.
_COST_OF_SLANT = 0.3
_COST_PER_POINT_HIDDEN = 1.5
_COST_PER_ANCHOR_PASSED = 6
_COST_PER_EVICTION = 5
_COST_PER_REPEAT = 1.5  # or two labels would take turns at one place
_FIRMER_PER_EVICTION = 0.15
# What a label is worth. One that nobody asked for is left out rather than put far from its point.
_WORTH_IF_MARKED = 1000
_WORTH_OTHERWISE = 24

_TRIES_PER_LABEL = 3
_TRIES_PER_LABEL_IF_THOROUGH = 60


class LabelArea(NamedTuple):
    """Where labels can go, in pixels or points.

    Attributes:
        size: The width and height of the plotting area.
        font_size: That of the labels.
        anchors: The points to name, as rows of x and y.
        crowd: The other points, which labels should not hide.
        taken: Boxes that other text fills.
        divide: An x that no label may cross.
        are_marked: Whether the user asked for these names.
    """

    size: tuple[float, float]
    font_size: float
    anchors: Floats
    crowd: Floats
    taken: Floats
    divide: float | None
    are_marked: bool


class _Places(NamedTuple):
    """Where one label could stand if it were the only one, with the cheapest first."""

    boxes: Floats
    leaders: Floats
    costs: Floats


def place_labels(widths: list[float], area: LabelArea, *, thorough: bool) -> dict[int, Floats]:
    """A box for as many labels as fit, by their positions in `widths`.

    A label may evict others, which then look again. A thorough search goes on to better the worst.
    """
    if not widths:
        return {}
    finder = _PlaceFinder(area, step=1 if thorough or area.are_marked else 2)
    places = [
        finder.places(width, x, y) for width, (x, y) in zip(widths, area.anchors, strict=True)
    ]
    search = _Search(places, _WORTH_IF_MARKED if area.are_marked else _WORTH_OTHERWISE, thorough)
    best = search.run()
    return {label: places[label].boxes[best[label]] for label in sorted(best)}


class _Search:
    """A local search for the cheapest layout. `chosen` holds a place for each label that stands."""

    def __init__(self, places: list[_Places], worth: float, thorough: bool) -> None:
        self.places = places
        self.worth = worth
        self.thorough = thorough
        self.chosen: dict[int, int] = {}
        self.waiting = deque(label for label, of_label in enumerate(places) if len(of_label.costs))
        self.costs = [
            of_label.costs.copy() for of_label in places
        ]  # these rise as places are tried
        self.firmness = np.ones(len(places))

    def run(self) -> dict[int, int]:
        best: dict[int, int] = {}
        least_cost = 0.0
        tries = _TRIES_PER_LABEL_IF_THOROUGH if self.thorough else _TRIES_PER_LABEL
        for _ in range(tries * len(self.places)):
            if self.waiting:
                self._place(self.waiting.popleft())
            elif self.thorough and self.chosen:
                self._place(max(self.chosen, key=self._cost_of))
            else:
                break
            cost = sum(self._cost_of(label) - self.worth for label in self.chosen)
            if cost < least_cost:
                best, least_cost = dict(self.chosen), cost
        return best

    def _cost_of(self, label: int) -> float:
        return float(self.places[label].costs[self.chosen[label]])

    def _place(self, label: int) -> None:
        self.chosen.pop(label, None)
        standing = np.array(list(self.chosen), dtype=int)
        clashes = self._clashes(self.places[label])
        penalty = _COST_PER_EVICTION if self.thorough else self.worth
        place = int((self.costs[label] + penalty * clashes @ self.firmness[standing]).argmin())
        self.chosen[label] = place
        self.costs[label][place] += _COST_PER_REPEAT
        for evicted in standing[clashes[place]].tolist():
            del self.chosen[evicted]
            self.firmness[evicted] += _FIRMER_PER_EVICTION
            self.waiting.append(evicted)

    def _clashes(self, places: _Places) -> Mask:
        """For each of a label's places, and each label that stands."""
        standing = self.chosen.items()
        boxes = np.reshape([self.places[label].boxes[place] for label, place in standing], (-1, 4))
        leaders = np.reshape(
            [self.places[label].leaders[place] for label, place in standing], (-1, 4)
        )
        return (
            boxes_overlap(places.boxes, boxes)
            | segments_enter_boxes(leaders, places.boxes).T
            | segments_enter_boxes(places.leaders, boxes)
            | segments_cross(places.leaders, leaders)
        )


class _PlaceFinder:
    """Lists the places for one label after another. A `step` of 2 tries fewer of them."""

    def __init__(self, area: LabelArea, step: int) -> None:
        self.area = area
        self.size = np.array(area.size)
        angles = _ANGLES[::step]
        distances = _DISTANCES[: len(_DISTANCES) // step + 1]
        compass = np.column_stack([np.cos(angles), np.sin(angles)])
        self.directions = np.tile(compass, (len(distances), 1))
        self.distances = np.repeat(distances, len(angles))
        margin = _CLEAR_AROUND_ANCHOR * area.font_size
        self.anchor_boxes = np.hstack([area.anchors - margin, area.anchors + margin])
        self.points_below_left = self._summed_area_table()

    def places(self, width: float, x: float, y: float) -> _Places:
        boxes = self._boxes_around(width, x, y)
        is_free = self._is_free(boxes, x)
        boxes = boxes[is_free]
        leaders = np.hstack([np.tile((x, y), (len(boxes), 1)), facing_sides(x, y, boxes)])
        costs = (self.distances + _COST_OF_SLANT * np.abs(self.directions[:, 1]))[is_free]
        costs += _COST_PER_POINT_HIDDEN * self._count_hidden(
            boxes
        ) + _COST_PER_ANCHOR_PASSED * self._count_passed(leaders, x, y)
        cheapest = np.argsort(costs)
        if not self.area.are_marked:
            cheapest = cheapest[: len(self.directions) // 2]
        return _Places(boxes[cheapest], leaders[cheapest], costs[cheapest])

    def _boxes_around(self, width: float, x: float, y: float) -> Floats:
        font_size = self.area.font_size
        half_size = np.array([width / 2, _HALF_LINE_HEIGHT * font_size])
        nearest_edges = (x, y) + self.directions * self.distances[:, None] * font_size
        centres = nearest_edges + (2 * self.directions).clip(-1, 1) * half_size
        return np.hstack([centres - half_size, centres + half_size])

    def _is_free(self, boxes: Floats, x: float) -> Mask:
        is_free = np.asarray(((boxes[:, :2] >= 0) & (boxes[:, 2:] <= self.size)).all(axis=1))
        divide = self.area.divide
        if divide is not None:
            is_free &= boxes[:, 0] >= divide if x >= divide else boxes[:, 2] <= divide
        obstacles = np.vstack([self.area.taken, self.anchor_boxes])
        is_free[is_free] = ~boxes_overlap(boxes[is_free], obstacles).any(axis=1)
        return is_free

    def _summed_area_table(self) -> Indices:
        """For each corner of the grid, how many points lie below it and to its left."""
        column, row = (_CELLS * self.area.crowd / self.size).clip(0, _CELLS - 1).astype(int).T
        counts = np.bincount(column * _CELLS + row, minlength=_CELLS**2).reshape(_CELLS, _CELLS)
        sums = np.minimum(counts, _MOST_POINTS_PER_CELL).cumsum(axis=0).cumsum(axis=1)
        return np.pad(sums, ((1, 0), (1, 0)))

    def _count_hidden(self, boxes: Floats) -> Indices:
        left, bottom = np.floor(_CELLS * boxes[:, :2] / self.size).clip(0, _CELLS).astype(int).T
        right, top = np.ceil(_CELLS * boxes[:, 2:] / self.size).clip(0, _CELLS).astype(int).T
        sums = self.points_below_left
        hidden = sums[right, top] - sums[left, top] - sums[right, bottom] + sums[left, bottom]
        return np.asarray(hidden)

    def _count_passed(self, leaders: Floats, x: float, y: float) -> Indices:
        """A leader that runs through another named point, or a line's text, is hard to follow."""
        is_other = (self.area.anchors != (x, y)).any(axis=1)
        obstacles = np.vstack([self.area.taken, self.anchor_boxes[is_other]])
        return np.asarray(segments_enter_boxes(leaders, obstacles).sum(axis=1))
