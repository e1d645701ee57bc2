"""Which plates and longitudinals are checked, and what every criterion promises."""

import numpy as np
import pytest
from pytest import approx

import hullcollapse as hc
from tests.helpers import EXAMPLES, bars, plate, section, tube
from tests.rules.buckling.cases import (
    DECK_FIELD,
    DECK_STIFFENER,
    PLATE,
    SHEAR,
    STIFFENER,
    Checked,
    evaluated,
    hull,
    mode,
)

RULES = pytest.mark.parametrize("rule", ["s11", "s11a"])
TEE = "T 250x10+100x14"


def widths(subject, panel, **options):
    """The widths of the fields of a panel, to the nearest mm. They are read off the drawing."""
    criterion = Checked(subject, "s11a", **options).criteria[PLATE]
    return sorted(
        round(width)
        for member, width in enumerate(criterion.plates.width)
        if criterion.name(member).startswith(panel)
    )


def test_a_seam_and_a_solid_bar_support_nothing():
    strakes = [{"thickness": 12, "width": 1000}, {"thickness": 12}]
    deck = {"thickness": None, "strakes": strakes, "stiffeners": bars(2000, profile="RB 60")}
    assert widths(hull(deck=deck), "deck") == [4800]
    assert Checked(hull(deck=deck), "s11").omitted == ["buckling of solid bars"]


@pytest.mark.parametrize(
    ("ridge", "expected"),
    # The deck turns by 4.8°, 14.3° and 45°. The last turn is also rounded over 393 mm.
    [((0, 3100), [4804]), ((0, 3300), [2419] * 2), ((0, 3994, 500), [392, 2391, 2391])],
)
def test_a_fold_or_a_bend_supports_the_plating_but_camber_does_not(ridge, expected):
    deck = {"points": [(2400, 3000), ridge, (-2400, 3000)]}
    assert widths(hull(deck=deck), "deck") == approx(expected, abs=1)


@pytest.mark.parametrize(("lip", "expected"), [(100, [1100] * 2), (800, [800, 800, 1000, 1000])])
def test_a_folded_lip_supports_a_plate_only_if_it_stands_out_far_enough(lip, expected):
    # The lip is folded by 16.3°, so it stands out by 28 mm or by 224 mm.
    side = plate("side", (1000, 0), (1000, 1000), (1000 + 0.28 * lip, 1000 + 0.96 * lip))
    subject = section(plate("bottom", (0, 0), (1000, 0)), side, symmetric=True)
    assert widths(subject, "side") == expected


def test_a_field_ends_where_the_transverse_frames_end():
    upper = plate("upper", (2400, 2500), (2400, 3000))
    subject = hull(None, upper, side={"points": [(2400, 0), (2400, 2500)], "frame_spacing": 600})
    assert (widths(subject, "upper"), widths(subject, "side")) == ([500], [2500, 3000])


def test_a_ring_is_divided_at_its_stiffeners_wherever_it_was_started():
    ring = tube(72)
    assert widths(ring, "shell") == [12562]
    stiffened = ring.changed(panels=[ring.panels[0].changed(stiffeners=bars(1000, 4000))])
    assert widths(stiffened, "shell") == [3000, 9562]


def test_a_rounded_box_has_four_flats_and_four_bends():
    shell = plate("shell", (0, 0), (2000, 0, 400), (2000, 2000, 400), (0, 2000))
    expected = [628] * 4 + [1200] * 2 + [3200] * 2
    assert widths(section(shell, symmetric=True), "shell") == approx(expected, abs=1)


@RULES
def test_corrugations_loose_doublers_and_plating_beside_openings_are_not_checked(rule):
    bulkhead = plate("bulkhead", (0, 0), (0, 3000), corrugated=True)
    side = {"thickness": None, "strakes": [{"thickness": 12, "doubler": 8}]}
    checked = Checked(hull(TEE, bulkhead, side=side, deck={"openings": [(1000, 1400)]}), rule)
    names = {"corrugated bulkheads", "loose doublers", "plating beside openings"}
    assert {f.name for f in checked.findings if f.code == "buckling-not-checked"} == names
    assert {f"buckling of {name}" for name in names} <= set(checked.omitted)
    for name in checked.criteria.keys() - {STIFFENER}:
        lines = checked.criteria[name].lines
        # The perimeter, less the field with the opening. The bulkhead still divides the bottom.
        assert np.abs(lines.end - lines.start).sum() == approx(15_600 - 800)
    assert checked.values(PLATE, 1200)["s" if rule == "s11" else "b"] == 2400


@RULES
def test_the_plating_beside_a_manhole_is_not_taken_for_a_flat_bar(rule):
    girder = plate("girder", (0, 0), (0, 3000), openings=[(300, 2700)])
    plain, holed = Checked(hull(TEE), rule), Checked(hull(TEE, girder), rule)
    assert len(holed.criteria[STIFFENER].lines) == len(plain.criteria[STIFFENER].lines)
    assert "buckling of plating beside openings" in holed.omitted


def test_a_composite_doubler_buckles_with_its_plate():
    doubler = {"thickness": 8, "composite": True, "material": 235}
    deck = {"thickness": None, "strakes": [{"thickness": 12, "doubler": doubler}]}
    checked = Checked(hull(TEE, deck=deck), "s11")
    # Hand-derived: σE = 3.6 × 206,000 × (20/800)² = 463.5, with the lower yield stress.
    assert checked.working(PLATE, DECK_FIELD, -1.0).capacity == approx(235 * (1 - 235 / 1854))


def test_a_partly_effective_deck_has_its_share_of_the_stress():
    half = Checked(hull(TEE, deck={"efficiency": 0.5}), "s11")
    for name, point in ((PLATE, DECK_FIELD), (STIFFENER, DECK_STIFFENER)):
        assert half.values(name, point, half.moment(200))["σa"] == approx(100)
    idle = Checked(hull(TEE, deck={"efficiency": 0}), "s11")
    assert STIFFENER not in idle.criteria
    assert [len(idle.criteria[name].utilisations(1, 1)) for name in (PLATE, SHEAR)] == [3, 9]


def test_a_sniped_stiffener_is_checked_at_the_stress_of_its_plating():
    checked = Checked(hull(TEE, group={"continuous": False}), "s11")
    assert checked.values(STIFFENER, DECK_STIFFENER, checked.moment(100))["σa"] == approx(100)


@RULES
def test_a_channel_is_checked_as_an_angle(rule):
    channel, angle = (Checked(hull(p), rule) for p in ("C 200x80x9x12", "L 188x9+80x12"))
    found = [c.utilisation(STIFFENER, DECK_STIFFENER, c.moment(100)) for c in (channel, angle)]
    assert found[0] == approx(found[1], rel=1e-3)


@RULES
def test_a_girder_drawn_as_panels_is_checked_like_the_stiffener(rule):
    # The drawn web runs between the middles of the deck and of the face plate.
    web = plate("web", (0, 3000), (0, 2868), thickness=10)
    face = plate("face", (-40, 2868), (40, 2868), thickness=12)
    pressure = {"pressure": 0.002}
    drawn = Checked(hull(None, web, face, deck=pressure), rule)
    given = Checked(
        hull(deck=pressure | {"stiffeners": bars(2400, profile="T 120x10+80x12")}), rule
    )
    found = [c.utilisation(STIFFENER, 3000j, c.moment(60)) for c in (drawn, given)]
    assert found[0] == approx(found[1], rel=1e-6)
    assert drawn.working(PLATE, 2930j).member.startswith("web")


def test_a_stiffener_on_a_corner_cannot_buckle_as_a_column():
    checked = Checked(hull(deck={"stiffeners": bars(0, 800, profile="FB 60x12", side="up")}), "s11")
    corner, within = (checked.working(STIFFENER, y + 3050j, -1.0) for y in (2400, 1600))
    assert "torsional" in mode(corner) and "column" in mode(within)


@RULES
def test_a_bilge_keel_that_carries_no_stress_does_not_fail(rule):
    shell = plate("shell", (0, 0), (5000, 0, 2000), (5000, 5000), (0, 5000), thickness=15)
    keel = bars(4571, profile="FB 400x10", side="right", continuous=False)
    checked = Checked(section(shell | {"stiffeners": keel}, symmetric=True), rule)
    assert STIFFENER not in checked.criteria or not checked.utilisation(STIFFENER, 0j, 1e5, 1e3)


def test_a_stiffener_supports_a_free_edge_and_has_plating_on_one_side():
    side = plate("side", (1000, 0), (1000, 900), stiffeners=bars(900, profile="FB 80x14"))
    checked = Checked(section(plate("bottom", (0, 0), (1000, 0)), side, symmetric=True), "s11")
    assert "buckling-beyond-s11" not in checked.codes
    assert checked.values(STIFFENER, 1000 + 900j, -1.0)["s"] == 450


def test_the_frames_carry_the_plating_that_is_far_from_a_stiffener():
    checked = Checked(hull(deck={"stiffeners": bars(400), "frame_spacing": 600}), "s11a")
    assert checked.values(STIFFENER, 2000 + 3000j)["s"] == (400 + 600) / 2


def test_a_damage_leaves_free_edges_and_a_loose_strip_is_a_column():
    cuts = [(1000, 2900), (1100, 2900), (1100, 3100), (1500, 3100), (1500, 2900), (1600, 2900)]
    damage = hc.Damage(name="cuts", polygon=[*cuts, (1600, 3200), (1000, 3200)])
    assert widths(hull(), "deck", damage=damage) == [400, 800, 3400]
    checked = Checked(hull(), "s11a", damage=damage)
    values = checked.values(PLATE, 1300 + 3000j, -1.0)
    # Hand-derived: Euler's stress is π² E t²/(12 l²).
    assert values["K"] * values["σE"] == approx(np.pi**2 * 206_000 * 144 / 12 / 4000**2)


SUBJECTS = {name: lambda name=name: hc.example(name) for name in EXAMPLES} | {
    "tube": lambda: tube(72),
    "slender bars": lambda: hull("FB 300x6"),
    "wide flanges": lambda: hull("L 200x10+160x10", deck={"pressure": 0.05}),
    "on a corner": lambda: hull(side={"stiffeners": bars(0, 1500, 3000, side="right")}),
}


@RULES
@pytest.mark.parametrize("name", SUBJECTS)
def test_every_criterion_keeps_the_promises_of_the_protocol(name, rule):
    scantlings = ("net50", "net") if rule == "s11a" else ()
    checked = Checked(SUBJECTS[name](), rule, *scantlings)
    elastic = checked.elastic
    moment = 150 / np.abs(elastic.bending_stress(elastic.walls.start, elastic.modulus, 1)).max()
    force = 120 / np.abs(elastic.shear_stress(0.5)).max()
    shares = [0, 1e-12, 0.1, 0.3, 0.6, 1, 2, 1e6]
    for criterion in checked.criteria.values():
        for sign in (1, -1):
            grid = np.array(
                [
                    [criterion.utilisations(sign * (m * moment + 1e-9), f * force) for f in shares]
                    for m in shares
                ]
            )
            assert np.isfinite(grid).all() and (grid >= 0).all()
            assert (grid[1:] >= grid[:-1] * (1 - 1e-12)).all()
            assert (grid[:, 1:] >= grid[:, :-1] * (1 - 1e-12)).all()
            count = grid.shape[2]
            assert set(criterion.lines.member) == set(range(count))
            for loads in ((sign * moment, -force), (0.0, 0.0)):
                utilisations = criterion.utilisations(*loads)
                for member in {int(utilisations.argmax()), *range(0, count, count // 12 + 1)}:
                    working = criterion.working(member, *loads)
                    assert working.demand / working.capacity == approx(utilisations[member])
                    assert_the_numbers_give_the_values(working.steps)


def assert_the_numbers_give_the_values(steps):
    values = {step.symbol: step.value for step in steps}
    for step in steps:
        assert np.isfinite(step.value) and step.clause and step.equation
        # The numbers have five figures, which are too few for cf − Pz where the two are close.
        rounded_away = step.symbol == "M0" and values["Pz"] > 0.98 * values["cf"]
        if step.numbers and not rounded_away:
            assert evaluated(step.numbers) == approx(step.value, rel=5e-3, abs=5e-3), step
