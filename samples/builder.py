"""Builds small, real IFC models from inches, for the sample, the benchmark and the tests.

    model = Builder("IFC2X3", "mm", turn=30, shift=(500, 200, 0))
    slab = model.slab(rectangle(0, 0, 120, 96), thickness=8, openings=[Circle(60, 48, 6)])
    anchor = model.anchor((12, 12, 0), DOWN, label="C1", tension=900)
    file = model.open()  # or model.write(folder)

`Document` has what is more general: `storey`, `element`, `element_type`, `cut`, `aggregate`,
`add_properties` and `set_material`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from samples.document import Document, Element, Layers, Properties, PropertySets, inches, lbf, psi
from samples.representation import Color
from samples.shapes import (
    DOWN,
    EAST,
    NORTH,
    SOUTH,
    UP,
    WEST,
    Circle,
    Deck,
    Frame,
    Outline,
    Prism,
    Vec2,
    Vec3,
    box,
    centered,
    cylinder,
    rectangle,
    upright,
)
from samples.step import Raw, enum

__all__ = [
    "DOWN", "EAST", "NORTH", "SOUTH", "TITEN_HD", "UP", "WEST", "AnchorKind", "Builder", "Circle",
    "Deck", "DeckForm", "Element", "Frame", "Prism", "box", "centered", "cylinder", "inches", "lbf",
    "psi", "rectangle", "upright",
]  # fmt: skip

Extent = tuple[float, float, float, float]  # x0, y0, x1, y1
DeckForm = Literal["ribbed", "mesh", "sheet", "named"]

CONCRETE: Color = (0.72, 0.72, 0.70)
BLOCK: Color = (0.66, 0.60, 0.52)
STEEL: Color = (0.35, 0.40, 0.47)
SHEET_THICKNESS = 0.036  # 20 gauge


@dataclass(frozen=True)
class AnchorKind:
    """An anchor's type. With a `product`, it declares itself in AnchorCheck_Input."""

    name: str
    diameter: float
    embedment: float  # as modeled, and as declared
    product: str | None = None
    rod: float | None = None
    projection: float = 0.25  # of the shank, out of the host and up to the head
    ifc_class: str = "IfcMechanicalFastener"


TITEN_HD = AnchorKind("Screw anchor 1/2", 0.5, 3.25, "Titen HD")


class Builder(Document):
    """A model, built of things rather than entities.

    A host's `strength` (psi) and its other `host` properties go into AnchorCheck_Host.
    """

    def host(
        self,
        ifc_class: str,
        name: str,
        solids: Sequence[Prism],
        *,
        material: str | Layers | None = "Concrete",
        strength: float | None = 4000,
        host: Properties | None = None,
        mesh: bool = False,
        color: Color = CONCRETE,
    ) -> Element:
        """Any element that can hold anchors."""
        values = {"CompressiveStrength": psi(strength) if strength else None, **(host or {})}
        sets = {"AnchorCheck_Host": values}
        return self.element(
            ifc_class, name, solids, mesh=mesh, material=material, color=color, properties=sets
        )

    def slab(
        self,
        outline: Outline | Circle,
        thickness: float = 8,
        top: float = 0,
        *,
        openings: Sequence[Outline | Circle] = (),
        name: str = "Slab",
        ifc_class: str = "IfcSlab",
        material: str | Layers | None = "Concrete",
        strength: float | None = 4000,
        host: Properties | None = None,
        mesh: bool = False,
    ) -> Element:
        """A slab, or by `ifc_class` a footing, a column or a curb. Layers go from the top down."""
        solids = [upright(outline, top - thickness, top)]
        slab = self.host(
            ifc_class, name, solids, material=material, strength=strength, host=host, mesh=mesh
        )
        for opening in openings:
            self.cut(slab, upright(opening, top - thickness - 1, top + 1))
        return slab

    def deck_slab(
        self,
        extent: Extent,
        deck: Deck,
        topping: float = 3.25,
        top: float = 0,
        *,
        form: DeckForm = "ribbed",
        openings: Sequence[Outline | Circle] = (),
        name: str | None = None,
        strength: float | None = 4000,
        host: Properties | None = None,
    ) -> Element:
        """Concrete on steel deck, with its lower flutes at `top - topping - deck.depth`.

        `ribbed` is an extrusion and `mesh` the same as faces; `sheet` is the flat topping on a
        ribbed sheet; `named` is flat and of full depth, with the deck in its name and layers.
        """
        x0, y0, x1, y1 = extent
        depth = topping + deck.depth
        material: str | Layers = "Concrete"
        if form == "sheet":
            self.deck_sheet(extent, deck, top - depth)
            solid = upright(rectangle(*extent), top - topping, top)
        elif form == "named":
            name = name or f'{topping:g}" LW Concrete on {deck.depth:g}" Metal Deck'
            material = [("Concrete, Lightweight", depth), ("Metal Deck", 0)]
            solid = upright(rectangle(*extent), top - depth, top)
        else:
            section = [*deck.soffit(x0, x1), (x1, depth), (x0, depth)]
            solid = Prism(section, y1 - y0, Frame((0, y1, top - depth), SOUTH))
        slab = self.host(
            "IfcSlab",
            name or "Floor",
            [solid],
            material=material,
            strength=strength,
            host=host,
            mesh=form == "mesh",
        )
        for opening in openings:
            self.cut(slab, upright(opening, top - depth - 1, top + 1))
        return slab

    def deck_sheet(
        self, extent: Extent, deck: Deck, bottom: float, ifc_class: str = "IfcPlate"
    ) -> Element:
        """A ribbed steel sheet, whose upper side is at `bottom` in the lower flutes."""
        x0, y0, x1, y1 = extent
        upper = deck.soffit(x0, x1)
        section = [*((x, z - SHEET_THICKNESS) for x, z in upper), *reversed(upper)]
        solid = Prism(section, y1 - y0, Frame((0, y1, bottom), SOUTH))
        return self.element(ifc_class, "Steel deck", [solid], material="Steel", color=STEEL)

    def wall(
        self,
        start: Vec2,
        end: Vec2,
        thickness: float = 8,
        height: float = 120,
        bottom: float = 0,
        *,
        name: str = "Wall",
        material: str | Layers | None = "Concrete",
        strength: float | None = 4000,
        host: Properties | None = None,
        color: Color = CONCRETE,
    ) -> Element:
        """A wall with one face on the line from `start` to `end`, and its body to the left."""
        frame = Frame((*start, bottom), UP, (end[0] - start[0], end[1] - start[1], 0))
        solids = [Prism(rectangle(0, 0, math.dist(start, end), thickness), height, frame)]
        return self.host(
            "IfcWall", name, solids, material=material, strength=strength, host=host, color=color
        )

    def block_wall(
        self,
        start: Vec2,
        end: Vec2,
        thickness: float = 7.625,
        height: float = 120,
        bottom: float = 0,
        *,
        name: str = "Block wall",
        strength: float | None = 1500,
        grouted: bool | None = True,
    ) -> Element:
        """A `wall` of concrete masonry."""
        return self.wall(
            start,
            end,
            thickness,
            height,
            bottom,
            name=name,
            material="Concrete Masonry Units",
            strength=strength,
            host={"Grouted": grouted},
            color=BLOCK,
        )

    def plate(
        self, outline: Outline, bottom: float = 0, thickness: float = 0.5, name: str = "Base plate"
    ) -> Element:
        """A level steel plate."""
        solid = upright(outline, bottom, bottom + thickness)
        return self.element("IfcPlate", name, [solid], material="Steel", color=STEEL)

    def grout(self, outline: Outline, bottom: float = 0, thickness: float = 1) -> Element:
        solids = [upright(outline, bottom, bottom + thickness)]
        return self.element("IfcBuildingElementProxy", "Grout", solids, material="Non-shrink grout")

    def machine(
        self,
        base: Vec3,
        size: Vec3,
        name: str = "AHU-1",
        properties: PropertySets | None = None,
        color: Color = (0.30, 0.50, 0.62),
    ) -> Element:
        """A box, placed at the middle of its `base`."""
        ifc2x3 = self.step.schema == "IFC2X3"
        return self.element(
            "IfcEnergyConversionDevice" if ifc2x3 else "IfcUnitaryEquipment",
            name,
            [upright(centered(0, 0, size[0], size[1]), 0, size[2])],
            frame=Frame(base),
            color=color,
            properties=properties,
        )

    def assembly(
        self,
        parts: Sequence[Element],
        name: str = "Assembly",
        *,
        label: str | None = None,
        tension: float | None = None,
        shear: float | None = None,
        load_type: str | None = None,
    ) -> Element:
        """Joins the parts. The loads are the whole connection's, in lbf."""
        sets = {"AnchorCheck_Input": _inputs(label, tension, shear, load_type)}
        place = enum("SITE")
        whole = self.element("IfcElementAssembly", name, properties=sets, AssemblyPlace=place)
        self.aggregate(whole, parts)
        return whole

    def anchor(
        self,
        point: Vec3,
        direction: Vec3 = DOWN,
        kind: AnchorKind = TITEN_HD,
        *,
        name: str | None = None,
        label: str | None = None,
        tension: float | None = None,
        shear: float | None = None,
        load_type: str | None = None,
        properties: PropertySets | None = None,
    ) -> Element:
        """A mapped anchor that enters its host at `point`, along `direction`. Loads are in lbf."""
        if kind not in self._kinds:
            self._kinds[kind] = self._anchor_type(kind)
        anchor_type, shape = self._kinds[kind]
        sets = dict(properties or {})
        own = _inputs(label, tension, shear, load_type)
        sets["AnchorCheck_Input"] = {**own, **sets.get("AnchorCheck_Input", {})}
        return self.element(
            kind.ifc_class,
            name or kind.name,
            frame=Frame(point, (-direction[0], -direction[1], -direction[2])),
            shape=self.shapes.instance(shape),
            of_type=anchor_type,
            properties=sets,
        )

    @cached_property
    def _kinds(self) -> dict[AnchorKind, tuple[Element, Raw]]:
        return {}

    def _anchor_type(self, kind: AnchorKind) -> tuple[Element, Raw]:
        under_head, diameter = kind.projection, kind.diameter
        shank = upright(Circle(0, 0, diameter), -kind.embedment, under_head)
        corners = [(math.cos(n * math.pi / 3), math.sin(n * math.pi / 3)) for n in range(6)]
        hexagon = [(x * diameter, y * diameter) for x, y in corners]
        head = upright(hexagon, under_head, under_head + 0.75 * diameter)
        shape = self.shapes.map(self.shapes.body([shank, head], color=(0.85, 0.70, 0.25)))
        declared: Properties = {
            "Product": kind.product,
            "Diameter": inches(diameter),
            "Embedment": inches(kind.embedment),
            "Rod": inches(kind.rod) if kind.rod else None,
        }
        sets = {"AnchorCheck_Input": declared} if kind.product else None
        ifc_class = f"{kind.ifc_class}Type"
        return self.element_type(ifc_class, kind.name, sets, RepresentationMaps=[shape]), shape


def _inputs(
    label: str | None, tension: float | None, shear: float | None, load_type: str | None
) -> Properties:
    return {
        "Connection": label,
        "Tension": None if tension is None else lbf(tension),
        "Shear": None if shear is None else lbf(shear),
        "LoadType": load_type,
    }
