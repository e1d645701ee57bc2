"""A solid bar is area only: it joins the element that has the plating under it."""

from collections.abc import Sequence

import shapely

from hullcollapse.elements.drafts import Draft
from hullcollapse.elements.plating.chains import footings
from hullcollapse.elements.steel import Steel
from hullcollapse.sections.network import Edge, as_lines, as_points
from hullcollapse.sections.parts import Part
from hullcollapse.sections.placed import Stiffener

# Plating within this many mm is as near as the nearest.
_AS_NEAR = 1e-3


def with_solid_bars(
    drafts: Sequence[Draft], bars: Sequence[Stiffener], edges: Sequence[Edge], steel: Steel
) -> list[Draft]:
    """Where several drafts share that plating, or meet at the bar, they share the bar."""
    drafts = list(drafts)
    if not bars:
        return drafts
    plating = [(i, part) for i, draft in enumerate(drafts) for part in draft.parts if part.plating]
    tree = shapely.STRtree(as_lines([part for _, part in plating]))
    roots = as_points([bar.root for bar in bars])
    for (bar, footing), root in zip(footings(edges, bars), roots, strict=True):
        reach = shapely.distance(root, tree.geometries[tree.nearest(root)]) + _AS_NEAR
        hosts = {plating[i][0] for i in tree.query(root, "dwithin", reach)}
        (part,) = steel.stiffener_parts(bar, steel.thickness(edges[footing].plating))
        share = part._replace(thickness=part.thickness / sum(drafts[i].weight for i in hosts))
        for i in hosts:
            drafts[i] = _joined(drafts[i], share)
    return drafts


def _joined(host: Draft, bar: Part) -> Draft:
    columns, area = dict(host.columns), sum(part.effective_area for part in host.parts)
    kept = area / (area + bar.effective_area) if area else 0.0
    if "stiffener_share" in columns:
        columns["stiffener_share"] *= kept
    if "y" in columns:
        place = kept * complex(columns["y"], columns["z"]) + (1 - kept) * bar.centre
        columns |= {"y": place.real, "z": place.imag}
    return host._replace(parts=[*host.parts, bar], columns=columns)
