"""Sums and products of random variables. Expected values are closed forms, or scipy's tails."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr, ndtri

from hullcollapse.studies.monte_carlo.quantile_table import QuantileTable

table = QuantileTable.of
INDICES = np.array([-3, 0, 3, 4.5, 7, 12, 20])


def assert_matches(found, exact, indices=INDICES):
    assert found.index_of(exact.isf(ndtr(-indices))) == pytest.approx(indices, abs=2e-3)


@pytest.mark.parametrize(
    "distribution",
    [
        stats.gumbel_r(3e6, 2e5),
        stats.gumbel_l(),
        stats.weibull_min(0.8),
        stats.rayleigh(),
        stats.genextreme(-0.1),
        stats.t(5),
    ],
    ids=lambda distribution: distribution.dist.name,
)
def test_a_table_follows_its_distribution_to_a_probability_of_1e_33(distribution):
    assert_matches(table(distribution), distribution, INDICES[:-1])


def test_a_tail_is_right_where_scipy_subtracts_the_cdf_from_one():
    class Exponential(stats.rv_continuous):
        def _pdf(self, x):
            return np.exp(-x)

        def _cdf(self, x):
            return 1 - np.exp(-x)

    naive = Exponential(a=0)()
    assert naive.sf(50) == 0
    assert_matches(table(naive), stats.expon())
    assert_matches(table(stats.truncnorm(-40, 40)), stats.norm())


@pytest.mark.parametrize(
    ("first", "second", "total"),
    [
        (stats.norm(2, 0.4), stats.norm(4, 0.8), stats.norm(6, 0.8**0.5)),
        (stats.norm(2, 1e-6), stats.norm(4, 0.8), stats.norm(6, 0.8)),
        (stats.gamma(2), stats.expon(), stats.gamma(3)),
    ],
)
def test_a_sum_agrees_with_its_closed_form(first, second, total):
    assert_matches(table(first).plus(table(second)), total)


def test_a_narrow_variable_with_a_heavy_tail_is_not_lost_in_a_sum():
    total = table(stats.cauchy()).plus(table(stats.cauchy(0, 0.01)))
    assert_matches(total, stats.cauchy(0, 1.01), INDICES[:-2])


def test_a_sum_of_bounded_variables_is_right_up_to_its_bound_and_impossible_beyond():
    total = table(stats.uniform()).plus(table(stats.uniform()))
    # By hand: the sum exceeds 2 − d with a probability of d²/2.
    gaps = np.array([0.5, 1e-2, 1e-4, 1e-6])
    assert ndtr(-total.index_of(2 - gaps)) == pytest.approx(gaps**2 / 2, rel=0.01, abs=0)
    assert total.index_of(np.array([-0.1, 2, 2.1])).tolist() == [-np.inf, np.inf, np.inf]


def test_products_and_quotients_of_lognormal_variables_are_lognormal():
    first, second, third = (table(stats.lognorm(s, scale=2)) for s in (0.2, 0.1, 0.2))
    assert_matches(first.times(second).over(third), stats.lognorm(0.3, scale=2))


def test_a_factor_applies_to_a_moment_of_either_sign():
    product = table(stats.uniform(-1, 2)).times(table(stats.uniform()))
    # By hand: the product exceeds y > 0 with a probability of (1 − y + y ln y)/2, and is symmetric.
    y = np.array([0.01, 0.5, 0.999])
    indices = -ndtri((1 - y + y * np.log(y)) / 2)
    assert product.index_of(np.r_[y, -y]) == pytest.approx(np.r_[indices, -indices], abs=3e-3)
    assert_matches(
        QuantileTable.fixed(-2).times(table(stats.norm(1, 0.01))), stats.norm(-2, 0.02), INDICES
    )


def test_a_fixed_value_is_exceeded_with_certainty_or_never():
    total = QuantileTable.fixed(2).plus(QuantileTable.fixed(1)).times(QuantileTable.fixed(2))
    assert total.index_of(np.array([5.999, 6, 6.001])).tolist() == [-np.inf, np.inf, np.inf]
