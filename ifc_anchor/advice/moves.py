"""The least move of a whole connection that passes."""

import math
from collections.abc import Iterator

from ifc_anchor.advice.trials import SOUND, Trials
from ifc_anchor.geometry.plane import unit
from ifc_anchor.geometry.seat import Seat
from ifc_anchor.model import Connection, Vec2, Vec3, shifted
from ifc_anchor.results import ConnectionResult, Fix, Sketch
from ifc_anchor.units import UnitSystem, length

STEP = 1 / 8
FARTHEST = 24.0
CURED_BY_A_MOVE = {"overloaded", "edge-distance", "spacing", "thickness", "flute-position"}
DISTANCES = ("Edge distance", "End distance", "Spacing", "Distance to a head joint")


def least_move(trials: Trials, connection: Connection, result: ConnectionResult) -> Fix | None:
    seats = [site.seat for site in trials.assessment.sites(connection.id)]
    codes = {finding.code for finding in result.findings if finding.severity == "error"}
    if result.sketch is None or not codes <= CURED_BY_A_MOVE:
        return None
    open_helps = result.setting not in ("concrete", "deck-top") or (
        not codes & {"overloaded", "thickness"}
        or trials.in_the_open(connection, seats).status in SOUND
    )
    if not open_helps:
        return None
    # Neighbors are costly to check and seldom object, so they are first asked only at the end.
    for careful in (False, True):
        search = _Search(trials, connection, result, result.sketch, seats[0], careful)
        if (found := search.run(codes)) is None:
            return None
        offset, centered = found
        if proven := trials.attempt(connection.moved(offset)):
            return Fix(
                "move", offset, proven.utilization, _worded(offset, centered, trials.design.units)
            )
    return None


class _Search:
    """Looks outward along a few directions, on a grid of 1/8 in that follows the nearest edge."""

    def __init__(
        self,
        trials: Trials,
        connection: Connection,
        result: ConnectionResult,
        sketch: Sketch,
        seat: Seat,
        careful: bool,
    ) -> None:
        self.trials = trials
        self.connection = connection
        self.sketch = sketch
        self.seat = seat
        self.careful = careful
        self.axis = _away(sketch.edge) if sketch.edge else (1.0, 0.0)
        if sketch.deck and sketch.deck.across:
            self.axis = unit(*self._across())
        # No move shorter than the worst shortfall can pass.
        short = [
            limit.required - limit.provided
            for limit in result.limits
            if limit.name.startswith(DISTANCES) and not limit.holds
        ]
        self.shortest = math.ceil((max(short, default=STEP) - 0.002) / STEP)
        self.best: tuple[Vec3, str | None] | None = None
        self.best_length = FARTHEST + STEP
        self._tried: dict[Vec3, bool] = {}

    def _across(self) -> Vec2:
        deck = self.seat.deck
        return self.seat.face.frame.components(deck.across)[:2] if deck and deck.across else (1, 0)

    def run(self, codes: set[str]) -> tuple[Vec3, str | None] | None:
        centers = sorted(self._flute_centers(), key=lambda center: math.hypot(*center[0]))
        placed = codes & {"edge-distance", "spacing"}
        in_flute = self.seat.deck is not None and self.seat.deck.side == "soffit"
        if not in_flute or (placed and not codes & {"flute-position", "thickness", "overloaded"}):
            self._fan_out()
            self._trim()
        along = (-self.axis[1], self.axis[0])
        for start, flute in centers:
            if math.hypot(*start) >= self.best_length or self._passes(start, flute):
                continue
            for way in (along, (-along[0], -along[1])) if placed or self.careful else ():
                self._along(way, 1, start, flute)
        return self.best

    def _fan_out(self) -> None:
        x, y = self._likeliest()
        self._along((x, y), self.shortest)
        turns = (30, -30, 60, -60, 90, -90) if self.best else (45, -45, 90, -90, 135, -135, 180)
        square = [(self.axis[0] * k, self.axis[1] * k) for k in (1, -1)]
        square += [(-b, a) for a, b in square]
        turned = [
            (x * math.cos(t) - y * math.sin(t), x * math.sin(t) + y * math.cos(t))
            for t in map(math.radians, turns)
        ]
        for way in (*turned, *(w for w in square if not self.best or w[0] * x + w[1] * y > 0.1)):
            if self.best_length <= (self.shortest + 0.5) * STEP:
                return
            self._along(way, self.shortest)

    def _trim(self) -> None:
        """Shortens a slanting move along each axis in turn, as far as it still passes."""
        (ax, ay), frame = self.axis, self.seat.face.frame
        for way in ((ax, ay), (-ay, ax)):
            while self.best and self.best_length > (self.shortest + 0.01) * STEP:
                x, y, _ = frame.components(self.best[0])
                part = x * way[0] + y * way[1]
                shorter = shifted(
                    self.best[0], frame.vector_to_world(way), -math.copysign(STEP, part)
                )
                if abs(part) < STEP / 2 or not self._passes(shorter, None):
                    break

    def _likeliest(self) -> Vec2:
        """Away from whatever is at fault."""
        sketch = self.sketch
        if sketch.spacing and sketch.spacing[0] != sketch.spacing[1]:
            return _away(sketch.spacing)
        pairs = [(a, n) for a in sketch.anchors for n in sketch.neighbors]
        pairs += [sketch.edge] if sketch.edge else []
        if not pairs and sketch.shear:
            (ax, ay), (bx, by) = sketch.shear[1:3]
            return unit(ay - by, bx - ax)
        return _away(min(pairs, key=lambda pair: math.dist(*pair))) if pairs else self.axis

    def _along(
        self, way: Vec2, first: int, start: Vec3 = (0.0, 0.0, 0.0), flute: str | None = None
    ) -> None:
        """The least number of steps that passes, by doubling and then halving."""

        def passes(steps: int) -> bool:
            (ax, ay), (x, y) = self.axis, way
            a, b = (STEP * round(steps * part) for part in (x * ax + y * ay, y * ax - x * ay))
            move = self.seat.face.frame.vector_to_world((a * ax - b * ay, a * ay + b * ax))
            return self._passes(shifted(start, move), flute)

        room = math.sqrt(max(self.best_length**2 - math.hypot(*start) ** 2, 0.0))
        last, failed = math.ceil(room / STEP - 1e-6) - 1, first - 1
        steps = last if self.best and not self.careful else first
        if last < first:
            return
        while not passes(steps):
            if steps == last:
                return
            failed, steps = steps, min(max(2 * steps, steps + 4), last)
        while steps - failed > 1:
            middle = (failed + steps) // 2
            failed, steps = (failed, middle) if passes(middle) else (middle, steps)

    def _passes(self, move: Vec3, flute: str | None) -> bool:
        x, y, z = (round(part, 6) + 0.0 for part in move)
        offset = (x, y, z)
        if offset not in self._tried:
            moved = self.connection.moved(offset)
            self._tried[offset] = self.trials.attempt(moved, self.careful) is not None
            if self._tried[offset] and math.hypot(*offset) < self.best_length:
                self.best, self.best_length = (offset, flute), math.hypot(*offset)
        return self._tried[offset]

    def _flute_centers(self) -> Iterator[tuple[Vec3, str]]:
        """The moves that put the first anchor, or the group's middle, on a flute's center."""
        deck, section = self.seat.deck, self.sketch.deck
        if not (deck and deck.side == "soffit" and deck.across and section and section.offsets):
            return
        (ax, ay), (x, y) = self.axis, self.sketch.anchors[0]
        here, rise = section.offsets[0], self._rise()
        for at in dict.fromkeys((here, round(here - x * ax - y * ay, 4))):
            nearest = round(2 * at / section.pitch)
            for half_pitches in range(nearest - 2, nearest + 3):
                flute = "upper" if half_pitches % 2 else "lower"
                move = shifted((0.0, 0.0, 0.0), deck.across, half_pitches * section.pitch / 2 - at)
                # An anchor drawn in the flute itself, not at a flat soffit, changes level with it.
                lift = (section.depth if flute == "upper" else 0.0) - rise if rise > 1 / 16 else 0.0
                if any(move):
                    yield shifted(move, self.seat.direction, lift), flute

    def _rise(self) -> float:
        """How far above the lower flutes the first anchor was drawn to enter the deck."""
        anchor, frame = self.connection.anchors[0], self.seat.face.frame
        tip = max(-frame.height(end) for end in anchor.ends or ())
        if self.seat.embedment is None:
            return tip
        return tip - (anchor.spec.embedment or self.seat.embedment)


def _away(pair: tuple[Vec2, Vec2]) -> Vec2:
    """From the second point toward the first."""
    return unit(pair[0][0] - pair[1][0], pair[0][1] - pair[1][1])


def _worded(offset: Vec3, flute: str | None, units: UnitSystem) -> str:
    parts = [
        f"{length(abs(part), units)} {'toward +' if part > 0 else 'toward -'}{axis}"
        if axis != "Z"
        else f"{length(abs(part), units)} {'up' if part > 0 else 'down'}"
        for axis, part in zip("XYZ", offset, strict=True)
        if abs(part) > 0.002
    ]
    onto = f", onto the center of the {flute} flute" if flute else ""
    return f"Move it {' and '.join(parts)}{onto}."
