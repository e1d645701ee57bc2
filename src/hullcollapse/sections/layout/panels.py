"""Lay the panels out: compute the position of each piece of plating and each stiffener."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate, pairwise

from hullcollapse.errors import InputError, Problem
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.material import Material, find_material
from hullcollapse.model.panel import Strake
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.model.welding import Welding
from hullcollapse.sections.layout.lines import Leg, Line, height_at
from hullcollapse.sections.layout.members import DoublerPlate, Plating, Stiffener
from hullcollapse.sections.layout.stiffener_positions import distances, oriented, side_of

# Points that are closer than this fraction of the plate thickness are treated as one point.
SAME_POINT = 0.05

_LAST_STRAKE = FindingType(
    "last-strake-width",
    WARNING,
    "the last strake's width, mm, differs from the remaining width of its panel",
    "The last strake of {panels} is given as {value:g} mm wide, but it was taken to fill the rest "
    "of the panel, which is {limit:.6g} mm wide.",
)


@dataclass
class Layout:
    plating: list[tuple[Leg, Plating]] = field(default_factory=list)
    stiffeners: list[Stiffener] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)


def overall_size(section: Section) -> float:
    """The breadth or the depth, whichever is greater."""
    ys, zs = ([point[axis] for p in section.panels for point in p.points] for axis in (0, 1))
    return max(2 * max(ys) if section.symmetric else max(ys) - min(ys), max(zs) - min(zs))


def lay_out(section: Section) -> Layout:
    """Lay out the panels as they are given. For a symmetric section, that is only one half."""
    zs, size = [point[1] for p in section.panels for point in p.points], overall_size(section)
    layout, problems = Layout(), []
    if max(zs) - min(zs) <= 1e-6 * size:
        problems.append(Problem("the section has no depth: all its points have the same z"))
    for index, panel in enumerate(section.panels):
        try:
            PanelLayout(section, index, size).add_to(layout)
        except InputError as error:
            problems += [
                Problem(p.cause, ("panels", index, *p.path), panel.name) for p in error.problems
            ]
    if problems:
        raise InputError(*problems)
    return layout


def mirrored(layout: Layout) -> Layout:
    """Add the other half of a symmetric section. Members on the centreline are not repeated."""

    def flip(point: complex) -> complex:
        return -point.conjugate()

    whole = Layout(list(layout.plating), list(layout.stiffeners), layout.warnings)
    tolerance = {}
    for leg, plating in layout.plating:
        tolerance[id(plating.panel)] = near = SAME_POINT * plating.length_scale
        if max(leg.start.real, leg.end.real, leg.point(0.5).real) > near:
            whole.plating.append((Leg(flip(leg.start), flip(leg.end), -leg.turn), plating))
    whole.stiffeners += [
        s.mirrored() for s in layout.stiffeners if s.root.real > tolerance[id(s.panel)]
    ]
    return whole


class PanelLayout:
    def __init__(self, section: Section, index: int, size: float) -> None:
        self.section, self.index, self.size = section, index, size
        self.panel = panel = section.panels[index]
        self.strakes = panel.strakes or (Strake(thickness=panel.thickness),)  # type: ignore[arg-type]
        self.tolerance = SAME_POINT * min(size / 100, *(s.thickness for s in self.strakes))
        span = panel.span or section.span
        group_lacks_span = any(group.span is None for group in panel.stiffeners)
        if span is None and (group_lacks_span or panel.frame_spacing is None):
            raise InputError(Problem("missing; give it here or for the whole section", ("span",)))
        self.span = span or panel.frame_spacing or 0.0

    @property
    def seams(self) -> list[float]:
        """The distance along the panel's line at which each strake starts, in mm."""
        return [0.0, *accumulate(strake.width or 0.0 for strake in self.strakes[:-1])]

    def add_to(self, layout: Layout) -> None:
        line, problems = Line(self.panel.points), []
        if self.section.symmetric and min(p[0] for p in self.panel.points) < -self.tolerance:
            cause = "y is negative; for a symmetric section, give only the half with y ≥ 0"
            problems.append(Problem(cause, ("points",)))
        try:
            layout.plating += (pieces := self._plating_pieces(line, layout.warnings.append))
            problems += self._missed_pillars(pieces)
        except InputError as error:
            problems += error.problems
        for number in range(len(self.panel.stiffeners)):
            try:
                layout.stiffeners += self._stiffeners(line, number)
            except InputError as error:
                problems += [
                    Problem(p.cause, ("stiffeners", number, *p.path)) for p in error.problems
                ]
        if problems:
            raise InputError(*problems)

    def _missed_pillars(self, pieces: list[tuple[Leg, Plating]]) -> Iterator[Problem]:
        for number, y in enumerate(self.panel.pillars):
            met = [
                plating
                for leg, plating in pieces
                for chord in pairwise(leg.chords(plating.length_scale))
                if height_at(*chord, y, plating.length_scale / 2) is not None
            ]
            if any(not plating.opening for plating in met):
                continue
            ys = [point[0] for point in self.panel.points]
            cause = f"misses the panel, which runs from y = {min(ys):g} to {max(ys):g}"
            if met:
                cause = "lies in an opening of the panel"
            elif min(ys) <= y <= max(ys):
                cause = "runs along the panel, which is upright there"
            yield Problem(f"the row at y = {y:g} mm {cause}", ("pillars", number))

    def _material(self, member_material: str | float | None) -> tuple[Material, str | float]:
        for name in (member_material, self.panel.material, self.section.material):
            if name is not None:
                return find_material(name, self.section.materials), name
        raise InputError(Problem("missing; give it here or for the whole section", ("material",)))

    def _corrosion(self, member_corrosion: float | None, thickness: float) -> float | None:
        corrosion = self.panel.corrosion if member_corrosion is None else member_corrosion
        if corrosion is not None and corrosion >= thickness:
            cause = f"{corrosion:g} mm leaves nothing of a thickness of {thickness:.4g} mm"
            raise InputError(Problem(cause, ("corrosion",)))
        return corrosion

    def _efficiency(self, member_efficiency: float | None) -> float:
        if member_efficiency is not None:
            return member_efficiency
        if self.panel.efficiency is not None:
            return self.panel.efficiency
        return 0.0 if self.panel.corrugated else 1.0

    def _doubler(self, strake: Strake) -> DoublerPlate | None:
        if not (doubler := strake.doubler):
            return None
        material, _ = self._material(doubler.material or strake.material)
        welding = self._welding(material, doubler.thickness)
        return DoublerPlate(doubler.thickness, material, doubler.composite, welding)

    def _welding(
        self, material: Material, thickness: float, extruded: bool | None = None
    ) -> Welding | None:
        panel, section = self.panel, self.section
        return Welding.of(
            material,
            thickness,
            section.haz_width if panel.haz_width is None else panel.haz_width,
            section.butt_weld if panel.butt_weld is None else panel.butt_weld,
            panel.extruded if extruded is None else extruded,
        )

    def plating(self, strake: Strake, opening: bool) -> Plating:
        material, name = self._material(strake.material)
        return Plating(
            self.panel,
            self.index,
            strake.thickness,
            material,
            name,
            self._corrosion(strake.corrosion, strake.rule_thickness),
            self.span,
            opening=opening,
            efficiency=0.0 if opening else self._efficiency(strake.efficiency),
            length_scale=min(strake.thickness, self.size / 100),
            strake=strake,
            doubler=self._doubler(strake),
            gauged=strake.gauged.plate(strake.thickness) if strake.gauged else None,
            welding=self._welding(material, strake.thickness),
        )

    def _plating_pieces(
        self, line: Line, warn: Callable[[Finding], None]
    ) -> list[tuple[Leg, Plating]]:
        panel, seams = self.panel, self.seams
        remaining_width = line.length - seams[-1]
        if remaining_width <= 0:
            cause = (
                f"the widths add up to {seams[-1]:g} mm before the last strake, "
                f"but the panel's line is only {line.length:.6g} mm long"
            )
            raise InputError(Problem(cause, ("strakes",)))
        last_width = self.strakes[-1].width
        if last_width is not None and abs(last_width - remaining_width) > max(
            self.tolerance, 1e-3 * remaining_width
        ):
            warn(_LAST_STRAKE(panels=[panel.name], value=last_width, limit=remaining_width))
        opening_edges = self._opening_edges(line)
        cuts = sorted({*line.stations, *seams, *(min(edge, line.length) for edge in opening_edges)})
        pieces = []
        for start, end in pairwise(cuts):
            if end - start < 1e-3 * self.tolerance:
                continue
            middle = (start + end) / 2
            strake = self.strakes[bisect_right(seams, middle) - 1]
            leg, share = line.locate(middle)
            half = (end - start) / 2 / leg.length
            plating = self.plating(strake, opening=bisect_right(opening_edges, middle) % 2 == 1)
            pieces.append((leg.part(share - half, share + half), plating))
        if line.length <= self.tolerance or not pieces:
            cause = f"the line is only {line.length:.3g} mm long; are its points in metres?"
            raise InputError(Problem(cause, ("points",)))
        return pieces

    def _opening_edges(self, line: Line) -> list[float]:
        edges = [edge for opening in sorted(self.panel.openings) for edge in opening]
        backward = any(start >= end for start, end in self.panel.openings)
        if backward or edges != sorted(edges) or edges[-1:] > [line.length + self.tolerance]:
            cause = (
                "each opening should be [from, to] with from < to, should not overlap another, "
                f"and should lie on the panel's line, which is {line.length:.6g} mm long"
            )
            raise InputError(Problem(cause, ("openings",)))
        return edges

    def stiffener(self, number: int) -> Callable[..., Stiffener]:
        """Return a function that makes a stiffener of this group from its root and normal."""
        group = self.panel.stiffeners[number]
        profile, rule_profile = parse_profile(group.profile), group.rule_profile
        material, name = self._material(group.material)
        return partial(
            Stiffener,
            profile=profile,
            material=material,
            material_name=name,
            corrosion=self._corrosion(group.corrosion, rule_profile.least_thickness),
            span=group.span or self.span,
            spelling=group.profile,
            continuous=group.continuous,
            panel=self.panel,
            path=("panels", self.index, "stiffeners", number),
            efficiency=self._efficiency(group.efficiency) if group.continuous else 0.0,
            angle=group.angle or 0.0,
            gauged=group.gauged.profile(profile) if group.gauged else None,
            without_addition=None if rule_profile == profile else rule_profile,
            welding=self._welding(material, profile.web_thickness, group.extruded),
        )

    def _stiffeners(self, line: Line, number: int) -> list[Stiffener]:
        group, make_stiffener, placed = self.panel.stiffeners[number], self.stiffener(number), []
        for distance in distances(group, line, self.tolerance):
            root, tangent = line.place(distance)
            stiffener = make_stiffener(root, side_of(group, root, tangent, self.tolerance))
            placed.append(oriented(stiffener, group, self.tolerance))
        return placed
