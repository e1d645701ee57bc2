"""Load cases, the title block and the other keys of the whole strength check, in every form.

Converted values are worked by hand, with 1 t = 9.80665 kN.
"""

import datetime
import tomllib

import jsonschema
import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.files.toml.schema import section_schema
from tests.files.tables.samples import save_folder, save_workbook
from tests.helpers import ROOT, refused

# A file with every such key. It must open, whole, in every later version.
STORED = ROOT / "tests" / "files" / "format-3"
FORMAT_3 = [["format", 3]]
CASES = [["name", "moment_kNm", "shear_kN"], ["Ballast", 1200, -300]]


def loads(section):
    return section.load_cases, section.title_block, section.ship


def codes(section):
    return [note.code for note in section.origin.notes]


def read_cases(folder, text):
    return hc.read(save_folder(folder, settings=FORMAT_3, load_cases=text))


@pytest.mark.parametrize("suffix", [".toml", ".xlsx", ""])
def test_stored_files_with_load_cases_still_open(suffix):
    stored = hc.read(STORED / f"load-cases{suffix}")
    assert loads(stored) == loads(hc.read(STORED / "load-cases.toml"))
    assert not stored.origin.notes
    assert [(case.name, case.moment_kNm, case.shear_kN) for case in stored.load_cases] == [
        ("Ballast, departure", 4200.125, -310), ("=2", -3800, None), ("Hold 2 flooded", None, 450),
    ]  # fmt: skip
    block = stored.title_block
    assert (block.frame, block.revision, block.date) == ("96", "01", "2026-11-30")
    assert stored.ship.check_buckling and stored.ship.overrides.sea_shear_stress_MPa == 100


@pytest.mark.parametrize("suffix", [".toml", ".xlsx", "", ".dxf"])
def test_the_keys_survive_each_form(suffix, run):
    original = STORED / "load-cases.toml"
    if suffix == ".dxf":
        run(f"section {original} --plot copy.dxf")
        copy = hc.import_section("copy.dxf")
    else:
        run(f"convert {original} copy{suffix}")
        assert (copy := hc.read(f"copy{suffix}")).format == 3
    assert loads(copy) == loads(hc.read(original))


@pytest.mark.parametrize(
    "keys", [{"load_cases": [{"name": "A", "moment_kNm": 0}]}, {"title_block": {"frame": 9}}]
)
def test_each_new_table_makes_a_file_state_format_3(keys, tmp_path):
    section = hc.example("box-girder").changed(**keys)
    for name in ("box.toml", "box.xlsx"):
        hc.write(section, tmp_path / name)
        copy = hc.read(tmp_path / name)
        assert (copy.format, *loads(copy)) == (3, *loads(section))


def test_the_schema_has_the_keys_with_their_units():
    schema = section_schema()
    data = tomllib.loads((STORED / "load-cases.toml").read_text("utf-8"))
    data["title_block"]["date"] = "2026-11-30"
    validator = jsonschema.Draft202012Validator(schema)
    validator.validate(data)
    assert not validator.is_valid(data | {"load_cases": [{"name": "A", "condition": "afloat"}]})
    assert schema["$defs"]["LoadCase"]["properties"]["shear_kN"]["x-unit"] == "kN"
    assert schema["$defs"]["Ship"]["properties"]["permissible_shear_stress_MPa"]["x-unit"] == "MPa"


@pytest.mark.parametrize("save", [save_folder, save_workbook])
def test_in_an_earlier_format_the_tables_are_not_read_and_the_warning_says_why(save, tmp_path):
    tables = {"load_cases": CASES, "title_block": [["Client", "ours"]]}
    section = hc.read(save(tmp_path / "ship", settings=[["format", 2]], **tables))
    assert not section.load_cases and section.title_block is None
    assert "set format to 3" in section.origin.notes[0].text


@pytest.mark.parametrize(
    ("text", "moment", "shear"),
    [
        ("Loading condition,SWBM [MNm],SWSF [MN]\nA,1.5,-0.25", 1500, -250),
        ("LC;BM (t·m);SF (t)\nA;1.000,0;-100", 9806.65, -980.665),
        ("Case,Moment,Shear\n,t-m,t\nA,1000,-100", 9806.65, -980.665),
        ("Case,BM tm,SF MT\nA,1000,-100", 9806.65, -980.665),
        ("Case,BM,SF\nA,1000 MT-m,-100 tonnes", 9806.65, -980.665),
        ("Case,BM,unit,SF,unit\nA,2,MNm,3,MN", 2000, 3000),
        ("Case,BM [kNm],BM [%],SF [kN],SF (allowable)\nA,20,55,30,900", 20, 30),
    ],
)
def test_headings_and_units_are_read_as_people_write_them(text, moment, shear, tmp_path):
    section = read_cases(tmp_path, text)
    assert section.load_cases == (hc.LoadCase(name="A", moment_kNm=moment, shear_kN=shear),)
    assert set(codes(section)) <= {"columns-not-needed"}


def test_a_load_without_a_unit_is_read_in_kN_with_a_warning(tmp_path):
    section = read_cases(tmp_path, "Case,Type,BM,shear_kN\n1,Seagoing,20,3\n2,Harbor,0,4")
    assert [(case.name, case.condition) for case in section.load_cases] == [
        ("1", "sea"), ("2", "harbour"),
    ]  # fmt: skip
    [note] = section.origin.notes
    assert (note.code, note.name) == ("load-unit-assumed", "moment_kNm")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,BM\nA,1\nB,lots", r"row 3, column B \(BM\): in the load case 'B': 'lots' is not a"),
        ("name,type,BM\nA,afloat,1", r"row 2, column B \(type\): in the load case 'A': should be"),
        ("name,BM,SF\nA,,", r"row 2, column B \(BM\): in the load case 'A': missing"),
        ("name,BM\nA,1\na,2", r"row 3, column A \(name\): two load cases have the name 'a'"),
        ("name,BM\nA,1\n,2", r"row 3, column A \(name\): empty"),
        ("name,BM,wave shear\nA,1,-5", r"column C \(wave shear\): in the load case 'A': a wave"),
        ("name,BM [t]\nA,1", r"column B \(BM \[t\]\): cannot convert 't' to kNm"),
        ("name,SF [kNm]\nA,1", "cannot convert 'kNm' to kN; the units include kN, MN, t"),
        ("Shear forces in t\nname,SF\nA,1", "gives the unit 't', but not which values"),
    ],
)
def test_an_error_names_the_cell_the_case_and_the_cause(text, words, tmp_path):
    with refused(words):
        read_cases(tmp_path, text)


def test_an_error_in_toml_names_the_line_and_the_case(tmp_path):
    text = (STORED / "load-cases.toml").read_text("utf-8").replace("-3800", '"sagging"')
    (path := tmp_path / "bad.toml").write_text(text, "utf-8")
    line = text.splitlines().index('moment_kNm = "sagging"') + 1
    with refused(rf"line {line}\b.*in the load case '=2': should be a valid number"):
        hc.read(path)


def test_the_ships_new_keys_take_units_and_flags(tmp_path):
    ship = "wave shear,t,100\npermissible bending stress [kgf/mm2],10\ncheck buckling,yes\n"
    found = hc.read(save_folder(tmp_path, ship=ship)).ship
    assert (found.wave_shear_kN, found.permissible_bending_stress_MPa) == (980.665, 98.0665)
    assert found.check_buckling is True


def test_a_force_is_no_unit_in_a_table_without_forces(tmp_path):
    stiffeners = "y,z,profile,side,painted\n0,0,FB 100x10,up,N\n"
    assert codes(hc.read(save_folder(tmp_path, stiffeners=stiffeners))) == ["columns-not-read"]


@pytest.mark.parametrize("epoch", [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)])
def test_a_workbooks_date_is_read_only_in_the_title_block(epoch, tmp_path):
    day = datetime.date(2026, 11, 30)
    tables = {"Title block": [["Date:", day], ["Rev.", 2], ["Frame no.", 96.5]]}
    path = save_workbook(
        tmp_path / "a", edit=lambda book: setattr(book, "epoch", epoch), settings=FORMAT_3, **tables
    )
    assert hc.read(path).title_block == hc.TitleBlock(date="2026-11-30", revision="2", frame="96.5")
    book = openpyxl.load_workbook(path)
    book["Title block"]["B3"] = day
    book.save(path)
    with refused(r"row 3 \(Frame no.\): a date or time"):
        hc.read(path)
