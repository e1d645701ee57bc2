"""What a sizing may change: each variable's values, and what they weigh."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.model.section import Section
from hullcollapse.studies.sizing.search import Variable
from hullcollapse.studies.sizing.weighing import Scales
from hullcollapse.studies.sweeps.variations import (
    PARTS,
    Quantity,
    listed_values,
    parts_of,
    quantities,
    varied_section,
)
from hullcollapse.utilities import limits


@dataclass(frozen=True, eq=False)
class Axis:
    """Its `values` are in order of weight. `replaced` are the distinct sizes that its parts had."""

    text: str
    quantity: Quantity
    values: list[Any]
    replaced: list[Any]
    variable: Variable


def axes_of(section: Section, vary: Mapping[str, Iterable[Any]], scales: Scales) -> list[Axis]:
    given = listed_values(vary)
    if not 0 < len(given) <= limits.SIZED_VARIABLES:
        most = limits.SIZED_VARIABLES
        raise InputError(f"vary 1 to {most} thicknesses or profiles (found {len(given)})")
    texts, lists = dict(zip(quantities(given, section), given, strict=True)), {}
    for quantity, text in texts.items():
        with _naming(text):
            lists[quantity] = _values(quantity, given[text])
        for value in lists[quantity]:
            with _naming(f"{text}={value}"):
                varied_section(section, {quantity: value})
    # Each strake and group goes by one variable alone, so their weights add up.
    others, axes = {quantity: values[0] for quantity, values in lists.items()}, []
    for quantity, values in lists.items():
        text = texts[quantity]
        if not (replaced := _replaced(section, quantity, lists)):
            raise InputError(f"{text}: other variables size all of its parts; leave it out")
        weights = [scales.weight(varied_section(section, others | {quantity: v})) for v in values]
        ordered = [value for _, value in sorted(zip(weights, values, strict=True))]
        sizes = np.array(ordered) if quantity.name == "thickness" else None
        variable = Variable(np.sort(weights) - min(weights), sizes)
        axes.append(Axis(text, quantity, ordered, replaced, variable))
    return axes


@contextmanager
def _naming(what: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{what}: {error.problems[0]}") from None


def _values(quantity: Quantity, values: list[Any]) -> list[Any]:
    if quantity.name not in PARTS:
        raise InputError(f"only {' and '.join(PARTS)} can be sized; `sweep` varies others")
    if not 0 < len(values) <= limits.SIZED_VALUES:
        raise InputError(f"give 1 to {limits.SIZED_VALUES} values (found {len(values):,})")
    return list(dict.fromkeys(map(quantity.checked, values)))


def _replaced(section: Section, quantity: Quantity, every: Collection[Quantity]) -> list[Any]:
    """A part goes by the variable that names it most closely."""
    found = []
    for panel in filter(quantity.reaches, section.panels):
        rivals = [one for one in every if one.name == quantity.name and one.reaches(panel)]
        for number, size in enumerate(parts_of(panel, quantity.name), 1):
            own = (one for one in rivals if one.number in (None, number))
            closest = max(own, key=lambda one: (bool(one.number), bool(one.panel)), default=None)
            found += [size] * (closest == quantity)
    return list(dict.fromkeys(found))
