"""Tell the user of each option that the chosen method cannot use, or can use only in part."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.elements import HARD_CORNER, PLATE, STIFFENED, Elements
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.lsc.registry import choose, find_family, registered
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import FEATURES, RESIDUAL_SOURCES, CurveOptions, Method
from hullcollapse.utilities.arrays import Mask

_PARTLY = FindingType(
    "partial-effect",
    WARNING,
    "the option `name` reaches only `count` plate elements",
    "{label} has no effect on stiffened elements with {family} curves, and reaches only "
    "{count:plate element}; {remedy}.",
)
_PRESSURE_MISSES = FindingType(
    "pressure-ignored",
    WARNING,
    "the curves of some elements take no pressure",
    "Lateral pressure has no effect on the curves of {elements}.",
)
_COLLAPSES = FindingType(
    "pressure-collapses",
    WARNING,
    "the ignored pressure, MPa, alone would collapse the plating",
    "The ignored pressure alone would collapse the plating of {elements}.",
    "The result is too high: thicken it, or check the pressure.",
)


def unused_options(elements: Elements, settings: Settings, method: Method) -> Iterator[Finding]:
    use = _Use(elements, settings, choose(method))
    yield from use.formulas()
    yield from use.pressure()
    yield from use.curve_options(method, np.ones(len(elements), bool))
    for name, options in method.panels.items():
        yield from use.curve_options(options, elements.on_panels(name), name)


def _first_to_take(option: str) -> str:
    """The family to name as one whose stiffened elements take it."""
    known = (one for one in registered().values() if isinstance(one, Family))
    return next(family.name for family in known if option in family.panel_options)


class _Use:
    def __init__(self, elements: Elements, settings: Settings, choice: Choice) -> None:
        self.elements, self.settings, self.choice = elements, settings, choice
        self.family = family = find_family(choice.method.curve)
        self.given, self.stiffened = choice.method.model_fields_set, elements.kind == STIFFENED
        self.buckles = self.stiffened | elements.buckles_as_plate
        self.computed = self.buckles & ~(settings.tabulated & (elements.kind != HARD_CORNER))
        from_formula = ~(self._shaped_by("peak_stress") & ~np.isnan(settings.peak_stress))
        self.by_panel_formula = self._shaped_by("formula") & from_formula
        self.by_plate_formula = self._shaped_by("plate_formula") & from_formula
        self.plating_only = "plate_formula" not in family.panel_options

    def _shaped_by(self, option: str) -> Mask:
        takes = option in self.family.panel_options, option in self.family.plate_options
        return np.asarray(self.computed & np.where(self.stiffened, *takes))

    def formulas(self) -> Iterator[Finding]:
        choice, family = self.choice, self.family
        for name in ("formula", "fallback"):
            if name in self.given and not self.by_panel_formula.any():
                why = "no element takes its peak stress from a panel formula"
                why = (
                    why if name in family.options else f"{family.name} curves use no panel formula"
                )
                yield no_effect(name, why, label=f"{name} {getattr(choice, name).name}")
        charted = any("chart" in f.parameters for f in (choice.formula, choice.fallback))
        if choice.method.chart and not charted:
            yield no_effect("chart", f"the formula is {choice.formula.name}")
        if "plate_formula" in self.given:
            yield from self._reach("plate_formula", f"plate_formula {choice.plate_formula.name}")
        name = "initial_deflection"
        own = name in choice.formula.parameters and self.by_panel_formula.any()
        if name in self.given and not (own or self._shaped_by(name).any()):
            yield from self._reach(name, name, parameter=name)
        if choice.method.hard_corners != "rule" and not family.buckles:
            yield no_effect("hard_corners", f"with {family.name} curves nothing buckles")

    def _reach(self, name: str, label: str, parameter: str = "") -> Iterator[Finding]:
        """Whether something that acts through the plate formula gets to all the plating."""
        formula, family = self.choice.plate_formula, self.family.name
        advice = f"use --curve {_first_to_take('plate_formula')}"
        if parameter and parameter not in formula.parameters:
            advice += " --plate-formula membrane-stress"
        if "plate_formula" not in self.family.options:
            yield no_effect(name, f"{family} curves ignore it; {advice}", label=label)
        elif parameter and parameter not in formula.parameters:
            why = f"the plate formula {formula.name} ignores it; {advice}"
            yield no_effect(name, why, label=label)
        elif self.plating_only and self.stiffened.any():
            count = self.by_plate_formula.sum()
            yield _PARTLY(name=name, count=count, label=label, family=family, remedy=advice)
        elif not self.by_plate_formula.any():
            yield no_effect(name, "no element's curve comes from the plate formula", label=label)

    def pressure(self) -> Iterator[Finding]:
        e = self.elements
        if self.choice.method.draught_m is not None and not np.any(e.wetted * e.pressure > 0):
            yield no_effect("draught_m", "no panel below it is marked wetted", label="The draught")
        loaded = self.buckles & (e.pressure > 0)
        if e.pressure.any() and not loaded.any():
            yield no_effect("pressure", "it acts on hard corners only", label="Lateral pressure")
        if not loaded.any():
            return
        plates, formula = Plates(e[loaded]), self.choice.plate_formula
        taken = self.by_plate_formula & ("pressure_ratio" in formula.parameters)
        if "pressure_ratio" in formula.parameters and "plate_formula" in self.family.options:
            plates.refuse_collapsed()
        if np.any(loaded & ~taken):
            whole = list(self._reach("pressure", "Lateral pressure", "pressure_ratio"))
            yield from whole or [_PRESSURE_MISSES(**e.counted(loaded & ~taken))]
        pressure, limit = plates.elements.pressure, plates.collapse_pressure
        collapsed = loaded.copy()
        collapsed[loaded] = pressure >= limit
        if collapsed.any():
            worst = np.argmax(pressure / limit)
            yield _COLLAPSES(**e.counted(collapsed), value=pressure[worst], limit=limit[worst])

    def curve_options(
        self, options: CurveOptions, where: Mask, panel: str = ""
    ) -> Iterator[Finding]:
        kind, settings = self.elements.kind, self.settings
        panels = [panel] * bool(panel)
        welded = where & settings.welded & (kind != HARD_CORNER)
        for name, value in options.given().items():
            why, label = None, f"{name} on panel {panel!r}" if panel else name
            if value is None or (name == "residual_stress" and value == 0):
                continue
            if name in FEATURES and name not in self.family.options:
                why = f"it shapes {_first_to_take(name)} curves, not {self.family.name}"
            elif name in FEATURES and not np.any(where & self._shaped_by(name)):
                why = f"no element there has an {_first_to_take(name)} curve"
            elif name in FEATURES and name not in self.family.panel_options:
                if np.any(where & self.stiffened):
                    on = f"stiffened elements with {self.family.name} curves"
                    yield no_effect(name, on=on, label=label, panels=panels)
            elif name in (*RESIDUAL_SOURCES, "curve_table") and np.all(kind[where] == HARD_CORNER):
                why = "there are only hard corners"
            elif name in ("residual_model", "compressive_yield_strain") and not welded.any():
                why = "no residual stress is given"
            elif name == "compressive_yield_strain" and not np.any(
                welded & ((settings.residual_model == 0) | (kind == PLATE))
            ):
                why = "only the model edge-function uses it"
            if why:
                yield no_effect(name, why, label=label, panels=panels)
