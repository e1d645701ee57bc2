"""Which checks of UR S11A count in the verdict. Expected values are hand-derived."""

import pytest

import hullcollapse as hc
from tests.rules.ships import by_name, codes, summary, with_ship


def test_the_rules_range_limits_only_its_wave_formula():
    loads = {"still_water_hogging_kNm": 4.3e6, "wave_hogging_kNm": 2.6e6, "wave_sagging_kNm": 4.9e6}
    inside, outside = (
        hc.check(with_ship("container-ship", block_coefficient=cb, **loads)) for cb in (0.55, 0.54)
    )
    assert (outside.rule, outside.passed) == (inside.rule, inside.passed) == ("s11a", False)
    check = by_name(outside)["sea, hogging"]
    assert check.demand == pytest.approx(4.3e6 + 1.2 * 2.6e6)
    assert check.utilisation == by_name(inside)["sea, hogging"].utilisation > 1
    assert "rule-loads-out-of-range" in codes(outside) - codes(inside)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"position": 0.9}, "only from x/L = 0.2 to 0.75"),
        ({"position": 0.19}, "only from x/L = 0.2 to 0.75"),
    ],
)
@pytest.mark.parametrize("still_water", [1e6, 9e6])
def test_a_check_that_is_not_required_is_shown_and_decides_nothing(
    changes, cause, still_water, run
):
    hc.write(
        with_ship("container-ship", still_water_hogging_kNm=still_water, **changes), "ship.toml"
    )
    document, text = (
        run("check ship.toml --json").json,
        run("check ship.toml --require --all", 1).out,
    )
    hogging = document["checks"][0]
    assert (document["passed"], document["governing"], hogging["required"]) == (None, None, False)
    assert cause in hogging["why_not_required"] and (hogging["utilisation"] > 1) == (
        still_water > 5e6
    )
    assert text.startswith("NO VERDICT") and f"{hogging['utilisation']:.3f}  not required" in text
    assert ("Although it is not required" in text) == (still_water > 5e6)


def test_s11a_checks_the_stress_of_a_ship_that_is_too_short_for_the_ultimate_check():
    waves = {"wave_hogging_kNm": 2e6, "wave_sagging_kNm": 2e6}
    assessment = hc.check(with_ship("container-ship", length_m=149, **waves))
    required = {check.kind: check.required for check in assessment.checks}
    assert required == {
        "ultimate": False,
        "inertia": True,
        "bending-stress": True,
        "buckling": False,
    }
    assert assessment.passed and "only for L ≥ 150 m" in summary(assessment)


def test_s11as_buckling_check_counts_only_with_load_cases_but_a_failure_is_always_stated(run):
    hull = with_ship("container-ship", still_water_hogging_kNm=3.12e6)
    hc.write(hull, "ship.toml")
    text = " ".join(run("check ship.toml --require").out.split())
    assert text.startswith("PASSES where checked, but FAILS in buckling")
    assert "buckles even without a still-water shear force, in inner bottom" in text
    counted = hc.check(hull.changed(load_cases=[{"name": "A", "moment_kNm": 1e6}]))
    assert (counted.passed, counted.governing.kind) == (False, "buckling")
    assert "buckling under still-water shear" in counted.not_checked


def test_a_container_ship_can_pass_the_ultimate_check_and_fail_on_stress_and_inertia():
    assessment = hc.check(with_ship("container-ship", still_water_hogging_kNm=3.9e6))
    failing = {check.kind for check in assessment.checks if not check.passed}
    assert assessment.passed is False and failing - {"buckling"} == {"bending-stress", "inertia"}
