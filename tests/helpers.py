"""Sections and shortcuts that many tests share."""

import cmath
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import hullcollapse as hc
from validation.cases import moments

ROOT = Path(__file__).parents[1]
EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.toml"))
SHIPS = [name for name in EXAMPLES if name != "box-girder"]
STEEL_SHIPS = [name for name in SHIPS if name != "patrol-vessel"]
BOX_FILE = ROOT / "examples" / "box-girder.toml"
COMMAND = [sys.executable, "-m", "hullcollapse"]
FAMILIES = ("adaptable", "csr", "s11a", "effective-width")
PANEL = {
    "span": 4000,
    "spacing": 800,
    "thickness": 16,
    "profile": "T 400x12+150x18",
    "yield_stress": 315,
}
DAMAGED_JSON = {
    "deep": b"[" * 100_000,
    "cut short": b'{"check": "0',
    "zeros": bytes(500),
    "not text": b"\xff\xfe\xfd",
    "a list": b"[1]",
    "other keys": b'{"a": 1}',
}


def plate(name, *points, thickness=10, **more):
    return {"name": name, "points": points, "thickness": thickness, **more}


def bars(*at, profile="FB 100x10", side="left", **more):
    return [{"profile": profile, "side": side, "at": at, **more}]


def section(*panels, **more):
    return hc.Section(**{"span": 2000, "material": 315, "panels": panels, **more})


def box(bottom=None, side=None, deck=None, **more):
    """2000 wide and 1000 deep, 10 thick, drawn anticlockwise so that left is inside."""
    return section(
        plate("bottom", (-1000, 0), (1000, 0)) | (bottom or {}),
        plate("side", (1000, 0), (1000, 1000)) | (side or {}),
        plate("deck", (1000, 1000), (-1000, 1000)) | (deck or {}),
        plate("side", (-1000, 1000), (-1000, 0)) | (side or {}),
        **more,
    )


def stiffened_box(**more):
    flange = {
        "stiffeners": bars(500, 1000, 1500, profile="T 150x8+60x10"),
        "corrosion": 2,
        "wetted": True,
    }
    return box(
        flange, {"stiffeners": bars(500, profile="T 150x8+60x10"), "corrosion": 2}, flange, **more
    )


def tube(pieces, radius=2000, thickness=4, **more):
    points = [radius * cmath.exp(2j * np.pi * i / pieces) for i in (*range(pieces), 0)]
    shell = plate("shell", *((p.real, p.imag) for p in points), thickness=thickness)
    return section(shell, **more)


def rows(subject, **options):
    return hc.element_table(hc.analyse(subject, **options))


def breadth(table, panel, kind):
    return sum(row["breadth"] for row in table if (row["panel"], row["kind"]) == (panel, kind))


def codes(result, level=None):
    return {finding.code for finding in result.findings if level in (None, finding.level)}


def warned(result, words):
    return [warning for warning in result.warnings if words in warning]


def noted(result, words):
    return [note for note in result.notes if words in note]


def refused(words):
    return pytest.raises(hc.InputError, match=words)


def assert_same(expected, other, rel=1e-6, **options):
    np.testing.assert_allclose(moments(other, **options), moments(expected, **options), rtol=rel)
    first, second = (
        hc.properties(expected, **_of_section(options)),
        hc.properties(other, **_of_section(options)),
    )
    for name in ("area_m2", "inertia_m4", "plastic_moment_kNm"):
        assert getattr(second, name) == pytest.approx(getattr(first, name), rel=rel)


def _of_section(options):
    return {name: value for name, value in options.items() if name == "scantlings"}


def mapped(subject, move, mirror=False):
    """The section with each point moved. Its stiffeners must be placed by distance and side."""

    def moved(panel):
        points = [
            ((p := move(complex(y, z))).real, p.imag, *radius) for y, z, *radius in panel.points
        ]
        swap = {"left": "right", "right": "left"}
        groups = [g.changed(side=swap[g.side]) if mirror else g for g in panel.stiffeners]
        return panel.changed(points=points, stiffeners=groups)

    return subject.changed(panels=[moved(panel) for panel in subject.panels])


def turned(subject, degrees):
    return mapped(subject, lambda point: point * cmath.exp(1j * np.radians(degrees)))


def shell(*arguments, env=None, **more):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, env=os.environ | (env or {}), **more
    )


@st.composite
def half_hulls(draw, one_steel=False):
    """Symmetric hulls with flare, and maybe a bilge, double bottom, hatch or transverse frames."""
    half, depth = draw(st.integers(3000, 14_000)), draw(st.integers(4000, 16_000))
    radius, flare = draw(st.sampled_from([0, 700, 1300])), draw(st.integers(0, 400))
    profiles = st.sampled_from(["FB 200x14", "T 300x10+120x16", "L 250x90x12x16", "HP 240x11"])

    def member(name, length, *points, framed=False):
        pitch = draw(st.integers(550, 950))
        at = np.arange(pitch * 0.9, length - 150, pitch).tolist()
        material = {} if one_steel else {"material": draw(st.sampled_from(["A", "AH32", "AH36"]))}
        if framed or not at:
            material["frame_spacing"] = 700
        else:
            material["stiffeners"] = bars(*at, profile=draw(profiles))
        return plate(name, *points, thickness=draw(st.integers(9, 24)), corrosion=2, **material)

    hatch, top = draw(st.sampled_from([0, 1500])), half + flare
    corner = (half, 0, radius) if radius else (half, 0)
    panels = [
        member("bottom", half - radius, (0, 0), corner, (half, 2000)),
        member("side", depth - 2000, (half, 2000), (top, depth), framed=draw(st.booleans())),
        member("deck", top - hatch, (top, depth), (hatch, depth + draw(st.integers(0, 300)))),
    ]
    if draw(st.booleans()):
        panels.append(member("inner bottom", half, (half, 1600), (0, 1600)))
        panels.append(plate("girder", (0, 0), (0, 1600), thickness=14, corrosion=2))
    return section(*panels, symmetric=True, span=draw(st.integers(2000, 4500)))


def both_halves(subject):
    off_centre = subject.changed(panels=[p for p in subject.panels if any(y for y, *_ in p.points)])
    other = mapped(off_centre, lambda point: -point.conjugate(), mirror=True)
    return subject.changed(symmetric=False, panels=subject.panels + other.panels)


SHIP = ROOT / "examples" / "container-ship.toml"

TOML = BOX_FILE.read_text()
