"""UR S11A, for container ships. Loads are in m and kNm."""

import math
from collections.abc import Iterator

import numpy as np

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import SEA
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Particulars
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.checks import CalculationStep, format_number, format_product
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.rule import Moments, Ranges, Rule
from hullcollapse.rules.verdicts.verdict import STRESS_AND_BUCKLING
from hullcollapse.sections.corrosion.table import CorrosionTable, Exposure, Face

_CLAUSE = "UR S11A"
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

_WHIPPING = FindingType(
    "no-whipping",
    WARNING,
    "the breadth, in m, is above the limit from which the rule requires whipping to be included",
    "Whipping is not included, although the rule requires it for B > {limit} m, so the demand is "
    "too low. Give wave moments that include whipping.",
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


def _moments(ship: Particulars) -> Moments:
    length, block, waterplane = ship.length_m, ship.block_coefficient, ship.waterplane_coefficient
    if waterplane is None:
        return {}, []
    reference = 315 * waterplane**-1.3
    root = math.sqrt(length / reference)
    if root <= 1:
        equation, c = "1 − 1.50 (1 − √(L/Lref))^2.2", 1 - 1.5 * (1 - root) ** 2.2
    else:
        equation, c = "1 − 0.45 (√(L/Lref) − 1)^1.7", 1 - 0.45 * (root - 1) ** 1.7
    steps = [
        CalculationStep(
            _CLAUSE,
            "Lref",
            "315 CW^−1.3",
            f"315 × {format_number(waterplane)}^−1.3",
            reference,
            "m",
        ),
        CalculationStep(
            _CLAUSE, "C", equation, equation.replace("√(L/Lref)", format_number(root)), c
        ),
    ]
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
    return moments, steps


def _criteria(ship: Particulars) -> Iterator[Criterion]:
    for direction, double_bottom in zip(DIRECTIONS, (1.15, 1.0), strict=True):
        on_capacity = {"γM": 1.05, "γDB": double_bottom}
        yield Criterion(SEA, direction, _CLAUSE, {}, {"γW": 1.2}, on_capacity)


def _findings(ship: Particulars) -> Iterator[Finding]:
    if ship.breadth_m > _PANAMAX_BREADTH:
        yield _WHIPPING(value=ship.breadth_m, limit=_PANAMAX_BREADTH)


def _within_extent(ship: Particulars) -> bool:
    return _EXTENT[0] <= ship.position <= _EXTENT[1]


def _why_not_required(ship: Particulars) -> str | None:
    if ship.length_m < _MINIMUM_LENGTH:
        return f"the rule requires the ultimate strength check only for L ≥ {_MINIMUM_LENGTH} m"
    if not _within_extent(ship):
        return "the rule requires its checks only from x/L = {:g} to {:g}".format(*_EXTENT)
    return None


def _omitted(ship: Particulars) -> Iterator[str]:
    if not _within_extent(ship):
        yield "the class society's own criteria for the ends of the ship"
        return
    yield from ("minimum inertia", *STRESS_AND_BUCKLING)
    if ship.breadth_m > _PANAMAX_BREADTH:
        # S11A.6 adds these for large ships.
        yield from ("whipping", "stress and buckling with torsion and horizontal bending")


S11A = Rule(
    name="s11a",
    title="UR S11A",
    ship_types=("container",),
    method=Method(curve="s11a", scantlings="net50", fixed_axis=True),
    corrosion_table=S11aCorrosion,
    ranges=_ranges,
    moments=_moments,
    missing_wave_input=lambda ship: (
        "bow_flare" if ship.waterplane_coefficient else "waterplane_coefficient"
    ),
    criteria=_criteria,
    omitted=_omitted,
    greatest_waves=(0.35, 0.55),
    why_not_required=_why_not_required,
    findings=_findings,
)
