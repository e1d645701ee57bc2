"""Bend a set of fibres until it collapses, by Smith's method (see docs/theory.md).

A fibre is an element reduced to an area at a point, with a tabulated load-shortening curve. This
module scales the fibres for `kernel.py`, and converts its results back to N and mm. `bend` gives
the whole moment-curvature curve, for an analysis. `peaks` gives only the ultimate moments of many
variants, for sweeps and samples. Strain and stress are positive in compression.
"""

from dataclasses import dataclass

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.solver import kernel
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, in_order, ratio
from hullcollapse.utilities.compiling import call


@dataclass(frozen=True, eq=False)
class Fibres:
    """The solver's input: a value for each fibre, and the tables of curves that they share."""

    # The fibre's position, in mm, and its area, in mm².
    y: Floats
    z: Floats
    area: Floats
    # Its yield stress and Young's modulus, in MPa.
    yield_stress: Floats
    modulus: Floats
    # The row of its load-shortening curve in the two tables below.
    curve: Integers
    # A row for each curve, and a column for each point. The values are ratios to the yield strain
    # and the yield stress. The strains are sorted, and a short curve repeats its last point.
    strain: Floats
    stress: Floats


@dataclass(frozen=True, eq=False)
class Path:
    """The moment-curvature curve in one direction of bending, with a row for each step."""

    # The curvature in the plane of the moment, in 1/mm, and the moment, in Nmm.
    curvature: Floats
    moment: Floats
    # The plane of strain, in three columns: the strain at y = z = 0, and its gradients in y and in
    # z, in 1/mm.
    plane: Floats
    # The step at which the moment is highest.
    peak: int
    # Whether the moment had clearly fallen from its peak by the last step.
    passed_peak: bool
    # Whether the solver stopped because it found no equilibrium.
    lost_balance: bool
    # The last curvature ÷ the first-yield curvature.
    reach: float

    @property
    def ultimate(self) -> float:
        """The ultimate moment, in Nmm."""
        return float(self.moment[self.peak])

    @property
    def first_peak(self) -> int:
        """The step of the first peak from which the moment clearly falls."""
        moment = self.moment[: self.peak + 1]
        fallen = np.flatnonzero(moment < kernel.PASSED_PEAK * np.maximum.accumulate(moment))
        return int(moment[: fallen[0]].argmax()) if len(fallen) else self.peak

    def neutral_axis(self, near: complex) -> tuple[Points, Points]:
        """At each step, the point of the neutral axis nearest to `near`, and the strain's gradient.

        Both are y + iz. The point is in mm, and the gradient, normal to the axis, is in 1/mm.
        """
        # The unbent section has no neutral axis, so step 0 uses the axis of step 1.
        plane = self.plane[np.maximum(np.arange(len(self.plane)), min(1, len(self.plane) - 1))]
        gradient = plane[:, 1] + 1j * plane[:, 2]
        with np.errstate(all="ignore"):
            strain_at_point = plane[:, 0] + (gradient * near.conjugate()).real
            offset = strain_at_point / gradient.conjugate()
        return np.asarray(near - offset), gradient


class _ScaledFibres:
    """The fibres in the kernel's dimensionless form, with the scales that convert its results.

    The coordinates u and v are measured from the elastic centroid, along and across `direction`.
    Strains are scaled so that first yield occurs at a curvature of 1. The last axis of each array
    runs over the fibres, and any axis before it runs over variants of the section.
    """

    def __init__(self, fibres: Fibres, direction: complex, free_neutral_axis: bool) -> None:
        stiffness = fibres.area * fibres.modulus
        stiffness = stiffness / stiffness.sum(-1, keepdims=True)

        def weighted_mean(values: Floats) -> Floats:
            return np.asarray(np.sum(stiffness * values, -1, keepdims=True))

        def largest(values: Floats) -> Floats:
            return np.asarray(np.abs(values).max(-1, keepdims=True))

        y, z = weighted_mean(fibres.y), weighted_mean(fibres.z)
        self.centroid = y + 1j * z
        u = (fibres.y - y) * direction.real + (fibres.z - z) * direction.imag
        v = (fibres.z - z) * direction.real - (fibres.y - y) * direction.imag
        size = np.maximum(largest(u), largest(v))
        # The neutral axis of a section with no width has nothing to determine its rotation.
        self.free_neutral_axis = bool(free_neutral_axis and np.all(largest(v) > 1e-9 * size))
        if self.free_neutral_axis:
            # Measure u from the elastic neutral axis, whose slope is `skew`. The kernel's cross
            # curvature is then zero as long as the section is elastic.
            self.unit_v, self.skew = largest(v), weighted_mean(u * v) / weighted_mean(v**2)
        else:
            self.unit_v, self.skew = size, np.zeros_like(size)
        u = u - self.skew * v
        self.unit_u = largest(u)
        if np.any(self.unit_u <= 1e-6 * size):
            raise InputError(
                "the elements all lie on one line, so they cannot carry a moment about that line"
            )

        yield_strain = fibres.yield_stress / fibres.modulus
        self.unit_strain = self.unit_u / largest(u / yield_strain)
        yield_force = fibres.area * fibres.yield_stress
        unit_force = yield_force.sum(-1, keepdims=True)
        self.unit_moment = unit_force * self.unit_u
        # The first five arguments of `kernel.trace` and `kernel.peaks`.
        self.arrays = (
            u / self.unit_u,
            v / self.unit_v,
            yield_force / unit_force,
            yield_strain / self.unit_strain,
            fibres.curve,
        )


def peaks(
    fibres: Fibres, direction: complex, steps: int, free_neutral_axis: bool
) -> tuple[Floats, Mask]:
    """Return each variant's ultimate moment, in Nmm, and whether its peak was clearly passed.

    The fibres' arrays have a row for each variant. The other arguments are those of `bend`.
    """
    scaled = _ScaledFibres(fibres, direction, free_neutral_axis)
    moment, passed = call(
        kernel.peaks, *scaled.arrays, fibres.strain, fibres.stress, steps, scaled.free_neutral_axis
    )
    return moment * scaled.unit_moment.ravel(), passed


def bend(fibres: Fibres, direction: complex, steps: int, free_neutral_axis: bool) -> Path:
    """Bend the fibres so that the side towards `direction`, a unit vector y + iz, is compressed.

    There are this many `steps` up to first yield. With `free_neutral_axis`, the neutral axis
    rotates until there is no moment across that direction.
    """
    scaled = _ScaledFibres(fibres, direction, free_neutral_axis)
    curves = fibres.strain, fibres.stress, call(kernel.last_points, fibres.strain, fibres.stress)
    points, peak_point, in_equilibrium = call(
        kernel.trace, *scaled.arrays, *curves, steps, scaled.free_neutral_axis, False
    )
    # Insert the refined peak among the steps, or let it replace a step at the same curvature.
    peak = int(np.searchsorted(points[:, kernel.CURVATURE], peak_point[kernel.CURVATURE] - 1e-9))
    if points[peak, kernel.CURVATURE] - peak_point[kernel.CURVATURE] > 1e-9:
        points = np.concatenate([points[:peak], peak_point[None], points[peak:]])
    points[peak] = peak_point

    curvature = points[:, kernel.CURVATURE] * (scaled.unit_strain / scaled.unit_u)
    cross_curvature = points[:, kernel.CROSS_CURVATURE] * (scaled.unit_strain / scaled.unit_v)
    gradient = (curvature + 1j * (cross_curvature - scaled.skew * curvature)) * direction
    strain_at_centroid = points[:, kernel.AXIAL_STRAIN] * scaled.unit_strain
    strain_at_origin = strain_at_centroid - (gradient * scaled.centroid.conjugate()).real
    moment = points[:, kernel.MOMENT] * scaled.unit_moment
    return Path(
        curvature=curvature,
        moment=moment,
        plane=np.stack([strain_at_origin, gradient.real, gradient.imag], axis=1),
        peak=peak,
        passed_peak=bool(moment[-1] < kernel.PASSED_PEAK * moment[peak]),
        lost_balance=not in_equilibrium,
        reach=float(points[-1, kernel.CURVATURE]),
    )


def strain_ratios(fibres: Fibres, plane: Floats) -> Floats:
    """Strain ÷ yield strain, with a row for each plane of strain and a column for each fibre."""
    strain = plane[..., :1] + plane[..., 1:2] * fibres.y + plane[..., 2:] * fibres.z
    return np.asarray(strain * (fibres.modulus / fibres.yield_stress))


def stress_ratios(fibres: Fibres, strain: Floats) -> Floats:
    """Stress ÷ yield stress at these strain ratios, whose last axis runs over the fibres."""
    # Put the curves end to end, so that one search finds the segment of every fibre.
    rows, curve = np.unique(fibres.curve, return_inverse=True)
    strains, stresses = fibres.strain[rows].ravel(), fibres.stress[rows].ravel()
    point_count = fibres.strain.shape[1]
    keys = in_order(np.arange(len(rows)).repeat(point_count), strains)
    next_point = keys.searchsorted(in_order(curve, strain), "right")
    # Beyond either end of its curve, a fibre keeps the stress of that end.
    low = np.maximum(next_point - 1, curve * point_count)
    high = np.minimum(next_point, (curve + 1) * point_count - 1)
    share = ratio(strain - strains[low], strains[high] - strains[low])
    return np.asarray(stresses[low] + share * (stresses[high] - stresses[low]))
