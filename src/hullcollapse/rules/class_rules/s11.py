"""UR S11 with UR S5 and S7, for steel ships other than CSR ships and container ships.

UR S11 has no ultimate strength check. The one here is what class societies add for long ships.
Loads are in m, kN and kNm.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from hullcollapse.elements.division import Division
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.distributions import (
    MINIMUM_BLOCK,
    WAVE_MOMENT,
    moment_factor,
    s11_shear_factors,
)
from hullcollapse.loads.load_cases import HOGGING, SAGGING, SEA
from hullcollapse.model.method import Method
from hullcollapse.model.ship import OTHER, Particulars
from hullcollapse.rules.buckling.s11 import s11_buckling
from hullcollapse.rules.checks import ULTIMATE, CalculationStep, Check, format_product, overridden
from hullcollapse.rules.class_rules.csr.corrosion import CsrCorrosion
from hullcollapse.rules.class_rules.minimum_properties import AMIDSHIPS, Minima, minimum_properties
from hullcollapse.rules.class_rules.waves import wave_coefficient
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.elastic_criteria import ElasticCriteria, at_sea
from hullcollapse.rules.members.material_factor import material_factor
from hullcollapse.rules.rule import Rule, RuleLoads
from hullcollapse.rules.verdicts.verdict import SOCIETY_AT_ENDS

_LOADS = "UR S11.2.2"
ADDED_CHECK = "not UR S11: added by class societies"
# In m. From this length, class societies require the ultimate strength check.
_MINIMUM_LENGTH = 150
# The factors of that check, each with its key in [ship.overrides] and its unconfirmed value.
_ULTIMATE_FACTORS = {
    "γW": ("ultimate_wave_factor", 1.2),
    "γM": ("ultimate_material_factor", 1.1),
    "γDB": ("double_bottom_factor", 1.1),
}

_UNUSUAL = FindingType(
    "unusual-proportions",
    WARNING,
    "the ship has proportions for which UR S11 leaves the requirements to the class society",
    "For a ship with {proportions}, UR S11.1 allows the class society to set further requirements. "
    "The rule's usual formulas were applied{block}.",
    "Ask the society whether the wave loads must be calculated directly.",
    caveat="The class society may require more of a ship with these proportions.",
)
_ADDED = FindingType(
    "ultimate-check-added",
    WARNING,
    "the ultimate strength check is not part of UR S11; it is a note unless that check fails",
    "The ultimate strength check is not part of UR S11. Class societies add it for ships from "
    "about {limit:g} m, each with its own factors.",
    "Give your society's factors in [ship.overrides].",
    caveat="The ultimate strength check fails. It is not part of UR S11: class societies add it.",
)


def _block(ship: Particulars) -> float:
    return max(ship.block_coefficient, MINIMUM_BLOCK)


def _loads(ship: Particulars) -> RuleLoads:
    length, breadth, block = ship.length_m, ship.breadth_m, _block(ship)
    c, at = wave_coefficient(length, _LOADS, "C"), f"at x/L = {ship.position:g}"
    m, (f1, f2) = moment_factor(ship.position), s11_shear_factors(ship.position, block)

    def load(symbol: str, equation: str, unit: str, *terms: float) -> CalculationStep:
        return CalculationStep(
            _LOADS, symbol, equation, format_product(*terms), math.prod(terms), unit
        )

    bending, shear = (m, c.value, length**2, breadth), (c.value, length, breadth, block + 0.7)
    return {
        "wave_hogging": load("Mwv hogging", "0.19 M C L² B Cb", "kNm", 0.19, *bending, block),
        "wave_sagging": load(
            "Mwv sagging", "0.11 M C L² B (Cb + 0.7)", "kNm", 0.11, *bending, block + 0.7
        ),
        "wave_positive_shear": load(
            "Fwv positive", "0.3 F1 C L B (Cb + 0.7)", "kN", 0.3, f1, *shear
        ),
        "wave_negative_shear": load(
            "Fwv negative", "0.3 F2 C L B (Cb + 0.7)", "kN", 0.3, f2, *shear
        ),
    }, [
        c,
        CalculationStep(_LOADS, "Cb", f"block coefficient, at least {MINIMUM_BLOCK}", "", block),
        CalculationStep(_LOADS, "M", f"moment distribution {at}", "", m),
        CalculationStep(_LOADS, "F1", f"positive shear distribution {at}", "", f1),
        CalculationStep(_LOADS, "F2", f"negative shear distribution {at}", "", f2),
    ]


def _criteria(ship: Particulars) -> Iterator[Criterion]:
    given = {symbol: getattr(ship.overrides, key) for symbol, (key, _) in _ULTIMATE_FACTORS.items()}
    factors = {symbol: given[symbol] or usual for symbol, (_, usual) in _ULTIMATE_FACTORS.items()}
    for direction, symbols in ((HOGGING, ("γM", "γDB")), (SAGGING, ("γM",))):
        yield Criterion(
            SEA,
            direction,
            ADDED_CHECK,
            {},
            {"γW": factors["γW"]},
            {symbol: factors[symbol] for symbol in symbols},
            unconfirmed=tuple(symbol for symbol in ("γW", *symbols) if given[symbol] is None),
        )


def _why_not_required(ship: Particulars) -> str | None:
    if ship.length_m >= _MINIMUM_LENGTH:
        return None
    return (
        "UR S11 has no ultimate strength check, and class societies add one only from about "
        f"L = {_MINIMUM_LENGTH} m"
    )


def _bending_exemption(ship: Particulars) -> str | None:
    """Why 175/k is not required here. A permissible stress that the user gives holds anywhere."""
    if AMIDSHIPS[0] <= ship.position <= AMIDSHIPS[1] or ship.overrides.sea_bending_stress_MPa:
        return None
    return (
        "outside x/L = {:g} to {:g} the class society sets the permissible bending stress: give "
        "sea_bending_stress_MPa".format(*AMIDSHIPS)
    )


def _add_elastic_criteria(ship: Particulars, criteria: ElasticCriteria) -> None:
    given = ship.overrides
    basis = at_sea("UR S11.3.1.1", _bending_exemption(ship))
    bending = CalculationStep(basis.clause, "σperm", "the rule's value", "", 175, "MPa")
    criteria.add_bending_stress(basis, overridden(bending, given.sea_bending_stress_MPa), ship)
    basis = at_sea("UR S11.4.1")
    shear = CalculationStep(basis.clause, "τperm", "the rule's value", "", 110, "MPa")
    criteria.add_shear_stress(basis, overridden(shear, given.sea_shear_stress_MPa))
    deduct = criteria.method.scantlings != "gauged"
    buckling = partial(s11_buckling, material_factor=material_factor, deduct=deduct)
    criteria.add_buckling(at_sea("UR S11.5"), buckling)


def _minimum_properties(ship: Particulars, division: Division, scantlings: str) -> Iterator[Check]:
    wave = S11.outside_range(ship) or wave_coefficient(ship.length_m, _LOADS, "C")
    # UR S7 requires a tenth less of a ship in service.
    factor = 0.9 if scantlings == "gauged" and division.structure.gauged else 1.0
    minima = Minima("UR S7.1", factor, "UR S11.3.1.2", 3, wave, _block(ship))
    return minimum_properties(ship, division, scantlings, minima)


def _findings(ship: Particulars) -> Iterator[Finding]:
    slenderness, shallowness = ship.length_m / ship.breadth_m, ship.breadth_m / ship.depth_m
    is_fine = ship.block_coefficient < MINIMUM_BLOCK
    unusual = {
        f"L/B = {slenderness:.3g}": slenderness <= 5,
        f"B/D = {shallowness:.3g}": shallowness >= 2.5,
        f"L = {ship.length_m:g} m": ship.length_m >= 500,
        f"Cb = {ship.block_coefficient:g}": is_fine,
    }
    if proportions := [text for text, applies in unusual.items() if applies]:
        block = f", with Cb = {MINIMUM_BLOCK}" if is_fine else ""
        yield _UNUSUAL(proportions=" and ".join(proportions), block=block)


def _added_check_findings(checks: Sequence[Check]) -> Iterator[Finding]:
    if added := [check for check in checks if check.kind == ULTIMATE and check.passed is not None]:
        finding = _ADDED(limit=_MINIMUM_LENGTH)
        fails = any(check.required and not check.passed for check in added)
        yield finding if fails else finding.as_note()


S11: Rule = Rule(
    name="s11",
    title="UR S11",
    ship_types=(OTHER,),
    method=Method(curve="csr", scantlings="net50", fixed_axis=True),
    corrosion_table=CsrCorrosion,
    ranges=lambda ship: {"L": (ship.length_m, 90, 500)},
    loads=_loads,
    criteria=_criteria,
    omitted=lambda ship: [SOCIETY_AT_ENDS] if _bending_exemption(ship) else [],
    greatest_waves=WAVE_MOMENT[0][1:3],
    why_not_required=_why_not_required,
    section_checks=_minimum_properties,
    elastic_criteria=_add_elastic_criteria,
    uses_gross_scantlings=True,
    check_findings=_added_check_findings,
    findings=_findings,
)
