"""Checks of a damaged or heeled ship, and its limiting wave heights.

Expected values are hand-derived, or come from `analyse`, whose moments have their own tests.
"""

import math

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import box, plate, refused, stiffened_box
from tests.rules.ships import by_name, codes, summary

SEA = hc.SeaState(hs_m=1.5, tz_s=4.5)
HOLE = hc.Damage(name="hole", box=((800, 700), (1100, 1100)))
SHIP = hc.Ship(length_m=30, breadth_m=2, draught_m=0.6, block_coefficient=0.8)
HOLED = {"name": "Holed", "damage": "hole", "heel_deg": 15, "moment_kNm": -900, "shear_kN": 250}
FLAT = [{"frequency_rad_s": omega, "moment_kNm": 500, "shear_kN": 100} for omega in (0.05, 1, 20)]


def barge(*cases, **more):
    keys = {"ship": SHIP, "damage": [HOLE], "load_cases": cases, "method": {"scantlings": "gross"}}
    return stiffened_box(**keys | more)


def holed(**changes):
    return hc.check(barge(HOLED | {"sea_state": SEA} | changes))


@pytest.fixture(scope="module")
def tanker():
    return hc.example("double-hull-tanker")


def test_a_plastic_box_in_a_flat_transfer_function_is_checked_by_hand():
    # The box has two webs of 1000 × 10 and flanges of 2000 × 10. Upside down, it is unchanged:
    # Mp = 315 × 25e6 N mm, and its webs yield in shear at 315/√3 × 2 × 10 × I/Q with I/Q = 933.3.
    sea = hc.SeaState(hs_m=2, tz_s=10, long_crested=True)
    case = {"name": "Capsized", "heel_deg": 180, "moment_kNm": 3000, "shear_kN": -400}
    section = box(load_cases=[case | {"sea_state": sea}], transfer_functions=FLAT)
    assessment = hc.check(section, curve="elastic-plastic", steps=400)
    [casualty], [limits] = assessment.casualties, assessment.wave_limits
    amplitude = 2 / 4 * math.sqrt(2 * math.log(1080 / 0.0100503))
    shear_capacity = 315 / math.sqrt(3) * 20 * 933.33 / 1000
    assert casualty.bending_utilisation == pytest.approx(
        (3000 + 1.2 * 500 * amplitude) / (7875 / 1.1), rel=3e-3
    )
    assert casualty.shear_utilisation == pytest.approx(
        (400 + 1.2 * 100 * amplitude) / (shear_capacity / 1.1), rel=1e-3
    )
    by_bending = 2 * (7875 / 1.1 - 3000) / (1.2 * 500 * amplitude)
    assert 0.95 * by_bending < limits.limiting_wave_height_m < by_bending
    assert set(limits.criteria) == {"hogging, moment with shear"}
    assert not any(check.unconfirmed for check in assessment.checks)


@pytest.mark.parametrize("heel", [-15, 0, 15])
def test_the_strength_is_that_of_the_analysis_with_a_free_axis(heel):
    section = barge(HOLED | {"sea_state": SEA, "heel_deg": heel})
    assessment = hc.check(section, fixed_axis=True)
    [casualty], expected = assessment.casualties, hc.analyse(section, damage="hole", angle=heel)
    assert casualty.hogging_kNm == expected.hogging.ultimate_moment_kNm
    assert casualty.sagging_kNm == expected.sagging.ultimate_moment_kNm
    assert any("fixed_axis has no effect on a casualty" in text for text in assessment.warnings)


def test_a_heel_to_starboard_lifts_the_port_deck_edge_into_compression():
    # The hole is at that edge, so the sagging moment then loses its furthest flange.
    to_port, to_starboard = (holed(heel_deg=heel).casualties[0] for heel in (-25, 25))
    assert to_starboard.sagging_kNm < 0.9 * to_port.sagging_kNm


def test_the_loads_divided_by_the_combined_utilisation_lie_on_the_interaction_curve():
    assessment = holed(shear_kN=300, moment_kNm=-3000)
    check, [casualty] = (
        by_name(assessment)["Holed, sagging, moment with shear"],
        assessment.casualties,
    )
    moment, force = (
        (casualty.still_water[direction] + 1.2 * casualty.waves[direction]) / check.demand
        for direction in ("sagging", "positive_shear")
    )
    exact = hc.analyse(barge(), damage="hole", angle=15, shear_kN=force).sagging
    assert 0.985 < moment / exact.ultimate_moment_kNm <= 1.001
    assert casualty.utilisation > 1.01 * max(
        casualty.bending_utilisation, casualty.shear_utilisation
    )


@pytest.mark.parametrize("transfer_functions", [False, True])
@pytest.mark.parametrize("keys", [{}, {"damage": None, "heel_deg": None}], ids=["holed", "intact"])
def test_at_the_limiting_wave_height_the_utilisation_is_one(keys, transfer_functions):
    # Here the shear force peaks at another frequency than the moment does.
    table = [
        {"frequency_rad_s": omega, "moment_kNm": moment, "shear_kN": shear}
        for omega, moment, shear in ((0.05, 0, 0), (0.7, 600, 20), (1.6, 100, 400), (20, 0, 0))
    ]
    ship = SHIP.changed(permissible_shear_stress_MPa=110, check_buckling=True)

    def checked(**sea):
        case = HOLED | keys | {"sea_state": sea | {"long_crested": True}}
        damage = [HOLE] if case["damage"] else []
        points = table if transfer_functions else ()
        return hc.check(barge(case, ship=ship, damage=damage, transfer_functions=points))

    [limits] = checked(hs_m=1, tz_s=5).wave_limits
    assert limits.lowest_wave_height_m == limits.wave_heights_m.min()
    for period in (3, 5, 8):
        height = limits.wave_heights_m[limits.periods_s == period].item()
        assessment = checked(hs_m=height, tz_s=period)
        assert assessment.governing.utilisation == pytest.approx(1, abs=1e-6)
        assert assessment.passed


def test_at_a_permissible_still_water_load_the_utilisation_is_one():
    limits = holed().casualties[0].permissible
    for changes in ({"moment_kNm": -limits.sagging_kNm}, {"shear_kN": limits.positive_shear_kN}):
        assert holed(**changes).governing.utilisation == pytest.approx(1, abs=1e-6)


def test_a_damage_that_removes_the_weakest_web_does_not_hide_it():
    thin = plate("bulkhead", (0, 0), (0, 1000), thickness=3)
    hull = barge()
    section = hull.changed(panels=[*hull.panels, thin])
    keys = {"moment_kNm": 100, "shear_kN": 900, "sea_state": SEA}
    intact = hc.check(section, heel_deg=0, **keys)
    damaged = hc.check(section, damage="-50,20,50,980", **keys)
    assert damaged.casualties[0].shear_capacity_kN > 1.5 * intact.casualties[0].shear_capacity_kN
    assert damaged.governing.name.endswith("beside the damage")
    assert damaged.checks[0].name == "damage, hogging, ultimate moment"
    assert damaged.governing.utilisation == pytest.approx(intact.governing.utilisation)
    assert damaged.wave_limits[0].wave_heights_m == pytest.approx(
        intact.wave_limits[0].wave_heights_m
    )
    assert "checked-beside-damage" in codes(damaged) - codes(holed())


def test_a_ship_that_fails_in_still_water_has_no_limiting_wave():
    assessment = holed(moment_kNm=-9000)
    assert assessment.passed is False and not assessment.wave_limits[0].wave_heights_m.any()


def test_a_pass_that_depends_on_the_period_is_warned_of():
    height = 1.05 * holed().wave_limits[0].lowest_wave_height_m
    assessment = holed(sea_state={"hs_m": height, "tz_s": 9})
    assert assessment.passed and "fails in waves of the same height" in summary(assessment)


def test_the_same_casualty_has_the_same_numbers_in_a_file_and_as_arguments(tanker):
    keys = {"damage": "collision", "heel_deg": -8, "sea_state": hc.SeaState(hs_m=7, tz_s=10)}
    alone = hc.check(tanker, **keys)
    whole = hc.check(tanker.changed(load_cases=[{"name": "collision"} | keys]))
    of_case = [check for check in whole.checks if check.load_case]
    assert [(c.name, c.utilisation) for c in of_case] == [
        (c.name, c.utilisation) for c in alone.checks
    ]
    # The casualty changes no other check, and its damage case is not checked a second time.
    before = {check.name: check.utilisation for check in hc.check(tanker).checks}
    after = {check.name: check.utilisation for check in whole.checks if not check.load_case}
    assert after == {k: v for k, v in before.items() if not k.startswith("damage: collision")}
    assert whole.loads == hc.check(tanker).loads


def test_the_rule_reduces_its_own_waves_for_a_damaged_ship_but_never_a_sea_state(tanker):
    design = hc.check(tanker, damage="grounding")
    assert design.checks[0].factors == {"γSD": 1.1, "γWD": 0.67}
    assert design.checks[0].demand == pytest.approx(
        1.1 * 2.7e6 + 0.67 * design.loads.wave_hogging_kNm
    )
    assert {"casualty-design-waves", "casualty-intact-loads"} <= codes(design)
    in_sea = hc.check(tanker, damage="grounding", sea_state=hc.SeaState(hs_m=5))
    assert in_sea.checks[0].factors == {"γS": 1.0, "γW": 1.2, "γR": 1.1}
    assert "Mwv" in in_sea.checks[0].unconfirmed and "Mwv" not in design.checks[0].unconfirmed
    assert in_sea.wave_limits[0].lowest_wave_height_m == design.wave_limits[0].lowest_wave_height_m


def test_a_margin_within_the_error_of_the_rules_curves_is_warned_of(tanker):
    def checked(moment):
        return hc.check(
            tanker, damage="collision", moment_kNm=moment, sea_state=hc.SeaState(hs_m=1)
        )

    assert "margin-within-overestimate" in codes(checked(-5.2e6)) - codes(checked(-2e6))


def test_the_factors_in_the_ship_apply_to_a_casualty_under_a_class_rule(tanker):
    ship = tanker.ship.changed(wave_factor=1.5)
    case = HOLED | {"damage": "collision", "moment_kNm": 2e6, "sea_state": {"hs_m": 5}}
    assessment = hc.check(tanker.changed(ship=ship, load_cases=[case]))
    assert by_name(assessment)["Holed, hogging, ultimate moment"].factors["γW"] == 1.5
    assert not any("wave_factor has no effect" in text for text in assessment.warnings)


def test_a_casualty_without_loads_takes_the_worst_design_loads_and_says_so():
    cases = [
        {"name": "Light", "moment_kNm": 700, "shear_kN": -80},
        {"name": "Deep", "moment_kNm": -500, "shear_kN": 120},
        {"name": "Docked", "condition": "harbour", "moment_kNm": 2000},
    ]
    ship = SHIP.changed(wave_hogging_kNm=800, wave_sagging_kNm=900, wave_shear_kN=50)
    section = barge(*cases, ship=ship)
    envelope = hc.check(section, damage="hole", sea_state=SEA)
    assert envelope.casualties[0].still_water == {
        "hogging": 700, "sagging": 500, "positive_shear": 120, "negative_shear": 80,
    }  # fmt: skip
    assert "is that of the intact ship" in summary(envelope)
    deep = hc.check(section, damage="hole", load_case="deep", moment_kNm=-1100)
    assert deep.casualties[0].still_water["sagging"] == 1100
    assert deep.casualties[0].waves["sagging"] == 900
    assert "shear force is that of the intact" in summary(deep)
    assert "moment is that of the intact" not in summary(deep)
    flooded = section.changed(ship=ship.changed(damaged_hogging_kNm=650, damaged_sagging_kNm=1200))
    assert hc.check(flooded, damage="hole").casualties[0].still_water["hogging"] == 650


def test_what_a_casualty_lacks_is_not_checked_and_never_passes():
    no_moment = hc.check(barge(), damage="hole", sea_state=SEA)
    assert no_moment.passed is None
    assert "hole, hogging, ultimate moment" in no_moment.not_checked
    assert not no_moment.wave_limits
    no_shear = holed(shear_kN=None)
    assert "the still-water shear force in 'Holed'" in no_shear.not_checked
    no_waves = hc.check(barge(ship=None), damage="hole", moment_kNm=100)
    assert no_waves.passed is None and "no-limiting-wave-height" in codes(no_waves)
    assert all(check.reason.startswith("no wave ") for check in no_waves.checks)


def test_a_damage_in_metres_misses_the_section_and_gives_no_verdict():
    assessment = hc.check(barge(), damage="0.2,100,0.9,100.5", moment_kNm=100, sea_state=SEA)
    assert assessment.passed is None and not assessment.wave_limits
    assert {check.reason for check in assessment.checks} == {"the damage misses the section"}


def test_a_damage_can_be_given_by_its_corners():
    named, *others = (
        hc.analyse(barge(), damage=damage).sagging.ultimate_moment_kNm
        for damage in ("hole", "800,700,1100,1100", "800,700; 1100,700; 1100,1100; 800,1100")
    )
    assert others == [named, named]
    with refused("do not enclose an area"):
        hc.analyse(barge(), damage="1,1,1,2")
    with refused("choose from 'hole'. Or give two opposite corners"):
        hc.analyse(barge(), damage="1,2,3")


def test_an_element_table_is_checked_in_bending_and_says_why_not_in_shear():
    corners = [(y, z) for y in (-1000, 0, 1000) for z in (0, 1000)]
    elements = [{"kind": "hard_corner", "y": y, "z": z, "area": 1e4} for y, z in corners]
    section = hc.Section(material=315, elements=elements, ship=SHIP)
    assessment = hc.check(section, heel_deg=5, moment_kNm=900, sea_state=SEA)
    assert assessment.passed and assessment.casualties[0].shear_capacity_kN is None
    assert "no shear flow" in by_name(assessment)["intact, ultimate shear"].reason


def test_a_sea_state_never_stands_in_for_a_rules_waves_without_a_warning():
    ship = hc.example("ro-ro")
    towed = ship.load_cases[0].changed(name="Tow", sea_state=hc.SeaState(hs_m=4))
    assessment = hc.check(ship.changed(load_cases=[towed]))
    assert {"load-below-rule", "wave-loads-estimated"} <= codes(assessment)
    stress = by_name(assessment)["Tow, hogging, bending stress"]
    assert stress.working[0].value == pytest.approx(
        towed.moment_kNm + assessment.wave_limits[0].wave_hogging_kNm
    )
    assert "Mwv" in stress.unconfirmed and not assessment.casualties
    assert np.isfinite(assessment.wave_limits[0].wave_heights_m).all()


def test_a_file_with_only_casualties_says_that_the_intact_ship_was_not_checked():
    assessment = holed()
    assert "the intact ship" in assessment.not_checked
    assert "only-casualties-checked" in codes(assessment)


def test_a_gauged_ship_that_fails_as_a_casualty_is_warned_of():
    worn = {"gauged": {"loss": "45 %"}, "thickness": 10}
    section = box(deck={"thickness": None, "strakes": [worn]}, ship=SHIP)
    built = hc.check(section, heel_deg=1, moment_kNm=-1, sea_state=SEA).casualties[0].permissible
    assessment = hc.check(section, heel_deg=1, moment_kNm=-0.95 * built.sagging_kNm, sea_state=SEA)
    assert assessment.passed and "fails-as-gauged" in codes(assessment)
