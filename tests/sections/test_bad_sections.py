"""Invalid sections, and likely input errors in valid ones."""

import pytest

import hullcollapse as hc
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
        ({"stiffeners": bars(500, 500)}, "already a stiffener"),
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
def test_an_error_names_its_panel_and_cause(deck, words):
    with refused(f"(?s)panel 'deck'.*{words}"):
        hc.analyse(box(deck=deck))


def test_errors_in_the_section_as_a_whole_are_refused():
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
        (section(*box().panels, plate("stray", (0, 300), (300, 300))), "'stray' is not joined"),
        (section(*box().panels, plate("girder", (0, 12), (0, 1000))), "not joined"),
    ],
)
def test_a_likely_input_error_gives_a_warning(hull, words):
    assert warned(hc.analyse(hull), words)


def test_a_gap_within_the_plating_is_closed_and_noted():
    result = hc.analyse(section(*box().panels, plate("girder", (0, 3), (0, 1000))))
    assert noted(result, "gap of 3 mm") and not warned(result, "gap")
