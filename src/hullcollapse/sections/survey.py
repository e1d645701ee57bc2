"""Compare a gauged ship with the same ship as built."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.sections.parts import Parts
from hullcollapse.sections.properties import Properties
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import METRE

# The deck zone and the bottom zone each cover this fraction of the depth.
ZONE = 0.1
# The deck is looked for within this fraction of the breadth from each side, to avoid a deckhouse.
_AT_SIDE = 0.1


@dataclass(frozen=True)
class Survey:
    """A comparison of the intact section as gauged and as built, which is a result's `survey`.

    Attributes
    ----------
    deck_zone_above_m : float
        The height above z = 0, in m, above which members count in the deck area. It is 10 % of
        the depth below the deck.
    bottom_zone_below_m : float
        The height above z = 0, in m, below which members count in the bottom area. It is 10 % of
        the depth above the bottom.
    new, gauged : dict of str to float
        The values as built and as gauged. Each key ends in its unit: the ultimate moments
        "hogging_kNm" and "sagging_kNm", the areas "deck_area_m2", "bottom_area_m2" and "area_m2",
        and the section moduli "deck_modulus_m3" and "keel_modulus_m3".
    loss : dict of str to float
        The loss of each value, as a fraction of the as-built value. The keys are those of `new`
        without their units, such as "deck_area".

    Examples
    --------
    >>> import hullcollapse as hc
    >>> shell = hc.Panel(
    ...     name="shell",
    ...     points=[(0, 0), (1000, 0), (1000, 1000), (0, 1000)],
    ...     strakes=[hc.Strake(thickness=20, gauged=18)],
    ... )
    >>> box = hc.Section(panels=[shell], symmetric=True, span=2000, material="AH32")
    >>> survey = hc.analyse(box, scantlings="gauged").survey
    >>> round(survey.new["area_m2"], 3), round(survey.gauged["area_m2"], 3)
    (0.12, 0.108)
    >>> round(survey.loss["area"], 2)
    0.1
    """

    deck_zone_above_m: float
    bottom_zone_below_m: float
    new: dict[str, float]
    gauged: dict[str, float]
    loss: dict[str, float]


# A section's parts, its properties, and its ultimate moments in kNm by direction.
Condition = tuple[Parts, Properties, dict[str, float]]


def compare_conditions(new: Condition, gauged: Condition) -> Survey:
    bottom, deck = (flange_level(new[0], new[1].neutral_axis_m * METRE, sign) for sign in (-1, 1))
    low, high = bottom + ZONE * (deck - bottom), deck - ZONE * (deck - bottom)

    def measures(
        parts: Parts, properties: Properties, moments: dict[str, float]
    ) -> dict[str, float]:
        return {
            **{f"{direction}_kNm": moment for direction, moment in moments.items()},
            "deck_area_m2": float(parts.effective_area @ _fraction_above(parts, high)) / METRE**2,
            "bottom_area_m2": float(parts.effective_area @ (1 - _fraction_above(parts, low)))
            / METRE**2,
            "area_m2": properties.area_m2,
            "deck_modulus_m3": properties.deck_modulus_m3,
            "keel_modulus_m3": properties.keel_modulus_m3,
        }

    new_values, gauged_values = measures(*new), measures(*gauged)
    loss = {without_unit(name): 1 - gauged_values[name] / new_values[name] for name in new_values}
    return Survey(high / METRE, low / METRE, new_values, gauged_values, loss)


def without_unit(name: str) -> str:
    return name.rpartition("_")[0]


def flange_level(parts: Parts, axis: float, sign: int) -> float:
    """The height of the deck (`sign` = 1) or of the bottom (`sign` = −1), in mm.

    This is the median height of the horizontal plating on that side of the neutral axis. It is
    weighted by the contribution to the moment of inertia, so that a coaming or a keel does not move
    it. If there is no such plating, the extreme height of the section is used.
    """
    run, arm = parts.end - parts.start, sign * (parts.centre.imag - axis)
    horizontal = parts.carries & parts.plating & (arm > 0) & (np.abs(run.imag) < np.abs(run.real))
    y = parts.centre.real
    at_side = horizontal & (np.minimum(y - y.min(), y.max() - y) < _AT_SIDE * np.ptp(y))
    if sign > 0 and at_side.any():
        horizontal = at_side
    weight, arm = (parts.effective_area * arm**2)[horizontal], arm[horizontal]
    if not horizontal.any():
        ends = np.stack([parts.start.imag, parts.end.imag])[:, parts.carries]
        return float(sign * np.max(sign * ends))
    order = np.argsort(arm)
    middle = np.searchsorted(np.cumsum(weight[order]), weight.sum() / 2)
    return axis + sign * float(arm[order][middle])


def _fraction_above(parts: Parts, z: float) -> Floats:
    return np.asarray(np.clip((parts.centre.imag - z) / parts.height + 0.5, 0, 1))
