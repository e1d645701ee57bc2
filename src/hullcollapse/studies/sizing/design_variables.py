"""The design variables of a sizing, each with its candidate values in order of weight."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.model.section import Section
from hullcollapse.studies.sizing.search import SearchVariable
from hullcollapse.studies.sizing.weight import WeightModel
from hullcollapse.studies.sweeps.variations import (
    PARTS,
    Quantity,
    listed_values,
    part_sizes,
    quantities,
    varied_section,
)
from hullcollapse.utilities import limits


@dataclass(frozen=True, eq=False)
class DesignVariable:
    """A thickness or a profile that a sizing may change."""

    # As the user wrote it, such as "thickness@deck".
    name: str
    quantity: Quantity
    # The candidates, from the lightest to the heaviest.
    values: list[Any]
    # The distinct sizes that its strakes or stiffener groups have in the given section.
    given_sizes: list[Any]
    for_search: SearchVariable


def design_variables(
    section: Section, vary: Mapping[str, Iterable[Any]], weight_model: WeightModel
) -> list[DesignVariable]:
    """Check the variables in `vary`, and sort the values of each by the weight that they give."""
    given = listed_values(vary)
    if not 0 < len(given) <= limits.SIZED_VARIABLES:
        maximum = limits.SIZED_VARIABLES
        raise InputError(f"vary 1 to {maximum} thicknesses or profiles (found {len(given)})")
    names, candidates = dict(zip(quantities(given, section), given, strict=True)), {}
    for quantity, name in names.items():
        with _errors_prefixed(name):
            candidates[quantity] = _checked_values(quantity, given[name])
        for value in candidates[quantity]:
            with _errors_prefixed(f"{name}={value}"):
                varied_section(section, {quantity: value})
    # Each strake or stiffener group is sized by only one variable, so the weights are additive.
    baseline, variables = {quantity: values[0] for quantity, values in candidates.items()}, []
    for quantity, values in candidates.items():
        name = names[quantity]
        if not (given_sizes := _given_sizes(section, quantity, candidates)):
            raise InputError(
                f"{name}: more specific variables already size all of its parts; leave it out"
            )
        weights = [
            weight_model.objective(varied_section(section, baseline | {quantity: value}))
            for value in values
        ]
        ordered = [value for _, value in sorted(zip(weights, values, strict=True))]
        thicknesses = np.array(ordered) if quantity.name == "thickness" else None
        for_search = SearchVariable(np.sort(weights) - min(weights), thicknesses)
        variables.append(DesignVariable(name, quantity, ordered, given_sizes, for_search))
    return variables


@contextmanager
def _errors_prefixed(prefix: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{prefix}: {error.problems[0]}") from None


def _checked_values(quantity: Quantity, values: list[Any]) -> list[Any]:
    if quantity.name not in PARTS:
        raise InputError(
            f"only {' and '.join(PARTS)} can be sized; use `sweep` to vary other quantities"
        )
    if not 0 < len(values) <= limits.SIZED_VALUES:
        raise InputError(f"give 1 to {limits.SIZED_VALUES} values (found {len(values):,})")
    return list(dict.fromkeys(map(quantity.checked, values)))


def _given_sizes(section: Section, quantity: Quantity, varied: Collection[Quantity]) -> list[Any]:
    """Return the distinct sizes of the strakes or stiffener groups that `quantity` controls.

    Each of these parts is controlled by the most specific of the `varied` quantities that names it.
    """
    sizes = []
    for panel in filter(quantity.applies_to, section.panels):
        on_panel = [
            other for other in varied if other.name == quantity.name and other.applies_to(panel)
        ]
        for number, size in enumerate(part_sizes(panel, quantity.name), 1):
            on_part = (other for other in on_panel if other.number in (None, number))
            most_specific = max(
                on_part, key=lambda other: (bool(other.number), bool(other.panel)), default=None
            )
            if most_specific == quantity:
                sizes.append(size)
    return list(dict.fromkeys(sizes))
