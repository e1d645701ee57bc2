"""What must hold for any hull, on seeded small craft. Each is held against its own variant."""

import cmath
import math
from itertools import pairwise

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import assert_same, moments, plate, section
from tests.random_hulls import PLATES, craft, dimensions

SEEDS = range(45)


def method(seed):
    return {"curve": ("adaptable", "csr")[seed % 2] if seed < 30 else "calibrated"}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tiny_change_of_a_dimension_is_a_tiny_change_of_strength(seed):
    given = dimensions(seed)
    before = moments(craft(given), **method(seed))
    for name in (name for name, value in given.items() if isinstance(value, float)):
        after = moments(craft(given | {name: given[name] * 1.001}), **method(seed))
        np.testing.assert_allclose(after, before, rtol=0.01, err_msg=name)


CHINED = dimensions(0) | {
    "bilge": "chine", "top": "coaming", "deck_has": "flanged girder", "half": 3000.0,
    "depth": 2400.0, "span": 1200.0, "opening": 0.5, "web": 150.0, "face": 80.0,
    **dict.fromkeys(PLATES, 9.0),
}  # fmt: skip


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("rise", 5, 40),
        ("span", 200, 9000),
        ("web", 12, 1800),
        ("face", 10, 300),
        ("half", 900, 5000),
    ],
)
@pytest.mark.parametrize("curve", ["adaptable", "calibrated"])
def test_no_threshold_is_a_step(curve, name, low, high):
    """Each of many intervals is halved toward its greater change, which must then die away."""

    def at(value):
        return np.log(moments(craft(CHINED | {name: value}), curve=curve))

    # With calibrated curves a fold adds more, so the ramp on which it comes to count is steeper.
    finest = 1.0002 if (curve, name) == ("calibrated", "rise") else 1.001
    values = np.geomspace(low, high, 13)
    ends = [(value, at(value)) for value in values]
    for (a, first), (b, last) in pairwise(ends):
        while np.abs(last - first).max() > 0.01:
            assert b / a > finest, f"a step at {a}"
            middle = at(half := (a + b) / 2)
            if np.abs(middle - first).max() > np.abs(last - middle).max():
                b, last = half, middle
            else:
                a, first = half, middle


@pytest.mark.parametrize("seed", SEEDS)
def test_more_steel_in_a_plate_does_not_weaken_the_hull(seed):
    given = dimensions(seed + 100)
    before = moments(craft(given), **method(seed))
    # This one's free side has a strake four times as thick as that below, beyond the fitted range.
    least = 0.96 if seed == 32 else 0.99
    for name in PLATES:
        for factor in (1.04, 1.3):
            after = moments(craft(given | {name: given[name] * factor}), **method(seed))
            assert np.all(after > least * before), (name, factor)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_arc_is_its_polygon_of_short_chords(seed):
    d = dimensions(seed + 200)
    half, depth, radius = d["half"], d["depth"], d["radius"]
    pieces = max(math.ceil(radius * math.pi / 2 / (25 * d["side_t"])), 6 + seed % 10)

    def chords(centre, start):
        turns = np.linspace(start, start + math.pi / 2, pieces + 1)
        return [((p := centre + radius * cmath.exp(1j * turn)).real, p.imag) for turn in turns]

    def hull(*corners):
        shell = plate("shell", (0, 0), *corners, (0, depth), thickness=d["side_t"])
        return moments(section(shell, symmetric=True, span=d["span"]), **method(seed))

    bilge, gunwale = (complex(half - radius, z) for z in (radius, depth - radius))
    np.testing.assert_allclose(
        hull(*chords(bilge, -math.pi / 2), *chords(gunwale, 0)),
        hull((half, 0, radius), (half, depth, radius)),
        rtol=0.01,
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_order_and_direction_change_nothing_and_no_steel_is_lost(seed):
    hull = craft(dimensions(seed + 300))
    turned = [p if p.stiffeners else p.changed(points=p.points[::-1]) for p in hull.panels[::-1]]
    assert_same(hull, hull.changed(panels=turned), rel=1e-4, **method(seed) if seed >= 30 else {})
    result = hc.analyse(hull)
    area, z = np.array([(row["area"], row["z"]) for row in hc.element_table(result)]).T
    assert area @ z / area.sum() / 1e3 == pytest.approx(result.section.neutral_axis_m)
    # With a tiny span nothing is a member, and so nothing is shared between divisions.
    assert area.sum() / 1e6 == pytest.approx(hc.properties(hull.changed(span=10)).area_m2)
