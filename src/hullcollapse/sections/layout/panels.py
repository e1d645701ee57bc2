"""Lay the panels out: each run of plating and each stiffener in its place."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate, pairwise

from hullcollapse.errors import InputError, Problem
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.material import Material, find_material
from hullcollapse.model.panel import Strake
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.sections.layout.lines import Leg, Line
from hullcollapse.sections.layout.members import Doubling, Plating, Stiffener
from hullcollapse.sections.layout.stiffener_positions import distances, side_of, turned

# Points nearer than this share of the plate thickness are one point.
SAME_POINT = 0.05

_LAST_STRAKE = FindingType(
    "last-strake-width",
    WARNING,
    "the last strake's width, mm, is not the rest of the line",
    "The last strake of {panels} is given as {value:g} mm wide, but takes the rest of the line, "
    "{limit:.6g} mm.",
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
    """The section as given, so only one half of a symmetric one."""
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
    """Both halves. What stands on the centreline counts once."""

    def flip(point: complex) -> complex:
        return -point.conjugate()

    whole = Layout(list(layout.plating), list(layout.stiffeners), layout.warnings)
    tolerance = {}
    for leg, plating in layout.plating:
        tolerance[id(plating.panel)] = near = SAME_POINT * plating.gauge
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
        spanless = any(group.span is None for group in panel.stiffeners)
        if span is None and (spanless or panel.frame_spacing is None):
            raise InputError(Problem("missing; give it here or for the whole section", ("span",)))
        self.span = span or panel.frame_spacing or 0.0

    def add_to(self, layout: Layout) -> None:
        line, problems = Line(self.panel.points), []
        if self.section.symmetric and min(p[0] for p in self.panel.points) < -self.tolerance:
            cause = "y is negative, but a symmetric section gives only the half with y ≥ 0"
            problems.append(Problem(cause, ("points",)))
        try:
            layout.plating += self._runs(line, layout.warnings.append)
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

    def _material(self, own: str | float | None) -> tuple[Material, str | float]:
        for name in (own, self.panel.material, self.section.material):
            if name is not None:
                return find_material(name, self.section.materials), name
        raise InputError(Problem("missing; give it here or for the whole section", ("material",)))

    def _corrosion(self, own: float | None, thickness: float) -> float | None:
        corrosion = self.panel.corrosion if own is None else own
        if corrosion is not None and corrosion >= thickness:
            cause = f"{corrosion:g} mm leaves nothing of a thickness of {thickness:.4g} mm"
            raise InputError(Problem(cause, ("corrosion",)))
        return corrosion

    def _efficiency(self, own: float | None) -> float:
        usual = 0.0 if self.panel.corrugated else 1.0
        return next(one for one in (own, self.panel.efficiency, usual) if one is not None)

    def _doubler(self, strake: Strake) -> Doubling | None:
        if not (own := strake.doubler):
            return None
        steel, _ = self._material(own.material or strake.material)
        return Doubling(own.thickness, steel, own.composite)

    def plating(self, strake: Strake, opening: bool) -> Plating:
        return Plating(
            self.panel,
            self.index,
            strake.thickness,
            *self._material(strake.material),
            self._corrosion(strake.corrosion, strake.rule_thickness),
            self.span,
            opening=opening,
            efficiency=0.0 if opening else self._efficiency(strake.efficiency),
            gauge=min(strake.thickness, self.size / 100),
            strake=strake,
            doubler=self._doubler(strake),
            gauged=strake.gauged.plate(strake.thickness) if strake.gauged else None,
        )

    def _runs(self, line: Line, warn: Callable[[Finding], None]) -> list[tuple[Leg, Plating]]:
        panel = self.panel
        seams = [0.0, *accumulate(strake.width or 0.0 for strake in self.strakes[:-1])]
        rest = line.length - seams[-1]
        if rest <= 0:
            cause = (
                f"the widths add up to {seams[-1]:g} mm before the last strake, "
                f"but the line is {line.length:.6g} mm long"
            )
            raise InputError(Problem(cause, ("strakes",)))
        last = self.strakes[-1].width
        if last is not None and abs(last - rest) > max(self.tolerance, 1e-3 * rest):
            warn(_LAST_STRAKE(panels=[panel.name], value=last, limit=rest))
        edges = self._opening_edges(line)
        cuts = sorted({*line.stations, *seams, *(min(edge, line.length) for edge in edges)})
        runs = []
        for start, end in pairwise(cuts):
            if end - start < 1e-3 * self.tolerance:
                continue
            middle = (start + end) / 2
            strake = self.strakes[bisect_right(seams, middle) - 1]
            leg, share = line.locate(middle)
            half = (end - start) / 2 / leg.length
            plating = self.plating(strake, opening=bisect_right(edges, middle) % 2 == 1)
            runs.append((leg.part(share - half, share + half), plating))
        if line.length <= self.tolerance or not runs:
            cause = f"the line is only {line.length:.3g} mm long; are its points in metres?"
            raise InputError(Problem(cause, ("points",)))
        return runs

    def _opening_edges(self, line: Line) -> list[float]:
        edges = [edge for opening in sorted(self.panel.openings) for edge in opening]
        backward = any(start >= end for start, end in self.panel.openings)
        if backward or edges != sorted(edges) or edges[-1:] > [line.length + self.tolerance]:
            cause = (
                "each should be [from, to] with from < to, clear of the others and within the "
                f"line's {line.length:.6g} mm"
            )
            raise InputError(Problem(cause, ("openings",)))
        return edges

    def stiffener(self, number: int) -> Callable[..., Stiffener]:
        """What makes one of that group, from its root and normal."""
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
            efficiency=self._efficiency(group.efficiency) * group.continuous,
            angle=group.angle or 0.0,
            gauged=group.gauged.profile(profile) if group.gauged else None,
            without_addition=None if rule_profile == profile else rule_profile,
        )

    def _stiffeners(self, line: Line, number: int) -> list[Stiffener]:
        group, make, placed = self.panel.stiffeners[number], self.stiffener(number), []
        for distance in distances(group, line, self.tolerance):
            root, tangent = line.place(distance)
            one = make(root, side_of(group, root, tangent, self.tolerance))
            placed.append(turned(one, group, self.tolerance))
        return placed
