"""A load table, filled while the models are built."""

import csv
from pathlib import Path

from samples.shapes import ORIGIN, Vec3

HEADER = (
    *("connection", "case", "type"),
    *(f"F{axis} [lbf]" for axis in "xyz"),
    *(f"M{axis} [lbf-in]" for axis in "xyz"),
)


class LoadRows:
    def __init__(self) -> None:
        self.rows: list[tuple[str, ...]] = []

    def add(self, label: str, case: str, kind: str, force: Vec3, moment: Vec3 = ORIGIN) -> None:
        parts = (*force, *moment)
        self.rows.append((label, case, kind, *(f"{round(part, 1) + 0:.10g}" for part in parts)))

    def write(self, path: Path) -> Path:
        with path.open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream, lineterminator="\n").writerows([HEADER, *self.rows])
        return path
