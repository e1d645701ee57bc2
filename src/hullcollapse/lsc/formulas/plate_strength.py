"""Apply a long-plate formula to plating that may be wide, be curved or have a free edge."""

from typing import Any

import numpy as np

from hullcollapse.elements import shells
from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.formulas.formula import ALLOYS_ONLY, RESERVATION, Formula, OutOfRange
from hullcollapse.lsc.formulas.plate_formulas import BUCKLING, OUTSTAND, frankland_1940
from hullcollapse.lsc.formulas.quantities import alloy_quantities
from hullcollapse.utilities.arrays import Floats, Mask

# Pressure alone collapses a long plate at this value of p E β²/σY². It reproduces the limits in
# Table 4 of Kim et al. 2022.
COLLAPSE_PRESSURE = 4.16
# Curved plating that reaches yield keeps its strength at larger strains. Plating that buckles this
# far below yield, as a ratio, follows the shell formula at λ√ε. Between them, the loss is blended.
_FULL_SOFTENING = 0.3
_COMPARE = f"{EITHER_WAY}: compare it with the result of another plate formula."

BEYOND_RANGE = FindingType(
    "formula-continued",
    BY_SHARE,
    "the plate formula `name` is extrapolated beyond its range",
    "{name} needs {range}; it was extrapolated in proportion to Frankland's formula for "
    "{elements}.",
    _COMPARE,
    brief="needs {range}; it was extrapolated in proportion to Frankland's formula for {elements}",
)


class Plates:
    """The plating of some elements, as equivalent long plates.

    A field is `wide` if its breadth w exceeds its length a, as with transverse framing.
    `field_beta` is based on the shorter side of the field. `beta` is the slenderness that is passed
    to a plate formula, and includes the factor for an outstand.
    """

    def __init__(self, elements: Elements) -> None:
        self.elements = e = elements
        breadth = e.spacing
        self.wide = (e.kind != STIFFENED) & (breadth > e.span * (1 + 1e-9))
        # The share a/w of a wide field that acts as a long plate.
        self.share = np.where(self.wide, e.span / breadth, 1.0)
        self.aspect = np.maximum(e.span / breadth, 1.0)
        short_side = np.where(self.wide, e.span, breadth)
        self.field_beta = short_side / e.thickness * np.sqrt(e.plate_yield / e.modulus)
        self.beta = self.field_beta * np.where(e.outstand, OUTSTAND, 1.0)
        # The β for lateral pressure. A wide outstand spans between its frames like any wide plate.
        self.pressure_beta = np.where(self.wide, self.field_beta, self.beta)
        self.pressure_ratio = e.pressure * e.modulus / e.plate_yield**2

    def field_strength(self, long_plate: Floats, strain: Floats) -> Floats:
        """Convert the strength f of the long plates to that of the actual fields, at each strain ε.

        A wide field has the strength (a/w) f + 0.1 (1 − a/w)(1 + 1/βE²)², with βE = β√ε. This is
        the plate buckling curve of CSR Pt 1 Ch 5 App 2.
        """
        share, beta_squared = self.share[:, None], self.field_beta[:, None] ** 2 * strain
        middle = 0.1 * (1 + 1 / beta_squared) ** 2
        strength = share * long_plate + (1 - share) * middle
        if self.elements.outstand.any():
            # However wide an outstand is, it keeps its strength as a column between its frames.
            column = (1 - share) * np.minimum(middle, BUCKLING / beta_squared)
            outstand = self.elements.outstand[:, None]
            strength = np.where(outstand, np.maximum(share * long_plate, column), strength)
        return np.asarray(np.minimum(strength, 1))

    @property
    def collapse_pressure(self) -> Floats:
        """The lateral pressure that collapses each plate with no other load, in MPa."""
        e = self.elements
        return np.asarray(
            COLLAPSE_PRESSURE * e.plate_yield**2 / (e.modulus * self.pressure_beta**2)
        )

    def refuse_collapsed(self) -> None:
        """Raise an `InputError` that names each plate which its pressure alone would collapse."""
        pressure, limit = self.elements.pressure, self.collapse_pressure
        problems = [
            f"a pressure of {pressure[i]:.4g} MPa alone collapses the plating of "
            f"{self.elements.describe(i)}, which can carry {limit[i]:.4g} MPa; "
            "thicken the plating or lower the pressure"
            for i in np.flatnonzero(pressure >= limit).tolist()
        ]
        if problems:
            raise InputError(*problems)


class PlateStrength:
    """The strength of some plates according to one plate formula."""

    def __init__(self, formula: Formula, plates: Plates, initial_deflection: float) -> None:
        self.formula, self.plates, self.deflection = formula, plates, initial_deflection
        self.limits = formula.ranges.get("beta", (0.0, np.inf))

    @property
    def extrapolated(self) -> Mask:
        """Whether each plate's β is outside the formula's range, so that it is extrapolated."""
        return (self.plates.beta < self.limits[0]) | (self.plates.beta > self.limits[1])

    def report(self, row_findings: RowFindings, strict: bool) -> None:
        """Add the formula's findings. With `strict`, refuse a plate that is out of range."""
        name, outside = self.formula.name, self.extrapolated
        if self.formula.caution:
            row_findings.add(RESERVATION(name=name, caution=self.formula.caution))
        if not outside.any():
            return
        limit = self.formula.limit("beta")
        if strict:
            i = int(outside.argmax())
            raise OutOfRange(
                f"{name} needs {limit}, which rules out {self.plates.elements.describe(i)} "
                f"(β {self.plates.beta[i]:.3g}); "
                "choose another plate formula, or turn off `strict`"
            )
        measure = Measure("beta", self.plates.beta, *self.limits)
        row_findings.add(BEYOND_RANGE(name=name, range=limit), outside, measure)

    def at(self, strain: Floats) -> Floats:
        """Return strength ÷ yield at slenderness β√ε, with a row per plate and a column per ε."""
        plates = self.plates
        beta = plates.beta[:, None] * np.sqrt(strain)
        strength = self._long_plate(beta, 0 * plates.pressure_ratio)
        if "pressure_ratio" in self.formula.parameters and plates.pressure_ratio.any():
            plates.refuse_collapsed()
            # The loss to pressure is found at the plate's actual β, and applied at every strain.
            actual = plates.pressure_beta[:, None]
            loaded, unloaded = (self._long_plate(actual, k * plates.pressure_ratio) for k in (1, 0))
            strength = strength * (loaded / unloaded)
        if plates.wide.any():
            strength = plates.field_strength(strength, strain)
        curved = (plates.elements.shell_radius > 0) & (plates.elements.kind != STIFFENED)
        if curved.any():
            flat = strength[curved]
            strength = strength.copy()
            strength[curved] = curved_strength(plates.elements[curved], flat, strain)
        return strength

    def _long_plate(self, beta: Floats, pressure_ratio: Floats) -> Floats:
        """Evaluate the formula. Outside its range of β, scale it in proportion to Frankland's."""
        formula, describe = self.formula, self.plates.elements.describe
        inside = np.clip(beta, *self.limits) if "beta" in formula.ranges else beta
        values: dict[str, Any] = {
            "beta": inside,
            "aspect": self.plates.aspect[:, None],
            "initial_deflection": self.deflection,
            "pressure_ratio": pressure_ratio[:, None],
        }
        if formula.for_alloys:
            elements = self.plates.elements
            if not elements.plate_exponent.all():
                raise self._refusal(ALLOYS_ONLY, int(elements.plate_exponent.argmin()))
            values |= {name: column[:, None] for name, column in alloy_quantities(elements).items()}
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
            f"{self.formula.name} {cause}, which rules out {element}; choose another plate formula"
        )
        error.reason = cause
        return error


def curved_strength(elements: Elements, flat: Floats, strain: Floats) -> Floats:
    """Return strength ÷ yield of curved plating at each strain, given its strength if `flat`.

    The shell strength is that of CSR Pt 1 Ch 8 Sec 5, Table 4. The plating is elastic up to that
    strength, and is never weaker than the same plating laid flat.
    """
    radius, thickness = elements.shell_radius, elements.thickness
    yield_strain = elements.plate_yield / elements.modulus
    lam = shells.shell_slenderness(radius, thickness, elements.span, yield_strain)
    lam, tube = lam[:, None], elements.tube_share[:, None]
    softening = np.minimum((1 - shells.shell_strength(lam, tube)) / _FULL_SOFTENING, 1)
    strain_factor = 1 + softening * np.maximum(strain - 1, 0)
    shell = shells.shell_strength(lam * np.sqrt(strain_factor), tube)
    curved = np.minimum(shell / np.minimum(strain, 1), 1)
    share = shells.curved_share(radius, thickness)[:, None]
    return np.asarray(flat + share * np.maximum(curved - flat, 0))
