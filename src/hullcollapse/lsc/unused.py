"""Tell the user of each option that the chosen method cannot use, or can use only in part."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.arrays import Mask
from hullcollapse.elements.elements import HARD_CORNER, PLATE, STIFFENED, Elements
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.lsc.registry import choose
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import FEATURES, RESIDUAL_SOURCES, CurveOptions, Method
from hullcollapse.remarks.no_effect import no_effect
from hullcollapse.remarks.remark import WARNING, Remark, Topic

_PARTLY = Topic(
    "partial-effect",
    WARNING,
    "the option `name` reaches only `count` plate elements",
    "{label} has no effect on stiffened elements with {family} curves, and reaches only "
    "{count:plate element}; {remedy}.",
)
_PRESSURE_MISSES = Topic(
    "pressure-ignored",
    WARNING,
    "the curves of some elements take no pressure",
    "Lateral pressure has no effect on the curves of {elements}.",
)
_COLLAPSES = Topic(
    "pressure-collapses",
    WARNING,
    "the ignored pressure, MPa, alone would collapse the plating",
    "The ignored pressure alone would collapse the plating of {elements}.",
    "The result is too high: thicken it, or check the pressure.",
)


def unused_options(elements: Elements, settings: Settings, method: Method) -> Iterator[Remark]:
    use = _Use(elements, settings, choose(method))
    yield from use.formulas()
    yield from use.pressure()
    yield from use.curve_options(method, np.ones(len(elements), bool))
    for name, options in method.panels.items():
        yield from use.curve_options(options, elements.on_panels(name), name)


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

    def formulas(self) -> Iterator[Remark]:
        choice, family = self.choice, self.family
        for name in ("formula", "fallback"):
            if name in self.given and not self.by_panel_formula.any():
                why = "no element takes its peak stress from a panel formula"
                why = why if family == "adaptable" else f"{family} curves use no panel formula"
                yield no_effect(name, why, label=f"{name} {getattr(choice, name).name}")
        charted = any("chart" in f.parameters for f in (choice.formula, choice.fallback))
        if choice.method.chart and not charted:
            yield no_effect("chart", f"the formula is {choice.formula.name}")
        if "plate_formula" in self.given:
            yield from self._reach("plate_formula", f"plate_formula {choice.plate_formula.name}")
        own = "initial_deflection" in choice.formula.parameters and self.by_panel_formula.any()
        if "initial_deflection" in self.given and not own:
            yield from self._reach(*["initial_deflection"] * 3)
        if choice.method.hard_corners != "rule" and family == "elastic-plastic":
            yield no_effect("hard_corners", "with elastic-plastic curves nothing buckles")

    def _reach(self, name: str, label: str, parameter: str = "") -> Iterator[Remark]:
        """Whether something that acts through the plate formula gets to all the plating."""
        formula = self.choice.plate_formula
        advice = "use --curve effective-width"
        if parameter and parameter not in formula.parameters:
            advice += " --plate-formula membrane-stress"
        if self.family not in ("adaptable", "effective-width"):
            yield no_effect(name, f"{self.family} curves ignore it; {advice}", label=label)
        elif parameter and parameter not in formula.parameters:
            why = f"the plate formula {formula.name} ignores it; {advice}"
            yield no_effect(name, why, label=label)
        elif self.family == "adaptable" and self.stiffened.any():
            count = self.by_plate_formula.sum()
            yield _PARTLY(name=name, count=count, label=label, family=self.family, remedy=advice)
        elif not self.by_plate_formula.any():
            yield no_effect(name, "no element's curve comes from the plate formula", label=label)

    def pressure(self) -> Iterator[Remark]:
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
        if "pressure_ratio" in formula.parameters and self.family in (
            "adaptable",
            "effective-width",
        ):
            plates.refuse_collapsed()
        if np.any(loaded & ~taken):
            whole = list(self._reach("pressure", "Lateral pressure", "pressure_ratio"))
            yield from whole or [_PRESSURE_MISSES(**e.counted(loaded & ~taken))]
        pressure, limit, collapsed = (
            plates.elements.pressure,
            plates.collapse_pressure,
            loaded.copy(),
        )
        collapsed[loaded] = pressure >= limit
        if collapsed.any():
            worst = np.argmax(pressure / limit)
            yield _COLLAPSES(**e.counted(collapsed), value=pressure[worst], limit=limit[worst])

    def curve_options(
        self, options: CurveOptions, where: Mask, panel: str = ""
    ) -> Iterator[Remark]:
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
                label = f"{name} on panel {panel!r}" if panel else name
                yield no_effect(name, why, label=label, panels=[panel] * bool(panel))
