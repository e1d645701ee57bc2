"""Rule loads and checks. All expected values are hand-derived from the rules' equations."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.rules.closed_forms import caldwell, closed_forms
from hullcollapse.rules.design_loads import rule_loads
from hullcollapse.rules.registry import RULES
from tests.helpers import SHIPS, box, moments, refused, stiffened_box, warned
from tests.rules.ships import assessed, by_name, ship, with_ship


def loads(rule="csr", **changes):
    return list(vars(rule_loads(ship(**changes), (), RULES[rule], ["sea"]).summary).values())[:4]


@pytest.mark.parametrize(
    ("length", "breadth", "expected"),
    [
        # Cw = 9.75, 10.75 and 9.75; so Cw L² B = 12.48e6, 66.048e6 and 170.625e6.
        (200, 32, [1_896_960, 2_062_944, 1_304_160, 967_449.6]),
        (320, 60, [10_039_296, 10_917_734.4, 6_902_016, 5_120_040.96]),
        (500, 70, [25_935_000, 28_204_312.5, 17_830_312.5, 13_226_850]),
    ],
)
def test_csr_moments(length, breadth, expected):
    assert loads(length_m=length, breadth_m=breadth) == pytest.approx(expected)


def test_csr_moments_along_the_length():
    assert np.divide(loads(position=0.2), loads()) == pytest.approx([0.5, 0.5, 0.575, 0.575])
    assert np.divide(loads(position=0.95), loads()) == pytest.approx([1 / 7, 1 / 7, 0.075, 0.075])


@pytest.mark.parametrize(
    ("length", "c", "sagging"),
    # With CW = 1, Lref = 315; √(L/Lref) is 0.8 and 1.1.
    [
        (201.6, 1 - 1.5 * 0.2**2.2, 4.5 * 1.2 / (0.8 * 201.6**0.3)),
        (381.15, 1 - 0.45 * 0.1**1.7, 4.5 * 1.2 / (0.8 * 381.15**0.3)),
    ],
)
def test_s11a_moments(length, c, sagging):
    given = {
        "length_m": length,
        "breadth_m": length / 7,
        "block_coefficient": 0.64,
        "waterplane_coefficient": 1,
        "bow_flare": 1,
    }
    base = 1.275 * length**3 * c * 7**-0.8
    assert loads("s11a", **given) == [
        pytest.approx(base * 0.192 * 12**0.5),
        pytest.approx(base * sagging),
        None,
        None,
    ]
    assert loads("s11a", **given, position=0.8)[:2] == pytest.approx(
        [base * 0.192 * 12**0.5 / 4, base * sagging / 2]
    )


def test_the_users_moments_replace_the_rules():
    given = ship(wave_hogging_kNm=5, still_water_sagging_kNm=2e6)
    found, _, findings, *_ = rule_loads(given, (), RULES["csr"], ["sea"])
    warnings = [finding.text for finding in findings]
    assert (found.wave_hogging_kNm, found.still_water_sagging_kNm) == (5, 2e6)
    assert len(warnings) == 1 and "below the rule's" in warnings[0]


@pytest.mark.parametrize(
    ("name", "check", "still_water", "on_still_water", "on_wave", "on_capacity"),
    [
        ("double-hull-tanker", "sea, hogging", 2.7e6, 1, 1.26, 1.21),
        ("double-hull-tanker", "sea, sagging", 2.1e6, 1, 1.26, 1.1),
        ("double-hull-tanker", "full load, sagging", 1.6e6, 1, 1.365, 1.1),
        ("double-hull-tanker", "harbour, hogging", 4e6, 1, 0.48, 1.21),
        ("double-hull-tanker", "collision, sagging", 2.1e6, 1.1, 0.67, 1.1),
        ("bulk-carrier", "harbour, hogging", 2.6e6, 1, 0.48, 1.375),
        ("bulk-carrier", "flooded, hogging", 2.3e6, 1, 0.96, 1.1),
        ("container-ship", "sea, hogging", 2.7e6, 1, 1.2, 1.2075),
        ("container-ship", "sea, sagging", 3e5, 1, 1.2, 1.05),
    ],
)
def test_partial_factors(name, check, still_water, on_still_water, on_wave, on_capacity):
    assessment, hull = assessed(name), hc.example(name)
    found = by_name(assessment)[check]
    wave = getattr(assessment.loads, f"wave_{found.direction}_kNm")
    # B/16 in from the side, and 0.6 D down from the deck.
    damage = (
        hc.Damage(name="rule", box=((21_000 - 2625, 8400), (30_000, 30_000)))
        if "collision" in check
        else None
    )
    ultimate = moments(
        hull, curve=assessment.rule, scantlings="net50", fixed_axis=True, damage=damage
    )
    assert found.demand_kNm == pytest.approx(on_still_water * still_water + on_wave * wave)
    assert found.capacity_kNm == pytest.approx(
        ultimate[int(found.direction == "sagging")] / on_capacity
    )


@pytest.mark.parametrize("name", SHIPS)
def test_the_examples_pass_with_believable_margins(name):
    assessment = assessed(name)
    assert assessment.passed and not warned(assessment, "corrosion additions")
    assert 0.75 < max(check.utilisation or 0 for check in assessment.checks) < 1


def test_a_thinned_ship_fails_with_status_1(run, tmp_path):
    hull = hc.example("bulk-carrier")
    thin = [panel.changed(thickness=14) if panel.name == "deck" else panel for panel in hull.panels]
    hc.write(hull.changed(panels=thin), tmp_path / "thin.toml")
    text = run("check thin.toml --working", 1).out
    assert all(
        words in text
        for words in (
            "FAILS",
            "not class approval",
            "unconfirmed",
            "γM 1.1",
            "Ch 5 Sec 2",
            "0.19 fm Cw",
        )
    )


@pytest.mark.parametrize(
    ("name", "changes", "check", "reason"),
    [
        (
            "container-ship",
            {"still_water_sagging_kNm": None},
            "sea, sagging",
            "give still_water_sagging_kNm",
        ),
        ("container-ship", {"bow_flare": None}, "sea, sagging", "give bow_flare"),
        ("container-ship", {"block_coefficient": 0.5}, "sea, hogging", "Cb = 0.5 is outside"),
        ("frigate", {"length_m": 120}, "sea, hogging", "for L ≥ 150 m"),
        ("frigate", {"length_m": 80}, "least inertia", "L = 80 is outside"),
        ("frigate", {"position": 0.2}, "least inertia", "amidships"),
        ("frigate", {}, "grounding, hogging", "give grounding_height_m"),
    ],
)
def test_a_check_that_cannot_be_made_is_neither_passed_nor_zero(name, changes, check, reason):
    found = by_name(hc.check(with_ship(name, **changes)))[check]
    assert reason in found.reason
    assert (found.passed, found.utilisation, found.demand_kNm, found.capacity_kNm) == (None,) * 4


def test_no_check_made_is_no_pass():
    assert hc.check(with_ship("frigate", length_m=80)).passed is None


def test_unconfirmed_values_are_marked_until_overridden():
    assert by_name(assessed("frigate"))["collision, sagging"].unconfirmed == (
        "γSD",
        "γWD",
        "extent",
    )
    given = {
        "damaged_still_water_factor": 1,
        "damaged_wave_factor": 1,
        "collision_depth_m": 1,
        "collision_height_m": 2,
        "deck_material_factor": 1,
    }
    result = hc.check(with_ship("frigate", overrides=given))
    collision, deck = by_name(result)["collision, sagging"], by_name(result)["least deck modulus"]
    assert collision.demand == pytest.approx(60_000 + result.loads.wave_sagging_kNm)
    assert (collision.unconfirmed, deck.unconfirmed, deck.factors) == ((), (), {"k": 1})


def test_departures_from_the_rule_and_likely_input_errors_are_reported():
    assert warned(hc.check(box(ship=ship(length_m=100))), "gross scantlings")
    assert warned(hc.check(box(ship=ship(length_m=100))), "the section measures 2 m")
    assert warned(hc.check(with_ship("container-ship", breadth_m=33)), "Whipping")
    assert warned(
        hc.check(hc.example("container-ship"), curve="adaptable"), "do not show compliance"
    )
    assert warned(
        hc.check(hc.example("container-ship").changed(method={"residual_stress": 0.1})),
        "ignore these options of the file's",
    )
    with refused("ship: missing"):
        hc.check(box())
    with refused("choose csr or s11 or s11a"):
        hc.check(box(ship=ship(type="other", length_m=60)))


def test_caldwell():
    # The deck gives 200 × 10; the bottom balances it at two thirds of its yield force.
    assert (
        caldwell(
            np.array([0.0, 5]), np.array([10.0, 10]), np.array([300.0, 300]), np.array([300.0, 200])
        )
        == 10_000
    )


def test_single_step():
    result = hc.analyse(stiffened_box(), peak_stress=0.5)
    deck = [
        row
        for row in hc.element_table(result)
        if (row["panel"], row["kind"]) == ("deck", "stiffened")
    ]
    lost, arm, area = 3 * 6800 / 2, deck[0]["z"] - 500, 74_400
    drop = lost * arm / (area - lost)
    inertia = result.section.inertia_m4 * 1e12 - lost * arm**2 - (area - lost) * drop**2
    forms = {form.name: form for form in closed_forms(result)}
    assert forms["single-step"].sagging_kNm == pytest.approx(315 * inertia / (500 + drop) / 1e6)
    assert (
        result.sagging.ultimate_moment_kNm
        < forms["caldwell"].sagging_kNm
        < forms["fully-plastic"].sagging_kNm
    )


def test_a_negative_moment_is_refused_with_advice_to_give_a_magnitude():
    with pytest.raises(hc.InputError, match=r"sagging_kNm: moments are magnitudes.*write 300000,"):
        hc.example("bulk-carrier").ship.changed(still_water_sagging_kNm=-300_000)


def test_a_departure_from_the_rules_method_names_the_settings_of_both():
    # The expected settings are those given here, and those that UR S11A prescribes.
    options = {"curve": "csr", "scantlings": "gross", "panels": {"deck": {"residual_stress": 0.1}}}
    assert warned(
        hc.check(box(ship=ship(length_m=160)), rule="s11a", **options),
        'use curve = "csr", scantlings = "gross" and a user-defined `panels` option, but the rule '
        'prescribes curve = "s11a", scantlings = "net50" and no `panels` option.',
    )
