"""Remove what is hidden by the clip boundary of a block (XCLIP) or by a WIPEOUT."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely
from ezdxf.math import BoundingBox2d, Matrix44
from ezdxf.xclip import XClip

from hullcollapse.errors import InputError
from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.dxf.display.shapes import as_array
from hullcollapse.files.dxf.items import DrawingItems, StiffenerSymbol, Stroke, Wipeout
from hullcollapse.files.dxf.notices import AMBIGUOUS, CONCEALED, SKIPPED, Notice
from hullcollapse.sections.joining.network import as_points
from hullcollapse.utilities import limits
from hullcollapse.utilities.arrays import Floats

# The tolerance as a fraction of the boundary's size, so that a line on the boundary is kept.
_ROUNDING = 1e-9


class Clip(NamedTuple):
    """A boundary in the block's coordinates. If it is `inverted`, it hides its inside.

    `ambiguities` describe the features that CAD programs may apply differently.
    """

    corners: Floats
    inverted: bool
    ambiguities: list[str]


def clip_of(insert: Any) -> Clip | None:
    """Return the clip boundary of a block reference, unless it has none or it is switched off."""
    xclip = XClip(insert)
    stored = xclip.get_spatial_filter()
    if stored is None or not xclip.is_clipping_enabled:
        return None
    to_block, corners, ambiguities = stored.inverse_insert_matrix, stored.boundary_vertices, []
    if xclip.is_inverted_clip:
        ambiguities.append("is inverted, and was assumed to hide what is inside it")
        from_block = to_block.copy()
        from_block.inverse()
        inner = xclip.get_block_clipping_path().inner_polygon()
        corners = tuple(corner.vec2 for corner in from_block.transform_vertices(inner))
    if len(corners) == 2:
        # The rectangle is upright where it was drawn, not in a block that is rotated.
        corners = tuple(BoundingBox2d(corners).rect_vertices())
    if not np.allclose(list(stored.transform_matrix), list(Matrix44())):
        ambiguities.append("has a separate coordinate system, which was applied")
        from_clip = stored.transform_matrix
        from_clip.inverse()
        to_block = from_clip * to_block
    if stored.dxf.has_front_clipping_plane or stored.dxf.has_back_clipping_plane:
        ambiguities.append("has a front or back clipping plane, which was ignored")
    if insert.mcount > 1:
        ambiguities.append("was applied to each copy in its array")
    return Clip(as_array(to_block.transform_vertices(corners)), xclip.is_inverted_clip, ambiguities)


def area_within(corners: Points) -> Any:
    """Return the polygon with these corners, even if its sides cross."""
    if len(corners) > limits.CLIP_CORNERS:
        raise InputError(
            f"a clip boundary or WIPEOUT has {len(corners):,} corners, and the limit is "
            f"{limits.CLIP_CORNERS:,}; draw it with fewer"
        )
    ring = np.stack([corners.real, corners.imag], axis=-1)
    return shapely.make_valid(shapely.Polygon(ring)).buffer(0)


def clipped(found: DrawingItems, corners: Points, inverted: bool, block: str) -> DrawingItems:
    """Return what is shown of a block that is clipped at these corners."""
    margin = _ROUNDING * polylines.size([corners])
    area = area_within(corners).buffer(-margin if inverted else margin, join_style="mitre")
    shapely.prepare(area)
    cut = shapely.difference if inverted else shapely.intersection

    def shows(points: Any) -> Any:
        return shapely.intersects(area, as_points(points)) != inverted

    shown = DrawingItems(notices=found.notices)
    lines = polylines.shapes([stroke.points for stroke in found.strokes])
    whole = ~shapely.intersects(area, lines) if inverted else shapely.covers(area, lines)
    for stroke, line, is_whole in zip(found.strokes, lines, whole, strict=True):
        if is_whole:
            shown.strokes.append(stroke)
            continue
        shown.notices[Notice(SKIPPED, f"clipped parts of the block {block!r}")] += 1
        for piece in shapely.get_parts(shapely.line_merge(cut(line, area), directed=True)):
            if piece.length > 1000 * margin:
                shown.strokes.append(replace(stroke, points=polylines.points_of(piece)))
    for symbol in found.symbols:
        # The root and tip may lie exactly on the boundary, so points between them are tested.
        low, middle, high = shows(
            symbol.root + symbol.web * symbol.height * np.array([0.1, 0.5, 0.9])
        )
        if middle:
            shown.symbols.append(symbol)
        else:
            shown.notices[Notice(SKIPPED, f"clipped parts of the block {block!r}")] += 1
        if not low == middle == high:
            outcome = "imported whole" if middle else "left out"
            phrase = (
                f"a stiffener {symbol.scantling} crosses the clip boundary of the block {block!r}, "
                f"and was {outcome}"
            )
            shown.notices[Notice(AMBIGUOUS, phrase)] += 1
    shown.labels = [label for label in found.labels if shows(label.points[:1])[0]]
    shown.leaders = [leader for leader in found.leaders if shows(leader[:1])[0]]
    shown.masks = [Wipeout(cut(mask.shape, area), mask.order) for mask in found.masks]
    return shown


def apply_masks(found: DrawingItems) -> None:
    """Remove all that a WIPEOUT covers completely.

    A line that is only partly covered stays whole, since a mask usually just clears the space
    for a label. The import log reports both cases for any line with scantlings.
    """
    if not found.masks:
        return
    members: list[Stroke | StiffenerSymbol] = [*found.strokes, *found.symbols]
    tiny = _ROUNDING * max(mask.shape.length for mask in found.masks)
    lines = [
        member.web_line(tiny) if isinstance(member, StiffenerSymbol) else member.points
        for member in members
    ]
    orders, hidden = [member.order for member in members], set()
    for index, share in _covered_shares(polylines.shapes(lines), orders, found.masks):
        member, root = members[index], lines[index][0]
        what = f"{str(member.scantling) or 'a line'} at ({root.real:.6g}, {root.imag:.6g})"
        if share > 0.99:
            hidden.add(member)
            finding_type = CONCEALED if member.scantling.sized else SKIPPED
            found.notices[Notice(finding_type, f"{what}, under a WIPEOUT")] += 1
        elif share > 0:
            notice = Notice(AMBIGUOUS, f"{what} is partly under a WIPEOUT, but was imported whole")
            member.notices += (notice,)
    found.strokes = [stroke for stroke in found.strokes if stroke not in hidden]
    found.symbols = [symbol for symbol in found.symbols if symbol not in hidden]
    shapes = np.array([label.shape for label in found.labels], object)
    shares = dict(_covered_shares(shapes, [label.order for label in found.labels], found.masks))
    # The length of a label is only estimated, so it counts as hidden if most of it is.
    shown = [label for index, label in enumerate(found.labels) if shares.get(index, 0) < 0.5]
    if len(shown) < len(found.labels):
        masked = len(found.labels) - len(shown)
        found.notices[Notice(SKIPPED, "labels under a WIPEOUT")] += masked
    found.labels = shown


def _covered_shares(
    shapes: Any, orders: Sequence[int], masks: Sequence[Wipeout]
) -> Iterator[tuple[int, float]]:
    """Yield the index of each shape that later masks touch, and the share that they cover."""
    over = defaultdict(list)
    areas = np.array([mask.shape for mask in masks], object)
    for index, mask in crowding.pairs(shapes, areas, 0.0).tolist():
        if masks[mask].order > orders[index]:
            over[index].append(areas[mask])
    for index, covering in over.items():
        shape = shapes[index]
        rest = shape.difference(shapely.union_all(covering))
        yield index, 1 - rest.length / shape.length if shape.length else 1.0
