"""Load cases along the ship, as a loading computer exports them.

The loads are worked by hand, with 1 t = 9.80665 kN. The sample is a 40 m barge whose net load is
20 kN/m downwards over the outer 10 m at each end, and 20 kN/m upwards between.
"""

import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.files.source import Source
from hullcollapse.files.tables.curves_and_panels import read_demand
from hullcollapse.studies.lengthwise.demand import Demand
from hullcollapse.studies.lengthwise.signs import Signs
from tests.helpers import refused, stiffened_box

# x in m, the moment in kNm and the shear force in kN.
BARGE = [(0, 0, 0), (10, 1000, 200), (20, 2000, 0), (30, 1000, -200), (40, 0, 0)]
WAVES = {"wave_hogging_kNm": 500, "wave_sagging_kNm": 500, "wave_shear_kN": 50}


def rows(name="Ballast", moment=1.0, shear=1.0, aft=0, **more):
    return [
        {"name": name, "x_m": x + aft, "moment_kNm": moment * m, "shear_kN": shear * f, **more}
        for x, m, f in BARGE
    ]


def station(position, load_cases=(), **ship):
    keys = WAVES | {"length_m": 40, "position": position, "permissible_shear_stress_MPa": 100}
    return stiffened_box(ship=keys | ship).changed(name=f"at {position}", load_cases=load_cases)


def along(demand, *positions, **options):
    return hc.along([station(x) for x in positions or (0.25, 0.5, 0.75)], demand=demand, **options)


def loads(cases):
    return [(case.name, case.moment_kNm, case.shear_kN) for case in cases]


def of_demand(result):
    prefixes = ("demand-", "shear-peak", "station-")
    return [finding.code for finding in result.findings if finding.code.startswith(prefixes)]


def read(text, tmp_path):
    (path := tmp_path / "loads.csv").write_text(text, "utf-8")
    return read_demand(path, source := Source(path), Signs()), source.notes


def test_a_station_is_checked_as_its_section_would_be_with_the_interpolated_cases():
    result = along([*rows(), *rows("Port", -0.5, -0.5, condition="harbour")], 0.375)
    cases = [
        hc.LoadCase(name="Ballast", condition="sea", moment_kNm=1500, shear_kN=100),
        hc.LoadCase(name="Port", condition="harbour", moment_kNm=-750, shear_kN=-50),
    ]
    [found], alone = result.stations, hc.check(station(0.375, cases))
    assert list(found.load_cases) == cases
    assert (found.check, found.utilisation) == (alone.governing.name, alone.governing.utilisation)
    assert found.hogging_demand_kNm == 1500 + 1.2 * 500


@pytest.mark.parametrize(
    "text",
    [
        "LC,x [m],BM [t-m],SF [t]\nA,0,0,0\n,20,200,40\nB,0,0,0\n,20,-200,-40",
        "Case;x/L;SWBM;SWSF\n;;t·m;t\nA;0;0;0\nB;0;0;0\nA;0,1;200;40\nB;0,1;-200;-40",
        "Case,Position,BM,SF\n,m,tm,t\nA,0,0,0\n,20,200,40\nB,0,0,0\n,20,-200,-40",
        "Condition,Position (m),Moment tm,Shear MT\nA,20,200,40\n,0,0,0\nB,20,-200,-40\n,0,0,0",
        "Loading condition,Frame,X from AP [mm],BM (tm),% of allowable,SF (t),SF [%]\n"
        "A,,,,,,\n,0,0,0,0,0,0\n,25,20000,200,50,40,9\nB,,,,,,\n,0,0,0,0,0,0\n,25,20000,-200,5,-40,9",
    ],
)
def test_the_layouts_of_loading_computers_are_read(text, tmp_path):
    demand, notes = read(text, tmp_path)
    cases = demand.cases_at(10 if demand.coordinate == "x_m" else 0.05)
    moment, shear = pytest.approx(980.665), pytest.approx(196.133)
    assert loads(cases)[0] == ("A", moment, shear)
    assert (cases[1].name, -cases[1].moment_kNm, -cases[1].shear_kN) == ("B", moment, shear)
    assert not demand.gaps and all(note.level == "note" for note in notes)


def test_a_workbook_with_other_sheets_is_read_from_python_with_its_warnings(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Name", "Weight"])
    sheet = book.create_sheet("Strength")
    for row in [("LC", "x", "BM", "SF [kN]"), *((7, *row) for row in BARGE)]:
        sheet.append(row)
    book.save(tmp_path / "loads.xlsx")
    result = along(tmp_path / "loads.xlsx", 0.5)
    assert loads(result.stations[0].load_cases) == [("7", 2000, 0)]
    assert {"tables-not-read", "load-unit-assumed"} <= {found.code for found in result.findings}


def test_a_table_of_the_ships_loads_keeps_its_meaning_beside_a_column_named_shear(tmp_path):
    text = "x/L,still water hogging,wave shear [MN],Shear\n0,0,0,5\n1,80,2,5"
    demand, [note] = read(text, tmp_path)
    assert demand.at(0.5) == {"still_water_hogging_kNm": 40, "wave_shear_kN": 1000}
    assert not demand.cases and note.code == "columns-not-read"


@pytest.mark.parametrize("order", [1, -1])
def test_both_sides_of_a_step_in_the_shear_force_are_checked(order):
    table = [(0, 0, 0), (10, 500, 100), (10, 500, -60), (20, 200, 0)][::order]
    demand = Demand(dict(zip(("x_m", "moment_kNm", "shear_kN"), row, strict=True)) for row in table)
    assert loads(demand.cases_at(10)) == [
        ("still water (aft side)", 500, 100), ("still water (fore side)", 500, -60),
    ]  # fmt: skip
    assert [demand.cases_at(x)[0].shear_kN for x in (5, 15)] == [50, -30]


@pytest.mark.parametrize(("moment", "shear"), [(1, 1), (-1, 1), (1, -1), (-1, -1)])
def test_each_sign_can_be_reversed_and_the_convention_is_stated(moment, shear):
    table = [
        row | {"wave_shear_kN": abs(row["shear_kN"]) / 5}
        for row in rows(moment=moment, shear=shear)
    ]
    result = along(table, reverse_moment=moment < 0, reverse_shear=shear < 0)
    [case] = result.stations[0].load_cases
    assert (case.moment_kNm, case.shear_kN, case.wave_shear_kN) == (1000, 200, 40)
    stated = hc.to_dict(result)["sign_convention"]
    assert ("A hogging" in stated["tables"], "downwards" in stated["tables"]) == (
        moment > 0, shear > 0,
    )  # fmt: skip
    assert "A hogging" in stated["stations"] and not of_demand(result)


@pytest.mark.parametrize(
    ("table", "codes"),
    [
        (rows(shear=-1), ["demand-signs-differ"]),
        (rows(shear=1 / 9.80665), ["demand-units-differ"]),
        (rows(moment=1e-3, shear=1e-3), ["demand-size-unlikely"]),
        ([row | {"shear_kN": abs(row["shear_kN"])} for row in rows()], ["demand-slope-differs"]),
    ],
)
def test_a_table_with_doubtful_signs_or_units_gets_a_warning(table, codes):
    assert of_demand(along(table)) == codes


def test_rows_from_a_data_frame_may_have_nan_below_a_name():
    table = [row | {"name": float("nan") if row["x_m"] else 7} for row in rows()]
    assert loads(Demand(table).cases_at(10)) == [("7", 1000, 200)]


def test_a_table_that_is_measured_from_midships_or_in_feet_gets_a_warning():
    in_feet = [row | {"x_m": row["x_m"] / 0.3048} for row in rows()]
    assert "demand-origin" in of_demand(along(in_feet, 0.25))
    assert "demand-origin" in of_demand(along(rows(aft=-20), 0.25))
    assert "demand-origin" not in of_demand(along(rows(aft=-2), 0.25))


def test_peaks_of_the_moment_and_of_the_shear_force_between_stations_are_reported():
    findings = along([*rows(), *rows("Half", 0.5, 0.5)], 0.375, 0.75).findings
    peaks = [(found.code, found.value, found.limit) for found in findings if "peak" in found.code]
    assert peaks == [("demand-peak-missed", 2000, 1500), ("shear-peak-missed", 200, 100)]


def test_an_empty_cell_is_interpolated_and_counts_as_a_check_not_made():
    table = [*rows(), *rows("Port", wave_shear_kN=0)]
    table[1]["moment_kNm"] = None
    result = along(table)
    assert result.stations[0].load_cases[0].moment_kNm == 1000
    assert of_demand(result) == ["demand-cases-empty", "demand-case-waves"]
    assert "moment_kNm where the demand table is empty" in result.not_checked


def test_a_case_is_never_extrapolated():
    result = along([*rows()[:4], *rows("Short")[:3]], 0.5, 0.75, 0.9)
    assert [[case.name for case in found.load_cases] for found in result.stations] == [
        ["Ballast", "Short"], ["Ballast"], [],
    ]  # fmt: skip
    assert "load case Short at at 0.75" in result.not_checked
    assert "no load case of the demand table reaches x_m = 36" in result.stations[2].reason
    assert result.verdict.is_refused(require=True)


def test_the_table_replaces_a_stations_case_of_the_same_name_and_keeps_its_other_loads():
    cases = [{"name": "ballast", "moment_kNm": 9}, {"name": "Docking", "moment_kNm": 8}]
    result = hc.along([station(0.5, cases, harbour_hogging_kNm=7)], demand=rows())
    assert loads(result.stations[0].load_cases) == [("Ballast", 2000, 0), ("Docking", 8, None)]
    texts = {finding.code: finding.text for finding in result.findings}
    assert "were checked: 'Docking', 'harbour_hogging_kNm'" in texts["station-loads-kept"]
    assert "of the same names: 'ballast'" in texts["station-cases-replaced"]


def test_the_load_cases_in_the_file_of_the_ship_are_reported_as_not_applied(run):
    hc.write(station(0.5, [{"name": "A", "moment_kNm": 9}]), "a.toml")
    assert "were not applied to the stations" in run("along a.toml --ship a.toml").err


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("A,,0,0\n,,9,x", r"row 3, column D \(BM \[kNm\]\): in the load case 'A': 'x' is not a"),
        (",,0,0\nA,,9,1", r"row 2, column A \(Case\): missing; name each load case"),
        ("A,afloat,0,0\n,,9,1", r"row 2, column B \(Type\): in the load case 'A': should be"),
        ("A,sea,0,0\n,port,9,1", "row 3, column B .* an earlier row has the condition sea"),
        ("A,,0,0\n,,9,1\n,,0,0\n,,9,2", "row 4, column C .* 'A': x_m = 0 is repeated"),
        ("A,,0,0\n,,9,1\n,,9,1\n,,9,1", "row 5, column C .* a step has just two rows"),
        ("A,,0,0\n,,9,1\n,,9,2", "row 4, column D .* only the shear force can step"),
        ("A,,0,0\n,,9,1\nB,,4,1", "row 4, column C .* 'B': give rows for at least two places"),
        ("A,,0,0\n,,9,1\nB,,0,\n,,9,", "row 4, column D .* 'B': no row gives a still-water"),
        ("A,,0,0\n,,,1", r"row 3, column C \(x\): in the load case 'A': should be a number"),
    ],
)
def test_an_error_names_the_cell_the_case_and_the_cause(body, words, tmp_path):
    with refused(words):
        read(f"Case,Type,x,BM [kNm]\n{body}", tmp_path)


def test_a_table_without_places_or_with_both_kinds_of_load_is_refused(tmp_path):
    with refused("no column gives the place"):
        read("Case,Frame,BM [kNm]\nA,0,0\nA,9,1", tmp_path)
    with refused("harbour_hogging_kNm does not belong here"):
        Demand(rows(harbour_hogging_kNm=1))
