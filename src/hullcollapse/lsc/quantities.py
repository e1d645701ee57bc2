"""What a strength formula may ask for, by the names of its parameters."""

from functools import cached_property
from typing import Any

import numpy as np

from hullcollapse.arrays import Floats
from hullcollapse.elements.elements import Elements
from hullcollapse.sections.method import Method
from hullcollapse.sections.profiles import SHAPES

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
SYMBOLS = {"beta": "β", "lam": "λ", "initial_deflection": "c"}


def column_section(
    breadth: Floats,
    thickness: Floats,
    web_height: Floats,
    web_thickness: Floats,
    flange_width: Floats,
    flange_thickness: Floats,
) -> tuple[Floats, Floats]:
    """A stiffener with plating: its centroid from the plate's outer face, and its inertia."""
    web, flange = web_height * web_thickness, flange_width * flange_thickness
    web_arm, flange_arm = thickness + web_height / 2, thickness + web_height + flange_thickness / 2
    first = web * web_arm + flange * flange_arm
    second = web * (web_arm**2 + web_height**2 / 12)
    second += flange * (flange_arm**2 + flange_thickness**2 / 12)
    area = breadth * thickness + (web + flange)
    centroid = (breadth * (thickness**2 / 2) + first) / area
    return centroid, breadth * (thickness**3 / 3) + second - area * centroid**2


class PanelQuantities:
    """The quantities of stiffened elements. Those not defined here are the elements' own."""

    def __init__(self, elements: Elements, method: Method) -> None:
        self.elements = e = elements
        self.chart = method.chart
        self.initial_deflection = np.full(len(e), method.initial_deflection)
        self.spacing = e.breadth
        self.beta = e.breadth / e.thickness * np.sqrt(e.plate_yield / e.modulus)
        self.face_distance, inertia = column_section(
            e.breadth,
            e.thickness,
            e.web_height,
            e.web_thickness,
            e.flange_width,
            e.flange_thickness,
        )
        self.gyration_radius = np.sqrt(inertia / (e.plate_area + e.stiffener_area))
        self.lam = e.span / (np.pi * self.gyration_radius) * np.sqrt(e.equivalent_yield / e.modulus)

    @cached_property
    def profile(self) -> Any:
        return np.array(SHAPES)[self.elements.shape]

    def __getitem__(self, name: str) -> Any:
        return getattr(self if hasattr(self, name) else self.elements, name)
