"""Gives an anchor plain round shanks as its body, for when a fix changes its size."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ifc_anchor.model import Array


def write_shanks(file: Any, element: Any, ends: Sequence[Array], diameter: float) -> Any:
    """Replaces the element's own shape, and gives the new body. Its type is not touched.

    Each of `ends` is a shank's two ends. They and the diameter are in the model's axes, in meters.
    """
    from ifcopenshell.util.placement import get_local_placement
    from ifcopenshell.util.unit import calculate_unit_scale

    meters = calculate_unit_scale(file)
    to_local = np.linalg.inv(get_local_placement(element.ObjectPlacement))
    local = [pair / meters @ to_local[:3, :3].T + to_local[:3, 3] for pair in ends]
    solids = [_cylinder(file, start, end, diameter / meters) for start, end in local]
    earlier = element.Representation.Representations
    like = next((each for each in earlier if each.RepresentationIdentifier == "Body"), earlier[0])
    body = file.createIfcShapeRepresentation(like.ContextOfItems, "Body", "SweptSolid", solids)
    element.Representation = file.createIfcProductDefinitionShape(None, None, [body])
    return body


def _cylinder(file: Any, start: Array, end: Array, diameter: float) -> Any:
    depth = float(np.linalg.norm(end - start))
    axis = (end - start) / depth
    across = np.cross(axis, np.eye(3)[np.abs(axis).argmin()])
    position = file.createIfcAxis2Placement3D(
        file.createIfcCartesianPoint(start.tolist()),
        file.createIfcDirection(axis.tolist()),
        file.createIfcDirection(across.tolist()),
    )
    center = file.createIfcAxis2Placement2D(file.createIfcCartesianPoint((0.0, 0.0)))
    circle = file.createIfcCircleProfileDef("AREA", None, center, diameter / 2)
    up = file.createIfcDirection((0.0, 0.0, 1.0))
    return file.createIfcExtrudedAreaSolid(circle, position, up, depth)
