"""Anchors in solid concrete, and in the topping of a steel deck."""

from collections.abc import Callable, Sequence

from ifc_anchor.catalog.products import ConcreteRow, Limits, Product, SoffitRow
from ifc_anchor.design import shear, tension
from ifc_anchor.design.breakout import Breakout, severity
from ifc_anchor.design.cases import Case
from ifc_anchor.design.conditions import conditions_of_use, is_cracked, weight_of
from ifc_anchor.design.forces import Bearing, E_c, Forces
from ifc_anchor.design.installation import (
    check_distances,
    check_strength,
    check_thickness,
    hole_depth,
    source_of,
    tiers_for,
)
from ifc_anchor.design.layout import Layout
from ifc_anchor.design.outcome import Outcome, worst
from ifc_anchor.design.overlap import report_overlaps
from ifc_anchor.design.selection import deepest, listed, title_of
from ifc_anchor.design.values import (
    LAMBDA_A,
    MAX_STRENGTH,
    Concrete,
    MissingValueError,
    Ratio,
    Strength,
    need,
    ratio,
)
from ifc_anchor.design.verify import aci_interaction, is_seismic, verify
from ifc_anchor.settings import Design
from ifc_anchor.units import TOLERANCE, length

UNIT_WEIGHTS = {"normal": None, "sand-lightweight": 110.0, "all-lightweight": 90.0}  # pcf, for E_c


class Anchorage:
    """The strengths that each anchor has by itself: steel, and pullout."""

    def __init__(
        self,
        outcome: Outcome,
        layout: Layout,
        product: Product,
        rows: Sequence[ConcreteRow | SoffitRow],  # one for all anchors, or one for each
        f_c: float,
        design: Design,
    ) -> None:
        material = outcome.material
        weight = weight_of(material, layout.kind != "concrete")
        supplementary = material.supplementary_reinforcement
        self.static = Concrete(
            min(f_c, MAX_STRENGTH),
            LAMBDA_A[weight],
            is_cracked(material, design),
            bool(design.supplementary_reinforcement if supplementary is None else supplementary),
            material.edge_reinforcement or design.edge_reinforcement or "none",
        )
        self.outcome = outcome
        self.layout = layout
        self.product = product
        self.rows = rows
        self.design = design
        self.bearing: Bearing | None = None
        if layout.plate and (outline := layout.patches[0].supported(layout.plate)):
            modulus = E_c(f_c, UNIT_WEIGHTS[weight])
            self.bearing = Bearing(outline, modulus, need(rows[0].A_se, "A_se"))

    def concrete(self, seismic: bool) -> Concrete:
        return self.static._replace(cracked=True, seismic=True) if seismic else self.static

    def ratios(self, forces: Forces, seismic: bool) -> list[Ratio]:
        concrete, spec = self.concrete(seismic), self.outcome.spec
        found: list[Ratio] = []
        self._most_loaded(found, forces.tension, tension.steel)
        self._most_loaded(found, forces.tension, lambda row: tension.pullout(row, concrete))
        if not self.product.tension_only:
            grout = self.layout.on_grout
            self._most_loaded(
                found, forces.shear, lambda row: shear.steel(row, seismic, grout, spec.rod_strength)
            )
        return found

    def _most_loaded(
        self,
        found: list[Ratio],
        forces: Sequence[float],
        strength_of: Callable[[ConcreteRow | SoffitRow], Strength | None],
    ) -> None:
        loads = forces if len(self.rows) > 1 else [max(forces)]
        try:
            ratios = [
                ratio(load, strength)
                for load, row in zip(loads, self.rows, strict=True)
                if (strength := strength_of(row))
            ]
        except MissingValueError as error:
            if any(loads):  # without a force, the check holds whatever the value
                self.outcome.lacks_value(error)
            return
        if ratios:
            found.append(ratios[0] if len(ratios) == 1 else max(ratios, key=severity))

    def interaction(self, t: float, v: float) -> Ratio | None:
        return aci_interaction(t, v, self.design.interaction)


class InConcrete:
    """Each anchor's own strengths, and the concrete's around them."""

    def __init__(self, anchorage: Anchorage, row: ConcreteRow, limits: Limits) -> None:
        layout, static = anchorage.layout, anchorage.static
        c_ac = None if static.cracked else need(limits.c_ac, "c_ac")
        self.anchorage = anchorage
        self.bearing = anchorage.bearing
        self.interaction = anchorage.interaction
        self.parts = [Breakout(row, patch, c_ac, len(layout.sites)) for patch in layout.patches]
        if anchorage.product.tension_only:
            return
        even = [1 / len(layout.sites)] * len(layout.sites)
        used = [part.in_tension(even, static, pryout=True).utilization for part in self.parts]
        if row.V_sa.number:
            steel = shear.steel(row, False, layout.on_grout, anchorage.outcome.spec.rod_strength)
            used.append(even[0] / steel.capacity)
        for part in self.parts:
            part.find_edges(static, 1 / max(used))

    def ratios(self, forces: Forces, seismic: bool) -> list[Ratio]:
        concrete = self.anchorage.concrete(seismic)
        found = self.anchorage.ratios(forces, seismic)
        for part in self.parts:
            found.append(part.in_tension(forces.tension, concrete, pryout=False))
            if not self.anchorage.product.tension_only:
                found.append(part.in_tension(forces.shear, concrete, pryout=True))
                if at_edge := part.in_shear(forces, concrete):
                    found.append(at_edge)
        if len(self.parts) > 1:
            return list({one.strength.check: one for one in sorted(found, key=severity)}.values())
        return found


def check_concrete(
    start: Outcome,
    layout: Layout,
    product: Product,
    embedment: float,
    cases: Sequence[Case],
    design: Design,
) -> Outcome:
    """The least favorable of the variants that the anchor may be."""
    on_deck = layout.kind == "deck-top"
    rows = deepest(
        listed(start, product.concrete, "in concrete", embedment, design.units), embedment
    )
    outcomes = []
    for row in rows:
        outcome = start.branch(start.setting, row)
        outcome.findings += conditions_of_use(
            product, row, start.spec, start.material, on_deck, design
        )
        try:
            _check_row(outcome, layout, product, row, cases, design)
        except MissingValueError as error:
            outcome.lacks_value(error)
        outcomes.append(outcome)
    return worst(outcomes or [start])


def _check_row(
    outcome: Outcome,
    layout: Layout,
    product: Product,
    row: ConcreteRow,
    cases: Sequence[Case],
    design: Design,
) -> None:
    report, units, on_deck = row.report, design.units, layout.kind == "deck-top"
    least = report.min_strength_deck_top if on_deck else report.min_strength
    check_strength(
        outcome, least if least.applies else report.min_strength, report.max_strength, units
    )
    tiers = _check_member(outcome, layout, row, design)
    outcome.tables = (check_distances(outcome, layout, tiers, units),)
    if on_deck and not row.on_deck_top:
        _report_not_named_on_deck(outcome, product, row)
    if not row.seismic and any(is_seismic(case, layout, design) for case in cases):
        cases = [case for case in cases if not case.seismic]
        outcome.not_qualified(
            f"seismic/{title_of(outcome.spec, ())}",
            "Not qualified for earthquake loads",
            f"{report.number} allows {title_of(outcome.spec, (row,))} to resist earthquakes only "
            "in Seismic Design Categories A and B. Use a larger size.",
        )
    strength = outcome.material.strength
    if strength is None or (not row.cracked and is_cracked(outcome.material, design)):
        return  # each is a finding already
    anchorage = Anchorage(outcome, layout, product, (row,), strength, design)
    resistance = InConcrete(anchorage, row, tiers[0])
    verify(outcome, layout, cases, resistance, design)
    bodies = [body for part in resistance.parts for body in part.bodies()]
    outcome.breakout = tuple([ring for body in bodies for ring in body.cone.rings])
    report_overlaps(outcome, resistance.parts)


def _report_not_named_on_deck(outcome: Outcome, product: Product, row: ConcreteRow) -> None:
    """Of a product that is evaluated on deck, any size may go in a topping as thick as h_min."""
    name = title_of(outcome.spec, (row,))
    unnamed = f"{row.report.number} does not name {name} for the top of a concrete-filled deck."
    if outcome.limits["Topping"].holds and any(other.on_deck_top for other in product.concrete):
        message = f"{unnamed} The topping alone is as thick as h_min, and is taken as the member."
        outcome.note("topping", "The topping is taken as a solid member", message)
    else:
        cause = f"deck-top/{title_of(outcome.spec, ())}"
        outcome.not_qualified(cause, "Not evaluated on top of deck", unnamed)


def _check_member(
    outcome: Outcome, layout: Layout, row: ConcreteRow, design: Design
) -> list[Limits]:
    """Checks the thickness, and returns the limits that go with it."""
    radius, deck = 1.5 * need(row.h_ef, "h_ef"), layout.seat.deck
    under = [
        (patch.thickness_around(point, radius), site)
        for patch in layout.patches
        for point, site in zip(patch.points, patch.sites, strict=True)
    ]
    thickness = min([h for h, _ in under])
    tiers = tiers_for(row.limits, thickness)
    if deck and row.deck_top and thickness < need(tiers[0].h_min, "h_min") - TOLERANCE:
        tiers = [row.deck_top]
    limits = tiers[0]
    what, source = "Topping" if deck else "Member thickness", source_of(row, limits.h_min)
    if check_thickness(outcome, what, need(limits.h_min, "h_min"), thickness, source, design.units):
        hole = limits.hole_depth or row.setup.hole_depth
        for h, site in under:
            if (depth := hole_depth(row, site, hole)) > h + TOLERANCE:
                source = f"the depth of its hole; {source_of(row, hole)}"
                check_thickness(outcome, what, depth, h, source, design.units)
    if deck and deck.profile and limits.min_deck_depth:
        least = need(limits.min_deck_depth, "the least deck depth")
        source = source_of(row, limits.min_deck_depth)
        if not outcome.holds("Deck depth", least, deck.profile.depth, source):
            outcome.not_qualified(
                f"deck/{outcome.spec.product}/shallow",
                "The deck is too shallow",
                f"The deck is {length(deck.profile.depth, design.units)} deep. With so thin a "
                f"topping, {source} needs {length(least, design.units)}.",
            )
    return tiers
