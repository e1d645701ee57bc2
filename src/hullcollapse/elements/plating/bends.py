"""The bends and folds within a field, and how well each holds the flats beside it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from hullcollapse.arrays import Floats, Integers, Mask, Rows, firsts
from hullcollapse.elements.blending import ramp
from hullcollapse.elements.plating.chains import Chain
from hullcollapse.elements.plating.girth import Pieces
from hullcollapse.elements.plating.skin import Skin
from hullcollapse.elements.shells import curved_share
from hullcollapse.sections.curvature import FOLD, KNUCKLE, signed_turn
from hullcollapse.sections.layout import SAME_POINT

FULL_FOLD, NEARLY_A_BEND = math.radians(12), math.radians(25)
# In √(R t): how far a free edge weakens curved plating.
_EDGE_ZONE = 3
# In thicknesses: a lip that stands out this little holds nothing, and from that much it does.
_LIP = (2, 6)


@dataclass(frozen=True, eq=False)
class Bends(Rows):
    """Bends and folds, in order, by their fields and stations. The shares are from 0 to 1.

    `holds` is how far one supports the flats beside it, `hard` how far it is a corner of its
    field, and `curved` how far its own plating has the strength of a shell.
    """

    field: Integers
    start: Floats
    end: Floats
    thickness: Floats
    holds: Floats
    hard: Floats
    curved: Floats


def find_bends(
    skin: Skin, pieces: Pieces, chain: Integers, start: Floats, end: Floats, free: Mask
) -> Bends:
    """Those of the fields that own the pieces. `free` says which of their two edges are free."""
    run = skin.girth.run
    folded = np.abs(np.angle(run[pieces.edge] / run[pieces.edge - 1])) > FOLD
    turning = (folded & ~firsts(pieces.owner)) | (skin.curvature[pieces.edge] > 0)
    rows = [
        (field, *bend)
        for field in dict.fromkeys(pieces.owner[turning].tolist())
        for bend in _of_field(
            skin,
            skin.girth.chains[chain[field]],
            float(start[field]),
            float(end[field]),
            free[field],
        )
    ]
    fields, *columns = np.array(rows, float).reshape(-1, 7).T
    return Bends(fields.astype(int), *columns)


def _of_field(
    skin: Skin, chain: Chain, start: float, end: float, edges: Mask
) -> Iterator[tuple[Any, ...]]:
    free = edges.tolist()
    for low, high, here, whole in _turns(chain, start, end):
        middle = (low + high) / 2
        t, firm = skin.steel.thickness(chain.edge_at(middle).plating), 1.0
        if high > low:
            radius, length = (high - low) / here, high - low
            zone = _EDGE_ZONE * math.sqrt(radius * t)
            low, high = max(low, start + zone * free[0]), min(high, end - zone * free[1])
            # A short bend beside a free edge is a lip, and shrinks to a point.
            low, high = (low, high) if low < high else (middle, middle)
            firm = float(curved_share(radius, t))
            firm *= ramp(high - low + zone, 0, min(length, 2 * zone))
        for is_free, lip in zip(free, (middle - start, end - middle), strict=True):
            if is_free:
                firm *= ramp(lip * math.sin(min(whole, math.pi / 2)) / t, *_LIP)
        holds = firm * ramp(here, FOLD, FULL_FOLD)
        hard, curved = (firm * ramp(turn, NEARLY_A_BEND, KNUCKLE) for turn in (here, whole))
        if holds or curved:
            yield low, high, t, holds, hard, curved


def _turns(chain: Chain, start: float, end: float) -> Iterator[tuple[float, float, float, float]]:
    """Each turn's stations, its angle between these two, and its whole angle."""
    stations, edges = chain.stations, chain.edges
    for arc, group in groupby(chain.indices(start, end), lambda index: edges[index].arc):
        own = list(group)
        if arc is None:
            for index in own[1:]:
                margin = SAME_POINT * edges[index].plating.gauge
                turn = abs(signed_turn(edges[index - 1], edges[index]))
                if turn > FOLD and start + margin < stations[index] < end - margin:
                    yield stations[index], stations[index], turn, turn
            continue
        limits = [(max(stations[i], start), min(stations[i + 1], end)) for i in own]
        total = sum(edges[i].curvature * (b - a) for i, (a, b) in zip(own, limits, strict=True))
        if total > 1e-9:
            yield limits[0][0], limits[-1][1], arc.turn * total / arc.total_curvature, arc.turn
