"""Find whether a traced section is symmetric, and keep only its port half if so."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.tracing import Strip, TracedStiffener, Tracing
from hullcollapse.files.cad.wording import named_at, place
from hullcollapse.findings.finding import NOTE, WARNING, FindingType
from hullcollapse.sections.joining.network import as_points
from hullcollapse.sections.layout.lines import dot

# In thicknesses: how far a member on the centreline may lie from it, and how far a member may lie
# from its mirror image. The moulded line of a centre girder may be one of its faces.
_ON_CENTRE, _MIRROR_TOLERANCE = 0.6, 0.5

_HALVED = FindingType(
    "taken-symmetric",
    NOTE,
    "the section is symmetric, so only one side was kept",
    "The two sides are identical to within half a plate thickness, so only the port half was "
    "kept.{flanges}",
)
_WHOLE = FindingType(
    "taken-whole",
    NOTE,
    "the two sides differ, so both were kept",
    "Both sides were kept, because they differ in {what}.",
)
_BEYOND = FindingType(
    "left-out-other-half",
    WARNING,
    "in a half section, this girth of plating, mm, and `count` stiffeners lie beyond the "
    "centreline",
    "The section was imported as a half, so {value:,.0f} mm of plating and {count:stiffener} "
    "beyond the centreline were left out.",
    "If both sides are drawn, import the whole section: see the import setting `half`.",
)


def halved(tracing: Tracing) -> Tracing:
    """Return the tracing with `half` decided. A half section has only its port side."""
    if tracing.half is False:
        return tracing
    strips: dict[int, list[Strip]] = {-1: [], 0: [], 1: []}
    for side, strip in (part for traced in tracing.strips for part in _by_side(traced)):
        strips[side].append(strip.mirrored() if side < 0 else strip)
    length_scale = float(np.median([strip.thickness for strip in tracing.strips]))
    stiffeners: dict[int, list[TracedStiffener]] = {-1: [], 0: [], 1: []}
    for stiffener in tracing.stiffeners:
        if abs(stiffener.root.real) <= _ON_CENTRE * length_scale:
            stiffeners[0].append(replace(stiffener, root=1j * stiffener.root.imag))
        elif stiffener.root.real > 0:
            stiffeners[1].append(stiffener)
        else:
            stiffeners[-1].append(stiffener.mirrored())
    if tracing.half:
        girth = {side: sum(strip.length for strip in strips[side]) for side in (1, -1)}
        side = max(girth, key=girth.__getitem__)
        findings = list(tracing.findings)
        if strips[-side] or stiffeners[-side]:
            findings.append(_BEYOND(value=girth[-side], count=len(stiffeners[-side])))
        return replace(
            tracing,
            strips=strips[side] + strips[0],
            stiffeners=stiffeners[side] + stiffeners[0],
            findings=findings,
        )
    if not (strips[1] and strips[-1]):
        return replace(tracing, half=False)
    difference = next(_differences(tracing, strips, stiffeners, length_scale), None)
    if difference:
        return replace(tracing, half=False, findings=[*tracing.findings, _WHOLE(what=difference)])
    turned = any(
        dot(a.flange, b.flange) < 0
        for a, b in _matching(stiffeners[1], stiffeners[-1], length_scale)
    )
    flanges = " Some starboard flanges point the opposite way to their mirror images."
    finding = _HALVED(flanges=flanges if turned else "")
    return replace(
        tracing,
        strips=strips[1] + strips[0],
        stiffeners=stiffeners[1] + stiffeners[0],
        half=True,
        findings=[*tracing.findings, finding],
    )


def _by_side(strip: Strip) -> Iterator[tuple[int, Strip]]:
    """Yield the strip's parts to port (1), to starboard (−1) and on the centreline (0)."""
    near = strip.thickness * (0.05 if strip.exact else _ON_CENTRE)
    y = strip.points.real
    if np.abs(y).max() <= near and np.ptp(strip.points.imag) > np.ptp(y):
        yield 0, replace(strip, points=strip.points - y)
        return
    for side, points in polylines.either_side(strip.points, strip.thickness / 20):
        yield side, replace(strip, points=points)


def _differences(
    tracing: Tracing,
    strips: dict[int, list[Strip]],
    stiffeners: dict[int, list[TracedStiffener]],
    length_scale: float,
) -> Iterator[str]:
    """Describe each difference between the sides. The starboard members are already mirrored."""
    for side in (1, -1):
        for strip, rest in _unmatched(strips[side], strips[-side]):
            if rest.length > strip.thickness:
                point = polylines.points_of(rest.point_on_surface())[0]
                yield f"the plating {named_at(strip.name, complex(side * point.real, point.imag))}"
        matched = {
            id(stiffener)
            for stiffener, _ in _matching(stiffeners[side], stiffeners[-side], length_scale)
        }
        for stiffener in (
            stiffener for stiffener in stiffeners[side] if id(stiffener) not in matched
        ):
            root = stiffener.root if side > 0 else stiffener.mirrored().root
            yield f"the {stiffener.profile} at {place(root)}"
    for kind in sorted({space.kind for space in tracing.spaces}):
        area = shapely.union_all([space.shape for space in tracing.spaces if space.kind == kind])
        if (
            area.difference(shapely.transform(area, lambda yz: yz * [-1, 1])).area
            > 0.02 * area.area
        ):
            yield f"the {kind} spaces"


def _unmatched(these: Sequence[Strip], those: Sequence[Strip]) -> Iterator[tuple[Strip, Any]]:
    """Yield each of `these` with the part of it that no equal strip of `those` follows."""
    lines, images = (polylines.shapes([strip.points for strip in side]) for side in (these, those))
    kinds = [_kind(strip) for strip in those]
    reach = [_MIRROR_TOLERANCE * strip.thickness for strip in these]
    near = defaultdict(list)
    for i, j in crowding.pairs(lines, images, reach).tolist():
        near[i].append(j)
    for i, strip in enumerate(these):
        kind = _kind(strip)
        equal = [j for j in near[i] if kinds[j] == kind]
        both_directions = [[lines[i]], [lines[i].reverse()]]
        if not shapely.equals_exact(both_directions, images[equal], reach[i]).any():
            band = shapely.union_all(shapely.buffer(images[equal], reach[i], quad_segs=16))
            yield strip, lines[i].difference(band)


def _kind(strip: Strip) -> str:
    return repr((strip.thickness, strip.material, strip.opening, strip.of_panel, strip.of_strake))


def _matching(
    these: Sequence[TracedStiffener], those: Sequence[TracedStiffener], length_scale: float
) -> Iterator[tuple[TracedStiffener, TracedStiffener]]:
    """Yield each pair of equal stiffeners that are in the same place, one from each side."""
    # Only one stiffener in each place is searched for, so that copies do not multiply the pairs.
    distinct = list(
        {
            (
                stiffener.root,
                stiffener.web,
                stiffener.profile,
                stiffener.material,
                repr(stiffener.of_group),
            ): stiffener
            for stiffener in those
        }.values()
    )
    roots = [as_points([stiffener.root for stiffener in side]) for side in (these, distinct)]
    for i, j in crowding.pairs(roots[0], roots[1], _MIRROR_TOLERANCE * length_scale).tolist():
        a, b = these[i], distinct[j]
        same = (a.sizes, a.material, a.of_group) == (b.sizes, b.material, b.of_group)
        if same and dot(a.web, b.web) > 0.999:
            yield a, b
