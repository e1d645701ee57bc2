"""Fit all the coefficients together, to the panels, the plating and the hulls."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from hullcollapse.utilities.arrays import Floats
from validation.calibration import hull_table, panel_fit, plating_fit
from validation.calibration.fitting import Coefficients, Fit, Term, damped, fit_all
from validation.calibration.hull_fit import HullRuns
from validation.calibration.ships import SHIP

Value = TypeVar("Value")
# The error of a ship counts this many times, because most users assess ships.
_SHIP_WEIGHT = 3.0
_OUTLIER_SCALE = 0.1


def joined_tables(
    of_panels: Mapping[str, Value], of_plating: Mapping[str, Value]
) -> dict[str, Value]:
    """Join two tables whose names overlap. `split` separates them again."""
    tables = zip(Coefficients._fields, (of_panels, of_plating), strict=True)
    return {f"{table}.{name}": value for table, values in tables for name, value in values.items()}


def split(joined: dict[str, float]) -> Coefficients:
    tables = Coefficients({}, {})
    for name, value in joined.items():
        table, term = name.split(".")
        getattr(tables, table)[term] = value
    return tables


class AllRuns:
    """The rows of the fit: first the panels, then the plating, and then the hulls."""

    def __init__(self) -> None:
        self.panels, self.plating = panel_fit.PanelRuns(), plating_fit.PlatingRuns()
        self.hulls = HullRuns(list(hull_table.usable()))
        self._weights = np.where(self.hulls.kinds == SHIP, _SHIP_WEIGHT, 1.0)
        counts = len(self.panels.lam), len(self.plating.groups), len(self._weights)
        self._rows = np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1])

    def errors(self, joined: dict[str, float]) -> Floats:
        c = split(joined)
        of_hulls = self._weights * damped(np.log(self.hulls.ratios(c)), _OUTLIER_SCALE)
        parts = self.panels.errors(c.panels), self.plating.errors(c.plating), of_hulls[:, None]
        width = max(part.shape[1] for part in parts)
        return np.vstack([np.pad(part, ((0, 0), (0, width - part.shape[1]))) for part in parts])

    def fit(self) -> Fit:
        """Choose the terms on the single elements, and then fit the chosen terms to every run."""
        terms: list[dict[str, Term]] = []
        starts: list[dict[str, float]] = []
        for alone, its_terms, hull_terms in (
            (self.panels.fit(), panel_fit.PEAK_TERMS | panel_fit.SHAPE_TERMS, panel_fit.HULL_TERMS),
            (self.plating.fit(), plating_fit.TERMS, plating_fit.HULL_TERMS),
        ):
            kept = {name: term for name, term in its_terms.items() if name not in alone.dropped}
            terms.append(kept | hull_terms)
            starts.append(alone.coefficients | {name: t.start for name, t in hull_terms.items()})
        groups = np.concatenate(self._rows)
        groups[self._rows[1]] = self._rows[1][0] + self.plating.groups
        return fit_all(self.errors, joined_tables(*terms), groups, joined_tables(*starts))

    def held_out(self, fit: Fit, ratios: Callable[[Coefficients], Floats], part: int) -> Floats:
        """Return the ratios of the panels (0), plating (1) or hulls (2), cross-validated."""
        of_part = replace(fit, folds=fit.folds[self._rows[part]])
        return of_part.held_out(lambda joined: ratios(split(joined)))
