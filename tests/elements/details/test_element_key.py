"""A panel's `element` key, compared with method options that have the same effect."""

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
    expected = moments(box(TEES, None, TEES), curve="elastic-plastic")
    assert moments(hard, hard_corners=corners) == pytest.approx(expected, rel=0.005)
    counts = hc.properties(hard).elements
    assert (counts["stiffened"], counts["plate"]) == (0, 0)


def test_other_panels_keep_their_elements():
    usual, hard = (
        [row for row in rows(box(TEES, None, TEES | keys)) if row["panel"] != "deck"]
        for keys in ({}, HARD)
    )
    assert hard == usual


@pytest.mark.parametrize("hard", ["port", "starboard"])
def test_a_seam_to_a_hard_panel_splits_a_stiffened_element(hard):
    port = plate("port", (1000, 1000), (-100, 1000), stiffeners=bars(500, 1000))
    starboard = plate("starboard", (-100, 1000), (-1000, 1000), stiffeners=bars(400))

    def joined(element):
        halves = [
            half | {"element": element} if half["name"] == hard else half
            for half in (port, starboard)
        ]
        return section(*(panel for panel in box().panels if panel.name != "deck"), *halves)

    table = rows(joined("hard_corner"))
    hard_rows = [row for row in table if row["panel"] == hard]
    # By hand: the hard panel's plating and stiffeners, and nothing of its neighbour.
    assert sum(row["area"] for row in hard_rows) == pytest.approx(
        13_000 if hard == "port" else 10_000
    )
    assert {row["kind"] for row in hard_rows} == {"hard_corner"}
    assert_same(joined(None), joined("hard_corner"), rel=0.005, curve="elastic-plastic")


def test_a_hull_that_is_all_plate_has_corners_that_buckle():
    plates = box(PLATE, PLATE, PLATE)
    assert moments(plates) == pytest.approx(moments(box(), hard_corners="buckling"))
    assert hc.properties(plates).elements["hard_corner"] == 0


def test_a_plate_panel_keeps_its_stiffened_elements_and_lays_its_bilge_flat():
    def kinds(**keys):
        points = (0, 0), (2000, 0, 500), (2000, 1500), (0, 1500)
        shell = plate("shell", *points, stiffeners=bars(400, 800), **keys)
        table = rows(section(shell, symmetric=True))
        return [row["kind"] for row in table], any(row["shell_radius"] for row in table)

    (usual, curved), (forced, still_curved) = kinds(), kinds(**PLATE)
    assert forced.count("stiffened") == usual.count("stiffened") == 4
    assert ("hard_corner" in usual, curved) == (True, True)
    assert ("hard_corner" in forced, still_curved) == (False, False)


@pytest.mark.parametrize(
    ("element", "kind"), [(None, "stiffened"), ("plate", "plate"), ("Hard corner", "hard_corner")]
)
def test_a_drawn_girder_has_the_kind_that_its_element_key_gives(element, kind):
    hull = section(*box().panels, plate("girder", (0, 1000), (0, 820), element=element))
    assert {row["kind"] for row in rows(hull) if row["panel"] == "girder"} == {kind}


@pytest.mark.parametrize("element", ["hard_corner", "plate"])
@pytest.mark.parametrize(
    "command", ["analyse", "section", "compare --only csr", "sample --samples 10"]
)
def test_every_command_reports_the_element_key(command, element, run, tmp_path):
    text = BOX_FILE.read_text().replace('name = "deck"', f'name = "deck"\nelement = "{element}"')
    (tmp_path / "box.toml").write_text(text)
    output = " ".join(run(f"{command} box.toml").err.split())
    assert "Because `element` is" in output and "of 'deck'" in output


def test_an_element_key_that_cannot_apply_is_refused():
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
    found = [finding for finding in result.findings if finding.code == "made-plate-strengthens"]
    [finding] = [finding for finding in found if finding.direction == "sagging"]
    # The same analysis without the setting.
    gain = result.sagging.ultimate_moment_kNm / usual.sagging.ultimate_moment_kNm - 1
    assert finding.panels == ("coaming",)
    assert finding.value == pytest.approx(gain) and gain > 0.05
    assert warned(result, "This can also raise the moment")
    assert not warned(hc.analyse(box(deck=PLATE)), "raises the")
