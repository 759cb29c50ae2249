"""Edges and thickness on real shapes."""

import math

import pytest
from pytest import approx

from samples.builder import SOUTH, Builder, Circle, Frame, Prism, box, cylinder, rectangle
from tests.locate.tools import Job, measures, slab_model, thickness_around

MONOLITHIC = '[[hosts]]\nselect = "IfcSlab, IfcBeam"\nmonolithic = true'


def extruded(section, **more):
    """A section in x and z, 96 in long."""
    model = Builder()
    model.host("IfcBeam", "Member", [Prism(section, 96, Frame((0, 96, 0), SOUTH))], **more)
    return Job(model)


def test_one_face_serves_all_depths():
    job = Job(slab_model(openings=[Circle(60, 48, 6)])[0])
    seats = [job.down(10, 20, depth) for depth in (1, 3.3, 7.9, 9)]
    assert len({seat.face for seat in seats}) == 1
    assert job.down(60, 56).edge_distance == approx(5, abs=0.02)
    again = Job(slab_model(openings=[Circle(60, 48, 6)])[0]).down(30, 30, 2)
    assert again.face.key == seats[0].face.key != job.up(10, 20, -8).face.key


def test_a_recess_on_the_near_side_is_an_edge():
    model, slab = slab_model()
    model.cut(slab, box((50, 40, -2), (70, 60, 0)))
    job = Job(model)
    assert measures(job.down(46, 50)) == approx((3, 8, 4))
    assert measures(job.down(60, 50, top=-2)) == approx((3, 6, 46))


def test_a_recess_on_the_far_side_thins_until_the_tip_reaches_it():
    model, slab = slab_model()
    model.cut(slab, box((50, 40, -9), (70, 60, -5)))
    job = Job(model)
    short = job.down(46, 50, 3)
    assert measures(short) == approx((3, 8, 46))
    assert (thickness_around(short, 3.9), thickness_around(short, 4.5)) == approx((8, 5))
    long = job.down(46, 50, 6)
    assert (long.edge_distance, long.face.thickness) == approx((4, 8))
    assert job.down(46, 50, 3, declared=6).face is long.face
    assert long.face.key != short.face.key
    assert job.seat((46, 50, 0), declared=6).face is long.face


def test_a_sleeve_within_the_embedment_is_an_edge():
    model, slab = slab_model()
    model.cut(slab, cylinder((60, -1, -3), (60, 97, -3), 2))
    job = Job(model)
    assert job.down(55, 48, 4).edge_distance == approx(4, abs=0.03)
    assert job.down(55, 48, 1.5).edge_distance == approx(48)
    assert thickness_around(job.down(55, 48, 1.5), 6) == approx(2, abs=0.03)


def test_chamfers_shorten_the_edge_distance_but_not_the_thickness():
    c = 0.75
    job = extruded(
        [(c, -8), (24 - c, -8), (24, c - 8), (24, -c), (24 - c, 0), (c, 0), (0, -c), (0, c - 8)]
    )
    seat = job.down(4, 48)
    assert (seat.edge_distance, seat.face.thickness) == approx((3.25, 8), abs=1e-3)
    assert [len(ring) for ring in seat.face.rings] == [4]


def test_a_battered_side_is_nearest_at_the_tip():
    seat = extruded([(2, -8), (24, -8), (24, 0), (0, 0)]).down(5, 48, 4)
    assert (seat.edge_distance, seat.face.thickness) == approx((4, 8), abs=1e-3)


def test_a_taper_is_thinnest_at_the_far_side_of_the_region():
    seat = extruded([(0, -4), (100, -14), (100, 0), (0, 0)]).down(40, 48)
    assert (seat.thickness, thickness_around(seat, 10)) == approx((8, 7))


def test_a_haunch_without_a_level_bottom():
    job = extruded([(0, -16), (50, -6), (100, -6), (100, 0), (0, 0)])
    assert thickness_around(job.down(10, 48), 5) == approx(13)
    assert thickness_around(job.down(48, 48), 5) == approx(6)


def test_a_thickening_counts_only_under_itself():
    job = extruded([(0, -12), (12, -12), (18, -6), (100, -6), (100, 0), (0, 0)])
    seat = job.down(6, 48)
    assert [thickness_around(seat, reach) for reach in (5, 8, 20)] == approx([12, 10, 6])


def test_a_drainage_ridge_is_no_edge():
    seat = extruded([(0, -8), (200, -8), (200, -2), (100, 0), (0, -2)]).down(99, 48, top=-0.02)
    assert seat.edge_distance > 47
    assert seat.tilt == approx(math.degrees(math.atan(0.02)))


def test_the_top_and_end_of_a_wall():
    model = Builder()
    model.wall((0, 0), (120, 0), 8, 100)
    job = Job(model)
    assert measures(job.down(60, 3, top=100)) == approx((3, 100, 3))
    assert measures(job.seat((121, 4, 50), (117, 4, 50))) == approx((3, 120, 4))
    assert measures(job.seat((110, -1, 50), (110, 3, 50))) == approx((3, 8, 10))


def two_pours(gap=0):
    model, _ = slab_model()
    model.slab(rectangle(120 + gap, 0, 240, 96), 6, strength=3000)
    return model


def test_each_element_is_its_own_member():
    seat = Job(two_pours()).down(117, 48)
    to_plane = seat.face.frame.to_plane
    assert seat.edge_distance == approx(3)
    assert seat.face.abuts(to_plane((120, 48, 0)))
    assert not seat.face.abuts(to_plane((100, 0, 0)))


@pytest.mark.parametrize(("gap", "edge"), [(0, 48), (0.005, 48), (0.5, 3)])
def test_monolithic_pours_that_touch_have_no_joint(gap, edge):
    job = Job(two_pours(gap), mapping=MONOLITHIC)
    first, second = job.down(117, 48), job.down(130, 48)
    assert first.edge_distance == approx(edge)
    assert (first.face is second.face) == (first.member == second.member) == (edge == 48)
    assert first.host != second.host
    assert thickness_around(first, 5) == approx(6 if edge == 48 else 8)


def test_separate_monolithic_rules_are_separate_castings():
    model, first = slab_model()
    second = model.slab(rectangle(120, 0, 240, 96))
    rule = '[[hosts]]\nselect = "{}"\nmonolithic = true\n'
    job = Job(model, mapping=rule.format(first.global_id) + rule.format(second.global_id))
    assert job.down(117, 48).edge_distance == approx(3)
    assert "selects one element" in job.reader.notices[0].message


def test_a_beam_under_a_monolithic_slab():
    model, _ = slab_model(4)
    model.slab(rectangle(54, 0, 66, 96), 16, top=-4, ifc_class="IfcBeam", strength=3000)
    assert measures(Job(model).down(60, 48, 3)) == approx((3, 4, 48))
    job = Job(model, mapping=MONOLITHIC)
    short, long = job.down(60, 48, 3), job.down(60, 48, 6)
    assert measures(short) + measures(long) == approx((3, 20, 48, 6, 20, 6))
    assert (thickness_around(short, 5), thickness_around(short, 7)) == approx((20, 4))
    assert (short.material.strength, long.material.strength) == approx((4000, 3000))


def test_a_curb_on_a_monolithic_slab():
    model, _ = slab_model()
    model.slab(rectangle(54, 10, 62, 90), 4, top=4)
    assert measures(Job(model).down(58, 48, 5, top=4)) == approx((4, 4, 4))
    job = Job(model, mapping=MONOLITHIC)
    assert measures(job.down(58, 48, 5, top=4)) == approx((5, 12, 4))
    assert measures(job.down(52, 48)) == approx((3, 8, 48))


def test_a_beam_within_a_slab_gives_way_to_the_face_that_is_entered():
    model, slab = slab_model()
    beam = model.slab(rectangle(54, 0, 66, 96), 20, ifc_class="IfcBeam")
    job = Job(model)
    assert job.down(60, 48).host == slab.global_id
    assert job.up(60, 48, -20).host == beam.global_id


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_copies_the_less_favorable_counts(order):
    architect, engineer = Builder(name="architect"), Builder(name="engineer")
    architect.slab(rectangle(0, 0, 120, 96), 10, 2, strength=None, openings=[Circle(90, 70, 8)])
    slab = engineer.slab(rectangle(0, 0, 120, 96), 8, openings=[rectangle(50, 40, 70, 60)])
    job = Job(*[architect, engineer][::order])
    seat = job.seat((46, 50, 3), (46, 50, -3))
    assert (seat.host, *measures(seat)) == (slab.global_id, approx(3), approx(8), approx(4))
    assert "opening" in job.miss((60, 50, 3), (60, 50, -3)).message
    by_sleeve = job.up(90, 77, -8)
    assert (by_sleeve.edge_distance, by_sleeve.material.strength) == approx((3, 4000), abs=0.02)
