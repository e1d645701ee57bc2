"""Moving a point or a whole deck, side or bulkhead. Every expected position is hand-derived."""

import copy
from math import cos, pi, sin

import pytest

import hullcollapse as hc
from hullcollapse.files.plain import plain
from hullcollapse.sections.reshaping.operations import move_plating, move_point, set_radius
from tests.helpers import bars, plate, refused, section
from tests.sections.reshaping.shapes import assert_sound, dragged, moved, panel, roots

TANKER = hc.example("double-hull-tanker")


def row(first, spacing, count, side="left"):
    return [
        {"profile": "FB 100x10", "side": side, "first": first, "spacing": spacing, "count": count}
    ]


def barge(*more, **keys):
    """Half of a hull of 10 x 3 m, whose bottom, side and deck are one panel."""
    stiffeners = row(500, 500, 9) + row(5600, 600, 4) + row(8500, 500, 9)
    shell = plate("shell", (0, 0), (5000, 0), (5000, 3000), (0, 3000), stiffeners=stiffeners)
    return section(shell, *more, symmetric=True, **keys)


def heights(hull, name, y):
    return [z for root_y, z in roots(hull, name) if root_y == y]


def test_a_raised_deck_takes_the_side_and_the_bulkheads_with_it():
    raised, findings = moved(TANKER, "deck", 500)
    assert_sound(TANKER, raised)
    assert panel(raised, "deck").points == ((0, 22300), (4100, 22300), (21000, 21500))
    assert panel(raised, "inner side").points[-1] == (18800, 21604.1)
    assert panel(raised, "centreline bulkhead").points[-1] == (0, 22300)
    # The top longitudinal was at 20,140, and its row has a spacing of 860.
    assert roots(raised, "side") == [*roots(TANKER, "side"), (21000, 21000)]
    assert "1 × L 300x90x11x16 on 'side'" in findings["stiffeners-added"].text
    assert panel(raised, "side").strakes == panel(TANKER, "side").strakes
    assert raised.compartments == TANKER.compartments
    assert (raised.ship.depth_m, raised.ship.breadth_m) == (21.5, 42)
    assert findings["loads-not-resized"].level == "warning"
    assert moved(raised, "deck", -500)[0] == TANKER


def test_a_side_moves_with_its_bilge_and_lengthens_the_stringers():
    wider, findings = moved(TANKER, "side", 500)
    assert_sound(TANKER, wider)
    assert panel(wider, "bottom").points == ((0, 0), (21500, 0, 1800), (21500, 2300))
    assert {p.points[-1][0] for p in wider.panels if p.name == "stringers"} == {21500}
    assert heights(wider, "side", 21500) == heights(TANKER, "side", 21000)
    # The deck falls 800 in 17,400, and the inner side is 14,700 from the start of that fall.
    assert panel(wider, "inner side").points[-1] == (18800, round(21800 - 800 * 147 / 174, 1))
    assert wider.ship.breadth_m == 43
    assert findings["damage-not-moved"].text.count("'collision'") == 1


def test_the_longitudinals_of_one_long_panel_stay_on_their_own_plating():
    wider, _ = moved(barge(), "shell", 1000, segment=1)
    assert heights(wider, "shell", 6000) == [600, 1200, 1800, 2400]
    for z in (0, 3000):
        assert [y for y, at in roots(wider, "shell") if at == z] == list(range(500, 6000, 500))


def test_two_drags_of_the_corners_keep_the_heights_of_the_side_longitudinals():
    hull = barge(plate("stringer", (3000, 1500), (5000, 1500)))
    tilted, _ = dragged(hull, "shell", 2, (5500, 3000))
    assert panel(tilted, "stringer").points == ((3000, 1500), (5250, 1500))
    upright, _ = dragged(tilted, "shell", 1, (5500, 0))
    assert heights(upright, "shell", 5500) == pytest.approx([600, 1200, 1800, 2400], abs=0.11)


@pytest.mark.parametrize(("before", "after"), [(0, 400), (400, 900), (400, 0)])
def test_a_new_radius_leaves_the_stiffeners_beyond_it_in_place(before, after):
    # An arc is shorter than the square corner by (2 - π/2) times its radius.
    side = 6200 - before * (2 - pi / 2)
    points = (0, 0), (5000, 0, before), (5000, 3000), (0, 3000)
    shell = plate("shell", *points, stiffeners=row(500, 500, 8) + row(side, 600, 3))
    hull = section(shell, plate("girder", (4460, 0), (4460, 3000)), symmetric=True)
    set_radius(keys := plain(hull), 0, 1, after)
    rounded = hc.Section(**keys)
    assert heights(rounded, "shell", 5000)[-3:] == pytest.approx([1200, 1800, 2400], abs=0.11)
    # The girder is 360 beyond the start of the largest arc.
    rise = 900 - (900**2 - 360**2) ** 0.5 if after == 900 else 0
    assert rounded.panels[1].points[0] == pytest.approx((4460, rise), abs=0.06)


def test_a_girder_that_is_pushed_through_the_shell_does_not_change_the_particulars():
    assert dragged(TANKER, "girders", 1, (30000, -2000))[0].ship == TANKER.ship


def test_a_point_that_is_moved_alone_leaves_its_joint():
    opened, _ = dragged(TANKER, "side", 1, (21000, 20800), alone=True)
    assert panel(opened, "deck") == panel(TANKER, "deck")
    assert opened.ship == TANKER.ship


def test_a_girder_takes_the_place_of_a_longitudinal_and_leaves_one_behind():
    shifted, findings = moved(TANKER, "girders", 1640)
    ys = {y for y, _ in roots(TANKER, "inner bottom")}
    assert {y for y, _ in roots(shifted, "inner bottom")} == ys - {9840} | {8200}
    assert findings == {}


def test_a_lowered_deck_removes_the_stiffeners_that_it_passes():
    lower, findings = moved(barge(), "shell", -1100, segment=2)
    # The one at 1,800 would be 100 from the deck, which is less than a quarter of the spacing.
    assert heights(lower, "shell", 5000) == [600, 1200]
    assert findings["stiffeners-removed"].count == 2
    assert findings["plate-field-wider"].value == 700


def test_a_deck_slides_along_a_flared_side():
    frigate = hc.example("frigate")
    lowered, _ = moved(frigate, "no. 2 deck", -555)
    # The side flares by 1,000 in 11,100.
    assert panel(lowered, "no. 2 deck").points[-1] == (8911.3, 8795)
    assert panel(lowered, "shell").points == panel(frigate, "shell").points
    assert panel(lowered, "no. 2 deck").openings == ((0, 1400),)


def test_a_deck_at_a_knuckle_of_a_curved_side_leaves_the_form_of_the_side():
    shell = plate("shell", (0, 0), (4000, 0), (4400, 2000), (4500, 4000), (0, 4000))
    hull = section(shell, plate("lower deck", (0, 2000), (4400, 2000)), symmetric=True)
    raised, _ = moved(hull, "lower deck", 1000)
    assert raised.panels[0] == hull.panels[0]
    assert raised.panels[1].points == ((0, 3000), (4450, 3000))


@pytest.mark.parametrize("distance", [-300, 300])
def test_a_hopper_slides_along_the_inner_bottom_and_the_inner_side(distance):
    shifted, _ = moved(TANKER, "inner side", distance)
    assert_sound(TANKER, shifted, same_cells=False)
    # The hopper rises 4,000 in 2,400, and its positive direction is up and inboard.
    slope = (4000**2 + 2400**2) ** 0.5
    foot, top, _ = panel(shifted, "inner side").points
    assert foot == pytest.approx((16400 - distance * slope / 4000, 2300), abs=0.06)
    assert top == pytest.approx((18800, 6300 + distance * slope / 2400), abs=0.06)
    assert [y for y, _ in shifted.panels[7].points] == [16400, 16400]
    assert [z for _, z in shifted.panels[8].points] == [6300, 6300]


def test_a_coaming_and_a_deck_girder_ride_on_their_deck():
    raised, _ = moved(hc.example("container-ship"), "upper deck", 700)
    assert panel(raised, "hatch coaming").points == ((14100, 20000), (14100, 21700), (14900, 21700))
    raised, _ = moved(hc.example("single-hull-tanker"), "deck", -900)
    assert [p.points for p in raised.panels if p.name == "deck girder"] == [
        ((0, 16900), (0, 15400)),
        ((0, 15400), (200, 15400)),
    ]


def test_a_centreline_bulkhead_leaves_the_deck_and_bottom_whole():
    twin, _ = moved(TANKER, "centreline bulkhead", 2050)
    assert panel(twin, "centreline bulkhead").points == ((2050, 0), (2050, 21800))
    assert {panel(twin, name).points[0][0] for name in ("bottom", "inner bottom", "deck")} == {0}


@pytest.mark.parametrize(
    "bilge",
    [
        [(4000, 0), (5000, 0, 1000), (5000, 1000)],
        [(4000, 0), (4500, 134), (4866, 500), (5000, 1000)],
        [
            (4000 + round(1000 * sin(k * pi / 24)), round(1000 - 1000 * cos(k * pi / 24)))
            for k in range(13)
        ],
    ],
    ids=["rounded", "chords", "fine chords"],
)
@pytest.mark.parametrize("distance", [-700, 700])
def test_a_bilge_that_is_a_separate_panel_keeps_its_shape(bilge, distance):
    bottom = plate("bottom", (0, 0), (4000, 0), stiffeners=row(500, 500, 7))
    side = plate("side", (5000, 1000), (5000, 4000), (0, 4000))
    hull = section(bottom, plate("bilge", *bilge), side, symmetric=True)
    shifted, _ = moved(hull, "side", distance)
    assert shifted.panels[1].points == tuple((y + distance, *rest) for y, *rest in bilge)
    assert shifted.panels[0].points[-1] == (4000 + distance, 0)
    assert len(roots(shifted, "bottom")) == 7 + distance // abs(distance)


def test_a_mark_that_a_bulkhead_passes_stays_in_its_tank():
    marks = [{"kind": "cargo-oil", "at": (1000, 1500)}, {"kind": "ballast", "at": (3000, 1500)}]
    hull = barge(plate("bulkhead", (2250, 0), (2250, 3000)), compartments=marks)
    shifted, findings = moved(hull, "bulkhead", 1500)
    assert_sound(hull, shifted)
    assert shifted.compartments[0].at == (1000, 1500)
    assert 3750 < shifted.compartments[1].at[0] < 5000
    assert findings["compartment-marks-moved"].count == 1


def test_seams_openings_and_pillars_keep_their_places_when_the_first_point_moves():
    deck = {
        "name": "deck",
        "points": [(5000, 3000), (0, 3000)],
        "strakes": [{"thickness": 14, "width": 1000}, {"thickness": 10, "width": 4000}],
        "openings": [(2000, 2600)],
        "pillars": [1500],
        "stiffeners": bars(500, 1000, 1500, 2000, 2600, 3100, 3600, 4100, 4600),
    }
    hull = section(deck, plate("shell", (0, 0), (5000, 0), (5000, 3000)), symmetric=True)
    wider = moved(hull, "shell", 500, segment=1)[0].panels[0]
    assert [strake.width for strake in wider.strakes] == [1500, 4000]
    assert (wider.openings, wider.pillars) == (((2500, 3100),), (1500,))
    assert wider.stiffeners[0].at == (500, 1000, 1500, 2000, 2500, 3100, 3600, 4100, 4600, 5100)
    narrower, findings = moved(hull, "shell", -1000, segment=1)
    assert [strake.width for strake in narrower.panels[0].strakes] == [800, 3200]
    assert findings["moved-in-proportion"].name == "strake seams"


def test_plating_without_a_row_to_extend_is_reported_when_it_widens():
    shell = plate("shell", (0, 0), (5000, 0), (5000, 3000), (0, 3000), stiffeners=row(500, 500, 9))
    _, findings = moved(section(shell, symmetric=True), "shell", 2000, segment=1)
    wider = findings["plate-field-wider"]
    assert (wider.level, wider.value, wider.limit) == ("warning", 7000, 5000)


def test_a_side_that_would_name_the_other_face_is_renamed():
    slope = plate("slope", (1000, 0), (3000, 3000), stiffeners=bars(900, 1800, side="up"))
    upright, _ = dragged(barge(slope), "slope", 1, (1000, 3000))
    assert panel(upright, "slope").stiffeners[0].side == "left"


@pytest.mark.parametrize(
    ("name", "distance", "words"),
    [
        ("side", -2500, "nothing would be left of 'stringers' between y = 18800, z = 6300"),
        ("inner side", 2200, "nothing would be left of 'stringers' between y = 18800, z = 6300"),
        ("girders", -9000, "'girders' would cross the centreline"),
        ("deck", float("nan"), "nan mm is too far"),
        ("deck", 5e6, "5,000,000 mm is too far"),
    ],
)
def test_an_impossible_move_is_refused_and_changes_nothing(name, distance, words):
    keys, number = plain(TANKER), [p.name for p in TANKER.panels].index(name)
    with refused(words):
        move_plating(keys, number, len(TANKER.panels[number].points) - 2, distance)
    assert keys == plain(TANKER)


def test_a_deck_cannot_rise_above_the_side_that_holds_it():
    with refused("'lower deck' would no longer meet 'shell', as it does at y = 5000, z = 1500"):
        moved(barge(plate("lower deck", (0, 1500), (5000, 1500))), "lower deck", 2000)


def test_rows_with_errors_are_left_as_they_are_and_reported():
    keys = plain(barge(plate("bulkhead", (2250, 0), (2250, 3000)), plate("new", (0, 9), (9, 9))))
    keys["panels"][1] |= {"thickness": "thick", "stiffeners": [{"profile": "HP"}], "openings": "x"}
    keys["panels"][2]["points"] = [[1, "two"]]
    before = copy.deepcopy(keys["panels"])
    findings = move_plating(keys, 0, 2, 300)
    assert keys["panels"][1:] == [before[1] | {"points": [[2250, 0], [2250, 3300]]}, before[2]]
    left = {(f.name, *f.panels) for f in findings if f.code == "not-reshaped"}
    assert left == {("stiffeners", "bulkhead"), ("openings", "bulkhead"), ("points", "new")}
    with refused("until the points of its panel are valid"):
        move_point(keys, 2, 0, 0j)


def test_a_small_part_on_a_coaming_goes_with_the_coaming():
    coaming = plate("coaming", (3000, 3000), (3000, 3600))
    hull = barge(coaming, plate("shelf", (3000, 3300), (3200, 3300)))
    raised, _ = moved(hull, "shell", 500, segment=2)
    assert panel(raised, "shelf").points == ((3000, 3800), (3200, 3800))
    assert_sound(hull, hull.resized(breadth=11_300, depth=3400))
