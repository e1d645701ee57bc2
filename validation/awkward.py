"""Small, invented sections that are unlike a large ship, with their reference strength.

The moments were computed for this project with CalculiX 2.20: eight-node shells, about twelve
across a compressed field; large deflections; no hardening or residual stress; initial deflections
of 0.1 β² t in the plating and 0.0015 a in the stiffeners.
"""

from dataclasses import dataclass
from typing import Any

import hullcollapse as hc


@dataclass(frozen=True)
class Awkward:
    """A small section with its ultimate moment in the reference model."""

    about: str
    direction: str
    finite_elements_kNm: float
    section: hc.Section

    def ratio(self, **options: Any) -> float:
        """Return the moment by Smith's method ÷ the moment of the reference model."""
        bending = hc.analyse(self.section, **options).bendings[self.direction]
        return bending.ultimate_moment_kNm / self.finite_elements_kNm


def half(span: float, grade: str, *panels: hc.Panel) -> hc.Section:
    """Return a symmetric section from the panels of one half."""
    return hc.Section(symmetric=True, span=span, material=grade, panels=panels)


def plate(name: str, thickness: float, *points: tuple[float, ...], **more: Any) -> hc.Panel:
    return hc.Panel(name=name, thickness=thickness, points=points, **more)


def _pontoon(*points: tuple[float, ...]) -> hc.Section:
    return half(600, "A", plate("shell", 10, (0, 0), *points))


def _trough(
    span: float, grade: str, shell: float, deck: float, profile: str = "", *more: hc.Panel
) -> hc.Section:
    """Return a box 1800 mm broad and 1200 mm deep, with two deck stiffeners if given a profile."""
    stiffeners = [hc.Stiffeners(profile=profile, side="down", at_y=[300])] if profile else []
    bottom_and_side = plate("shell", shell, (0, 0), (900, 0), (900, 1200))
    return half(
        span,
        grade,
        bottom_and_side,
        plate("deck", deck, (900, 1200), (0, 1200), stiffeners=stiffeners),
        *more,
    )


_BARGE = (
    plate("shell", 10, (0, 0), (4000, 0, 500), (4000, 2800)),
    plate("deck", 20, (4000, 2800), (3000, 2800)),
)
_OPEN = plate("bottom", 14, (0, 0), (1200, 0)), plate("side", 10, (1200, 0), (1200, 1500))
_GIRDER = (
    plate("girder web", 9.02, (300, 1200), (300, 1067)),
    plate("girder flange", 12, (260, 1067), (340, 1067)),
)
_HOLD = (
    plate("bottom", 24, (0, 0), (1800, 0)),
    plate("side", 20, (1800, 0), (1800, 1400)),
    plate("deck", 14, (1800, 1400), (1200, 1400)),
    plate("coaming", 11, (1200, 1400), (1200, 2000), (1320, 2000)),
)
AWKWARD = {
    "pontoon-square": Awkward(
        "Pontoon, 6 × 2.4 m, unstiffened",
        "sagging",
        11_480,
        _pontoon((3000, 0), (3000, 2400), (0, 2400)),
    ),
    "pontoon-round": Awkward(
        "Pontoon with a round gunwale",
        "sagging",
        15_150,
        _pontoon((3000, 0), (3000, 2400, 300), (0, 2400)),
    ),
    "barge-round-bilge": Awkward(
        "Barge with a round bilge", "hogging", 22_300, half(600, "A", *_BARGE)
    ),
    "chine-29": Awkward(
        "Chine of 29°", "hogging", 17_610, _pontoon((2400, 0), (3600, 665), (3600, 2600), (0, 2600))
    ),
    "chine-31": Awkward(
        "Chine of 31°", "hogging", 17_360, _pontoon((2400, 0), (3600, 721), (3600, 2600), (0, 2600))
    ),
    "open-top": Awkward("Side that ends in a free edge", "sagging", 680.1, half(800, "A", *_OPEN)),
    "deck-bare": Awkward(
        "Unstiffened deck, as broad as its span", "sagging", 5245, _trough(1800, "A", 16, 10)
    ),
    "deck-small-bars": Awkward(
        "Deck with FB 30x6", "sagging", 5588, _trough(1800, "A", 16, 10, "FB 30x6")
    ),
    "deck-slender-bars": Awkward(
        "Deck with FB 300x6", "sagging", 10_150, _trough(1800, "AH32", 16, 12, "FB 300x6")
    ),
    "deck-thin": Awkward(
        "Stiffened deck with β = 6", "sagging", 6108, _trough(1800, "AH32", 16, 4, "T 120x8+60x10")
    ),
    "girders-as-stiffeners": Awkward(
        "Slender deck girders, as profiles",
        "sagging",
        14_870,
        _trough(4200, "AH32", 24, 14, "T 120x10+80x12"),
    ),
    "girders-as-panels": Awkward(
        "Slender deck girders, drawn as panels",
        "sagging",
        14_870,
        _trough(4200, "AH32", 24, 14, "", *_GIRDER),
    ),
    "coaming": Awkward(
        "Open hold with a deep, flanged coaming", "sagging", 15_820, half(3000, "AH32", *_HOLD)
    ),
}
