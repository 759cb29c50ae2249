"""What the user sets: the files, kept with the scene, and the panel's state, which is not kept."""

from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    IntProperty,
    StringProperty,
)

from ifc_anchor.outputs.palette import STYLES
from ifc_anchor.results import STATUSES

from .display import display

_PATH = {"options": {"PATH_SUPPORTS_BLEND_RELATIVE"}} if bpy.app.version >= (4, 5) else {}


def _sync(_self: Any, _context: Any) -> None:
    display.sync()


def _row_chosen(_self: Any, context: Any) -> None:
    display.on_row_chosen(context)


class FurtherModel(bpy.types.PropertyGroup):
    path: StringProperty(name="IFC File", subtype="FILE_PATH", **_PATH)


class Settings(bpy.types.PropertyGroup):
    """`Scene.ifc_anchor`"""

    mapping: StringProperty(
        name="Mapping",
        description="A mapping file (.toml), or a preset: revit, tekla or bonsai",
        subtype="FILE_PATH",
        **_PATH,
    )
    loads: StringProperty(
        name="Loads", description="A load table (.csv or .xlsx)", subtype="FILE_PATH", **_PATH
    )
    models: CollectionProperty(type=FurtherModel)
    folder: StringProperty(
        name="Folder",
        description="Where the BCF and the report go. If empty, anchor-results beside the model",
        subtype="DIR_PATH",
        **_PATH,
    )
    automatic: BoolProperty(
        name="Check Again After Edits",
        description="Repeat a check that took under 30 seconds whenever it goes out of date",
        default=True,
    )


class Row(bpy.types.PropertyGroup):
    """Its `name` is a connection's id."""


class View(bpy.types.PropertyGroup):
    """`WindowManager.ifc_anchor`"""

    rows: CollectionProperty(type=Row)
    row: IntProperty(name="Connection", default=-1, update=_row_chosen)
    statuses: EnumProperty(
        name="Statuses",
        items=[(status, STYLES[status].word, STYLES[status].meaning) for status in STATUSES],
        options={"ENUM_FLAG"},
        default=set(STATUSES),
        update=_sync,
    )
    search: StringProperty(
        name="Search",
        description="Words of a name, storey, product, host, file or finding",
        options={"TEXTEDIT_UPDATE"},
        update=_sync,
    )
    show_colors: BoolProperty(
        name="Colors",
        description="Color the anchors by status, and mark them through their hosts",
        default=True,
        update=_sync,
    )
    show_figure: BoolProperty(
        name="Breakout",
        description="Draw the active connection's cones, projected areas and dimensions",
        default=True,
        update=_sync,
    )


CLASSES = (FurtherModel, Settings, Row, View)
