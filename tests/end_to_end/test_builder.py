"""The other tests trust the builder, so IfcOpenShell alone checks what it makes."""

import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.shape
import ifcopenshell.validate
import numpy as np
import pytest

from samples.builder import NORTH, Builder, Circle, Deck, centered, rectangle

METERS = 0.0254
VARIANTS = [("IFC2X3", "ft"), ("IFC4", "in"), ("IFC4", "m"), ("IFC4X3", "mm")]


def schema_errors(file, express_rules=False):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, logger, express_rules=express_rules)
    return logger.statements


def one_of_everything(schema, unit):
    model = Builder(schema, unit, turn=25, axis=(1, 2, 3), shift=(100, 200, 30))
    model.slab(rectangle(0, 0, 96, 96), openings=[Circle(48, 48, 6), centered(20, 70, 9, 9)])
    model.slab(rectangle(0, 99, 9, 120), 8, material=[("Screed", 2), ("Concrete", 6)])
    model.wall((0, 0), (96, 20))
    model.block_wall((0, 50), (96, 50))
    parts = [model.plate(centered(9, 9, 8, 8), 1), model.grout(centered(9, 9, 8, 8))]
    model.assembly([*parts, model.anchor((9, 9, 0))], "Jack's \\ café", label="B1", tension=100)
    model.storey("Level 2", 144)
    for form in ("ribbed", "mesh", "sheet", "named"):
        model.deck_slab((0, 0, 48, 48), Deck(), top=144, form=form)
    model.machine((24, 24, 144), (20, 20, 20))
    return model


def mesh(file, element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    return ifcopenshell.geom.create_shape(settings, file.by_guid(element.global_id))


@pytest.mark.parametrize(("schema", "unit"), VARIANTS)
def test_models_are_valid_and_keep_their_text(schema, unit):
    file = one_of_everything(schema, unit).open()
    assert schema_errors(file) == []
    assert file.by_type("IfcElementAssembly")[0].Name == "Jack's \\ café"


@pytest.mark.parametrize(("schema", "unit"), VARIANTS)
def test_an_anchor_lies_where_it_was_put(schema, unit):
    model = Builder(schema, unit, turn=90, shift=(100, 0, 0))
    model.storey("Level 2", 144)
    anchor = model.anchor((10, 20, 150), NORTH, label="C1")
    file = model.open()
    shape = mesh(file, anchor)
    points = np.reshape(shape.geometry.verts, (-1, 3)) / METERS
    # Turned a quarter, it enters at (80, 10, 150) and points west; the head ends 5/8 in outside.
    assert model.point((10, 20, 150)) == pytest.approx((80, 10, 150))
    assert (points[:, 0].min(), points[:, 0].max()) == pytest.approx((80 - 3.25, 80.625))
    assert (points.min(axis=0) + points.max(axis=0))[1:] / 2 == pytest.approx((10, 150), abs=0.01)
    declared = ifcopenshell.util.element.get_psets(file.by_guid(anchor.global_id))
    assert declared["AnchorCheck_Input"]["Product"] == "Titen HD"
    assert declared["AnchorCheck_Input"]["Connection"] == "C1"


@pytest.mark.parametrize(
    ("form", "mean_depth"), [("ribbed", 4.75), ("mesh", 4.75), ("sheet", 3.25), ("named", 6.25)]
)
def test_a_deck_slab_has_the_volume_of_its_form(form, mean_depth):
    model = Builder()
    slab = model.deck_slab((0, 0, 48, 30), Deck(depth=3), topping=3.25, form=form)
    file = model.open()
    shape = mesh(file, slab)
    volume = ifcopenshell.util.shape.get_volume(shape.geometry) / METERS**3
    assert volume == pytest.approx(48 * 30 * mean_depth)


def test_global_ids_depend_on_the_name_and_not_on_schema_or_unit():
    def first_id(*args, **keywords):
        return Builder(*args, **keywords).anchor((0, 0, 0)).global_id

    assert first_id("IFC2X3", "mm") == first_id("IFC4", "in") != first_id(name="other")
