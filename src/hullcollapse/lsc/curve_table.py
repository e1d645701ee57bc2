"""Give elements their load-shortening curves, in the family that the method chooses."""

import numpy as np
from numpy.typing import NDArray

from hullcollapse.arrays import Floats, Mask
from hullcollapse.elements import elements as kinds
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.flags import Flags, Measure
from hullcollapse.lsc import adaptable, floor, rule_curves, slender
from hullcollapse.lsc.formulas.formula import OutOfRange
from hullcollapse.lsc.formulas.panel_strength import strength_or_fallback
from hullcollapse.lsc.formulas.plate_formulas import frankland_1940
from hullcollapse.lsc.formulas.plate_strength import Plates, PlateStrength
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.points import Table, merged, replaced
from hullcollapse.lsc.registry import choose
from hullcollapse.lsc.residual import corrections
from hullcollapse.lsc.residual.level import residual_level
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import FEATURES, Method
from hullcollapse.remarks.remark import DOUBT, EITHER_WAY, NOTE, Topic

YIELD = "yield in compression"
_ELASTIC_PLASTIC = np.array([[0.0, 1.0]]), np.array([[0.0, 1.0]])

_WIDE_SPACING = Topic(
    "spacing-over-span",
    DOUBT,
    "stiffeners are farther apart, mm, than their span",
    "The formulas are for stiffeners closer than their span; not so in {elements}.",
    "The result may be too high: check their span and spacing.",
)
_WELDED_TWICE = Topic(
    "residual-stress-twice",
    DOUBT,
    "the formula `name` holds residual stress already",
    "{name} was fitted to tests of welded panels, so residual stress is counted twice in "
    "{elements}.",
    "The result is likely too low: use kim-2017, or leave out the residual stress.",
)
_EXTRAPOLATED = Topic(
    "shape-extrapolated",
    NOTE,
    "a panel lies outside the fits of the adaptable curve",
    "The adaptable curve's peak strain and decay were fitted for {fits}; outside that, for "
    "{elements}, they were extrapolated and kept within what a curve allows.",
)
_SLENDER = Topic(
    "peak-capped-by-rule",
    NOTE,
    "a very slender panel's peak is at most the rule's",
    "The plating, web or flange of {elements} is more slender than the formulas were fitted to, "
    "so the peak is at most that of the CSR's curve.",
)
_MOVED = Topic(
    "shape-moved",
    NOTE,
    "a fitted peak strain or decay was moved to make a curve",
    "For {elements}, the adaptable curve's peak strain or decay was moved to the nearest value "
    "that a curve allows.",
)
_OWN_MOVED = Topic(
    "peak-strain-moved",
    DOUBT,
    "your `peak_strain` was moved to make a curve",
    "For {elements}, your peak strain was moved to the nearest value that a curve allows.",
    f"{EITHER_WAY}: give one that fits the stiffness and peak stress.",
)
_NO_FLOOR = Topic(
    "no-bare-strength",
    NOTE,
    "the plate formula `name` has no value for the plating without its bars",
    "{name} has no value for the bare plating of {elements}, so they may come out weaker than "
    "that.",
)
_FLOORED = Topic(
    "bare-plating-governs",
    NOTE,
    "plating has the strength that it would have without its bars",
    "The plating of {elements} would be stronger with no bars, so it has that strength.",
)
_ABOVE_LINE = Topic(
    "curve-table-too-high",
    DOUBT,
    "a curve table rises above the elastic-plastic line",
    "The curve table of {elements} rises above the elastic-plastic line; it was used as given.",
    "The result may be too high: check that both columns are ratios to yield.",
)


class CurveTable:
    """The shortening curves of some elements, one row each, and how each came about."""

    def __init__(self, elements: Elements, settings: Settings, method: Method) -> None:
        choice = choose(method)
        self._elements, self._settings, self._choice = elements, settings, choice
        count, family = len(elements), choice.method.curve
        self.flags = Flags(np.arange(count))
        self.beta, self.lam = np.full(count, np.nan), np.full(count, np.nan)
        self.residual_stress = np.zeros(count)
        self.in_range, self.extrapolated = np.ones(count, bool), np.zeros(count, bool)
        self.formula: NDArray[np.object_] = np.full(count, "elastic-plastic", object)
        self.mode: NDArray[np.object_] = np.full(count, YIELD, object)

        stiffened, plates = elements.kind == kinds.STIFFENED, elements.buckles_as_plate
        own = settings.tabulated & (elements.kind != kinds.HARD_CORNER)
        pieces = [(np.ones(count, bool), _ELASTIC_PLASTIC)]
        if stiffened.any():
            panels = PanelQuantities(elements[stiffened], choice.method)
            self.beta[stiffened], self.lam[stiffened] = panels.beta, panels.lam
            self.flags.within(stiffened).add(
                _WIDE_SPACING(),
                panels.spacing > panels.elements.span * 1.001,
                Measure("spacing", panels.spacing, 0, panels.elements.span),
            )
            rows = stiffened & ~own
            if rows.any() and family != "elastic-plastic":
                panels = PanelQuantities(elements[rows], choice.method) if own.any() else panels
                build = self._adaptable_panels if family == "adaptable" else self._rule_panels
                pieces.append((rows, build(rows, panels)))
        if plates.any():
            self.beta[plates] = Plates(elements[plates]).own_beta
            rows = plates & ~own
            if rows.any() and family != "elastic-plastic":
                pieces.append((rows, self._plates(rows)))
        for number in np.unique(settings.curve_table[own]):
            rows = own & (settings.curve_table == number)
            pieces.append((rows, self._tabulated(rows, int(number))))
        table = merged(count, pieces)
        rows = stiffened & ~own & (elements.bare_hard + elements.bare_plate > 0)
        if rows.any() and family != "elastic-plastic":
            table = self._floored(rows & np.isnan(settings.peak_stress), table)
        self.mode[table[1].max(axis=1) >= 1 - 1e-9] = YIELD
        rows = settings.welded & (elements.kind != kinds.HARD_CORNER)
        if rows.any():
            flat_topped = own[rows] | (family == "adaptable")
            welded = self._welded(rows, (table[0][rows], table[1][rows]), flat_topped)
            table = replaced(table, rows, welded)
        self.strain, self.stress = table

    def held_to_fit(self) -> "CurveTable":
        """The curves as they would be with the shape of the nearest panel that was fitted."""
        beta, lam = (
            np.clip(self.beta, *adaptable.FIT_BETA),
            np.clip(self.lam, *adaptable.FIT_LAMBDA),
        )
        fits = {"peak_strain": adaptable.fitted_peak_strain, "decay": adaptable.fitted_decay}
        held = {
            name: np.where(self.extrapolated & np.isnan(own), fit(beta, lam), own)
            for name, fit in fits.items()
            for own in [getattr(self._settings, name)]
        }
        return CurveTable(self._elements, self._settings.changed(**held), self._choice.method)

    def _plate_strength(self, rows: Mask) -> PlateStrength:
        method = self._choice.method
        formula = frankland_1940 if method.curve in ("csr", "s11a") else self._choice.plate_formula
        strength = PlateStrength(formula, Plates(self._elements[rows]), method.initial_deflection)
        strength.report(self.flags.within(rows), method.strict)
        self.formula[rows] = method.curve if method.curve in ("csr", "s11a") else formula.name
        self.in_range[rows] = ~strength.continued
        return strength

    def _widths(self, rows: Mask) -> Floats:
        """Effective width at the rules' strains. It may not grow as the plate buckles."""
        return np.minimum.accumulate(self._plate_strength(rows).at(rule_curves.STRAINS), axis=1)

    def _rule_panels(self, rows: Mask, panels: PanelQuantities) -> Table:
        edition = "s11a" if self._choice.method.curve == "s11a" else "csr"
        stress, mode = rule_curves.stiffened_curves(
            panels.elements, self._widths(rows), rule_curves.STRAINS, edition
        )
        self.mode[rows] = np.array(rule_curves.MODES, object)[mode]
        return _from_origin(stress)

    def _plates(self, rows: Mask) -> Table:
        self.mode[rows] = "plate buckling"
        if self._choice.method.curve != "adaptable":
            return _from_origin(self._widths(rows) * np.minimum(rule_curves.STRAINS, 1))
        peak, later = self._plate_strength(rows).at(np.array([1.0, 2.0])).T
        return self._adaptable(rows, peak, np.ones_like(peak), adaptable.plate_decay(peak, later))

    def _adaptable_panels(self, rows: Mask, panels: PanelQuantities) -> Table:
        choice, settings, flags = self._choice, self._settings[rows], self.flags.within(rows)
        fallback = None if choice.method.strict else choice.fallback
        wanted = np.isnan(settings.peak_stress)
        peak, fallen = strength_or_fallback(choice.formula, fallback, panels, flags, wanted)
        self.formula[rows] = np.array([choice.formula.name, choice.fallback.name], object)[
            1 * fallen
        ]
        self.in_range[rows], self.mode[rows] = ~fallen, "panel buckling"
        for formula, used in ((choice.formula, ~fallen), (choice.fallback, fallen)):
            if formula.fitted_to_tests:
                flags.add(_WELDED_TWICE(name=formula.name), wanted & used & settings.welded)
        peak = self._within_rule(rows, panels, peak, fallen)
        beta, lam = panels.beta, panels.lam
        fitted = np.isnan(settings.peak_strain) | np.isnan(settings.decay)
        self.extrapolated[rows] = outside = fitted & adaptable.outside_fit(beta, lam)
        flags.add(
            _EXTRAPOLATED(
                fits="λ {:g}–{:g} and β {:g}–{:g}".format(
                    *adaptable.FIT_LAMBDA, *adaptable.FIT_BETA
                )
            ),
            outside,
            Measure("beta", beta, *adaptable.FIT_BETA),
            Measure("lam", lam, *adaptable.FIT_LAMBDA),
        )
        fits = adaptable.fitted_peak_strain(beta, lam), adaptable.fitted_decay(beta, lam)
        return self._adaptable(rows, peak, *fits, told=outside & np.isnan(settings.peak_strain))

    def _within_rule(
        self, rows: Mask, panels: PanelQuantities, peak: Floats, fallen: Mask
    ) -> Floats:
        share = slender.beyond_fits(self._choice.formula, panels)
        if fallen.any():
            share = np.where(fallen, slender.beyond_fits(self._choice.fallback, panels), share)
        share[np.isnan(peak)] = 0
        if not share.any():
            return peak
        self.flags.within(rows).add(_SLENDER(), share > 0)
        return slender.capped(peak, panels, share)

    def _adaptable(
        self, rows: Mask, peak: Floats, strain: Floats, decay: Floats, told: Mask | bool = False
    ) -> Table:
        given = [getattr(self._settings, name)[rows] for name in FEATURES]
        usual = (np.ones_like(peak), peak, strain, decay)
        asked = adaptable.Features(
            *(np.where(np.isnan(own), other, own) for own, other in zip(given, usual, strict=True))
        )
        features = asked.guarded()
        moved = np.abs(features.peak_strain - asked.peak_strain) + np.abs(
            features.decay - asked.decay
        )
        own = ~np.isnan(given[FEATURES.index("peak_strain")])
        flags, was_moved = self.flags.within(rows), (moved > 1e-9) & np.logical_not(told)
        allowed = Measure("peak_strain", asked.peak_strain, *[features.peak_strain] * 2)
        flags.add(_MOVED(), was_moved & ~own, allowed, Measure("decay", asked.decay, 0, 1))
        flags.add(_OWN_MOVED(), was_moved & own, allowed)
        overridden = rows & ~np.isnan(self._settings.peak_stress)
        self.formula[overridden], self.in_range[overridden] = "given peak stress", True
        return features.table()

    def _floored(self, rows: Mask, table: Table) -> Table:
        choice, plates = self._choice, floor.bare_plates(self._elements)
        if "pressure_ratio" in choice.plate_formula.parameters:
            # Bare plating that the pressure alone would collapse is no floor.
            wide = rows & plates.buckles_as_plate
            rows[wide] = plates.pressure[wide] < Plates(plates[wide]).collapse_pressure
        if not rows.any():
            return table
        lenient = choice.method.model_copy(update={"strict": False})
        try:
            bare = CurveTable(plates[rows], Settings.unset(int(rows.sum())), lenient)
        except OutOfRange:
            self.flags.add(_NO_FLOOR(name=choice.plate_formula.name), rows)
            return table
        own = table[0][rows], table[1][rows]
        held, lifted = floor.floored(own, self._elements[rows], (bare.strain, bare.stress))
        if not lifted.any():
            return table
        rows[rows] = lifted
        governs = rows.copy()
        governs[rows] = held[1].max(axis=1) > table[1][rows].max(axis=1) + 1e-9
        self.mode[governs] = "plate buckling"
        self.flags.add(_FLOORED(), governs)
        return replaced(table, rows, held)

    def _tabulated(self, rows: Mask, number: int) -> Table:
        points = list(list(self._choice.method.panels.values())[number].curve_table or ())
        strain, stress = np.array(points if points[0][0] == 0 else [(0, 0), *points], float).T
        self.formula[rows], self.mode[rows] = "curve table", "peak of its curve table"
        self.flags.add(_ABOVE_LINE(), rows & np.any(stress > np.minimum(strain, 1) + 2e-3))
        return strain[None], stress[None]

    def _welded(self, rows: Mask, table: Table, flat_topped: Mask) -> Table:
        settings, flags = self._settings[rows], self.flags.within(rows)
        beta, lam = self.beta[rows], self.lam[rows]
        level = residual_level(self._elements[rows], settings, beta, flags)
        self.residual_stress[rows] = level
        return corrections.corrected(table, level, settings, (beta, lam), flat_topped, flags)


def _from_origin(stress: Floats) -> Table:
    return np.append(0.0, rule_curves.STRAINS)[None], np.pad(stress, ((0, 0), (1, 0)))
