"""Linear constraints, solved so that each dependent freedom is given by independent ones alone."""

from collections import defaultdict
from collections.abc import Collection, Iterable

# A node, and 1 to 3 for x, y and z.
Freedom = tuple[int, int]
Terms = list[tuple[Freedom, float]]
# A term this small beside the largest that was given is what rounding left of a repeated equation.
_NOTHING = 1e-7


class Equations:
    """CalculiX takes each freedom as dependent only once, and no equation that others imply."""

    def __init__(self, controls: Collection[int]) -> None:
        """The freedoms of the `controls` nodes stay independent."""
        self.solved: dict[Freedom, dict[Freedom, float]] = {}
        self._controls, self._users = controls, defaultdict[Freedom, set[Freedom]](set)

    def add(self, terms: Iterable[tuple[Freedom, float]]) -> None:
        """The terms sum to zero."""
        left, scale = defaultdict[Freedom, float](float), 0.0
        for freedom, factor in terms:
            scale = max(scale, abs(factor) * (freedom[0] not in self._controls))
            for other, share in self.solved.get(freedom, {freedom: 1.0}).items():
                left[other] += factor * share
        kept = {one: factor for one, factor in left.items() if abs(factor) > _NOTHING * scale}
        own = [one for one in kept if one[0] not in self._controls]
        if not own:
            return
        # The first of the large ones, so that rounding does not choose.
        large = max(abs(kept[one]) for one in own)
        pivot = next(one for one in own if abs(kept[one]) > 0.7 * large)
        factor = kept.pop(pivot)
        self.solved[pivot] = value = {one: -other / factor for one, other in kept.items()}
        for user in sorted(self._users.pop(pivot, ())):
            row = self.solved[user]
            share = row.pop(pivot)
            for one, part in value.items():
                row[one] = row.get(one, 0.0) + share * part
                self._users[one].add(user)
        for one in value:
            self._users[one].add(pivot)
