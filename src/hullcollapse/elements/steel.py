"""Plating and stiffeners as rectangles of steel, at the method's scantlings."""

import math
from collections.abc import Iterable, Sequence

from hullcollapse.elements.drafts import Columns, mean
from hullcollapse.elements.elements import profile_columns
from hullcollapse.model.panel import Panel
from hullcollapse.model.profile import Profile
from hullcollapse.sections.network import Edge
from hullcollapse.sections.parts import Part, stiffener_parts
from hullcollapse.sections.placed import Plating, Stiffener

# The share of the corrosion additions that net scantlings take off.
WASTAGE = {"net50": 0.5, "net": 1.0}


class Steel:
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
        """That with which it buckles."""
        own, doubler = self._plate_thickness(plating), plating.doubler
        return own + doubler.thickness if doubler and doubler.composite else own

    def _plate_thickness(self, plating: Plating) -> float:
        if self.gauged and plating.gauged:
            return plating.gauged
        return plating.thickness - self.wastage * (plating.corrosion or 0.0)

    def profile(self, stiffener: Stiffener) -> Profile:
        if self.gauged and stiffener.gauged:
            return stiffener.gauged
        return stiffener.profile.thinned(self.wastage * (stiffener.corrosion or 0.0))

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

    def bar_columns(self, stiffener: Stiffener, plating: Columns) -> Columns:
        size, lean = self.profile(stiffener), stiffener.lean
        under = plating["breadth"], plating["doubler"]
        columns = profile_columns(size, stiffener.material.yield_stress, *under)
        if lean:
            # A web that leans to the left has its right side higher.
            offset = -math.copysign(1, lean) * stiffener.flange * size.flange_offset
            columns |= {"angle": abs(lean), "flange_offset": offset}
        return columns

    def strip_count(self, runs: Iterable[Edge | Part]) -> int:
        steps = [run.end - run.start for run in runs]
        across, up = sum(abs(step.real) for step in steps), sum(abs(step.imag) for step in steps)
        return max(math.ceil(max(across / self.strip.real, up / self.strip.imag) - 1e-6), 1)

    def plating_columns(self, pieces: Sequence[Edge]) -> Columns:
        parts = self.plate_parts(pieces)
        lengths, areas = [piece.length for piece in pieces], [part.area for part in parts]
        panels = [piece.plating.panel for piece in pieces]
        return {
            "panel": self.number(panels[lengths.index(max(lengths))]),
            "span": mean(pieces, lengths, lambda piece: piece.plating.length),
            "breadth": sum(lengths),
            "thickness": mean(pieces, lengths, lambda piece: self.thickness(piece.plating)),
            "doubler": mean(pieces, lengths, lambda piece: piece.plating.loose_doubler),
            "plate_yield": mean(parts, areas, lambda part: part.yield_stress),
            "pressure": mean(panels, lengths, lambda panel: panel.pressure or 0.0),
            "wetted": mean(panels, lengths, lambda panel: panel.wetted and panel.pressure is None),
            "plate_z": mean(pieces, lengths, lambda piece: piece.point(0.5).imag),
            "level": sum(abs((one.end - one.start).imag) for one in pieces) < sum(lengths) / 2,
        }


def share_of_hull(points: Sequence[complex], size: complex) -> float:
    """The greater of their extents ÷ the hull's, across and up."""
    across, up = [point.real for point in points], [point.imag for point in points]
    return max((max(across) - min(across)) / size.real, (max(up) - min(up)) / size.imag)
