"""The integrated probability of failure. Expected values are closed forms, derived by hand."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr, ndtri

import hullcollapse as hc
from hullcollapse.studies.monte_carlo.quantile_table import QuantileTable
from hullcollapse.studies.monte_carlo.reliability import integrate
from tests.helpers import moments, noted, refused, stiffened_box, warned

# With these curves, the ultimate moment is proportional to the yield stress.
PLASTIC = {"curve": "elastic-plastic"}


@pytest.fixture(scope="module")
def strength():
    return hc.sample(
        stiffened_box(sampling=[normal("model", 1, 0)]), samples=2, **PLASTIC
    ).sagging.mean_kNm


def normal(quantity, mean, cov):
    return {"quantity": quantity, "distribution": "norm", "mean": mean, "cov": cov}


def lognormal(quantity, median, s):
    return {
        "quantity": quantity,
        "distribution": "lognorm",
        "parameters": {"s": s, "scale": median},
    }


def loads(still_water, wave, cov):
    return normal("still_water_sagging_kNm", still_water, cov), normal(
        "wave_sagging_kNm", wave, cov
    )


def sampled(*variables, **options):
    return hc.sample(stiffened_box(sampling=variables), **PLASTIC | options)


def assert_index(result, exact, greatest_error):
    found = result.sagging.reliability
    assert found.integrated_index_error <= greatest_error and found.integrated_is_sound
    assert found.integrated_index == pytest.approx(
        exact, abs=3 * found.integrated_index_error + 1e-3
    )
    assert found.integrated_probability == pytest.approx(
        ndtr(-found.integrated_index), rel=1e-9, abs=0
    )
    assert not result.warnings


@pytest.mark.parametrize(("quantity", "samples", "error"), [("model", 2, 0), ("yield", 6000, 0.04)])
def test_the_index_of_normal_variables_with_means_10_2_and_4(quantity, samples, error, strength):
    # By hand: (10 − 2 − 4)/√(0.8² + 0.4² + 0.8²).
    result = sampled(
        normal(quantity, 1, 0.08), *loads(0.2 * strength, 0.4 * strength, 0.2), samples=samples
    )
    assert_index(result, 4 / 1.2, error)


@pytest.mark.parametrize("index", [3, 4.5])
@pytest.mark.parametrize("latin_hypercube", [False, True])
def test_the_index_of_normal_variables(index, latin_hypercube, strength):
    # The margin has a standard deviation of √(0.03² + 0.06² + 0.08²) of the strength.
    total = 1 - index * math.sqrt(0.0109)
    result = sampled(
        normal("yield", 1, 0.03),
        normal("still_water_sagging_kNm", 0.2 * strength, 0.06 / 0.2),
        normal("wave_sagging_kNm", (total - 0.2) * strength, 0.08 / (total - 0.2)),
        latin_hypercube=latin_hypercube,
    )
    assert_index(result, index, 0.025)


@pytest.mark.parametrize("index", [3, 4.5, 7.5])
def test_the_index_of_lognormal_variables_with_model_factors(index, strength):
    # The logarithm of strength ÷ load is normal, and the variances of the logarithms add up.
    s = math.hypot(0.04, 0.1, 0.1, 0.08, 0.15)
    result = sampled(
        lognormal("yield", 1, 0.04),
        lognormal("model", 1.05, 0.1),
        lognormal("wave_model", 0.9, 0.1),
        lognormal("nonlinear_wave_model", 1.2, 0.08),
        lognormal("still_water_model", 5, 0.3),
        normal("still_water_sagging_kNm", 0, 0),
        lognormal("wave_sagging_kNm", strength * 1.05 / 1.08 * math.exp(-index * s), 0.15),
    )
    assert_index(result, index, 0.02)
    assert list(result.sagging.importance) == ["model", "yield"]


def test_the_count_applies_the_same_factors(strength):
    factors = normal("still_water_model", 2, 0.1), normal("wave_model", 0.5, 0.1)
    result = sampled(
        normal("model", 1, 0.1), *factors, *loads(0.3 * strength, 0.6 * strength, 0.1), samples=3000
    )
    found = result.sagging.reliability
    low, high = found.failure_probability_interval
    assert low < found.integrated_probability < high < 1.2 * low


def test_with_fixed_loads_the_integrated_probability_is_the_count(strength):
    result = sampled(normal("yield", 1, 0.1), *loads(0.4 * strength, 0.5 * strength, 0))
    found = result.sagging.reliability
    share = found.failure_probability
    assert found.integrated_probability == pytest.approx(share) and 0.1 < share < 0.2
    binomial = math.sqrt(share * (1 - share) / 1000)
    assert found.integrated_probability_error == pytest.approx(binomial, rel=0.05)


def test_too_few_failures_are_a_warning_only_if_a_few_samples_dominate_the_mean(strength):
    def levels(yield_cov):
        result = sampled(normal("yield", 1, yield_cov), *loads(0.2 * strength, 0.3 * strength, 0.2))
        found = {finding.code: finding.level for finding in result.findings}
        return found["too-few-failures"], found.get("few-samples-dominate")

    assert levels(0.01) == ("note", None)
    assert levels(0.09) == ("warning", "warning")


def test_loads_that_reach_no_sample_or_every_sample_give_no_index(strength):
    light, heavy = (loads(share * strength, 0, 0) for share in (0.5, 2))
    unknown, never = sampled(normal("yield", 1, 0.05), *light), sampled(*light)
    always = sampled(normal("yield", 1, 0.05), *heavy)
    results = [result.sagging.reliability for result in (unknown, never, always)]
    assert [found.integrated_probability for found in results] == [None, 0, 1]
    assert {found.integrated_index for found in results} == {None}
    assert warned(unknown, "too few samples") and not never.warnings
    assert noted(never, "cannot reach") and noted(always, "certain to exceed")


@pytest.mark.parametrize("index", [3, 4.5])
@pytest.mark.parametrize("latin_hypercube", [False, True])
def test_the_standard_error_is_honest_over_many_seeds(index, latin_hypercube):
    # The structure has 12 % of the margin's variance, about as in a ship under the rule's loads.
    deviation, required = math.sqrt(0.12), QuantileTable.of(stats.norm(0, math.sqrt(0.88)))
    hypercubes, misses, errors = np.arange(1000) // 100 if latin_hypercube else None, [], []
    for seed in range(300):
        random = np.random.default_rng(seed)
        uniform = random.random((10, 100))
        if latin_hypercube:
            uniform = (np.arange(100) + uniform) / 100
        found = integrate(index + deviation * ndtri(uniform.ravel()), required, hypercubes)
        misses.append(found.integrated_index - index)
        errors.append(found.integrated_index_error)
    assert np.mean(np.abs(misses) < 1.96 * np.array(errors)) > 0.92
    assert 0.7 < np.std(misses) / np.mean(errors) < 1.15


def test_a_factor_that_has_no_load_or_is_negative_is_reported(strength):
    assert warned(sampled(normal("wave_model", 1, 0.1), samples=10), "wave_model has no effect")
    wide = sampled(normal("wave_model", 1, 1), *loads(0, 0.3 * strength, 0), samples=100)
    assert warned(wide, "A negative factor counts as zero")
    with refused("wave_model cannot vary by panel"):
        sampled({"quantity": "wave_model", "per": "panel"})


@pytest.mark.parametrize("heel", [0, 20, -20])
@pytest.mark.parametrize("fixed_axis", [False, True])
def test_without_scatter_a_damaged_heeled_sample_equals_analyse(heel, fixed_axis):
    hull = hc.example("box-girder").changed(sampling=[normal("yield", 1, 0)])
    options = {"damage": "corner", "fixed_axis": fixed_axis}
    result = hc.sample(hull, samples=2, heel_deg=heel, **options)
    expected = moments(hull, angle=heel, **options)
    assert [result.hogging.mean_kNm, result.sagging.mean_kNm] == pytest.approx(expected, rel=5e-4)
    assert (result.damage, result.heel_deg) == ("corner", heel)


def test_a_folder_is_not_resumed_with_another_damage_or_heel(tmp_path):
    hull, options = hc.example("box-girder"), {"samples": 10, "out": tmp_path / "run"}
    hc.sample(hull, **options)
    for other in ({"damage": "corner"}, {"heel_deg": 5}):
        with refused("input has changed"):
            hc.sample(hull, **options, **other)
    with refused("did you mean 'corner'"):
        hc.sample(hull, damage="corne")
    with refused("the heel should be"):
        hc.sample(hull, heel_deg=math.nan)
