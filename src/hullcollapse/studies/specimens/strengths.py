"""Compute the ultimate strength of single panels or plates by every formula and curve family."""

from collections.abc import Iterable, Iterator

import numpy as np

from hullcollapse.elements.aluminium_findings import weld_softening
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.row_findings import RowFindings
from hullcollapse.errors import InputError, listed
from hullcollapse.fe.solvers import Solver, choose_solver
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc import knee
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.families.adaptable import ADAPTABLE
from hullcollapse.lsc.families.calibrated import EXTRAPOLATED
from hullcollapse.lsc.families.fe import (
    COLLAPSED,
    FINITE_ELEMENTS,
    LARGE_ROTATION,
    NO_CURVE,
    STILL_RISING,
)
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, OutOfRange
from hullcollapse.lsc.formulas.panel_strength import panel_strength
from hullcollapse.lsc.formulas.plate_strength import BEYOND_RANGE, Plates, PlateStrength
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.registry import (
    choose,
    find_family,
    usable_families,
    usable_formulas,
)
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import FEATURES, Method
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.sections.input_checks.units import steel_unit_finding
from hullcollapse.utilities.arrays import Floats

_SECTION_OPTIONS = (
    "draught_m",
    "scantlings",
    "hard_corners",
    "fixed_axis",
    "steps",
    "strips",
    "panels",
)
_IGNORES_PRESSURE = "ignores the pressure"

_VERY_SMALL = FindingType(
    "specimen-length-unit",
    WARNING,
    "a dimension of a single panel or plate is very small",
    "Lengths are in mm, but one dimension is very small: was it meant in metres?",
)
_FE_LEAVES_OUT = FindingType(
    "fe-specimen-leaves-out",
    WARNING,
    "the finite element model of a panel or plate leaves out residual stress or pressure (`name`)",
    "The model in CalculiX has no {what}, so its strength may be too high.",
    'To include it, use `solver = "finite-strip"`.',
)
_PRESSURE_IN_FE_ONLY = FindingType(
    "pressure-in-fe-only",
    WARNING,
    "the finite element strength of a panel or plate includes pressure, but its curve does not",
    "The fe strength includes the lateral pressure, but the selected curve does not.",
)
_FE_NO_STRENGTH = FindingType(
    "fe-no-strength",
    WARNING,
    "the finite element models of `count` panels or plates give no ultimate strength",
    "{count:finite element run} gave no ultimate strength: {cause}.",
)


class Strengths:
    """The ultimate strengths of some panels, or of some plates, by every formula and curve family.

    `of_panels`, `of_plates` and `with_finite_elements` compute the strengths. Any residual stress
    is included. `subject` is the phrase by which the comments refer to the elements.

    Attributes
    ----------
    values : dict[str, Floats]
        By the name of the formula or family, each element's ultimate stress divided by its yield
        stress. It is NaN where the formula or family does not apply.
    comments : dict[str, list[str]]
        Short comments on these values, for a table.
    families_in_range : set[str]
        The families that have no limit to report. Their comment is only the failure mode.
    extrapolated : list[Finding]
        The findings on plate formulas that were extrapolated beyond their range.
    solver : Solver | None
        The solver of the finite element models, if they were run.
    fe_table : CurveTable | None
        The finite element curves, if they were computed.
    fe_findings : list[Finding]
        The findings on these finite element curves.
    """

    def __init__(
        self,
        elements: Elements,
        method: Method,
        subject: str = "this one",
        runner: Runner = THIS_MACHINE,
    ) -> None:
        if misplaced := [name for name in method.given() if name in _SECTION_OPTIONS]:
            raise InputError(f"{misplaced[0]} is an option for whole sections; leave it out")
        self.elements, self.method, self.subject, self.runner = elements, method, subject, runner
        self.family, self.plate_formula = find_family(method.curve), choose(method).plate_formula
        unset = dict.fromkeys(FEATURES, np.full(len(elements), np.nan))
        self.settings = Settings.of(elements, self.method).changed(**unset)
        self.values: dict[str, Floats] = {}
        self.comments: dict[str, list[str]] = {}
        self.families_in_range: set[str] = set()
        self.extrapolated: list[Finding] = []
        self.solver: Solver | None = None
        self.fe_table: CurveTable | None = None
        self.fe_findings: list[Finding] = []

    def _formulas(self, kind: str) -> Iterator[tuple[Formula, RowFindings]]:
        """Yield each usable formula of a kind, with an empty collection for its findings."""
        for formula in usable_formulas(kind, self.method, bool(self.elements.exponent.any())):
            yield formula, RowFindings(np.arange(len(self.elements)))

    def _brief(self, row_findings: RowFindings) -> list[str]:
        return [
            row_finding.finding.of_specimen(self.subject).brief
            for row_finding in row_findings.found.values()
        ]

    def table(self, family: CurveFamily, settings: Settings | None = None) -> CurveTable:
        """Build the elements' curves by one family, without refusing elements out of its range."""
        method = self.method.changed(curve=family, strict=False)
        return CurveTable(self.elements, settings or self.settings, method, self.runner)

    def families(self) -> list[CurveFamily]:
        """Return the usable curve families that include buckling, among them the method's."""
        return [family for family in usable_families(self.family) if family.buckles]

    def _add_formula(self, formula: Formula, strength: Floats, comments: list[str]) -> None:
        if not formula.for_alloys:
            strength = strength * knee.steel_curve_factor(self.elements)
        if self.settings.welded.any():
            # Residual stress modifies a curve, not a strength, so an adaptable curve is built with
            # its peak at the formula's strength. Adding 0 × strength restores the NaN values.
            settings = self.settings.changed(peak_stress=np.nan_to_num(strength, nan=1.0))
            strength = self.table(ADAPTABLE, settings).stress.max(axis=1) + 0 * strength
            if formula.fitted_to_tests:
                comments = [*comments, "counts residual stress twice"]
        self.values[formula.name], self.comments[formula.name] = strength, comments

    def _is_listed(self, family: CurveFamily, options: tuple[str, ...]) -> bool:
        """Return whether a family, whose curves use these `options`, is listed with the formulas.

        A family whose peak is a formula's strength would only repeat that formula. A family that
        builds on a plate formula is listed only if the method selects it.
        """
        if "peak_stress" in options:
            return False
        return "plate_formula" not in options or family is self.family

    def _add_family(self, family: CurveFamily) -> None:
        table, name = self.table(family), family.name
        self.values[name], self.comments[name] = table.stress.max(axis=1), [table.mode[0]]
        if extrapolated := _extrapolation_comments(table):
            self.comments[name] = extrapolated
            if self.method.strict:
                self.values[name] = np.where(table.in_range, self.values[name], np.nan)
        elif family.built_in or table.in_range.all():
            self.families_in_range.add(name)
        else:
            self.values[name] = np.where(table.in_range, self.values[name], np.nan)
            self.comments[name] = ["does not apply everywhere"]

    def _add_plate_families(self) -> None:
        # Each plate curve is listed once. A user-defined family uses the plate curves of a built-in
        # family, and the class rules share theirs.
        distinct: dict[str, CurveFamily] = {}
        for family in self.families():
            if family.built_in and family.plates:
                distinct.setdefault(family.plates.about, family)
        for family in distinct.values():
            if not self._is_listed(family, family.plate_options):
                continue
            self._add_family(family)
            if "plate_formula" not in family.plate_options:
                if family.name in self.families_in_range:
                    # The failure mode says nothing new about a plate.
                    self.comments[family.name] = []
                if self.elements.pressure.any():
                    self.comments[family.name].append(_IGNORES_PRESSURE)

    def with_finite_elements(self, requested: bool) -> "Strengths":
        """Add the finite element strengths, if they are `requested` or the method uses them.

        A run that passed no peak gives no strength, unless it reached the yield stress.
        """
        if not (requested or self.family.slow):
            return self
        self.solver = solver = choose_solver(self.method.solver, self.runner)
        self.method = self.method.changed(solver=solver.name)
        name, count = FINITE_ELEMENTS.name, len(self.elements)
        preloaded = solver.models_residual_stress_and_pressure
        options = {option: getattr(self.method, option) for option in FINITE_ELEMENTS.options}
        settings = self.settings if preloaded else Settings.unset(count)
        table = CurveTable(
            self.elements, settings, Method(curve=FINITE_ELEMENTS, **options), self.runner
        )
        self.fe_table = table
        has_strength, causes, doubts = np.ones(count, bool), [], []
        for row_finding in table.row_findings.found.values():
            finding = row_finding.finding
            if finding.finding_type in (NO_CURVE, STILL_RISING, COLLAPSED):
                has_strength[row_finding.rows] = False
                causes.append(finding.brief)
            elif finding.finding_type is LARGE_ROTATION:
                doubts.append(finding.brief)
                names = [self.elements.panel_names[row] for row in row_finding.rows]
                subject = f"this {names[0]}" if count == 1 else f"the panels {listed(names, 3)}"
                self.fe_findings.append(finding.as_warning().of_specimen(subject))
        self.values[name] = np.where(has_strength, table.stress.max(axis=1), np.nan)
        effects = {"residual stress": self.settings.welded, "pressure": self.elements.pressure > 0}
        left_out = [
            effect for effect, present in effects.items() if present.any() and not preloaded
        ]
        self.comments[name] = causes + doubts + [f"ignores the {effect}" for effect in left_out]
        self.fe_findings += [
            _FE_LEAVES_OUT(name=effect.replace(" ", "_"), what=effect) for effect in left_out
        ]
        if not has_strength.all():
            self.fe_findings.append(
                _FE_NO_STRENGTH(count=np.sum(~has_strength), cause="; ".join(causes))
            )
        return self

    def scaling_findings(self) -> Iterator[Finding]:
        """Say that the formulas for steel are reduced, if there is a welded alloy."""
        if self.elements.exponent.any():
            subject = (
                f"this {self.elements.panel_names[0]}"
                if len(self.elements) == 1
                else "the panels of a welded alloy"
            )
            yield knee.STEEL_CURVES().of_specimen(subject)

    def beside_finite_elements(self, findings: Iterable[Finding]) -> Iterator[Finding]:
        """Correct the findings of the selected method for what the finite element model uses."""
        reported = {finding.code for finding in self.fe_findings}
        for finding in findings:
            if not self.solver:
                yield finding
            elif finding.name == "pressure" and self.solver.models_residual_stress_and_pressure:
                yield _PRESSURE_IN_FE_ONLY()
            elif finding.name not in FINITE_ELEMENTS.options and finding.code not in reported:
                yield finding

    def of_panels(self) -> "Strengths":
        """Add the strengths by the formulas and curve families for stiffened panels."""
        panels = PanelQuantities(self.elements, self.method)
        for formula, row_findings in self._formulas(PANEL):
            strength, causes = panel_strength(formula, panels, row_findings)
            self._add_formula(formula, strength, [*causes, *self._brief(row_findings)])
        for family in self.families():
            if family.stiffened and self._is_listed(family, family.panel_options):
                self._add_family(family)
        return self

    def of_plates(self) -> "Strengths":
        """Add the strengths by the formulas and curve families for unstiffened plates."""
        plates, method = Plates(self.elements), self.method
        plates.refuse_collapsed()
        for formula, row_findings in self._formulas(PLATE):
            plate_strength = PlateStrength(formula, plates, method.initial_deflection)
            plate_strength.report(row_findings, strict=False)
            try:
                strength = plate_strength.at(np.ones(1))[:, 0]
                comments = self._brief(row_findings)
            except OutOfRange as error:
                strength, comments = np.full(len(plates.beta), np.nan), [error.reason]
            if method.strict and plate_strength.extrapolated.any():
                strength = np.where(plate_strength.extrapolated, np.nan, strength)
                comments = [f"needs {formula.limit('beta')}"]
            elif not np.isnan(strength).all():
                findings = row_findings.findings(self.elements, row_findings.rows)
                self.extrapolated += (
                    finding
                    for finding in findings.with_pending_as_notes()
                    if finding.finding_type is BEYOND_RANGE
                )
            if plates.pressure_ratio.any() and "pressure_ratio" not in formula.parameters:
                comments.append(_IGNORES_PRESSURE)
            self._add_formula(formula, strength, comments)
        self._add_plate_families()
        return self


def _extrapolation_comments(table: CurveTable) -> list[str]:
    findings = (row_finding.finding for row_finding in table.row_findings.found.values())
    return [
        f"extrapolated: {finding.brief}"
        for finding in findings
        if finding.finding_type is EXTRAPOLATED
    ]


def input_findings(elements: Elements) -> Iterator[Finding]:
    """Report likely errors in the units of the input, and the weld softening of aluminium."""
    if min(elements.span.min(), elements.breadth.min()) < 20 or elements.thickness.min() < 0.2:
        yield _VERY_SMALL()
    for material in sorted({*zip(elements.equivalent_yield, elements.modulus, strict=True)}):
        if finding := steel_unit_finding(*material):
            yield finding
            break
    subject = f"this {elements.panel_names[0]}" if len(elements) == 1 else "some of these panels"
    yield from (finding.of_specimen(subject) for finding in weld_softening(elements))
