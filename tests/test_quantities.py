import contextlib
import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter, ValidationError

from ifc_anchor import units
from ifc_anchor.quantities import Force, Length, SignedLength, Stress, decimal_mark, parse

# Exact by definition: 1 in = 25.4 mm, 1 lb = 0.45359237 kg, g = 9.80665 m/s².
MM = 1 / 25.4
KG = 1 / 0.45359237
N = KG / 9.80665
MPA = N / MM**2


@pytest.mark.parametrize(
    ("text", "inches"),
    [
        *[(text, 3.25) for text in ('3 1/4"', "3-1/4 in", "3¼″", "3 ¼ in.", "3-¼”", "3¹⁄₄ IN")],
        *[(text, 3.25) for text in ("3 1/4''", "3.25in", "3,25 inches", " 3\u00a01/4 inch ")],
        *[(text, 18.5) for text in ("1'-6 1/2\"", "1’ 6½”", "1 ft 6.5 in", "1'6-1/2")],
        ("-1'-6\"", -18),
        ("0'-0 1/2\"", 0.5),
        ('.5"', 0.5),
        ('13/16"', 13 / 16),
        ("2'", 24),
        ("82 mm", 82 * MM),
        ("8,2 cm", 82 * MM),
        ("−3.5 m", -3500 * MM),
        ("1 200 mm", 1200 * MM),
        ("12.700 mm", 0.5),
        ("1.250 in", 1.25),
        ("0", 0),
    ],
)
def test_lengths(text, inches):
    assert parse(text, "length") == pytest.approx(inches)


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        *[(text, "force", 1200) for text in ("1.2 kip", "1.2k", "1200#", "1,200 lbs", "1200 LB")],
        *[(text, "force", 1200) for text in ("1.2e3 lbf", "1,200E+03 lbf", "1\u202f200 lbf")],
        *[(text, "force", 2500 * N) for text in ("2,5 kN", "2.500 kN", "2,500 N", "2'500 N")],
        ("0,125 kN", "force", 125 * N),
        ("1.250,5 N", "force", 1250.5 * N),
        ("1,250.5 N", "force", 1250.5 * N),
        ("1.250.000 N", "force", 1.25e6 * N),
        ("444.822 N", "force", 444.822 * N),
        ("(300 lbf)", "force", -300),
        ("100 kg", "force", 100 * KG),
        *[(text, "stress", 4000) for text in ("4,000 psi", "4 ksi", "4000 lb/in²", "4.000 ksi")],
        *[(text, "stress", 25 * MPA) for text in ("25 MPa", "25 N/mm²", "25 N/mm^2", "25,000 kPa")],
        *[
            (text, "moment", 24_000)
            for text in ("2 kip-ft", "2 ft·kips", "24,000 in-lb", "24 k-in")
        ],
        *[(text, "moment", 2e6 * N * MM) for text in ("2 kN·m", "2kNm", "2000 N m", "200 kN*cm")],
    ],
)
def test_forces_stresses_and_moments(text, dimension, expected):
    assert parse(text, dimension) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("value", "dimension", "cause"),
    [
        ("3 1/4", "length", "no unit"),
        (4000, "stress", "no unit"),
        (True, "force", "not a force"),
        (math.nan, "force", "not a force"),
        ("inf kN", "force", "not a force"),
        ("1e999 kN", "force", "too large"),
        ("", "length", "not a length"),
        ("3 kN", "length", "unit of force, not of length"),
        ("3 tons", "force", "not a known unit"),
        ("3 MN", "moment", "not a known unit"),
        ("3-4 in", "length", "cannot read"),
        ('1/2" x 4"', "length", "cannot read"),
        ('31/4"', "length", "leave a space"),
        ("1/0 in", "length", "zero"),
        ("1,25,0 N", "force", "points and commas"),
        *[
            (text, "force", "ambiguous")
            for text in ("1,250 kN", "1.250 N", "1,250 kip", "1.250 lb")
        ],
        ("4.000 psi", "stress", "ambiguous"),
        ("1.200 mm", "length", "ambiguous"),
        ("1,250 in", "length", "ambiguous"),
    ],
)
def test_refusals_name_the_cause(value, dimension, cause):
    with pytest.raises(ValueError, match=cause):
        parse(value, dimension)


def test_a_default_unit_serves_only_where_there_is_none():
    assert parse("2", "force", "kip") == 2000
    assert parse(1.255, "force", "lbf") == 1.255
    assert parse("2 lbf", "force", "kip") == 2


def test_the_files_decimal_mark_settles_three_decimals():
    assert parse("1,250 kip", "force", decimal=",") == 1250
    assert parse("1,250 kip", "force", decimal=".") == 1_250_000
    assert parse("1.250 lbf", "force", decimal=",") == 1250
    marks = [decimal_mark(text) for text in ("2,5 kN", "0.125", "1,250,000", "2,500", "12", "a.b")]
    assert marks == [",", ".", ".", None, None, None]


@pytest.mark.parametrize(
    ("annotation", "text"),
    [(Length, "0 in"), (Length, "-1 in"), (Force, "-1 N"), (Stress, "0 psi")],
)
def test_sizes_cannot_be_negative(annotation, text):
    with pytest.raises(ValidationError, match=r"zero|negative"):
        TypeAdapter(annotation).validate_python(text)


def test_an_offset_can_be_negative():
    assert TypeAdapter(SignedLength).validate_python("-2 ft") == -24


@given(st.integers(-4000, 4000))
def test_lengths_as_we_word_them_read_back(thirty_seconds):
    inches = float(Fraction(thirty_seconds, 32))
    assert parse(units.length(inches, "us"), "length") == inches


@given(st.text("0123456789 .,/-'\"e¼²inftkN()", max_size=12))
def test_any_text_gives_a_finite_number_or_a_value_error(text):
    with contextlib.suppress(ValueError):
        assert math.isfinite(parse(text, "length", "in"))
