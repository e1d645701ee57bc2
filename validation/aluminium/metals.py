"""Draw the alloys of a panel or a hull: built-in alloys in their usual pairs, or a user's own."""

from typing import NamedTuple

import numpy as np

import hullcollapse as hc
from validation.calibration.design import between

# The alloys of the plating and of the stiffeners. The most usual pair comes three times.
_PAIRS = (
    *[("5083-H116", "6082-T6")] * 3,
    ("5083-H116", "5083-H116"),
    ("5083-H111", "6082-T6"),
    ("5083-H111", "5083-H111"),
    ("5086-H116", "6061-T6"),
    ("5383-H116", "5383-H116"),
    ("5754-H111", "5754-H111"),
    ("6005A-T6", "6005A-T6"),
    ("6082-T6", "6082-T6"),
)
# The ranges of a user's alloy, in MPa and mm. They include the built-in alloys.
RANGES = {
    "proof_stress": (80.0, 300.0),
    "exponent": (5.0, 40.0),
    "softening": (0.0, 0.6),
    "haz_width": (0.0, 50.0),
}


class Metals(NamedTuple):
    plating: hc.Material
    stiffeners: hc.Material
    # The width of the zones in mm, or None for the default.
    haz_width: float | None
    extruded: bool


def draw_metals(random: np.random.Generator) -> Metals:
    if random.random() < 0.6:
        pair = _PAIRS[random.integers(len(_PAIRS))]
        plating, stiffeners = (hc.Material(alloy=name) for name in pair)
    else:
        plating = _users_alloy(random, random.uniform(*RANGES["proof_stress"]))
        proof = np.clip(plating.yield_stress * random.uniform(0.7, 1.5), *RANGES["proof_stress"])
        stiffeners = _users_alloy(random, proof) if random.random() < 0.4 else plating
    width = round(random.uniform(*RANGES["haz_width"])) if random.random() < 0.6 else None
    return Metals(plating, stiffeners, width, plating == stiffeners and random.random() < 0.25)


def _users_alloy(random: np.random.Generator, proof: float) -> hc.Material:
    return hc.Material(
        yield_stress=round(proof),
        welded_yield=round(proof * (1 - random.uniform(*RANGES["softening"]))),
        exponent=round(between(random.random(), *RANGES["exponent"]), 1),
    )
