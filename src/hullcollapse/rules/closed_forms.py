"""Ultimate moments from an assumed stress distribution, as cross-checks of Smith's method."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.elements import STIFFENED
from hullcollapse.result import Result
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

# As shares of the depth: the deck zone, and the band over which the stress is averaged.
_FLANGE_ZONE, _SMOOTHING = 0.1, 0.05


@dataclass(frozen=True)
class ClosedForm:
    """The ultimate moments by one closed-form method, as a cross-check of Smith's method.

    Attributes
    ----------
    name : str
        The method: "first-yield", "fully-plastic", "caldwell", "paik-mansour" or "single-step".
    hogging_kNm, sagging_kNm : float or None
        The moments, as magnitudes in kNm. A moment is None if the method does not give it.
    note : str
        The method's main assumption or limit.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> forms = hc.check(hc.example("container-ship")).closed_forms
    >>> [(form.name, round(form.hogging_kNm, -4)) for form in forms[:2]]
    [('first-yield', 8030000.0), ('fully-plastic', 9970000.0)]
    """

    name: str
    hogging_kNm: float | None
    sagging_kNm: float | None
    note: str


def closed_forms(result: Result) -> tuple[ClosedForm, ...]:
    """Evaluate each closed form with the peak stresses of the result's load-shortening curves."""
    elements, section = result.solution.elements, result.section
    arrays = (
        elements.area,
        elements.yield_stress * elements.tension_limit,
        elements.yield_stress * result.solution.curves.peak_stress,
    )
    heights = (elements.z.max() - elements.z, elements.z - elements.z.min())
    by_caldwell = [caldwell(height, *arrays) / KILONEWTON_METRE for height in heights]
    by_paik = [paik_mansour(height, *arrays)[0] / KILONEWTON_METRE for height in heights]
    first, plastic = section.first_yield_moment_kNm, section.plastic_moment_kNm
    return (
        ClosedForm("first-yield", first, first, "no buckling"),
        ClosedForm("fully-plastic", plastic, plastic, "an upper bound"),
        ClosedForm(
            "caldwell", by_caldwell[0], by_caldwell[1], "all elements peak together: an upper bound"
        ),
        ClosedForm(
            "paik-mansour", by_paik[0], by_paik[1], "modified method; search order unconfirmed"
        ),
        ClosedForm("single-step", None, single_step(result), "for tankers; equations unconfirmed"),
    )


def caldwell(height: Floats, area: Floats, yield_stress: Floats, peak: Floats) -> float:
    """Caldwell's moment in N·mm, with each element at yield in tension or at its peak in
    compression.

    Heights are measured from the tension flange. Units are mm and MPa.
    """
    order = np.argsort(height)
    tension, compression = (area * yield_stress)[order], (area * peak)[order]
    # Move elements from compression to tension until the forces balance. The last moves partly.
    swing = tension + compression
    in_tension = np.clip((compression.sum() - (np.cumsum(swing) - swing)) / swing, 0, 1)
    return float((compression - in_tension * swing) @ height[order])


def paik_mansour(
    height: Floats, area: Floats, yield_stress: Floats, peak: Floats
) -> tuple[float, float]:
    """The modified Paik-Mansour method (Paik et al. 2013), with the arguments of `caldwell`.

    Returns the moment in N·mm, and the height in mm of the zone in which the stress is linear.
    """
    depth = float(height.max())

    def mean_near(level: float, stress: Floats) -> float:
        distance = ((height - level) / (_SMOOTHING * depth)) ** 2 / 2
        return float(np.average(stress, weights=area * np.exp(distance.min() - distance)))

    def forces(band: float) -> Floats:
        """Each element's force, with compression positive.

        A positive `band` is the height of the collapsed zone. A negative `band` is minus the height
        of the yielded zone.
        """
        low, high = max(-band, 0), depth - max(band, 0)
        linear = np.interp(
            height, [low, high], [-mean_near(low, yield_stress), mean_near(high, peak)]
        )
        stress = np.select([height < low, height > high], [-yield_stress, peak], linear)
        return np.asarray(area * np.clip(stress, -yield_stress, peak))

    low, high = (0.0, depth) if forces(0).sum() < 0 else (-depth, 0.0)
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if forces(middle).sum() < 0 else (low, middle)
    # The total force jumps as an element enters a zone, so interpolate across the jump to balance.
    before, after = forces(low), forces(high)
    jump = after.sum() - before.sum()
    share = -before.sum() / jump if jump else 0.0
    return float((before + share * (after - before)) @ height), depth - abs(low)


def single_step(result: Result) -> float | None:
    """The sagging moment in kNm by the single-step method of CSR-OT 2006.

    It is the first-yield moment of the section with its deck reduced for buckling. It is None if
    the deck has no stiffened elements.
    """
    elements, section = result.solution.elements, result.section
    axis, inertia = section.neutral_axis_m * METRE, section.inertia_m4 * METRE**4
    top, keel = section.deck_modulus_z_m * METRE, section.keel_modulus_z_m * METRE
    zone = _FLANGE_ZONE * (top - keel)
    deck, bottom = (
        (elements.kind == STIFFENED) & elements.level & (elements.z > top - zone),
        elements.z < elements.z.min() + zone / 4,
    )
    if not deck.any():
        return None
    lost, arm = (
        (elements.area * (1 - result.solution.curves.peak_stress))[deck],
        elements.z[deck] - axis,
    )
    remaining = elements.area.sum() - lost.sum()
    axis_drop = lost @ arm / remaining
    inertia -= lost @ arm**2 + remaining * axis_drop**2
    in_tension = elements.yield_stress * elements.tension_limit
    yields = (
        np.average(stress[part], weights=elements.area[part])
        for stress, part in ((elements.yield_stress, deck), (in_tension, bottom))
    )
    arms = (top - axis + axis_drop, abs(axis - axis_drop - keel))
    return float(inertia * min(y / a for y, a in zip(yields, arms, strict=True)) / KILONEWTON_METRE)
