"""The bending and shear stress in each strake and stiffener, for a unit load."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.elements.elastic.section import ElasticSection, bending_stress
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import CalculationStep, format_number, format_product
from hullcollapse.rules.members.member_criterion import (
    MemberLines,
    source_column,
    stiffener_name,
    strake_name,
)
from hullcollapse.utilities.arrays import Floats, Points, ratio
from hullcollapse.utilities.units import METRE


@dataclass(frozen=True, eq=False)
class MemberStresses:
    """The greatest stress of one kind in each member, and the point y + iz in mm where it acts."""

    lines: MemberLines
    point: Points
    yield_stress: Floats
    # As a magnitude, in MPa for 1 kNm or for 1 kN.
    per_unit_load: Floats
    name: Callable[[int], str]
    # For a clause, a member and a load: the steps of the calculation, which end in the stress.
    steps: Callable[[str, int, float], tuple[CalculationStep, ...]]


@dataclass(frozen=True, eq=False)
class _Members:
    """Straight members with two ends, in mm. `name` takes a member and a point on it."""

    lines: MemberLines
    yield_stress: Floats
    modulus: Floats
    efficiency: Floats
    name: Callable[[int, complex], str]


def _plating(elastic: ElasticSection) -> _Members:
    walls, count = elastic.walls, len(elastic.walls)
    platings = source_column(edge.plating for edge in elastic.edges)[elastic.wall_edge]
    lines = MemberLines(walls.start, walls.end, np.arange(count), np.zeros(count, bool), platings)

    def name(member: int, point: complex) -> str:
        return strake_name(platings[member], point)

    return _Members(lines, elastic.yield_stress, elastic.modulus, elastic.efficiency, name)


def _plating_and_stiffeners(elastic: ElasticSection) -> _Members:
    plating, stiffeners = _plating(elastic), elastic.stiffeners
    walls = len(plating.lines)
    root, tip = elastic.webs.T
    numbers = walls + np.arange(len(root))
    webs = MemberLines(root, tip, numbers, np.ones(len(root), bool), source_column(stiffeners))

    def name(member: int, point: complex) -> str:
        is_wall = member < walls
        return (
            plating.name(member, point) if is_wall else stiffener_name(stiffeners[member - walls])
        )

    return _Members(
        MemberLines.joined([plating.lines, webs]),
        np.append(
            plating.yield_stress, [stiffener.material.design_stress for stiffener in stiffeners]
        ),
        np.append(plating.modulus, [stiffener.material.modulus for stiffener in stiffeners]),
        np.append(plating.efficiency, [stiffener.efficiency for stiffener in stiffeners]),
        name,
    )


def _table_elements(division: Division) -> _Members:
    parts, count = division.parts, len(division.parts)
    elements = source_column(parts.element.tolist())
    lines = MemberLines(parts.start, parts.end, np.arange(count), ~parts.plating, elements)

    def name(member: int, point: complex) -> str:
        return division.elements.describe(int(parts.element[member]))

    return _Members(lines, parts.design_stress, parts.modulus, parts.efficiency, name)


def _equivalent_points(ship: Particulars, division: Division, point: Points) -> Points:
    """Move each point above the deck at side to the height at which UR S5 takes its stress."""
    axis, depth = division.properties.neutral_axis_m * METRE, ship.depth_m * METRE
    share = 0.9 + 0.2 * np.abs(point.real) / (ship.breadth_m * METRE)
    equivalent = np.maximum(axis + (point.imag - axis) * share, depth)
    return np.asarray(point.real + 1j * np.where(point.imag > depth, equivalent, point.imag))


def bending_stresses(
    division: Division,
    elastic: ElasticSection | None,
    scantlings: str,
    fixed_axis: bool,
    by_ur_s5: Particulars | None = None,
) -> MemberStresses:
    """The bending stress at the end of each member that is farther from the neutral axis.

    `elastic` is None for an element table. If the ship's particulars are given as `by_ur_s5`, the
    members above the deck at side have that rule's lever arm.
    """
    members = _plating_and_stiffeners(elastic) if elastic else _table_elements(division)
    ends = np.array([members.lines.start, members.lines.end])
    taken_at = _equivalent_points(by_ur_s5, division, ends) if by_ur_s5 else ends
    stresses = bending_stress(division, fixed_axis, taken_at, members.modulus, members.efficiency)
    # Of members with the same stress the first is named, so a deck should come before the side.
    order = np.argsort(-np.abs(stresses).min(axis=0), kind="stable")
    stresses, ends, taken_at = stresses[:, order], ends[:, order], taken_at[:, order]
    lines = members.lines[order].changed(member=members.lines.member)
    farther = np.abs(stresses).argmax(axis=0)
    stress, point, height = (
        np.choose(farther, values) for values in (np.abs(stresses), ends, taken_at.imag / METRE)
    )
    inertia, axis = division.properties.inertia_m4, division.properties.neutral_axis_m

    def steps(clause: str, member: int, moment_kNm: float) -> tuple[CalculationStep, ...]:
        z = float(height[member])
        is_moved = abs(z - point[member].imag / METRE) > 1e-9
        source = "the equivalent deck line of UR S5" if is_moved else "the member"
        distance = f"|{format_number(z)} − {format_number(axis)}|"
        lever = CalculationStep(
            clause, "lever", f"neutral axis to {source}", distance, abs(z - axis), "m"
        )
        plain = moment_kNm * lever.value / inertia * 1e-3
        numbers = f"{format_product(moment_kNm, lever.value)}/{format_number(inertia)} × 10⁻³"
        demand = CalculationStep(clause, "demand", "M lever/I 10⁻³", numbers, plain, "MPa")
        found = [CalculationStep(clause, "I", f"inertia, {scantlings}", "", inertia, "m⁴"), lever]
        factor = float(ratio(stress[member] * inertia * 1e3, lever.value))
        if abs(factor - 1) > 1e-9:
            cause = "factor for the member's efficiency and modulus, and an inclined neutral axis"
            found.append(CalculationStep(clause, "f", cause, "", factor))
            demand = replace(
                demand,
                equation=f"f {demand.equation}",
                numbers=f"{format_number(factor)} × {numbers}",
                value=float(stress[member]) * moment_kNm,
            )
        return *found, demand

    def name(member: int) -> str:
        return members.name(int(order[member]), complex(point[member]))

    return MemberStresses(lines, point, members.yield_stress[order], stress, name, steps)


def shear_stresses(elastic: ElasticSection, scantlings: str) -> MemberStresses:
    """The greatest shear stress in each piece of plating."""
    plating, (stress, point) = _plating(elastic), elastic.peak_shear_stress()

    def steps(clause: str, member: int, shear_kN: float) -> tuple[CalculationStep, ...]:
        thickness = float(elastic.thickness[member])
        flow = float(stress[member]) * thickness
        numbers = f"{format_product(shear_kN, flow)}/{format_number(thickness)}"
        source = "shear flow for 1 kN, by the method of UR S11A Annex 1"
        return (
            CalculationStep(clause, "q", source, "", flow, "N/mm"),
            CalculationStep(clause, "t", f"thickness, {scantlings}", "", thickness, "mm"),
            CalculationStep(clause, "demand", "F q/t", numbers, shear_kN * flow / thickness, "MPa"),
        )

    def name(member: int) -> str:
        return plating.name(member, complex(point[member]))

    return MemberStresses(plating.lines, point, plating.yield_stress, stress, name, steps)
