"""Report what the shear flow assumes in a section."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.findings.finding import NOTE, SIGNIFICANT_SHARE, WARNING, Finding, FindingType
from hullcollapse.utilities.arrays import Mask, greatest, totals
from hullcollapse.utilities.units import METRE

# A loose piece matters from this share of the hull's depth, even if it has little area.
_SIGNIFICANT_DEPTH = 0.25
# The shear centre counts as off the centreline from this share of the hull's breadth.
_SIGNIFICANT_OFFSET = 0.01

_NO_WEB = FindingType(
    "shear-no-web",
    WARNING,
    "no connected plating can carry a vertical shear force",
    "No connected plating of this section can carry a vertical shear force, so it has no shear "
    "flow.",
    "Check the damage and the openings.",
    caveat="No connected plating can carry a vertical shear force.",
)
_LOOSE = FindingType(
    "shear-loose-pieces",
    WARNING,
    "`count` pieces exchange no shear with the rest; the value is their share of the plating's "
    "area. It is a note below 5 % of that area and 25 % of the depth",
    "Plating of {panels} is not joined to the rest of the section, and has {value:%} of the area "
    "of the plating. In the shear flow, each piece bends about its own neutral axis.",
    "The shear stresses may be too high or too low, because the structure fore and aft of the "
    "section connects the pieces: use a finite element model of that length of the hull.",
    caveat="The section is in separate pieces, so its shear stresses are uncertain.",
)
_OPENINGS = FindingType(
    "shear-openings",
    NOTE,
    "the shear flow treats openings as continuous along the ship",
    "The openings of {panels} carry no shear, as if they ran along the whole ship. The shear "
    "stress in the plating between one opening and the next is not calculated.",
)
_CORRUGATED = FindingType(
    "shear-corrugated",
    NOTE,
    "the shear flow treats corrugated plating as flat",
    "The corrugated plating of {panels} carries shear as a flat plate of the same thickness. "
    "Corrugations are less stiff in shear, so the other webs carry somewhat more than is shown.",
)
_OFF_CENTRE = FindingType(
    "shear-centre-offset",
    NOTE,
    "the shear centre is off the middle of the breadth; the value is the distance in m",
    "The shear centre is {value:.3g} m from the middle of the breadth. The shear force is assumed "
    "to act through the shear centre, so the shear stresses include no torsion.",
)


def carries_shear(elastic: ElasticSection) -> bool:
    """Whether the flows add up to the vertical force. They cannot if no web is left."""
    flow, walls = elastic.flow, elastic.walls
    mean = (flow.at(0.0) + 4 * flow.at(0.5) + flow.at(1.0)) / 6
    return bool(abs(mean @ (walls.end - walls.start) - 1j) < 1e-3)


def shear_findings(elastic: ElasticSection) -> list[Finding]:
    """The warnings and notes that go with any shear stress of this section."""
    if not carries_shear(elastic):
        return [_NO_WEB()]
    findings = list(_loose_pieces(elastic))
    intact = elastic.division.structure.edges
    if opened := [edge.plating.panel.name for edge in intact if edge.plating.opening]:
        findings.append(_OPENINGS(panels=opened))
    panels = [edge.plating.panel for edge in elastic.edges]
    if corrugated := [panel.name for panel in panels if panel.corrugated]:
        findings.append(_CORRUGATED(panels=corrugated))
    y = np.array([(edge.start, edge.end) for edge in intact]).real
    offset = abs(elastic.flow.shear_centre.real - (y.min() + y.max()) / 2)
    if offset > _SIGNIFICANT_OFFSET * elastic.scantlings.size.real:
        findings.append(_OFF_CENTRE(value=offset / METRE))
    return findings


def _loose_pieces(elastic: ElasticSection) -> Iterator[Finding]:
    walls, piece = elastic.walls, elastic.flow.piece
    area = totals(piece, elastic.thickness * walls.length)
    count = len(area)
    if count == 1:
        return
    heights = np.array([walls.start.imag, walls.end.imag])
    depth = greatest(piece, heights.max(0), count) + greatest(piece, -heights.min(0), count)
    is_loose: Mask = np.arange(count) != area.argmax()
    share = area[is_loose].sum() / area.sum()
    edges = elastic.wall_edge[is_loose[piece]]
    finding = _LOOSE(
        panels=(elastic.edges[edge].plating.panel.name for edge in edges),
        count=count - 1,
        value=share,
    )
    is_deep = depth[is_loose].max() >= _SIGNIFICANT_DEPTH * elastic.scantlings.size.imag
    yield finding if share >= SIGNIFICANT_SHARE or is_deep else finding.as_note()
