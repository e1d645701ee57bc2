"""Soften aluminium elements beside their welds, and limit their tension at a butt weld."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.model.welding import welding_values
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.joining.welds import Welds
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import Parts
from hullcollapse.utilities.arrays import totals


def with_welds(
    elements: Elements, parts: Parts, edges: Sequence[Edge], stiffeners: Sequence[Stiffener]
) -> tuple[Elements, Parts]:
    """Average each yield stress over the heat-affected zones and the parent metal.

    `edges` and `stiffeners` are those of the intact section, because a damage removes no zone.
    """
    if not (alloy := parts.welded).any():
        return elements, parts
    members = parts[alloy]
    _, softening, width = np.array([welding_values(welding) for welding in members.welding]).T
    if stiffeners:
        # A weld is placed at mid-thickness, but a web's zone starts at the face of its plating.
        roots = np.array([stiffener.root for stiffener in stiffeners])
        plating = [edges[index].plating.thickness for index in edges_under(edges, stiffeners)]
        webs = np.flatnonzero(~members.plating & (width > 0))
        width[webs] += [plating[abs(roots - foot).argmin()] / 2 for foot in members.start[webs]]
    yield_stress, limit = parts.yield_stress.copy(), np.full(len(parts), np.inf)
    share = Welds(edges, stiffeners).softened_share(members.start, members.end, width)
    yield_stress[alloy] *= 1 - softening * share
    limit[alloy] = [welding.tension_limit for welding in members.welding]

    loaded = parts.element >= 0
    force, in_tension, at_butt_weld = (
        totals(parts.element[loaded], (parts.effective_area * stress)[loaded], len(elements))
        for stress in (yield_stress, np.minimum(yield_stress, limit), np.isfinite(limit))
    )
    softened = elements.changed(
        yield_stress=force / elements.area,
        butt_weld_limit=np.where(at_butt_weld > 0, in_tension / force, 0),
    )
    return softened, parts.changed(yield_stress=yield_stress)
