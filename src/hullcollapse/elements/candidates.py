"""Hold the candidates for elements, blend alternative divisions, and make the final elements.

A candidate is a set of rectangles of steel, with the columns that determine its load-shortening
curve. It becomes an element if any of its steel carries load.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullcollapse.elements.elements import FLAT_PLATE_COLUMNS, FLAT_PLATE_EDGES, Elements
from hullcollapse.elements.row_findings import RowFindings
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import FindingType
from hullcollapse.sections.parts import NO_ELEMENT, Parts
from hullcollapse.utilities.arrays import (
    Floats,
    Integers,
    Mask,
    Points,
    as_keys,
    matches,
    ratio,
    totals,
)

# Some of the columns of `Elements`, by name.
Columns = dict[str, NDArray[Any]]
# This limits the number of alternative divisions, and so the time that they take.
_MAX_RANGES = 32
# Two candidates that differ only in these columns are merged, and the columns are averaged.
_AVERAGED_COLUMNS = (*FLAT_PLATE_COLUMNS, *FLAT_PLATE_EDGES)
# A candidate without these columns, or with NaN in them, acts at its centroid. Any other column
# that a candidate lacks is zero.
_POSITION_COLUMNS = ("y", "z")


@dataclass(frozen=True, eq=False)
class ElementCandidates:
    """A table with a row for each candidate."""

    # The number of the candidate's chain of plating.
    chain: Integers
    # The rectangles of all candidates, sorted by `element`, which is the candidate's row.
    parts: Parts
    columns: Columns
    # The candidates that each type of finding applies to.
    row_findings: dict[FindingType, Mask]
    # The candidate's share of its parts' thickness. It is below 1 where divisions were blended.
    weight: Floats

    @classmethod
    def of(
        cls,
        chain: Integers,
        parts: Parts,
        columns: Columns,
        row_findings: dict[FindingType, Mask] | None = None,
    ) -> "ElementCandidates":
        """Make candidates with a weight of 1."""
        applicable = {
            finding_type: where
            for finding_type, where in (row_findings or {}).items()
            if where.any()
        }
        return cls(chain, parts, columns, applicable, np.ones(len(chain)))

    @classmethod
    def joined(
        cls, tables: Sequence["ElementCandidates"], sort_keys: Integers | None = None
    ) -> "ElementCandidates":
        """Join tables end to end, and sort the rows by `sort_keys` if those are given."""
        sizes = [len(table) for table in tables]

        def column(name: Any, of_tables: Iterable[dict[Any, Any]], default: Any) -> NDArray[Any]:
            return np.concatenate(
                [
                    present[name] if name in present else np.full(size, default)
                    for present, size in zip(of_tables, sizes, strict=True)
                ]
            )

        columns = [table.columns for table in tables]
        row_findings = [table.row_findings for table in tables]
        first_rows = np.cumsum([0, *sizes])
        parts = [
            table.parts.changed(element=table.parts.element + first_row)
            for table, first_row in zip(tables, first_rows, strict=False)
        ]
        whole = cls(
            np.concatenate([table.chain for table in tables]),
            Parts.joined(parts),
            {
                name: column(name, columns, np.nan if name in _POSITION_COLUMNS else 0)
                for name in _all_keys(columns)
            },
            {
                finding_type: column(finding_type, row_findings, False)
                for finding_type in _all_keys(row_findings)
            },
            np.concatenate([table.weight for table in tables]),
        )
        return whole if sort_keys is None else whole[sort_keys.argsort(kind="stable")]

    def __len__(self) -> int:
        return len(self.chain)

    def __getitem__(self, rows: Integers) -> "ElementCandidates":
        new_row, part = matches(rows, self.parts.element)
        return ElementCandidates(
            self.chain[rows],
            self.parts[part].changed(element=new_row),
            {name: values[rows] for name, values in self.columns.items()},
            {finding_type: where[rows] for finding_type, where in self.row_findings.items()},
            self.weight[rows],
        )

    def changed(self, **fields: Any) -> "ElementCandidates":
        return ElementCandidates(**vars(self) | fields)

    def total(self, of_parts: NDArray[Any]) -> Any:
        """Sum the values of the parts for each candidate."""
        return totals(self.parts.element, of_parts, len(self))

    def centroids(self) -> Points:
        """The centroid y + iz of each candidate's load-carrying area, in mm."""
        area = self.parts.effective_area
        return ratio(self.total(area * self.parts.centre), self.total(area)).astype(complex)


def _all_keys(tables: Iterable[dict[Any, Any]]) -> Iterable[Any]:
    return dict.fromkeys(key for table in tables for key in table)


def threshold_ranges(shares: Iterable[float]) -> list[tuple[float, float]]:
    """Split the range from 0 to 1 at each of these shares.

    Each share says how far some yes-or-no decision is "yes". For any one threshold, a decision is
    "yes" if its share exceeds that threshold. All thresholds in one range therefore give the same
    division, and the width of the range is that division's weight in `blend`. For example, a share
    of 0.3 gives the ranges (0, 0.3), in which the decision is "yes", and (0.3, 1).
    """
    limits = {0.0, 1.0, *(round(share, 6) for share in shares)}
    if len(limits) > _MAX_RANGES:
        limits = {round(limit * _MAX_RANGES) / _MAX_RANGES for limit in limits}
    return list(pairwise(sorted(limits)))


def blend(
    alternatives: Sequence[tuple[ElementCandidates, Floats | float, Floats | float]],
    same_chains: bool = False,
) -> ElementCandidates:
    """Share the steel between alternative divisions, each given with its range of thresholds.

    A candidate's weight is multiplied by the width of its range. Candidates that are identical in
    several divisions are merged. `same_chains` says that the divisions number their chains equally.
    """
    every = ElementCandidates.joined([candidates for candidates, _, _ in alternatives])
    low, high = np.hstack(
        [np.broadcast_arrays(*limits, candidates.chain)[:2] for candidates, *limits in alternatives]
    )
    weight = every.weight * (high - low)
    # Drawings show only the main division, which is the division at a threshold of 0.5.
    in_main = (low < 0.5) & (high >= 0.5)

    # One candidate represents each group of identical ones: that of the main division, if any.
    keys = _identity_keys(every, same_chains)
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    representative = first.copy()
    representative[group[in_main]] = np.flatnonzero(in_main)
    order = first.argsort()
    merged, group_weight = every[representative[order]], totals(group, weight)
    # A hard corner may lie in a different flat plate in each division, and is still one element.
    for name in every.columns.keys() & _AVERAGED_COLUMNS:
        merged.columns[name] = (totals(group, every.columns[name] * weight) / group_weight)[order]
    shown = merged.parts.shown & in_main[representative[order]][merged.parts.element]
    return merged.changed(parts=merged.parts.changed(shown=shown), weight=group_weight[order])


def _identity_keys(candidates: ElementCandidates, same_chains: bool) -> NDArray[np.void]:
    """A key for each candidate, which is equal if the area, centroid and columns are equal."""
    part_area = candidates.parts.length * candidates.parts.thickness
    area = candidates.total(part_area)
    centroid = candidates.total(part_area * candidates.parts.centre) / area
    chain = candidates.chain if same_chains else np.zeros(len(candidates))
    compared = [
        values for name, values in candidates.columns.items() if name not in _AVERAGED_COLUMNS
    ]
    table = np.array([chain, area, centroid.real, centroid.imag, *compared], float)
    return as_keys(table.T.round(5))


def make_elements(
    candidates: ElementCandidates, panel_names: Sequence[str]
) -> tuple[Elements, Parts, Findings]:
    """Make the elements, and return them with all parts and the findings about them.

    A candidate that carries no load does not become an element, but its parts are kept for drawing.
    """
    parts = candidates.parts
    parts = parts.changed(thickness=parts.thickness * candidates.weight[parts.element])
    part_area = parts.effective_area
    area, centroid = candidates.total(part_area), candidates.centroids()
    columns = candidates.columns | {
        "area": area,
        "yield_stress": ratio(candidates.total(part_area * parts.yield_stress), area),
        "modulus": ratio(candidates.total(part_area * parts.modulus), area),
    }
    for name, default in zip(_POSITION_COLUMNS, (centroid.real, centroid.imag), strict=True):
        given = columns.get(name, default)
        columns[name] = np.where(np.isnan(given), default, given)

    elements, carries_load = Elements.from_columns(panel_names, columns), area > 0
    if not carries_load.all():
        elements = elements[carries_load]
        element_number = np.where(carries_load, carries_load.cumsum() - 1, NO_ELEMENT)
        parts = parts.changed(element=element_number[parts.element])

    # Report the findings in the order of their first elements.
    row_findings = RowFindings(np.arange(len(elements)))
    for finding_type, where in sorted(
        candidates.row_findings.items(), key=lambda pair: (pair[1] & carries_load).argmax()
    ):
        row_findings.add(finding_type(), where[carries_load])
    return elements, parts, row_findings.findings(elements, row_findings.rows)
