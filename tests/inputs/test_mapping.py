import hashlib
import re
from pathlib import Path

import pytest

from ifc_anchor.errors import InputError
from ifc_anchor.inputs.mapping import PRESETS, Mapping, read_mapping
from ifc_anchor.toml_tables import parse_table

CLEAN = """\
[design]
code = "ACI 318-14"

[[anchors]]
select = 'IfcBeam, Name="Dübel"'
diameter = '1/2"'
embedment = "3¼ in"

[[hosts]]
select = "IfcFooting"
compressive_strength = "4,000 psi"
"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "job.toml"
        path.write_bytes(text.encode(encoding))
        return read_mapping(path)

    return read


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_every_way_that_notepad_saves(read, encoding, line_end):
    mapping = read(CLEAN.replace("\n", line_end), encoding)
    (rule,) = mapping.anchors
    assert (rule.select, rule.diameter, rule.embedment) == ('IfcBeam, Name="Dübel"', 0.5, 3.25)
    assert (mapping.design.code, mapping.hosts[0].compressive_strength) == ("ACI 318-14", 4000)
    assert bool(mapping.notices) == (encoding == "cp1252")


def test_the_file_is_named_with_its_checksum(read):
    mapping = read(CLEAN)
    assert mapping.name == mapping.file.name == "job.toml"
    assert mapping.file.sha256 == hashlib.sha256(CLEAN.encode()).hexdigest()


def test_what_has_one_meaning_is_accepted(read):
    mapping = read(
        '```toml\npreset\u00a0=\u00a0"Revit"\n[design]\nunits = "SI"\n[project]\nnumber = 2041\n'
        '[[hosts]]\nselect = "IfcSlab"\nweight = "Sand Lightweight"\n```\n'
    )
    assert (mapping.preset, mapping.design.units, mapping.project.number) == ("revit", "si", "2041")
    assert mapping.hosts[0].weight == "sand-lightweight"


@pytest.mark.parametrize(
    ("added", "message"),
    [
        ("materail = 'concrete'", "line 12, [[hosts]] rule 1: unknown key `materail`. Did you "),
        ("strength = '4 ksi'", "Did you mean `compressive_strength`?"),
        ("[[anchor]]\nselect = 'a'", "line 12: unknown key `anchor`. Did you mean `anchors`?"),
        ("[hosts.deck]\ndeph = '2 in'", "line 13, [[hosts]] rule 1, deck: unknown key `deph`. Did"),
        ("preset = 'revit'", "belongs at the top of the file"),
        ("alpha = 1.48", "belongs under `design`"),
        ("[[anchors]]\nproduct = 'x'", "line 12, [[anchors]] rule 2: `select` is missing"),
        (
            "[[anchors]]\nselect='a'\nrod = 0.5",
            "line 14, [[anchors]] rule 2, rod: `0.5` has no unit",
        ),
        ("[[anchors]]\nselect='a'\nrod = '-1 in'", "greater than zero"),
        ("material = 'concret'", 'Did you mean "concrete"?'),
        ("cracked = 'maybe'", "must be true or false"),
        ("[seismic]\nsds = nan", "line 13, [seismic], sds: `nan` must be a finite number"),
        ("[loads]\nselect = 'a'", "write [[loads]], with double brackets"),
        ("[[project]]\nname = 'a'", "single brackets"),
        ("[[models]]\nfile = 'a'\noffset = ['1 m', '2 m']", "too few values"),
        ("[load_table]\nforce_unit = 'kN-m'", "unit of moment, not of force"),
        ("[load_table]\nencoding = 'klingon'", "not an encoding"),
        ('x = "1/2""', 'line 12: cannot read `x = "1/2""`. An inch mark'),
        ('x = 1/2"', "An inch mark"),
        ("x = '1'-6\"'", "feet and inches in words"),
        ('x = "C:\\Users\\me"', "forward slashes"),
        ('[[models]]\nfile = "jobs\\new.ifc"', "forward slashes"),
        ("x = “concrete”", "straight quotes"),
        ("x = 4000 psi", 'x = "4000 psi"'),
        ("x = True", "lower case"),
        ("x = 1,5", "decimal point"),
        ('x = "IfcWall, Name="A""', "in single quotes"),
        ("select = 'again'", "given twice"),
        ("[design]", "given twice"),
        ("x = " + "[" * 5000, "nested too deeply"),
    ],
    ids=lambda text: text[:30],
)
def test_a_slip_is_named_with_its_place_and_cure(read, added, message):
    with pytest.raises(InputError, match=re.escape(message)) as error:
        read(CLEAN + added)
    assert "job.toml" in str(error.value)


def test_a_misspelled_key_is_not_also_called_missing(read):
    with pytest.raises(InputError) as error:
        read("[[anchors]]\nselct = 'IfcBeam'")
    assert str(error.value).endswith("unknown key `selct`. Did you mean `select`?")
    assert "missing" not in str(error.value).split("job.toml")[1]


def test_a_later_format_asks_for_a_newer_release(read):
    assert read("format = 1").format == 1
    with pytest.raises(InputError, match="newer ifc-anchor"):
        read("format = 2")


def test_files_that_are_no_mapping(read, tmp_path):
    with pytest.raises(InputError, match="not a TOML file"):
        read("ISO-10303-21;\nHEADER;")
    with pytest.raises(InputError, match="not a text file"):
        read("PK\x03\x04\x00 and much else")
    with pytest.raises(InputError, match=r"no such file. Did you mean job\.toml"):
        read_mapping(tmp_path / "jobs.toml")
    with pytest.raises(InputError, match="folder"):
        read_mapping(tmp_path)
    with pytest.raises(InputError, match="Did you mean revit"):
        read_mapping("revti")


def test_catalogs_are_found_beside_the_mapping(read, tmp_path):
    mapping = read("catalogs = ['own\\a.toml', 'b.toml']")
    assert mapping.catalogs == (tmp_path / "own" / "a.toml", tmp_path / "b.toml")


def test_a_model_can_be_placed(read):
    (rule,) = read(
        "[[models]]\nfile = 'a.ifc'\noffset = ['-2 ft', 0, '254 mm']\nrotation = 90"
    ).models
    assert (rule.offset, rule.rotation) == (pytest.approx((-24, 0, 10)), 90)


@pytest.mark.parametrize("name", PRESETS)
def test_presets_are_read_by_name(name):
    preset = read_mapping(name.title())
    assert (preset.preset, preset.name, preset.file) == (name, f"preset {name}", None)
    assert preset.over(read_mapping(name)).anchors == preset.anchors


def test_the_users_rules_come_after_the_presets_and_keep_their_names(read, tmp_path, monkeypatch):
    same_rule = "[[anchors]]\nselect = 'IfcBeam'\n"
    (tmp_path / "tekla.toml").write_text(f"[design]\nunits='si'\nalpha=1.6\n{same_rule}")
    monkeypatch.setattr("ifc_anchor.inputs.mapping.mappings_folder", lambda: Path(tmp_path))
    merged = read(f"[design]\nunits='us'\n{same_rule * 2}").over(read_mapping("tekla"))
    assert [(merged.where(rule), merged.is_users(rule)) for rule in merged.anchors] == [
        ("preset tekla, [[anchors]] rule 1", False),
        ("job.toml, [[anchors]] rule 1", True),
        ("job.toml, [[anchors]] rule 2", True),
    ]
    assert (merged.design.units, merged.design.alpha, merged.name) == ("us", 1.6, "job.toml")


def test_many_slips_are_cut_short():
    with pytest.raises(InputError, match=r"And 12 more\.$"):
        parse_table("[[anchors]]\n" * 20, Mapping, "job.toml")
