"""Divide the cut of a model into flat strips, and choose the number of Fourier terms.

Strips meet at *lines*, which carry the unknowns. Points that are welded together share one line,
and each is rigidly offset from it.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hullcollapse.fe.models.cut import Cut, Shell
from hullcollapse.fe.models.model import Model
from hullcollapse.sections.layout.lines import dot, unit
from hullcollapse.utilities.arrays import Floats, Integers, Points

# The number of terms in compression: for each half-wave of the buckles, and at least for each span.
# Plastic hinges are much shorter than the buckles, so fewer terms overestimate the strength.
PER_HALF_WAVE, MIN_PER_SPAN = 4, 12
# A hinge is at least some thicknesses long, so the short buckles of a bilge need fewer terms.
_HINGE_THICKNESSES, _MIN_PER_HALF_WAVE = 6, 2.5
# Plating in tension does not buckle, but needs some terms to bend between its frames.
MIN_TERMS = 5
# From one line to the next, the number of terms falls at most by this factor. The side shell then
# has enough terms when the neutral axis moves, and a web can follow the buckles of its plating.
TAPER = 0.9
# A shell becomes two strips if its middle is off its chord by more than this share of its breadth.
_CURVED = 0.002


class Strip(NamedTuple):
    """The part of a shell between two of its three points, which are numbered 0, 1 and 2."""

    shell: Shell
    first: int
    last: int

    @property
    def points(self) -> tuple[int, int]:
        return self.shell.points[self.first], self.shell.points[self.last]


class StripMesh:
    """The strips of a model.

    `edges` has the two lines of each strip, and `offsets` the position of each edge relative to its
    line, as y + iz in mm. `terms` is the number of Fourier terms of each line.
    """

    def __init__(self, model: Model) -> None:
        self.model, cut = model, model.cut
        self.strips = [strip for shell in cut.shells for strip in _strips_of(cut, shell)]
        self.points = np.array([strip.points for strip in self.strips])
        welded_to = np.arange(len(cut.points))
        for point, to in cut.welds:
            welded_to[welded_to == welded_to[point]] = welded_to[to]
        masters, edges = np.unique(welded_to[self.points], return_inverse=True)
        self.edges = edges.reshape(-1, 2)
        places = np.array(cut.points)
        self.places, self.line_places = places[self.points], places[masters]
        self.offsets = self.places - self.line_places[self.edges]
        self.breadths = abs(self.places[:, 1] - self.places[:, 0])
        self.tangents = (self.places[:, 1] - self.places[:, 0]) / self.breadths
        self.sections = np.array([strip.shell.shell_section for strip in self.strips], float)
        self.areas = self.breadths * self.sections[:, 0]
        self.centroid = complex(
            np.average(self.places.mean(axis=1), weights=self.areas * self.sections[:, 1])
        )
        self.terms = self._terms()

    def _terms(self) -> Integers:
        model, cut = self.model, self.model.cut
        frames = defaultdict(int, {each.point: each.frames for each in cut.frame_supports})
        wanted = np.full(len(self.line_places), float(MIN_TERMS))
        for strip, edges, places in zip(self.strips, self.edges, self.places, strict=True):
            middle = strip.shell.points[1]
            waves = cut.deflections.get(middle, {}).keys()
            buckles = max(waves - cut.minor_waves.get(middle, set()), default=0)
            if model.side is None or dot(model.side, places.mean() - self.centroid) > 0:
                per_span = MIN_PER_SPAN * math.sqrt(frames[middle] or 1)
                hinges = model.length / strip.shell.shell_section.thickness / _HINGE_THICKNESSES
                for_buckles = min(
                    max(hinges, _MIN_PER_HALF_WAVE * buckles), PER_HALF_WAVE * buckles
                )
                count = max(for_buckles, per_span, *waves) + 1
            elif strip.shell.shell_section.pressure:
                count = 2 * MIN_TERMS * frames[middle]
            else:
                continue
            wanted[edges] = np.maximum(wanted[edges], count)
        while True:
            before = wanted.copy()
            np.maximum.at(wanted, self.edges, TAPER * wanted[self.edges[:, ::-1]])
            if (wanted == before).all():
                return np.array(np.rint(wanted * model.sizes.fineness), np.int64)


def _strips_of(cut: Cut, shell: Shell) -> list[Strip]:
    start, middle, end = (cut.points[point] for point in shell.points)
    if abs(dot(middle - start, 1j * unit(end - start))) > _CURVED * abs(end - start):
        return [Strip(shell, 0, 1), Strip(shell, 1, 2)]
    return [Strip(shell, 0, 2)]


def shown_stations(model: Model) -> Floats:
    """The positions along the model, from 0 to 1, at which the collapsed shape is given."""
    return model.stations[::2]


def outline(model: Model) -> tuple[Floats, Points, Integers]:
    """The mesh on which `History.moved` is given: the arrays of a `CollapsedShape`."""
    mesh, stations = StripMesh(model), shown_stations(model)
    places = np.repeat(mesh.line_places[:, None], len(stations), axis=1)
    for line, point in dict(zip(mesh.edges.flat, mesh.points.flat, strict=True)).items():
        for count, amplitude in model.cut.deflections.get(point, {}).items():
            places[line] += amplitude * np.cos(count * np.pi * stations)
    return (stations - 0.5) * model.length, places, mesh.edges
