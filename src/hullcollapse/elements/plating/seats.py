"""Where stiffeners stand between fields: what they take, and how far they hold the plating."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.beam_column import column_slenderness, outline_slenderness
from hullcollapse.elements.blending import ramp
from hullcollapse.elements.plating.chains import STIFFENER
from hullcollapse.elements.plating.fields import Fields
from hullcollapse.elements.plating.supports import Supports
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Rows, greatest, matches

# A bar holds no plating at the first λ, and does by the second: as the column that it is, or else
# by its outline.
_WEAK_COLUMN, _WEAK_OUTLINE = (2.2, 1.5), (2.7, 2.0)


@dataclass(frozen=True, eq=False)
class AttachedPlating(Rows):
    support: Integers
    chain: Integers
    # Of the plating that it takes, in a column for each side.
    start: Floats
    end: Floats
    at_edge: Mask
    # What sets the plating's slenderness. A free edge cuts its area short, but not that.
    spacing: Floats
    # Of the plating that its bars have to hold.
    thickness: Floats
    breadth: Floats

    @classmethod
    def of(cls, fields: Fields, supports: Supports) -> "AttachedPlating":
        support = np.flatnonzero(supports.kind == STIFFENER)
        field = fields.beside[:, support]
        there, facing = field >= 0, ([[1], [0]], field)
        sides, loose = there.sum(axis=0), fields.loose[field] & there
        taken = fields.taken[facing] * there
        before, after = fields.end[field[0]], fields.start[field[1]]
        halves = np.where(loose, fields.claims[facing], taken)
        return cls(
            support,
            supports.chain[support],
            np.array([before - taken[0], after]).T,
            np.array([before, after + taken[1]]).T,
            (sides == 1) | loose[0] | loose[1],
            halves.sum(axis=0) * 2 / sides,
            (fields.thickness[facing] * there).sum(axis=0) / sides,
            (np.minimum(fields.breadth, fields.length)[field] / 2 * there).sum(axis=0),
        )

    def holds(self, bars: StiffenerColumns, support: Integers) -> Floats:
        """How far the bars of each, which stand on these supports, are a support at all."""
        if not len(self):
            return np.zeros(0)
        seat, bar = matches(self.support, support)
        *size, span, strain = bars.columns(
            lambda one, size: [
                size.web_height,
                size.web_thickness,
                size.flange_width,
                size.flange_thickness,
                one.span,
                one.material.yield_stress / one.material.modulus,
            ]
        )[:, bar]
        rest = self.thickness[seat], span, strain, bars.lean[bar]
        outline = ramp(outline_slenderness(size, *rest), *_WEAK_OUTLINE)
        column = ramp(column_slenderness(size, self.breadth[seat], *rest), *_WEAK_COLUMN)
        # A lip is judged by its outline alone: a thicker plate must not cost a free edge its hold.
        return greatest(seat, np.maximum(outline, column * ~self.at_edge[seat]), len(self))
