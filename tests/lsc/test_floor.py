import numpy as np
import pytest

from hullcollapse.lsc.kernels.points import lift


def wavy(random, rows, points):
    strain = np.cumsum(random.uniform(0.02, 0.2, (rows, points)), axis=1)
    stress = 0.5 + 0.3 * np.sin(strain * random.uniform(1, 4, (rows, 1)))
    strain[:, 0] = stress[:, 0] = 0
    return strain, stress


@pytest.mark.parametrize("fade", [0.4, 1.0])
def test_a_raised_curve_loses_only_points_that_lie_on_straight_lines(fade):
    random, rows = np.random.default_rng(1), 50
    own, bare = wavy(random, rows, 40), wavy(random, rows, 30)
    plate, ones = np.linspace(0.1, 1, rows), np.ones(rows)
    strain, stress, lifted = lift(*own, *bare, plate, 0 * ones, ones, fade * ones)
    assert 0 < lifted.sum() < rows
    assert strain.shape[1] < 40 + 30
    for row in range(rows):
        # Another program: numpy's interpolation, at every point of both curves.
        places = np.concatenate([own[0][row], bare[0][row]])
        value, floor = (np.interp(places, x[row], y[row]) for x, y in (own, bare))
        more = fade * np.maximum(plate[row] * floor - value, 0)
        assert lifted[row] == more.any()
        if lifted[row]:
            at = lifted[:row].sum()
            assert np.interp(places, strain[at], stress[at]) == pytest.approx(value + more)
