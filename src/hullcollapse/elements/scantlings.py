"""Give plating and stiffeners the thicknesses of the method: gross, net or gauged."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hullcollapse.model.panel import Panel
from hullcollapse.model.profile import Profile
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.sections.parts import Part, Parts, stiffener_parts
from hullcollapse.utilities.arrays import Floats, Integers, ranges

# The share of the corrosion additions that net scantlings deduct. They also deduct the whole of a
# voluntary addition, which the rules never count as strength.
DEDUCTED_SHARE = {"net50": 0.5, "net": 1.0}


class Scantlings:
    """The sizes of the members at the chosen scantlings, and the size of the strips.

    `size` is the hull's breadth + i × its depth, in mm. A strip covers at most 1/`strips` of each.
    """

    def __init__(
        self, panel_names: Sequence[str], scantlings: str, size: complex, strips: int
    ) -> None:
        self._numbers = {name.casefold(): number for number, name in enumerate(panel_names)}
        self.wastage, self.gauged = DEDUCTED_SHARE.get(scantlings, 0.0), scantlings == "gauged"
        self.size, self._strip_size = size, size / strips

    def panel_number(self, panel: Panel) -> int:
        return self._numbers[panel.name.casefold()]

    def thickness(self, plating: Plating) -> float:
        """Thickness used for buckling, in mm, including a composite doubler."""
        plate, doubler = self.plate_thickness(plating), plating.doubler
        return plate + doubler.thickness if doubler and doubler.composite else plate

    def _deduction(self, member: Plating | Stiffener) -> float:
        """The member's loss in service if it has one, or else a share of its addition, in mm."""
        return self.wastage * (member.corrosion or 0.0) if member.loss is None else member.loss

    def plate_thickness(self, plating: Plating) -> float:
        """The thickness of the plate alone, in mm."""
        thickness = plating.rule_thickness if self.wastage else plating.thickness
        if self.gauged and plating.gauged:
            thickness = plating.gauged
        return thickness - self._deduction(plating)

    def profile(self, stiffener: Stiffener) -> Profile:
        """The stiffener's profile at these scantlings."""
        profile = stiffener.rule_profile if self.wastage else stiffener.profile
        if self.gauged and stiffener.gauged:
            profile = stiffener.gauged
        return profile.thinned(self._deduction(stiffener))

    def plate_parts(self, edges: Iterable[Edge]) -> list[Part]:
        """The rectangle of each edge's plate, and of any doubler, which lies on the same line."""
        parts = []
        for edge in edges:
            plating = edge.plating
            layers = [(self.plate_thickness(plating), plating.material, plating.welding)]
            if doubler := plating.doubler:
                layers.append((doubler.thickness, doubler.material, doubler.welding))
            for thickness, material, welding in layers:
                properties = (material.yield_stress, material.modulus, plating.efficiency, True)
                parts.append(Part(edge.start, edge.end, thickness, *properties, welding))
        return parts

    def stiffener_parts(self, stiffener: Stiffener, plate_thickness: float) -> list[Part]:
        """The rectangles of a stiffener on plating of this thickness, in mm."""
        return stiffener_parts(stiffener, self.profile(stiffener), plate_thickness)

    def strip_counts(self, horizontal: Floats, vertical: Floats) -> Integers:
        """The number of strips for steel with these horizontal and vertical extents, in mm."""
        strips = np.maximum(horizontal / self._strip_size.real, vertical / self._strip_size.imag)
        return np.maximum(np.ceil(strips - 1e-6), 1).astype(int)

    def cut_into_strips(self, parts: Parts) -> tuple[Integers, Parts]:
        """Return the number of the part that each strip is cut from, and the strips."""
        vector = parts.end - parts.start
        count = self.strip_counts(np.abs(vector.real), np.abs(vector.imag))
        part, place = ranges(0, count)
        return part, parts[part].between(place / count[part], (place + 1) / count[part])

    def share_of_hull(self, horizontal: Any, vertical: Any) -> Any:
        """The greater of `horizontal` ÷ the hull's breadth and `vertical` ÷ its depth."""
        return np.maximum(horizontal / self.size.real, vertical / self.size.imag)
