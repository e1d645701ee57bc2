"""Many stiffened panels at once, and each formula's record against measured strengths."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullcollapse.arrays import Floats
from hullcollapse.errors import counted
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.unused import unused_options
from hullcollapse.model.method import FEATURES, Method
from hullcollapse.studies.specimens.single import Strengths, unit_slips
from hullcollapse.studies.specimens.specimen import PanelSpecimen, as_elements


@dataclass(frozen=True)
class Record:
    """Predicted ÷ measured strength, over the panels that a formula applies to."""

    panels: int
    mean: float | None
    cov: float | None


@dataclass(frozen=True, eq=False)
class PanelTable:
    """Arrays have a value for each panel, NaN where there is none."""

    name: tuple[str, ...]
    beta: Floats
    lam: Floats
    measured: Floats
    strength: dict[str, Floats]
    statistics: dict[str, Record]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def tabulate(panels: Sequence[PanelSpecimen], method: Method) -> PanelTable:
    names = [panel.name or str(number) for number, panel in enumerate(panels, 1)]
    elements = as_elements(panels, names)
    strengths = Strengths(elements, method).of_panels()
    measured = np.array([panel.strength_ratio for panel in panels], float)
    unused = unused_options(elements, strengths.settings, method)
    warnings = [*unit_slips(elements), *unused]
    warnings += [
        f"{name} has no effect on a table of strengths."
        for name in (*FEATURES, "fallback")
        if name in method.model_fields_set
    ]
    notes = []
    for name, values in strengths.values.items():
        if strengths.remarks[name] and name not in ("csr", "s11a", "effective-width"):
            remarks = "; ".join(strengths.remarks[name]).replace("this one", "some")
            missing = int(np.isnan(values).sum())
            gap = f" It gives no value for {counted(missing, 'panel')}." if missing else ""
            notes.append(f"{name} {remarks}.{gap}")
    if any(panel.flange_width for panel in panels):
        notes.append("Stiffeners given by web and flange sizes were taken as tees.")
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
        tuple(warnings),
        tuple(notes),
    )


def _record(ratios: Floats) -> Record:
    ratios = ratios[~np.isnan(ratios)]
    mean = float(ratios.mean()) if len(ratios) else None
    cov = float(ratios.std(ddof=1) / ratios.mean()) if len(ratios) > 1 else None
    return Record(len(ratios), mean, cov)
