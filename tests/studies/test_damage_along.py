"""A casualty along the ship. Each station must agree with `check` of the same casualty there."""

import csv
from pathlib import Path

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import refused, warned
from tests.imports import CORNERS, box_model, flat
from tests.rules.ships import codes
from tests.rules.test_casualty import FLAT, HOLE, HOLED, SEA, SHIP, barge

# The barge is 30 m long. It is aground at x = 9 m, where the shear force steps.
AGROUND = [
    {"name": "Aground", "condition": "damaged", "x_m": x, "moment_kNm": moment, "shear_kN": shear}
    for x, moment, shear in (
        (0, 0, 0),
        (9, 1800, 400),
        (9, 1800, -171),
        (20, 400, -80),
        (30, 0, 0),
    )
]
CASUALTY = {"damage": "hole", "heel_deg": 15, "sea_state": SEA}


def at(position, *cases, **more):
    return barge(*cases, name=f"at {position:g}", ship=SHIP.changed(position=position), **more)


def by_x(result):
    return {round(station.x_m, 2): station for station in result.stations}


@pytest.fixture(scope="module")
def aground():
    return hc.along([at(0.5)], demand=AGROUND, extent=(7, 11), **CASUALTY)


def test_one_section_is_checked_at_the_ends_of_the_damage_and_on_both_sides_of_a_step(aground):
    stations = by_x(aground)
    assert [x for x in stations if stations[x].damage] == [7, 9, 11]
    assert stations.keys() >= {6.99, 11.01, 15}
    assert [case.shear_kN for case in stations[9].load_cases] == [400, -171]
    # The wave moment rises forwards, so in a higher sea the forward end of the damage is worse.
    assert (aground.governing, aground.limiting_station) == ("x = 9 m", "x = 11 m")
    assert aground.limiting_wave_height_m == stations[11].limiting_wave_height_m
    assert (stations[9].section_of, stations[15].section_of) == ("at 0.5", None)
    assert next(s for s in aground.stations if s.name == aground.weakest).damage == "hole"
    assert aground.extent_m == pytest.approx((7, 11))
    assert aground.extent_position == pytest.approx((7 / 30, 11 / 30))
    assert "stations-borrow-sections" in codes(aground)
    assert not {"casualty-intact-loads", "demand-peak-missed", "shear-peak-missed"} & {
        *codes(aground)
    }


@pytest.mark.parametrize(("x", "damage"), [(6.99, None), (7, "hole"), (9, "hole"), (15, None)])
def test_each_station_agrees_with_the_check_of_its_casualty(aground, x, damage):
    station = by_x(aground)[x]
    loads = {key: getattr(station.load_cases[0], key) for key in ("moment_kNm", "shear_kN")}
    alone = hc.check(at(x / 30), **CASUALTY | {"damage": damage}, **loads)
    [expected] = alone.casualties
    assert (station.utilisation, station.bending_utilisation, station.shear_utilisation) == (
        pytest.approx(
            (expected.utilisation, expected.bending_utilisation, expected.shear_utilisation)
        )
    )
    height = alone.wave_limits[0].lowest_wave_height_m
    assert station.limiting_wave_height_m == pytest.approx(height)
    assert aground.limiting_wave_height_m <= height * (1 + 1e-9)


def test_no_place_between_the_stations_is_weaker():
    # The still-water moment peaks at x/L = 0.2 and the wave moment from 0.4, so their sum peaks
    # at neither.
    rows = [
        {"position": x, "condition": "flooded", "moment_kNm": -900 * np.sin(2.5 * np.pi * x)}
        for x in np.linspace(0, 0.4, 41).tolist()
    ]
    options = {"demand": rows, "extent": ("0.05L", "0.39L")} | CASUALTY
    options["sea_state"] = SEA.changed(hs_m=3)
    few = hc.along([at(0.1)], **options)
    many = hc.along([at(x / 100) for x in range(20, 36)], **options)
    highest, true = (max(s.utilisation for s in run.stations) for run in (few, many))
    governing = next(station for station in many.stations if station.name == many.governing)
    assert 0.21 < governing.position < 0.35 and 0.995 * true <= highest <= true * (1 + 1e-9)


def test_beside_the_damage_the_rule_has_the_same_factors():
    tanker = hc.example("double-hull-tanker")
    result = hc.along([tanker], damage="collision", extent=("0.5L", "0.5L"))
    aft, damaged, _ = result.stations
    assert damaged.utilisation == hc.check(tanker, damage="collision").governing.utilisation
    assert aft.verdict.checks[0].demand == damaged.verdict.checks[0].demand
    assert result.governing == damaged.name and aft.casualties[0].damage is None


def test_without_an_extent_every_station_has_its_own_or_the_nearest_damage():
    wide = HOLE.changed(box=((400, 700), (1100, 1100)))
    case = {"name": "Loaded", "moment_kNm": -900}
    stations = [at(0.3, case), at(0.6, case, damage=[]), at(0.7, case, damage=[wide])]
    result = hc.along(stations, **CASUALTY)
    aft, middle, fore = (station.casualties[0].sagging_kNm for station in result.stations)
    assert middle == fore < aft and result.extent_m is None
    assert {"damage-at-every-station", "casualty-intact-loads"} <= {*codes(result)}


def test_a_table_of_intact_loads_is_warned_of_and_one_case_can_be_chosen():
    rows = AGROUND + [row | {"name": "Ballast", "condition": "sea"} for row in AGROUND]
    options = {"demand": rows, "extent": (14, 15)} | CASUALTY
    assert warned(hc.along([at(0.5)], load_case="ballast", **options), "of the intact ship")
    with refused("load case 'Balast'"):
        hc.along([at(0.5)], load_case="Balast", **options)


def test_transfer_functions_hold_only_at_their_own_station():
    subject = at(0.5, {"name": "Loaded", "moment_kNm": -900}, transfer_functions=FLAT)
    result = hc.along([subject], extent=(14, 15), **CASUALTY)
    tabulated = [s.name for s in result.stations if not s.wave_limits[0].estimated]
    assert tabulated == ["at 0.5"] and "transfer-functions-not-used" in codes(result)


def test_a_ship_cannot_pass_if_the_damage_misses_one_of_its_stations():
    missing = at(0.6, damage=[HOLE.changed(box=((0, 400), (100, 600)))])
    options = {"demand": AGROUND, "extent": (14, 19)} | CASUALTY
    result = hc.along([at(0.5), missing], **options)
    assert result.passed is None and result.limiting_wave_height_m is None
    assert warned(result, "could not be checked at") and result.verdict.is_refused(require=True)
    assert (
        hc.along([at(0.5), missing], **options | {"sea_state": SEA.changed(hs_m=25)}).passed
        is False
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"damage": "0,400,100,600"}, "at any station.*misses the section"),
        ({"damage": "hoel"}, "damage case 'hoel'"),
        ({"damage": None}, "also give the damage"),
        ({"extent": (40, 50)}, "outside the ship"),
        ({"extent": (0.4, 0.6)}, "is in m"),
        ({"extent": (4,)}, "the aft and the forward end"),
        ({"extent": (4, "x")}, "found 'x'"),
        ({"extent": (4, float("nan"))}, "found nan"),
        ({"heel_deg": 400}, "heel_deg"),
        ({"demand": AGROUND[:2], "extent": (12, 13)}, "at any station.*no load case"),
    ],
)
def test_bad_input_is_refused(options, words):
    with refused(words):
        hc.along([at(0.5)], **CASUALTY | {"demand": AGROUND, "extent": (14, 15)} | options)


def test_an_extent_in_metres_needs_the_length_and_an_unreadable_file_is_named():
    with refused("needs the ship's length"):
        hc.along([barge(ship=None)], damage="hole", extent=(4, 5))
    with refused("absent.toml"):
        hc.along(["absent.toml"], damage="hole", extent=(4, 5))


def test_a_model_is_cut_at_the_damage(run):
    hull = box_model(without=["deck"])
    hull.panel(
        "deck", [flat(hull, *CORNERS[2:], 0, 6000), flat(hull, *CORNERS[2:], 6000, 12000, 6)]
    )
    hull.particulars(0.9, Lpp=12000, MouldedBreadth=4000)
    hull.write(Path("hull.3docx"))
    ship = hc.Ship(rule="own", wave_hogging_kNm=500, wave_sagging_kNm=500)
    damage = hc.Damage(name="edge", box=((1500, 500), (2100, 9000)))
    hc.write(barge(ship=ship, damage=[damage]), "ship.toml")
    Path("loads.csv").write_text(
        "name,condition,x_m,moment_kNm\nFlooded,flooded,4.5,-600\n,,6,-800\n,,6.9,-950\n,,7.5,-500\n"
    )
    line = "along hull.3docx --at 5 --ship ship.toml --demand loads.csv --extent 5.5:7 --heel 5"
    document = run(f"{line} --damage edge --json").json
    assert document["governing"] == "x = 6.9 m" and document["extent_m"] == [5.5, 7]
    station = next(s for s in document["stations"] if s["name"] == document["governing"])
    alone = hc.analyse(hc.import_section("hull.3docx", at=6.9), damage=damage, angle=5)
    # By hand, with the default factors.
    expected = (950 + 1.2 * 500) / (alone.sagging.ultimate_moment_kNm / 1.1)
    assert station["bending_utilisation"] == pytest.approx(expected)
    assert station["section_of"] is None


def test_the_command_shows_the_margins_and_marks_the_damage(run, aground):
    hc.write(at(0.5), "barge.toml")
    with Path("loads.csv").open("w", newline="") as stream:
        csv.writer(stream).writerows([AGROUND[0], *(row.values() for row in AGROUND)])
    done = run(
        "along barge.toml --demand loads.csv --damage 800,700,1100,1100 --extent 11:7 --heel 15 "
        "--hs 1.5 --tz 4.5 --csv out.csv --plot out.svg --limits limits.csv"
    )
    station, text = by_x(aground)[9], " ".join(done.out.split())
    assert "from x = 7 to 11 m, heeled 15° to starboard" in text
    assert f"{station.bending_utilisation:.3f} in bending and" in text
    height = np.floor(10 * aground.limiting_wave_height_m) / 10
    assert f"set by x = 11 m (estimate): Hs {height:.1f} m" in text
    assert "Hs limit" in Path("out.csv").read_text("utf-8")
    assert "casualty,x = 9 m" in Path("limits.csv").read_text("utf-8")
    for ax in (hc.plot_along(aground), hc.plot_permissible(aground)):
        [band] = (patch for patch in ax.patches if patch.get_label() == "damage")
        corners = band.get_patch_transform().transform(band.get_path().vertices)[:, 0]
        assert (corners.min(), corners.max()) == pytest.approx((7, 11))


def test_a_casualty_in_a_file_is_judged_by_its_own_limits(run):
    # The intact barge could take this moment, but the holed one cannot.
    ship = SHIP.changed(wave_hogging_kNm=100, wave_sagging_kNm=100, rule="own")
    loaded, holed = {"name": "Loaded", "moment_kNm": -900}, HOLED | {"sea_state": SEA}
    limits = hc.check(barge(loaded, holed, ship=ship))
    moment = (
        limits.permissible["sea"].sagging_kNm + limits.casualties[0].permissible.sagging_kNm
    ) / 2
    listing = {"name": "Listing", "heel_deg": 1, "moment_kNm": -moment, "sea_state": {"hs_m": 0}}
    subject = barge(loaded, holed | {"moment_kNm": -moment}, listing, ship=ship)
    result, alone = hc.along([subject]), hc.check(subject)
    [station] = result.stations
    assert (result.passed, station.utilisation) == (False, alone.governing.utilisation)
    assert station.permissible["sea"] == alone.permissible["sea"]
    assert (
        station.permissible["casualty"].sagging_kNm == alone.casualties[0].permissible.sagging_kNm
    )
    legend = [text.get_text() for text in hc.plot_permissible(result).get_legend().get_texts()]
    assert {"sea: 1 load case", "casualty: 2 load cases", "outside a limit:\nHoled"} <= {*legend}
    hc.write(subject, "barge.toml")
    shown = run("along barge.toml", 1).out
    assert "Casualties and sea states" in shown and "set by barge.toml in 'Holed'" in shown
