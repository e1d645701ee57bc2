"""Give the lines that have no scantlings those of the labels beside them."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points, cross
from hullcollapse.files.cad.wording import several
from hullcollapse.files.dxf.found import Found, Label, Stroke
from hullcollapse.files.dxf.scantlings import Scantling
from hullcollapse.model.profile import FLAT_BAR
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.remarks.remark import NOTE, WARNING, Remark, Topic
from hullcollapse.sections.network import as_points, within

# A label is its nearest line's if the next is so many times as far.
_CLEARLY = 1.3
# It reaches so many of its heights, or this share of the drawing if that is more.
_HEIGHTS, _REACH = 8, 0.04
# A line ends on another if it misses by less than this share of its own length.
_MEETS = 0.08
# The sine of the least angle between a web and the plating that it ends.
_SLANT = 0.5

_LABELLED = Topic(
    "taken-from-labels",
    NOTE,
    "`count` lines took their scantlings from labels",
    "Labels gave the scantlings of {count:line}{shared}.",
)
_UNUSED = Topic(
    "left-out-labels",
    WARNING,
    "`count` labels were not used",
    "Labels that {why} were not used: {which}.",
    "See that the lines there have the right scantlings.",
)
_BARE = Topic(
    "assumed-thickness",
    WARNING,
    "`count` bare numbers were taken for thicknesses",
    "Numbers with no PL before them were taken for thicknesses in mm: {which}.",
    "If they are something else, the result is wrong: see the plot.",
)


def _told(label: Label) -> str:
    return f"{str(label.scantling)!r} at ({label.points[0].real:.6g}, {label.points[0].imag:.6g})"


class Labelling:
    """`used` has for each line the label that it took."""

    def __init__(self, found: Found) -> None:
        self.used = dict[Stroke, Label]()
        self._size = polylines.size([one.points for one in found.strokes])
        self._unused, self._shared = defaultdict[str, list[str]](list), 0
        tips = [one.root + one.web * np.array([0, 1e-6 * self._size]) for one in found.symbols]
        labels = self._with_grades([_led(one, found) for one in found.labels])
        rows, self._crosses = _stubs([one for one in found.strokes if not one.scantling.profile])
        drawn = {one: one for one in found.strokes if one.scantling.profile}
        self._assign(
            [one for one in labels if one.scantling.profile], rows | self._crosses | drawn, tips
        )
        sizes = Counter(rows.values())
        bars = {one for one, row in rows.items() if sizes[row] > 2 or one.scantling.profile}
        bars |= {one for one, stub in self._crosses.items() if stub in bars}
        plating = {
            one: one.entity for one in found.strokes if not (one in bars or one.scantling.profile)
        }
        for guessed in (False, True):
            own = [
                one
                for one in labels
                if one.scantling.thickness and one.scantling.guessed == guessed
            ]
            self._assign(own, plating)

    def remarks(self) -> Iterator[Remark]:
        if self.used:
            shared = f"; {self._shared} share that of a polyline or a row" * bool(self._shared)
            yield _LABELLED(count=len(self.used), shared=shared)
        if bare := {_told(one) for one in self.used.values() if one.scantling.guessed}:
            yield _BARE(count=len(bare), which=several(sorted(bare)))
        for why, own in self._unused.items():
            yield _UNUSED(count=len(own), why=why, which=several(own))

    def _with_grades(self, labels: Sequence[Label]) -> list[Label]:
        """A grade may be written under its thickness."""
        sized = [one for one in labels if one.scantling.sized]
        lines = shapely.STRtree([one.shape for one in sized])
        for grade in (one for one in labels if not one.scantling.sized):
            near = lines.query_nearest(grade.shape, 3 * grade.height or None)
            bare = [i for i in near if sized[i].scantling.material is None]
            for i in bare:
                own = replace(sized[i].scantling, material=grade.scantling.material, guessed=False)
                sized[i] = sized[i]._replace(scantling=own)
            if not bare:
                self._unused["give a grade, but no size"].append(_told(grade))
        return sized

    def _assign(
        self,
        labels: Sequence[Label],
        groups: Mapping[Stroke, Hashable],
        tips: Sequence[Points] = (),
    ) -> None:
        """A group with one label has it throughout: a polyline, or a row of like stiffeners.
        `tips` stand for the stiffeners that are blocks, whose labels are no line's."""
        strokes = list(groups)
        tree = shapely.STRtree(polylines.shapes([*(one.points for one in strokes), *tips]))
        of_group, own, perhaps = defaultdict(list), defaultdict(list), defaultdict(list)
        for label in labels:
            reach = max(_HEIGHTS * label.height, _REACH * self._size)
            near = tree.query(line := label.shape, "dwithin", reach)
            if (profile := label.scantling.profile) and parse_profile(profile).shape != FLAT_BAR:
                # Only a flat bar can be a face plate: any other line across a tip is its flange.
                near = (
                    near[[i >= len(strokes) or strokes[i] not in self._crosses for i in near]]
                    if len(near)
                    else near
                )
            shapes = tree.geometries[near]
            gaps = (
                shapely.distance(line, shapes)
                + shapely.distance(as_points([label.points[0]]), shapes)
            ) / 2
            close = near[np.argsort(gaps)][np.sort(gaps) <= _CLEARLY * gaps.min(initial=np.inf)]
            if (close >= len(strokes)).any():
                continue
            rivals = [strokes[i] for i in close]
            if len(rivals) == 1 and rivals[0].scantling == replace(label.scantling, material=None):
                # Its layer gives the size, and the label the grade.
                rivals[0].scantling = replace(
                    rivals[0].scantling, material=label.scantling.material
                )
            within_reach = [strokes[i] for i in near if i < len(strokes)]
            if why := _objection(label, rivals, groups, within_reach):
                self._unused[why] += [_told(label)] * (not label.scantling.guessed)
                for one in rivals:
                    perhaps[groups[one]].append(label)
            elif not rivals[0].scantling.sized:
                of_group[groups[rivals[0]]].append(label)
                own[rivals[0] if len(rivals) == 1 else None].append(label)
        self._unused = defaultdict(list, {why: told for why, told in self._unused.items() if told})
        for stroke in (one for one in strokes if not one.scantling.sized):
            choices = own.get(stroke) or of_group.get(groups[stroke], [])
            # A label that may be the group's shows that its lines may differ.
            doubts = [] if stroke in own else perhaps[groups[stroke]]
            if choices and len({label.scantling for label in (*choices, *doubts)}) == 1:
                self._take(stroke, choices[0])
                self._shared += stroke not in own

    def _take(self, stroke: Stroke, label: Label) -> None:
        material = stroke.scantling.material or label.scantling.material
        stroke.scantling, self.used[stroke] = replace(label.scantling, material=material), label


def _objection(
    label: Label,
    rivals: Sequence[Stroke],
    groups: Mapping[Stroke, Hashable],
    near: Sequence[Stroke],
) -> str:
    if not rivals:
        return "are near no line of their kind"
    if all(one.scantling.sized for one in rivals):
        agrees = any(_agrees(label.scantling, one.scantling) for one in near)
        return "" if agrees else "differ from the layer or block of their line"
    return (
        "lie as near to one line as to another" if len({groups[one] for one in rivals}) > 1 else ""
    )


def _agrees(label: Scantling, line: Scantling) -> bool:
    return replace(label, material=label.material or line.material) == line


def _led(label: Label, found: Found) -> Label:
    """A label at a leader's tail speaks of what its arrow points at."""
    gaps = polylines.distances([one[1] for one in found.leaders], label.shape)
    if not len(gaps) or gaps.min() > 2 * label.height:
        return label
    return label._replace(points=np.full(3, found.leaders[int(gaps.argmin())][0]))


def _stubs(strokes: Sequence[Stroke]) -> tuple[dict[Stroke, Hashable], dict[Stroke, Hashable]]:
    """The bare lines that may be webs, each with its row; and the lines across their tips."""
    bare = [one for one in strokes if not one.scantling.sized and len(one.points) == 2]
    ends = [point for one in bare for point in one.points]
    reach = np.repeat([_MEETS * one.length for one in bare], 2)
    met = defaultdict(list)
    for end, j in within(as_points(ends), polylines.shapes([one.points for one in strokes]), reach):
        if strokes[j] is not bare[end // 2]:
            met[end].append(strokes[j])
    rows, crosses = dict[Stroke, Hashable](), dict[Stroke, Hashable]()
    for end, hosts in met.items():
        stub, at_tip = bare[end // 2], met.get(end ^ 1, [])
        host = max(hosts, key=lambda one: one.length)
        tip = ends[end ^ 1]
        # A narrow strake goes on in line with its neighbour.
        onward = host.points[-1] - host.points[-2], host.points[1] - host.points[0]
        slant = min(abs(cross(way, tip - ends[end]) / way) for way in onward) / stub.length
        short = all(one.length < 1.5 * stub.length for one in at_tip)
        if (
            short
            and host.length > 1.5 * stub.length
            and (slant > _SLANT or _inside(host, ends[end]))
        ):
            side = cross(host.points[-1] - host.points[0], tip - ends[end]) > 0
            rows[stub] = host, bool(side), float(f"{stub.length:.3g}")
            crosses |= {one: stub for one in at_tip if not one.scantling.sized}
    return {one: row for one, row in rows.items() if one not in crosses}, crosses


def _inside(host: Stroke, point: complex) -> bool:
    return bool(np.abs(host.points[[0, -1]] - point).min() > _MEETS * host.length)
