"""`check` with the options of a casualty. Its numbers are compared with those from Python."""

import csv
from pathlib import Path

import openpyxl
import pytest

import hullcollapse as hc
from tests.helpers import ROOT

PONTOON = ROOT / "tests" / "files" / "format-3" / "sea-states.toml"
SHIP = hc.Ship(length_m=40, breadth_m=8, draught_m=1.5, block_coefficient=0.85)


@pytest.fixture
def pontoon(run):
    section = hc.read(PONTOON).changed(ship=SHIP, transfer_functions=())
    hc.write(section, "pontoon.toml")
    return section


def test_every_option_reaches_the_casualty(run, pontoon):
    document = run(
        "check pontoon.toml --damage =HOLE --heel -12 --moment -2.5MNm --shear 20t --hs 1.2 --tz 5 "
        "--duration 9 --heading 160 --speed 4 --long-crested --exceedance 0.05 "
        "--sagging-factor 1.3 --json"
    ).json
    sea = hc.SeaState(
        hs_m=1.2,
        tz_s=5,
        duration_h=9,
        heading_deg=160,
        speed_kn=4,
        long_crested=True,
        exceedance_probability=0.05,
        sagging_factor=1.3,
    )
    loads = {"moment_kNm": -2500, "shear_kN": 196.133}
    expected = hc.to_dict(hc.check(pontoon, damage="=hole", heel_deg=-12, sea_state=sea, **loads))
    assert document["casualties"] == expected["casualties"]
    assert document["wave_limits"] == expected["wave_limits"]
    assert document["wave_limits"][0]["sea_state"] == dict(sea)
    assert {check["condition"] for check in document["checks"]} == {"casualty"}


def test_a_failing_casualty_sets_the_status_and_shows_the_limit_rounded_down(run, pontoon):
    [limits] = hc.check(pontoon, load_case="Holed").wave_limits
    out = run("check pontoon.toml --load-case holed --hs 25 --working", 1).out
    assert f"Hs {int(limits.lowest_wave_height_m * 10) / 10} m at the worst period" in out
    assert "heeled 7.5° to port" in out and "Calculation: Holed, wave loads" in out
    # The duration is still that of the load case.
    assert "The limits hold for 12 h" in out


def test_the_limits_are_written_and_drawn_and_a_name_stays_text(run, pontoon):
    run("check pontoon.toml --damage =hole --moment 1000 --hs 1 --csv limits.csv --plot limits.svg")
    rows = list(csv.DictReader(Path("limits.csv").read_text("utf-8-sig").splitlines()))
    [limits] = hc.check(pontoon, damage="=hole", moment_kNm=1000).wave_limits
    assert [float(row["limiting_hs_m"]) for row in rows] == pytest.approx(limits.wave_heights_m)
    assert {(row["load_case"], row["wave_loads"]) for row in rows} == {("'=hole", "estimate")}
    assert Path("limits.svg").stat().st_size


def test_the_plot_has_the_curve_and_the_sea_state(pontoon):
    assessment = hc.check(pontoon)
    ax = hc.plot_wave_limits(assessment)
    curve, sea = ax.lines[:2]
    assert min(curve.get_ydata()) == assessment.wave_limits[0].lowest_wave_height_m
    assert sea.get_xydata().tolist() == [[4.5, 1.25]]
    assert "(estimate)" in ax.get_title("left")


def test_a_table_of_transfer_functions_replaces_the_estimate(run, pontoon):
    Path("rao.csv").write_text("period;VBM [MNm/m];VSF [kN/m]\n60;0;0\n5;2,4;230\n1;0;0\n")
    line = "check pontoon.toml --load-case Holed --transfer-functions rao.csv"
    document = run(f"{line} --json").json
    assert document["wave_limits"][0]["estimated"] is False
    assert not any("estimate from" in text for text in document["warnings"])
    assert "rao.csv" in run(f"{line} --csv rao.csv", 2).err


def test_the_report_shows_the_casualty(run, pontoon):
    run("report pontoon.toml -o report.html")
    page = Path("report.html").read_text("utf-8")
    assert 'id="wave-limit-table"' in page and "heeled 7.5° to port" in page
    run("report pontoon.toml -o report.xlsx")
    book, [casualty] = openpyxl.load_workbook("report.xlsx"), hc.check(pontoon).casualties
    assert book["Casualties"]["F2"].value == pytest.approx(casualty.utilisation)
    assert book["Casualties"]["B2"].data_type == "s"
    assert book["Limiting wave heights"].max_row > 50


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ("--tz 8", "--hs: missing"),
        ("--hs 40", "--hs: should be less than or equal to 30"),
        ("--hs 2 --exceedance 5", "--exceedance: should be less than"),
        ("--heel 200", "--heel: should be less than or equal to 180"),
        ("--heel 2 --moment 5kN", "--moment: '5kN' is not a number"),
        ("--load-case Hold", "unknown load case 'Hold'; did you mean 'Holed'?"),
        ("--damage rock", "unknown damage case 'rock'"),
        ("--heel 2 --plot limits.png", "bending was not checked (no still-water moment"),
    ],
)
def test_a_wrong_option_is_named(run, pontoon, options, error):
    assert error in run(f"check pontoon.toml {options}", 2).err


def test_a_casualty_takes_a_surveyors_readings(run, pontoon):
    Path("readings.csv").write_text("panel,reading\nshell,12.1; 11.9\n")
    document = run("check pontoon.toml --load-case Holed --gaugings readings.csv --json", 1).json
    thinner = pontoon.changed(panels=[pontoon.panels[0].changed(thickness=12)])
    [expected] = hc.check(thinner, load_case="Holed").casualties
    assert document["casualties"][0]["utilisation"] == pytest.approx(expected.utilisation)


def test_a_sea_that_causes_no_load_still_shows_the_limit_at_the_worst_period(run, pontoon):
    # A sea with a period of 1 s has no energy below 0.7 rad/s.
    Path("rao.csv").write_text("frequency,VBM [kNm],VSF [kN]\n0.2,0,0\n0.45,900,90\n0.7,0,0\n")
    options = "--moment 100 --hs 0.1 --tz 1 --long-crested --transfer-functions rao.csv"
    assert "m at the worst period" in run(f"check pontoon.toml {options}").out
