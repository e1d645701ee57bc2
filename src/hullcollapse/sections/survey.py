"""A gauged ship against the new one."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.sections.parts import Parts
from hullcollapse.sections.properties import Properties
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import METRE

# The share of the depth that counts as deck, and as bottom.
ZONE = 0.1
# A deck is sought within this share of the breadth from each side, which a deckhouse leaves clear.
_AT_SIDE = 0.1


@dataclass(frozen=True)
class Survey:
    """`new` and `gauged` hold the same measures of the intact ship. `loss` is each one's, as a
    share of the new value, under its name without the unit."""

    deck_zone_above_m: float
    bottom_zone_below_m: float
    new: dict[str, float]
    gauged: dict[str, float]
    loss: dict[str, float]


# Its steel, its properties, and its ultimate moments in kNm by direction.
Condition = tuple[Parts, Properties, dict[str, float]]


def compared(new: Condition, gauged: Condition) -> Survey:
    bottom, deck = (_flange_level(new[0], new[1].neutral_axis_m * METRE, way) for way in (-1, 1))
    low, high = bottom + ZONE * (deck - bottom), deck - ZONE * (deck - bottom)

    def measures(parts: Parts, whole: Properties, moments: dict[str, float]) -> dict[str, float]:
        return {
            **{f"{way}_kNm": moment for way, moment in moments.items()},
            "deck_area_m2": float(parts.effective_area @ _above(parts, high)) / METRE**2,
            "bottom_area_m2": float(parts.effective_area @ (1 - _above(parts, low))) / METRE**2,
            "area_m2": whole.area_m2,
            "deck_modulus_m3": whole.deck_modulus_m3,
            "keel_modulus_m3": whole.keel_modulus_m3,
        }

    before, after = measures(*new), measures(*gauged)
    loss = {without_unit(name): 1 - after[name] / before[name] for name in before}
    return Survey(high / METRE, low / METRE, before, after, loss)


def without_unit(name: str) -> str:
    return name.rpartition("_")[0]


def _flange_level(parts: Parts, axis: float, way: int) -> float:
    """The median height of the level plating to one side of the axis, by what it adds to the
    inertia: so a coaming or a keel does not move it. With none, the steel's end."""
    run, arm = parts.end - parts.start, way * (parts.centre.imag - axis)
    level = parts.carries & parts.plating & (arm > 0) & (np.abs(run.imag) < np.abs(run.real))
    y = parts.centre.real
    at_side = level & (np.minimum(y - y.min(), y.max() - y) < _AT_SIDE * np.ptp(y))
    if way > 0 and at_side.any():
        level = at_side
    weight, arm = (parts.effective_area * arm**2)[level], arm[level]
    if not level.any():
        ends = np.stack([parts.start.imag, parts.end.imag])[:, parts.carries]
        return float(way * np.max(way * ends))
    order = np.argsort(arm)
    middle = np.searchsorted(np.cumsum(weight[order]), weight.sum() / 2)
    return axis + way * float(arm[order][middle])


def _above(parts: Parts, z: float) -> Floats:
    """The share of each part."""
    return np.asarray(np.clip((parts.centre.imag - z) / parts.height + 0.5, 0, 1))
