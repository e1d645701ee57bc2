"""Report what is assumed about aluminium: its strengths, its zones and its butt welds."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullcollapse.elements.element_table import row_weldings
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.material import Material, is_aluminium
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.alloys import UNCONFIRMED_SOURCE
from hullcollapse.model.welding import Welding
from hullcollapse.sections.geometry import Geometry
from hullcollapse.sections.parts import Parts

# A member of a welded alloy: the name of its panel, the name of its material, and its welds.
WeldedMember = tuple[str, str, Welding]

_WELD_SOFTENING = FindingType(
    "weld-softening-not-modelled",
    WARNING,
    "`count` elements have the Young's modulus of aluminium, MPa, but no welded strength",
    "With a Young's modulus of {value:,.0f} MPa, the material of {elements} is taken to be "
    "aluminium. It has no welded strength, so its softening beside welds (the heat-affected zone) "
    "is not modelled.",
    "If it is welded, the result may be too high by half or more. Write a built-in alloy, as in "
    '`material = "5083-H116"`, in place of your own values; in a section, delete any material of '
    "your own that has its name. Or give `welded_yield` beside your yield stress.",
    caveat="Weld softening of aluminium is not modelled, so the capacity may be much too high.",
)
ALLOY_STRENGTHS = FindingType(
    "alloy-strengths",
    NOTE,
    "the alloy `name`: its unwelded (value) and welded (limit) proof stresses in MPa, and their "
    "source",
    "{name} has a proof stress of {value:.4g} MPa, and {limit:.4g} MPa beside a weld ({source}). "
    "Its Ramberg-Osgood exponent is {exponent:g}{unconfirmed}.",
)
_UNCONFIRMED_ALLOY = FindingType(
    "alloy-unconfirmed",
    WARNING,
    "the built-in strengths of the alloy `name` are not confirmed against a published table",
    "The strengths of {name} are not confirmed against a published table.",
    "Check them against the material's certificate, and state them in `materials`.",
    caveat="The strengths of {name} are unconfirmed.",
)
_HAZ_WIDTH = FindingType(
    "haz-width-assumed",
    NOTE,
    "the heat-affected zones have their default widths, from `value` to `limit` mm",
    "The heat-affected zones reach {widths} mm to each side of a weld, as Eurocode 9 gives for MIG "
    "welds (unconfirmed). Set `haz_width` to change that.",
)
BUTT_WELD_ASSUMED = FindingType(
    "butt-weld-assumed",
    NOTE,
    "a butt weld across the ship is assumed, which limits the tension in aluminium",
    "A butt weld across the ship is assumed in {panels}, so tension is limited to the design "
    "stress. Set `butt_weld` to false where there is none, or to true to confirm it.",
)
_EXTRUDED = FindingType(
    "extruded-planks",
    NOTE,
    "extruded panels have no heat-affected zones at their stiffeners",
    "The stiffeners of {panels} are extruded with their plating, so they have no heat-affected "
    "zones. A weld between two planks counts only where it is a seam between `strakes`.",
)
_EXTRUDED_OF_TWO = FindingType(
    "extruded-of-two-materials",
    WARNING,
    "stiffeners are stated to be extruded with plating of another material",
    "The stiffeners of {panels} are stated to be extruded with their plating, but their material "
    "is not that of the plating.",
    "If they are welded on, the result is too high: set `extruded` to false for them.",
)
# What the keys of welds have no effect on.
NOT_A_WELDED_ALLOY = "a material without a welded strength, such as steel"
_WELD_KEYS = ("haz_width", "web_haz_width", "butt_weld", "extruded")


def weld_softening(elements: Elements, parts: Parts | None = None) -> Iterator[Finding]:
    """Warn of aluminium that has no welded strength. `parts` find it in a mostly steel element."""
    modulus = np.where(elements.exponent > 0, np.inf, elements.modulus)
    if parts is not None and is_aluminium(parts.modulus).any():
        loaded = parts[parts.carries & (parts.element >= 0) & ~parts.welded]
        np.minimum.at(modulus, loaded.element, loaded.modulus)
    if (aluminium := is_aluminium(modulus)).any():
        yield _WELD_SOFTENING(**elements.counted(aluminium), value=modulus.min())


def welded_members(section: Section, geometry: Geometry) -> list[WeldedMember]:
    """The plating, stiffeners and table rows that are of a welded alloy."""
    members: list[WeldedMember] = [
        (member.panel.name, str(member.material_name), member.welding)
        for member in geometry.members
        if member.welding
    ]
    return members + [
        (row.panel, name, welding)
        for row in section.elements
        for name, welding in row_weldings(row, section)
        if welding
    ]


def aluminium_findings(section: Section, geometry: Geometry) -> Iterator[Finding]:
    """State the strengths of the welded alloys, and what is assumed about their welds."""
    members = welded_members(section, geometry)
    yield from alloy_findings(members)
    if panels := [panel for panel, _, welding in members if welding.butt_weld is None]:
        yield BUTT_WELD_ASSUMED(panels=panels)
    yield from _extrusions(geometry)
    yield from _unused_keys(section, members)


def alloy_findings(members: Sequence[WeldedMember]) -> Iterator[Finding]:
    """State the strengths of these members' alloys, and the widths assumed for their zones."""
    for name, material in {name: welding.material for _, name, welding in members}.items():
        yield from _strengths(name, material)
    widths = [welding.haz_width for *_, welding in members if not welding.haz_width_given]
    if widths:
        low, high = min(widths), max(widths)
        text = f"{low:g}" if low == high else f"{low:g} to {high:g}"
        yield _HAZ_WIDTH(value=low, limit=high, widths=text)


def _strengths(name: str, material: Material) -> Iterator[Finding]:
    yield ALLOY_STRENGTHS(
        name=name,
        value=material.yield_stress,
        limit=material.welded_yield,
        source=material.source or "user-defined",
        exponent=material.exponent,
        unconfirmed="" if "exponent" in material.model_fields_set else " (unconfirmed)",
    )
    if material.source == UNCONFIRMED_SOURCE:
        yield _UNCONFIRMED_ALLOY(name=name)


def _extrusions(geometry: Geometry) -> Iterator[Finding]:
    extruded = [s for s in geometry.stiffeners if s.welding and s.welding.extruded]
    if not extruded:
        return
    yield _EXTRUDED(panels=[stiffener.panel.name for stiffener in extruded])
    unlike = [
        stiffener.panel.name
        for stiffener, index in zip(extruded, edges_under(geometry.edges, extruded), strict=True)
        if geometry.edges[index].plating.material.yield_stress != stiffener.material.yield_stress
    ]
    if unlike:
        yield _EXTRUDED_OF_TWO(panels=unlike)


def _unused_keys(section: Section, members: Sequence[WeldedMember]) -> Iterator[Finding]:
    """Report the keys that describe welds where there is no welded alloy."""
    welded = {panel for panel, _, _ in members}
    holders = [("", section), *((row.panel, row) for row in section.elements)]
    for panel in section.panels:
        holders += [(panel.name, holder) for holder in (panel, *panel.stiffeners)]
    for key in _WELD_KEYS:
        names = [
            name
            for name, holder in holders
            if key in holder.model_fields_set and not (name in welded if name else welded)
            if getattr(holder, key) is not (False if key == "extruded" else None)
        ]
        if names:
            yield no_effect(key, on=NOT_A_WELDED_ALLOY, panels=filter(None, names))
