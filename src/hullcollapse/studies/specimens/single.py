"""Single panels and plates, with every formula side by side."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.lsc.curves import Curves, build_curves
from hullcollapse.lsc.families.adaptable import ADAPTABLE
from hullcollapse.lsc.families.csr import CSR
from hullcollapse.lsc.formulas import plate_formulas
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.studies.specimens.specimen import PanelSpecimen, PlateSpecimen, as_elements
from hullcollapse.studies.specimens.strengths import Strengths, unit_slips
from hullcollapse.utilities.arrays import Floats

_MOST_STRAIN = 4.0

_BROAD = FindingType(
    "plate-broader-than-long",
    WARNING,
    "a plate's breadth, mm, is more than its length",
    "The plate is broader than long, so it counts as transversely framed.",
)
_ONE_TAKES_IT = FindingType(
    "pressure-in-one-formula",
    NOTE,
    "most plate formulas take no pressure",
    "Of the built-in formulas, only membrane-stress takes the pressure.",
)
_NO_THICKNESS = FindingType(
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
class ElementResult(HasFindings):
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


def _result(
    strengths: Strengths, design: DesignStep | None, own: Iterable[Finding]
) -> ElementResult:
    method, elements = strengths.method, strengths.elements
    chosen = build_curves(elements, method, runner=strengths.runner)
    curves: dict[str, Curve] = {}
    for family in dict.fromkeys((strengths.family, *strengths.families())):
        table = chosen.table if family is strengths.family else strengths.table(family)
        # A curve that only stands in for another family's would be taken for its own.
        borrowed = not family.built_in and (np.isnan(table.lam[0]) or table.formula[0] == CSR.name)
        if borrowed and family is not strengths.family:
            continue
        curves[family.name] = Curve(
            *Curves(elements, chosen.row, table, Findings()).points(
                0, min(table.last_strain[0], _MOST_STRAIN) if family.slow else _MOST_STRAIN
            )
        )
    if (shells := strengths.shells) and shells.in_range[0] and not strengths.family.slow:
        last = min(shells.last_strain[0], _MOST_STRAIN)
        curves[shells.family.name] = Curve(
            *Curves(elements, chosen.row, shells, Findings()).points(0, last)
        )
    lam, subject = float(chosen.table.lam[0]), f"this {elements.panel_names[0]}"
    # The one element is the whole result, so every doubt is a warning.
    doubts = (doubt.finding.as_warning() for doubt in chosen.findings.pending)
    told = [finding.of_specimen(subject) for finding in (*doubts, *chosen.findings)]
    if np.isnan(lam) or strengths.shells:
        # The list of strengths does use it, even if the chosen formula does not.
        told = [finding for finding in told if finding.name != "initial_deflection"]
    return ElementResult(
        float(chosen.table.beta[0]),
        None if np.isnan(lam) else lam,
        float(elements.equivalent_yield[0]),
        {name: None if np.isnan(v[0]) else float(v[0]) for name, v in strengths.values.items()},
        {name: "; ".join(findings) for name, findings in strengths.findings.items() if findings},
        chosen.table.mode[0],
        design,
        method,
        curves[strengths.family.name],
        curves,
        findings=(*unit_slips(elements), *told, *strengths.of_shells, *own),
    )


def panel(
    specimen: PanelSpecimen, method: Method, fe: bool = False, runner: Runner = THIS_MACHINE
) -> ElementResult:
    strengths = (
        Strengths(as_elements([specimen], ["panel"]), method, runner=runner)
        .of_panels()
        .with_shells(fe)
    )
    return _result(strengths, None, specimen.findings())


def plate(
    specimen: PlateSpecimen, method: Method, fe: bool = False, runner: Runner = THIS_MACHINE
) -> ElementResult:
    pressure, stress = specimen.pressure, specimen.stress
    if (pressure or stress) and "plate_formula" not in method.model_fields_set:
        method = method.changed(plate_formula=plate_formulas.membrane_stress.name)
    strengths = (
        Strengths(as_elements([specimen], ["plate"]), method, runner=runner)
        .of_plates()
        .with_shells(fe)
    )
    told = [_ONE_TAKES_IT()] * bool(pressure)
    if specimen.breadth > specimen.length:
        told.append(_BROAD(value=specimen.breadth, limit=specimen.length))
    others = (one for one in strengths.continued if one.name != strengths.plate_formula.name)
    told += (finding.of_specimen(strengths.subject) for finding in others)
    design = _design_step(specimen, strengths) if stress else None
    if design and design.least_thickness_mm is None:
        told.append(_NO_THICKNESS(value=stress))
    return _result(strengths, design, told)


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
