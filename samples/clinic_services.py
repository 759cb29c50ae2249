"""The clinic's ducts and pipes, with their anchors.

The mechanical model declares its products in AnchorCheck_Input. The plumbing model is like most
exports: it has only names and marks, and the mapping says the rest.
"""

from itertools import count

from samples.builder import STEEL, AnchorKind, Builder
from samples.clinic_structure import (
    BLOCK_WALL,
    CONCRETE_WALL,
    DECK,
    DECK_SOFFIT,
    LEVEL_2,
    PENTHOUSE,
    PROJECT,
    SHAFT,
    SHOWER,
    SLAB_SOFFIT,
    SLEEVES,
)
from samples.document import PropertySets, lbf
from samples.load_rows import LoadRows
from samples.representation import Color
from samples.shapes import DOWN, EAST, NORTH, UP, Frame, Vec3, along, box, cylinder

TITEN_HANGER = AnchorKind("Rod hanger 3/8", 0.375, 2.5, "Titen HD Rod Hanger", 0.375, 0.75)
HANGERMATE = AnchorKind("Rod hanger 3/8, heavy", 0.375, 2.5, "Hangermate+", 0.375, 0.75)
SCREW_BOLT = AnchorKind("Screw anchor 1/2", 0.5, 2.5, "Screw-Bolt+")
PIPE_HANGER = AnchorKind("Hangermate+ 3/8 x 2-1/2", 0.375, 2.5, projection=0.75)
WALL_SCREW = AnchorKind('3/8" x 3" Titen HD', 0.375, 2.75)
BLOCK_SCREW = AnchorKind("SCREW-BOLT+ 1/2x5", 0.5, 4.5, projection=0.5)
DROP_IN = AnchorKind("Drop-in anchor 3/8", 0.375, 1.5)

DUCT: Color = (0.62, 0.72, 0.80)
WATER: Color = (0.72, 0.45, 0.25)
DRAIN: Color = (0.25, 0.45, 0.35)
STORM_MAIN = 289  # y of the pipe that passes the heat recovery unit


def mechanical(loads: LoadRows) -> Builder:
    model = Builder("IFC4", "mm", name="mechanical", project=PROJECT)

    def hanger(number: int, point: Vec3, drop: float, weight: float, kind: AnchorKind) -> None:
        label = f"H-{number}"
        model.anchor(point, UP, kind, label=label)
        _rod(model, point, drop)
        loads.add(label, "D", "dead", (0, 0, -weight))

    def duct(low: Vec3, high: Vec3) -> None:
        model.element("IfcDuctSegment", "Supply duct", [box(low, high)], color=DUCT)

    model.storey("Level 1", 0)
    west, south, _, north = SHAFT
    duct((48, 192, 118), (660, 216, 132))
    duct((570, 216, 118), (594, south + 12, 132))
    duct((570, south + 12, 118), (594, north - 24, PENTHOUSE + 30))
    beside_main = [(x, y) for x in range(60, 661, 66) for y in (190, 218)]
    beside_branch = [(568, 258), (596, 258), (west + 16, south - 1.25), (596, south - 9)]
    # The branch comes after the main's first eleven, which makes the one at the shaft H-114.
    places = [*beside_main[:11], *beside_branch, *beside_main[11:]]
    for number, (x, y) in enumerate(places, start=101):
        hanger(number, (x, y, SLAB_SOFFIT), 31, 190 + number * 37 % 9 * 35, TITEN_HANGER)
    model.machine((330, 266, 96), (68, 34, 30), "HRU-1")
    for number, (x, y) in enumerate(((300, 246), (360, 246), (300, 286), (360, 286)), start=131):
        hanger(number, (x, y, SLAB_SOFFIT), 52, 980, HANGERMATE)

    model.storey("Level 2", LEVEL_2)
    duct((48, 192, 258), (660, 216, 272))
    duct((570, 216, 258), (594, south + 12, 272))
    places = [(x, y) for x in range(60, 661, 60) for y in (190, 218)]
    for number, (x, y) in enumerate(places, start=201):
        x += 3 if number == 209 else 0  # on the deck's web
        point = (x, y, DECK_SOFFIT + DECK.height(x))
        hanger(number, point, point[2] - 257, 180 + number * 29 % 8 * 45, HANGERMATE)

    model.storey("Penthouse", PENTHOUSE)
    solids = [box((-48, -30, 0), (48, 30, 0.25)), box((-44, -26, 0.25), (44, 26, 56))]
    frame = Frame((450, 324, PENTHOUSE))
    model.element("IfcUnitaryEquipment", "AHU-1", solids, frame=frame, color=(0.30, 0.50, 0.62))
    duct((494, south + 12, PENTHOUSE + 30), (594, north - 24, PENTHOUSE + 48))
    for x in (404, 450, 496):
        for y in (296, 352):
            model.anchor((x, y, PENTHOUSE), DOWN, SCREW_BOLT, label="AHU-1")
    return model


def plumbing(loads: LoadRows) -> Builder:
    model = Builder("IFC2X3", "ft", name="plumbing", project=PROJECT)
    marks = count(101)

    def hanger(point: Vec3, drop: float, weight: float, kind: AnchorKind = PIPE_HANGER) -> None:
        data: PropertySets = {"Support": {"Mark": f"P-{next(marks)}", "Weight": lbf(weight)}}
        model.anchor(point, UP, kind, properties=data)
        _rod(model, point, drop)

    def pipe(name: str, start: Vec3, end: Vec3, diameter: float, color: Color) -> None:
        model.element("IfcFlowSegment", name, [cylinder(start, end, diameter)], color=color)

    model.storey("Level 1", 0)
    pipe("Storm main", (24, STORM_MAIN, 136), (540, STORM_MAIN, 136), 10, DRAIN)
    for x in range(72, 540, 72):
        hanger((x, STORM_MAIN, SLAB_SOFFIT), 7, 980 if x == 360 else 700 + x % 5 * 40)
    pipe("Cold water", (24, 120, 140), (456, 120, 140), 3, WATER)
    for x in range(36, 400, 48):
        hanger((x, 120, SLAB_SOFFIT), 6.5, 160 + x % 7 * 20)
    hanger((SLEEVES[0].x, 122, SLAB_SOFFIT), 6.5, 220)
    for sleeve in SLEEVES:
        foot, head = (sleeve.x, sleeve.y, 138), (sleeve.x, sleeve.y, LEVEL_2 + 36)
        pipe("Riser", foot, head, sleeve.diameter - 2, WATER)
    pipe("Shower waste", (150, 72, 141), (330, 72, 141), 2, DRAIN)
    for x in (160, 208, 256, SHOWER[0] + 2):
        hanger((x, 72, SLAB_SOFFIT), 6, 90)
    pipe("Hot water", (127.5, 30, 141), (127.5, 230, 141), 2, WATER)
    for y in (46, 94, 142, 190):
        hanger((127.5, y, SLAB_SOFFIT), 6, 110)
    pipe("Medical gas", (660, 60, 143), (660, 150, 143), 1.25, WATER)
    for y in (72, 138):
        hanger((660, y, SLAB_SOFFIT), 4.5, 40, DROP_IN)
    pipe("Vent", (604, 230, 140), (604, 345, 140), 2, DRAIN)
    for y in (240, 282, 330):  # the last is under the shaft, with nothing to hold it
        hanger((604, y, SLAB_SOFFIT), 7, 60)
    _on_walls(model, loads)

    model.storey("Level 2", LEVEL_2)
    marks = count(201)
    for name, y, weight in (("Heating supply", 96, 210), ("Heating return", 400, 260)):
        pipe(name, (24, y, 274), (696, y, 274), 4, WATER)
        for x in range(36, 700, 72):
            hanger((x, y, DECK_SOFFIT), DECK_SOFFIT - 276, weight + x % 5 * 50)
    return model


def _on_walls(model: Builder, loads: LoadRows) -> None:
    def bracket(label: str, middle: Vec3, direction: Vec3, kind: AnchorKind, gauge: float) -> None:
        for rise in (-gauge / 2, gauge / 2):
            mark = {"Support": {"Mark": label}}
            model.anchor(along(middle, UP, rise), direction, kind, properties=mark)
        arm = cylinder(middle, along(middle, direction, -8), 1.5)
        model.element("IfcMember", "Pipe bracket", [arm], material="Steel", color=STEEL)

    y = CONCRETE_WALL
    pipe = cylinder((262, y - 6, 98.75), (470, y - 6, 98.75), 4)
    model.element("IfcFlowSegment", "Fire main", [pipe], color=(0.70, 0.20, 0.18))
    for number, x in enumerate(range(276, 470, 45), start=1):
        bracket(f"W-{number}", (x, y, 96), NORTH, WALL_SCREW, 6)
        weight = 260 + 30 * number
        loads.add(f"W-{number}", "D", "dead", (0, 0, -weight), (6 * weight, 0, 0))

    x, south, north = BLOCK_WALL
    pipe = cylinder((x - 6, south, 86.25), (x - 6, north + 12, 86.25), 3)
    model.element("IfcFlowSegment", "Gas", [pipe], color=(0.80, 0.70, 0.20))
    for number, y in enumerate((44, 76, 108, 140, north - 2), start=1):
        bracket(f"B-{number}", (x, y, 84), EAST, BLOCK_SCREW, 8)
        weight = 380 + 40 * number
        loads.add(f"B-{number}", "D", "dead", (0, 0, -weight), (0, -6 * weight, 0))


def _rod(model: Builder, anchor: Vec3, drop: float) -> None:
    solid = cylinder(along(anchor, DOWN, drop), along(anchor, DOWN, 1), 0.375)
    model.element("IfcMember", "Threaded rod", [solid], material="Steel", color=STEEL)
