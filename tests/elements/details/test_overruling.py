"""A panel's `element`, against twins that get the same by the method."""

import pytest

import hullcollapse as hc
from tests.helpers import (
    BOX_FILE,
    assert_same,
    bars,
    box,
    moments,
    plate,
    refused,
    rows,
    section,
    warned,
)

HARD, PLATE = {"element": "hard_corner"}, {"element": "plate"}
TEES = {"stiffeners": bars(0, 500, 1000, 1500, profile="T 400x6+60x10")}


@pytest.mark.parametrize("corners", ["rule", "buckling"])
def test_a_hull_that_is_all_hard_is_elastic_plastic(corners):
    hard = box(TEES | HARD, HARD, TEES | HARD)
    twin = moments(box(TEES, None, TEES), curve="elastic-plastic")
    assert moments(hard, hard_corners=corners) == pytest.approx(twin, rel=0.005)
    counts = hc.properties(hard).elements
    assert (counts["stiffened"], counts["plate"]) == (0, 0)


def test_other_panels_keep_their_elements():
    usual, hard = (
        [row for row in rows(box(TEES, None, TEES | own)) if row["panel"] != "deck"]
        for own in ({}, HARD)
    )
    assert hard == usual


@pytest.mark.parametrize("hard", ["port", "starboard"])
def test_a_seam_parts_a_stiffened_element(hard):
    port = plate("port", (1000, 1000), (-100, 1000), stiffeners=bars(500, 1000))
    starboard = plate("starboard", (-100, 1000), (-1000, 1000), stiffeners=bars(400))

    def joined(element):
        halves = [h | {"element": element} if h["name"] == hard else h for h in (port, starboard)]
        return section(*(p for p in box().panels if p.name != "deck"), *halves)

    table = rows(joined("hard_corner"))
    own = [row for row in table if row["panel"] == hard]
    # By hand: its plating and its bars, and nothing of its neighbour.
    assert sum(row["area"] for row in own) == pytest.approx(13_000 if hard == "port" else 10_000)
    assert {row["kind"] for row in own} == {"hard_corner"}
    assert_same(joined(None), joined("hard_corner"), rel=0.005, curve="elastic-plastic")


def test_a_hull_that_is_all_plate_has_corners_that_buckle():
    plates = box(PLATE, PLATE, PLATE)
    assert moments(plates) == pytest.approx(moments(box(), hard_corners="buckling"))
    assert hc.properties(plates).elements["hard_corner"] == 0


def test_a_plate_panel_keeps_its_stiffened_elements_and_lays_its_bilge_flat():
    def kinds(**own):
        points = (0, 0), (2000, 0, 500), (2000, 1500), (0, 1500)
        shell = plate("shell", *points, stiffeners=bars(400, 800), **own)
        table = rows(section(shell, symmetric=True))
        return [row["kind"] for row in table], any(row["shell_radius"] for row in table)

    (usual, curved), (overruled, still_curved) = kinds(), kinds(**PLATE)
    assert overruled.count("stiffened") == usual.count("stiffened") == 4
    assert ("hard_corner" in usual, curved) == (True, True)
    assert ("hard_corner" in overruled, still_curved) == (False, False)


@pytest.mark.parametrize(
    ("element", "kind"), [(None, "stiffened"), ("plate", "plate"), ("Hard corner", "hard_corner")]
)
def test_a_drawn_girder_is_what_it_is_told(element, kind):
    hull = section(*box().panels, plate("girder", (0, 1000), (0, 820), element=element))
    assert {row["kind"] for row in rows(hull) if row["panel"] == "girder"} == {kind}


@pytest.mark.parametrize("element", ["hard_corner", "plate"])
@pytest.mark.parametrize(
    "command", ["analyse", "section", "compare --only csr", "sample --samples 10"]
)
def test_it_is_always_listed(command, element, run, tmp_path):
    text = BOX_FILE.read_text().replace('name = "deck"', f'name = "deck"\nelement = "{element}"')
    (tmp_path / "box.toml").write_text(text)
    told = " ".join(run(f"{command} box.toml").err.split())
    assert "By its `element`" in told and "of 'deck'" in told


def test_only_two_kinds_can_be_asked_for():
    with refused("'deck'.*element: should be 'hard_corner' or 'plate'"):
        box(deck={"element": "stiffened"})
    with refused("element: cannot apply to a corrugated"):
        box(side=HARD | {"corrugated": True})


def test_a_coaming_made_plate_is_reported_to_raise_the_moment():
    def hull(element):
        points = (1200, 3000), (1200, 3500), (1350, 3500)
        return section(
            plate("shell", (0, 0), (3000, 0), (3000, 3000)),
            plate("deck", (3000, 3000), (1200, 3000), thickness=15, stiffeners=bars(600, 1200)),
            plate("coaming", *points, thickness=14, element=element),
            symmetric=True,
        )

    result, usual = (hc.analyse(hull(kind), curve="calibrated") for kind in ("plate", None))
    [finding] = [one for one in result.findings if one.code == "made-plate-strengthens"]
    # The same analysis without the setting.
    gain = result.sagging.ultimate_moment_kNm / usual.sagging.ultimate_moment_kNm - 1
    assert (finding.direction, finding.panels) == ("sagging", ("coaming",))
    assert finding.value == pytest.approx(gain) and gain > 0.05
    assert warned(result, "This can also raise the moment")
    assert not warned(hc.analyse(box(deck=PLATE)), "raises the")
