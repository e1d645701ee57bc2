"""Resolve a method's residual stress and lateral pressure for the shell model of a section."""

import math

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.fe.hull.preloads import WeldedPlate
from hullcollapse.lsc.residual.corrections import FE_PLATE_AND_WEB
from hullcollapse.lsc.residual.level import tension_block
from hullcollapse.lsc.settings import SEA_WATER, Settings
from hullcollapse.model.method import Method
from hullcollapse.model.panel import Panel


class MethodPreloads:
    """The `Preloads` that a method gives to the panels of these elements."""

    def __init__(self, elements: Elements, method: Method) -> None:
        names = elements.panel_names
        numbers = np.arange(len(names))
        panels = Elements.from_columns(names, {"kind": 0 * numbers, "panel": numbers})
        settings = Settings.of(panels, method)
        self._settings = {name.casefold(): settings[[number]] for number, name in enumerate(names)}
        self._draught_m = method.draught_m

    def residual_stress(self, panel: Panel, plate: WeldedPlate) -> float:
        settings = self._settings[panel.name.casefold()]
        if not settings.welded[0]:
            return 0.0
        if settings.residual_stress[0] > 0:
            return float(settings.residual_stress[0])
        blocks = 2 * tension_block(settings, plate.web_thickness, plate.thickness, plate.beta)[0]
        return float(blocks / (plate.breadth - blocks)) if blocks < plate.breadth else math.inf

    def in_webs(self, panel: Panel) -> bool:
        return bool(self._settings[panel.name.casefold()].residual_model[0] == FE_PLATE_AND_WEB)

    def pressure(self, panel: Panel, z: float) -> float:
        if panel.pressure is not None:
            return panel.pressure
        if not panel.wetted or self._draught_m is None:
            return 0.0
        return SEA_WATER * max(self._draught_m * 1e3 - z, 0.0)
