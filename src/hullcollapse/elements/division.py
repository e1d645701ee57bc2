"""From a section to its elements. A `Structure` is laid out once, and divided many times."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.elements.aluminium import with_welds
from hullcollapse.elements.aluminium_findings import aluminium_findings, weld_softening
from hullcollapse.elements.candidates import ElementCandidates, make_elements
from hullcollapse.elements.element_table import point_parts, table_elements
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.from_panels import element_candidates
from hullcollapse.elements.grillages.findings import frame_findings, grillage_findings
from hullcollapse.elements.grillages.frames import has_flexible_frames
from hullcollapse.elements.grillages.grillage import Grillage
from hullcollapse.elements.grillages.overall_buckling import OverallBuckling
from hullcollapse.elements.grillages.ring import RingLayout
from hullcollapse.elements.scantlings import DEDUCTED_SHARE, Scantlings
from hullcollapse.elements.table_checks import table_findings
from hullcollapse.elements.wastage import Loss, corroded_geometry, without_voluntary_additions
from hullcollapse.errors import InputError, listed
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import profile_findings
from hullcollapse.sections.corrosion.additions import Corrosion
from hullcollapse.sections.damage import covers, cut_out, region
from hullcollapse.sections.geometry import Geometry
from hullcollapse.sections.input_checks.gaugings import gauging_findings
from hullcollapse.sections.input_checks.grades import grade_findings
from hullcollapse.sections.input_checks.units import damage_unit_findings
from hullcollapse.sections.joining.network import Edge, loose_plating
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import NO_ELEMENT, Part, Parts
from hullcollapse.sections.properties import Properties, section_properties
from hullcollapse.sections.replating import lines_of, replated
from hullcollapse.utilities.garbage import seldom_collected
from hullcollapse.utilities.hooks import Hooks

_TRANSFORMED = FindingType(
    "moduli-differ",
    NOTE,
    "the section properties are those of a transformed section",
    "The materials have different Young's moduli, so the neutral axis, inertia and section moduli "
    "are those of the section transformed to the most common modulus.",
)
_MISSED = FindingType(
    "damage-misses",
    WARNING,
    "the damage `name` removes nothing",
    "The damage {name!r} misses the section, so nothing is removed.",
    "Check its corners, which are in mm.",
)
_LOOSE = FindingType(
    "loose-plating",
    WARNING,
    "plating is not joined to the rest of the section; a note if a damage cut it off",
    "Plating of {panels} is not joined to the rest of the section, but is assumed to bend with it.",
    "If it does not bend with the hull, the result is too high: remove that plating.",
)
_NO_CORROSION = FindingType(
    "no-corrosion-addition",
    WARNING,
    "net scantlings were requested for members that have no corrosion addition",
    "{which} no corrosion additions, so gross scantlings were used there in place of {scantlings}.",
    "The result is too high: give `compartments`, or `corrosion` (0 for none).",
    caveat="Corrosion additions are missing, so gross scantlings were used in place of "
    "{scantlings}.",
)
_VOLUNTARY = FindingType(
    "voluntary-addition",
    NOTE,
    "whether the scantlings `name` count the voluntary additions as strength",
    "The voluntary additions of {panels} {treatment} these {name} scantlings.",
)
_TABLE_DAMAGE = FindingType(
    "table-damage",
    WARNING,
    "a damage removes `count` whole elements of an element table",
    "In an element table, a damage removes the elements whose centroids it covers. The adjacent "
    "elements get no free edge, so the result may be too high.",
)
_TABLE_CORROSION = FindingType(
    "table-corrosion",
    WARNING,
    "net or gauged scantlings were requested for an element table",
    "An element table has no corrosion additions or gaugings, so its scantlings were used "
    "unchanged, as gross scantlings, in place of {scantlings}.",
)


@dataclass(frozen=True, eq=False)
class Division:
    """A section's elements and properties. `lost` are the parts that a damage removed."""

    name: str
    elements: Elements
    properties: Properties
    findings: Findings
    parts: Parts
    damage: Damage | None
    lost: Parts
    structure: "Structure"
    # None unless the section has frames that can bend.
    overall_buckling: OverallBuckling | None = None

    @property
    def grillages(self) -> tuple[Grillage, ...]:
        return self.overall_buckling.grillages if self.overall_buckling else ()

    @property
    def section(self) -> Section:
        return self.structure.section


class RemainingStructure(NamedTuple):
    """The members that a damage leaves, their scantlings, and the parts that it removes."""

    edges: Sequence[Edge]
    stiffeners: Sequence[Stiffener]
    scantlings: Scantlings
    lost: list[Part]


class Structure:
    """A section, laid out and joined once, to be divided in any number of ways."""

    # The names of the positions at which a rule's damage is worst, if a study has found them.
    worst_positions = frozenset[str]()

    @seldom_collected()
    def __init__(self, section: Section, rule: str | None = None) -> None:
        """The compartments take their corrosion additions from the class rule of this name, or
        by default from the ship's rule."""
        self.section = section
        self.corrosion_table = (
            Hooks.corrosion_table(section, rule) if section.compartments else None
        )
        self.geometry = Geometry.of(section, self.corrosion_table)
        if section.elements:
            self._table, self._table_welding = table_elements(section)
        self.as_read = Findings(
            [*section.origin.notes, *profile_findings(section.profiles), *grade_findings(section)]
        ) + Findings([*aluminium_findings(section, self.geometry), *frame_findings(section)])

    @property
    def lines(self) -> Any:
        """Everything that `replated` leaves unchanged, so that two structures can be compared."""
        return lines_of(self.geometry), self.as_read.items

    def replated(self, section: Section) -> "Structure":
        """The structure of a section that is known to differ only in its scantlings."""
        other = copy(self)
        other.section, other.geometry = section, replated(self.geometry, self.section, section)
        return other

    def with_loads(self, section: Section) -> "Structure":
        """The structure of a section that differs only in its loads and what is done with them."""
        if section is self.section:
            return self
        other = copy(self)
        other.section = section
        return other

    def corroded(self, loss_of: Loss) -> "Structure":
        """The same structure after each member has lost `loss_of(member)` mm in service."""
        corroded = copy(self)
        corroded.geometry = corroded_geometry(self.geometry, loss_of)
        return corroded

    def without_voluntary_additions(self) -> "Structure":
        """The same structure, to be divided with gross scantlings for a class rule."""
        if not any(member.has_voluntary_addition for member in self.geometry.members):
            return self
        reduced = copy(self)
        reduced.geometry = without_voluntary_additions(self.geometry)
        return reduced

    @property
    def edges(self) -> Sequence[Edge]:
        """The plating of the whole intact section. An element table has none."""
        return self.geometry.edges

    @property
    def stiffeners(self) -> Sequence[Stiffener]:
        return self.geometry.stiffeners

    @property
    def corrosion(self) -> Corrosion | None:
        """The compartments and the additions that they give, if the section has compartments."""
        return self.geometry.corrosion

    @property
    def gauged(self) -> bool:
        return any(member.gauged for member in self.geometry.members)

    def divide(self, method: Method, damage: Damage | None = None) -> Division:
        return divide_together([(self, damage)], method)[0]

    def _division(
        self,
        damage: Damage | None,
        elements: Elements,
        parts: Parts,
        lost: Parts,
        findings: Findings,
        layout: RingLayout | None = None,
    ) -> Division:
        findings = self.as_read + findings
        size = max(np.ptp(parts.start.real), np.ptp(parts.start.imag)) if len(parts) else 0.0
        findings += Findings(damage_unit_findings(damage, size) if damage else ())
        if damage and not len(lost):
            findings += Findings([_MISSED(name=damage.name)])
        if len(elements) < 2:
            raise _nothing_left(damage)
        if np.ptp(elements.modulus) > 0.02 * elements.modulus.max():
            findings += Findings([_TRANSFORMED()])
        findings += Findings(weld_softening(elements, parts))
        properties = section_properties(parts, elements.counts())
        overall = OverallBuckling(self.section, layout, elements, parts) if layout else None
        if overall:
            elements, findings = overall.elements, findings + grillage_findings(overall)
        return Division(
            self.section.name, elements, properties, findings, parts, damage, lost, self, overall
        )

    def _ring_layout(
        self, remaining: RemainingStructure, damage: Damage | None
    ) -> RingLayout | None:
        """The transverse frames of the remaining structure, if any of them can bend."""
        if not has_flexible_frames(self.section):
            return None
        return RingLayout(self.section, self.edges, *remaining[:3], damage)

    def with_damage(self, method: Method, damage: Damage | None) -> RemainingStructure:
        """Remove a damage, if one is given, and apply the scantlings of the method."""
        edges, stiffeners = self.geometry.edges, self.geometry.stiffeners
        ends = np.array([(edge.start, edge.end) for edge in edges])
        breadth, depth = float(np.ptp(ends.real)), float(np.ptp(ends.imag))
        size = complex(max(breadth, depth / 100), max(depth, breadth / 1000))
        scantlings = Scantlings(self.section.panel_names, method.scantlings, size, method.strips)
        lost = []
        if damage:
            edges, cut = cut_out(edges, hole := region(damage))
            gone = covers(hole, [stiffener.root for stiffener in stiffeners])
            lost = scantlings.plate_parts(cut)
            for stiffener in (s for s, hit in zip(stiffeners, gone, strict=True) if hit):
                lost += scantlings.stiffener_parts(stiffener, 0.0)
            stiffeners = [s for s, hit in zip(stiffeners, gone, strict=True) if not hit]
        if not edges:
            raise _nothing_left(damage)
        return RemainingStructure(edges, stiffeners, scantlings, lost)

    def _from_panels(
        self, method: Method, remaining: RemainingStructure, candidates: ElementCandidates
    ) -> tuple[Elements, Parts, Parts, Findings]:
        edges, _, scantlings, lost = remaining
        elements, parts, of_elements = make_elements(candidates, self.section.panel_names)
        elements, parts = with_welds(elements, parts, self.edges, self.stiffeners)
        if self.geometry.cut_away:
            unloaded = (replace(stiffener, efficiency=0.0) for stiffener in self.geometry.cut_away)
            rest = [
                part
                for stiffener in unloaded
                for part in scantlings.stiffener_parts(stiffener, 0.0)
            ]
            parts = Parts.joined([parts, Parts.of(rest, [NO_ELEMENT] * len(rest))])
        findings = (
            self.geometry.findings + self._loose(edges) + Findings(self._corrosion_warnings(method))
        )
        findings += Findings(self._voluntary_notes(method))
        findings += Findings(gauging_findings(self.geometry.members, method.scantlings))
        return elements, parts, Parts.of(lost, [NO_ELEMENT] * len(lost)), findings + of_elements

    def _loose(self, left: Sequence[Edge]) -> Findings:
        """Report loose plating. What a damage cut off is held fore and aft, so is only a note."""
        drawn = self.geometry.loose
        loose = loose_plating(left) if left is not self.geometry.edges else []
        findings = [_LOOSE(panels=drawn)] if drawn else []
        if set(loose) - set(drawn):
            findings.append(_LOOSE(panels=loose).as_note())
        return Findings(findings)

    def _corrosion_warnings(self, method: Method) -> list[Finding]:
        members = self.geometry.members
        lacking = [
            member.panel.name
            for member in members
            if member.corrosion is None and member.loss is None
        ]
        if method.scantlings not in DEDUCTED_SHARE or not lacking:
            return []
        which = (
            "The section has"
            if len(lacking) == len(members)
            else f"Parts of {listed(lacking)} have"
        )
        return [_NO_CORROSION(panels=lacking, which=which, scantlings=method.scantlings)]

    def _voluntary_notes(self, method: Method) -> list[Finding]:
        members = self.geometry.members
        panels = [member.panel.name for member in members if member.has_voluntary_addition]
        if not panels:
            return []
        treatment = (
            "were deducted from" if method.scantlings in DEDUCTED_SHARE else "count as strength in"
        )
        return [_VOLUNTARY(panels=panels, name=method.scantlings, treatment=treatment)]

    def _from_table(
        self, method: Method, damage: Damage | None
    ) -> tuple[Elements, Parts, Parts, Findings]:
        table, warnings = self._table, []
        gone = np.zeros(len(table), bool)
        if damage:
            gone = np.array(covers(region(damage), (table.y + 1j * table.z).tolist()))
            warnings.append(_TABLE_DAMAGE(name=damage.name, **table.counted(gone)))
        if method.scantlings != "gross":
            warnings.append(_TABLE_CORROSION(scantlings=method.scantlings))
        warnings += [
            no_effect(name, on="an element table, which is already divided")
            for name in ("hard_corners", "strips")
            if name in method.model_fields_set
        ]
        warnings += table_findings(self.section, table)
        left, lost = (point_parts(table[rows], self._table_welding[rows]) for rows in (~gone, gone))
        return table[~gone], left, lost, Findings(warnings)


@seldom_collected()
def divide_together(
    cases: Sequence[tuple[Structure, Damage | None]], method: Method
) -> list[Division]:
    """Divide several variants of one section at once, which is quicker than one at a time."""
    if cases[0][0].section.elements:
        return [
            structure._division(damage, *structure._from_table(method, damage))
            for structure, damage in cases
        ]
    remains = [structure.with_damage(method, damage) for structure, damage in cases]
    candidates = list[ElementCandidates]()
    for _, group in groupby(remains, lambda remaining: remaining.scantlings.size):
        same_size = list(group)
        members = [(remaining.edges, remaining.stiffeners) for remaining in same_size]
        candidates += element_candidates(members, same_size[0].scantlings, method.hard_corners)
    return [
        structure._division(
            damage,
            *structure._from_panels(method, remaining, of_case),
            structure._ring_layout(remaining, damage),
        )
        for (structure, damage), remaining, of_case in zip(cases, remains, candidates, strict=True)
    ]


def _nothing_left(damage: Damage | None) -> InputError:
    if damage:
        return InputError(f"the damage {damage.name!r} leaves nothing to bend; make it smaller")
    return InputError("the section has fewer than two elements that carry load")
