"""The reliability index against age."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import norm

import hullcollapse as hc
from tests.helpers import box, codes, refused
from tests.studies.life.hulls import TANKS, hull, tanker

FIXED = [
    {"quantity": "yield", "mean": 1, "cov": 0},
    {"quantity": "still_water_sagging_kNm", "mean": 1000, "cov": 0},
    {"quantity": "wave_sagging_kNm", "mean": 3000, "cov": 0.1},
]


def test_a_plastic_box_whose_strength_is_linear_in_the_rate_matches_quadrature():
    # By hand: Mp = 7,875 kNm × t/10, with t = 10 − 0.1 X (age − 5), but at least 1 mm.
    life = hc.life(
        box(sampling=FIXED),
        age=5,
        horizon=25,
        step=10,
        coating_life=5,
        rate=0.1,
        rate_cov=0.3,
        samples=2,
        curve="elastic-plastic",
        steps=200,
    )
    normal, spread = np.linspace(-8, 8, 4001), math.sqrt(math.log(1.09))
    factors, weights = np.exp(spread * normal - spread**2 / 2), norm.pdf(normal) * 0.004
    expected = [
        norm.isf(weights @ norm.sf(787.5 * np.maximum(10 - 0.1 * factors * years, 1), 4000, 300))
        for years in life.ages_years[2:] - 5
    ]
    index = life.reliability.integrated_index
    assert index["sagging"][2:] == pytest.approx(expected, abs=0.02)
    assert index["sagging"][0] == pytest.approx(3875 / 300, abs=0.1)
    assert np.isnan(index["hogging"]).all() and life.reliability.years is None
    [worn] = [found for found in life.findings if found.code == "rate-scatter-wears-through"]
    assert worn.value == pytest.approx(norm.sf((math.log(4.5) + spread**2 / 2) / spread))


@pytest.fixture(scope="module")
def ship():
    return hull(deck={"gauged": 19}, compartments=TANKS, ship=tanker())


def indices(ship, rate_cov):
    return hc.life(ship, 17.5, horizon=30, step=30, rate_cov=rate_cov, samples=100)


def test_without_scatter_it_is_the_index_of_sample_at_that_age(ship):
    life = indices(ship, 0)
    sampled = hc.sample(life.section_at(30), samples=100, rule_loads=True, scantlings="gauged")
    for direction, index in life.reliability.integrated_index.items():
        expected = getattr(sampled, direction).reliability.integrated_index
        assert index[-1] == pytest.approx(expected, abs=1e-6) and index[-1] < index[0]
    assert "rate-scatter-wears-through" not in codes(life)
    scattered = indices(ship, 0.5).reliability.integrated_index["sagging"]
    loss = life.reliability.integrated_index["sagging"] - scattered
    assert 0 < loss[0] < loss[1]


def test_the_command_shows_writes_and_draws_the_index(run, ship):
    corrosion = [{"quantity": "corrosion"}]
    hc.write(ship.changed(sampling=corrosion), "ship.toml")
    line = "life ship.toml --age 17.5 --horizon 17.5 --rate-cov 0.4 --samples 50"
    shown = run(f"{line} --plot life.png --csv life.csv")
    [index] = run(f"{line} --json").json["reliability"]["integrated_index"]["sagging"]
    assert f"{index:.2f}" in shown.out and "The variable corrosion has no effect" in shown.err
    assert float(Path("life.csv").read_text("utf-8").split(",")[-1]) == pytest.approx(index)


def test_what_the_index_needs_is_named(ship):
    with refused("samples: are for the reliability index, which requires rate_cov"):
        hc.life(ship, 17.5, samples=100)
    with refused("rate_cov: should be less than or equal to 2"):
        hc.life(ship, 17.5, rate_cov=40)
    with refused("the rule's loads cannot be made"):
        hc.life(box(), 10, horizon=10, rate=0.1, rate_cov=0.4)
    with refused("has no reliability index"):
        hc.plot_life(hc.life(box(), 10, horizon=10, rate=0.1), quantity="index")
