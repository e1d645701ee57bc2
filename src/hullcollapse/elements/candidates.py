"""Elements in the making: their steel, and the columns that shape their curves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullcollapse.elements.elements import FLAT_EDGES, IN_FLAT, Elements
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

Columns = dict[str, NDArray[Any]]
_MOST_LEVELS = 32
_OF_FLAT = (*IN_FLAT, *FLAT_EDGES)
# A draft that lacks these lies at its centroid. Any other column that it lacks is zero.
_PLACE = ("y", "z")


@dataclass(frozen=True, eq=False)
class ElementCandidates:
    """A row for each. The parts are in the order of their `element`, which is their draft's row."""

    chain: Integers
    parts: Parts
    columns: Columns
    row_findings: dict[FindingType, Mask]
    # The share of its parts' thickness that each has.
    weight: Floats

    @classmethod
    def of(
        cls,
        chain: Integers,
        parts: Parts,
        columns: Columns,
        row_findings: dict[FindingType, Mask] | None = None,
    ) -> "ElementCandidates":
        raised = {
            finding_type: where
            for finding_type, where in (row_findings or {}).items()
            if where.any()
        }
        return cls(chain, parts, columns, raised, np.ones(len(chain)))

    @classmethod
    def joined(
        cls, tables: Sequence["ElementCandidates"], keys: Integers | None = None
    ) -> "ElementCandidates":
        """End to end, or in the order of the keys."""
        sizes = [len(one) for one in tables]

        def column(name: Any, of: Iterable[dict[Any, Any]], lacking: Any) -> NDArray[Any]:
            each = zip(of, sizes, strict=True)
            return np.concatenate(
                [own[name] if name in own else np.full(n, lacking) for own, n in each]
            )

        columns, row_findings = (
            [one.columns for one in tables],
            [one.row_findings for one in tables],
        )
        starts = np.cumsum([0, *sizes])
        parts = [
            one.parts.changed(element=one.parts.element + start)
            for one, start in zip(tables, starts, strict=False)
        ]
        whole = cls(
            np.concatenate([one.chain for one in tables]),
            Parts.joined(parts),
            {
                name: column(name, columns, np.nan if name in _PLACE else 0)
                for name in _keys(columns)
            },
            {
                finding_type: column(finding_type, row_findings, False)
                for finding_type in _keys(row_findings)
            },
            np.concatenate([one.weight for one in tables]),
        )
        return whole if keys is None else whole[keys.argsort(kind="stable")]

    def __len__(self) -> int:
        return len(self.chain)

    def __getitem__(self, rows: Integers) -> "ElementCandidates":
        owner, part = matches(rows, self.parts.element)
        return ElementCandidates(
            self.chain[rows],
            self.parts[part].changed(element=owner),
            {name: values[rows] for name, values in self.columns.items()},
            {finding_type: where[rows] for finding_type, where in self.row_findings.items()},
            self.weight[rows],
        )

    def changed(self, **fields: Any) -> "ElementCandidates":
        return ElementCandidates(**vars(self) | fields)

    def total(self, of_parts: NDArray[Any]) -> Any:
        return totals(self.parts.element, of_parts, len(self))

    def centres(self) -> Points:
        """Of what carries load."""
        area = self.parts.effective_area
        return ratio(self.total(area * self.parts.centre), self.total(area)).astype(complex)


def _keys(tables: Iterable[dict[Any, Any]]) -> Iterable[Any]:
    return dict.fromkeys(key for table in tables for key in table)


def levels(shares: Iterable[float]) -> list[float]:
    """From 0 to 1, where some choice changes from yes to no."""
    cuts = {0.0, 1.0, *(round(share, 6) for share in shares)}
    if len(cuts) > _MOST_LEVELS:
        cuts = {round(cut * _MOST_LEVELS) / _MOST_LEVELS for cut in cuts}
    return sorted(cuts)


def blended(
    layers: Sequence[tuple[ElementCandidates, Floats | float, Floats | float]],
    by_chain: bool = False,
) -> ElementCandidates:
    """Share the steel between divisions, each of which holds from one level to the next.

    `by_chain` says that they number their chains alike.
    """
    every = ElementCandidates.joined([drafts for drafts, _, _ in layers])
    low, high = np.hstack([np.broadcast_arrays(*ends, one.chain)[:2] for one, *ends in layers])
    weight, likeliest = every.weight * (high - low), (low < 0.5) & (high >= 0.5)
    _, first, same = np.unique(_identities(every, by_chain), return_index=True, return_inverse=True)
    chosen = first.copy()
    chosen[same[likeliest]] = np.flatnonzero(likeliest)
    order = first.argsort()
    merged, whole = every[chosen[order]], totals(same, weight)
    # A corner that both divisions have is one element, with the mean of its two flats.
    for name in every.columns.keys() & _OF_FLAT:
        merged.columns[name] = (totals(same, every.columns[name] * weight) / whole)[order]
    shown = merged.parts.shown & likeliest[chosen[order]][merged.parts.element]
    return merged.changed(parts=merged.parts.changed(shown=shown), weight=whole[order])


def _identities(drafts: ElementCandidates, by_chain: bool) -> NDArray[np.void]:
    areas = drafts.parts.length * drafts.parts.thickness
    area = drafts.total(areas)
    centre = drafts.total(areas * drafts.parts.centre) / area
    shaping = (values for name, values in drafts.columns.items() if name not in _OF_FLAT)
    return as_keys(
        np.array(
            [drafts.chain * by_chain, area, centre.real, centre.imag, *shaping], float
        ).T.round(5)
    )


def finished(
    drafts: ElementCandidates, panel_names: Sequence[str]
) -> tuple[Elements, Parts, Findings]:
    """The elements, and all the parts. A draft in which nothing carries load is no element."""
    parts = drafts.parts
    parts = parts.changed(thickness=parts.thickness * drafts.weight[parts.element])
    areas = parts.effective_area
    area, centre = drafts.total(areas), drafts.centres()
    columns = drafts.columns | {
        "area": area,
        "yield_stress": ratio(drafts.total(areas * parts.yield_stress), area),
        "modulus": ratio(drafts.total(areas * parts.modulus), area),
    }
    for name, usual in zip(_PLACE, (centre.real, centre.imag), strict=True):
        own = columns.get(name, usual)
        columns[name] = np.where(np.isnan(own), usual, own)
    elements, loaded = Elements.from_columns(panel_names, columns), area > 0
    if not loaded.all():
        elements = elements[loaded]
        number = np.where(loaded, loaded.cumsum() - 1, NO_ELEMENT)
        parts = parts.changed(element=number[parts.element])
    told = RowFindings(np.arange(len(elements)))
    for finding_type, where in sorted(
        drafts.row_findings.items(), key=lambda row_finding: (row_finding[1] & loaded).argmax()
    ):
        told.add(finding_type(), where[loaded])
    return elements, parts, told.findings(elements, told.rows)
