"""UR S11A Annex 2. Unless a test says otherwise, values are hand-derived in the rule's units."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh
from scipy.optimize import brentq

from hullcollapse.rules.buckling import plate_factors
from hullcollapse.rules.buckling.s11a_plates import curved_utilisation
from tests.helpers import bars, plate, section, tube
from tests.rules.buckling.cases import (
    DECK_FIELD,
    DECK_STIFFENER,
    PLATE,
    STIFFENER,
    Checked,
    E,
    hull,
    mode,
)

R = 315


def reference(t, b):
    return pi**2 * E / (12 * 0.91) * (t / b) ** 2


def cx(t, b, f_long=1.0):
    lam = sqrt(R / (4 * f_long * reference(t, b)))
    return 1.13 * (1 / lam - 0.22 / lam**2) if lam > 0.565 * (1 + sqrt(1 - 0.88 / 1.13)) else 1


def three_cells():
    """Its outer deck fields are 4000 × 800 × 12, and have no stiffener on either edge."""
    return hull(None, *(plate("girder", (y, 0), (y, 3000), thickness=12) for y in (-1600, 1600)))


@pytest.mark.parametrize(("stress", "shear"), [(150, 60 / 0.7), (150 / 0.7, 0)])
def test_the_reference_plate(stress, shear):
    # σ = 150 and τ = 60 give 0.830. Without shear, the utilisation is σ/(Cx ReH).
    checked, point = Checked(three_cells(), "s11a"), 2000 + 3000j
    loads = checked.moment(stress), checked.force(shear, point)
    expected = 0.830 if shear else stress / (0.6919 * R)
    assert checked.utilisation(PLATE, point, *loads) == approx(expected, abs=5e-4)
    values = checked.values(PLATE, point, *loads)
    found = [values[symbol] for symbol in ("σE", "τc", "Cx", "e")]
    assert found == approx([41.89, 171.9, 0.6919, 1.574], rel=3e-4)


def test_the_second_combination_governs_in_high_shear_and_tension_is_ignored():
    checked, point = Checked(three_cells(), "s11a"), 2000 + 3000j
    force = checked.force(120, point)
    expected = ((70 / (0.6919 * R)) ** 1.574 + (120 / 171.9) ** 1.574) ** (1 / 1.574)
    assert checked.utilisation(PLATE, point, checked.moment(100), force) == approx(expected, 5e-4)
    in_tension = checked.utilisation(PLATE, point, checked.moment(-100), -force)
    assert in_tension == approx(120 / 171.9, 5e-4)


def test_a_transversely_stiffened_plate():
    # The reference plate, turned through a right angle, has Cy = 0.2433.
    girders = (plate("girder", (y, 0), (y, 3000)) for y in (-2000, 2000))
    checked = Checked(hull(None, *girders, deck={"frame_spacing": 800}), "s11a")
    assert checked.utilisation(PLATE, 3000j, checked.moment(60)) == approx(60 / R / 0.2433, 3e-4)


def test_a_side_in_pure_bending():
    checked = Checked(hull(), "s11a")
    lam = sqrt(R / (23.9 * reference(12, 3000)))
    expected = 100 / (1.25 * (1 / lam - 0.22 / lam**2) * R)
    assert checked.utilisation(PLATE, 2400 + 1500j, checked.moment(100)) == approx(expected, 3e-4)


def test_case_1_in_each_range_of_psi():
    found = plate_factors.longitudinal_factor(np.array([1, 0.4, 0, -0.5, -1, -2]))
    assert found == approx([4, 5.6, 8.4 / 1.1, 13.26, 23.9, 53.775])


@pytest.mark.parametrize(
    ("psi", "alpha", "expected"),
    # One row for each branch of case 2, with f1, f2 and f3 where they are not 0.
    [
        (0.5, 4, 2 * (17 / 16) ** 2 / (1.5 + 0.005 * (0.15 + 6.9 * 1.5))),
        (0.5, 10, 2 * 1.01**2 / (1.5 + 0.005 * (0.024 + 6.9 * 4.788))),
        (0, 40, 2 * (1 + 1 / 1600) ** 2 / (1 + 0.01 * (0.0015 + 6.9 * (14.5 - 0.35 / 1600)))),
        (-1, 20, 200 * 1.01**2 / (100.024 + 6.9 * 6.84)),
        (-1, 8, 200 * 1.0625**2 / (100.15 + 6.9 * 3)),
        (-1, 4, 200 * 1.25**2 / (100.6 + 6.9 * 1.1875)),
        (-1, 2.5, 200 * 1.64**2 / (101.536 + 6.9 * (1.25 - 16 / 6**4) / 2 + 23 * 0.4)),
        (-0.12, 1.4, 200 * 1.64**2 / (101.536 + 6.9 * (1.5 / 1.12 - 1) / 2 + 23 * 0.29952)),
        (-0.44, 1.2, 200 * 2.44**2 / (103.456 + 23 * 1.41016) / (1 + 0.054 * 0.102948)),
        (-0.6, 1, 5.972 * 1.6**2 / (1 + 0.09 * 0.102948)),
        (-3, 2, 5.972 * 4),
    ],
)
def test_case_2_in_each_range(psi, alpha, expected):
    found = plate_factors.transverse_factor(np.array([psi], float), np.array([alpha], float))
    assert found == approx([expected], rel=1e-6)


@pytest.mark.parametrize("alpha", [1, 1.3, 2, 4, 8, 15])
def test_case_2_follows_plate_theory(alpha):
    # From another method: Rayleigh-Ritz, with sines across the width and m half waves along it.
    n, y = np.arange(1, 41), (np.arange(2000) + 0.5) / 2000
    sines, ratios = np.sin(np.pi * n[:, None] * y), np.linspace(1, -2, 16)

    def ritz(psi, m):
        load = 2 * m**2 * (sines * (1 - (1 - psi) * y)) @ sines.T / len(y)
        return 1 / eigh(load, np.diag((m**2 + (n / alpha) ** 2) ** 2), eigvals_only=True).max()

    theory = [min(ritz(psi, m) for m in range(1, 5)) for psi in ratios]
    # The rule fits this theory. For a steep gradient it takes the least value for any length.
    bias = plate_factors.transverse_factor(ratios, np.full(16, alpha)) / theory
    assert bias.min() > 0.9 and bias.max() < 1.03


@pytest.mark.parametrize(
    ("profile", "group", "f_long"),
    [
        ("FB 200x14", {}, 1.1),
        ("FB 200x9", {}, 1 + 0.1 * 0.75**3),
        ("HP 200x12", {}, 1.3),
        ("L 200x12+90x14", {}, 1.4),
        ("T 200x6+90x14", {}, 1 + 0.3 / 8),
        ("T 200x12+90x14", {"continuous": False}, 1.0),
    ],
)
def test_the_stiffeners_restrain_the_plate(profile, group, f_long):
    checked = Checked(hull(profile, group=group), "s11a")
    moment = checked.moment(100, DECK_FIELD)
    # The field beside the corner has a stiffener on one edge only.
    for point, factor in ((DECK_FIELD, f_long), (2000 + 3000j, (1 + f_long) / 2)):
        assert checked.utilisation(PLATE, point, moment) == approx(100 / R / cx(12, 800, factor))


def test_a_field_of_two_thicknesses_has_an_equivalent_width():
    strakes = [
        {"thickness": 16, "width": 1100},
        {"thickness": 12, "width": 2600},
        {"thickness": 16},
    ]
    subject = hull("FB 200x14", deck={"thickness": None, "strakes": strakes})
    checked = Checked(subject, "s11a")
    expected = 100 / R / cx(12, 500 + 300 * 0.75**1.5, 1.1)
    assert checked.utilisation(PLATE, DECK_FIELD, checked.moment(100)) == approx(expected)


def test_stresses_are_at_net50_and_the_capacity_is_at_net():
    checked = Checked(hull("FB 200x14", deck={"corrosion": 2}), "s11a", "net50", "net")
    loads = checked.moment(100), checked.force(20, DECK_FIELD)
    values = checked.values(PLATE, DECK_FIELD, *loads)
    assert (values["σHG"], values["τHG"], values["Cx"]) == approx((100, 20, cx(10, 800, 1.1)))


@pytest.mark.parametrize(
    ("tip", "span", "K", "shear_factor"),
    # The neutral axis is at half the depth. A hanging plate has its free edge less stressed.
    [
        (3500, 4000, (0.425 + 1 / 64) * (3 - 0.75) / 2, sqrt(3) * (0.6 + 4 / 64)),
        (2500, 4000, 4 * (0.425 + 1 / 64) / 3, sqrt(3) * (0.6 + 4 / 64)),
        (3500, 250, (0.425 + 4) * (3 - 0.75) / 8, 8),
        (2500, 250, 4 * (0.425 + 4) / (3 * 4), 8),
        (1000, 4000, 4 * 0.675 * 2 / 3 + 5 / 3 * (1 + 1.14), sqrt(3) * 1.6),
    ],
)
def test_a_plate_with_a_free_edge(tip, span, K, shear_factor):
    upper = plate("fin", (500, 3000), (500, tip), span=span)
    others = [[(y, 0), (y, 3000 - tip)] for y in (-1000, 1000)] + [[(-500, 3000), (-500, tip)]]
    checked = Checked(hull(None, upper, *(upper | {"points": p} for p in others)), "s11a")
    values = checked.values(PLATE, complex(500, tip), checked.moment(50))
    lam = sqrt(R / (K * reference(10, min(span, abs(tip - 3000)))))
    assert (values["K"], values["Kτ"]) == approx((K, shear_factor))
    assert values["σc"] == approx(R / (lam**2 + 0.51))


def shell_stresses(radius, t, d, bilge):
    """Table 3."""
    K = max(0.267 * (3 - d / radius * sqrt(t / radius)), 0.4) * d**2 / (radius * t)
    if d / radius <= 0.5 * sqrt(radius / t):
        K = 1 + 2 / 3 * d**2 / (radius * t)
    lam = sqrt(R / (K * reference(t, d)))
    general = 1.233 - 0.933 * lam if lam <= 1 else 0.3 / lam**3 if lam <= 1.5 else 0.2 / lam**2
    K = sqrt(3) * sqrt(28.3 + 0.67 * d**3 / (radius**1.5 * t**1.5))
    if d / radius > 8.7 * sqrt(radius / t):
        K = sqrt(3) * 0.28 * d**2 / (radius * sqrt(radius * t))
    shear_lam = sqrt(R / (K * reference(t, d)))
    shear = min(1.274 - 0.686 * shear_lam, 1) if shear_lam <= 1.2 else 0.65 / shear_lam**2
    return R * (min(0.65 / lam**2, 1) if bilge else general), R * shear / sqrt(3)


def test_a_round_bilge():
    shell = plate("shell", (0, 0), (6000, 0, 4000), (6000, 9000), (0, 9000), thickness=8)
    checked = Checked(section(shell, symmetric=True, span=3000), "s11a")
    point = 4828 + 1172j
    loads = checked.moment(120, 0j), checked.force(40, point)
    axial, shear = shell_stresses(4000, 8, 3000, bilge=True)
    gamma = min(
        brentq(lambda g, s=s, t=t: (g * s / axial) ** 1.25 + (g * t / shear) ** 2 - 1, 0, 9)
        for s, t in ((120, 28), (84, 40))
    )
    # The arc is drawn as chords.
    assert checked.utilisation(PLATE, point, *loads) == approx(1 / gamma, rel=5e-3)


@pytest.mark.parametrize(
    ("radius", "t", "span"), [(2000, 12, 2000), (2000, 4, 2000), (2000, 1.5, 900), (300, 4, 30_000)]
)
def test_a_tube(radius, t, span):
    checked = Checked(tube(120, radius, t, span=span), "s11a")
    values = checked.values(PLATE, radius * 1j, checked.moment(50, radius * 1j), 1.0)
    assert (values["σc"], values["τc"]) == approx(shell_stresses(radius, t, span, False), rel=2e-3)
    # τ = F/(π R t) at the neutral axis.
    assert (values["σHG"], values["τHG"]) == approx((50, 1000 / (pi * radius * t)), rel=2e-3)


def test_a_slightly_curved_field_is_no_weaker_than_a_flat_one():
    deck = {"points": [(2400, 3000), (0, 3200, 20_000), (-2400, 3000)]}
    checked = Checked(hull("FB 200x14", deck=deck), "s11a")
    assert checked.values(PLATE, 400 + 3130j, -1.0)["σc"] == approx(R * cx(12, 800, 1.1), rel=0.01)


def test_the_curved_limit_state_is_solved_exactly():
    axial, shear = np.array([[1, 0, 1, 0.3, 5, 1e-9], [0, 2, 1, 0.9, 1, 1e-9]])
    eta = curved_utilisation(axial, shear)
    assert (axial / eta) ** 1.25 + (shear / eta) ** 2 == approx(1, abs=1e-12)


def stiffener_utilisations(shape, hw, tw, bf, tf, stress, shear, P=0, side=None, sniped=False):
    """Annex 2, 3 and 4, solved by bisection. `side` is CPI, or None for the worse side."""
    s, tp, span = 800, 12, 4000
    c = {"FB": 0.1, "T": 0.3, "L": 0.4}[shape]
    beff1 = s * cx(tp, s, 1 if sniped else 1 + c * min(tw / tp, 1) ** 3)
    length = span if sniped else span / sqrt(3)
    beff = min(beff1, s * min(1.12 / (1 + 1.75 / (length / s) ** 1.6), 1))
    web = tw if bf else tw * (1 - 2 * pi**2 / 3 * (hw / s) ** 2 * (1 - beff1 / s))
    As = hw * web + bf * tf
    parts = [(beff, tp, 0), (web, hw, (tp + hw) / 2), (bf, tf, (tp + tf) / 2 + hw)]
    wna = sum(b * h * z for b, h, z in parts) / (As + beff * tp)
    inertia = sum(b * h**3 / 12 + b * h * (z - wna) ** 2 for b, h, z in parts) / 1e4
    FE = (pi / span) ** 2 * E * inertia * 1e4
    cxa = (span / (2 * s) + 2 * s / span) ** 2
    cf = FE * (pi / span) ** 2 * (1 + 1 / (1 + 0.91 / cxa * (12e4 * inertia / (s * tp**3) - 1)))

    ef, Aw, Af = hw + tf / 2, hw * tw, bf * tf
    IP = (Aw * hw**2 / 3 + Af * ef**2) * 1e-4
    IT = hw * tw**3 / 3e4 * (1 - 0.63 * tw / hw) + (bf * tf**3 - 0.63 * tf**4) / 3e4
    Iw, yw = {
        "FB": (hw**3 * tw**3 / 36e6, tw / 2),
        "T": (bf**3 * tf * ef**2 / 12e6, bf / 2),
        "L": (
            Af * ef**2 * bf**2 / 12e6 * (Af + 2.6 * Aw) / (Af + Aw),
            bf - (hw * tw**2 + tf * bf**2) / (2 * As),
        ),
    }[shape]
    fixation = 1 + (span / pi) ** 2 * 1e-3 / sqrt(Iw * (0.75 * s / tp**3 + hw / tw**3))
    torsional = E / IP * (fixation * pi**2 * Iw / span**2 * 100 + 0.385 * IT)
    warping = (
        E * yw * ef * span / hw * 1e-3 * (pi / span) ** 2 * (1 / (1 - 0.4 * R / torsional) - 1)
    )

    def Pz(g, sx, tau):
        tau1 = max(g * tau - tp * sqrt(R * E * (1.47 / span**2 + 0.49 / s**2)), 0)
        return tp / s * (g * sx * (1 + As / (s * tp)) * (pi * s / span) ** 2 + sqrt(2) * tau1)

    def excess(g, sx, tau, sense):
        Ci = sense * side if side else 1
        M1 = Ci * P * s * span**2 / (8 if sniped else 24) * 1e-3
        w = sense * wna if sniped else span * 1e-3
        w += Ci * (5 if sniped else 1) * P * s * span**4 / (384 * E * inertia) * 1e-7
        Z = inertia * 10 / (wna + tp / 2 if sense > 0 else tp / 2 + hw + tf - wna)
        bending = (FE * Pz(g, sx, tau) * w / (cf - Pz(g, sx, tau)) + M1) / Z * 1e-3
        return g * sx * (s * tp + As) / (beff1 * tp + As) + bending + warping * (sense < 0) - R

    found = {"stiffener-induced": 0, "plate-induced": 0, "overall": 0}
    for loads in ((stress, 0.7 * shear), (0.7 * stress, shear)):
        overall = brentq(lambda g, loads=loads: Pz(g, *loads) - cf, 0, 1e4)
        found["overall"] = max(found["overall"], 1 / overall)
        for name, sense in (("stiffener-induced", -1), ("plate-induced", 1)):
            trials = np.linspace(0, overall * (1 - 1e-9), 400)
            if failed := next((g for g in trials if excess(g, *loads, sense) > 0), None):
                found[name] = max(found[name], 1 / brentq(excess, 0, failed, (*loads, sense)))
    return found


@pytest.mark.parametrize(
    ("sizes", "stress", "shear", "options", "words"),
    [
        (("T", 250, 10, 100, 14), 150, 0, {}, "stiffener-induced"),
        (("L", 200, 9, 90, 12), 150, 40, {}, "stiffener-induced"),
        (("FB", 200, 16, 0, 0), 150, 40, {}, "stiffener-induced"),
        (("FB", 120, 12, 0, 0), 20, 150, {}, "stiffener-induced"),
        (("FB", 120, 12, 0, 0), 0, 150, {}, "stiffener-induced"),
        (("T", 250, 10, 100, 14), 150, 40, {"P": 80}, "stiffener-induced"),
        (("T", 250, 10, 100, 14), 150, 40, {"P": 80, "side": 1}, "plate-induced"),
        (("T", 250, 10, 100, 14), 150, 40, {"P": 80, "side": -1}, "stiffener-induced"),
        (("FB", 200, 16, 0, 0), 100, 40, {"sniped": True}, "plate-induced"),
        (("T", 250, 10, 100, 14), 100, 0, {"sniped": True, "P": 30, "side": 1}, "plate-induced"),
    ],
)
def test_each_failure_of_a_longitudinal(sizes, stress, shear, options, words):
    shape, hw, tw, bf, tf = sizes
    profile = f"{shape} {hw}x{tw}" + (f"+{bf}x{tf}" if bf else "")
    # The sea acts on the outside. Without it, the side of the pressure is not known.
    deck = {"pressure": options.get("P", 0) / 1000, "wetted": "side" in options}
    deck["stiffeners"] = bars(
        *range(800, 4800, 800),
        profile=profile,
        side="up" if options.get("side") == -1 else "down",
        continuous="sniped" not in options,
    )
    checked = Checked(hull(deck=deck), "s11a")
    # The greater shear stress at the root is on its outboard side.
    loads = checked.moment(stress, DECK_STIFFENER), checked.force(shear, DECK_STIFFENER + 1e-6)
    expected = stiffener_utilisations(*sizes, stress, shear, **options)
    assert max(expected, key=expected.get) == words
    assert checked.utilisation(STIFFENER, DECK_STIFFENER, *loads) == approx(expected[words], 1e-6)
    assert words in mode(checked.working(STIFFENER, DECK_STIFFENER, *loads))


def test_the_overall_panel_bounds_the_other_modes():
    checked = Checked(hull("FB 120x12"), "s11a")
    loads = checked.moment(60), checked.force(150, DECK_STIFFENER + 1e-6)
    overall = stiffener_utilisations("FB", 120, 12, 0, 0, 60, 150)["overall"]
    modes = checked.criteria[STIFFENER]._modes(*loads).max(axis=1)
    *failures, found = modes[:, checked.member(STIFFENER, DECK_STIFFENER)]
    assert found == approx(overall, 1e-6) and min(failures) > found


def test_the_sea_presses_on_wetted_panels_at_the_draught():
    checked = Checked(hull("T 250x10+100x14", deck={"wetted": True}, ship={"draught_m": 8}), "s11a")
    values = checked.values(STIFFENER, DECK_STIFFENER, checked.moment(150))
    assert values["P"] == approx(1025 * 9.81 * 5 / 1e6)
    assert not checked.findings and not checked.omitted


def test_a_missing_pressure_is_reported():
    checked = Checked(hull("T 250x10+100x14"), "s11a")
    assert [(f.code, f.panels) for f in checked.findings] == [
        ("buckling-without-pressure", ("deck",))
    ]
    assert checked.omitted == ["lateral pressure in the buckling of stiffeners"]


@pytest.mark.parametrize(("profile", "pressure"), [("FB 300x6", 0), ("FB 120x12", 0.2)])
def test_a_stiffener_with_no_reserve_fails_under_any_compression(profile, pressure):
    checked = Checked(hull(profile, deck={"pressure": pressure}), "s11a")
    assert checked.codes == ["buckling-no-reserve"]
    assert checked.utilisation(STIFFENER, DECK_STIFFENER, -1e-9) > 1
    assert checked.utilisation(STIFFENER, DECK_STIFFENER, 1e-9) == 0


def test_a_flat_bar_beyond_the_formula_for_its_web_is_reported():
    assert "buckling-deep-flat-bar" in Checked(hull("FB 700x60"), "s11a").codes


def test_a_stiffener_must_be_as_stiff_as_its_plating():
    checked = Checked(hull("FB 20x5", deck={"thickness": 40, "span": 900}), "s11a")
    # χs = 0.407 × 900/√3/800, so beff = 211.5 and I = 1,128,000 + 3,333 + 88,950 mm⁴.
    working = checked.working(STIFFENER, DECK_STIFFENER, -1.0)
    assert working.demand == approx(800 * 40**3 / 12 / 1_220_200, rel=1e-3)
    assert "minimum moment of inertia" in mode(working)


def test_the_modulus_is_that_of_the_material():
    alloy = {"yield_stress": 215, "modulus": 70_000}
    checked = Checked(
        hull("FB 200x14", kind=None, materials={"alloy": alloy}, material="alloy"), "s11a"
    )
    assert checked.values(PLATE, DECK_FIELD)["σE"] == approx(41.89 * 70 / 206, rel=1e-4)
