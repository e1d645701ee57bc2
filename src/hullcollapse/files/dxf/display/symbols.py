"""A block that stands for one stiffener."""

import cmath
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.dxf.display.blocks import conflicts
from hullcollapse.files.dxf.display.contents import Contents
from hullcollapse.files.dxf.display.layers import Layers
from hullcollapse.files.dxf.found import Found, Symbol
from hullcollapse.files.dxf.notices import DISPLAY_IN_DOUBT, PASSED_OVER, Notice
from hullcollapse.files.dxf.scantlings import Scantling, first_of
from hullcollapse.sections.joining.network import as_points
from hullcollapse.sections.layout.lines import unit

# No profile's outline needs more, even with its radii drawn as short chords.
_MOST_LINES = 500


def as_stiffener(
    held: Contents,
    found: Found,
    name: str,
    root: complex,
    scantling: Scantling,
    layer: str,
    layers: Layers,
) -> Contents | None:
    """Return the contents that stand for a block of one stiffener, or None if it is not one.

    `found` is what the block's contents show, `root` is the block's base point, and `layer` is
    that of the reference to it.
    """
    lines = [stroke.points for stroke in found.strokes]
    if found.symbols or not _is_one_bar(lines, root):
        return None
    stiffener = _symbol(
        first_of(scantling, *(stroke.scantling for stroke in found.strokes)), root, lines
    )
    if (
        lines
        and ((np.concatenate(lines) - root) / stiffener.web).real.min() < -stiffener.height / 3
    ):
        # The block's point is partway up the web, so the lines must show where its root is.
        return None
    bar = Contents(notices=held.notices + found.notices, depth=held.depth)
    clipped_away = held.pieces > len(found.labels) + len(found.leaders) + len(found.masks)
    if not lines and (held.hides_lines or clipped_away):
        bar.hides_lines = True
        return bar
    if why := layers.excludes(layer) or ("" if lines else layers.hides(layer)):
        bar.notices[Notice(PASSED_OVER, f"blocks of the layer {layer!r}, {why}")] += 1
        return bar
    # A line's layer, or a text within the block, may give another size.
    of_lines = [stroke.scantling for stroke in found.strokes]
    for other in dict.fromkeys([*of_lines, *(label.scantling for label in found.labels)]):
        if other.profile:
            bar.notices.update(conflicts(name, {"its reference": scantling, "its contents": other}))
    findings = [*dict.fromkeys(notice for stroke in found.strokes for notice in stroke.notices)]
    if not lines:
        doubt = f"no line of the block {name!r} was taken, so its y axis was taken for the web"
        findings.append(Notice(DISPLAY_IN_DOUBT, doubt))
    bar.add(replace(stiffener, layer=layer, notices=tuple(findings)))
    return bar


def _is_one_bar(lines: Sequence[Points], root: complex) -> bool:
    """Its lines hang together, and start at the block's own point. A block of a whole row fails."""
    if not lines:
        return True
    if len(lines) > _MOST_LINES:
        return False
    reach = polylines.size(lines) / 10
    whole = shapely.union_all(shapely.buffer(polylines.shapes(lines), reach / 5))
    return bool(whole.geom_type == "Polygon" and polylines.distances([root], whole)[0] < reach)


def _symbol(scantling: Scantling, root: complex, lines: list[Points]) -> Symbol:
    """Return the stiffener that these lines show, in the coordinates of their block.

    The web runs along the longest line from the block's point; in an empty block, along y.
    """
    if not lines:
        return Symbol(scantling, root, 1j, 0j, 0.0)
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
    return Symbol(scantling, root, web, flange, float(local.real.max()))
