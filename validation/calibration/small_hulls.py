"""Small invented hulls, with random sizes and scantlings. All are bent in sagging.

A point is y + iz in mm. Each panel runs so that its stiffeners are on its left.
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import hullcollapse as hc
from hullcollapse.model.profile import ANGLE, BULB, FLAT_BAR, TEE
from validation.calibration.hulls import BARE, EDGED, STIFFENED, Hull
from validation.calibration.scantlings import Draws, Range, Scantlings, draw_scantlings

SLENDER, CLOSE, STRONG = "slender stiffeners or plating", "close frames", "690 MPa steel"
FOLDED, ROUND = "folds and chines", "round bilges and gunwales"
# The span in mm, and the panels of the port half.
Layout = tuple[float, list[hc.Panel]]
_YIELDS = (235, 315, 355)


def _box(breadth: float, depth: float, *scantlings: Scantlings) -> list[hc.Panel]:
    """The bottom, side and deck of a box girder."""
    corners = (0j, breadth / 2 + 0j, complex(breadth / 2, depth), 1j * depth)
    return [steel.panel(*ends) for steel, ends in zip(scantlings, pairwise(corners), strict=True)]


def _scaled(steel: Scantlings, factor: float) -> Scantlings:
    return replace(steel, thickness=round(steel.thickness * factor, 1))


def stiffened_box(
    draws: Draws,
    aspects: Range = (2, 5.9),
    betas: Range = (1.1, 3.2),
    lams: Range = (0.22, 0.95),
    webs: Range | None = None,
    yields: tuple[int, ...] = _YIELDS,
    shapes: tuple[int, ...] = (FLAT_BAR, TEE, ANGLE, BULB),
) -> Layout:
    spacing, shape = draws.spacing(300, 800), draws.one_of(*shapes)
    span = round(spacing * draws.within(*aspects), -1)
    shape = TEE if webs and shape == BULB else shape
    deck = draw_scantlings(
        draws, spacing, span, draws.yield_stress(*yields), betas, lams, shape, webs
    )
    bottom, side = _scaled(deck, draws.within(0.85, 1.5)), _scaled(deck, draws.within(0.75, 1.25))
    across = draws.one_of(3, 5, 5, 7, 9, 13)
    return span, _box(
        across * spacing, draws.count(2, 4 + across // 5) * spacing, bottom, side, deck
    )


def bare_box(draws: Draws) -> Layout:
    """A box with unstiffened sides. Its deck is stiffened, long, or transversely framed."""
    yield_stress, side = draws.yield_stress(*_YIELDS), draws.spacing(450, 900)
    span, breadth, lams = draws.one_of(
        (side * draws.within(2, 5), side * draws.one_of(3, 5), (0.3, 1.0)),
        (side * draws.within(1, 3.8), side, None),
        (side, side * draws.within(1.2, 10), None),
    )
    span, shape = round(span, -1), draws.one_of(FLAT_BAR, TEE, BULB)
    betas = (1.3, 3.2) if lams else (1.3, 5.5)
    deck = draw_scantlings(draws, side, span, yield_stress, betas, lams, shape)
    bottom, wall = (_scaled(replace(deck, profile=""), draws.within(0.8, 1.7)) for _ in range(2))
    depth = max(breadth * draws.within(0.3, 1.2 if breadth < 4 * side else 0.6), 0.8 * side)
    return span, _box(round(breadth, -1), round(depth, -1), bottom, wall, deck)


def folded_box(draws: Draws) -> Layout:
    """An unstiffened hull with a fold or chine in the compressed flange."""
    span = draws.spacing(500, 1200)
    steel = draw_scantlings(draws, span, span, draws.yield_stress(*_YIELDS), (1.6, 5))
    half = span * draws.within(1, 5)
    depth, fold = half * draws.within(0.6, 1), half * draws.within(0.3, 0.65)
    turn = math.radians(
        draws.one_of(draws.within(2, 12), draws.within(4, 12), draws.within(12, 45))
    )
    edge = complex(fold, depth) + cmath.rect((half - fold) / math.cos(turn), -turn)
    top = [(half, max(edge.imag, 0.4 * depth)), (fold, depth)]
    bottom = _scaled(steel, draws.within(0.9, 1.4)).plate((0, 0), (half, 0))
    return span, [bottom, steel.plate((half, 0), *top, (0, depth))]


def round_box(draws: Draws) -> Layout:
    """A hull with round corners in compression, between transversely framed or stiffened flats."""
    side, stiffened = draws.spacing(500, 900), draws.count(0, 1)
    span = round(side * draws.within(2.5, 4.5), -1) if stiffened else side
    betas, lams = ((1.3, 2.6), (0.25, 0.7)) if stiffened else ((1.6, 5), None)
    steel = draw_scantlings(draws, side, span, draws.yield_stress(*_YIELDS), betas, lams, TEE)
    radius = round(steel.thickness * draws.within(20, 260), -1)
    flat, low = (max(side * draws.count(2, 4), 1.5 * radius) for _ in range(2))
    half, depth = flat + radius, low + radius
    ends = steel.stiffeners([0.0, radius * math.pi / 2], steel.profile)
    corner = steel.plate((half, low), (half, depth, radius), (flat, depth))
    return span, [
        _scaled(steel, draws.within(0.9, 1.4)).panel(0j, half + 0j),
        steel.panel(half + 0j, complex(half, low)),
        corner.changed(stiffeners=[ends] if ends else []),
        steel.panel(complex(flat, depth), 1j * depth),
    ]


def open_hull(draws: Draws) -> Layout:
    """An open hull, whose side deck ends in a free edge, a lip or a coaming."""
    width = draws.spacing(350, 700)
    span = round(width * draws.within(1.8, 5.8), -1)
    deck = draw_scantlings(draws, width, span, draws.yield_stress(*_YIELDS), (1.2, 2.6))
    half, depth = width * draws.within(2.5, 5), width * draws.within(2, 3.5)
    inner, height = half - width, deck.thickness * draws.within(18, 60)
    edge = draws.one_of(
        [],
        [(inner, depth - deck.thickness * draws.within(7, 18))],
        [(inner, depth + deck.thickness * draws.within(10, 25))],
        *[[(inner, depth + height), (inner + deck.thickness * draws.within(6, 13), depth + height)]]
        * 3,
    )
    shell = _scaled(deck, draws.within(1, 1.6)).plate((0, 0), (half, 0), (half, depth))
    return span, [shell, deck.plate((half, depth), (inner, depth), *edge)]


_SLENDER_BOX = partial(stiffened_box, betas=(1.5, 4.3), lams=(0.15, 1.25), webs=(15, 80))
_CLOSE_BOX = partial(stiffened_box, aspects=(1, 2), lams=(0.15, 0.8))
_STRONG_BOX = partial(
    stiffened_box, betas=(1.5, 4), lams=(0.7, 2.2), webs=(7, 16), yields=(690,), shapes=(FLAT_BAR,)
)
# One round of the sequence.
_KINDS: tuple[tuple[str, Callable[[Draws], Layout]], ...] = (
    *[(STIFFENED, stiffened_box)] * 3,
    (ROUND, round_box),
    (SLENDER, _SLENDER_BOX),
    (CLOSE, _CLOSE_BOX),
    (STRONG, _STRONG_BOX),
    *[(BARE, bare_box)] * 2,
    *[(FOLDED, folded_box)] * 2,
    (EDGED, open_hull),
)


def small_hulls(count: int) -> dict[str, Hull]:
    """Return the first hulls of the sequence, in which the kinds alternate."""
    found = {}
    for number in range(count):
        kind, layout = _KINDS[number % len(_KINDS)]
        span, panels = layout(Draws(2, number))
        section = hc.Section(symmetric=True, span=span, panels=tuple(panels))
        found[f"small hull {number}"] = Hull(kind, "sagging", section)
    return found
