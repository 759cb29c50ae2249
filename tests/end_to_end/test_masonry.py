"""Every column and limit of ESR-4042's Tables 2 and 3, from a block wall to a result."""

import math
from itertools import count
from typing import NamedTuple

import pytest

from samples.builder import DOWN, EAST, NORTH, AnchorKind, Builder, box
from samples.load_rows import LoadRows
from tests.end_to_end.harness import PASS, STEP, capacity, check, checks, kind, verdict


class Column(NamedTuple):
    anchor: AnchorKind
    tension: float
    toward: float  # directions 1 and 2
    away: float  # directions 3 and 4
    s_min: float
    c_cr: float
    c_min: float
    tension_factor: float
    shear_factor: float


def screw(diameter, embedment):
    return kind("Screw-Bolt+", diameter, embedment)


FACE = {
    column.anchor.name: column
    for column in (
        Column(screw(0.25, 1.625), 315, 400, 400, 2, 3.75, 1.25, 0.60, 0.35),
        Column(screw(0.25, 2.5), 605, 505, 505, 2, 3.75, 1.25, 0.60, 0.35),
        Column(screw(0.375, 2), 450, 815, 815, 3, 6, 1.5, 0.70, 0.27),
        Column(screw(0.375, 3.25), 1085, 935, 935, 3, 6, 1.5, 0.70, 0.27),
        Column(screw(0.5, 2.5), 610, 1380, 1380, 4, 8, 2.625, 0.75, 0.20),
        Column(screw(0.5, 4.25), 1190, 2180, 2180, 4, 8, 2.625, 0.75, 0.20),
        Column(screw(0.625, 3.25), 880, 2090, 2225, 4, 10, 3.375, 0.90, 0.23),
        Column(screw(0.625, 5), 1270, 2640, 2640, 4, 10, 3.375, 0.90, 0.23),
        Column(screw(0.75, 4), 1150, 2800, 3330, 4, 12, 4, 1.00, 0.25),
        Column(screw(0.75, 6.25), 1355, 3100, 3685, 4, 12, 4, 1.00, 0.25),
    )
}
# The anchor; least spacing and end distance; tension at 1 3/4 in; shear across and along the wall.
TOP = {
    "1/2": (screw(0.5, 4.25), 2, 8, 810, 255, 580),
    "5/8": (screw(0.625, 5), 10, 10, 900, 260, 950),
    "3/4": (screw(0.75, 6.25), 12, 12, 1215, 260, 990),
}
HALF = screw(0.5, 4.25)
LIGHT = {"tension": 40, "shear": 40, "load_type": "service"}
HEIGHT = 240
each_column = pytest.mark.parametrize("name", FACE)
each_top_column = pytest.mark.parametrize("name", TOP)


def allowable(connection):
    return capacity(connection, "masonry-tension"), capacity(connection, "masonry-shear")


@pytest.fixture(scope="module")
def face():
    model, loads = Builder(), LoadRows()
    for y, (name, column) in zip(count(0, 48), FACE.items(), strict=False):
        model.block_wall((0, y), (240, y), height=HEIGHT)

        def put(x, z, what, load=LIGHT, y=y, name=name, anchor=column.anchor):
            model.anchor((x, y, z), NORTH, anchor, label=f"{name} {what}", **load)

        put(60, 30, "field")
        put(column.c_min, 30, "at the end")
        put(column.c_min - STEP, 60, "past the end")
        put((column.c_min + column.c_cr) / 2, 90, "halfway")
        put(column.c_min, HEIGHT - column.c_min, "corner")
        for z, what, sign in ((120, "toward", -1), (150, "away", 1)):
            put(column.c_min, z, what, {})
            loads.add(f"{name} {what}", "S", "service", (sign * 50, 0, 0))
        for z, gap in ((30, column.s_min), (60, column.s_min - STEP)):
            put(120, z, f"pair {gap}")
            put(120 + gap, z, f"pair {gap}")
        # Equal shares of tension and shear reach 1 at 0.5, or at 0.66 with the exponent 5/3.
        limit = 0.5 ** (3 / 5) if column.anchor.diameter >= 0.5 else 0.5
        for z, what, share in ((30, "under", limit - 0.01), (60, "over", limit + 0.01)):
            both = {"tension": share * column.tension, "shear": share * column.toward}
            put(180, z, what, {**both, "load_type": "service"})
    return check(model, loads=loads)


@each_column
def test_the_full_loads_far_from_edges(face, name):
    column, connection = FACE[name], face[f"{name} field"]
    assert verdict(connection) == PASS
    assert connection.setting == "masonry-face"
    assert allowable(connection) == pytest.approx((column.tension, column.toward))


@each_column
def test_edge_factors_are_interpolated_and_multiplied(face, name):
    column = FACE[name]
    tension, shear = column.tension_factor, column.shear_factor
    at_the_end = (column.tension * tension, column.toward * shear)
    assert allowable(face[f"{name} at the end"]) == pytest.approx(at_the_end, rel=1e-3)
    halfway = (column.tension * (1 + tension) / 2, column.toward * (1 + shear) / 2)
    assert allowable(face[f"{name} halfway"]) == pytest.approx(halfway, rel=1e-3)
    in_the_corner = capacity(face[f"{name} corner"], "masonry-tension")
    assert in_the_corner == pytest.approx(column.tension * tension**2, rel=1e-3)


@each_column
def test_only_shear_toward_the_end_is_reduced(face, name):
    column = FACE[name]
    toward = capacity(face[f"{name} toward"], "masonry-shear")
    assert toward == pytest.approx(column.toward * column.shear_factor, rel=1e-3)
    # Away from one end is toward the other, so either printed value can be argued.
    away = capacity(face[f"{name} away"], "masonry-shear")
    assert away in (pytest.approx(column.toward), pytest.approx(column.away))


@each_column
def test_the_end_and_spacing_limits(face, name):
    s_min = FACE[name].s_min
    assert verdict(face[f"{name} at the end"]) == PASS
    assert verdict(face[f"{name} past the end"]) == ("fail", {"edge-distance"})
    assert verdict(face[f"{name} pair {s_min}"]) == PASS
    assert verdict(face[f"{name} pair {s_min - STEP}"]) == ("fail", {"spacing"})


@each_column
def test_the_interaction_exponent(face, name):
    assert verdict(face[f"{name} under"]) == PASS
    assert verdict(face[f"{name} over"]) == ("fail", {"overloaded"})


@pytest.fixture(scope="module")
def top():
    model, loads = Builder(), LoadRows()
    for y, (name, (anchor, s_min, end, *_)) in zip(count(0, 48), TOP.items(), strict=False):
        model.block_wall((0, y), (600, y), height=96)

        def put(x, edge, what, load=LIGHT, y=y, name=name, anchor=anchor):
            model.anchor((x, y + edge, 96), DOWN, anchor, label=f"{name} {what}", **load)

        put(end, 3.75, "at the end")
        put(600 - end + STEP, 3.75, "past the end")
        for x, edge in ((40, 1.75), (80, 1.75 - STEP), (120, 2.75), (160, 3.75)):
            put(x, edge, f"edge {edge}")
        put(200, 1.75, "along", {})
        loads.add(f"{name} along", "S", "service", (50, 0, 0))
        for x, gap in ((240, s_min), (280, s_min - STEP), (320, s_min + 3)):
            put(x, 3.75, f"gap {gap}")
            put(x + gap, 3.75, f"gap {gap} neighbor")
    return check(model, loads=loads)


@each_top_column
def test_the_top_of_a_wall(top, name):
    *_, tension, across, along = TOP[name]
    connection = top[f"{name} edge 1.75"]
    assert verdict(connection) == PASS
    assert connection.setting == "masonry-top"
    assert allowable(connection) == pytest.approx((tension, across))
    assert checks(connection)["interaction"].utilization == pytest.approx(
        40 / tension + 40 / across, rel=1e-3
    )
    assert capacity(top[f"{name} along"], "masonry-shear") == pytest.approx(along)


@each_top_column
def test_the_limits_in_the_top(top, name):
    s_min = TOP[name][1]
    assert verdict(top[f"{name} edge {1.75 - STEP}"]) == ("fail", {"edge-distance"})
    assert verdict(top[f"{name} at the end"]) == PASS
    assert verdict(top[f"{name} past the end"]) == ("fail", {"edge-distance"})
    assert verdict(top[f"{name} gap {s_min}"]) == PASS
    assert verdict(top[f"{name} gap {s_min - STEP}"]) == ("fail", {"spacing"})


@pytest.mark.parametrize(
    ("what", "tension"),
    [("edge 3.75", 1210), ("edge 2.75", 1010), ("gap 2", 0.4 * 1210), ("gap 5", 0.7 * 1210)],
)
def test_the_half_inch_anchor_interpolates_in_the_top(top, what, tension):
    assert capacity(top[f"1/2 {what}"], "masonry-tension") == pytest.approx(tension, rel=1e-3)


COURSING = """
[[hosts]]
select = 'IfcWall, Name="Coursed"'
coursing = { origin = ["0 in", "0 in", "0 in"] }
"""


@pytest.fixture(scope="module")
def walls():
    model = Builder()
    model.block_wall((0, 0), (240, 0), name="Coursed")
    # In the third course the head joints are at multiples of 16 in, and in the fourth between.
    for label, x, z in (
        ("clear of the joint", 33.25, 20),
        ("at the joint", 65.25 - STEP, 20),
        ("over the joint", 96, 28),
        ("at the next joint", 136, 28),
    ):
        model.anchor((x, 0, z), NORTH, HALF, label=label, **LIGHT)
    for label, x, heights in (("two", 164, (17, 20)), ("three", 196, (17, 20, 23))):
        for z in heights:
            model.anchor((x, 0, z), NORTH, screw(0.25, 2.5), label=f"{label} in a cell", **LIGHT)
    ys = count(48, 48)
    for label, wall, anchor, load in (
        ("weak", {"strength": 1490}, HALF, LIGHT),
        ("hollow", {"grouted": False}, HALF, LIGHT),
        ("grout unknown", {"grouted": None}, HALF, LIGHT),
        ("strength unknown", {"strength": None}, HALF, LIGHT),
        ("another product", {}, kind("Titen HD", 0.5, 4), LIGHT),
        ("factored", {}, HALF, {"tension": 40}),
    ):
        y = next(ys)
        model.block_wall((0, y), (96, y), **wall)
        model.anchor((48, y, 48), NORTH, anchor, label=label, **load)
    y = next(ys)
    model.cut(model.block_wall((0, y), (96, y)), box((40, y - 1, -1), (76, y + 9, 84)), "Door")
    model.anchor((36, y, 70), NORTH, HALF, label="by the door", **LIGHT)
    model.anchor((76, y + 3.8125, 40), EAST, HALF, label="in the jamb", **LIGHT)
    model.anchor((0, y + 3.8125, 48), EAST, screw(0.25, 2.5), label="in the end", **LIGHT)
    y = next(ys)
    layers = [("Plaster", 0.625), ("Concrete Masonry Units", 7.625), ("Plaster", 0.625)]
    model.wall((0, y), (96, y), 8.875, material=layers, strength=1500, host={"Grouted": True})
    model.anchor((48, y + 0.625, 48), NORTH, HALF, label="inner layer", **LIGHT)
    return check(model, mapping=COURSING)


@pytest.mark.parametrize(
    ("label", "status", "code"),
    [
        ("clear of the joint", "pass", None),
        ("over the joint", "pass", None),
        ("two in a cell", "pass", None),
        ("in the end", "pass", None),
        ("inner layer", "pass", None),
        ("at the joint", "fail", "edge-distance"),
        ("at the next joint", "fail", "edge-distance"),
        ("three in a cell", "fail", "spacing"),
        ("weak", "fail", "concrete-strength"),
        ("hollow", "fail", "not-qualified"),
        ("another product", "fail", "not-qualified"),
        ("grout unknown", "unchecked", "missing-data"),
        ("strength unknown", "unchecked", "unknown-strength"),
        ("factored", "unchecked", "missing-data"),
    ],
)
def test_the_conditions_of_use(walls, label, status, code):
    assert verdict(walls[label]) == (status, {code} if code else set())


@pytest.mark.parametrize(("label", "edges"), [("by the door", [4]), ("in the jamb", [3.8125] * 2)])
def test_an_opening_makes_ends(walls, label, edges):
    factors = [0.75 + 0.25 * (edge - 2.625) / (8 - 2.625) for edge in edges]
    assert verdict(walls[label]) == PASS
    tension = capacity(walls[label], "masonry-tension")
    assert tension == pytest.approx(1190 * math.prod(factors), rel=1e-3)


def test_plaster_is_not_block(walls):
    (anchor,) = walls["inner layer"].anchors
    assert (anchor.embedment, anchor.thickness) == pytest.approx((4.25, 7.625), abs=0.01)
