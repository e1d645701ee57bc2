"""Aluminium is reported wherever it is analysed, since weld softening is not modelled."""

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


def test_aluminium_has_no_best_estimate():
    comparison = hc.compare(stiffened_box(material="5083", span=800, **ALLOY), only="calibrated")
    assert comparison.best_estimate is None and noted(comparison, WORDS)
