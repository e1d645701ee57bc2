"""What was made of grades that are not written as the class rules write them."""

from collections.abc import Iterator

from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.grades import grade_yield, is_usual, structural_yield
from hullcollapse.model.spellings.profiles import parse_profile

# EN 1993-1-1 designs with the yield stress in the steel's name up to this many mm.
_NOMINAL_UP_TO = 40

_READ = FindingType(
    "grade-read",
    NOTE,
    "the yield stress, MPa, that the grade `name` was given",
    "The grade {name!r} was read as {value:g} MPa{caveat}.",
)
_THICK = FindingType(
    "thick-structural-steel",
    WARNING,
    "the steel `name` is too thick, mm, to keep its nominal yield stress",
    "In {panels}, {name} is {value:g} mm thick, and was given its nominal {stress:g} MPa.",
    "Over {limit:g} mm it is weaker, so the result is too high: give the yield stress itself.",
)


def _uses(section: Section) -> Iterator[tuple[str | float | None, float, str]]:
    """Each material's name, with a thickness and a panel that have it."""
    for panel in section.panels:
        usual = panel.material or section.material
        if panel.thickness:
            yield usual, panel.thickness, panel.name
        for strake in panel.strakes:
            yield strake.material or usual, strake.thickness, panel.name
            if own := strake.doubler:
                yield own.material or strake.material or usual, own.thickness, panel.name
        for group in panel.stiffeners:
            yield group.material or usual, _thickest(group.profile), panel.name
    for one in section.elements:
        usual = one.material or section.material
        yield usual, one.thickness or 0.0, one.panel
        if one.profile:
            yield one.stiffener_material or usual, _thickest(one.profile), one.panel


def _thickest(text: str) -> float:
    profile = parse_profile(text)
    return max(profile.web_thickness, profile.flange_thickness)


def grade_findings(section: Section) -> Iterator[Finding]:
    own, uses = {name.casefold() for name in section.materials}, dict[str, dict[str, float]]()
    for name, thickness, panel in _uses(section):
        if isinstance(name, str) and name.casefold() not in own:
            panels = uses.setdefault(name, {})
            panels[panel] = max(thickness, panels.get(panel, 0.0))
    for name, panels in uses.items():
        if is_usual(name) or not (stress := grade_yield(name)):
            continue
        nominal = bool(structural_yield(name))
        caveat = ", its nominal value; plates over 16 mm may have a few per cent less" * nominal
        yield _READ(panels=panels, name=name, value=stress, caveat=caveat)
        if nominal and (thick := [p for p, t in panels.items() if t > _NOMINAL_UP_TO]):
            most = max(panels.values())
            yield _THICK(panels=thick, name=name, value=most, limit=_NOMINAL_UP_TO, stress=stress)
