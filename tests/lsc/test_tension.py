"""A tension branch of several points reaches the solver, the failure steps and the sampler."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.lsc import tension
from hullcollapse.report.results.failures import element_history
from tests.helpers import stiffened_box


def use_tension_branch(monkeypatch, strain, stress):
    def tension_curves(elements):
        return np.tile(strain, (len(elements), 1)), np.tile(stress, (len(elements), 1))

    monkeypatch.setattr(tension, "tension_curves", tension_curves)


def test_more_points_on_the_same_branch_change_nothing(monkeypatch):
    hull = stiffened_box(sampling=[{"quantity": "element_strength"}])

    def results():
        samples = hc.sample(hull, samples=10, jobs=1)
        return hc.analyse(hull).sagging, samples.table["sagging_kNm"]

    expected, expected_samples = results()
    use_tension_branch(monkeypatch, [-4.0, -1.0, -0.5], [-1.0, -1.0, -0.5])
    bending, samples = results()
    assert bending.moment_kNm == pytest.approx(expected.moment_kNm, rel=1e-6)
    assert np.array_equal(bending.failure_step, expected.failure_step)
    assert samples == pytest.approx(expected_samples, rel=1e-6)


def test_an_element_fails_in_tension_at_the_peak_of_its_tension_branch(monkeypatch):
    # Hand-derived: this branch reaches its greatest tension at twice the yield strain.
    use_tension_branch(monkeypatch, [-2.0, -0.6], [-1.0, -0.6])
    result = hc.analyse(stiffened_box(), curve="elastic-plastic")
    bending = result.sagging
    strain, _, state = element_history(result, "sagging", np.arange(len(bending.moment_kNm)))
    in_tension = np.flatnonzero(np.array(bending.failure_mode) == "yield in tension")
    step = bending.failure_step[in_tension]
    assert len(in_tension)
    assert np.all(strain[step, in_tension] <= -2 + 1e-6)
    assert np.all(strain[step - 1, in_tension] > -2)
    assert np.all(state[step, in_tension] == 1) and not state[step - 1, in_tension].any()
