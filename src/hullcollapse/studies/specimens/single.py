"""Single panels and plates, with every formula side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from hullcollapse.arrays import Floats
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.flags import Flags
from hullcollapse.errors import InputError
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.curves import Curves, build_curves
from hullcollapse.lsc.families.adaptable import ADAPTABLE
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas import plate_formulas
from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, OutOfRange
from hullcollapse.lsc.formulas.panel_strength import panel_strength
from hullcollapse.lsc.formulas.plate_strength import CONTINUED, Plates, PlateStrength
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.registry import choose, families, find_family, usable_formulas
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import FEATURES, Method
from hullcollapse.remarks.gathering import Remarked, Remarks
from hullcollapse.remarks.remark import NOTE, WARNING, Remark, Topic
from hullcollapse.sections.slips.units import steel_slip
from hullcollapse.studies.specimens.specimen import PanelSpecimen, PlateSpecimen, as_elements

_MOST_STRAIN = 4.0
_OF_SECTIONS = (
    "draught_m",
    "scantlings",
    "hard_corners",
    "fixed_axis",
    "steps",
    "strips",
    "panels",
)

_SMALL = Topic(
    "specimen-length-unit",
    WARNING,
    "a size of a single panel or plate is very small",
    "Lengths are in mm, but one is very small: was it meant in metres?",
)
_BROAD = Topic(
    "plate-broader-than-long",
    WARNING,
    "a plate's breadth, mm, is more than its length",
    "The plate is broader than long, so it counts as transversely framed.",
)
_ONE_TAKES_IT = Topic(
    "pressure-in-one-formula",
    NOTE,
    "most plate formulas take no pressure",
    "Of the built-in formulas, only membrane-stress takes the pressure.",
)
_NO_THICKNESS = Topic(
    "no-thickness-passes",
    WARNING,
    "no thickness carries this stress, MPa",
    "No thickness carries {value:g} MPa: choose a stronger steel.",
)


@dataclass(frozen=True, eq=False)
class Curve:
    """A load-shortening curve, as ratios to yield."""

    strain: Floats
    stress: Floats


@dataclass(frozen=True)
class DesignStep:
    """Strength ÷ the stress to carry, and the least thickness (to 0.1 mm) that makes that 1."""

    formula: str
    stress_MPa: float
    safety_factor: float
    least_thickness_mm: float | None


@dataclass(frozen=True, eq=False)
class ElementResult(Remarked):
    """`strength` is each formula's ratio to yield, or None where it does not apply; `remarks` says
    why. `curve` is that of the chosen method, and `curves` has every family's."""

    beta: float
    lam: float | None
    yield_stress_MPa: float
    strength: dict[str, float | None]
    remarks: dict[str, str]
    failure_mode: str
    design: DesignStep | None
    method: Method
    curve: Curve = field(repr=False)
    curves: dict[str, Curve] = field(repr=False)


class Strengths:
    """Every formula's strength for some like elements, with any residual stress taken off.

    `remarks` are a few words on each, which call the elements by the `subject`.
    """

    def __init__(self, elements: Elements, method: Method, subject: str = "this one") -> None:
        if misplaced := [name for name in method.given() if name in _OF_SECTIONS]:
            raise InputError(f"{misplaced[0]} is an option for whole sections")
        self.elements, self.method = elements, method
        self.family, self.plate_formula = find_family(method.curve), choose(method).plate_formula
        unset = dict.fromkeys(FEATURES, np.full(len(elements), np.nan))
        self.settings = Settings.of(elements, self.method).changed(**unset)
        self.values: dict[str, Floats] = {}
        self.remarks: dict[str, list[str]] = {}
        self.subject, self.continued, self.of_families = subject, list[Remark](), set[str]()

    def _known(self, kind: str) -> Iterator[tuple[Formula, Flags]]:
        return (
            (f, Flags(np.arange(len(self.elements)))) for f in usable_formulas(kind, self.method)
        )

    def _brief(self, flags: Flags) -> list[str]:
        return [flag.remark.of_specimen(self.subject).brief for flag in flags.found.values()]

    def table(self, family: Family, settings: Settings | None = None) -> CurveTable:
        method = self.method.changed(curve=family, strict=False)
        return CurveTable(self.elements, settings or self.settings, method)

    def families(self) -> list[Family]:
        """Those in which something buckles, with the method's own among them."""
        known = {family.name: family for family in (*families(), self.family)}
        return [family for family in known.values() if family.buckles]

    def _add(self, formula: Formula, strength: Floats, remarks: list[str]) -> None:
        if self.settings.welded.any():
            # Residual stress acts on a curve, and this one peaks at whatever it is given.
            settings = self.settings.changed(peak_stress=np.nan_to_num(strength, nan=1.0))
            strength = self.table(ADAPTABLE, settings).stress.max(axis=1) + 0 * strength
            remarks += ["counts residual stress twice"] * formula.fitted_to_tests
        self.values[formula.name], self.remarks[formula.name] = strength, remarks

    def _add_families(self, kind: str) -> None:
        """Each recipe with a strength of its own; one that takes a formula, only if chosen."""
        listed = set()
        for family in self.families():
            recipe = family.stiffened if kind == PANEL else family.plates
            if not recipe or "peak_stress" in recipe.options or recipe.about in listed:
                continue
            by_formula = "plate_formula" in recipe.options
            if by_formula and family is not self.family:
                continue
            table, name = self.table(family), family.name
            self.values[name], self.remarks[name] = table.stress.max(axis=1), [table.mode[0]]
            self.of_families.add(name)
            if kind == PLATE:
                listed.add(recipe.about)
            if kind == PLATE and not by_formula:
                self.remarks[name] = ["ignores the pressure"] * bool(self.elements.pressure.any())

    def of_panels(self) -> "Strengths":
        panels = PanelQuantities(self.elements, self.method)
        for formula, flags in self._known(PANEL):
            strength, causes = panel_strength(formula, panels, flags)
            self._add(formula, strength, [*causes, *self._brief(flags)])
        self._add_families(PANEL)
        return self

    def of_plates(self) -> "Strengths":
        plates, method = Plates(self.elements), self.method
        plates.refuse_collapsed()
        for formula, flags in self._known(PLATE):
            one = PlateStrength(formula, plates, method.initial_deflection)
            one.report(flags, strict=False)
            try:
                strength, remarks = one.at(np.ones(1))[:, 0], self._brief(flags)
            except OutOfRange as error:
                strength, remarks = np.full(len(plates.beta), np.nan), [error.reason]
            if method.strict and one.continued.any():
                strength = np.where(one.continued, np.nan, strength)
                remarks = [f"needs {formula.limit('beta')}"]
            elif not np.isnan(strength).all():
                told = flags.remarks(self.elements, flags.rows).unweighed()
                self.continued += (remark for remark in told if remark.topic is CONTINUED)
            ignores = plates.pressure_ratio.any() and "pressure_ratio" not in formula.parameters
            self._add(formula, strength, remarks + ["ignores the pressure"] * bool(ignores))
        self._add_families(PLATE)
        return self

    def result(self, design: DesignStep | None, own: Iterable[Remark]) -> ElementResult:
        method = self.method
        chosen = build_curves(self.elements, self.method)
        curves: dict[str, Curve] = {}
        for family in dict.fromkeys((self.family, *self.families())):
            table = chosen.table if family is self.family else self.table(family)
            curves[family.name] = Curve(
                *Curves(self.elements, chosen.row, table, Remarks()).points(0, _MOST_STRAIN)
            )
        lam, subject = float(chosen.table.lam[0]), f"this {self.elements.panel_names[0]}"
        # The one element is the whole result, so every doubt is a warning.
        doubts = (doubt.remark.as_warning() for doubt in chosen.remarks.doubts)
        told = [remark.of_specimen(subject) for remark in (*doubts, *chosen.remarks)]
        if np.isnan(lam):
            # The list of strengths does use it, even if the chosen formula does not.
            told = [remark for remark in told if remark.name != "initial_deflection"]
        return ElementResult(
            float(chosen.table.beta[0]),
            None if np.isnan(lam) else lam,
            float(self.elements.equivalent_yield[0]),
            {name: None if np.isnan(v[0]) else float(v[0]) for name, v in self.values.items()},
            {name: "; ".join(remarks) for name, remarks in self.remarks.items() if remarks},
            chosen.table.mode[0],
            design,
            method,
            curves[self.family.name],
            curves,
            findings=(*unit_slips(self.elements), *told, *own),
        )


def unit_slips(elements: Elements) -> Iterator[Remark]:
    if min(elements.span.min(), elements.breadth.min()) < 20 or elements.thickness.min() < 0.2:
        yield _SMALL()
    steels = {*zip(elements.equivalent_yield, elements.modulus, strict=True)}
    yield from [slip for steel in sorted(steels) if (slip := steel_slip(*steel))][:1]


def panel(specimen: PanelSpecimen, method: Method) -> ElementResult:
    return Strengths(as_elements([specimen], ["panel"]), method).of_panels().result(None, ())


def plate(specimen: PlateSpecimen, method: Method) -> ElementResult:
    pressure, stress = specimen.pressure, specimen.stress
    if (pressure or stress) and "plate_formula" not in method.model_fields_set:
        method = method.changed(plate_formula=plate_formulas.membrane_stress.name)
    strengths = Strengths(as_elements([specimen], ["plate"]), method).of_plates()
    told = [_ONE_TAKES_IT()] * bool(pressure)
    if specimen.breadth > specimen.length:
        told.append(_BROAD(value=specimen.breadth, limit=specimen.length))
    others = (one for one in strengths.continued if one.name != strengths.plate_formula.name)
    told += (remark.of_specimen(strengths.subject) for remark in others)
    design = _design_step(specimen, strengths) if stress else None
    if design and design.least_thickness_mm is None:
        told.append(_NO_THICKNESS(value=stress))
    return strengths.result(design, told)


def _design_step(specimen: PlateSpecimen, own: Strengths) -> DesignStep:
    """As in Kim et al. 2022, but with the method that their formula was fitted to."""
    formula, stress = own.plate_formula, specimen.stress or 0.0
    side = min(specimen.length, specimen.breadth)
    stockiest = side * np.sqrt(specimen.yield_stress / specimen.modulus) / 0.3
    thickness = np.arange(1, min(10 * stockiest, 20_000) + 2) / 10
    thickness = np.append(specimen.thickness, thickness[thickness > stockiest / 100])
    trial = own.elements[np.zeros(len(thickness), int)].changed(thickness=thickness)
    trial = trial[trial.pressure < Plates(trial).collapse_pressure]
    table = Strengths(trial, own.method).table(ADAPTABLE)
    factor = table.stress.max(axis=1) * specimen.yield_stress / stress
    # Published steps can let a thinner plate pass, so look for the last that fails.
    least = np.flatnonzero(factor[1:] < 1).max(initial=-1) + 2
    passing = float(trial.thickness[least]) if least < len(trial) else None
    return DesignStep(formula.name, stress, float(factor[0]), passing)
