"""Refuse a cut in which members are piled on each other, or cross far more often than a hull's do.

Every pair that touches must be compared and joined, which would not end in reasonable time.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.tracing import Strip
from hullcollapse.files.cad.wording import named_at
from hullcollapse.sections.joining.network import NEAR, as_points

MOST_IN_ONE_PLACE = 20
# In mm: members this near are in one place.
_ONE_PLACE = 30.0
# A cut may have the first number of contacts between plates, and the second more for each plate.
# A hull has two or three for each.
_FREE_CONTACTS, _CONTACTS_TO_A_PLATE = 1_000, 6
# So many members are tried at once, so that a pile is found before all of its pairs are listed.
_BATCH = 20


def refuse_crowded_plates(plates: Sequence[Strip]) -> None:
    shapes, names = polylines.shapes([p.points for p in plates]), [p.name for p in plates]
    middles = shapely.line_interpolate_point(shapes, 0.5, normalized=True)
    # Narrow plates that lie side by side are not piled.
    reach = np.minimum(_ONE_PLACE, shapely.length(shapes) / 3)
    _refuse_pile("plates", shapes, middles, reach, names)
    first, second = _contacts(shapes, NEAR * np.array([plate.thickness for plate in plates]))
    meetings = shapely.get_point(shapely.shortest_line(shapes[first], shapes[second]), 0)
    _refuse_pile("plates", shapes, meetings, reach[first], [names[index] for index in first])


def _contacts(shapes: Any, reach: Any) -> Any:
    """Two rows of indices, with a column for each pair of plates that touch."""
    tree, found = shapely.STRtree(shapes), []
    most = _FREE_CONTACTS + _CONTACTS_TO_A_PLATE * len(shapes)
    count = 0
    for start in range(0, len(shapes), _BATCH):
        batch = slice(start, start + _BATCH)
        pairs = tree.query(shapes[batch], "dwithin", reach[batch]) + np.array([[start], [0]])
        found.append(pairs[:, pairs[0] < pairs[1]])
        if (count := count + found[-1].shape[1]) > most:
            raise InputError(
                f"the {len(shapes):,} plates at the cut touch or cross each other over {most:,} "
                "times, far more than a hull's do; check their thicknesses, and remove any copies"
            )
    return np.concatenate(found, axis=1)


def refuse_piled_longitudinals(roots: Sequence[complex], names: Sequence[str]) -> None:
    points = as_points(list(roots))
    _refuse_pile("longitudinals", points, points, np.full(len(roots), _ONE_PLACE), names)


def _refuse_pile(kind: str, shapes: Any, points: Any, reach: Any, names: Sequence[str]) -> None:
    tree = shapely.STRtree(shapes)
    for start in range(0, len(names), _BATCH):
        batch = slice(start, start + _BATCH)
        counts = np.bincount(tree.query(points[batch], "dwithin", reach[batch])[0], minlength=1)
        if counts.max() > MOST_IN_ONE_PLACE:
            index = start + int(counts.argmax())
            where = named_at(names[index], polylines.points_of(points[index])[0])
            raise InputError(
                f"{counts.max():,} {kind} lie on each other, one of them {where}; the limit is "
                f"{MOST_IN_ONE_PLACE}, so remove the copies and export the model again"
            )
