"""Plating and stiffeners as rectangles of steel, at the method's scantlings."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hullcollapse.model.panel import Panel
from hullcollapse.model.profile import Profile
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.sections.parts import Part, Parts, stiffener_parts
from hullcollapse.utilities.arrays import Floats, Integers, ranges

# The share of the corrosion additions that net scantlings take off. They take off the whole of a
# voluntary addition, which the rules never count as strength.
WASTAGE = {"net50": 0.5, "net": 1.0}


class Scantlings:
    """`size` is the hull's breadth + i depth, which is cut into `strips`."""

    def __init__(
        self, panel_names: Sequence[str], scantlings: str, size: complex, strips: int
    ) -> None:
        self._numbers = {name.casefold(): number for number, name in enumerate(panel_names)}
        self.wastage, self.gauged = WASTAGE.get(scantlings, 0.0), scantlings == "gauged"
        self.size, self.strip = size, size / strips

    def number(self, panel: Panel) -> int:
        return self._numbers[panel.name.casefold()]

    def thickness(self, plating: Plating) -> float:
        """Thickness used for buckling, in mm, including a composite doubler."""
        plate, doubler = self._plate_thickness(plating), plating.doubler
        return plate + doubler.thickness if doubler and doubler.composite else plate

    def _deduction(self, member: Plating | Stiffener) -> float:
        """In mm: the member's loss in service if it has one, or else a share of its addition."""
        return self.wastage * (member.corrosion or 0.0) if member.loss is None else member.loss

    def _plate_thickness(self, plating: Plating) -> float:
        thickness = plating.rule_thickness if self.wastage else plating.thickness
        if self.gauged and plating.gauged:
            thickness = plating.gauged
        return thickness - self._deduction(plating)

    def profile(self, stiffener: Stiffener) -> Profile:
        profile = stiffener.rule_profile if self.wastage else stiffener.profile
        if self.gauged and stiffener.gauged:
            profile = stiffener.gauged
        return profile.thinned(self._deduction(stiffener))

    def plate_parts(self, edges: Iterable[Edge]) -> list[Part]:
        """Each plate, and any doubler on the same line."""
        parts = []
        for edge in edges:
            plating = edge.plating
            layers = [(self._plate_thickness(plating), plating.material)]
            if doubler := plating.doubler:
                layers.append((doubler.thickness, doubler.material))
            for thickness, steel in layers:
                rest = (steel.yield_stress, steel.modulus, plating.efficiency, True)
                parts.append(Part(edge.start, edge.end, thickness, *rest))
        return parts

    def stiffener_parts(self, stiffener: Stiffener, plate_thickness: float) -> list[Part]:
        return stiffener_parts(stiffener, self.profile(stiffener), plate_thickness)

    def strip_counts(self, across: Floats, up: Floats) -> Integers:
        """For steel that runs so far each way."""
        strips = np.maximum(across / self.strip.real, up / self.strip.imag)
        return np.maximum(np.ceil(strips - 1e-6), 1).astype(int)

    def in_strips(self, parts: Parts) -> tuple[Integers, Parts]:
        """The part that each strip is of, and the strips."""
        run = parts.end - parts.start
        count = self.strip_counts(np.abs(run.real), np.abs(run.imag))
        part, place = ranges(0, count)
        return part, parts[part].between(place / count[part], (place + 1) / count[part])

    def share_of_hull(self, across: Any, up: Any) -> Any:
        """The greater of these extents ÷ the hull's."""
        return np.maximum(across / self.size.real, up / self.size.imag)
