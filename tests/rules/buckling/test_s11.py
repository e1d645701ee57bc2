"""UR S11.5. The expected values are hand-derived, in the rule's own units of m, cm and mm."""

from math import pi, sqrt

import pytest
from pytest import approx

from hullcollapse.rules.buckling.deductions import standard_deduction
from tests.helpers import bars, plate, section, tube
from tests.rules.buckling.cases import (
    DECK_FIELD,
    DECK_STIFFENER,
    PLATE,
    SHEAR,
    STIFFENER,
    Checked,
    E,
    hull,
    mode,
)

TEE = "T 250x10+100x14"


def critical(elastic, yield_stress=315):
    if elastic <= yield_stress / 2:
        return elastic
    return yield_stress * (1 - yield_stress / (4 * elastic))


def column_stress(hw, tw, bf, tf, tp=12, s=800, span_m=4.0):
    parts = [(s, tp, -tp / 2), (tw, hw, hw / 2), (bf, tf, hw + tf / 2)]
    area = sum(b * h for b, h, _ in parts)
    centroid = sum(b * h * z for b, h, z in parts) / area
    inertia = sum(b * h**3 / 12 + b * h * (z - centroid) ** 2 for b, h, z in parts)
    return 0.001 * E * (inertia / 1e4) / (area / 100 * span_m**2)


def torsional_stress(shape, hw, tw, bf, tf, stress, tp=12, s=0.8, span=4.0):
    kp = max(1 - stress / (0.9 * 4 * E * (tp / 800) ** 2), 0.1 if bf else 0)
    C = kp * E * tp**3 / (3 * s * (1 + 1.33 * kp * hw * tp**3 / (1000 * s * tw**3))) * 1e-3
    It = (hw * tw**3 + (bf * tf**3 * (1 - 0.63 * tf / bf) if bf else 0)) / 3 * 1e-4
    Ip = (hw**3 * tw / 3 + hw**2 * bf * tf) * 1e-4
    bracket = tf * (bf**2 + 2 * bf * hw + 4 * hw**2) + 3 * tw * bf * hw
    Iw = {
        "FB": hw**3 * tw**3 / 36,
        "T": tf * bf**3 * hw**2 / 12,
        "L": bf**3 * hw**2 / (12 * (bf + hw) ** 2) * bracket,
    }[shape] * 1e-6
    K = C * span**4 / (pi**4 * E * Iw) * 1e6
    m = next(m for m in range(1, 99) if m**2 * (m + 1) ** 2 >= K)
    return pi**2 * E * Iw / (1e4 * Ip * span**2) * (m**2 + K / m**2) + 0.385 * E * It / Ip


@pytest.mark.parametrize(
    ("thickness", "capacity"),
    # σE = 0.9 × 4 × 206,000 (t/800)² is 115.875 and 296.64. The second is over σF/2.
    [(10, 115.875), (16, 315 * (1 - 315 / (4 * 296.64)))],
)
def test_a_longitudinally_stiffened_plate(thickness, capacity):
    checked = Checked(hull(TEE, deck={"thickness": thickness}), "s11")
    assert checked.utilisation(PLATE, DECK_FIELD, checked.moment(100)) == approx(100 / capacity)
    assert checked.utilisation(PLATE, DECK_FIELD, checked.moment(-100)) == 0
    assert not checked.findings and not checked.omitted


def test_a_stress_gradient_raises_the_buckling_stress():
    checked = Checked(hull(side={"stiffeners": bars(2200)}), "s11")
    axis = checked.elastic.division.properties.neutral_axis_m * 1000
    psi = (2200 - axis) / (3000 - axis)
    # The section is unsymmetric by one bar, which tilts its neutral axis very slightly.
    expected = 100 / critical(0.9 * 8.4 / (psi + 1.1) * E * (12 / 800) ** 2)
    moment = checked.moment(100, 2400 + 3000j)
    assert checked.utilisation(PLATE, 2400 + 2600j, moment) == approx(expected, rel=2e-3)


def test_a_field_across_the_neutral_axis_takes_psi_as_zero_in_both_directions():
    checked = Checked(hull(), "s11")
    expected = 100 / (0.9 * 8.4 / 1.1 * E * (12 / 3000) ** 2)
    for stress in (100, -100):
        assert checked.utilisation(PLATE, 2400 + 1500j, checked.moment(stress)) == approx(expected)


@pytest.mark.parametrize(
    ("framing", "c", "codes"),
    [({"span": 600}, 1.3, []), ({"frame_spacing": 600}, 1.05, ["buckling-frames-assumed"])],
)
def test_a_transversely_stiffened_plate(framing, c, codes):
    checked = Checked(hull(deck=framing), "s11")
    elastic = 0.9 * c * (1 + (0.6 / 4.8) ** 2) ** 2 * E * (12 / 600) ** 2
    assert checked.utilisation(PLATE, 3000j, checked.moment(60)) == approx(60 / elastic)
    assert checked.codes == codes


def test_each_strake_of_a_transversely_framed_side_has_its_own_stress():
    strakes = [{"thickness": 10, "width": 2400}, {"thickness": 20}]
    side = {"thickness": None, "strakes": strakes, "frame_spacing": 600}
    checked = Checked(hull(side=side), "s11")
    moment = checked.moment(80, 2400 + 2400j)
    elastic = 0.9 * 1.05 * (1 + 0.2**2) ** 2 * 2.1 / 1.1 * E * (10 / 600) ** 2
    assert checked.utilisation(PLATE, 2400 + 1000j, moment) == approx(80 / elastic)
    assert checked.values(PLATE, 2400 + 2700j, moment)["tb"] == 20


def test_the_working_stress_is_at_least_30_over_k_on_the_compressed_side():
    checked = Checked(hull(TEE, deck={"thickness": 10}), "s11")
    assert checked.utilisation(PLATE, DECK_FIELD, -1e-9) == approx(30 / 0.78 / 115.875)
    assert checked.working(STIFFENER, DECK_STIFFENER, -1e-9).demand == approx(1.1 * 30 / 0.78)
    assert checked.utilisation(PLATE, DECK_FIELD, 1e-9) == 0
    assert checked.utilisation(STIFFENER, DECK_STIFFENER, 1e-9) == 0


@pytest.mark.parametrize("span", [600, 4000])
def test_shear_buckling_takes_the_greatest_stress_in_the_field(span):
    checked = Checked(hull(span=span), "s11")
    # τ = F S/(2 t I) at the neutral axis of a box with thin walls.
    first_moment = 4800 * 12 * 1500 + 2 * 12 * 1500**2 / 2
    inertia = 2 * 4800 * 12 * 1500**2 + 2 * 12 * 3000**3 / 12
    stress = 1e6 * first_moment / (2 * 12 * inertia)
    s, longer = sorted([span, 3000])
    capacity = critical(0.9 * (5.34 + 4 * (s / longer) ** 2) * E * (12 / s) ** 2, 315 / sqrt(3))
    for force in (1000, -1000):
        assert checked.utilisation(SHEAR, 2400 + 1500j, 0, force) == approx(stress / capacity)


@pytest.mark.parametrize(
    ("profile", "stress", "words", "beta", "elastic"),
    [
        ("T 100x10+80x12", 100, "column", 1.1, column_stress(100, 10, 80, 12)),
        ("FB 80x14", 100, "column", 1.1, column_stress(80, 14, 0, 0)),
        ("FB 250x12", 100, "torsional", 1.1, torsional_stress("FB", 250, 12, 0, 0, 100)),
        # The plating has buckled, so kp is 0 for the flat bar and 0.1 for the tee.
        ("FB 250x12", 200, "torsional", 1.1, torsional_stress("FB", 250, 12, 0, 0, 200)),
        (TEE, 200, "torsional", 1.1, torsional_stress("T", 250, 10, 100, 14, 200)),
        (TEE, 100, "torsional", 1.1, torsional_stress("T", 250, 10, 100, 14, 100)),
        ("L 300x10+90x14", 100, "torsional", 1.1, torsional_stress("L", 300, 10, 90, 14, 100)),
        ("T 500x7+250x16", 100, "web", 1.0, 3.8 * E * (7 / 500) ** 2),
    ],
)
def test_each_mode_of_a_longitudinal(profile, stress, words, beta, elastic):
    checked = Checked(hull(profile), "s11")
    moment = checked.moment(stress, DECK_STIFFENER)
    expected = beta * stress / critical(elastic)
    assert checked.utilisation(STIFFENER, DECK_STIFFENER, moment) == approx(expected)
    assert f"{words} buckling" in mode(checked.working(STIFFENER, DECK_STIFFENER, moment))


@pytest.mark.parametrize(
    ("profile", "ratio"), [("L 200x10+160x10", 16), ("T 200x10+340x10", 17), ("T 200x10+300x10", 0)]
)
def test_a_flange_fails_only_beyond_15_thicknesses_as_built(profile, ratio):
    checked = Checked(hull(profile, kind="ballast"), "s11")
    working = checked.working(STIFFENER, DECK_STIFFENER, checked.moment(50))
    assert ("flange" in mode(working)) == bool(ratio)
    if ratio:
        assert (working.demand, working.capacity) == (ratio, 15)


@pytest.mark.parametrize(
    ("liquid_sides", "in_bulk", "horizontal", "expected"),
    # From the table of S11.5.2.1, for thicknesses of 8, 16, 25 and 40 mm.
    [
        (0, False, True, [0, 0, 0, 0]),
        (0, True, True, [0.5, 0.8, 1, 1]),
        (1, False, False, [0.5, 0.8, 1, 1]),
        (1, True, True, [2, 2, 2.5, 3]),
        (2, False, False, [2, 2, 2.5, 3]),
        (2, False, True, [2, 2.4, 3.75, 4]),
    ],
)
def test_the_standard_deductions(liquid_sides, in_bulk, horizontal, expected):
    found = [standard_deduction(t, liquid_sides, in_bulk, horizontal) for t in (8, 16, 25, 40)]
    assert found == approx(expected)


@pytest.mark.parametrize(
    ("lower", "upper", "expected"),
    # The thicknesses left of the bottom and lower side (12 mm), and of the 20 mm inner bottom.
    [
        ("ballast", "cargo-oil", (10, 11.4, 17)),
        ("ballast", "dry-space", (10, 11.4, 18)),
        ("dry-bulk", "void", (11.4, 11.4, 19)),
        ("fuel", "accommodation", (12, 12, 20)),
    ],
)
def test_the_compartments_set_the_deductions(lower, upper, expected):
    inner_bottom = plate("inner bottom", (-2400, 1000), (2400, 1000), thickness=20)
    spaces = [{"kind": lower, "at": (0, 500)}, {"kind": upper, "at": (0, 2000)}]
    checked = Checked(hull(None, inner_bottom, compartments=spaces), "s11")
    found = [checked.values(PLATE, point)["tb"] for point in (0j, 2400 + 500j, 1000j)]
    assert found == approx(expected)


@pytest.mark.parametrize(("rise", "expected"), [(1100, 10), (1140, 11.4)])
def test_plating_is_horizontal_up_to_25_degrees(rise, expected):
    # 2400 tan 25° is 1119.
    roof = {"points": [(2400, 3000), (0, 3000 + rise), (-2400, 3000)]}
    checked = Checked(hull(deck=roof, kind="ballast"), "s11")
    assert checked.values(PLATE, 1200 + 3550j)["tb"] == approx(expected)


def test_web_and_flange_in_a_tank_each_lose_by_their_own_slope():
    checked = Checked(hull("T 120x25+80x25", kind="ballast"), "s11")
    moment = checked.moment(100)
    values = checked.values(STIFFENER, DECK_STIFFENER, moment)
    assert [values[symbol] for symbol in ("tw", "tf", "tp")] == approx([22.5, 21.25, 10])
    assert values["σE"] == approx(column_stress(120, 22.5, 80, 21.25, tp=10))


def test_without_compartments_every_enclosed_space_is_a_tank():
    coaming = plate("coaming", (0, 3000), (0, 3200), thickness=16)
    checked = Checked(hull(None, coaming, kind=None), "s11")
    found = [checked.values(PLATE, point)["tb"] for point in (0j, 2400 + 500j, 3150j)]
    assert found == approx([10, 11.4, 15.2])
    assert checked.findings[0].code == "buckling-tanks-assumed" and checked.findings[0].caveat


def test_gauged_members_get_no_deduction_but_the_others_do():
    deck = {"thickness": None, "strakes": [{"thickness": 12, "gauged": 11.5}]}
    subject = hull("FB 80x14", deck=deck, group={"gauged": 13.5}, kind="ballast")
    checked = Checked(subject, "s11", "gauged", deduct=False)
    assert [checked.values(PLATE, point)["tb"] for point in (DECK_FIELD, 0j)] == [11.5, 10]
    assert checked.values(STIFFENER, DECK_STIFFENER)["tw"] == 13.5


def test_a_deduction_that_leaves_nothing_is_reported():
    checked = Checked(hull(deck={"thickness": 2}, kind=None), "s11")
    assert "buckling-deduction-too-large" in checked.codes
    assert checked.values(PLATE, 3000j)["tb"] == approx(0.2)


def test_a_free_edge_takes_the_buckling_factor_of_an_outstand():
    ledge = plate("ledge", (2400, 3000), (2700, 3000), thickness=12)
    checked = Checked(hull(None, ledge, ledge | {"points": [(-2400, 3000), (-2700, 3000)]}), "s11")
    elastic = 0.9 * (0.425 + (300 / 4000) ** 2) * E * (12 / 300) ** 2
    assert checked.utilisation(PLATE, 2600 + 3000j, checked.moment(90)) == approx(90 / elastic)
    assert checked.codes == ["buckling-beyond-s11"]


def test_an_unstiffened_round_bilge_is_checked_as_a_shell():
    shell = plate("shell", (0, 0), (5000, 0, 2000), (5000, 5000), (0, 5000), thickness=15)
    spaces = [{"kind": "void", "at": (100, 1000)}]
    checked = Checked(section(shell, symmetric=True, span=3000, compartments=spaces), "s11")
    # K = 0.267 × 300 × (3 − 1.5 √0.0075) = 229.9 and σE = 4.655, so 0.65/λ² is 2.2 and Cax is 1.
    assert checked.utilisation(PLATE, 4414 + 586j, checked.moment(175, 0j)) == approx(175 / 315)
    assert "buckling-beyond-s11" in checked.codes


def test_a_tube_has_no_stiffener_criterion():
    assert list(Checked(tube(72), "s11").criteria) == [PLATE, SHEAR]
