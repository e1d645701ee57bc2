"""Place each stiffener on its panel, and group the stiffeners into evenly spaced rows."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from hullcollapse.files.cad import crowding
from hullcollapse.files.cad.plating.fitting import tidy
from hullcollapse.files.cad.plating.outline import Outline
from hullcollapse.files.cad.tracing import Keys, TracedStiffener
from hullcollapse.files.cad.wording import named_at, several
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.stiffeners import MAX_WEB_INCLINATION, WEB_AXES
from hullcollapse.sections.joining.network import NEAR, as_points
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.layout.stiffener_positions import facing

# A web that is inclined by less than this, in degrees, is perpendicular to its plating.
_SQUARE = 1.0

_UNATTACHED = FindingType(
    "left-out-stiffeners-adrift",
    WARNING,
    "`count` stiffeners are not attached to any plating",
    "Stiffeners that touch no plating, or whose web lies along it, were left out "
    "({count:stiffener}): {places}.",
    "If they belong to the section, the result is too low. Add them to the section.",
)
_TWICE = FindingType(
    "left-out-stiffeners-twice",
    WARNING,
    "`count` stiffeners are in the same place as another; a note if their profiles are equal",
    "Stiffeners that are in the same place as another were left out ({count:stiffener}): {places}.",
    "Check that the right stiffener was kept.",
)


class PlacedStiffener(NamedTuple):
    """A stiffener on a panel.

    `along` is its distance along the panel, in mm. `normal` is that of the plate face it is on.
    """

    along: float
    normal: complex
    stiffener: TracedStiffener

    @property
    def lean(self) -> float:
        """The angle between the web and the normal of the plating, in degrees."""
        return math.degrees(cmath.phase(self.stiffener.web / self.normal))


def place_stiffeners(
    stiffeners: Sequence[TracedStiffener], outlines: Sequence[Outline]
) -> tuple[dict[Outline, list[PlacedStiffener]], list[Finding]]:
    """Return the stiffeners of each panel, and the findings on those that were left out."""
    stiffeners, copies = crowding.without_copies(
        stiffeners, attrgetter("root", "web", "profile", "material")
    )
    roots, choices = as_points([stiffener.root for stiffener in stiffeners]), defaultdict(list)
    lines = np.array([outline.shape for outline in outlines], object)
    for j, i in crowding.pairs(
        lines, roots, [NEAR * outline.length_scale for outline in outlines]
    ).tolist():
        stiffener, outline = stiffeners[i], outlines[j]
        left = 1j * outline.line.place(along := outline.along(stiffener.root))[1]
        candidate = PlacedStiffener(
            along, left if dot(left, stiffener.web) > 0 else -left, stiffener
        )
        lean, is_corrugated = abs(candidate.lean), outline.run[0].of_panel.get("corrugated")
        if lean <= MAX_WEB_INCLINATION + 1e-6 and not is_corrugated:
            # Prefer the nearest panel, then the one that the source names, then the least lean.
            apart = int(roots[i].distance(lines[j]) / outline.length_scale + 0.4)
            choices[i].append((apart, stiffener.owner != outline.run[0].owner, lean, j, candidate))
    on_panel: dict[Outline, list[PlacedStiffener]] = {outline: [] for outline in outlines}
    twins = _duplicates(stiffeners, roots, set(choices))
    for i, candidates in choices.items():
        if i not in twins:
            *_, j, best = min(candidates)
            on_panel[outlines[j]].append(best)
    findings = []
    if unattached := [stiffener for i, stiffener in enumerate(stiffeners) if i not in choices]:
        findings.append(_UNATTACHED(count=len(unattached), places=_places(unattached)))
    if duplicates := [*copies, *(stiffeners[i] for i in sorted(twins))]:
        finding = _TWICE(count=len(duplicates), places=_places(duplicates))
        identical = all(stiffeners[i].sizes == stiffeners[j].sizes for i, j in twins.items())
        findings.append(finding.as_note() if identical else finding)
    return on_panel, findings


def _places(stiffeners: Sequence[TracedStiffener]) -> str:
    return several(
        f"{stiffener.profile}, {named_at(stiffener.name, stiffener.root)}"
        for stiffener in stiffeners
    )


def _duplicates(
    stiffeners: Sequence[TracedStiffener], roots: np.ndarray, attached: set[int]
) -> dict[int, int]:
    """Map each duplicate to an earlier stiffener within a web thickness of it, on the same face."""
    reach = [
        0.0 if stiffener.sizes.solid else 1.1 * stiffener.sizes.web_thickness
        for stiffener in stiffeners
    ]
    pairs = crowding.pairs(roots, roots, reach, allowance=3).tolist()
    return {
        i: j
        for i, j in pairs
        if j < i and {i, j} <= attached and dot(stiffeners[i].web, stiffeners[j].web) > 0.8
    }


def groups(outline: Outline, on_panel: Sequence[PlacedStiffener], half: bool) -> Iterator[Keys]:
    """Yield the panel's `stiffeners`, as in a section file."""
    by_keys: dict[str, tuple[Keys, list[float]]] = {}
    for placed in sorted(on_panel, key=lambda placed: placed.along):
        keys = _keys(outline, placed, half)
        by_keys.setdefault(repr(keys), (keys, []))[1].append(placed.along)
    for keys, along in by_keys.values():
        for row in _rows(outline, along):
            yield {"profile": keys["profile"], "side": keys["side"]} | row | keys


def _keys(outline: Outline, placed: PlacedStiffener, half: bool) -> Keys:
    stiffener, sizes = placed.stiffener, placed.stiffener.sizes
    _, tangent = outline.line.place(placed.along)
    off_centre = abs(stiffener.root.real) > outline.length_scale
    keys: Keys = {
        "profile": stiffener.profile,
        "side": _side(stiffener.root, tangent, placed.normal, off_centre),
    }
    square = 0.01 if outline.run[0].exact else _SQUARE
    if abs(placed.lean) > square and not (sizes.solid or sizes.toe_width):
        axes = (word for word, axis in WEB_AXES.items() if abs((stiffener.web / axis).imag) < 1e-3)
        keys["angle"] = next(axes, round(placed.lean, 1))
    if sizes.one_sided and abs((stiffener.flange / stiffener.web).imag) > 0.5:
        keys["flange"] = _side(stiffener.root, stiffener.web, stiffener.flange, off_centre and half)
    return keys | {"material": stiffener.material} | stiffener.of_group


def _side(root: complex, along: complex, wanted: complex, from_centre: bool) -> str:
    """Return the simplest word for the side of a line that faces the direction `wanted`."""
    across = ["inboard", "outboard"] if from_centre else ["port", "starboard"]
    words = ["up", "down"] if abs(along.real) > abs(along.imag) else across
    return max(words, key=lambda word: dot(facing(word, root, along, 0.0) or 0j, wanted))


def _rows(outline: Outline, along: list[float]) -> Iterator[Keys]:
    """Yield a row for three or more positions at one spacing, and then a list of the others."""
    rest: list[float] = []
    start = 0
    while start < len(along):
        count = _evenly_spaced(along, start, outline.tolerance)
        if count < 3:
            rest.append(along[start])
            start += 1
            continue
        first, last = tidy(along[start], outline.rounding), along[start + count - 1]
        spacing = tidy((last - first) / (count - 1), outline.rounding / count)
        yield {"first": first, "spacing": spacing, "count": count}
        start += count
    if rest:
        yield {"at": [tidy(position, outline.rounding) for position in rest]}


def _evenly_spaced(along: Sequence[float], start: int, tolerance: float) -> int:
    """Return how many positions from `start` on lie within the tolerance of one even spacing."""
    min_spacing, max_spacing = -math.inf, math.inf
    for steps in range(1, len(along) - start):
        distance = along[start + steps] - along[start]
        if not min_spacing <= distance / steps <= max_spacing:
            return steps
        min_spacing = max(min_spacing, (distance - tolerance) / steps)
        max_spacing = min(max_spacing, (distance + tolerance) / steps)
    return len(along) - start
