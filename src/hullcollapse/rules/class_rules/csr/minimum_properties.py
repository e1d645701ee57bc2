"""The minimum required midship section modulus and inertia of the Common Structural Rules."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import CalculationStep, Check, format_number
from hullcollapse.rules.moulded import bottom, moulded_tolerance, strength_deck
from hullcollapse.sections.joining.network import Edge
from hullcollapse.utilities.units import METRE

CLAUSE = "CSR Pt 1 Ch 5 Sec 1"
# The material factor k by yield stress in MPa, from CSR-BC and UR S4.
MATERIAL_FACTORS = {235.0: 1.0, 315.0: 0.78, 355.0: 0.72, 390.0: 0.68}
# Where grades are mixed, k is taken from the weakest steel that completes this share of the area.
_WEAKEST_SHARE = 0.1
# Where a flange is found only by its height, it is the plating within this share of the depth.
_BAND = 0.05


class _Flange(NamedTuple):
    """The deck, coaming or keel at which a section modulus is checked. Its height is in m."""

    place: str
    description: str
    height: float
    yield_stress: float
    # Its distance from the neutral axis, as the rule measures it.
    lever: CalculationStep


def minimum_properties(
    ship: Particulars, division: Division, wave: CalculationStep | str
) -> Iterator[Check]:
    """Yield the checks of the section moduli and of the inertia.

    `wave` is the wave coefficient Cw, or the reason why the rule gives none.
    """
    if isinstance(wave, str) or 0.3 <= ship.position <= 0.7:
        yield from _checks(ship, division, wave)
        return
    cause = (
        "the rule requires the minimum section modulus and inertia only amidships, "
        "from x/L = 0.3 to 0.7"
    )
    yield from (replace(check, why_not_required=cause) for check in _checks(ship, division, cause))


def _checks(ship: Particulars, division: Division, wave: CalculationStep | str) -> Iterator[Check]:
    for flange in _flanges(ship, division):
        yield _modulus(ship, division, wave, flange)
    heading = ("least inertia", "section", None, CLAUSE, "m⁴")
    if isinstance(wave, str):
        yield Check(*heading, reason=wave)
        return
    size, numbers = _size(ship, wave, 3)
    demand, capacity = 2.7e-8 * size, division.properties.inertia_m4
    equation = "2.7 Cw L³ B (Cb + 0.7) 10⁻⁸"
    working = (
        CalculationStep(CLAUSE, "demand", equation, f"2.7 × {numbers} × 10⁻⁸", demand, "m⁴"),
        CalculationStep(CLAUSE, "capacity", "the section's inertia", "", capacity, "m⁴"),
    )
    yield Check(*heading, demand, capacity, working=working)


def _size(ship: Particulars, wave: CalculationStep, power: int) -> tuple[float, str]:
    """The term Cw L^power B (Cb + 0.7), and its numbers for the calculation."""
    length, breadth, block = ship.length_m, ship.breadth_m, ship.block_coefficient + 0.7
    cw, exponent = format_number(wave.value), {2: "²", 3: "³"}[power]
    numbers = f"{cw} × {length:g}{exponent} × {breadth:g} × {format_number(block)}"
    return wave.value * length**power * breadth * block, numbers


def _modulus(
    ship: Particulars, division: Division, wave: CalculationStep | str, flange: _Flange
) -> Check:
    heading = (f"least {flange.place} modulus", "section", None, CLAUSE, "m³")
    inertia, lever = division.properties.inertia_m4, flange.lever
    factor = _material_factor(ship, flange)
    if isinstance(wave, str) or isinstance(factor, str):
        return Check(*heading, reason=wave if isinstance(wave, str) else str(factor))
    if lever.value <= 0:
        cause = (
            f"the neutral axis lies beyond {flange.description}: "
            "check depth_m and the axes of the section"
        )
        return Check(*heading, reason=cause)
    size, numbers = _size(ship, wave, 2)
    demand, capacity = 0.9e-6 * factor.value * size, inertia / lever.value
    numbers = f"0.9 × {factor.value:g} × {numbers} × 10⁻⁶"
    quotient = f"{format_number(inertia)}/{format_number(lever.value)}"
    working = (
        factor,
        CalculationStep(CLAUSE, "demand", "0.9 k Cw L² B (Cb + 0.7) 10⁻⁶", numbers, demand, "m³"),
        lever,
        CalculationStep(CLAUSE, "capacity", "inertia ÷ lever", quotient, capacity, "m³"),
    )
    return Check(
        *heading, demand, capacity, {"k": factor.value}, working=working, z_m=flange.height
    )


def _flanges(ship: Particulars, division: Division) -> Iterator[_Flange]:
    """Yield the deck, any coaming or trunk above the deck's crown, and the keel."""
    edges, axis = division.structure.edges, division.properties.neutral_axis_m

    def flange(place: str, description: str, height: float, yield_stress: float) -> _Flange:
        upper, lower = (axis, height) if place == "keel" else (height, axis)
        numbers = f"{format_number(upper)} − {format_number(lower)}"
        lever = CalculationStep(
            CLAUSE, "lever", f"neutral axis to {description}", numbers, upper - lower, "m"
        )
        return _Flange(place, description, height, yield_stress, lever)

    carrying = [edge for edge in edges if edge.plating.carries]
    depth = ship.depth_m * METRE
    near, keel = moulded_tolerance(edges, depth), bottom(ship, edges) if edges else 0.0
    deck = [edge for edge in strength_deck(ship, edges) if edge.plating.carries] if edges else []
    yield_stress = _yield_stress_of(deck) if deck else _yield_stress_near(division, depth)
    yield flange("deck", "the deck at side", ship.depth_m, yield_stress)
    crown = max([depth, *map(_top, deck)])
    if coaming := [edge for edge in carrying if _top(edge) > crown + near]:
        yield _coaming(ship, coaming, axis)
    lowest = keel / METRE if keel < -near else 0.0
    yield flange("keel", "the baseline", lowest, _yield_stress_near(division, keel))


def _coaming(ship: Particulars, edges: Sequence[Edge], axis: float) -> _Flange:
    """The point of a coaming or trunk with the longest lever arm by UR S5.

    That lever arm is at least the deck's. It is then multiplied by the member's efficiency, because
    the member's stress is its efficiency times the beam theory stress.
    """

    def lever(point: complex, efficiency: float) -> CalculationStep:
        y, x, deck = point.imag - axis, abs(point.real), ship.depth_m - axis
        equation = "max(y (0.9 + 0.2 x/B), the deck's lever)"
        factor = f"(0.9 + 0.2 × {format_number(x)}/{ship.breadth_m:g})"
        numbers = f"max({format_number(y)} × {factor}, {format_number(deck)})"
        if efficiency < 1:
            equation, numbers = f"efficiency × {equation}", f"{efficiency:g} × {numbers}"
        value = efficiency * max(y * (0.9 + 0.2 * x / ship.breadth_m), deck)
        return CalculationStep("UR S5", "lever", equation, numbers, value, "m")

    ends = [
        (end / METRE, edge.plating.efficiency) for edge in edges for end in (edge.start, edge.end)
    ]
    point, efficiency = max(ends, key=lambda end: (lever(*end).value, end[0].imag))
    description = "the top of the coaming or trunk"
    return _Flange(
        "coaming", description, point.imag, _yield_stress_of(edges), lever(point, efficiency)
    )


def _top(edge: Edge) -> float:
    return max(edge.start.imag, edge.end.imag)


def _weakest(yield_stresses: Sequence[float], areas: Sequence[float]) -> float:
    """The lowest yield stress, in MPa, at or below which lies `_WEAKEST_SHARE` of the area."""
    totals = defaultdict[float, float](float)
    for yield_stress, area in zip(yield_stresses, areas, strict=True):
        totals[yield_stress] += area
    ordered = sorted(totals)
    shares = np.cumsum([totals[yield_stress] for yield_stress in ordered]) / sum(areas)
    return ordered[int(np.argmax(shares >= _WEAKEST_SHARE))]


def _yield_stress_of(edges: Sequence[Edge]) -> float:
    yield_stresses = [edge.plating.material.yield_stress for edge in edges]
    areas = [edge.length * edge.plating.thickness * edge.plating.efficiency for edge in edges]
    return _weakest(yield_stresses, areas)


def _yield_stress_near(division: Division, height: float) -> float:
    """The governing yield stress of the plating nearest to a height in mm."""
    parts = division.parts[division.parts.plating & division.parts.carries]
    z = parts.centre.imag
    flange = parts[np.abs(z - height) <= np.abs(z - height).min() + _BAND * np.ptp(z)]
    return _weakest(flange.yield_stress.tolist(), flange.effective_area.tolist())


def _material_factor(ship: Particulars, flange: _Flange) -> CalculationStep | str:
    """The flange's material factor k, or the reason why the rule gives none."""
    key, yield_stress = f"{flange.place}_material_factor", flange.yield_stress
    if given := getattr(ship.overrides, key):
        return CalculationStep("[ship.overrides]", "k", "given", "", given)
    grades, factors = list(MATERIAL_FACTORS), list(MATERIAL_FACTORS.values())
    if yield_stress < grades[0] - 1e-6:
        return f"the rule has no material factor k for {yield_stress:g} MPa steel: give {key}"
    description = f"material factor of the {flange.place}'s {yield_stress:g} MPa steel"
    if yield_stress > grades[-1] + 1e-6:
        description += f", as for {grades[-1]:g} MPa"
    elif round(yield_stress, 6) not in grades:
        description += ", interpolated"
    return CalculationStep(
        CLAUSE, "k", description, "", round(float(np.interp(yield_stress, grades, factors)), 6)
    )
