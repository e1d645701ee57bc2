"""Named load cases, and the choice of rule. Expected values are hand-derived."""

import pytest

import hullcollapse as hc
from tests.helpers import box, noted, refused, warned
from tests.rules.ships import by_name, codes, with_ship

WAVES = {"wave_hogging_kNm": 2000, "wave_sagging_kNm": 3000}
HOLE = {"name": "hole", "box": ((-400, -50), (400, 50))}


def case(name="A", moment=1000, **more):
    return {"name": name, "moment_kNm": moment, **more}


def demands(assessment):
    return {check.name: check.demand for check in assessment.checks if check.kind == "ultimate"}


def loaded(name, *cases, **particulars):
    return with_ship(name, **particulars).changed(load_cases=cases)


def test_a_signed_moment_adds_to_one_wave_moment_and_relieves_the_other():
    found = hc.check(box(ship=WAVES, load_cases=[case(), case("B", -500)]))
    assert demands(found) == {
        "A, hogging, ultimate moment": 1000 + 2400,
        "B, hogging, ultimate moment": -500 + 2400,
        "A, sagging, ultimate moment": -1000 + 3600,
        "B, sagging, ultimate moment": 500 + 3600,
    }
    assert (found.governing.load_case, found.governing.condition) == ("B", "sea")
    assert (found.loads.still_water_hogging_kNm, found.loads.still_water_sagging_kNm) == (1000, 500)


def test_a_ship_that_never_sags_has_no_demand_in_sagging():
    found = hc.check(box(ship=WAVES, load_cases=[case(moment=3700)]))
    sagging = by_name(found)["A, sagging, ultimate moment"]
    assert (sagging.demand, sagging.passed, found.loads.still_water_sagging_kNm) == (0, True, -3700)


def test_a_partial_factor_does_not_increase_a_relieving_moment():
    found = hc.check(box(ship=WAVES | {"still_water_factor": 1.5}, load_cases=[case()]))
    assert list(demands(found).values()) == [1500 + 2400, -1000 + 3600]


def test_the_keys_of_the_ship_are_load_cases_beside_the_named_ones():
    found = hc.check(box(ship=WAVES | {"still_water_sagging_kNm": 700}, load_cases=[case("Sea")]))
    assert demands(found) == {
        "Sea (load case), hogging, ultimate moment": 3400,
        "sea, sagging": 4300,
        "Sea (load case), sagging, ultimate moment": 2600,
    }


def test_a_case_may_give_its_wave_moments_and_needs_no_ship():
    found = hc.check(box(load_cases=[case(**WAVES), case("B", wave_hogging_kNm=500)]))
    assert list(demands(found).values()) == [3400, 1600, 2600, None]
    assert found.not_checked[-1] == "B, sagging, ultimate moment"


def test_the_csrs_minimum_still_water_moments_are_checked_beside_the_cases():
    before = demands(hc.check(hc.example("bulk-carrier")))
    after = demands(hc.check(loaded("bulk-carrier", case(moment=500_000))))
    assert before.items() < after.items()


def test_a_harbour_case_has_the_csrs_share_of_the_waves_unless_it_gives_its_own():
    cases = case(condition="harbour", moment=2e6), case("B", 2e6, condition="harbour", **WAVES)
    found = hc.check(loaded("bulk-carrier", *cases))
    wave = found.loads.wave_hogging_kNm
    assert demands(found)["A, hogging, ultimate moment"] == pytest.approx(2e6 + 0.48 * wave)
    assert demands(found)["B, hogging, ultimate moment"] == 2e6 + 1.2 * 2000


def test_residual_strength_takes_each_damaged_case_and_the_worst_at_sea():
    cases = case(moment=-3e6), case("B", -2e6), case("C", 1e6, condition="damaged")
    found = hc.check(loaded("bulk-carrier", *cases))
    wave, checks = 0.67 * found.loads.wave_sagging_kNm, by_name(found)
    at_sea = checks["collision, sagging"]
    assert (at_sea.demand, at_sea.load_case) == (pytest.approx(3.3e6 + wave), "A")
    assert checks["collision, C, sagging, ultimate moment"].demand == pytest.approx(wave - 1e6)


def test_a_damaged_case_needs_a_damage():
    keys = {"ship": WAVES, "load_cases": [case(), case("B", 200, condition="damaged")]}
    without, found = hc.check(box(**keys)), hc.check(box(**keys, damage=[HOLE]))
    assert "the load case 'B'" in without.not_checked and warned(without, "no [[damage]] case")
    assert demands(found)["damage: hole, B, hogging, ultimate moment"] == 2600


def test_a_damaged_case_of_a_ship_too_short_for_residual_strength_is_listed():
    found = hc.check(loaded("bulk-carrier", case(condition="damaged"), length_m=140))
    assert "the load case 'A'" in found.not_checked


def test_s11_checks_a_harbour_case_only_with_its_own_waves():
    at_sea, harbour = hc.example("ro-ro").load_cases, case(moment=1.5e6, condition="harbour")
    found = hc.check(loaded("ro-ro", *at_sea, harbour))
    assert found.not_checked == ("the load case 'A'",) and warned(found, "give each case both")
    found = hc.check(loaded("ro-ro", *at_sea, harbour | WAVES | {"shear_kN": 0}))
    assert (found.rule, found.not_checked) == ("s11", ()) and noted(
        found, "those at sea were applied"
    )
    assert demands(found)["A, hogging, ultimate moment"] == 1.5e6 + 2400


@pytest.mark.parametrize(
    ("cases", "not_checked"),
    [
        ([case(moment=5e5)], ("shear stress", "shear buckling")),
        ([case(moment=5e5), case("B", 5e5, shear_kN=900)], ("shear in 'A'",)),
        ([case(moment=None, shear_kN=900), case("B", 5e5, shear_kN=0)], ("bending in 'A'",)),
    ],
)
def test_a_missing_load_is_listed_and_does_not_fail_require(cases, not_checked, run):
    hc.write(loaded("ro-ro", *cases), "ship.toml")
    assert run("check ship.toml --require --json").json["not_checked"] == list(not_checked)
    run("check ship.toml --require-all", 1)


def test_a_shear_force_without_a_wave_shear_force_is_reported():
    ship = WAVES | {"permissible_shear_stress_MPa": 100}
    found = hc.check(box(ship=ship, load_cases=[case(shear_kN=500)]))
    assert "shear in 'A'" in found.not_checked and warned(found, "give wave_shear_kN")


def test_s11_without_still_water_loads_does_not_pass_require(run):
    for length, missing in ((180, "sea, hogging"), (140, "sea, hogging, bending stress")):
        hc.write(loaded("ro-ro", length_m=length), "ship.toml")
        assert missing in run("check ship.toml --require --json", 1).json["not_checked"]


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({}, "s11"),
        ({"wave_hogging_kNm": 1e6}, "own"),
        ({"wave_shear_kN": 2e4}, "s11"),
        ({"type": "container"}, "s11a"),
    ],
)
def test_the_default_rule(changes, rule):
    assert hc.check(with_ship("ro-ro", **changes)).rule == rule


def test_s11_is_not_the_default_for_a_ship_that_it_does_not_cover():
    with refused("does not cover a ship as short"):
        hc.check(with_ship("ro-ro", length_m=80))
    with refused("UR S11 requires draught_m"):
        hc.check(with_ship("ro-ro", draught_m=None))
    alloy = {"A": {"yield": 200, "modulus": 70_000}, "AH36": {"yield": 215, "modulus": 70_000}}
    with refused("covers only steel ships"):
        hc.check(hc.example("ro-ro").changed(materials=alloy))


@pytest.mark.parametrize(
    ("cases", "code"),
    [
        ([case(moment=620), case("B", 0)], "moment-implausibly-small"),
        ([case(moment=6e5, shear_kN=5.2)], "shear-implausibly-small"),
        ([case("Full load, sagging", 3e5)], "load-case-sign"),
        ([case("Max. hog", -3e5)], "load-case-sign"),
        ([case(moment=6e5, wave_hogging_kNm=5e5), case("B", 6e5)], "load-below-rule"),
    ],
)
def test_a_likely_input_error_in_a_load_case_is_reported(cases, code):
    assert code in codes(hc.check(loaded("ro-ro", *cases))) - codes(hc.check(hc.example("ro-ro")))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"condition": "port"}, "condition: in the load case 'A': should be 'sea', 'harbour'"),
        ({"moment_kNm": float("nan")}, "moment_kNm: in the load case 'A': should be a finite"),
        ({"shear_kN": "big"}, "shear_kN: in the load case 'A': should be a valid number"),
        ({"moment_kNm": None}, "in the load case 'A': missing; give the still-water moment"),
        ({"wave_sagging_kNm": -5}, "in the load case 'A': moments are magnitudes"),
        ({"wave_shear_kN": -5}, "in the load case 'A': a wave shear force acts in both"),
        ({"moment": 5}, "in the load case 'A': unknown key 'moment'; did you mean 'moment_kNm'"),
        ({"name": "b"}, "load_cases no. 2, name: two load cases have the name 'b'"),
    ],
)
def test_a_bad_load_case_is_refused_by_name(keys, cause):
    with refused(cause):
        box(load_cases=[case("B"), case() | keys])


def test_the_terminal_shows_the_governing_check_of_each_kind_unless_asked_for_all(run):
    hc.write(hc.example("ro-ro"), "ship.toml")
    brief, whole = run("check ship.toml").out, run("check ship.toml --all").out
    assert brief.startswith("PASSES: Ro-ro ship") and "least keel modulus" not in brief
    assert all(check.name in whole for check in hc.check(hc.example("ro-ro")).checks)
    assert "side, strake 1 (12 mm) at y = 13.000 m, z = 8.800 m" in brief
