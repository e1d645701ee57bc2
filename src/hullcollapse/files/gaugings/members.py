"""The strakes and longitudinals of a whole section, with the sides and numbers that name them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import shapely

from hullcollapse.model.gauging import Gauged
from hullcollapse.model.profile import BULB
from hullcollapse.model.section import Section
from hullcollapse.sections.joining.network import as_points
from hullcollapse.sections.layout.lines import Line
from hullcollapse.sections.layout.panels import PanelLayout, overall_size
from hullcollapse.sections.layout.stiffener_positions import distances, side_of
from hullcollapse.sections.unfolding import unfolded

PORT, STARBOARD, CENTRE, BOTH = "port", "starboard", "centreline", "both"
PLATING, WEB, FLANGE = "plating", "web", "flange"
STRAKE, LONGITUDINAL = "strake", "longitudinal"
_SHOWN = 3


@dataclass(eq=False)
class SurveyMember:
    """One strake or one longitudinal, on one side of the ship."""

    panel_index: int
    panel_name: str
    kind: str
    # The index of the strake; or that of the group, and of the longitudinal in its group.
    indices: tuple[int, ...]
    # The distance along the panel's line to the middle of the strake or to the root, in mm.
    along: float
    point: complex
    # The line of the strake or of the web.
    line: Any
    # The as-built thickness of each part, in mm.
    as_built: dict[str, float]
    # The as-built area that is effective in bending, in mm².
    area: float
    # The gauging that the section already has.
    gauged: Gauged | None
    side: str
    # Whether a strake on one side reaches the centreline, as half of a keel plate does.
    meets_centre: bool = False
    number: int = 0
    mirror_image: "SurveyMember | None" = None

    def __str__(self) -> str:
        return f"{self.panel_name!r} {self.kind} {self.number} ({self.side})"


def listed_members(members: Sequence[SurveyMember], word: str = "and") -> str:
    """Name the first few members for a message."""
    names = [str(member) for member in members[:_SHOWN]]
    if len(members) > _SHOWN:
        names.append(f"{len(members) - _SHOWN} more")
    return f" {word} ".join(filter(None, (", ".join(names[:-1]), names[-1])))


class SurveyMembers:
    """The members of `whole`, which is the section with both of its sides written out."""

    def __init__(self, section: Section) -> None:
        self.whole = unfolded(section)
        self.size = overall_size(self.whole)
        ys = [point[0] for panel in self.whole.panels for point in panel.points]
        # A whole section may be drawn with y = 0 at its side.
        self.centre = 0.0 if min(-min(ys), max(ys)) > self.size / 100 else (min(ys) + max(ys)) / 2
        self.items: list[SurveyMember] = []
        for index, panel in enumerate(self.whole.panels):
            layout, line = PanelLayout(self.whole, index, self.size), Line(panel.points)
            self.items += self._strakes(layout, line)
            self.items += sorted(self._longitudinals(layout, line), key=lambda item: item.along)
        self.by_name: dict[tuple[str, str], list[SurveyMember]] = defaultdict(list)
        for member in self.items:
            self.by_name[member.panel_name.casefold(), member.kind].append(member)
        for members in self.by_name.values():
            _number(members)
        self._pair_mirror_images()

    def _side(self, ys: Sequence[float], tolerance: float) -> str:
        to_port, to_starboard = max(ys) > self.centre + tolerance, min(ys) < self.centre - tolerance
        return CENTRE if to_port == to_starboard else PORT if to_port else STARBOARD

    def _strakes(self, layout: PanelLayout, line: Line) -> Iterator[SurveyMember]:
        extents = pairwise([*layout.seams, line.length])
        for index, (strake, (start, end)) in enumerate(zip(layout.strakes, extents, strict=True)):
            points = [p for leg in line.between(start, end) for p in leg.chords(strake.thickness)]
            ys, middle = [point.real for point in points], (start + end) / 2
            cut_out = sum(
                max(min(last, end) - max(first, start), 0) for first, last in layout.panel.openings
            )
            efficiency = layout.plating(strake, opening=False).efficiency
            yield SurveyMember(
                layout.index,
                layout.panel.name,
                STRAKE,
                (index,),
                middle,
                line.place(middle)[0],
                _line_through(points),
                {PLATING: strake.thickness},
                max(round(end - start - cut_out, 3), 0) * strake.thickness * efficiency,
                strake.gauged,
                self._side(ys, layout.tolerance),
                meets_centre=min(abs(y - self.centre) for y in ys) <= layout.tolerance,
            )

    def _longitudinals(self, layout: PanelLayout, line: Line) -> Iterator[SurveyMember]:
        panel, tolerance = layout.panel, layout.tolerance
        for index, group in enumerate(panel.stiffeners):
            make_stiffener = layout.stiffener(index)
            for place, along in enumerate(distances(group, line, tolerance)):
                root, tangent = line.place(along)
                stiffener = make_stiffener(root, side_of(group, root, tangent, tolerance))
                profile = stiffener.profile
                as_built = {WEB: profile.web_thickness}
                if profile.flange_width and profile.shape != BULB:
                    as_built[FLANGE] = profile.flange_thickness
                cut_out = any(
                    first + tolerance < along < last - tolerance for first, last in panel.openings
                )
                yield SurveyMember(
                    layout.index,
                    panel.name,
                    LONGITUDINAL,
                    (index, place),
                    along,
                    root,
                    _line_through([root, root + stiffener.web * profile.height]),
                    as_built,
                    0.0 if cut_out else profile.area * stiffener.efficiency,
                    group.gauged,
                    self._side([root.real], tolerance),
                )

    def _pair_mirror_images(self) -> None:
        """Find for each starboard member the port member with the same place and thicknesses."""
        to_port = [member for member in self.items if member.side == PORT]
        tree = shapely.STRtree([member.line for member in to_port])
        for member in (member for member in self.items if member.side == STARBOARD):
            middle = 2 * self.centre - _middle(member).conjugate()
            reach = min(member.as_built.values())
            near = tree.query(as_points([middle])[0], predicate="dwithin", distance=reach)
            alike = [to_port[index] for index in near if to_port[index].as_built == member.as_built]
            if alike:
                image = min(alike, key=lambda other: abs(_middle(other) - middle))
                member.mirror_image, image.mirror_image = image, member


def _line_through(points: Sequence[complex]) -> Any:
    return shapely.LineString([(point.real, point.imag) for point in points])


def _middle(member: SurveyMember) -> complex:
    point = member.line.interpolate(0.5, normalized=True)
    return complex(point.x, point.y)


def _number(members: Sequence[SurveyMember]) -> None:
    """Number the strakes, or the longitudinals, of the panels that have one name.

    Each side is numbered from 1, so that mirror images have the same number, and a single member
    between the sides is number 0. A panel that crosses the centreline is numbered straight through.
    """
    sides = {(member.panel_index, member.side) for member in members}
    crosses = any(side == PORT and (index, STARBOARD) in sides for index, side in sides)
    counts = Counter[str]()
    for member in members:
        series = BOTH if crosses else member.side
        counts[series] += 1
        member.number = counts[series]
    if counts[CENTRE] == 1 and len(members) > 1:
        next(member for member in members if member.side == CENTRE).number = 0
