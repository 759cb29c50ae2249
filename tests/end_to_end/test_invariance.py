"""Turning or moving a model, or changing its unit, its schema or its order, changes no result."""

import pytest

from samples.builder import DOWN, NORTH, TITEN_HD, UP, Builder, Circle, Deck, centered
from samples.load_rows import LoadRows
from tests.end_to_end.harness import check, checks, codes, kind

HANGER, BLOCK_SCREW = kind("Screw-Bolt+", 0.375, 2), kind("Screw-Bolt+", 0.5, 4.25)
OUTLINE = ((0, 0), (200, 0), (200, 60), (150, 60), (150, 120), (40, 120), (0, 80))

# Label: the anchors' points, direction and kind; then a force and a moment, or None for magnitudes.
CONNECTIONS = {
    "field": ([(100, 30, 0)], DOWN, TITEN_HD, None),
    "corner": ([(2.5, 3, 0)], DOWN, TITEN_HD, None),
    "too near": ([(60, 1.5, 0)], DOWN, TITEN_HD, None),
    "at the limit": ([(90, 1.75, 0)], DOWN, TITEN_HD, None),
    "skew edge": ([(22, 98, 0)], DOWN, TITEN_HD, ((-300, 200, 500), (0, 0, 0))),
    "inner corner": ([(148, 58, 0)], DOWN, TITEN_HD, None),
    "opening": ([(71, 58, -8), (71, 63, -8)], UP, TITEN_HD, ((400, 150, -900), (800, 0, 0))),
    "sleeve": ([(120, 84.5, -8)], UP, TITEN_HD, None),
    "neighbor": ([(100, 100, -8)], UP, TITEN_HD, None),
    "its neighbor": ([(103, 102, -8)], UP, HANGER, None),
    "askew group": (
        [(170, 4, 0), (176, 5, 0), (172, 10, 0)],
        DOWN,
        TITEN_HD,
        ((500, -700, 1200), (1500, -2500, 1800)),
    ),
    "field group": ([(x, y, 0) for x, y in centered(40, 30, 4, 5)], DOWN, TITEN_HD, None),
    "wall": ([(4, 200, 40), (4, 200, 45)], NORTH, TITEN_HD, ((0, -500, -800), (2000, 0, 0))),
    "block": ([(5, 300, 48)], NORTH, BLOCK_SCREW, ((-200, -150, -100), (0, 0, 0))),
    "lower flute": ([(325, 30, -6.25)], UP, HANGER, None),
    "web": ([(327, 60, -4.75)], UP, HANGER, None),
    "deck top": ([(350, 3, 0)], DOWN, HANGER, None),
}


def run(schema="IFC4", unit="in", reverse=False, **placement):
    model, loads = Builder(schema, unit, **placement), LoadRows()
    model.slab(OUTLINE, 8, openings=[centered(80, 60, 12, 20), Circle(120, 90, 6)])
    model.wall((0, 200), (96, 200))
    model.block_wall((0, 300), (96, 300))
    model.deck_slab((300, 0, 396, 96), Deck())
    anchors = []
    for label, (points, direction, anchor_kind, vectors) in CONNECTIONS.items():
        magnitudes = {} if vectors else {"tension": 350, "shear": 200}
        anchors += [(label, point, direction, anchor_kind, magnitudes) for point in points]
        if vectors:
            load_type = "service" if label == "block" else "factored"
            loads.add(label, "LC1", load_type, *map(model.vector, vectors))
    for label, *place, magnitudes in anchors[:: -1 if reverse else 1]:
        model.anchor(*place, label=label, **magnitudes)
    return model, check(model, loads=loads)


@pytest.fixture(scope="module")
def plain():
    return run()[1]


def test_the_scene_has_passes_and_failures(plain):
    failing = {label for label, connection in plain.items() if connection.status != "pass"}
    assert set(plain) == set(CONNECTIONS)
    assert failing == {"too near", "web"}


@pytest.mark.parametrize(
    "variant",
    [
        {"turn": 37},
        {"turn": 180},
        {"shift": (4.7e7, -2.1e7, 4000)},
        {"turn": 12, "axis": (1, 2, 0)},
        {"unit": "ft"},
        {"unit": "m", "schema": "IFC2X3"},
        {"unit": "mm", "schema": "IFC4X3", "turn": -101.5, "shift": (900, 12, -33)},
        {"reverse": True},
    ],
    ids=str,
)
def test_results_do_not_change(plain, variant):
    model, changed = run(**variant)
    for label, before in plain.items():
        after = changed[label]
        assert (after.status, after.setting) == (before.status, before.setting), label
        assert codes(after) == codes(before), label
        assert utilizations(after) == pytest.approx(utilizations(before), rel=2e-3), label
        step = -1 if variant.get("reverse") else 1
        for moved, anchor in zip(after.anchors[::step], before.anchors, strict=True):
            assert moved.point == pytest.approx(model.point(anchor.point), abs=0.01), label
            assert measures(moved) == pytest.approx(measures(anchor), abs=0.02), label


def utilizations(connection):
    return {name: found.utilization for name, found in checks(connection).items()}


def measures(anchor):
    return anchor.embedment, anchor.thickness, anchor.edge_distance
