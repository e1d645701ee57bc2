"""The interaction envelope of the ultimate vertical and horizontal bending moments."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hullcollapse import collapse_findings
from hullcollapse.analysis import compressed_side, fibres_of, find_damage
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, unknown
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.lsc.curves import as_run, build_curves
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.solver.smith import bend
from hullcollapse.studies.shear_envelope import ShearInteraction, shear_interaction
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE

# The loads that may act with the vertical moment, and the default number of points for each.
_DEFAULT_POINTS = {"horizontal": 24, "shear": 11}
# The candidates for the exponent of the interaction equation.
_EXPONENTS = np.linspace(0.5, 5, 901)
_FINDINGS_LISTED = 2

_NO_FIT = FindingType(
    "no-exponent-fits",
    WARNING,
    "the fitted exponent of an envelope (`value`) is at an end of its range",
    "No exponent from 0.5 to 5 fits this envelope, so the nearest end of this range is given.",
)
_MORE_ANGLES = FindingType(
    "more-angles",
    WARNING,
    "`count` more angles have findings like the preceding ones, whose level this finding shares",
    "Similar findings apply at {count:more angle}.",
)


@dataclass(frozen=True, eq=False)
class Interaction(HasFindings):
    """The ultimate moments under combined vertical and horizontal bending, from `interaction`.

    Attributes
    ----------
    name : str
        The name of the section.
    angle_deg : numpy.ndarray
        The direction of each bending moment, in degrees. 0 is sagging, 90 puts the port side in
        compression, and 180 is hogging.
    moment_kNm : numpy.ndarray
        The ultimate moment at each angle, in kNm.
    vertical_kNm : numpy.ndarray
        The vertical bending component Mv of each ultimate moment, in kNm. Sagging is positive.
    horizontal_kNm : numpy.ndarray
        The horizontal bending component Mh of each ultimate moment, in kNm. It is positive when
        the port side is in compression.
    exponent : float
        The α that best fits the interaction equation (Mv/Mvu)^α + (Mh/Mhu)^α = 1, where Mvu and
        Mhu are the ultimate moments in pure vertical and pure horizontal bending.
    fit_error : float
        The largest error of this equation at any angle, as a fraction of the ultimate moment.
    method : Method
        The options that were used.
    damage : str | None
        The name of the damage case, or None for the intact section.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> envelope = hc.interaction(hc.example("box-girder"), points=8)
    >>> envelope.angle_deg[:3].tolist()
    [0.0, 45.0, 90.0]
    >>> round(envelope.exponent, 1)
    1.7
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


def envelope_with(
    load: str,
    structure: Structure,
    overrides: Method,
    points: int | None,
    damage: str | Damage | None,
    runner: Runner = THIS_MACHINE,
) -> Interaction | ShearInteraction:
    """The envelope of the vertical moment with this `load`, "horizontal" or "shear"."""
    if load not in _DEFAULT_POINTS:
        raise InputError(unknown("load for an envelope", str(load), list(_DEFAULT_POINTS)))
    study = shear_interaction if load == "shear" else interaction
    count = _DEFAULT_POINTS[load] if points is None else points
    return study(structure, overrides, count, damage, runner)


def interaction(
    structure: Structure,
    overrides: Method,
    points: int,
    damage: str | Damage | None,
    runner: Runner = THIS_MACHINE,
) -> Interaction:
    """Bend the section to collapse at `points` equally spaced angles, and fit the exponent."""
    section = structure.section
    if points % 4 or not 8 <= points <= 720:
        raise InputError(f"points should be a multiple of 4 from 8 to 720 (found {points})")
    method, case = (
        as_run(section.method.overridden(overrides), runner),
        find_damage(section, damage),
    )
    division = structure.divide(method, case)
    curves = build_curves(division.elements, method, runner=runner)
    fibres, section_findings = fibres_of(curves), division.findings + curves.findings
    angles: Floats = np.linspace(0, 360, points, endpoint=False)
    moments, shares, path_findings = np.empty(points), {}, Findings()
    for i, angle in enumerate(angles):
        if curves.table.family.corners_buckle:
            fibres = fibres_of(build_curves(division.elements, method, angle, runner))
        path = bend(fibres, compressed_side("sagging", angle), method.steps, True)
        moments[i], direction = path.moment[path.peak] / KILONEWTON_METRE, f"bending at {angle:g}°"
        path_findings += Findings(collapse_findings.path_findings(path, direction, method))
        shares[direction] = collapse_findings.moment_shares(fibres, path)
    findings = [
        *section_findings.weighed(shares),
        *_abridged(path_findings, WARNING),
        *_abridged(path_findings, NOTE),
        *collapse_findings.hard_corner_warnings(curves, shares),
    ]
    if method.fixed_axis:
        findings.append(no_effect("fixed_axis", "an envelope needs a neutral axis that can rotate"))
    errors = fitted_moments(angles, moments, _EXPONENTS[:, None], angles) / moments - 1
    best = int(np.argmin(np.sum(errors**2, axis=1)))
    if best in (0, len(_EXPONENTS) - 1):
        findings.append(_NO_FIT(value=_EXPONENTS[best]))
    # Rounding makes the components of pure bending exactly zero, and adding 0 turns −0.0 into 0.0.
    unit_vectors = np.exp(1j * np.radians(angles)).round(15) + 0
    return Interaction(
        section.name,
        angles,
        moments,
        moments * unit_vectors.real,
        moments * unit_vectors.imag,
        round(float(_EXPONENTS[best]), 3),
        float(np.abs(errors[best]).max()),
        method,
        case.name if case else None,
        findings=tuple(findings),
    )


def _abridged(findings: Findings, level: str) -> list[Finding]:
    """Return the first few findings of a level, and one that counts the remaining findings."""
    at_level = [finding for finding in findings if finding.level == level]
    listed, remaining = at_level[:_FINDINGS_LISTED], at_level[_FINDINGS_LISTED:]
    if remaining:
        listed.append(replace(_MORE_ANGLES(count=len(remaining)), level=level))
    return listed


def fitted_moments(angles: Floats, moments: Floats, exponent: Floats | float, at: Floats) -> Floats:
    """Return the moments of the interaction equation at the angles `at`, in degrees.

    The equation passes through the four points of pure bending among `angles` and `moments`.
    """
    sagging, port, hogging, starboard = moments[:: len(angles) // 4]
    cosine, sine = np.cos(at * math.pi / 180), np.sin(at * math.pi / 180)
    vertical = np.abs(cosine) / np.where(cosine > 0, sagging, hogging)
    horizontal = np.abs(sine) / np.where(sine > 0, port, starboard)
    return np.asarray((vertical**exponent + horizontal**exponent) ** (-1 / exponent))
