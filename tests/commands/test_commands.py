"""The commands: their JSON keys, their outputs, and safety. Values come from the API."""

import csv
import subprocess
import sys

import click
import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.cli import main
from tests.helpers import BOX_FILE, EXAMPLES, PANEL, SHIP, moments

PANEL_LINE = (
    "panel --span 4000 --spacing 800 --thickness 16 --profile 'T 400x12+150x18' --yield 315"
)
PLATE_LINE = "plate --length 4000 --breadth 800 --thickness 20 --yield 330"
BENDING = {"ultimate_moment_kNm", "ultimate_curvature_per_m", "curvature_per_m", "moment_kNm"}
NAMES = ["=1+1", r"$x^2\nope$", "[bold]", "</script><b>", "_船"]


def test_analyse_prints_the_same_json_as_the_api(run):
    found = run(f"analyse {BOX_FILE} --curve csr --residual-stress average --json").json
    assert {"area_m2", "neutral_axis_m", "inertia_m4", "plastic_moment_kNm"} < found[
        "section"
    ].keys()
    assert found["section"]["elements"].keys() == {"stiffened", "plate", "hard_corner"}
    assert found["hogging"].keys() > BENDING and found["sagging"].keys() > BENDING
    assert (found["method"]["curve"], found["method"]["residual_stress"]) == ("csr", 0.15)
    assert found == hc.to_dict(hc.analyse(hc.read(BOX_FILE), curve="csr", residual_stress=0.15))


def test_the_other_commands_print_their_json_keys(run):
    panel, plate = run(f"{PANEL_LINE} --json").json, run(f"{PLATE_LINE} --pressure 0.1 --json").json
    assert (panel["beta"], panel["lambda"]) == (hc.panel(**PANEL).beta, hc.panel(**PANEL).lam)
    assert panel["strength"]["xu-2018"] is None and panel["curve"].keys() == {"strain", "stress"}
    assert plate["beta"] > 0 and plate["strength"]["membrane-stress"] < plate["strength"]["csr"]
    assert {"name", "hogging_kNm", "sagging_kNm"} < run(f"compare {BOX_FILE} --json").json[
        "methods"
    ][0].keys()
    assert {"mean_kNm", "cov"} < run(f"sample {BOX_FILE} --samples 300 --seed 1 --json").json[
        "hogging"
    ].keys()
    check = run(f"check {SHIP} --json").json
    assert {
        f"{a}_{b}_kNm" for a in ("wave", "still_water") for b in ("hogging", "sagging")
    } < check["loads"].keys()
    first = check["checks"][0]
    assert (first["name"], first["condition"], first["passed"]) == ("sea, hogging", "sea", True)
    assert first["utilisation"] == first["demand_kNm"] / first["capacity_kNm"]


def test_options_reach_the_method(run):
    line = f"analyse {SHIP} --panel bottom:peak-stress=0.5 --scantlings net --angle 10 --json"
    expected = moments(
        hc.read(SHIP), panels={"bottom": {"peak_stress": 0.5}}, scantlings="net", angle=10
    )
    assert run(line).json["hogging"]["ultimate_moment_kNm"] == expected[0]
    for draught in ("12.5", "12500mm", "12500"):
        found = run(f"section {SHIP} --draught {draught} --json").json
        assert found["method"]["draught_m"] == 12.5
        assert any("taken as mm" in w for w in found["warnings"]) == (draught == "12500")


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_analyse_writes_a_plot_and_a_csv_file(suffix, start, run, tmp_path):
    text = run(f"analyse {BOX_FILE} --plot out.{suffix} --csv out.csv").out
    assert (tmp_path / f"out.{suffix}").read_bytes().startswith(start)
    rows = [
        r
        for r in csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
        if r["direction"] == "sagging"
    ]
    expected = moments(hc.read(BOX_FILE))[1]
    assert (
        max(float(row["moment_kNm"]) for row in rows) == pytest.approx(expected)
        and f"{expected / 1000:.3f}  MNm" in text
    )


@pytest.mark.parametrize(
    "line",
    [
        f"section {BOX_FILE} --elements",
        f"compare {BOX_FILE}",
        f"interaction {BOX_FILE}",
        PANEL_LINE,
        f"sweep {BOX_FILE} --vary span=1000,2000 --vary curve=csr,s11a",
        f"{PLATE_LINE} --stress 200",
        f"sample {BOX_FILE} --samples 50",
        f"analyse {BOX_FILE} --damage corner",
    ],
    ids=lambda line: line.split()[0],
)
def test_every_command_draws_and_writes(line, run, tmp_path):
    assert len(run(f"{line} --plot out.png --csv out.xlsx").out) > 200
    assert (tmp_path / "out.png").stat().st_size > 10_000
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active.max_row > 4


def test_examples_are_listed_and_written(run, tmp_path):
    assert list(run("example --json").json["examples"]) == EXAMPLES and len(EXAMPLES) == 8
    assert (
        "illustrative" in run("example").out
        and run("example box-girder").out == BOX_FILE.read_text()
    )
    run("example frigate -o ship.xlsx")
    assert "thickness [mm]" in next(openpyxl.load_workbook(tmp_path / "ship.xlsx")["plates"].values)
    assert "already exists" in run("example frigate -o ship.xlsx", 2).err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("analyse absent.toml", "absent.toml: no such file"),
        (f"analyse {BOX_FILE} --curve cs", "--curve: should be"),
        (
            f"analyse {BOX_FILE} --formula frankland-1940",
            "--formula: 'frankland-1940' is a plate formula",
        ),
        (f"analyse {BOX_FILE} --steps 1000000000", "--steps: should be less"),
        (f"analyse {BOX_FILE} --panel deck", "PANEL:KEY=VALUE"),
        (f"analyse {BOX_FILE} --plot absent/out.png", "folder absent does not exist"),
        (f"analyse {BOX_FILE} --plot out.bmp", ".png"),
        (f"analyse {BOX_FILE} --csv {BOX_FILE}", "is an input"),
        (f"analyse {BOX_FILE} --csv out.png --plot out.png", "two outputs"),
        (f"report {BOX_FILE} -o out.doc", ".html or .xlsx"),
        (f"check {BOX_FILE}", "main particulars"),
        (f"{PLATE_LINE} --pressure 5", "alone collapses"),
        (f"{PLATE_LINE} --modulus 206", "--modulus: should be greater"),
        (f"{PANEL_LINE} --span nan", "--span: should be"),
        ("panel --span 3000", "--yield: missing"),
        ("example frigat", "did you mean 'frigate'"),
    ],
)
def test_bad_input_ends_with_status_2(line, words, run, tmp_path):
    done = run(line, 2)
    assert words in done.err and not done.out and not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", NAMES)
def test_a_name_is_never_read_as_markup_or_a_formula(name, run, tmp_path):
    hull = hc.read(BOX_FILE)
    hc.write(
        hull.changed(name=name, panels=[p.changed(name=name) for p in hull.panels]),
        tmp_path / "ship.xlsx",
    )
    # The title, the table of elements, and the shear flow's peak and table.
    assert run("section ship.xlsx --csv out.csv --plot out.svg").out.count(name) == 4
    assert hc.read(tmp_path / "out.csv").panel_names == (name,)
    assert ",=" not in ",".join((tmp_path / "out.csv").read_text("utf-8").splitlines())
    run("report ship.xlsx -o out.xlsx")
    for book in ("ship.xlsx", "out.xlsx"):
        cells = [
            cell
            for sheet in openpyxl.load_workbook(tmp_path / book)
            for row in sheet
            for cell in row
        ]
        assert {cell.data_type for cell in cells if cell.value == name} == {"s"}


@pytest.mark.parametrize("name", main.commands)
def test_the_help_describes_every_option_in_80_columns(name, run):
    command, text = main.commands[name], run(f"{name} --help").out
    for option in command.params:
        if isinstance(option, click.Option):
            assert option.opts[0] in text and option.help[0].isupper() and option.help[-1] == "."
    assert command.callback.__doc__.splitlines()[0] in text
    assert max(map(len, text.splitlines())) <= 80
    # The list of commands has room for 61 characters, and cuts a longer summary short.
    assert not command.get_short_help_str(61).endswith("...")


def test_the_help_lists_the_method_options_separately(run):
    general, of_method = run("analyse --help").out.split("Method options:")
    assert "--damage" in general and "--curve" not in general
    assert "--curve" in of_method and "--damage" not in of_method


def test_help_imports_no_slow_library():
    probe = "import sys, hullcollapse.cli; print({'numpy', 'pydantic', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", probe], text=True) == "set()\n"
