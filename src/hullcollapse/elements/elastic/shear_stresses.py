"""The shear flow as a result: the stress in each strake, and the section's shear properties."""

from dataclasses import dataclass, field

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.elements.elastic.findings import carries_shear, shear_findings
from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.findings.collection import HasFindings
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.model.method import Method
from hullcollapse.utilities.arrays import Floats, Points, firsts
from hullcollapse.utilities.units import METRE

KILONEWTONS_PER_MEGANEWTON = 1000

_ELEMENT_TABLE = FindingType(
    "shear-element-table",
    NOTE,
    "an element table has no shear flow",
    "An element table has no shear flow, because it does not say how its plating is connected. "
    "Give the section as panels to get its shear stresses.",
)


@dataclass(frozen=True)
class StrakeShear:
    """The greatest shear stress in one strake, for a vertical shear force of 1 MN.

    In a symmetric section, one entry covers a strake and its mirror image.

    Attributes
    ----------
    panel : str
        The name of the panel.
    number : int
        The number of the strake in its panel, from 1.
    thickness_mm : float
        The thickness at the chosen scantlings, where the stress is greatest, in mm.
    max_stress_MPa_per_MN : float
        The magnitude of the greatest shear stress, in MPa for 1 MN.
    y_m, z_m : float
        The position of that stress, in m. Of two equal stresses, the one to port is given.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> strakes = hc.shear_flow(hc.example("box-girder")).strakes
    >>> [strake.panel for strake in strakes]
    ['bottom', 'side', 'deck']
    """

    panel: str
    number: int
    thickness_mm: float
    max_stress_MPa_per_MN: float
    y_m: float
    z_m: float


@dataclass(frozen=True, eq=False)
class ShearStresses(HasFindings):
    """The elastic shear stresses for a vertical shear force of 1 MN through the shear centre.

    Attributes
    ----------
    name : str
        The name of the section.
    damage : str or None
        The name of the damage case, or None if the section is intact.
    scantlings : str
        The scantlings that were used, such as "gross" or "net50".
    max_stress_MPa_per_MN : float
        The magnitude of the greatest shear stress in the section, in MPa for 1 MN.
    max_stress_panel : str
        The name of the panel that has this stress.
    max_stress_y_m, max_stress_z_m : float
        The position of this stress, in m.
    shear_area_m2 : float
        The effective area for the deflection in vertical shear, from the strain energy, in m².
    shear_centre_y_m, shear_centre_z_m : float
        The point through which a shear force causes no twist, in m. It may be outside the hull.
    torsion_constant_m4 : float
        The St Venant torsion constant of the closed cells and the open plating, in m⁴. It leaves
        out the stiffeners.
    strakes : tuple of StrakeShear
        The greatest stress in each strake, in the order of the panels.
    warnings, notes : tuple of str
        The texts of the findings.
    findings : tuple of Finding
        The findings on the input, and on what the shear flow assumes in this section.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> shear = hc.shear_flow(hc.example("container-ship"))
    >>> round(shear.shear_area_m2, 2), round(shear.shear_centre_z_m, 1)
    (1.08, -9.7)
    """

    name: str
    damage: str | None
    scantlings: str
    max_stress_MPa_per_MN: float
    max_stress_panel: str
    max_stress_y_m: float
    max_stress_z_m: float
    shear_area_m2: float
    shear_centre_y_m: float
    shear_centre_z_m: float
    torsion_constant_m4: float
    strakes: tuple[StrakeShear, ...] = field(repr=False)
    solution: ElasticSection = field(repr=False)


def solve_shear(division: Division, method: Method) -> tuple[ShearStresses | None, list[Finding]]:
    """Solve the shear flow, and return it with the findings that it adds to the division's.

    If the section has no shear flow, the result is None and the only finding says why.
    """
    if division.section.elements:
        return None, [_ELEMENT_TABLE()]
    elastic = ElasticSection(division, method)
    findings = shear_findings(elastic)
    if not carries_shear(elastic):
        return None, findings
    flow, strakes = elastic.flow, _strakes(elastic)
    stress = np.array([strake.max_stress_MPa_per_MN for strake in strakes])
    point = np.array([complex(strake.y_m, strake.z_m) for strake in strakes])
    peak = strakes[int(port_first(stress, point).argmax())]
    result = ShearStresses(
        division.name,
        division.damage.name if division.damage else None,
        method.scantlings,
        peak.max_stress_MPa_per_MN,
        peak.panel,
        peak.y_m,
        peak.z_m,
        flow.shear_area / METRE**2,
        *_in_metres(flow.shear_centre),
        flow.torsion_constant / METRE**4,
        strakes,
        elastic,
        findings=(*division.findings, *findings),
    )
    return result, findings


def port_first(stress: Floats, point: Points) -> Floats:
    """Rank stresses so that rounding does not decide between a point and its mirror image."""
    return np.asarray(stress * (1 + 1e-7 * np.sign(point.real)))


def _in_metres(point: complex) -> tuple[float, float]:
    # Rounding puts a point of a symmetric section exactly on the centreline.
    return round(float(point.real) / METRE, 6) + 0.0, round(float(point.imag) / METRE, 6) + 0.0


def _strakes(elastic: ElasticSection) -> tuple[StrakeShear, ...]:
    stress, point = elastic.peak_shear_stress()
    stress = stress * KILONEWTONS_PER_MEGANEWTON
    platings = [edge.plating for edge in elastic.edges]
    panel, number = np.array([(p.panel_index, p.strake_number) for p in platings])[
        elastic.wall_edge
    ].T
    order = np.lexsort((-port_first(stress, point), number, panel))
    return tuple(
        StrakeShear(
            platings[elastic.wall_edge[wall]].panel.name,
            int(number[wall]) + 1,
            float(elastic.thickness[wall]),
            float(stress[wall]),
            *_in_metres(point[wall]),
        )
        for wall in order[firsts(panel[order], number[order])]
    )
