"""One IFC file under construction: its project, units, storeys, elements and their data."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import ifcopenshell
import ifcopenshell.guid

from samples.representation import UNITS_PER_INCH, Color, Representations, Unit
from samples.shapes import EAST, ORIGIN, UP, Frame, Prism, Vec3, rotated
from samples.step import Raw, Schema, StepWriter, enum, typed

NEWTONS_PER_LBF = 4.4482216152605
PASCALS_PER_PSI = NEWTONS_PER_LBF / 0.0254**2


@dataclass(frozen=True)
class Measure:
    """A property's value in inches, lbf or psi, written as a typed measure in the file's unit."""

    kind: Literal["Length", "Force", "Pressure"]
    value: float


def inches(value: float) -> Measure:
    return Measure("Length", value)


def lbf(value: float) -> Measure:
    return Measure("Force", value)


def psi(value: float) -> Measure:
    return Measure("Pressure", value)


Properties = Mapping[str, Measure | str | bool | int | float | None]  # None is left out
PropertySets = Mapping[str, Properties]
Layers = Sequence[tuple[str, float]]  # material and thickness


@dataclass(frozen=True)
class Element:
    """An element or a type. In an opened file it is `file.by_guid(element.global_id)`."""

    global_id: str
    reference: Raw


class Document:
    """Takes inches, in the building's axes. `turn` and `shift` place the building in the world.

    GlobalIds follow from `name` and the order of the calls, whatever the schema and the unit, so
    files that are checked together need different names.
    """

    def __init__(
        self,
        schema: Schema = "IFC4",
        unit: Unit = "in",
        *,
        name: str = "model",
        project: str = "Project",
        turn: float = 0,
        axis: Vec3 = UP,
        shift: Vec3 = ORIGIN,
        application: str = "ifc-anchor samples",
    ) -> None:
        self.name, self._application = name, application
        self._turn, self._axis, self._shift = turn, axis, shift
        self.step = StepWriter(schema)
        self.shapes = Representations(self.step, unit)
        self._metric = unit in ("mm", "m")
        self._count = 0
        self._owner = self._owner_history() if schema == "IFC2X3" else None
        self._relations: dict[tuple[str, str, Raw, str], list[Raw]] = defaultdict(list)
        self._contained: dict[Raw, Raw] = {}
        self._storeys: dict[str, tuple[Raw, Raw, float]] = {}
        self._storey: str | None = None
        root = self._root(
            "IfcProject",
            Name=project,
            RepresentationContexts=[self.shapes.context],
            UnitsInContext=self._units(unit),
        )
        on_site = self.shapes.placement(Frame(shift, self.vector(UP), self.vector(EAST)), None)
        site = self._spatial("IfcSite", "Site", root.reference, on_site)
        self._in_building = self.shapes.placement(Frame(), on_site)
        self._building = self._spatial("IfcBuilding", project, site, self._in_building)

    def vector(self, vector: Vec3) -> Vec3:
        """A direction or a force in the building's axes, in the world's."""
        return rotated(vector, self._turn, self._axis)

    def point(self, point: Vec3) -> Vec3:
        """A point of the building, in the world."""
        x, y, z = self.vector(point)
        return (x + self._shift[0], y + self._shift[1], z + self._shift[2])

    def storey(self, name: str, elevation: float = 0) -> None:
        """Puts the elements that follow in this storey. Their coordinates stay the building's."""
        if name not in self._storeys:
            place = self.shapes.placement(Frame((0, 0, elevation)), self._in_building)
            height = elevation * self.shapes.scale
            storey = self._spatial(
                "IfcBuildingStorey", name, self._building, place, Elevation=height
            )
            self._storeys[name] = (storey, place, elevation)
        self._storey = name

    def element(
        self,
        ifc_class: str,
        name: str | None,
        solids: Sequence[Prism] = (),
        *,
        frame: Frame = Frame(),  # noqa: B008 (frozen)
        mesh: bool = False,
        shape: Raw | None = None,
        material: str | Layers | None = None,
        color: Color | None = None,
        of_type: Element | None = None,
        properties: PropertySets | None = None,
        **attributes: object,
    ) -> Element:
        """Any element. `solids` are in its `frame`; `mesh` writes them as faces."""
        if self._storey is None:
            self.storey("Level 1")
        storey, in_storey, elevation = self._storeys[self._storey or ""]
        x, y, z = frame.origin
        place = self.shapes.placement(Frame((x, y, z - elevation), frame.z, frame.x), in_storey)
        if solids:
            shape = self.shapes.product(self.shapes.body(solids, mesh, color))
        element = self._root(
            ifc_class, Name=name, ObjectPlacement=place, Representation=shape, **attributes
        )
        self._contained[element.reference] = storey
        if material is not None:
            self.set_material(element, material)
        if of_type is not None:
            self._relate("IfcRelDefinesByType", "RelatingType", of_type.reference, element)
        for set_name, values in (properties or {}).items():
            self.add_properties(element, set_name, values)
        return element

    def element_type(
        self,
        ifc_class: str,
        name: str,
        properties: PropertySets | None = None,
        **attributes: object,
    ) -> Element:
        """A type, such as an IfcSlabType, to pass as `of_type`."""
        sets = [self._property_set(key, values) for key, values in (properties or {}).items()]
        filled = [found for found in sets if found is not None]
        return self._root(ifc_class, Name=name, HasPropertySets=filled or None, **attributes)

    def add_properties(self, element: Element, set_name: str, values: Properties) -> None:
        """Gives an element (not a type) a property set."""
        if (found := self._property_set(set_name, values)) is not None:
            self._relate("IfcRelDefinesByProperties", "RelatingPropertyDefinition", found, element)

    def set_material(self, element: Element, material: str | Layers) -> None:
        if isinstance(material, str):
            found = self.step.share("IfcMaterial", Name=material)
        else:
            layers = [
                self.step.add(
                    "IfcMaterialLayer",
                    Material=self.step.share("IfcMaterial", Name=name),
                    LayerThickness=thickness * self.shapes.scale,
                )
                for name, thickness in material
            ]
            found = self.step.add("IfcMaterialLayerSet", MaterialLayers=layers)
        self._relate("IfcRelAssociatesMaterial", "RelatingMaterial", found, element)

    def cut(self, host: Element, solid: Prism, name: str = "Opening") -> Element:
        """Cuts an opening or a recess, given in the building's axes."""
        opening = self.element("IfcOpeningElement", name, [solid])
        del self._contained[opening.reference]
        self._root(
            "IfcRelVoidsElement",
            RelatingBuildingElement=host.reference,
            RelatedOpeningElement=opening.reference,
        )
        return opening

    def aggregate(self, whole: Element, parts: Sequence[Element]) -> None:
        for part in parts:
            del self._contained[part.reference]
            self._relate("IfcRelAggregates", "RelatingObject", whole.reference, part)

    def text(self) -> str:
        """The file as STEP text. More can be added afterward."""
        final = copy(self)
        final.step = copy(self.step)
        final.step.lines = list(self.step.lines)
        for (ifc_class, one, relating, many), related in self._relations.items():
            final._root(ifc_class, **{one: relating, many: related})
        by_storey = defaultdict(list)
        for element, storey in self._contained.items():
            by_storey[storey].append(element)
        for storey, elements in by_storey.items():
            final._root(
                "IfcRelContainedInSpatialStructure",
                RelatedElements=elements,
                RelatingStructure=storey,
            )
        return final.step.text(f"{self.name}.ifc", self._application)

    def open(self) -> ifcopenshell.file:
        """The file in memory. Keep it for as long as its entities are used."""
        return ifcopenshell.file.from_string(self.text())

    def write(self, path: Path) -> Path:
        """Writes the file at `path`, or as NAME.ifc if that is a folder."""
        path = path / f"{self.name}.ifc" if path.is_dir() else path
        path.write_bytes(self.text().encode("ascii"))
        return path

    def _root(self, ifc_class: str, /, **attributes: object) -> Element:
        self._count += 1
        digest = hashlib.sha256(f"{self.name} {self._count}".encode()).hexdigest()
        global_id = ifcopenshell.guid.compress(digest[:32])
        added = self.step.add(ifc_class, GlobalId=global_id, OwnerHistory=self._owner, **attributes)
        return Element(global_id, added)

    def _relate(self, ifc_class: str, attribute: str, relating: Raw, related: Element) -> None:
        self._relations[ifc_class, attribute, relating, "RelatedObjects"].append(related.reference)

    def _spatial(self, ifc_class: str, name: str, parent: Raw, place: Raw, **more: object) -> Raw:
        whole = enum("ELEMENT")
        child = self._root(
            ifc_class, Name=name, ObjectPlacement=place, CompositionType=whole, **more
        )
        self._relate("IfcRelAggregates", "RelatingObject", parent, child)
        return child.reference

    def _property_set(self, name: str, values: Properties) -> Raw | None:
        properties = [
            self.step.share("IfcPropertySingleValue", Name=key, NominalValue=self._value(value))
            for key, value in values.items()
            if value is not None
        ]
        if not properties:
            return None
        return self._root("IfcPropertySet", Name=name, HasProperties=properties).reference

    def _value(self, value: Measure | str | bool | int | float) -> Raw:
        if not isinstance(value, Measure):
            kinds = {bool: "IfcBoolean", int: "IfcInteger", str: "IfcLabel"}
            return typed(kinds.get(type(value), "IfcReal"), value)
        factor = {
            "Length": self.shapes.scale,
            "Force": NEWTONS_PER_LBF if self._metric else 1.0,
            "Pressure": PASCALS_PER_PSI / 1e6 if self._metric else 1.0,
        }[value.kind]
        return typed(f"Ifc{value.kind}Measure", value.value * factor)

    def _units(self, unit: Unit) -> Raw:
        def si(kind: str, name: str, prefix: str | None = None) -> Raw:
            scaled = enum(prefix) if prefix else None
            return self.step.share("IfcSIUnit", UnitType=enum(kind), Prefix=scaled, Name=enum(name))

        def converted(kind: str, name: str, factor: float, base: str, *powers: int) -> Raw:
            names = ["Length", "Mass", "Time", "ElectricCurrent", "ThermodynamicTemperature"]
            names += ["AmountOfSubstance", "LuminousIntensity"]
            exponents = zip(names, (*powers, 0, 0, 0, 0), strict=True)
            return self.step.add(
                "IfcConversionBasedUnit",
                Dimensions=self.step.add(
                    "IfcDimensionalExponents", **{f"{key}Exponent": n for key, n in exponents}
                ),
                UnitType=enum(kind),
                Name=name,
                ConversionFactor=self.step.add(
                    "IfcMeasureWithUnit",
                    ValueComponent=typed("IfcRatioMeasure", factor),
                    UnitComponent=si(kind, base),
                ),
            )

        if self._metric:
            units = [
                si("LENGTHUNIT", "METRE", "MILLI" if unit == "mm" else None),
                si("FORCEUNIT", "NEWTON"),
                si("PRESSUREUNIT", "PASCAL", "MEGA"),
            ]
        else:
            name, meters = "inch" if unit == "in" else "foot", 0.0254 / UNITS_PER_INCH[unit]
            units = [
                converted("LENGTHUNIT", name, meters, "METRE", 1, 0, 0),
                converted("FORCEUNIT", "lbf", NEWTONS_PER_LBF, "NEWTON", 1, 1, -2),
                converted("PRESSUREUNIT", "psi", PASCALS_PER_PSI, "PASCAL", -1, 1, -2),
            ]
        return self.step.add("IfcUnitAssignment", Units=[*units, si("PLANEANGLEUNIT", "RADIAN")])

    def _owner_history(self) -> Raw:
        add = self.step.add
        firm = add("IfcOrganization", Name="ifc-anchor")
        person = add("IfcPerson", FamilyName="Sample")
        return add(
            "IfcOwnerHistory",
            OwningUser=add("IfcPersonAndOrganization", ThePerson=person, TheOrganization=firm),
            OwningApplication=add(
                "IfcApplication",
                ApplicationDeveloper=firm,
                Version="1",
                ApplicationFullName=self._application,
                ApplicationIdentifier="samples",
            ),
            ChangeAction=enum("NOCHANGE"),
            CreationDate=1735689600,
        )
