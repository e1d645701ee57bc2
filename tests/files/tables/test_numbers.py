"""Numbers and units. The factors are hand-derived from g = 9.80665 m/s², 1 lb = 0.45359237 kg,
1 in = 25.4 mm and 1 long ton = 2,240 lb."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.files.tables.export import _csv_cells
from hullcollapse.files.tables.numbers import parse_number
from hullcollapse.files.tables.units import declared_units, unit_factor
from tests.helpers import refused


@pytest.mark.parametrize(
    ("text", "mark", "expected"),
    [
        ("1,250", ",", 1.25), ("1,250", ".", 1250), ("1.250", ",", 1250), ("0,250", None, 0.25),
        ("1.234,5", None, 1234.5), ("1,234,567", None, 1_234_567), ("12'000", None, 12_000),
        ("1,2,3", ",", None), ("12 5", ".", None), ("10²", ".", None), ("nan", ".", None),
        ("12-14", ".", None), ("-", ".", None), ("1/2", ".", None), ("12 ish", ".", None),
        ('11/2"', ".", None), ('1/0"', ".", None), ("12' 6", ".", None), ("3 t/m", ".", None),
    ],
)  # fmt: skip
def test_a_number_is_parsed_with_the_decimal_mark(text, mark, expected):
    assert parse_number(text, mark) == (expected and (expected, ""))


@pytest.mark.parametrize(
    ("text", "mm"),
    [
        ("12'-6\"", 3810), ("12 ft 6 in", 3810), ("-12′ 6″", -3810), ("12'", 3657.6),
        ('3/8"', 9.525), ("1 3/8 in", 34.925), ("0' 6 1/2\"", 165.1), ('0.5"', 12.7),
        ("2 feet", 609.6), ("12 мм", 12), ("2,4 metres", 2400), ("12 [cm]", 120),
    ],
)  # fmt: skip
def test_a_length_is_converted_to_mm(text, mm):
    value, unit = parse_number(text, ",")
    assert value * unit_factor(unit, "mm") == pytest.approx(mm)


FACTORS = [
    ("kNm", 9.80665, "t-m|t·m|t.m|tm|T-M|t m|t*m|t x m|t×m|tf·m|tonne-m|tonne metres|ton-m|MT-m"
     "|mt|m-t|Mpm|тс·м|[t–m]|metre-tonnes"),
    ("kNm", 0.00980665, "kgf·m|kg-m|kpm"),
    ("kNm", 3.037032, "LT-ft|ft-LT|long ton-ft|long tons feet|Lton.ft|ft·long tons"),
    ("kNm", 1.355818, "kip-ft|ft-kips"),
    ("kNm", 1, "kN·m|kN-m|KNM|кН·м|kN.m"),
    ("kNm", 1000, "MNm|MN m"),
    ("MPa", 9.80665, "kgf/mm²|kg/mm2|kp/mm^2|кгс/мм²|kg/sq.mm"),
    ("MPa", 0.0980665, "kgf/cm²|kgf/cm2|kg/cm2|кгс/см2"),
    ("MPa", 0.00980665, "t/m²|tf/m2|tonnes/m2"),
    ("MPa", 15.444256, "LT/in²|long tons per square inch"),
    ("MPa", 10, "kN/cm²|daN/mm2"),
    ("MPa", 1, "N/mm²|МПа|MN/m2"),
    ("mm2", 92903.04, "ft²|sq ft"),
    ("", 0.01, "%|per cent"),
]  # fmt: skip


@pytest.mark.parametrize(
    ("unit", "wanted", "factor"),
    [
        (unit, wanted, factor)
        for wanted, factor, spellings in FACTORS
        for unit in spellings.split("|")
    ],
)
def test_each_spelling_of_a_unit_has_the_right_factor(unit, wanted, factor):
    assert unit_factor(unit, wanted) == pytest.approx(factor, rel=1e-6)


@pytest.mark.parametrize(
    ("unit", "wanted", "words"),
    [
        ("ton-ft", "kNm", "long, short or metric"),
        ("ft-tons", "kNm", "long, short or metric"),
        ("tsi", "MPa", "long, short or metric"),
        ("kN/m", "kNm", "cannot convert"),
        ("t", "kNm", "cannot convert"),
        ("10³ kNm", "kNm", "cannot convert"),
        ("m", "MPa", "cannot convert"),
    ],
)
def test_an_ambiguous_or_unsuitable_unit_is_refused(unit, wanted, words):
    with refused(words):
        unit_factor(unit, wanted)


@pytest.mark.parametrize(
    ("title", "units"),
    [
        ("All moments in t-m", ["t-m"]),
        ("Plates (m)", ["m"]),
        ("Units: long ton ft", ["long ton ft"]),
        ("Tanker of 180 m, built in Ulsan (rev. B)", []),
        ("Plates in way of hold 3", []),
    ],
)
def test_the_units_that_a_title_declares_are_found(title, units):
    assert declared_units(title) == units


@settings(max_examples=4000)
@given(
    st.text("0123456789.,' -+e−/\"%mft", max_size=12) | st.text(max_size=8),
    st.sampled_from([".", ",", None]),
)
def test_whatever_is_accepted_is_written_back_and_read_as_the_same(text, mark):
    try:
        found = parse_number(text, mark)
    except hc.InputError as error:
        assert repr(text) in str(error)
        return
    if found and (written := next(_csv_cells([found[0]]))) is not None:
        value, unit = parse_number(f"{written} {found[1]}".strip(), ".")
        assert (value, unit) == (pytest.approx(found[0], rel=1e-14), found[1])


@settings(max_examples=2000)
@given(
    st.integers(-(10**11), 10**11),
    st.integers(0, 5),
    st.sampled_from([".", ".,", ". ", ".'", ",", ",.", ", "]),
    st.sampled_from(["", "mm", "t·m", "kgf/cm²", "%"]),
)
def test_a_number_is_read_in_any_country_s_style_or_refused(digits, decimals, marks, unit):
    value = digits / 10**decimals
    style = str.maketrans({".": marks[0], ",": marks[1:]})
    text = f"{f'{value:,.{decimals}f}'.translate(style)} {unit}".strip()
    assert parse_number(text, marks[0]) == (value, unit.lower())
    try:
        assert parse_number(text, None) == (value, unit.lower())
    except hc.InputError as error:
        assert "which decimal mark it uses" in str(error)
