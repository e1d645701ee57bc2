"""The envelope of strength under vertical and horizontal bending together."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hullcollapse import collapse_findings
from hullcollapse.analysis import compressed_side, fibres_of, find_damage
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.lsc.curves import build_curves
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.solver.smith import bend
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE

_EXPONENTS = np.linspace(0.5, 5, 901)

_NO_FIT = FindingType(
    "no-exponent-fits",
    WARNING,
    "the envelope's exponent is at an end of its range",
    "No exponent from 0.5 to 5 fits this envelope; the nearest is given.",
)
_MORE_ANGLES = FindingType(
    "more-angles",
    WARNING,
    "`count` more directions have remarks like those before, and of their level",
    "The like holds at {count} more angles.",
)


@dataclass(frozen=True, eq=False)
class Interaction(HasFindings):
    """Ultimate moments all round: 0° is sagging, 90° shortens the port side, 180° is hogging.

    `exponent` is the α that best fits (Mv/Mvu)^α + (Mh/Mhu)^α = 1, and `fit_error` the largest
    share by which that curve misses a point.
    """

    name: str
    angle_deg: Floats
    moment_kNm: Floats
    vertical_kNm: Floats
    horizontal_kNm: Floats
    exponent: float
    fit_error: float
    method: Method
    damage: str | None


def interaction(
    structure: Structure,
    asked: Method,
    points: int,
    damage: str | Damage | None,
    runner: Runner = THIS_MACHINE,
) -> Interaction:
    section = structure.section
    if points % 4 or not 8 <= points <= 720:
        raise InputError(f"points should be a multiple of 4 from 8 to 720 (found {points})")
    method, case = section.method.overridden(asked), find_damage(section, damage)
    division = structure.divide(method, case)
    curves = build_curves(division.elements, method, runner=runner)
    fibres, findings = fibres_of(curves), division.findings + curves.findings
    angles: Floats = np.linspace(0, 360, points, endpoint=False)
    moments, shares, of_paths = np.empty(points), {}, Findings()
    for i, angle in enumerate(angles):
        if curves.table.family.shares_flats:
            fibres = fibres_of(build_curves(division.elements, method, angle, runner))
        path = bend(fibres, compressed_side("sagging", angle), method.steps, True)
        moments[i], way = path.moment[path.peak] / KILONEWTON_METRE, f"bending at {angle:g}°"
        of_paths += Findings(collapse_findings.path_findings(path, way, method))
        shares[way] = collapse_findings.moment_shares(fibres, path)
    told = [*findings.weighed(shares), *_first(of_paths, WARNING), *_first(of_paths, NOTE)]
    told += collapse_findings.hard_corner_warnings(curves, shares)
    if method.fixed_axis:
        told.append(no_effect("fixed_axis", "for an envelope the neutral axis has to turn"))
    errors = fitted_moments(angles, moments, _EXPONENTS[:, None], angles) / moments - 1
    best = int(np.argmin(np.sum(errors**2, axis=1)))
    if best in (0, len(_EXPONENTS) - 1):
        told.append(_NO_FIT(value=_EXPONENTS[best]))
    turn = np.exp(1j * np.radians(angles)).round(15) + 0
    return Interaction(
        section.name,
        angles,
        moments,
        moments * turn.real,
        moments * turn.imag,
        round(float(_EXPONENTS[best]), 3),
        float(np.abs(errors[best]).max()),
        method,
        case.name if case else None,
        findings=tuple(told),
    )


def _first(findings: Findings, level: str) -> list[Finding]:
    own = [finding for finding in findings if finding.level == level]
    return own[:2] + [replace(_MORE_ANGLES(count=len(own) - 2), level=level)] * (len(own) > 2)


def fitted_moments(angles: Floats, moments: Floats, exponent: Floats | float, at: Floats) -> Floats:
    """The power law through the envelope's four points of pure bending."""
    sagging, port, hogging, starboard = moments[:: len(angles) // 4]
    cosine, sine = np.cos(at * math.pi / 180), np.sin(at * math.pi / 180)
    vertical = np.abs(cosine) / np.where(cosine > 0, sagging, hogging)
    horizontal = np.abs(sine) / np.where(sine > 0, port, starboard)
    return np.asarray((vertical**exponent + horizontal**exponent) ** (-1 / exponent))
