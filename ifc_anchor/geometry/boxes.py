"""Which of many boxes meet which."""

from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from ifc_anchor.model import Array

Indices = NDArray[np.intp]

_FEW_PAIRS = 2_000  # up to here, comparing all with all is quicker than a tree
_CHUNK = 10_000


class BoxIndex:
    """Axis-aligned boxes, each given by its low and its high corner."""

    def __init__(self, low: Array, high: Array) -> None:
        self.low = low
        self.high = high

    def meeting(self, low: Array, high: Array) -> tuple[Indices, Indices]:
        """The pairs that overlap: positions among the boxes asked about, and among ours."""
        if len(low) * len(self.low) <= _FEW_PAIRS:
            meet = (low[:, None] <= self.high) & (high[:, None] >= self.low)
            asked, ours = np.nonzero(meet.all(axis=2))
            return asked, ours
        found = []
        for start in range(0, len(low), _CHUNK):
            part = slice(start, start + _CHUNK)
            asked, ours = self._tree.query(_plans(low[part], high[part]))
            asked = asked + start
            meet = (low[asked, 2] <= self.high[ours, 2]) & (high[asked, 2] >= self.low[ours, 2])
            found.append((asked[meet], ours[meet]))
        return np.concatenate([a for a, _ in found]), np.concatenate([b for _, b in found])

    def distances(self, points: Array) -> Array:
        """From each point (rows) to each box (columns)."""
        gaps = np.maximum(np.maximum(self.low - points[:, None], points[:, None] - self.high), 0)
        distances: Array = np.sqrt(np.einsum("pbi,pbi->pb", gaps, gaps))
        return distances

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(_plans(self.low, self.high))


def grouped(keys: Indices, values: Indices) -> list[tuple[int, Indices]]:
    """Each key once, in order, with its values."""
    if len(keys) <= 1:
        return [(key, values) for key in keys.tolist()]
    order = np.argsort(keys, kind="stable")
    keys, values = keys[order], values[order]
    starts = [0, *((keys[1:] != keys[:-1]).nonzero()[0] + 1).tolist(), len(keys)]
    return [(int(keys[a]), values[a:b]) for a, b in pairwise(starts)]


def connected(count: int, first: Indices, second: Indices) -> Indices:
    """For each of `count` things, the lowest-numbered one that these links join it to."""
    labels = np.arange(count)
    while (labels[first] != labels[second]).any():
        a, b = labels[first], labels[second]
        np.minimum.at(labels, np.maximum(a, b), np.minimum(a, b))
        while (labels != labels[labels]).any():
            labels = labels[labels]
    return labels


def _plans(low: Array, high: Array) -> NDArray[np.object_]:
    # A diagonal has the same envelope as its box, and is cheaper to make.
    return np.asarray(shapely.linestrings(np.stack([low[:, :2], high[:, :2]], axis=1)))
