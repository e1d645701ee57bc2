"""Assign the scantlings in labels to the nearby lines that have none."""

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
from hullcollapse.files.dxf.items import DrawingItems, ScantlingLabel, Stroke
from hullcollapse.files.dxf.scantlings import Scantling, contradicts_height, height_in
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.profile import FLAT_BAR
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.sections.joining.network import as_points

# A label belongs to its nearest line if the next line is this many times as far away.
_CLEARLY_NEARER = 1.3
# The maximum distance from a label to its line is the larger of this many text heights and this
# fraction of the size of the drawing.
_HEIGHTS, _REACH = 8, 0.04
# A line ends on another if it misses by less than this fraction of its length.
_MEETS = 0.08
# The sine of the minimum angle between plating and a web at the end of that plating.
_SLANT = 0.5
_DIFFER = "disagree with the layer or block of their line"

_LABELLED = FindingType(
    "taken-from-labels",
    NOTE,
    "`count` lines got their scantlings from labels",
    "The scantlings of {count:line} were read from labels{shared}.",
)
_UNUSED = FindingType(
    "left-out-labels",
    WARNING,
    "`count` labels were not used",
    "These labels were not used because they {why}: {which}.",
    "Check that the lines near these labels have the right scantlings.",
)
_BARE = FindingType(
    "assumed-thickness",
    WARNING,
    "`count` labels that are only a number were read as plate thicknesses",
    "Labels that are only a number, without PL, were read as plate thicknesses in mm: {which}.",
    "If these numbers are not thicknesses, the section is wrong. Check a plot of the section.",
)


def _described(label: ScantlingLabel) -> str:
    text = str(label.scantling) or label.scantling.name
    return f"{text!r} at ({label.points[0].real:.6g}, {label.points[0].imag:.6g})"


class Labelling:
    """Assigns the labels of a drawing to its lines. `used` maps each line to its label."""

    def __init__(self, found: DrawingItems) -> None:
        self.used = dict[Stroke, ScantlingLabel]()
        self._size = polylines.size([stroke.points for stroke in found.strokes])
        self._unused, self._shared = defaultdict[str, list[str]](list), 0
        # A stiffener that is drawn as a block is represented by the line of its web.
        self._blocks = {
            Stroke(
                symbol.web_line(1e-6 * self._size), symbol.layer, symbol, symbol.scantling
            ): symbol
            for symbol in found.symbols
        }
        placed = _at_arrows(found)
        labels = self._with_grades([label for label in placed if str(label.scantling)])
        rows, self._flanges = _possible_webs(
            [stroke for stroke in found.strokes if not stroke.scantling.profile]
        )
        drawn = {web: web for web in (*found.strokes, *self._blocks) if web.scantling.profile}
        self._assign(
            [label for label in labels if label.scantling.profile], rows | self._flanges | drawn
        )
        self._check_heights([label for label in placed if not str(label.scantling)], list(drawn))
        for web, symbol in self._blocks.items():
            symbol.scantling = web.scantling
        sizes = Counter(rows.values())
        stiffeners = {
            stroke for stroke, row in rows.items() if sizes[row] > 2 or stroke.scantling.profile
        }
        stiffeners |= {stroke for stroke, stub in self._flanges.items() if stub in stiffeners}
        # A block that is named like HP240 is a stiffener, even if a plate label is beside it.
        stiffeners |= {
            stroke
            for stroke in found.strokes
            if stroke.block and height_in(stroke.block.name) and not stroke.scantling.sized
        }
        plating = {
            stroke: stroke.entity
            for stroke in found.strokes
            if not (stroke in stiffeners or stroke.scantling.profile)
        }
        for guessed in (False, True):
            plate_labels = [
                label
                for label in labels
                if label.scantling.thickness and label.scantling.guessed == guessed
            ]
            self._assign(plate_labels, plating)

    def findings(self) -> Iterator[Finding]:
        if self.used:
            shared = ""
            if self._shared:
                shared = (
                    f"; for {self._shared} of them, the label is on another part of the same "
                    "polyline or row of stiffeners"
                )
            yield _LABELLED(count=len(self.used), shared=shared)
        if bare := {_described(label) for label in self.used.values() if label.scantling.guessed}:
            yield _BARE(count=len(bare), which=several(sorted(bare)))
        for why, unused in self._unused.items():
            yield _UNUSED(count=len(unused), why=why, which=several(unused))

    def _with_grades(self, labels: Sequence[ScantlingLabel]) -> list[ScantlingLabel]:
        """Return the labels with a size, each combined with a grade that is written next to it."""
        sized = [label for label in labels if label.scantling.sized]
        grades = [label for label in labels if not label.scantling.sized]
        if not grades:
            return sized
        lines = np.array([label.shape for label in sized], object)
        shapes = np.array([grade.shape for grade in grades], object)
        grade_of, line_of = crowding.pairs(shapes, lines, [3 * grade.height for grade in grades]).T
        gaps, smallest = (
            shapely.distance(shapes[grade_of], lines[line_of]),
            np.full(len(grades), np.inf),
        )
        np.minimum.at(smallest, grade_of, gaps)
        nearest, used = gaps == smallest[grade_of], set()
        for index, line in zip(grade_of[nearest], line_of[nearest], strict=True):
            if sized[line].scantling.material is None:
                material = grades[index].scantling.material
                graded = replace(sized[line].scantling, material=material, guessed=False)
                sized[line] = sized[line]._replace(scantling=graded)
                used.add(index)
        for index, grade in enumerate(grades):
            if index not in used:
                self._unused["give a grade but no size"].append(_described(grade))
        return sized

    def _assign(self, labels: Sequence[ScantlingLabel], groups: Mapping[Stroke, Hashable]) -> None:
        """Assign labels to lines.

        A group is a polyline, or a row of identical stiffeners. If a group has only one label, the
        label applies to all its lines.
        """
        # One label for each size: the labels of each group, of each line, and the ambiguous labels
        # that may belong to each group.
        of_group, of_line, ambiguous = (
            defaultdict[Hashable, dict[Scantling, ScantlingLabel]](dict) for _ in range(3)
        )
        lines = _Lines(list(groups))
        # Only a flat bar can be a face plate: any other line across a web's tip is a flange.
        webs = _Lines([stroke for stroke in groups if stroke not in self._flanges])
        flanged = [label for label in labels if _is_flanged(label.scantling)]
        flat = [label for label in labels if not _is_flanged(label.scantling)]
        for label, candidates in (
            *webs.nearest(flanged, self._reach),
            *lines.nearest(flat, self._reach),
        ):
            size = replace(label.scantling, material=None)
            if len(candidates) == 1 and candidates[0].scantling == size:
                # The line's layer or block gives the size, and the label gives the grade.
                candidates[0].scantling = replace(
                    candidates[0].scantling, material=label.scantling.material
                )
            if any(
                web in self._blocks and _agrees(label.scantling, web.scantling)
                for web in candidates
            ):
                continue
            if why := self._objection(label, candidates, groups, lines):
                if not label.scantling.guessed:
                    self._unused[why].append(_described(label))
                for stroke in candidates:
                    ambiguous[groups[stroke]].setdefault(label.scantling, label)
            elif not candidates[0].scantling.sized:
                of_group[groups[candidates[0]]].setdefault(label.scantling, label)
                if len(candidates) == 1:
                    of_line[candidates[0]].setdefault(label.scantling, label)
        for stroke, group in groups.items():
            choices = of_line.get(stroke) or of_group.get(group, {})
            if stroke.scantling.sized or len(choices) != 1:
                continue
            # An ambiguous label with another size means that the lines of the group may differ.
            if stroke in of_line or ambiguous[group].keys() <= choices.keys():
                self._apply(stroke, *choices.values())
                self._shared += stroke not in of_line

    def _check_heights(self, labels: Sequence[ScantlingLabel], webs: Sequence[Stroke]) -> None:
        """Report each label that gives only a height, if its stiffener's height differs."""
        for label, candidates in _Lines(webs).nearest(
            labels, lambda label: _HEIGHTS * label.height
        ):
            text = label.scantling.name
            if candidates and all(contradicts_height(text, web.scantling) for web in candidates):
                self._unused[_DIFFER].append(_described(label))

    def _reach(self, label: ScantlingLabel) -> float:
        return max(_HEIGHTS * label.height, _REACH * self._size)

    def _objection(
        self,
        label: ScantlingLabel,
        candidates: Sequence[Stroke],
        groups: Mapping[Stroke, Hashable],
        lines: "_Lines",
    ) -> str:
        """Return why the label cannot be used, or "" if it can be or only repeats a layer."""
        if not candidates:
            return "are not near a matching plate or stiffener line"
        if all(stroke.scantling.sized for stroke in candidates):
            # A text may describe a line that is not its nearest; a leader is unambiguous.
            exact = label.points[1] == label.points[2] or any(
                web in self._blocks for web in candidates
            )
            near = (
                candidates
                if exact
                else chain(candidates, lines.matching(label, self._reach(label)))
            )
            if any(_agrees(label.scantling, stroke.scantling) for stroke in near):
                return ""
            return _DIFFER
        if len({groups[stroke] for stroke in candidates}) > 1:
            return "are about equally close to two lines"
        return ""

    def _apply(self, stroke: Stroke, label: ScantlingLabel) -> None:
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
        for scantling, same_size in indices.items():
            tree = shapely.STRtree(self._tree.geometries[same_size])
            trees[replace(scantling, material=None)][scantling.material] = same_size, tree
        return trees

    def matching(self, label: ScantlingLabel, reach: float) -> Iterator[Stroke]:
        """Yield the lines within reach that have the label's size, and no other material."""
        size, wanted = replace(label.scantling, material=None), label.scantling.material
        for material, (indices, tree) in self._by_size.get(size, {}).items():
            if wanted is None or material in (None, wanted):
                for near in tree.query(label.shape, "dwithin", reach):
                    yield self._strokes[indices[near]]

    def nearest(
        self, labels: Sequence[ScantlingLabel], reach_of: Callable[[ScantlingLabel], float]
    ) -> Iterator[tuple[ScantlingLabel, list[Stroke]]]:
        """Yield each label with its nearest line, and any other that is not clearly farther."""
        candidates = defaultdict(list)
        if labels and self._strokes:
            shapes, lines = np.array([label.shape for label in labels]), self._tree.geometries
            points = as_points([label.points[0] for label in labels])

            def gaps(label: Any, line: Any) -> Any:
                to_text = shapely.distance(shapes[label], lines[line])
                return (to_text + shapely.distance(points[label], lines[line])) / 2

            # The gap to any one line bounds the search, so it does not grow with the drawing.
            bound = _CLEARLY_NEARER * gaps(*self._tree.query_nearest(shapes, all_matches=False))
            reach = np.minimum(bound * (1 + 1e-9), [reach_of(label) for label in labels])
            near, line = crowding.pairs(shapes, lines, reach).T
            apart, smallest = gaps(near, line), np.full(len(labels), np.inf)
            np.minimum.at(smallest, near, apart)
            for pair in np.argsort(apart, kind="stable"):
                if apart[pair] <= _CLEARLY_NEARER * smallest[near[pair]]:
                    candidates[near[pair]].append(self._strokes[line[pair]])
        return ((label, candidates[index]) for index, label in enumerate(labels))


def _is_flanged(scantling: Scantling) -> bool:
    return bool(scantling.profile and parse_profile(scantling.profile).shape != FLAT_BAR)


def _agrees(label: Scantling, line: Scantling) -> bool:
    return replace(label, material=label.material or line.material) == line


def _at_arrows(found: DrawingItems) -> list[ScantlingLabel]:
    """Return the labels, with each label at the tail of a leader moved to its arrowhead."""
    labels = list(found.labels)
    if labels and found.leaders:
        tails = shapely.STRtree(as_points([leader[1] for leader in found.leaders]))
        shapes = [label.shape for label in labels]
        nearest, gaps = tails.query_nearest(shapes, return_distance=True, all_matches=False)
        for index, leader, gap in zip(*nearest, gaps, strict=True):
            if gap <= 2 * labels[index].height:
                labels[index] = labels[index]._replace(points=np.full(3, found.leaders[leader][0]))
    return labels


def _possible_webs(
    strokes: Sequence[Stroke],
) -> tuple[dict[Stroke, Hashable], dict[Stroke, Hashable]]:
    """Find the lines without scantlings that may be the webs and flanges of stiffeners.

    Returns each web with a key for its row, and each line across the tip of a web with that web.
    """
    bare = [stroke for stroke in strokes if not stroke.scantling.sized and len(stroke.points) == 2]
    ends = [point for stroke in bare for point in stroke.points]
    reach = np.repeat([_MEETS * stroke.length for stroke in bare], 2)
    met = defaultdict(list)
    lines = polylines.shapes([stroke.points for stroke in strokes]) if bare else []
    for end, j in crowding.pairs(as_points(ends), lines, reach, allowance=3).tolist():
        if strokes[j] is not bare[end // 2]:
            met[end].append(strokes[j])
    rows, flanges = dict[Stroke, Hashable](), dict[Stroke, Hashable]()
    for end, hosts in met.items():
        stub, at_tip = bare[end // 2], met.get(end ^ 1, [])
        host = max(hosts, key=lambda stroke: stroke.length)
        tip = ends[end ^ 1]
        # A short line that continues in line with its neighbour is a narrow strake, not a web.
        onward = host.points[-1] - host.points[-2], host.points[1] - host.points[0]
        slant = (
            min(abs(cross(direction, tip - ends[end]) / direction) for direction in onward)
            / stub.length
        )
        short = all(stroke.length < 1.5 * stub.length for stroke in at_tip)
        if (
            short
            and host.length > 1.5 * stub.length
            and (slant > _SLANT or _inside(host, ends[end]))
        ):
            side = cross(host.points[-1] - host.points[0], tip - ends[end]) > 0
            rows[stub] = host, bool(side), float(f"{stub.length:.3g}")
            flanges |= {stroke: stub for stroke in at_tip if not stroke.scantling.sized}
    return {stroke: row for stroke, row in rows.items() if stroke not in flanges}, flanges


def _inside(host: Stroke, point: complex) -> bool:
    return bool(np.abs(host.points[[0, -1]] - point).min() > _MEETS * host.length)
