"""Whether boxes and line segments touch.

A box is a row of left, bottom, right and top. A segment is a row of x, y, x, y. Each test gives a
matrix, with a row for each shape of its first argument and a column for each of its second.
"""

import numpy as np

from fdrcore.arrays import Floats, Mask


def boxes_overlap(first: Floats, second: Floats) -> Mask:
    left, bottom, right, top = first.T[:, :, None]
    other_left, other_bottom, other_right, other_top = second.T
    overlap_across = (left < other_right) & (right > other_left)
    overlap_up = (bottom < other_top) & (top > other_bottom)
    return np.asarray(overlap_across & overlap_up)


def segments_enter_boxes(segments: Floats, boxes: Floats) -> Mask:
    """Their extents overlap, and the box has corners on both sides of the segment's line."""
    starts, stops = segments[:, :2], segments[:, 2:]
    extents = np.hstack([np.minimum(starts, stops), np.maximum(starts, stops)])
    normals, offsets = _lines_through(segments)
    # Both are doubled, and measured along the normal.
    centre_from_line = normals @ (boxes[:, :2] + boxes[:, 2:]).T - 2 * offsets
    corner_from_centre = np.abs(normals) @ (boxes[:, 2:] - boxes[:, :2]).T
    straddles = np.abs(centre_from_line) < corner_from_centre
    return np.asarray(boxes_overlap(extents, boxes) & straddles)


def segments_cross(first: Floats, second: Floats) -> Mask:
    return _line_parts_ends(first, second) & _line_parts_ends(second, first).T


def facing_sides(x: float, y: float, boxes: Floats) -> Floats:
    """The middle of the side of each box that faces the point."""
    left, bottom, right, top = boxes.T
    is_beside = (x <= left) | (x >= right)
    across = np.where(is_beside, np.clip(x, left, right), (left + right) / 2)
    up = np.where(is_beside, (bottom + top) / 2, np.clip(y, bottom, top))
    return np.column_stack([across, up])


def _lines_through(segments: Floats) -> tuple[Floats, Floats]:
    """Each line as the points whose product with its normal equals its offset."""
    starts, stops = segments[:, :2], segments[:, 2:]
    normals = (stops - starts)[:, ::-1] * (1, -1)
    return normals, (normals * starts).sum(axis=1, keepdims=True)


def _line_parts_ends(lines: Floats, segments: Floats) -> Mask:
    """Whether each segment has its ends on different sides of each line."""
    normals, offsets = _lines_through(lines)
    side_of_start = normals @ segments[:, :2].T - offsets
    side_of_stop = normals @ segments[:, 2:].T - offsets
    return np.asarray(side_of_start * side_of_stop < 0)
