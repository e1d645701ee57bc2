"""What acts on a section before it is bent: welding residual stress and lateral pressure."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple, Protocol

from hullcollapse.elements.plating.chains import FREE
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.fe.hull.fields import MIRROR, FieldEnd, PlateField
from hullcollapse.fe.hull.pressure_sides import PressureSides
from hullcollapse.fe.models.welding import web_level
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.model.method import HIGHEST_RESIDUAL_STRESS
from hullcollapse.model.panel import Panel
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Stiffener

_CAPPED = FindingType(
    "fe-residual-stress-capped",
    WARNING,
    "in the shell finite element model, a weld gives more than the maximum residual stress",
    "In the shell finite element model, the welds give {count:plate field} of {panels} a residual "
    "stress above {limit:g} of yield, so it was limited to that value.",
    "Check `heat_input` or `weld_leg`, unless these fields are very narrow.",
)
_NO_BLOCK = FindingType(
    "fe-no-tension-block",
    WARNING,
    "in the shell finite element model, some welded plating has no residual stress",
    "In the shell finite element model, there is no residual stress in {count:plate field} of "
    "{panels}, because {cause}.",
    "The model's moment may be too high.",
)


class WeldedPlate(NamedTuple):
    """The sizes of a plate field that decide its residual stress, in mm, and its slenderness β."""

    breadth: float
    thickness: float
    # The thickness of the webs that are welded to it.
    web_thickness: float
    beta: float


class Preloads(Protocol):
    """The levels of residual stress and pressure, as the method's options give them."""

    def residual_stress(self, panel: Panel, plate: WeldedPlate) -> float:
        """The compressive residual stress of a plate field ÷ its yield stress, without limits."""

    def in_webs(self, panel: Panel) -> bool:
        """Whether the webs of the panel's stiffeners have residual stress too."""

    def pressure(self, panel: Panel, z: float) -> float:
        """The size of the lateral pressure on a panel at the height z, in MPa."""


class FieldPreload(NamedTuple):
    """The level of residual stress in a plate field, and whether each of its ends is welded."""

    level: float = 0.0
    welded: tuple[bool, bool] = (False, False)


class SectionPreloads:
    """Applies the `preloads`, if there are any, to the members of a whole section."""

    def __init__(
        self,
        preloads: Preloads | None,
        edges: Sequence[Edge],
        stiffeners: Sequence[Stiffener],
        scantlings: Scantlings,
    ) -> None:
        self._preloads, self._scantlings = preloads, scantlings
        self._sides = PressureSides(edges, stiffeners)
        self._levels_at = defaultdict[FieldEnd, list[float]](list)
        self._capped = list[str]()
        self._no_block = defaultdict[str, list[str]](list)

    def pressure(self, edge: Edge, z: float) -> float:
        """The pressure on an edge at the height z, as `ShellSection.pressure` defines it."""
        size = self._preloads.pressure(edge.plating.panel, z) if self._preloads else 0.0
        # An efficiency scales the shell's stiffness and strength, so it must scale the load too.
        return size * edge.plating.efficiency * self._sides.sign(edge) if size else 0.0

    def of_plating(self, field: PlateField) -> FieldPreload:
        """The residual stress of a field of the plating. Every support counts as a weld."""
        if not self._preloads:
            return FieldPreload()
        first, last = (bool(end.stiffeners) or end.kind not in (FREE, MIRROR) for end in field.ends)
        level = sum(
            piece.length / field.length * self._level(self._preloads, field, piece)
            for piece in field.pieces
        )
        panel = field.main.plating.panel.name
        if level > HIGHEST_RESIDUAL_STRESS + 1e-9:
            self._capped.append(panel)
        elif level < 0:
            self._no_block["Yi's formula gives no tension block for that `weld_leg`"].append(panel)
        elif level and not (first or last):
            self._no_block["no support is welded to the plating"].append(panel)
        level = min(max(level, 0.0), HIGHEST_RESIDUAL_STRESS)
        for end in field.ends:
            self._levels_at[end].append(level)
        return FieldPreload(level, (first, last))

    def _level(self, preloads: Preloads, field: PlateField, piece: Edge) -> float:
        plating, thickness = piece.plating, self._scantlings.thickness(piece.plating)
        webs = [
            self._scantlings.profile(stiffener).web_thickness
            for end in field.ends
            for stiffener in end.stiffeners
        ]
        yield_strain = plating.material.yield_stress / plating.material.modulus
        beta = field.breadth / thickness * math.sqrt(yield_strain)
        # As in Smith's method, plating without stiffeners is welded to plates of its own thickness.
        plate = WeldedPlate(field.breadth, thickness, fmean(webs or [thickness]), beta)
        return preloads.residual_stress(plating.panel, plate)

    def of_web(self, root: FieldEnd, panel: Panel) -> float:
        """The level of residual stress in a web. Call `of_plating` for its plating first."""
        if not (self._preloads and self._preloads.in_webs(panel)):
            return 0.0
        return web_level(fmean(self._levels_at[root] or [0.0]))

    def of_girder(self, field: PlateField, root: FieldEnd) -> FieldPreload:
        """The residual stress in a field of a drawn girder at `root`, which is that of a web."""
        first, last = (end is root for end in field.ends)
        return FieldPreload(self.of_web(root, root.stiffeners[0].panel), (first, last))

    @property
    def findings(self) -> Findings:
        findings = [
            _NO_BLOCK(panels=panels, count=len(panels), cause=cause)
            for cause, panels in self._no_block.items()
        ]
        if panels := self._capped:
            findings.append(
                _CAPPED(panels=panels, count=len(panels), limit=HIGHEST_RESIDUAL_STRESS)
            )
        return Findings(findings)
