"""The strengths of a table of stiffened panels, and each formula's accuracy against tests."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullcollapse.errors import counted
from hullcollapse.findings.collection import HasFindings
from hullcollapse.findings.finding import NOTE, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.unused import unused_options
from hullcollapse.model.method import FEATURES, Method
from hullcollapse.model.profile import TAKEN_AS_TEES
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.studies.specimens.specimen import PanelSpecimen, as_elements, specimen_findings
from hullcollapse.studies.specimens.strengths import Strengths, input_findings
from hullcollapse.utilities.arrays import Floats

_FORMULA_COMMENTS = FindingType(
    "formula-in-table",
    NOTE,
    "a limit of the formula `name` affects a table of panels; it gives no value for `count` panels",
    "{name} {comments}.{gap}",
)


@dataclass(frozen=True)
class FormulaAccuracy:
    """The mean and coefficient of variation of a formula's predicted ÷ measured strength.

    `panels` counts the panels that have both a prediction and a measurement.
    """

    panels: int
    mean: float | None
    cov: float | None


@dataclass(frozen=True, eq=False)
class PanelTable(HasFindings):
    """The strengths of many panels by every formula.

    Each array has one value per panel, which is NaN if it is not available. `measured` and
    `strength` are ultimate stresses divided by the equivalent yield stress. `statistics` is empty
    if no panel has a measured strength. `solver` names the solver of any finite element models.
    """

    name: tuple[str, ...]
    beta: Floats
    lam: Floats
    measured: Floats
    strength: dict[str, Floats]
    statistics: dict[str, FormulaAccuracy]
    solver: str | None


def tabulate(
    panels: Sequence[PanelSpecimen], method: Method, fe: bool = False, runner: Runner = THIS_MACHINE
) -> PanelTable:
    """Compute each panel's strength by every formula, and with `fe` also by finite elements."""
    names = [panel.name or str(number) for number, panel in enumerate(panels, 1)]
    elements = as_elements(panels, names)
    strengths = Strengths(elements, method, "some", runner).of_panels().with_finite_elements(fe)
    measured = np.array([panel.strength_ratio for panel in panels], float)
    fe_table = strengths.fe_table if strengths.family.slow else None
    preloaded = fe_table.preloaded if fe_table else None
    unused = unused_options(elements, strengths.settings, strengths.method, preloaded)
    findings = [
        *input_findings(elements),
        *strengths.beside_finite_elements(unused),
        *strengths.fe_findings,
        *strengths.scaling_findings(),
    ]
    findings += specimen_findings(panels)
    findings += [
        no_effect(name, on="a table of strengths")
        for name in (*FEATURES, "fallback")
        if name in method.model_fields_set
    ]
    for name, values in strengths.values.items():
        if strengths.comments[name] and name not in strengths.families_in_range:
            comments = "; ".join(strengths.comments[name])
            missing = int(np.isnan(values).sum())
            gap = f" It gives no value for {counted(missing, 'panel')}." if missing else ""
            findings.append(_FORMULA_COMMENTS(name=name, count=missing, comments=comments, gap=gap))
    if any(panel.flange_width for panel in panels):
        findings.append(TAKEN_AS_TEES().as_note())
    statistics = {}
    if not np.isnan(measured).all():
        statistics = {
            name: _accuracy(values / measured) for name, values in strengths.values.items()
        }
    quantities = PanelQuantities(elements, method)
    return PanelTable(
        tuple(names),
        quantities.beta,
        quantities.lam,
        measured,
        strengths.values,
        statistics,
        strengths.solver.name if strengths.solver else None,
        findings=tuple(findings),
    )


def _accuracy(ratios: Floats) -> FormulaAccuracy:
    ratios = ratios[~np.isnan(ratios)]
    mean = float(ratios.mean()) if len(ratios) else None
    cov = float(ratios.std(ddof=1) / ratios.mean()) if len(ratios) > 1 else None
    return FormulaAccuracy(len(ratios), mean, cov)
