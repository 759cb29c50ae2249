"""One deck gives one answer, however it is modeled."""

import pytest

from samples.builder import DOWN, SHEET_THICKNESS, UP, Builder, Deck, centered, rectangle
from tests.end_to_end.harness import PASS, basic_breakout, capacity, check, codes, kind, verdict

DECK, TOPPING = Deck(3, 12, 4.75, 4.75, origin=5), 3.25
HANGER = kind("Screw-Bolt+", 0.375, 2)
PROFILE = """
[[hosts]]
select = "IfcSlab"
[hosts.deck]
depth = "3 in"
pitch = "12 in"
lower_width = "4.75 in"
upper_width = "4.75 in"
"""
PULLOUT = 0.65 * 1290 * (4000 / 3000) ** 0.5  # ESR-3889 Table 5, Figure 5A

# Label: x, y, and the setting and findings that follow from Figure 5A.
HANGERS = {
    "lower": (29, 20, "deck-lower-flute", set()),
    "off center": (29 + 1.375, 40, "deck-lower-flute", set()),
    "too far off": (29 + 1.5, 60, "deck-lower-flute", {"flute-position"}),
    "upper": (47, 20, "deck-upper-flute", set()),
    "web": (44, 40, None, {"flute-position"}),
    "close": (65, 20, "deck-lower-flute", {"spacing"}),
    "close too": (65, 26, "deck-lower-flute", {"spacing"}),
    "by the opening": (89, 53, "deck-lower-flute", {"edge-distance"}),
}


def floor(form, flat_soffit=False, turn=0):
    model = Builder("IFC4", "mm", turn=turn, shift=(300, -200, 150))
    top = DECK.depth + TOPPING
    opening = centered(89, 60, 12, 12)
    model.deck_slab((0, 0, 120, 96), DECK, TOPPING, top, form=form, openings=[opening])
    for label, (x, y, *_) in HANGERS.items():
        z = 0 if flat_soffit else DECK.height(x)
        model.anchor((x, y, z), UP, HANGER, label=label, tension=400)
    model.anchor((101, 20, top), DOWN, HANGER, label="top", tension=400)
    return model


def position(model):
    (dx, dy, _), (x, y, _) = model.vector((0, 1, 0)), model.point((DECK.origin, 0, 0))
    return f'span_direction = [{dx}, {dy}]\nflute_origin = ["{x:.6f} in", "{y:.6f} in"]\n'


@pytest.mark.parametrize("turn", [0, 33])
@pytest.mark.parametrize("form", ["ribbed", "mesh", "sheet", "named", "named, flat soffit"])
def test_every_form_gives_the_figures_answer(form, turn):
    model = floor(form.partition(",")[0], "flat" in form, turn)
    checked = check(model, mapping=PROFILE + position(model) if "named" in form else None)
    for label, (_, _, setting, findings) in HANGERS.items():
        assert verdict(checked[label]) == (("fail", findings) if findings else PASS), label
        if setting:
            assert checked[label].setting == setting
        if not findings:
            assert checked[label].utilization == pytest.approx(400 / PULLOUT, rel=1e-3)
    assert (checked["top"].setting, checked["top"].status) == ("deck-top", "pass")
    breakout = 0.65 * basic_breakout(1.33, lambda_a=0.68)
    assert capacity(checked["top"], "tension-breakout") == pytest.approx(breakout, rel=1e-3)


def test_a_sheet_inside_a_flat_slab_makes_it_a_deck():
    model = Builder()
    model.slab(rectangle(0, 0, 60, 60), DECK.depth + TOPPING, top=DECK.depth + TOPPING)
    model.deck_sheet((0, 0, 60, 60), DECK, bottom=SHEET_THICKNESS)
    for label in ("lower", "upper", "web"):
        x, y, *_ = HANGERS[label]
        model.anchor((x, y, DECK.height(x)), UP, HANGER, label=label, tension=400)
    checked = check(model)
    assert verdict(checked["web"]) == ("fail", {"flute-position"})
    for flute in ("lower", "upper"):
        assert (checked[flute].status, checked[flute].setting) == ("pass", f"deck-{flute}-flute")
        assert checked[flute].utilization == pytest.approx(400 / PULLOUT, rel=1e-3)


def test_a_named_deck_is_never_taken_for_solid_concrete():
    lower = check(floor("named", flat_soffit=True))["lower"]
    assert verdict(lower) == ("unchecked", {"missing-data"})


def test_with_the_flutes_unplaced_the_field_condition_is_stated():
    model = Builder()
    model.deck_slab((0, 0, 120, 96), DECK, TOPPING, DECK.depth + TOPPING, form="named")
    # With 3/4 in of cover, a 2 7/8 in hole fits the lower flute only, and a 5 7/8 in one neither.
    model.anchor((30, 30, 0), UP, kind("Screw-Bolt+", 0.375, 2.5), label="lower only", tension=400)
    model.anchor((60, 60, 0), UP, kind("Screw-Bolt+", 0.625, 5.5), label="neither", tension=400)
    checked = check(model, mapping=PROFILE)
    lower = checked["lower only"]
    assert verdict(lower) == PASS
    assert lower.utilization == pytest.approx(400 / (PULLOUT * 1880 / 1290), rel=1e-3)
    assert any("lower flute only" in finding.message.lower() for finding in lower.findings)
    assert checked["neither"].status == "fail"
    assert "thickness" in codes(checked["neither"])
