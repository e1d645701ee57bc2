"""The strength of a single stiffened panel or plate."""

from typing import Unpack

from hullcollapse.api.options import lists_options
from hullcollapse.model.material import Material
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.studies.specimens import single
from hullcollapse.studies.specimens.single import ElementResult
from hullcollapse.studies.specimens.specimen import PanelSpecimen, PlateSpecimen


@lists_options(Method)
def panel(
    *,
    span: float,
    spacing: float,
    thickness: float,
    profile: str,
    yield_stress: float | None = None,
    material: str | Material | None = None,
    welded_yield: float | None = None,
    haz_width: float | None = None,
    stiffener_yield: float | None = None,
    stiffener_material: str | Material | None = None,
    extruded: bool = False,
    modulus: float | None = None,
    pressure: float = 0.0,
    fe: bool = False,
    **options: Unpack[MethodOptions],
) -> ElementResult:
    """Calculate the compressive strength of one stiffener with its attached plating.

    Parameters
    ----------
    span : float
        Distance between frames, in mm.
    spacing : float
        Distance between stiffeners, in mm.
    thickness : float
        Thickness of the plating, in mm.
    profile : str
        Type and sizes of the stiffener in mm, such as "T 400x11+150x18".
    yield_stress : float, optional
        Yield stress of the plating, in MPa. It is required unless `material` is given.
    material : str or Material, optional
        Steel grade or aluminium alloy of the plating, such as "AH36" or "5083-H116".
    welded_yield : float, optional
        Proof stress of an alloy beside a weld, in MPa. By default it is that of `material`.
    haz_width : float, optional
        Width of an alloy's heat-affected zone on each side of a weld along the load, in mm. By
        default it follows from the thickness.
    stiffener_yield : float, optional
        Yield stress of the stiffener, in MPa. By default it is that of the plating.
    stiffener_material : str or Material, optional
        Steel grade or aluminium alloy of the stiffener. By default it is that of the plating.
    extruded : bool, default False
        The stiffener is extruded with its plating, so that there is no heat-affected zone.
    modulus : float, optional
        Young's modulus, in MPa. By default it is 206,000, or 70,000 for an alloy.
    pressure : float, default 0.0
        Lateral pressure, in MPa.
    fe : bool, default False
        Also calculate the strength by finite elements. The option `solver` selects the solver.
    **options
        Method options, which are the fields of `Method`.

    Returns
    -------
    ElementResult
        The slenderness, the ultimate stress ÷ yield stress by each formula, and the load-shortening
        curve of each family.

    Raises
    ------
    InputError
        If a size, a material, the profile or an option is invalid, or CalculiX is selected but not
        installed.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> panel = hc.panel(
    ...     span=4000, spacing=800, thickness=16, profile="T 400x12+150x18", yield_stress=315
    ... )
    >>> round(panel.beta, 2), round(panel.lam, 2), round(panel.strength["kim-2017"], 3)
    (1.96, 0.31, 0.727)
    """
    sizes = {name: value for name, value in locals().items() if name not in ("fe", "options")}
    return single.panel(PanelSpecimen(**sizes), Method(**options), fe)


@lists_options(Method)
def plate(
    *,
    length: float,
    breadth: float,
    thickness: float,
    yield_stress: float | None = None,
    material: str | Material | None = None,
    welded_yield: float | None = None,
    haz_width: float | None = None,
    modulus: float | None = None,
    pressure: float = 0.0,
    stress: float | None = None,
    fe: bool = False,
    **options: Unpack[MethodOptions],
) -> ElementResult:
    """Calculate the compressive strength of one plate that is simply supported on all edges.

    If `pressure` or `stress` is given, the default `plate_formula` is "membrane-stress".

    Parameters
    ----------
    length : float
        Length in the direction of the load, in mm.
    breadth : float
        Breadth across the load, in mm.
    thickness : float
        Thickness, in mm.
    yield_stress : float, optional
        Yield stress, in MPa. It is required unless `material` is given.
    material : str or Material, optional
        Steel grade or aluminium alloy of the plating, such as "AH36" or "5083-H116".
    welded_yield : float, optional
        Proof stress of an alloy beside a weld, in MPa. By default it is that of `material`.
    haz_width : float, optional
        Width of an alloy's heat-affected zone on each side of a weld along the load, in mm. By
        default it follows from the thickness.
    modulus : float, optional
        Young's modulus, in MPa. By default it is 206,000, or 70,000 for an alloy.
    pressure : float, default 0.0
        Lateral pressure, in MPa.
    stress : float, optional
        Compressive stress that the plate must carry, in MPa. The result's `design` then gives the
        safety factor and the minimum required thickness.
    fe : bool, default False
        Also calculate the strength by finite elements. The option `solver` selects the solver.
    **options
        Method options, which are the fields of `Method`.

    Returns
    -------
    ElementResult
        The slenderness, the ultimate stress ÷ yield stress by each formula, and the load-shortening
        curve of each family.

    Raises
    ------
    InputError
        If a size, the material or an option is invalid, the pressure alone collapses the plate, or
        CalculiX is selected but not installed.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> plate = hc.plate(length=2400, breadth=800, thickness=14, yield_stress=315, stress=200)
    >>> round(plate.strength["frankland-1940"], 3)
    0.757
    >>> round(plate.design.safety_factor, 2), plate.design.least_thickness_mm
    (0.99, 14.2)
    """
    sizes = {name: value for name, value in locals().items() if name not in ("fe", "options")}
    return single.plate(PlateSpecimen(**sizes), Method(**options), fe)
