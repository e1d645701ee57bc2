"""The minimum required midship section modulus and inertia, as the CSR and UR S11 define them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import (
    INERTIA,
    MODULUS,
    SECTION,
    CalculationStep,
    Check,
    format_number,
)
from hullcollapse.rules.members.material_factor import has_material_factor, material_factor_step
from hullcollapse.rules.members.stress_limit import GivenFactor
from hullcollapse.rules.moulded import bottom, moulded_tolerance, strength_deck
from hullcollapse.sections.joining.network import Edge
from hullcollapse.utilities.units import METRE

# The x/L between which the minima are required, which is the midship 0.4 L.
AMIDSHIPS = (0.3, 0.7)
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


class Minima(NamedTuple):
    """A rule's formulas: a factor × k Cw L² B (Cb + 0.7), and a factor × Cw L³ B (Cb + 0.7)."""

    modulus_clause: str
    modulus_factor: float
    inertia_clause: str
    inertia_factor: float
    # The wave coefficient, or the reason why the rule gives none.
    wave: CalculationStep | str
    block_coefficient: float


def minimum_properties(
    ship: Particulars, division: Division, scantlings: str, minima: Minima
) -> Iterator[Check]:
    """Yield the checks of the section moduli and of the inertia."""
    cause = None
    if not (isinstance(minima.wave, str) or AMIDSHIPS[0] <= ship.position <= AMIDSHIPS[1]):
        cause = (
            "the rule requires the minimum section modulus and inertia only amidships, "
            "from x/L = {:g} to {:g}".format(*AMIDSHIPS)
        )
        minima = minima._replace(wave=cause)
    inertia = CalculationStep(
        minima.inertia_clause,
        "I",
        f"the section's inertia, {scantlings}",
        "",
        division.properties.inertia_m4,
        "m⁴",
    )
    checks = [_modulus(ship, inertia, minima, flange) for flange in _flanges(ship, division)]
    checks.append(_inertia(ship, inertia, minima))
    return (replace(check, why_not_required=cause) for check in checks)


def _inertia(ship: Particulars, inertia: CalculationStep, minima: Minima) -> Check:
    clause, factor, wave = minima.inertia_clause, minima.inertia_factor, minima.wave
    heading = Check("least inertia", SECTION, None, clause, "m⁴", kind=INERTIA)
    if isinstance(wave, str):
        return replace(heading, reason=wave)
    size, numbers = _size(ship, minima, wave, 3)
    equation = f"{factor:g} {wave.symbol} L³ B (Cb + 0.7) 10⁻⁸"
    numbers, demand = f"{factor:g} × {numbers} × 10⁻⁸", factor * 1e-8 * size
    working = (
        CalculationStep(clause, "demand", equation, numbers, demand, "m⁴"),
        replace(inertia, symbol="capacity"),
    )
    return replace(heading, demand=demand, capacity=inertia.value, working=working)


def _size(
    ship: Particulars, minima: Minima, wave: CalculationStep, power: int
) -> tuple[float, str]:
    """The term Cw L^power B (Cb + 0.7), and its numbers for the calculation."""
    length, breadth, block = ship.length_m, ship.breadth_m, minima.block_coefficient + 0.7
    cw, exponent = format_number(wave.value), {2: "²", 3: "³"}[power]
    numbers = f"{cw} × {length:g}{exponent} × {breadth:g} × {format_number(block)}"
    return wave.value * length**power * breadth * block, numbers


def _modulus(ship: Particulars, inertia: CalculationStep, minima: Minima, flange: _Flange) -> Check:
    clause, factor, wave = minima.modulus_clause, minima.modulus_factor, minima.wave
    heading = Check(f"least {flange.place} modulus", SECTION, None, clause, "m³", kind=MODULUS)
    lever = replace(flange.lever, clause=flange.lever.clause or clause)
    k = _material_factor(ship, flange, clause)
    if isinstance(wave, str) or isinstance(k, str):
        return replace(heading, reason=wave if isinstance(wave, str) else str(k))
    if lever.value <= 0:
        cause = (
            f"the neutral axis lies beyond {flange.description}: "
            "check depth_m and the axes of the section"
        )
        return replace(heading, reason=cause)
    size, numbers = _size(ship, minima, wave, 2)
    demand, capacity = factor * 1e-6 * k.value * size, inertia.value / lever.value
    equation, numbers = f"k {wave.symbol} L² B (Cb + 0.7) 10⁻⁶", f"{k.value:g} × {numbers} × 10⁻⁶"
    if factor != 1:
        equation, numbers = f"{factor:g} {equation}", f"{factor:g} × {numbers}"
    quotient = f"{format_number(inertia.value)}/{format_number(lever.value)}"
    working = (
        k,
        CalculationStep(clause, "demand", equation, numbers, demand, "m³"),
        replace(inertia, clause=clause),
        lever,
        CalculationStep(clause, "capacity", "I/lever", quotient, capacity, "m³"),
    )
    return replace(
        heading,
        demand=demand,
        capacity=capacity,
        factors={"k": k.value},
        working=working,
        z_m=flange.height,
    )


def given_material_factors(ship: Particulars, division: Division) -> list[GivenFactor]:
    """The user's material factors, each for its flange's steel on that side of the neutral axis."""
    axis, depth = division.properties.neutral_axis_m * METRE, ship.depth_m * METRE
    heights = {"keel": (-math.inf, axis), "deck": (axis, math.inf), "coaming": (depth, math.inf)}
    given = {place: getattr(ship.overrides, f"{place}_material_factor") for place in heights}
    if not any(given.values()):
        return []
    return [
        GivenFactor(given[flange.place], flange.yield_stress, *heights[flange.place])
        for flange in _flanges(ship, division)
        if given[flange.place]
    ]


def _flanges(ship: Particulars, division: Division) -> Iterator[_Flange]:
    """Yield the deck, any coaming or trunk above the deck's crown, and the keel."""
    edges, axis = division.structure.edges, division.properties.neutral_axis_m

    def flange(place: str, description: str, height: float, yield_stress: float) -> _Flange:
        upper, lower = (axis, height) if place == "keel" else (height, axis)
        numbers = f"{format_number(upper)} − {format_number(lower)}"
        lever = CalculationStep(
            "", "lever", f"neutral axis to {description}", numbers, upper - lower, "m"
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
    yield_stresses = [edge.plating.material.design_stress for edge in edges]
    areas = [edge.length * edge.plating.thickness * edge.plating.efficiency for edge in edges]
    return _weakest(yield_stresses, areas)


def _yield_stress_near(division: Division, height: float) -> float:
    """The governing yield stress of the plating nearest to a height in mm."""
    parts = division.parts[division.parts.plating & division.parts.carries]
    z = parts.centre.imag
    flange = parts[np.abs(z - height) <= np.abs(z - height).min() + _BAND * np.ptp(z)]
    return _weakest(flange.design_stress.tolist(), flange.effective_area.tolist())


def _material_factor(ship: Particulars, flange: _Flange, clause: str) -> CalculationStep | str:
    """The flange's material factor k, or the reason why the rule gives none."""
    key, yield_stress = f"{flange.place}_material_factor", flange.yield_stress
    if given := getattr(ship.overrides, key):
        return CalculationStep("[ship.overrides]", "k", "given", "", given)
    if not has_material_factor(yield_stress):
        return f"the rule has no material factor k for a metal of {yield_stress:g} MPa: give {key}"
    return material_factor_step(clause, yield_stress, f"the {flange.place}'s ")
