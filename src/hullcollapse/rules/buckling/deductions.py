"""The standard thickness deductions of UR S11.5.2.1, from the compartments beside each member."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.profile import Profile
from hullcollapse.sections.corrosion.cells import Cells
from hullcollapse.sections.corrosion.spaces import Spaces
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener
from hullcollapse.utilities.arrays import Floats, Mask, Points

# The rows of the table: the share of the thickness, and the least and greatest deduction in mm.
_ROWS = np.array([(0.0, 0.0, 0.0), (0.05, 0.5, 1.0), (0.10, 2.0, 3.0), (0.15, 2.0, 4.0)])
_LIQUIDS = ("ballast", "cargo-oil")
# A surface counts as horizontal up to this slope.
_HORIZONTAL = math.sin(math.radians(25)) + 1e-9
# The share of its thickness that a member keeps if the deduction would leave less.
_LEAST_SHARE = 0.1

_ASSUMED = FindingType(
    "buckling-tanks-assumed",
    WARNING,
    "without compartments, S11's buckling check takes every enclosed space as a tank",
    "The section has no compartments, so the buckling check deducts S11's thicknesses as if every "
    "enclosed space were a ballast tank, and every open space a dry bulk hold.",
    "The buckling utilisations may be too high: give `compartments`. A dry space has no deduction.",
    caveat="Without compartments, buckling was checked with the thickness deductions for tanks.",
)
_TOO_THIN = FindingType(
    "buckling-deduction-too-large",
    WARNING,
    "S11's standard deduction leaves almost nothing of a thickness",
    "S11's standard deduction leaves almost nothing of some thicknesses in {panels}. They were "
    "checked for buckling with a tenth of their thickness.",
    "The rule is not meant for such thin members: check their thicknesses and compartments.",
)


def standard_deduction(thickness: Any, liquid_sides: Any, in_bulk: Any, horizontal: Any) -> Floats:
    """The deduction in mm, for a member with this many faces in ballast or liquid cargo."""
    row = np.where(liquid_sides > 0, liquid_sides + horizontal, in_bulk)
    share, least, most = _ROWS[row].T
    return np.asarray(np.clip(share * thickness, least, most))


class Deductions:
    """The thicknesses with which members buckle. Unless `deduct`, gauged members lose nothing."""

    def __init__(self, elastic: ElasticSection, deduct: bool) -> None:
        self._elastic, self._deduct, self._too_thin = elastic, deduct, list[str]()
        self._findings: list[Finding] = []
        structure = elastic.division.structure
        if not structure.section.compartments:
            shapes = list(Cells(structure.edges).shapes)
            kinds = ["ballast"] * len(shapes) + ["dry-bulk"]
            if deduct or not all(member.gauged for member in structure.geometry.members):
                self._findings.append(_ASSUMED())
        else:
            if structure.corrosion:
                spaces = structure.corrosion.spaces
            else:
                found = Spaces(structure.section, structure.edges)
                spaces, self._findings = found.spaces, found.findings
            shapes = [space.shape for space in spaces]
            kinds = [*(space.kind for space in spaces), "sea"]
        # The last kind is that of the outside.
        self._shapes, self._kinds = np.array(shapes, object), np.array(kinds)

    @property
    def findings(self) -> list[Finding]:
        return self._findings + ([_TOO_THIN(panels=self._too_thin)] if self._too_thin else [])

    def _kinds_at(self, points: Points) -> Any:
        tree = shapely.STRtree(shapely.points(points.real, points.imag))
        space = np.full(len(points), -1)
        inside, point = tree.query(self._shapes, "intersects")
        space[point] = inside
        return self._kinds[space]

    def _reduced(
        self, thickness: Floats, along: Points, faces: Any, gauged: Mask, panels: Sequence[str]
    ) -> Floats:
        """Deduct from plates in the directions `along`, whose two faces are in these spaces."""
        horizontal = np.abs(along.imag) <= _HORIZONTAL * np.abs(along)
        exposure = np.isin(faces, _LIQUIDS).sum(axis=0), (faces == "dry-bulk").any(axis=0)
        deduction = standard_deduction(thickness, *exposure, horizontal)
        remaining = thickness - deduction * (self._deduct | ~gauged)
        too_thin = (remaining < _LEAST_SHARE * thickness) & (thickness > 0)
        self._too_thin += [panels[number] for number in np.flatnonzero(too_thin).tolist()]
        return np.maximum(remaining, _LEAST_SHARE * thickness)

    def wall_thickness(self) -> Floats:
        """The thickness tb of each wall, in mm."""
        elastic = self._elastic
        platings = [elastic.edges[edge].plating for edge in elastic.wall_edge.tolist()]
        start, along = elastic.walls.start, elastic.walls.end - elastic.walls.start
        # The points are moved slightly along the wall, to miss any plate on its normal.
        reach = along / np.abs(along) * [plating.length_scale for plating in platings]
        faces = [self._kinds_at(start + along / 2 + reach * side) for side in (0.1 + 1j, 0.1 - 1j)]
        gauged = np.array([plating.gauged is not None for plating in platings])
        panels = [plating.panel.name for plating in platings]
        return self._reduced(elastic.thickness, along, np.array(faces), gauged, panels)

    def profiles(self, stiffeners: Sequence[Stiffener], given: Sequence[Profile]) -> list[Profile]:
        """The profiles less their deductions. Web and flange each have their own slope."""
        web = np.array([stiffener.web for stiffener in stiffeners])
        height, web_thickness, flange_thickness = np.array(
            [(p.web_height, p.web_thickness, p.flange_thickness) for p in given]
        ).T
        middle = np.array([stiffener.root for stiffener in stiffeners]) + web * height / 2
        faces = np.array([self._kinds_at(middle + web * web_thickness * j) for j in (1j, -1j)])
        gauged = np.array(list(map(_is_gauged, stiffeners)))
        panels = [stiffener.panel.name for stiffener in stiffeners]
        webs = self._reduced(web_thickness, web, faces, gauged, panels)
        flanges = self._reduced(flange_thickness, 1j * web, faces, gauged, panels)
        return [
            replace(profile, web_thickness=tw, flange_thickness=tf)
            for profile, tw, tf in zip(given, webs.tolist(), flanges.tolist(), strict=True)
        ]


def _is_gauged(stiffener: Stiffener) -> bool:
    if isinstance(stiffener, DrawnStiffener):
        strakes = stiffener.panel.strakes
        return bool(strakes) and all(strake.gauged for strake in strakes)
    return stiffener.gauged is not None
