"""Faults and likely slips in a section. Sizes of profiles are hand-derived."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.model.material import find_material
from hullcollapse.model.profile import parse_profile
from tests.helpers import bars, box, mapped, noted, plate, refused, section, warned

ROW = {"profile": "FB 100x10", "side": "left", "first": 1, "spacing": 1}


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        ({"thicknes": 3}, "did you mean 'thickness'"),
        ({"thickness": -1}, "thickness: should be greater"),
        ({"thickness": float("nan")}, "thickness: should be"),
        ({"thickness": float("inf")}, "thickness: should be"),
        ({"thickness": True}, "not true or false"),
        ({"thickness": None}, "either thickness or strakes"),
        ({"material": "AH63"}, "did you mean 'AH"),
        ({"material": 315e6}, "yield stress in MPa"),
        ({"corrosion": 10}, "leaves nothing"),
        ({"stiffeners": bars(2500)}, "2500 mm is off the panel"),
        ({"stiffeners": bars(500, 500)}, "already stands"),
        ({"stiffeners": bars(500, side="port")}, "neither face"),
        ({"stiffeners": bars(500, profile="T 100x10")}, "cannot read the profile"),
        ({"stiffeners": bars(500, profile="FB 10x100")}, "thicker than it is wide"),
        ({"stiffeners": [ROW]}, "give count"),
        ({"stiffeners": [ROW | {"count": 10**9}]}, "count: should be less"),
        (
            {"stiffeners": [{"profile": "FB 100x10", "side": "left", "at_z": [1000]}]},
            "more than once",
        ),
        ({"points": [(1000, 1000), (0, 1100, 9e5), (-1000, 1000)]}, "radius does not fit"),
        ({"points": [(1000, 1000), (1000, 1000), (-1000, 1000)]}, "repeats"),
        ({"points": [(1000, 0), (-500, 0)]}, "overlaps 'bottom'"),
        ({"openings": [[900, 600]]}, "from < to"),
        (
            {"thickness": None, "strakes": [{"width": 2500, "thickness": 9}, {"thickness": 9}]},
            "widths add up",
        ),
    ],
)
def test_a_fault_names_its_panel_and_cause(deck, words):
    with refused(f"(?s)panel 'deck'.*{words}"):
        hc.analyse(box(deck=deck))


def test_faults_of_the_whole():
    with refused("no depth"):
        hc.analyse(section(plate("deck", (0, 0), (1000, 0), stiffeners=bars(500))))
    with refused("too often"):
        hc.analyse(section(*[plate("heap", (0, 0), (900, 900))] * 3000))
    with refused("symmetric"):
        hc.analyse(box(symmetric=True))
    with refused("span: missing"):
        hc.analyse(box(span=None))


@pytest.mark.parametrize(
    ("hull", "words"),
    [
        (box(span=2.4), "metres"),
        (hc.example("box-girder").changed(symmetric=False), "set symmetric"),
        (mapped(box(), lambda point: point / 100), "metres"),
        (section(*box().panels, plate("stray", (0, 300), (300, 300))), "'stray' touches nothing"),
        (section(*box().panels, plate("girder", (0, 12), (0, 1000))), "not joined"),
    ],
)
def test_a_likely_slip_is_told(hull, words):
    assert warned(hc.analyse(hull), words)


def test_a_gap_within_the_plating_is_closed_and_noted():
    result = hc.analyse(section(*box().panels, plate("girder", (0, 3), (0, 1000))))
    assert noted(result, "gap of 3 mm") and not warned(result, "gap")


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
