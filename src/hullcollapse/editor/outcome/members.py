"""The steel to draw, by the row that gives it. A fault hides only the row that has it."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from hullcollapse.editor.outcome.evaluation import Evaluation
from hullcollapse.editor.sheets.keys import Keys, of_file
from hullcollapse.errors import InputError, KeyPath
from hullcollapse.model.material import Material, find_material
from hullcollapse.model.section import Section
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.sections.layout.panels import Layout, PanelLayout, mirrored, overall_size
from hullcollapse.sections.parts import stiffener_parts

Segment = tuple[complex, complex]
_INHERITED = ("symmetric", "span", "material", "materials")


@dataclass(frozen=True)
class Member:
    """A stiffener has a `profile`, and the thickness of its web."""

    path: KeyPath
    thickness: float | None
    grade: str
    corrosion: float | None
    profile: str = ""


def members(evaluation: Evaluation) -> dict[Member, list[Segment]]:
    found = defaultdict(list)
    if evaluation.structure:
        geometry = evaluation.structure.geometry
        for edge in geometry.edges:
            if not edge.plating.opening:
                found[_plate(edge.plating, edge.plating.panel_index)].append((edge.start, edge.end))
        for bar in (*geometry.stiffeners, *geometry.cut_away):
            found[_bar(bar, bar.path)] += _outline(bar)
        found.update(_of_table(evaluation.structure.section))
    else:
        for member, segments in _one_by_one(of_file(evaluation.keys)):
            found[member] += segments
    return found


def _of_table(section: Section) -> Iterator[tuple[Member, list[Segment]]]:
    """A row of an element table is a dot."""
    for number, row in enumerate(section.elements):
        name, at = row.material or section.material or row.yield_stress or "", complex(row.y, row.z)
        grade = _named(name, find_material(name, section.materials))
        places = {at, -at.conjugate()} if section.symmetric else {at}
        yield Member(("elements", number), row.thickness, grade, None), [(p, p) for p in places]


def _named(name: str | float, material: Material) -> str:
    stress = f"{material.yield_stress:g} MPa"
    return f"{name}, {stress}" if isinstance(name, str) else stress


def _grade(member: Plating | Stiffener) -> str:
    return _named(member.material_name, member.material)


def _plate(plating: Plating, number: int) -> Member:
    strake = ("strakes", plating.strake_number) if plating.panel.strakes else ()
    return Member(
        ("panels", number, *strake), plating.thickness, _grade(plating), plating.corrosion
    )


def _bar(bar: Stiffener, path: KeyPath) -> Member:
    return Member(path, bar.profile.web_thickness, _grade(bar), bar.corrosion, bar.spelling)


def _outline(bar: Stiffener) -> list[Segment]:
    return [(part.start, part.end) for part in stiffener_parts(bar, bar.profile, 0.0)]


def _one_by_one(keys: Keys) -> Iterator[tuple[Member, list[Segment]]]:
    shared = {key: keys[key] for key in _INHERITED if key in keys}
    for number, panel in enumerate(keys.get("panels", ())):
        for leg, plating in _laid_out(shared, panel | {"stiffeners": []}).plating:
            if not plating.opening:
                yield _plate(plating, number), list(pairwise(leg.chords(plating.thickness)))
        for place, group in enumerate(panel.get("stiffeners", ())):
            bare = {k: panel[k] for k in ("points", "material", "span", "corrosion") if k in panel}
            own = bare | {"name": "alone", "thickness": 1e3, "stiffeners": [group]}
            for bar in _laid_out(shared, own).stiffeners:
                yield _bar(bar, ("panels", number, "stiffeners", place)), _outline(bar)


def _laid_out(shared: Keys, panel: Keys) -> Layout:
    with suppress(InputError):
        keys: Keys = {**shared, "panels": [panel]}
        section, layout = Section(**keys), Layout()
        PanelLayout(section, 0, overall_size(section)).add_to(layout)
        return mirrored(layout) if section.symmetric else layout
    return Layout()
