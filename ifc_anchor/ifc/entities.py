"""Fast access to IfcOpenShell's entities.

Reading an attribute by position is several times faster than by name, and a large model needs
millions of such reads. The positions below are the same in IFC2X3, IFC4 and IFC4X3.
"""

import operator
from collections.abc import Callable
from typing import Any

import ifcopenshell

Entity = Any
IfcFile = Any

# IfcOpenShell 0.8 wraps its entities, and has only the slower subscript.
arg: Callable[[Entity, int], Any] = getattr(
    ifcopenshell.entity_instance, "get_argument", operator.getitem
)

GLOBAL_ID, NAME, DESCRIPTION, OBJECT_TYPE, PLACEMENT, REPRESENTATION, TAG = 0, 2, 3, 4, 5, 6, 7


class ShapeError(Exception):
    """A shape or placement cannot be used. The text completes "The element ..."."""


def instances(file: IfcFile, ifc_class: str) -> list[Entity]:
    """The instances of a class: none, where the file's schema does not have it."""
    try:
        return list(file.by_type(ifc_class))
    except RuntimeError:
        return []


def describe(element: Entity) -> str:
    """An element for a message: `IfcSlab "Level 2" (3vB2...)`."""
    name = arg(element, NAME)
    quoted = f' "{name}"' if name else ""
    return f"{element.is_a()}{quoted} ({arg(element, GLOBAL_ID)})"
