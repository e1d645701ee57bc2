"""Finding the grillages, and their elastic buckling, against the classical closed forms."""

import math

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.sections.unfolding import unfolded
from tests.elements.grillages.framed import (
    AREA,
    BREADTH,
    INERTIA,
    MODULUS,
    SPACING,
    SPAN,
    frame,
    grillages,
    hull,
    longitudinals,
    sagging,
)
from tests.helpers import codes, plate, refused

# A side with almost no frames is a pinned support.
LIMP = {"frame": frame(1e3)}


def smeared(inertia, breadth=BREADTH, length=6000, root=math.pi):
    """Hand: an orthotropic plate with no twisting stiffness. `root` is that of a vibrating beam."""
    waves = np.arange(1, 7) * math.pi / length
    stiffness = INERTIA / SPACING * waves**2 + inertia / SPAN * (root / breadth) ** 4 / waves**2
    return MODULUS * stiffness.min() * SPACING / AREA


def test_a_clamped_deck_buckles_as_an_orthotropic_plate():
    result = hc.analyse(hull({"frame": frame(3e6)}, frame="rigid"))
    [deck] = result.grillages
    assert (deck.start_mm, deck.end_mm, deck.breadth_mm) == ((-2000, 2000), (2000, 2000), 4000)
    assert deck.buckling_stress_MPa == pytest.approx(smeared(3e6, root=4.730), rel=0.02)
    assert (deck.inertia_mm4, deck.stiff_enough, deck.free_edge) == (3e6, False, False)


def test_the_frames_of_the_side_restrain_those_of_the_deck():
    [pinned] = grillages(hull({"frame": frame(3e7)}, LIMP))
    assert pinned.buckling_stress_MPa == pytest.approx(smeared(3e7), rel=0.03)
    [in_ring] = grillages(hull(frame=frame(3e7)))
    assert 1.2 * smeared(3e7) < in_ring.buckling_stress_MPa < smeared(3e7, root=4.730)


def test_the_required_inertia_is_that_of_a_column_on_springs():
    # Published: Timoshenko and Gere, Section 2.6. Six bays need springs of 3.73 Pe/S. The steel
    # is so strong that the longitudinals are not stocky. The sides give way a little.
    [deck] = grillages(hull({"frame": frame(1e6)}, LIMP, material=460))
    by_hand = 3.73 / math.pi**2 * BREADTH**4 * INERTIA / (SPAN**3 * SPACING)
    assert by_hand < deck.required_inertia_mm4 < 1.1 * by_hand


@pytest.mark.parametrize("on_panel", [False, True])
def test_the_reduction_ends_at_the_required_inertia(on_panel):
    def with_frame(inertia):
        return hull({"frame": frame(inertia)}) if on_panel else hull(frame=frame(inertia))

    [deck] = grillages(with_frame(1e6))
    for share, is_enough in ((1.0, True), (0.97, False)):
        result = hc.analyse(with_frame(share * deck.required_inertia_mm4))
        assert result.grillages[0].stiff_enough is is_enough
        rows = [row for row in hc.element_table(result) if row["panel"] == "deck"]
        modes = {row["mode"] for row in rows if row["kind"] == "stiffened"}
        assert ("overall buckling" in modes) is not is_enough


def test_a_profile_has_plating_forty_thicknesses_wide():
    # Hand: FB 120x10 on 240 x 6.
    [deck] = grillages(hull(frame="FB 120x10"))
    by_hand = 240 * 6**3 / 12 + 10 * 120**3 / 12 + 1440 * 1200 / 2640 * 63**2
    assert deck.inertia_mm4 == pytest.approx(by_hand)


def test_two_equal_spans_on_pillars_do_not_restrain_each_other():
    result = hc.analyse(hull({"frame": frame(3e6), "pillars": [0]}, frame="rigid"))
    assert [deck.breadth_mm for deck in result.grillages] == [2000, 2000]
    # Each span is pinned at the pillars and clamped at the side.
    by_hand = smeared(3e6, breadth=2000, root=3.927)
    assert result.grillages[0].buckling_stress_MPa == pytest.approx(by_hand, rel=0.03)
    assert "pillars-as-line" in codes(result)


@pytest.mark.parametrize(
    ("foot", "keys", "count"), [(0, {}, 2), (0, {"corrugated": True}, 2), (1800, {}, 1)]
)
def test_a_centre_girder_is_a_support_only_if_it_reaches_other_plating(foot, keys, count):
    centre = plate("centre", (0, foot), (0, 2000), **keys)
    assert len(grillages(hull(None, None, centre))) == count


def test_a_deep_girder_stiffens_its_grillage():
    girder = {"profile": "T 300x8+100x10", "side": "left", "at": [1400]}
    [plain], [deck] = (
        grillages(hull({"stiffeners": longitudinals(100, 10) + more})) for more in ([], [girder])
    )
    assert deck.buckling_stress_MPa > 2 * plain.buckling_stress_MPa


def test_a_girder_that_stays_straight_is_not_reduced():
    girder = {"profile": "T 380x10+200x20", "side": "left", "at": [1400]}
    deck = {"stiffeners": [*longitudinals(100, 10), girder]}
    result = hc.analyse(hull(deck, frame=frame(1e5), bulkhead_spacing=3000))
    rows = [row for row in hc.element_table(result) if row["panel"] == "deck" and row["profile"]]
    reduced = {row["profile"][0]: row["mode"] == "overall buckling" for row in rows}
    assert reduced == {"F": True, "T": False}


def test_seams_and_camber_neither_divide_nor_stiffen_a_deck():
    outer = {"points": [(2000, 2000), (1000, 2060)], "stiffeners": longitudinals(100, 5)}
    inner = plate("centre", (1000, 2060), (0, 2080), thickness=6, stiffeners=longitudinals(100, 5))
    [cambered], [flat] = grillages(hull(outer, None, inner)), grillages(hull())
    assert cambered.panels == ("deck", "centre")
    assert cambered.buckling_stress_MPa == pytest.approx(flat.buckling_stress_MPa, rel=0.02)


def test_a_hatch_makes_cantilevers_but_a_manhole_does_not():
    hatch, manhole = (
        hc.analyse(hull({"frame": frame(3e6), "openings": [(start, 2000)]}, frame="rigid"))
        for start in (1000, 1800)
    )
    assert [(deck.breadth_mm, deck.free_edge) for deck in hatch.grillages] == [(1000, True)] * 2
    by_hand = smeared(3e6, breadth=1000, root=1.875)
    assert hatch.grillages[0].buckling_stress_MPa == pytest.approx(by_hand, rel=0.05)
    assert "frames-cantilever" in codes(hatch)
    assert len(manhole.grillages) == 1 and "frames-pass-opening" in codes(manhole)


def test_a_damage_frees_an_edge_and_removes_pillars():
    pillared = hull({"pillars": [1000]})
    [intact, *_] = grillages(pillared)
    side = hc.Damage(name="side", box=[(1800, 500), (2100, 2100)])
    assert any(deck.free_edge for deck in grillages(pillared, damage=side))
    grounded = hc.analyse(pillared, damage=hc.Damage(name="foot", box=[(900, -50), (1100, 50)]))
    assert "pillars-damaged" in codes(grounded)
    assert (intact.breadth_mm, grounded.grillages[0].breadth_mm) == (2000, 3000)


def test_a_double_bottom_has_plate_floors_unless_it_has_its_own_frame():
    tank_top = plate("tank top", (2000, 400), (0, 400), stiffeners=longitudinals(100, 10))
    result = hc.analyse(hull(None, None, tank_top))
    assert {name for found in result.grillages for name in found.panels} == {"deck", "side"}
    assert "frames-in-double-skin" in codes(result)
    assert grillages(hull(None, None, tank_top | {"frame": "FB 80x8"}), "tank top")


def test_a_low_space_between_two_decks_is_no_double_side():
    between = plate("between", (2000, 1600), (0, 1600), stiffeners=longitudinals(100, 10))
    result = hc.analyse(hull(None, None, between))
    assert "frames-in-double-skin" not in codes(result)
    assert [found.panels for found in result.grillages].count(("between",)) == 1


def test_frames_corrode_with_their_plating():
    # Hand: with no longitudinals, a thinner plate on a frame that thins alike has the same stress,
    # apart from the plate's own small stiffness.
    bare = hull({"stiffeners": [], "corrosion": 1.5, "frame": frame(1e6)}, frame="rigid")
    gross, net = (hc.analyse(bare, scantlings=name) for name in ("gross", "net"))
    [thinned] = [finding for finding in net.findings if finding.code == "frames-thinned"]
    assert thinned.value == pytest.approx(0.25) and net.grillages[0].inertia_mm4 == 1e6
    assert "frames-thinned" not in codes(gross)
    assert net.grillages[0].buckling_stress_MPa < gross.grillages[0].buckling_stress_MPa


def test_no_bulkhead_spacing_is_the_weakest_compartment():
    long = hc.analyse(hull(bulkhead_spacing=None))
    assert "long-compartment" in codes(long, "warning")
    for length in (2000, 5000, 20_000):
        [deck] = grillages(hull(bulkhead_spacing=length))
        assert long.grillages[0].buckling_stress_MPa < 1.01 * deck.buckling_stress_MPa


def test_a_compartment_of_one_bay_has_no_frames_to_bend():
    result = hc.analyse(hull(bulkhead_spacing=SPAN))
    assert {(found.stiff_enough, found.required_inertia_mm4) for found in result.grillages} == {
        (True, 0)
    }


def test_a_loose_piece_cannot_be_saved_by_its_frames():
    loose = plate("tray", (1000, 1200), (0, 1200), stiffeners=longitudinals(100, 5))
    result = hc.analyse(hull(None, None, loose))
    assert [found.required_inertia_mm4 for found in result.grillages].count(None) == 1
    assert "frames-unsupported" in codes(result, "warning")


def test_both_halves_have_the_pillars():
    pillared = hull({"pillars": [700]})
    assert [panel.pillars for panel in unfolded(pillared).panels if panel.pillars] == [
        (700,),
        (-700,),
    ]
    assert sagging(unfolded(pillared)) == pytest.approx(sagging(pillared), rel=1e-6)


@pytest.mark.parametrize(
    ("deck", "side", "words"),
    [
        ({"pillars": [500, 2400]}, None, "'deck'.*pillars.*2400 mm misses the panel"),
        ({"pillars": [500], "openings": [(1000, 2000)]}, None, "lies in an opening"),
        (None, {"pillars": [2000]}, "'side'.*upright"),
    ],
)
def test_a_pillar_must_meet_its_panel(deck, side, words):
    with refused(words):
        hc.analyse(hull(deck, side))


def test_the_strength_does_not_jump_as_a_knuckle_becomes_a_support():
    def at(degrees):
        ridge = (0, 2000 + 2000 * math.tan(math.radians(degrees / 2)))
        return sagging(hull({"points": [(2000, 2000), ridge]}, frame=frame(2e5)), curve="csr")

    moments = np.log([at(degrees) for degrees in np.arange(13.5, 18.6, 0.25)])
    assert moments[-1] - moments[0] > 0.15 and abs(np.diff(moments)).max() < 0.035
