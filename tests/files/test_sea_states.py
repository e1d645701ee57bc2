"""Casualties, sea states and transfer functions in every form. Units are converted by hand."""

import math

import pytest

import hullcollapse as hc
from tests.files.tables.samples import save_folder
from tests.helpers import ROOT, refused

# A file with every such key. It must open, whole, in every later version.
STORED = ROOT / "tests" / "files" / "format-3"
FORMAT_3 = [["format", 3]]


def loads(section):
    return section.load_cases, section.transfer_functions, section.damage


def read(folder, **tables):
    return hc.read(save_folder(folder, settings=FORMAT_3, **tables))


@pytest.mark.parametrize("suffix", [".toml", ".xlsx", ""])
def test_stored_files_with_sea_states_still_open(suffix):
    stored = hc.read(STORED / f"sea-states{suffix}")
    assert loads(stored) == loads(hc.read(STORED / "sea-states.toml"))
    assert not stored.origin.notes
    [case] = stored.load_cases
    assert (case.damage, case.heel_deg, case.sea_state.hs_m) == ("=hole", -7.5, 1.25)
    assert case.sea_state.model_fields_set == set(hc.SeaState.model_fields)
    assert [point.moment_kNm for point in stored.transfer_functions] == [200, 2400, 100]


@pytest.mark.parametrize("suffix", [".toml", ".xlsx", "", ".dxf"])
def test_the_keys_survive_each_form(suffix, run):
    original = STORED / "sea-states.toml"
    if suffix == ".dxf":
        run(f"section {original} --plot copy.dxf")
        copy = hc.import_section("copy.dxf")
    else:
        run(f"convert {original} copy{suffix}")
        copy = hc.read(f"copy{suffix}")
    assert loads(copy) == loads(hc.read(original))


def test_a_sea_state_is_read_under_everyday_headings_and_units(tmp_path):
    text = (
        "Case,SWBM [kNm],Heel (°),Hs [ft],Tz [s],Duration [days],Heading [deg],Speed [m/s]\n"
        "Tow,100,5,10,8,2,150,1.852\nBallast,200,,,,,,\n"
    )
    tow, ballast = read(tmp_path, load_cases=text).load_cases
    assert tow.heel_deg == 5
    assert tow.sea_state == hc.SeaState(
        hs_m=3.048, tz_s=8, duration_h=48, heading_deg=150, speed_kn=3.6
    )
    assert ballast == hc.LoadCase(name="Ballast", moment_kNm=200)


@pytest.mark.parametrize(
    "text",
    [
        "Hs,Duration [min]\nA,0,1,90",
        "Hs,Duration\nA,0,1,90 min",
        "Hs,Duration\n,deg,m,min\nA,0,1,90",
    ],
)
def test_minutes_are_not_taken_for_a_minimum(tmp_path, text):
    [case] = read(tmp_path, load_cases=f"Case,Heel,{text}\n").load_cases
    assert case.sea_state.duration_h == 1.5


@pytest.mark.parametrize(
    "text",
    [
        "Freq [Hz],Heading [rad],VBM [MNm/m],VSF [T/M]\n0.1,1,2,10\n",
        "omega,heading,Moment RAO,Shear RAO\nHz,rad,MN m/m,t per m\n0.1,1,2,10\n",
    ],
)
def test_transfer_functions_are_converted_to_our_units(tmp_path, text):
    [point] = read(tmp_path, transfer_functions=text).transfer_functions
    assert point.frequency_rad_s == pytest.approx(0.2 * math.pi)
    assert point.heading_deg == pytest.approx(57.29578)
    assert (point.moment_kNm, point.shear_kN) == (2000, 98.0665)


@pytest.mark.parametrize(
    ("table", "text", "error"),
    [
        ("load_cases", "name,moment_kNm,Tz [min]\nA,1,2\n", r"column C.*give tz_s in s, not in"),
        ("load_cases", "name,moment_kNm,Tz\nA,1,8\n", r"row 2, hs_m: .*missing"),
        ("load_cases", "name,heel,Hs\nA,1,80\n", r"row 2, column C.*less than or equal to 30"),
        ("load_cases", "name,damage\nA,rock\n", r"row 2, column B.*damage case 'rock'"),
        ("load_cases", "name,heel,Hs,wave_shear_kN\nA,1,2,3\n", "either this key or sea_state"),
        ("transfer_functions", "period,moment_kNm\n8,1\n8,2\n", r"row 3: .*given twice"),
        ("transfer_functions", "heading,moment_kNm\n180,1\n", "give it, or period_s"),
        ("transfer_functions", "freq,period,moment_kNm\n0.1,10,1\n", "whose period is 62.83 s"),
        ("transfer_functions", "period,moment_kNm,shear_kN\n8,1,1\n9,2,\n", "row 3.*every row"),
        ("transfer_functions", "period,moment_kNm\n8,-1\n", "row 2, column B.*greater than"),
    ],
)
def test_a_wrong_value_is_refused_at_its_cell(tmp_path, table, text, error):
    with refused(error):
        read(tmp_path, **{table: text})


def test_the_sheet_of_transfer_functions_is_not_read_before_format_3(tmp_path):
    section = hc.read(save_folder(tmp_path, transfer_functions="period,moment_kNm\n8,1\n"))
    assert not section.transfer_functions
    assert any("set format to 3" in note.text for note in section.origin.notes)
