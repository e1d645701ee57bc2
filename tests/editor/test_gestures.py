"""Changes made with the drawing tools. The expected positions follow from the geometry."""

import pytest

from hullcollapse.editor.changes import TypedPosition
from hullcollapse.editor.document.start import from_keys
from hullcollapse.files.examples import example_titles
from tests.helpers import refused


@pytest.fixture
def hull(user):
    """A half-breadth of 5500, a depth of 2800, a girder at y = 2000, and the deck drawn inward."""
    session = user(None)
    session.editor.begin(from_keys({"symmetric": True, "span": 1500, "material": "A"}))
    for points in (
        [[0, 0], [5500, 0, 300], [5500, 2800]],
        [[5500, 2800], [0, 2800]],
        [[2000, 0], [2000, 2800]],
    ):
        session.do("panel", points=points, name="", thickness="9")
    return session


@pytest.mark.parametrize(
    ("at", "panel", "row"),
    [
        # From the centreline, where the plating continues, to just before the girder.
        ((900, 50), 0, ("up", 0, 4)),
        ((-900, 50), 0, ("up", 0, 4)),
        # From the girder to the bilge at 5200.
        ((3000, -50), 0, ("down", 2500, 6)),
        # 5200 + 150π + 500 along the shell.
        ((5400, 1500), 0, ("inboard", 6171.239, 4)),
        # The deck ends on the centreline, so its last stiffener is there.
        ((900, 2700), 1, ("down", 4000, 4)),
        ((2100, 1400), 2, ("outboard", 500, 5)),
    ],
)
def test_a_row_of_stiffeners_fills_the_plating_between_supports(hull, at, panel, row):
    hull.do("stiffeners", at=at, profile="FB 100x8", spacing="0.5 m")
    [group] = hull.keys["panels"][panel]["stiffeners"]
    assert (group["side"], group["first"], group["count"], group["spacing"]) == (*row, 500)
    assert not hull.messages("error")


@pytest.mark.parametrize(
    ("at", "spacing", "words"),
    [
        ((900, 0), "500", "beside the plating"),
        ((3000, 9), "4000", "3200 mm wide"),
        ((9, 9), "", "spacing"),
    ],
)
def test_a_row_of_stiffeners_that_cannot_be_placed_is_refused(hull, at, spacing, words):
    with refused(words):
        hull.do("stiffeners", at=at, profile="FB 100x8", spacing=spacing)


def test_a_second_row_is_allowed_only_on_the_other_face(hull):
    for z in (50, -50):
        hull.do("stiffeners", at=(3000, z), profile="FB 100x8", spacing="500")
    with refused("already has FB 100x8 stiffeners"):
        hull.do("stiffeners", at=(4000, 50), profile="FB 90x8", spacing="450")


@pytest.mark.parametrize(("alone", "deck"), [(False, [5600, 3000]), (True, [5500, 2800])])
def test_all_points_of_a_joint_move_together_unless_one_is_moved_alone(hull, alone, deck):
    hull.do("move", path=["panels", 0, "points", 2], to=(5600, 3000), alone=alone)
    hull.do("move", path=["panels", 0, "points", 1], to=(5600, 0))
    shell, deck_points = (panel["points"] for panel in hull.keys["panels"][:2])
    assert shell == [[0, 0], [5600, 0, 300], [5600, 3000]] and deck_points[0] == deck


def test_a_space_is_marked_once_on_either_side(hull):
    hull.do("compartment", at=(4000, 1000), kind="ballast")
    hull.do("compartment", at=(500, 1000), kind="void")
    hull.do("compartment", at=(-3000, 2000), kind="fuel")
    assert hull.keys["compartments"] == [
        {"kind": "fuel", "at": [4000, 1000]}, {"kind": "void", "at": [500, 1000]},
    ]  # fmt: skip


def test_new_damage_cases_get_unique_names(hull):
    for _ in range(2):
        hull.do("damage", corners=[(-6000, -100), (-4000, 900)])
    assert [case["name"] for case in hull.keys["damage"]] == ["damage 1", "damage 2"]
    assert hull.moments(damage="damage 2") < hull.moments()


@pytest.mark.parametrize("opposite", [(-4000, -100), (-6000, 900), (-6000, -100.01)])
def test_a_damage_box_without_an_area_is_refused(hull, opposite):
    with refused("both a width and a height"):
        hull.do("damage", corners=[(-6000, -100), opposite])
    assert "damage" not in hull.keys


@pytest.mark.parametrize(
    ("drawn", "lines"),
    [
        # A deck from side to side, from either side, and further to starboard than to port.
        ([[-5500, 900], [5500, 900]], [[[0, 900], [5500, 900]]]),
        ([[5500, 900], [-3000, 900]], [[[5500, 900], [0, 900]]]),
        ([[-5500, 900], [3000, 900]], [[[5500, 900], [0, 900]]]),
        # Wholly to starboard.
        ([[-3000, 0], [-3000, 900]], [[[3000, 0], [3000, 900]]]),
        # A whole shell, whose bilge radius is given on one side only.
        (
            [[-5500, 900], [-5500, 0, 300], [0, -50], [5500, 0], [5500, 900]],
            [[[5500, 900], [5500, 0, 300], [0, -50]]],
        ),
        # A closed box, which crosses the centreline twice.
        (
            [[-500, 100], [500, 100], [500, 900], [-500, 900], [-500, 100]],
            [[[0, 100], [500, 100], [500, 900], [0, 900]]],
        ),
        # The two sides share only a part, which is kept once.
        (
            [[-500, 900], [-500, 100], [800, 100]],
            [[[500, 900], [500, 100], [0, 100]], [[500, 100], [800, 100]]],
        ),
        # A slope reaches the centreline a quarter of the way along.
        ([[-100, 100], [300, 500]], [[[0, 200], [300, 500]], [[100, 100], [0, 200]]]),
    ],
)
def test_a_panel_is_cut_at_the_centreline_and_mirrored(hull, drawn, lines):
    state = hull.do("panel", points=drawn, name="new", thickness="8")
    assert [panel["points"] for panel in hull.keys["panels"][3:]] == lines
    crosses = max(point[0] for point in drawn) > 0
    assert ["cut at the centreline" in notice for notice in state["notices"]] == [True] * crosses


def test_a_panel_is_not_cut_in_a_whole_section_or_through_a_radius(hull):
    keel = [[-900, 600], [0, 100, 300], [900, 600]]
    with refused("rounded corner lies across the centreline"):
        hull.do("panel", points=keel, name="", thickness="8")
    hull.type("section", 0, "symmetric", "no")
    hull.do("panel", points=keel, name="", thickness="8")
    assert hull.keys["panels"][3]["points"] == keel


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("5.5 m, 2.8 m", [5500, 2800]),
        ("5.5m,2.8m", [5500, 2800]),
        ("5,5 m; 2,8 m", [5500, 2800]),
        ("5,5 m, 2,8 m", [5500, 2800]),
        ("−5.5 m 280 cm 0.3 m", [-5500, 2800, 300]),
        ("5500.5,2800", [5500.5, 2800]),
        ("5500,2800.5", [5500, 2800.5]),
        # An inch is 25.4 mm.
        ("10 ft 6 in, 2 in", [3200.4, 50.8]),
    ],
)
def test_a_typed_position_is_read_as_cells_are(text, numbers):
    assert TypedPosition(text=text, with_radius=True).read() == numbers


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("5500", "type y and z"),
        ("1, 2, 3.5", "type y and z"),
        ("5 kg, 2", "kg"),
        ("16.000, 0", "may be 16 or 16000"),
        ("16,000; 0", "may be 16 or 16000"),
        ("5500;", "not a length"),
        ("1e9, 0", "too large"),
    ],
)
def test_a_typed_position_that_cannot_be_read_is_refused(text, words):
    with refused(words):
        TypedPosition(text=text).read()


@pytest.mark.parametrize(
    ("path", "table", "notice"),
    [
        (["panels", 1, "strakes", 0], "panels", "'side', with 20 stiffeners and 2 strakes"),
        (["panels", 2, "stiffeners", 0], "stiffeners", "22 stiffeners of 'deck'"),
        (["panels", 2, "points", 1], "points", "a point of 'deck'"),
        (["compartments", 1], "compartments", "row 2 of Compartments"),
        (["damage", 0], "damage", "'collision'"),
    ],
)
def test_what_is_selected_on_the_drawing_can_be_deleted(tanker, path, table, notice):
    before = len(tanker.state["rows"][table])
    state = tanker.do("erase", path=path)
    assert len(state["rows"][table]) == before - 1
    assert state["notices"][0].startswith(f"Deleted {notice}.")


def test_a_panel_keeps_its_last_two_points(hull):
    with refused("needs both of its points"):
        hull.do("erase", path=["panels", 2, "points", 0])
    with refused("already been deleted"):
        hull.do("erase", path=["panels", 9])


@pytest.mark.parametrize(
    ("points", "marks"),
    [
        # A flat that stops short of the side, of the side by less than its thickness, or far off.
        ([[2000, 1400], [5000, 1400]], [[5000, 1400, 5500, 1400]]),
        ([[2000, 1400], [5490, 1400]], [[5490, 1400, 5500, 1400]]),
        ([[2000, 1400], [5496, 1400]], []),
        ([[2000, 1400], [3000, 1400]], []),
        # It stops short of its own mirror image.
        ([[100, 1400], [2000, 1400]], [[100, 1400, -100, 1400]]),
        # A coaming, and a deck girder with its flange, are meant to end free.
        ([[4000, 2800], [4000, 3300]], []),
        ([[4000, 2800], [4000, 2700], [4400, 2700]], []),
    ],
)
def test_an_edge_that_ends_free_near_other_plating_is_marked(hull, points, marks):
    edges = hull.do("panel", points=points, name="flat", thickness="9")["sketch"]["freeEdges"]
    assert [edge["segments"] for edge in edges] == marks
    assert all(edge["about"].startswith("flat ends free") for edge in edges)


def test_a_thicker_plate_closes_a_narrow_gap(hull):
    hull.do("panel", points=[[2000, 1400], [5490, 1400]], name="flat", thickness="9")
    assert not hull.type("panels", 0, "thickness", "22")["sketch"]["freeEdges"]


@pytest.mark.parametrize("name", example_titles())
def test_no_example_has_a_marked_edge(user, copied, name):
    assert not user(copied(name)).state["sketch"]["freeEdges"]
