"""Give the shells of a section their materials, with the softening of aluminium at its welds.

A butt weld across the ship is too short for the mesh. So where there is one, all the metal on the
tension side of the elastic neutral axis has the strength of that weld, as in Smith's method.
"""

from collections.abc import Callable
from itertools import accumulate

import numpy as np

from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.fe.hull.fields import PlateField
from hullcollapse.fe.models.cut import ShellSection
from hullcollapse.fe.models.welding import HeatAffectedZone
from hullcollapse.model.welding import Welding, welding_values
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.joining.welds import Welds
from hullcollapse.sections.layout.members import Stiffener


def shell_section_of(
    edge: Edge, scantlings: Scantlings, softened: float = 0.0, in_tension: bool = False
) -> ShellSection:
    """The shell section of an edge of plating, of which the share `softened` is beside a weld.

    A loose doubler or an efficiency scales the force that the plating carries, but not the strain
    at which it buckles.
    """
    thickness, parts = scantlings.thickness(edge.plating), scantlings.plate_parts([edge])
    shares = [(part.thickness * part.efficiency / thickness, part) for part in parts]
    modulus = sum(share * part.modulus for share, part in shares)
    yield_stress = sum(
        share * _strength(part.yield_stress, part.welding, softened, in_tension)
        for share, part in shares
    )
    exponent = welding_values(edge.plating.welding)[0]
    return ShellSection(thickness, modulus, yield_stress, exponent=exponent)


def _strength(unwelded: float, welding: Welding | None, softened: float, in_tension: bool) -> float:
    if not welding:
        return unwelded
    stress = unwelded * (1 - softened * welding.softening)
    return min(stress, welding.tension_limit) if in_tension else stress


class SectionMetals:
    """The materials of a section's shells. `in_tension` says whether a position is in tension."""

    def __init__(
        self, welds: Welds | None, scantlings: Scantlings, in_tension: Callable[[complex], bool]
    ) -> None:
        self._welds, self._scantlings, self._in_tension = welds, scantlings, in_tension

    def zones(self, field: PlateField) -> list[tuple[float, float]]:
        """The heat-affected zones of a plate field, between fractions of its girth."""
        if not self._welds:
            return []
        pieces = field.pieces
        start, end = np.array([(piece.start, piece.end) for piece in pieces]).T
        width = np.array([self._zone_width(piece) for piece in pieces])
        stations = np.array([0, *accumulate(piece.length / field.length for piece in pieces)])
        piece, *shares = self._welds.zones(start, end, width)
        zones = list[tuple[float, float]]()
        for first, last in (stations[piece] + np.diff(stations)[piece] * shares).T.tolist():
            if zones and first - zones[-1][1] < 1e-9:
                first = zones.pop()[0]
            zones.append((first, last))
        return zones

    def _zone_width(self, piece: Edge) -> float:
        """The width of the zones in mm, or 0 if they are no weaker than the metal around them."""
        welding = piece.plating.welding
        if not (welding and welding.softening):
            return 0.0
        in_tension = self._in_tension(piece.start) and self._in_tension(piece.end)
        return 0.0 if in_tension and welding.butt_weld is not False else welding.haz_width

    def of_plating(
        self, field: PlateField, zones: list[tuple[float, float]], start: float, end: float
    ) -> ShellSection:
        """The shell section between two fractions of the girth of a field that has these zones."""
        middle = (start + end) / 2
        softened = sum(max(min(last, end) - max(first, start), 0) for first, last in zones)
        return shell_section_of(
            field.edge_at(middle),
            self._scantlings,
            round(softened / (end - start), 9),
            self._in_tension(field.at(middle)[0]),
        )

    def of_stiffener(
        self, stiffener: Stiffener, plate_thickness: float
    ) -> tuple[ShellSection, HeatAffectedZone]:
        """The shell section of a stiffener, as `ShellStiffener` takes it, and its web's zone."""
        material, welding = stiffener.material, stiffener.welding
        in_tension = self._in_tension(stiffener.root)
        parent, welded = (
            _strength(material.yield_stress, welding, softened, in_tension) for softened in (0, 1)
        )
        exponent = welding_values(welding)[0]
        shell_section = ShellSection(plate_thickness, material.modulus, parent, exponent=exponent)
        zone = HeatAffectedZone(welding.root_haz_width if welding else 0.0, 1 - welded / parent)
        return shell_section.scaled(stiffener.efficiency), zone
