"""Which of many small things touch, such as shanks and plates."""

import numpy as np
from numpy.typing import ArrayLike

from ifc_anchor.geometry.boxes import BoxIndex
from ifc_anchor.model import Array

# Seen from straight above, every storey's plates would lie on those of all the others.
_SLANTED = np.array([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.37, 0.61, 1.0]])


def boxes_around(points: ArrayLike, margin: float = 0.0) -> Array:
    """For n sets of points (n, m, 3), their boxes (n, 2, 3): the low and the high corner."""
    array = np.asarray(points, dtype=np.float64)
    return np.stack([array.min(axis=1) - margin, array.max(axis=1) + margin], axis=1)


def overlapping(first: Array, second: Array) -> list[tuple[int, int]]:
    """The positions of each box of `first` and box of `second` that meet, in order."""
    asked, indexed = first @ _SLANTED, second @ _SLANTED
    a, b = BoxIndex(indexed[:, 0], indexed[:, 1]).meeting(asked[:, 0], asked[:, 1])
    meet = ((first[a, 0] <= second[b, 1]) & (second[b, 0] <= first[a, 1])).all(axis=1)
    return sorted(zip(a[meet].tolist(), b[meet].tolist(), strict=True))
