"""Stand each longitudinal on its panel, and group them into rows."""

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

# In degrees: a web that leans less is square to its plating.
_SQUARE = 1.0

_ADRIFT = FindingType(
    "left-out-stiffeners-adrift",
    WARNING,
    "`count` longitudinals stand on no plating",
    "Left out, since they stand on no plating or lie along it: {count:longitudinal}, {places}.",
    "If they belong to the section, the result is too low: add them to the file.",
)
_TWICE = FindingType(
    "left-out-stiffeners-twice",
    WARNING,
    "`count` longitudinals stand where another does; a note if both are alike",
    "Left out, since another stands there: {count:longitudinal}, {places}.",
    "See that the right one was kept.",
)


class Stood(NamedTuple):
    """`normal` is that of the face that it stands on."""

    along: float
    normal: complex
    bar: TracedStiffener

    @property
    def lean(self) -> float:
        return math.degrees(cmath.phase(self.bar.web / self.normal))


def stand(
    bars: Sequence[TracedStiffener], outlines: Sequence[Outline]
) -> tuple[dict[Outline, list[Stood]], list[Finding]]:
    bars, copies = crowding.without_copies(bars, attrgetter("root", "web", "profile", "material"))
    roots, choices = as_points([bar.root for bar in bars]), defaultdict(list)
    lines = np.array([one.shape for one in outlines], object)
    for j, i in crowding.pairs(lines, roots, [NEAR * one.gauge for one in outlines]).tolist():
        bar, outline = bars[i], outlines[j]
        left = 1j * outline.line.place(along := outline.along(bar.root))[1]
        one = Stood(along, left if dot(left, bar.web) > 0 else -left, bar)
        if abs(one.lean) <= MAX_WEB_INCLINATION + 1e-6 and not outline.run[0].of_panel.get(
            "corrugated"
        ):
            apart = int(roots[i].distance(lines[j]) / outline.gauge + 0.4)
            choices[i].append((apart, bar.owner != outline.run[0].owner, abs(one.lean), j, one))
    stood: dict[Outline, list[Stood]] = {one: [] for one in outlines}
    twins = _twins(bars, roots, set(choices))
    for i, own in choices.items():
        if i not in twins:
            *_, j, one = min(own)
            stood[outlines[j]].append(one)
    findings = []
    if adrift := [bar for i, bar in enumerate(bars) if i not in choices]:
        findings.append(_ADRIFT(count=len(adrift), places=_places(adrift)))
    if twice := [*copies, *(bars[i] for i in sorted(twins))]:
        finding = _TWICE(count=len(twice), places=_places(twice))
        alike = all(bars[i].sizes == bars[j].sizes for i, j in twins.items())
        findings.append(finding.as_note() if alike else finding)
    return stood, findings


def _places(bars: Sequence[TracedStiffener]) -> str:
    return several(f"{bar.profile}, {named_at(bar.name, bar.root)}" for bar in bars)


def _twins(
    bars: Sequence[TracedStiffener], roots: np.ndarray, standing: set[int]
) -> dict[int, int]:
    """Each that stands within a web's thickness of an earlier one, on the same face."""
    reach = [1.1 * bar.sizes.web_thickness * (not bar.sizes.solid) for bar in bars]
    pairs = crowding.pairs(roots, roots, reach, allowance=3).tolist()
    return {
        i: j
        for i, j in pairs
        if j < i and {i, j} <= standing and dot(bars[i].web, bars[j].web) > 0.8
    }


def groups(outline: Outline, stood: Sequence[Stood], half: bool) -> Iterator[Keys]:
    """As the file's `stiffeners`."""
    alike: dict[str, tuple[Keys, list[float]]] = {}
    for one in sorted(stood, key=lambda one: one.along):
        keys = _keys(outline, one, half)
        alike.setdefault(repr(keys), (keys, []))[1].append(one.along)
    for keys, along in alike.values():
        for placed in _rows(outline, along):
            yield {"profile": keys["profile"], "side": keys["side"]} | placed | keys


def _keys(outline: Outline, one: Stood, half: bool) -> Keys:
    bar, sizes = one.bar, one.bar.sizes
    _, tangent = outline.line.place(one.along)
    aside = abs(bar.root.real) > outline.gauge
    keys: Keys = {"profile": bar.profile, "side": _side(bar.root, tangent, one.normal, aside)}
    square = 0.01 if outline.run[0].exact else _SQUARE
    if abs(one.lean) > square and not (sizes.solid or sizes.toe_width):
        axes = (word for word, axis in WEB_AXES.items() if abs((bar.web / axis).imag) < 1e-3)
        keys["angle"] = next(axes, round(one.lean, 1))
    if sizes.one_sided and abs((bar.flange / bar.web).imag) > 0.5:
        keys["flange"] = _side(bar.root, bar.web, bar.flange, aside and half)
    return keys | {"material": bar.material} | bar.of_group


def _side(root: complex, along: complex, wanted: complex, from_centre: bool) -> str:
    """The plainest word for one side of a line."""
    across = ["inboard", "outboard"] if from_centre else ["port", "starboard"]
    words = ["up", "down"] if abs(along.real) > abs(along.imag) else across
    return max(words, key=lambda word: dot(facing(word, root, along, 0.0) or 0j, wanted))


def _rows(outline: Outline, along: list[float]) -> Iterator[Keys]:
    """Three or more at one spacing are a row, and the rest are listed."""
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
        yield {"at": [tidy(one, outline.rounding) for one in rest]}


def _evenly_spaced(along: Sequence[float], start: int, tolerance: float) -> int:
    """Return how many positions from `start` on lie within the tolerance of one even spacing."""
    least, most = -math.inf, math.inf
    for steps in range(1, len(along) - start):
        distance = along[start + steps] - along[start]
        if not least <= distance / steps <= most:
            return steps
        least = max(least, (distance - tolerance) / steps)
        most = min(most, (distance + tolerance) / steps)
    return len(along) - start
