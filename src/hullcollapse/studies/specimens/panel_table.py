"""Many stiffened panels at once, and each formula's record against measured strengths."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullcollapse.errors import counted
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.unused import unused_options
from hullcollapse.model.method import FEATURES, Method
from hullcollapse.model.profile import TAKEN_AS_TEES
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.studies.specimens.specimen import PanelSpecimen, as_elements
from hullcollapse.studies.specimens.strengths import Strengths, unit_slips
from hullcollapse.utilities.arrays import Floats

_OF_FORMULA = FindingType(
    "formula-in-table",
    NOTE,
    "what holds for the formula `name` in a table, and for how many panels it gives no value",
    "{name} {findings}.{gap}",
)


@dataclass(frozen=True)
class Record:
    """Predicted ÷ measured strength, over the panels that a formula applies to."""

    panels: int
    mean: float | None
    cov: float | None


@dataclass(frozen=True, eq=False)
class PanelTable(HasFindings):
    """Arrays have a value for each panel, NaN where there is none."""

    name: tuple[str, ...]
    beta: Floats
    lam: Floats
    measured: Floats
    strength: dict[str, Floats]
    statistics: dict[str, Record]


def tabulate(
    panels: Sequence[PanelSpecimen], method: Method, fe: bool = False, runner: Runner = THIS_MACHINE
) -> PanelTable:
    names = [panel.name or str(number) for number, panel in enumerate(panels, 1)]
    elements = as_elements(panels, names)
    strengths = Strengths(elements, method, "some", runner).of_panels().with_shells(fe)
    measured = np.array([panel.strength_ratio for panel in panels], float)
    unused = unused_options(elements, strengths.settings, method)
    told = [
        *unit_slips(elements),
        *(one for one in unused if not (fe and one.name == "initial_deflection")),
        *strengths.of_shells,
    ]
    told += Findings(finding for panel in panels for finding in panel.findings())
    told += [
        no_effect(name, on="a table of strengths")
        for name in (*FEATURES, "fallback")
        if name in method.model_fields_set
    ]
    for name, values in strengths.values.items():
        if strengths.findings[name] and name not in strengths.of_families:
            findings = "; ".join(strengths.findings[name])
            missing = int(np.isnan(values).sum())
            gap = f" It gives no value for {counted(missing, 'panel')}." if missing else ""
            told.append(_OF_FORMULA(name=name, count=missing, findings=findings, gap=gap))
    if any(panel.flange_width for panel in panels):
        told.append(TAKEN_AS_TEES().as_note())
    statistics = {}
    if not np.isnan(measured).all():
        statistics = {name: _record(values / measured) for name, values in strengths.values.items()}
    panel = PanelQuantities(elements, method)
    return PanelTable(
        tuple(names),
        panel.beta,
        panel.lam,
        measured,
        strengths.values,
        statistics,
        findings=tuple(told),
    )


def _record(ratios: Floats) -> Record:
    ratios = ratios[~np.isnan(ratios)]
    mean = float(ratios.mean()) if len(ratios) else None
    cov = float(ratios.std(ddof=1) / ratios.mean()) if len(ratios) > 1 else None
    return Record(len(ratios), mean, cov)
