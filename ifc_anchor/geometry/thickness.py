"""How deep the concrete goes behind a face."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ifc_anchor.geometry.face import Outline
from ifc_anchor.geometry.sections import Slicer, grown, polygons_of
from ifc_anchor.geometry.solid import JOINT
from ifc_anchor.model import Array

_CHAMFER = 1.25  # inches: a steep back face this near the outline is a chamfer
_STEEP = math.cos(math.radians(25))
_SIDE = math.cos(math.radians(50))
_MOST_STEPS = 12  # deeper steps than these count as the last of them


def levels_of(depths: Array) -> list[tuple[float, float]]:
    """Depths that differ only by noise, as the least and greatest of each cluster."""
    ordered = np.unique(depths)
    breaks = (np.diff(ordered) > JOINT).nonzero()[0]
    firsts = np.concatenate([ordered[:1], ordered[breaks + 1]])
    lasts = np.concatenate([ordered[breaks], ordered[-1:]])
    return list(zip(firsts.tolist(), lasts.tolist(), strict=True))


def thickness_behind(
    outline: Outline,
    slicers: Sequence[Slicer],
    section: Callable[[float], BaseGeometry],
    is_concrete: Callable[[Array], list[bool]],
    solid_to: float,
    limit: float,
) -> float | Callable[[Polygon], float]:
    """The thickness, or where it varies a function that gives the least under a region.

    The outline is known to be solid down to `solid_to`, and nothing counts beyond `limit`.
    """
    flats, slopes = [], []
    for slicer in slicers:
        back = (slicer.facing < 0) & (slicer.deep > solid_to) & (slicer.shallow < limit - JOINT)
        flats.append(slicer.corners[back & slicer.flat][:, :, 2].ravel())
        # A steep face that already bounds the outline is an edge, and is not counted again.
        is_side = (slicer.facing > -_SIDE) & (slicer.shallow < solid_to + JOINT)
        slopes.append(slicer.corners[back & slicer.slanted & ~is_side])
    levels = levels_of(np.concatenate(flats))
    deepest = min(limit, max(float(slicer.deep.max()) for slicer in slicers))
    if limit < math.inf:
        deepest = limit
        levels.append((limit, limit))
    slanted = np.concatenate(slopes)
    if len(levels) == 1 and not len(slanted):
        return levels[0][0]
    inner = grown(outline, -JOINT)
    steps = _steps(inner, levels, section)
    pieces, planes = _slopes(inner, slanted, is_concrete)
    if len(steps) <= 1 and not pieces:
        return steps[0][0] if steps else deepest
    zones = [zone for _, zone in steps] + pieces
    level_planes = [(0.0, 0.0, depth) for depth, _ in steps]
    return _Relief(zones, np.array(level_planes + planes), solid_to)


def _steps(
    area: BaseGeometry,
    levels: list[tuple[float, float]],
    section: Callable[[float], BaseGeometry],
) -> list[tuple[float, BaseGeometry]]:
    """Each depth at which some concrete ends, with the zone where it does."""
    steps = []
    levels = levels[:_MOST_STEPS]
    for number, (least, greatest) in enumerate(levels, start=1):
        beyond = Polygon() if number == len(levels) else grown(section(greatest + JOINT), JOINT)
        zone = polygons_of(area.difference(beyond))
        if zone.area > JOINT:
            steps.append((least, zone))
        area = polygons_of(area.intersection(grown(beyond, -2 * JOINT)))
        if area.is_empty:
            break
    return list(steps)


def _slopes(
    area: BaseGeometry, corners: Array, is_concrete: Callable[[Array], list[bool]]
) -> tuple[list[BaseGeometry], list[tuple[float, float, float]]]:
    """The parts of slanted back faces that lie under the area, each with depth = a u + b v + c."""
    if not len(corners):
        return [], []
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    slope = -normals[:, :2] / normals[:, 2:]
    planes = np.column_stack([slope, corners[:, 0, 2] - (slope * corners[:, 0, :2]).sum(axis=1)])
    steep = np.abs(normals[:, 2]) < _STEEP * np.linalg.norm(normals, axis=1)
    shadows = np.asarray(shapely.polygons(corners[:, :, :2]))
    core = grown(area, -_CHAMFER) if steep.any() else area
    pieces, kept = [], []
    shapely.prepare([area, core])
    for shadow, plane, is_steep in zip(shadows, planes, steep, strict=True):
        within = core if is_steep else area
        if not within.intersects(shadow):
            continue
        piece = shadow if within.contains(shadow) else polygons_of(shadow.intersection(within))
        if piece.area > JOINT**2 and not _is_buried(piece, plane, is_concrete):
            pieces.append(piece)
            kept.append(tuple(plane.tolist()))
    return pieces, kept


def _is_buried(
    piece: BaseGeometry, plane: Array, is_concrete: Callable[[Array], list[bool]]
) -> bool:
    """Whether the concrete goes on behind the piece, as where two solids of one casting meet."""
    middle = shapely.get_coordinates(piece.representative_point())
    points = np.concatenate([middle, 0.99 * shapely.get_coordinates(piece) + 0.01 * middle])
    probes = np.column_stack([points, points @ plane[:2] + plane[2] + 3 * JOINT])
    return all(is_concrete(probes[:1])) and all(is_concrete(probes[1:]))


class _Relief:
    """The back of the concrete as zones, each in a plane."""

    def __init__(self, zones: list[BaseGeometry], planes: Array, least: float) -> None:
        self._zones = np.array(zones, dtype=object)
        self._planes = planes
        self._least = least
        self._tree = shapely.STRtree(zones)
        shapely.prepare(self._zones)

    def __call__(self, region: Polygon) -> float:
        region = region if region.is_valid else region.convex_hull  # type: ignore[assignment]
        near = self._tree.query(region)
        near = near[shapely.intersects(self._zones[near], region)]
        if not len(near):  # a region off the face takes the zone nearest to it
            near = self._tree.query_nearest(region)
            return self._least_of(self._zones[near], self._planes[near])
        planes = self._planes[near]
        if not planes[:, :2].any():
            return float(planes[:, 2].min())
        sloping = planes[:, :2].any(axis=1)
        level = float(planes[~sloping, 2].min(initial=math.inf))
        parts = shapely.intersection(self._zones[near[sloping]], region)
        return min(level, self._least_of(parts, planes[sloping]))

    def _least_of(self, parts: NDArray[np.object_], planes: Array) -> float:
        points, part = shapely.get_coordinates(parts, return_index=True)
        depths = (points * planes[part, :2]).sum(axis=1) + planes[part, 2]
        return max(float(depths.min()) if len(depths) else 0.0, self._least)
