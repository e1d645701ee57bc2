"""The envelope of vertical and horizontal strength."""

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import box, moments, refused


def test_a_plastic_box_meets_its_exact_interaction_curve():
    # Hand-derived for thin walls, in kNm: 315 MPa, t = 10, B = 2000, D = 1000. With the neutral
    # axis through the sides at ±s D/2: Mv = σt (B D + D² (1 − s²)/2), Mh = σt B D s; and likewise
    # through the flanges.
    s = np.linspace(0, 1, 2001)
    vertical = 3150 * np.concatenate([2 + (1 - s**2) / 2, 2 * s[::-1]])
    horizontal = 3150 * np.concatenate([2 * s, 2 + 2 * (1 - s[::-1] ** 2)])
    envelope = hc.interaction(box(), curve="elastic-plastic", points=48)
    folded = np.arctan2(np.abs(envelope.horizontal_kNm), np.abs(envelope.vertical_kNm))
    exact = np.interp(folded, np.arctan2(horizontal, vertical), np.hypot(horizontal, vertical))
    np.testing.assert_allclose(envelope.moment_kNm, exact, rtol=2e-3)
    shares = (np.abs(m) / np.abs(m).max() for m in (envelope.vertical_kNm, envelope.horizontal_kNm))
    assert sum(share**envelope.exponent for share in shares) == pytest.approx(1, abs=0.04)


def test_the_envelope_passes_through_hogging_and_sagging():
    hull = hc.example("box-girder")
    envelope = hc.interaction(hull, damage="corner", points=8)
    np.testing.assert_allclose(
        envelope.vertical_kNm[[4, 0]] * [-1, 1], moments(hull, damage="corner")
    )
    with refused("multiple of 4"):
        hc.interaction(hull, points=10)
