"""The rates, the projected thicknesses and the renewals of `life`.

The values are hand-derived, and the published rates are those in the manual's table.
"""

import numpy as np
import pytest
from pytest import approx

import hullcollapse as hc
from hullcollapse.model.method import Method
from hullcollapse.studies.life.projection import LifeSettings, Projection
from tests.helpers import EXAMPLES, bars, box, codes, moments, plate, refused, section
from tests.studies.life.hulls import TANKS, finding, hull, members, tanker, today


def rates(life, panel, part="plating"):
    return [(approx(m.rate_mm_per_year), m.source) for m in members(life, panel, part)]


def test_a_gauged_plate_web_and_flange_each_go_on_at_their_own_rate():
    ship = hull({"gauged": 18.5}, {"gauged": {"thickness": 10, "flange_thickness": 15}})
    life = today(ship, rate=0.05)
    assert rates(life, "deck") == [(0.15, "gauged")]
    assert rates(life, "deck", "web") + rates(life, "deck", "flange") == [
        (0.2, "gauged"),
        (0.1, "gauged"),
    ]
    bottom, _, deck, _ = life.section_at(27.5).panels
    assert deck.strakes[0].gauged.thickness == approx(17)
    assert deck.stiffeners[0].gauged == hc.Gauged(thickness=8, flange_thickness=14)
    # A member that was not gauged has corroded up to today as well.
    assert (members(life, "bottom")[0].thickness_mm, bottom.strakes[0].gauged.thickness) == (
        19.5,
        19,
    )
    assert rates(today(ship, coating_life=2.5), "deck") == [(0.1, "gauged")]


def test_the_published_rates_follow_the_place_and_the_compartment():
    life = today(hull(compartments=TANKS, ship=tanker("csr")))
    assert rates(life, "deck") == [(0.0581, "published"), (0.1084, "published")]
    assert [member.y_m for member in members(life, "deck")] == [(0, 8), (8, 10)]
    assert [member.y_m for member in members(life, "deck", "web")] == [(0.4, 7.6), (8.4, 9.2)]
    expected = {
        ("bottom", "plating"): [0.0607, 0.0597],
        ("bottom", "web"): [0.0466, 0.1367],
        ("bottom", "flange"): [0.0437, 0.1127],
        ("deck", "web"): [0.0716, 0.2403],
        ("deck", "flange"): [0.0588, 0.2403],
        ("side", "plating"): [0.0622, 0.0661],
        ("side", "web"): [0.1413],
        ("bulkhead", "plating"): [0.1012],
        ("bulkhead", "web"): [0.1960],
    }
    assert {key: [m.rate_mm_per_year for m in members(life, *key)] for key in expected} == expected
    assert "unconfirmed" in finding(life, "rates-published").caveat
    assert "rates-assumed" not in codes(life)


@pytest.mark.parametrize(
    "spaces, assumed",
    [
        ([], {"bottom", "side", "deck", "bulkhead"}),
        ([TANKS[0] | {"kind": "void"}, TANKS[1]], {"bottom", "deck"}),
        ([TANKS[0] | {"kind": "dry-bulk"}, TANKS[1]], {"bottom", "deck", "bulkhead"}),
    ],
    ids=["no compartments", "void", "bulk hold"],
)
def test_where_nothing_is_published_the_rate_in_ballast_is_assumed_with_a_warning(spaces, assumed):
    life = today(hull(compartments=spaces))
    assert rates(life, "deck")[0] == (0.1084, "assumed")
    warning = finding(life, "rates-assumed")
    assert set(warning.panels) == assumed and warning.caveat


def test_the_narrowest_entry_counts_and_then_the_most_severe():
    wastage = [
        {"rate": 0.01},
        {"member": "web", "rate": 0.02},
        {"panels": ["DECK"], "rate": 0.03},
        {"panels": ["deck"], "member": "flange", "rate": 0.005},
        {"panels": ["side"], "member": "flange", "rate": 0.3},
    ]
    life = today(hull(wastage=wastage))
    found = [rates(life, *key)[0][0] for key in (("side",), ("side", "web"), ("deck", "web"))]
    assert found == [0.01, 0.02, 0.03] and rates(life, "deck", "flange") == [(0.005, "given")]
    # A bulb has no flange of its own.
    assert "rate of wastage no. 5 has no effect" in finding(life, "no-effect").text
    # The argument replaces only the entry for all members.
    life = today(hull(wastage=wastage), rate=0.004)
    assert (rates(life, "side"), rates(life, "deck")) == ([(0.004, "given")], [(0.03, "given")])


def test_a_rate_for_one_side_of_a_bulkhead_does_not_hide_the_tank_on_its_other_side():
    life = today(hull(compartments=TANKS, wastage=[{"compartment": "cargo oil", "rate": 0.02}]))
    assert rates(life, "bulkhead") == [(0.1012, "published")]
    assert rates(life, "deck") == [(0.02, "given"), (0.1084, "published")]


def test_a_renewed_member_has_no_negative_rate_and_takes_a_given_one_from_today():
    life = today(hull({"gauged": 20.5}))
    assert rates(life, "deck") == [(0, "no loss")]
    assert finding(life, "rate-zero").panels == ("deck",)
    assert life.section_at(30).panels[2].strakes[0].gauged.thickness == 20.5
    life = today(hull({"gauged": 20.5}), rate=0.1)
    assert life.section_at(27.5).panels[2].strakes[0].gauged.thickness == approx(19.5)


def test_a_doubler_keeps_its_thickness_with_a_warning():
    life = today(hull({"doubler": 10}), rate=0.1)
    assert life.section_at(17.5).panels[2].strakes[0].doubler.thickness == 10
    assert finding(life, "doubler-not-corroded").panels == ("deck",)


@pytest.mark.parametrize("name", EXAMPLES)
def test_splitting_the_members_changes_no_example(name):
    ship = hc.example(name)
    if name == "patrol-vessel":
        # No rates are published for aluminium.
        ship = ship.changed(wastage=[hc.Wastage(rate=0.02)])
    projection = Projection(ship, LifeSettings(age=5))
    new = moments(projection.section_at(5), scantlings="gauged")
    np.testing.assert_allclose(new, moments(ship), rtol=1e-6)


def test_a_closed_panel_is_split_at_its_corners_and_its_bilges():
    corners = [(0, 0), (3000, 0, 500), (3000, 2000), (-3000, 2000), (-3000, 0, 500), (0, 0)]
    life = today(section(plate("hull", *corners, stiffeners=bars(1000, 3900, 7000))))
    places = [member.basis.removesuffix(", ballast") for member in members(life, "hull")]
    side = "side above the water"
    assert places == ["bottom", "bilge", side, "deck", side, "bilge", "bottom"]
    widths = [strake.width for strake in life.section_at(20).panels[0].strakes]
    assert widths == approx([2500, 250 * np.pi, 1500, 6000, 1500, 250 * np.pi, 2500])
    assert [m.rate_mm_per_year for m in members(life, "hull", "web")] == [0.1367, 0.1413, 0.2403]


def test_a_bulkhead_that_overshoots_its_deck_is_not_split_there():
    ship = hull()
    *shell, bulkhead = ship.panels
    life = today(ship.changed(panels=[*shell, bulkhead.changed(points=[(8000, 0), (8000, 12030)])]))
    assert rates(life, "bulkhead") == [(0.1012, "assumed")] and "length-unit" not in codes(life)


def test_a_factor_on_the_rates_leaves_the_gaugings_as_they_are():
    projection = Projection(hull({"gauged": 19}), LifeSettings(age=17.5, rate=0.1))
    edges = projection.structure_at(27.5, factor=2).edges
    thickness = {edge.plating.panel.name: edge.plating.gauged for edge in edges}
    assert (thickness["deck"], thickness["bottom"]) == approx((17, 16))
    new = projection.structure_at(0).divide(Method(scantlings="gauged")).properties
    assert new.area_m2 == approx(hc.properties(hull()).area_m2)


@pytest.mark.parametrize(
    "gauged, state, due",
    [(17, "acceptable", 20.8333), (16.4, "substantial corrosion", 18.6111), (15.9, "renew", 17.5)],
)
def test_a_member_is_renewed_at_as_built_less_both_additions(gauged, state, due):
    ship = hull({"gauged": gauged, "corrosion": 3, "voluntary_addition": 1})
    life = hc.life(ship, 17.5, horizon=22, step=10, rate=0)
    [deck] = members(life, "deck")
    assert (deck.renewal_mm, deck.state) == (16, state)
    assert deck.renewal_age_years == life.first_renewal_age_years == approx(due, abs=1e-4)
    assert members(life, "side")[0].state is None
    assert "side" in finding(life, "renewal-not-judged").panels


def test_a_permissible_loss_replaces_the_addition_and_its_last_quarter_is_substantial():
    life = today(hull({"gauged": 16.9, "corrosion": 1}), permissible_loss="20 %", rate=0.1)
    [deck], [flange] = members(life, "deck"), members(life, "deck", "flange")
    assert (deck.renewal_mm, deck.state) == (16, "substantial corrosion")
    assert (flange.renewal_mm, flange.state) == (approx(12.8), "acceptable")
    assert life.first_renewal_age_years is None and "renewal-not-judged" not in codes(life)


def test_a_member_that_corrodes_through_ends_the_projection_and_counts_as_a_failure():
    life = hc.life(box(deck={"thickness": None, "strakes": [{"thickness": 10, "gauged": 6}]}), 17.5)
    warning = finding(life, "corrodes-through")
    assert (warning.name, warning.value, warning.limit) == ("deck, strake 1", 32.5, 30)
    assert (life.horizon_years, life.ages_years[-1]) == (30, 30)
    assert life.first_failure_age_years == 32.5 and "corroded through" in life.first_failure


def test_a_small_bulb_is_gone_before_its_web_unless_it_loses_a_share():
    def through(gauged):
        ship = box(deck={"stiffeners": bars(1000, profile="HP 60x6", gauged=gauged)})
        return finding(hc.life(ship, 17.5, step=50, rate=0), "corrodes-through").value

    # The bulb is 60/9.2 − 2 mm thick, and the web loses 0.3 mm a year.
    assert through(3) == approx(7.5 + (60 / 9.2 - 2) / 0.3)
    assert through({"loss": "50 %"}) == approx(27.5)


def test_doubtful_ages_and_rates_are_warned_of():
    life = hc.life(box(), 5, horizon=10, step=5, rate=0.1)
    assert finding(life, "age-within-coating-life").limit == 7.5
    assert life.section_at(10).panels[0].strakes[0].gauged.thickness == 9.75
    life = today(hull({"gauged": 19}), 8.5)
    assert finding(life, "rate-from-short-exposure").value == 1
    assert finding(life, "rate-very-high").name == "deck, strake 1"


@pytest.mark.parametrize(
    "arguments, words",
    [
        ({"age": 7.5}, "'deck': its plating has lost 1 mm.* not above the coating life of 7.5"),
        ({"age": -1}, "age: should be greater than or equal to 0"),
        ({"age": float("nan")}, "age: should be a finite number"),
        ({"age": 2005}, "age: should be less than or equal to 200"),
        ({"horizon": 10}, "horizon: 10 years is before the age of 20"),
        ({"rate": -0.1}, "rate: should be greater"),
        ({"rate": 100}, "rate: should be in mm a year"),
        ({"rate": 1}, "bottom, stiffeners 1: there is no web.* 12 mm at an age of 19.5 years"),
        ({"coating_life": -1}, "coating_life: should be greater"),
        ({"permissible_loss": 20}, 'write "20 %"'),
        ({"step": 0.1}, "step: gives more than 200 ages"),
        ({"scantlings": "net50"}, "scantlings: the projected thicknesses replace"),
        ({"rule": "s12"}, "unknown rule"),
        ({"rule": "csr"}, "ship: missing"),
    ],
)
def test_impossible_input_is_refused_by_name(arguments, words):
    with refused(words):
        hc.life(hull({"gauged": 19}), **{"age": 20} | arguments)


def test_an_element_table_and_aluminium_without_a_rate_are_refused():
    rows = [{"kind": "hard_corner", "y": 0, "z": z, "area": 900} for z in (0, 900)]
    with refused("an element table has no strakes"):
        hc.life(hc.Section(material=315, elements=rows), 20)
    light = box(material="alloy", materials={"alloy": {"yield": 215, "modulus": 70_000}})
    with refused("'bottom': the published corrosion rates are for steel"):
        hc.life(light, 20)
    assert rates(today(light, rate=0.01), "bottom") == [(0.01, "given")]
