"""Elastic and plastic properties of a section, in bending about a horizontal axis."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.sections.parts import Parts
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE


@dataclass(frozen=True)
class Properties:
    """The elastic and plastic properties of a section, as `properties` returns them.

    Each member's area is multiplied by its efficiency. Where Young's moduli differ, the neutral
    axis and the moments of inertia are those of the section transformed to the modulus that has
    the largest area.

    Attributes
    ----------
    area_m2 : float
        The effective cross-sectional area, in m².
    neutral_axis_m : float
        The height of the elastic neutral axis above z = 0, in m.
    centroid_y_m : float
        The y coordinate of the centroid, in m.
    inertia_m4, horizontal_inertia_m4 : float
        The moments of inertia about the centroid, for vertical and horizontal bending, in m⁴.
    product_of_inertia_m4 : float
        The product of inertia about the centroid, in m⁴. It is zero for a symmetric section.
    deck_modulus_m3, keel_modulus_m3 : float
        The section moduli, in m³, at the most highly stressed plating above and below the neutral
        axis. That is the highest and the lowest plating, unless it is only partly effective: a
        member's elastic stress is its efficiency × the stress from beam theory.
    first_yield_moment_kNm : float
        The vertical bending moment at which the first member yields, without buckling, in kNm.
        Aluminium yields first beside its welds.
    plastic_moment_kNm : float
        The fully plastic vertical bending moment, in kNm. For aluminium, it allows for the welds
        along the ship, but not for a butt weld.
    elements : dict of str to int
        The number of elements of each kind: "stiffened", "plate" and "hard_corner".
    deck_modulus_z_m, keel_modulus_z_m : float
        The heights above z = 0 at which the two section moduli are taken, in m.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> properties = hc.properties(hc.example("box-girder"))
    >>> round(properties.area_m2, 3), round(properties.neutral_axis_m, 3)
    (0.151, 1.129)
    >>> round(properties.plastic_moment_kNm)
    34084
    """

    area_m2: float
    neutral_axis_m: float
    centroid_y_m: float
    inertia_m4: float
    horizontal_inertia_m4: float
    product_of_inertia_m4: float
    deck_modulus_m3: float
    keel_modulus_m3: float
    first_yield_moment_kNm: float
    plastic_moment_kNm: float
    elements: dict[str, int]
    deck_modulus_z_m: float
    keel_modulus_z_m: float


def reference_modulus(parts: Parts) -> float:
    """The Young's modulus that has the largest area, to which the section is transformed."""
    moduli, modulus_index = np.unique(parts.modulus, return_inverse=True)
    return float(moduli[np.bincount(modulus_index, parts.effective_area).argmax()])


def section_properties(parts: Parts, elements: dict[str, int]) -> Properties:
    parts = parts[parts.carries]
    along, centre = parts.end - parts.start, parts.centre
    across = 1j * along / np.abs(along) * parts.thickness
    area = parts.effective_area
    modular_ratio = parts.modulus / reference_modulus(parts)
    weight = area * modular_ratio
    centroid = np.sum(weight * centre) / weight.sum()
    arm = centre - centroid

    def second_moment(first: str, second: str) -> float:
        of_length, of_thickness, of_offset = (
            getattr(v, first) * getattr(v, second) for v in (along, across, arm)
        )
        return float(np.sum(weight * (of_offset + (of_length + of_thickness) / 12)))

    inertia = second_moment("imag", "imag")
    heights = np.stack([parts.start.imag, parts.end.imag]) - centroid.imag
    plating = heights[:, parts.plating] if parts.plating.any() else heights
    if np.ptp(plating) <= 1e-6 * np.abs(arm).max():
        raise InputError("the plating that carries load has no depth, so it cannot resist bending")
    # In a shallow section, the stiffeners may move the neutral axis beyond the plating. The section
    # moduli are then taken at any part, and not only at the plating.
    candidates = parts.plating | (not plating.min() < 0 < plating.max()) | (not parts.plating.any())
    levers = heights * parts.efficiency
    first_yield = inertia / np.max(np.abs(levers) * modular_ratio / parts.design_stress)
    levers, z = levers[:, candidates].ravel(), heights[:, candidates].ravel() + centroid.imag
    top, bottom = levers.argmax(), levers.argmin()
    plastic = plastic_moment(centre.imag, parts.height, area * parts.yield_stress)
    return Properties(
        area_m2=float(area.sum()) / METRE**2,
        neutral_axis_m=float(centroid.imag) / METRE,
        centroid_y_m=float(centroid.real) / METRE,
        inertia_m4=inertia / METRE**4,
        horizontal_inertia_m4=second_moment("real", "real") / METRE**4,
        product_of_inertia_m4=second_moment("real", "imag") / METRE**4,
        deck_modulus_m3=float(inertia / levers[top]) / METRE**3,
        keel_modulus_m3=float(inertia / -levers[bottom]) / METRE**3,
        first_yield_moment_kNm=float(first_yield) / KILONEWTON_METRE,
        plastic_moment_kNm=plastic / KILONEWTON_METRE,
        elements=elements,
        deck_modulus_z_m=round(float(z[top]) / METRE, 9) + 0.0,
        keel_modulus_z_m=round(float(z[bottom]) / METRE, 9) + 0.0,
    )


def plastic_moment(z: Floats, height: Floats, force: Floats) -> float:
    """The fully plastic moment of forces that are each spread evenly over a height about z."""
    # The total force below a level grows linearly between consecutive edges.
    edges = np.concatenate([z - height / 2, z + height / 2])
    order, density = edges.argsort(), force / height
    growth = np.concatenate([density, -density])[order].cumsum()[:-1].clip(0) * np.diff(
        edges[order]
    )
    below = np.append(0.0, growth.cumsum())
    axis = np.interp(below[-1] / 2, below, edges[order])
    arm = np.abs(z - axis)
    return float(force @ np.where(arm < height / 2, height / 4 + arm**2 / height, arm))
