"""The ultimate strength and load-shortening curves of one stiffened panel or one plate."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import ineffective
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.curves import Curves, build_curves
from hullcollapse.lsc.families.adaptable import ADAPTABLE
from hullcollapse.lsc.families.csr import CSR
from hullcollapse.lsc.families.fe import FINITE_ELEMENTS
from hullcollapse.lsc.formulas import plate_formulas
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.lsc.formulas.quantities import with_mean_proof_stresses
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.studies.specimens.specimen import (
    PanelSpecimen,
    PlateSpecimen,
    as_elements,
    specimen_findings,
)
from hullcollapse.studies.specimens.strengths import Strengths, input_findings
from hullcollapse.utilities.arrays import Floats

# The curves end at this multiple of the yield strain.
_MAX_STRAIN = 4.0

_BROADER_THAN_LONG = FindingType(
    "plate-broader-than-long",
    WARNING,
    "a plate's breadth (`value`, mm) is greater than its length (`limit`)",
    "The plate is broader than long, so it is treated as transversely framed.",
)
_PRESSURE_IN_ONE_FORMULA = FindingType(
    "pressure-in-one-formula",
    NOTE,
    "only one built-in plate formula includes lateral pressure",
    "Of the built-in formulas, only membrane-stress includes the pressure.",
)
_NO_THICKNESS = FindingType(
    "no-thickness-passes",
    WARNING,
    "no plate thickness can carry the stress `value`, MPa",
    "No thickness carries {value:g} MPa. Choose a stronger material.",
)


@dataclass(frozen=True, eq=False)
class LoadShorteningCurve:
    """The load-shortening curve of one panel or plate. Compression is positive.

    Attributes
    ----------
    strain : numpy.ndarray
        The average strain divided by the yield strain. It runs from 0 to 4, or to the end of a
        finite element run if that comes first.
    stress : numpy.ndarray
        The average stress at each strain, divided by the yield stress.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> curve = hc.plate(length=2400, breadth=800, thickness=15, yield_stress=315).curve
    >>> print(f"{curve.stress.max():.2f} at {curve.strain[curve.stress.argmax()]:.1f}")
    0.79 at 1.0
    """

    strain: Floats
    stress: Floats


@dataclass(frozen=True)
class DesignStep:
    """The check of a plate against a compressive stress, and the thickness that it needs.

    Attributes
    ----------
    formula : str
        The name of the plate formula that was used.
    stress_MPa : float
        The compressive stress that the plate must carry, in MPa.
    safety_factor : float
        The plate's ultimate stress divided by `stress_MPa`.
    least_thickness_mm : float | None
        The minimum thickness from which the safety factor is always at least 1, in mm, rounded up
        to 0.1 mm. None if no thickness is sufficient.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> plate = hc.plate(length=2400, breadth=800, thickness=15, yield_stress=315, stress=200)
    >>> round(plate.design.safety_factor, 2), plate.design.least_thickness_mm
    (1.05, 14.2)
    """

    formula: str
    stress_MPa: float
    safety_factor: float
    least_thickness_mm: float | None


@dataclass(frozen=True, eq=False)
class ElementResult(HasFindings):
    """The strength of one stiffened panel or plate by every formula, from `panel` or `plate`.

    Attributes
    ----------
    beta : float
        The plate slenderness, β.
    lam : float | None
        The column slenderness λ of the stiffener with its plating. None for a plate.
    yield_stress_MPa : float
        The equivalent yield stress, in MPa: the mean of plating and stiffener, weighted by area.
        For a welded alloy, it includes the heat-affected zones, while β and λ do not.
    strength : dict[str, float | None]
        The ultimate stress divided by `yield_stress_MPa`, by the name of the formula or curve
        family. None where the formula does not apply.
    remarks : dict[str, str]
        Short comments on some entries of `strength`, such as why a formula does not apply.
    failure_mode : str
        The failure mode according to the selected method.
    design : DesignStep | None
        The check against a given `stress`. None for a panel, or for a plate without a `stress`.
    method : Method
        The options that were used. Its `solver` names the solver of any finite element model.
    curve : LoadShorteningCurve
        The load-shortening curve by the selected method.
    curves : dict[str, LoadShorteningCurve]
        The load-shortening curve by each curve family that applies.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> panel = hc.panel(
    ...     span=4000, spacing=800, thickness=15, profile="T 400x11+150x18", yield_stress=315
    ... )
    >>> round(panel.beta, 2), round(panel.lam, 2), round(panel.strength["csr"], 2)
    (2.09, 0.31, 0.82)
    """

    beta: float
    lam: float | None
    yield_stress_MPa: float
    strength: dict[str, float | None]
    remarks: dict[str, str]
    failure_mode: str
    design: DesignStep | None
    method: Method
    curve: LoadShorteningCurve = field(repr=False)
    curves: dict[str, LoadShorteningCurve] = field(repr=False)


def _result(
    strengths: Strengths, design: DesignStep | None, of_specimen: Iterable[Finding]
) -> ElementResult:
    method, elements = strengths.method, strengths.elements
    selected = build_curves(elements, method, runner=strengths.runner)
    curves = _curves_by_family(strengths, selected)
    lam, subject = float(selected.table.lam[0]), f"this {elements.panel_names[0]}"
    # The element is the whole result, so every finding that depends on its share is a warning.
    warnings = (pending.finding.as_warning() for pending in selected.findings.pending)
    findings = [finding.of_specimen(subject) for finding in (*warnings, *selected.findings)]
    findings = list(strengths.beside_finite_elements(findings))
    if np.isnan(lam):
        # Other strengths in the list use this option, even if the selected formula does not.
        findings = [finding for finding in findings if finding.name != "initial_deflection"]
    remarks = dict(strengths.comments)
    if strengths.solver:
        remarks[FINITE_ELEMENTS.name] = [
            f"by {strengths.solver.title}",
            *remarks[FINITE_ELEMENTS.name],
        ]
    findings += (*strengths.fe_findings, *of_specimen)
    codes = {finding.code for finding in findings}
    findings += (finding for finding in strengths.scaling_findings() if finding.code not in codes)
    return ElementResult(
        float(selected.table.beta[0]),
        None if np.isnan(lam) else lam,
        float(with_mean_proof_stresses(elements).equivalent_yield[0]),
        {
            name: None if np.isnan(values[0]) else float(values[0])
            for name, values in strengths.values.items()
        },
        {name: "; ".join(comments) for name, comments in remarks.items() if comments},
        selected.table.mode[0],
        design,
        method,
        curves[strengths.family.name],
        curves,
        findings=(*input_findings(elements), *findings),
    )


def _curves_by_family(strengths: Strengths, selected: Curves) -> dict[str, LoadShorteningCurve]:
    """Return the element's curve by each family, starting with the `selected` method's curve."""

    def curve(table: CurveTable, by_finite_elements: bool) -> LoadShorteningCurve:
        last_strain = min(table.last_strain[0], _MAX_STRAIN) if by_finite_elements else _MAX_STRAIN
        curves = Curves(strengths.elements, selected.row, table, Findings())
        return LoadShorteningCurve(*curves.points(0, last_strain))

    curves = {}
    for family in dict.fromkeys((strengths.family, *strengths.families())):
        is_selected = family is strengths.family
        table = selected.table if is_selected else strengths.table(family)
        # Where a user-defined family falls back on a built-in curve, its name would mislead.
        falls_back = not family.built_in and (
            np.isnan(table.lam[0]) or table.formula[0] == CSR.name
        )
        if is_selected or not falls_back:
            curves[family.name] = curve(table, family.slow)
    if (fe_table := strengths.fe_table) and fe_table.in_range[0] and not strengths.family.slow:
        curves[fe_table.family.name] = curve(fe_table, by_finite_elements=True)
    return curves


def panel(
    specimen: PanelSpecimen, method: Method, fe: bool = False, runner: Runner = THIS_MACHINE
) -> ElementResult:
    """Analyse a stiffened panel by every formula, and with `fe` also by finite elements."""
    strengths = Strengths(as_elements([specimen], ["panel"]), method, runner=runner)
    return _result(
        strengths.of_panels().with_finite_elements(fe), None, specimen_findings([specimen])
    )


def plate(
    specimen: PlateSpecimen, method: Method, fe: bool = False, runner: Runner = THIS_MACHINE
) -> ElementResult:
    """Analyse a plate by every formula, and with `fe` also by finite elements."""
    pressure, stress = specimen.pressure, specimen.stress
    if by_default := (pressure or stress) and "plate_formula" not in method.model_fields_set:
        method = method.changed(plate_formula=plate_formulas.membrane_stress.name)
    strengths = Strengths(as_elements([specimen], ["plate"]), method, runner=runner)
    strengths = strengths.of_plates().with_finite_elements(fe)
    findings = [*specimen_findings([specimen]), *([_PRESSURE_IN_ONE_FORMULA()] if pressure else [])]
    if specimen.breadth > specimen.length:
        findings.append(_BROADER_THAN_LONG(value=specimen.breadth, limit=specimen.length))
    # The selected formula's findings come with its curve, so only the others are added here.
    findings += (
        finding.of_specimen(strengths.subject)
        for finding in strengths.extrapolated
        if finding.name != strengths.plate_formula.name
    )
    design = _design_step(specimen, strengths) if stress else None
    if design and design.least_thickness_mm is None:
        findings.append(_NO_THICKNESS(value=stress))
    result = _result(strengths, design, findings)
    if not by_default:
        return result
    # The user did not set the plate formula, so do not report that the selected curve ignores it.
    kept = (finding for finding in result.findings if "plate_formula" not in ineffective([finding]))
    return replace(result, findings=tuple(kept))


def _design_step(specimen: PlateSpecimen, strengths: Strengths) -> DesignStep:
    """Find the plate's safety factor, and its minimum thickness in steps of 0.1 mm.

    This follows Kim et al. 2022, but by default uses the method to which their formula was fitted.
    """
    formula, stress = strengths.plate_formula, specimen.stress or 0.0
    shorter_side, metal = min(specimen.length, specimen.breadth), specimen.plate_material
    # The thicknesses that are tried cover slendernesses from β = 30 down to 0.3.
    stockiest = shorter_side * np.sqrt(metal.yield_stress / metal.modulus) / 0.3
    thickness = np.arange(1, min(10 * stockiest, 20_000) + 2) / 10
    # The first trial is the plate as given.
    thickness = np.append(specimen.thickness, thickness[thickness > stockiest / 100])
    trials = strengths.elements[np.zeros(len(thickness), int)].changed(thickness=thickness)
    if metal.welded_yield:
        # The default width of the zones depends on the thickness.
        plates = [specimen.model_copy(update={"thickness": size}) for size in thickness.tolist()]
        trials = as_elements(plates, ["plate"] * len(plates))
    trials = trials[trials.pressure < Plates(trials).collapse_pressure]
    table = Strengths(trials, strengths.method).table(ADAPTABLE)
    safety_factor = table.stress.max(axis=1) * trials.yield_stress / stress
    # A discontinuity in a published formula can let a thinner plate pass where a thicker one fails,
    # so the result is the thickness after the last one that fails.
    index = np.flatnonzero(safety_factor[1:] < 1).max(initial=-1) + 2
    minimum_thickness = float(trials.thickness[index]) if index < len(trials) else None
    return DesignStep(formula.name, stress, float(safety_factor[0]), minimum_thickness)
