"""Bounded least squares, with optional terms kept only if cross-validation supports them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from hullcollapse.utilities.arrays import Floats, Integers, Mask

FOLDS = 5
# Terms are dropped until the cross-validated error is this share above its minimum.
_ALLOWED_RISE = 0.02
# A function from the coefficients to a row of errors for each run.
Errors = Callable[[dict[str, float]], Floats]


class Term(NamedTuple):
    """A coefficient's first guess and bounds. An optional term gets the value `off` if dropped."""

    start: float
    low: float = -np.inf
    high: float = np.inf
    off: float | None = None


@dataclass(frozen=True, eq=False)
class Fit:
    """Fitted coefficients, with the fits used to cross-validate them."""

    coefficients: dict[str, float]
    dropped: tuple[str, ...]
    # For each fold, the coefficients fitted without it.
    without: list[dict[str, float]]
    # The fold of each run.
    folds: Integers

    def held_out(self, values: Callable[[dict[str, float]], Floats]) -> Floats:
        """Return each run's values, computed from the fit that excluded that run."""
        by_fold = np.array([values(coefficients) for coefficients in self.without])
        return np.asarray(by_fold[self.folds, np.arange(len(self.folds))])


def _solved(
    errors: Errors,
    terms: Mapping[str, Term],
    start: Mapping[str, float],
    rows: Mask,
    steps: int = 40,
) -> dict[str, float]:
    """Fit the coefficients in `terms` to the given rows. The others keep their `start` values."""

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
    """Return the squared error on all runs without one term, after briefly refitting the others."""
    kept = {other: term for other, term in terms.items() if other not in (*fit.dropped, name)}
    start = fit.coefficients | {name: terms[name].off or 0.0}
    return float(np.sum(errors(_solved(errors, kept, start, fit.folds >= 0, steps=5)) ** 2))


def _folds(groups: Integers) -> Integers:
    return np.asarray(np.random.default_rng(0).permutation(groups.max() + 1)[groups] % FOLDS)


def damped(errors: Floats, scale: float) -> Floats:
    """Reduce the errors that exceed `scale`, so that a few outliers do not decide a fit."""
    return np.asarray(scale * np.arcsinh(errors / scale))


def fit_all(
    errors: Errors, terms: Mapping[str, Term], groups: Integers, start: Mapping[str, float]
) -> Fit:
    """Fit all the terms from their `start` values. For `groups`, see `select`."""
    return _fit(errors, terms, start, (), _folds(groups))[1]


def select(
    errors: Errors, terms: Mapping[str, Term], groups: Integers, fixed: Mapping[str, float]
) -> Fit:
    """Fit the terms, dropping the least useful optional ones while the error barely rises.

    Runs with the same number in `groups` stay in the same fold. `fixed` has the other coefficients.
    """
    start, folds = dict(fixed) | {name: term.start for name, term in terms.items()}, _folds(groups)
    error, best = _fit(errors, terms, start, (), folds)
    while optional := [
        n for n, term in terms.items() if term.off is not None and n not in best.dropped
    ]:
        least_useful = min(optional, key=partial(_loss_without, errors, terms, best))
        new_error, fit = _fit(
            errors, terms, best.coefficients, (*best.dropped, least_useful), folds
        )
        if new_error > error * (1 + _ALLOWED_RISE):
            break
        error, best = min(error, new_error), fit
    return best


class Coefficients(NamedTuple):
    """The two tables of `fitted.py`."""

    panels: dict[str, float]
    plating: dict[str, float]
