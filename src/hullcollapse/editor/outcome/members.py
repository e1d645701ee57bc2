"""The plates and stiffeners to draw, by table row. An error hides only the row that has it."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from hullcollapse.editor.outcome.evaluation import Evaluation
from hullcollapse.editor.sheets.keys import Keys, file_keys
from hullcollapse.elements.element_table import row_materials
from hullcollapse.errors import InputError, KeyPath
from hullcollapse.model.material import Material
from hullcollapse.model.section import Section
from hullcollapse.rules.members.member_criterion import MemberSource, short_name
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.sections.layout.panels import Layout, PanelLayout, mirrored, overall_size
from hullcollapse.sections.parts import stiffener_parts

Segment = tuple[complex, complex]
_INHERITED = ("symmetric", "span", "material", "materials")


@dataclass(frozen=True)
class DrawnMember:
    """One table row in the drawing. For a stiffener, `thickness` is the web thickness in mm."""

    path: KeyPath
    thickness: float | None
    grade: str
    corrosion: float | None
    profile: str = ""


def members(evaluation: Evaluation) -> dict[DrawnMember, list[Segment]]:
    """The line segments of each row. If the section has errors, each row is laid out alone."""
    drawn = defaultdict(list)
    if evaluation.structure:
        geometry = evaluation.structure.geometry
        for edge in geometry.edges:
            if not edge.plating.opening:
                drawn[_plate(edge.plating, edge.plating.panel_index)].append((edge.start, edge.end))
        for stiffener in (*geometry.stiffeners, *geometry.cut_away):
            drawn[_stiffener(stiffener, stiffener.path)] += _outline(stiffener)
        drawn.update(_element_dots(evaluation.structure.section))
    else:
        for member, segments in _row_by_row(file_keys(evaluation.keys)):
            drawn[member] += segments
    return drawn


def _element_dots(section: Section) -> Iterator[tuple[DrawnMember, list[Segment]]]:
    """Each row of an element table is drawn as a dot."""
    for number, row in enumerate(section.elements):
        grade, at = _grade_label(*row_materials(row, section)[0]), complex(row.y, row.z)
        places = {at, -at.conjugate()} if section.symmetric else {at}
        yield (
            DrawnMember(("elements", number), row.thickness, grade, None),
            [(p, p) for p in places],
        )


def _grade_label(name: str | float, material: Material) -> str:
    stress = f"{material.yield_stress:g} MPa"
    if material.welded_yield:
        stress += f" ({material.welded_yield:g} welded)"
    return f"{name}, {stress}" if isinstance(name, str) else stress


def _grade(member: Plating | Stiffener) -> str:
    return _grade_label(member.material_name, member.material)


class CheckedMembers:
    """Finds the table row of a checked member, and a short name for it."""

    def __init__(self, section: Section) -> None:
        # The mirror images of a symmetric element table follow its rows.
        mirrored_rows = (number for number, row in enumerate(section.elements) if row.y > 0)
        self._element_rows = [*range(len(section.elements)), *mirrored_rows]

    def path(self, source: MemberSource) -> KeyPath:
        if isinstance(source, int):
            return "elements", self._element_rows[source]
        return (
            source.path
            if isinstance(source, Stiffener)
            else _strake_path(source, source.panel_index)
        )

    def name(self, source: MemberSource) -> str:
        if isinstance(source, int):
            return f"element {self._element_rows[source] + 1}"
        return short_name(source)


def _strake_path(plating: Plating, number: int) -> KeyPath:
    strake = ("strakes", plating.strake_number) if plating.panel.strakes else ()
    return "panels", number, *strake


def _plate(plating: Plating, number: int) -> DrawnMember:
    path = _strake_path(plating, number)
    return DrawnMember(path, plating.thickness, _grade(plating), plating.corrosion)


def _stiffener(stiffener: Stiffener, path: KeyPath) -> DrawnMember:
    return DrawnMember(
        path,
        stiffener.profile.web_thickness,
        _grade(stiffener),
        stiffener.corrosion,
        stiffener.spelling,
    )


def _outline(stiffener: Stiffener) -> list[Segment]:
    return [(part.start, part.end) for part in stiffener_parts(stiffener, stiffener.profile, 0.0)]


def _row_by_row(keys: Keys) -> Iterator[tuple[DrawnMember, list[Segment]]]:
    shared = {key: keys[key] for key in _INHERITED if key in keys}
    for number, panel in enumerate(keys.get("panels", ())):
        for leg, plating in _laid_out(shared, panel | {"stiffeners": []}).plating:
            if not plating.opening:
                yield _plate(plating, number), list(pairwise(leg.chords(plating.thickness)))
        for place, group in enumerate(panel.get("stiffeners", ())):
            bare = {k: panel[k] for k in ("points", "material", "span", "corrosion") if k in panel}
            carrier = bare | {"name": "alone", "thickness": 1e3, "stiffeners": [group]}
            for stiffener in _laid_out(shared, carrier).stiffeners:
                yield (
                    _stiffener(stiffener, ("panels", number, "stiffeners", place)),
                    _outline(stiffener),
                )


def _laid_out(shared: Keys, panel: Keys) -> Layout:
    with suppress(InputError):
        keys: Keys = {**shared, "panels": [panel]}
        section, layout = Section(**keys), Layout()
        PanelLayout(section, 0, overall_size(section)).add_to(layout)
        return mirrored(layout) if section.symmetric else layout
    return Layout()
