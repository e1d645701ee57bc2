"""Find where the rows of pillars meet their panels, and which of them a damage removes."""

from collections.abc import Sequence

import shapely

from hullcollapse.model.damage import Damage
from hullcollapse.model.section import Section
from hullcollapse.sections.damage import region
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.lines import height_at


def pillar_heads(
    section: Section, edges: Sequence[Edge], damage: Damage | None
) -> tuple[list[complex], list[str]]:
    """The points y + iz that pillars support, and the panels that lose a row in the damage.

    `edges` are those of the intact section. A pillar stands on the next plating below its panel,
    or else reaches up to the next plating above. It is lost if the damage touches it anywhere.
    """
    heads, lost, hole = [], [], region(damage) if damage else None
    for index, panel in enumerate(section.panels):
        for y in sorted({*panel.pillars, *(-y for y in panel.pillars if section.symmetric)}):
            crossings = [(edge, z) for edge in edges if (z := _height_at(edge, y)) is not None]
            for edge, z in crossings:
                if edge.plating.panel_index != index:
                    continue
                others = [height for _, height in crossings if abs(height - z) > _gap(edge)]
                foot = max((h for h in others if h < z), default=min(others, default=z + 1))
                if hole and hole.intersects(shapely.LineString([(y, z), (y, foot)])):
                    lost.append(panel.name)
                else:
                    heads.append(complex(y, z))
    return heads, lost


def _gap(edge: Edge) -> float:
    return edge.plating.length_scale / 2


def _height_at(edge: Edge, y: float) -> float | None:
    return height_at(edge.start, edge.end, y, _gap(edge))
