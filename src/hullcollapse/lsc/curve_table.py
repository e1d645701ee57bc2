"""Compute the load-shortening curves of elements, with the method's curve family."""

from copy import copy
from functools import cached_property

import numpy as np

from hullcollapse.elements import elements as kinds
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.findings.finding import BY_SHARE, NOTE, FindingType
from hullcollapse.lsc import knee, lower_bound, tension
from hullcollapse.lsc.formulas.formula import OutOfRange
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.overall_buckling import OVERALL_BUCKLING, reduced_curves
from hullcollapse.lsc.points import Piece, Table, above_elastic_plastic, from_origin, merged
from hullcollapse.lsc.recipes.recipe import (
    CURVE_DETAILS,
    PANEL_BUCKLING,
    PLATE_BUCKLING,
    Batch,
    Recipe,
    labels,
)
from hullcollapse.lsc.registry import choose, find_family
from hullcollapse.lsc.residual import corrections
from hullcollapse.lsc.residual.level import residual_level
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.utilities.arrays import Floats, Integers, Mask

YIELD = "yield in compression"
_ELASTIC_PLASTIC = np.array([[0.0, 1.0]]), np.array([[0.0, 1.0]])

_WIDE_SPACING = FindingType(
    "spacing-over-span",
    BY_SHARE,
    "the stiffener spacing, in mm, exceeds the span",
    "The formulas assume a stiffener spacing below the span, but the spacing exceeds the span in "
    "{elements}.",
    "The result may be too high: check the span and the spacing.",
)
NO_LOWER_BOUND = FindingType(
    "no-bare-strength",
    NOTE,
    "the plate formula `name` does not apply to the unstiffened plating of a lower bound",
    "{name} does not apply to the plating of {elements} without its stiffeners. No lower bound was "
    "applied, so the strength may be below that of unstiffened plating.",
)
_LOWER_BOUND_GOVERNS = FindingType(
    "bare-plating-governs",
    NOTE,
    "the lower bound governs: plating has the strength that it would have without stiffeners",
    "The plating of {elements} would be stronger with no stiffeners, so the strength of the "
    "unstiffened plating was used.",
)
_ABOVE_LINE = FindingType(
    "curve-table-too-high",
    BY_SHARE,
    "a curve table rises above the elastic-plastic line",
    "The curve table of {elements} rises above the elastic-plastic line; it was used as given.",
    "The result may be too high: check that both columns are ratios to yield.",
)


class CurveTable:
    """The load-shortening curves of some elements, with a row for each element.

    The curves come from the family's recipes or from a panel's `curve_table`. The family's curves
    of stiffened elements are then raised to their lower bound. Residual stress is applied next,
    except to the `preloaded` curves, which already include it. Overall buckling is applied last.

    Each row also has its slendernesses `beta` and `lam` (NaN where they do not apply), its `peak`
    and `residual_stress` as ratios to yield stress, and the details that `Batch` describes.
    """

    def __init__(
        self, elements: Elements, settings: Settings, method: Method, runner: Runner = THIS_MACHINE
    ) -> None:
        self._runner = runner
        self.family = family = find_family(method.curve)
        self._elements, self._settings, self._choice = elements, settings, choose(method)
        count, self._tension = len(elements), tension.tension_curves(elements)
        self.row_findings = RowFindings(np.arange(count))
        self.beta, self.lam = np.full(count, np.nan), np.full(count, np.nan)
        self.residual_stress, self.last_strain = np.zeros(count), np.full(count, np.inf)
        self.in_range, self.extrapolated = np.ones(count, bool), np.zeros(count, bool)
        self.preloaded = np.zeros(count, bool)
        self.formula, self.mode = labels(count, "elastic-plastic"), labels(count, YIELD)

        stiffened, plates = elements.kind == kinds.STIFFENED, elements.buckles_as_plate
        tabulated = settings.tabulated & (elements.kind != kinds.HARD_CORNER)
        self.flat_topped, self.peak, self._pieces = tabulated.copy(), np.ones(count), list[Piece]()
        has_recipe = (stiffened & bool(family.stiffened)) | (plates & bool(family.plates))
        self._put(~(tabulated | has_recipe), _ELASTIC_PLASTIC)
        if (rows := ~(tabulated | has_recipe) & (elements.exponent > 0)).any():
            self._put(rows, knee.with_knee(elements[rows], _ELASTIC_PLASTIC, np.ones(rows.sum())))
        if stiffened.any():
            panels = PanelQuantities(elements[stiffened], method)
            self.beta[stiffened], self.lam[stiffened] = panels.beta, panels.lam
        if plates.any():
            plating = elements[plates]
            self.beta[plates] = Plates(plating).field_beta
        if (welded := settings.welded & (elements.kind != kinds.HARD_CORNER)).any():
            self.residual_stress[welded] = residual_level(
                elements[welded],
                settings[welded],
                self.beta[welded],
                self.row_findings.within(welded),
            )
        panel_curves: Piece | None = None
        if stiffened.any():
            span = panels.elements.span
            wide = panels.spacing > span * 1.001
            measure = Measure("spacing", panels.spacing, 0, span)
            self.row_findings.within(stiffened).add(_WIDE_SPACING(), wide, measure)
            if family.stiffened and (rows := stiffened & ~tabulated).any():
                panel_curves = self._compute(
                    family.stiffened, rows, PANEL_BUCKLING, panels.elements, panels
                )
                self._put(*panel_curves)
        if family.plates and (rows := plates & ~tabulated).any():
            self._put(*self._compute(family.plates, rows, PLATE_BUCKLING, plating))
        for number in np.unique(settings.curve_table[tabulated]):
            rows = tabulated & (settings.curve_table == number)
            self._put(rows, self._tabulated(rows, int(number)))
        if panel_curves:
            self._apply_lower_bound(*panel_curves)
        self.mode[self.peak >= 1 - 1e-9] = YIELD
        if (rows := welded & ~self.preloaded).any():
            self._put(rows, self._with_residual_stress(rows, self._take(rows)))
        if (rows := elements.overall_strain > 0).any():
            table = self._take(rows)
            self._put(rows, reduced_curves(elements[rows], table, self.row_findings.within(rows)))
            self.mode[rows] = OVERALL_BUCKLING

    def _take(self, rows: Mask) -> Table:
        """Remove the curves of some rows, and return them."""
        strain, stress = merged(len(rows), self._pieces)
        self._pieces = [(~rows, (strain[~rows], stress[~rows]))]
        return strain[rows], stress[rows]

    def _put(self, rows: Mask, table: Table) -> None:
        """Set the curves of some rows, replacing any that they already have."""
        self._pieces.append((rows, table))
        self.peak[rows] = table[1].max(axis=1)

    @cached_property
    def with_tension(self) -> Table:
        """The whole curves, from tension to compression, for the solver."""
        return merged(len(self.peak), self._pieces, before=self._tension)

    @property
    def strain(self) -> Floats:
        """The strains of the compression branch, as ratios to yield strain."""
        return self.with_tension[0][:, self._tension[0].shape[1] :]

    @property
    def stress(self) -> Floats:
        """The stresses of the compression branch, as ratios to yield stress."""
        return self.with_tension[1][:, self._tension[1].shape[1] :]

    @cached_property
    def tensile_peak_strain(self) -> Floats:
        """The (negative) strain at which each curve first reaches its greatest tension."""
        strain, stress = self._tension
        at_peak = stress <= stress.min(axis=1, keepdims=True) + 1e-12
        return np.asarray(np.where(at_peak, strain, -np.inf).max(axis=1))

    def scale_compression(self, factor: Floats) -> None:
        """Multiply the strains and stresses of each compression branch by its factor, in place."""
        for values in (self.strain, self.stress):
            values *= factor[:, None]

    def scaled(self, rows: Integers, compression: Floats, tension: Floats) -> "CurveTable":
        """A table of these rows, with the strains and stresses of each branch × its factor."""
        table = copy(self)
        state = vars(table)
        for name in ("with_tension", "tensile_peak_strain", "with_nearest_fit"):
            state.pop(name, None)
        state |= {name: value[rows] for name, value in state.items() if hasattr(value, "shape")}
        table._elements, table._settings = self._elements[rows], self._settings[rows]
        table.last_strain = table.last_strain * compression
        pushed, pulled = compression[:, None], tension[:, None]
        table._tension = self._tension[0][rows] * pulled, self._tension[1][rows] * pulled
        table._pieces = []
        table._put(
            np.ones(len(rows), bool), (self.strain[rows] * pushed, self.stress[rows] * pushed)
        )
        return table

    def _compute(
        self,
        recipe: Recipe,
        rows: Mask,
        mode: str,
        same_kind: Elements,
        panels: PanelQuantities | None = None,
    ) -> Piece:
        """Run a recipe for some rows, and record the details of their curves.

        `same_kind` are all the elements of the rows' kind, and `panels` are their quantities. Both
        are reused if the rows include all of those elements.
        """
        elements = same_kind if len(same_kind) == rows.sum() else self._elements[rows]
        batch = Batch(
            elements,
            self._settings[rows],
            self._choice,
            self.row_findings.within(rows),
            mode,
            self._runner,
        )
        if panels and elements is same_kind:
            batch.panels = panels
        batch.residual_stress = self.residual_stress[rows]
        batch.flat_topped[:] = recipe.flat_topped
        table = recipe.make(batch)
        if not recipe.models_alloys and (alloy := elements.exponent > 0).any():
            table = knee.for_alloys(batch, table, alloy, "peak_stress" in recipe.options)
        for name in CURVE_DETAILS:
            getattr(self, name)[rows] = getattr(batch, name)
        return rows, table

    def fell_back(self) -> Mask:
        """Return whether each row uses the fallback instead of the method's panel formula."""
        stiffened = (self._elements.kind == kinds.STIFFENED) & ~self.in_range
        fallback = self._choice.fallback.name if "fallback" in self.family.panel_options else None
        return np.asarray(stiffened & (self.formula == fallback))

    @cached_property
    def with_nearest_fit(self) -> "CurveTable":
        """The same table, with each extrapolated shape replaced by the nearest fitted shape."""
        recipe, options = self.family.stiffened, {}
        if recipe and recipe.nearest_fit:
            for name, fitted in recipe.nearest_fit(self.beta, self.lam).items():
                given = getattr(self._settings, name)
                options[name] = np.where(self.extrapolated & np.isnan(given), fitted, given)
        return CurveTable(
            self._elements, self._settings.changed(**options), self._choice.method, self._runner
        )

    def _apply_lower_bound(self, computed: Mask, table: Table) -> None:
        """Raise `table`, the curves of the `computed` rows, to those of the unstiffened plating."""
        elements, choice = self._elements, self._choice
        rows = computed & (elements.bare_hard + elements.bare_plate > 0)
        # A given `peak_stress` overrides the bound, but only in a family whose curves use it.
        if "peak_stress" in self.family.panel_options:
            rows &= np.isnan(self._settings.peak_stress)
        if not rows.any():
            return
        plates = lower_bound.unstiffened_plating(elements)
        buckles = rows & plates.buckles_as_plate
        if "pressure_ratio" not in choice.plate_formula.parameters:
            buckles &= self.preloaded
        if buckles.any():
            # Unstiffened plating that the pressure alone would collapse gives no lower bound.
            rows[buckles] = plates.pressure[buckles] < Plates(plates[buckles]).collapse_pressure
        if not rows.any():
            return
        plates, lenient = plates[rows], choice.method.model_copy(update={"strict": False})
        settings = Settings.unset(len(plates))
        if (preloaded := self.preloaded[rows]).any():
            # No correction follows on these rows, so their bound needs its own residual stress.
            settings = self._settings[rows].changed(
                residual_stress=self.residual_stress[rows] * preloaded,
                heat_input=settings.heat_input,
                weld_leg=settings.weld_leg,
            )
        try:
            unstiffened = CurveTable(plates, settings, lenient, self._runner)
        except OutOfRange:
            self.row_findings.add(NO_LOWER_BOUND(name=choice.plate_formula.name), rows)
            return
        chosen = slice(None) if rows[computed].all() else rows[computed]
        strain, stress = (
            np.ascontiguousarray(values[chosen]) for values in np.broadcast_arrays(*table)
        )
        raised_curves, raised = lower_bound.apply_lower_bound(
            (strain, stress),
            plates,
            merged(len(plates), unstiffened._pieces),
            peaks=(self.peak[rows], unstiffened.peak),
            phase_in=not self.family.corners_buckle,
        )
        if not raised.any():
            return
        bounded, before = rows.copy(), self.peak.copy()
        rows[rows] = raised
        self._put(rows, raised_curves)
        governs = self.peak > before + 1e-9
        self.mode[governs] = PLATE_BUCKLING
        self.row_findings.add(_LOWER_BOUND_GOVERNS(), governs)
        if self.family.slow:
            # What is doubtful about the run of a governing bound is doubtful about the element.
            for row_finding in unstiffened.row_findings.found.values():
                doubtful = np.isin(np.arange(len(plates)), row_finding.rows) & governs[bounded]
                self.row_findings.within(bounded).add(row_finding.finding, doubtful)

    def _tabulated(self, rows: Mask, number: int) -> Table:
        """Return the `curve_table` at position `number` in `Method.panels`, for these rows."""
        options = list(self._choice.method.panels.values())[number]
        table = from_origin(options.curve_table or ())
        self.formula[rows], self.mode[rows] = "curve table", "peak of its curve table"
        self.last_strain[rows] = table[0][0, -1]
        self.row_findings.add(_ABOVE_LINE(), rows & above_elastic_plastic(table))
        return table

    def _with_residual_stress(self, rows: Mask, table: Table) -> Table:
        settings, row_findings = self._settings[rows], self.row_findings.within(rows)
        beta, lam, level = self.beta[rows], self.lam[rows], self.residual_stress[rows]
        flat_topped = self.flat_topped[rows]
        return corrections.corrected(table, level, settings, (beta, lam), flat_topped, row_findings)
