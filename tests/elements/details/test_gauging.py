"""Gauged scantlings, compared with sections that are built to the gauged thicknesses."""

import pytest

import hullcollapse as hc
from tests.helpers import FAMILIES, bars, box, moments, noted, refused, warned

TEE = "T 150x8+60x10"


def hull(thickness=10, profile=TEE, plate=None, stiffener=None, **more):
    strakes = [{"thickness": thickness, "gauged": plate}]
    groups = bars(500, 1000, 1500, profile=profile, gauged=stiffener)
    return box({"thickness": None, "strakes": strakes, "stiffeners": groups, **more})


def codes(section, scantlings="gauged"):
    return {finding.code for finding in hc.analyse(section, scantlings=scantlings).findings}


@pytest.mark.parametrize("curve", FAMILIES)
@pytest.mark.parametrize(
    ("plate", "stiffener", "thickness", "profile"),
    [
        (8.5, 7, 8.5, "T 150x7+60x9"),
        ({"loss": 1.5}, hc.Gauged(loss=1), 8.5, "T 150x7+60x9"),
        ({"loss": "10%"}, {"loss": " 25 % "}, 9, "T 150x6+60x7.5"),
        ({"loss": 0}, {"thickness": 7, "flange_thickness": 9.5}, 10, "T 150x7+60x9.5"),
    ],
)
def test_a_gauged_ship_equals_a_ship_built_to_those_thicknesses(
    curve, plate, stiffener, thickness, profile
):
    found = moments(
        hull(plate=plate, stiffener=stiffener, corrosion=3), scantlings="gauged", curve=curve
    )
    assert found == pytest.approx(moments(hull(thickness, profile), curve=curve))


@pytest.mark.parametrize("scantlings", ["gross", "net50"])
def test_other_scantlings_ignore_the_gaugings_with_a_note(scantlings):
    gauged, new = hull(plate=8, stiffener=7, corrosion=2), hull(corrosion=2)
    assert (moments(gauged, scantlings=scantlings) == moments(new, scantlings=scantlings)).all()
    assert noted(hc.analyse(gauged, scantlings=scantlings), "gaugings of 'bottom' were not used")


def test_members_without_gaugings_are_reported():
    assert warned(hc.analyse(hull(), scantlings="gauged"), "The section has no `gauged`")
    partly = hc.analyse(hull(plate=9, stiffener=7), scantlings="gauged")
    assert warned(partly, "Parts of 'side', 'deck' have no `gauged`")
    assert "no-corrosion-addition" not in codes(hull())


def test_unlikely_gaugings_are_reported():
    unlikely = {"gauged-above-new", "gauged-very-thin"}
    assert codes(hull(plate=10.3, stiffener=3)) >= unlikely
    assert not codes(hull(plate=10, stiffener=4)) & unlikely


def test_a_sweep_of_thickness_keeps_the_loss():
    swept = hc.sweep(hull(plate=8), {"thickness@bottom": [14]}, scantlings="gauged", jobs=1)
    assert swept.hogging_kNm[0] == pytest.approx(moments(hull(12))[0], rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"plate": 85}, ": 85 mm is far more than the plate's 10 mm"),
        ({"plate": -1}, ".*thickness: should be"),
        ({"plate": "10 %"}, ": a thickness is in mm"),
        ({"plate": {"loss": 10}}, ": leaves nothing of a plate of 10 mm"),
        ({"plate": {"loss": "100 %"}}, ".*loss: should be"),
        ({"plate": {"loss": -1}}, ".*loss: should be"),
        ({"plate": {"loss": 1, "thickness": 9}}, ": give either"),
        ({"plate": {}}, ": give either"),
        ({"plate": {"thickness": 9, "flange_thickness": 9}}, ".*cannot apply to a strake"),
        (
            {"stiffener": {"thickness": 7, "flange_thickness": 12}},
            ": 12 mm is far more than the flange",
        ),
        ({"stiffener": 3, "profile": "T 150x10+60x6"}, ": leaves nothing of a flange"),
        ({"stiffener": {"loss": 1, "flange_thickness": 9}}, ".*goes with thickness"),
        (
            {"stiffener": {"thickness": 7, "flange_thickness": 9}, "profile": "HP 160x8"},
            ".*no flange",
        ),
        ({"gauged": 9}, ": belongs to a strake"),
    ],
)
def test_an_impossible_gauging_is_refused(keys, words):
    with refused(f"'bottom'.*gauged{words}"):
        hull(**keys)
