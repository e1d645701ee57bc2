"""Strength along the ship. Each station's figures are those of `check` on that section alone."""

from pathlib import Path

import pytest

import hullcollapse as hc
from tests.helpers import stiffened_box
from tests.imports import CORNERS, box_model, flat

LOADS = {
    f"{kind}_{way}_kNm": 1000 for kind in ("still_water", "wave") for way in ("hogging", "sagging")
}
DEMAND = "x/L,still water hogging [MNm],still_water_sagging_kNm,wave_hogging_kNm,wave_sagging_kNm\n"
DEMAND += "0,0,0,0,0\n0.5,2,1000,1000,1000\n1,0,0,0,0\n"


def at(position, thickness=None):
    ship = hc.example("double-hull-tanker")
    panels = [
        p.changed(thickness=thickness) if thickness and p.name == "deck" else p for p in ship.panels
    ]
    return ship.changed(
        name=f"at {position}", panels=panels, ship=ship.ship.changed(position=position)
    )


@pytest.fixture
def model(run):
    """Its deck is thinner forward of 6 m."""
    own = box_model(without=["deck"])
    own.panel("deck", [flat(own, *CORNERS[2:], 0, 6000), flat(own, *CORNERS[2:], 6000, 12000, 6)])
    own.particulars(0.9, Lpp=12000, MouldedBreadth=4000)
    return own.write(Path("hull.3docx"))


def test_sections_at_their_positions():
    sections = [at(0.8), at(0.2), at(0.45, thickness=12)]
    result = hc.along(sections)
    assert [one.position for one in result.stations] == [0.2, 0.45, 0.8]
    assert (result.governing, result.weakest, result.passed) == ("at 0.45", "at 0.45", False)
    for station, section in zip(
        result.stations, (sections[1], sections[2], sections[0]), strict=True
    ):
        alone = hc.check(section)
        sea = alone.checks[1]
        assert (station.sagging_capacity_kNm, station.sagging_demand_kNm) == (
            sea.capacity,
            sea.demand,
        )
        assert (station.check, station.utilisation) == (
            alone.governing.name,
            alone.governing.utilisation,
        )


def test_a_model_against_a_table_of_moments(model, run):
    Path("loads.csv").write_text(DEMAND)
    line = f"along {model} --at 3:9:2 --at 40 --demand loads.csv"
    document = run(f"{line} --json").json
    stations = document["stations"]
    assert [one["x_m"] for one in stations] == [3, 5, 7, 9, 40]
    # By hand: at x/L = 0.25, half of 1.0 × 2000 + 1.2 × 1000.
    assert stations[0]["hogging_demand_kNm"] == pytest.approx(1600)
    alone = hc.analyse(hc.import_section(model, at=7)).sagging.ultimate_moment_kNm
    assert stations[2]["sagging_capacity_kNm"] == pytest.approx(alone / 1.1)
    assert (document["governing"], document["passed"]) == ("x = 7 m", True)
    assert stations[4]["hogging_kNm"] is None and "no steel at x = 40 m" in stations[4]["reason"]
    done = run(f"{line} --plot out.svg --csv out.csv")
    assert "PASSES where checked" in done.out and "Governing station: x = 7 m" in done.out
    assert "x = 40 m has no result: there is no steel" in done.err
    assert "governs: sea" in Path("out.svg").read_text()
    assert len(Path("out.csv").read_text().splitlines()) == 6


def test_with_no_demand_the_weakest_is_named(model, run):
    done = run(f"along {model}")
    assert "NO CHECK WAS MADE" in done.out and "The weakest station is x = 7 m" in done.out
    assert done.err.count("There is no demand") == 1
    assert [one.x_m for one in hc.along(model).stations] == [1, 3, 5, 7, 9, 11]


def test_a_ship_for_all_stations(model, run):
    hc.write(stiffened_box(ship=LOADS | {"wave_sagging_kNm": 9000, "length_m": 20}), "ship.toml")
    document = run(f"along {model} --at 3,9 --ship ship.toml --json", 1).json
    assert [one["position"] for one in document["stations"]] == [0.15, 0.45]
    assert "moments-constant" in {one["code"] for one in document["findings"]}


def test_a_file_that_cannot_be_read_is_listed_and_the_rest_go_on(run):
    for name in ("a", "b"):
        hc.write(stiffened_box(ship=dict.fromkeys(LOADS, 100)), f"{name}.toml")
    Path("c.toml").write_text("span = ")
    document = run("along a.toml c.toml b.toml --plot out.png --json").json
    assert [bool(one["reason"]) for one in document["stations"]] == [False, False, True]
    assert {"stations-coincide", "station-not-analysed"} <= {
        one["code"] for one in document["findings"]
    }


def test_no_demand_is_made_up_beyond_the_table():
    sections = [stiffened_box(ship={"position": position}) for position in (0.3, 0.9)]
    result = hc.along(sections, demand=[LOADS | {"position": 0.2}, LOADS | {"position": 0.6}])
    first, second = result.stations
    assert (first.hogging_demand_kNm, second.hogging_demand_kNm) == (pytest.approx(2200), None)
    assert second.name == "Section (2)" and "only at position = 0.2 to 0.6" in second.reason


def test_unlike_methods_are_told_of():
    assert "stations-differ" in {one.code for one in hc.along([at(0.4), stiffened_box()]).findings}


@pytest.mark.parametrize(
    ("line", "table", "words"),
    [
        ("--at 40,50", "", "x = 50 m: there is no steel"),
        ("--at five", "", "--at: should be"),
        ("--at 0:9:0.001", "", "under 500 steps"),
        ("--rule lloyds", "", "unknown rule"),
        ("--curve fe", "", "never run for several stations"),
        ("hull.3docx", "", "one OCX model alone"),
        ("--demand d.csv", DEMAND.replace("0.5,2,1000", "0.5,2,-1000"), "row 3, column C"),
        ("--demand d.csv", DEMAND.replace("\n1,", "\n12,"), "from 0 to 1"),
        ("--demand d.csv", DEMAND.replace("\n1,", "\n0.5,"), "given twice at position = 0.5"),
        ("--demand d.csv", "", "found no header row with columns such as position"),
        ("--demand d.csv --csv d.csv", DEMAND, "is an input"),
    ],
)
def test_bad_input(line, table, words, model, run):
    Path("d.csv").write_text(table)
    assert words in run(f"along {model} {line}", 2).err


def test_a_models_options_are_refused_for_sections():
    with pytest.raises(hc.InputError, match="span is for an OCX model"):
        hc.along([stiffened_box()], span=2000)
