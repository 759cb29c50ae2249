"""What each element is made of, as far as anchors care. Nothing here looks at shapes."""

import re
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal

import ifcopenshell

from ifc_anchor.ifc import material_names as names
from ifc_anchor.ifc.deck_rules import deck_of
from ifc_anchor.ifc.entities import DESCRIPTION, NAME, OBJECT_TYPE, Entity, arg
from ifc_anchor.ifc.host_facts import (
    Evidence,
    Fact,
    Facts,
    concrete_by_properties,
    implied_kind,
    is_telling,
    ruled,
)
from ifc_anchor.ifc.layers import Core, cores_of
from ifc_anchor.ifc.materials import Ingredient, Makeup, Materials
from ifc_anchor.ifc.models import Model
from ifc_anchor.ifc.properties import Property, PropertySet
from ifc_anchor.inputs.host_rules import HostRule
from ifc_anchor.inputs.mapping import Mapping
from ifc_anchor.locate.hosts import DeclaredDeck
from ifc_anchor.model import Material

NEVER = frozenset(
    {"IfcFeatureElement", "IfcVirtualElement", "IfcReinforcingElement"}
    | {"IfcFastener", "IfcMechanicalFastener"}
)
SELDOM = frozenset(  # hosts only where their material or a rule says so
    {"IfcDistributionElement", "IfcFurnishingElement", "IfcTransportElement", "IfcEquipmentElement"}
    | {"IfcDoor", "IfcWindow", "IfcRailing", "IfcGeographicElement", "IfcElectricalElement"}
)
WHOLES = frozenset({"IfcSlab", "IfcWall", "IfcBeam", "IfcColumn", "IfcFooting", "IfcPile"})
BUILDING_PARTS = WHOLES | {
    *("IfcBuildingElementPart", "IfcRoof", "IfcStair", "IfcStairFlight", "IfcRamp"),
    *("IfcRampFlight", "IfcDeepFoundation", "IfcPavement", "IfcKerb"),
}
_UPRIGHT = frozenset({"IfcWall", "IfcColumn", "IfcPile", "IfcStair", "IfcStairFlight"})
_REVIT_ID = re.compile(r":\d{4,}(:\d+)?$")


@dataclass(frozen=True, slots=True, eq=False)
class Leaf:
    """A body of concrete or block within an element, or the whole of any other element."""

    material: Material
    on_deck: Material  # the same, should ribs or a sheet show that it is on deck
    core: Core | None = None  # None: the whole body
    deck: DeclaredDeck | None = None
    unplaced: tuple[str, ...] = ()  # other materials that the element lists, without their places


@dataclass(frozen=True, slots=True, eq=False)
class Nature:
    """What alike elements are made of."""

    leaves: tuple[Leaf, ...]
    makeup: Makeup
    made_of: str | None = None  # where that is neither concrete nor block
    may_be_deck: bool = True
    names_deck: bool = False

    @property
    def is_structure(self) -> bool:
        return self.leaves[0].material.kind is not None


_Role = Literal["whole", "part", "insert"]
_UNKNOWN = Material(None)


@cache
def classes_of(qualified_class: str) -> frozenset[str]:
    """A class and all its supertypes."""
    schema, name = qualified_class.split(".")
    declaration = ifcopenshell.ifcopenshell_wrapper.schema_by_name(schema).declaration_by_name(name)
    found = set()
    while declaration:
        found.add(declaration.name())
        declaration = declaration.supertype()
    return frozenset(found)


def plain_name(entity: Entity, position: int = NAME) -> str:
    """A name without the element's number, which Revit appends."""
    return _REVIT_ID.sub("", arg(entity, position) or "")


class Natures:
    """Tells what one model's elements are made of. Alike elements share the answer."""

    def __init__(self, model: Model, mapping: Mapping) -> None:
        self._model = model
        self._mapping = mapping
        self._materials = Materials(model)
        self._selected = [(rule, model.selected_by(rule, mapping)) for rule in mapping.hosts]
        self._telling: dict[PropertySet, tuple[Property, ...]] = {}
        self._natures: dict[tuple[object, ...], Nature] = {}
        self._shared: dict[str, Material] = {}

    def rules(self, step_id: int) -> tuple[HostRule, ...]:
        """The rules that select the element, or a whole that it is a part of."""
        family = (step_id, *self._model.relations.ancestors(step_id))
        return tuple(rule for rule, found in self._selected if not found.isdisjoint(family))

    def whole_of(self, element: Entity) -> Entity:
        """The slab or wall that the element is a layer or a piece of, or None."""
        for parent_id in self._model.relations.ancestors(element.id())[:1]:
            parent = self._model.file.by_id(parent_id)
            if element.is_a("IfcBuildingElementPart") or WHOLES & classes_of(parent.is_a(True)):
                return parent
        return None

    def is_declared(self, step_id: int) -> bool:
        """Whether a rule, our own set or the material says that the element is a host."""
        return (
            step_id in self._with_own_set
            or any(each.substance == "concrete" for each in self._materials.of(step_id).ingredients)
            or ruled(self.rules(step_id), "material")[0] in ("concrete", "masonry")
        )

    def of(self, element: Entity) -> Nature:
        """What the element is made of."""
        step_id, whole = element.id(), self.whole_of(element)
        makeup, rules = self._materials.of(step_id), self.rules(step_id)
        own_titles = self._titles(element)
        titles, whole_makeup = own_titles, Makeup()
        if whole is not None:
            whole_makeup = self._materials.of(whole.id())
            titles = (*own_titles, *self._titles(whole), whole_makeup.name)
        stated = makeup.ingredients
        is_plainly_other = bool(stated) and all(each.substance == "other" for each in stated)
        properties = () if is_plainly_other and not rules else self._properties(step_id)
        evidence = Evidence(
            properties, rules, tuple(dict.fromkeys(filter(None, (*titles, makeup.name))))
        )
        classes = classes_of((element if whole is None else whole).is_a(True))
        own_rules = tuple(rule for rule, found in self._selected if step_id in found)
        # The selector of a whole reaches its parts, but does not make its screed concrete.
        is_part = bool(self._model.relations.ancestors(step_id))
        overruled = ruled(own_rules, "material")[0]
        # What a whole says of itself does not make concrete of the bars and inserts in it.
        is_insert = is_part and not classes_of(element.is_a(True)) & BUILDING_PARTS
        role: _Role = "insert" if is_insert else "part" if is_part else "whole"
        alike = (evidence, makeup, whole_makeup, own_titles, classes, overruled, role)
        if alike not in self._natures:
            self._natures[alike] = self._nature(*alike)
        return self._natures[alike]

    @cached_property
    def _with_own_set(self) -> frozenset[int]:
        sets = self._model.properties.sets
        own = {i for i, found in sets.items() if any(s.key == "anchorcheckhost" for s in found)}
        typed = {i for i, kind in self._model.relations.type_of.items() if kind in own}
        return frozenset(own | typed)

    def _titles(self, element: Entity) -> tuple[str, ...]:
        titles = [plain_name(element, position) for position in (NAME, OBJECT_TYPE, DESCRIPTION)]
        if type_id := self._model.relations.type_of.get(element.id()):
            titles.insert(1, plain_name(self._model.file.by_id(type_id)))
        return tuple(filter(None, titles))

    def _properties(self, step_id: int) -> tuple[Property, ...]:
        relations = self._model.relations
        found: list[Property] = []
        for member in (step_id, *relations.ancestors(step_id)):
            for owner in (member, relations.type_of.get(member, 0)):
                for each in self._model.properties.sets.get(owner, ()):
                    if each not in self._telling:
                        is_quantities = "quantit" in each.key or each.key.startswith("qto")
                        telling = () if is_quantities else filter(is_telling, each.properties)
                        self._telling[each] = tuple(telling)
                    found += self._telling[each]
        return tuple(found)

    def _nature(
        self,
        evidence: Evidence,
        makeup: Makeup,
        whole: Makeup,
        own_titles: tuple[str, ...],
        classes: frozenset[str],
        overruled: str | None,
        role: _Role,
    ) -> Nature:
        declared, rule = ruled(evidence.rules, "material")
        by_rule = rule and (declared, self._mapping.where(rule))
        is_layer = len(whole.ingredients) > 1  # and not to be taken for the concrete one unseen
        if not makeup.ingredients and len(whole.ingredients) == 1:
            named = any(map(names.element_substance, own_titles))
            makeup = makeup if named else Makeup(whole.ingredients)
        words = (*own_titles, *(each.words for each in makeup.ingredients))
        is_sheet = any(map(names.names_deck, words))
        on_deck = ruled(evidence.rules, "on_deck")[0]
        may_be_deck = on_deck is not False and (bool(on_deck) or not _UPRIGHT & classes)
        leaves, made_of = [], None
        for core, ingredients, others in _bodies(makeup):
            kind = _kind(
                ingredients,
                Evidence((), (), ()) if is_layer else evidence,
                own_titles,
                classes,
                role,
            )
            if by_rule and (overruled or (kind[0] != "other" if kind else not is_layer)):
                kind, others = by_rule, ()
            if kind and kind[0] == "other":
                made_of = kind[1]
                continue
            deck = self._deck(evidence, core, (*makeup.ingredients, *whole.ingredients))
            is_block = kind is not None and kind[0] == "masonry"
            deck = deck if may_be_deck and not is_block else None
            facts = Facts(self._model, self._mapping, evidence)
            solid, decked = (self._one(facts.material(kind, ingredients, d)) for d in (False, True))
            if deck is None and may_be_deck and not is_block:
                deck = _deck_by_steel(solid)
            leaves.append(Leaf(decked if deck else solid, decked, core, deck, others))
        if not leaves:
            return Nature((Leaf(_UNKNOWN, _UNKNOWN),), makeup, made_of, False, is_sheet)
        may_be_deck = may_be_deck and leaves[0].material.kind != "masonry"
        return Nature(tuple(leaves), makeup, None, may_be_deck, is_sheet)

    def _one(self, material: Material) -> Material:
        return self._shared.setdefault(repr(material), material)

    def _deck(
        self, evidence: Evidence, core: Core | None, listed: tuple[Ingredient, ...]
    ) -> DeclaredDeck | None:
        deck = deck_of(evidence.rules, self._mapping)
        texts = (*evidence.titles, *(each.words for each in listed))
        layer = core.deck_layer if core else None
        sources = [f'the name "{text}"' for text in texts if names.names_deck(text)]
        if layer is not None or (not core and any(names.is_deck_layer(e.words) for e in listed)):
            sources.append("its deck layer")
        if (rule := ruled(evidence.rules, "on_deck")[1]) is not None:
            sources.append(self._mapping.where(rule))
        if deck is None and sources:
            deck = DeclaredDeck(sources[0])
        if deck is None:
            return None
        depth = deck.depth or max(filter(None, map(names.deck_depth, texts)), default=None)
        return replace(deck, depth=depth, layer=layer or 0.0)


def _bodies(makeup: Makeup) -> list[tuple[Core | None, tuple[Ingredient, ...], tuple[str, ...]]]:
    """Each body that may be a host: its layers, its materials, and those mixed in with it."""
    if makeup.is_layered and (cores := cores_of(makeup)):
        return [(core, core.ingredients, ()) for core in cores]
    listed = makeup.ingredients
    for substance in ("masonry", "concrete", None):
        if ours := tuple(each for each in listed if each.substance == substance):
            others = [each.name for each in listed if each not in ours and each.substance]
            mixed = tuple(name for name in others if not names.is_steel(name))
            return [(None, ours, mixed if substance else ())]
    return [(None, listed, ())]


def _kind(
    ingredients: tuple[Ingredient, ...],
    evidence: Evidence,
    titles: tuple[str, ...],
    classes: frozenset[str],
    role: _Role,
) -> Fact | None:
    """The substance, with its source; for any "other", with its name."""
    main = max(ingredients, key=lambda each: each.thickness, default=None)
    if main is not None and main.substance == "other":
        return "other", main.name
    if main is not None and main.substance is not None:
        for title in titles:
            if "IfcWall" in classes and len(ingredients) == 1 and names.is_block(title):
                if main.substance == "concrete" and not main.thickness:
                    return "masonry", f'the name "{title}"'
            elif names.is_steel_section(title) and not {"IfcSlab", "IfcWall"} & classes:
                return "other", f"the steel section {title}"
        return main.substance, f'the material "{main.words}"'
    named = [(found, title) for title in titles if (found := names.element_substance(title))]
    for found, title in sorted(named, key=lambda pair: pair[0] != "masonry"):
        if found != "other":
            return found, f'the name "{title}"'
    implied = implied_kind(evidence) if role == "whole" or not named else None
    if not named and role != "insert":
        implied = implied or concrete_by_properties(evidence)
    is_slab_on_deck = "IfcSlab" in classes and any(map(names.names_deck, titles))
    if implied:
        return implied
    if named and not is_slab_on_deck:
        return "other", f'"{named[0][1]}" by its name'
    return ("other", "a finish") if "IfcCovering" in classes else None


def _deck_by_steel(material: Material) -> DeclaredDeck | None:
    """A slab that is given a deck's gauge or grade is on one."""
    fields = [name for name in ("deck_gauge", "deck_yield_strength") if name in material.sources]
    return DeclaredDeck(material.sources[fields[0]]) if fields else None
