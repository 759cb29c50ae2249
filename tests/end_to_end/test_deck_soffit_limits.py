"""Each limit of the soffit figures, at the limit and just beyond it."""

from dataclasses import dataclass, replace

import pytest

from samples.builder import UP, AnchorKind, Builder, Deck
from tests.end_to_end.harness import PASS, STEP, check, codes, kind, verdict


@dataclass(frozen=True)
class Bay:
    """One small deck slab, with an anchor in its soffit."""

    anchor: AnchorKind
    depth: float
    lower_width: float
    topping: float
    grade: float  # ksi
    gauge: int = 20
    strength: float = 3000
    weight: str = "sand-lightweight"
    offset: float = 0  # from a lower flute's center
    edge: float = 20
    neighbor: float | None = None  # along the flute

    def build(self, model, x, label):
        pitch, upper_width = (12, 4.5) if self.lower_width > 3 else (6, 3.25)
        deck = Deck(self.depth, pitch, self.lower_width, upper_width)
        host = {
            "DeckGauge": self.gauge,
            "DeckYieldStrength": f"{self.grade} ksi",
            "Weight": self.weight,
        }
        extent = (x - 15, -self.edge, x + 15, 40)
        top = self.depth + self.topping
        model.deck_slab(extent, deck, self.topping, top, strength=self.strength, host=host)
        point = (x + self.offset, 0, deck.height(self.offset))
        model.anchor(point, UP, self.anchor, label=label, tension=50)
        if self.neighbor:
            beside = (point[0], self.neighbor, point[2])
            model.anchor(beside, UP, self.anchor, label=f"{label} neighbor", tension=50)


SCREW_BOLT = kind("Screw-Bolt+", 0.375, 2)
HANGERMATE = kind("Hangermate+", 0.375, 2, 0.375)
WEDGE = kind("Power-Stud+ SD2", 0.375, 2.375)

# Each figure at all its limits at once, with its greatest offset from the flute's center.
FIGURES = {
    "ESR-3889 5A": (Bay(SCREW_BOLT, 3, 3.875, 2.5, 50), 15 / 16),
    "ESR-3889 5B": (Bay(SCREW_BOLT, 1.5, 1.75, 2.5, 50), 0),
    "ESR-3889 6A": (Bay(HANGERMATE, 3, 3.875, 2.5, 50), 15 / 16),
    "ESR-3889 6B": (Bay(HANGERMATE, 1.5, 1.75, 2.5, 50), 0),
    "ESR-2502 5A": (Bay(WEDGE, 3, 4.5, 1.5, 33), 1),
    "ESR-2502 5B": (Bay(WEDGE, 3, 3.875, 2, 50), 15 / 16),
    "ESR-2502 5C": (Bay(WEDGE, 1.5, 1.75, 2.25, 33), 1 / 8),
    "ESR-2713 3": (Bay(kind("Titen HD", 0.375, 2.5), 3, 4.5, 1.5, 33), 1),
    "ESR-2713 5": (Bay(kind("Titen HD", 0.25, 1.625), 1.5, 1.75, 3.25, 50), 1 / 4),
}
PROFILE = {"not-qualified", "thickness"}
THIN = {"thickness"}


def limits():
    """The name, the bay at the limit, what puts it outside, and the findings that may say so."""
    for name, (bay, offset) in FIGURES.items():
        narrower = {"lower_width": bay.lower_width - STEP}
        yield f"{name} flute width", bay, narrower, {"not-qualified", "flute-position"}
        yield f"{name} topping", bay, {"topping": bay.topping - STEP}, PROFILE
        yield f"{name} depth", bay, {"depth": bay.depth + STEP}, {"not-qualified"}
        yield f"{name} grade", bay, {"grade": bay.grade - 1}, {"not-qualified"}
        yield f"{name} gauge", bay, {"gauge": 22}, {"not-qualified"}
        beyond = {"offset": -offset - STEP}
        yield f"{name} offset", replace(bay, offset=offset), beyond, {"flute-position"}
    for name in ("ESR-3889 5A", "ESR-2502 5B", "ESR-2713 3"):
        bay, _ = FIGURES[name]
        yield f"{name} strength", bay, {"strength": 2990}, {"concrete-strength"}
        yield f"{name} weight", bay, {"weight": "all-lightweight"}, {"not-qualified"}
    bay, _ = FIGURES["ESR-3889 5A"]
    yield "on the web", bay, {"offset": 3}, {"flute-position"}
    yield "total thickness 5 1/2", bay, {"depth": 3 - STEP}, PROFILE
    deep = replace(bay, anchor=kind("Screw-Bolt+", 0.75, 4.25), topping=3.25)
    yield "total thickness 6 1/4", deep, {"topping": 3.25 - STEP}, PROFILE
    # The hole is 2 3/8 in deep, and keeps 3/4 in of concrete over it.
    upper = replace(bay, offset=6, topping=3.125)
    yield "hole clearance, upper flute", upper, {"topping": 3.125 - STEP}, THIN
    # Here it is 5 1/4 in deep.
    long = replace(FIGURES["ESR-2502 5A"][0], anchor=kind("Power-Stud+ SD2", 0.625, 4.875))
    yield "hole clearance, lower flute", replace(long, topping=3), {"topping": 3 - STEP}, THIN
    over = replace(FIGURES["ESR-2502 5C"][0], offset=3, topping=3.75)
    yield "ESR-2502 5C upper flute topping", over, {"topping": 3.75 - STEP}, PROFILE
    widths = 1.5 * 3.875
    yield (
        "1.5 flute widths",
        replace(bay, neighbor=widths),
        {"neighbor": widths - STEP},
        {"spacing"},
    )
    depths = 3 * 3.08
    yield "3 h_ef", replace(deep, neighbor=depths), {"neighbor": depths - STEP}, {"spacing"}
    yield "slab edge", replace(bay, edge=1.5), {"edge": 1.5 - STEP}, {"edge-distance"}


LIMITS = {name: (bay, replace(bay, **change), found) for name, bay, change, found in limits()}
BAYS = {bay for inside, outside, _ in LIMITS.values() for bay in (inside, outside)}
LABELS = {bay: f"Bay {number}" for number, bay in enumerate(sorted(BAYS, key=repr))}


@pytest.fixture(scope="module")
def checked():
    model = Builder()
    for number, (bay, label) in enumerate(LABELS.items()):
        bay.build(model, 72 * number, label)
    return check(model)


@pytest.mark.parametrize("name", LIMITS)
def test_a_limit_passes_when_met_and_fails_just_beyond(checked, name):
    inside, outside, expected = LIMITS[name]
    assert verdict(checked[LABELS[inside]]) == PASS
    beyond = checked[LABELS[outside]]
    assert beyond.status == "fail"
    assert codes(beyond) <= expected
