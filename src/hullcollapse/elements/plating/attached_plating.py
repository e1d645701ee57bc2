"""Collect the attached plating at each stiffener, and decide whether the stiffener supports it.

`fields.py` gives the breadth that a stiffener gets from the field on each side. This module joins
the two sides. It also judges from the column slenderness λ whether the stiffener is stiff enough to
be a support ("Small stiffeners" in docs/theory.md). `stiffened.py` then makes the elements.
"""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.beam_column import column_slenderness, outline_slenderness
from hullcollapse.elements.blending import ramp
from hullcollapse.elements.plating.chains import STIFFENER
from hullcollapse.elements.plating.fields import AFTER, BEFORE, END, START, Fields
from hullcollapse.elements.plating.supports import Supports
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Rows, greatest, matches

# A stiffener gives no support at the first λ, and full support at the second. The column λ and the
# outline λ are both tried, and the better result counts.
_COLUMN_SLENDERNESS, _OUTLINE_SLENDERNESS = (2.2, 1.5), (2.7, 2.0)


@dataclass(frozen=True, eq=False)
class AttachedPlating(Rows):
    """A row for each *location*: a support with one or more stiffeners, other than a corner."""

    # The location's row in `Supports`, and the number of its chain.
    support: Integers
    chain: Integers
    # The positions between which the plating is attached, in mm. Each array has two columns, for
    # the plating before and after the stiffener.
    start: Floats
    end: Floats
    # Whether the stiffener is on the edge of the plating, or a field beside it has a free edge.
    at_free_edge: Mask
    # The breadth that sets the plate slenderness β, in mm. A free edge may cut the attached
    # plating short, but does not reduce this breadth.
    spacing: Floats
    # The thickness and breadth of the plating that the stiffener has to support, in mm.
    supported_thickness: Floats
    supported_breadth: Floats

    @classmethod
    def of(cls, fields: Fields, supports: Supports) -> "AttachedPlating":
        support = np.flatnonzero(supports.kind == STIFFENER)
        # These arrays have two rows, for the field before and the field after each location.
        field = fields.beside_support[:, support]
        has_field = field >= 0
        has_free_edge = fields.has_free_edge[field] & has_field
        # The stiffener lies at the end of the field before it, and the start of the field after it.
        near_side = ([[END], [START]], field)
        attached = fields.attached_breadth[near_side] * has_field
        half_spacing = np.where(has_free_edge, fields.nominal_breadth[near_side], attached)
        half_supported = np.minimum(fields.breadth, fields.length)[field] / 2 * has_field

        field_count = has_field.sum(axis=0)
        # Both are the stiffener's position, but they differ by one lap where a ring closes.
        before, after = fields.end[field[BEFORE]], fields.start[field[AFTER]]
        return cls(
            support=support,
            chain=supports.chain[support],
            start=np.array([before - attached[BEFORE], after]).T,
            end=np.array([before, after + attached[AFTER]]).T,
            at_free_edge=(field_count == 1) | has_free_edge[BEFORE] | has_free_edge[AFTER],
            spacing=half_spacing.sum(axis=0) * 2 / field_count,
            supported_thickness=(fields.thickness[near_side] * has_field).sum(axis=0) / field_count,
            supported_breadth=half_supported.sum(axis=0),
        )

    def intervals(self) -> tuple[Integers, Floats, Floats]:
        """The chain, start and end of each side's plating. Location i has rows 2i and 2i + 1."""
        return self.chain.repeat(2), self.start.ravel(), self.end.ravel()

    def support_shares(self, stiffeners: StiffenerColumns, support: Integers) -> Floats:
        """How far the best stiffener at each location supports the plating, from 0 to 1.

        `support` is each stiffener's row in `Supports`.
        """
        if not len(self):
            return np.zeros(0)
        location, stiffener = matches(self.support, support)
        *sizes, span, yield_strain = stiffeners.columns(
            lambda member, profile: [
                profile.web_height,
                profile.web_thickness,
                profile.flange_width,
                profile.flange_thickness,
                member.span,
                member.material.yield_stress / member.material.modulus,
            ]
        )[:, stiffener]
        breadth, thickness = self.supported_breadth[location], self.supported_thickness[location]
        angle = stiffeners.lean[stiffener]
        outline = outline_slenderness(sizes, thickness, span, yield_strain, angle)
        column = column_slenderness(sizes, breadth, thickness, span, yield_strain, angle)
        by_outline = ramp(outline, *_OUTLINE_SLENDERNESS)
        # Only the outline counts at a free edge. Thicker plating raises the column λ, and would
        # otherwise weaken the section by taking away the support of that edge.
        by_column = ramp(column, *_COLUMN_SLENDERNESS) * ~self.at_free_edge[location]
        return greatest(location, np.maximum(by_outline, by_column), len(self))
