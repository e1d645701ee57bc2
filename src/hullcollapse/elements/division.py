"""From a section to its elements."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.builder import chain_elements
from hullcollapse.elements.chains import find_chains, refuse_twins
from hullcollapse.elements.drafts import finished
from hullcollapse.elements.element_table import point_parts, table_elements
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.steel import Steel
from hullcollapse.errors import InputError, listed
from hullcollapse.sections.curvature import with_curvature
from hullcollapse.sections.damage import covers, cut_out
from hullcollapse.sections.layout import lay_out, mirrored
from hullcollapse.sections.method import Method
from hullcollapse.sections.model import Damage, Section
from hullcollapse.sections.network import join, loose_plating, open_at_centreline
from hullcollapse.sections.parts import NO_ELEMENT, Parts
from hullcollapse.sections.properties import Properties, section_properties

# The share of the corrosion addition that each kind of scantlings takes off.
WASTAGE = {"gross": 0.0, "net50": 0.5, "net": 1.0}


@dataclass(frozen=True, eq=False)
class Division:
    """A section's elements and properties, and what a damage took from it."""

    name: str
    elements: Elements
    properties: Properties
    warnings: tuple[str, ...]
    parts: Parts
    damage: Damage | None
    lost: Parts


class Structure:
    """A section, laid out and joined once, to be divided in any number of ways."""

    def __init__(self, section: Section) -> None:
        self.section = section
        if section.elements:
            self._table = table_elements(section)
            return
        layout = lay_out(section)
        layout = mirrored(layout) if section.symmetric else layout
        edges, joints = join(layout)
        self.edges = with_curvature(edges)
        self.stiffeners = layout.stiffeners
        refuse_twins(self.edges, self.stiffeners)
        self._warnings = layout.warnings + joints + open_at_centreline(self.edges)

    def divide(self, method: Method, damage: Damage | None = None) -> Division:
        divide = self._from_table if self.section.elements else self._from_panels
        elements, parts, lost, warnings = divide(method, damage)
        warnings[:0] = self.section._origin.notes
        if damage and not len(lost):
            warnings.append(f"The damage {damage.name!r} misses the section: nothing is lost.")
        if len(elements) < 2:
            raise _nothing_left(damage)
        if np.ptp(elements.modulus) > 0.02 * elements.modulus.max():
            warnings.append(
                "Young's moduli differ, so the neutral axis, inertia and section moduli are those "
                "of the section transformed to the commonest one."
            )
        properties = section_properties(parts, elements.counts())
        return Division(
            self.section.name, elements, properties, tuple(warnings), parts, damage, lost
        )

    def _from_panels(
        self, method: Method, damage: Damage | None
    ) -> tuple[Elements, Parts, Parts, list[str]]:
        edges, stiffeners = self.edges, self.stiffeners
        ends = np.array([(edge.start, edge.end) for edge in edges])
        breadth, depth = float(np.ptp(ends.real)), float(np.ptp(ends.imag))
        strip = complex(max(breadth, depth / 100), max(depth, breadth / 1000)) / method.strips
        names = self.section.panel_names
        steel = Steel(names, WASTAGE[method.scantlings], strip)
        lost = []
        if damage:
            edges, cut = cut_out(edges, damage)
            gone = covers(damage, [stiffener.root for stiffener in stiffeners])
            lost = [steel.plate_part(edge) for edge in cut]
            for stiffener in (s for s, hit in zip(stiffeners, gone, strict=True) if hit):
                lost += steel.stiffener_parts(stiffener, 0.0)
            stiffeners = [s for s, hit in zip(stiffeners, gone, strict=True) if not hit]
        if not edges:
            raise _nothing_left(damage)
        drafts = [
            draft
            for chain in find_chains(edges, stiffeners)
            for draft in chain_elements(chain, steel, method.hard_corners)
        ]
        warnings = self._warnings + loose_plating(edges)
        return (
            *finished(drafts, names),
            Parts.of(lost, [NO_ELEMENT] * len(lost)),
            warnings + self._corrosion_warnings(method),
        )

    def _corrosion_warnings(self, method: Method) -> list[str]:
        members = [edge.plating for edge in self.edges] + self.stiffeners
        bare = [member.panel.name for member in members if member.corrosion is None]
        if method.scantlings == "gross" or not bare:
            return []
        which = "The section has" if len(bare) == len(members) else f"Parts of {listed(bare)} have"
        return [
            f"{which} no corrosion additions, so gross scantlings were used there in place of "
            f"{method.scantlings}."
        ]

    def _from_table(
        self, method: Method, damage: Damage | None
    ) -> tuple[Elements, Parts, Parts, list[str]]:
        table, warnings = self._table, []
        gone = np.zeros(len(table), bool)
        if damage:
            gone = np.array(covers(damage, (table.y + 1j * table.z).tolist()))
            warnings.append(
                "In an element table, damage removes the elements whose centroids it covers; "
                "their neighbours get no free edge."
            )
        if method.scantlings != "gross":
            warnings.append(
                "An element table has no corrosion additions, so its scantlings were used as "
                f"gross scantlings are, unchanged, in place of {method.scantlings}."
            )
        warnings += [
            f"{name} has no effect on an element table, which is already divided."
            for name in ("hard_corners", "strips")
            if name in method.model_fields_set
        ]
        if max(np.ptp(table.y), np.ptp(table.z)) < 100:
            warnings.append("Lengths are in mm, but y and z span under 100: are they in metres?")
        return table[~gone], point_parts(table[~gone]), point_parts(table[gone]), warnings


def _nothing_left(damage: Damage | None) -> InputError:
    if damage:
        return InputError(f"the damage {damage.name!r} leaves nothing to bend; make it smaller")
    return InputError("the section has fewer than two elements that carry load")
