"""The model of a compartment whose frames bend."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.fe.solvers import CALCULIX, FINITE_STRIPS
from hullcollapse.fe.strips.structure import StripStructure
from hullcollapse.studies.verification.plan import plan
from tests.elements.grillages.framed import frame, hull
from tests.helpers import bars, codes, plate, section


def planned(subject, **options):
    return plan(Structure(subject), hc.Method(**options), "sagging", None, 0.0, False)


def small(deck=None, **keys):
    """A box that runs in about a second."""
    stiffeners = bars(250, 750, profile="FB 50x8")
    return section(
        plate("bottom", (0, 0), (1000, 0), thickness=12),
        plate("side", (1000, 0), (1000, 500), thickness=12),
        plate("deck", (1000, 500), (0, 500), thickness=12, stiffeners=stiffeners) | (deck or {}),
        **{"symmetric": True, "span": 600} | keys,
    )


def by_strips(subject):
    verified = hc.verify(subject, direction="sagging", solver="finite-strip", jobs=1)
    return verified.sagging.ultimate_moment_kNm


@pytest.mark.parametrize("bays", [2, 3])
def test_very_stiff_frames_are_rigid_frames(bays):
    # The bulkhead is a frame if their number is odd, and lies between two frames if it is even.
    stiff = small(frame=frame(1e11), bulkhead_spacing=600 * bays)
    assert by_strips(stiff) == pytest.approx(by_strips(small()), rel=0.03)


def test_flexible_frames_weaken_the_hull_and_pillars_restore_it():
    keys = {"frame": frame(1e5), "bulkhead_spacing": 1800}
    weak, propped = by_strips(small(**keys)), by_strips(small({"pillars": [250, 750]}, **keys))
    assert weak < 0.85 * by_strips(small()) < propped


def test_the_tangent_of_a_compartment_is_the_derivative_of_its_gradient():
    model = planned(small(frame=frame(1e5), bulkhead_spacing=1200)).shell_models[0]
    structure = StripStructure(model)
    matrix = np.empty(structure.pattern.length)
    structure.energy(np.zeros(structure.size), matrix)
    for index in np.random.default_rng(0).choice(structure.size - 7, 30):
        step = np.zeros(structure.size)
        step[index] = 1e-7
        slope = (structure.energy(step)[1] - structure.energy(-step)[1])[index] / 2e-7
        assert matrix[structure.pattern.diagonal()[index]] == pytest.approx(slope, rel=1e-4)


def test_the_model_is_the_compartment_with_a_bow_of_its_breadth():
    made = planned(hull())
    [model] = made.shell_models
    assert made.solver is FINITE_STRIPS and (model.length, model.frames) == (6000, [6])
    # Hand: 0.0015 of 4000.
    bow = max(abs(waves.get(1, 0)) for waves in model.cut.deflections.values())
    assert bow == pytest.approx(6, rel=0.02)
    assert {"fe-compartment", "fe-strips-for-frames"} <= {finding.code for finding in made.findings}


def test_centre_pillars_need_both_halves():
    halves = [
        planned(hull({"pillars": at})).models["sagging", 1.0].halves for at in ([0], [500], [])
    ]
    assert halves == [1, 2, 2]


def test_calculix_says_that_its_frames_are_rigid():
    made = planned(hull(), solver="calculix")
    assert made.solver is CALCULIX and made.shell_models[0].length == 1000
    assert "fe-frames-rigid" in codes(made, "warning")


@pytest.mark.parametrize(("length", "level"), [(60_000, "warning"), (None, "note")])
def test_a_long_compartment_is_shortened_and_says_so(length, level):
    made = planned(hull(bulkhead_spacing=length))
    assert made.shell_models[0].length < 20_000 and made.costs[0].seconds <= 1200
    assert "fe-compartment-shortened" in codes(made, level)


def test_what_the_model_changes_is_reported():
    girder = {"stiffeners": bars(250, 750, span=1200)}
    made = planned(small(girder, frame=frame(1e6), bulkhead_spacing=2000))
    assert {"fe-compartment-moved", "fe-stiffeners-on-frames"} <= codes(made, "warning")
