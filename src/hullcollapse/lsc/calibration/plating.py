"""The calibrated curve of a strip of a flat plate field.

The field acts as a column between its frames, with a stronger strip along each supported edge. See
"Calibrated curves" in `docs/methods.md`.
"""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.calibration.forms import (
    Coefficients,
    buckling_curve,
    logistic,
    plate_strength,
    wave_gain,
)
from hullcollapse.lsc.recipes.features import Features
from hullcollapse.utilities.arrays import Floats


@dataclass(frozen=True, eq=False)
class PlateFields:
    """Flat plate fields, with sizes in mm.

    `free`, `corners`, `restraint`, `gradient_relief` and `fold` are explained in `Elements`, and
    `wave` in `wave_gain`.
    """

    breadth: Floats
    span: Floats
    # β for each mm of breadth: √(σY/E) ÷ thickness.
    beta_per_mm: Floats
    free: Floats
    corners: Floats
    restraint: Floats
    gradient_relief: Floats
    fold: Floats
    wave: Floats | float = 0.0

    @classmethod
    def of(cls, elements: Elements) -> "PlateFields":
        free = np.where(elements.flat_breadth > 0, elements.flat_free, elements.outstand)
        beta_per_mm = np.sqrt(elements.plate_yield / elements.modulus) / elements.thickness
        return cls(
            elements.field_breadth,
            elements.span,
            beta_per_mm,
            free,
            elements.flat_corners,
            elements.restraint,
            elements.gradient_relief,
            elements.flat_fold,
        )

    @property
    def equivalent_breadth(self) -> Floats:
        """The breadth in mm. An outstand counts as half of a plate that is twice as broad."""
        return self.breadth * (1 + self.free)

    @property
    def beta(self) -> Floats:
        """The plate slenderness, based on the shorter of the length and the buckling breadth."""
        breadth = self.equivalent_breadth * (1 - self.gradient_relief)
        return np.minimum(breadth, self.span) * self.beta_per_mm


def _curve(c: Coefficients, name: str, peak: Floats) -> Features:
    """Return the features of the field as a "plate" or as a "column", given its peak stress."""
    terms = {"loss": 1 - peak}
    stiffness = peak + (1 - peak) * logistic(c, f"{name}_stiffness", terms)
    roundness_and_decay = (
        logistic(c, f"{name}_{feature}", terms) for feature in ("roundness", "decay")
    )
    return Features.rounded(stiffness, peak, *roundness_and_decay)


def strip_stress(
    c: Coefficients, fields: PlateFields, near: Floats, far: Floats, strain: Floats
) -> Floats:
    """Return the mean stress ÷ yield in a strip of each field, with a column for each strain.

    `near` and `far` are the shares of the field's breadth between the strip and each edge.
    """
    from hullcollapse.lsc.kernels.features import strips
    from hullcollapse.utilities.compiling import call

    beta, long_plate_share = fields.beta, np.minimum(fields.span / fields.equivalent_breadth, 1)
    narrow = np.maximum(1 - fields.equivalent_breadth / fields.span, 0)
    shift = fields.free * (c["free"] * long_plate_share + c["free_narrow"] * narrow)
    shift = shift - c["restraint"] * fields.restraint - wave_gain(c, fields.wave)
    plate = _curve(c, "plate", plate_strength(c, beta * np.exp(shift), fields.corners))
    peak = buckling_curve(beta / c["column_beta"], c["column_knee"], c["column_power"])
    curves = plate.rows, _curve(c, "column", peak).rows
    stress = call(strips, *curves, long_plate_share, fields.free, near, far, c["edge"], strain)
    if (folded := fields.fold > 0).any():
        # A shallow fold adds two strong strips like those at the edges. A field does not know where
        # its folds are, so their load is spread over its breadth.
        share, whole = long_plate_share[folded], np.zeros(folded.sum())
        supported = np.minimum(share * (1 + c["fold"] * fields.fold[folded]), 1)
        of_field = fields.free[folded], whole, whole, c["edge"], strain
        with_folds, without = (
            call(strips, *(rows[folded] for rows in curves), edges, *of_field)
            for edges in (supported, share)
        )
        stress[folded] = np.minimum(stress[folded] + with_folds - without, np.minimum(strain, 1))
    return stress


def bend_stress(c: Coefficients, e: Elements, strain: Floats) -> Floats:
    """Return the stress ÷ yield of a round bilge or gunwale, with a column for each strain."""
    slenderness = np.sqrt(e.plate_yield / e.modulus * e.shell_radius / e.thickness)
    peak = buckling_curve(slenderness / c["bend"], c["bend_knee"], 1)
    return _curve(c, "bend", peak).at(strain)
