"""The dimensions of the panels, plates, outstands, corners, folds and joints that are run.

Each kind is spread over its ranges by a Sobol sequence.
"""

import math
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.stats import qmc

from hullcollapse.elements.beam_column import column_section
from hullcollapse.model.profile import ANGLE, BULB, FLAT_BAR, SHAPES, TEE, Profile, bulb_flat

Row = dict[str, Any]
MODULUS = 206_000.0
COUNTS = {"plate": 64, "outstand": 48, "corner": 64, "fold": 48, "joint": 48}
# The last yield stress gives about the yield strain of a marine aluminium alloy.
_YIELDS, _YIELD_SHARES = (235, 315, 355, 390, 460, 690), (0.25, 0.3, 0.27, 0.07, 0.06, 0.05)
# hw/tw at 235 MPa, by shape.
_WEBS = {FLAT_BAR: (6, 60), TEE: (12, 120), ANGLE: (12, 90), BULB: (12, 50)}


def _steels(draws: np.random.Generator) -> Row:
    plate_yield, other = draws.choice(_YIELDS, 2, p=_YIELD_SHARES).tolist()
    mixed = draws.random() < 0.4 and 0.6 < other / plate_yield < 1.6
    return {"plate_yield": plate_yield, "stiffener_yield": other if mixed else plate_yield}


class PanelGroup(NamedTuple):
    """The number and the ranges of some stiffened panels."""

    number: int
    betas: tuple[float, float] = (0.7, 4.5)
    lams: tuple[float, float] = (0.1, 1.3)
    # Span ÷ spacing.
    aspects: tuple[float, float] = (1.75, 7.8)
    shapes: tuple[int, ...] = (FLAT_BAR, TEE, ANGLE, BULB)
    # hw/tw at 235 MPa, in place of `_WEBS`, and bf/hw.
    webs: tuple[float, float] | None = None
    flanges: tuple[float, float] = (0.2, 0.7)
    # The stiffener spacing in mm, and a function that draws the columns of the materials.
    breadths: tuple[float, float] = (450, 950)
    metals: Callable[[np.random.Generator], Row] = _steels


_PANEL_GROUPS = (
    PanelGroup(320),
    # Deep webs with narrow flanges, close frames, slender columns and very thick plating.
    PanelGroup(96, (1.3, 4), (0.12, 0.6), shapes=(TEE, ANGLE), webs=(35, 110), flanges=(0.1, 0.3)),
    PanelGroup(64, lams=(0.1, 1.0), aspects=(1, 1.75)),
    PanelGroup(64, lams=(1.2, 2.3)),
    PanelGroup(32, (0.45, 1.2), (0.2, 0.9), shapes=(FLAT_BAR, FLAT_BAR, TEE)),
)


def between(share: float, low: float, high: float, offset: float = 0.0) -> float:
    """Interpolate from `low` to `high`, evenly in the logarithm of the value + `offset`."""
    return float((low + offset) * ((high + offset) / (low + offset)) ** share - offset)


def sobol(dimensions: int, count: int, seed: int) -> Any:
    return qmc.Sobol(dimensions, seed=seed).random_base2(math.ceil(math.log2(count)))[:count]


def panels(group: PanelGroup, seed: int) -> Iterator[Row]:
    """Yield stiffened panels that are spread evenly over β, λ and the profile's shape.

    The other dimensions are drawn at random until the panel is practical to weld. A point with no
    such panel, such as the thickest plating at the lowest λ, is skipped.
    """
    for number, (kind, slender, long) in enumerate(sobol(3, 2 * group.number, seed)):
        draws = np.random.default_rng([seed, number])
        beta, lam = between(slender, *group.betas, 1.0), between(long, *group.lams, 0.4)
        shape = group.shapes[int(len(group.shapes) * kind)]
        tries = (_panel(group, shape, beta, lam, draws) for _ in range(1000))
        yield from islice(filter(None, tries), 1)


def _panel(
    group: PanelGroup, shape: int, beta: float, lam: float, draws: np.random.Generator
) -> Row | None:
    metals = group.metals(draws)
    plate_yield, stiffener_yield = metals["plate_yield"], metals["stiffener_yield"]
    modulus = metals.get("modulus", MODULUS)
    breadth = round(draws.uniform(*group.breadths), -1)
    span = round(breadth * between(draws.random(), *group.aspects), -1)
    thickness = round(breadth / beta * math.sqrt(plate_yield / modulus), 2)
    slender = between(draws.random(), *(group.webs or _WEBS[shape])) * math.sqrt(
        235 / stiffener_yield * (modulus / MODULUS)
    )
    wide, thick = between(draws.random(), *group.flanges), draws.uniform(1, 1.9)

    def profile(height: float) -> Profile:
        web = height / slender
        if shape == BULB:
            return bulb_flat(height, web)
        return Profile(shape, height, web, *((wide * height, thick * web) if shape else (0, 0)))

    def excess(height: float) -> float:
        size = profile(height)
        inertia = column_section(breadth, thickness, *list(vars(size).values())[1:])[1]
        force = breadth * thickness * plate_yield + size.area * stiffener_yield
        return span / math.pi * math.sqrt(force / modulus / inertia) - lam

    min_height, max_height = 60.0 if shape == BULB else 30.0, min(span / 3.5, 1.3 * breadth)
    if excess(min_height) * excess(max_height) > 0:
        return None
    size = profile(brentq(excess, min_height, max_height))
    weldable = 0.3 < size.web_thickness / thickness < 2.2
    stocky = size.flange_width < (28 if shape == TEE else 16) * size.flange_thickness + 1e-9
    if not (weldable and stocky and 0.04 < size.area / (breadth * thickness) < 1.5):
        return None
    if shape and size.flange_width < 2 * max(size.web_thickness, 0.6 * size.flange_thickness):
        return None
    sizes = {name: round(value, 2) for name, value in vars(size).items() if name != "shape"}
    plating = {"span": span, "breadth": breadth, "thickness": thickness}
    return {"kind": "panel", **plating, "profile": SHAPES[shape], **sizes, **metals}


def plating(kind: str) -> Iterator[Row]:
    """Yield plates, outstands, corners or folds. β is based on the shorter side."""
    betas = (0.25, 6.0) if kind == "outstand" else (0.7, 7.0)
    breadths = {"outstand": (0.06, 4), "fold": (0.25, 6)}.get(kind, (0.17, 14))
    for slender, wide, steel, sharp in sobol(4, COUNTS[kind], list(COUNTS).index(kind) + 2):
        plate_yield, span = _YIELDS[int(3 * steel)], 1200.0
        breadth = round(span * between(wide, *breadths), -1)
        thickness = min(span, breadth) / between(slender, *betas) * math.sqrt(plate_yield / MODULUS)
        row = {"span": span, "breadth": breadth, "thickness": round(thickness, 2)}
        turns = {"corner": between(sharp, 45, 110), "fold": between(sharp, 12, 45)}
        turn = {"turn": round(turns[kind], 1)} if kind in turns else {}
        yield {"kind": kind, **row, "plate_yield": plate_yield, **turn}


def joints() -> Iterator[Row]:
    """Yield right-angled corners where a plate meets a thicker plate, which restrains its edge."""
    for slender, wide, thick, broad in sobol(4, COUNTS["joint"], 7):
        span, plate_yield = 1200.0, 315
        breadth = round(span * between(wide, 0.3, 8), -1)
        thickness = min(span, breadth) / between(slender, 1.3, 7) * math.sqrt(plate_yield / MODULUS)
        row = {"span": span, "breadth": breadth, "thickness": round(thickness, 2)}
        other = {
            "other_breadth": round(max(breadth * between(broad, 0.5, 2), 0.3 * span), -1),
            "other_thickness": round(thickness * between(thick, 1.1, 2.8), 2),
        }
        yield {"kind": "joint", **row, "plate_yield": plate_yield, "turn": 90.0, **other}


def design() -> list[Row]:
    """Return the dimensions of every run."""
    plates = (row for kind in ("plate", "outstand", "corner", "fold") for row in plating(kind))
    groups = (islice(panels(g, seed), g.number) for seed, g in enumerate(_PANEL_GROUPS, 10))
    return [*plates, *joints(), *(row for group in groups for row in group)]
