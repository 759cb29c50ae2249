import math

from pytest import approx

from ifc_anchor.model import Spec
from tests.scenes import H_EF, N_B, Scene, box, codes, concrete, magnitudes


def fix(result, kind):
    return next((fix for fix in result.fixes if fix.kind == kind), None)


def test_the_least_move_from_an_edge_is_rounded_up_to_an_eighth():
    scene = Scene(box(x0=-1.3))
    scene.add([(0, 0), (0, 6)], magnitudes(100))
    assert fix(scene.advised(), "move").offset == (0.5, 0, 0)


def test_a_corner_needs_a_move_both_ways():
    scene = Scene(box(-1.25, -1.5))
    scene.add([(0, 0)], magnitudes(100))
    assert fix(scene.advised(), "move").offset == (0.5, 0.25, 0)


def test_an_overload_at_an_edge_moves_until_the_strength_is_there():
    def strength(c):
        return 0.65 * N_B * (c + 1.5 * H_EF) / (3 * H_EF) * (0.7 + 0.3 * c / (1.5 * H_EF))

    scene = Scene(box(y0=-2))
    scene.add([(0, 0)], magnitudes(2200))
    steps = next(n for n in range(40) if strength(2 + n / 8) >= 2200)
    move = fix(scene.advised(), "move")
    assert move.offset == (0, steps / 8, 0)
    assert move.utilization == approx(2200 / strength(2 + steps / 8))


def test_a_move_does_not_harm_a_neighbor():
    scene = Scene(box(x0=-1))
    scene.add([(0, 0)], magnitudes(100))
    scene.add([(6, 0)], magnitudes(0.65 * N_B * 0.92))  # holds at 6 in apart, not at 5 1/4
    assert scene.result("C2").status == "pass"
    x, y, _ = fix(scene.advised(), "move").offset
    after = Scene(box(x0=-1))
    after.add([(x, y)], magnitudes(100))
    after.add([(6, 0)], magnitudes(0.65 * N_B * 0.92))
    assert [result.status for result in after.results().connections] == ["pass", "pass"]
    assert math.hypot(x, y) < 6


def test_a_move_also_clears_the_other_partys_greater_spacing():
    scene = Scene()
    scene.add([(0, 0)], spec=Spec("Screw-Bolt+", 0.375, 2.5))  # s_min 2
    scene.add([(1.5, 0)])  # s_min 3
    assert [fix.offset for fix in scene.advised().fixes] == [(-1.5, 0, 0)]


def test_an_overload_in_the_open_needs_another_anchor():
    scene = Scene()
    scene.add([(0, 0)], magnitudes(3000))
    result = scene.advised()
    assert fix(result, "move") is None
    deeper = fix(result, "embedment")
    assert deeper.embedment == 4
    assert deeper.utilization == approx(3000 / (0.65 * 17 * math.sqrt(4000) * 2.99**1.5))
    others = [fix for fix in result.fixes if fix.kind == "product"]
    assert {"Screw-Bolt+", "Power-Stud+ SD2", "MegaBolt"} <= {fix.product for fix in others}
    for other in others:
        spec = Spec(other.product, other.diameter, other.embedment)
        assert Scene().check([(0, 0)], magnitudes(3000), spec=spec).utilization == other.utilization


def test_a_thin_slab_needs_a_smaller_size():
    scene = Scene(thickness=4.5)
    scene.add([(0, 0)], magnitudes(300))
    smaller = fix(scene.advised(), "size")
    assert (smaller.diameter, smaller.embedment) == (0.375, 2.5)  # h_min 4; 3 1/4 deep needs 5


def test_where_there_is_no_fix_it_says_so():
    for scene, tension in ((Scene(), 90000), (Scene(box(-1), material=concrete(strength=None)), 9)):
        scene.add([(0, 0)], magnitudes(tension))
        result = scene.advised()
        assert result.fixes == ()
        assert "no-fix" in codes(result, "note")
