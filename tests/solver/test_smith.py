"""The compiled kernel, compared with a plain numpy version and with hand calculations."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.solver import kernel
from hullcollapse.solver.smith import Fibres, bend, peaks
from tests.helpers import FAMILIES, half_hulls, refused
from tests.solver import reference


def two_flanges(strain, stress):
    """1000 mm² at z = ±500, with a yield stress of 200 and a yield strain of 0.001."""
    same = np.ones(2)
    tables = np.array([[-1, *strain]], float), np.array([[-1, *stress]], float)
    return Fibres(
        0 * same,
        np.array([-500.0, 500]),
        1e3 * same,
        200 * same,
        2e5 * same,
        np.zeros(2, int),
        *tables,
    )


@settings(max_examples=10)
@given(half_hulls(), st.sampled_from(FAMILIES), st.sampled_from([1, -1]))
def test_kernel_follows_the_numpy_version(hull, curve, sign):
    fibres = hc.analyse(hull, curve=curve).solution.fibres
    path = bend(fibres, sign * 1j, 10, False)
    # Compare up to three times first yield. Far beyond that, the neutral axis may jump one step
    # sooner in one version than in the other.
    expected = reference.moments(fibres, sign * path.curvature[1:31])
    np.testing.assert_allclose(path.moment[1:31], expected, rtol=1e-6)


@pytest.mark.parametrize("steps", [5, 7, 100])
def test_a_sharp_peak_is_found_whatever_the_step(steps):
    # By hand: the compressed flange peaks at 0.777 × 200 × 1000 N, on an arm of 1000 mm.
    path = bend(two_flanges([0, 0.777, 3], [0, 0.777, 0.3]), 1j, steps, False)
    assert path.moment[path.peak] == pytest.approx(0.777 * 2e8, rel=1e-5)
    assert path.curvature[path.peak] == pytest.approx(0.777e-3 / 500, rel=1e-4)
    assert path.passed_peak


def test_a_later_and_higher_peak_is_the_ultimate_one():
    path = bend(two_flanges([0, 0.5, 1, 2.5, 9], [0, 0.5, 0.4, 0.7, 0.1]), 1j, 100, False)
    assert path.moment[path.peak] == pytest.approx(0.7 * 2e8, rel=1e-5)


def test_many_sections_at_once_equal_each_alone():
    fibres = hc.analyse(hc.example("box-girder")).solution.fibres
    factors = np.random.default_rng(1).uniform(0.7, 1.3, (3, len(fibres.y)))
    many = replace(
        fibres,
        area=fibres.area * factors,
        yield_stress=np.tile(fibres.yield_stress, (3, 1)),
        curve=np.tile(fibres.curve, (3, 1)),
    )
    alone = [bend(replace(fibres, area=area), 1j, 100, True).moment.max() for area in many.area]
    np.testing.assert_allclose(peaks(many, 1j, 10, True)[0], alone, rtol=1e-5)


def test_fibres_on_one_line_are_refused_for_a_moment_about_that_line():
    with refused("one line"):
        bend(two_flanges([0, 1], [0, 1]), 1 + 0j, 10, True)


def test_the_kernel_releases_the_gil():
    assert kernel.trace.targetoptions["nogil"] and kernel.peaks.targetoptions["nogil"]


def test_coarse_steps_still_find_a_later_and_higher_peak():
    fibres = two_flanges([0, 0.5, 1, 2.5, 9], [0, 0.5, 0.3, 0.7, 0.1])
    many = replace(
        fibres, **{name: getattr(fibres, name)[None] for name in ("area", "yield_stress", "curve")}
    )
    # By hand, as in the test with ordinary steps.
    assert peaks(many, 1j, 10, False)[0] == pytest.approx([0.7 * 2e8], rel=1e-5)


def test_the_last_point_of_a_curve_ignores_its_padding():
    strain = np.array([[0.0, 1, 1, 1], [0, 1, 2, 3], [0, 1, 1, 1], [1, 1, 1, 1]])
    stress = np.array([[0.0, 1, 1, 1], [0, 1, 1, 1], [0, 1, 0.5, 0.5], [1, 1, 1, 1]])
    assert kernel.last_points(strain, stress).tolist() == [1, 3, 2, 0]
