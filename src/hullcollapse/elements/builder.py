"""Turn a chain of plating, with its stiffeners, into elements."""

from collections.abc import Iterator, Sequence

from hullcollapse.elements.chains import CORNER, STIFFENER, Chain
from hullcollapse.elements.drafts import Draft
from hullcollapse.elements.elements import STIFFENED, profile_columns
from hullcollapse.elements.fields import bare_stretches, share_fields
from hullcollapse.elements.steel import Steel
from hullcollapse.elements.strips import corner_stiffener, plating_strips
from hullcollapse.sections.layout import Stiffener
from hullcollapse.sections.network import Edge


def chain_elements(chain: Chain, steel: Steel, hard_corners: str) -> Iterator[Draft]:
    narrow = hard_corners != "rule"
    fields = share_fields(chain, chain.supports, steel.thickness, narrow)
    attached: dict[int, list[Edge]] = {id(support): [] for support in chain.supports}
    for field in fields:
        near, far = field.supports
        attached[id(near)] += chain.pieces(field.start, field.start + field.taken[0])
        attached[id(far)] += chain.pieces(field.end - field.taken[1], field.end)
    stretches = [stretch for field in fields for stretch in field.stretches()]
    for stretch in stretches if fields else bare_stretches(chain, steel.thickness, narrow):
        yield from plating_strips(chain, stretch, steel, hard_corners == "buckling")
    for support in chain.supports:
        if support.kind == STIFFENER:
            yield from _stiffened(support.stiffeners, attached[id(support)], steel)
        for stiffener in support.stiffeners if support.kind == CORNER else ():
            yield from corner_stiffener(stiffener, chain.edge_at(support.station).plating, steel)


def _stiffened(
    stiffeners: Sequence[Stiffener], pieces: Sequence[Edge], steel: Steel
) -> Iterator[Draft]:
    columns = steel.plating_columns(pieces)
    plating = [steel.plate_part(piece) for piece in pieces]
    plating = [part._replace(thickness=part.thickness / len(stiffeners)) for part in plating]
    for stiffener in stiffeners:
        own = {
            "kind": STIFFENED,
            "panel": steel.number(stiffener.panel),
            "span": stiffener.span,
            **profile_columns(steel.profile(stiffener), stiffener.material.yield_stress),
        }
        yield Draft(plating + steel.stiffener_parts(stiffener, columns["thickness"]), columns | own)
