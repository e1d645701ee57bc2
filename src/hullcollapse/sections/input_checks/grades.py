"""Report the yield stress that was assumed for a grade that is not named as in the class rules."""

from collections.abc import Iterator

from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.grades import grade_yield, is_usual, structural_yield
from hullcollapse.model.spellings.profiles import parse_profile

# Up to this thickness, in mm, EN 1993-1-1 uses the yield stress in the steel's name.
_NOMINAL_UP_TO = 40

_READ = FindingType(
    "grade-read",
    NOTE,
    "the yield stress, MPa, that was assumed for the grade `name`",
    "The grade {name!r} was read as {value:g} MPa{caveat}.",
)
_THICK = FindingType(
    "thick-structural-steel",
    WARNING,
    "the steel `name` is too thick, mm, to have its nominal yield stress",
    "In {panels}, {name} is {value:g} mm thick, and was given its nominal yield stress of "
    "{stress:g} MPa.",
    "This steel is weaker when it is over {limit:g} mm thick, so the result is too high: give the "
    "yield stress as a number.",
)


def _material_uses(section: Section) -> Iterator[tuple[str | float | None, float, str]]:
    """The material, the thickness and the panel's name of each member."""
    for panel in section.panels:
        default = panel.material or section.material
        if panel.thickness:
            yield default, panel.thickness, panel.name
        for strake in panel.strakes:
            yield strake.material or default, strake.thickness, panel.name
            if doubler := strake.doubler:
                yield doubler.material or strake.material or default, doubler.thickness, panel.name
        for group in panel.stiffeners:
            yield group.material or default, _max_thickness(group.profile), panel.name
    for element in section.elements:
        default = element.material or section.material
        yield default, element.thickness or 0.0, element.panel
        if element.profile:
            yield (
                element.stiffener_material or default,
                _max_thickness(element.profile),
                element.panel,
            )


def _max_thickness(text: str) -> float:
    profile = parse_profile(text)
    return max(profile.web_thickness, profile.flange_thickness)


def grade_findings(section: Section) -> Iterator[Finding]:
    user_defined, uses = (
        {name.casefold() for name in section.materials},
        dict[str, dict[str, float]](),
    )
    for name, thickness, panel in _material_uses(section):
        if isinstance(name, str) and name.casefold() not in user_defined:
            panels = uses.setdefault(name, {})
            panels[panel] = max(thickness, panels.get(panel, 0.0))
    for name, panels in uses.items():
        if is_usual(name) or not (stress := grade_yield(name)):
            continue
        nominal = bool(structural_yield(name))
        caveat = ""
        if nominal:
            caveat = ", its nominal value; plates over 16 mm thick may be a few per cent weaker"
        yield _READ(panels=panels, name=name, value=stress, caveat=caveat)
        if nominal and (thick := [p for p, t in panels.items() if t > _NOMINAL_UP_TO]):
            thickest = max(panels.values())
            yield _THICK(
                panels=thick, name=name, value=thickest, limit=_NOMINAL_UP_TO, stress=stress
            )
