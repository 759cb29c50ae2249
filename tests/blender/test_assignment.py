import ifcopenshell.guid
import ifcopenshell.validate
import pytest
from ifcopenshell.util.element import get_pset

from ifc_anchor.catalog import load_catalog
from ifc_anchor.errors import InputError
from ifc_anchor.quantities import parse
from plugins.blender.assignment import SET_NAME, assign, inches, load_values, sizes_of
from samples.builder import Builder


def two_anchors_with_one_set(schema):
    model = Builder(schema)
    model.anchor((0, 0, 0), label="C1", tension=500)
    model.anchor((6, 0, 0))
    file = model.open()
    first, second = file.by_type("IfcMechanicalFastener")
    (relation,) = (r for r in first.IsDefinedBy if r.is_a("IfcRelDefinesByProperties"))
    relation.RelatedObjects = first, second
    return file, first, second


def own(element):
    found = get_pset(element, SET_NAME, should_inherit=False) or {}
    return {name: value for name, value in found.items() if name != "id"}


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_a_shared_set_and_the_type_stay_as_they_are(schema):
    file, first, second = two_anchors_with_one_set(schema)
    shared = get_pset(second, SET_NAME)
    assign(file, [first], {"Product": "Screw-Bolt+", "Tension": None})
    assert own(first) == {"Connection": "C1", "Product": "Screw-Bolt+"}
    assert get_pset(second, SET_NAME) == shared
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    assert log.statements == []


def test_assigning_again_leaves_nothing_behind():
    file, *anchors = two_anchors_with_one_set("IFC4")
    assign(file, anchors, {"Product": "A"})
    entities = len(list(file))
    assign(file, anchors, {"product": "B"})
    assert len(list(file)) == entities
    assert own(anchors[1]).keys() == {"Connection", "Tension", "product"}


def test_a_force_left_empty_is_zero_and_both_remove_the_load():
    given = {"Tension": "2 kN", "Shear": "0 lbf", "LoadType": "dead"}
    assert load_values(" 2 kN ", "", "dead") == given
    assert load_values("", " ", "dead") == dict.fromkeys(given)


@pytest.mark.parametrize(
    ("text", "cure"), [("800", "unit"), ("-2 kN", "negative"), ("2 m", "force")]
)
def test_a_doubtful_force_is_refused(text, cure):
    with pytest.raises(InputError, match=f"Shear: .*{cure}"):
        load_values("1 kN", text, "factored")


def test_every_catalog_size_reads_back_as_written():
    sizes = [size for product in load_catalog().products for size in sizes_of(product)]
    assert len(sizes) > 50
    for size in sizes:
        for value in (size.diameter, size.h_nom, *size.rods):
            assert parse(inches(value), "length") == pytest.approx(value, abs=0.005)
