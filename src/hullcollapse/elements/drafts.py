"""An element in the making: the steel that it is made of, and the columns that shape its curve."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np

from hullcollapse.elements.elements import FLAT_EDGES, IN_FLAT, Elements
from hullcollapse.elements.flags import Flags
from hullcollapse.remarks.gathering import Remarks
from hullcollapse.remarks.remark import Topic
from hullcollapse.sections.parts import NO_ELEMENT, Part, Parts

Item = TypeVar("Item")
Columns = dict[str, Any]
_MOST_LEVELS = 32
_OF_FLAT = (*IN_FLAT, *FLAT_EDGES)


class Draft(NamedTuple):
    parts: Sequence[Part]
    columns: Columns
    flags: tuple[Topic, ...] = ()
    # The share of the parts' thickness that it has.
    weight: float = 1.0


def mean(items: Sequence[Item], weights: Sequence[float], value: Callable[[Item], Any]) -> Any:
    return sum(value(item) * w for item, w in zip(items, weights, strict=True)) / sum(weights)


def blended(shares: Iterable[float], divide: Callable[[float], Iterable[Draft]]) -> list[Draft]:
    """Share the steel between divisions, where some choice lies between yes and no.

    `divide(level)` says yes to each choice whose share is above the level.
    """
    cuts = {0.0, 1.0, *(round(share, 6) for share in shares)}
    if len(cuts) == 2:
        return list(divide(0.5))
    if len(cuts) > _MOST_LEVELS:
        cuts = {round(cut * _MOST_LEVELS) / _MOST_LEVELS for cut in cuts}
    drafts: dict[Any, Draft] = {}
    weights = defaultdict[Any, float](float)
    # A corner that both divisions have is one element, with the mean of its two flats.
    flats = defaultdict[Any, Any](float)
    for low, high in pairwise(sorted(cuts)):
        for draft in divide((low + high) / 2):
            key = _identity(draft)
            if low < 0.5 <= high:
                drafts[key] = draft
            elif key not in drafts:
                drafts[key] = draft._replace(parts=[p._replace(shown=False) for p in draft.parts])
            weights[key] += draft.weight * (high - low)
            if IN_FLAT[0] in draft.columns:
                own = np.array([draft.columns[name] for name in _OF_FLAT])
                flats[key] += own * draft.weight * (high - low)
    for key, sums in flats.items():
        pairs = zip(_OF_FLAT, (sums / weights[key]).tolist(), strict=True)
        means = {name: value if name in FLAT_EDGES else value.real for name, value in pairs}
        drafts[key] = drafts[key]._replace(columns=drafts[key].columns | means)
    return [draft._replace(weight=weights[key]) for key, draft in drafts.items()]


def _identity(draft: Draft) -> Any:
    areas = [part.area for part in draft.parts]
    centre = mean(draft.parts, areas, lambda part: part.centre)
    numbers = {"area": sum(areas), "across": centre.real, "up": centre.imag, **draft.columns}
    return frozenset(
        (name, round(value, 5)) for name, value in numbers.items() if name not in _OF_FLAT
    )


def finished(
    drafts: Sequence[Draft], panel_names: Sequence[str]
) -> tuple[Elements, Parts, Remarks]:
    """The elements, and all the parts. A draft in which nothing carries load is no element."""
    rows: list[Columns] = []
    every: list[Part] = []
    owners: list[int] = []
    flagged = defaultdict(list)
    for parts, columns, flags, weight in drafts:
        if weight != 1:
            parts = [part._replace(thickness=part.thickness * weight) for part in parts]
        every += parts
        loaded = [part for part in parts if part.efficiency]
        owners += [len(rows) if loaded else NO_ELEMENT] * len(parts)
        if not loaded:
            continue
        for flag in flags:
            flagged[flag].append(len(rows))
        areas = [part.effective_area for part in loaded]
        centre = mean(loaded, areas, lambda part: part.centre)
        rows.append(
            {
                "y": centre.real,
                "z": centre.imag,
                "area": sum(areas),
                "yield_stress": mean(loaded, areas, lambda part: part.yield_stress),
                "modulus": mean(loaded, areas, lambda part: part.modulus),
                **columns,
            }
        )
    elements, told = Elements.from_rows(panel_names, rows), Flags(np.arange(len(rows)))
    for topic, own in flagged.items():
        told.add(topic(), np.isin(told.rows, own))
    return elements, Parts.of(every, owners), told.remarks(elements, told.rows)
