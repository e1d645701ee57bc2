"""The check against the user's own loads. Expected values are hand-derived, unless said."""

import re

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.rules.verdicts.overestimate import _RATIOS, overestimates
from tests.helpers import ROOT, box, moments, noted, refused, stiffened_box, warned
from tests.rules.ships import by_name, codes, with_ship
from validation.awkward import AWKWARD
from validation.calibration import hull_table
from validation.references import BOXES, FE_BOXES

LOADS = {
    "still_water_hogging_kNm": 1000,
    "wave_hogging_kNm": 2000,
    "still_water_sagging_kNm": 500,
    "wave_sagging_kNm": 3000,
}
PLASTIC = {"curve": "elastic-plastic"}
HOLE = {"name": "hole", "box": ((-400, -50), (400, 50))}


def plastic_kNm(thickness):
    """Of the box of 2000 by 1000 mm, in steel of 315 MPa."""
    return 315 * thickness * (2000 * 1000 + 1000**2 / 2) / 1e6


def corroding(hull, addition):
    return hull.changed(panels=[panel.changed(corrosion=addition) for panel in hull.panels])


def test_four_moments_are_enough_for_a_user_defined_check():
    found = hc.check(box(ship=LOADS, method=PLASTIC))
    hogging, sagging = found.checks
    assert (found.rule, found.passed, found.governing) == ("own", True, sagging)
    assert (hogging.demand_kNm, sagging.demand_kNm) == pytest.approx((3400, 4100))
    assert hogging.capacity_kNm == pytest.approx(plastic_kNm(10) / 1.1, rel=2e-3)
    assert hogging.factors == {"γS": 1, "γW": 1.2, "γR": 1.1}
    assert noted(found, "By default, γS = 1.0, γW = 1.2, γR = 1.1")
    assert "no-corrosion-addition" not in codes(found)


def test_the_files_partial_factors_are_applied():
    factors = {"still_water_factor": 1.5, "wave_factor": 2, "resistance_factor": 1.25}
    found = hc.check(box(ship=LOADS | factors, method=PLASTIC))
    assert found.governing.demand == pytest.approx(6750) and found.passed is False
    assert found.governing.capacity == pytest.approx(plastic_kNm(10) / 1.25, rel=2e-3)
    assert "default-factors" not in codes(found)


@pytest.mark.parametrize(
    ("method", "thickness"), [({}, 9), ({"scantlings": "net"}, 8), ({"scantlings": "gross"}, 10)]
)
def test_corrosion_additions_bring_net50_scantlings(method, thickness):
    found = hc.check(corroding(box(ship=LOADS, method=PLASTIC | method), 2))
    assert found.checks[0].capacity == pytest.approx(plastic_kNm(thickness) / 1.1, rel=2e-3)
    assert ("additions-not-taken-off" in codes(found)) == (thickness == 10)


def test_a_user_defined_check_follows_the_files_method():
    hull = stiffened_box().changed(ship=LOADS, method={"residual_stress": 0.15})
    found = hc.check(hull)
    expected = moments(hull, scantlings="net50")
    assert [1.1 * check.capacity for check in found.checks] == pytest.approx(list(expected))
    assert not codes(found) & {"files-method-ignored", "not-the-rules-method"}


@pytest.mark.parametrize(
    ("in_ship", "in_case", "demand"),
    [
        ({"damaged_hogging_kNm": 1500}, {}, 1500 + 1.2 * 2000),
        ({"damaged_hogging_kNm": 1500}, {"still_water_hogging_kNm": 0}, 1.2 * 2000),
        ({}, {"wave_hogging_kNm": 100}, 1000 + 1.2 * 100),
    ],
)
def test_a_damage_case_is_checked_in_each_direction_that_has_moments(in_ship, in_case, demand):
    found = hc.check(box(ship=LOADS | in_ship, damage=[HOLE | in_case], method=PLASTIC))
    hogging, sagging = found.checks[2:]
    # With 800 mm of the bottom gone, the plastic axis lies at z = 700.
    plastic = 315 * 10 * (2000 * 300 + 1200 * 700 + 700**2 + 300**2) / 1e6
    assert (hogging.name, hogging.demand) == ("damage: hole, hogging", pytest.approx(demand))
    assert hogging.capacity == pytest.approx(plastic / 1.1, rel=3e-3)
    assert sagging.passed is None and "damaged_sagging_kNm" in sagging.reason
    assert [result.damage for result in found.damaged] == ["hole"]


def test_a_moment_that_is_missing_is_never_taken_as_zero():
    found = hc.check(box(ship=LOADS | {"wave_sagging_kNm": None}))
    assert found.checks[1].reason == "no wave moment: give wave_sagging_kNm"


@pytest.mark.parametrize(
    ("changes", "rule", "least_properties"),
    [
        ({}, "csr", True),
        ({"length_m": 120}, "own", True),
        ({"length_m": 60}, "own", False),
        ({"block_coefficient": None}, "own", False),
    ],
)
def test_user_defined_loads_are_the_default_where_no_class_rule_applies(
    changes, rule, least_properties
):
    found = hc.check(with_ship("frigate", type="tanker", rule=None, **LOADS | changes))
    assert (found.rule, "least inertia" in by_name(found)) == (rule, least_properties)
    assert ("own-loads-in-place-of-rule" in codes(found)) == (rule == "own")


def test_a_class_rule_names_the_particulars_that_it_lacks():
    with refused("ship.*depth_m: missing"):
        hc.check(with_ship("frigate", depth_m=None))


def test_keys_that_the_rule_does_not_use_are_reported():
    assert warned(hc.check(box(ship=LOADS | {"harbour_hogging_kNm": 1})), "so it was not checked")
    assert warned(hc.check(box(ship=LOADS | {"damaged_hogging_kNm": 1})), "no [[damage]] case")
    assert warned(hc.check(with_ship("frigate", wave_factor=1)), 'applies only with rule = "own"')


@pytest.mark.parametrize(
    ("utilisation", "options", "warns"),
    [(0.72, {}, False), (0.75, {}, True), (1.01, {}, False), (0.72, {"curve": "csr"}, True)],
)
def test_a_margin_within_the_methods_error_is_reported(utilisation, options, warns):
    hull = BOXES["large box"]
    wave = utilisation * moments(hull, **options)[1] / 1.1 / 1.2
    found = hc.check(
        hull.changed(ship={"still_water_sagging_kNm": 0, "wave_sagging_kNm": wave}), **options
    )
    assert found.governing.utilisation == pytest.approx(utilisation)
    assert ("margin-within-overestimate" in codes(found)) == warns


KINDS_OF_HULL = (
    ["ships"],
    ["stiffened", "slender stiffeners or plating", "close frames", "690 MPa steel"],
    ["bare sides", "round bilges and gunwales", "folds and chines"],
    ["coaming or lip"],
)


@pytest.mark.parametrize(("rows", "kind"), list(zip(KINDS_OF_HULL, _RATIOS, strict=True)))
def test_the_limits_are_those_of_the_validation_page(rows, kind):
    page = (ROOT / "docs" / "validation.md").read_text("utf-8")
    lines = page.partition("\n## Aluminium\n")[0].splitlines()

    def highest(start):
        [line] = [line for line in lines if line.startswith(f"| {start} |")]
        return [float(ratio) for ratio in re.findall(r"to (\d\.\d+)", line)]

    shown = np.max([highest(row) + highest(f"Hulls: {row}") for row in rows], axis=0)
    default, _, buckling, cross_validated = shown
    assert _RATIOS[kind] == (default, buckling, cross_validated)


@pytest.mark.parametrize("corners", ["rule", "buckling"])
@pytest.mark.parametrize("curve", ["adaptable", "csr", "calibrated"])
def test_the_overestimate_covers_every_finite_element_result(curve, corners):
    # Another program's values and our own shells', against ratios that are rounded to two decimals.
    cases = [(a.section, a.direction, a.finite_elements_kNm) for a in AWKWARD.values()]
    cases += [(h.section, h.direction, moment) for h, moment in list(hull_table.usable())[::23]]
    for name, both in FE_BOXES.items():
        cases += [(BOXES[name], *pair) for pair in zip(("hogging", "sagging"), both, strict=True)]
    for hull, direction, shells in cases:
        result = hc.analyse(hull, curve=curve, hard_corners=corners)
        ratio = result.bendings[direction].ultimate_moment_kNm / shells
        assert ratio < overestimates(result)[direction][0] + 0.005
