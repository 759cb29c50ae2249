"""Real shapes in solid concrete, against ACI 318's closed formulas.

The anchor is a Titen HD 1/2 x 3 1/4 in cracked 4,000 psi concrete. ESR-2713 gives it h_ef = 2.35,
c_min = 1 3/4, s_min = 3, h_min = 5 and V_sa = 7,455, and pullout does not govern.
"""

import pytest

from samples.builder import DOWN, EAST, NORTH, UP, Builder, Circle, Frame, Prism, box, centered
from samples.load_rows import LoadRows
from samples.shapes import SOUTH, rectangle
from tests.end_to_end.harness import (
    PASS,
    STEP,
    basic_breakout,
    basic_shear_breakout,
    capacity,
    check,
    checks,
    near_one_edge,
    verdict,
)

H_EF = 2.35
REACH = 1.5 * H_EF
ALONE = 0.65 * basic_breakout(H_EF)
PULL = {"tension": 300}


def approx(value):
    return pytest.approx(value, rel=2e-3)


def breakout(connection):
    return capacity(connection, "tension-breakout")


@pytest.fixture(scope="module")
def shapes():
    model = Builder("IFC4", "ft", turn=17)
    slab = model.slab(rectangle(0, 0, 240, 120), 8, openings=[Circle(60, 60, 6)])
    model.cut(slab, box((100, 40, -1.5), (130, 80, 1)), "Recess")
    model.cut(slab, box((160, 40, -9), (190, 80, -4.5)), "Recess from below")
    model.cut(slab, box((200, 40, -9), (230, 80, -5)), "Recess from below")
    for label, point in {
        "field": (30, 30, 0),
        "edge": (30, 1.75, 0),
        "past the edge": (60, 1.75 - STEP, 0),
        "corner": (2, 2.5, 0),
        "sleeve": (65, 60, 0),
        "past the sleeve": (60, 55.5, 0),
        "by the recess": (98, 60, 0),
        "in the recess": (115, 60, -1.5),
        "over the thin part": (175, 60, 0),
        "by the thin part": (158, 60, 0),
        "clear of the thin part": (154, 45, 0),
        "just thick enough": (215, 60, 0),
        "buried": (90, 20, -3),
    }.items():
        model.anchor(point, DOWN, label=label, **PULL)
    model.anchor((30, 90, -8), UP, label="soffit", **PULL)

    stepped = [(0, -16), (96, -16), (96, -6), (48, -6), (48, 0), (0, 0)]
    model.host("IfcSlab", "Stepped", [Prism(stepped, 60, Frame((0, 260, 0), SOUTH))])
    model.anchor((46, 230, 0), DOWN, label="over the step", **PULL)
    model.anchor((72, 230, -6), DOWN, label="under the step", **PULL)

    model.wall((0, 300), (120, 300), thickness=6, height=96)
    model.anchor((60, 303, 96), DOWN, label="wall top", **PULL)
    model.anchor((118, 303, 96), DOWN, label="wall top, at its end", **PULL)
    model.anchor((0, 303, 48), EAST, label="wall end", **PULL)
    model.anchor((30, 300, 94), NORTH, label="wall face", **PULL)

    layers = [("Cement screed", 2), ("Concrete", 6)]
    model.slab(rectangle(0, 400, 60, 460), 8, material=layers)
    model.anchor((30, 430, -8), UP, label="under a screed", **PULL)
    model.slab(rectangle(100, 400, 160, 460), 6)
    model.anchor((130, 430, 0), DOWN, label="met from below", **PULL)
    model.anchor((131, 430, -6), UP, label="met from above", **PULL)
    return check(model)


@pytest.mark.parametrize(
    ("label", "share", "edge_distance", "thickness"),
    [
        ("field", 1, 30, 8),
        ("soffit", 1, 30, 8),
        ("edge", near_one_edge(H_EF, 1.75), 1.75, 8),
        ("corner", (REACH + 2) * (REACH + 2.5) / 4 / REACH**2 * (0.7 + 0.3 * 2 / REACH), 2, 8),
        ("by the recess", near_one_edge(H_EF, 2), 2, 8),
        ("just thick enough", 1, 25, 5),
        ("over the step", near_one_edge(H_EF, 2), 2, 16),
        ("wall top", 3 / REACH * (0.7 + 0.3 * 3 / REACH), 3, 96),
        ("wall end", 3 / REACH * (0.7 + 0.3 * 3 / REACH), 3, 120),
        ("wall face", near_one_edge(H_EF, 2), 2, 6),
        ("under a screed", 1, 30, 6),
    ],
)
def test_breakout_follows_the_real_outline(shapes, label, share, edge_distance, thickness):
    connection = shapes[label]
    (anchor,) = connection.anchors
    assert verdict(connection) == PASS
    assert breakout(connection) == approx(share * ALONE)
    measured = (anchor.embedment, anchor.edge_distance, anchor.thickness)
    assert measured == pytest.approx((3.25, edge_distance, thickness), abs=0.01)


@pytest.mark.parametrize(("label", "thickness"), [("in the recess", 6.5), ("under the step", 10)])
def test_a_lower_face_is_a_face_of_its_own(shapes, label, thickness):
    assert verdict(shapes[label]) == PASS
    assert shapes[label].anchors[0].thickness == pytest.approx(thickness, abs=0.01)
    assert breakout(shapes[label]) == approx(ALONE)


def test_three_near_edges_shorten_the_embedment(shapes):
    # Edges at 3, 3 and 2 in: h'_ef = 3 / 1.5, A_Nc = 6 (2 + 3) and psi_ed = 0.7 + 0.3 (2 / 3).
    expected = 0.65 * 30 / 36 * 0.9 * basic_breakout(2)
    assert breakout(shapes["wall top, at its end"]) == approx(expected)


def test_a_sleeve_costs_less_than_a_straight_edge(shapes):
    connection = shapes["sleeve"]
    assert connection.anchors[0].edge_distance == pytest.approx(2, abs=0.03)
    psi_ed = 0.7 + 0.3 * 2 / REACH
    assert near_one_edge(H_EF, 2) * ALONE < breakout(connection) < psi_ed * ALONE


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("past the edge", ("fail", {"edge-distance"})),
        ("past the sleeve", ("fail", {"edge-distance"})),
        ("over the thin part", ("fail", {"thickness"})),
        ("by the thin part", ("fail", {"thickness"})),
        ("clear of the thin part", PASS),
        ("met from below", ("fail", {"spacing"})),
    ],
)
def test_the_installation_limits(shapes, label, expected):
    assert verdict(shapes[label]) == expected


def test_an_anchor_that_lies_wholly_inside_its_host_does_not_pass(shapes):
    assert shapes["buried"].status == "unchecked"


def test_a_joint_is_an_edge_unless_the_casting_is_declared_one():
    model = Builder()
    model.slab(rectangle(0, 0, 60, 60))
    model.slab(rectangle(60, 0, 120, 60))
    model.anchor((59, 30, 0), label="A", **PULL)
    assert verdict(check(model)["A"]) == ("fail", {"edge-distance"})
    joined = check(model, mapping='[[hosts]]\nselect = "IfcSlab"\nmonolithic = true')["A"]
    assert verdict(joined) == PASS
    assert breakout(joined) == approx(ALONE)


def test_neighbors_in_other_files_share_the_concrete_as_a_group_would():
    structure = Builder("IFC4", "ft", name="structure")
    ducts, pipes = Builder("IFC4X3", "mm", name="ducts"), Builder("IFC2X3", "m", name="pipes")
    structure.slab(rectangle(0, 0, 240, 60))
    each = ALONE * (2 * REACH + 4) / (4 * REACH)
    for model, shift in ((ducts, 0), (pipes, 1)):
        for x, gap, what, tension in (
            (30, 4, "light", 0.99 * each),
            (60, 4, "heavy", 1.01 * each),
            (90, 3, "at the limit", 100),
            (120, 3 - STEP, "too close", 100),
            (150, 2 * REACH + STEP, "apart", 100),
        ):
            label = f"{model.name} {what}"
            model.anchor((x + shift * gap, 30, -8), UP, label=label, tension=tension)
        ducts.anchor((200 + 4 * shift, 30, -8), UP, label="group", tension=100)
    checked = check(structure, ducts, pipes)
    assert breakout(checked["group"]) == approx(2 * each)
    for own, other in (("ducts", "pipes"), ("pipes", "ducts")):
        light = checked[f"{own} light"]
        assert verdict(light) == PASS
        assert breakout(light) == approx(each)
        assert [f.other for f in light.findings if f.code == "overlap"] == [f"{other} light"]
        assert verdict(checked[f"{own} heavy"]) == ("fail", {"overloaded"})
        assert verdict(checked[f"{own} at the limit"]) == PASS
        assert verdict(checked[f"{own} too close"]) == ("fail", {"spacing"})
        assert breakout(checked[f"{own} apart"]) == approx(ALONE)


@pytest.fixture(scope="module")
def loaded():
    model, loads = Builder("IFC2X3", "mm"), LoadRows()
    model.slab(rectangle(0, 0, 400, 120), 8)
    for x, label, force in ((40, "toward", (0, -500, 0)), (80, "parallel", (500, 0, 0))):
        model.anchor((x, 4, 0), label=label)
        loads.add(label, "LC1", "factored", force)
    model.anchor((120, 4, 0), label="any direction", tension=1200, shear=1000)
    for x, label in ((180, "no plate"), (240, "plate"), (300, "grout")):
        outline = centered(x, 60, 12, 12)
        parts = [model.anchor((*corner, 0)) for corner in centered(x, 60, 8, 8)]
        if label == "plate":
            parts.append(model.plate(outline, thickness=0.25))
        if label == "grout":
            parts += [model.grout(outline, thickness=0.125), model.plate(outline, 0.125, 0.125)]
        model.assembly(parts, label=label)
        loads.add(label, "LC1", "factored", (400, 0, 0), (0, 16000, 0))
    return check(model, loads=loads)


TOWARD = 0.70 * basic_shear_breakout(0.5, H_EF, 4)


@pytest.mark.parametrize(
    ("label", "expected"),
    [("toward", TOWARD), ("parallel", 2 * TOWARD), ("any direction", TOWARD)],
)
def test_shear_breakout_by_direction(loaded, label, expected):
    assert capacity(loaded[label], "shear-breakout") == approx(expected)


def test_tension_and_shear_interact(loaded):
    assert loaded["any direction"].utilization == approx((1200 / ALONE + 1000 / TOWARD) / 1.2)


def test_a_plate_lengthens_the_lever_arm_of_a_moment(loaded):
    def pull(label):
        return checks(loaded[label])["tension-steel"].demand

    assert pull("no plate") == approx(16000 / 8 / 2)
    # From the far row, the bearing's resultant lies between the near row and the plate's edge.
    assert 16000 / 10 / 2 < pull("plate") < 16000 / 8 / 2


def test_a_grout_pad_lowers_the_steels_shear(loaded):
    assert capacity(loaded["plate"], "shear-steel") == approx(0.60 * 7455)
    assert capacity(loaded["grout"], "shear-steel") == approx(0.8 * 0.60 * 7455)
