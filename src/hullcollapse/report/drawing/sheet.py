"""Lay out a section and its callouts on a sheet, so that no text covers steel or other text.

A position on the sheet is x + iy in printer's points, from the lower left corner.
"""

import unicodedata
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.errors import counted
from hullcollapse.report.drawing import shapes
from hullcollapse.report.drawing.callouts import Callout, Callouts
from hullcollapse.utilities.units import METRE

Places = TypeVar("Places", complex, shapes.Lines)
FONT_SIZE = 7.0
_MARGIN, _HEIGHT, _TICK = complex(60, 34), 1.25 * FONT_SIZE, 3
_CAPTION = 12
# The lengths, in points, and the directions that are tried for a leader.
_REACHES = (5, 9, 14, 20, 28, 38, 50, 65, 85, 110, 140)
_HEADINGS = np.exp(2j * np.pi * np.arange(16) / 16)
# Bit flags for what occupies each point of the sheet.
_STEEL, _LEADER, _TEXT, _AXIS = 1, 2, 4, 8
# Each point at which a leader crosses steel or another leader costs this much extra length.
_CROSSING = 10
_MAX_CANDIDATES = 30


@dataclass(frozen=True)
class PlacedLabel:
    """A callout with its position on the sheet.

    `left` is the middle of the text's left edge. The leader runs from `anchor` to `foot`.
    """

    callout: Callout
    anchor: complex
    foot: complex
    left: complex
    name_width: float
    width: float


class DrawingLayout:
    """The scale of a section on a sheet of `size` points, and the positions of its labels."""

    def __init__(self, division: Division, size: complex) -> None:
        self.size, (low, high), annotations = size, shapes.bounds(division), Callouts(division)
        room = complex(*np.maximum([(size - 2 * _MARGIN).real, (size - 2 * _MARGIN).imag], 40))
        extent = high - low
        self.scale = 1 / max(extent.real / room.real, extent.imag / room.imag)
        self._origin = (low + high) / 2 - size / 2 / self.scale
        self._taken = np.zeros((int(size.real) + 1, int(size.imag) + 1), np.uint8)
        self.rows = [[self.on_sheet(tip) for tip in row] for row in annotations.rows]
        self.seams = [
            (self.on_sheet(place) - _TICK * across, self.on_sheet(place) + _TICK * across)
            for place, across in annotations.seams
        ]
        for parts in (division.parts, division.lost):
            for start, end in shapes.lines(parts).tolist():
                self._taken[self._cells(self.on_sheet(start), self.on_sheet(end))] |= _STEEL
        self.axis = self.on_sheet(1j * division.properties.neutral_axis_m * METRE).imag
        self._taken[:, int(self.axis)] |= _AXIS
        placed = [
            self._place(callout)
            for callout in sorted(annotations.callouts, key=lambda callout: not callout.name)
        ]
        self.labels = [label for label in placed if label]
        self.caption = annotations.caption
        if missing := len(placed) - len(self.labels):
            self.caption += f" No room for {counted(missing, 'label')}: see the element table."

    def on_sheet(self, point: Places) -> Places:
        return (point - self._origin) * self.scale

    def in_section(self, place: complex) -> complex:
        return place / self.scale + self._origin

    def _cells(self, start: complex, end: complex) -> tuple[np.ndarray, np.ndarray]:
        line = np.linspace(start, end, int(abs(end - start) * 1.5) + 2)
        x, y = (
            np.clip(coordinates.astype(int), 0, limit - 1)
            for coordinates, limit in zip((line.real, line.imag), self._taken.shape, strict=True)
        )
        return x, y

    def _box(self, left: complex, width: float) -> tuple[slice, slice]:
        bottom = int(left.imag - _HEIGHT / 2)
        return slice(int(left.real) - 2, int(left.real + width) + 3), slice(
            bottom, bottom + int(_HEIGHT) + 2
        )

    def _place(self, callout: Callout) -> PlacedLabel | None:
        """Place the callout where its leader is shortest and crosses least, or return None."""
        name_width = _width(f"{callout.name} ", 1.19) if callout.name else 0.0
        width = name_width + _width(callout.figures, 1.0)
        anchors = np.array([self.on_sheet(anchor) for anchor in callout.anchors])
        rank, reach, heading = (
            grid.ravel() for grid in np.meshgrid(np.arange(len(anchors)), _REACHES, _HEADINGS)
        )
        feet = anchors[rank] + reach * heading
        # The text continues from the foot, away from the anchor.
        sideways = np.sign(heading.real.round(6))
        lefts = (
            feet + (sideways - 1) * width / 2 + 1j * (sideways == 0) * heading.imag * _HEIGHT / 2
        )
        inside = (lefts.real > 3) & (lefts.real + width < self.size.real - 3)
        inside &= (lefts.imag > _CAPTION + _HEIGHT) & (lefts.imag < self.size.imag - _HEIGHT)
        costs, found = reach + 1.5 * rank, list[tuple[float, int]]()
        for i in np.flatnonzero(inside)[np.argsort(costs[inside], kind="stable")].tolist():
            if len(found) == _MAX_CANDIDATES or (found and costs[i] >= min(found)[0]):
                break
            if not self._taken[self._box(lefts[i], width)].any():
                crossed = self._taken[self._cells(anchors[rank[i]] + 2 * heading[i], feet[i])]
                if not np.any(crossed & _TEXT):
                    found.append(
                        (costs[i] + _CROSSING * np.count_nonzero(crossed & (_STEEL | _LEADER)), i)
                    )
        if not found:
            return None
        i = min(found)[1]
        self._taken[self._box(lefts[i], width)] |= _TEXT
        self._taken[self._cells(anchors[rank[i]], feet[i])] |= _LEADER
        return PlacedLabel(callout, anchors[rank[i]], feet[i], lefts[i], name_width, width)


def _width(text: str, boldness: float) -> float:
    """Estimate the width of the text in a broad sans-serif font, in points."""

    def ems(character: str) -> float:
        if unicodedata.east_asian_width(character) in "WF" or character in "mwMW":
            return 1.0
        if character in " .,iljtfr-()":
            return 0.36
        return 0.84 if character in "×+" else 0.7 if character.isupper() else 0.63

    return FONT_SIZE * boldness * sum(map(ems, text))
