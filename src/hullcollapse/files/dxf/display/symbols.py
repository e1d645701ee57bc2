"""Recognise a block that represents one stiffener, and find its root, web and flange."""

import cmath
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.dxf.display.blocks import conflicts
from hullcollapse.files.dxf.display.contents import BlockContents
from hullcollapse.files.dxf.display.layers import Layers
from hullcollapse.files.dxf.items import DrawingItems, StiffenerSymbol
from hullcollapse.files.dxf.notices import AMBIGUOUS, SKIPPED, Notice
from hullcollapse.files.dxf.scantlings import Scantling, first_of
from hullcollapse.sections.joining.network import as_points
from hullcollapse.sections.layout.lines import unit

# No profile's outline needs more, even with its radii drawn as short chords.
_MAX_LINES = 500


def as_stiffener(
    contents: BlockContents,
    found: DrawingItems,
    name: str,
    root: complex,
    scantling: Scantling,
    layer: str,
    layers: Layers,
) -> BlockContents | None:
    """Return the block as a stiffener symbol, or None if it is not a single stiffener.

    `found` is what the block's contents show, `root` is the block's base point, and `layer` is
    the layer of the block reference.
    """
    lines = [stroke.points for stroke in found.strokes]
    if found.symbols or not _is_one_stiffener(lines, root):
        return None
    stiffener = _symbol(
        first_of(scantling, *(stroke.scantling for stroke in found.strokes)), root, lines
    )
    if (
        lines
        and ((np.concatenate(lines) - root) / stiffener.web).real.min() < -stiffener.height / 3
    ):
        # The base point is partway up the web, so the lines must show where the root is.
        return None
    replacement = BlockContents(notices=contents.notices + found.notices, depth=contents.depth)
    clipped_away = contents.pieces > len(found.labels) + len(found.leaders) + len(found.masks)
    if not lines and (contents.hides_lines or clipped_away):
        replacement.hides_lines = True
        return replacement
    if why := layers.excludes(layer) or ("" if lines else layers.hides(layer)):
        replacement.notices[Notice(SKIPPED, f"blocks on the layer {layer!r}, {why}")] += 1
        return replacement
    # A line's layer, or a text within the block, may give another size.
    of_lines = [stroke.scantling for stroke in found.strokes]
    for other in dict.fromkeys([*of_lines, *(label.scantling for label in found.labels)]):
        if other.profile:
            replacement.notices.update(
                conflicts(name, {"its reference": scantling, "its contents": other})
            )
    findings = [*dict.fromkeys(notice for stroke in found.strokes for notice in stroke.notices)]
    if not lines:
        phrase = f"the block {name!r} has no usable line, so its web was placed along its y axis"
        findings.append(Notice(AMBIGUOUS, phrase))
    replacement.add(replace(stiffener, layer=layer, notices=tuple(findings)))
    return replacement


def _is_one_stiffener(lines: Sequence[Points], root: complex) -> bool:
    """Return whether the lines are connected and reach the base point, unlike a whole row."""
    if not lines:
        return True
    if len(lines) > _MAX_LINES:
        return False
    reach = polylines.size(lines) / 10
    whole = shapely.union_all(shapely.buffer(polylines.shapes(lines), reach / 5))
    return bool(whole.geom_type == "Polygon" and polylines.distances([root], whole)[0] < reach)


def _symbol(scantling: Scantling, root: complex, lines: list[Points]) -> StiffenerSymbol:
    """Return the stiffener that these lines show, in the coordinates of their block.

    The web runs along the longest line from the base point, or along y in an empty block.
    """
    if not lines:
        return StiffenerSymbol(scantling, root, 1j, 0j, 0.0)
    arms = [
        complex(line[-1] - line[0]) * (1 if abs(line[0] - root) < abs(line[-1] - root) else -1)
        for line in lines
    ]
    near = shapely.distance(as_points([root]), polylines.shapes(lines))
    reach = near.min() + polylines.size(lines) / 8
    rooted = [arm for arm, gap in zip(arms, near, strict=True) if gap <= reach]
    web = unit(max(rooted, key=abs) or 1j)
    # The sides of an outline may taper.
    web = next(
        (axis for axis in (1j, -1j, 1 + 0j, -1 + 0j) if abs(cmath.phase(axis / web)) < 0.05), web
    )
    local = (np.concatenate(lines) - root) / web
    offset = local.imag.max() + local.imag.min()
    lopsided = abs(offset) > 0.5 * np.ptp(local.imag) + 1e-6 * polylines.size(lines)
    flange = 1j * web * float(np.sign(offset)) if lopsided else 0j
    return StiffenerSymbol(scantling, root, web, flange, float(local.real.max()))
