"""The compiled loop that raises curves to their lower bounds."""

import numpy as np
import pytest

from hullcollapse.lsc.kernels.lower_bound import raise_to_bound


def wavy_curves(random, rows, points):
    strain = np.cumsum(random.uniform(0.02, 0.2, (rows, points)), axis=1)
    stress = 0.5 + 0.3 * np.sin(strain * random.uniform(1, 4, (rows, 1)))
    strain[:, 0] = stress[:, 0] = 0
    return strain, stress


@pytest.mark.parametrize("weight", [0.4, 1.0])
def test_a_raised_curve_loses_only_points_that_lie_on_straight_lines(weight):
    random, rows = np.random.default_rng(1), 50
    curves, bounds = wavy_curves(random, rows, 40), wavy_curves(random, rows, 30)
    plate, ones = np.linspace(0.1, 1, rows), np.ones(rows)
    strain, stress, raised = raise_to_bound(*curves, *bounds, plate, 0 * ones, ones, weight * ones)
    assert 0 < raised.sum() < rows
    assert strain.shape[1] < 40 + 30
    for row in range(rows):
        # From another program: numpy's interpolation, at every point of both curves.
        all_strains = np.concatenate([curves[0][row], bounds[0][row]])
        value, bound = (np.interp(all_strains, x[row], y[row]) for x, y in (curves, bounds))
        rise = weight * np.maximum(plate[row] * bound - value, 0)
        assert raised[row] == rise.any()
        if raised[row]:
            at = raised[:row].sum()
            assert np.interp(all_strains, strain[at], stress[at]) == pytest.approx(value + rise)
