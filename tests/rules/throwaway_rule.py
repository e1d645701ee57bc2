"""A whole class rule in one file: gross scantlings, no corrosion table and no damage cases."""

from hullcollapse.loads.load_cases import SEA
from hullcollapse.model.method import Method
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.checks import CalculationStep
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.rule import Rule


def _loads(ship):
    moment = ship.length_m**2 * ship.breadth_m
    wave = CalculationStep("T 1", "Mwv", "L² B", "", moment, "kNm")
    return {"wave_hogging": wave, "wave_sagging": wave}, []


THROWAWAY = Rule(
    name="throwaway",
    title="A rule for the tests",
    ship_types=("other",),
    method=Method(curve="csr", scantlings="gross"),
    corrosion_table=None,
    ranges=lambda ship: {"L": (ship.length_m, 20, 400)},
    loads=_loads,
    greatest_waves=(0.4, 0.6),
    criteria=lambda ship: [
        Criterion(SEA, direction, "T 2", {}, {"γW": 1.5}, {"γR": 1.25}) for direction in DIRECTIONS
    ],
    omitted=lambda ship: (),
)
