"""The array geometry in `near`, checked against shapely, which is an independent program."""

import numpy as np
import pytest
import shapely

from hullcollapse.sections.joining import near


def lines(random, count, size):
    start = random.uniform(0, 100, count) + 1j * random.uniform(0, 100, count)
    run = random.uniform(1, size, count) * np.exp(1j * random.uniform(0, 7, count))
    return np.stack([start, start + run], axis=1)


def shapes(ends):
    return shapely.linestrings(np.stack([ends.real, ends.imag], axis=2))


def test_common_areas_agree_with_shapely():
    random = np.random.default_rng(1)
    first, second = lines(random, 2000, 150), lines(random, 2000, 150)
    # Include collinear rectangles whose edges coincide.
    second[:50], second[50:100] = first[:50], first[50:100, ::-1] + np.diff(first[50:100]) / 2
    thickness, other_thickness = random.uniform(1, 60, (2, 2000))
    other_thickness[:100] = thickness[:100]
    first_shapes, second_shapes = (
        shapely.buffer(shapes(ends), t / 2, cap_style="flat")
        for ends, t in ((first, thickness), (second, other_thickness))
    )
    expected = shapely.area(shapely.intersection(first_shapes, second_shapes, grid_size=1e-8))
    assert np.sum(expected > 0) > 500
    assert near.common_areas(first, thickness, second, other_thickness) == pytest.approx(
        expected, abs=1e-4
    )


@pytest.mark.parametrize("few", [0, 10**9])
@pytest.mark.parametrize("ends", [1, 2])
def test_no_near_pair_is_missed(monkeypatch, few, ends):
    monkeypatch.setattr(near, "_FEW_PAIRS", few)
    random = np.random.default_rng(2)
    first, second, reach = lines(random, 150, 9)[:, :ends], lines(random, 90, 9), random.random(150)
    first_shapes = (
        shapes(first) if ends == 2 else shapely.points(first.real[:, 0], first.imag[:, 0])
    )
    expected = np.argwhere(
        shapely.distance(first_shapes[:, None], shapes(second)) <= reach[:, None]
    )
    found = set(zip(*near.maybe_near(first, second, reach), strict=True))
    assert len(expected) > 5
    assert set(map(tuple, expected)) <= found
    assert len(found) < 150 * 90 / 20
