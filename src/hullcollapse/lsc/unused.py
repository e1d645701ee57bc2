"""Tell the user of each option that the chosen method cannot use, or can use only in part."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.arrays import Mask
from hullcollapse.elements.elements import HARD_CORNER, PLATE, STIFFENED, Elements
from hullcollapse.errors import counted
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.lsc.registry import choose
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import FEATURES, RESIDUAL_SOURCES, CurveOptions, Method


def unused_options(elements: Elements, settings: Settings, method: Method) -> Iterator[str]:
    use = _Use(elements, settings, choose(method))
    yield from use.formulas()
    yield from use.pressure()
    yield from use.curve_options(method, np.ones(len(elements), bool), "")
    for name, options in method.panels.items():
        yield from use.curve_options(options, elements.on_panels(name), f" on panel {name!r}")


class _Use:
    def __init__(self, elements: Elements, settings: Settings, choice: Choice) -> None:
        self.elements, self.settings, self.choice = elements, settings, choice
        self.family, self.given = choice.method.curve, choice.method.model_fields_set
        self.stiffened = elements.kind == STIFFENED
        self.buckles = self.stiffened | elements.buckles_as_plate
        self.computed = self.buckles & ~(settings.tabulated & (elements.kind != HARD_CORNER))
        from_formula = self.computed & np.isnan(settings.peak_stress)
        self.by_panel_formula = from_formula & self.stiffened & (self.family == "adaptable")
        self.by_plate_formula = self.computed & (self.family == "effective-width")
        if self.family == "adaptable":
            self.by_plate_formula = from_formula & ~self.stiffened

    def formulas(self) -> Iterator[str]:
        choice, family = self.choice, self.family
        for name in ("formula", "fallback"):
            if name in self.given and not self.by_panel_formula.any():
                why = "no element takes its peak stress from a panel formula"
                why = why if family == "adaptable" else f"{family} curves use no panel formula"
                yield f"{name} {getattr(choice, name).name} has no effect: {why}."
        charted = any("chart" in f.parameters for f in (choice.formula, choice.fallback))
        if choice.method.chart and not charted:
            yield f"chart has no effect: the formula is {choice.formula.name}."
        if "plate_formula" in self.given:
            yield from self._reach(f"plate_formula {choice.plate_formula.name}", None)
        own = "initial_deflection" in choice.formula.parameters and self.by_panel_formula.any()
        if "initial_deflection" in self.given and not own:
            yield from self._reach("initial_deflection", "initial_deflection")
        if choice.method.hard_corners != "rule" and family == "elastic-plastic":
            yield "hard_corners has no effect: with elastic-plastic curves nothing buckles."

    def _reach(self, option: str, parameter: str | None) -> Iterator[str]:
        """Whether something that acts through the plate formula gets to all the plating."""
        formula = self.choice.plate_formula
        advice = "use --curve effective-width"
        if parameter and parameter not in formula.parameters:
            advice += " --plate-formula membrane-stress"
        if self.family not in ("adaptable", "effective-width"):
            yield f"{option} has no effect: {self.family} curves ignore it; {advice}."
        elif parameter and parameter not in formula.parameters:
            yield f"{option} has no effect: the plate formula {formula.name} ignores it; {advice}."
        elif self.family == "adaptable" and self.stiffened.any():
            reached = counted(int(self.by_plate_formula.sum()), "plate element")
            yield (
                f"{option} has no effect on stiffened elements with adaptable curves, and reaches "
                f"only {reached}; {advice}."
            )
        elif not self.by_plate_formula.any():
            yield f"{option} has no effect: no element's curve comes from the plate formula."

    def pressure(self) -> Iterator[str]:
        e = self.elements
        if self.choice.method.draught_m is not None and not np.any(e.wetted * e.pressure > 0):
            yield "The draught has no effect: no panel below it is marked wetted."
        loaded = self.buckles & (e.pressure > 0)
        if e.pressure.any() and not loaded.any():
            yield "Lateral pressure has no effect: it acts on hard corners only."
        if not loaded.any():
            return
        plates, formula = Plates(e[loaded]), self.choice.plate_formula
        taken = self.by_plate_formula & ("pressure_ratio" in formula.parameters)
        if "pressure_ratio" in formula.parameters and self.family in (
            "adaptable",
            "effective-width",
        ):
            plates.refuse_collapsed()
        if np.any(loaded & ~taken):
            yield from list(self._reach("Lateral pressure", "pressure_ratio")) or [
                f"Lateral pressure has no effect on the curves of {e.named(loaded & ~taken)}."
            ]
        collapsed = loaded.copy()
        collapsed[loaded] = plates.elements.pressure >= plates.collapse_pressure
        if collapsed.any():
            yield (
                f"The ignored pressure alone would collapse the plating of {e.named(collapsed)}. "
                "The result is too high: thicken it, or check the pressure."
            )

    def curve_options(self, options: CurveOptions, where: Mask, place: str) -> Iterator[str]:
        kind, settings = self.elements.kind, self.settings
        welded = where & settings.welded & (kind != HARD_CORNER)
        for name, value in options.given().items():
            why = None
            if value is None or (name == "residual_stress" and value == 0):
                continue
            if name in FEATURES and self.family != "adaptable":
                why = f"it shapes adaptable curves, not {self.family}"
            elif name in FEATURES and not np.any(where & self.computed):
                why = "no element there has an adaptable curve"
            elif name in (*RESIDUAL_SOURCES, "curve_table") and np.all(kind[where] == HARD_CORNER):
                why = "there are only hard corners"
            elif name in ("residual_model", "compressive_yield_strain") and not welded.any():
                why = "no residual stress is given"
            elif name == "compressive_yield_strain" and not np.any(
                welded & ((settings.residual_model == 0) | (kind == PLATE))
            ):
                why = "only the model edge-function uses it"
            if why:
                yield f"{name}{place} has no effect: {why}."
