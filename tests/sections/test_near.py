"""The array geometry that stands in for shapely's, held to shapely (another program)."""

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


def test_common_areas_are_shapelys():
    random = np.random.default_rng(1)
    these, those = lines(random, 2000, 150), lines(random, 2000, 150)
    # Along each other too, with edges that coincide.
    those[:50], those[50:100] = these[:50], these[50:100, ::-1] + np.diff(these[50:100]) / 2
    thick, other = random.uniform(1, 60, (2, 2000))
    other[:100] = thick[:100]
    one, two = (
        shapely.buffer(shapes(ends), t / 2, cap_style="flat")
        for ends, t in ((these, thick), (those, other))
    )
    expected = shapely.area(shapely.intersection(one, two, grid_size=1e-8))
    assert np.sum(expected > 0) > 500
    assert near.common_areas(these, thick, those, other) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("few", [0, 10**9])
@pytest.mark.parametrize("ends", [1, 2])
def test_no_near_pair_is_missed(monkeypatch, few, ends):
    monkeypatch.setattr(near, "_FEW_PAIRS", few)
    random = np.random.default_rng(2)
    these, those, reach = lines(random, 150, 9)[:, :ends], lines(random, 90, 9), random.random(150)
    own = shapes(these) if ends == 2 else shapely.points(these.real[:, 0], these.imag[:, 0])
    expected = np.argwhere(shapely.distance(own[:, None], shapes(those)) <= reach[:, None])
    found = set(zip(*near.maybe_near(these, those, reach), strict=True))
    assert len(expected) > 5
    assert set(map(tuple, expected)) <= found
    assert len(found) < 150 * 90 / 20
