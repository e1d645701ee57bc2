"""Monte Carlo. Expected values are hand-derived from the distributions, or come from `analyse`."""

import numpy as np
import pytest
from scipy import stats

import hullcollapse as hc
from hullcollapse.studies.monte_carlo import sampling
from hullcollapse.studies.monte_carlo.reliability import counted
from hullcollapse.studies.monte_carlo.variables import BY_MEAN_AND_COV, DEFAULTS, STRUCTURAL
from tests.helpers import (
    EXAMPLES,
    FAMILIES,
    moments,
    plate,
    refused,
    section,
    stiffened_box,
    warned,
)


def varying(*variables, hull=None):
    return (hull or stiffened_box()).changed(sampling=variables)


def fixed(quantity, mean, **more):
    return {"quantity": quantity, "mean": mean, "cov": 0, **more}


def means(hull, **options):
    result = hc.sample(hull, samples=2, **options)
    return [result.hogging.mean_kNm, result.sagging.mean_kNm]


@pytest.mark.parametrize("name", [*EXAMPLES, "vlcc"])
@pytest.mark.parametrize("curve", FAMILIES)
def test_with_no_scatter_a_sample_equals_analyse(name, curve, request):
    hull = request.getfixturevalue("vlcc") if name == "vlcc" else hc.example(name)
    deterministic = varying(
        *(fixed(q, 1, per="element") for q in ("yield", "modulus", "thickness")), hull=hull
    )
    options = {"curve": curve, "residual_stress": "slight"}
    assert means(deterministic, **options) == pytest.approx(moments(hull, **options), rel=5e-4)


def test_each_quantity_rebuilds_the_curves():
    hull = stiffened_box()
    for variable, expected in (
        (fixed("yield", 1.2), moments(hull.changed(material=378))),
        (
            fixed("modulus", 0.5),
            moments(
                hull.changed(
                    material="soft", materials={"soft": {"yield": 315, "modulus": 103_000}}
                )
            ),
        ),
        (
            fixed("residual_stress", 0.3, panels=["deck"]),
            moments(hull, panels={"deck": {"residual_stress": 0.3}}),
        ),
        (fixed("model", 0.9), 0.9 * moments(hull)),
    ):
        assert means(varying(variable)) == pytest.approx(expected, rel=1e-5)
    # In a sample, corroded elements keep their positions, so the agreement is only approximate.
    assert means(varying(fixed("corrosion", 2))) == pytest.approx(
        moments(hull, scantlings="net"), rel=5e-3
    )
    assert np.all(means(varying(fixed("element_strength", 0.8))) < 0.95 * moments(hull))


@pytest.mark.parametrize("name", BY_MEAN_AND_COV)
def test_a_distribution_has_the_given_mean_and_cov(name):
    hull = varying({"quantity": "model", "distribution": name, "mean": 1.1, "cov": 0.1})
    sagging = hc.sample(hull, samples=3000, latin_hypercube=True).sagging
    assert (sagging.mean_kNm / sagging.nominal_kNm, sagging.cov) == pytest.approx(
        (1.1, 0.1), abs=2e-3
    )


def test_the_statistics_of_a_normal_factor_agree_with_theory():
    result = hc.sample(
        varying(
            {"quantity": "model", "distribution": "norm", "parameters": {"loc": 1, "scale": 0.1}}
        ),
        samples=10_000,
    )
    hogging = result.hogging
    assert (hogging.mean_error_kNm / hogging.nominal_kNm, hogging.cov_error) == pytest.approx(
        (1e-3, 0.1 * 0.51**0.5 / 100), rel=0.05
    )
    error = 0.1 * (0.05 * 0.95) ** 0.5 / 100 / stats.norm.pdf(1.645)
    assert hogging.percentile_errors_kNm[5] / hogging.nominal_kNm == pytest.approx(error, rel=0.35)
    assert hogging.percentiles_kNm[5] / hogging.nominal_kNm == pytest.approx(0.8355, abs=3 * error)
    assert hogging.importance == {"model": pytest.approx(1)}


def test_a_latin_hypercube_is_stratified_and_reports_its_smaller_error():
    hull = varying(
        {"quantity": "model", "distribution": "uniform", "parameters": {"loc": 1, "scale": 1}}
    )
    latin, plain = (hc.sample(hull, samples=1000, latin_hypercube=flag) for flag in (True, False))
    assert np.bincount((100 * (latin.table["model"] - 1)).astype(int)).tolist() == [10] * 100
    assert latin.sagging.mean_error_kNm < plain.sagging.mean_error_kNm / 10


def test_independent_draws_average_out():
    covs = [
        hc.sample(varying({"quantity": "yield", "per": per}), samples=500).sagging.cov
        for per in ("section", "panel", "element")
    ]
    assert covs[0] > 1.15 * covs[1] > 1.5 * covs[2]


def test_the_same_seed_gives_the_same_numbers_whatever_the_jobs():
    hull = varying(
        *({"quantity": q, "per": "element" if q in STRUCTURAL else "section"} for q in DEFAULTS)
    )
    serial, parallel, other = (
        hc.sample(hull, samples=450, seed=seed, jobs=jobs)
        for seed, jobs in ((3, 1), (3, 2), (4, 2))
    )
    assert hc.to_dict(serial) == hc.to_dict(parallel) != hc.to_dict(other)
    np.testing.assert_array_equal(serial.table["sagging_kNm"], parallel.table["sagging_kNm"])


def test_the_reliability_index_agrees_with_the_exact_value_for_normal_variables():
    # Strength and load are normal, and their difference is two standard deviations from zero.
    strength = moments(stiffened_box())[1]
    hull = varying(
        {"quantity": "model", "distribution": "norm", "mean": 1, "cov": 0.08},
        fixed("still_water_sagging_kNm", 0.2 * strength),
        {"quantity": "wave_sagging_kNm", "mean": 0.6 * strength, "cov": 0.1},
    )
    many, few = hc.sample(hull, samples=10_000), hc.sample(hull, samples=50)
    low, high = many.sagging.reliability.reliability_index_interval
    assert low < 2 < high < low + 0.15 and many.hogging.reliability is None
    # The integrated estimate is exact here, so too few failures are only a note.
    assert "too few samples" in str(few.notes) and "too few samples" not in str(many.findings)
    none = counted(0, 1000)
    assert (none.failure_probability, none.reliability_index) == (None, None)
    assert none.failure_probability_interval[1] == pytest.approx(1 - 0.025**0.001)


def test_a_physically_impossible_draw_is_reported():
    result = hc.sample(
        varying({"quantity": "corrosion", "distribution": "norm", "mean": 4, "cov": 0.6}),
        samples=300,
    )
    wrong = (result.table["corrosion"] < 0) | (result.table["corrosion"] >= 8)
    assert (
        list(result.faults)
        == np.flatnonzero(wrong).tolist()
        == np.flatnonzero(np.isnan(result.table["sagging_kNm"])).tolist()
    )
    assert warned(result, f"{wrong.sum()} of 300 samples could not be analysed")


@pytest.mark.parametrize(
    ("variable", "words"),
    [
        ({"quantity": "yield", "distribution": "lognormal"}, "did you mean 'lognorm'"),
        ({"quantity": "yield", "distribution": "beta", "parameters": {"a": 1}}, "it takes a, b"),
        ({"quantity": "model", "per": "element"}, "element_strength"),
        (fixed("wave_hogging_kNm", 5), "give both"),
        (fixed("corrosion", 50), "leaves nothing"),
    ],
)
def test_a_bad_variable_is_refused(variable, words):
    with refused(words):
        hc.sample(varying(variable), samples=10)


def test_too_many_samples_are_refused():
    with refused("limit of 2,000,000"):
        hc.sample(stiffened_box(), samples=10**12)


def test_an_interrupted_run_resumes_unless_its_input_changed(tmp_path):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    hull, run_options, seen = (
        stiffened_box(),
        {"samples": 600, "out": tmp_path / "run", "jobs": 1},
        [],
    )
    with pytest.raises(KeyboardInterrupt):
        hc.sample(hull, progress=interrupt, **run_options)
    (tmp_path / "run" / "chunk-000001.json").write_text('{"chunk": ')
    resumed = hc.sample(hull, progress=lambda done, total: seen.append(done), **run_options)
    assert seen == [2, 3, 4, 5, 6]
    assert hc.to_dict(resumed) == hc.to_dict(hc.sample(hull, samples=600))
    for other, options in (
        (hull.changed(span=2001), {}),
        (hull, {"seed": 1}),
        (hull, {"curve": "csr"}),
    ):
        with refused("input has changed"):
            hc.sample(other, **run_options, **options)
    with refused("other files"):
        hc.sample(hull, out=tmp_path)


def loaded(still_water, wave=0):
    variables = [
        {"quantity": "still_water_sagging_kNm", "distribution": "norm", "parameters": still_water},
        {"quantity": "wave_sagging_kNm", "mean": wave, "cov": 0},
    ]
    return hc.sample(stiffened_box(sampling=variables), samples=1000, latin_hypercube=True)


def test_a_negative_load_is_reported():
    signed = loaded({"loc": -9000, "scale": 100}, wave=3000)
    assert warned(
        signed, "negative in 1,000 of 1,000 samples, where it reduces the total load. In 1,000 of"
    )
    # By hand: half of a symmetric distribution, and 0.5 % beyond 2.58 standard deviations.
    assert warned(loaded({"loc": 0, "scale": 100}, wave=3000), "negative in 500 of 1,000")
    tail = loaded({"loc": 258, "scale": 100}, wave=3000)
    assert not warned(tail, "negative") and [n for n in tail.notes if "negative" in n]
    assert "negative" not in str(loaded({"loc": 3000, "scale": 100}).findings)


@pytest.mark.parametrize(
    ("distribution", "given", "level", "bounds"),
    [
        # By hand: loc + scale × each bound.
        ("truncnorm", {"a": 0.9, "b": 1.1, "loc": 1, "scale": 0.05}, "warning", (1.045, 1.055)),
        ("truncnorm", {"a": -2, "b": 2, "loc": 1, "scale": 0.05}, "note", (0.9, 1.1)),
        ("truncexpon", {"b": 1.2, "loc": 1, "scale": 0.1}, "warning", (1, 1.12)),
    ],
)
def test_the_actual_bounds_of_a_truncated_variable_are_reported(distribution, given, level, bounds):
    variable = {"quantity": "yield", "distribution": distribution, "parameters": given}
    result = hc.sample(stiffened_box(sampling=[variable]), samples=50)
    [truncation] = [finding for finding in result.findings if finding.code == "truncation-scaled"]
    assert truncation.level == level and (truncation.value, truncation.limit) == pytest.approx(
        bounds
    )
    assert bounds[0] <= result.table["yield"].min() < result.table["yield"].max() <= bounds[1]


def test_the_method_of_a_result_has_the_steps_that_were_taken():
    first = hc.sample(stiffened_box(), samples=20)
    again = hc.sample(stiffened_box(), samples=20, steps=first.method.steps)
    other = hc.sample(stiffened_box(), samples=20, steps=100)
    assert (first.method.steps, other.method.steps) == (10, 100)
    assert first.sagging.mean_kNm == again.sagging.mean_kNm != other.sagging.mean_kNm


@pytest.mark.parametrize("name", ["double-hull-tanker", "frigate", "vlcc"])
@pytest.mark.parametrize("per", ["section", "panel"])
def test_merging_identical_elements_at_one_height_does_not_change_the_moments(
    name, per, request, monkeypatch
):
    hull = request.getfixturevalue("vlcc") if name == "vlcc" else hc.example(name)
    quantities = ("yield", "thickness", "corrosion", "element_strength")
    hull = varying(*({"quantity": q, "per": per} for q in quantities), hull=hull)
    together = hc.sample(hull, samples=20).table
    monkeypatch.setattr(sampling, "_NEGLIGIBLE_ROTATION", -1)
    apart = hc.sample(hull, samples=20).table
    for key in ("hogging_kNm", "sagging_kNm"):
        assert together[key] == pytest.approx(apart[key], rel=1e-4)


def test_the_neutral_axis_rotates_in_a_sample_that_weakens_one_side():
    corners = (-1000, 0), (1000, 0), (1000, 1000), (-1000, 1000), (-1000, 0)
    names = "bottom", "port", "deck", "starboard"
    whole = section(*(plate(name, *corners[i : i + 2]) for i, name in enumerate(names)))
    hull = varying(fixed("thickness", 0.2, panels=["port"]), hull=whole)
    assert max(np.divide(means(hull), means(hull, fixed_axis=True))) < 0.98
