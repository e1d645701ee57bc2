"""The Common Structural Rules' least midship section modulus and inertia."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import Check, Step, figure
from hullcollapse.rules.moulded import bottom, slack, strength_deck
from hullcollapse.sections.joining.network import Edge
from hullcollapse.utilities.units import METRE

CLAUSE = "CSR Pt 1 Ch 5 Sec 1"
# By yield stress, in MPa: CSR-BC, and UR S4.
MATERIAL_FACTORS = {235.0: 1.0, 315.0: 0.78, 355.0: 0.72, 390.0: 0.68}
# A weaker steel sets a flange's k once it makes up this share of it.
_COUNTS = 0.1
# The share of the depth within which plating belongs to a flange that cannot be followed.
_BAND = 0.05


class _Flange(NamedTuple):
    """Where a modulus is taken: at a height in m, in a steel of this yield stress."""

    place: str
    about: str
    height: float
    steel: float
    # Its distance from the neutral axis, as the rule measures it.
    lever: Step


def minimum_properties(ship: Particulars, division: Division, wave: Step | str) -> Iterator[Check]:
    """`wave` is the wave coefficient, or why the rule gives none."""
    if isinstance(wave, str) or 0.3 <= ship.position <= 0.7:
        yield from _checks(ship, division, wave)
        return
    cause = (
        "the rule requires the minimum modulus and inertia only amidships, from x/L = 0.3 to 0.7"
    )
    yield from (replace(check, why_not_required=cause) for check in _checks(ship, division, cause))


def _checks(ship: Particulars, division: Division, wave: Step | str) -> Iterator[Check]:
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
        Step(CLAUSE, "demand", equation, f"2.7 × {numbers} × 10⁻⁸", demand, "m⁴"),
        Step(CLAUSE, "capacity", "the section's inertia", "", capacity, "m⁴"),
    )
    yield Check(*heading, demand, capacity, working=working)


def _size(ship: Particulars, wave: Step, power: int) -> tuple[float, str]:
    length, breadth, block = ship.length_m, ship.breadth_m, ship.block_coefficient + 0.7
    numbers = f"{figure(wave.value)} × {length:g}{'²³'[power - 2]} × {breadth:g} × {figure(block)}"
    return wave.value * length**power * breadth * block, numbers


def _modulus(ship: Particulars, division: Division, wave: Step | str, flange: _Flange) -> Check:
    heading = (f"least {flange.place} modulus", "section", None, CLAUSE, "m³")
    inertia, lever = division.properties.inertia_m4, flange.lever
    factor = _material_factor(ship, flange)
    if isinstance(wave, str) or isinstance(factor, str):
        return Check(*heading, reason=wave if isinstance(wave, str) else str(factor))
    if lever.value <= 0:
        cause = f"the neutral axis lies beyond {flange.about}: check depth_m and the drawing's axes"
        return Check(*heading, reason=cause)
    size, numbers = _size(ship, wave, 2)
    demand, capacity = 0.9e-6 * factor.value * size, inertia / lever.value
    numbers = f"0.9 × {factor.value:g} × {numbers} × 10⁻⁶"
    quotient = f"{figure(inertia)}/{figure(lever.value)}"
    working = (
        factor,
        Step(CLAUSE, "demand", "0.9 k Cw L² B (Cb + 0.7) 10⁻⁶", numbers, demand, "m³"),
        lever,
        Step(CLAUSE, "capacity", "inertia ÷ lever", quotient, capacity, "m³"),
    )
    return Check(
        *heading, demand, capacity, {"k": factor.value}, working=working, z_m=flange.height
    )


def _flanges(ship: Particulars, division: Division) -> Iterator[_Flange]:
    edges, axis = division.structure.geometry.edges, division.properties.neutral_axis_m

    def flange(place: str, about: str, height: float, steel: float) -> _Flange:
        upper, lower = (axis, height) if place == "keel" else (height, axis)
        numbers = f"{figure(upper)} − {figure(lower)}"
        lever = Step(CLAUSE, "lever", f"neutral axis to {about}", numbers, upper - lower, "m")
        return _Flange(place, about, height, steel, lever)

    carrying = [edge for edge in edges if edge.plating.carries]
    depth = ship.depth_m * METRE
    near, keel = slack(edges, depth), bottom(ship, edges) if edges else 0.0
    deck = [edge for edge in strength_deck(ship, edges) if edge.plating.carries] if edges else []
    steel = _steel(deck) if deck else _steel_near(division, depth)
    yield flange("deck", "the deck at side", ship.depth_m, steel)
    crown = max([depth, *map(_top, deck)])
    if coaming := [edge for edge in carrying if _top(edge) > crown + near]:
        yield _coaming(ship, coaming, axis)
    lowest = keel / METRE if keel < -near else 0.0
    yield flange("keel", "the baseline", lowest, _steel_near(division, keel))


def _coaming(ship: Particulars, edges: Sequence[Edge], axis: float) -> _Flange:
    """The point with the longest lever by UR S5, which is never shorter than the deck's.

    A member's stress is its efficiency × that of the beam, so its lever is scaled likewise.
    """

    def lever(point: complex, efficiency: float) -> Step:
        y, x, deck = point.imag - axis, abs(point.real), ship.depth_m - axis
        equation = "max(y (0.9 + 0.2 x/B), the deck's lever)"
        numbers = f"max({figure(y)} × (0.9 + 0.2 × {figure(x)}/{ship.breadth_m:g}), {figure(deck)})"
        if efficiency < 1:
            equation, numbers = f"efficiency × {equation}", f"{efficiency:g} × {numbers}"
        value = efficiency * max(y * (0.9 + 0.2 * x / ship.breadth_m), deck)
        return Step("UR S5", "lever", equation, numbers, value, "m")

    ends = [(end / METRE, e.plating.efficiency) for e in edges for end in (e.start, e.end)]
    point, efficiency = max(ends, key=lambda end: (lever(*end).value, end[0].imag))
    about = "the top of the coaming or trunk"
    return _Flange("coaming", about, point.imag, _steel(edges), lever(point, efficiency))


def _top(edge: Edge) -> float:
    return max(edge.start.imag, edge.end.imag)


def _weakest(steels: Sequence[float], areas: Sequence[float]) -> float:
    totals = defaultdict[float, float](float)
    for steel, area in zip(steels, areas, strict=True):
        totals[steel] += area
    ordered = sorted(totals)
    shares = np.cumsum([totals[steel] for steel in ordered]) / sum(areas)
    return ordered[int(np.argmax(shares >= _COUNTS))]


def _steel(edges: Sequence[Edge]) -> float:
    steels = [edge.plating.material.yield_stress for edge in edges]
    areas = [edge.length * edge.plating.thickness * edge.plating.efficiency for edge in edges]
    return _weakest(steels, areas)


def _steel_near(division: Division, height: float) -> float:
    parts = division.parts[division.parts.plating & division.parts.carries]
    z = parts.centre.imag
    flange = parts[np.abs(z - height) <= np.abs(z - height).min() + _BAND * np.ptp(z)]
    return _weakest(flange.yield_stress.tolist(), flange.effective_area.tolist())


def _material_factor(ship: Particulars, flange: _Flange) -> Step | str:
    """The flange's k, or why there is none."""
    key, steel = f"{flange.place}_material_factor", flange.steel
    if own := getattr(ship.overrides, key):
        return Step("[ship.overrides]", "k", "given", "", own)
    grades, factors = list(MATERIAL_FACTORS), list(MATERIAL_FACTORS.values())
    if steel < grades[0] - 1e-6:
        return f"the rule has no k for {steel:g} MPa: give {key}"
    about = f"material factor of the {flange.place}'s {steel:g} MPa steel"
    if steel > grades[-1] + 1e-6:
        about += f", as for {grades[-1]:g} MPa"
    elif round(steel, 6) not in grades:
        about += ", interpolated"
    return Step(CLAUSE, "k", about, "", round(float(np.interp(steel, grades, factors)), 6))
