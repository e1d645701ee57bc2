"""Profiles and grades. Sizes of profiles are hand-derived."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.model.material import find_material
from hullcollapse.model.profile import parse_profile


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("fb200*12", (200, 12, 0, 0)),
        ("T 400 × 11,5 + 150 X 18", (400, 11.5, 150, 18)),
        ("L 300x11+90x16", (300, 11, 90, 16)),
        ("L 250x90x12x16", (234, 12, 90, 16)),
        ("HP 276x12", (248, 12, 12 + 276 / 6.7 - 2, 28)),
        ("HP 92x6", (84, 6, (1.1 + 784 / 3000) * (4 + 92 / 6.7), 8)),
    ],
)
def test_profile_spellings(text, sizes):
    assert list(vars(parse_profile(text)).values())[1:] == pytest.approx(sizes)


def test_grades():
    # Published: the class societies' grades.
    grades = {"a": 235, "E": 235, "AH32": 315, "dh 36": 355, "EH40": 390, "FH47": 460}
    assert {name: find_material(name, {}).yield_stress for name in grades} == grades


@settings(max_examples=1500)
@given(
    st.text(max_size=20)
    | st.from_regex(r"(FB|T|L|HP) ?[\d.,]{1,9}([x+][\d.,]{0,5}){1,4}", fullmatch=True)
)
def test_any_text_is_a_profile_with_real_sizes_or_a_clear_error(text):
    try:
        profile = parse_profile(text)
    except hc.InputError as error:
        assert repr(text) in str(error)
    else:
        assert profile.web_height >= profile.web_thickness > 0
