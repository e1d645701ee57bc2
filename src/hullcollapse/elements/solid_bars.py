"""Add solid bars to the elements. A bar adds its area to the element under it, and no stiffness."""

from collections.abc import Sequence

import numpy as np
import shapely

from hullcollapse.elements.blending import interpolate
from hullcollapse.elements.candidates import ElementCandidates
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.sections.joining.near import as_shapes
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import Parts
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import ratio, totals

# Distances that differ by less than this, in mm, count as equal.
_TOLERANCE = 1e-3


def with_solid_bars(
    candidates: ElementCandidates,
    solid_bars: Sequence[Stiffener],
    edges: Sequence[Edge],
    scantlings: Scantlings,
) -> ElementCandidates:
    """Add each bar to the candidate that includes the plating nearest to it.

    Candidates that share that plating, or that meet at the bar, share the bar.
    """
    if not solid_bars:
        return candidates
    bars = StiffenerColumns(solid_bars, scantlings.profile)
    plating = candidates.parts[candidates.parts.plating]
    tree = shapely.STRtree(as_shapes(np.stack([plating.start, plating.end], axis=1)))
    roots = as_shapes(bars.root[:, None])
    distance = shapely.distance(roots, tree.geometries[tree.nearest(roots)]) + _TOLERANCE
    bar, part = tree.query(roots, "dwithin", distance)

    # A row for each pair of a bar and a candidate that gets a share of that bar.
    bar, candidate = np.unique([bar, plating.element[part]], axis=1)
    root_edges = [edges[number] for number in edges_under(edges, solid_bars)]
    plate_thickness = np.array([scantlings.thickness(edge.plating) for edge in root_edges])
    bar_parts = bars.parts(bar, plate_thickness[bar])
    total_weight = totals(bar, candidates.weight[candidate])[bar]
    bar_parts = bar_parts.changed(thickness=bar_parts.thickness / total_weight, element=candidate)

    # Update the columns that depend on the area.
    only_bars, columns = candidates.changed(parts=bar_parts), dict(candidates.columns)
    area, bar_area = (table.total(table.parts.effective_area) for table in (candidates, only_bars))
    bar_share, bar_centroid = ratio(bar_area, area + bar_area), only_bars.centroids()
    if "stiffener_share" in columns:
        columns["stiffener_share"] = columns["stiffener_share"] * (1 - bar_share)
    for name, coordinate in (("y", bar_centroid.real), ("z", bar_centroid.imag)):
        if name in columns:
            columns[name] = interpolate(columns[name], coordinate, bar_share)
    parts = Parts.joined([candidates.parts, bar_parts])
    return candidates.changed(parts=parts[parts.element.argsort(kind="stable")], columns=columns)
