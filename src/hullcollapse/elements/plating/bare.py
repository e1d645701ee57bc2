"""What a stiffened element's plating would be with no bars between the corners."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from hullcollapse.elements.drafts import Columns, mean
from hullcollapse.elements.plating.chains import Chain
from hullcollapse.elements.plating.fields import CURVED, HARD, Stretch, bare_stretches
from hullcollapse.elements.plating.strips import reaches_yield, shell_columns
from hullcollapse.elements.steel import Steel


class BarePlating:
    def __init__(self, chain: Chain, steel: Steel, hard_corners: str) -> None:
        self.chain, self.corners_buckle = chain, hard_corners == "buckling"
        self._thickness, self._narrow = steel.thickness, hard_corners != "rule"

    @cached_property
    def stretches(self) -> list[Stretch]:
        return bare_stretches(self.chain, self._thickness, self._narrow)

    def columns(
        self, taken: Sequence[tuple[float, float]], plating: Columns, share: float
    ) -> Columns:
        """For the plating between these stations, which has this share of the element's force."""
        hard, soft, shell = 0.0, list[tuple[Stretch, float]](), Columns()
        whole = sum(end - start for start, end in taken)
        for stretch, start, end in self._overlaps(taken):
            flat = self.chain.edge_at((start + end) / 2).plating.panel.element == "plate"
            stocky = stretch.kind == HARD and not (self.corners_buckle or flat)
            if stretch.kind == CURVED and not flat and (pieces := self.chain.pieces(start, end)):
                own = shell_columns(pieces, plating)
                stocky = bool(own) and reaches_yield(plating | own, pieces[0].plating)
                shell = own or shell
            if stocky:
                hard += (end - start) / whole
            else:
                soft.append((stretch, end - start))
        if not soft:
            return {"bare_hard": share}
        stretches, lengths = zip(*soft, strict=True)
        curved = mean(stretches, lengths, lambda one: one.kind == CURVED) > 0.999
        return (shell if curved else {}) | {
            "bare_hard": share * hard,
            "bare_plate": share * (1 - hard),
            "bare_breadth": 1 / mean(stretches, lengths, lambda one: 1 / one.breadth),
            "bare_length": plating["span"],
            "bare_outstand": mean(stretches, lengths, lambda one: one.outstand) > 0.5,
        }

    def _overlaps(
        self, taken: Sequence[tuple[float, float]]
    ) -> Iterable[tuple[Stretch, float, float]]:
        lap = self.chain.length
        for start, end in taken:
            for turn in (0, lap, 2 * lap) if self.chain.ring else (0,):
                for stretch in self.stretches:
                    low, high = max(start, stretch.start - turn), min(end, stretch.end - turn)
                    if high - low > 1e-9 * lap:
                        yield stretch, low, high
