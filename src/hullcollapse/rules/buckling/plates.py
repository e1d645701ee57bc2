"""The plates that are checked for buckling, with their sizes and their stresses for unit loads.

A field that is longer than it is wide is one plate, with its least thickness and yield stress. A
transversely stiffened field is checked once for each thickness and material in it.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullcollapse.elements.elastic.fields import (
    Field,
    Run,
    find_fields,
    supported_joints,
    wall_edges,
)
from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.elements.shells import BILGE_SWEEP
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.rules.members.member_criterion import MemberLines, source_column, strake_name
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Plating
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, Rows

_NOT_CHECKED = FindingType(
    "buckling-not-checked",
    NOTE,
    "the members `name` are left out of the buckling check",
    "The buckling of {name} is not checked in {panels}, because {reason}.",
)
# ψ is unbounded where a field only just reaches into compression.
_LEAST_STRESS_RATIO = -100.0


@dataclass(frozen=True, eq=False)
class Plates(Rows):
    """A row for each plate. A stress is for 1 kNm of hogging or 1 kN, and tension is positive."""

    # The number of its thinnest wall, and the middle of the plate.
    wall: Integers
    centre: Points
    # The field's width along the girth, and its length between frames.
    width: Floats
    length: Floats
    # The width of a plate of the least thickness that buckles like the field: S11A Annex 2, 1.2.1.
    equivalent_width: Floats
    thickness: Floats
    yield_stress: Floats
    modulus: Floats
    # Whether the frames are those of `frame_spacing`, and not web frames.
    has_frames: Mask
    # The joints at the two sides of the field, and how many of the sides are free.
    first_joint: Integers
    last_joint: Integers
    free_edges: Integers
    # As in `Field`. A bilge is a bend between plane panels, and not part of a tube.
    radius: Floats
    is_bend: Mask
    is_bilge: Mask
    # Whether it carries any bending stress, and whether the rules' formulas can be applied to it.
    is_effective: Mask
    is_checked: Mask
    # The least and the greatest bending stress, in two columns: in the field, and in the plate.
    field_stress: Floats
    plate_stress: Floats
    # The bending stress at a free edge less that at the other edge.
    rise_to_free_edge: Floats
    # The magnitude of the shear stress at the middle of the field, and the greatest in the plate.
    middle_shear: Floats
    peak_shear: Floats

    @property
    def is_transverse(self) -> Mask:
        return self.width > self.length


def compression(stress: Floats, sign: float) -> tuple[Floats, Floats]:
    """The greatest compressive stress and the stress ratio ψ, from two columns of edge stresses.

    Plating that is all in tension has a stress of 0 and a ψ of 1.
    """
    least, most = np.sort(sign * stress, axis=1).T
    psi = np.where(most > 0, least / np.where(most > 0, most, 1.0), 1.0)
    return np.maximum(most, 0.0), np.maximum(psi, _LEAST_STRESS_RATIO)


class PlateLayout:
    """The plates of a section. `thickness` is that with which each wall buckles, in mm."""

    def __init__(self, elastic: ElasticSection, thickness: Floats) -> None:
        self.elastic, self.walls = elastic, wall_edges(elastic)
        walls, flow = elastic.walls, elastic.flow
        self._thickness, self._width = thickness.tolist(), walls.length.tolist()
        self._yield_stress = [_least_yield_stress(wall.plating) for wall in self.walls]
        ends = np.array([walls.start, walls.end])
        self._stress = elastic.bending_stress(ends, elastic.modulus, 1.0).T.tolist()
        # The flow is in N/mm for 1 kN.
        at_start, at_middle, at_end, at_peak = (
            elastic.shear_stress(share) * elastic.thickness
            for share in (0.0, 0.5, 1.0, flow.peak_share)
        )
        self._flow = np.array([at_start, at_middle, at_end]).T.tolist()
        self._peak_flow = np.abs(at_peak).tolist()
        self._opening_ends = [
            point
            for edge in elastic.division.structure.edges
            if edge.plating.opening
            for point in (edge.start, edge.end)
        ]
        self._unchecked = defaultdict[tuple[str, str], list[str]](list)

        rows: list[dict[str, Any]] = []
        # For each wall, the number of its plate.
        self.wall_plate = np.zeros(len(walls), int)
        for field in find_fields(self.walls, supported_joints(elastic)):
            for numbers, row in self._plates_of(field):
                self.wall_plate[numbers] = len(rows)
                rows.append(row)
        self.plates = Plates(**{name: np.array([row[name] for row in rows]) for name in rows[0]})
        self._list_other_unchecked_members()

    def _plates_of(self, field: Field) -> Iterator[tuple[list[int], dict[str, Any]]]:
        run, thickness = field.run, self._thickness
        first, last = run[0][1], run[-1][1]
        width = sum(self._width[number] for number, _ in run)
        length = max(wall.plating.length for _, wall in run)
        strakes = defaultdict[Any, Run](list)
        for number, wall in run:
            strake = round(thickness[number], 6), wall.plating.material, wall.plating.efficiency
            strakes[strake if width > length else None].append((number, wall))
        field_stress, middle_flow = self._stress_range(run), self._middle_flow(run)
        rise = self._stress_at(*run[-1], 1) - self._stress_at(*run[0], 0)
        sweep = max((wall.arc.sweep for _, wall in run if wall.arc), default=0.0)
        is_checked = self._can_be_checked(field)
        for strake_run in strakes.values():
            numbers = [number for number, _ in strake_run]
            thinnest = min(numbers, key=thickness.__getitem__)
            efficiency = max(wall.plating.efficiency for _, wall in strake_run)
            shear_thickness = min(self.elastic.thickness[number] for number in numbers)
            equivalent_width = sum(
                self._width[number] * (thickness[thinnest] / thickness[number]) ** 1.5
                for number in numbers
            )
            _, middle_wall, share = self._middle(strake_run)
            row = {
                "wall": thinnest,
                "centre": middle_wall.point(share),
                "width": width,
                "length": length,
                "equivalent_width": width
                if width > length or any(field.free)
                else equivalent_width,
                "thickness": thickness[thinnest],
                "yield_stress": min(self._yield_stress[number] for number in numbers),
                "modulus": min(wall.plating.material.modulus for _, wall in strake_run),
                "has_frames": first.plating.panel.frame_spacing is not None,
                "first_joint": first.first,
                "last_joint": last.last,
                "free_edges": sum(field.free),
                "radius": field.radius,
                "is_bend": field.is_bend,
                "is_bilge": field.is_bend and sweep <= math.radians(BILGE_SWEEP),
                "is_effective": efficiency > 0,
                "is_checked": is_checked,
                "field_stress": [efficiency * stress for stress in field_stress],
                "plate_stress": [efficiency * stress for stress in self._stress_range(strake_run)],
                "rise_to_free_edge": rise if field.free[1] else -rise,
                "middle_shear": middle_flow / shear_thickness,
                "peak_shear": max(self._peak_flow[number] for number in numbers) / shear_thickness,
            }
            yield numbers, row

    def _stress_range(self, run: Run) -> tuple[float, float]:
        stresses = [stress for number, _ in run for stress in self._stress[number]]
        return min(stresses), max(stresses)

    def _stress_at(self, number: int, wall: Edge, end: int) -> float:
        """The stress at the start (0) or the end (1) of a wall that may have been reversed."""
        return float(self._stress[number][end ^ (wall.first != self.walls[number].first)])

    def _middle(self, run: Run) -> tuple[int, Edge, float]:
        """The wall at the middle of a run, and the share of that wall which comes before it."""
        remaining = sum(self._width[number] for number, _ in run) / 2
        for number, wall in run:
            if remaining <= self._width[number]:
                return number, wall, remaining / self._width[number]
            remaining -= self._width[number]
        return *run[-1], 1.0

    def _middle_flow(self, run: Run) -> float:
        """The flow at the middle of a field, but at least the mean of its magnitude.

        The mean is the greater where the flow changes its sign within the field.
        """
        if run[0][1].first == run[-1][1].last:
            # A ring has no middle.
            return float(max(self._peak_flow[number] for number, _ in run))
        number, wall, share = self._middle(run)
        share = share if wall.first == self.walls[number].first else 1 - share
        start, middle, end = self._flow[number]
        # The flow along a wall is a parabola.
        flow = start + share * (
            4 * middle - 3 * start - end + 2 * share * (start + end - 2 * middle)
        )
        total = width = 0.0
        for number, _ in run:
            start, middle, end = map(abs, self._flow[number])
            total += (start + 4 * middle + end) / 6 * self._width[number]
            width += self._width[number]
        return float(max(abs(flow), total / width))

    def _can_be_checked(self, field: Field) -> bool:
        first, last = field.run[0][1], field.run[-1][1]
        panels = [wall.plating.panel.name for _, wall in field.run]
        if first.plating.panel.corrugated:
            self._unchecked["corrugated bulkheads", "the corrugations' sizes are not given"] += (
                panels
            )
            return False
        for is_free, point in zip(field.free, (first.start, last.end), strict=True):
            reach = first.plating.length_scale
            if is_free and self.is_at_opening(point, reach):
                reason = "the openings' lengths and edge stiffening are not given"
                self._unchecked["plating beside openings", reason] += panels
                return False
        return True

    def _list_other_unchecked_members(self) -> None:
        no_formula = "the rule has no formula for them"
        for edge in self.elastic.edges:
            if edge.plating.loose_doubler:
                self._unchecked["loose doublers", no_formula].append(edge.plating.panel.name)
        for stiffener in self.elastic.stiffeners:
            if stiffener.profile.solid:
                self._unchecked["solid bars", no_formula].append(stiffener.panel.name)

    @property
    def findings(self) -> list[Finding]:
        return [
            _NOT_CHECKED(panels=panels, name=name, reason=reason)
            for (name, reason), panels in self._unchecked.items()
        ]

    @property
    def omitted(self) -> list[str]:
        return [f"buckling of {name}" for name, _ in self._unchecked]

    def is_at_opening(self, point: complex, reach: float) -> bool:
        """Whether a point is within `reach` mm of the edge of an opening."""
        return any(abs(point - end) < reach for end in self._opening_ends)

    def panel_names(self, chosen: Mask) -> list[str]:
        """The names of the panels of the chosen plates."""
        return [self.walls[wall].plating.panel.name for wall in self.plates.wall[chosen]]


class PlateMembers:
    """The base of a criterion whose members are the chosen plates of a layout."""

    def __init__(self, layout: PlateLayout, chosen: Mask) -> None:
        self.plates = layout.plates[chosen]
        self._platings = source_column(layout.walls[wall].plating for wall in self.plates.wall)
        drawn = chosen[layout.wall_plate]
        walls, member = layout.elastic.walls[drawn], (chosen.cumsum() - 1)[layout.wall_plate[drawn]]
        self.lines = MemberLines(
            walls.start, walls.end, member, np.zeros(len(member), bool), self._platings[member]
        )

    def name(self, member: int) -> str:
        return strake_name(self._platings[member], complex(self.plates.centre[member]))


def _least_yield_stress(plating: Plating) -> float:
    doubler, yield_stress = plating.doubler, plating.material.design_stress
    if doubler and doubler.composite:
        return min(yield_stress, doubler.material.design_stress)
    return yield_stress
