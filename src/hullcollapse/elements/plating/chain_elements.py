"""Turn the chains of plating, with their stiffeners, into elements."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.elements.candidates import ElementCandidates, blended, levels
from hullcollapse.elements.plating.bare import BarePlating
from hullcollapse.elements.plating.chains import CORNER, FREE
from hullcollapse.elements.plating.fields import Fields
from hullcollapse.elements.plating.seats import AttachedPlating
from hullcollapse.elements.plating.skin import Skin
from hullcollapse.elements.plating.stiffened import stiffened_elements
from hullcollapse.elements.plating.stretches import Stretches, stretches_of
from hullcollapse.elements.plating.strips import corner_stiffeners, plating_strips
from hullcollapse.elements.plating.supports import Standing, footings, stand
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import Floats, Mask

Drawing = tuple[Sequence[Edge], Sequence[Stiffener]]


def chain_elements(
    variants: Sequence[Drawing], steel: Scantlings, hard_corners: str
) -> list[ElementCandidates]:
    """Of each variant of a section, chain by chain: what the stiffeners leave, the stiffeners, and
    those on its corners. They go through as one section, which saves most of numpy's calls."""
    count, edges, stiffeners, footing = len(variants), list[Edge](), list[Stiffener](), []
    for number, (plating, bars) in enumerate(variants):
        footing.append(footings(plating, bars) + len(edges))
        stiffeners += bars
        # Each variant has nodes of its own.
        edges += [
            edge.moved(
                edge.start, edge.end, edge.first * count + number, edge.last * count + number
            )
            for edge in plating
        ]
    skin = Skin(edges, steel, hard_corners)
    chains = _Chains(skin, stand(skin.girth, skin.gauge, stiffeners, np.concatenate(footing)))
    found = chains.blended()
    supports, support = chains.standing.supports, chains.standing.support
    if len(bar := np.flatnonzero(supports.kind[support] == CORNER)):
        corner = supports[support[bar]]
        found.append(corner_stiffeners(skin, chains.bars, bar, corner.chain, corner.station))
    drafts, girth = ElementCandidates.joined(found), skin.girth
    order = drafts.chain.argsort(kind="stable")
    ends = np.cumsum([len(plating) for plating, _ in variants])
    variant = ends.searchsorted(girth.number[girth.first], "right")[drafts.chain[order]]
    return [drafts[order[variant == number]] for number in range(count)]


class _Chains:
    def __init__(self, skin: Skin, standing: Standing) -> None:
        self.skin, self.standing = skin, standing
        self.bars = StiffenerColumns(
            self.standing.stiffeners, skin.steel.profile, self.standing.normal
        )
        self._fields = Fields(self.skin, self.standing.supports)
        self._stretches, bare = stretches_of(self._fields)
        self._bare = BarePlating(self.skin, bare)
        self._seats = AttachedPlating.of(self._fields, self.standing.supports)
        self._holds = self._seats.holds(self.bars, self.standing.support)

    def blended(self) -> list[ElementCandidates]:
        """A chain whose bars hold its plating only in part is divided with and without them."""
        count, chain = len(self.skin.girth.lap), self._seats.chain
        unsure = np.unique(chain[(self._holds > 0) & (self._holds < 1)]).tolist()
        cuts = {number: levels(self._holds[chain == number].tolist()) for number in unsure}
        cuts = {number: own for number, own in cuts.items() if len(own) > 2}
        level = np.full(count, 0.5)
        level[list(cuts)] = np.nan
        found, layers = self._divided(level), []
        for step in range(max(map(len, cuts.values()), default=1) - 1):
            low, high = np.full((2, count), np.nan)
            for number, own in cuts.items():
                if step + 1 < len(own):
                    low[number], high[number] = own[step : step + 2]
            for drafts in self._divided((low + high) / 2):
                layers.append((drafts, low[drafts.chain], high[drafts.chain]))
        return [*found, blended(layers, by_chain=True)] if layers else found

    def _divided(self, level: Floats) -> list[ElementCandidates]:
        """The chains that have a level. Bars that hold less than that are no support."""
        wanted, fields, seats, holds = ~np.isnan(level), self._fields, self._seats, self._holds
        stretches, bare = self._stretches, self._bare.stretches
        if (weak := holds < level[seats.chain]).any():
            fields, firm = self._without(weak)
            seats = AttachedPlating.joined([firm, seats[weak]])
            holds = np.concatenate([holds[~weak], 0 * holds[weak]])
            stretches, _ = stretches_of(fields)
        # A ring with no support has only its bare field.
        if (unsupported := np.bincount(fields.chain) == 1).any():
            stretches = Stretches.joined([stretches, bare[unsupported[bare.chain]]])
        if not wanted.all():
            stretches, own = stretches[wanted[stretches.chain]], wanted[seats.chain]
            seats, holds = seats[own], holds[own]
        found = [plating_strips(self.skin, stretches)] if len(stretches) else []
        if len(seats):
            support = self.standing.support
            found += stiffened_elements(self.skin, self._bare, seats, holds, self.bars, support)
        return found

    def _without(self, weak: Mask) -> tuple[Fields, AttachedPlating]:
        """A weak seat at the end of a chain leaves a free edge."""
        supports = self.standing.supports
        kind, kept = supports.kind.copy(), np.ones(len(supports), bool)
        gone = self._seats.support[weak]
        kind[gone], kept[gone] = FREE, (self._fields.beside[:, gone] < 0).any(axis=0)
        left = supports.changed(kind=kind)[kept]
        fields = Fields(self.skin, left)
        return fields, AttachedPlating.of(fields, left).changed(support=self._seats.support[~weak])
