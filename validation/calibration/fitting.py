"""Least squares within limits, with each optional term kept only if cross-validation wants it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from hullcollapse.utilities.arrays import Floats, Integers, Mask

FOLDS = 5
# Terms are dropped until the cross-validated error is this share above its least.
_WORTH = 0.02
# Coefficients give a row of errors for each run.
Errors = Callable[[dict[str, float]], Floats]


class Term(NamedTuple):
    """A coefficient's first guess and limits. An optional one has its value when `off`."""

    start: float
    low: float = -np.inf
    high: float = np.inf
    off: float | None = None


@dataclass(frozen=True, eq=False)
class Fit:
    coefficients: dict[str, float]
    dropped: tuple[str, ...]
    # For each run, the coefficients that were fitted without its fold; and that fold.
    without: list[dict[str, float]]
    folds: Integers

    def held_out(self, values: Callable[[dict[str, float]], Floats]) -> Floats:
        """Each run's values, from the fit that did not see it."""
        each = np.array([values(own) for own in self.without])
        return np.asarray(each[self.folds, np.arange(len(self.folds))])


def _solved(
    errors: Errors,
    terms: Mapping[str, Term],
    start: Mapping[str, float],
    rows: Mask,
    steps: int = 40,
) -> dict[str, float]:
    """Only `terms` move from their start."""

    def named(values: Floats) -> dict[str, float]:
        return dict(start) | dict(zip(terms, values.tolist(), strict=True))

    bounds = [term.low for term in terms.values()], [term.high for term in terms.values()]
    first = [start[name] for name in terms]
    found = least_squares(
        lambda x: errors(named(x))[rows].ravel(),
        first,
        bounds=bounds,
        ftol=1e-4,
        diff_step=1e-3,
        max_nfev=steps,
    )
    return named(found.x)


def _fit(
    errors: Errors,
    terms: Mapping[str, Term],
    start: Mapping[str, float],
    dropped: tuple[str, ...],
    folds: Integers,
) -> tuple[float, Fit]:
    kept = {name: term for name, term in terms.items() if name not in dropped}
    start = dict(start) | {name: terms[name].off or 0.0 for name in dropped}
    whole = _solved(errors, kept, start, folds >= 0)
    fit = Fit(
        whole, dropped, [_solved(errors, kept, whole, folds != k) for k in range(FOLDS)], folds
    )
    return float(np.sqrt(np.mean(fit.held_out(errors) ** 2))), fit


def _loss_without(errors: Errors, terms: Mapping[str, Term], fit: Fit, name: str) -> float:
    """The squared error on all the runs, after a few steps of the other terms."""
    kept = {other: term for other, term in terms.items() if other not in (*fit.dropped, name)}
    start = fit.coefficients | {name: terms[name].off or 0.0}
    return float(np.sum(errors(_solved(errors, kept, start, fit.folds >= 0, steps=5)) ** 2))


def select(errors: Errors, terms: Mapping[str, Term], groups: Integers) -> Fit:
    """Drop the least useful optional term, for as long as that costs next to nothing.

    The runs of a group stay in one fold.
    """
    folds = np.random.default_rng(0).permutation(groups.max() + 1)[groups] % FOLDS
    error, best = _fit(errors, terms, {n: term.start for n, term in terms.items()}, (), folds)
    while left := [
        n for n, term in terms.items() if term.off is not None and n not in best.dropped
    ]:
        useless = min(left, key=partial(_loss_without, errors, terms, best))
        own, fit = _fit(errors, terms, best.coefficients, (*best.dropped, useless), folds)
        if own > error * (1 + _WORTH):
            break
        error, best = min(error, own), fit
    return best
