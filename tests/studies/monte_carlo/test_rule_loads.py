"""Loads made from the design moments. Expected values are derived by hand from the model."""

import math

import numpy as np
import pytest
from scipy.special import ndtri

import hullcollapse as hc
from hullcollapse.files.plain import format_needed
from tests.helpers import SHIP, codes, refused, stiffened_box, warned

MOMENTS = {
    "still_water_hogging_kNm": 3000,
    "still_water_sagging_kNm": 2000,
    "wave_hogging_kNm": 4000,
    "wave_sagging_kNm": 5000,
}
HOLE = {"name": "hole", "box": [[1500, -100], [2100, 300]]}


def study(ship=MOMENTS, damage=None, options=None, **more):
    """Two samples of a box that has user-defined loads."""
    hull = stiffened_box(ship=ship, damage=[damage] if damage else [], **more)
    options = {"rule_loads": True, "damage": damage and "hole"} | (options or {})
    return hc.sample(hull, samples=2, **options)


def entry(**parameters):
    return {"quantity": "rule_loads", "parameters": parameters}


def gumbel(result, direction="sagging"):
    words = result.variables[f"wave_{direction}_kNm"].replace(";", ",").split(", ")
    return [float(word.split()[1]) for word in words[1:3]]


def test_the_tankers_index_agrees_with_a_direct_simulation_of_the_model():
    tanker = hc.example("double-hull-tanker")
    result, check = hc.sample(tanker, rule_loads=True), hc.check(tanker)
    assert (result.rule, result.years, result.wave_peaks) == ("csr", 1, 4e6)
    assert result.sagging.nominal_kNm == pytest.approx(check.intact.sagging.ultimate_moment_kNm)
    assert not result.warnings and result.hogging.reliability.integrated_is_sound
    random, count = np.random.default_rng(1), 2_000_000
    strength = np.resize(result.table["sagging_kNm"] / result.table["model"], count)
    scale = check.loads.wave_sagging_kNm / 18.42
    wave = random.gumbel(scale * math.log(4e6), scale, count)
    still_water = check.loads.still_water_sagging_kNm * random.normal(0.7, 0.2, count)
    on_still_water, linear, nonlinear = random.normal(1, 0.1, (3, count))
    load = on_still_water * still_water + linear * nonlinear * wave
    failed = np.mean(random.normal(1.05, 0.1, count) * strength < load)
    # About 900 failures give the index a standard error of 0.01.
    assert result.sagging.reliability.integrated_index == pytest.approx(-ndtri(failed), abs=0.03)


def test_the_period_sets_the_greatest_wave_peak():
    # In 25 years there are 10⁸ peaks, so the most probable greatest is the design moment.
    life = study(options={"years": 25}, sampling=[entry(years=3)])
    assert gumbel(life) == pytest.approx([5000, 5000 / 18.42], rel=1e-4)
    assert (life.years, life.wave_peaks) == (25, 1e8)
    # Rayleigh peaks: the mode of 10⁶ is √(6/3) times the value at 1e−3.
    settings = entry(peaks_per_year=1e6, exceedance_probability=1e-3, weibull_shape=2)
    given = study(options={"rule_loads": False}, sampling=[settings])
    mode = 5000 * math.sqrt(2)
    assert gumbel(given) == pytest.approx([mode, mode / (2 * math.log(1e6))], rel=1e-5)
    assert "wave-probability-assumed" in codes(life) - codes(given)


def test_a_listed_variable_replaces_the_one_that_would_be_made():
    listed = [
        {"quantity": "model", "mean": 1, "cov": 0},
        {"quantity": "wave_hogging_kNm", "mean": 100, "cov": 0},
        entry(still_water_mean=0.5, still_water_deviation=0.1),
    ]
    variables = study(sampling=listed).variables
    assert (variables["model"], variables["wave_hogging_kNm"]) == ("fixed at 1", "fixed at 100")
    assert variables["still_water_hogging_kNm"].startswith("norm, loc 1500, scale 300; from 3,000")
    assert {"yield", "wave_model", "wave_sagging_kNm"} < variables.keys()


def test_a_ship_that_never_sags_keeps_its_hogging_moment_on_the_safe_side():
    cases = [
        {"name": "light", "moment_kNm": 3000},
        {"name": "full", "moment_kNm": 1000, "wave_sagging_kNm": 6000},
        {"name": "listing", "moment_kNm": -9000, "heel_deg": 5, "wave_sagging_kNm": 7000},
    ]
    result = study({"wave_hogging_kNm": 4000, "wave_sagging_kNm": 5000}, load_cases=cases)
    assert result.variables["still_water_sagging_kNm"].startswith("norm, loc -1300, scale 200")
    assert "from 6,000 kNm as given" in result.variables["wave_sagging_kNm"]
    assert "still-water-opposes" in codes(result) and "negative-load" not in codes(result)


def test_a_direction_without_a_design_moment_has_no_index():
    result = study({key: value for key, value in MOMENTS.items() if key != "wave_hogging_kNm"})
    assert result.hogging.reliability is None and result.sagging.reliability
    assert warned(result, "no reliability index in hogging")


def test_whipping_raises_the_hogging_wave_moment():
    hull = hc.read(SHIP)
    whipping = hull.changed(ship=hull.ship.changed(whipping_factor=1.2))
    plain, raised = (hc.sample(ship, samples=2, rule_loads=True) for ship in (hull, whipping))
    assert gumbel(raised, "hogging")[0] == pytest.approx(
        1.2 * gumbel(plain, "hogging")[0], rel=1e-5
    )
    assert gumbel(raised) == gumbel(plain)


def test_a_damaged_ship_takes_the_moments_of_its_damage_case_and_says_what_it_assumes():
    as_intact = study(damage=HOLE)
    assert warned(as_intact, "moment in hogging and sagging is that of the intact ship")
    flooded = study(
        MOMENTS | {"damaged_hogging_kNm": 1000},
        HOLE | {"still_water_sagging_kNm": 2500, "wave_sagging_kNm": 3500},
    )
    assert warned(flooded, "for the whole period") and not warned(flooded, "intact ship")
    assert flooded.variables["still_water_sagging_kNm"].startswith("fixed at 2500")
    assert flooded.variables["still_water_hogging_kNm"].startswith("norm, loc 700, scale 200")
    assert "from 3,500 kNm of the damage case" in flooded.variables["wave_sagging_kNm"]


def test_corrosion_is_deducted_once_and_its_absence_is_reported():
    partly = study(sampling=[{"quantity": "corrosion", "cov": 0.1, "panels": ["deck"]}])
    assert warned(partly, "no corrosion of 'bottom'")
    usual, gross = study(), study(options={"scantlings": "gross"})
    corroding = study(sampling=[{"quantity": "corrosion", "cov": 0.1}])
    results = usual, gross, corroding
    assert [result.method.scantlings for result in results] == ["net50", "gross", "gross"]
    assert ["index-without-corrosion" in codes(result) for result in results] == [
        False,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"ship": None}, "the rule's loads cannot be made"),
        ({"ship": {"rule": "own", "wave_hogging_kNm": 5}}, "give still_water_hogging_kNm"),
        ({"options": {"years": 0}}, "years should be from"),
        ({"options": {"years": 1e-4}}, "only 400 wave peaks"),
        ({"options": {"years": 5, "rule_loads": False}}, "requires `rule_loads`"),
        ({"sampling": [entry(year=2)]}, "did you mean 'years'"),
        ({"sampling": [entry(still_water_mean=70)]}, "still_water_mean should be from 0 to 2"),
        ({"sampling": [entry(), entry()]}, "given twice"),
        ({"sampling": [{"quantity": "rule_loads", "cov": 0.1}]}, "takes only `parameters`"),
    ],
)
def test_bad_input_is_refused(arguments, words):
    with refused(words):
        study(**arguments)


@pytest.mark.parametrize("name", ["ship.toml", "ship.xlsx", "tables"])
def test_the_new_quantities_are_stored_in_format_3(name, tmp_path):
    hull = stiffened_box(sampling=[entry(years=25, exceedance_probability=1e-8)])
    factor = stiffened_box(sampling=[{"quantity": "wave_model"}])
    assert format_needed(hull) == format_needed(factor) == 3 > format_needed(stiffened_box())
    hc.write(hull, tmp_path / name)
    assert hc.read(tmp_path / name).sampling == hull.sampling


def test_the_command_says_how_to_get_the_index_and_then_gives_it(run):
    assert "add --rule-loads" in run(f"sample {SHIP} --samples 10").out
    document = run(f"sample {SHIP} --samples 300 --rule-loads --years 5 --json").json
    expected = hc.sample(hc.read(SHIP), samples=300, rule_loads=True, years=5).sagging.reliability
    found = document["sagging"]["reliability"]
    assert found["integrated_index"] == expected.integrated_index
    assert found["integrated_probability"] == expected.integrated_probability
    assert (document["rule"], document["wave_peaks"]) == ("s11a", 2e7)
