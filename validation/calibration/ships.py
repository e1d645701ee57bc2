"""Invented midship sections of seven types, with random sizes, grades and scantlings.

A point is y + iz in mm. Each panel runs so that its stiffeners are on its left.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

import hullcollapse as hc
from hullcollapse.model.profile import ANGLE, BULB, FLAT_BAR, TEE
from validation.calibration.design import MODULUS
from validation.calibration.hulls import Hull
from validation.calibration.scantlings import Draws, Range, Scantlings, draw_scantlings

SHIP = "ships"
Panels = Iterator[hc.Panel]


class _Ship:
    """The main dimensions of a ship, as multiples of its stiffener spacing, and its steel."""

    def __init__(
        self, draws: Draws, spacings: Range, across: tuple[int, int], depths: Range, hogging: bool
    ) -> None:
        self.draws, self.hogging = draws, hogging
        self.spacing = round(draws.within(*spacings), -1)
        self.span = round(self.spacing * draws.within(2.9, 5.9), -1)
        self.across = draws.count(*across)
        self.up = round(self.across * draws.within(*depths))
        self.flange_yield = draws.one_of(235, 315, 315, 355, 355)
        self.side_yield = draws.one_of(235, min(self.flange_yield, 315), self.flange_yield)
        self.shapes = draws.one_of((TEE, TEE, ANGLE), (TEE, ANGLE, FLAT_BAR), (BULB, BULB, ANGLE))

    def at(self, across: float | None, up: float) -> complex:
        """The point at these numbers of stiffeners, or on the centreline if `across` is None."""
        return complex(0 if across is None else across + 0.5, up) * self.spacing

    def steel(
        self, betas: Range, lams: Range, yield_stress: float = 0, shape: int | None = None
    ) -> Scantlings:
        shape = self.draws.one_of(*self.shapes) if shape is None else shape
        yield_stress = yield_stress or self.side_yield
        return draw_scantlings(
            self.draws, self.spacing, self.span, yield_stress, betas, lams, shape
        )

    def web(self, start: complex, end: complex, *supports: complex) -> hc.Panel:
        """A girder, stringer or bulkhead, which is lighter than the shell."""
        return self.steel((1.8, 2.8), (0.4, 0.9)).panel(start, end, supports)

    def girder(self, plating: Scantlings) -> str:
        height = round(self.span * self.draws.within(0.15, 0.28), -1)
        web = round(max(height / self.draws.within(45, 75), 0.7 * plating.thickness))
        return f"T {height:g}x{web}+{round(0.35 * height)}x{round(1.6 * web)}"

    def bottom(self, steel: Scantlings, *supports: complex, girder: str = "") -> Panels:
        """The bottom and a round bilge, which ends two spacings up the side."""
        # A slender bilge buckles in short waves, which make the shell model slow.
        waves = self.span / math.sqrt(2 * self.spacing * steel.thickness) / 1.73
        tight = self.hogging and waves > 7.8
        radius, corner = 1 if tight else 2, self.at(self.across, 0)
        start, top = self.at(self.across - radius, 0), self.at(self.across, 2)
        yield steel.panel(0j, start, [p for p in supports if p.real < start.real], girder)
        if tight:
            stocky = math.ceil(self.spacing * steel.yield_stress / MODULUS / 0.089)
            steel = replace(steel, thickness=max(steel.thickness, stocky))
        arc = radius * self.spacing
        ends = [0.0] * (start not in supports) + [arc * math.pi / 2] * tight
        stiffeners = [group for group in [steel.stiffeners(ends, steel.profile)] if group]
        points = (start.real, 0), (corner.real, 0, arc), (top.real, top.imag)
        yield steel.plate(*points).changed(stiffeners=stiffeners)

    def side(self, steel: Scantlings, low: int, high: int, *supports: int) -> hc.Panel:
        """The side between two heights. It has a stiffener at its foot, unless that is listed."""
        ends = (self.at(self.across, up) for up in (low, high))
        inner = [self.at(self.across, up) for up in supports if low < up < high]
        panel = steel.panel(next(ends), next(ends), inner)
        foot = None if low in supports else steel.stiffeners([0.0], steel.profile)
        return panel.changed(stiffeners=[*panel.stiffeners, *([foot] if foot else [])])

    def double_bottom(self, last: int, height: int, betas: Range, lams: Range) -> Panels:
        """The bottom, the inner bottom out to stiffener `last`, and the girders between them."""
        places = range(last, 0, -self.draws.count(3, 6))[::-1]
        steel = self.steel(betas, lams, self.flange_yield)
        yield from self.bottom(steel, *(self.at(i, 0) for i in places))
        tops = [self.at(i, height) for i in places[::-1]]
        yield self.steel(betas, lams).panel(tops[0], self.at(None, height), tops[1:])
        yield from (self.web(self.at(i, 0), self.at(i, height)) for i in places)

    def tank_deck(self, *supports: int) -> Panels:
        """A cambered deck over the whole breadth. It is level inboard of the last support."""
        shape = self.draws.one_of(FLAT_BAR, *self.shapes)
        steel = self.steel((1.25, 2.3), (0.3, 0.8), self.flange_yield, shape)
        points = [self.at(self.across, self.up), *(self.deck_at(i, supports[-1]) for i in supports)]
        yield steel.panel(points[0], points[-1], points[1:-1])
        yield steel.panel(points[-1], 1j * points[-1].imag)

    def deck_at(self, across: int, crown: int) -> complex:
        return self.at(across, self.up + 0.04 * (self.across - max(across, crown)))


def _single_hull_tanker(ship: _Ship) -> Panels:
    bulkhead = ship.draws.count(ship.across // 3, ship.across * 2 // 3)
    bottom = ship.steel((1.25, 2.1), (0.25, 0.55), ship.flange_yield)
    yield from ship.bottom(bottom, ship.at(bulkhead, 0))
    yield ship.side(ship.steel((1.4, 2.2), (0.25, 0.5)), 2, ship.up // 2)
    yield ship.side(ship.steel((1.4, 2.2), (0.35, 0.7)), ship.up // 2, ship.up)
    yield ship.web(ship.at(bulkhead, 0), ship.deck_at(bulkhead, bulkhead))
    yield from ship.tank_deck(bulkhead)


def _double_hull_tanker(ship: _Ship) -> Panels:
    side, inner, hopper = ship.across, ship.across - ship.draws.count(2, 3), ship.draws.count(2, 3)
    height = ship.draws.count(2, 3)
    levels = range(height + hopper, ship.up - 2, ship.draws.count(4, 7))
    yield from ship.double_bottom(inner - hopper, height, (1.4, 2.3), (0.25, 0.55))
    yield ship.side(ship.steel((1.5, 2.3), (0.25, 0.65)), 2, ship.up, *levels)
    yield ship.web(ship.at(inner, levels[0]), ship.at(inner - hopper, height))
    stringers = [ship.at(inner, up) for up in levels[::-1]]
    yield ship.web(ship.deck_at(inner, inner), stringers[-1], *stringers[:-1])
    yield from (ship.web(ship.at(side, up), ship.at(inner, up)) for up in levels)
    yield from ship.tank_deck(inner)


def _bulk_carrier(ship: _Ship) -> Panels:
    side, hopper, height = ship.across, ship.draws.count(3, 5), ship.draws.count(2, 3)
    hatch = round(side * ship.draws.within(0.45, 0.6))
    low, high = height + hopper, ship.up - 1 - round((side - hatch) * 0.55)
    yield from ship.double_bottom(side - hopper, height, (1.4, 2.3), (0.25, 0.55))
    shell, frames = ship.steel((1.4, 2.1), (0.25, 0.55)), round(ship.span / ship.spacing)
    yield from (ship.side(shell, 2, low), ship.side(shell, high, ship.up, high))
    framed = replace(shell, profile="").panel(ship.at(side, low), ship.at(side, high))
    yield framed.changed(frame_spacing=ship.span / frames)
    yield ship.web(ship.at(side, low), ship.at(side - hopper, height))
    shape = ship.draws.one_of(FLAT_BAR, *ship.shapes)
    deck = ship.steel((0.95, 1.8), (0.25, 0.7), ship.flange_yield, shape)
    corners = [ship.at(side, ship.up), ship.at(hatch, ship.up), ship.at(hatch, ship.up - 1)]
    yield from (deck.panel(start, end) for start, end in pairwise(corners))
    yield ship.web(corners[-1], ship.at(side, high))


def _open_double_hull(ship: _Ship, top: Scantlings, wing: int, height: int, coaming: int) -> Panels:
    """A double hull whose hold is open, with a heavy deck, sheer strake and coaming."""
    side, inner, box = ship.across, ship.across - wing, ship.up - min(3, ship.up - height - 1)
    levels = sorted({height, *range(box, height + 2, -ship.draws.count(5, 8)), box})
    yield from ship.double_bottom(inner, height, (1.4, 2.5), (0.25, 0.7))
    yield ship.side(ship.steel((1.6, 2.5), (0.3, 0.7)), 2, box, *levels)
    yield ship.side(top, box, ship.up, box)
    stringers = [ship.at(inner, up) for up in levels[::-1]]
    yield ship.web(stringers[0], stringers[-1], *stringers[1:-1])
    yield from (ship.web(ship.at(side, up), ship.at(inner, up)) for up in levels)
    deck, rail = ship.at(inner, ship.up), ship.at(inner, ship.up + coaming)
    yield from (top.panel(ship.at(side, ship.up), deck), top.panel(deck, stringers[0]))
    if coaming:
        yield top.panel(rail, deck)
        width = round(top.thickness * ship.draws.within(8, 14))
        yield top.plate((rail.real, rail.imag), (rail.real + width, rail.imag))


def _container_ship(ship: _Ship) -> Panels:
    yield_stress = ship.draws.one_of(355, 355, 390, 460)
    top = ship.steel((0.55, 1.2), (0.3, 0.65), yield_stress, FLAT_BAR)
    yield from _open_double_hull(ship, top, ship.draws.count(2, 3), 2, ship.draws.count(0, 2))


def _inland_vessel(ship: _Ship) -> Panels:
    if ship.draws.count(0, 1):
        top = ship.steel((0.9, 1.7), (0.3, 0.7), ship.flange_yield)
        yield from _open_double_hull(ship, top, 2, 2, ship.draws.count(1, 2))
        return
    inner = ship.across - 2
    yield from ship.double_bottom(inner, 2, (1.7, 2.8), (0.35, 0.8))
    yield ship.side(ship.steel((1.6, 2.6), (0.4, 0.8)), 2, ship.up)
    yield ship.web(ship.deck_at(inner, inner), ship.at(inner, 2))
    yield from ship.tank_deck(inner)


def _decks(ship: _Ship, levels: list[int], betas: Range) -> Panels:
    """Decks with girders. The highest is the strength deck."""
    girders = range(ship.across - ship.draws.count(4, 7), 0, -ship.draws.count(4, 7))
    for up in levels:
        top = up == levels[-1]
        shape = ship.draws.one_of(BULB, *ship.shapes)
        slenderness = (betas, (0.4, 1.0)) if top else ((2.2, 3.6), (0.5, 1.1))
        steel = ship.steel(*slenderness, ship.flange_yield if top else 0, shape)
        supports = [ship.at(i, up) for i in girders]
        yield steel.panel(ship.at(ship.across, up), ship.at(None, up), supports, ship.girder(steel))


def _multi_deck_ship(ship: _Ship) -> Panels:
    levels = list(range(ship.up, 5, -ship.draws.count(4, 6))[:3][::-1])
    yield from ship.double_bottom(ship.across - 2, 2, (1.6, 2.6), (0.3, 0.75))
    yield ship.web(ship.at(ship.across, 2), ship.at(ship.across - 2, 2))
    yield ship.side(ship.steel((1.7, 2.8), (0.4, 0.9)), 2, ship.up, 2, *levels)
    yield from _decks(ship, levels, (1.6, 3.4))


def _naval_ship(ship: _Ship) -> Panels:
    """A single bottom with girders, and a bilge of stiffened flats that meet at stiffeners."""
    side, levels = ship.across, [ship.up - ship.draws.count(4, 5), ship.up]
    steel = ship.steel((1.4, 2.4), (0.25, 0.65), ship.flange_yield, TEE)
    turn = [
        ship.at(side - 5, 0),
        ship.at(side - 2.1, 0.8),
        ship.at(side - 0.6, 2.1),
        ship.at(side, 4),
    ]
    yield steel.panel(0j, turn[0], [ship.at(side // 4, 0)], ship.girder(steel))
    for start, end in pairwise(turn):
        flat = steel.panel(start, end)
        yield flat.changed(stiffeners=[*flat.stiffeners, steel.stiffeners([0.0], steel.profile)])
    yield ship.side(ship.steel((1.7, 2.8), (0.4, 0.8)), 4, ship.up, *levels)
    yield from _decks(ship, levels, (1.5, 2.7))


# The ranges of the spacing in mm, the stiffeners in half the breadth, and depth ÷ half the breadth.
_TYPES: dict[str, tuple[Callable[[_Ship], Panels], Range, tuple[int, int], Range]] = {
    "single-hull tanker": (_single_hull_tanker, (700, 950), (12, 24), (0.9, 1.15)),
    "double-hull tanker": (_double_hull_tanker, (700, 920), (12, 21), (0.95, 1.2)),
    "bulk carrier": (_bulk_carrier, (720, 900), (15, 22), (1.05, 1.2)),
    "container ship": (_container_ship, (750, 900), (12, 20), (1.05, 1.3)),
    "inland vessel": (_inland_vessel, (450, 600), (9, 13), (0.65, 0.95)),
    "multi-deck ship": (_multi_deck_ship, (550, 750), (12, 18), (1.0, 1.4)),
    "naval ship": (_naval_ship, (450, 650), (10, 15), (1.1, 1.4)),
}


def ships(count: int) -> dict[str, Hull]:
    """Return the first ships of the sequence, in which the types and directions alternate."""
    found = {}
    for number in range(count):
        name, hogging = list(_TYPES)[number % len(_TYPES)], number % 2 == 1
        panels, spacings, across, depths = _TYPES[name]
        ship = _Ship(Draws(1, number), spacings, across, depths, hogging)
        section = hc.Section(symmetric=True, span=ship.span, panels=tuple(panels(ship)))
        found[f"{name} {number}"] = Hull(SHIP, "hogging" if hogging else "sagging", section)
    return found
