"""Run the steps that divide plating and stiffeners into candidates for elements.

The input is the edges and stiffeners of one or more variants of a section. `ChainDivision` finds
their supports, fields, attached plating and zones, and makes the stiffened elements and the strips.
`candidates.py` later turns the candidates into the table of elements.
"""

from collections.abc import Sequence

import numpy as np

from hullcollapse.elements.candidates import ElementCandidates, blend, threshold_ranges
from hullcollapse.elements.plating.attached_plating import AttachedPlating
from hullcollapse.elements.plating.chain_plating import ChainPlating
from hullcollapse.elements.plating.chains import CORNER, FREE
from hullcollapse.elements.plating.fields import Fields
from hullcollapse.elements.plating.stiffened import stiffened_elements
from hullcollapse.elements.plating.strips import corner_stiffeners, plating_strips
from hullcollapse.elements.plating.supports import edges_under, place_stiffeners
from hullcollapse.elements.plating.unstiffened import UnstiffenedPlating
from hullcollapse.elements.plating.zones import PlateZones, find_zones
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.stiffener_columns import StiffenerColumns
from hullcollapse.utilities.arrays import Floats, Integers, Mask

# The plating and the stiffeners of one variant of a section.
Variant = tuple[Sequence[Edge], Sequence[Stiffener]]


def chain_elements(
    variants: Sequence[Variant], scantlings: Scantlings, hard_corners: str
) -> list[ElementCandidates]:
    """Return the candidates of each variant, sorted by chain.

    The variants are divided together, as one large section, which saves most of the calls to numpy.
    """
    count, root_edges = len(variants), []
    all_edges, all_stiffeners = list[Edge](), list[Stiffener]()
    for number, (edges, stiffeners) in enumerate(variants):
        root_edges.append(edges_under(edges, stiffeners) + len(all_edges))
        all_stiffeners.extend(stiffeners)
        # Give each variant different node numbers, so that the variants are not joined.
        all_edges += [
            edge.moved(
                edge.start, edge.end, edge.first * count + number, edge.last * count + number
            )
            for edge in edges
        ]
    plating = ChainPlating(all_edges, scantlings, hard_corners)
    candidates = ChainDivision(plating, all_stiffeners, np.concatenate(root_edges)).candidates()

    # A chain belongs to the variant that has its first edge.
    girth, variant_ends = plating.girth, np.cumsum([len(edges) for edges, _ in variants])
    variant_of_chain = variant_ends.searchsorted(girth.number[girth.first_row], "right")
    order = candidates.chain.argsort(kind="stable")
    variant = variant_of_chain[candidates.chain[order]]
    return [candidates[order[variant == number]] for number in range(count)]


class ChainDivision:
    """The steps of the division. The attributes assume that every stiffener is a support.

    `root_edge` is the number of the edge under each stiffener.
    """

    def __init__(
        self, plating: ChainPlating, stiffeners: Sequence[Stiffener], root_edge: Integers
    ) -> None:
        self.plating = plating
        placed = place_stiffeners(plating.girth, plating.length_scale, stiffeners, root_edge)
        self.supports, self._support_of_stiffener = placed.supports, placed.support
        self._stiffeners = StiffenerColumns(
            placed.stiffeners, plating.scantlings.profile, placed.normal
        )
        self.fields = Fields(plating, self.supports)
        self.attached = AttachedPlating.of(self.fields, self.supports)
        self.zones, unstiffened_zones = find_zones(self.fields)
        self._unstiffened = UnstiffenedPlating(plating, unstiffened_zones)
        self._support_share = self.attached.support_shares(self._stiffeners, placed.support)

    def candidates(self) -> ElementCandidates:
        """The strips of plating, the stiffened elements, and the stiffeners on corners."""
        groups, support = self._blended_candidates(), self._support_of_stiffener
        if len(on_corner := np.flatnonzero(self.supports.kind[support] == CORNER)):
            corners = self.supports[support[on_corner]]
            groups.append(corner_stiffeners(self.plating, self._stiffeners, on_corner, corners))
        return ElementCandidates.joined(groups)

    def _blended_candidates(self) -> list[ElementCandidates]:
        """Divide every chain, allowing for stiffeners that give only partial support.

        A chain with such stiffeners is divided once for each range of thresholds between their
        support shares, and the divisions are blended. Any other chain is divided once.
        """
        chain_count, chain = self.plating.girth.chain_count, self.attached.chain
        share, ranges_of_chain = self._support_share, {}
        for number in np.unique(chain[(share > 0) & (share < 1)]).tolist():
            if len(ranges := threshold_ranges(share[chain == number].tolist())) > 1:
                ranges_of_chain[number] = ranges

        threshold = np.full(chain_count, 0.5)
        threshold[list(ranges_of_chain)] = np.nan
        groups = self._candidates_at(threshold)
        if not ranges_of_chain:
            return groups

        # Each pass divides all chains that have another range left.
        alternatives = []
        for step in range(max(map(len, ranges_of_chain.values()))):
            low, high = np.full((2, chain_count), np.nan)
            for number, ranges in ranges_of_chain.items():
                if step < len(ranges):
                    low[number], high[number] = ranges[step]
            for group in self._candidates_at((low + high) / 2):
                alternatives.append((group, low[group.chain], high[group.chain]))
        return [*groups, blend(alternatives, same_chains=True)]

    def _candidates_at(self, threshold: Floats) -> list[ElementCandidates]:
        """Divide each chain, but skip those whose threshold is NaN.

        A stiffener whose support share is below its chain's threshold does not count as a support.
        """
        fields, attached, zones = self.fields, self.attached, self.zones
        share = self._support_share
        if (too_slender := share < threshold[attached.chain]).any():
            fields, remaining = self._without_supports(too_slender)
            zones, _ = find_zones(fields)
            # The slender stiffeners still become elements, with a support share of zero.
            attached = AttachedPlating.joined([remaining, attached[too_slender]])
            share = np.concatenate([share[~too_slender], np.zeros(too_slender.sum())])

        # A ring without supports has no real field. Its only row is that of the whole chain.
        if (unsupported := np.bincount(fields.chain) == 1).any():
            whole_chains = self._unstiffened.zones
            zones = PlateZones.joined([zones, whole_chains[unsupported[whole_chains.chain]]])
        if not (wanted := ~np.isnan(threshold)).all():
            zones, kept = zones[wanted[zones.chain]], wanted[attached.chain]
            attached, share = attached[kept], share[kept]

        groups = [plating_strips(self.plating, zones)] if len(zones) else []
        if len(attached):
            stiffeners, support = self._stiffeners, self._support_of_stiffener
            groups += stiffened_elements(
                self.plating, self._unstiffened, attached, share, stiffeners, support
            )
        return groups

    def _without_supports(self, removed: Mask) -> tuple[Fields, AttachedPlating]:
        """Find the fields and attached plating again, without the `removed` locations."""
        kind, kept = self.supports.kind.copy(), np.ones(len(self.supports), bool)
        row = self.attached.support[removed]
        # A removed support at the end of a chain becomes a free edge.
        kind[row], kept[row] = FREE, (self.fields.beside_support[:, row] < 0).any(axis=0)
        supports = self.supports.changed(kind=kind)[kept]
        fields = Fields(self.plating, supports)
        # Keep the original rows of the supports, because the stiffeners refer to them.
        original_row = self.attached.support[~removed]
        return fields, AttachedPlating.of(fields, supports).changed(support=original_row)
