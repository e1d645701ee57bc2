"""The least moduli and inertia. All expected values are hand-derived."""

import pytest

import hullcollapse as hc
from tests.rules.ships import assessed, by_name, ship, with_plate

# Cw L² B (Cb + 0.7) for L = 100 m: Cw = 10.75 − 2^1.5.
SIZE = (10.75 - 2**1.5) * 100**2 * 16 * 1.5


def barge(deck=315, crown=8000, **overrides):
    """16 m by 8 m, of 20 mm plate."""
    panels = [
        hc.Panel(name="shell", points=[(0, 0), (8000, 0), (8000, 8000)], thickness=20),
        hc.Panel(name="deck", points=[(8000, 8000), (0, crown)], thickness=20, material=deck),
    ]
    particulars = ship(length_m=100, breadth_m=16, depth_m=8, draught_m=5, overrides=overrides)
    return hc.Section(panels=panels, symmetric=True, span=2000, material=315, ship=particulars)


def test_the_demands_of_an_example():
    checks, size = by_name(assessed("single-hull-tanker")), 9.75 * 200**2 * 32 * 1.52
    net50 = hc.properties(hc.example("single-hull-tanker"), scantlings="net50")
    assert checks["least deck modulus"].demand == pytest.approx(0.9 * 0.78 * size / 1e6)
    assert checks["least inertia"].demand == pytest.approx(2.7 * 200 * size / 1e8)
    assert checks["least inertia"].capacity == net50.inertia_m4
    assert "least coaming modulus" not in checks
    assert by_name(assessed("bulk-carrier"))["least deck modulus"].factors == {"k": 0.72}


@pytest.mark.parametrize(
    ("steel", "k"), [(235, 1), (275, 0.89), (315, 0.78), (355, 0.72), (390, 0.68), (460, 0.68)]
)
def test_k_is_that_of_the_flanges_own_steel(steel, k):
    checks = by_name(hc.check(barge(steel)))
    deck, inertia = checks["least deck modulus"], 2 * 0.32 * 4**2 + 2 * 0.02 * 8**3 / 12
    assert (deck.factors, deck.unconfirmed) == ({"k": k}, ())
    assert deck.demand == pytest.approx(0.9e-6 * k * SIZE)
    assert deck.capacity == pytest.approx(inertia / 4, rel=1e-4)
    assert checks["least keel modulus"].factors == {"k": 0.78}


def test_a_steel_below_the_rules_needs_its_own_k():
    found = by_name(hc.check(barge(200)))["least deck modulus"]
    assert found.passed is None and "give deck_material_factor" in found.reason
    overridden = by_name(hc.check(barge(200, deck_material_factor=1.2)))["least deck modulus"]
    assert overridden.demand == pytest.approx(0.9e-6 * 1.2 * SIZE)


def test_camber_and_skeg_do_not_lengthen_the_levers():
    hull = with_plate(barge(crown=8400), [(0, 0), (0, -900)], material=235)
    checks, whole = by_name(hc.check(hull)), hc.properties(hull)
    inertia, axis = whole.inertia_m4, whole.neutral_axis_m
    assert checks["least deck modulus"].capacity == pytest.approx(inertia / (8 - axis))
    assert checks["least keel modulus"].capacity == pytest.approx(inertia / axis)
    assert checks["least keel modulus"].factors == {"k": 0.78}
    assert "least coaming modulus" not in checks


def test_deck_and_coaming_each_have_their_own_lever_and_k():
    hull = with_plate(barge(235), [(4000, 8000), (4000, 9500)], material=355)
    # Two coamings of 0.03 m² at 8.75 m, on a box of 0.96 m² about 4 m.
    axis = 4 + 0.06 * 4.75 / 1.02
    inertia = 11.9467 + 0.06 * 1.5**2 / 12 + 0.06 * 4.75**2 - 1.02 * (axis - 4) ** 2
    checks = by_name(hc.check(hull))
    # UR S5 shortens the coaming's lever by 0.9 + 0.2 × 4/16.
    for place, height, share, k in (("deck", 8, 1, 1), ("coaming", 9.5, 0.95, 0.72)):
        found = checks[f"least {place} modulus"]
        assert found.z_m == height
        assert found.capacity == pytest.approx(inertia / (share * (height - axis)), rel=1e-4)
        assert found.demand == pytest.approx(0.9e-6 * k * SIZE)


@pytest.mark.parametrize(
    ("points", "efficiency", "lever"),
    [
        # A low trunk on the centreline: 0.9 of its height is less than the deck's.
        ([(0, 8000), (0, 8200)], 1, lambda axis: 8 - axis),
        # The outer corner is lower than the ridge, but has the longer lever.
        ([(6000, 8000), (6000, 9400), (0, 9500)], 1, lambda axis: 0.975 * (9.4 - axis)),
        ([(4000, 8000), (4000, 14_000)], 0.01, lambda axis: 0.01 * 0.95 * (14 - axis)),
    ],
)
def test_a_coaming_has_the_lever_of_ur_s5(points, efficiency, lever):
    hull = with_plate(barge(), points, efficiency=efficiency)
    whole, found = hc.properties(hull), by_name(hc.check(hull))["least coaming modulus"]
    assert found.capacity == pytest.approx(whole.inertia_m4 / lever(whole.neutral_axis_m))


def test_each_deck_modulus_states_its_height(run):
    hc.write(barge(crown=8400), "barge.toml")
    assert "Section modulus, deck, at z = 8.400 m" in run("analyse barge.toml").out
    assert "taken at z = 8.000 m" in run("check barge.toml --all").out


def test_a_mild_steel_deck_is_checked_beside_a_high_tensile_coaming():
    hull = hc.example("bulk-carrier")
    mild = [p.changed(material="A") if p.name == "deck" else p for p in hull.panels]
    coaming = [(7400, 20_200), (7400, 21_400)]
    hull = with_plate(hull.changed(panels=mild), coaming, material="AH36", corrosion=2)
    deck = by_name(hc.check(hull))["least deck modulus"]
    assert (deck.factors, deck.passed) == ({"k": 1}, False)
