"""The section properties and the ultimate strength of one cross-section."""

from collections.abc import Sequence
from typing import Unpack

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


@lists_options(Method)
def analyse(
    section: Section,
    *,
    angle: float = 0.0,
    damage: str | Damage | None = None,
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
        If the section or an option is invalid, or the damage case is unknown.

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
    """
    result = analysis.analyse(Structure(section), Method(**options), angle, damage)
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
    section: Section, *, only: Sequence[str] = (), **options: Unpack[MethodOptions]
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
    return comparison.compare(Structure(section), Method(**options), only)


@lists_options(Method)
def interaction(
    section: Section,
    *,
    points: int = 24,
    damage: str | Damage | None = None,
    **options: Unpack[MethodOptions],
) -> Interaction:
    """Calculate the ultimate strength under combined vertical and horizontal bending.

    The section is bent to collapse in equally spaced directions. The neutral axis is free to
    rotate.

    Parameters
    ----------
    section : Section
        The cross-section.
    points : int, default 24
        Number of directions: a multiple of 4, from 8 to 720.
    damage : str | Damage, optional
        A damage case, or the name of one of the section's cases. By default the section is intact.
    **options
        Method options, which are the fields of `Method`. They override those of the section.

    Returns
    -------
    Interaction
        The ultimate moment in each direction in kNm, and the fitted interaction exponent.

    Raises
    ------
    InputError
        If the section, an option or `points` is invalid, or the damage case is unknown.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> envelope = hc.interaction(hc.example("box-girder"), points=8)
    >>> for angle, moment in zip(envelope.angle_deg[:3], envelope.moment_kNm):
    ...     print(f"{angle:.0f} degrees: {moment:.0f} kNm")
    0 degrees: 22177 kNm
    45 degrees: 24224 kNm
    90 degrees: 31269 kNm
    """
    return envelope.interaction(Structure(section), Method(**options), points, damage)
