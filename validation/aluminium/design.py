"""The dimensions and alloys of the aluminium panels, plates, outstands and corners that are run."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

import hullcollapse as hc
from hullcollapse.model.material import ALUMINIUM_MODULUS
from hullcollapse.model.profile import FLAT_BAR, TEE
from hullcollapse.model.welding import Welding, welding_values
from validation.aluminium.metals import Metals, draw_metals
from validation.calibration.design import PanelGroup, Row, between, panels, sobol

_COUNTS = {"plate": 96, "outstand": 48, "corner": 48}


def _columns(member: str, material: hc.Material, metals: Metals, thickness: float) -> Row:
    """Return the columns of the alloy of the "plate" or of the "stiffener"."""
    width = 0 if metals.extruded else metals.haz_width
    exponent, softening, width = welding_values(Welding.of(material, thickness, width, None))
    values = {"yield": material.yield_stress, "exponent": exponent, "haz_width": width}
    values["softening"] = round(softening, 4)
    return {f"{member}_{name}": value for name, value in values.items()}


def _panel_metals(random: np.random.Generator) -> Row:
    # A panel's thickness follows from its proof stress, so a default zone is that of a typical one.
    metals, thickness = draw_metals(random), random.choice([5, 8])
    return (
        {"modulus": ALUMINIUM_MODULUS}
        | _columns("plate", metals.plating, metals, thickness)
        | _columns("stiffener", metals.stiffeners, metals, thickness)
    )


_PANEL_GROUPS = (
    PanelGroup(448, (0.7, 4.5), (0.12, 1.5), (1.75, 7.8), breadths=(150, 500)),
    # Small extruded tees and flat bars on long spans, close frames, and very thick plating.
    PanelGroup(
        96, (1.3, 4.5), (0.6, 1.8), (3, 7.8), (TEE, TEE, FLAT_BAR), (12, 45), breadths=(150, 350)
    ),
    PanelGroup(32, lams=(0.1, 1.0), aspects=(1, 1.75), breadths=(250, 500)),
    PanelGroup(32, (0.45, 1.2), (0.15, 0.9), shapes=(FLAT_BAR, TEE), breadths=(150, 350)),
)


def _plating(kind: str, seed: int) -> Iterator[Row]:
    """Yield plates, outstands or corners. A corner is bent, so it has no zone."""
    betas, breadths = ((0.25, 6.0), (0.08, 3)) if kind == "outstand" else ((0.7, 7.0), (0.17, 12))
    random = np.random.default_rng(seed)
    for slender, wide, long, sharp in sobol(4, _COUNTS[kind], seed):
        metals = draw_metals(random)._replace(extruded=kind == "corner")
        aspect, side = between(wide, *breadths), round(between(long, 150, 600), -1)
        span, breadth = (round(side * max(ratio, 1), -1) for ratio in (1 / aspect, aspect))
        yield_strain = metals.plating.yield_stress / ALUMINIUM_MODULUS
        thickness = round(side / between(slender, *betas) * math.sqrt(yield_strain), 2)
        row = {"kind": kind, "span": span, "breadth": breadth, "thickness": thickness}
        row |= {"turn": round(between(sharp, 20, 110), 1)} if kind == "corner" else {}
        yield (
            row
            | {"modulus": ALUMINIUM_MODULUS}
            | _columns("plate", metals.plating, metals, thickness)
        )


def design() -> list[Row]:
    """Return the dimensions of every run."""
    rows = [row for seed, kind in enumerate(_COUNTS, 30) for row in _plating(kind, seed)]
    for seed, group in enumerate(_PANEL_GROUPS, 40):
        rows += islice(panels(group._replace(metals=_panel_metals), seed), group.number)
    return rows
