"""A published value beside ours."""

from typing import NamedTuple


class Comparison(NamedTuple):
    source: str
    quantity: str
    published: float
    ours: float
    tolerance: float
    right: float | None = None  # where the source is wrong, or takes another convention
    note: str = ""
