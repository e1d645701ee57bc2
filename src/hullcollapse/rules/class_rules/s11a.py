"""UR S11A, for container ships. Loads are in m and kNm."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import SEA, SHEAR
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Particulars
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.buckling.s11a import s11a_buckling
from hullcollapse.rules.checks import (
    INERTIA,
    CalculationStep,
    Check,
    format_number,
    format_product,
    overridden,
    worst_checks,
)
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.elastic_criteria import ElasticCriteria, at_sea
from hullcollapse.rules.members.whole_section import Stiffness
from hullcollapse.rules.rule import Ranges, Rule, RuleLoads
from hullcollapse.rules.verdicts.verdict import SOCIETY_AT_ENDS
from hullcollapse.sections.corrosion.table import CorrosionTable, Exposure, Face

_CLAUSE = "UR S11A"
# UR S11A leaves whipping to the class societies. This is the Korean Register's guidance.
_WHIPPING_CLAUSE = "KR GC-19 Ch 4, 402"
_PANAMAX_BREADTH = 32.26
# The x/L between which the checks are required (S11A.1.1.3), and the minimum L in m (S11A.5.1).
_EXTENT, _MINIMUM_LENGTH = (0.2, 0.75), 150
# The distribution along the length: values of x/L, then the share of the midship moment at each.
_WAVE = {
    "hogging": ((0, 0.1, 0.35, 0.55, 0.8, 1), (0, 0.15, 1, 1, 0.25, 0)),
    "sagging": ((0, 0.35, 0.6, 1), (0, 1, 1, 0)),
}
# The corrosion addition in mm for one face, by what it is exposed to. Any other space gives 0.5.
_ADDITIONS = {
    "sea": 1.0,
    "open-air": 1.0,
    "ballast": 1.0,
    "container-hold": 1.0,
    "accommodation": 0.0,
}
_NO_SHEAR_FORCE = "buckling depends on the still-water shear force, which requires load cases"

FAILS_BUCKLING = FindingType(
    "fails-buckling-without-shear",
    WARNING,
    "the check `name` does not count, because there are no load cases, but has this utilisation",
    "Even without a still-water shear force, the check {name!r} fails at a utilisation of "
    "{value:.3f}, in {member}.",
    "Do not rely on a pass: strengthen that member, and give load cases with shear_kN.",
    caveat="The section buckles even without a still-water shear force, in {member}.",
)
_WHIPPING = FindingType(
    "no-whipping",
    WARNING,
    "the breadth, in m, is above the limit from which the rule requires whipping to be included",
    "Whipping is not included, although the rule requires it for B > {limit} m, so the demand is "
    "too low. Give whipping_factor, or wave moments that include whipping.",
)


class S11aCorrosion(CorrosionTable):
    """The corrosion additions of UR S11A, in mm."""

    title = "UR S11A"
    formula = "tc = tc1 + tc2 + 0.5"
    reserve = 0.5

    def face(self, exposure: Exposure) -> Face:
        kind = self.kind_of(exposure)
        return Face(kind.replace("-", " "), _ADDITIONS.get(kind, 0.5))

    def total(self, first: Face, second: Face) -> tuple[float, str]:
        calculation = f"{first.value:.3g} + {second.value:.3g} + {self.reserve}"
        return first.value + second.value + self.reserve, calculation


def _ranges(ship: Particulars) -> Ranges:
    return {
        "L": (ship.length_m, 90, 500),
        "L/B": (ship.length_m / ship.breadth_m, 5, 9),
        "B/T": (ship.breadth_m / ship.draught_m, 2, 6),
        "Cb": (ship.block_coefficient, 0.55, 0.9),
    }


def _wave_parameter(ship: Particulars, factor: int, suffix: str) -> list[CalculationStep]:
    """The steps to the wave parameter C, whose reference length has this `factor`."""
    waterplane = ship.waterplane_coefficient or 1.0
    reference = factor * waterplane**-1.3
    root = math.sqrt(ship.length_m / reference)
    if root <= 1:
        equation, c = "1 − 1.50 (1 − √(L/Lref))^2.2", 1 - 1.5 * (1 - root) ** 2.2
    else:
        equation, c = "1 − 0.45 (√(L/Lref) − 1)^1.7", 1 - 0.45 * (root - 1) ** 1.7
    numbers = f"{factor} × {format_number(waterplane)}^−1.3"
    return [
        CalculationStep(_CLAUSE, f"Lref{suffix}", f"{factor} CW^−1.3", numbers, reference, "m"),
        CalculationStep(
            _CLAUSE, f"C{suffix}", equation, equation.replace("√(L/Lref)", format_number(root)), c
        ),
    ]


def _loads(ship: Particulars) -> RuleLoads:
    length, block, waterplane = ship.length_m, ship.block_coefficient, ship.waterplane_coefficient
    if waterplane is None:
        return {}, []
    steps = _wave_parameter(ship, 315, "")
    c = steps[-1].value
    nonlinear = {
        "hogging": (
            "min(1.1, 0.3 (Cb/CW) √T)",
            f"min(1.1, 0.3 × ({block:g}/{waterplane:g}) × √{ship.draught_m:g})",
            min(1.1, 0.3 * block / waterplane * math.sqrt(ship.draught_m)),
        )
    }
    if ship.bow_flare is not None:
        nonlinear["sagging"] = (
            "max(1, 4.5 (1 + 0.2 fBow)/(CW √Cb L^0.3))",
            f"max(1, 4.5 × (1 + 0.2 × {ship.bow_flare:g})"
            f"/({waterplane:g} × √{block:g} × {length:g}^0.3))",
            max(
                1.0,
                4.5 * (1 + 0.2 * ship.bow_flare) / (waterplane * math.sqrt(block) * length**0.3),
            ),
        )
    moments = {}
    for direction, (equation, numbers, factor) in nonlinear.items():
        given = getattr(ship.overrides, f"{direction}_distribution")
        share = given or float(np.interp(ship.position, *_WAVE[direction]))
        source = "given" if given else f"distribution at x/L = {ship.position:g}"
        steps += [
            CalculationStep(_CLAUSE, f"fNL {direction}", equation, numbers, factor),
            CalculationStep(_CLAUSE, f"fM {direction}", source, "", share),
        ]
        breadth_term = (ship.breadth_m / length) ** 0.8
        moments[f"wave_{direction}"] = CalculationStep(
            _CLAUSE,
            f"Mwv {direction}",
            "1.5 × 0.85 L³ C CW (B/L)^0.8 fNL fM",
            f"1.5 × 0.85 × {length:g}³ × "
            f"{format_product(c, waterplane, breadth_term, factor, share)}",
            1.5 * 0.85 * length**3 * c * waterplane * breadth_term * factor * share,
            "kNm",
        )
    if ship.bow_flare is None:
        return moments, steps
    forces, shear_steps = _wave_shear(
        ship, waterplane, *(factor for *_, factor in nonlinear.values())
    )
    return moments | forces, steps + shear_steps


def _wave_shear(ship: Particulars, waterplane: float, hogging: float, sagging: float) -> RuleLoads:
    """The wave shear forces of S11A.2.3.3, given the two factors fNL."""
    steps, length = _wave_parameter(ship, 330, " for shear"), ship.length_m
    terms = steps[-1].value, waterplane, (ship.breadth_m / length) ** 0.8
    base = CalculationStep(
        _CLAUSE,
        "F0",
        "0.85 L² C CW (B/L)^0.8",
        f"0.85 × {length:g}² × {format_product(*terms)}",
        0.85 * length**2 * math.prod(terms),
        "kN",
    )
    steps.append(base)
    hogging_aft, hogging_fore = 5.2 * (0.3 + 0.7 * hogging), 5.7 * hogging
    sagging_aft, sagging_fore = 5.2 * (0.3 + 0.7 * sagging), 5.7 * (0.25 + 0.75 * sagging)
    distributions = {
        "positive": (
            (0, 0.15, 0.3, 0.4, 0.55, 0.65, 0.85, 1),
            (0, hogging_aft, hogging_aft, 4, 4, sagging_fore, sagging_fore, 0),
            "5.2 (0.3 + 0.7 fNL hogging) aft, 4 amidships, 5.7 (0.25 + 0.75 fNL sagging) forward",
        ),
        "negative": (
            (0, 0.15, 0.3, 0.4, 0.5, 0.6, 0.75, 1),
            (sagging_aft / 4, sagging_aft, sagging_aft, 4, 4, hogging_fore, hogging_fore, 0),
            "5.2 (0.3 + 0.7 fNL sagging) aft, 4 amidships, 5.7 fNL hogging forward",
        ),
    }
    forces = {}
    for sign, (positions, factors, formula) in distributions.items():
        factor = float(np.interp(ship.position, positions, factors))
        source = f"{formula}, at x/L = {ship.position:g}"
        steps.append(CalculationStep(_CLAUSE, f"fF {sign}", source, "", factor))
        numbers = format_product(factor, base.value)
        forces[f"wave_{sign}_shear"] = CalculationStep(
            _CLAUSE, f"Fwv {sign}", "fF F0", numbers, factor * base.value, "kN"
        )
    return forces, steps


def _criteria(ship: Particulars) -> Iterator[Criterion]:
    # The class society requires a check near the ends too, unless the ship is too short for one.
    always_limits = ship.length_m >= _MINIMUM_LENGTH
    hogging, sagging = (
        Criterion(
            SEA,
            direction,
            _CLAUSE,
            {},
            {"γW": 1.2},
            {"γM": 1.05, "γDB": double_bottom},
            always_limits=always_limits,
        )
        for direction, double_bottom in zip(DIRECTIONS, (1.15, 1.0), strict=True)
    )
    yield from (hogging, sagging)
    if ship.whipping_factor:
        on_wave = {"γwhip": 1.05, "fwhip": ship.whipping_factor}
        yield replace(hogging, clause=_WHIPPING_CLAUSE, on_wave=on_wave, subject="whipping")


def capacity_scantlings(stress_scantlings: str) -> str:
    """The scantlings of the buckling capacity. With net50 stresses, it has the whole deduction."""
    return "net" if stress_scantlings == "net50" else stress_scantlings


def _add_elastic_criteria(ship: Particulars, criteria: ElasticCriteria) -> None:
    exemption, scantlings = _outside_extent(ship), criteria.method.scantlings
    stiffness = Stiffness(ship.length_m, criteria.division.properties.inertia_m4, scantlings)
    criteria.add(at_sea("UR S11A.3.2", exemption), stiffness, INERTIA, "inertia")
    basis, given = at_sea("UR S11A.3.3", exemption), ship.overrides
    bending = CalculationStep(basis.clause, "σperm", "235/1.24", "", 235 / 1.24, "MPa")
    criteria.add_bending_stress(basis, overridden(bending, given.sea_bending_stress_MPa))
    shear = CalculationStep(basis.clause, "τperm", "235/(1.13 √3)", "", 235 / 1.13 / 3**0.5, "MPa")
    criteria.add_shear_stress(basis, overridden(shear, given.sea_shear_stress_MPa))
    # Table 3: hogging goes with positive shear in the aft half, and with negative shear forward.
    senses = SHEAR if ship.position <= 0.5 else SHEAR[::-1]
    if not criteria.division.section.load_cases:
        exemption = exemption or _NO_SHEAR_FORCE
    criteria.add_buckling(
        at_sea("UR S11A.4", exemption),
        partial(s11a_buckling, capacity_scantlings=capacity_scantlings(scantlings)),
        {direction: (sense,) for direction, sense in zip(DIRECTIONS, senses, strict=True)},
    )


def _findings(ship: Particulars) -> Iterator[Finding]:
    if ship.breadth_m > _PANAMAX_BREADTH and not ship.whipping_factor:
        yield _WHIPPING(value=ship.breadth_m, limit=_PANAMAX_BREADTH)


def _outside_extent(ship: Particulars) -> str | None:
    if _EXTENT[0] <= ship.position <= _EXTENT[1]:
        return None
    return "the rule requires its checks only from x/L = {:g} to {:g}".format(*_EXTENT)


def _why_not_required(ship: Particulars) -> str | None:
    if ship.length_m < _MINIMUM_LENGTH:
        return f"the rule requires the ultimate strength check only for L ≥ {_MINIMUM_LENGTH} m"
    return _outside_extent(ship)


def _omitted(ship: Particulars) -> Iterator[str]:
    if _outside_extent(ship):
        yield SOCIETY_AT_ENDS
    elif ship.breadth_m > _PANAMAX_BREADTH:
        # S11A.6 adds these for large ships.
        if not ship.whipping_factor:
            yield "whipping"
        yield "stress and buckling with torsion and horizontal bending"


def _uncounted_buckling(checks: Sequence[Check]) -> Iterator[Finding]:
    uncounted = (check for check in checks if check.why_not_required == _NO_SHEAR_FORCE)
    for check in worst_checks(uncounted, lambda check: check.kind):
        if not check.passed:
            yield FAILS_BUCKLING(
                name=check.name,
                direction=check.direction,
                value=check.utilisation,
                limit=1,
                member=check.member,
            )


S11A = Rule(
    name="s11a",
    title="UR S11A",
    ship_types=("container",),
    method=Method(curve="s11a", scantlings="net50", fixed_axis=True),
    corrosion_table=S11aCorrosion,
    ranges=_ranges,
    loads=_loads,
    missing_wave_input=lambda ship: (
        "bow_flare" if ship.waterplane_coefficient else "waterplane_coefficient"
    ),
    criteria=_criteria,
    omitted=_omitted,
    greatest_waves=(0.35, 0.55),
    why_not_required=_why_not_required,
    elastic_criteria=_add_elastic_criteria,
    check_findings=_uncounted_buckling,
    findings=_findings,
)
