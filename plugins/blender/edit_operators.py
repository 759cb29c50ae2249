"""Operators that change the IFC model, each as one step that can be undone."""

from collections.abc import Callable
from typing import Any, ClassVar, get_args

import numpy as np
from bpy.props import EnumProperty, IntProperty, StringProperty
from mathutils import Matrix, Vector

from ifc_anchor.errors import InputError
from ifc_anchor.model import Array, LoadType
from ifc_anchor.outputs.overview import counted
from ifc_anchor.results import ConnectionResult, Fix
from ifc_anchor.units import TOLERANCE, length

from . import bonsai_adapter as bonsai
from . import choices
from .assignment import Values, assign, load_values, product_values
from .operators import Operator, current_outcome, selected_elements
from .outcome import Outcome
from .session import session

FASTENERS = ("IfcMechanicalFastener", "IfcFastener")
ALSO_EXPORTED_AS = ("IfcBuildingElementProxy", "IfcDiscreteAccessory", "IfcBeam", "IfcMember")
FITTING_REACH = 0.075  # meters

Edit = Callable[[], str]  # changes the model, and says what it did


class EditOperator(Operator):
    """Bonsai rolls nothing back, so all that can be refused is done in `prepare`."""

    bl_options: ClassVar = {"REGISTER", "UNDO"}
    transaction_key = ""
    transaction_data = None

    def run(self, context: Any) -> None:
        self._edit = self.prepare(context)
        bonsai.run_undoable(self, context)
        self.settle()

    def _execute(self, _context: Any) -> set[str]:
        self.report({"INFO"}, self._edit())
        return {"FINISHED"}

    def prepare(self, context: Any) -> Edit:
        raise NotImplementedError

    def settle(self) -> None:
        session.look()


class Assigning(EditOperator):
    def invoke(self, context: Any, _event: Any) -> set[str]:
        return set(context.window_manager.invoke_props_dialog(self))

    def assigning(self, context: Any, values: Values) -> Edit:
        elements = _anchors_among(selected_elements(context))

        def edit() -> str:
            assign(bonsai.live_file(), elements, values)
            return f"Set AnchorCheck_Input on {counted(len(elements), 'element')}."

        return edit


def _anchors_among(elements: list[Any]) -> list[Any]:
    """A box selection catches slabs and rods too, which a product would turn into anchors."""
    outcome = session.outcome
    anchors = [
        each
        for each in elements
        if any(map(each.is_a, FASTENERS)) or (outcome and outcome.is_anchor(each.id()))
    ]
    anchors = anchors or [each for each in elements if any(map(each.is_a, ALSO_EXPORTED_AS))]
    if not anchors:
        raise InputError("Select the anchors first. None of the selected objects can be one.")
    return anchors


def _first_of(name: str, items: Callable[[Any, Any], choices.Items]) -> Callable[..., None]:
    def update(chosen: Any, context: Any) -> None:
        setattr(chosen, name, items(chosen, context)[0][0])

    return update


class AssignProduct(Assigning):
    """Give the selected anchors a product, size and embedment. Their shapes stay as they are"""

    bl_idname = "ifc_anchor.assign_product"
    bl_label = "Assign Product"

    product: EnumProperty(
        name="Product", items=choices.products, update=_first_of("diameter", choices.diameters)
    )
    diameter: EnumProperty(
        name="Diameter", items=choices.diameters, update=_first_of("embedment", choices.embedments)
    )
    embedment: EnumProperty(
        name="Embedment", items=choices.embedments, update=_first_of("rod", choices.rods)
    )
    rod: EnumProperty(name="Rod", items=choices.rods)

    def prepare(self, context: Any) -> Edit:
        values = {
            "Product": self.product,
            "Diameter": self.diameter,
            "Embedment": self.embedment,
            "Rod": None if self.rod == choices.NO_ROD else self.rod,
        }
        if "" in values.values():
            raise InputError("Choose a product, a diameter and an embedment from the lists.")
        return self.assigning(context, values)


class AssignLoad(Assigning):
    """Put this load on each selected anchor. With both forces empty, remove its own load"""

    bl_idname = "ifc_anchor.assign_load"
    bl_label = "Assign Load"

    tension: StringProperty(name="Tension", description="With its unit: 800 lbf, 3.5 kN")
    shear: StringProperty(name="Shear", description="With its unit. Tried in the worst direction")
    load_type: EnumProperty(
        name="Type",
        items=[(name, name.replace("-", " ").capitalize(), "") for name in get_args(LoadType)],
    )

    def prepare(self, context: Any) -> Edit:
        return self.assigning(context, load_values(self.tension, self.shear, self.load_type))


class ApplyFix(EditOperator):
    """Make this change in the model, and check again"""

    bl_idname = "ifc_anchor.apply_fix"
    bl_label = "Apply Fix"
    bl_options: ClassVar = {"UNDO"}  # to redo it with other values would apply it to new results
    needs_results = True

    connection: StringProperty(name="Connection")
    index: IntProperty(name="Fix", min=0)

    def prepare(self, context: Any) -> Edit:
        outcome = current_outcome()
        connection = outcome.connections.get(self.connection)
        if connection is None or self.index >= len(connection.fixes):
            raise InputError(f"{self.connection} has no such fix now.")
        fix, file = connection.fixes[self.index], bonsai.live_file()
        _require_own_elements(outcome, connection, fix)
        anchors = [file.by_id(step_id) for step_id in outcome.anchors(connection)]
        values = product_values(fix.product, fix.diameter, fix.embedment)
        offsets = _offsets(outcome, connection, fix)
        shifts = [(_object(i), outcome.offset_to_scene(offset)) for i, offset in offsets.items()]
        poses = [(obj, Matrix.Translation(shift) @ obj.matrix_world) for obj, shift in shifts]
        self._only_moves = not values

        def edit() -> str:
            if values:
                assign(file, anchors, values)
            for obj, matrix in poses:
                obj.matrix_world = matrix
            context.view_layer.update()
            for obj, _ in poses:
                bonsai.write_placement(obj)
            return _told(outcome, connection, fix, offsets)

        return edit

    def settle(self) -> None:
        if self._only_moves:  # the objects tell how far, which is quicker than a full check
            session.accept_edits()
            session.finish()
        if not (self._only_moves and session.current):
            session.check(session.selection)


def _require_own_elements(outcome: Outcome, connection: ConnectionResult, fix: Fix) -> None:
    if not outcome.anchors(connection):
        raise InputError(
            f"{connection.name} is in {connection.anchors[0].model}. Open that file to change it."
        )
    parts = outcome.parts(connection) if fix.offset else outcome.anchors(connection)
    if 0 in parts:
        raise InputError(f"The equipment on {connection.name} is in another file. Move it there.")
    others = (each for part in parts for each in outcome.owners(part) if each.id != connection.id)
    if other := next(others, None):
        raise InputError(
            f"{connection.name} shares a plate or a bolt group with {other.name}, which the fix "
            "was not tried with. Make the change by hand."
        )


def _offsets(outcome: Outcome, connection: ConnectionResult, fix: Fix) -> dict[int, Array]:
    """How far each element goes: along the face, or along its axis to the new embedment."""
    if fix.offset:
        parts = outcome.parts(connection)
        return dict.fromkeys((*parts, *_fittings(outcome, parts)), np.array(fix.offset))
    return {
        anchor.step_id: np.multiply(anchor.direction, fix.embedment - anchor.embedment)
        for anchor in connection.anchors
        if fix.embedment and anchor.embedment and anchor.direction
        if abs(fix.embedment - anchor.embedment) > TOLERANCE
    }


def _fittings(outcome: Outcome, parts: tuple[int, ...]) -> list[int]:
    """Nuts, washers and grout: what else is in the parts' assemblies, and close around them."""
    from ifcopenshell.util.element import get_aggregate, get_parts

    elements = [bonsai.live_file().by_id(step_id) for step_id in parts]
    wholes = filter(None, (*elements, *map(get_aggregate, elements)))
    related = {
        each.id() for whole in wholes if whole.is_a("IfcElement") for each in get_parts(whole)
    }
    around = np.vstack([_corners(_object(step_id)) for step_id in parts])
    low, high = around.min(axis=0) - FITTING_REACH, around.max(axis=0) + FITTING_REACH
    objects = {i: bonsai.object_of(i) for i in sorted(related) if not outcome.owners(i)}
    boxes = {step_id: _corners(obj) for step_id, obj in objects.items() if obj}
    return [step_id for step_id, box in boxes.items() if ((low <= box) & (box <= high)).all()]


def _corners(obj: Any) -> Array:
    return np.array([obj.matrix_world @ Vector(corner) for corner in obj.bound_box])


def _object(step_id: int) -> Any:
    obj = bonsai.object_of(step_id)
    if obj is None:
        name = bonsai.live_file().by_id(step_id).Name
        raise InputError(f"{name} is not loaded in the scene. Load the whole model to move it.")
    return obj


def _told(
    outcome: Outcome, connection: ConnectionResult, fix: Fix, offsets: dict[int, Array]
) -> str:
    reach = max((float(np.linalg.norm(offset)) for offset in offsets.values()), default=0.0)
    distance = length(reach, outcome.results.design.units)
    if fix.offset:
        return f"Moved {connection.name} by {distance}. Rods, posts and pipes have stayed."
    sunk = f", and slid {distance} along its axis" if offsets else ""
    return f"{connection.name} has its new properties{sunk}. Its modeled shape is the old one."


class WriteResults(EditOperator):
    """Write AnchorCheck_Result on every anchor of the open model, in place of earlier results"""

    bl_idname = "ifc_anchor.write_results"
    bl_label = "Write Property Sets"
    bl_options: ClassVar = {"UNDO"}
    needs_results = True

    def prepare(self, context: Any) -> Edit:
        from ifc_anchor.outputs.checked_ifc import write_into_model

        outcome = current_outcome()

        def edit() -> str:
            count = write_into_model(outcome.results, outcome.model_name, bonsai.live_file())
            return f"Wrote AnchorCheck_Result on {counted(count, 'element')}."

        return edit

    def settle(self) -> None:
        session.accept_edits()


CLASSES = (AssignProduct, AssignLoad, ApplyFix, WriteResults)
