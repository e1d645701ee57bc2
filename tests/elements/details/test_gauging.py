"""Gauged scantlings, against twins that are built so thin."""

import pytest

import hullcollapse as hc
from tests.helpers import FAMILIES, bars, box, moments, noted, refused, warned

TEE = "T 150x8+60x10"


def hull(thickness=10, profile=TEE, plate=None, bar=None, **more):
    strakes = [{"thickness": thickness, "gauged": plate}]
    groups = bars(500, 1000, 1500, profile=profile, gauged=bar)
    return box({"thickness": None, "strakes": strakes, "stiffeners": groups, **more})


def codes(section, scantlings="gauged"):
    return {one.code for one in hc.analyse(section, scantlings=scantlings).findings}


@pytest.mark.parametrize("curve", FAMILIES)
@pytest.mark.parametrize(
    ("plate", "bar", "thickness", "profile"),
    [
        (8.5, 7, 8.5, "T 150x7+60x9"),
        ({"loss": 1.5}, hc.Gauged(loss=1), 8.5, "T 150x7+60x9"),
        ({"loss": "10%"}, {"loss": " 25 % "}, 9, "T 150x6+60x7.5"),
        ({"loss": 0}, {"thickness": 7, "flange_thickness": 9.5}, 10, "T 150x7+60x9.5"),
    ],
)
def test_it_is_a_ship_built_so_thin(curve, plate, bar, thickness, profile):
    found = moments(hull(plate=plate, bar=bar, corrosion=3), scantlings="gauged", curve=curve)
    assert found == pytest.approx(moments(hull(thickness, profile), curve=curve))


@pytest.mark.parametrize("scantlings", ["gross", "net50"])
def test_other_scantlings_pass_it_over_and_say_so(scantlings):
    gauged, new = hull(plate=8, bar=7, corrosion=2), hull(corrosion=2)
    assert (moments(gauged, scantlings=scantlings) == moments(new, scantlings=scantlings)).all()
    assert noted(hc.analyse(gauged, scantlings=scantlings), "gaugings of 'bottom' were not used")


def test_what_is_not_gauged_is_told():
    assert warned(hc.analyse(hull(), scantlings="gauged"), "The section has no `gauged`")
    partly = hc.analyse(hull(plate=9, bar=7), scantlings="gauged")
    assert warned(partly, "Parts of 'side', 'deck' have no `gauged`")
    assert "no-corrosion-addition" not in codes(hull())


def test_unlikely_values_are_told():
    doubts = {"gauged-above-new", "gauged-very-thin"}
    assert codes(hull(plate=10.3, bar=3)) >= doubts
    assert not codes(hull(plate=10, bar=4)) & doubts


def test_a_sweep_of_thickness_keeps_the_loss():
    swept = hc.sweep(hull(plate=8), {"thickness@bottom": [14]}, scantlings="gauged", jobs=1)
    assert swept.hogging_kNm[0] == pytest.approx(moments(hull(12))[0], rel=1e-3)


@pytest.mark.parametrize(
    ("own", "words"),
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
        ({"bar": {"thickness": 7, "flange_thickness": 12}}, ": 12 mm is far more than the flange"),
        ({"bar": 3, "profile": "T 150x10+60x6"}, ": leaves nothing of a flange"),
        ({"bar": {"loss": 1, "flange_thickness": 9}}, ".*goes with thickness"),
        ({"bar": {"thickness": 7, "flange_thickness": 9}, "profile": "HP 160x8"}, ".*no flange"),
        ({"gauged": 9}, ": belongs to a strake"),
    ],
)
def test_what_cannot_be_is_refused(own, words):
    with refused(f"'bottom'.*gauged{words}"):
        hull(**own)
