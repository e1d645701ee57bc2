"""The interaction envelope of the ultimate vertical bending moment and the shear force."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.analysis import collapse, find_damage
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, FindingType
from hullcollapse.lsc.curves import as_run, build_curves
from hullcollapse.lsc.shear.limits import beyond_comparison, near_capacity
from hullcollapse.lsc.shear.sheared_section import ShearedSection
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.result import DIRECTIONS
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE

PAIK_FIT = "(M/MU)² + (F/FU)⁵ = 1"

_UNCONFIRMED_FIT = FindingType(
    "shear-fit-unconfirmed",
    NOTE,
    "Paik, Thayamballi and Che's fit was not checked against their paper",
    f"Paik, Thayamballi and Che's fit, {PAIK_FIT}, is unconfirmed: it was not checked against "
    "their paper. It is shown only for comparison, with this envelope's MU and FU.",
)


@dataclass(frozen=True, eq=False)
class ShearInteraction(HasFindings):
    """The ultimate moments against the vertical shear force, from `interaction`.

    Attributes
    ----------
    name : str
        The name of the section.
    shear_kN : numpy.ndarray
        The shear forces, from 0 to the shear capacity, in kN.
    hogging_kNm, sagging_kNm : numpy.ndarray
        The ultimate moments at each force, in kNm. At the shear capacity the deck and bottom still
        carry a moment, so the envelope ends above zero.
    paik_hogging_kNm, paik_sagging_kNm : numpy.ndarray
        For comparison, the moments in kNm by Paik, Thayamballi and Che's fit
        (M/MU)² + (F/FU)⁵ = 1, which is unconfirmed. MU is the moment without shear, and FU is
        `capacity_kN`.
    capacity_kN : float
        The shear force at which the first plate reaches its ultimate shear stress, in kN.
    capacity_panel : str
        The name of that plate's panel.
    capacity_mode : str
        How that plate fails: "shear yield" or "shear buckling".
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
    >>> envelope = hc.interaction(hc.example("box-girder"), with_="shear", points=3)
    >>> envelope.shear_kN.round().tolist()
    [0.0, 2715.0, 5429.0]
    >>> envelope.capacity_panel, envelope.capacity_mode
    ('side', 'shear yield')
    """

    name: str
    shear_kN: Floats
    hogging_kNm: Floats
    sagging_kNm: Floats
    paik_hogging_kNm: Floats
    paik_sagging_kNm: Floats
    capacity_kN: float
    capacity_panel: str
    capacity_mode: str
    method: Method
    damage: str | None


def shear_interaction(
    structure: Structure,
    overrides: Method,
    points: int,
    damage: str | Damage | None,
    runner: Runner = THIS_MACHINE,
) -> ShearInteraction:
    """Bend the section to collapse at `points` equally spaced shear forces."""
    if not 3 <= points <= 720:
        raise InputError(f"with shear, points should be from 3 to 720 (found {points})")
    section = structure.section
    method = as_run(section.method.overridden(overrides), runner)
    case = find_damage(section, damage)
    division = structure.divide(method, case)
    sheared = ShearedSection(division, method)
    curves = build_curves(division.elements, method, runner=runner)
    shares = np.linspace(0, 1, points)
    forces, moments = shares * sheared.capacity_kN, np.empty((2, points))
    findings, reported = Findings(), Findings()
    for i, force in enumerate(forces.tolist()):
        solution, of_force = collapse(division, curves, method, shear=(sheared, force))
        moments[:, i] = [solution.paths[direction].ultimate for direction in DIRECTIONS]
        # A finding is given only for the lowest force at which it applies.
        new = of_force.without(reported)
        reported += new
        findings += new.within(f"With {force:,.0f} kN of shear: " if force else "")
    findings += beyond_comparison(sheared, curves)
    # Every envelope reaches the capacity, and its table and plot mark the part that is uncertain.
    at_end = (finding.as_note() for finding in near_capacity(sheared, sheared.capacity_kN))
    hogging, sagging = moments / KILONEWTON_METRE
    return ShearInteraction(
        section.name,
        forces,
        hogging,
        sagging,
        hogging[0] * paik_ratio(shares),
        sagging[0] * paik_ratio(shares),
        sheared.capacity_kN,
        sheared.panel,
        sheared.mode,
        method,
        case.name if case else None,
        findings=(*findings, *at_end, _UNCONFIRMED_FIT()),
    )


def paik_ratio(share: Floats) -> Floats:
    """M/MU at each F/FU, by Paik, Thayamballi and Che's fit."""
    return np.sqrt(1 - share**5)
