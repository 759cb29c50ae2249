"""Vectors in space as tuples, which are quicker than arrays one at a time."""

from ifc_anchor.model import Array, Vec3


def dot(a: Vec3, b: Vec3) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def vector(values: Array) -> Vec3:
    """An array of three as a tuple, without negative zeros."""
    x, y, z = values.tolist()
    return x + 0.0, y + 0.0, z + 0.0
