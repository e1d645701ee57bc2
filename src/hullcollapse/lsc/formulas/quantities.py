"""What a strength formula may ask for, by the names of its parameters."""

from functools import cached_property
from typing import Any

import numpy as np

from hullcollapse.elements.beam_column import column_section
from hullcollapse.elements.elements import Elements
from hullcollapse.model.method import Method
from hullcollapse.model.profile import SHAPES

PANEL_QUANTITIES = {
    "beta": "plate slenderness β",
    "lam": "column slenderness λ",
    "span": "between frames, mm",
    "spacing": "breadth of the plating, mm",
    "thickness": "of the plating, mm",
    "profile": "`flat-bar`, `tee`, `angle` or `bulb`",
    "web_height": "clear of the flange, mm",
    "web_thickness": "mm",
    "flange_width": "mm; 0 for a flat bar",
    "flange_thickness": "mm; 0 for a flat bar",
    "plate_yield": "MPa",
    "stiffener_yield": "MPa",
    "equivalent_yield": "mean by area, MPa",
    "modulus": "MPa",
    "gyration_radius": "of the stiffener with its plating, mm",
    "face_distance": "from their centroid to the plate's outer face, mm",
    "initial_deflection": "c in c β² t",
    "chart": "the rows of the design chart, or None",
}
PLATE_QUANTITIES = {
    "beta": "plate slenderness β",
    "aspect": "length ÷ breadth, 1 or more",
    "initial_deflection": "c in c β² t",
    "pressure_ratio": "lateral pressure as p E / σY²",
}
SYMBOLS = {
    "beta": "β",
    "lam": "λ",
    "initial_deflection": "c",
    "flat_bar": "a flat bar's (hw/tw)√(σY/E)",
    "web": "a web's (hw/tw)√(σY/E)",
    "flange": "a flange's (outstand/tf)√(σY/E)",
    "bar_share": "the stiffener's share of the yield force",
}


def worded_limit(name: str, low: float, high: float) -> str:
    symbol = SYMBOLS.get(name, name)
    return f"{low:.4g} ≤ {symbol} ≤ {high:.4g}" if low > 0 else f"{symbol} ≤ {high:.4g}"


class PanelQuantities:
    """The quantities of stiffened elements. Those not defined here are the elements' own."""

    def __init__(self, elements: Elements, method: Method) -> None:
        self.elements = e = elements
        self.chart = method.chart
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
    def profile(self) -> Any:
        return np.array(SHAPES)[self.elements.shape]

    def __getitem__(self, name: str) -> Any:
        return getattr(self if hasattr(self, name) else self.elements, name)
