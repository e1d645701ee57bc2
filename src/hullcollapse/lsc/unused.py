"""Report each option that the chosen method cannot use, or uses for only some elements."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.elements import HARD_CORNER, PLATE, STIFFENED, Elements
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.lsc.registry import choose, find_family, registered
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import (
    FEATURES,
    RESIDUAL_SOURCES,
    SHELL_OPTIONS,
    CurveOptions,
    Method,
)
from hullcollapse.utilities.arrays import Mask

_PARTIAL_EFFECT = FindingType(
    "partial-effect",
    WARNING,
    "the option `name` affects only `count` plate elements",
    "{label} has no effect on stiffened elements with {family} curves, and affects only "
    "{count:plate element}; {remedy}.",
)
_PRESSURE_IGNORED = FindingType(
    "pressure-ignored",
    WARNING,
    "the curves of some elements ignore lateral pressure",
    "Lateral pressure has no effect on the curves of {elements}.",
)
_COLLAPSES = FindingType(
    "pressure-collapses",
    WARNING,
    "the ignored pressure, in MPa, would collapse the plating by itself",
    "The ignored pressure alone would collapse the plating of {elements}.",
    "The result is too high: thicken the plating, or check the pressure.",
)


def unused_options(
    elements: Elements, settings: Settings, method: Method, preloaded: Mask | None = None
) -> Iterator[Finding]:
    """Yield a finding for each option or pressure that has no effect, or only a partial effect.

    `preloaded` marks the elements whose curves model the residual stress and the pressure.
    """
    preloaded = np.zeros(len(elements), bool) if preloaded is None else preloaded
    check = _OptionCheck(elements, settings, choose(method), preloaded)
    yield from check.shell_options()
    yield from check.formulas()
    yield from check.pressure()
    yield from check.curve_options(method, np.ones(len(elements), bool))
    for name, options in method.panels.items():
        yield from check.curve_options(options, elements.on_panels(name), name)


def _family_using(option: str) -> str:
    """Return the name of the first family whose stiffened elements use this option."""
    known = (entry for entry in registered().values() if isinstance(entry, CurveFamily))
    return next(family.name for family in known if option in family.panel_options)


class _OptionCheck:
    """Finds which elements each option of a method affects."""

    def __init__(
        self, elements: Elements, settings: Settings, choice: Choice, preloaded: Mask
    ) -> None:
        self.preloaded = preloaded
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
        """Return whether the family's recipe for each element uses this option."""
        uses = option in self.family.panel_options, option in self.family.plate_options
        return np.asarray(self.computed & np.where(self.stiffened, *uses))

    def shell_options(self) -> Iterator[Finding]:
        """Check the options that only a shell model uses."""
        for name in SHELL_OPTIONS:
            given = name in self.given and getattr(self.choice.method, name)
            if given and name not in self.family.options:
                yield no_effect(name, f"{self.family.name} curves run no finite element model")

    def formulas(self) -> Iterator[Finding]:
        """Check the options that select or feed a formula, and `hard_corners`."""
        choice, family = self.choice, self.family
        for name in ("formula", "fallback"):
            if name in self.given and not self.by_panel_formula.any():
                if name in family.options:
                    why = "no element takes its peak stress from a panel formula"
                else:
                    why = f"{family.name} curves use no panel formula"
                yield no_effect(name, why, label=f"{name} {getattr(choice, name).name}")
        charted = any(
            "chart" in formula.parameters for formula in (choice.formula, choice.fallback)
        )
        if choice.method.chart and not charted:
            yield no_effect("chart", f"the formula is {choice.formula.name}")
        if "plate_formula" in self.given:
            yield from self._through_plate_formula(
                "plate_formula", f"plate_formula {choice.plate_formula.name}"
            )
        name = "initial_deflection"
        in_panel_formula = name in choice.formula.parameters and self.by_panel_formula.any()
        if name in self.given and not (in_panel_formula or self._shaped_by(name).any()):
            yield from self._through_plate_formula(name, name, parameter=name)
        if choice.method.hard_corners != "rule" and not family.buckles:
            yield no_effect("hard_corners", f"with {family.name} curves nothing buckles")

    def _through_plate_formula(
        self, name: str, label: str, parameter: str = ""
    ) -> Iterator[Finding]:
        """Yield a finding unless an input that acts through the plate formula affects all plating.

        `parameter` is the quantity that the plate formula must use for the input to have an effect.
        """
        formula, family = self.choice.plate_formula, self.family.name
        advice = f'use `curve = "{_family_using("plate_formula")}"`'
        if parameter and parameter not in formula.parameters:
            advice += ' with `plate_formula = "membrane-stress"`'
        if "plate_formula" not in self.family.options:
            yield no_effect(name, f"{family} curves ignore it; {advice}", label=label)
        elif parameter and parameter not in formula.parameters:
            why = f"the plate formula {formula.name} ignores it; {advice}"
            yield no_effect(name, why, label=label)
        elif self.plating_only and self.stiffened.any():
            count = self.by_plate_formula.sum()
            yield _PARTIAL_EFFECT(name=name, count=count, label=label, family=family, remedy=advice)
        elif not self.by_plate_formula.any():
            yield no_effect(name, "no element's curve comes from the plate formula", label=label)

    def pressure(self) -> Iterator[Finding]:
        """Check the draught and the lateral pressure."""
        elements = self.elements
        submerged = elements.wetted * elements.pressure > 0
        if self.choice.method.draught_m is not None and not submerged.any():
            why = "no panel below the waterline is marked `wetted`"
            yield no_effect("draught_m", why, label="The draught")
        loaded = self.buckles & (elements.pressure > 0)
        if elements.pressure.any() and not loaded.any():
            yield no_effect("pressure", "it acts on hard corners only", label="Lateral pressure")
        if not loaded.any():
            return
        plates, formula = Plates(elements[loaded]), self.choice.plate_formula
        included = self.by_plate_formula & ("pressure_ratio" in formula.parameters)
        if "pressure_ratio" in formula.parameters and "plate_formula" in self.family.options:
            plates.refuse_collapsed()
        if (ignored := loaded & ~included & ~self.preloaded).any():
            yield from list(self._pressure_unused()) or [
                _PRESSURE_IGNORED(**elements.counted(ignored))
            ]
        pressure, limit = plates.elements.pressure, plates.collapse_pressure
        collapsed = loaded & ~self.preloaded
        collapsed[loaded] &= pressure >= limit
        if collapsed.any():
            worst = np.argmax(pressure / limit * collapsed[loaded])
            yield _COLLAPSES(
                **elements.counted(collapsed), value=pressure[worst], limit=limit[worst]
            )

    def _pressure_unused(self) -> Iterator[Finding]:
        """Yield a finding if the method as a whole ignores the pressure."""
        if not self.family.slow:
            yield from self._through_plate_formula("pressure", "Lateral pressure", "pressure_ratio")
        elif self.choice.method.solver == "calculix":
            why = 'the models in CalculiX ignore it; use `solver = "finite-strip"`'
            yield no_effect("pressure", why, label="Lateral pressure")

    def curve_options(
        self, options: CurveOptions, where: Mask, panel: str = ""
    ) -> Iterator[Finding]:
        """Check the curve options of the whole method, or those of one `panel`."""
        kind, settings = self.elements.kind, self.settings
        panels = [panel] if panel else []
        welded = where & settings.welded & (kind != HARD_CORNER)
        corrected = welded & ~self.preloaded
        for name, value in options.given().items():
            why, label = None, f"{name} on panel {panel!r}" if panel else name
            if value is None or (name == "residual_stress" and value == 0):
                continue
            if name in FEATURES and name not in self.family.options:
                why = f"it shapes {_family_using(name)} curves, not {self.family.name}"
            elif name in FEATURES and not np.any(where & self._shaped_by(name)):
                why = f"no element there has an {_family_using(name)} curve"
            elif name in FEATURES and name not in self.family.panel_options:
                if np.any(where & self.stiffened):
                    on = f"stiffened elements with {self.family.name} curves"
                    yield no_effect(name, on=on, label=label, panels=panels)
            elif name in (*RESIDUAL_SOURCES, "curve_table") and np.all(kind[where] == HARD_CORNER):
                why = "there are only hard corners"
            elif name in ("residual_model", "compressive_yield_strain") and not welded.any():
                why = "no residual stress is given"
            elif not corrected.any() and (
                name == "compressive_yield_strain"
                or (name == "residual_model" and not value.startswith("fe-plate"))
            ):
                why = "the finite strips model the residual stress itself"
            elif name == "compressive_yield_strain" and not np.any(
                corrected & ((settings.residual_model == 0) | (kind == PLATE))
            ):
                why = "only the residual stress model edge-function uses it"
            if why:
                yield no_effect(name, why, label=label, panels=panels)
