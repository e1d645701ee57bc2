"""From plating and stiffeners to the drafts of their elements."""

from collections.abc import Sequence
from itertools import pairwise

from hullcollapse.elements.candidates import ElementCandidates, blended, levels
from hullcollapse.elements.girders.members import Members
from hullcollapse.elements.plating.chain_elements import Drawing, chain_elements
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.elements.solid_bars import with_solid_bars


def drafted(
    variants: Sequence[Drawing], steel: Scantlings, hard_corners: str
) -> list[ElementCandidates]:
    """For each variant of a section. One whose drawn members are in doubt is divided each way."""
    ways, drawings = [], list[Drawing]()
    for edges, stiffeners in variants:
        members = Members(edges, [one for one in stiffeners if not one.profile.solid], steel)
        ways.append(list(pairwise(levels(members.shares))))
        drawings += [members.at((low + high) / 2) for low, high in ways[-1]]
    divided, found = iter(chain_elements(drawings, steel, hard_corners)), []
    for (edges, stiffeners), own in zip(variants, ways, strict=True):
        layers = [(next(divided), low, high) for low, high in own]
        drafts = blended(layers) if len(layers) > 1 else layers[0][0]
        solid = [one for one in stiffeners if one.profile.solid]
        found.append(with_solid_bars(drafts, solid, edges, steel))
    return found
