"""The section properties and the ultimate strength of one cross-section."""

from collections.abc import Sequence
from typing import Literal, Unpack, overload

from hullcollapse import analysis
from hullcollapse.api.options import lists_options
from hullcollapse.best_estimate import with_best_estimate
from hullcollapse.elements.division import Structure
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.section import Section
from hullcollapse.result import Result
from hullcollapse.sections.properties import Properties
from hullcollapse.studies import comparison, envelope
from hullcollapse.studies.comparison import Comparison
from hullcollapse.studies.envelope import Interaction
from hullcollapse.studies.shear_envelope import ShearInteraction


@lists_options(Method)
def analyse(
    section: Section,
    *,
    angle: float = 0.0,
    damage: str | Damage | None = None,
    shear_kN: float = 0.0,
    **options: Unpack[MethodOptions],
) -> Result:
    """Calculate the ultimate bending moments in hogging and sagging by Smith's method.

    Parameters
    ----------
    section : Section
        The cross-section.
    angle : float, default 0.0
        Angle by which the bending moment is turned from vertical bending, in degrees. At 90,
        "sagging" puts the port side in compression.
    damage : str | Damage, optional
        A damage case, or the name of one of the section's cases. By default the section is intact.
    shear_kN : float, default 0.0
        A shear force that acts together with the moment, in kN. It is vertical, unless `angle`
        turns it with the moment. Its sign has no effect.
    **options
        Method options, which are the fields of `Method`. They override those of the section.
        `formulas` lists the strength formulas, and the command `hullcollapse formulas` also lists
        the curve families.

    Returns
    -------
    Result
        The ultimate moments in kNm, the moment-curvature curves, the section properties and the
        findings. Its `best_estimate` has the moments from the calibrated curves, if those curves
        are valid for the section.

    Raises
    ------
    InputError
        If the section or an option is invalid, or the damage case is unknown. Also if the shear
        force is not below the shear capacity, or is given for an element table.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> result = hc.analyse(box, curve="csr")
    >>> round(result.hogging.ultimate_moment_kNm), round(result.sagging.ultimate_moment_kNm)
    (30330, 25405)
    >>> damaged = hc.analyse(box, curve="csr", damage="corner")
    >>> round(damaged.sagging.ultimate_moment_kNm)
    17872
    >>> sheared = hc.analyse(box, curve="csr", shear_kN=4000)
    >>> round(sheared.sagging.ultimate_moment_kNm)
    23310
    """
    result = analysis.analyse(
        Structure(section), Method(**options), angle, damage, shear_kN=shear_kN
    )
    return with_best_estimate(result)


@lists_options(Method)
def properties(section: Section, **options: Unpack[MethodOptions]) -> Properties:
    """Calculate the area, neutral axis, inertia and section moduli, without a collapse analysis.

    Parameters
    ----------
    section : Section
        The cross-section.
    **options
        Method options, which are the fields of `Method`. They override those of the section.
        For example, `scantlings="net50"` gives the properties of the net50 section.

    Returns
    -------
    Properties
        The section properties. The name of each attribute ends with its unit.

    Raises
    ------
    InputError
        If the section or an option is invalid.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.properties(hc.example("box-girder"))
    >>> round(box.area_m2, 4), round(box.neutral_axis_m, 3)
    (0.1507, 1.129)
    """
    return Structure(section).divide(section.method.overridden(Method(**options))).properties


@lists_options(Method)
def compare(
    section: Section,
    *,
    only: Sequence[str] = (),
    damage: str | Damage | None = None,
    heel_deg: float = 0.0,
    **options: Unpack[MethodOptions],
) -> Comparison:
    """Analyse a section with every curve family and formula, with and without residual stress.

    The residual stress is "average", unless the section or the options give another value.

    Parameters
    ----------
    section : Section
        The cross-section.
    only : list[str], optional
        Names of the methods, curve families or formulas to compare. They may contain wildcards,
        as in "kim-*". The reference method, "csr", is always included.
    damage : str or Damage, optional
        The name of a damage case of the section, or a `Damage`. Every method has this damage.
    heel_deg : float, default 0
        The angle of heel in degrees, positive with the starboard side down.
    **options
        Method options, which are the fields of `Method`. They override those of the section.
        `curve` does not limit the comparison; use `only` for that.

    Returns
    -------
    Comparison
        The ultimate moments of each method in kNm, their ratios to "csr", and their spread.

    Raises
    ------
    InputError
        If the section or an option is invalid, or a name in `only` matches no method.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> comparison = hc.compare(hc.example("box-girder"), only=["kim-2017"])
    >>> for method in comparison.methods:
    ...     print(f"{method.sagging_ratio:.2f} {method.name}")
    1.00 csr
    0.95 csr + residual stress
    0.87 adaptable/kim-2017
    0.85 adaptable/kim-2017 + residual stress
    """
    return comparison.compare(Structure(section), Method(**options), only, damage, heel_deg)


@overload
def interaction(
    section: Section,
    *,
    with_: Literal["horizontal"] = ...,
    points: int | None = ...,
    damage: str | Damage | None = ...,
    **options: Unpack[MethodOptions],
) -> Interaction: ...
@overload
def interaction(
    section: Section,
    *,
    with_: Literal["shear"],
    points: int | None = ...,
    damage: str | Damage | None = ...,
    **options: Unpack[MethodOptions],
) -> ShearInteraction: ...
@lists_options(Method)
def interaction(
    section: Section,
    *,
    with_: str = "horizontal",
    points: int | None = None,
    damage: str | Damage | None = None,
    **options: Unpack[MethodOptions],
) -> Interaction | ShearInteraction:
    """Calculate the envelope of the vertical moment with the horizontal moment or the shear force.

    With horizontal bending, the section is bent to collapse in equally spaced directions, and the
    neutral axis is free to rotate. With shear, it is bent in hogging and sagging under equally
    spaced shear forces, from zero to the shear capacity.

    Parameters
    ----------
    section : Section
        The cross-section.
    with_ : str, default "horizontal"
        The load that acts with the vertical moment: "horizontal" bending, or "shear".
    points : int, optional
        Number of directions: a multiple of 4, from 8 to 720, and 24 by default. With shear, the
        number of forces: from 3 to 720, and 11 by default.
    damage : str | Damage, optional
        A damage case, or the name of one of the section's cases. By default the section is intact.
    **options
        Method options, which are the fields of `Method`. They override those of the section.

    Returns
    -------
    Interaction or ShearInteraction
        The ultimate moment in each direction in kNm, and the fitted interaction exponent. With
        shear, the ultimate moments at each force in kNm, and the shear capacity in kN.

    Raises
    ------
    InputError
        If the section, an option or `points` is invalid, or the damage case is unknown. Also if
        the envelope with shear is requested for an element table.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> envelope = hc.interaction(hc.example("box-girder"), points=8)
    >>> for angle, moment in zip(envelope.angle_deg[:3], envelope.moment_kNm):
    ...     print(f"{angle:.0f} degrees: {moment:.0f} kNm")
    0 degrees: 22177 kNm
    45 degrees: 24224 kNm
    90 degrees: 31269 kNm
    >>> with_shear = hc.interaction(hc.example("box-girder"), with_="shear", points=3)
    >>> with_shear.sagging_kNm.round().tolist()
    [22177.0, 21278.0, 18245.0]
    """
    return envelope.envelope_with(with_, Structure(section), Method(**options), points, damage)
