"""Every column of the deck-top tables: ESR-3889 Table 2, ESR-2502 Table 2, ESR-2713 Table 5."""

from itertools import count
from typing import NamedTuple

import pytest

from samples.builder import DOWN, AnchorKind, Builder, Deck
from tests.end_to_end.harness import (
    PASS,
    STEP,
    basic_breakout,
    basic_shear_breakout,
    capacity,
    check,
    codes,
    kind,
    near_one_edge,
    verdict,
)

SAND_LIGHTWEIGHT = 0.68  # lambda_a, assumed on deck


class Column(NamedTuple):
    anchor: AnchorKind
    h_ef: float
    k_uncr: float
    topping: float
    c_ac: float
    pairs: tuple  # (c_min, s_min), by rising c_min


COLUMNS = {
    column.anchor.name: column
    for column in (
        Column(kind("Screw-Bolt+", 0.25, 1.625), 1.20, 27, 2.5, 3, ((1.5, 1.5),)),
        Column(kind("Screw-Bolt+", 0.25, 2.5), 1.94, 24, 2.5, 4, ((1.5, 1.5),)),
        Column(kind("Screw-Bolt+", 0.375, 2), 1.33, 30, 2.5, 3.5, ((2, 2),)),
        Column(kind("Screw-Bolt+", 0.5, 2.5), 1.75, 30, 2.5, 6, ((2.5, 2.5),)),
        Column(kind("Power-Stud+ SD2", 0.375, 2.375), 2, 24, 2.5, 8, ((2.75, 6), (4, 3.5))),
        Column(kind("Power-Stud+ SD2", 0.5, 2.5), 2, 24, 2.5, 9, ((4, 8), (8, 4))),
        Column(kind("Titen HD", 0.25, 1.625), 1.19, 30, 2.5, 3.75, ((3.5, 3.5),)),
        Column(kind("Titen HD", 0.375, 2.5), 1.77, 24, 3.25, 7.25, ((3, 3),)),
    )
}
each_column = pytest.mark.parametrize("name", COLUMNS)


def spacings(column):
    """The listed pairs, and the one halfway between them."""
    (c0, s0), (c1, s1) = column.pairs[0], column.pairs[-1]
    return sorted({*column.pairs, ((c0 + c1) / 2, (s0 + s1) / 2)})


@pytest.fixture(scope="module")
def checked():
    model = Builder()
    bays = count(0, 360)

    def floor(topping, **host):
        x = next(bays)
        model.deck_slab((x - 24, 0, x + 288, 60), Deck(), topping, host=host)
        return count(x, 30)

    for name, column in COLUMNS.items():

        def put(x, y, what, anchor=column.anchor, name=name):
            model.anchor((x, y, 0), DOWN, anchor, label=f"{name} {what}", tension=40, shear=40)

        c_min = column.pairs[0][0]
        places = floor(column.topping)
        put(next(places), 30, "field")
        put(next(places), c_min, "at the edge")
        put(next(places), c_min - STEP, "past the edge")
        for edge, spacing in spacings(column):
            for gap in (spacing, spacing - STEP):
                x = next(places)
                put(x, edge, f"pair {edge} {gap}")
                put(x + gap, edge, f"pair {edge} {gap}")
        put(next(floor(column.topping, Cracked=False)), c_min, "uncracked")
        put(next(floor(column.topping - STEP)), 30, "thin")
    return check(model)


@each_column
def test_the_topping_is_the_member(checked, name):
    column, connection = COLUMNS[name], checked[f"{name} field"]
    assert verdict(connection) == PASS
    assert connection.setting == "deck-top"
    breakout = basic_breakout(column.h_ef, lambda_a=SAND_LIGHTWEIGHT)
    assert capacity(connection, "tension-breakout") == pytest.approx(0.65 * breakout, rel=1e-3)
    assert capacity(connection, "shear-pryout") == pytest.approx(0.70 * breakout, rel=1e-3)


@each_column
def test_shear_toward_an_edge_has_only_the_topping(checked, name):
    column = COLUMNS[name]
    edge = column.pairs[0][0]
    # A_Vc / A_Vco times psi_h is the root of the thickness over 1.5 c_a1.
    thin = min(column.topping / (1.5 * edge), 1) ** 0.5
    basic = basic_shear_breakout(column.anchor.diameter, column.h_ef, edge, 4000, SAND_LIGHTWEIGHT)
    found = capacity(checked[f"{name} at the edge"], "shear-breakout")
    assert found == pytest.approx(0.70 * thin * basic, rel=1e-3)


@each_column
def test_splitting_uses_the_decks_own_critical_distance(checked, name):
    column = COLUMNS[name]
    edge = column.pairs[0][0]
    psi_cp = min(max(edge, 1.5 * column.h_ef) / column.c_ac, 1)
    basic = basic_breakout(column.h_ef, column.k_uncr, lambda_a=SAND_LIGHTWEIGHT)
    expected = 0.65 * near_one_edge(column.h_ef, edge) * psi_cp * basic
    found = capacity(checked[f"{name} uncracked"], "tension-breakout")
    assert found == pytest.approx(expected, rel=1e-3)


@each_column
def test_the_edge_limit(checked, name):
    assert verdict(checked[f"{name} at the edge"]) == PASS
    assert verdict(checked[f"{name} past the edge"]) == ("fail", {"edge-distance"})


@each_column
def test_the_spacing_limit(checked, name):
    for edge, spacing in spacings(COLUMNS[name]):
        assert verdict(checked[f"{name} pair {edge} {spacing}"]) == PASS
        assert verdict(checked[f"{name} pair {edge} {spacing - STEP}"]) == ("fail", {"spacing"})


@each_column
def test_the_topping_limit(checked, name):
    assert checked[f"{name} thin"].status == "fail"
    assert "thickness" in codes(checked[f"{name} thin"])
