"""Take each plate once, and refuse plating that is too tangled to be a section."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from hullcollapse.errors import InputError
from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.plating.strips import without
from hullcollapse.files.cad.tracing import Strip
from hullcollapse.files.cad.wording import named_at, place, several
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.sections.joining.network import NEAR
from hullcollapse.utilities import limits

# In thicknesses: lines this near are one plate, or its two faces.
SAME_PLATE = 1.1
# The most by which they slant to each other; and where one only laps the end of the other.
_PARALLEL, _LAPPING = 0.02, 0.1

_TWICE = FindingType(
    "left-out-plating-twice",
    WARNING,
    "plating lies on other plating in `count` places; a note if both are alike, or just lap",
    "Plating that lies on other plating was taken once: {places}.",
    "If one is a doubler, or the thickness that was kept is the wrong one, mend the file.",
)


def refuse_too_many(count: int) -> None:
    """Raise InputError if so many lines of plating are more than an import takes."""
    if count > limits.IMPORTED_PLATE_LINES:
        raise InputError(
            f"has {count:,} lines of plating, more than the limit of "
            f"{limits.IMPORTED_PLATE_LINES:,}; export the section alone"
        )


def taken_once(strips: Sequence[Strip]) -> tuple[list[Strip], list[Finding]]:
    """Of two that overlap, the longer stays whole."""
    covered, told = defaultdict(list), defaultdict[bool, list[str]](list)
    strips, copies = crowding.without_copies(strips, _identity)
    # A drawing that we wrote must open again, so only the limits of a section apply to its plates.
    refuse_too_many(sum(not strip.exact for strip in strips))
    if copies:
        told[True] += [named_at(copy.name, copy.middle) for copy in copies]
    for i, j, start, end in _all_overlaps(strips):
        one, other = strips[i], strips[j]
        covered[i].append((start, end))
        alike = (one.thickness, one.material) == (other.thickness, other.material)
        # As where a seam is drawn carelessly.
        slight = end - start < min(NEAR * one.thickness, one.length / 2)
        words = named_at(one.name, complex(polylines.at(one.points, (start + end) / 2)))
        kept = "" if alike else f" ({other.thickness:g} mm kept, not {one.thickness:g})"
        told[alike or slight].append(words + kept)
    left = [part for i, one in enumerate(strips) for part in without(one, covered[i])]
    _refuse_fans([strip for strip in left if not strip.exact])
    findings = {alike: _TWICE(count=len(own), places=several(own)) for alike, own in told.items()}
    return left, [one.as_note() if alike else one for alike, one in findings.items()]


def _identity(strip: Strip) -> Hashable:
    """A strip that we drew is never a copy. Another is one whichever way it runs."""
    line = min(strip.points.tobytes(), strip.points[::-1].tobytes())
    return strip if strip.exact else (line, strip.thickness, strip.material, strip.opening)


def _all_overlaps(strips: Sequence[Strip]) -> list[tuple[int, int, float, float]]:
    """Return each strip that lies on a longer one, that other, and from where to where it does."""
    lines = polylines.shapes([strip.points for strip in strips])
    gauges = np.array([strip.thickness for strip in strips])
    first, second = crowding.pairs(lines, lines, 2 * SAME_PLATE * gauges).T
    lengths = np.round([strip.length for strip in strips])
    exact = np.array([strip.exact for strip in strips], bool)
    shorter = (lengths[first] < lengths[second]) | (
        (lengths[first] == lengths[second]) & (first > second)
    )
    mendable = shorter & ~(exact[first] & exact[second])
    first, second = first[mendable], second[mendable]
    _refuse_crossings(lines[first], lines[second])
    straight = np.array([len(strip.points) == 2 for strip in strips], bool)
    flat = straight[first] & straight[second]
    found = _straight_overlaps(strips, first[flat], second[flat])
    covered = defaultdict[int, list[tuple[float, float]]](list)
    for i, j in zip(first[~flat].tolist(), second[~flat].tolist(), strict=True):
        # Of a heap of curves, each is compared only until nothing of it is left.
        if next(without(strips[i], covered[i]), None) is not None:
            covered[i] += (stretches := list(_overlaps(strips[i], strips[j])))
            found += [(i, j, *stretch) for stretch in stretches]
    return sorted(found)


def _straight_overlaps(
    strips: Sequence[Strip], first: Any, second: Any
) -> list[tuple[int, int, float, float]]:
    """Do the work of `_overlaps` for all pairs of straight strips at once, which is far faster."""
    ends = np.array([(strip.points[0], strip.points[-1]) for strip in strips]).reshape(-1, 2)
    gauges = np.array([strip.thickness for strip in strips])
    gauge, host = (gauges[first] + gauges[second]) / 2, ends[second, 1] - ends[second, 0]
    # The first strip, in axes along and across the second.
    start, end = (ends[first] - ends[second, :1]).T * np.exp(-1j * np.angle(host))
    length, step = np.abs(end - start), end - start
    enters, leaves = np.zeros(len(first)), np.ones(len(first))
    for origin, change, low, high in (
        (start.real, step.real, 0.0, np.abs(host)),
        (start.imag, step.imag, -SAME_PLATE * gauge, SAME_PLATE * gauge),
    ):
        never_zero = np.where(np.abs(change) < 1e-100, 1e-100, change)
        shares = np.array([low - origin, high - origin]) / never_zero
        enters, leaves = np.maximum(enters, shares.min(0)), np.minimum(leaves, shares.max(0))
    common = (leaves - enters) * length
    most = np.where(common < NEAR * gauge, _LAPPING, _PARALLEL)
    lies_on = (common > gauge / 2) & (np.abs(step.imag) < most * length)
    columns = first, second, enters * length, leaves * length
    return list(zip(*(column[lies_on].tolist() for column in columns), strict=True))


def _refuse_fans(strips: Sequence[Strip]) -> None:
    """The layout of a joint compares each of its plates with every other."""
    ends = Counter(complex(end) for strip in strips for end in strip.points[[0, -1]].round(1))
    for point, count in ends.most_common(1):
        if count > limits.IMPORTED_PLATES_AT_A_JOINT:
            raise InputError(
                f"{count:,} plates meet at {place(point)}, and the limit is "
                f"{limits.IMPORTED_PLATES_AT_A_JOINT}; see that only plating has a thickness"
            )


def _refuse_crossings(these: Any, those: Any) -> None:
    """Each crossing cuts two plates, so a grid of a few hundred lines has too many fields."""
    if len(these) <= limits.IMPORTED_CROSSINGS:
        return
    crossings = np.flatnonzero(shapely.crosses(these, those))
    if len(crossings) > limits.IMPORTED_CROSSINGS:
        point = polylines.points_of(these[crossings[0]].intersection(those[crossings[0]]))[0]
        raise InputError(
            f"its plates cross each other {len(crossings):,} times, as at {place(point)}, and the "
            f"limit is {limits.IMPORTED_CROSSINGS:,}; see that no hatching or grid has a thickness"
        )


def _overlaps(one: Strip, other: Strip) -> Iterator[tuple[float, float]]:
    gauge = (one.thickness + other.thickness) / 2
    band = other.shape.buffer(SAME_PLATE * gauge, cap_style="flat")
    common = shapely.get_parts(shapely.line_merge(one.shape.intersection(band)))
    for piece in common:
        inner = polylines.spread(polylines.points_of(piece), 8)
        # Plates that cross, or meet at a slant, draw apart along the piece.
        slope = np.abs(np.diff(polylines.distances(inner, other.shape))).max() * 8 / piece.length
        most = _LAPPING if piece.length < NEAR * gauge else _PARALLEL
        if piece.length > gauge / 2 and slope < most:
            yield polylines.stretch(one.points, piece)
