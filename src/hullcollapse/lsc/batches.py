"""Divide many variants of a section and compute their curves in batches, which is faster."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from hullcollapse.elements.division import Division, Structure, divide_together
from hullcollapse.errors import InputError
from hullcollapse.lsc.curve_table import NO_LOWER_BOUND
from hullcollapse.lsc.curves import Curves, build_curves, build_together
from hullcollapse.lsc.registry import all_built_in, find_family
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner

# The maximum total of plate edges, stiffeners, element table rows and strips in one batch.
_MAX_MEMBERS = 10_000


@dataclass(eq=False)
class Variant:
    """One variant of a section, with its method and damage.

    If its batch could not supply its division or curves, the variant computes them itself. An error
    is therefore raised only by the variant that causes it.
    """

    structure: Structure
    method: Method
    damage: Damage | None = None
    # Any value by which the caller identifies the variant.
    label: Any = None
    runner: Runner = THIS_MACHINE
    _division: Division | None = None
    _curves: Curves | None = None

    def division(self) -> Division:
        """Return the variant's elements, dividing the section if its batch did not."""
        self._division = self._division or self.structure.divide(self.method, self.damage)
        return self._division

    def curves(self) -> Curves:
        """Return the variant's curves, computing them if its batch did not."""
        return self._curves or build_curves(
            self.division().elements, self.method, runner=self.runner
        )


def in_batches(variants: Iterable[Variant]) -> Iterator[Variant]:
    """Yield the variants in order, computing consecutive ones with the same method together."""
    batch = list[Variant]()
    for variant in variants:
        geometry, rows = variant.structure.geometry, variant.structure.section.elements
        size = len(geometry.edges) + len(geometry.stiffeners) + len(rows) + variant.method.strips
        if batch and (variant.method != batch[0].method or (len(batch) + 1) * size > _MAX_MEMBERS):
            yield from _prepared(batch)
            batch = []
        batch.append(variant)
    yield from _prepared(batch)


def _prepared(batch: list[Variant]) -> list[Variant]:
    """Give the variants their divisions and curves, where these can be computed together."""
    if len(batch) < 2:
        return batch
    method = batch[0].method
    with suppress(InputError):
        divisions = divide_together(
            [(variant.structure, variant.damage) for variant in batch], method
        )
        for variant, division in zip(batch, divisions, strict=True):
            variant._division = division
        if not all_built_in(method) or find_family(method.curve).slow:
            return batch
        built = build_together([division.elements for division in divisions], method)
        # If the plate formula fails for one element's unstiffened plating, every element of the
        # table loses its lower bound. Each variant must then compute its curves separately.
        if all(
            row_finding.finding.finding_type is not NO_LOWER_BOUND
            for row_finding in built[0].table.row_findings.found.values()
        ):
            for variant, curves in zip(batch, built, strict=True):
                variant._curves = curves
    return batch
