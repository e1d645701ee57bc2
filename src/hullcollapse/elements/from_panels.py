"""Turn the plating and stiffeners of a section into candidates for its elements.

Girders drawn as panels first become stiffeners (`girders/`). The plating is then divided
(`plating/`), and the area of any solid bars is added last.
"""

from collections.abc import Sequence

from hullcollapse.elements.candidates import ElementCandidates, blend, threshold_ranges
from hullcollapse.elements.girders.conversion import GirderConversion
from hullcollapse.elements.plating.chain_elements import Variant, chain_elements
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.elements.solid_bars import with_solid_bars


def element_candidates(
    variants: Sequence[Variant], scantlings: Scantlings, hard_corners: str
) -> list[ElementCandidates]:
    """Return the candidates of each variant of a section.

    A drawn girder may count partly as a stiffener and partly as plating. Its section is then
    divided once for each alternative, and the divisions are blended.
    """
    ranges_of_variant, alternatives = [], list[Variant]()
    for edges, stiffeners in variants:
        profiles = [stiffener for stiffener in stiffeners if not stiffener.profile.solid]
        girders = GirderConversion(edges, profiles, scantlings)
        ranges = threshold_ranges(girders.shares)
        ranges_of_variant.append(ranges)
        alternatives += [girders.at((low + high) / 2) for low, high in ranges]

    divisions, results = iter(chain_elements(alternatives, scantlings, hard_corners)), []
    for (edges, stiffeners), ranges in zip(variants, ranges_of_variant, strict=True):
        divided = [(next(divisions), low, high) for low, high in ranges]
        candidates = blend(divided) if len(divided) > 1 else divided[0][0]
        solid_bars = [stiffener for stiffener in stiffeners if stiffener.profile.solid]
        results.append(with_solid_bars(candidates, solid_bars, edges, scantlings))
    return results
