"""Corrosion additions from compartments. All expected values are hand-derived from the rules."""

import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.report.tables.corrosion_tables import addition_facts
from tests.helpers import assert_same, noted, refused, warned


def panel(name, *points, **keys):
    return hc.Panel(name=name, points=points, **{"thickness": 20} | keys)


def flat_bars(side, **place):
    return [hc.Stiffeners(profile="FB 200x15", side=side, **place)]


def compartments_at(*pairs):
    return [{"kind": kind, "at": at} for kind, at in pairs]


SHELL = (
    panel("bottom", (0, 0), (10_000, 0)),
    panel(
        "side", (10_000, 0), (10_000, 12_000), stiffeners=flat_bars("inboard", at_z=[5000, 11_000])
    ),
    panel("inner bottom", (0, 2000), (8000, 2000), stiffeners=flat_bars("down", at_y=[4000])),
    panel("inner side", (8000, 0), (8000, 12_000)),
)
DECK = panel("deck", (0, 12_000), (10_000, 12_000))
SIDE_DECK = panel("deck", (8000, 12_000), (10_000, 12_000))
BALLAST = compartments_at(("ballast", (4000, 1000)), ("ballast", (9000, 6000)))


def hull(cargo="cargo-oil", *more_panels, deck=DECK, tanks=BALLAST, **keys):
    """A double hull of 20 by 12 m."""
    compartments = list(tanks)
    if cargo:
        compartments += compartments_at((cargo, (3000, 6000)))
    defaults = {"symmetric": True, "span": 3000, "material": 315, "compartments": compartments}
    return hc.Section(panels=[*SHELL, deck, *more_panels], **defaults | keys)


def additions(section, name, member="plating"):
    """The panel's corrosion additions, by the height at which each one starts."""
    facts = [f for f in addition_facts(Structure(section)) if f["panel"] == name]
    by_height = sorted((round(f["z_from"]), f["corrosion"]) for f in facts if member in f["member"])
    return {z: tc for i, (z, tc) in enumerate(by_height) if i == 0 or tc != by_height[i - 1][1]}


def test_a_tanker_gets_the_csr_additions():
    tanker = hull()
    assert additions(tanker, "bottom") == {0: 3.0}  # 1.0 + 1.2
    assert additions(tanker, "side") == {0: 3.0, 9000: 3.5}  # 1.0 + 1.2, then 1.7
    assert additions(tanker, "side", "FB") == {5000: 3.0, 11_000: 4.0}  # 2 × 1.2; 2 × 1.7
    assert additions(tanker, "deck") == {12_000: 4.0}  # 1.7 + 1.7
    assert additions(tanker, "inner bottom") == {2000: 4.0}  # 2.1 + 1.2
    assert additions(tanker, "inner bottom", "FB") == {2000: 3.0}
    assert additions(tanker, "inner side") == {0: 3.0, 9000: 4.0}  # 1.0 + 1.2; 1.7 + 1.7


@pytest.mark.parametrize(
    ("ship", "ballast", "between"),
    [
        # (1.5 + 1.2 → 3) + 0.5, from the ballast waterline: given, 2 + 0.02 L, or half the draught.
        ({"ballast_draught_m": 3}, 3000, 3.5),
        ({"length_m": 90}, 3800, 3.5),
        ({"length_m": 200}, 4000, 3.5),
        ({"overrides": {"waterline_corrosion": 2.2}}, 4000, 4.0),
    ],
)
def test_the_shell_has_a_larger_addition_between_the_two_waterlines(ship, ballast, between):
    tanker = hull(ship={"draught_m": 8} | ship)
    assert additions(tanker, "side") == {0: 3.0, ballast: between, 8000: 3.0, 9000: 3.5}
    assert additions(tanker, "bottom") == {0: 3.0}
    assumed = noted(hc.analyse(tanker), f"ballast draught was taken as {ballast / 1000:g} m")
    assert bool(assumed) == ("ballast_draught_m" not in ship)


def test_the_waterline_addition_is_omitted_where_it_does_not_apply():
    overridden = hull(ship={"draught_m": 8, "overrides": {"sea_corrosion": 1}})
    assert additions(overridden, "side") == {0: 3.0, 9000: 3.5}
    assert additions(hull(ship={"draught_m": 8, "type": "container"}), "side") == {0: 2.5}
    assert noted(hc.analyse(hull()), "addition was left out: give draught_m")
    with refused("ballast_draught_m: is greater than the scantling draught"):
        hull(ship={"draught_m": 8, "ballast_draught_m": 9})


def test_net_scantlings_deduct_exactly_the_additions():
    plating = 10 * 3 + (9 * 3 + 3 * 3.5) + 10 * 4 + 8 * 4 + (9 * 3 + 3 * 4)
    # A flat bar keeps its height.
    lost = 2 * (plating / 1000 + 0.2 * (3 + 4 + 3) / 1000)
    gross, net = (hc.properties(hull(), scantlings=kind).area_m2 for kind in ("gross", "net"))
    assert gross - net == pytest.approx(lost, rel=1e-3)


@pytest.mark.parametrize("name", ["bulk-carrier", "double-hull-tanker"])
def test_splitting_strakes_changes_no_gross_result(name):
    assert_same(hc.example(name), hc.example(name).changed(compartments=()))


@pytest.mark.parametrize(
    ("ship", "bottom", "side"),
    [
        ({"length_m": 200}, 5.5, {0: 3.0, 2000: 4.0, 8667: 3.5, 9000: 4.0}),
        ({"length_m": 140}, 4.5, {0: 3.0, 9000: 3.5}),
        ({"length_m": 200, "notation": "BC-C"}, 4.5, {0: 3.0, 9000: 3.5}),
    ],
)
def test_the_additions_in_a_bulk_hold_depend_on_length_and_notation(ship, bottom, side):
    bulker = hull("Dry bulk hold", deck=SIDE_DECK, ship=ship)
    assert additions(bulker, "inner bottom") == {2000: bottom}
    assert additions(bulker, "inner side") == side
    assert noted(hc.analyse(bulker), "closed across its hatch at z = 12000")


def test_a_container_ship_gets_the_s11a_additions():
    ship = hull(
        "container-hold",
        deck=SIDE_DECK,
        tanks=compartments_at(("fuel", (4000, 1000)), ("accommodation", (9000, 6000))),
        ship={"type": "container"},
    )
    assert additions(ship, "inner bottom") == {2000: 2.0}
    assert additions(ship, "inner bottom", "FB") == {2000: 1.5}
    assert additions(ship, "inner side") == {0: 1.0, 2000: 1.5}
    assert additions(ship, "side", "FB") == {5000: 0.5}
    assert not noted(hc.analyse(ship), "unconfirmed")


def test_a_check_takes_the_additions_of_its_own_rule():
    tanker = hc.example("double-hull-tanker")
    named = tanker.changed(ship=tanker.ship.changed(rule="s11a"))
    area = hc.check(tanker, rule="s11a").intact.section.area_m2
    assert area == hc.properties(named, scantlings="net50").area_m2
    assert area > hc.properties(tanker, scantlings="net50").area_m2


@pytest.mark.parametrize(
    ("more", "height"),
    [
        ([], 12_000),
        ([panel("coaming", (6000, 12_000), (6000, 13_000))], 13_000),
        ([panel("bulwark", (10_000, 12_000), (10_000, 13_500))], 12_000),
        ([panel("keelson", (0, 2000), (0, 7000))], 12_000),
    ],
)
def test_a_hold_is_closed_at_its_hatch(more, height):
    deck = panel("deck", (6000, 12_000), (10_000, 12_000))
    bulker = hull("dry-bulk", *more, deck=deck)
    (hatch,) = Structure(bulker).geometry.corrosion.hatches
    assert hatch.bounds == pytest.approx((-6000, height, 6000, height), abs=3)
    # Under the weather deck: the hold's 1.8, and the tank's 1.7.
    facts = [f for f in addition_facts(Structure(bulker)) if f["panel"] == "deck"]
    assert sorted(f["working"][:10] for f in facts) == ["(1.7 + 1.7", "(1.8 + 1.7"]


def test_a_deck_that_falls_toward_its_hatch_is_still_a_weather_deck():
    deck = panel("deck", (6000, 11_900), (8000, 12_000), (10_000, 12_000))
    facts = addition_facts(Structure(hull("dry-bulk", deck=deck)))
    assert all("weather deck" in f["faces"] for f in facts if f["panel"] == "deck")
    assert all("open air" not in f["faces"] for f in facts if f["panel"] == "inner side")


def test_a_name_separates_a_tank_from_an_adjacent_tank_of_the_same_kind():
    tanks = [BALLAST[0] | {"name": "double bottom"}, BALLAST[1]]
    assert additions(hull(tanks=tanks), "inner bottom", "FB") == {2000: 4.0}


def test_a_girders_face_plate_has_a_larger_addition_than_its_web():
    web = panel("web", (10_000, 7000), (9200, 7000))
    girder = hull("cargo-oil", web, panel("face", (9200, 6850), (9200, 7150)))
    assert (additions(girder, "web"), additions(girder, "face")) == ({7000: 3.0}, {6850: 3.5})
    assert additions(hull("cargo-oil", web), "web") == {7000: 3.0}


def test_user_defined_additions_override_the_rule():
    assert additions(hull(deck=DECK.changed(corrosion=0)), "deck") == {12_000: 0}
    overridden = hull(ship={"overrides": {"weather_deck_corrosion": 0.3, "oil_top_corrosion": 0.2}})
    facts = [f for f in addition_facts(Structure(overridden)) if f["panel"] == "deck"]
    assert {(f["corrosion"], f["unconfirmed"]) for f in facts} == {(1.0, False), (2.5, True)}
    assert warned(
        hc.analyse(overridden.changed(compartments=())), "the section has no compartments"
    )


def test_aluminium_gets_only_the_reserve_thickness():
    light = {"alloy": {"yield": 215, "modulus": 70_000}}
    assert additions(hull(materials=light, material="alloy"), "side") == {0: 0.5}


def test_an_unmarked_space_gives_a_warning():
    unmarked = hull(tanks=BALLAST[1:])
    assert warned(hc.analyse(unmarked), "space at y = 0, z = 1000, which was taken as void")
    assert additions(unmarked, "inner bottom", "FB") == {2000: 2.0}
    assert warned(hc.analyse(hull(None, deck=SIDE_DECK)), "which was taken as open air")
    assert not warned(hc.analyse(hull()), "No compartment")


def test_a_manhole_opens_a_cell_to_its_neighbour():
    girder = panel("girder", (6000, 0), (6000, 2000), openings=[(700, 1300)])
    assert not warned(hc.analyse(hull("cargo-oil", girder)), "No compartment")
    assert warned(hc.analyse(hull("cargo-oil", girder.changed(openings=()))), "No compartment")


def test_an_open_tank_gives_a_warning():
    assert warned(hc.analyse(hull("cargo-oil", deck=SIDE_DECK)), "check that its plating is joined")


@pytest.mark.parametrize(
    ("mark", "cause"),
    [
        (("void", (30_000, 5000)), "is not in any space"),
        (("void", (8000, 5000)), "lies on plating"),
        (
            ("void", (-9000, 5000)),
            "void point is in the same space as the ballast point at y = 9000",
        ),
        (("balast", (9000, 5000)), "should be 'ballast'"),
    ],
)
def test_an_error_in_a_compartment_names_the_key_and_the_cause(mark, cause):
    with refused(f"compartments.*{cause}"):
        hc.analyse(hull(tanks=[*BALLAST, *compartments_at(mark)]))


def test_an_addition_that_leaves_nothing_is_refused():
    with refused("deck.*4 mm, which leaves nothing"):
        hc.analyse(hull(deck=DECK.changed(thickness=4)))


def test_a_strakes_own_addition_does_not_reach_its_stiffeners_through_tables(tmp_path):
    strakes = [{"thickness": 20, "corrosion": 1}]
    deck = DECK.changed(thickness=None, strakes=strakes, stiffeners=flat_bars("down", at_y=[4000]))
    hc.write(hull(deck=deck), tmp_path)
    assert additions(hc.read(tmp_path), "deck", "FB") == {12_000: 4.0}


def test_the_drawing_tables_and_checks_show_the_additions(run, tmp_path):
    hc.write(hull(ship={"still_water_sagging_kNm": 1, "wave_sagging_kNm": 1}), tmp_path / "a.toml")
    text = run("section a.toml --plot a.svg").out
    run("report a.toml -o a.html")
    drawing, page = ((tmp_path / name).read_text("utf-8") for name in ("a.svg", "a.html"))
    assert all("(1.2 + 2.1 → 3.5) + 0.5 †" in shown for shown in (text, page))
    assert all("20 (3.5)" in shown and "cargo oil" in shown for shown in (drawing, page))
    assert run("check a.toml --json").json["checks"][1]["unconfirmed"] == ["tc"]
    assert len(run("section a.toml --json").json["compartments"]) == 3
