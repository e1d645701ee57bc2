"""The plating of corners, bends and folds, and the strength of shells. Values are by hand."""

import math

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import bars, box, breadth, moments, plate, rows, section, tube


def half_hull(*points, thickness=10, **more):
    shell = plate("shell", *points, thickness=thickness)
    return section(shell, **{"symmetric": True, "span": 600, "material": 235, **more})


def test_a_corner_gets_40_t_towards_a_stiffener_and_20_t_towards_a_corner():
    table = rows(box(deck={"stiffeners": bars(1000)}))
    assert breadth(table, "deck", "hard_corner") == pytest.approx(800)
    assert breadth(table, "deck", "plate") == pytest.approx(200)
    assert breadth(table, "bottom", "hard_corner") == pytest.approx(400)


def test_a_flat_bottom_does_not_turn_hard_because_it_ends_in_a_bilge():
    table = rows(half_hull((0, 0), (3000, 0, 600), (3000, 2400), (0, 2400)))
    bottom = [row for row in table if abs(row["z"]) < 1e-6]
    assert {row["kind"] for row in bottom} == {"plate"}
    assert [row["field_breadth"] for row in bottom] == pytest.approx([4800] * len(bottom))


def test_a_fold_supports_the_flat_plates_but_is_no_hard_corner():
    rise = 1200 * math.tan(math.radians(20))
    table = rows(half_hull((0, 0), (2400, 0), (3600, rise), (3600, 2600), (0, 2600)))
    near = [row for row in table if 2000 < row["y"] < 2800 and row["z"] < 500]
    assert {row["kind"] for row in near} == {"plate"}
    assert {round(row["field_breadth"]) for row in near} == {4800, round(math.hypot(1200, rise))}


def test_a_tiny_radius_is_a_knuckle():
    sharp, round_ = (
        half_hull((0, 0), corner, (3000, 2400), (0, 2400)) for corner in ((3000, 0), (3000, 0, 5))
    )
    np.testing.assert_allclose(moments(round_), moments(sharp), rtol=0.005)


def test_nothing_jumps_where_a_field_is_as_broad_as_it_is_long():
    def unstiffened_deck(span):
        shell = plate("shell", (0, 0), (900, 0), (900, 1200), thickness=16)
        return section(shell, plate("deck", (900, 1200), (0, 1200)), symmetric=True, span=span)

    def open_top(height):
        return half_hull((0, 0), (1200, 0), (1200, height), span=800)

    np.testing.assert_allclose(
        moments(unstiffened_deck(1799)), moments(unstiffened_deck(1801)), rtol=0.005
    )
    np.testing.assert_allclose(moments(open_top(799)), moments(open_top(801)), rtol=0.01)


def test_a_wide_outstand_has_the_strength_of_a_long_outstand_times_length_over_breadth():
    beta = 800 / 10 * math.sqrt(235 / 206_000 * 4 / 0.425)
    top = max(rows(half_hull((0, 0), (1200, 0), (1200, 1000), span=800)), key=lambda row: row["z"])
    assert top["peak_stress"] == pytest.approx(0.8 * (2.25 / beta - 1.25 / beta**2))


def test_a_thin_tube_buckles_as_a_shell():
    euler = math.pi**2 * 206_000 / (12 * 0.91) * (4 / 2000) ** 2
    factor = 1 + 2 * 2000**2 / (3 * 2000 * 4)
    lam = math.sqrt(315 / (factor * euler))
    assert 1 < lam < 1.5
    result = hc.analyse(tube(72))
    peaks = [row["peak_stress"] for row in hc.element_table(result)]
    assert peaks == pytest.approx([0.3 / lam**3] * len(peaks), rel=0.002)
    assert result.sagging.ultimate_moment_kNm < 0.3 * result.section.plastic_moment_kNm


def test_a_thick_tube_reaches_its_plastic_moment():
    moment = hc.analyse(tube(72, 200, 20)).sagging.ultimate_moment_kNm
    assert moment == pytest.approx(4 * 200**2 * 20 * 315 / 1e6, rel=0.005)


def test_curved_plating_is_never_weaker_than_flat():
    flat = hc.plate(length=500, breadth=2 * math.pi * 9000, thickness=5, yield_stress=315)
    peaks = [row["peak_stress"] for row in rows(tube(180, 9000, 5, span=500))]
    assert min(peaks) >= flat.strength["frankland-1940"] * 0.999


def test_a_stiffener_on_an_edge_has_the_slenderness_of_its_field():
    shelf = plate("shelf", (1000, 500), (400, 500), stiffeners=bars(600, profile="FB 150x12"))
    (element,) = [row for row in rows(section(*box().panels, shelf)) if row["kind"] == "stiffened"]
    assert (element["breadth"], element["beta"]) == pytest.approx(
        (300, 60 * math.sqrt(315 / 206_000))
    )
