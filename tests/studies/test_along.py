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
    assert "governs: sea" in Path("out.svg").read_text("utf-8")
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


def boxes(*positions, **ship):
    """Files with small loads of their own, which a demand replaces."""
    for position in positions:
        keys = dict.fromkeys(LOADS, 500) | {"position": position} | ship
        hc.write(stiffened_box(ship=keys), f"{position}.toml")
    return " ".join(f"{position}.toml" for position in positions)


def codes(document):
    return {one["code"] for one in document["findings"] if one["level"] == "warning"}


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
    assert code not in codes(run(f"{line} --require --json").json)
    Path("loads.csv").write_text(table)
    document = run(f"{line} --json").json
    assert code in codes(document)
    assert "wave_sagging_kNm where the demand table is empty" in document["not_checked"]
    assert "so the demand may be too low" in run(f"{line} --require", 1).out


@pytest.mark.parametrize(
    ("keys", "missing"),
    [(list(LOADS)[:3], ["wave_sagging_kNm"]), (list(LOADS)[:2], []), (list(LOADS), [])],
)
def test_a_moment_that_the_demand_has_in_one_direction_only(keys, missing):
    rows = [dict.fromkeys(keys, 900) | {"position": position} for position in (0, 1)]
    findings = hc.along([stiffened_box(ship=LOADS)], demand=rows).findings
    assert [one.name for one in findings if one.code == "demand-column-missing"] == missing


def test_a_gap_in_rows_from_python_is_reported_too():
    rows = [
        LOADS | {"position": 0},
        {"position": 0.5, "wave_sagging_kNm": 9},
        LOADS | {"position": 1},
    ]
    result = hc.along([stiffened_box()], demand=rows)
    assert sum(one.code == "demand-cells-empty" for one in result.findings) == 3


@pytest.mark.parametrize(
    ("positions", "covered"),
    # By hand: in hogging the demand rises evenly from the ends to 3000 kNm amidships.
    [((0.3, 0.8), 1800), ((0.1, 0.4), 2400), ((0.3, 0.5), None), ((0.495, 0.7), None)],
)
def test_a_peak_of_the_demand_away_from_the_stations(positions, covered, run):
    Path("loads.csv").write_text(DEMAND)
    findings = run(f"along {boxes(*positions)} --demand loads.csv --json").json["findings"]
    peaks = [one for one in findings if one["code"] == "demand-peak-missed"]
    expected = [(3000, pytest.approx(covered))] if covered else []
    assert [(one["value"], one["limit"]) for one in peaks[:1]] == expected


@pytest.mark.parametrize(("positions", "missed"), [((0.3, 0.7), True), ((0.2, 0.45), False)])
def test_a_rules_demand_peaks_amidships(positions, missed):
    result = hc.along([at(position) for position in positions])
    assert any(one.code == "no-station-amidships" for one in result.findings) == missed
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
    assert "The check was refused" in (told := run(f"along {sound} refused.toml").err)
    assert "leaves nothing to bend" in told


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
    assert [(one["x_m"], one["hogging_demand_kNm"]) for one in stations] == [(10, 1600), (20, 3200)]
    assert "needs length_m" in run(f"along {boxes(0.5)} --demand loads.csv --require", 1).err
