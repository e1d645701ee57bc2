"""Find the lightest combination whose margins are all 0 or more, without trying them all.

Weight is a sum over the variables, and each margin nearly is. So changing one variable at a time
gives a forecast of every combination. The forecast only chooses what to try: every verdict is real.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from hullcollapse.utilities.arrays import Floats, Integers

# A place in each variable's values.
Choice = tuple[int, ...]
# Up to so many that could still be better are all tried, which proves the answer.
FEW = 60
_MOST_COUNTED = 1_000_000
# Forecasts are made about so many centres at most, each for so many combinations and trials.
_ROUNDS, _FORECAST, _TRIALS = 6, 20_000, 16
# Of a margin: the least error that a forecast is allowed, and that at which it is made anew.
_DOUBT, _POOR = 0.0005, 0.01
# The share of the further changes by which it may be out.
_INTERPLAY = 0.2
# In the forecast's programme, what a shortfall costs against the whole range of weight.
_PENALTY = 1e4


@dataclass(frozen=True, eq=False)
class Variable:
    """Its values are in order of `weight`. Between `sizes`, a margin can be interpolated."""

    weight: Floats
    sizes: Floats | None


class Search:
    """`margins` gives one for each check, or None if the combination cannot be analysed."""

    def __init__(
        self, variables: Sequence[Variable], margins: Callable[[Choice], Floats | None]
    ) -> None:
        self._variables, self._margins = variables, margins
        self._shape = [len(one.weight) for one in variables]
        self.tried: dict[Choice, Floats | None] = {}

    @property
    def expected(self) -> int:
        """About how many will be tried."""
        probes = sum(
            n if one.sizes is None else min(n, 4)
            for one, n in zip(self._variables, self._shape, strict=True)
        )
        return min(math.prod(self._shape), 2 * (probes + _TRIALS))

    def weight(self, choice: Choice) -> float:
        return float(sum(one.weight[i] for one, i in zip(self._variables, choice, strict=True)))

    def least(self, choice: Choice) -> float:
        """Its least margin. It is tried if it has not been."""
        if choice not in self.tried:
            self.tried[choice] = self._margins(choice)
        margins = self.tried[choice]
        return -math.inf if margins is None else float(margins.min())

    @property
    def best(self) -> Choice:
        """The lightest that passes, or else the nearest to it."""
        return min(
            self.tried,
            key=lambda one: (-min(self.least(one), 0), self.weight(one), -self.least(one)),
        )

    def run(self) -> bool:
        """Whether the best is proven so, since all that could be better have been tried."""
        centre, centres = tuple(n - 1 for n in self._shape), set[Choice]()
        self.least(centre)
        while (
            (rivals := self._rivals()) is None and centre not in centres and len(centres) < _ROUNDS
        ):
            centres.add(centre)
            centre = self._follow(*self._forecast(centre)) or self.best
        for choice in rivals or ():
            if self.least(choice) >= 0:
                break
        return rivals is not None

    def _heaviest_wanted(self) -> float:
        best = self.best
        return self.weight(best) - 1e-9 if self.least(best) >= 0 else math.inf

    def _rivals(self) -> list[Choice] | None:
        """The untried ones that could be better, lightest first; or None if they are many."""
        if math.prod(self._shape) > _MOST_COUNTED:
            return [] if self._heaviest_wanted() < self.weight((0,) * len(self._shape)) else None
        weights = reduce(np.add.outer, (one.weight for one in self._variables))
        lighter = np.argwhere(weights < self._heaviest_wanted())
        if len(lighter) > len(self.tried) + FEW:
            return None
        rivals = [one for one in map(tuple, lighter.tolist()) if one not in self.tried]
        return sorted(rivals, key=self.weight) if len(rivals) <= FEW else None

    def _effects(self, centre: Choice, number: int) -> Floats:
        """The margins at each value of one variable, with the others as they are at the centre.
        NaN where it could not be analysed."""
        from scipy.interpolate import PchipInterpolator

        sizes, count, own = self._variables[number].sizes, self._shape[number], centre[number]
        places: Iterable[int] = range(count)
        if sizes is not None:
            places = sorted({0, max(own - 1, 0), own, min(own + 1, count - 1), count - 1})
        found = {i: self._probe((*centre[:number], i, *centre[number + 1 :])) for i in places}
        if sizes is not None and found[0] is None:
            # Too thin to analyse: find where that ends.
            low, high = 0, own
            while high - low > 1:
                middle = (low + high) // 2
                found[middle] = self._probe((*centre[:number], middle, *centre[number + 1 :]))
                low, high = (middle, high) if found[middle] is None else (low, middle)
        known = {i: margins for i, margins in sorted(found.items()) if margins is not None}
        table = np.full((count, len(known[own])), np.nan)
        if sizes is not None and len(known) > 1:
            smooth = PchipInterpolator(sizes[list(known)], list(known.values()), extrapolate=False)
            table = smooth(sizes)
        table[list(known)] = list(known.values())
        return table

    def _probe(self, choice: Choice) -> Floats | None:
        self.least(choice)
        return self.tried[choice]

    def _forecast(self, centre: Choice) -> tuple[Integers, Floats, Floats]:
        """The likeliest combinations, the least margin that each should have, and its doubt."""
        base = self._probe(centre)
        if base is None:
            return self._spread()
        effects = [self._effects(centre, number) - base for number in range(len(centre))]
        choices = _likeliest([one.weight for one in self._variables], effects, base)
        changes = np.array([effect[own] for effect, own in zip(effects, choices.T, strict=True)])
        # One change alone has been measured. It is two together that may not add up.
        sizes = np.abs(changes).max(axis=2)
        doubt = _DOUBT + _INTERPLAY * (sizes.sum(axis=0) - sizes.max(axis=0))
        return choices, (base + changes.sum(axis=0)).min(axis=1), doubt

    def _spread(self) -> tuple[Integers, Floats, Floats]:
        """With nothing to go by: from the heaviest to the lightest in even steps."""
        shares = np.linspace(1, 0, _TRIALS)
        return np.outer(shares, np.array(self._shape) - 1).round().astype(int), 0 * shares, shares

    def _follow(self, choices: Integers, forecast: Floats, doubt: Floats) -> Choice | None:
        """Try those that promise most. Gives the one at which the forecast proved poor, if any."""
        pairs = zip(self._variables, choices.T, strict=True)
        weights = np.sum([one.weight[own] for one, own in pairs], axis=0)
        fresh = np.array([one not in self.tried for one in map(tuple, choices.tolist())])
        error = 0.0
        for _ in range(_TRIALS):
            to_beat = min(self.least(self.best), 0)
            rivals = np.flatnonzero(
                fresh & (weights < self._heaviest_wanted()) & (forecast + error > to_beat - doubt)
            )
            if not len(rivals):
                break
            passing = rivals[forecast[rivals] + error >= 0]
            # The lightest that should pass; or else the one that comes nearest.
            i = (
                passing[weights[passing].argmin()]
                if len(passing)
                else rivals[forecast[rivals].argmax()]
            )
            choice, fresh[i] = tuple(choices[i].tolist()), False
            if (found := self.least(choice)) == -math.inf:
                continue
            if abs(found - forecast[i]) > _POOR:
                return choice
            error = found - forecast[i]
        return None


def _likeliest(weights: Sequence[Floats], effects: Sequence[Floats], base: Floats) -> Integers:
    """If values could be mixed, the lightest would be a linear programme's answer. Its reduced
    costs say how much each value must add to that, so these are the combinations that add least."""
    from scipy.optimize import linprog

    effect, weight = np.vstack(effects), np.concatenate(weights)
    owner = np.arange(len(weights)).repeat(list(map(len, weights)))
    usable = ~np.isnan(effect[:, 0])
    # The last unknown is the shortfall of the least margin.
    solved = linprog(
        np.append(weight[usable] / (np.ptp(weight) or 1), _PENALTY),
        A_ub=-np.column_stack([effect[usable].T, np.ones(len(base))]),
        b_ub=base,
        A_eq=np.append(owner[usable], -1) == np.arange(len(weights))[:, None],
        b_eq=np.ones(len(weights)),
    )
    costs = np.full(len(weight), np.inf)
    costs[usable] = solved.lower.marginals[:-1]
    choices, total = np.zeros((1, 0), int), np.zeros(1)
    for number in range(len(weights)):
        sums = np.add.outer(total, costs[owner == number])
        kept = np.argsort(sums, axis=None, kind="stable")[: min(_FORECAST, np.isfinite(sums).sum())]
        before, value = np.unravel_index(kept, sums.shape)
        choices, total = np.column_stack([choices[before], value]), sums[before, value]
    return choices
