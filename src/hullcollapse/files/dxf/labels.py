"""Give the lines that have no scantlings those of the labels beside them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
import shapely

from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.polylines import cross
from hullcollapse.files.cad.wording import several
from hullcollapse.files.dxf.found import Found, Label, Stroke
from hullcollapse.files.dxf.scantlings import Scantling, contradicts_height, height_in
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.profile import FLAT_BAR
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.sections.joining.network import as_points

# A label is its nearest line's if the next is so many times as far.
_CLEARLY = 1.3
# It reaches so many of its heights, or this share of the drawing if that is more.
_HEIGHTS, _REACH = 8, 0.04
# A line ends on another if it misses by less than this share of its own length.
_MEETS = 0.08
# The sine of the least angle between a web and the plating that it ends.
_SLANT = 0.5
_DIFFER = "differ from the layer or block of their line"

_LABELLED = FindingType(
    "taken-from-labels",
    NOTE,
    "`count` lines took their scantlings from labels",
    "Labels gave the scantlings of {count:line}{shared}.",
)
_UNUSED = FindingType(
    "left-out-labels",
    WARNING,
    "`count` labels were not used",
    "Labels that {why} were not used: {which}.",
    "See that the lines there have the right scantlings.",
)
_BARE = FindingType(
    "assumed-thickness",
    WARNING,
    "`count` bare numbers were taken for thicknesses",
    "Numbers with no PL before them were taken for thicknesses in mm: {which}.",
    "If they are something else, the result is wrong: see the plot.",
)


def _told(label: Label) -> str:
    text = str(label.scantling) or label.scantling.name
    return f"{text!r} at ({label.points[0].real:.6g}, {label.points[0].imag:.6g})"


class Labelling:
    """`used` has for each line the label that it took."""

    def __init__(self, found: Found) -> None:
        self.used = dict[Stroke, Label]()
        self._size = polylines.size([one.points for one in found.strokes])
        self._unused, self._shared = defaultdict[str, list[str]](list), 0
        # A stiffener that is a block takes part as the line of its web.
        self._blocks = {
            Stroke(
                symbol.web_line(1e-6 * self._size), symbol.layer, symbol, symbol.scantling
            ): symbol
            for symbol in found.symbols
        }
        placed = _at_arrows(found)
        labels = self._with_grades([label for label in placed if str(label.scantling)])
        rows, self._crosses = _stubs([one for one in found.strokes if not one.scantling.profile])
        drawn = {web: web for web in (*found.strokes, *self._blocks) if web.scantling.profile}
        self._assign(
            [label for label in labels if label.scantling.profile], rows | self._crosses | drawn
        )
        self._check_heights([label for label in placed if not str(label.scantling)], list(drawn))
        for web, symbol in self._blocks.items():
            symbol.scantling = web.scantling
        sizes = Counter(rows.values())
        bars = {one for one, row in rows.items() if sizes[row] > 2 or one.scantling.profile}
        bars |= {one for one, stub in self._crosses.items() if stub in bars}
        # A block that is named like HP240 is a stiffener, whatever plate's label is beside it.
        bars |= {
            stroke
            for stroke in found.strokes
            if stroke.block and height_in(stroke.block.name) and not stroke.scantling.sized
        }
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

    def findings(self) -> Iterator[Finding]:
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
        grades = [label for label in labels if not label.scantling.sized]
        if not grades:
            return sized
        lines = np.array([label.shape for label in sized], object)
        shapes = np.array([grade.shape for grade in grades], object)
        grade_of, line_of = crowding.pairs(shapes, lines, [3 * grade.height for grade in grades]).T
        gaps, least = (
            shapely.distance(shapes[grade_of], lines[line_of]),
            np.full(len(grades), np.inf),
        )
        np.minimum.at(least, grade_of, gaps)
        nearest, used = gaps == least[grade_of], set()
        for index, line in zip(grade_of[nearest], line_of[nearest], strict=True):
            if sized[line].scantling.material is None:
                material = grades[index].scantling.material
                graded = replace(sized[line].scantling, material=material, guessed=False)
                sized[line] = sized[line]._replace(scantling=graded)
                used.add(index)
        for index, grade in enumerate(grades):
            if index not in used:
                self._unused["give a grade, but no size"].append(_told(grade))
        return sized

    def _assign(self, labels: Sequence[Label], groups: Mapping[Stroke, Hashable]) -> None:
        """A group with one label has it throughout: a polyline, or a row of like stiffeners."""
        # Each holds one label for each size: those of a group, of a line, and perhaps of a group.
        of_group, of_line, perhaps = (
            defaultdict[Hashable, dict[Scantling, Label]](dict) for _ in range(3)
        )
        lines = _Lines(list(groups))
        # Only a flat bar can be a face plate: any other line across a tip is its flange.
        webs = _Lines([stroke for stroke in groups if stroke not in self._crosses])
        flanged = [label for label in labels if _is_flanged(label.scantling)]
        flat = [label for label in labels if not _is_flanged(label.scantling)]
        for label, rivals in (
            *webs.nearest(flanged, self._reach),
            *lines.nearest(flat, self._reach),
        ):
            size = replace(label.scantling, material=None)
            if len(rivals) == 1 and rivals[0].scantling == size:
                # Its layer or block gives the size, and the label the grade.
                rivals[0].scantling = replace(
                    rivals[0].scantling, material=label.scantling.material
                )
            if any(
                web in self._blocks and _agrees(label.scantling, web.scantling) for web in rivals
            ):
                continue
            if why := self._objection(label, rivals, groups, lines):
                if not label.scantling.guessed:
                    self._unused[why].append(_told(label))
                for stroke in rivals:
                    perhaps[groups[stroke]].setdefault(label.scantling, label)
            elif not rivals[0].scantling.sized:
                of_group[groups[rivals[0]]].setdefault(label.scantling, label)
                if len(rivals) == 1:
                    of_line[rivals[0]].setdefault(label.scantling, label)
        for stroke, group in groups.items():
            choices = of_line.get(stroke) or of_group.get(group, {})
            if stroke.scantling.sized or len(choices) != 1:
                continue
            # A label that may be the group's shows that its lines may differ.
            if stroke in of_line or perhaps[group].keys() <= choices.keys():
                self._take(stroke, *choices.values())
                self._shared += stroke not in of_line

    def _check_heights(self, labels: Sequence[Label], webs: Sequence[Stroke]) -> None:
        """Report each label that gives only a height, if its stiffener has another."""
        for label, rivals in _Lines(webs).nearest(labels, lambda label: _HEIGHTS * label.height):
            text = label.scantling.name
            if rivals and all(contradicts_height(text, web.scantling) for web in rivals):
                self._unused[_DIFFER].append(_told(label))

    def _reach(self, label: Label) -> float:
        return max(_HEIGHTS * label.height, _REACH * self._size)

    def _objection(
        self,
        label: Label,
        rivals: Sequence[Stroke],
        groups: Mapping[Stroke, Hashable],
        lines: "_Lines",
    ) -> str:
        """Return why the label cannot be used, or "" if it can be or only repeats a layer."""
        if not rivals:
            return "are near no line of their kind"
        if all(stroke.scantling.sized for stroke in rivals):
            # A text may describe a line that is not its nearest; an arrow leaves no such doubt.
            exact = label.points[1] == label.points[2] or any(web in self._blocks for web in rivals)
            near = rivals if exact else chain(rivals, lines.alike(label, self._reach(label)))
            if any(_agrees(label.scantling, stroke.scantling) for stroke in near):
                return ""
            return _DIFFER
        if len({groups[stroke] for stroke in rivals}) > 1:
            return "lie as near to one line as to another"
        return ""

    def _take(self, stroke: Stroke, label: Label) -> None:
        material = stroke.scantling.material or label.scantling.material
        stroke.scantling, self.used[stroke] = replace(label.scantling, material=material), label


class _Lines:
    """The lines that a label may describe."""

    def __init__(self, strokes: Sequence[Stroke]) -> None:
        self._strokes = strokes
        self._tree = shapely.STRtree(polylines.shapes([stroke.points for stroke in strokes]))

    @cached_property
    def _by_size(self) -> dict[Scantling, dict[object, tuple[list[int], shapely.STRtree]]]:
        """The indices and the tree of the lines of each size and material."""
        indices = defaultdict(list)
        for index, stroke in enumerate(self._strokes):
            indices[stroke.scantling].append(index)
        trees = defaultdict[Scantling, dict[object, tuple[list[int], shapely.STRtree]]](dict)
        for scantling, alike in indices.items():
            tree = shapely.STRtree(self._tree.geometries[alike])
            trees[replace(scantling, material=None)][scantling.material] = alike, tree
        return trees

    def alike(self, label: Label, reach: float) -> Iterator[Stroke]:
        """Yield the lines within reach that have the label's size, and no other material."""
        size, wanted = replace(label.scantling, material=None), label.scantling.material
        for material, (indices, tree) in self._by_size.get(size, {}).items():
            if wanted is None or material in (None, wanted):
                for near in tree.query(label.shape, "dwithin", reach):
                    yield self._strokes[indices[near]]

    def nearest(
        self, labels: Sequence[Label], reach_of: Callable[[Label], float]
    ) -> Iterator[tuple[Label, list[Stroke]]]:
        """Yield each label with its nearest line, and any other that is not clearly farther."""
        rivals = defaultdict(list)
        if labels and self._strokes:
            shapes, lines = np.array([label.shape for label in labels]), self._tree.geometries
            points = as_points([label.points[0] for label in labels])

            def gaps(label: Any, line: Any) -> Any:
                to_text = shapely.distance(shapes[label], lines[line])
                return (to_text + shapely.distance(points[label], lines[line])) / 2

            # The gap to any one line bounds the search, so it does not grow with the drawing.
            bound = _CLEARLY * gaps(*self._tree.query_nearest(shapes, all_matches=False))
            reach = np.minimum(bound * (1 + 1e-9), [reach_of(label) for label in labels])
            near, line = crowding.pairs(shapes, lines, reach).T
            apart, least = gaps(near, line), np.full(len(labels), np.inf)
            np.minimum.at(least, near, apart)
            for pair in np.argsort(apart, kind="stable"):
                if apart[pair] <= _CLEARLY * least[near[pair]]:
                    rivals[near[pair]].append(self._strokes[line[pair]])
        return ((label, rivals[index]) for index, label in enumerate(labels))


def _is_flanged(scantling: Scantling) -> bool:
    return bool(scantling.profile and parse_profile(scantling.profile).shape != FLAT_BAR)


def _agrees(label: Scantling, line: Scantling) -> bool:
    return replace(label, material=label.material or line.material) == line


def _at_arrows(found: Found) -> list[Label]:
    """Return the labels, with each that stands at a leader's tail moved to the leader's arrow."""
    labels = list(found.labels)
    if labels and found.leaders:
        tails = shapely.STRtree(as_points([leader[1] for leader in found.leaders]))
        shapes = [label.shape for label in labels]
        nearest, gaps = tails.query_nearest(shapes, return_distance=True, all_matches=False)
        for index, leader, gap in zip(*nearest, gaps, strict=True):
            if gap <= 2 * labels[index].height:
                labels[index] = labels[index]._replace(points=np.full(3, found.leaders[leader][0]))
    return labels


def _stubs(strokes: Sequence[Stroke]) -> tuple[dict[Stroke, Hashable], dict[Stroke, Hashable]]:
    """The bare lines that may be webs, each with its row; and the lines across their tips."""
    bare = [one for one in strokes if not one.scantling.sized and len(one.points) == 2]
    ends = [point for one in bare for point in one.points]
    reach = np.repeat([_MEETS * one.length for one in bare], 2)
    met = defaultdict(list)
    lines = polylines.shapes([stroke.points for stroke in strokes]) if bare else []
    for end, j in crowding.pairs(as_points(ends), lines, reach, allowance=3).tolist():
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
