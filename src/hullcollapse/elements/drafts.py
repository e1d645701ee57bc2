"""An element in the making: the steel that it is made of, and the columns that shape its curve."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from hullcollapse.elements.elements import Elements
from hullcollapse.sections.parts import NO_ELEMENT, Part, Parts

Item = TypeVar("Item")
Columns = dict[str, Any]


class Draft(NamedTuple):
    parts: Sequence[Part]
    columns: Columns


def mean(items: Sequence[Item], weights: Sequence[float], value: Callable[[Item], Any]) -> Any:
    return sum(value(item) * w for item, w in zip(items, weights, strict=True)) / sum(weights)


def finished(drafts: Sequence[Draft], panel_names: Sequence[str]) -> tuple[Elements, Parts]:
    """The elements, and all the parts. A draft in which nothing carries load is no element."""
    rows: list[Columns] = []
    owners: list[int] = []
    for parts, columns in drafts:
        loaded = [part for part in parts if part.carries]
        owners += [len(rows) if loaded else NO_ELEMENT] * len(parts)
        if not loaded:
            continue
        areas = [part.area for part in loaded]
        centre = mean(loaded, areas, lambda part: part.centre)
        rows.append(
            {
                "y": centre.real,
                "z": centre.imag,
                "area": sum(areas),
                "yield_stress": mean(loaded, areas, lambda part: part.yield_stress),
                "modulus": mean(loaded, areas, lambda part: part.modulus),
                "stiffener_share": mean(loaded, areas, lambda part: not part.plating),
                **columns,
            }
        )
    every = [part for draft in drafts for part in draft.parts]
    return Elements.from_rows(panel_names, rows), Parts.of(every, owners)
