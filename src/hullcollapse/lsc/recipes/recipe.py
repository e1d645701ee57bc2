"""How a family makes the curves of one kind of element."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hullcollapse.elements.elements import Elements
from hullcollapse.elements.row_findings import RowFindings
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.lsc.formulas.plate_strength import Plates, PlateStrength
from hullcollapse.lsc.formulas.quantities import PanelQuantities, worded_limit
from hullcollapse.lsc.points import Table
from hullcollapse.lsc.settings import Settings
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.utilities.arrays import Floats

PANEL_BUCKLING, PLATE_BUCKLING = "panel buckling", "plate buckling"
# What a recipe says of each curve that it makes.
ACCOUNT = ("formula", "mode", "in_range", "extrapolated", "flat_topped", "last_strain")


def labels(count: int, text: str) -> NDArray[np.object_]:
    # np.full would make a new string for each element, and sampling waits for this.
    return np.array([text], object).repeat(count)


class Batch:
    """Elements of one kind, which a recipe gives their curves and fills in the account of."""

    def __init__(
        self,
        elements: Elements,
        settings: Settings,
        choice: Choice,
        row_findings: RowFindings,
        mode: str,
        runner: Runner = THIS_MACHINE,
    ) -> None:
        # Where to run finite elements, for a recipe that needs them.
        self.runner = runner
        self.elements, self.settings, self.choice, self.row_findings = (
            elements,
            settings,
            choice,
            row_findings,
        )
        count = len(elements)
        # Where each curve's strength comes from, and how the element fails.
        self.formula, self.mode = labels(count, ""), labels(count, mode)
        self.in_range, self.extrapolated = np.ones(count, bool), np.zeros(count, bool)
        self.flat_topped = np.zeros(count, bool)
        # Beyond this, a curve only keeps its last stress.
        self.last_strain = np.full(count, np.inf)

    @cached_property
    def panels(self) -> PanelQuantities:
        return PanelQuantities(self.elements, self.choice.method)

    def plate_strength(self, formula: Formula) -> PlateStrength:
        method = self.choice.method
        strength = PlateStrength(formula, Plates(self.elements), method.initial_deflection)
        strength.report(self.row_findings, method.strict)
        self.formula[:], self.in_range[:] = formula.name, ~strength.continued
        return strength


@dataclass(frozen=True, eq=False)
class Recipe:
    """`about` is for the listings. `options` are those of the method's that shape its curves:
    the user is told of any other that they give."""

    about: str
    make: Callable[[Batch], Table]
    options: tuple[str, ...] = ()
    # Its curves may be flat before yield strain, so the edge function is scaled to their peak.
    flat_topped: bool = False
    # From β and λ, the options that give an extrapolated curve the nearest shape that was fitted.
    nearest_fit: Callable[[Floats, Floats], dict[str, Floats]] | None = None
    # The least and most of each quantity that it was fitted to.
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    def limit(self, name: str) -> str:
        return worded_limit(name, *self.ranges[name])
