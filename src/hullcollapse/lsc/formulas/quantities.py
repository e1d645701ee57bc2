"""The quantities that a strength formula can use, by naming them as its parameters."""

from functools import cached_property
from typing import Any

import numpy as np

from hullcollapse.elements.beam_column import column_section
from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.model.method import Method
from hullcollapse.model.profile import SHAPES
from hullcollapse.utilities.arrays import Floats, ratio

PANEL_QUANTITIES = {
    "beta": "plate slenderness β",
    "lam": "column slenderness λ",
    "span": "span between frames, mm",
    "spacing": "breadth of the plating, mm",
    "thickness": "thickness of the plating, mm",
    "profile": "`flat-bar`, `tee`, `angle` or `bulb`",
    "web_height": "height of the web, excluding the flange, mm",
    "web_thickness": "thickness of the web, mm",
    "flange_width": "width of the flange, mm; 0 for a flat bar",
    "flange_thickness": "thickness of the flange, mm; 0 for a flat bar",
    "plate_yield": "yield stress of the plating, MPa",
    "stiffener_yield": "yield stress of the stiffener, MPa",
    "equivalent_yield": "area-weighted mean of the two yield stresses, MPa",
    "modulus": "Young's modulus, MPa",
    "gyration_radius": "radius of gyration of the stiffener with its plating, mm",
    "face_distance": "distance from the element's centroid to the plate's outer face, mm",
    "initial_deflection": "the factor c in the initial plate deflection c β² t",
    "chart": "the rows of the design chart, or None",
}
PLATE_QUANTITIES = {
    "beta": "plate slenderness β",
    "aspect": "length ÷ breadth, 1 or more",
    "initial_deflection": "the factor c in the initial plate deflection c β² t",
    "pressure_ratio": "lateral pressure p, as the ratio p E / σY²",
}
# These are given only to the built-in plate formulas for welded aluminium.
ALLOY_QUANTITIES = {
    "heat_treated": "whether the alloy has the sharp knee of the 6000 series",
    "welded": "whether the plate has heat-affected zones",
    "outstand": "whether the plate has a free edge",
    "zone_share": "the share of the plate that is in those zones",
    "softening": "the share of the proof stress that a zone has lost",
}
# The lowest Ramberg-Osgood exponent of a heat-treated alloy.
_HEAT_TREATED = 20
# How messages write the quantities that have limits.
SYMBOLS = {
    "beta": "β",
    "lam": "λ",
    "initial_deflection": "c",
    "flat_bar": "a flat bar's (hw/tw)√(σY/E)",
    "web": "a web's (hw/tw)√(σY/E)",
    "flange": "a flange's (outstand/tf)√(σY/E)",
    "bar_share": "the stiffener's share of the yield force",
    "proof_stress": "the proof stress in MPa",
    "exponent": "the exponent n",
    "softening": "the share of the proof stress that is lost at a weld",
    "haz_width": "a heat-affected zone's width in mm",
}


def worded_limit(name: str, low: float, high: float) -> str:
    """Return the limits of a quantity in words, such as "0.72 ≤ β ≤ 3.42"."""
    symbol = SYMBOLS.get(name, name)
    return f"{low:.4g} ≤ {symbol} ≤ {high:.4g}" if low > 0 else f"{symbol} ≤ {high:.4g}"


def zone_share(e: Elements) -> Floats:
    """Return the share of each element's plate field that is in the zones along its supports."""
    edges = np.where(e.outstand & (e.kind != STIFFENED), 1, 2)
    return np.minimum(ratio(edges * e.plate_haz_width, e.spacing), 1)


def with_mean_proof_stresses(e: Elements) -> Elements:
    """Average the proof stresses of each plate field and stiffener over their zones."""
    in_web = np.minimum(e.stiffener_haz_width, e.web_height) * e.web_thickness
    stiffener_loss = e.stiffener_softening * ratio(in_web, e.stiffener_area)
    return e.changed(
        plate_yield=e.plate_yield * (1 - e.plate_softening * zone_share(e)),
        stiffener_yield=e.stiffener_yield * (1 - stiffener_loss),
    )


def alloy_quantities(e: Elements) -> dict[str, Any]:
    """Return the `ALLOY_QUANTITIES` of the plating of these elements."""
    # A strip of a plate field has only the zones that lie in it.
    of_strip = np.clip(ratio(1 - e.yield_stress / e.plate_yield, e.plate_softening), 0, 1)
    return {
        "heat_treated": e.plate_exponent >= _HEAT_TREATED,
        "welded": e.plate_haz_width > 0,
        "outstand": e.outstand,
        "zone_share": np.where(e.stiffener_area > 0, zone_share(e), of_strip),
        "softening": e.plate_softening,
    }


class PanelQuantities:
    """The `PANEL_QUANTITIES` of stiffened elements, as arrays that are indexed by name.

    β and λ follow Li, Kim and Benson 2021a, Eq. 1. A quantity that is not defined here is read from
    the elements.
    """

    def __init__(self, elements: Elements, method: Method) -> None:
        self.elements = e = elements
        self._method, self.chart = method, method.chart
        self.initial_deflection = np.full(len(e), method.initial_deflection)
        self.spacing = e.breadth
        self.beta = e.spacing / e.thickness * np.sqrt(e.plate_yield / e.modulus)
        self.face_distance, inertia = column_section(
            e.breadth * (1 + e.doubler / e.thickness),
            e.thickness,
            e.web_height,
            e.web_thickness,
            e.flange_width,
            e.flange_thickness,
            e.angle,
            e.flange_offset,
        )
        self.gyration_radius = np.sqrt(inertia / (e.plate_area + e.stiffener_area))
        self.lam = e.span / (np.pi * self.gyration_radius) * np.sqrt(e.equivalent_yield / e.modulus)

    @cached_property
    def welded(self) -> "PanelQuantities":
        """The same quantities, with the proof stresses averaged over the zones."""
        return PanelQuantities(with_mean_proof_stresses(self.elements), self._method)

    @cached_property
    def profile(self) -> Any:
        return np.array(SHAPES)[self.elements.shape]

    def __getitem__(self, name: str) -> Any:
        return getattr(self if hasattr(self, name) else self.elements, name)
