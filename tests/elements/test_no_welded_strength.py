"""Aluminium without a welded strength is reported wherever it is analysed."""

import pytest

import hullcollapse as hc
from tests.helpers import PANEL, bars, box, noted, stiffened_box, warned

ALLOY = {"materials": {"5083": {"yield": 215, "modulus": 70_000}}}
LOADS = {"still_water_sagging_kNm": 500, "wave_sagging_kNm": 1000}
WORDS = "softening beside welds"


@pytest.mark.parametrize(
    "study",
    [
        hc.analyse,
        hc.check,
        lambda hull: hc.compare(hull, only="calibrated"),
        lambda hull: hc.sample(hull, samples=10, jobs=1),
        lambda hull: hc.sweep(hull, {"span": [900, 1000]}, jobs=1),
        lambda hull: hc.panel(**PANEL | {"modulus": 70_000, "yield_stress": 215}),
    ],
)
def test_every_study_of_aluminium_warns_of_weld_softening(study):
    assert warned(study(stiffened_box(material="5083", ship=LOADS, **ALLOY)), WORDS)


def test_only_aluminium_that_carries_load_counts():
    stiffened = box(deck={"stiffeners": bars(1000, material="5083")}, **ALLOY)
    assert "of 'deck'" in warned(hc.analyse(stiffened), WORDS)[0]
    assert not warned(hc.analyse(box(deck={"material": "5083", "efficiency": 0}, **ALLOY)), WORDS)
    assert not warned(hc.analyse(stiffened_box(**ALLOY)), WORDS)


def test_such_aluminium_has_no_best_estimate():
    comparison = hc.compare(stiffened_box(material="5083", span=800, **ALLOY), only="calibrated")
    assert comparison.best_estimate is None and noted(comparison, WORDS)


def test_the_warning_says_what_to_write_and_the_moment_is_that_of_a_sharp_yield_point():
    result = hc.analyse(box(material="5083", **ALLOY), curve="elastic-plastic")
    (warning,) = warned(result, WORDS)
    assert 'material = "5083-H116"' in warning and "`welded_yield`" in warning
    # Hand-derived: a box of 2000 by 1000 mm with 10 mm plating, fully plastic at 215 MPa.
    plastic = 215 * 10 * (2000 * 1000 + 1000**2 / 2) / 1e6
    assert result.sagging.ultimate_moment_kNm == pytest.approx(plastic, rel=0.01)
