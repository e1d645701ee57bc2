"""Write the gaugings of single members into the panels of a section."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hullcollapse.files.gaugings.members import STARBOARD, STRAKE, SurveyMember, SurveyMembers
from hullcollapse.model.gauging import Gauged
from hullcollapse.model.panel import Panel, Strake
from hullcollapse.model.section import Section
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.sections.layout.stiffener_positions import subgroup

Gaugings = Mapping[SurveyMember, Gauged]


def with_gaugings(section: Section, members: SurveyMembers, gaugings: Gaugings) -> Section:
    """Return the gauged section. It stays symmetric only if its two sides are gauged alike."""
    sides_differ = any(
        not member.mirror_image or gaugings.get(member) != gaugings.get(member.mirror_image)
        for member in members.items
        if member.side == STARBOARD
    )
    # The panels of a symmetric section are the first panels of the whole section.
    target = members.whole if sides_differ else section
    by_panel = defaultdict(list)
    for member in members.items:
        by_panel[member.panel_index].append(member)
    panels = [_panel(panel, by_panel[index], gaugings) for index, panel in enumerate(target.panels)]
    return target.changed(panels=panels)


def _panel(panel: Panel, members: Sequence[SurveyMember], gaugings: Gaugings) -> Panel:
    keys: dict[str, Any] = panel.given()
    strakes = [member for member in members if member.kind == STRAKE]
    if any(member in gaugings for member in strakes):
        given = panel.strakes or [Strake(thickness=keys.pop("thickness"))]
        keys["strakes"] = [
            strake.changed(gauged=gaugings[member]) if member in gaugings else strake
            for strake, member in zip(given, strakes, strict=True)
        ]
    by_group = defaultdict(list)
    for member in sorted(members[len(strakes) :], key=lambda member: member.indices):
        by_group[member.indices[0]].append(member)
    if by_group:
        keys["stiffeners"] = [
            part
            for index, group in enumerate(panel.stiffeners)
            for part in _split(group, by_group[index], gaugings)
        ]
    return Panel(**keys)


def _split(
    group: Stiffeners, members: Sequence[SurveyMember], gaugings: Gaugings
) -> Iterator[Stiffeners]:
    """Yield a group for each different gauging among the longitudinals of one group."""
    places = defaultdict(list)
    for place, member in enumerate(members):
        places[gaugings.get(member)].append(place)
    along = [member.along for member in members]
    for gauged, alike in places.items():
        part = subgroup(group, alike, along)
        yield part.changed(gauged=gauged) if gauged else part
