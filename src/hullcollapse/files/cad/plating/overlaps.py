"""Count overlapping plating once, and refuse plating that is too tangled to be a section."""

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

# Lines within this many thicknesses of each other are one plate, or its two faces.
SAME_PLATE = 1.1
# The maximum slope between overlapping lines: in general, and where only their ends overlap.
_PARALLEL, _LAPPING = 0.02, 0.1

_TWICE = FindingType(
    "left-out-plating-twice",
    WARNING,
    "plating overlaps other plating in `count` places; a note if their scantlings are equal or "
    "the overlap is slight",
    "Plating that overlaps other plating was counted once: {places}.",
    "If one plate is a doubler, or the wrong thickness was kept, correct the section.",
)


def refuse_too_many(count: int) -> None:
    """Raise InputError if the number of lines of plating exceeds the limit for an import."""
    if count > limits.IMPORTED_PLATE_LINES:
        raise InputError(
            f"has {count:,} lines of plating, more than the limit of "
            f"{limits.IMPORTED_PLATE_LINES:,}; export the section alone"
        )


def without_overlaps(strips: Sequence[Strip]) -> tuple[list[Strip], list[Finding]]:
    """Return the strips without overlaps, and the findings. Of two, the longer stays whole."""
    covered, places = defaultdict(list), defaultdict[bool, list[str]](list)
    strips, copies = crowding.without_copies(strips, _identity)
    # A drawing that we wrote must open again, so only the limits of a section apply to its plates.
    refuse_too_many(sum(not strip.exact for strip in strips))
    if copies:
        places[True] += [named_at(copy.name, copy.middle) for copy in copies]
    for i, j, start, end in _all_overlaps(strips):
        strip, other = strips[i], strips[j]
        covered[i].append((start, end))
        identical = (strip.thickness, strip.material) == (other.thickness, other.material)
        # A slight overlap is usually a seam that was drawn inaccurately.
        slight = end - start < min(NEAR * strip.thickness, strip.length / 2)
        words = named_at(strip.name, complex(polylines.at(strip.points, (start + end) / 2)))
        kept = "" if identical else f" ({other.thickness:g} mm kept, not {strip.thickness:g})"
        places[identical or slight].append(words + kept)
    remaining = [part for i, strip in enumerate(strips) for part in without(strip, covered[i])]
    _refuse_fans([strip for strip in remaining if not strip.exact])
    findings = {
        harmless: _TWICE(count=len(phrases), places=several(phrases))
        for harmless, phrases in places.items()
    }
    return remaining, [
        finding.as_note() if harmless else finding for harmless, finding in findings.items()
    ]


def _identity(strip: Strip) -> Hashable:
    """Return a key that copies share, in either direction. An `exact` strip is never a copy."""
    line = min(strip.points.tobytes(), strip.points[::-1].tobytes())
    return strip if strip.exact else (line, strip.thickness, strip.material, strip.opening)


def _all_overlaps(strips: Sequence[Strip]) -> list[tuple[int, int, float, float]]:
    """Return (i, j, start, end) for each stretch of a strip i that lies on a longer strip j."""
    lines = polylines.shapes([strip.points for strip in strips])
    gauges = np.array([strip.thickness for strip in strips])
    first, second = crowding.pairs(lines, lines, 2 * SAME_PLATE * gauges).T
    lengths = np.round([strip.length for strip in strips])
    exact = np.array([strip.exact for strip in strips], bool)
    shorter = (lengths[first] < lengths[second]) | (
        (lengths[first] == lengths[second]) & (first > second)
    )
    removable = shorter & ~(exact[first] & exact[second])
    first, second = first[removable], second[removable]
    _refuse_crossings(lines[first], lines[second])
    straight = np.array([len(strip.points) == 2 for strip in strips], bool)
    flat = straight[first] & straight[second]
    found = _straight_overlaps(strips, first[flat], second[flat])
    covered = defaultdict[int, list[tuple[float, float]]](list)
    for i, j in zip(first[~flat].tolist(), second[~flat].tolist(), strict=True):
        # In a pile of curves, each curve is compared only until all of it is covered.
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
    length_scale, host = (gauges[first] + gauges[second]) / 2, ends[second, 1] - ends[second, 0]
    # The first strip, in axes along and across the second.
    start, end = (ends[first] - ends[second, :1]).T * np.exp(-1j * np.angle(host))
    length, step = np.abs(end - start), end - start
    enters, leaves = np.zeros(len(first)), np.ones(len(first))
    for origin, change, low, high in (
        (start.real, step.real, 0.0, np.abs(host)),
        (start.imag, step.imag, -SAME_PLATE * length_scale, SAME_PLATE * length_scale),
    ):
        never_zero = np.where(np.abs(change) < 1e-100, 1e-100, change)
        shares = np.array([low - origin, high - origin]) / never_zero
        enters, leaves = np.maximum(enters, shares.min(0)), np.minimum(leaves, shares.max(0))
    common = (leaves - enters) * length
    max_slope = np.where(common < NEAR * length_scale, _LAPPING, _PARALLEL)
    lies_on = (common > length_scale / 2) & (np.abs(step.imag) < max_slope * length)
    columns = first, second, enters * length, leaves * length
    return list(zip(*(column[lies_on].tolist() for column in columns), strict=True))


def _refuse_fans(strips: Sequence[Strip]) -> None:
    """Limit the plates at one joint, because its layout compares each plate with every other."""
    ends = Counter(complex(end) for strip in strips for end in strip.points[[0, -1]].round(1))
    for point, count in ends.most_common(1):
        if count > limits.IMPORTED_PLATES_AT_A_JOINT:
            raise InputError(
                f"{count:,} plates meet at {place(point)}, and the limit is "
                f"{limits.IMPORTED_PLATES_AT_A_JOINT}; check that only plating has a thickness"
            )


def _refuse_crossings(these: Any, those: Any) -> None:
    """Limit the crossings. Each divides two plates, so a grid would have too many plate fields."""
    if len(these) <= limits.IMPORTED_CROSSINGS:
        return
    crossings = np.flatnonzero(shapely.crosses(these, those))
    if len(crossings) > limits.IMPORTED_CROSSINGS:
        point = polylines.points_of(these[crossings[0]].intersection(those[crossings[0]]))[0]
        raise InputError(
            f"its plates cross each other {len(crossings):,} times, as at {place(point)}, and the "
            f"limit is {limits.IMPORTED_CROSSINGS:,}; remove any thickness from hatching and grids"
        )


def _overlaps(strip: Strip, other: Strip) -> Iterator[tuple[float, float]]:
    """Yield the start and end of each stretch of `strip` that lies on `other`."""
    length_scale = (strip.thickness + other.thickness) / 2
    band = other.shape.buffer(SAME_PLATE * length_scale, cap_style="flat")
    common = shapely.get_parts(shapely.line_merge(strip.shape.intersection(band)))
    for piece in common:
        inner = polylines.spread(polylines.points_of(piece), 8)
        # Plates that cross, or meet at an angle, diverge along the piece.
        slope = np.abs(np.diff(polylines.distances(inner, other.shape))).max() * 8 / piece.length
        max_slope = _LAPPING if piece.length < NEAR * length_scale else _PARALLEL
        if piece.length > length_scale / 2 and slope < max_slope:
            yield polylines.stretch(strip.points, piece)
