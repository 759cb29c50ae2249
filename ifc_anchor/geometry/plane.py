"""Plane geometry on bare floats, for work that is too small to be worth a call into GEOS."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ifc_anchor.model import Vec2


class Segment(NamedTuple):
    """A straight piece of an outline, with the concrete on its left."""

    ax: float
    ay: float
    bx: float
    by: float
    opening: bool = False


def nearest_point(segment: Segment, point: Vec2) -> Vec2:
    ax, ay, bx, by, _ = segment
    dx, dy = bx - ax, by - ay
    share = ((point[0] - ax) * dx + (point[1] - ay) * dy) / (dx * dx + dy * dy)
    if share <= 0:
        return ax, ay
    return (bx, by) if share >= 1 else (ax + share * dx, ay + share * dy)


def distance_to(segment: Segment, points: Iterable[Vec2]) -> float:
    """The least distance from any of the points to the segment."""
    return min(math.dist(point, nearest_point(segment, point)) for point in points)


def ray(segments: Iterable[Segment], point: Vec2, direction: Vec2) -> float:
    """How far a ray runs before it leaves the concrete; infinite if none of these stops it."""
    (x, y), (dx, dy), best = point, direction, math.inf
    for ax, ay, bx, by, _ in segments:
        side_a, side_b = dx * (ay - y) - dy * (ax - x), dx * (by - y) - dy * (bx - x)
        # A ray through a corner is stopped by it, whichever way rounding falls.
        if side_a <= 1e-6 and side_b >= -1e-6 and side_b - side_a > 1e-6:
            share = min(max(side_a / (side_a - side_b), 0.0), 1.0)
            reach = dx * (ax + share * (bx - ax) - x) + dy * (ay + share * (by - ay) - y)
            if -1e-6 <= reach < best:
                best = reach
    return best


def clip(ring: Sequence[Vec2], a: float, b: float, c: float) -> list[Vec2]:
    """The part of a polygon where a + b x + c y <= 0."""
    kept: list[Vec2] = []
    px, py = ring[-1]
    before = a + b * px + c * py
    for x, y in ring:
        level = a + b * x + c * y
        if (before < 0 < level) or (level < 0 < before):
            share = before / (before - level)
            kept.append((px + share * (x - px), py + share * (y - py)))
        if level <= 0:
            kept.append((x, y))
        px, py, before = x, y, level
    return kept


def area_moments(ring: Sequence[Vec2]) -> tuple[float, float, float, float, float, float]:
    """The integrals of 1, x, y, x², xy and y² over a polygon, wound either way."""
    area = sx = sy = sxx = sxy = syy = 0.0
    for i, (x, y) in enumerate(ring):
        px, py = ring[i - 1]
        cross = px * y - x * py
        area += cross
        sx += cross * (px + x)
        sy += cross * (py + y)
        sxx += cross * (px * px + px * x + x * x)
        sxy += cross * (px * y + 2 * px * py + 2 * x * y + x * py)
        syy += cross * (py * py + py * y + y * y)
    k = math.copysign(1.0, area)
    return k * area / 2, k * sx / 6, k * sy / 6, k * sxx / 12, k * sxy / 24, k * syy / 12


def square(center: Vec2, half: float, axis: Vec2) -> list[Vec2]:
    """A square's corners, with its sides along and across a unit vector."""
    (x, y), (ax, ay) = center, axis
    p, q = half * (ax - ay), half * (ax + ay)
    return [(x + p, y + q), (x - q, y + p), (x - p, y - q), (x + q, y - p)]


def unit(x: float, y: float) -> Vec2:
    size = math.hypot(x, y)
    return (x / size, y / size) if size else (1.0, 0.0)


def square_to(a: Vec2, b: Vec2) -> bool:
    """Whether two unit vectors are parallel or perpendicular."""
    return abs((a[0] * b[0] + a[1] * b[1]) * (a[0] * b[1] - a[1] * b[0])) < 1e-4


def row_axes(points: Sequence[Vec2]) -> tuple[Vec2, ...]:
    """The directions of a group's rows: those of its closest pairs. Empty for one anchor."""
    pairs = [(math.dist(a, b), a, b) for i, a in enumerate(points) for b in points[:i] if a != b]
    least = min((pair[0] for pair in pairs), default=0.0)
    axes: list[Vec2] = []
    for distance, a, b in pairs:
        axis = unit(a[0] - b[0], a[1] - b[1])
        if distance <= least + 0.01 and not any(square_to(axis, known) for known in axes):
            axes.append(axis)
    return tuple(axes)


def clusters(members: Sequence[int], linked: set[tuple[int, int]]) -> list[tuple[int, ...]]:
    """The members, split into the sets that `linked` pairs join directly or through others."""
    groups: list[list[int]] = []
    for i in members:
        joined = [g for g in groups if any((i, j) in linked or (j, i) in linked for j in g)]
        groups = [g for g in groups if g not in joined] + [[*(j for g in joined for j in g), i]]
    return sorted(tuple(sorted(group)) for group in groups)
