"""A cut along the anchor: through a solid host, or across a deck's flutes."""

import math
import re

from ifc_anchor.model import Vec2
from ifc_anchor.outputs.drawing_plan import FAULT, broken, fault_lines
from ifc_anchor.outputs.drawing_shapes import Area, Line, bounds, corners, outline
from ifc_anchor.outputs.drawing_view import View
from ifc_anchor.outputs.palette import CONCRETE, INK, MUTED, STEEL, STYLES
from ifc_anchor.results import AnchorResult, Basis, ConnectionResult, DeckSection, Limit
from ifc_anchor.units import UnitSystem, length

_THICKNESS = re.compile("thick|topping", re.IGNORECASE)
_EMBEDMENT = re.compile("embed", re.IGNORECASE)
_OFFSET = re.compile("offset|flute.*(edge|center)|(edge|center).*flute", re.IGNORECASE)
_STICK_OUT = 1.0
_LEFT, _RIGHT, _UP, _DOWN = (-1.0, 0.0), (1.0, 0.0), (0.0, -1.0), (0.0, 1.0)


def draw_section(
    connection: ConnectionResult, basis: Basis | None, size: tuple[int, int], units: UnitSystem
) -> tuple[View, str] | None:
    """The section and its caption, for a deck or a fault of depth; else None."""
    deck = connection.sketch.deck if connection.sketch else None
    if deck and deck.pitch > 0:
        known = "Section across the flutes" if deck.offsets else "Section (flute position unknown)"
        return _deck(connection, deck, basis, size, units), known
    codes = {finding.code for finding in connection.findings if finding.severity != "note"}
    measured = [anchor for anchor in connection.anchors if anchor.thickness]
    if not measured or not codes & {"thickness", "embedment"}:
        return None
    if "thickness" in codes:
        anchor = min(measured, key=lambda anchor: anchor.thickness or 0)
    else:
        anchor = min(measured, key=lambda anchor: anchor.embedment or math.inf)
    return _solid(connection, anchor, basis, size, units), "Section"


def _solid(
    connection: ConnectionResult,
    anchor: AnchorResult,
    basis: Basis | None,
    size: tuple[int, int],
    units: UnitSystem,
) -> View:
    thin, short = broken(connection, _THICKNESS), broken(connection, _EMBEDMENT)
    inward = 1 if anchor.direction and anchor.direction[2] > 0.5 else -1
    thickness = thin.provided if thin else anchor.thickness or 0.0
    depth = _embedment(anchor, basis)
    needed = [limit.required for limit in (thin, short) if limit]
    deepest = max(depth, *needed, min(thickness, 3 * max(depth, 2)))
    view = View(size, bounds([(-3, -inward * _STICK_OUT), (3, inward * deepest)]), (20, 110))
    left, _, right, _ = view.visible()
    view.host([corners(bounds([(left - 1, 0), (right + 1, inward * thickness)]))])
    view.scale_bar(units)
    for required in needed:
        ends = view.pixel((left, inward * required)), view.pixel((right, inward * required))
        view.on_top([Line(ends, FAULT, 2, dashed=True)])
    _anchor(view, connection, basis, (0, 0), inward * depth)
    if thickness <= deepest:
        _measure(view, (right * 0.75, 0), (right * 0.75, inward * thickness), _LEFT, thin, units)
    if depth:
        x = -34 / view.scale
        _measure(view, (x, 0), (x, inward * depth), _LEFT, short, units)
    return view


def _deck(
    connection: ConnectionResult,
    deck: DeckSection,
    basis: Basis | None,
    size: tuple[int, int],
    units: UnitSystem,
) -> View:
    unknown = deck.pitch / 2 if connection.setting == "deck-upper-flute" else 0.0
    offsets = [math.remainder(x, deck.pitch) for x in deck.offsets or (unknown,)]
    x = max(offsets, key=lambda offset: min(abs(offset), deck.pitch / 2 - abs(offset)))
    anchor = connection.anchors[min(offsets.index(x), len(connection.anchors) - 1)]
    top, depth = deck.depth + deck.topping, _embedment(anchor, basis)
    from_above = connection.setting == "deck-top" or (anchor.direction or (0, 0, 1))[2] < 0
    entry = (x, top if from_above else _underside(deck, x))
    tip = entry[1] + (-depth if from_above else depth)
    half = 0.55 * deck.pitch
    window = x / 2 - half, min(-_STICK_OUT, tip), x / 2 + half, max(top + _STICK_OUT, tip)
    view = View(size, window, (10, 90))
    sheet = _sheet(deck)
    if concrete := view.cut([*sheet, (sheet[-1][0], top), (sheet[0][0], top)]):
        view.shapes += [Area((concrete,), CONCRETE), outline(concrete, INK, 3)]
    view.shapes.append(Line(tuple(map(view.pixel, sheet[3:-3])), STEEL, 5))
    view.scale_bar(units)
    _anchor(view, connection, basis, entry, tip - entry[1])
    side = -1 if x > 0 else 1
    center = 0.0 if abs(x) < deck.pitch / 4 else -side * deck.pitch / 2
    if deck.offsets and not from_above and abs(x - center) > 0.02:
        level, fault = -_STICK_OUT - 0.4, broken(connection, _OFFSET)
        axis = view.pixel((center, level)), view.pixel((center, top))
        view.shapes.append(Line(axis, MUTED, 1, dashed=True))
        at_fault = any(finding.code == "flute-position" for finding in connection.findings)
        words = [f"{length(abs(x - center), units)} off center"]
        if fault and fault.provided > fault.required:
            words = fault_lines(fault, units)
        middle = view.dimension((center, level), (x, level), FAULT if at_fault else INK, 3)
        view.label(middle, _DOWN, words, FAULT if at_fault else INK, 24 if at_fault else 20)
    far = x / 2 + side * half * 0.9
    thin = broken(connection, _THICKNESS)
    whole = thin is not None and math.isclose(thin.provided, top, abs_tol=0.02)
    if thin and not whole and not math.isclose(thin.provided, deck.topping, abs_tol=0.02):
        thin = None
    _measure(view, (far, 0 if whole else deck.depth), (far, top), _UP, thin, units)
    if not whole:
        _measure(view, (far, 0), (far, deck.depth), _DOWN, None, units)
    if depth:
        beside = x - side * 26 / view.scale
        short = broken(connection, _EMBEDMENT)
        _measure(view, (beside, entry[1]), (beside, tip), (-side, 0), short, units)
    return view


def _embedment(anchor: AnchorResult, basis: Basis | None) -> float:
    return anchor.embedment or (basis.h_nom if basis else None) or 0.0


def _sheet(deck: DeckSection) -> list[Vec2]:
    """The deck's line over five pitches, around a lower flute at zero."""
    low, high = deck.lower_width / 2, (deck.pitch - deck.upper_width) / 2
    flute = ((-high, deck.depth), (-low, 0.0), (low, 0.0), (high, deck.depth))
    return [(x + n * deck.pitch, y) for n in range(-2, 3) for x, y in flute]


def _underside(deck: DeckSection, offset: float) -> float:
    web = max((deck.pitch - deck.upper_width - deck.lower_width) / 2, 1e-6)
    return deck.depth * min(max((abs(offset) - deck.lower_width / 2) / web, 0), 1)


def _anchor(
    view: View, connection: ConnectionResult, basis: Basis | None, entry: Vec2, rise: float
) -> None:
    x, y = entry
    half = max(((basis.diameter if basis else None) or 0.375) / 2, 3 / view.scale)
    outward = -math.copysign(_STICK_OUT, rise)
    shank = ((x - half, y + outward), (x + half, y + rise))
    head = ((x - 2 * half, y), (x + 2 * half, y + 0.4 * outward))
    for part in (shank, head):
        box = bounds([view.pixel(point) for point in part])
        view.on_top([Area((corners(box),), STYLES[connection.status].color), outline(corners(box))])
        view.reserve(box)


def _measure(
    view: View, start: Vec2, end: Vec2, side: Vec2, fault: Limit | None, units: UnitSystem
) -> None:
    middle = view.dimension(start, end, FAULT if fault else INK, 4 if fault else 2)
    if fault:
        view.label(middle, side, fault_lines(fault, units), FAULT, 24)
    else:
        view.label(middle, side, [length(math.dist(start, end), units)], INK)
