"""The mean corrosion rates of tankers, from Paik, Lee, Hwang and Park (2003).

The values are unconfirmed: they were not checked against the paper.
"""

from typing import NamedTuple

from hullcollapse.model.wastage import FLANGE, PLATING, WEB
from hullcollapse.studies.life.places import (
    BILGE,
    BOTTOM,
    BULKHEAD,
    DECK,
    OPEN_AIR,
    SIDE_ABOVE,
    SIDE_BELOW,
    STRINGER,
    Surroundings,
)

# The coating life in years with which the rates were derived.
COATING_LIFE = 7.5
_TANKS = ("ballast", "cargo-oil")
CORROSIVE = {*_TANKS, "dry-bulk"}
# In mm a year, for each of the `_TANKS`.
PLATING_RATES = {
    BOTTOM: (0.0597, 0.0607),
    BILGE: (0.0619, 0.0414),
    DECK: (0.1084, 0.0581),
    SIDE_ABOVE: (0.0661, 0.0523),
    SIDE_BELOW: (0.0622, 0.0423),
    BULKHEAD: (0.1012, 0.0577),
    STRINGER: (0.1408, 0.0405),
}
LONGITUDINAL_RATES = {
    "bottom": {WEB: (0.1367, 0.0466), FLANGE: (0.1127, 0.0437)},
    # None is given for the flange in ballast, so it takes the web's.
    "deck": {WEB: (0.2403, 0.0716), FLANGE: (0.2403, 0.0588)},
    "side": {WEB: (0.1413, 0.0420), FLANGE: (0.0882, 0.0397)},
    "bulkhead": {WEB: (0.1960, 0.0550), FLANGE: (0.1782, 0.0508)},
}
_LONGITUDINALS_ON = {
    BOTTOM: "bottom",
    BILGE: "bottom",
    DECK: "deck",
    SIDE_ABOVE: "side",
    SIDE_BELOW: "side",
}


class PublishedRate(NamedTuple):
    rate: float
    # The row and the column of the table.
    basis: str
    # Whether the table is for the spaces that the member faces.
    applies: bool


def published_rate(surroundings: Surroundings, part: str) -> PublishedRate:
    """The rate of a plate, web or flange. Between two tanks it is the higher of their rates.

    A member that faces no tank takes the rate in ballast.
    """
    place, spaces = surroundings
    if place == STRINGER and OPEN_AIR in spaces:
        place = DECK
    if part == PLATING:
        row, rates = place, PLATING_RATES[place]
    else:
        kind = _LONGITUDINALS_ON.get(place, "bulkhead")
        row, rates = f"{kind} longitudinal", LONGITUDINAL_RATES[kind][part]
    faced = [(rate, tank) for rate, tank in zip(rates, _TANKS, strict=True) if tank in spaces]
    rate, tank = max(faced, default=(rates[0], _TANKS[0]))
    # Cargo and grabs wear a bulk hold, whatever lies behind its plating.
    return PublishedRate(rate, f"{row}, {tank}", bool(faced) and "dry-bulk" not in spaces)
