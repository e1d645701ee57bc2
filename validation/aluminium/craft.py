"""Invented aluminium hulls, with random sizes, alloys and scantlings.

A hull is drawn in a steel that has the alloy's yield strain, so that the layouts of
`validation.calibration` serve. It is then given its alloys. A point is y + iz in mm, and each panel
runs so that its stiffeners are on its left.
"""

import cmath
import math
from collections.abc import Callable, Iterator
from itertools import pairwise

import hullcollapse as hc
from hullcollapse.model.profile import ANGLE, BULB, FLAT_BAR, TEE
from hullcollapse.result import DIRECTIONS
from validation.aluminium.metals import draw_metals
from validation.calibration import small_hulls
from validation.calibration.design import MODULUS
from validation.calibration.hulls import BARE, EDGED, Hull
from validation.calibration.scantlings import Draws, Range, Scantlings, draw_scantlings
from validation.calibration.small_hulls import FOLDED, ROUND, Layout

FRAMED, MIXED, STIFFENED_BOXES = "transversely framed", "superstructure on steel", "stiffened boxes"
_PLANK = hc.Material(alloy="6082-T6")
_STEEL, _EXTRUDED = "steel", "extruded"


def _as_steel(alloy: hc.Material) -> float:
    """Return the yield stress of the steel that has this alloy's yield strain, in MPa."""
    return alloy.yield_stress * MODULUS / alloy.modulus


class _AlloyDraws(Draws):
    """The random numbers of one hull, whose plate fields are about half as large as in steel."""

    def __init__(self, *seed: int) -> None:
        super().__init__(*seed)
        self.metals = draw_metals(self._random)
        self.butt_weld = self.one_of(True, False)

    def spacing(self, low: float, high: float) -> float:
        return super().spacing(low / 2, high / 2)

    def yield_stress(self, *choices: float) -> float:
        return _as_steel(self.metals.plating)


class _Craft:
    """The main dimensions of a light craft, in mm."""

    def __init__(self, draws: Draws, across: Range = (6, 12)) -> None:
        self.draws, self.spacing = draws, draws.spacing(440, 800)
        self.span = round(self.spacing * draws.within(2.5, 5), -1)
        self.half = round(self.spacing * draws.within(*across), -1)
        self.depth = round(self.half * draws.within(0.8, 1.25), -1)
        self.shape = draws.one_of(TEE, TEE, TEE, BULB, FLAT_BAR, ANGLE)

    def scantlings(self, betas: Range, lams: Range, yield_stress: float = 0) -> Scantlings:
        yield_stress = yield_stress or self.draws.yield_stress()
        sizes = self.spacing, self.span, yield_stress
        webs = (12, 22) if self.shape == FLAT_BAR else (20, 42)
        return draw_scantlings(self.draws, *sizes, betas, lams, self.shape, webs)

    def bottom(self) -> Scantlings:
        return self.scantlings((1.3, 2.8), (0.3, 0.8))

    def side(self) -> Scantlings:
        return self.scantlings((1.8, 3.5), (0.45, 1.1))

    def deck(self, edge: complex, extruded: bool = False) -> hc.Panel:
        """A deck from its edge to the centreline, with or without a girder."""
        if extruded:
            sizes = self.draws.spacing(300, 520), self.span, _as_steel(_PLANK)
            deck = draw_scantlings(self.draws, *sizes, (2, 4.2), (0.6, 1.35), TEE, (18, 36))
        else:
            deck = self.scantlings((1.6, 3.8), (0.45, 1.2))
        height = round(self.span * self.draws.within(0.14, 0.22), -1)
        web = round(max(height / 35, deck.thickness))
        girder = f"T {height:g}x{web}+{round(0.4 * height)}x{round(1.6 * web)}"
        at = [complex(0.4 * edge.real, edge.imag)] * self.draws.count(0, 1)
        panel = deck.panel(edge, 1j * edge.imag, at, girder)
        return panel.changed(name=_EXTRUDED) if extruded else panel

    def chine(self, keel: float, breadth: float) -> complex:
        """The chine of a V bottom that rises from a keel at this y."""
        deadrise = math.radians(self.draws.within(8, 24))
        return complex(keel + breadth, round(breadth * math.tan(deadrise)))

    def v_bottom(self, bottom: Scantlings, breadth: float) -> tuple[list[hc.Panel], complex]:
        """The bottom out to this y, and its chine. With a flat keel, half a shell model serves."""
        keel = self.spacing / 2
        chine = self.chine(keel, breadth - keel)
        rising = _from_stiffener(bottom, keel + 0j, chine)
        return [bottom.plate((0, 0), (keel, 0)), rising], chine


def _from_stiffener(scantlings: Scantlings, start: complex, end: complex) -> hc.Panel:
    """A stiffened panel that also has a stiffener at its start."""
    panel = scantlings.panel(start, end)
    at_start = scantlings.stiffeners([0.0], scantlings.profile)
    return panel.changed(stiffeners=[*panel.stiffeners, at_start])


def _hard_chine(draws: Draws) -> Layout:
    craft = _Craft(draws)
    bottom, chine = craft.v_bottom(craft.bottom(), 0.88 * craft.half)
    sheer = complex(craft.half, craft.depth)
    return craft.span, [*bottom, craft.side().panel(chine, sheer), craft.deck(sheer)]


def _round_bilge(draws: Draws) -> Layout:
    """A monohull whose bilge is stiffened flats that meet at stiffeners."""
    craft = _Craft(draws, (7, 12))
    bilge = craft.bottom()
    bottom, start = craft.v_bottom(bilge, craft.half - 4 * craft.spacing)
    turn = [start]
    for slope in (35, 55, 75):
        turn.append(turn[-1] + cmath.rect(2 * craft.spacing, math.radians(slope)))
    sheer = turn[-1] + 0.6j * craft.depth
    flats = [_from_stiffener(bilge, *ends) for ends in pairwise(turn)]
    side = _from_stiffener(craft.side(), turn[-1], sheer)
    return craft.span, [*bottom, *flats, side, craft.deck(sheer)]


def _catamaran(draws: Draws) -> Layout:
    craft = _Craft(draws, (10, 14))
    demihull, depth = draws.within(0.2, 0.28) * craft.half, round(0.7 * craft.depth)
    keel = craft.half - demihull
    outer = craft.chine(keel, demihull)
    inner, sheer = complex(keel - demihull, outer.imag), complex(craft.half, depth)
    tunnel = complex(inner.real, round(depth * draws.within(0.6, 0.75)))
    bottom, side = craft.bottom(), craft.side()
    return craft.span, [
        craft.side().panel(1j * tunnel.imag, tunnel),
        side.panel(tunnel, inner),
        bottom.panel(inner, keel + 0j),
        bottom.panel(keel + 0j, outer),
        side.panel(outer, sheer),
        craft.deck(sheer, extruded=draws.one_of(True, False)),
    ]


def _extruded_decks(draws: Draws) -> Layout:
    craft = _Craft(draws, (6, 10))
    bottom, chine = craft.v_bottom(craft.bottom(), craft.half)
    sheer = complex(craft.half, 1.2 * craft.depth)
    lower = complex(craft.half, round((chine + 0.55 * (sheer - chine)).imag))
    shell = [*bottom, craft.side().panel(chine, sheer, [lower])]
    return craft.span, [*shell, *(craft.deck(edge, extruded=True) for edge in (lower, sheer))]


def _transversely_framed(draws: Draws) -> Layout:
    craft = _Craft(draws, (4, 8))
    span = draws.spacing(600, 1000)
    bottom, side, deck = (
        draw_scantlings(draws, span, span, draws.yield_stress(), betas)
        for betas in ((1.8, 3.4), (2.4, 4.2), (2.2, 4.6))
    )
    chine, sheer = craft.chine(0, 0.88 * craft.half), complex(craft.half, craft.depth)
    corners = pairwise((0j, chine, sheer, 1j * craft.depth))
    return span, [
        part.panel(*ends) for part, ends in zip((bottom, side, deck), corners, strict=True)
    ]


def _superstructure(draws: Draws) -> Layout:
    """A steel hull with one tier of aluminium, which is as broad as the hull or narrower."""
    craft = _Craft(draws, (7, 10))
    steel = craft.scantlings((1.5, 2.4), (0.35, 0.7), draws.one_of(235, 355))
    bilge, sheer = craft.half + 0j, complex(craft.half, round(0.8 * craft.depth))
    foot = sheer - draws.one_of(0, 2) * craft.spacing
    top = foot + 1j * round(craft.depth * draws.within(0.35, 0.6))
    hull = [
        steel.panel(0j, bilge),
        steel.panel(bilge, sheer),
        steel.panel(sheer, 1j * sheer.imag, [foot] * (foot != sheer)),
    ]
    tier = [craft.side().panel(foot, top), craft.deck(top, extruded=draws.one_of(True, False))]
    return craft.span, [*(panel.changed(name=_STEEL) for panel in hull), *tier]


# The light craft are bent both ways, and the boxes only in sagging.
CRAFT: dict[str, Callable[[Draws], Layout]] = {
    "hard chine": _hard_chine,
    "round bilge": _round_bilge,
    "catamaran": _catamaran,
    "extruded decks": _extruded_decks,
    FRAMED: _transversely_framed,
    MIXED: _superstructure,
}
BOXES: dict[str, Callable[[Draws], Layout]] = {
    STIFFENED_BOXES: small_hulls.stiffened_box,
    BARE: small_hulls.bare_box,
    ROUND: small_hulls.round_box,
    FOLDED: small_hulls.folded_box,
    EDGED: small_hulls.open_hull,
}


def _section(layout: Callable[[Draws], Layout], draws: _AlloyDraws) -> hc.Section:
    span, drawn = layout(draws)
    metals, panels = draws.metals, []
    for number, panel in enumerate(drawn, 1):
        if panel.name != _STEEL:
            planks = panel.name == _EXTRUDED
            plating, bars = ("planks", "planks") if planks else ("plating", "stiffeners")
            panel = panel.changed(
                material=plating,
                stiffeners=[group.changed(material=bars) for group in panel.stiffeners],
                extruded=bool(panel.stiffeners) and (planks or metals.extruded),
            )
        panels.append(panel.changed(name=f"{panel.name} {number}"))
    return hc.Section(
        symmetric=True,
        span=span,
        panels=panels,
        materials={"plating": metals.plating, "stiffeners": metals.stiffeners, "planks": _PLANK},
        haz_width=metals.haz_width,
        butt_weld=draws.butt_weld,
    )


def _hulls(seed: int, craft: int, boxes: int) -> Iterator[tuple[str, Hull]]:
    """Yield this many hulls of each kind."""
    for index, (kind, layout) in enumerate((CRAFT | BOXES).items()):
        for number in range(craft if kind in CRAFT else boxes):
            section = _section(layout, _AlloyDraws(seed, index, number))
            for direction in DIRECTIONS if kind in CRAFT else ["sagging"]:
                yield f"{kind} {number} {direction}", Hull(kind, direction, section)


def fitted_hulls() -> dict[str, Hull]:
    """Return the hulls that the curves are fitted to, by name."""
    return dict(_hulls(3, 8, 16))


def held_out_hulls() -> dict[str, Hull]:
    """Return the hulls that only test the curves. Draw new ones if they lead to a change."""
    return dict(_hulls(4, 4, 4))
