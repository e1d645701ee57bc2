"""Aluminium under the rules for steel ships, and under user-defined loads."""

import pytest

import hullcollapse as hc
from hullcollapse.rules.verdicts.overestimate import overestimates
from validation.aluminium.runs import fitted_runs, held_out_runs


def found(assessment):
    return {finding.code: finding for finding in assessment.findings}


def with_deckhouse(height, thickness):
    frigate = hc.example("frigate")
    points = [(6000, 12_000), (6000, 12_000 + height), (0, 12_000 + height)]
    house = hc.Panel(name="house", points=points, thickness=thickness, material="5083-H116")
    return frigate.changed(panels=[*frigate.panels, house.changed(corrosion=0, frame_spacing=500)])


@pytest.mark.parametrize("rule", ["csr", "s11", "s11a"])
def test_a_steel_rule_on_an_aluminium_hull_has_a_caveat(rule):
    assessment = hc.check(hc.example("patrol-vessel"), rule=rule)
    assert "aluminium hull" in found(assessment)["steel-rule-on-aluminium"].caveat


def test_the_minimum_modulus_of_a_ship_type_is_not_applied_to_aluminium_silently():
    vessel = hc.example("patrol-vessel")
    tanker = vessel.changed(ship=vessel.ship.changed(type="tanker", length_m=95))
    assessment = hc.check(tanker)
    assert assessment.rule == "own" and "steel-rule-on-aluminium" in found(assessment)
    assert "steel-rule-on-aluminium" not in found(hc.check(vessel))


def test_an_aluminium_superstructure_is_reported_by_its_share_of_the_inertia():
    large, small = (found(hc.check(with_deckhouse(*sizes))) for sizes in ((2600, 12), (500, 3)))
    assert "steel-rule-on-aluminium" not in large
    large, small = (findings["steel-rule-on-aluminium-members"] for findings in (large, small))
    assert (large.level, small.level, large.panels) == ("warning", "note", ("house",))


def test_buckling_is_checked_with_the_welded_strength():
    vessel = hc.example("patrol-vessel")
    vessel = vessel.changed(ship=vessel.ship.changed(check_buckling=True))
    as_welded = hc.Material(yield_stress=125, modulus=70_000)
    throughout = vessel.changed(materials=dict.fromkeys(("5083-H116", "6082-T6"), as_welded))
    of_alloy, of_welded = (
        [check.utilisation for check in hc.check(section).checks if check.kind == "buckling"]
        for section in (vessel, throughout)
    )
    assert of_alloy and of_alloy == pytest.approx(of_welded)
    assert "steel-buckling-on-aluminium" in found(hc.check(vessel))


def test_a_butt_weld_limits_the_closed_forms():
    vessel = hc.example("patrol-vessel")
    with_weld, without = (
        {form.name: form for form in hc.check(section).closed_forms}["caldwell"].hogging_kNm
        for section in (vessel, vessel.changed(butt_weld=False))
    )
    assert with_weld < 0.97 * without


@pytest.mark.parametrize("corners", ["rule", "buckling"])
def test_the_overestimate_covers_the_aluminium_hulls_that_exceed_the_steel_ones(corners):
    # From our shell models, against ratios that are rounded to two decimals.
    kinds = ("coaming or lip", "round bilges and gunwales")
    runs = [run for run in fitted_runs() + held_out_runs() if run[0].kind in kinds]
    assert len(runs) > 30
    for hull, shells in runs:
        result = hc.analyse(hull.section, hard_corners=corners)
        ratio = result.bendings[hull.direction].ultimate_moment_kNm / shells
        assert ratio < overestimates(result)[hull.direction][0] + 0.005
