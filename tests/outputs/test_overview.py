from dataclasses import replace

import pytest

from ifc_anchor.outputs import overview
from tests import fake_results as fake


def test_every_connection_has_one_type_whatever_their_order():
    run = fake.mixed()
    types = overview.anchor_types(run)
    assert [(kind.mark, kind.setting, len(kind.connections)) for kind in types] == [
        ("T1", "concrete", 7),
        ("T2", "deck-lower-flute", 1),
        ("T3", None, 1),
        ("T4", "concrete", 1),
    ]
    backward = overview.anchor_types(fake.results(*run.connections[::-1]))
    assert [*map(overview.type_row, backward)] == [*map(overview.type_row, types)]
    assert overview.marks([types[0], types[1], types[3]]) == "T1–T2, T4"


def test_types_differ_by_their_inputs_and_not_by_where_those_came_from():
    (strength,) = fake.BASIS.inputs
    bases = {
        "titen": fake.BASIS,
        "mapped": replace(fake.BASIS, inputs=(replace(strength, source="mapping.toml"),)),
        "weaker": replace(fake.BASIS, inputs=(replace(strength, value="3,000 psi"),)),
    }
    run = fake.results(*(fake.passing(key, basis=key) for key in bases), bases=bases)
    members = [[each.id for each in kind.connections] for kind in overview.anchor_types(run)]
    assert members == [["weaker"], ["titen", "mapped"]]


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (fake.passing("C3"), "Every connection passes (2 in all)."),
        (fake.near_edge(), "Of 2 connections, 1 fails, 0 are unchecked, and 1 passes."),
        (fake.no_load(), "Of 2 connections, 0 fail, 0 are unchecked, 1 has no load, and 1 passes."),
    ],
)
def test_the_verdict(other, words):
    assert overview.verdict(fake.results(fake.passing(), other)) == words


@pytest.mark.parametrize(("renewal", "passed"), [("2026-02", True), ("2026-03", False)])
def test_a_renewal_date_is_judged_on_the_day_of_the_run(renewal, passed):
    run = fake.results(created="2026-03-02T09:30:00+00:00")
    facts = overview.report_facts(run, replace(fake.REPORT, renewal=renewal))
    assert ("has passed" in facts) is passed
