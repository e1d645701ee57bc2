"""The criteria for bending stress, shear stress and inertia.

All expected values are hand-derived from the rules' formulas, for a box of 32 × 18 m with 30 mm
plating. Per mm of thickness its inertia is 2 × 0.032 × 9² + 2 × 0.001 × 18³/12 = 6.156 m⁴, and the
first moment of a quarter of it is 0.001 × (16 × 9 + 9 × 4.5) = 0.1845 m³.
"""

import pytest

import hullcollapse as hc
from tests.helpers import noted, plate, section, warned
from tests.rules.ships import by_name, codes, ship, with_plate

INERTIA = 6.156
CASE = {"name": "A", "moment_kNm": 1e6, "shear_kN": -20_000}
# For L = 200 m, B = 32 m and Cb = 0.8, under UR S11.
HOGGING, SAGGING, SHEAR = 1_896_960, 2_059_200, 28_080


def hull(deck=None, side=None, cases=(CASE,), corrosion=2, **particulars):
    panels = [
        plate("bottom", (0, 0), (16_000, 0), thickness=30),
        plate("side", (16_000, 0), (16_000, 18_000), thickness=30) | (side or {}),
        plate("deck", (16_000, 18_000), (0, 18_000), thickness=30) | (deck or {}),
    ]
    return section(
        *(panel | {"corrosion": corrosion} for panel in panels),
        symmetric=True,
        material=235,
        ship=ship(**{"type": "other"} | particulars),
        load_cases=cases,
    )


def checks(*arguments, **particulars):
    return by_name(hc.check(hull(*arguments, **particulars)))


def bending(moment, thickness, lever=9):
    return pytest.approx(moment * lever / (INERTIA * thickness) / 1000, rel=1e-5)


def shear(force, thickness):
    return pytest.approx(force * 0.1845 / INERTIA / thickness, rel=1e-5)


def waves(assessment):
    loads = assessment.loads
    return [loads.wave_positive_shear_kN, loads.wave_negative_shear_kN]


@pytest.mark.parametrize(
    ("position", "moment", "positive", "negative"),
    # A = 190 × 0.8/(110 × 1.5) = 0.92121.
    [
        (0.1, 0.25, 0.46 * 0.92121, 0.46),
        (0.25, 0.625, 0.92 * 0.92121, 0.92),
        (0.5, 1, 0.7, 0.7),
        (0.8, 4 / 7, 1, 0.92121),
    ],
)
def test_s11_wave_loads(position, moment, positive, negative):
    found = hc.check(hull(position=position))
    moments = [found.loads.wave_hogging_kNm, found.loads.wave_sagging_kNm]
    assert found.rule == "s11" and moments == pytest.approx([moment * HOGGING, moment * SAGGING])
    assert waves(found) == pytest.approx([positive * SHEAR, negative * SHEAR], rel=1e-5)


def test_s11_takes_a_block_coefficient_of_at_least_0_6():
    found = hc.check(hull(block_coefficient=0.5))
    assert found.loads.wave_hogging_kNm == pytest.approx(HOGGING * 0.6 / 0.8)
    assert by_name(found)["least inertia"].demand == pytest.approx(112.32 * 1.3 / 1.5)
    assert warned(found, "For a ship with Cb = 0.5")


def test_s11_uses_gross_scantlings():
    found = checks()
    hogging, sagging = found["A, hogging, bending stress"], found["A, sagging, bending stress"]
    assert (hogging.demand, hogging.capacity) == (bending(1e6 + HOGGING, 30), 175)
    assert sagging.demand == bending(SAGGING - 1e6, 30)
    stress = found["A, shear stress"]
    assert (stress.demand, stress.capacity) == (shear(20_000 + 0.7 * SHEAR, 30), 110)
    assert stress.member.startswith("side (30 mm) at y = ") and stress.member.endswith("9.000 m")
    modulus, inertia = found["least keel modulus"], found["least inertia"]
    assert [modulus.demand, inertia.demand] == pytest.approx([18.72, 112.32])
    assert [modulus.capacity, inertia.capacity] == pytest.approx([20.52, 184.68], rel=1e-5)
    kinds = [check.kind for check in (hogging, stress, modulus, inertia)]
    assert kinds == ["bending-stress", "shear-stress", "modulus", "inertia"]


def test_s11_does_not_count_a_voluntary_addition():
    extra = {"thickness": None, "strakes": [{"thickness": 33, "voluntary_addition": 3}]}
    assert checks(extra, extra)["A, hogging, bending stress"].demand == bending(1e6 + HOGGING, 30)


def test_s7_requires_a_tenth_less_of_a_gauged_ship():
    gauged = hull({"thickness": None, "strakes": [{"thickness": 30, "gauged": 29}]})
    modulus = by_name(hc.check(gauged, scantlings="gauged"))["least deck modulus"]
    assert modulus.demand == pytest.approx(0.9 * 18.72)


def test_the_ultimate_check_is_marked_as_not_being_s11s():
    found = hc.check(hull())
    check = by_name(found)["A, hogging, ultimate moment"]
    ultimate = hc.analyse(hull(), curve="csr", scantlings="net50").hogging.ultimate_moment_kNm
    assert check.demand == pytest.approx(1e6 + 1.2 * HOGGING)
    assert check.capacity == pytest.approx(ultimate / 1.21, rel=1e-3)
    assert check.clause.startswith("not UR S11") and check.unconfirmed == ("γW", "γM", "γDB")
    assert check.required and warned(found, "is not part of UR S11")
    assert not checks(length_m=149)["A, hogging, ultimate moment"].required
    given = {"ultimate_wave_factor": 1, "ultimate_material_factor": 1, "double_bottom_factor": 1}
    check = checks(overrides=given)["A, hogging, ultimate moment"]
    assert (check.demand, check.unconfirmed) == (pytest.approx(1e6 + HOGGING), ())


def test_towards_the_ends_the_bending_stress_is_required_only_if_the_user_gives_it():
    found = hc.check(hull(position=0.2))
    assert not by_name(found)["A, hogging, bending stress"].required
    assert "the class society's own criteria for the ends of the ship" in found.not_checked
    check = checks(position=0.2, overrides={"sea_bending_stress_MPa": 150})
    assert check["A, hogging, bending stress"].required
    assert check["A, hogging, bending stress"].capacity == 150


def test_each_member_has_the_permissible_stress_of_its_steel():
    # Between flanges of AH36, the mild steel side starts 1 m from each. 8/175 exceeds 9 × 0.72/175.
    strong = {"thickness": 30, "material": "AH36"}
    strakes = [strong | {"width": 1000}, {"thickness": 30, "width": 16_000}, strong]
    mixed = hull({"material": "AH36"}, {"thickness": None, "strakes": strakes})
    mixed = mixed.changed(panels=[mixed.panels[0].changed(material="AH36"), *mixed.panels[1:]])
    check = by_name(hc.check(mixed))["A, hogging, bending stress"]
    assert (check.demand, check.factors) == (bending(1e6 + HOGGING, 30, lever=8), {"k": 1})
    assert check.member.startswith("side, strake 2 (30 mm)")


def test_a_given_material_factor_applies_on_its_side_of_the_neutral_axis():
    check = checks(overrides={"deck_material_factor": 0.5})["A, hogging, bending stress"]
    assert check.factors == {"k": 1} and check.member.endswith("z = 0.000 m")
    both = {"deck_material_factor": 0.5, "keel_material_factor": 0.8}
    assert checks(overrides=both)["A, hogging, bending stress"].capacity == 175 / 0.8


@pytest.mark.parametrize(("rule", "share"), [("s11", 0.95), ("csr", 0.95), ("s11a", 1)])
def test_a_coaming_has_the_lever_of_ur_s5_except_under_s11a(rule, share):
    # At a quarter of the breadth, 0.9 + 0.2 x/B is 0.95.
    points = (8000, 18_000), (8000, 21_000)
    coaming = with_plate(hull(corrosion=0, wave_hogging_kNm=2e6), points, corrosion=0)
    section = hc.properties(coaming)
    check = by_name(hc.check(coaming, rule=rule))["A, hogging, bending stress"]
    moment = 1e6 + 2e6 * (1.05 if rule == "csr" else 1)
    lever = share * (21 - section.neutral_axis_m)
    assert check.demand == pytest.approx(moment * lever / section.inertia_m4 / 1000)
    assert check.member.startswith("added")


CONTAINER = {"type": "container", "waterplane_coefficient": 0.85, "bow_flare": 1}


@pytest.mark.parametrize(
    ("position", "expected"),
    [
        (0.075, [71_842 / 2, 97_419 * 0.625]),
        (0.2, [71_842, 97_419]),
        (0.45, [58_808, 58_808]),
        (0.7, [108_428, 76_586]),
    ],
)
def test_s11a_wave_shear(position, expected):
    size = {"length_m": 300, "breadth_m": 48, "draught_m": 14.5, "block_coefficient": 0.68}
    found = hc.check(hull(position=position, **CONTAINER | size))
    assert waves(found) == pytest.approx(expected, rel=1e-5)


def test_s11a_uses_net50_scantlings():
    found = checks(**CONTAINER, wave_hogging_kNm=2e6, wave_shear_kN=30_000)
    stress, inertia = found["A, hogging, bending stress"], found["A, hogging, inertia"]
    assert (stress.demand, stress.capacity) == (bending(3e6, 29), pytest.approx(189.516, rel=1e-5))
    assert (inertia.demand, inertia.kind) == (pytest.approx(1.55 * 200 * 0.3), "inertia")
    assert inertia.capacity == pytest.approx(29 * INERTIA, rel=1e-5)
    stress = found["A, shear stress"]
    assert (stress.demand, stress.capacity) == (shear(50_000, 29), pytest.approx(120.07, rel=1e-4))


@pytest.mark.parametrize(("position", "hogging", "sagging"), [(0.5, 10, 50), (0.6, 50, 10)])
def test_s11a_pairs_each_moment_with_a_direction_of_shear(position, hogging, sagging):
    # The still-water shear force of −20 MN relieves the positive wave shear force of 30 MN.
    found = checks(**CONTAINER, position=position, wave_shear_kN=30_000)
    for direction, force in (("hogging", hogging), ("sagging", sagging)):
        assert found[f"A, {direction}, plate buckling"].working[1].value == 1000 * force


def test_s11a_also_checks_buckling_with_the_greatest_moment_and_shear_of_any_case():
    waves = {"wave_hogging_kNm": 2e6, "wave_shear_kN": 30_000}
    found = checks(
        cases=[CASE, {"name": "B", "moment_kNm": 0, "shear_kN": 5000}], **CONTAINER | waves
    )
    moment, force, *_ = found["sea envelope, hogging, plate buckling"].working
    assert (moment.value, force.value) == (3e6, 35_000)
    assert not any("envelope" in name for name in checks(**CONTAINER))


def test_a_pressure_that_acts_in_buckling_is_not_said_to_have_no_effect_at_all():
    dry = hc.example("container-ship")
    panels = [p.changed(pressure=0.1) if p.name == "inner bottom" else p for p in dry.panels]
    before, after = hc.check(dry), hc.check(dry.changed(panels=panels))
    name = "sea, hogging, stiffener buckling"
    assert by_name(after)[name].utilisation > by_name(before)[name].utilisation
    assert warned(after, "In the ultimate moment: Lateral pressure has no effect")


def test_whipping():
    wide = CONTAINER | {"breadth_m": 32.3, "wave_hogging_kNm": 2e6}
    without, found = hc.check(hull(**wide)), hc.check(hull(**wide, whipping_factor=1.3))
    check, usual = (
        by_name(found)[f"A, hogging, {name}"] for name in ("whipping", "ultimate moment")
    )
    assert (check.demand, check.capacity) == (pytest.approx(1e6 + 1.05 * 1.3 * 2e6), usual.capacity)
    assert "whipping" in set(without.not_checked) - set(found.not_checked)
    assert "no-whipping" in codes(without) - codes(found)
    assert warned(hc.check(hull(whipping_factor=1.3)), 'applies only with rule = "s11a"')


@pytest.mark.parametrize(
    ("position", "factors"),
    # n = 0.58 × 1.5/0.8 = 1.0875, and 0.52 Cw L B Cb = 25,958.4 kN.
    [(0.25, [0.92, 0.92 * 1.0875]), (0.5, [0.7 * 1.0875] * 2), (0.8, [1.0875, 1])],
)
def test_csr_wave_shear(position, factors):
    found = hc.check(hull(type="tanker", position=position))
    assert waves(found) == pytest.approx([25_958.4 * factor for factor in factors])


@pytest.mark.parametrize(
    ("condition", "position", "on_wave", "bending_limit", "shear_limit"),
    [
        ("sea", 0.5, 1.05, 190, 120),
        ("sea", 0.2, 1.05, 165, 120),
        ("harbour", 0.5, 0, 143, 105),
        ("harbour", 0.95, 0, 105, 105),
        ("flooded", 0.5, 0.8, 190, 120),
    ],
)
def test_csr_stresses(condition, position, on_wave, bending_limit, shear_limit):
    found = checks(
        cases=[CASE | {"condition": condition}],
        type="bulk-carrier",
        position=position,
        wave_hogging_kNm=2e6,
        wave_shear_kN=30_000,
    )
    sigma, tau = found["A, hogging, bending stress"], found["A, shear stress"]
    assert (sigma.demand, sigma.capacity) == (bending(1e6 + on_wave * 2e6, 29), bending_limit)
    assert (tau.demand, tau.capacity) == (shear(20_000 + on_wave * 30_000, 29), shear_limit)


def test_a_tankers_full_load_moment_has_the_permissible_stress_at_sea():
    check = checks(type="tanker", full_load_sagging_kNm=1.5e6, wave_sagging_kNm=2e6)
    found = check["full load, sagging, bending stress"]
    assert (found.demand, found.capacity) == (bending(1.5e6 + 2.1e6, 29), 190)


def test_the_csrs_values_are_marked_as_unconfirmed_until_they_are_given():
    names = "A, hogging, bending stress", "A, shear stress"
    found = checks(type="tanker")
    assert [found[name].unconfirmed for name in names] == [("fβ", "σperm"), ("fβ", "Fwv")]
    given = {"heading_factor": 1, "sea_bending_stress_MPa": 180}
    found = checks(type="tanker", overrides=given, wave_shear_kN=30_000)
    assert [found[name].unconfirmed for name in names] == [(), ()]
    assert (found[names[0]].demand, found[names[0]].capacity) == (bending(1e6 + HOGGING, 29), 180)


OWN = {"wave_hogging_kNm": 2e6, "wave_sagging_kNm": 2e6, "wave_shear_kN": 10_000}


def test_user_defined_stresses_are_checked_only_if_they_are_given():
    assert hc.check(hull(**OWN)).not_checked == ("bending stress", "shear stress", "buckling")
    limits = {"permissible_bending_stress_MPa": 160, "permissible_shear_stress_MPa": 90}
    found = hc.check(hull({"material": "AH36"}, **OWN | limits))
    sigma, tau = by_name(found)["A, hogging, bending stress"], by_name(found)["A, shear stress"]
    assert (found.rule, found.not_checked) == ("own", ("buckling",))
    assert (sigma.demand, sigma.capacity) == (bending(3e6, 29), 160)
    assert (tau.demand, tau.capacity) == (shear(30_000, 29), 90)


def test_an_unsymmetric_section_bends_about_an_inclined_axis():
    # An angle with legs of 1000 × 10 mm. With the centroid at 250 mm, I = 5/24 and Iyz = −1/8, in
    # 10¹⁰ mm⁴. The stress at the top is M (0.75 − 0.6 × 0.25)/(5/24 − 0.6/8), or 1.25 × M z/I.
    loads = {"still_water_hogging_kNm": 100, "wave_hogging_kNm": 0}
    angle = section(
        plate("angle", (0, 1000), (0, 0), (1000, 0)),
        ship=loads | {"permissible_bending_stress_MPa": 100},
    )
    free, fixed = (hc.check(angle, fixed_axis=fixed) for fixed in (False, True))
    stresses = [by_name(found)["sea, hogging, bending stress"].demand for found in (free, fixed)]
    assert stresses == pytest.approx([45, 36], rel=1e-3)
    assert "stress-with-inclined-axis" in codes(fixed) - codes(free)


def test_a_section_without_a_web_does_not_pass_a_shear_check():
    found = hc.check(hull(side={"openings": [(0, 18_000)]}))
    assert {"shear stress", "buckling"} <= set(found.not_checked) and "shear-no-web" in codes(found)


def test_an_element_table_has_only_its_bending_stress_checked():
    rows = [
        {"kind": "hard_corner", "y": y, "z": z, "area": 600_000}
        for y in (-16_000, 16_000)
        for z in (0, 18_000)
    ]
    table = hull().changed(panels=[], elements=rows, symmetric=False)
    found, inertia = hc.check(table), hc.properties(table).inertia_m4
    assert by_name(found)["A, hogging, bending stress"].demand == bending(
        1e6 + HOGGING, inertia / INERTIA
    )
    assert found.not_checked == ("shear stress", "buckling") and noted(found, "no shear flow")
