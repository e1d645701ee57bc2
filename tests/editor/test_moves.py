"""Reshaping in the editor. The expected positions follow from the geometry of the examples."""

import math
from copy import deepcopy

import pytest

from hullcollapse.editor.drawn_shape import drawn_shape
from hullcollapse.editor.sheets.keys import file_keys
from tests.helpers import refused

# Rows of the tanker's Points table: the top of the side, and the outer end of the inner bottom.
SIDE_TOP, KNUCKLE = 4, 9


def points(session, name):
    return next(panel["points"] for panel in session.keys["panels"] if panel["name"] == name)


@pytest.mark.parametrize(
    ("change", "breadth", "depth"),
    [
        ({"do": "plating", "panel": 2, "leg": 0, "distance": "0.5 m"}, 42000, 21500),
        ({"do": "plating", "panel": 1, "leg": 0, "distance": "200", "reverse": True}, 41600, 21000),
        ({"do": "resize", "breadth": "44 m"}, 44000, 21000),
        ({"do": "shift", "path": ["panels", 1, "points", 1], "by": "0, 0.3 m"}, 42000, 21300),
        (
            {"do": "shift", "path": ["panels", 1, "points", 1], "by": "300", "heading": [0, -7]},
            42000,
            20700,
        ),
    ],
)
def test_a_reshaping_gives_one_notice_and_one_undo_reverses_it(tanker, change, breadth, depth):
    before = tanker.keys
    state = tanker.do(**change)
    size = state["sketch"]["dimensions"]
    assert (size["breadth"], size["depth"]) == (breadth, depth)
    assert len(state["notices"]) == 1 and state["notices"][0].startswith("Warning: ")
    assert not state["sketch"]["freeEdges"] and not tanker.messages("error")
    assert not tanker.editor.step(-1)["undo"] and tanker.keys == before


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"do": "plating", "panel": 2, "leg": 0, "distance": "up"}, "not a number"),
        ({"do": "plating", "panel": 99, "leg": 0, "distance": "5"}, "cannot be moved"),
        ({"do": "plating", "panel": 2, "leg": 0, "distance": "-30 m"}, "nothing was moved: "),
        ({"do": "resize", "breadth": "44"}, "44 mm"),
        ({"do": "shift", "path": ["panels", 1, "points", 1], "by": "300"}, "across and up"),
        ({"do": "move", "path": ["panels", 1, "points", 7], "to": [0, 0]}, "deleted"),
    ],
)
def test_a_reshaping_that_cannot_be_made_changes_nothing(tanker, change, words):
    with refused(words):
        tanker.do(**change)
    assert not tanker.editor.state()["undo"]


def test_a_typed_point_takes_its_joint_along_as_a_drag_does(tanker):
    tanker.do("move", path=["panels", 1, "points", 1], to=(21000, 21500))
    dragged = tanker.keys
    tanker.editor.step(-1)
    [notice] = tanker.type("points", SIDE_TOP, "z", "21.5 m")["notices"]
    assert file_keys(tanker.keys) == dragged and points(tanker, "deck")[-1] == [21000, 21500]
    assert notice.splitlines()[-1].startswith("'deck', 'inner side' followed the point.")


@pytest.mark.parametrize("mistake", ["21 kg", "", "2300", None])
def test_the_joint_follows_once_an_invalid_point_is_corrected(tanker, mistake):
    tanker.type("points", SIDE_TOP, "z", "21500")
    direct = tanker.keys
    tanker.editor.step(-1)
    if mistake is None:
        # The Delete key.
        tanker.paste("points", SIDE_TOP, "z", "")
    else:
        tanker.type("points", SIDE_TOP, "z", mistake)
    assert tanker.state["rows"]["points"][SIDE_TOP]["cells"][2] == (mistake or "")
    assert points(tanker, "deck")[-1] == [21000, 21000] and tanker.messages("error")
    tanker.save()
    assert "before typing" not in tanker.path.read_text()
    tanker.type("points", SIDE_TOP, "z", "21500")
    assert tanker.keys == direct


def test_a_point_that_its_joint_cannot_follow_is_kept_with_a_warning(tanker):
    expected = deepcopy(tanker.keys)
    # Below the upper stringers.
    expected["panels"][1]["points"][1][1] = 10000
    [notice] = tanker.type("points", SIDE_TOP, "z", "10000")["notices"]
    assert file_keys(tanker.keys) == expected
    assert notice.startswith("Warning: Only this point has changed") and "'stringers'" in notice
    tanker.type("panels", 2, "thickness", "22")
    tanker.type("points", SIDE_TOP, "z", "20900")
    assert points(tanker, "deck")[-1] == [21000, 20900]
    assert tanker.keys["panels"][2]["thickness"] == 22


def test_a_slip_that_is_corrected_costs_no_stiffeners(tanker):
    assert "Removed" in tanker.type("points", KNUCKLE, "y", "1640")["notices"][0]
    assert not tanker.type("points", KNUCKLE, "y", "16400")["unsaved"]


def test_a_typed_y_and_z_are_one_move(tanker):
    tanker.do("move", path=["panels", 3, "points", 1], to=(15000, 3500))
    dragged = tanker.keys
    tanker.editor.step(-1)
    tanker.type("points", KNUCKLE, "y", "15000")
    [notice] = tanker.type("points", KNUCKLE, "z", "3500")["notices"]
    assert file_keys(tanker.keys) == dragged
    assert notice.startswith("Since the point was at y = 16400, z = 2300: ")


def test_a_joint_is_forgotten_once_other_points_have_been_changed(tanker):
    tanker.type("points", SIDE_TOP, "z", "")
    tanker.paste("points", SIDE_TOP + 3, "z", "21400")
    tanker.type("points", SIDE_TOP, "z", "21500")
    assert points(tanker, "deck")[-1] == [21000, 21400]


def test_new_and_pasted_points_move_nothing_else(box):
    others, rows = deepcopy(box.keys["panels"]), len(box.state["rows"]["points"])
    for row, (y, z) in enumerate([("1800", "0"), ("900", "2400")], rows):
        for column, text in (("panel", "strut"), ("y", y), ("z", z)):
            assert not box.type("points", row, column, text)["notices"]
    box.paste("points", rows, "y", "1500")
    assert box.keys["panels"] == [*others, {"name": "strut", "points": [[1500, 0], [900, 2400]]}]


@pytest.mark.parametrize(
    ("row", "text", "expected"),
    [(KNUCKLE, "-16000", [[0, 2300], [16000, 2300]]), (8, "-16400", [[0, 2300], [16400, 2300]])],
)
def test_a_negative_y_is_mirrored_or_stops_at_the_centreline(tanker, row, text, expected):
    [notice] = tanker.type("points", row, "y", text)["notices"]
    assert points(tanker, "inner bottom") == expected and "is symmetric" in notice


def test_a_whole_side_is_offered_without_its_bilge(tanker):
    [side] = [
        plating
        for plating in tanker.state["sketch"]["platings"]
        if any(leg["panel"] == 1 for leg in plating["legs"])
    ]
    assert side["direction"] == [1, 0]
    segments = [leg["segments"] for leg in side["legs"]]
    assert segments == [[21000, 1800, 21000, 2300], [21000, 2300, 21000, 21000]]


def test_a_new_thickness_does_not_work_out_the_joints_again(tanker):
    # With a gap of 3 mm to the deck, which both thicknesses close.
    tanker.paste("points", 12, "z", "21101")
    before = drawn_shape(tanker.keys)
    tanker.type("panels", 2, "thickness", "23")
    assert drawn_shape(tanker.keys) is before and before.narrow_gaps and not before.free_edges


def test_the_notice_says_that_a_bulkhead_is_doubled_when_it_leaves_the_centreline(tanker):
    assert "both sides" in tanker.do("plating", panel=5, leg=0, distance="2 m")["notices"][0]
    assert "both sides" not in tanker.do("plating", panel=5, leg=0, distance="1 m")["notices"][0]


def test_a_typed_radius_leaves_the_side_longitudinals_at_their_heights(user, copied):
    session = user(copied("bulk-carrier"))
    shell = session.keys["panels"][0]
    # A stiffener that is placed by its distance along the shell, 3,000 mm above the bilge.
    girth = 16130 + 1500 * (math.pi / 2 - 1)
    shell["stiffeners"][2] = {"profile": "HP 280x12", "side": "inboard", "at": [girth + 3000]}
    refusal = session.do(do="cell", sheet="points", row=1, column="radius", text="25000")
    assert "that radius does not fit this corner of 'bottom'" in refusal["notices"][0]
    session.do(do="cell", sheet="points", row=1, column="radius", text="1000")
    # Each mm less of radius makes the corner 2 - π/2 mm longer.
    [at] = session.keys["panels"][0]["stiffeners"][2]["at"]
    assert at == pytest.approx(girth + 3000 + 500 * (2 - math.pi / 2), abs=0.06)
