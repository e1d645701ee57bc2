"""Values that look as if they were typed in another unit. They are used as given, and told."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from statistics import median
from typing import Any, NamedTuple

from hullcollapse.errors import listed
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.damage import Damage
from hullcollapse.model.material import STEEL_MODULUS, find_material
from hullcollapse.model.panel import Panel
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile

METRES, INCHES = "metres", "inches or cm"
# Hardly a hull has plating under this many mm; in inches, nearly all do.
_THINNEST = 2.0
_SMALLEST = 100
_NOT_STEEL = re.compile(
    r"(?<![a-z])(al|alu\w*|almg\w*|aa|aw|ti|titan\w*|[cg]?[fg]rp|composite|\w*wood|timber|concrete"
    r"|copper|bronze|brass|cuni)(?![a-z])|(?<![\d.])[56]\d{3}(?!\d)"
)

_LENGTH = FindingType(
    "length-unit",
    WARNING,
    "a length, mm, is so small that it may be in another unit",
    "Lengths are in mm, but {what} only {value:.4g}: was that meant in {unit}?",
)
_STRESS = FindingType(
    "stress-unit",
    WARNING,
    "the yield strain is unlike a hull metal's",
    "{place} a yield stress of {stress:g} MPa goes with a modulus of {modulus:g} MPa: {question}",
)
_NO_MODULUS = FindingType(
    "no-modulus",
    WARNING,
    "the material `name` may not be steel, but has steel's modulus",
    "In {panels}, the material {name!r} has no modulus, so it has steel's.",
    "If it is not steel, the result is too high: give its `modulus`.",
)


class Slip(NamedTuple):
    """A length that is under the least believable one, and its likely unit."""

    what: str
    value: float
    least: float
    unit: str
    panel: str


def length_unit_findings(section: Section, size: float) -> list[Finding]:
    """`size` is the section's breadth or depth, whichever is greater."""
    if size < _SMALLEST:
        return [
            _LENGTH(what="the whole section measures", value=size, limit=_SMALLEST, unit=METRES)
        ]
    plates = [t for panel in section.panels for t in _thicknesses(panel)]
    usual = median(plates + [e.thickness for e in section.elements if e.thickness] or [10.0])
    if usual < _THINNEST:
        unit = METRES if usual < 0.1 else INCHES
        return [_LENGTH(what="the plating is mostly", value=usual, limit=_THINNEST, unit=unit)]
    slips = [slip for panel in section.panels for slip in _of_panel(panel, size, usual)]
    slips += _of_points(section, size)
    for one in section.elements:
        slips += _of_plating([one.thickness], [one.span], usual, one.panel)
    slips += _of_plating([], [section.span], usual, "")
    kinds: dict[tuple[str, str], list[Slip]] = {}
    for slip in slips:
        kinds.setdefault((slip.what, slip.unit), []).append(slip)
    return [_told(own) for own in kinds.values()]


def _told(alike: list[Slip]) -> Finding:
    first, panels = alike[0], [slip.panel for slip in alike if slip.panel]
    what = f"{first.what}{f' of {listed(panels)}' * bool(first.panel)} is"
    measures: dict[str, Any] = {"count": len(alike), "value": first.value, "limit": first.least}
    return _LENGTH(panels=panels, what=what, unit=first.unit, **measures)


def _thicknesses(panel: Panel) -> list[float]:
    return [panel.thickness] if panel.thickness else [strake.thickness for strake in panel.strakes]


def _of_plating(
    thicknesses: Iterable[float | None], spans: Iterable[float | None], usual: float, name: str
) -> Iterator[Slip]:
    for t in filter(None, thicknesses):
        if t < (least := min(_THINNEST, usual / 4)):
            yield Slip("a plate thickness", t, least, METRES if t < 0.1 else INCHES, name)
    for span in filter(None, spans):
        if span < 12 * usual:
            unit = METRES if span < 40 else INCHES
            yield Slip("a span or frame spacing", span, 12 * usual, unit, name)


def _of_panel(panel: Panel, size: float, usual: float) -> Iterator[Slip]:
    name, groups = panel.name, panel.stiffeners
    spans = (panel.span, panel.frame_spacing, *(group.span for group in groups))
    doublers = [strake.doubler.thickness for strake in panel.strakes if strake.doubler]
    yield from _of_plating(_thicknesses(panel) + doublers, spans, usual, name)
    additions = [
        panel.corrosion,
        *(s.corrosion for s in panel.strakes),
        *(g.corrosion for g in groups),
    ]
    # In metres, a distance within the section is at most about this.
    most = min(size / 500, 4 * usual)
    places = [v for group in groups for v in (group.first, *(group.at_y or group.at_z or ()))]
    # One stiffener may well stand just past a seam.
    early = [v for group in groups for v in group.at or () if 0 < v < most]
    places += early * (len(early) > 1)
    for what, values, least in (
        ("a strake's width", [strake.width for strake in panel.strakes], most),
        ("the edge of an opening", [edge for opening in panel.openings for edge in opening], most),
        ("a stiffener spacing", [group.spacing for group in groups], most),
        ("a stiffener's position", [v for v in places if v and abs(v) > 0.05], most),
        ("a radius", [point[2] for point in panel.points if len(point) > 2], min(most, usual / 2)),
        ("a corrosion addition", additions, 0.02),
    ):
        yield from (Slip(what, v, least, METRES, name) for v in values if v and abs(v) < least)
    for profile in (parse_profile(group.profile) for group in groups):
        if profile.web_thickness < (least := min(_THINNEST, usual / 4)):
            unit = METRES if profile.web_height < 2 else INCHES
            yield Slip("a web's thickness", profile.web_thickness, least, unit, name)


def _of_points(section: Section, size: float) -> Iterator[Slip]:
    """An end that meets nothing, but would meet another point if it were in metres."""
    known = Counter((round(p[0]), round(p[1])) for panel in section.panels for p in panel.points)
    for panel in section.panels:
        for y, z, *_ in (panel.points[0], panel.points[-1]):
            small = [value for value in (y, z) if 0.05 < abs(value) < size / 500]
            readings = ({round(v), round(v * 1000)} if v in small else {round(v)} for v in (y, z))
            alone = small and known[round(y), round(z)] == 1
            if alone and sum(point in known for point in product(*readings)) > 1:
                yield Slip("a coordinate", small[0], size / 500, METRES, panel.name)


def damage_unit_findings(damage: Damage, size: float) -> Iterator[Finding]:
    extent = max(max(own) - min(own) for own in zip(*damage.outline, strict=True))
    if extent < size / 200:
        what = f"the damage {damage.name!r} measures"
        yield _LENGTH(name=damage.name, what=what, value=extent, limit=size / 200, unit=METRES)


def material_unit_findings(section: Section) -> Iterator[Finding]:
    users: dict[tuple[str | float, float | None, float | None], list[str]] = {}
    for panel in section.panels:
        plating = [strake.material for strake in panel.strakes] or [None]
        plating += [s.doubler.material or s.material for s in panel.strakes if s.doubler]
        for own in (*plating, *(group.material for group in panel.stiffeners)):
            if name := own or panel.material or section.material:
                users.setdefault((name, None, None), []).append(panel.name)
    for one in section.elements:
        for name in (one.material or section.material or one.yield_stress, one.stiffener_material):
            if name:
                users.setdefault((name, one.yield_stress, one.modulus), []).append(one.panel)
    # The panels of each suspect yield stress and modulus, and of each suspect name.
    told: dict[tuple[float, float] | str, list[str]] = {}
    for (name, yield_stress, modulus), panels in users.items():
        steel = find_material(name, section.materials)
        pair = yield_stress or steel.yield_stress, modulus or steel.modulus
        if steel_unit_finding(*pair):
            told.setdefault(pair, []).extend(panels)
        word = name if isinstance(name, str) else f"{name:g}"
        stated = modulus or "modulus" in steel.model_fields_set
        if not stated and _NOT_STEEL.search(word.casefold()):
            told.setdefault(word, []).extend(panels)
    for suspect, panels in told.items():
        if isinstance(suspect, str):
            yield _NO_MODULUS(panels=panels, name=suspect)
        elif slip := steel_unit_finding(*suspect, panels):
            yield slip


def steel_unit_finding(stress: float, modulus: float, panels: Sequence[str] = ()) -> Finding | None:
    """The yield strain of hull metals lies between about 0.1 and 0.5 %."""
    strain, steel = stress / modulus, abs(modulus / STEEL_MODULUS - 1) < 0.1
    if strain < (limit := 0.0008):
        question = "was the stress meant in kN/cm², kgf/mm² or ksi, or is the metal not steel?"
    elif steel and strain > (limit := 0.005):
        question = "was the stress meant in kgf/cm²? The result would be far too high."
    elif strain > (limit := 0.0075):
        question = "was the modulus meant in kN/cm², kgf/mm² or ksi?"
    else:
        return None
    return _STRESS(
        panels=panels, value=strain, limit=limit, stress=stress, modulus=modulus,
        place=f"In {listed(panels)}," if panels else "Here", question=question,
    )  # fmt: skip
