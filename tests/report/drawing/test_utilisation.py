"""The section coloured by utilisation. The expected values are hand-derived from each input."""

import re

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.report.drawing.utilisation import BANDS, utilisation_drawings
from tests.helpers import bars, box

SHIP = {
    "wave_hogging_kNm": 100,
    "wave_sagging_kNm": 100,
    "wave_shear_kN": 100,
    "permissible_bending_stress_MPa": 100,
    "permissible_shear_stress_MPa": 100,
}
CASE = {"name": "Loaded", "moment_kNm": 1900, "shear_kN": 1900}


def drawings(hull):
    return {drawing.check.kind: drawing for drawing in utilisation_drawings(hc.check(hull))}


def test_each_member_is_in_the_band_of_its_own_utilisation():
    # For 2 MN, τ = F S/(I t) is 107 MPa in the sides and 86 MPa at the ends of the flanges.
    drawing = drawings(box(ship=SHIP, load_cases=[CASE]))["shear-stress"]
    flanges, sides = drawing.strokes
    assert (flanges.band.label, sides.band.fails) == ("0.7 to 0.9", True)
    assert set(flanges.lines.imag.mean(axis=1)) == {0, 1000}
    assert set(sides.lines.real.mean(axis=1)) == {-1000, 1000}
    assert len(drawing.not_checked) == 0


def test_stiffeners_are_not_checked_for_shear_stress_but_are_for_bending_stress():
    found = drawings(box(deck={"stiffeners": bars(500)}, ship=SHIP, load_cases=[CASE]))
    assert found["shear-stress"].not_checked.tolist() == [[500 + 1000j, 500 + 900j]]
    assert len(found["bending-stress"].not_checked) == 0


@pytest.mark.parametrize("name", ["ro-ro", "container-ship"])
def test_the_marked_member_is_the_one_that_the_check_names(name):
    of_members = [d for d in drawings(hc.example(name)).values() if d.check.member]
    assert len(of_members) >= 2
    for drawing in of_members:
        named = complex(*map(float, re.findall(r"[yz] = (\S+) m", drawing.check.member))) * 1000
        # A plate field is named by its middle, which may lie on the next line of that field.
        assert np.abs(drawing.governing - named).min() < 900


def test_the_ultimate_moment_is_drawn_with_the_damage_that_governs():
    hole = hc.Damage(name="hole", box=((-900, 900), (900, 1100)))
    hole = hole.changed(still_water_hogging_kNm=1900, still_water_sagging_kNm=1900)
    drawing = drawings(box(ship=SHIP, load_cases=[CASE], damage=[hole]))["ultimate"]
    assert (drawing.division.damage, drawing.governing, len(drawing.strokes)) == (hole, None, 1)


def test_the_bands_differ_without_their_hues():
    # The luminance of sRGB, by ITU-R BT.709. The last band is striped instead.
    def luminance(colour):
        return (np.array(list(bytes.fromhex(colour[1:]))) / 255) ** 2.2 @ [0.2126, 0.7152, 0.0722]

    greys = np.array([luminance(band.colour) for band in BANDS[:-1]]) + 0.05
    assert (greys[:-1] / greys[1:] > 1.5).all()
    assert (np.diff([band.width for band in BANDS]) > 0).all()
