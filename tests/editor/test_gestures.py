"""Changes made with the drawing tools. The expected positions follow from the geometry."""

import pytest

from hullcollapse.editor.document.start import from_keys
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
