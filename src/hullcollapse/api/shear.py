"""The shear flow of one cross-section."""

from typing import Unpack

from hullcollapse.analysis import find_damage
from hullcollapse.api.options import lists_options
from hullcollapse.elements.division import Structure
from hullcollapse.elements.elastic.shear_stresses import ShearStresses, solve_shear
from hullcollapse.errors import InputError
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.section import Section


@lists_options(Method)
def shear_flow(
    section: Section, *, damage: str | Damage | None = None, **options: Unpack[MethodOptions]
) -> ShearStresses:
    """Calculate the elastic shear stresses, shear area, shear centre and torsion constant.

    The section may be open, closed, multi-cell or unsymmetric. The stresses are for a vertical
    shear force of 1 MN through the shear centre, and are proportional to the force.

    Parameters
    ----------
    section : Section
        The cross-section. It must be given as panels.
    damage : str | Damage, optional
        A damage case, or the name of one of the section's cases. By default the section is intact.
    **options
        Method options, which are the fields of `Method`. They override those of the section.
        For example, `scantlings="net50"` gives the stresses in the net50 section.

    Returns
    -------
    ShearStresses
        The greatest stress in the section and in each strake, in MPa for 1 MN, and the shear
        properties of the section.

    Raises
    ------
    InputError
        If the section or an option is invalid, or the damage case is unknown. It is also raised if
        the section is an element table, or if none of its plating can carry a vertical force.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> shear = hc.shear_flow(hc.example("double-hull-tanker"))
    >>> print(f"{40 * shear.max_stress_MPa_per_MN:.1f} MPa for 40 MN")
    39.7 MPa for 40 MN
    """
    method = section.method.overridden(Method(**options))
    division = Structure(section).divide(method, find_damage(section, damage))
    result, findings = solve_shear(division, method)
    if not result:
        raise InputError(findings[0].text)
    return result
