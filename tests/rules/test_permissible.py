"""The permissible still-water loads."""

import pytest

import hullcollapse as hc
from hullcollapse.report.tables.check_tables import permissible_table
from tests.helpers import box, stiffened_box
from tests.rules.ships import assessed, with_ship

LOADS = {
    "hogging": ("hogging_kNm", "moment_kNm", 1),
    "sagging": ("sagging_kNm", "moment_kNm", -1),
    "positive_shear": ("positive_shear_kN", "shear_kN", 1),
    "negative_shear": ("negative_shear_kN", "shear_kN", -1),
}
WAVES = {"wave_hogging_kNm": 1000, "wave_sagging_kNm": 1500, "wave_shear_kN": 300}
LIMITS = {"permissible_bending_stress_MPa": 180, "permissible_shear_stress_MPa": 100}


def container(position):
    unloaded = {"still_water_hogging_kNm": None, "still_water_sagging_kNm": None}
    return with_ship("container-ship", position=position, **unloaded)


@pytest.mark.parametrize(
    ("hull", "condition"),
    [
        (lambda: hc.example("ro-ro"), "sea"),
        (lambda: with_ship("ro-ro", length_m=140), "sea"),
        (lambda: hc.example("single-hull-tanker"), "sea"),
        (lambda: hc.example("bulk-carrier"), "harbour"),
        (lambda: hc.example("bulk-carrier"), "flooded"),
        (lambda: container(0.3), "sea"),
        (lambda: container(0.7), "sea"),
        (lambda: stiffened_box(ship=WAVES | LIMITS | {"check_buckling": True}), "sea"),
    ],
)
def test_a_load_at_its_permissible_value_has_a_utilisation_of_1(hull, condition):
    hull, calm = hull(), {"name": "A", "condition": condition, "moment_kNm": 0, "shear_kN": 0}
    limits = hc.check(hull.changed(load_cases=[calm])).permissible[condition]
    for direction, (attribute, key, sign) in LOADS.items():
        found = hc.check(hull.changed(load_cases=[calm | {key: sign * getattr(limits, attribute)}]))
        checks = [check for check in found.verdict.deciding if check.load_case == "A"]
        worst = max(checks, key=lambda check: check.utilisation)
        assert worst.utilisation == pytest.approx(1, abs=1e-7) and worst.passed
        subject, *damage = getattr(limits, f"{direction}_criterion").split(", ")
        assert damage == [worst.condition] if damage else worst.name.endswith(subject)


def test_the_limits_of_a_box():
    # Hand-derived. Z = 23.334e6 mm³, and the greatest shear stress is 0.053571 MPa for 1 kN.
    ship = WAVES | LIMITS | {"still_water_hogging_kNm": 0}
    limits = hc.to_dict(hc.check(box(ship=ship), curve="elastic-plastic"))["permissible"]["sea"]
    found = [limits[key] for key, _, _ in LOADS.values()]
    assert found == pytest.approx([3200.1, 2700.1, 1566.67, 1566.67], rel=1e-4)
    assert limits["sagging_criterion"] == "bending stress"
    assert limits["negative_shear_criterion"] == "shear stress"
    assert limits["combined_utilisation"] is None


def test_the_worst_wave_of_the_load_cases_counts():
    cases = [
        {"name": "A", "moment_kNm": 0},
        {"name": "B", "moment_kNm": 0, "wave_hogging_kNm": 1400},
    ]
    found = hc.check(box(ship=WAVES | LIMITS, load_cases=cases), curve="elastic-plastic")
    # Hand-derived, as above.
    assert found.permissible["sea"].hogging_kNm == pytest.approx(2800.1, rel=1e-4)


def test_a_wave_beyond_the_capacity_gives_a_negative_limit():
    ship = WAVES | LIMITS | {"still_water_hogging_kNm": 0, "wave_sagging_kNm": 5000}
    found = hc.check(box(ship=ship), curve="elastic-plastic")
    # Hand-derived, as above.
    assert found.permissible["sea"].sagging_kNm == pytest.approx(-799.9, rel=1e-3)
    assert "the wave load alone exceeds" in permissible_table(found).note


def test_a_direction_without_a_wave_load_has_no_limit():
    ship = {"still_water_hogging_kNm": 0, "wave_hogging_kNm": 1000}
    limits = hc.check(box(ship=ship)).permissible["sea"]
    assert limits.hogging_kNm > 0 and limits.sagging_kNm is limits.positive_shear_kN is None


def test_the_utilisation_with_both_loads_at_their_limits_is_that_of_such_a_case():
    calm = {"name": "A", "moment_kNm": 0, "shear_kN": 0}
    assessment = hc.check(container(0.3).changed(load_cases=[calm]))
    limits = assessment.permissible["sea"]
    cases = [
        {"name": "A", "moment_kNm": limits.hogging_kNm, "shear_kN": limits.positive_shear_kN},
        {"name": "B", "moment_kNm": -limits.sagging_kNm, "shear_kN": -limits.negative_shear_kN},
    ]
    both = hc.check(container(0.3).changed(load_cases=cases)).governing.utilisation
    assert limits.combined_utilisation == pytest.approx(both) and both > 1
    assert "both at their limits" in permissible_table(assessment).note


def test_the_conditions_are_those_of_the_rule():
    assert list(assessed("ro-ro").permissible) == ["sea"]
    assert list(assessed("bulk-carrier").permissible) == ["sea", "harbour", "flooded", "damaged"]


def test_the_table_never_rounds_a_limit_up():
    found = assessed("ro-ro")
    for (key, _, _), row in zip(LOADS.values(), permissible_table(found).rows, strict=True):
        assert 0.9999 < row[2] / getattr(found.permissible["sea"], key) <= 1
