"""Which host an anchor enters, from which side, and how far."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from ifc_anchor.locate.misses import NO_SHAPE
from ifc_anchor.model import Anchor, Plate, Spec
from samples.builder import Builder, Circle, box, centered, rectangle, upright
from tests.locate.tools import Job, measures, slab_model


@pytest.fixture(scope="module")
def slab():
    return Job(slab_model(openings=[rectangle(50, 40, 70, 60)])[0])


@pytest.mark.parametrize(
    ("head", "tip", "point", "direction", "expected"),
    [
        ((10, 20, 1), (10, 20, -3), (10, 20, 0), (0, 0, -1), (3, 8, 10)),
        ((10, 20, 0), (10, 20, -3), (10, 20, 0), (0, 0, -1), (3, 8, 10)),
        ((10, 20, -0.05), (10, 20, -3), (10, 20, 0), (0, 0, -1), (3, 8, 10)),
        ((10, 20, -1), (10, 20, -5), (10, 20, 0), (0, 0, -1), (4, 8, 10)),
        ((46, 50, -40), (46, 50, -6), (46, 50, -8), (0, 0, 1), (2, 8, 4)),
        ((-1, 20, -3), (4, 20, -3), (0, 20, -3), (1, 0, 0), (4, 120, 3)),
        ((-1, 50, -3), (4, 50, -3), (0, 50, -3), (1, 0, 0), (4, 50, 3)),
        ((55, 50, -4), (47, 50, -4), (50, 50, -4), (-1, 0, 0), (3, 50, 4)),
        ((30, 24, 1), (30, 24, -3), (30, 24, 0), (0, 0, -1), (3, 8, 24)),  # on a mesh diagonal
        ((10, 20, -40), (10, 20, -8), (10, 20, -8), (0, 0, 1), (None, 8, 10)),
        ((10, 20, -40), (10, 20, -8.1), (10, 20, -8), (0, 0, 1), (None, 8, 10)),
        ((10, 20, -8), (10, 20, -8), (10, 20, -8), (0, 0, 1), (None, 8, 10)),
        ((10, 20, 0.1), (10, 20, 0.1), (10, 20, 0), (0, 0, -1), (None, 8, 10)),
        ((120, 20, -3), (120, 20, -3), (120, 20, -3), (-1, 0, 0), (None, 120, 3)),
    ],
)
def test_entry(slab, head, tip, point, direction, expected):
    seat = slab.seat(head, tip)
    assert (*seat.point, *seat.direction) == approx((*point, *direction))
    assert measures(seat) == approx(expected)
    assert seat.tilt == 0


def test_a_tilted_anchor_is_as_near_to_the_edge_as_its_tip(slab):
    seat = slab.seat((11, 20, 4), (5, 20, -4))
    assert seat.tilt == approx(math.degrees(math.atan2(3, 4)))
    assert measures(seat) == approx((5, 10, 5))


@pytest.mark.parametrize(
    ("head", "tip", "more", "way"),
    [
        (0, -9, {}, -1),
        (-8, 1, {}, 1),
        (0.5, -9, {}, -1),
        (-8.5, 1, {"declared": 9}, 1),
        (-40, 1, {}, 1),
        (
            -9,
            1,
            {"plate": Plate("plate", ((9, 19, -8), (11, 19, -8), (11, 21, -8)), (9, 19, -9))},
            1,
        ),
    ],
)
def test_a_through_anchor_has_the_whole_thickness(slab, head, tip, more, way):
    seat = slab.seat((10, 20, head), (10, 20, tip), **more)
    assert seat.direction[2] == way
    assert measures(seat) == approx((8, 8, 10))


@pytest.mark.parametrize(
    ("head", "tip", "words"),
    [
        ((53, 50, 1), (53, 50, -3), ["opening", "3 in away"]),
        ((-5, 50, 1), (-5, 50, -3), ["no concrete", "5 in away"]),
        ((10, 20, 6), (10, 20, 2), ["no concrete", "2 in away"]),
        ((10, 20, 900), (10, 20, 904), ["about 900 in away", "[[models]]"]),
        ((10, 20, -4), (10, 20, -4), ["point inside"]),
    ],
)
def test_misses_say_why(slab, head, tip, words):
    message = slab.miss(head, tip).message
    assert all(word in message for word in words), message


def test_distances_are_in_the_readers_unit():
    job = Job(slab_model()[0], mapping='[design]\nunits = "si"')
    assert "127 mm away" in job.miss((-5, 50, 1), (-5, 50, -3)).message


def test_results_keep_the_anchors_order(slab):
    anchors = [slab.anchor((x, 20, 1), (x, 20, -3)) for x in (3, -3, 7)]
    anchors.insert(1, Anchor("broken", "anchors.ifc", Spec(), None))
    calls = []
    found = slab.locator.seat_all(anchors, lambda *call: calls.append(call))
    assert found[1] is NO_SHAPE
    assert [getattr(each, "edge_distance", None) for each in found] == approx([3, None, None, 7])
    assert calls[-1][1] == calls[-1][2]
    assert slab.locator.seat_all([]) == []


@pytest.mark.parametrize(
    ("head", "tip"),
    [((10, 20, 3), (10, 20, 0)), ((10, 20, 3), (10, 20, -0.4)), ((10, 20, -3), (10, 20, -6))],
)
def test_a_mere_bolt_must_be_set_in_the_concrete(slab, head, tip):
    assert slab.miss(head, tip, certain=False).cause == "bolt"
    assert slab.down(10, 20, certain=False).embedment == approx(3)


def test_plates_and_grout_are_passed_through():
    model, slab = slab_model()
    model.grout(centered(20, 20, 10, 10))
    model.plate(centered(20, 20, 10, 10), bottom=1)
    model.element("IfcBuildingElementProxy", "Thing", [box((15, 15, 1.5), (25, 25, 6))])
    model.element("IfcBeam", "Shim", [box((15, 15, 6), (25, 25, 7))], material="CONCRETE/FAKTOR")
    seat = Job(model).seat((20, 20, 8), (20, 20, -3))
    assert (seat.host, seat.embedment) == (slab.global_id, approx(3))


@pytest.mark.parametrize("material", ["Douglas fir lumber", "STEEL/S235JR", "Brick, Common"])
def test_another_material_is_named(material):
    model, slab = slab_model(material=material, strength=None, name="Landing")
    miss = Job(model).miss((10, 20, 1), (10, 20, -3))
    assert miss.host == slab.global_id
    assert "Landing" in miss.message and material in miss.message


@pytest.mark.parametrize("ifc_class", ["IfcSlab", "IfcBuildingElementProxy"])
def test_an_unknown_material_is_measured(ifc_class):
    model, _ = slab_model(material=None, strength=None, ifc_class=ifc_class)
    seat = Job(model).down(10, 20)
    assert seat.material.kind is None
    assert measures(seat) == approx((3, 8, 10))


def test_an_anchor_that_only_fills_a_screed_is_no_rod():
    model, slab = slab_model()
    model.slab(rectangle(0, 0, 120, 96), 3, top=3, material="Screed", strength=None, name="Finish")
    job = Job(model)
    assert "Finish" in job.miss((10, 20, 3.5), (10, 20, 0), declared=3).message
    assert job.seat((10, 20, 40), (10, 20, 0), declared=3).host == slab.global_id


def test_a_rod_that_passes_one_slab_belongs_to_the_next():
    model, upper = slab_model()
    model.slab(rectangle(0, 0, 120, 96), 4, top=-30)
    assert Job(model).seat((10, 20, -60), (10, 20, -6)).host == upper.global_id


@pytest.mark.parametrize("depth", [2, 3, 3.5, 9])
def test_holes_for_the_anchors_are_not_openings(depth):
    model, slab = slab_model(openings=[Circle(60, 20, 2)])
    for x in (10, 14):
        model.cut(slab, upright(Circle(x, 20, 0.5625), -depth, 0))
    job = Job(model)
    anchors = [job.anchor((x, 20, 1), (x, 20, -3)) for x in (10, 14, 60)]
    first, second, in_sleeve = job.locator.seat_all(anchors)
    assert measures(first) + measures(second) == approx((3, 8, 10, 3, 8, 14))
    assert first.face is second.face and first.face.thickness == approx(8)
    assert "opening" in in_sleeve.message


@settings(max_examples=12)
@given(
    unit=st.sampled_from(["in", "ft", "mm", "m"]),
    turn=st.floats(0, 360),
    axis=st.sampled_from([(0, 0, 1), (1, 0, 0), (1, 2, 3)]),
    far=st.sampled_from([0, 4.7e7]),
    mesh=st.booleans(),
)
def test_turning_moving_and_units_change_nothing(unit, turn, axis, far, mesh):
    model = Builder("IFC4", unit, turn=turn, axis=axis, shift=(far, -far / 3, 40))
    model.slab(rectangle(0, 0, 120, 96), 8, openings=[rectangle(50, 40, 70, 60)], mesh=mesh)
    job = Job(model)
    seat = job.down(47, 36)
    assert measures(seat) == approx((3, 8, 5), abs=1e-5)
    assert [len(ring) for ring in seat.face.rings] == [4, 4]
    assert seat.face.thickness == approx(8, abs=1e-5)
    assert job.seat((47, 36, -8)).direction == approx(model.vector((0, 0, 1)), abs=1e-6)


@pytest.mark.parametrize(("length", "embedment"), [(0.7, None), (4, 0), (12, None)])
def test_a_whole_anchor_that_stands_on_the_face_is_no_head_and_no_rod(slab, length, embedment):
    assert slab.seat((10, 20, length), (10, 20, 0), declared=3.25).embedment == embedment
