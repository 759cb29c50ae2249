"""Colors objects by status, and gives the user's own colors back.

What was replaced is kept on the object or the screen itself. So it follows undo and duplication,
and is found again in a file that Blender recovers after a crash.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import bpy
import numpy as np

from ifc_anchor.outputs.palette import STYLES, rgb
from ifc_anchor.results import Status

from . import bonsai_adapter as bonsai

OWN_COLOR = "ifc_anchor_own_color"  # the user's RGBA, then ours
OWN_SHADING = "ifc_anchor_own_shading"


@cache
def object_color(status: Status) -> tuple[float, ...]:
    """Objects' colors are linear, and the palette's are sRGB."""
    channels = rgb(STYLES[status].color)
    return *(c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels), 1.0


def paint(statuses: Mapping[int, Status]) -> None:
    """Colors the elements with these step ids."""
    for step_id, status in statuses.items():
        obj = bonsai.object_of(step_id)
        if obj and not obj.library:
            own, obj.color = _own_color(obj), object_color(status)
            obj[OWN_COLOR] = (*own, *obj.color)


def restore_objects() -> None:
    for obj in bpy.data.objects:
        if OWN_COLOR in obj and not obj.library:
            obj.color = _own_color(obj)
            del obj[OWN_COLOR]


def _own_color(obj: Any) -> tuple[float, ...]:
    """A color that is not the one we gave is the user's newer choice."""
    color, kept = tuple(obj.color), tuple(obj.get(OWN_COLOR, ()))
    return kept[:4] if kept and np.array_equal(kept[4:], color) else color


def show_object_colors(screen: Any) -> None:
    if OWN_SHADING not in screen:
        screen[OWN_SHADING] = " ".join(shading.color_type for shading in _shadings(screen))
        for shading in _shadings(screen):
            shading.color_type = "OBJECT"


def restore_shading() -> None:
    for screen in bpy.data.screens:
        if own := screen.pop(OWN_SHADING, "").split():
            for number, shading in enumerate(_shadings(screen)):
                if shading.color_type == "OBJECT":
                    shading.color_type = own[min(number, len(own) - 1)]  # a view may be split


def _shadings(screen: Any) -> Iterator[Any]:
    spaces = (space for area in screen.areas for space in area.spaces)
    return (s.shading for s in spaces if s.type == "VIEW_3D" and s.shading.type == "SOLID")
