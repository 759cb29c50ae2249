"""A host's usable face: a plane, its outline, and the concrete behind it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry import MultiPolygon, Polygon
from shapely.geometry.polygon import orient

from ifc_anchor.geometry.plane import Segment, ray
from ifc_anchor.model import Vec2, Vec3

Outline = Polygon | MultiPolygon


@dataclass(frozen=True, slots=True)
class Frame:
    """Axes in a plane. `normal` is u × v, and points out of the host."""

    origin: Vec3
    u: Vec3
    v: Vec3
    normal: Vec3

    @classmethod
    def at(cls, origin: Vec3, normal: Vec3) -> "Frame":
        """A frame as one would draw it: u is world X on a floor, and level on a wall or slope."""
        x, y, z = normal
        ux, uy, uz = (-y, x, 0.0) if math.hypot(x, y) > 0.05 else (1 - x * x, -x * y, -x * z)
        size = math.sqrt(ux * ux + uy * uy + uz * uz)
        ux, uy, uz = ux / size, uy / size, uz / size
        v = (y * uz - z * uy, z * ux - x * uz, x * uy - y * ux)
        return cls(origin, (ux, uy, uz), v, normal)

    def to_plane(self, point: Vec3) -> Vec2:
        o, u, v = self.origin, self.u, self.v
        x, y, z = point[0] - o[0], point[1] - o[1], point[2] - o[2]
        return x * u[0] + y * u[1] + z * u[2], x * v[0] + y * v[1] + z * v[2]

    def height(self, point: Vec3) -> float:
        """How far the point is outside the plane."""
        o, n = self.origin, self.normal
        return (point[0] - o[0]) * n[0] + (point[1] - o[1]) * n[1] + (point[2] - o[2]) * n[2]

    def to_world(self, point: Vec2) -> Vec3:
        (x, y, z), o = self.vector_to_world(point), self.origin
        return o[0] + x, o[1] + y, o[2] + z

    def vector_to_world(self, vector: Vec2) -> Vec3:
        (a, b), u, v = vector, self.u, self.v
        return a * u[0] + b * v[0], a * u[1] + b * v[1], a * u[2] + b * v[2]

    def components(self, vector: Vec3) -> Vec3:
        """A world vector along u, v and the normal."""
        (x, y, z), u, v, n = vector, self.u, self.v, self.normal
        return (
            x * u[0] + y * u[1] + z * u[2],
            x * v[0] + y * v[1] + z * v[2],
            x * n[0] + y * n[1] + z * n[2],
        )


class Face:
    """What stays solid from a plane down to the anchors' tips. Anchors on it share one object.

    `thickness` is a number where it is the same everywhere, else a function that gives the least
    under a region. `abuts` tells whether other concrete touches the outline at a point.
    """

    def __init__(
        self,
        key: str,
        frame: Frame,
        outline: Outline,
        thickness: float | Callable[[Polygon], float],
        abuts: Callable[[Vec2], bool] | None = None,
    ) -> None:
        self.key = key
        self.frame = frame
        self.outline = outline
        self.thickness = thickness
        self.abuts = abuts
        self.rings: list[tuple[Vec2, ...]] = []
        self._segments: list[Segment] = []
        for part in shapely.get_parts(outline):
            polygon = orient(part)
            for number, ring in enumerate([polygon.exterior, *polygon.interiors]):
                self.rings.append(tuple((x, y) for x, y in ring.coords[:-1]))
                self._segments += _segments(self.rings[-1], opening=number > 0)
        self._ends = np.array([segment[:4] for segment in self._segments]).reshape(-1, 4)
        self._tree = shapely.STRtree(np.asarray(shapely.linestrings(self._ends.reshape(-1, 2, 2))))

    @classmethod
    def flat(
        cls, key: str, frame: Frame, rings: Sequence[Sequence[Vec2]], thickness: float
    ) -> "Face":
        """A face of one thickness, from its outer ring and its openings."""
        return cls(key, frame, Polygon(rings[0], rings[1:]), thickness)

    def contains(self, point: Vec2) -> bool:
        shapely.prepare(self.outline)
        return bool(shapely.contains_xy(self.outline, *point))

    def edge_distances(self, points: Sequence[Vec2]) -> list[float]:
        """The distance from each point to the nearest edge."""
        found = self._tree.query_nearest(
            shapely.points(np.asarray(points)), return_distance=True, all_matches=False
        )
        return [float(distance) for distance in found[1]]

    def segments_in(self, x0: float, y0: float, x1: float, y1: float) -> list[Segment]:
        """The segments whose boxes meet this one, in the outline's order."""
        found = self._tree.query(shapely.box(x0, y0, x1, y1))
        return [self._segments[i] for i in sorted(found.tolist())]

    def ray(self, point: Vec2, direction: Vec2) -> float:
        """How far a ray from inside runs before it leaves the concrete."""
        (x, y), (dx, dy), ends = point, direction, self._ends
        side_a = dx * (ends[:, 1] - y) - dy * (ends[:, 0] - x)
        side_b = dx * (ends[:, 3] - y) - dy * (ends[:, 2] - x)
        crossing = np.flatnonzero((side_a <= 0) & (side_b > 0))
        return ray([self._segments[i] for i in crossing.tolist()], point, direction)

    def least_thickness(self, region: Sequence[Vec2]) -> float:
        """The least thickness under the part of a polygon that lies on the face."""
        if callable(self.thickness):
            return self.thickness(Polygon(region))
        return self.thickness


def _segments(ring: Sequence[Vec2], opening: bool) -> list[Segment]:
    points = [point for i, point in enumerate(ring) if point != ring[i - 1]]
    return [Segment(*points[i - 1], *point, opening) for i, point in enumerate(points)]
