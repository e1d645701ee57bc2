"""Bend a set of fibres until it collapses. Strain and stress are positive in shortening."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hullcollapse.errors import InputError
from hullcollapse.solver import kernel
from hullcollapse.utilities.arrays import Floats, Integers, Mask, in_order, ratio
from hullcollapse.utilities.compiling import call


@dataclass(frozen=True, eq=False)
class Fibres:
    """Areas at points. Fibre i follows row `curve[i]` of the tables, in ratios to its yield."""

    y: Floats
    z: Floats
    area: Floats
    yield_stress: Floats
    modulus: Floats
    curve: Integers
    strain: Floats
    stress: Floats


@dataclass(frozen=True, eq=False)
class Path:
    """The steps of one bending. `plane` holds the strain at the origin and its slopes in y and z;
    `curvature` is the slope in the plane of the moment."""

    curvature: Floats
    moment: Floats
    plane: Floats
    peak: int
    passed_peak: bool
    lost_balance: bool
    # The last curvature ÷ that of first yield.
    reach: float

    @property
    def ultimate(self) -> float:
        return float(self.moment[self.peak])

    @property
    def first_peak(self) -> int:
        """The step of the first summit that the moment clearly falls from."""
        moment = self.moment[: self.peak + 1]
        fallen = np.flatnonzero(moment < kernel.PASSED * np.maximum.accumulate(moment))
        return int(moment[: fallen[0]].argmax()) if len(fallen) else self.peak

    def neutral_axis(self, near: complex) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
        """At each step, the axis's point nearest to `near`, and the strain's slope across it."""
        # The unbent section has no axis of its own, so it takes that of the first step.
        plane = self.plane[np.maximum(np.arange(len(self.plane)), min(1, len(self.plane) - 1))]
        slope = plane[:, 1] + 1j * plane[:, 2]
        with np.errstate(all="ignore"):
            offset = (plane[:, 0] + (slope * near.conjugate()).real) / slope.conjugate()
        return np.asarray(near - offset), slope


class _Axes:
    """Coordinates about the elastic centroid, scaled so that first yield is at curvature 1.

    The fibres' last axis runs over one section; an axis before it, over variants of the section.
    """

    def __init__(self, fibres: Fibres, direction: complex, free_neutral_axis: bool) -> None:
        stiffness = fibres.area * fibres.modulus
        stiffness = stiffness / stiffness.sum(-1, keepdims=True)

        def mean(values: Floats) -> Floats:
            return np.asarray(np.sum(stiffness * values, -1, keepdims=True))

        def most(values: Floats) -> Floats:
            return np.asarray(np.abs(values).max(-1, keepdims=True))

        y, z = mean(fibres.y), mean(fibres.z)
        self.centroid = y + 1j * z
        u = (fibres.y - y) * direction.real + (fibres.z - z) * direction.imag
        v = (fibres.z - z) * direction.real - (fibres.y - y) * direction.imag
        size = np.maximum(most(u), most(v))
        self.free_neutral_axis = bool(free_neutral_axis and np.all(most(v) > 1e-9 * size))
        self.width = most(v) if self.free_neutral_axis else size
        # Shearing u by the elastic turn of the axis leaves no twist to find before yield.
        self.skew = mean(u * v) / mean(v**2) if self.free_neutral_axis else 0 * size
        u = u - self.skew * v
        self.depth = most(u)
        if np.any(self.depth <= 1e-6 * size):
            raise InputError("the elements lie on one line, which cannot carry this moment")
        yield_strain = fibres.yield_stress / fibres.modulus
        self.unit_strain = self.depth / most(u / yield_strain)
        force = fibres.area * fibres.yield_stress
        self.unit_force = force.sum(-1, keepdims=True)
        self.arrays = (
            u / self.depth,
            v / self.width,
            force / self.unit_force,
            yield_strain / self.unit_strain,
            fibres.curve,
        )


def peaks(
    fibres: Fibres, direction: complex, steps: int, free_neutral_axis: bool
) -> tuple[Floats, Mask]:
    """The ultimate moment of each variant of a section, and whether its peak was clearly passed."""
    axes = _Axes(fibres, direction, free_neutral_axis)
    moment, passed = call(
        kernel.peaks, *axes.arrays, fibres.strain, fibres.stress, steps, axes.free_neutral_axis
    )
    return moment * (axes.unit_force * axes.depth).ravel(), passed


def bend(fibres: Fibres, direction: complex, steps: int, free_neutral_axis: bool) -> Path:
    """Bend so that the side toward `direction` (y + iz, of length 1) shortens.

    With `turning`, the neutral axis turns until the moment across that direction vanishes.
    """
    axes = _Axes(fibres, direction, free_neutral_axis)
    tables = fibres.strain, fibres.stress, call(kernel.last_points, fibres.strain, fibres.stress)
    rows, best, balanced = call(
        kernel.trace, *axes.arrays, *tables, steps, axes.free_neutral_axis, False
    )
    peak = int(np.searchsorted(rows[:, kernel.CURVATURE], best[kernel.CURVATURE] - 1e-9))
    if rows[peak, kernel.CURVATURE] - best[kernel.CURVATURE] > 1e-9:
        rows = np.concatenate([rows[:peak], best[None], rows[peak:]])
    rows[peak] = best
    curvature = rows[:, kernel.CURVATURE] * (axes.unit_strain / axes.depth)
    twist = rows[:, kernel.TWIST] * (axes.unit_strain / axes.width) - axes.skew * curvature
    slope = (curvature + 1j * twist) * direction
    origin = rows[:, kernel.SHIFT] * axes.unit_strain - (slope * axes.centroid.conjugate()).real
    moment = rows[:, kernel.MOMENT] * (axes.unit_force * axes.depth)
    return Path(
        curvature=curvature,
        moment=moment,
        plane=np.stack([origin, slope.real, slope.imag], axis=1),
        peak=peak,
        passed_peak=bool(moment[-1] < kernel.PASSED * moment[peak]),
        lost_balance=not balanced,
        reach=float(rows[-1, kernel.CURVATURE]),
    )


def strain_ratios(fibres: Fibres, plane: Floats) -> Floats:
    """Strain ÷ yield strain, a row for each plane and a column for each fibre."""
    strain = plane[..., :1] + plane[..., 1:2] * fibres.y + plane[..., 2:] * fibres.z
    return np.asarray(strain * (fibres.modulus / fibres.yield_stress))


def stress_ratios(fibres: Fibres, strain: Floats) -> Floats:
    """Stress ÷ yield at these strain ratios, whose last axis runs over the fibres."""
    rows, curve = np.unique(fibres.curve, return_inverse=True)
    places, values, width = (
        fibres.strain[rows].ravel(),
        fibres.stress[rows].ravel(),
        fibres.strain.shape[1],
    )
    after = in_order(np.arange(len(rows)).repeat(width), places).searchsorted(
        in_order(curve, strain), "right"
    )
    # A curve is flat beyond its ends.
    low, high = (
        np.maximum(after - 1, curve * width),
        np.minimum(after, (curve + 1) * width - 1),
    )
    share = ratio(strain - places[low], places[high] - places[low])
    return np.asarray(values[low] + share * (values[high] - values[low]))
