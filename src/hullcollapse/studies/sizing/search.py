"""Find the lightest feasible design among discrete values, without analysing every design.

A design is feasible if the margin of every check is 0 or more. The weight is a sum over the design
variables, and each margin is nearly such a sum. Changing one variable at a time from a centre
therefore gives an additive model that predicts the margins of every design. The predictions only
select the designs to analyse. Every verdict comes from a full analysis.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from hullcollapse.utilities.arrays import Floats, Integers

# For each variable, the index of its value.
Design = tuple[int, ...]
# If at most this many untried designs could be better, all are tried, which proves the optimum.
EXHAUSTIVE_LIMIT = 60
# A larger design space is not enumerated to count the designs that could be better.
_ENUMERATION_LIMIT = 1_000_000
# The maximum number of centres about which an additive model is built.
_MAX_CENTRES = 6
# About each centre, the maximum number of designs that are predicted, and that are then tried.
_MAX_PREDICTIONS, _MAX_TRIALS = 20_000, 16
# The minimum uncertainty of a predicted margin.
_MIN_UNCERTAINTY = 0.0005
# If a predicted margin has a larger error than this, the model is rebuilt about that design.
_MAX_PREDICTION_ERROR = 0.01
# The uncertainty due to interaction between variables, as a fraction of all the predicted effects
# except the largest.
_INTERACTION = 0.2
# In the linear programme, the penalty on a negative margin, relative to the range of the weights.
_PENALTY = 1e4


@dataclass(frozen=True, eq=False)
class SearchVariable:
    """A design variable as the search sees it, with its values in order of increasing `weight`.

    A margin can be interpolated between `thicknesses`. These are None for a choice of profiles.
    """

    weight: Floats
    thicknesses: Floats | None


class Search:
    """The search for the lightest feasible design.

    `margins` analyses a design. It returns one margin for each check, or None if the design cannot
    be analysed.
    """

    def __init__(
        self, variables: Sequence[SearchVariable], margins: Callable[[Design], Floats | None]
    ) -> None:
        self._variables, self._margins = variables, margins
        self._shape = [len(variable.weight) for variable in variables]
        self.tried: dict[Design, Floats | None] = {}

    @property
    def expected_trials(self) -> int:
        """A rough estimate of the number of designs that will be tried."""
        probes = sum(
            count if variable.thicknesses is None else min(count, 4)
            for variable, count in zip(self._variables, self._shape, strict=True)
        )
        return min(math.prod(self._shape), 2 * (probes + _MAX_TRIALS))

    def weight(self, design: Design) -> float:
        """Return the weight of a design, in excess of the lightest design."""
        indexed = zip(self._variables, design, strict=True)
        return float(sum(variable.weight[index] for variable, index in indexed))

    def lowest_margin(self, design: Design) -> float:
        """Return a design's lowest margin, or −∞ if the design cannot be analysed."""
        margins = self._try(design)
        return -math.inf if margins is None else float(margins.min())

    @property
    def best(self) -> Design:
        """The lightest feasible design so far, or else the design that is closest to feasible."""

        def rank(design: Design) -> tuple[float, float, float]:
            margin = self.lowest_margin(design)
            return -min(margin, 0), self.weight(design), -margin

        return min(self.tried, key=rank)

    def run(self) -> bool:
        """Search from the heaviest design, and return whether `best` is proven to be optimal."""
        centre, centres = tuple(count - 1 for count in self._shape), set[Design]()
        self._try(centre)
        while (
            (remaining := self._remaining_candidates()) is None
            and centre not in centres
            and len(centres) < _MAX_CENTRES
        ):
            centres.add(centre)
            centre = self._try_most_promising(*self._predict(centre)) or self.best
        for design in remaining or ():
            if self.lowest_margin(design) >= 0:
                break
        return remaining is not None

    def _try(self, design: Design) -> Floats | None:
        """Return a design's margins. Each design is analysed only once."""
        if design not in self.tried:
            self.tried[design] = self._margins(design)
        return self.tried[design]

    def _weight_to_beat(self) -> float:
        best = self.best
        return self.weight(best) - 1e-9 if self.lowest_margin(best) >= 0 else math.inf

    def _remaining_candidates(self) -> list[Design] | None:
        """Return the untried designs that could be better, lightest first, or None if too many."""
        if math.prod(self._shape) > _ENUMERATION_LIMIT:
            return [] if self._weight_to_beat() < self.weight((0,) * len(self._shape)) else None
        weights = reduce(np.add.outer, (variable.weight for variable in self._variables))
        lighter = np.argwhere(weights < self._weight_to_beat())
        if len(lighter) > len(self.tried) + EXHAUSTIVE_LIMIT:
            return None
        untried = [design for design in map(tuple, lighter.tolist()) if design not in self.tried]
        return sorted(untried, key=self.weight) if len(untried) <= EXHAUSTIVE_LIMIT else None

    def _margins_along(self, centre: Design, number: int) -> Floats:
        """Return the margins at each value of one variable, with the others held at the centre.

        Every profile is analysed. For a thickness, a few values are analysed and the others are
        interpolated. The margins are NaN where the design cannot be analysed.
        """
        from scipy.interpolate import PchipInterpolator

        def probe(index: int) -> Floats | None:
            return self._try((*centre[:number], index, *centre[number + 1 :]))

        thicknesses = self._variables[number].thicknesses
        count, central = self._shape[number], centre[number]
        indices: Iterable[int] = range(count)
        if thicknesses is not None:
            indices = sorted(
                {0, max(central - 1, 0), central, min(central + 1, count - 1), count - 1}
            )
        probed = {index: probe(index) for index in indices}
        if thicknesses is not None and probed[0] is None:
            # The thinnest value cannot be analysed, so bisect for the thinnest value that can.
            low, high = 0, central
            while high - low > 1:
                middle = (low + high) // 2
                probed[middle] = probe(middle)
                low, high = (middle, high) if probed[middle] is None else (low, middle)
        known = {index: margins for index, margins in sorted(probed.items()) if margins is not None}
        table = np.full((count, len(known[central])), np.nan)
        if thicknesses is not None and len(known) > 1:
            interpolate = PchipInterpolator(
                thicknesses[list(known)], list(known.values()), extrapolate=False
            )
            table = interpolate(thicknesses)
        table[list(known)] = list(known.values())
        return table

    def _predict(self, centre: Design) -> tuple[Integers, Floats, Floats]:
        """Return the most promising designs, their predicted lowest margins, and uncertainties."""
        base = self._try(centre)
        if base is None:
            return self._diagonal()
        effects = [self._margins_along(centre, number) - base for number in range(len(centre))]
        designs = _most_promising([variable.weight for variable in self._variables], effects, base)
        changes = np.array(
            [effect[indices] for effect, indices in zip(effects, designs.T, strict=True)]
        )
        # The effect of each variable alone is known. Only their combination is uncertain.
        magnitudes = np.abs(changes).max(axis=2)
        interaction = _INTERACTION * (magnitudes.sum(axis=0) - magnitudes.max(axis=0))
        return designs, (base + changes.sum(axis=0)).min(axis=1), _MIN_UNCERTAINTY + interaction

    def _diagonal(self) -> tuple[Integers, Floats, Floats]:
        """Return equally spaced designs from the heaviest to the lightest, in place of predictions.

        These are used if the centre cannot be analysed, so that no additive model can be built.
        """
        fractions = np.linspace(1, 0, _MAX_TRIALS)
        designs = np.outer(fractions, np.array(self._shape) - 1).round().astype(int)
        return designs, 0 * fractions, fractions

    def _try_most_promising(
        self, designs: Integers, predicted: Floats, uncertainty: Floats
    ) -> Design | None:
        """Try the designs that could be better. Stop at a poor prediction, and return its design.

        The error of each prediction is used to correct the next one.
        """
        indexed = zip(self._variables, designs.T, strict=True)
        weights = np.sum([variable.weight[indices] for variable, indices in indexed], axis=0)
        untried = np.array([design not in self.tried for design in map(tuple, designs.tolist())])
        error = 0.0
        for _ in range(_MAX_TRIALS):
            margin_to_beat = min(self.lowest_margin(self.best), 0)
            candidates = np.flatnonzero(
                untried
                & (weights < self._weight_to_beat())
                & (predicted + error > margin_to_beat - uncertainty)
            )
            if not len(candidates):
                break
            feasible = candidates[predicted[candidates] + error >= 0]
            if len(feasible):
                i = feasible[weights[feasible].argmin()]
            else:
                i = candidates[predicted[candidates].argmax()]
            design, untried[i] = tuple(designs[i].tolist()), False
            if (margin := self.lowest_margin(design)) == -math.inf:
                continue
            if abs(margin - predicted[i]) > _MAX_PREDICTION_ERROR:
                return design
            error = margin - predicted[i]
        return None


def _most_promising(weights: Sequence[Floats], effects: Sequence[Floats], base: Floats) -> Integers:
    """Return the designs that the additive model ranks best, one in each row.

    The linear relaxation, in which a variable may be a mixture of its values, gives a lower bound
    on the weight. The reduced cost of a value is the minimum weight that it adds to this bound. The
    designs with the lowest sums of reduced costs are returned.
    """
    from scipy.optimize import linprog

    effect, weight = np.vstack(effects), np.concatenate(weights)
    variable_of = np.arange(len(weights)).repeat(list(map(len, weights)))
    usable = ~np.isnan(effect[:, 0])
    # The last unknown is a slack variable: the amount by which the lowest margin is below zero.
    relaxation = linprog(
        np.append(weight[usable] / (np.ptp(weight) or 1), _PENALTY),
        A_ub=-np.column_stack([effect[usable].T, np.ones(len(base))]),
        b_ub=base,
        A_eq=np.append(variable_of[usable], -1) == np.arange(len(weights))[:, None],
        b_eq=np.ones(len(weights)),
    )
    reduced_costs = np.full(len(weight), np.inf)
    reduced_costs[usable] = relaxation.lower.marginals[:-1]
    designs, total = np.zeros((1, 0), int), np.zeros(1)
    for number in range(len(weights)):
        sums = np.add.outer(total, reduced_costs[variable_of == number])
        count = min(_MAX_PREDICTIONS, np.isfinite(sums).sum())
        kept = np.argsort(sums, axis=None, kind="stable")[:count]
        parent, index = np.unravel_index(kept, sums.shape)
        designs, total = np.column_stack([designs[parent], index]), sums[parent, index]
    return designs
