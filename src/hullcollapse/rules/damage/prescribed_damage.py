"""Find the position at which a damage that a rule prescribes weakens the section most."""

from hullcollapse.analysis import solve, ultimate_moments
from hullcollapse.elements.division import Division, Structure
from hullcollapse.errors import InputError
from hullcollapse.lsc.batches import Variant, in_batches
from hullcollapse.model.ship import Particulars
from hullcollapse.result import Result
from hullcollapse.rules.checks import CalculationStep
from hullcollapse.rules.criteria import PrescribedDamage
from hullcollapse.running.runner import Runner
from hullcollapse.utilities.units import METRE

# If two positions give the same moment but for rounding, the first is taken.
_CLEARLY_LOWER = 1 - 2e-5
_ADVICE = "check breadth_m, depth_m and the axes of the section"


def worst_damage(
    structure: Structure,
    intact: Result,
    ship: Particulars,
    damage: PrescribedDamage,
    extents: tuple[CalculationStep, CalculationStep],
    runner: Runner,
) -> dict[str, Result] | str:
    """For each direction, the damaged result with the lowest moment; or why there is none."""
    method, worst = intact.method, dict[str, tuple[float, Division]]()
    across, up = (extent.value * METRE for extent in extents)
    positions = list(damage.positions(intact.solution.division, ship, across, up))
    positions = [
        known for known in positions if known.name in structure.worst_positions
    ] or positions
    variants = (Variant(structure, method, position, runner=runner) for position in positions)
    for variant in in_batches(variants):
        try:
            division = variant.division()
        except InputError:
            return f"the damage leaves no section that can resist bending: {_ADVICE}"
        if not len(division.lost):
            continue
        for direction, moment in ultimate_moments(variant.curves(), method).items():
            if direction not in worst or moment < _CLEARLY_LOWER * worst[direction][0]:
                worst[direction] = moment, division
    if not worst:
        return f"the damage misses the section: {_ADVICE}"
    results = {
        division: solve(division, method, intact=intact, runner=runner)
        for division in dict.fromkeys(division for _, division in worst.values())
    }
    return {direction: results[division] for direction, (_, division) in worst.items()}
