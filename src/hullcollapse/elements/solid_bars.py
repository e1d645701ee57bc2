"""A solid bar is area only: it joins the element that has the plating under it."""

from collections.abc import Sequence

import numpy as np
import shapely

from hullcollapse.elements.blending import between
from hullcollapse.elements.candidates import ElementCandidates
from hullcollapse.elements.plating.supports import footings
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.sections.joining.near import as_shapes
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import Parts
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import ratio, totals

# Plating within this many mm is as near as the nearest.
_AS_NEAR = 1e-3


def with_solid_bars(
    drafts: ElementCandidates, solid: Sequence[Stiffener], edges: Sequence[Edge], steel: Scantlings
) -> ElementCandidates:
    """Where several drafts share that plating, or meet at the bar, they share the bar."""
    if not solid:
        return drafts
    bars, plating = StiffenerColumns(solid, steel.profile), drafts.parts[drafts.parts.plating]
    tree = shapely.STRtree(as_shapes(np.stack([plating.start, plating.end], axis=1)))
    roots = as_shapes(bars.root[:, None])
    reach = shapely.distance(roots, tree.geometries[tree.nearest(roots)]) + _AS_NEAR
    bar, part = tree.query(roots, "dwithin", reach)
    bar, host = np.unique([bar, plating.element[part]], axis=1)
    under = np.array([steel.thickness(edges[i].plating) for i in footings(edges, solid)])
    added = bars.parts(bar, under[bar])
    sharers = totals(bar, drafts.weight[host])[bar]
    added = added.changed(thickness=added.thickness / sharers, element=host)

    alone, columns = drafts.changed(parts=added), dict(drafts.columns)
    area, more = (own.total(own.parts.effective_area) for own in (drafts, alone))
    gained, centre = ratio(more, area + more), alone.centres()
    if "stiffener_share" in columns:
        columns["stiffener_share"] = columns["stiffener_share"] * (1 - gained)
    for name, place in (("y", centre.real), ("z", centre.imag)):
        if name in columns:
            columns[name] = between(columns[name], place, gained)
    parts = Parts.joined([drafts.parts, added])
    return drafts.changed(parts=parts[parts.element.argsort(kind="stable")], columns=columns)
