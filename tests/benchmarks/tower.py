"""Builds a seeded tower with any number of anchors, in four trades' files.

A floor is a grid of cells. A cell holds an opening or a connection, at a random place in it.
Every third floor is on steel deck, ribbed in the model or only named, in turn.
"""

import math
import random
from dataclasses import dataclass
from pathlib import Path

from samples.builder import (
    DOWN,
    UP,
    AnchorKind,
    Builder,
    Circle,
    Deck,
    Element,
    centered,
    rectangle,
)
from samples.load_rows import LoadRows

VARIANTS = ("default", "all-fail", "one-slab", "twenty-cases")
ANCHORS_PER_FLOOR = 2000
CELL = 48
STOREY_HEIGHT = 156
SLAB = 8
DECK, TOPPING = Deck(), 3.25
MOST_OPENINGS = {"solid": 1000, "deck": 24}
OPENINGS_PER_ANCHOR = 0.1
FAULTY = 0.03  # the share of connections that get too much load, or stand too near something

HANGERMATE = AnchorKind("Rod hanger A", 0.375, 2.5, "Hangermate+", 0.375, 0.75)
TITEN_HANGER = AnchorKind("Rod hanger B", 0.375, 2.5, "Titen HD Rod Hanger", 0.375, 0.75)
SCREW = AnchorKind("Screw anchor 3/8", 0.375, 2.5, "Screw-Bolt+")
SHORT_SCREW = AnchorKind("Screw anchor 1/2", 0.5, 2.5, "Screw-Bolt+", projection=0.5)
WEDGE = AnchorKind("Wedge anchor 1/2", 0.5, 3.75, "Power-Stud+ SD2", projection=0.5)

MAPPING = """\
[[hosts]]
select = 'IfcSlab, Name=/.*Metal Deck/'

[hosts.deck]
depth = "3 in"
pitch = "12 in"
lower_width = "4.75 in"
upper_width = "4.75 in"
span_direction = [0, 1]
flute_origin = ["0 in", "0 in"]
"""


@dataclass(frozen=True)
class Tower:
    """The files of one project."""

    folder: Path

    @property
    def models(self) -> list[Path]:
        return sorted(self.folder.glob("*.ifc"))

    @property
    def mapping(self) -> Path:
        return self.folder / "mapping.toml"

    @property
    def loads(self) -> Path:
        return self.folder / "loads.csv"


def build(folder: Path, anchors: int, variant: str = "default", seed: int = 1) -> Tower:
    """Writes a tower of exactly that many anchors."""
    folder.mkdir(parents=True, exist_ok=True)
    site = _Site(variant, random.Random(seed))
    per_floor = anchors if variant == "one-slab" else ANCHORS_PER_FLOOR
    # Even a small tower gets its deck floor.
    floors = 1 if variant == "one-slab" else max(3, math.ceil(anchors / per_floor))
    for level in range(floors):
        site.floor(level, len(range(level, anchors, floors)))
    for model in site.models:
        model.write(folder)
    tower = Tower(folder)
    site.loads.write(tower.loads)
    # Last, so that its presence shows a finished tower.
    tower.mapping.write_text(MAPPING if floors >= 6 else "", encoding="utf-8")
    return tower


def _anchor(model: Builder, *place: object, **inputs: object) -> Element:
    """Exports give each element sets that are nothing to us, and they count in the reading."""
    return model.anchor(*place, **inputs, properties={"Phasing": {"Phase": "New construction"}})


class _Site:
    def __init__(self, variant: str, chance: random.Random) -> None:
        self.variant, self.chance = variant, chance
        self.structure = Builder("IFC4", "in", name="structure", project="Tower")
        self.mechanical = Builder("IFC4", "mm", name="mechanical", project="Tower")
        self.plumbing = Builder("IFC2X3", "ft", name="plumbing", project="Tower")
        self.electrical = Builder("IFC4", "m", name="electrical", project="Tower")
        self.models = (self.structure, self.mechanical, self.plumbing, self.electrical)
        self.loads = LoadRows()
        self.labels = 0
        self.top, self.on_deck = 0.0, False

    def floor(self, level: int, anchors: int) -> None:
        self.top, self.on_deck = level * STOREY_HEIGHT, level % 3 == 2
        for model in self.models:
            model.storey(f"Level {level + 1}", self.top)
        most = MOST_OPENINGS["deck" if self.on_deck else "solid"]
        opening_count = min(round(anchors * OPENINGS_PER_ANCHOR), most)
        side = math.ceil(math.sqrt(anchors * 0.8 + opening_count)) + 3
        cells = [((i + 0.5) * CELL, (j + 0.5) * CELL) for i in range(side) for j in range(side)]
        self.chance.shuffle(cells)
        openings = []
        for x, y in (cells.pop() for _ in range(opening_count)):
            width = self.chance.choice((4, 6, 8, 12, 18, 24))
            openings.append(Circle(x, y, width) if width <= 8 else centered(x, y, width, 20))
            if not self.on_deck and self.chance.random() < 0.4:
                gap = self.chance.uniform(0.8, 6)
                anchors -= self._hanger(x + width / 2 + gap, y + self.chance.uniform(-2, 2))
        extent = (0, 0, side * CELL, side * CELL)
        if self.on_deck:
            form = "ribbed" if level % 6 == 2 else "named"
            self.structure.deck_slab(extent, DECK, TOPPING, self.top, form=form, openings=openings)
        else:
            self.structure.slab(rectangle(*extent), SLAB, self.top, openings=openings)
        while anchors > 0:
            x, y = (middle + self.chance.uniform(-14, 14) for middle in cells.pop())
            anchors -= self._connection(x, y, anchors)

    def _connection(self, x: float, y: float, most: int) -> int:
        """Fills one cell, and returns how many anchors that took."""
        draw = self.chance.random()
        if draw < 0.09 and most >= 4:
            return self._base_plate(x, y)
        if self.on_deck:
            x = round(x / DECK.pitch) * DECK.pitch + self.chance.uniform(-0.9, 0.9)
        if draw < 0.29 and most >= 2:
            return self._pair(x, y)
        if draw < 0.35 and most >= 2:  # another hanger nearby, whose breakout may overlap
            gap = self.chance.uniform(6, 14) if self.on_deck else self.chance.uniform(2.5, 7)
            return self._hanger(x, y - gap / 2) + self._hanger(x, y + gap / 2)
        return self._hanger(x, y)

    def _hanger(self, x: float, y: float) -> int:
        point, tension = (x, y, self._soffit()), self._load(120, 640)
        mechanical = self.chance.random() < 0.55
        label = self._label("H" if mechanical else "P")
        if mechanical and self.variant != "twenty-cases":
            _anchor(self.mechanical, point, UP, HANGERMATE, label=label, tension=tension)
            return 1
        if mechanical:
            _anchor(self.mechanical, point, UP, HANGERMATE, label=label)
        else:
            _anchor(self.plumbing, point, UP, TITEN_HANGER, label=label)
        self._rows(label, 1, tension, 0, 0)
        return 1

    def _pair(self, x: float, y: float) -> int:
        label, half = self._label("E"), 4 if self.on_deck else self.chance.choice((2, 3, 4))
        for offset in (-half, half):
            _anchor(self.electrical, (x, y + offset, self._soffit()), UP, SCREW, label=label)
        self._rows(label, 1, self._load(300, 1200), 0.3, 0)
        return 2

    def _base_plate(self, x: float, y: float) -> int:
        label, gauge = self._label("BP"), self.chance.choice((6, 7, 8, 10))
        kind = SHORT_SCREW if self.on_deck else WEDGE
        corners = centered(x, y, gauge, gauge)
        parts = [_anchor(self.structure, (*corner, self.top), DOWN, kind) for corner in corners]
        parts.append(self.structure.plate(centered(x, y, gauge + 3, gauge + 3), self.top))
        self.structure.assembly(parts, "Post base", label=label)
        uplift = self._load(300, 900) * (1 if self.on_deck else 2.5)
        if self.variant == "all-fail":
            uplift *= 2.5  # the widest plates hold six times their usual load
        self._rows(label, 2, -uplift, 0.5, 4)
        return 4

    def _rows(self, label: str, cases: int, down: float, shear_share: float, arm: float) -> None:
        """Cases that differ in size and direction. The first has the full load."""
        for case in range(20 if self.variant == "twenty-cases" else cases):
            force = down * (self.chance.uniform(0.5, 1) if case else 1)
            shear = abs(force) * shear_share * self.chance.uniform(0.3, 1)
            angle = self.chance.uniform(0, math.tau)
            fx, fy = shear * math.cos(angle), shear * math.sin(angle)
            self.loads.add(
                label, f"LC{case + 1}", "factored", (fx, fy, -force), (-fy * arm, fx * arm, 0)
            )

    def _load(self, least: float, most: float) -> float:
        if self.variant == "all-fail":
            return round(most * self.chance.uniform(3, 6))
        faulty = self.chance.random() < FAULTY
        return round(
            most * self.chance.uniform(2, 4) if faulty else self.chance.uniform(least, most)
        )

    def _soffit(self) -> float:
        return self.top - (TOPPING + DECK.depth if self.on_deck else SLAB)

    def _label(self, trade: str) -> str:
        self.labels += 1
        return f"{trade}-{self.labels}"
