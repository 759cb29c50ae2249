"""Every column of the soffit tables, from a model to its strengths.

The figures are model-transcribed from the reports, apart from the catalog: ESR-3889 Tables 5 and
6, ESR-2502 Table 5 and ESR-2713 Table 4.
"""

from dataclasses import dataclass
from itertools import count

import pytest

from samples.builder import UP, AnchorKind, Builder, Deck
from tests.end_to_end.harness import PASS, capacity, check, checks, kind, verdict

# Each deck meets one figure of a report and no other.
DECKS = {
    "wide": (Deck(3, 12, 4.5, 4.5), "33 ksi"),
    "medium": (Deck(3, 12, 3.875, 3.875), "50 ksi"),
    "narrow": (Deck(1.5, 6, 1.75, 3.5), "50 ksi"),
}
TOPPING, STRENGTH = 6.5, 4000
BOTH, LOWER, UPPER = ("lower", "upper"), ("lower",), ("upper",)

# Diameter, h_nom (rod, head); then N_p,uncr, N_p,cr, N_p,eq, V_sa and V_sa,eq.
TABLES = {
    ("Screw-Bolt+", "medium", BOTH): [
        ((0.25, 1.625), 1430, 615, 290, 1155, 960),
        ((0.25, 2.5), 2555, 1115, 920, 2595, 2165),
        ((0.375, 2), 2275, 1290, 890, 2540, 1775),
        ((0.375, 2.5), 2655, 1880, 1570, 2540, 1950),
        ((0.375, 3.25), 3235, 2290, 2015, 3225, 2250),
        ((0.5, 2.5), 2600, 1230, 1230, 2435, 1950),
        ((0.5, 3), 3555, 2330, 2330, 2435, 2095),
        ((0.5, 4.25), 5975, 4030, 4030, 5845, 4675),
        ((0.625, 3.25), 2610, 1600, 990, 2650, 2120),
        ((0.625, 4), 4150, 3340, 1730, 2650, 2325),
        ((0.625, 5), 6195, 4945, 2415, 6325, 5060),
        ((0.75, 4.25), 6085, 3835, 3410, 5175, 4140),
    ],
    ("Screw-Bolt+", "narrow", BOTH): [
        ((0.25, 1.625), 1430, 615, 290, 1155, 960),
        ((0.25, 2.5), 2075, 910, 750, 2315, 1930),
        ((0.375, 2), 1440, 815, 565, 2115, 1475),
        ((0.375, 2.5), 2135, 1510, 1260, 2115, 1620),
        ((0.375, 3.25), 3190, 2260, 1985, 2820, 1965),
        ((0.5, 2.5), 1720, 1280, 1280, 2095, 1675),
    ],
    # The shear rows have slipped: where one head's two columns differ, the lower holds.
    # The 1/2 in rod's "2,740 (11.0 kN)" is taken at its metric value, which is the lower.
    ("Hangermate+", "medium", BOTH): [
        ((0.25, 1.625, 0.25, "internal"), 1430, 615, 290, 1205, 615),
        ((0.25, 1.625, 0.375, "internal"), 1430, 615, 290, 1205, 615),
        ((0.25, 2.5, 0.375, "internal"), 2555, 1115, 920, 1205, 615),
        ((0.25, 1.625, 0.375, "external"), 1430, 615, 290, 1205, 615),
        ((0.25, 2.5, 0.375, "external"), 2555, 1115, 920, 1205, 615),
        ((0.375, 2, 0.375, "internal"), 2275, 1290, 890, 1360, 965),
        ((0.375, 2.5, 0.375, "internal"), 2655, 1880, 1570, 1360, 965),
        ((0.375, 2, 0.5, "internal"), 2275, 1290, 890, 2470, 1040),
        ((0.375, 2.5, 0.5, "internal"), 2655, 1880, 1570, 2470, 1040),
    ],
    ("Hangermate+", "narrow", BOTH): [
        ((0.25, 1.625, 0.25, "internal"), 1430, 615, 290, 815, 415),
        ((0.25, 1.625, 0.375, "internal"), 1430, 615, 290, 815, 415),
        ((0.25, 2.5, 0.375, "internal"), 2075, 910, 750, 815, 415),
        ((0.25, 1.625, 0.375, "external"), 1430, 615, 290, 815, 415),
        ((0.25, 2.5, 0.375, "external"), 2075, 910, 750, 815, 415),
        ((0.375, 2, 0.375, "internal"), 1440, 815, 565, 1110, 465),
        ((0.375, 2.5, 0.375, "internal"), 2135, 1510, 1260, 1110, 465),
        ((0.375, 2, 0.5, "internal"), 1440, 815, 565, 1110, 465),
        ((0.375, 2.5, 0.5, "internal"), 2135, 1510, 1260, 1110, 465),
    ],
    ("Power-Stud+ SD2", "wide", BOTH): [
        ((0.375, 2.375), 1855, 1445, 1445, 2170, 1715),
        ((0.5, 2.5), 2065, 1465, 1465, 3815, 3815),
        ((0.5, 3.75), 3930, 2600, 2600, 5040, 5040),
        ((0.625, 3.875), 4665, 3305, 3305, 4015, 2675),
        ((0.625, 4.875), 7365, 5215, 5215, 6670, 4445),
        ((0.75, 4.5), 4900, 3470, 3470, 4325, 2820),
    ],
    ("Power-Stud+ SD2", "medium", BOTH): [
        ((0.375, 2.375), 2235, 1745, 1745, 3040, 2400),
        ((0.5, 2.5), 2785, 1975, 1975, 2675, 2675),
        ((0.5, 3.75), 5600, 3695, 3695, 4930, 4930),
        ((0.625, 3.875), 4480, 3175, 3175, 5370, 3580),
        ((0.625, 4.875), 7265, 5145, 5145, 6070, 4045),
    ],
    ("Power-Stud+ SD2", "narrow", BOTH): [
        ((0.375, 2.375), 1600, 1250, 1250, 2170, 1715),
        ((0.5, 2.5), 2025, 1435, 1435, 2880, 2880),
    ],
    ("Titen HD", "narrow", LOWER): [
        ((0.25, 1.625), 995, 420, 420, 1335, 870),
        ((0.25, 2.5), 1275, 535, 535, 1745, 1135),
    ],
    ("Titen HD", "narrow", UPPER): [
        ((0.25, 1.625), 1555, 655, 655, 2010, 1305),
        ((0.25, 2.5), 2850, 1195, 1195, 2420, 1575),
    ],
    ("Titen HD", "wide", LOWER): [
        ((0.375, 1.875), 825, 375, 375, 2240, 1434),
        ((0.375, 2.5), 1905, 870, 870, 2395, 1533),
        ((0.5, 2), 1295, 905, 905, 2435, 1565),
        ((0.5, 3.5), 2910, 2040, 2040, 4430, 2846),
    ],
    ("Titen HD", "wide", UPPER): [
        ((0.375, 1.875), 1095, 500, 500, 4180, 2676),
        ((0.5, 2), 2430, 1700, 1700, 7145, 4591),
    ],
    ("Titen HD Rod Hanger", "narrow", LOWER): [((0.25, 1.625, 0.375), 995, 420, 420, None, None)],
    ("Titen HD Rod Hanger", "narrow", UPPER): [((0.25, 1.625, 0.25), 1555, 655, 655, None, None)],
    ("Titen HD Rod Hanger", "wide", LOWER): [
        ((0.375, 2.5, 0.375), 1430, 870, 870, None, None),
        ((0.375, 2.5, 0.5), 1430, 870, 870, None, None),
    ],
}

MAPPING = """
[[anchors]]
select = 'IfcMechanicalFastener, Name=/Hangermate.*/'
rod_strength = "125 ksi"
head = "internal"

[[anchors]]
select = 'IfcMechanicalFastener, Name=/.*external/'
head = "external"
"""


@dataclass(frozen=True)
class Column:
    anchor: AnchorKind
    deck: str
    flute: str
    pullout: dict
    shear: dict

    def __str__(self):
        return f"{self.anchor.name}, {self.deck} deck, {self.flute} flute"

    def exponent(self, state):
        """ESR-3889 Table 5 note 4, ESR-2502 4.1.4 and ESR-2713 Table 4 note 7."""
        product, diameter = self.anchor.product, self.anchor.diameter
        if product in ("Screw-Bolt+", "Hangermate+") and diameter == 0.25:
            return 0.3
        if (product, diameter) == ("Power-Stud+ SD2", 0.375) and state != "uncracked":
            return 1 / 3
        return 0.5


STATES = ("uncracked", "cracked", "seismic")
COLUMNS = [
    Column(
        kind(product, *size),
        deck,
        flute,
        dict(zip(STATES, pullouts, strict=True)),
        dict(zip(STATES, (static, static, seismic), strict=True)),
    )
    for (product, deck, flutes), rows in TABLES.items()
    for flute in flutes
    for size, *pullouts, static, seismic in rows
]


@pytest.fixture(scope="module")
def checked():
    model = Builder()
    bays = count(0, 96)
    for name, (deck, grade) in DECKS.items():
        columns = [column for column in COLUMNS if column.deck == name]
        for state in STATES:
            x = next(bays)
            host = {"Cracked": state != "uncracked", "DeckGauge": 20, "DeckYieldStrength": grade}
            extent = (x - 24, -24, x + 36, 24 * len(columns))
            model.deck_slab(extent, deck, TOPPING, TOPPING + deck.depth, host=host)
            for row, column in enumerate(columns):
                across = x + (deck.pitch / 2 if column.flute == "upper" else 0)
                model.anchor(
                    (across, 24 * row, deck.height(across)),
                    UP,
                    column.anchor,
                    label=f"{column}, {state}",
                    tension=50,
                    shear=50 if column.shear[state] else None,
                    load_type="factored-seismic" if state == "seismic" else "factored",
                )
    return check(model, mapping=MAPPING)


@pytest.mark.parametrize("column", COLUMNS, ids=str)
def test_a_column_gives_its_pullout_and_shear(checked, column):
    phi_shear = 0.65 if column.anchor.product == "Power-Stud+ SD2" else 0.60
    for state in STATES:
        connection = checked[f"{column}, {state}"]
        assert verdict(connection) == PASS
        assert connection.setting == f"deck-{column.flute}-flute"
        pullout = 0.65 * column.pullout[state] * (STRENGTH / 3000) ** column.exponent(state)
        pullout *= 0.75 if state == "seismic" else 1
        assert capacity(connection, "tension-pullout") == pytest.approx(pullout, rel=1e-3)
        if shear := column.shear[state]:
            assert capacity(connection, "shear-steel") == pytest.approx(phi_shear * shear, rel=1e-3)
        assert not {"tension-breakout", "shear-breakout", "shear-pryout"} & set(checks(connection))
