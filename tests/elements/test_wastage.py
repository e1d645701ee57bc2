"""Thickness lost in service is applied in the same way by a structure, a sweep and a sample."""

import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from tests.helpers import box, stiffened_box


def test_a_loss_thins_the_members_and_leaves_their_corrosion_additions():
    # Hand-derived: 6,000 mm of plating, 10 mm thick as built.
    structure = Structure(box(deck={"corrosion": 3}))
    corroded = structure.corroded(lambda member: 1.5)
    assert corroded.divide(hc.Method()).properties.area_m2 == pytest.approx(6000 * 8.5e-6)
    assert {member.corrosion for member in corroded.geometry.members} == {3, None}
    assert structure.divide(hc.Method()).properties.area_m2 == pytest.approx(6000 * 10e-6)


def test_a_sample_and_a_sweep_with_the_same_loss_agree():
    # The sampler keeps the division of the new ship, so the two differ a little.
    hull = stiffened_box(sampling=[{"quantity": "corrosion", "mean": 1.0, "cov": 0}])
    sampled = hc.sample(hull, samples=2, jobs=1).table["sagging_kNm"][0]
    new, aged = hc.sweep(hull, {"years": [0, 10], "corrosion_rate": [0.1]}).sagging_kNm
    assert aged < 0.9 * new
    assert sampled == pytest.approx(aged, rel=0.005)


def test_a_loss_that_leaves_nothing_fails_only_that_case():
    result = hc.sweep(stiffened_box(), {"years": [10, 200], "corrosion_rate@deck": [0.1]})
    assert list(result.faults) == [1]
    assert "deck" in result.faults[1] and "a loss of 20 mm leaves nothing" in result.faults[1]
