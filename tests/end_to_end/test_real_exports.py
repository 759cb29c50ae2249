"""Public exports, which are not part of the repository."""

import json
from collections import Counter

import pytest

from tests.end_to_end.harness import check, codes

HALL = "tekla2019_precast_hall_anchors_deck.ifc"
STEEL = "tekla18_steel_bolt_groups_anchors.ifc"
FLOORS = "archicad_floor_slabs.ifczip"
ELSEWHERE = "revit2014_concrete_structure.ifc"  # the building of STEEL, at another origin
LONE_BOLT = "generator_anchor_bolt_assembly.ifc"
WITHOUT_ANCHORS = (
    FLOORS,
    ELSEWHERE,
    "blenderbim_stair_fasteners_inch.ifc",
    "bsi_pcert_structural_georef.ifc",
    "bsi_slab_openings_ifc4x3.ifc",
    "bsi_slab_openings_utf8_bom.ifc",
    "icprefab_floor_planks_openings.ifc",
    "revit2011_duplex_cmu.ifc",
    "revit2016_steel_deck_detail_ft.ifc",
    "revit2019_us_house_ft.ifc",
    "revit_ggifc_us_deck_cmu_types.ifc",
    "revit_lt2016_far_from_origin.ifc",
    "tekla_bridge_concrete.ifc",
)
RODS = "[[anchors]]\nselect = 'IfcBeam, IfcDiscreteAccessory, Name=ANKER'"


@pytest.fixture(scope="module")
def folder(shared):
    return shared / "ifc"


@pytest.fixture(scope="module")
def runs(folder):
    return {
        HALL: check(folder / HALL, mapping=RODS),
        STEEL: check(folder / STEEL, folder / FLOORS, mapping=RODS),
    }


def anchors_of(checked):
    return [anchor for connection in checked.values() for anchor in connection.anchors]


def notices(checked):
    return {notice.code for notice in checked.results.notices}


def test_every_file_is_tried(folder):
    files = {path.name for path in folder.glob("*.ifc*")}
    assert files == {HALL, STEEL, LONE_BOLT, *WITHOUT_ANCHORS}


@pytest.mark.parametrize("name", WITHOUT_ANCHORS)
def test_a_model_without_anchors_gives_none_and_says_so(folder, name):
    checked = check(folder / name)
    assert not checked
    assert "no-anchors" in notices(checked)


def test_a_bolt_without_a_host_is_one_unchecked_anchor(folder):
    (connection,) = check(folder / LONE_BOLT).values()
    assert (connection.status, len(connection.anchors)) == ("unchecked", 1)
    assert "no-host" in codes(connection)


def test_the_measured_anchors_agree_within_two_millimeters(folder, runs):
    measured = json.loads((folder / "measured.json").read_text(encoding="utf-8"))["anchors"]
    assert len(measured) == 6
    for expected in measured:
        found = anchors_of(runs[expected["file"]])
        (anchor,) = (a for a in found if a.global_id == expected["global_id"])
        assert anchor.host == expected["host"]
        assert anchor.direction == pytest.approx(expected["direction"], abs=1e-3)
        assert [25.4 * x for x in anchor.point] == pytest.approx(expected["point"], abs=2)
        for name in ("embedment", "thickness", "edge_distance"):
            assert 25.4 * getattr(anchor, name) == pytest.approx(expected[name], abs=2), name


@pytest.mark.parametrize(("name", "seated", "without_host"), [(HALL, 24, 0), (STEEL, 24, 12)])
def test_rods_of_no_listed_product_are_measured_and_unchecked(runs, name, seated, without_host):
    checked = runs[name]
    has_host = Counter(anchor.host is not None for anchor in anchors_of(checked))
    assert (has_host[True], has_host[False]) == (seated, without_host)
    assert {connection.status for connection in checked.values()} == {"unchecked"}
    assert all("unknown-product" in codes(connection) for connection in checked.values())
    assert "misaligned" not in notices(checked)


def test_models_at_different_origins_draw_a_warning(folder):
    checked = check(folder / STEEL, folder / ELSEWHERE, mapping=RODS)
    assert "misaligned" in notices(checked)
