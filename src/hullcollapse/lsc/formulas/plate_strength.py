"""A long-plate formula applied to real plating: wide, curved or with a free edge."""

from typing import Any

import numpy as np

from hullcollapse.elements import shells
from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.formulas.formula import Formula, OutOfRange
from hullcollapse.lsc.formulas.plate_formulas import BUCKLING, frankland_1940
from hullcollapse.utilities.arrays import Floats, Mask

# An outstand buckles as a supported plate this many times as slender.
OUTSTAND = np.sqrt(4 / 0.425)
# Pressure alone collapses a long plate at this value of p E β²/σY².
COLLAPSE_PRESSURE = 4.16
# Curved plating that falls this far short of yield is wholly brittle; that which reaches it, not.
_BRITTLE = 0.3
_COMPARE = f"{EITHER_WAY}: compare it with another plate formula's."

_CAUTION = FindingType(
    "formula-caution",
    BY_SHARE,
    "the formula `name` comes with a caution",
    "{name} serves {elements}, but {caution}.",
    _COMPARE,
    brief="{caution}",
)
CONTINUED = FindingType(
    "formula-continued",
    BY_SHARE,
    "the plate formula `name` is continued beyond its range",
    "{name} needs {range}; it was continued in proportion to Frankland's for {elements}.",
    _COMPARE,
    brief="needs {range}; it was continued in proportion to Frankland's for {elements}",
)


class Plates:
    """The plating of some elements, as the equivalent long plates."""

    def __init__(self, elements: Elements) -> None:
        self.elements = e = elements
        breadth = e.spacing
        self.wide = (e.kind != STIFFENED) & (breadth > e.span * (1 + 1e-9))
        # The share of a wide field that acts as a long plate.
        self.share = np.where(self.wide, e.span / breadth, 1.0)
        self.aspect = np.maximum(e.span / breadth, 1.0)
        short_side = np.where(self.wide, e.span, breadth)
        self.own_beta = short_side / e.thickness * np.sqrt(e.plate_yield / e.modulus)
        self.beta = self.own_beta * np.where(e.outstand, OUTSTAND, 1.0)
        # Under pressure, a wide outstand spans between its frames like any wide plate.
        self.loaded_beta = np.where(self.wide, self.own_beta, self.beta)
        self.pressure_ratio = e.pressure * e.modulus / e.plate_yield**2

    def widened(self, long: Floats, strain: Floats) -> Floats:
        """From the strength of the long plates to that of the real ones, at each strain."""
        share, square = self.share[:, None], self.own_beta[:, None] ** 2 * strain
        middle = 0.1 * (1 + 1 / square) ** 2
        strength = share * long + (1 - share) * middle
        if self.elements.outstand.any():
            # However wide an outstand is, it still stands between its frames as a column.
            column = (1 - share) * np.minimum(middle, BUCKLING / square)
            outstand = self.elements.outstand[:, None]
            strength = np.where(outstand, np.maximum(share * long, column), strength)
        return np.asarray(np.minimum(strength, 1))

    @property
    def collapse_pressure(self) -> Floats:
        e = self.elements
        return np.asarray(COLLAPSE_PRESSURE * e.plate_yield**2 / (e.modulus * self.loaded_beta**2))

    def refuse_collapsed(self) -> None:
        e, limit = self.elements, self.collapse_pressure
        problems = [
            f"a pressure of {e.pressure[i]:.4g} MPa alone collapses the plating of "
            f"{e.describe(i)}, which can take {limit[i]:.4g} MPa; thicken it or lower the pressure"
            for i in np.flatnonzero(e.pressure >= limit).tolist()
        ]
        if problems:
            raise InputError(*problems)


class PlateStrength:
    """One formula for some plates."""

    def __init__(self, formula: Formula, plates: Plates, initial_deflection: float) -> None:
        self.formula, self.plates, self.deflection = formula, plates, initial_deflection
        self.limits = formula.ranges.get("beta", (0.0, np.inf))

    @property
    def continued(self) -> Mask:
        return (self.plates.beta < self.limits[0]) | (self.plates.beta > self.limits[1])

    def report(self, row_findings: RowFindings, strict: bool) -> None:
        name, beyond = self.formula.name, self.continued
        if self.formula.caution:
            row_findings.add(_CAUTION(name=name, caution=self.formula.caution))
        if not beyond.any():
            return
        within = self.formula.limit("beta")
        if strict:
            i = int(beyond.argmax())
            raise OutOfRange(
                f"{name} needs {within}, which rules out {self.plates.elements.describe(i)} "
                f"(β {self.plates.beta[i]:.3g}); choose another plate formula, or drop --strict"
            )
        measure = Measure("beta", self.plates.beta, *self.limits)
        row_findings.add(CONTINUED(name=name, range=within), beyond, measure)

    def at(self, strain: Floats) -> Floats:
        """Strength ÷ yield at the slenderness β√ε: a row for each plate, a column for each ε."""
        plates = self.plates
        beta = plates.beta[:, None] * np.sqrt(strain)
        strength = self._long(beta, 0 * plates.pressure_ratio)
        if "pressure_ratio" in self.formula.parameters and plates.pressure_ratio.any():
            plates.refuse_collapsed()
            own = plates.loaded_beta[:, None]
            loaded, free = (self._long(own, k * plates.pressure_ratio) for k in (1, 0))
            strength = strength * (loaded / free)
        if plates.wide.any():
            strength = plates.widened(strength, strain)
        curved = (plates.elements.shell_radius > 0) & (plates.elements.kind != STIFFENED)
        if curved.any():
            flat = strength[curved]
            strength = strength.copy()
            strength[curved] = curved_strength(plates.elements[curved], flat, strain)
        return strength

    def _long(self, beta: Floats, pressure_ratio: Floats) -> Floats:
        formula, describe = self.formula, self.plates.elements.describe
        inside = np.clip(beta, *self.limits) if "beta" in formula.ranges else beta
        values: dict[str, Any] = {
            "beta": inside,
            "aspect": self.plates.aspect[:, None],
            "initial_deflection": self.deflection,
            "pressure_ratio": pressure_ratio[:, None],
        }
        for name, (low, high) in formula.ranges.items():
            outside = np.atleast_1d((values[name] < low) | (values[name] > high))
            if outside.any():
                raise self._refusal(f"needs {formula.limit(name)}", int(outside.argmax()))
        strength = np.minimum(formula.evaluate(values, describe), 1)
        if np.isnan(strength).any():
            i, j = np.argwhere(np.isnan(strength))[0]
            raise self._refusal(f"does not apply at β {beta[i, j]:.3g}", i)
        if inside is not beta:
            strength = np.minimum(strength * frankland_1940(beta) / frankland_1940(inside), 1)
        return np.asarray(strength)

    def _refusal(self, cause: str, row: int) -> OutOfRange:
        element = self.plates.elements.describe(row)
        error = OutOfRange(
            f"{self.formula.name} {cause}, which rules out {element}; choose another"
        )
        error.reason = cause
        return error


def curved_strength(e: Elements, flat: Floats, strain: Floats) -> Floats:
    """Curved plating is elastic up to its strength, and never weaker than it is when flat."""
    lam = shells.shell_slenderness(e.shell_radius, e.thickness, e.span, e.plate_yield / e.modulus)
    lam, tube = lam[:, None], e.tube_share[:, None]
    brittle = np.minimum((1 - shells.shell_strength(lam, tube)) / _BRITTLE, 1)
    later = 1 + brittle * np.maximum(strain - 1, 0)
    own = np.minimum(shells.shell_strength(lam * np.sqrt(later), tube) / np.minimum(strain, 1), 1)
    share = shells.curved_share(e.shell_radius, e.thickness)[:, None]
    return np.asarray(flat + share * np.maximum(own - flat, 0))
