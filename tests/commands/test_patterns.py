"""On Windows the program expands file patterns itself, and leaves other arguments alone."""

import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import click
import pytest

import hullcollapse as hc
from hullcollapse.cli import main
from hullcollapse.commands import patterns
from tests.helpers import box


@pytest.fixture
def stations(run, monkeypatch):
    monkeypatch.setattr(patterns, "SHELL_EXPANDS", False)
    for name, position in (("ship1", 0.4), ("ship[1]", 0.6)):
        hc.write(box(name=name, ship={"length_m": 20, "position": position}), f"{name}.toml")


def test_a_layer_pattern_is_not_expanded_as_a_file_pattern(run, monkeypatch, capsys):
    hc.write(box(), "box.toml")
    run("section box.toml --plot plan.dxf")
    Path("PLAN.txt").touch()
    # Click expands only the process's own arguments, and only where it finds itself on Windows.
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(patterns, "SHELL_EXPANDS", False)
    monkeypatch.setattr(sys, "argv", ["", "import", "plan.dxf", "--layers", "PL*", "--json"])
    main(prog_name="hullcollapse", standalone_mode=False)
    # Hand-derived: 6 m of plating, 10 mm thick.
    assert json.loads(capsys.readouterr().out)["section"]["area_m2"] == pytest.approx(0.06)


def test_a_pattern_gives_every_match_to_a_command_that_reads_several_files(stations, run):
    named = run("along ship1.toml ship[1].toml --json").json
    assert run("along *.toml --json").json == named and len(named["stations"]) == 2


def test_a_pattern_must_have_one_match_for_a_command_that_reads_one_file(stations, run):
    assert run("section ship?.toml --json").json["name"] == "ship1"
    assert "matches 'ship1.toml', 'ship[1].toml'; give one" in run("section *.toml", 2).err
    assert "boat*.toml" in run("section boat*.toml", 2).err


def test_brackets_are_part_of_a_name(stations, run):
    assert run("section ship[1].* --json").json["name"] == "ship[1]"
    Path("ship[1].toml").unlink()
    assert "ship[1].toml" in run("section ship[1].toml", 2).err


def test_the_home_folder_is_found_for_inputs_and_outputs(stations, run, monkeypatch, tmp_path):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    run("section ~/ship1.toml --plot ~/ship.svg")
    assert (tmp_path / "ship.svg").exists()
