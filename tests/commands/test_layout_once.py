"""A command lays its section out once, however many analyses it runs."""

import pytest

from hullcollapse.sections import geometry
from tests.helpers import SHIP


@pytest.mark.parametrize(
    "line",
    [
        "section {} --plot out.png",
        "analyse {} --plot out.png",
        "check {}",
        "along {}",
        "report {} -o out.html",
        "compare {} --only s11a",
        "interaction {} --points 8",
        "sample {} --samples 10",
        "sweep {} --vary steps=10:30:1 --jobs 1",
        "convert {} out.xlsx",
        "example frigate -o out",
    ],
    ids=lambda line: line.split()[0],
)
def test_a_command_lays_the_section_out_once(line, run, monkeypatch):
    calls, lay_out = [], geometry.lay_out
    monkeypatch.setattr(
        geometry, "lay_out", lambda section: calls.append(section) or lay_out(section)
    )
    run(line.format(SHIP))
    assert len(calls) == 1
