"""The division into elements, and the section properties. All expected values are by hand."""

import numpy as np
import pytest
from hypothesis import given, settings

import hullcollapse as hc
from tests.helpers import (
    assert_same,
    bars,
    box,
    breadth,
    half_hulls,
    moments,
    plate,
    rows,
    section,
    stiffened_box,
    warned,
)


def test_properties_of_a_plain_box():
    properties = hc.properties(box())
    inertia = 2 * (20_000 * 500**2 + 2000 * 10**3 / 12) + 2 * 10 * 1000**3 / 12
    assert (properties.area_m2, properties.neutral_axis_m) == pytest.approx((0.06, 0.5))
    assert properties.inertia_m4 == pytest.approx(inertia / 1e12)
    assert properties.horizontal_inertia_m4 == pytest.approx(
        (2e4 * 1e6 + 20 * 2000**3 / 12) / 1e12, rel=1e-5
    )
    assert (properties.deck_modulus_m3, properties.keel_modulus_m3) == pytest.approx(
        (inertia / 500e9,) * 2
    )
    assert properties.first_yield_moment_kNm == pytest.approx(315 * inertia / 500e6)
    assert properties.plastic_moment_kNm == pytest.approx(
        315 * (2e4 * 1000 + 2 * 10 * 1000**2 / 4) / 1e6
    )


def test_a_stiffener_gets_half_of_each_field_and_acts_at_its_centroid():
    strakes = [{"width": 600, "thickness": 12, "material": "A"}, {"thickness": 10}]
    bottom = {"thickness": None, "strakes": strakes, "stiffeners": bars(600)}
    (element,) = [row for row in rows(box(bottom)) if row["kind"] == "stiffened"]
    plating = 300 * 12 + 700 * 10
    assert (element["breadth"], element["thickness"], element["area"]) == pytest.approx(
        (1000, 10.6, plating + 1000)
    )
    assert element["material"] == pytest.approx((3600 * 235 + 7000 * 315) / plating)
    assert element["z"] == pytest.approx(1000 * (5.3 + 50) / (plating + 1000))


def test_a_transversely_framed_field_gives_20_t_to_each_corner():
    table = rows(box(deck={"frame_spacing": 600}))
    assert (
        breadth(table, "deck", "hard_corner"),
        breadth(table, "deck", "plate"),
    ) == pytest.approx((400, 1600))


def test_a_stiffener_beside_a_wide_field_gets_as_much_as_on_its_other_side():
    table = rows(box(deck={"frame_spacing": 600, "stiffeners": bars(500)}))
    assert [
        breadth(table, "deck", kind) for kind in ("stiffened", "hard_corner", "plate")
    ] == pytest.approx([500, 450, 1050])


def test_a_free_edge_makes_an_outstand():
    table = rows(section(*box().panels, plate("shelf", (1000, 500), (400, 500), frame_spacing=700)))
    assert (
        breadth(table, "shelf", "hard_corner"),
        breadth(table, "shelf", "plate"),
    ) == pytest.approx((200, 400))
    assert {row["panel"] for row in table if row["outstand"]} == {"shelf"}


@pytest.mark.parametrize("corners", ["rule", "narrow", "buckling"])
def test_a_bilge_is_hard_corner(corners):
    shell = plate(
        "shell", (0, 0), (2000, 0, 500), (2000, 2000), stiffeners=bars(0, 600, 1200, 2600, 3200)
    )
    hull = section(shell, plate("deck", (0, 2000), (2000, 2000)), symmetric=True)
    assert hc.properties(hull).area_m2 == pytest.approx(
        (2 * (5000 + 250 * np.pi) * 10 + 9000) / 1e6, rel=1e-4
    )
    bilge = [row for row in rows(hull, hard_corners=corners) if row["y"] > 1500 and row["z"] < 500]
    assert {(row["kind"], row["peak_stress"]) for row in bilge} == {("hard_corner", 1)}
    assert sum(row["breadth"] for row in bilge) == pytest.approx(250 * np.pi, abs=0.5)


def test_a_stiffener_on_a_junction_belongs_to_the_corner():
    hull = section(
        *box({"stiffeners": bars(1000, side="right")}).panels, plate("girder", (0, 0), (0, 1000))
    )
    properties = hc.properties(hull)
    assert (properties.elements["stiffened"], properties.area_m2) == (0, pytest.approx(0.071))


def test_crossing_plates_are_joined():
    table = rows(section(plate("a", (-900, 0), (900, 0)), plate("b", (0, -900), (0, 900))))
    assert breadth(table, "a", "hard_corner") == pytest.approx(400)


def test_narrow_and_buckling_corners_lower_the_moment():
    wide = box(deck={"stiffeners": bars(1000)}, bottom={"stiffeners": bars(1000)})
    assert breadth(rows(wide), "deck", "hard_corner") == pytest.approx(800)
    assert breadth(rows(wide, hard_corners="narrow"), "deck", "hard_corner") == pytest.approx(400)
    rule, narrow, buckling = (
        moments(wide, hard_corners=option)[0] for option in ("rule", "narrow", "buckling")
    )
    assert rule > narrow > buckling


@pytest.mark.parametrize(("scantlings", "loss"), [("gross", 0), ("net50", 1), ("net", 2)])
def test_corrosion_thins_plating_and_stiffeners(scantlings, loss):
    area = 6000 * (10 - loss) + 8 * (150 * (8 - loss) + 60 * (10 - loss))
    assert hc.properties(stiffened_box(), scantlings=scantlings).area_m2 == pytest.approx(
        area / 1e6
    )


def test_missing_corrosion_additions_are_reported():
    assert warned(hc.analyse(box(), scantlings="net50"), "gross scantlings were used")


def test_sniped_stiffeners_and_openings_shape_the_curve_but_carry_nothing():
    whole, sniped, holed = (
        next(row for row in rows(box(deck=deck)) if row["kind"] == "stiffened")
        for deck in (
            {"stiffeners": bars(1000)},
            {"stiffeners": bars(1000, continuous=False)},
            {"stiffeners": bars(1000), "openings": [[600, 900]]},
        )
    )
    assert [row["area"] for row in (whole, sniped, holed)] == pytest.approx([11_000, 10_000, 8000])
    assert whole["peak_stress"] == sniped["peak_stress"] == pytest.approx(holed["peak_stress"])


@pytest.mark.parametrize(
    "placing",
    [
        {"side": "down", "at_y": [500, 0, -500]},
        {"side": "Left", "first": 500, "spacing": 500, "count": 3},
    ],
)
def test_ways_of_placing_a_stiffener_agree(placing):
    assert_same(
        box(deck={"stiffeners": bars(500, 1000, 1500)}),
        box(deck={"stiffeners": [{"profile": "FB 100x10", **placing}]}),
    )


@pytest.mark.parametrize(
    ("side", "sign"), [("inboard", -1), ("outboard", 1), ("port", 1), ("starboard", -1)]
)
def test_a_stiffener_is_placed_on_the_named_side(side, sign):
    hull = box(side={"stiffeners": [{"profile": "FB 100x10", "side": side, "at_z": [500]}]})
    y = max(row["y"] for row in rows(hull) if row["kind"] == "stiffened")
    assert y == pytest.approx(1000 + sign * 55 * 1000 / 6000)


def test_members_on_the_centreline_count_once():
    half = plate(
        "shell", (0, 0), (1000, 0), (1000, 1000), (0, 1000), stiffeners=bars(0, side="right")
    )
    hull = section(half, plate("girder", (0, 0), (0, 1000), stiffeners=bars(500)), symmetric=True)
    assert hc.properties(hull).area_m2 == pytest.approx(0.072)


@settings(max_examples=20)
@given(half_hulls())
def test_elements_add_up_to_the_section(hull):
    result = hc.analyse(hull)
    area, z = np.array([(row["area"], row["z"]) for row in hc.element_table(result)]).T
    assert area.sum() / 1e6 == pytest.approx(result.section.area_m2, rel=1e-12)
    assert area @ z / area.sum() / 1e3 == pytest.approx(result.section.neutral_axis_m, rel=1e-12)


def test_stiffeners_in_an_opening_are_removed():
    def holed(*at):
        return box(deck={"stiffeners": bars(*at), "openings": [[500, 1500]]})

    assert_same(holed(500, 1500), holed(500, 800, 1200, 1500))
    assert hc.properties(holed(500, 800, 1500)).area_m2 == pytest.approx(0.052)
    assert warned(hc.analyse(holed(800, 1200)), "'deck' remove 2 stiffeners")
    assert not warned(hc.analyse(holed(500, 1500)), "opening")
