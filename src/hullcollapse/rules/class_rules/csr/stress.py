"""The wave shear force and the permissible stresses of the Common Structural Rules.

All values are unconfirmed, except the shear stress of 120/k at sea, which is that of CSR-BC.
"""

import math
from dataclasses import replace

import numpy as np

from hullcollapse.loads.distributions import shear_factor
from hullcollapse.loads.load_cases import FLOODED, FULL_LOAD, HARBOUR, SAGGING, SEA
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import CalculationStep, format_product, overridden
from hullcollapse.rules.criteria import WAVE_SHARE, Criterion
from hullcollapse.rules.elastic_criteria import ElasticCriteria
from hullcollapse.rules.rule import RuleLoads

YIELDING = "CSR Pt 1 Ch 5 Sec 1"
# For each condition, in MPa for k = 1: the bending stress at the ends and amidships, and the shear
# stress.
_PERMISSIBLE = {SEA: (140, 190, 120), HARBOUR: (105, 143, 105), FLOODED: (140, 190, 120)}
# For each condition: the symbol of the factor on the wave loads, its key and its value.
_WAVE_FACTORS = {
    SEA: ("fβ", "heading_factor", 1.05),
    HARBOUR: (WAVE_SHARE, "harbour_wave_factor", 0.0),
    FLOODED: (WAVE_SHARE, "flooded_wave_factor", 0.8),
}


def wave_shear(ship: Particulars, cw: CalculationStep) -> RuleLoads:
    """The wave shear forces, given the step of the wave coefficient."""
    block = ship.block_coefficient
    nonlinear = 0.58 * (block + 0.7) / block
    distributions = {
        "positive": (0.92, 0.7 * nonlinear, nonlinear),
        "negative": (0.92 * nonlinear, 0.7 * nonlinear, 1),
    }
    forces, steps = {}, []
    for sign, distribution in distributions.items():
        share = shear_factor(ship.position, *distribution)
        source = f"shear distribution at x/L = {ship.position:g}"
        steps.append(CalculationStep(cw.clause, f"fq {sign}", source, "", share, unconfirmed=True))
        terms = 0.52, share, cw.value, ship.length_m, ship.breadth_m, block
        forces[f"wave_{sign}_shear"] = CalculationStep(
            cw.clause,
            f"Fwv {sign}",
            "0.52 fq Cw L B Cb",
            format_product(*terms),
            math.prod(terms),
            "kN",
            unconfirmed=True,
        )
    return forces, steps


def add_stress_criteria(ship: Particulars, criteria: ElasticCriteria, has_full_load: bool) -> None:
    """Limit the bending and shear stress at sea, in harbour and, in a bulk carrier, flooded.

    A tanker's homogeneous full load is a condition at sea, but has a moment of its own.
    """
    conditions = (SEA, HARBOUR, FLOODED) if ship.type == "bulk-carrier" else (SEA, HARBOUR)
    for condition in conditions:
        symbol, key, default = _WAVE_FACTORS[condition]
        given = getattr(ship.overrides, key)
        on_wave, unconfirmed = (
            ({symbol: default}, (symbol,)) if given is None else ({symbol: given}, ())
        )
        basis = Criterion(condition, None, YIELDING, {}, on_wave, {}, (condition,), unconfirmed)
        ends, midship, shear = _PERMISSIBLE[condition]

        bending = float(
            np.interp(ship.position, (0.1, 0.3, 0.7, 0.9), (ends, midship, midship, ends))
        )
        source = f"{midship} amidships, falling to {ends} at the ends; at x/L = {ship.position:g}"
        step = CalculationStep(YIELDING, "σperm", source, "", bending, "MPa", unconfirmed=True)
        given = getattr(ship.overrides, f"{condition}_bending_stress_MPa")
        criteria.add_bending_stress(basis, overridden(step, given), by_ur_s5=ship)
        if condition == SEA and has_full_load:
            full = replace(
                basis, condition=FULL_LOAD, direction=SAGGING, load_conditions=(FULL_LOAD,)
            )
            criteria.add_bending_stress(full, overridden(step, given), by_ur_s5=ship)

        step = CalculationStep(
            YIELDING, "τperm", "the rule's value", "", shear, "MPa", condition != SEA
        )
        given = getattr(ship.overrides, f"{condition}_shear_stress_MPa")
        criteria.add_shear_stress(basis, overridden(step, given))
