"""Draw the steps by which a stiffened bottom is divided into elements, from the real division."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.elements.elements import HARD_CORNER, PLATE, STIFFENED
from hullcollapse.elements.plating.chain_elements import ChainDivision
from hullcollapse.elements.plating.chain_plating import ChainPlating
from hullcollapse.elements.plating.chains import CORNER
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.elements.plating.zones import HARD
from hullcollapse.report.plots import style
from hullcollapse.sections.parts import Parts

# The bottom of a box, in mm. Its last field is wider than the span.
_BREADTH, _THICKNESS, _SPAN, _STIFFENERS = 5400, 15, 2000, (800, 1600, 2400)
# The drawing's sizes, in the same mm: the distance between steps, and the height of the sides.
_ROW_PITCH, _SIDE_HEIGHT = 620, 240
_COLOURS = {STIFFENED: style.BLUE, HARD_CORNER: style.VERMILION, PLATE: style.GREEN}
_PALE = "#cfd6dc"


def _box() -> Structure:
    half = _BREADTH / 2
    stiffeners = [{"profile": "T 200x10+120x14", "side": "up", "at": _STIFFENERS}]
    panels: list[dict[str, Any]] = [
        {"name": "bottom", "points": [(-half, 0), (half, 0)], "stiffeners": stiffeners},
        {"name": "sides and deck", "points": [(half, 0), (half, 3000), (-half, 3000), (-half, 0)]},
    ]
    keys = {"span": _SPAN, "material": 315}
    panels = [panel | {"thickness": _THICKNESS} for panel in panels]
    return Structure(hc.Section.model_validate(keys | {"panels": panels}))


@dataclass(frozen=True)
class _Row:
    """One step of the figure, whose plating is drawn at this height."""

    ax: Axes
    height: float

    def line(self, start: complex, end: complex, colour: str, width: float = 5) -> None:
        y, z = [start.real, end.real], [start.imag + self.height, end.imag + self.height]
        self.ax.plot(y, z, color=colour, linewidth=width, solid_capstyle="butt")

    def label(self, y: float, text: str, colour: str = style.INK) -> None:
        self.ax.text(y, self.height - 70, text, color=colour, fontsize=9, ha="center", va="top")

    def interval(self, start: float, end: float, colour: str, text: str = "") -> None:
        """Colour the plating between two values of y, with a small gap at each end."""
        start, end = sorted((start, end))
        self.line(start + 8, end - 8, colour)
        self.label((start + end) / 2, text, colour)


def _draw_structure(row: _Row, title: str, module: str, profiles: Parts, colour: str) -> None:
    half = _BREADTH / 2
    row.line(-half, half, colour, 1.5)
    for y in (-half, half):
        row.line(y, complex(y, _SIDE_HEIGHT), colour, 1.5)
    for start, end in zip(profiles.start, profiles.end, strict=True):
        row.line(start, end, colour, 1.5)
    left = -half - 1600
    row.ax.text(left, row.height + 70, title, fontsize=10, fontweight="bold", color=style.INK)
    row.ax.text(left, row.height - 50, module, fontsize=8.5, family="monospace", color=style.INK)


def _draw_steps(ax: Axes) -> None:
    structure, method = _box(), hc.Method(strips=20)
    edges, stiffeners, scantlings, _ = structure.with_damage(method, None)
    plating = ChainPlating(edges, scantlings, method.hard_corners)
    steps = ChainDivision(plating, stiffeners, edges_under(edges, stiffeners))
    division, girth = structure.divide(method), plating.girth
    bottom = girth.chain[plating.panel == 0][0]
    profiles = division.parts[~division.parts.plating]

    def y_at(position: float) -> float:
        return float(girth.point_at(np.array([bottom]), np.array([position]))[0].real)

    def new_row(number: int, title: str, module: str, colour: str = _PALE) -> _Row:
        row = _Row(ax, -number * _ROW_PITCH)
        _draw_structure(row, f"{number}. {title}", module, profiles, colour)
        return row

    row, supports = new_row(1, "Supports", "supports.py", style.INK), steps.supports
    supports = supports[supports.chain == bottom]
    for position, kind in zip(supports.position, supports.kind, strict=True):
        ax.plot(y_at(position), row.height, "s" if kind == CORNER else "o", color=style.INK)
        row.label(y_at(position), "corner" if kind == CORNER else "stiffener")

    row, fields = new_row(2, "Fields", "fields.py"), steps.fields
    for field in np.flatnonzero(fields.chain[: fields.count] == bottom):
        text = f"w = {fields.breadth[field]:.0f}"
        if fields.breadth[field] > fields.length[field]:
            text += f": a wide field, because w exceeds the span of {_SPAN}"
        row.interval(y_at(fields.start[field]), y_at(fields.end[field]), style.INK, text)

    row, attached = new_row(3, "Attached plating", "attached_plating.py"), steps.attached
    for start, end in zip(attached.start, attached.end, strict=True):
        before, after = end - start
        text = f"{before:.0f} + {after:.0f}"
        row.interval(y_at(start[0]), y_at(end[1]), _COLOURS[STIFFENED], text)
    note = (
        "A stiffener gets w/2 from a field. From the wide\n"
        "field, it gets as much as on its other side."
    )
    ax.text(300, row.height - 70, note, fontsize=9, va="top", color=_COLOURS[STIFFENED])

    row, zones = new_row(4, "Remaining zones", "zones.py"), steps.zones
    for zone in np.flatnonzero(zones.chain == bottom):
        start, end = zones.start[zone], zones.end[zone]
        if zones.kind[zone] == HARD:
            # The left corner faces a stiffener, and the right corner faces the wide field.
            rule = "w/2, at most 40 t" if y_at(start) < 0 else "20 t"
            colour, text = _COLOURS[HARD_CORNER], f"hard: {end - start:.0f}\n({rule})"
        else:
            colour = _COLOURS[PLATE]
            text = f"flat: {end - start:.0f}\n(buckles over w = {zones.buckling_breadth[zone]:.0f})"
        row.interval(y_at(start), y_at(end), colour, text)

    row, elements = new_row(5, "Elements", "stiffened.py, strips.py"), division.elements
    on_bottom = elements.on_panels("bottom")
    parts = division.parts[on_bottom[division.parts.element]]
    for start, end, is_plating, element in zip(
        parts.start, parts.end, parts.plating, parts.element, strict=True
    ):
        colour = _COLOURS[elements.kind[element]]
        if is_plating:
            row.interval(start.real, end.real, colour)
        else:
            row.line(start, end, colour, 3)
    for kind, text, chosen in (
        (HARD_CORNER, "hard-corner\nstrips", elements.y < 0),
        (STIFFENED, "stiffened elements", True),
        (PLATE, "plate strips", True),
        (HARD_CORNER, "hard-corner\nstrips", elements.y > 0),
    ):
        middle = elements.y[on_bottom & (elements.kind == kind) & chosen].mean()
        row.label(middle, text, _COLOURS[kind])

    ax.set_title(
        f"The bottom of a box, with t = {_THICKNESS}. Sizes are in mm.", loc="right", fontsize=9
    )
    ax.set(xlim=(-_BREADTH / 2 - 1620, _BREADTH / 2 + 300), ylim=(row.height - 280, -340))
    ax.set_aspect("equal")
    ax.set_axis_off()


def draw(folder: Path) -> None:
    """Draw `division.png` into `folder`."""
    style.save(folder / "division.png", _draw_steps, size=(10, 4.5))
