"""Small, invented hulls to bend under shear. Each has few enough shells to run in minutes."""

from typing import Any, NamedTuple

import hullcollapse as hc
from validation.awkward import half, plate


class ShearHull(NamedTuple):
    """A section, and the direction in which it is bent."""

    direction: str
    # The shear forces of the runs are shares of this force, which is about the shear capacity.
    force_kN: float
    section: hc.Section


def _bars(profile: str, side: Any, **places: Any) -> dict[str, Any]:
    return {"stiffeners": [hc.Stiffeners(profile=profile, side=side, **places)]}


_STOCKY = half(
    600,
    "A",
    plate("bottom", 12, (0, 0), (1000, 0), **_bars("FB 80x10", "up", at_y=[200, 600])),
    plate("side", 8, (1000, 0), (1000, 1200), **_bars("FB 70x8", "inboard", at_z=[400, 800])),
    plate("deck", 10, (0, 1200), (1000, 1200), **_bars("FB 80x10", "down", at_y=[200, 600])),
)
_SLENDER = half(
    900,
    "AH36",
    plate("bottom", 12, (0, 0), (900, 0), **_bars("FB 110x12", "up", at_y=[300])),
    plate("side", 5, (900, 0), (900, 1800), **_bars("FB 90x9", "inboard", at_z=[600, 1200])),
    plate("deck", 12, (0, 1800), (900, 1800), **_bars("FB 110x12", "down", at_y=[300])),
)
_FRAMED = half(
    500,
    "A",
    plate("bottom", 10, (0, 0), (1000, 0)),
    plate("side", 6, (1000, 0), (1000, 1200)),
    plate("deck", 8, (0, 1200), (1000, 1200)),
)
_BULKHEADS = half(
    750,
    "AH32",
    plate("bottom", 11, (0, 0), (1250, 0), **_bars("FB 100x10", "up", at_y=[250])),
    plate("side", 8, (1250, 0), (1250, 1000), **_bars("FB 80x8", "inboard", at_z=[500])),
    plate("bulkhead", 5, (750, 0), (750, 1000), **_bars("FB 80x8", "inboard", at_z=[500])),
    plate("deck", 10, (0, 1000), (1250, 1000), **_bars("FB 100x10", "down", at_y=[250])),
)
_OPEN = half(
    750,
    "AH32",
    plate("bottom", 10, (0, 0), (1250, 0), **_bars("FB 100x10", "up", at_y=[250, 750])),
    plate("side", 7, (1250, 0), (1250, 1500), **_bars("FB 80x8", "inboard", at_z=[500, 1000])),
    plate("deck", 22, (750, 1500), (1250, 1500)),
)
_DOUBLE = half(
    500,
    "AH32",
    plate("bottom", 9, (0, 0), (1100, 0)),
    plate("inner bottom", 8, (0, 300), (1100, 300)),
    plate("girder", 6, (250, 0), (250, 300)),
    plate("side", 7, (1100, 0), (1100, 1300), **_bars("FB 70x8", "inboard", at_z=[800])),
    plate("inner side", 5, (750, 0), (750, 1300), **_bars("FB 70x8", "inboard", at_z=[800])),
    plate("deck", 12, (0, 1300), (1100, 1300), **_bars("FB 90x10", "down", at_y=[250])),
)
_LIGHT_BARS = _bars("FB 70x8", "inboard", at_z=[300, 800, 1300])
_LONG = half(
    1500,
    "AH36",
    plate("bottom", 10, (0, 0), (450, 0), **_bars("FB 120x12", "up", at_y=[225])),
    plate("side", 6, (450, 0), (750, 0, 250), (750, 1800), **_LIGHT_BARS),
    plate("deck", 12, (0, 1800), (750, 1800), **_bars("FB 130x12", "down", at_y=[250])),
)

HULLS = {
    "stocky box": ShearHull("sagging", 2445, _STOCKY),
    "slender box": ShearHull("sagging", 1945, _SLENDER),
    "pontoon": ShearHull("hogging", 1690, _FRAMED),
    "three cells": ShearHull("sagging", 2633, _BULKHEADS),
    "open hull": ShearHull("hogging", 3562, _OPEN),
    "double hull": ShearHull("hogging", 3646, _DOUBLE),
    "long span": ShearHull("sagging", 2924, _LONG),
}
