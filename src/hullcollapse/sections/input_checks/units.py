"""Report values that seem to be in the wrong unit. The values are still used as given."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from statistics import median
from typing import Any, NamedTuple

from hullcollapse.errors import listed
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.damage import Damage
from hullcollapse.model.material import STEEL, STEEL_MODULUS, find_material
from hullcollapse.model.panel import Panel
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile

METRES, INCHES = "metres", "inches or cm"
# Few hulls have plating thinner than this, in mm, but nearly all thicknesses in inches are smaller.
_MIN_THICKNESS = 2.0
_MIN_SECTION_SIZE = 100
# The keys of a material that say which metal it is.
_OF_KIND = {"modulus", "kind"}
_NOT_STEEL = re.compile(
    r"(?<![a-z])(al|alu\w*|almg\w*|aa|aw|ti|titan\w*|[cg]?[fg]rp|composite|\w*wood|timber|concrete"
    r"|copper|bronze|brass|cuni)(?![a-z])|(?<![\d.])[56]\d{3}(?!\d)"
)

_LENGTH = FindingType(
    "length-unit",
    WARNING,
    "a length, mm, is so small that it may be in another unit",
    "Lengths are in mm, but {what} only {value:.4g}: was that meant in {unit}?",
    caveat="A length is so small that it may be in the wrong unit.",
)
_STRESS = FindingType(
    "stress-unit",
    WARNING,
    "the yield strain is unusual for a hull metal",
    "{place} a yield stress of {stress:g} MPa is combined with a Young's modulus of {modulus:g} "
    "MPa: {question}",
)
_NO_MODULUS = FindingType(
    "no-modulus",
    WARNING,
    "the material `name` may not be steel, but was given the Young's modulus of steel",
    "In {panels}, the material {name!r} has no modulus, so the Young's modulus of steel was used.",
    "If the material is not steel, the result is too high: give its `modulus`.",
)


class _SuspectLength(NamedTuple):
    """A length that is below the minimum plausible value, and the unit that it is probably in."""

    what: str
    value: float
    minimum: float
    unit: str
    panel: str


def length_unit_findings(section: Section, size: float) -> list[Finding]:
    """Report implausibly small lengths. `size` is the greater of the breadth and the depth."""
    if size < _MIN_SECTION_SIZE:
        what = "the whole section measures"
        return [_LENGTH(what=what, value=size, limit=_MIN_SECTION_SIZE, unit=METRES)]
    thicknesses = [t for panel in section.panels for t in _thicknesses(panel)]
    thicknesses += [element.thickness for element in section.elements if element.thickness]
    median_t = median(thicknesses or [10.0])
    if median_t < _MIN_THICKNESS:
        what, unit = "the median plate thickness is", METRES if median_t < 0.1 else INCHES
        return [_LENGTH(what=what, value=median_t, limit=_MIN_THICKNESS, unit=unit)]
    suspects: list[_SuspectLength] = []
    for panel in section.panels:
        suspects += _suspects_in_panel(panel, size, median_t)
    suspects += _suspect_coordinates(section, size)
    for element in section.elements:
        suspects += _suspect_plating([element.thickness], [element.span], median_t, element.panel)
    suspects += _suspect_plating([], [section.span], median_t, "")
    groups: dict[tuple[str, str], list[_SuspectLength]] = {}
    for suspect in suspects:
        groups.setdefault((suspect.what, suspect.unit), []).append(suspect)
    return [_length_finding(group) for group in groups.values()]


def _length_finding(suspects: list[_SuspectLength]) -> Finding:
    first, panels = suspects[0], [suspect.panel for suspect in suspects if suspect.panel]
    what = f"{first.what} of {listed(panels)} is" if first.panel else f"{first.what} is"
    measures: dict[str, Any] = {
        "count": len(suspects),
        "value": first.value,
        "limit": first.minimum,
    }
    return _LENGTH(panels=panels, what=what, unit=first.unit, **measures)


def _thicknesses(panel: Panel) -> list[float]:
    return [panel.thickness] if panel.thickness else [strake.thickness for strake in panel.strakes]


def _suspect_plating(
    thicknesses: Iterable[float | None],
    spans: Iterable[float | None],
    median_t: float,
    panel_name: str,
) -> Iterator[_SuspectLength]:
    for t in filter(None, thicknesses):
        if t < (minimum := min(_MIN_THICKNESS, median_t / 4)):
            yield _SuspectLength(
                "a plate thickness", t, minimum, METRES if t < 0.1 else INCHES, panel_name
            )
    for span in filter(None, spans):
        if span < 12 * median_t:
            unit = METRES if span < 40 else INCHES
            yield _SuspectLength("a span or frame spacing", span, 12 * median_t, unit, panel_name)


def _suspects_in_panel(panel: Panel, size: float, median_t: float) -> Iterator[_SuspectLength]:
    name, groups = panel.name, panel.stiffeners
    spans = (panel.span, panel.frame_spacing, *(group.span for group in groups))
    doublers = [strake.doubler.thickness for strake in panel.strakes if strake.doubler]
    yield from _suspect_plating(_thicknesses(panel) + doublers, spans, median_t, name)
    additions = [
        panel.corrosion,
        *(s.corrosion for s in panel.strakes),
        *(g.corrosion for g in groups),
    ]
    # A distance within the section that was entered in metres is unlikely to exceed this.
    min_distance = min(size / 500, 4 * median_t)
    positions = [v for group in groups for v in (group.first, *(group.at_y or group.at_z or ()))]
    # A single stiffener close to the start of a panel is plausible, but several are not.
    near_start = [v for group in groups for v in group.at or () if 0 < v < min_distance]
    if len(near_start) > 1:
        positions += near_start
    for what, values, minimum in (
        ("a strake's width", [strake.width for strake in panel.strakes], min_distance),
        (
            "the edge of an opening",
            [edge for opening in panel.openings for edge in opening],
            min_distance,
        ),
        ("a stiffener spacing", [group.spacing for group in groups], min_distance),
        ("a stiffener's position", [v for v in positions if v and abs(v) > 0.05], min_distance),
        (
            "a radius",
            [point[2] for point in panel.points if len(point) > 2],
            min(min_distance, median_t / 2),
        ),
        ("a corrosion addition", additions, 0.02),
    ):
        yield from (
            _SuspectLength(what, v, minimum, METRES, name) for v in values if v and abs(v) < minimum
        )
    for profile in (parse_profile(group.profile) for group in groups):
        if profile.web_thickness < (minimum := min(_MIN_THICKNESS, median_t / 4)):
            unit = METRES if profile.web_height < 2 else INCHES
            yield _SuspectLength("a web's thickness", profile.web_thickness, minimum, unit, name)


def _suspect_coordinates(section: Section, size: float) -> Iterator[_SuspectLength]:
    """Find panel ends that meet nothing, but would meet another point if read in metres."""
    point_counts = Counter(
        (round(p[0]), round(p[1])) for panel in section.panels for p in panel.points
    )
    for panel in section.panels:
        for y, z, *_ in (panel.points[0], panel.points[-1]):
            small = [value for value in (y, z) if 0.05 < abs(value) < size / 500]
            readings = ({round(v), round(v * 1000)} if v in small else {round(v)} for v in (y, z))
            isolated = small and point_counts[round(y), round(z)] == 1
            if isolated and sum(point in point_counts for point in product(*readings)) > 1:
                yield _SuspectLength("a coordinate", small[0], size / 500, METRES, panel.name)


def damage_unit_findings(damage: Damage, size: float) -> Iterator[Finding]:
    extent = max(
        max(coordinates) - min(coordinates) for coordinates in zip(*damage.outline, strict=True)
    )
    if extent < size / 200:
        what = f"the damage {damage.name!r} measures"
        yield _LENGTH(name=damage.name, what=what, value=extent, limit=size / 200, unit=METRES)


def material_unit_findings(section: Section) -> Iterator[Finding]:
    panels_by_material: dict[tuple[str | float, float | None, float | None], list[str]] = {}
    for panel in section.panels:
        plating = [strake.material for strake in panel.strakes] or [None]
        plating += [s.doubler.material or s.material for s in panel.strakes if s.doubler]
        for member_material in (*plating, *(group.material for group in panel.stiffeners)):
            if name := member_material or panel.material or section.material:
                panels_by_material.setdefault((name, None, None), []).append(panel.name)
    for element in section.elements:
        for name in (
            element.material or section.material or element.yield_stress,
            element.stiffener_material,
        ):
            if name:
                panels_by_material.setdefault(
                    (name, element.yield_stress, element.modulus), []
                ).append(element.panel)
    # The panels that use each suspect pair of yield stress and modulus, or each suspect name.
    suspects: dict[tuple[float, float] | str, list[str]] = {}
    for (name, yield_stress, modulus), panels in panels_by_material.items():
        material = find_material(name, section.materials)
        pair = yield_stress or material.yield_stress, modulus or material.modulus
        if steel_unit_finding(*pair):
            suspects.setdefault(pair, []).extend(panels)
        label = name if isinstance(name, str) else f"{name:g}"
        has_modulus = modulus or material.kind != STEEL or material.model_fields_set & _OF_KIND
        if not has_modulus and _NOT_STEEL.search(label.casefold()):
            suspects.setdefault(label, []).extend(panels)
    for suspect, panels in suspects.items():
        if isinstance(suspect, str):
            yield _NO_MODULUS(panels=panels, name=suspect)
        elif finding := steel_unit_finding(*suspect, panels):
            yield finding


def steel_unit_finding(stress: float, modulus: float, panels: Sequence[str] = ()) -> Finding | None:
    """Report a yield strain far from that of hull metals, which is about 0.1 to 0.5 %."""
    strain, is_steel = stress / modulus, abs(modulus / STEEL_MODULUS - 1) < 0.1
    if strain < (limit := 0.0008):
        question = "was the stress meant in kN/cm², kgf/mm² or ksi, or is the metal not steel?"
    elif is_steel and strain > (limit := 0.005):
        question = "was the stress meant in kgf/cm²? The result would be far too high."
    elif strain > (limit := 0.0075):
        question = "was the modulus meant in kN/cm², kgf/mm² or ksi?"
    else:
        return None
    return _STRESS(
        panels=panels, value=strain, limit=limit, stress=stress, modulus=modulus,
        place=f"In {listed(panels)}," if panels else "In this input,", question=question,
    )  # fmt: skip
