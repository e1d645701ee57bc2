"""Divide many variants of a section and build their curves in batches, which is quicker."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from hullcollapse.elements.division import Division, Structure, divide_together
from hullcollapse.errors import InputError
from hullcollapse.lsc.curve_table import NO_FLOOR
from hullcollapse.lsc.curves import Curves, build_curves, build_together
from hullcollapse.lsc.registry import all_built_in, find_family
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner

# Of edges, stiffeners and rows of a table in one batch.
_MOST_MEMBERS = 10_000


@dataclass(eq=False)
class Variant:
    """What its batch could not give it, it makes by itself, and so raises its own faults only."""

    structure: Structure
    method: Method
    damage: Damage | None = None
    # The caller's own.
    label: Any = None
    runner: Runner = THIS_MACHINE
    _division: Division | None = None
    _curves: Curves | None = None

    def division(self) -> Division:
        self._division = self._division or self.structure.divide(self.method, self.damage)
        return self._division

    def curves(self) -> Curves:
        return self._curves or build_curves(
            self.division().elements, self.method, runner=self.runner
        )


def in_batches(variants: Iterable[Variant]) -> Iterator[Variant]:
    batch = list[Variant]()
    for one in variants:
        geometry, rows = one.structure.geometry, one.structure.section.elements
        size = len(geometry.edges) + len(geometry.stiffeners) + len(rows) + one.method.strips
        if batch and (one.method != batch[0].method or (len(batch) + 1) * size > _MOST_MEMBERS):
            yield from _prepared(batch)
            batch = []
        batch.append(one)
    yield from _prepared(batch)


def _prepared(batch: list[Variant]) -> list[Variant]:
    if len(batch) < 2:
        return batch
    method = batch[0].method
    with suppress(InputError):
        divisions = divide_together([(one.structure, one.damage) for one in batch], method)
        for one, division in zip(batch, divisions, strict=True):
            one._division = division
        if not all_built_in(method) or find_family(method.curve).slow:
            return batch
        built = build_together([division.elements for division in divisions], method)
        # One plate with no strength takes the floor from all that are built with it.
        if all(
            row_finding.finding.finding_type is not NO_FLOOR
            for row_finding in built[0].table.row_findings.found.values()
        ):
            for one, curves in zip(batch, built, strict=True):
                one._curves = curves
    return batch
