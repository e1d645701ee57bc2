"""Find where a cut passes through a panel's openings, and where insert plates fill them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.plating import strips
from hullcollapse.files.cad.plating.overlaps import SAME_PLATE
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.cad.tracing import Strip
from hullcollapse.files.ocx.geometry.holes import stretches
from hullcollapse.files.ocx.members import OcxPanel, OcxPlate

# The start and end of each stretch, as distances along a line, in mm.
Stretches = list[tuple[float, float]]
# The maximum slope between an insert plate and the plate that it replaces.
_PARALLEL = 0.1


def openings(panel: OcxPanel, cuts: Sequence[tuple[OcxPlate, Points]], x: float) -> list[Stretches]:
    """Return the open stretches of each line. A plate's cut-out does not affect other plates."""
    lines, found = [line for _, line in cuts], [Stretches() for _ in cuts]
    for index, start, end in stretches(panel.holes.at(x), x, lines):
        found[index].append((start, end))
    of_plates = defaultdict(list)
    for index, (plate, _) in enumerate(cuts):
        of_plates[plate].append(index)
    for plate, indices in of_plates.items():
        for number, start, end in stretches(plate.holes.at(x), x, [lines[i] for i in indices]):
            found[indices[number]].append((start, end))
    return found


def steel_lines(panel: OcxPanel, x: float) -> list[Points]:
    """Return a panel's lines at x without its openings, from its plates' outlines alone."""
    met = (
        plate
        for plate in panel.plates
        if plate.contour.meets(x) and not plate.contour.is_transverse
    )
    cuts = [(plate, line) for plate in met for line in plate.contour.cut(x)]
    left = []
    for (_, line), opened in zip(cuts, openings(panel, cuts, x), strict=True):
        left += [part.points for part in strips.without(Strip(line, 1.0, ""), opened)]
    return left


def with_inserts(plating: Sequence[Strip]) -> tuple[list[Strip], list[str]]:
    """Return the plating without the openings that insert plates fill, and those plates' names."""
    steel = [strip for strip in plating if not strip.opening]
    tree = shapely.STRtree([strip.shape for strip in steel])
    kept, inserts = list[Strip](), list[str]()
    for strip in plating:
        filled = []
        if strip.opening:
            for index in tree.query(strip.shape, "dwithin", 3 * strip.thickness):
                covered = list(_covered(strip, steel[index]))
                filled += covered
                inserts += [steel[index].name for _ in covered]
        kept += strips.without(strip, filled)
    return kept, inserts


def _covered(opening: Strip, plate: Strip) -> Iterator[tuple[float, float]]:
    """Yield the start and end of each stretch of the opening that the plate fills."""
    reach = SAME_PLATE * (opening.thickness + plate.thickness) / 2
    common = opening.shape.intersection(plate.shape.buffer(reach, cap_style="flat"))
    for piece in shapely.get_parts(shapely.line_merge(common)):
        apart = polylines.distances(polylines.spread(polylines.points_of(piece), 8), plate.shape)
        # A girder that only crosses the opening diverges from it along the piece.
        if piece.length > reach and np.ptp(apart) < _PARALLEL * piece.length:
            yield polylines.stretch(opening.points, piece)
