"""Damage. Expected values are hand-derived."""

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import box, moments, refused, stiffened_box, warned


def hole(*corners):
    return hc.Damage(name="hole", **{"box" if len(corners) == 2 else "polygon": corners})


def test_damage_removes_plating_and_the_stiffeners_whose_roots_it_covers():
    result = hc.analyse(stiffened_box(), damage=hole((-100, 990), (100, 1100)))
    assert result.intact.section.area_m2 - result.section.area_m2 == pytest.approx(
        (2000 + 1800) / 1e6
    )
    cut = [row for row in hc.element_table(result) if row["outstand"]]
    assert sum(row["breadth"] for row in cut) == pytest.approx(2 * 150)
    assert (
        result.residual_strength["sagging"]
        == result.sagging.ultimate_moment_kNm / result.intact.sagging.ultimate_moment_kNm
        < 1
    )


@pytest.mark.parametrize("name", ["double-hull-tanker", "frigate"])
def test_mirrored_damage_gives_the_same_strength(name):
    hull, corners = (
        hc.example(name),
        [(30_000, 3000), (6000, 11_000), (7000, 30_000), (30_000, 30_000)],
    )
    # A centreline bulkhead's stiffeners are on one side only, which is not quite symmetric.
    hull = hull.changed(
        panels=[p.changed(stiffeners=[]) if "centreline" in p.name else p for p in hull.panels]
    )
    port, starboard = (
        hc.analyse(hull, damage=hole(*[(s * y, z) for y, z in corners])) for s in (1, -1)
    )
    assert starboard.sagging.ultimate_moment_kNm == pytest.approx(
        port.sagging.ultimate_moment_kNm, rel=1e-6
    )
    assert starboard.hogging.ultimate_moment_kNm == pytest.approx(
        port.hogging.ultimate_moment_kNm, rel=1e-6
    )
    assert port.sagging.axis_angle_deg[1] == pytest.approx(-starboard.sagging.axis_angle_deg[1])
    assert port.sagging.axis_angle_deg[1] < -1


def test_a_fixed_neutral_axis_stays_horizontal_and_gives_higher_moments():
    hull = hc.example("box-girder")
    assert not hc.analyse(hull, damage="Corner", fixed_axis=True).sagging.axis_angle_deg.any()
    assert np.all(moments(hull, damage="corner", fixed_axis=True) > moments(hull, damage="corner"))


def test_damage_that_misses_the_section_gives_a_warning():
    result = hc.analyse(box(), damage=hole((5000, 0), (6000, 500)))
    assert warned(result, "misses the section") and result.residual_strength == {
        "hogging": 1,
        "sagging": 1,
    }


def test_invalid_damage_is_refused():
    with refused("leaves nothing"):
        hc.analyse(box(), damage=hole((-2000, -10), (2000, 2000)))
    with refused("no depth"):
        hc.analyse(box(), damage=hole((-2000, 0.01), (2000, 2000)))
    with refused("crosses itself"):
        hole((0, 0), (1, 1), (1, 0), (0, 1))
    with refused("did you mean 'corner'"):
        hc.analyse(hc.example("box-girder"), damage="corners")
