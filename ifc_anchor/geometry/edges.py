"""The edges that anchors can break out toward in shear, and the width of A_Vc at each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ifc_anchor.geometry.patch import Neighbor, Patch
from ifc_anchor.geometry.plane import Segment, clusters, distance_to, nearest_point, ray, unit
from ifc_anchor.model import Vec2
from ifc_anchor.units import TOLERANCE

SAME_DIRECTION = math.cos(math.radians(10))  # a curve counts as an edge every 10 degrees
SKEW_END = math.cos(math.radians(46))  # an edge this nearly ahead is the end of a narrow member
IN_SIGHT = 0.85  # of a curve's tangent, the share of its distance that must be concrete
SIDE_DEPTH = 0.2  # the outline is a side edge where it has come in by this share of c_a1
ROW_DEPTH = 0.05  # anchors within this share of c_a1 behind a row belong to it


class Edge(NamedTuple):
    """An edge, taken as straight and endless. Its points p have normal · p = offset."""

    distance: float  # from the anchor that is nearest to it
    normal: Vec2  # out of the concrete
    offset: float

    def depth(self, point: Vec2) -> float:
        return self.offset - self.normal[0] * point[0] - self.normal[1] * point[1]

    def along(self, point: Vec2) -> float:
        return self.normal[0] * point[1] - self.normal[1] * point[0]

    def point(self, along: float, depth: float) -> Vec2:
        (nx, ny), out = self.normal, self.offset - depth
        return nx * out - ny * along, ny * out + nx * along


def edges_seen(point: Vec2, segments: Sequence[Segment], reach: float) -> list[Edge]:
    """The edges within reach that an anchor faces, nearest first.

    An opening's corner counts as an edge square to the line from the anchor.
    """
    x, y = point
    candidates: list[tuple[float, Vec2]] = []
    facing: list[Segment] = []
    corners: dict[Vec2, tuple[float, Vec2]] = {}
    for segment in segments:
        ax, ay, bx, by, _ = segment
        size = math.hypot(bx - ax, by - ay)
        nx, ny = (by - ay) / size, (ax - bx) / size
        distance = nx * (ax - x) + ny * (ay - y)
        along = nx * (y - ay) - ny * (x - ax)
        if abs(distance) > reach:
            continue
        if distance > 0:
            facing.append(segment)
        if -1e-6 <= along <= size + 1e-6:
            candidates += [(distance, (nx, ny))] if distance > 0 else []
            continue
        corner = (ax, ay) if along < 0 else (bx, by)
        if (away := math.dist(corner, point)) > reach:
            continue
        if corner in corners and away > 0:  # both of its segments are nearest there
            candidates.append((away, ((corner[0] - x) / away, (corner[1] - y) / away)))
        corners[corner] = (distance, (nx, ny))
    # Inside a curve, the anchor faces no piece squarely, yet each tangent is an edge.
    starts = {segment[:2]: segment for segment in facing}
    for before in facing:
        after, found = starts.get(before[2:4]), corners.get(before[2:4])
        if after and found and _turns_inward(before, after):
            candidates.append(found)
    edges: list[Edge] = []
    for distance, (nx, ny) in sorted(candidates):
        if any(_within(edge, (nx, ny), SAME_DIRECTION) for edge in edges):
            continue
        if IN_SIGHT * distance <= ray(facing, point, (nx, ny)) <= distance + TOLERANCE:
            edges.append(Edge(distance, (nx, ny), distance + nx * x + ny * y))
    return edges


def _turns_inward(before: Segment, after: Segment) -> bool:
    """Whether two segments meet at a corner of the concrete, as against one of an opening."""
    first = (before.bx - before.ax, before.by - before.ay)
    return first[0] * (after.by - after.ay) > first[1] * (after.bx - after.ax)


def group_edges(patch: Patch, reach: float, narrow_width: float) -> list[Edge]:
    """Every edge within reach of an anchor; and, in a member this narrow, its far ends."""
    if patch.edge_distance > reach:
        return []
    segments = patch.segments(reach)
    edges: list[Edge] = []
    for edge in sorted(e for point in patch.points for e in edges_seen(point, segments, reach)):
        if not any(_same_line(edge, known) for known in edges):
            edges.append(edge)
    for side in [edge for edge in edges if edge.distance < narrow_width / 2]:
        nx, ny = side.normal
        ways = [
            w for w in ((-ny, nx), (ny, -nx)) if not any(_within(e, w, SKEW_END) for e in edges)
        ]
        if ways and side.distance + _edge_ahead(patch, (-nx, -ny))[0].distance < narrow_width:
            for end, halfway in (_edge_ahead(patch, way) for way in ways):
                # A sleeve beside an edge makes no narrow member: it must be narrow halfway too.
                width = patch.face.ray(halfway, (nx, ny)) + patch.face.ray(halfway, (-nx, -ny))
                if end.distance < math.inf and width < narrow_width:
                    edges.append(end)
    return edges


def _within(edge: Edge, way: Vec2, cosine: float) -> bool:
    return edge.normal[0] * way[0] + edge.normal[1] * way[1] > cosine


def _same_line(a: Edge, b: Edge) -> bool:
    return math.dist(a.normal, b.normal) < 1e-6 and abs(a.offset - b.offset) < TOLERANCE


def _edge_ahead(patch: Patch, way: Vec2) -> tuple[Edge, Vec2]:
    """The edge that the foremost anchors meet, and the face's point halfway to it."""
    levels = [way[0] * x + way[1] * y for x, y in patch.points]
    distance, level, (x, y) = min(
        (patch.face.ray(patch.on_face(point), way), level, point)
        for point, level in zip(patch.points, levels, strict=True)
        if level >= max(levels) - TOLERANCE
    )
    halfway = (x + way[0] * distance / 2, y + way[1] * distance / 2)
    return Edge(distance, way, distance + level), patch.on_face(halfway)


@dataclass(frozen=True, slots=True)
class Front:
    """A row of anchors at an edge."""

    edge: Edge
    c_a1: float
    row: tuple[int, ...]  # places in the patch, in order along the edge
    carried: tuple[int, ...]  # the anchors whose shear the row takes
    along: tuple[float, ...]  # each anchor's position
    sides: tuple[Vec2, ...]  # each anchor's side edges, before and after it; infinite if far

    def outline(self, c_a1: float) -> tuple[Vec2, ...]:
        """The breakout body in plan."""
        first, last, half = self.along[0], self.along[-1], 1.5 * c_a1
        return (
            self.edge.point(first, self.c_a1),
            self.edge.point(first - min(half, self.sides[0][0]), 0.0),
            self.edge.point(last + min(half, self.sides[-1][1]), 0.0),
            self.edge.point(last, self.c_a1),
        )


def fronts(patch: Patch, edge: Edge) -> list[Front]:
    """The rows at an edge. Each carries its own shear and that of the rows before it.

    Where the second row is nearer to the first than that is to the edge, the first carries all.
    """
    depths = {
        i: max(depth, edge.distance)
        for i, point in enumerate(patch.points)
        if (depth := edge.depth(point)) > TOLERANCE or edge.distance <= TOLERANCE
    }
    along = {i: edge.along(patch.points[i]) for i in depths}
    linked = {
        (i, j)
        for i in depths
        for j in depths
        if abs(along[i] - along[j]) <= 1.5 * (depths[i] + depths[j]) + TOLERANCE
    }
    found = []
    for cluster in clusters(list(depths), linked):
        rows: list[tuple[float, list[int]]] = []
        for i in sorted(cluster, key=depths.__getitem__):
            if not rows or not _in_row(depths[i], rows[-1][0]):
                rows.append((depths[i], []))
            rows[-1][1].append(i)
        carried: tuple[int, ...] = ()
        for number, (c_a1, row) in enumerate(rows):
            carried += tuple(row)
            takes_all = number == 0 and len(rows) > 1 and rows[1][0] < 2 * c_a1 - TOLERANCE
            row.sort(key=along.__getitem__)
            positions = tuple(along[i] for i in row)
            sides = _sides(patch, edge, c_a1, positions)
            found.append(
                Front(edge, c_a1, tuple(row), cluster if takes_all else carried, positions, sides)
            )
    return found


def _in_row(depth: float, c_a1: float) -> bool:
    return abs(depth - c_a1) <= max(ROW_DEPTH * c_a1, 1 / 16)


def _sides(patch: Patch, edge: Edge, c_a1: float, positions: Sequence[float]) -> tuple[Vec2, ...]:
    """How far along the edge the concrete runs on from each anchor, between it and the edge.

    An obstacle well ahead counts as half its distance away at least, or a far sleeve straight
    ahead would leave no width at all.
    """
    (nx, ny), low, high = edge.normal, SIDE_DEPTH * c_a1, c_a1 + TOLERANCE
    first, last = positions[0] - 1.5 * c_a1, positions[-1] + 1.5 * c_a1
    pieces = []
    for ax, ay, bx, by, _ in patch.segments(1.81 * c_a1):
        da, db = edge.offset - nx * ax - ny * ay, edge.offset - nx * bx - ny * by
        if (da <= low and db <= low) or (da >= high and db >= high):
            continue
        ta, tb = nx * ay - ny * ax, nx * by - ny * bx
        if (ta < first and tb < first) or (ta > last and tb > last):
            continue
        ca, cb = min(max(da, low), high), min(max(db, low), high)
        if abs(db - da) > 1e-9:
            slope = (tb - ta) / (db - da)
            ta, tb = ta + slope * (ca - da), tb + slope * (cb - db)
        if (ta, ca) != (tb, cb):
            pieces.append(Segment(ta, ca, tb, cb))
    sides = []
    for t in positions:
        before = after = math.inf
        for piece in pieces:
            floor = math.dist(nearest_point(piece, (t, c_a1)), (t, c_a1)) / 2
            if min(piece.ax, piece.bx) < t:
                before = min(before, max(t - max(piece.ax, piece.bx), floor))
            if max(piece.ax, piece.bx) >= t:
                after = min(after, max(min(piece.ax, piece.bx) - t, floor))
        sides.append((before, after))
    return tuple(sides)


def projected_width(
    front: Front, c_a1: float, h_a: float, neighbors: Sequence[Neighbor] = ()
) -> tuple[float, list[Neighbor]]:
    """The width of A_Vc for the c_a1 that counts, and the neighbors that take a part of it.

    One in the same row takes what is nearer to it. One in front, or less than c_a1 behind, shares
    the overlap evenly.
    """
    half, scale = 1.5 * c_a1, c_a1 / front.c_a1
    spans = [
        [t - min(half, before), t + min(half, after)]
        for t, (before, after) in zip(front.along, front.sides, strict=True)
    ]
    start, end = spans[0][0], spans[-1][1]
    shares: list[tuple[float, float, float]] = []
    sharers = []
    for neighbor in neighbors:
        depth, t = front.edge.depth(neighbor[:2]), front.edge.along(neighbor[:2])
        reach = 1.5 * depth * scale
        if not 0 < depth < 2 * front.c_a1 or t + reach <= start or t - reach >= end:
            continue
        sharers.append(neighbor)
        if not _in_row(depth, front.c_a1):
            shares.append((t - reach, t + reach, min(1.0, min(reach, h_a) / min(half, h_a))))
            continue
        for span, own in zip(spans, front.along, strict=True):
            if t >= own:
                span[1] = min(span[1], max((own + t) / 2, t - reach))
            else:
                span[0] = max(span[0], min((own + t) / 2, t + reach))
    cuts = sorted({*(t for span in spans for t in span), *(t for s in shares for t in s[:2])})
    width = 0.0
    for a, b in pairwise(cuts):
        middle = (a + b) / 2
        if any(low < middle < high for low, high in spans):
            width += (b - a) / (1 + sum([w for low, high, w in shares if low < middle < high]))
    return width, sharers


class Strip(NamedTuple):
    """A point's place on a long, narrow face, such as the top of a wall."""

    axis: Vec2  # along its length
    width: float
    edge: float  # the distance to the nearer long side
    end: float


def strip_at(patch: Patch, point: Vec2) -> Strip:
    segments = patch.segments(max(site.seat.edge_distance for site in patch.sites) + 1.0)
    nearest = min(segments, key=lambda segment: distance_to(segment, [point]))
    x, y = unit(nearest.bx - nearest.ax, nearest.by - nearest.ay)
    at = patch.on_face(point)
    runs = [
        (patch.face.ray(at, (dx, dy)), patch.face.ray(at, (-dx, -dy)), (dx, dy))
        for dx, dy in ((x, y), (-y, x))
    ]
    across, along = sorted(runs, key=lambda run: run[0] + run[1])
    end, edge = min(along[:2]), min(across[:2])
    # Rays miss a corner that juts in beside the anchor.
    if (corner := distance_to(nearest, [point])) < min(edge, end) - TOLERANCE:
        edge = corner
    return Strip(along[2], across[0] + across[1], edge, end)
