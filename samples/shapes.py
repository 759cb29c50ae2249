"""Outlines and solids as plain values, in inches."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

Vec2 = tuple[float, float]
Vec3 = tuple[float, float, float]
Outline = Sequence[Vec2]

ORIGIN: Vec3 = (0, 0, 0)
UP: Vec3 = (0, 0, 1)
DOWN: Vec3 = (0, 0, -1)
EAST: Vec3 = (1, 0, 0)
WEST: Vec3 = (-1, 0, 0)
NORTH: Vec3 = (0, 1, 0)
SOUTH: Vec3 = (0, -1, 0)


def along(point: Vec3, direction: Vec3, distance: float) -> Vec3:
    """The point that lies `distance` further in `direction`."""
    x, y, z = unit(direction)
    return (point[0] + x * distance, point[1] + y * distance, point[2] + z * distance)


def unit(vector: Vec3) -> Vec3:
    length = math.hypot(*vector)
    return (vector[0] / length, vector[1] / length, vector[2] / length)


def rotated(vector: Vec3, degrees: float, axis: Vec3) -> Vec3:
    """Rodrigues' rotation."""
    k, v, angle = np.array(unit(axis)), np.array(vector), math.radians(degrees)
    cos, sin = math.cos(angle), math.sin(angle)
    x, y, z = (v * cos + np.cross(k, v) * sin + k * (k @ v) * (1 - cos)).tolist()
    return (x, y, z)


@dataclass(frozen=True)
class Frame:
    """A local coordinate system. Without `x`, X is as near to east as `z` allows."""

    origin: Vec3 = ORIGIN
    z: Vec3 = UP
    x: Vec3 | None = None

    def axes(self) -> tuple[Vec3, Vec3]:
        """The unit X and Z."""
        z = unit(self.z)
        x = self.x or (EAST if abs(z[0]) < 0.9 else NORTH)
        return unit(along(x, z, -(x[0] * z[0] + x[1] * z[1] + x[2] * z[2]))), z


@dataclass(frozen=True)
class Circle:
    x: float
    y: float
    diameter: float


@dataclass(frozen=True)
class Prism:
    """A profile in the frame's XY plane, extruded along its Z."""

    profile: Outline | Circle
    depth: float
    frame: Frame = Frame()


def rectangle(x0: float, y0: float, x1: float, y1: float) -> Outline:
    return ((x0, y0), (x1, y0), (x1, y1), (x0, y1))


def centered(x: float, y: float, width: float, length: float) -> Outline:
    return rectangle(x - width / 2, y - length / 2, x + width / 2, y + length / 2)


def upright(profile: Outline | Circle, bottom: float, top: float) -> Prism:
    return Prism(profile, top - bottom, Frame((0, 0, bottom)))


def box(low: Vec3, high: Vec3) -> Prism:
    return upright(rectangle(low[0], low[1], high[0], high[1]), low[2], high[2])


def cylinder(start: Vec3, end: Vec3, diameter: float) -> Prism:
    axis = (end[0] - start[0], end[1] - start[1], end[2] - start[2])
    return Prism(Circle(0, 0, diameter), math.dist(start, end), Frame(start, axis))


@dataclass(frozen=True)
class Deck:
    """A steel deck whose flutes run along Y, with a lower flute centered on x = `origin`."""

    depth: float = 3
    pitch: float = 12
    lower_width: float = 4.75
    upper_width: float = 4.75
    origin: float = 0

    def soffit(self, x0: float, x1: float) -> list[Vec2]:
        """The ribs from x0 to x1, as (x, height above the lower flutes)."""
        lower, upper = self.lower_width / 2, self.upper_width / 2
        corners = (lower, self.pitch / 2 - upper, self.pitch / 2 + upper, self.pitch - lower)
        first, last = (math.floor((x - self.origin) / self.pitch) for x in (x0, x1))
        xs = [self.origin + n * self.pitch + x for n in range(first, last + 1) for x in corners]
        return [(x, self.height(x)) for x in (x0, *(x for x in xs if x0 < x < x1), x1)]

    def height(self, x: float) -> float:
        """Of the soffit at x, above the lower flutes."""
        off_center = abs(math.remainder(x - self.origin, self.pitch))
        web = (self.pitch - self.lower_width - self.upper_width) / 2
        return self.depth * min(max((off_center - self.lower_width / 2) / web, 0), 1)
