"""Values that look as if they were typed in another unit. They are used as given, and told."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from statistics import median

from hullcollapse.errors import listed
from hullcollapse.model.damage import Damage
from hullcollapse.model.material import STEEL_MODULUS, Material, find_material
from hullcollapse.model.panel import Panel
from hullcollapse.model.profile import parse_profile
from hullcollapse.model.section import Section

# What is suspect, its value, the likely unit, and its panel.
Slip = tuple[str, float, str, str]
METRES, INCHES = "metres", "inches or cm"
# Hardly a hull has plating under this many mm; in inches, nearly all do.
_THINNEST = 2.0
_NOT_STEEL = re.compile(
    r"(?<![a-z])(al|alu\w*|almg\w*|aa|aw|ti|titan\w*|[cg]?[fg]rp|composite|\w*wood|timber|concrete"
    r"|copper|bronze|brass|cuni)(?![a-z])|(?<![\d.])[56]\d{3}(?!\d)"
)


def length_slips(section: Section, size: float) -> list[str]:
    """`size` is the section's breadth or depth, whichever is greater."""
    if size < 100:
        return [_told("the whole section measures", size, METRES)]
    plates = [t for panel in section.panels for t in _thicknesses(panel)]
    usual = median(plates + [e.thickness for e in section.elements if e.thickness] or [10.0])
    if usual < _THINNEST:
        return [_told("the plating is mostly", usual, METRES if usual < 0.1 else INCHES)]
    slips = [slip for panel in section.panels for slip in _of_panel(panel, size, usual)]
    slips += _of_points(section, size)
    for one in section.elements:
        slips += _of_plating([one.thickness], [one.span], usual, one.panel)
    slips += _of_plating([], [section.span], usual, "")
    kinds: dict[tuple[str, str], list[Slip]] = {}
    for slip in slips:
        kinds.setdefault((slip[0], slip[2]), []).append(slip)
    return [
        _told(f"{what}{f' of {names}' * bool(own[0][3])} is", own[0][1], unit)
        for (what, unit), own in kinds.items()
        for names in [listed(slip[3] for slip in own if slip[3])]
    ]


def _told(what: str, value: float, unit: str) -> str:
    return f"Lengths are in mm, but {what} only {value:.4g}: was that meant in {unit}?"


def _thicknesses(panel: Panel) -> list[float]:
    return [panel.thickness] if panel.thickness else [strake.thickness for strake in panel.strakes]


def _of_plating(
    thicknesses: Iterable[float | None], spans: Iterable[float | None], usual: float, name: str
) -> Iterator[Slip]:
    for t in filter(None, thicknesses):
        if t < min(_THINNEST, usual / 4):
            yield "a plate thickness", t, METRES if t < 0.1 else INCHES, name
    for span in filter(None, spans):
        if span < 12 * usual:
            yield "a span or frame spacing", span, METRES if span < 40 else INCHES, name


def _of_panel(panel: Panel, size: float, usual: float) -> Iterator[Slip]:
    name, groups = panel.name, panel.stiffeners
    yield from _of_plating(_thicknesses(panel), (panel.span, panel.frame_spacing), usual, name)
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
        yield from ((what, v, METRES, name) for v in values if v and abs(v) < least)
    for profile in (parse_profile(group.profile) for group in groups):
        if profile.web_thickness < min(_THINNEST, usual / 4):
            unit = METRES if profile.web_height < 2 else INCHES
            yield "a web's thickness", profile.web_thickness, unit, name


def _of_points(section: Section, size: float) -> Iterator[Slip]:
    """An end that meets nothing, but would meet another point if it were in metres."""
    points = [(round(p[0]), round(p[1])) for panel in section.panels for p in panel.points]
    known = set(points)
    for panel in section.panels:
        for y, z, *_ in (panel.points[0], panel.points[-1]):
            small = [value for value in (y, z) if 0.05 < abs(value) < size / 500]
            readings = ({round(v), round(v * 1000)} if v in small else {round(v)} for v in (y, z))
            alone = small and points.count((round(y), round(z))) == 1
            if alone and len(known.intersection(product(*readings))) > 1:
                yield "a coordinate", small[0], METRES, panel.name


def damage_slips(damage: Damage, size: float) -> Iterator[str]:
    extent = max(max(own) - min(own) for own in zip(*damage.outline, strict=True))
    if extent < size / 200:
        yield _told(f"the damage {damage.name!r} measures", extent, METRES)


def material_slips(section: Section) -> Iterator[str]:
    users: dict[tuple[str | float, float | None, float | None], list[str]] = {}
    for panel in section.panels:
        plating = [strake.material for strake in panel.strakes] or [None]
        for own in (*plating, *(group.material for group in panel.stiffeners)):
            if name := own or panel.material or section.material:
                users.setdefault((name, None, None), []).append(panel.name)
    for one in section.elements:
        for name in (one.material or section.material or one.yield_stress, one.stiffener_material):
            if name:
                users.setdefault((name, one.yield_stress, one.modulus), []).append(one.panel)
    told: dict[str, list[str]] = {}
    for (name, yield_stress, modulus), panels in users.items():
        steel = find_material(name, section.materials)
        slips = [*steel_slips(yield_stress or steel.yield_stress, modulus or steel.modulus)]
        if not modulus:
            slips += _unstated_modulus(name if isinstance(name, str) else f"{name:g}", steel)
        for slip in slips:
            told.setdefault(slip, []).extend(panels)
    return (f"In {listed(panels)}, {slip}" for slip, panels in told.items())


def steel_slips(yield_stress: float, modulus: float) -> Iterator[str]:
    """The yield strain of hull metals lies between about 0.1 and 0.5 %."""
    strain, steel = yield_stress / modulus, abs(modulus / STEEL_MODULUS - 1) < 0.1
    both = f"a yield stress of {yield_stress:g} MPa goes with a modulus of {modulus:g} MPa"
    if strain < 0.0008:
        yield f"{both}: was the stress meant in kN/cm², kgf/mm² or ksi, or is the metal not steel?"
    elif steel and strain > 0.005:
        yield f"{both}: was the stress meant in kgf/cm²? The result would be far too high."
    elif strain > 0.0075:
        yield f"{both}: was the modulus meant in kN/cm², kgf/mm² or ksi?"


def _unstated_modulus(name: str, material: Material) -> Iterator[str]:
    if "modulus" not in material.model_fields_set and _NOT_STEEL.search(name.casefold()):
        yield (
            f"the material {name!r} has no modulus, so it has steel's. If it is not steel, the "
            "result is too high: give its `modulus`."
        )
