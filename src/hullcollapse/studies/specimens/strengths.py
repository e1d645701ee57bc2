"""Every formula's strength for some single panels or plates."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.aluminium import weld_softening
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.row_findings import RowFindings
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.families.adaptable import ADAPTABLE
from hullcollapse.lsc.families.calibrated import EXTRAPOLATED
from hullcollapse.lsc.families.fe import FINITE_ELEMENTS, NO_CURVE, STILL_RISING
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, OutOfRange
from hullcollapse.lsc.formulas.panel_strength import panel_strength
from hullcollapse.lsc.formulas.plate_strength import CONTINUED, Plates, PlateStrength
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

_OF_SECTIONS = (
    "draught_m",
    "scantlings",
    "hard_corners",
    "fixed_axis",
    "steps",
    "strips",
    "panels",
)
_SMALL = FindingType(
    "specimen-length-unit",
    WARNING,
    "a size of a single panel or plate is very small",
    "Lengths are in mm, but one is very small: was it meant in metres?",
)
_SHELLS_LACK = FindingType(
    "fe-specimen-leaves-out",
    WARNING,
    "the finite elements of a panel or plate have no residual stress or pressure",
    "The finite elements have no {what}, so their strength may be too high.",
)
_NO_STRENGTH = FindingType(
    "fe-no-strength",
    WARNING,
    "the finite elements of `count` panels or plates give no ultimate strength",
    "{count:run} of finite elements gave no ultimate strength: {cause}.",
)


class Strengths:
    """Every formula's strength for some like elements, with any residual stress taken off.

    `remarks` are a few words on each, which call the elements by the `subject`.
    """

    def __init__(
        self,
        elements: Elements,
        method: Method,
        subject: str = "this one",
        runner: Runner = THIS_MACHINE,
    ) -> None:
        if misplaced := [name for name in method.given() if name in _OF_SECTIONS]:
            raise InputError(f"{misplaced[0]} is an option for whole sections")
        self.elements, self.method, self.runner = elements, method, runner
        self.family, self.plate_formula = find_family(method.curve), choose(method).plate_formula
        unset = dict.fromkeys(FEATURES, np.full(len(elements), np.nan))
        self.settings = Settings.of(elements, self.method).changed(**unset)
        self.values: dict[str, Floats] = {}
        self.findings: dict[str, list[str]] = {}
        self.subject, self.continued, self.of_families = subject, list[Finding](), set[str]()
        # The curves by finite elements, if they were asked for, and what is to be told of them.
        self.shells: CurveTable | None = None
        self.of_shells = list[Finding]()

    def _known(self, kind: str) -> Iterator[tuple[Formula, RowFindings]]:
        return (
            (f, RowFindings(np.arange(len(self.elements))))
            for f in usable_formulas(kind, self.method)
        )

    def _brief(self, row_findings: RowFindings) -> list[str]:
        return [
            row_finding.finding.of_specimen(self.subject).brief
            for row_finding in row_findings.found.values()
        ]

    def table(self, family: Family, settings: Settings | None = None) -> CurveTable:
        method = self.method.changed(curve=family, strict=False)
        return CurveTable(self.elements, settings or self.settings, method, self.runner)

    def families(self) -> list[Family]:
        """Those in which something buckles, with the method's own among them."""
        return [family for family in usable_families(self.family) if family.buckles]

    def _add(self, formula: Formula, strength: Floats, findings: list[str]) -> None:
        if self.settings.welded.any():
            # Residual stress acts on a curve, and this one peaks at whatever it is given.
            settings = self.settings.changed(peak_stress=np.nan_to_num(strength, nan=1.0))
            strength = self.table(ADAPTABLE, settings).stress.max(axis=1) + 0 * strength
            findings += ["counts residual stress twice"] * formula.fitted_to_tests
        self.values[formula.name], self.findings[formula.name] = strength, findings

    def _has_own_strength(self, family: Family, options: tuple[str, ...]) -> bool:
        """Not if its peak is a formula's; and with a plate formula, only if it was chosen."""
        wanted = "plate_formula" not in options or family is self.family
        return wanted and "peak_stress" not in options

    def _add_family(self, family: Family) -> None:
        table, name = self.table(family), family.name
        self.values[name], self.findings[name] = table.stress.max(axis=1), [table.mode[0]]
        if beyond := self._beyond(table):
            self.findings[name] = beyond
            if self.method.strict:
                self.values[name] = np.where(table.in_range, self.values[name], np.nan)
        elif family.built_in or table.in_range.all():
            self.of_families.add(name)
        else:
            self.values[name] = np.where(table.in_range, self.values[name], np.nan)
            self.findings[name] = ["does not apply everywhere"]

    def _beyond(self, table: CurveTable) -> list[str]:
        told = (row_finding.finding for row_finding in table.row_findings.found.values())
        return [f"continued: {one.brief}" for one in told if one.finding_type is EXTRAPOLATED]

    def _add_plate_families(self) -> None:
        # A user's family borrows its plates, and the two rules have the same.
        distinct: dict[str, Family] = {}
        for family in self.families():
            if family.built_in and family.plates:
                distinct.setdefault(family.plates.about, family)
        for family in distinct.values():
            if self._has_own_strength(family, family.plate_options):
                self._add_family(family)
                if "plate_formula" not in family.plate_options:
                    loaded = bool(self.elements.pressure.any())
                    beyond = self.findings[family.name] * (family.name not in self.of_families)
                    self.findings[family.name] = beyond + ["ignores the pressure"] * loaded

    def with_shells(self, wanted: bool) -> "Strengths":
        """A run that passed no peak gives no strength, unless it is at yield."""
        if not (wanted or self.family.slow):
            return self
        name, count = FINITE_ELEMENTS.name, len(self.elements)
        method = Method(curve=FINITE_ELEMENTS, initial_deflection=self.method.initial_deflection)
        self.shells = table = CurveTable(self.elements, Settings.unset(count), method, self.runner)
        sound, findings = np.ones(count, bool), []
        for row_finding in table.row_findings.found.values():
            if row_finding.finding.finding_type in (NO_CURVE, STILL_RISING):
                sound[row_finding.rows] = False
                findings += self._brief(RowFindings(row_finding.rows, {"": row_finding}))
        self.values[name] = np.where(sound, table.stress.max(axis=1), np.nan)
        lacks = {"residual stress": self.settings.welded, "pressure": self.elements.pressure > 0}
        lacking = [what for what, where in lacks.items() if where.any()]
        self.findings[name] = findings + [f"ignores the {what}" for what in lacking]
        self.of_shells = [_SHELLS_LACK(name=what.replace(" ", "_"), what=what) for what in lacking]
        if not sound.all():
            self.of_shells.append(_NO_STRENGTH(count=np.sum(~sound), cause="; ".join(findings)))
        return self

    def of_panels(self) -> "Strengths":
        panels = PanelQuantities(self.elements, self.method)
        for formula, row_findings in self._known(PANEL):
            strength, causes = panel_strength(formula, panels, row_findings)
            self._add(formula, strength, [*causes, *self._brief(row_findings)])
        for family in self.families():
            if family.stiffened and self._has_own_strength(family, family.panel_options):
                self._add_family(family)
        return self

    def of_plates(self) -> "Strengths":
        plates, method = Plates(self.elements), self.method
        plates.refuse_collapsed()
        for formula, row_findings in self._known(PLATE):
            one = PlateStrength(formula, plates, method.initial_deflection)
            one.report(row_findings, strict=False)
            try:
                strength, findings = one.at(np.ones(1))[:, 0], self._brief(row_findings)
            except OutOfRange as error:
                strength, findings = np.full(len(plates.beta), np.nan), [error.reason]
            if method.strict and one.continued.any():
                strength = np.where(one.continued, np.nan, strength)
                findings = [f"needs {formula.limit('beta')}"]
            elif not np.isnan(strength).all():
                told = row_findings.findings(
                    self.elements, row_findings.rows
                ).with_pending_as_notes()
                self.continued += (finding for finding in told if finding.finding_type is CONTINUED)
            ignores = plates.pressure_ratio.any() and "pressure_ratio" not in formula.parameters
            self._add(formula, strength, findings + ["ignores the pressure"] * bool(ignores))
        self._add_plate_families()
        return self


def unit_slips(elements: Elements) -> Iterator[Finding]:
    if min(elements.span.min(), elements.breadth.min()) < 20 or elements.thickness.min() < 0.2:
        yield _SMALL()
    steels = {*zip(elements.equivalent_yield, elements.modulus, strict=True)}
    yield from [slip for steel in sorted(steels) if (slip := steel_unit_finding(*steel))][:1]
    subject = f"this {elements.panel_names[0]}" if len(elements) == 1 else "some of these panels"
    yield from (finding.of_specimen(subject) for finding in weld_softening(elements))
