"""Find the strain at which each grillage buckles with its frames, and the strain that it needs."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.elements.grillages.longitudinals import Longitudinals
from hullcollapse.elements.grillages.ring import NO_GRILLAGE, Ring
from hullcollapse.elements.grillages.stiffness import RingStiffness
from hullcollapse.sections.parts import Parts
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, ratio, totals

# A grillage whose elastic buckling stress is this multiple of its yield stress does not buckle.
STOCKY = 4.0
# The ratio of one half-wavelength that is tried to the next. It errs by at most 1 % in the stress.
_WAVE_RATIO = 1.15
# Without a bulkhead spacing, the longest half-wave is this multiple of the hull's size.
LONG_COMPARTMENT = 4
# A required inertia below this, in mm⁴, is given as zero.
_LEAST_INERTIA = 1e3


class Buckling(NamedTuple):
    """A grillage's elastic buckling strain for each half-wavelength along the ship, in mm."""

    half_waves: Floats
    strains: Floats

    @property
    def strain(self) -> float:
        return float(self.strains.min())

    @property
    def half_wave(self) -> float:
        return float(self.half_waves[self.strains.argmin()])


class Stability:
    """The elastic stability of the grillages of one ring, in a compartment of this length in mm.

    Each grillage is compressed uniformly. The grillages next to it are compressed too, as far as
    they are in line with it, so two equal spans on a row of pillars do not restrain each other.
    """

    def __init__(
        self, ring: Ring, elements: Elements, parts: Parts, compartment: float | None
    ) -> None:
        self.ring, self.compartment, segments = ring, compartment, ring.segments
        self.longitudinals = Longitudinals.of(elements, parts, segments)
        self._stiffness = RingStiffness(ring, self.longitudinals)
        self._force = self.longitudinals.force_on(segments)
        self._compression = [self._stiffness.compression(n) for n in range(ring.grillage_count)]
        # The grillages that have something to buckle.
        self.loaded = [
            number
            for number, force in enumerate(self._by_grillage(self._force))
            if force > 0 and self._compression[number].size
        ]
        self._spacing = {
            number: float(segments.spacing[segments.grillage == number].min())
            for number in self.loaded
        }
        self._required_inertias = dict[tuple[float, bytes], float]()
        self._neighbours = self._find_neighbours()
        self.buckling = self._buckling(self.loaded, segments.inertia)

    def _by_grillage(self, of_segments: Floats | Points) -> Floats:
        grillage = self.ring.segments.grillage
        flexible = grillage != NO_GRILLAGE
        return np.asarray(
            totals(grillage[flexible], of_segments[flexible], self.ring.grillage_count)
        )

    def mean(self, of_elements: Floats) -> Floats:
        """The mean of a value of the elements in each grillage, weighted by their yield force."""
        weighted = self.longitudinals.force_on(self.ring.segments, of_elements)
        return ratio(self._by_grillage(weighted), self._by_grillage(self._force))

    @cached_property
    def stiffened_share(self) -> Floats:
        """The share of each grillage that is stiffened elements, and not plate elements."""
        return self.mean(1.0 * (self.longitudinals.elements.kind == STIFFENED))

    def _find_neighbours(self) -> dict[int, dict[int, float]]:
        """The grillages that adjoin each, with the mean cos² of the angle between the two."""
        segments = self.ring.segments
        doubled = self._by_grillage(segments.length * segments.tangent**2)
        doubled = doubled / self._by_grillage(segments.length)
        ends = {number: self.ring.ends(number).keys() for number in self.loaded}
        return {
            number: {
                other: in_line
                for other in self.loaded
                if other != number and ends[number] & ends[other]
                if (in_line := (1 + (doubled[number] * doubled[other].conjugate()).real) / 2) > 1e-3
            }
            for number in self.loaded
        }

    @cached_property
    def required_strain(self) -> Floats:
        """The buckling strain from which each grillage's frames are as good as rigid."""
        elements, segments = self.longitudinals.elements, self.ring.segments
        spacing = self.longitudinals.mean(segments.spacing)
        bays = self.compartment / spacing if self.compartment else np.full(len(spacing), 50.0)
        yield_strain = elements.yield_stress / elements.modulus
        euler = np.pi**2 * self.longitudinals.gyration / np.maximum(elements.span, 1) ** 2
        strain = np.minimum(_smeared_excess(bays) * euler, STOCKY * yield_strain)
        # A compartment of one bay has no frame that could bend.
        return self.mean(strain * ramp(bays, 1.0, 1.5))

    def margin(self, grillage: int) -> float:
        """The buckling strain ÷ the required strain. It is rounded, so mirror images are equal."""
        required = float(self.required_strain[grillage])
        return float(f"{self.buckling[grillage].strain / required:.6g}") if required else math.inf

    def is_stiff_enough(self, grillage: int) -> bool:
        return bool(self.buckling[grillage].strain >= self.required_strain[grillage])

    def _half_waves(self, grillages: list[int]) -> list[float]:
        """The half-wavelengths to try, in mm. The shortest is one frame spacing."""
        spacings = {self._spacing[number] for number in grillages}
        longest = self.compartment or LONG_COMPARTMENT * self.ring.size
        steps = math.log(max(longest / min(spacings), 1)) / math.log(_WAVE_RATIO)
        counts = _WAVE_RATIO ** np.arange(math.ceil(steps) + 1)
        lengths = longest / (np.unique(counts.round()) if self.compartment else counts)
        return sorted({*spacings, *lengths[lengths > min(spacings)].tolist()})

    def _buckling(self, grillages: list[int], inertia: Floats) -> dict[int, Buckling]:
        """The buckling of these grillages, if the segments have frames of this inertia."""
        if not grillages:
            return {}
        needed = sorted({*grillages, *(o for n in grillages for o in self._neighbours[n])})
        half_waves, frames = np.array(self._half_waves(needed)), self._stiffness.of_frames(inertia)
        loads = np.hstack([self._compression[number] for number in needed])
        owner = np.repeat(needed, [self._compression[number].shape[1] for number in needed])
        halves = [self._half_solved(frames, length, loads)[1] for length in half_waves]

        def lowest(number: int, weight: Floats) -> Buckling:
            """The buckling when each column of `loads` has this share of the strain."""
            allowed, chosen = np.flatnonzero(half_waves >= self._spacing[number]), weight > 0
            weighted = np.array([halves[i][:, chosen] for i in allowed]) * np.sqrt(weight[chosen])
            inverse = np.linalg.eigvalsh(weighted.transpose(0, 2, 1) @ weighted)[:, -1]
            return Buckling(half_waves[allowed], 1 / inverse)

        alone = {number: lowest(number, 1.0 * (owner == number)) for number in needed}
        found = {}
        for number in grillages:
            weight = 1.0 * (owner == number)
            for other, in_line in self._neighbours[number].items():
                # A weaker neighbour carries no more than its own buckling load.
                weight[owner == other] = in_line * min(
                    alone[other].strain / alone[number].strain, 1
                )
            found[number] = lowest(number, weight) if self._neighbours[number] else alone[number]
        return found

    def _half_solved(
        self, frames: Floats, half_wave: float, loads: Floats
    ) -> tuple[Floats, Floats]:
        """The Cholesky factor, and Y such that the eigenvalues of YᵀY are 1 ÷ buckling strain."""
        from scipy.linalg.lapack import dtbtrs

        factor = self._stiffness.factor(frames, half_wave)
        return factor, dtbtrs(factor, loads, trans="T")[0] * (np.pi / half_wave)

    def same_frames(self, grillage: int) -> Mask:
        """The segments whose frames come from the same keys as those of this grillage."""
        segments = self.ring.segments
        sources = segments.source[segments.grillage == grillage]
        return np.isin(segments.source, sources) & np.isfinite(segments.inertia)

    def inertia(self, grillage: int) -> float:
        """The inertia of a grillage's frames as built, in mm⁴. It is a mean if it varies."""
        part = self.ring.segments[self.ring.segments.grillage == grillage]
        return float(part.length.sum() / np.sum(part.length / part.inertia))

    def required_inertia(self, grillage: int) -> float:
        """The least inertia of `same_frames` that is stiff enough, in mm⁴, rounded up.

        It is infinite if no frames are enough, because they lack support themselves.
        """
        # A mirror image needs no second search.
        key = self.margin(grillage), self.same_frames(grillage).tobytes()
        if key not in self._required_inertias:
            self._required_inertias[key] = self._search_inertia(grillage)
        return self._required_inertias[key]

    def _search_inertia(self, grillage: int) -> float:
        changed, required = self.same_frames(grillage), self.required_strain[grillage]
        if not required:
            return 0.0

        def margin(log_inertia: float) -> float:
            inertia = np.where(changed, math.exp(log_inertia), self.ring.segments.inertia)
            return math.log(self._buckling([grillage], inertia)[grillage].strain / required)

        # The strain grows about as the root of the inertia, so the secant method needs few steps.
        low, high = (
            math.log(_LEAST_INERTIA),
            math.log(max(self._stiffness.greatest_inertia, 2 * _LEAST_INERTIA)),
        )
        tried, slope = min(math.log(self.inertia(grillage)), high), 0.5
        found = math.log(self.buckling[grillage].strain / required)
        too_low, enough = -math.inf, math.inf
        for _ in range(40):
            # It aims a little above the limit, so that it ends on the safe side.
            trial = min(max(tried - (found - 5e-4) / slope, tried - 8, low), tried + 8, high)
            if not too_low < trial < enough:
                trial = (max(too_low, low) + min(enough, high)) / 2
            result = margin(trial)
            if result < 0 and trial >= high:
                return math.inf
            too_low, enough = (trial, enough) if result < 0 else (too_low, trial)
            if 0 <= result < 1e-3 or enough <= low or enough - too_low < 2e-3:
                break
            slope = max((result - found) / (trial - tried), 0.01) if trial != tried else slope
            tried, found = trial, result
        return _rounded_up(math.exp(enough)) if enough > low else 0.0

    def shape(self, grillage: int, segment: Integers, along: Floats) -> Floats:
        """The deflection to the left at points of the ring, as this grillage buckles."""
        from scipy.linalg.lapack import dtbtrs

        stiffness = self._stiffness
        factor, half = self._half_solved(
            stiffness.of_frames(self.ring.segments.inertia),
            self.buckling[grillage].half_wave,
            self._compression[grillage],
        )
        mode = dtbtrs(factor, half @ np.linalg.eigh(half.T @ half)[1][:, -1:])[0][:, 0]
        rows = stiffness.deflection(segment, along)
        return np.asarray((rows * mode[stiffness.unknowns[segment]]).sum(axis=1))


def _smeared_excess(bays: Floats) -> Floats:
    """The buckling load of a column on smeared frames that are just rigid ÷ that between frames.

    A column on equal springs buckles between them if their stiffness is at least
    (2 + 2 cos(π/bays)) × its Euler load ÷ their spacing (Timoshenko and Gere, Section 2.6).
    """
    bays = np.maximum(bays, 1)[:, None]
    stiffness = (2 + 2 * np.cos(np.pi / bays)) / np.pi**2
    nearest = np.floor(bays * stiffness**0.25) + np.array([0, 1])
    waves = (np.maximum(nearest, 1) / bays) ** 2
    return np.asarray((waves + stiffness / waves).min(axis=1))


def _rounded_up(value: float) -> float:
    """The value rounded up to three significant digits."""
    if not math.isfinite(value):
        return value
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return math.ceil(value / step) * step
