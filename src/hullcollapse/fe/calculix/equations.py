"""Reduce linear constraint equations to a form that CalculiX accepts."""

from collections import defaultdict
from collections.abc import Collection, Iterable

# A degree of freedom: a node number, and 1, 2 or 3 for x, y or z.
DegreeOfFreedom = tuple[int, int]
Terms = list[tuple[DegreeOfFreedom, float]]
# A term this small relative to the largest given term is round-off from a redundant equation.
_ROUND_OFF = 1e-7


class Equations:
    """Constraints in which each dependent degree of freedom depends only on independent ones.

    CalculiX allows a degree of freedom to be dependent only once, and refuses a redundant equation.
    `solved` maps each dependent degree of freedom to its coefficients.
    """

    def __init__(self, controls: Collection[int]) -> None:
        """The degrees of freedom of the `controls` nodes always stay independent."""
        self.solved: dict[DegreeOfFreedom, dict[DegreeOfFreedom, float]] = {}
        self._controls = controls
        self._dependents = defaultdict[DegreeOfFreedom, set[DegreeOfFreedom]](set)

    def add(self, terms: Iterable[tuple[DegreeOfFreedom, float]]) -> None:
        """Add the equation that these terms sum to zero, unless earlier equations imply it."""
        reduced, scale = defaultdict[DegreeOfFreedom, float](float), 0.0
        for given, factor in terms:
            if given[0] not in self._controls:
                scale = max(scale, abs(factor))
            for other, share in self.solved.get(given, {given: 1.0}).items():
                reduced[other] += factor * share
        kept = {dof: factor for dof, factor in reduced.items() if abs(factor) > _ROUND_OFF * scale}
        candidates = [dof for dof in kept if dof[0] not in self._controls]
        if not candidates:
            return
        # Pivot on the first large term, not the largest, so that round-off cannot break a tie.
        large = max(abs(kept[dof]) for dof in candidates)
        pivot = next(dof for dof in candidates if abs(kept[dof]) > 0.7 * large)
        factor = kept.pop(pivot)
        self.solved[pivot] = value = {dof: -other / factor for dof, other in kept.items()}
        for dependent in sorted(self._dependents.pop(pivot, ())):
            row = self.solved[dependent]
            share = row.pop(pivot)
            for dof, part in value.items():
                row[dof] = row.get(dof, 0.0) + share * part
                self._dependents[dof].add(dependent)
        for dof in value:
            self._dependents[dof].add(pivot)
