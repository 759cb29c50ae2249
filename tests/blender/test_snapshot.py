import ifcopenshell
import numpy as np
import pytest
from ifcopenshell.util.placement import get_local_placement

from plugins.blender import snapshot
from plugins.blender.worker import place
from samples.builder import Builder, rectangle, upright


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_the_copy_is_the_model_with_its_unsaved_edits(schema, tmp_path, monkeypatch):
    monkeypatch.setattr(snapshot, "ENTITIES_PER_STEP", 10)
    model = Builder(schema)
    model.anchor((0, 0, 0))
    file = model.open()
    file.by_type("IfcMechanicalFastener")[0].Name = "Dübel 'α' \\ ENDSEC;"
    file.header.file_name.originating_system = "Autodesk Revit"
    shares = list(snapshot.write_snapshot(file, "Clínica.ifc", tmp_path / "copy.ifc"))
    assert len(shares) > 2
    assert shares[-1] == 1
    copy = ifcopenshell.open(str(tmp_path / "copy.ifc"))
    assert sorted(map(str, copy)) == sorted(map(str, file))
    assert copy.schema_identifier == file.schema_identifier
    assert copy.header.file_name.name == "Clínica.ifc"
    assert copy.header.file_name.originating_system == "Autodesk Revit"


def test_a_placed_slab_takes_its_opening_along_and_leaves_its_anchor():
    model = Builder("IFC4", "mm")
    hole = upright(rectangle(10, 10, 20, 20), -9, 1)
    model.cut(model.slab(rectangle(0, 0, 99, 99)), hole, "Shaft")
    model.anchor((0, 0, 0))
    file = model.open()
    classes = "IfcSlab", "IfcOpeningElement", "IfcMechanicalFastener"
    slab, opening, anchor = (file.by_type(name)[0] for name in classes)
    anchor.ObjectPlacement.PlacementRelTo = slab.ObjectPlacement
    before = [get_local_placement(each.ObjectPlacement) for each in (slab, opening, anchor)]
    turn = np.array([[0, -1, 0, 2000], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1.0]])
    in_meters = turn @ before[0]
    in_meters[:3, 3] /= 1000
    place(file, {slab.id(): in_meters})
    after = [get_local_placement(each.ObjectPlacement) for each in (slab, opening, anchor)]
    assert np.allclose(after, [turn @ before[0], turn @ before[1], before[2]])
