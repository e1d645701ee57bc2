"""Write a section as a DXF drawing, from which the same section can be imported again.

The layer names give the gross scantlings. The other keys are stored as described in `stored.py`.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import ezdxf.units
from ezdxf.enums import TextEntityAlignment

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.cad.tracing import STRAKE_NUMBER, Keys
from hullcollapse.files.dxf import stored
from hullcollapse.files.dxf.scantlings import OPENING, Scantling
from hullcollapse.files.output import writing
from hullcollapse.files.plain import plain
from hullcollapse.model.spellings.profiles import understand
from hullcollapse.model.values import InputModel
from hullcollapse.sections.layout.lines import Leg, dot
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.sections.layout.panels import overall_size
from hullcollapse.sections.parts import stiffener_parts

_NOTES, _CENTRE = "TEXT", "CENTRELINE"
# AutoCAD's colours.
_WHITE, _BLUE, _GREY = 7, 150, 8
# These keys are expressed by the lines and layers, so they are not stored.
_DRAWN = {
    "name", "points", "thickness", "strakes", "stiffeners", "material", "width", "openings",
    "profile", "side", "at", "at_y", "at_z", "first", "spacing", "count", "angle", "flange",
}  # fmt: skip


def write_drawing(structure: Structure, path: Path) -> None:
    if structure.section.elements:
        raise InputError(
            "an element table has no lines to draw in a DXF file; plot it as .png, .svg or .pdf"
        )
    drawing = _Drawing(structure)
    with writing(path) as scratch:
        drawing.document.saveas(scratch)


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _undrawn_keys(model: InputModel) -> Keys:
    return {key: value for key, value in plain(model).items() if key not in _DRAWN}


class _Drawing:
    def __init__(self, structure: Structure) -> None:
        section, layout = structure.section, structure.geometry.layout
        self.document: Any = ezdxf.filemanagement.new(
            "R2013", setup=["linetypes"], units=ezdxf.units.MM
        )
        self._space, self._members = self.document.modelspace(), list[stored.StoredMember]()
        self._height = overall_size(section) / 300
        self.document.header["$LTSCALE"] = self._height
        self.document.layers.add(_NOTES, color=_GREY)
        stiffeners = defaultdict(list)
        for stiffener in layout.stiffeners:
            stiffeners[stiffener.path[1]].append(stiffener)
        for _, same in groupby(
            layout.plating, lambda p: (p[1].panel_index, p[1].strake_number, p[1].opening)
        ):
            legs, platings = zip(*same, strict=True)
            self._plating(legs, platings[0], stiffeners[platings[0].panel_index])
        for _, row in groupby(layout.stiffeners, lambda stiffener: stiffener.path):
            self._row(list(row))
        self._frame([p for leg, _ in layout.plating for p in (leg.start, leg.end)], structure)
        keys = {
            key: value for key, value in plain(section).items() if key not in ("panels", "format")
        }
        panels = [
            stored.StoredPanel(name=panel.name, keys=_undrawn_keys(panel))
            for panel in section.panels
        ]
        keys = {"name": section.name, "symmetric": section.symmetric} | keys
        stored.StoredSection(version=1, section=keys, panels=panels, members=self._members).put_in(
            self.document
        )

    def _member(self, scantling: Scantling, shown: str, panel: int, keys: Keys, **look: Any) -> str:
        """Record a member, create its layer if required, and return the name of the layer."""
        layer = re.sub(r'[<>/\\":;?*|=`,%^]', "_", shown)[:200].strip()
        if layer not in self.document.layers:
            self.document.layers.add(layer, **look)
        sizes = {name: getattr(scantling, name) for name in ("thickness", "profile", "material")}
        self._members.append(stored.StoredMember(layer=layer, panel=panel, keys=keys, **sizes))
        return layer

    def _plating(
        self, legs: tuple[Leg, ...], plating: Plating, stiffeners: list[Stiffener]
    ) -> None:
        scantling = Scantling(plating.thickness, None, plating.material_name)
        shown = f"{OPENING} {scantling}" if plating.opening else str(scantling)
        look = {"color": _GREY, "linetype": "DASHED"} if plating.opening else {"color": _WHITE}
        keys = _undrawn_keys(plating.strake)
        if plating.welding:
            keys[STRAKE_NUMBER] = plating.strake_number
        layer = self._member(scantling, shown, plating.panel_index, keys, **look)
        points = [(*_xy(leg.start), math.tan(leg.turn / 4)) for leg in legs]
        line = self._space.add_lwpolyline(
            [*points, (*_xy(legs[-1].end), 0)], "xyb", dxfattribs={"layer": layer}
        )
        stored.number(line, len(self._members) - 1)
        longest = max(legs, key=lambda leg: leg.length)
        middle, along = longest.point(0.5), longest.tangent(0.5)
        if not plating.opening and longest.length > 5 * self._height:
            near = min(stiffeners, key=lambda stiffener: abs(stiffener.root - middle), default=None)
            away = 1j * along * (-1 if near and dot(1j * along, near.normal) > 0 else 1)
            self._text(str(scantling), middle + away * self._height, along)

    def _row(self, row: list[Stiffener]) -> None:
        first = row[0]
        scantling = Scantling(None, first.spelling, first.material_name)
        shown = str(Scantling(None, understand(first.spelling).plain, first.material_name))
        layer = self._member(
            scantling, shown, int(first.path[1]), _undrawn_keys(first.group), color=_BLUE
        )
        for stiffener in row:
            for start, end in _lines(stiffener):
                line = self._space.add_line(_xy(start), _xy(end), dxfattribs={"layer": layer})
                stored.number(line, len(self._members) - 1)
        middle = row[len(row) // 2]
        beyond = middle.root + middle.web * (middle.profile.web_height + 1.5 * self._height)
        self._text(f"{len(row)} x {shown}" if len(row) > 1 else shown, beyond, 1j * middle.web)

    def _text(self, text: str, middle: complex, along: complex) -> None:
        angle = (math.degrees(math.atan2(along.imag, along.real)) + 89) % 180 - 89
        # Per cent signs and backslashes would start a DXF formatting code.
        escaped = text.replace("%%", "% %").replace("\\", "/").replace("^", " ")[:200]
        entity = self._space.add_text(
            escaped, height=self._height, rotation=angle, dxfattribs={"layer": _NOTES}
        )
        entity.set_placement(_xy(middle), align=TextEntityAlignment.MIDDLE_CENTER)

    def _frame(self, points: list[complex], structure: Structure) -> None:
        ys, zs = ([_xy(p)[axis] for p in points] for axis in (0, 1))
        middle, margin = (min(ys) + max(ys)) / 2, 6 * self._height
        title = structure.section.name
        if structure.section.symmetric:
            self.document.layers.add(_CENTRE, color=_GREY, linetype="CENTER")
            self._space.add_line(
                (0, min(zs) - margin), (0, max(zs) + margin), dxfattribs={"layer": _CENTRE}
            )
            title += ", port half"
        self._text(f"{title}. Gross scantlings in mm.", complex(middle, min(zs) - 1.5 * margin), 1)
        size = max(max(zs) - min(zs), (max(ys) - min(ys)) / 1.5) + 4 * margin
        self.document.set_modelspace_vport(size, (middle, (min(zs) + max(zs)) / 2))


def _lines(stiffener: Stiffener) -> Iterator[tuple[complex, complex]]:
    """The web from root to tip, and any flange across the tip."""
    flanges = stiffener_parts(stiffener, stiffener.profile, 0.0)[1:2]
    yield (
        stiffener.root,
        stiffener.root
        + stiffener.web * (stiffener.profile.web_height + stiffener.profile.flange_thickness / 2),
    )
    yield from ((part.start, part.end) for part in flanges)
