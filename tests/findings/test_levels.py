"""What is a warning and what a note. Expected values are hand-derived."""

import re

import pytest

import hullcollapse as hc
from tests.helpers import SHIPS, bars, box, noted, plate, section, stiffened_box, warned


@pytest.mark.parametrize("name", SHIPS)
def test_the_example_ships_run_with_no_warning(name):
    ship = hc.example(name)
    for result in (hc.analyse(ship), hc.check(ship), hc.sample(ship, samples=20, jobs=1)):
        assert result.warnings == ()


def test_the_share_of_the_moment_decides_between_warning_and_note():
    ship = hc.example("double-hull-tanker")
    (warning,) = warned(hc.analyse(ship, formula="xu-2018"), "flat-bar stiffeners only")
    assert re.search(r"\(of '.*They carry \d\d % of the moment.*too high or too low: run", warning)
    # On the neutral axis, one tee carries next to nothing.
    flat = {"stiffeners": bars(500, 1000, 1500, profile="FB 160x16"), "thickness": 20}
    hull = box(flat, {"stiffeners": bars(500, profile="T 150x8+60x10")}, flat)
    result = hc.analyse(hull, formula="xu-2018")
    assert not warned(result, "fallback")
    assert re.search(r"of 'side'.*carry \d\.\d %", noted(result, "fallback")[0])


def test_only_elements_in_compression_have_a_share():
    # The two halves of a plastic, symmetric box each carry half of the moment.
    shares = hc.analyse(box(), curve="elastic-plastic").solution.shares
    assert [share.sum() for share in shares.values()] == pytest.approx([0.5, 0.5])


def test_hard_corners_beside_weak_plating_are_warned_of():
    shell = plate("shell", (0, 0), (3000, 0), (3000, 2400), (0, 2400))
    pontoon = section(shell, symmetric=True, span=600)
    assert warned(hc.analyse(pontoon), "hard corners of 'shell'")
    assert warned(hc.interaction(pontoon, points=8), "hard corners of 'shell'")
    assert not hc.analyse(pontoon, hard_corners="buckling").warnings
    assert not warned(hc.analyse(box(*[{"thickness": 45}] * 3)), "hard corners")


def test_an_extrapolated_curve_warns_only_if_it_moves_the_moment():
    assert noted(hc.analyse(hc.example("frigate")), "were extrapolated")
    flange = {"stiffeners": bars(*range(200, 2000, 200), profile="T 130x8+50x10"), "thickness": 5}
    assert warned(hc.analyse(box(flange, None, flange, span=7000)), "nearest fitted panel")


def test_studies_count_their_findings_and_name_the_panels():
    hull = stiffened_box()
    swept = hc.sweep(hull, {"formula": ["kim-2017", "xu-2018"]}, jobs=1)
    assert re.match(r"In 1 of 2 cases: .*'deck'.*The first is case 2", warned(swept, "fallback")[0])
    sampled = hc.sample(hull, formula="xu-2018", samples=10, jobs=1)
    assert re.match(r"In 10 of 10 samples: .*'deck'", warned(sampled, "fallback")[0])
    assert noted(sampled, "the default variables were sampled")
    assert noted(hc.compare(hull), "With adaptable/xu-2018")
    assert warned(hc.compare(hull, formula="xu-2018"), "With adaptable/xu-2018")


@pytest.mark.parametrize("command", ["analyse", "section", "compare", "report -o a.html"])
def test_notes_are_in_the_json_and_shown_on_request(run, command):
    run("example frigate -o ship.toml")
    notes = run(f"{command} ship.toml --json").json["notes"]
    quiet, verbose = run(f"{command} ship.toml"), run(f"{command} ship.toml --verbose")
    assert notes and not quiet.err and f"--verbose shows {len(notes)} note" in quiet.out
    assert verbose.err.splitlines() == [f"Note: {note}" for note in notes]


def test_the_report_includes_the_notes(tmp_path):
    import openpyxl

    for name in ("a.html", "a.xlsx"):
        hc.write_report(hc.example("frigate"), tmp_path / name)
    assert "were extrapolated" in (tmp_path / "a.html").read_text("utf-8")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Notes"]
    assert any("were extrapolated" in text for (text,) in sheet.values)
