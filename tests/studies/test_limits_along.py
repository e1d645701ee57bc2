"""The permissible loads along the ship. Each limit must be that of `check` at its station."""

import csv
from pathlib import Path

import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.report.results.table import rounded_down
from hullcollapse.report.tables.limit_tables import limits_table
from tests.helpers import refused
from tests.studies.test_case_demand import along, rows, station

LIMITS = ("Hogging, kNm", "Sagging, kNm", "Positive shear, kN", "Negative shear, kN")


def table_of(result):
    headings, *body = limits_table(result).raw_rows()
    return [dict(zip(headings, row, strict=True)) for row in body]


def drawn(ax):
    return {line.get_label(): list(line.get_ydata()) for line in ax.lines}


@pytest.fixture(scope="module")
def tanker():
    """A CSR tanker at x/L = 0.25, where the two wave shear forces differ."""
    section = hc.example("double-hull-tanker")
    return section.changed(ship=section.ship.changed(position=0.25))


@pytest.mark.parametrize(
    ("value", "expected"),
    [(1234599.9, 1234500), (-1234501, -1234600), (0.0123459, 0.012345), (0, 0)],
)
def test_a_limit_is_never_rounded_upwards(value, expected):
    assert rounded_down(value) == expected


def test_a_load_at_each_tabulated_limit_just_passes(tanker):
    result = hc.along([tanker])
    assert result.stations[0].permissible == hc.check(tanker).permissible
    at_sea = table_of(result)[0]
    cases = [
        {"name": heading, "moment_kNm" if "kNm" in heading else "shear_kN": at_sea[heading]}
        for heading in LIMITS
    ]
    checks = hc.check(tanker.changed(load_cases=cases)).checks
    for heading in LIMITS:
        worst = max(check.utilisation or 0 for check in checks if check.load_case == heading)
        # Five digits are kept.
        assert 1 - 1e-4 < worst <= 1


def test_reversed_signs_turn_the_table_and_the_plot_over(tanker):
    usual, reverse = (
        hc.along([tanker], reverse_moment=on, reverse_shear=on) for on in (False, True)
    )
    hogging, sagging, positive, negative = (table_of(usual)[0][heading] for heading in LIMITS)
    assert hogging > 0 > sagging and positive > 0 > negative != -positive
    row = table_of(reverse)[0]
    assert [row[heading] for heading in LIMITS] == [-hogging, -sagging, -negative, -positive]
    assert row["Sign convention"].startswith("A sagging moment is positive")
    assert reverse.stations[0].permissible == usual.stations[0].permissible
    ax = hc.plot_permissible(reverse)
    assert ax.get_ylabel() == "hogging  ←  moment [GNm]  →  sagging"
    assert drawn(ax)["sea: limits"] == [pytest.approx(-hogging / 1e6, rel=1e-4)]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_command_shows_plots_and_writes_the_limits(ending, run):
    hc.write(station(0.5), "=a.toml")
    Path("broken.toml").write_text("span = ")
    Path("loads.csv").write_text("LC,x,BM [kNm],SF [kN]\n$A$,0,0,100\n,40,-2000,0")
    line = "along =a.toml broken.toml --demand loads.csv --reverse-moment"
    done = run(f"{line} --limits limits.{ending} --plot out.svg")
    assert "Permissible still-water shear forces" in done.out and "A sagging moment is" in done.out
    assert "$A$" in Path("out.svg").read_text("utf-8")
    if ending == "csv":
        headings, *body = csv.reader(Path("limits.csv").read_text("utf-8-sig").splitlines())
    else:
        headings, *body = openpyxl.load_workbook("limits.xlsx").active.values
    checked, broken = (dict(zip(headings, row, strict=True)) for row in body)
    found = run(f"{line} --json").json["stations"][0]
    # By hand: the capacity, less the factored wave moment.
    limit = found["hogging_kNm"] / 1.1 - 1.2 * 500
    assert found["permissible"]["sea"]["hogging_kNm"] == pytest.approx(limit)
    assert limit - 1 < -float(checked["Hogging, kNm"]) <= limit
    assert (checked["Hogging set by"], checked["Positive shear set by"]) == (
        "ultimate moment", "shear stress",
    )  # fmt: skip
    assert checked["Station"] == ("'=a.toml" if ending == "csv" else "=a.toml")
    assert "buckling" in checked["Not checked"] and "line 1" in broken["Not checked"]
    assert not broken["Hogging, kNm"] and broken["Hogging set by"] == "not checked"
    assert "is an input" in run(f"{line} --limits loads.csv", 2).err


def test_the_table_says_where_the_waves_alone_are_too_much():
    heavy = station(0.5, wave_hogging_kNm=1e5, wave_sagging_kNm=1e5)
    [row] = table_of(hc.along([heavy], demand=rows()))
    assert row["Hogging, kNm"] < 0 < row["Sagging, kNm"]
    assert (
        "In hogging the wave load alone" in row["Remarks"] and "no moment passes" in row["Remarks"]
    )


def test_the_table_says_where_buckling_couples_moment_and_shear():
    [row] = table_of(hc.along([station(0.5, check_buckling=True)], demand=rows()))
    assert row["Buckling utilisation at both limits"] > 1
    assert "must not both be at their limits" in row["Remarks"]


def test_the_plot_draws_every_case_and_names_those_outside_a_limit():
    cases = [row for number in range(30) for row in rows(f"LC {number}", number / 30, number / 30)]
    inside = drawn(ax := hc.plot_permissible(along(cases, 0.5), "shear"))
    assert sum(len(line.get_xdata()) == 5 for line in ax.lines) == 30
    assert len(ax.get_legend().get_texts()) == 3 and "sea: 30 load cases" in inside
    result = along([*rows(), *rows("Heavy", 100, 100)], 0.5)
    assert drawn(hc.plot_permissible(result))["outside a limit:\nHeavy"] == [200]
    with refused("unknown load 'torque'"):
        hc.plot_permissible(result, "torque")


def test_the_plot_of_capacity_shows_only_ultimate_moments():
    section = station(0.5, permissible_bending_stress_MPa=10)
    result = hc.along([section], demand=rows())
    assert result.stations[0].unit == "MPa"
    # By hand: 2000 + 1.2 × 500 kNm.
    assert drawn(hc.plot_along(result))["hogging demand"] == [2.6]


def test_a_station_where_no_load_passes_is_marked():
    # The moment alone buckles the deck, so no shear force can pass with it.
    result = hc.along([station(0.5, check_buckling=True)], demand=rows(moment=100))
    [row] = table_of(result)
    assert row["Positive shear, kN"] is None
    assert row["Positive shear set by"].startswith("no load passes: ")
    assert "no load passes" in drawn(hc.plot_permissible(result, "shear"))
