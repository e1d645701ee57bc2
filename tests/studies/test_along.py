"""Checks along the ship. Each station must agree with `check` on that section alone."""

from pathlib import Path

import pytest

import hullcollapse as hc
from hullcollapse.studies.lengthwise.demand import SHIP_LOADS, Demand
from tests.helpers import stiffened_box
from tests.imports import CORNERS, box_model, flat

LOADS = {
    f"{kind}_{direction}_kNm": 1000
    for kind in ("still_water", "wave")
    for direction in ("hogging", "sagging")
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
    """An OCX model whose deck is thinner forward of x = 6 m."""
    hull = box_model(without=["deck"])
    hull.panel(
        "deck", [flat(hull, *CORNERS[2:], 0, 6000), flat(hull, *CORNERS[2:], 6000, 12000, 6)]
    )
    hull.particulars(0.9, Lpp=12000, MouldedBreadth=4000)
    return hull.write(Path("hull.3docx"))


def test_sections_are_sorted_by_position_and_each_agrees_with_check():
    sections = [at(0.8), at(0.2), at(0.45, thickness=12)]
    result = hc.along(sections)
    assert [station.position for station in result.stations] == [0.2, 0.45, 0.8]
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


def test_a_model_is_checked_against_a_demand_table(model, run):
    Path("loads.csv").write_text(DEMAND)
    line = f"along {model} --at 3:9:2 --at 40 --demand loads.csv"
    document = run(f"{line} --json").json
    stations = document["stations"]
    assert [station["x_m"] for station in stations] == [3, 5, 7, 9, 40]
    # By hand: at x/L = 0.25, half of 1.0 × 2000 + 1.2 × 1000.
    assert stations[0]["hogging_demand_kNm"] == pytest.approx(1600)
    alone = hc.analyse(hc.import_section(model, at=7)).sagging.ultimate_moment_kNm
    assert stations[2]["sagging_capacity_kNm"] == pytest.approx(alone / 1.1)
    assert (document["governing"], document["passed"]) == ("x = 7 m", True)
    assert stations[4]["hogging_kNm"] is None and "no steel at x = 40 m" in stations[4]["reason"]
    done = run(f"{line} --plot out.svg --csv out.csv")
    assert "PASSES where checked" in done.out and "Governing station: x = 7 m" in done.out
    assert "x = 40 m has no result: there is no steel" in done.err
    assert "governing: sea" in Path("out.svg").read_text("utf-8")
    assert len(Path("out.csv").read_text().splitlines()) == 6


def test_without_a_demand_the_weakest_station_is_named(model, run):
    done = run(f"along {model}")
    assert "NO CHECK WAS MADE" in done.out and "The weakest station is x = 7 m" in done.out
    assert done.err.count("There is no demand") == 1
    assert [station.x_m for station in hc.along(model).stations] == [1, 3, 5, 7, 9, 11]


def test_one_ship_applies_to_all_stations_with_a_warning_of_constant_loads(model, run):
    hc.write(stiffened_box(ship=LOADS | {"wave_sagging_kNm": 9000, "length_m": 20}), "ship.toml")
    document = run(f"along {model} --at 3,9 --ship ship.toml --json", 1).json
    assert [station["position"] for station in document["stations"]] == [0.15, 0.45]
    assert "moments-constant" in {finding["code"] for finding in document["findings"]}


def test_an_unreadable_file_is_listed_and_the_other_stations_are_checked(run):
    for name in ("a", "b"):
        hc.write(stiffened_box(ship=dict.fromkeys(LOADS, 100)), f"{name}.toml")
    Path("c.toml").write_text("span = ")
    document = run("along a.toml c.toml b.toml --plot out.png --json").json
    assert [bool(station["reason"]) for station in document["stations"]] == [False, False, True]
    assert {"stations-coincide", "station-not-analysed"} <= {
        finding["code"] for finding in document["findings"]
    }


def test_the_load_keys_include_every_moment_and_force_of_a_ship():
    assert set(SHIP_LOADS) == {key for key in hc.Ship.model_fields if key.endswith(("_kNm", "_kN"))}


@pytest.mark.parametrize("key", SHIP_LOADS)
def test_a_demand_table_interpolates_every_load_of_a_ship(key):
    demand = Demand([{"position": 0, key: 100}, {"position": 1, key: 500}])
    assert demand.at(0.25) == {key: 200}


def test_the_demand_is_not_extrapolated_beyond_its_table():
    sections = [stiffened_box(ship={"position": position}) for position in (0.3, 0.9)]
    result = hc.along(sections, demand=[LOADS | {"position": 0.2}, LOADS | {"position": 0.6}])
    first, second = result.stations
    assert (first.hogging_demand_kNm, second.hogging_demand_kNm) == (pytest.approx(2200), None)
    assert second.name == "Section (2)" and "only at position = 0.2 to 0.6" in second.reason


def test_different_methods_at_the_stations_are_reported():
    assert "stations-differ" in {
        finding.code for finding in hc.along([at(0.4), stiffened_box()]).findings
    }


@pytest.mark.parametrize(
    ("line", "table", "words"),
    [
        ("--at 40,50", "", "x = 50 m: there is no steel"),
        ("--at five", "", "--at: should be"),
        ("--at 0:9:0.001", "", "under 500 steps"),
        ("--rule lloyds", "", "unknown rule"),
        ("--curve fe", "", "never run for several stations"),
        ("hull.3docx", "", "an OCX model as the only file"),
        ("--demand d.csv", DEMAND.replace("0.5,2,1000", "0.5,2,-1000"), "row 3, column C"),
        ("--demand d.csv", DEMAND.replace("\n1,", "\n12,"), "from 0 to 1"),
        ("--demand d.csv", DEMAND.replace("\n1,", "\n0.5,"), "given twice at position = 0.5"),
        ("--demand d.csv", "", "found no header row with columns such as position"),
        ("--demand d.csv --csv d.csv", DEMAND, "is an input"),
    ],
)
def test_bad_input_is_refused_with_its_cause(line, table, words, model, run):
    Path("d.csv").write_text(table)
    assert words in run(f"along {model} {line}", 2).err


def test_a_models_options_are_refused_for_sections():
    with pytest.raises(hc.InputError, match="span is for an OCX model"):
        hc.along([stiffened_box()], span=2000)


def boxes(*positions, **ship):
    """Write a section file for each position, with small loads that a demand table replaces."""
    for position in positions:
        keys = dict.fromkeys(LOADS, 500) | {"position": position} | ship
        hc.write(stiffened_box(ship=keys), f"{position}.toml")
    return " ".join(f"{position}.toml" for position in positions)


def warning_codes(document):
    return {finding["code"] for finding in document["findings"] if finding["level"] == "warning"}


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (DEMAND.replace("1000\n", "\n"), "demand-cells-empty"),
        (DEMAND.replace("1000\n", "\n").replace(",0\n", ",\n"), "demand-column-empty"),
    ],
)
def test_a_gap_in_the_demand_is_reported_and_counts_as_a_check_not_made(table, code, run):
    line = f"along {boxes(0.3, 0.5)} --demand loads.csv"
    Path("loads.csv").write_text(DEMAND)
    assert code not in warning_codes(run(f"{line} --require --json").json)
    Path("loads.csv").write_text(table)
    document = run(f"{line} --json").json
    assert code in warning_codes(document)
    assert "wave_sagging_kNm where the demand table is empty" in document["not_checked"]
    assert "so the demand may be too low" in run(f"{line} --require", 1).out


@pytest.mark.parametrize(
    ("keys", "missing"),
    [(list(LOADS)[:3], ["wave_sagging_kNm"]), (list(LOADS)[:2], []), (list(LOADS), [])],
)
def test_a_moment_that_the_table_gives_in_only_one_direction_is_reported(keys, missing):
    rows = [dict.fromkeys(keys, 900) | {"position": position} for position in (0, 1)]
    findings = hc.along([stiffened_box(ship=LOADS)], demand=rows).findings
    assert [
        finding.name for finding in findings if finding.code == "demand-column-missing"
    ] == missing


def test_a_gap_in_rows_from_python_is_reported_too():
    rows = [
        LOADS | {"position": 0},
        {"position": 0.5, "wave_sagging_kNm": 9},
        LOADS | {"position": 1},
    ]
    result = hc.along([stiffened_box()], demand=rows)
    assert sum(finding.code == "demand-cells-empty" for finding in result.findings) == 3


@pytest.mark.parametrize(
    ("positions", "covered"),
    # By hand: in hogging the demand rises evenly from the ends to 3000 kNm amidships.
    [((0.3, 0.8), 1800), ((0.1, 0.4), 2400), ((0.3, 0.5), None), ((0.495, 0.7), None)],
)
def test_a_peak_of_the_demand_away_from_the_stations_is_reported(positions, covered, run):
    Path("loads.csv").write_text(DEMAND)
    findings = run(f"along {boxes(*positions)} --demand loads.csv --json").json["findings"]
    peaks = [finding for finding in findings if finding["code"] == "demand-peak-missed"]
    expected = [(3000, pytest.approx(covered))] if covered else []
    assert [(peak["value"], peak["limit"]) for peak in peaks[:1]] == expected


@pytest.mark.parametrize(("positions", "missed"), [((0.3, 0.7), True), ((0.2, 0.45), False)])
def test_a_rules_loads_need_a_station_amidships(positions, missed):
    result = hc.along([at(position) for position in positions])
    assert any(finding.code == "no-station-amidships" for finding in result.findings) == missed
    # The minimum modulus is not required at x/L = 0.2, and is checked at the other station.
    assert result.passed and not result.verdict.is_refused(require=True)


def test_a_station_that_is_refused_or_unreadable_is_a_check_not_made(run):
    sound = boxes(0.4)
    everything = {"name": "all", "box": ((-9000, -100), (9000, 9000)), "wave_sagging_kNm": 10}
    hc.write(stiffened_box(ship=LOADS, damage=[everything]), "refused.toml")
    Path("broken.toml").write_text("span = ")
    run(f"along {sound} --require")
    run(f"along {sound} --require-all", 1)
    for name in ("refused.toml", "broken.toml"):
        assert f"the station {name}" in run(f"along {sound} {name} --json").json["not_checked"]
        done = run(f"along {sound} {name} --require", 1)
        assert "There is no demand" not in done.err
    assert "The check was refused" in (errors := run(f"along {sound} refused.toml").err)
    assert "leaves nothing to bend" in errors


def test_a_check_that_only_one_station_lacks_names_that_station(run):
    files = f"{boxes(0.4)} {boxes(0.5, wave_hogging_kNm=None)}"
    assert run(f"along {files} --json").json["not_checked"][-1] == "sea, hogging at 0.5.toml"


def test_a_station_shows_the_demand_and_capacity_of_its_governing_check(run):
    hole = {"name": "hole", "box": ((-900, -50), (900, 200)), "still_water_hogging_kNm": 3000}
    hull = stiffened_box(ship=LOADS, damage=[hole])
    hc.write(hull, "holed.toml")
    result, governing = hc.along([hull]), hc.check(hull).governing
    [station] = result.stations
    assert governing.name == station.check == "damage: hole, hogging"
    assert (station.demand, station.capacity) == (3000 + 1.2 * 1000, governing.capacity)
    assert station.hogging_demand_kNm == 1000 + 1.2 * 1000
    figures = f"0.500 {station.check} 4.2000 {governing.capacity / 1000:.4f} MNm"
    assert figures in " ".join(run("along holed.toml", int(not governing.passed)).out.split())
    drawn = {line.get_label(): line.get_ydata()[0] for line in hc.plot_along(result).lines}
    ratio = drawn["hogging demand"] / drawn["hogging capacity"]
    assert ratio == pytest.approx(governing.utilisation)


def test_a_demand_by_metres_is_used_for_section_files(run):
    Path("loads.csv").write_text(
        DEMAND.replace("x/L", "x_m").replace("0.5,", "20,").replace("\n1,", "\n40,")
    )
    stations = run(f"along {boxes(0.25, 0.5, length_m=40)} --demand loads.csv --json").json[
        "stations"
    ]
    # By hand: 2000 + 1.2 × 1000 at 20 m, and half of that at 10 m.
    assert [(station["x_m"], station["hogging_demand_kNm"]) for station in stations] == [
        (10, 1600),
        (20, 3200),
    ]
    assert "needs length_m" in run(f"along {boxes(0.5)} --demand loads.csv --require", 1).err
