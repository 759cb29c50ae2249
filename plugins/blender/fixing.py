"""Turns a proposed fix into an edit of the model. Whatever can be refused is refused first."""

from collections.abc import Callable
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix, Vector

from ifc_anchor.errors import InputError
from ifc_anchor.model import Array, Vec3
from ifc_anchor.results import ConnectionResult, Fix
from ifc_anchor.units import METERS_PER_INCH, TOLERANCE, length

from . import bonsai_adapter as bonsai
from .assignment import assign, product_values
from .outcome import Outcome
from .shanks import write_shanks

Edit = Callable[[], str]  # changes the model, and says what it did

FITTING_REACH = 0.075  # meters


def edit_for(outcome: Outcome, connection: ConnectionResult, fix: Fix) -> Edit:
    if not outcome.anchors(connection):
        raise InputError(
            f"{connection.name} is in {connection.anchors[0].model}. Open that file to change it."
        )
    parts = outcome.parts(connection) if fix.offset else tuple(outcome.anchors(connection))
    if 0 in parts:
        raise InputError(f"The equipment on {connection.name} is in another file. Move it there.")
    others = (each for part in parts for each in outcome.owners(part) if each.id != connection.id)
    if other := next(others, None):
        raise InputError(
            f"{connection.name} shares a plate or a bolt group with {other.name}, which the fix "
            "was not tried with. Make the change by hand."
        )
    if fix.offset:
        return _move(outcome, connection, fix.offset)
    return _substitution(outcome, connection, fix)


def _move(outcome: Outcome, connection: ConnectionResult, offset: Vec3) -> Edit:
    parts = outcome.parts(connection)
    shift = Matrix.Translation(outcome.offset_to_scene(offset))
    objects = [*map(_object, parts), *_fittings(outcome, parts)]
    poses = [(obj, shift @ obj.matrix_world) for obj in objects]

    def edit() -> str:
        for obj, matrix in poses:
            obj.matrix_world = matrix
        bpy.context.view_layer.update()
        for obj in objects:
            bonsai.write_placement(obj)
        distance = length(float(np.linalg.norm(offset)), outcome.results.design.units)
        return f"Moved {connection.name} by {distance}. Rods, posts and pipes have stayed."

    return edit


def _fittings(outcome: Outcome, parts: tuple[int, ...]) -> list[Any]:
    """Nuts, washers and grout: what else is in the parts' assemblies, and close around them."""
    from ifcopenshell.util.element import get_aggregate, get_parts

    elements = [bonsai.live_file().by_id(step_id) for step_id in parts]
    wholes = filter(None, (*elements, *map(get_aggregate, elements)))
    related = {part.id() for each in wholes if each.is_a("IfcElement") for part in get_parts(each)}
    around = np.vstack([_corners(_object(step_id)) for step_id in parts])
    low, high = around.min(axis=0) - FITTING_REACH, around.max(axis=0) + FITTING_REACH
    objects = (bonsai.object_of(i) for i in sorted(related) if not outcome.owners(i))
    return [
        obj for obj in objects if obj and ((low <= _corners(obj)) & (_corners(obj) <= high)).all()
    ]


def _substitution(outcome: Outcome, connection: ConnectionResult, fix: Fix) -> Edit:
    file = bonsai.live_file()
    elements = [file.by_id(step_id) for step_id in outcome.anchors(connection)]
    shanks = _shanks(outcome, connection, fix)

    def edit() -> str:
        from ifcopenshell.util.element import remove_deep2

        assign(file, elements, product_values(fix.product, fix.diameter, fix.embedment))
        for step_id, ends in shanks.items():
            element, obj = file.by_id(step_id), _object(step_id)
            if bonsai.is_moved(obj):
                bonsai.write_placement(obj)
            earlier, diameter = element.Representation, (fix.diameter or 0) * METERS_PER_INCH
            bonsai.show_body(obj, write_shanks(file, element, ends, diameter))
            remove_deep2(file, earlier)
        drawn = " It is now modeled as plain shanks of that size." if shanks else ""
        return f"{connection.name}: {fix.message}{drawn}"

    return edit


def _shanks(outcome: Outcome, connection: ConnectionResult, fix: Fix) -> dict[int, list[Array]]:
    """By element, the new ends of anchors whose modeled depth is not that of the fix.

    The check holds the modeled length against the declared one, so the model must follow.
    """
    depth = fix.embedment
    modeled = [a.embedment for a in connection.anchors if a.embedment]
    if not (depth and fix.diameter and any(abs(each - depth) > TOLERANCE for each in modeled)):
        return {}
    shanks: dict[int, list[Array]] = {}
    for anchor in connection.anchors:
        if anchor.embedment and anchor.point and anchor.direction:
            entry = outcome.to_scene([anchor.point])[0]
            inward = outcome.offset_to_scene(anchor.direction) / METERS_PER_INCH
            outermost = min(
                0.0, float(((_corners(_object(anchor.step_id)) - entry) @ inward).min())
            )
            ends = entry + np.outer([outermost, depth * METERS_PER_INCH], inward)
            shanks.setdefault(anchor.step_id, []).append(outcome.scene_to_model(ends))
    return shanks


def _corners(obj: Any) -> Array:
    return np.array([obj.matrix_world @ Vector(corner) for corner in obj.bound_box])


def _object(step_id: int) -> Any:
    obj = bonsai.object_of(step_id)
    if obj is None:
        name = bonsai.live_file().by_id(step_id).Name
        raise InputError(f"{name} is not loaded in the scene. Load the whole model to change it.")
    return obj
