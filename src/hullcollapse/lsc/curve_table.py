"""Give elements their load-shortening curves, in the family that the method chooses."""

from functools import cached_property

import numpy as np

from hullcollapse.elements import elements as kinds
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.findings.finding import BY_SHARE, NOTE, FindingType
from hullcollapse.lsc import floor, tension
from hullcollapse.lsc.formulas.formula import OutOfRange
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.points import Piece, Table, above_elastic_plastic, from_origin, merged
from hullcollapse.lsc.recipes.recipe import (
    ACCOUNT,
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
from hullcollapse.utilities.arrays import Floats, Mask

YIELD = "yield in compression"
_ELASTIC_PLASTIC = np.array([[0.0, 1.0]]), np.array([[0.0, 1.0]])

_WIDE_SPACING = FindingType(
    "spacing-over-span",
    BY_SHARE,
    "stiffeners are farther apart, mm, than their span",
    "The formulas are for stiffeners closer than their span; not so in {elements}.",
    "The result may be too high: check their span and spacing.",
)
NO_FLOOR = FindingType(
    "no-bare-strength",
    NOTE,
    "the plate formula `name` has no value for the plating without its bars",
    "{name} has no value for the bare plating of {elements}, so they may come out weaker than "
    "that.",
)
_FLOORED = FindingType(
    "bare-plating-governs",
    NOTE,
    "plating has the strength that it would have without its bars",
    "The plating of {elements} would be stronger with no bars, so it has that strength.",
)
_ABOVE_LINE = FindingType(
    "curve-table-too-high",
    BY_SHARE,
    "a curve table rises above the elastic-plastic line",
    "The curve table of {elements} rises above the elastic-plastic line; it was used as given.",
    "The result may be too high: check that both columns are ratios to yield.",
)


class CurveTable:
    """The shortening curves of some elements, one row each, and how each came about."""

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
        self.formula, self.mode = labels(count, "elastic-plastic"), labels(count, YIELD)

        stiffened, plates = elements.kind == kinds.STIFFENED, elements.buckles_as_plate
        own = settings.tabulated & (elements.kind != kinds.HARD_CORNER)
        self.flat_topped, self.peak, self._pieces = own.copy(), np.ones(count), list[Piece]()
        computed = ~own & (stiffened * bool(family.stiffened) | plates * bool(family.plates))
        self._put(~(own | computed), _ELASTIC_PLASTIC)
        made: Piece | None = None
        if stiffened.any():
            panels = PanelQuantities(elements[stiffened], method)
            self.beta[stiffened], self.lam[stiffened] = panels.beta, panels.lam
            span = panels.elements.span
            wide = panels.spacing > span * 1.001
            measure = Measure("spacing", panels.spacing, 0, span)
            self.row_findings.within(stiffened).add(_WIDE_SPACING(), wide, measure)
            if family.stiffened and (rows := stiffened & ~own).any():
                made = self._made(family.stiffened, rows, PANEL_BUCKLING, panels.elements, panels)
                self._put(*made)
        if plates.any():
            plating = elements[plates]
            self.beta[plates] = Plates(plating).own_beta
            if family.plates and (rows := plates & ~own).any():
                self._put(*self._made(family.plates, rows, PLATE_BUCKLING, plating))
        for number in np.unique(settings.curve_table[own]):
            rows = own & (settings.curve_table == number)
            self._put(rows, self._tabulated(rows, int(number)))
        if made:
            self._floor(*made)
        self.mode[self.peak >= 1 - 1e-9] = YIELD
        rows = settings.welded & (elements.kind != kinds.HARD_CORNER)
        if rows.any():
            whole = merged(count, self._pieces)
            self._pieces = [(~rows, (whole[0][~rows], whole[1][~rows]))]
            self._put(rows, self._welded(rows, (whole[0][rows], whole[1][rows])))

    def _put(self, rows: Mask, table: Table) -> None:
        self._pieces.append((rows, table))
        self.peak[rows] = table[1].max(axis=1)

    @cached_property
    def with_tension(self) -> Table:
        """The whole curves, from tension to compression, as the solver takes them."""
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

    def _made(
        self,
        recipe: Recipe,
        rows: Mask,
        mode: str,
        kind: Elements,
        panels: PanelQuantities | None = None,
    ) -> Piece:
        """`kind` are all the elements of the rows' kind, and `panels` their quantities."""
        elements = kind if len(kind) == rows.sum() else self._elements[rows]
        batch = Batch(
            elements,
            self._settings[rows],
            self._choice,
            self.row_findings.within(rows),
            mode,
            self._runner,
        )
        if panels and elements is kind:
            batch.panels = panels
        batch.flat_topped[:] = recipe.flat_topped
        table = recipe.make(batch)
        for name in ACCOUNT:
            getattr(self, name)[rows] = getattr(batch, name)
        return rows, table

    def fell_back(self) -> Mask:
        """Where the method's fallback stands in for its panel formula."""
        stiffened = (self._elements.kind == kinds.STIFFENED) & ~self.in_range
        fallback = self._choice.fallback.name if "fallback" in self.family.panel_options else None
        return np.asarray(stiffened & (self.formula == fallback))

    @cached_property
    def held_to_fit(self) -> "CurveTable":
        """The curves as they would be with the shape of the nearest panel that was fitted."""
        recipe, held = self.family.stiffened, {}
        if recipe and recipe.nearest_fit:
            for name, fitted in recipe.nearest_fit(self.beta, self.lam).items():
                own = getattr(self._settings, name)
                held[name] = np.where(self.extrapolated & np.isnan(own), fitted, own)
        return CurveTable(
            self._elements, self._settings.changed(**held), self._choice.method, self._runner
        )

    def _floor(self, made: Mask, table: Table) -> None:
        """Hold up the curves of these rows by those of their bare plating."""
        e, choice = self._elements, self._choice
        rows = made & (e.bare_hard + e.bare_plate > 0)
        # The user's own peak stress stands, but only in a family whose curves use it.
        if "peak_stress" in self.family.panel_options:
            rows &= np.isnan(self._settings.peak_stress)
        if not rows.any():
            return
        plates = floor.bare_plates(e)
        if "pressure_ratio" in choice.plate_formula.parameters:
            # Bare plating that the pressure alone would collapse is no floor.
            wide = rows & plates.buckles_as_plate
            rows[wide] = plates.pressure[wide] < Plates(plates[wide]).collapse_pressure
        if not rows.any():
            return
        plates, lenient = plates[rows], choice.method.model_copy(update={"strict": False})
        try:
            bare = CurveTable(plates, Settings.unset(len(plates)), lenient, self._runner)
        except OutOfRange:
            self.row_findings.add(NO_FLOOR(name=choice.plate_formula.name), rows)
            return
        chosen = slice(None) if rows[made].all() else rows[made]
        strain, stress = (np.ascontiguousarray(own[chosen]) for own in np.broadcast_arrays(*table))
        peaks, fading = (self.peak[rows], bare.peak), not self.family.shares_flats
        held, lifted = floor.floored(
            (strain, stress), plates, merged(len(plates), bare._pieces), peaks, fading
        )
        if not lifted.any():
            return
        rows[rows], before = lifted, self.peak.copy()
        self._put(rows, held)
        governs = self.peak > before + 1e-9
        self.mode[governs] = PLATE_BUCKLING
        self.row_findings.add(_FLOORED(), governs)

    def _tabulated(self, rows: Mask, number: int) -> Table:
        options = list(self._choice.method.panels.values())[number]
        table = from_origin(options.curve_table or ())
        self.formula[rows], self.mode[rows] = "curve table", "peak of its curve table"
        self.last_strain[rows] = table[0][0, -1]
        self.row_findings.add(_ABOVE_LINE(), rows & above_elastic_plastic(table))
        return table

    def _welded(self, rows: Mask, table: Table) -> Table:
        settings, row_findings = self._settings[rows], self.row_findings.within(rows)
        beta, lam = self.beta[rows], self.lam[rows]
        level = residual_level(self._elements[rows], settings, beta, row_findings)
        self.residual_stress[rows] = level
        flat_topped = self.flat_topped[rows]
        return corrections.corrected(table, level, settings, (beta, lam), flat_topped, row_findings)
