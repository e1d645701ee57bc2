"""The Common Structural Rules' least midship section modulus and inertia."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.model.ship import Ship
from hullcollapse.rules.working import Check, Step, figure

CLAUSE = "CSR Pt 1 Ch 5 Sec 1"
MATERIAL_FACTORS = {235.0: 1.0, 315.0: 0.78, 355.0: 0.72, 390.0: 0.68}
_NAMES = {"deck modulus": "m³", "keel modulus": "m³", "inertia": "m⁴"}


def least_properties(ship: Ship, division: Division, wave: Step | str) -> Iterator[Check]:
    """`wave` is the wave coefficient, or why the rule gives none."""
    obstacle = wave if isinstance(wave, str) else None
    if not obstacle and not 0.3 <= ship.position <= 0.7:
        obstacle = "it applies amidships, from x/L = 0.3 to 0.7"
    for name, unit in _NAMES.items():
        heading = (f"least {name}", "section", None, CLAUSE, unit)
        place = name.split()[0]
        factor = None if name == "inertia" else _material_factor(ship, division, place)
        if obstacle or isinstance(wave, str) or isinstance(factor, str):
            yield Check(*heading, reason=obstacle or str(factor))
            continue
        cw, length, block = wave.value, ship.length_m, ship.block_coefficient
        size = cw * length**2 * ship.breadth_m * (block + 0.7)
        numbers = f"{figure(cw)} × {length:g}{{}} × {ship.breadth_m:g} × {figure(block + 0.7)}"
        if factor is None:
            equation, numbers = "2.7 Cw L³ B (Cb + 0.7) 10⁻⁸", f"2.7 × {numbers.format('³')} × 10⁻⁸"
            demand, capacity = 2.7e-8 * size * length, division.properties.inertia_m4
        else:
            equation = "0.9 k Cw L² B (Cb + 0.7) 10⁻⁶"
            numbers = f"0.9 × {factor.value:g} × {numbers.format('²')} × 10⁻⁶"
            demand = 0.9e-6 * factor.value * size
            capacity = getattr(division.properties, f"{place}_modulus_m3")
        working = (
            *([factor] if factor else []),
            Step(CLAUSE, "demand", equation, numbers, demand, unit),
            Step(CLAUSE, "capacity", f"the section's {name}", "", capacity, unit),
        )
        factors = {"k": factor.value} if factor else {}
        doubts = ("k",) if factor and factor.unconfirmed else ()
        yield Check(*heading, demand, capacity, factors, doubts, working=working)


def _material_factor(ship: Ship, division: Division, place: str) -> Step | str:
    """k for the steel that makes up most of the flange, or why there is none."""
    if own := getattr(ship.overrides, f"{place}_material_factor"):
        return Step("[ship.overrides]", "k", "given", "", own)
    parts = division.parts[division.parts.plating & division.parts.carries]
    height = (parts.start + parts.end).imag * (1 if place == "deck" else -1)
    flange = parts[height >= height.max() - 0.05 * np.ptp(height)]
    steels, which = np.unique(flange.yield_stress, return_inverse=True)
    steel = steels[
        np.bincount(which, np.abs(flange.end - flange.start) * flange.thickness).argmax()
    ]
    grade = max((listed for listed in MATERIAL_FACTORS if listed <= steel + 1e-6), default=None)
    if grade is None:
        return f"the rule has no k for {steel:g} MPa: give {place}_material_factor"
    lower = f", as for {grade:g} MPa" if steel > grade + 1e-6 else ""
    about = f"material factor of the {place}'s {steel:g} MPa steel{lower}"
    return Step(CLAUSE, "k", about, "", MATERIAL_FACTORS[grade], unconfirmed=True)
