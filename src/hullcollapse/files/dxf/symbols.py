"""A block that stands for one stiffener."""

import cmath
from collections.abc import Sequence

import numpy as np
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.dxf.found import Symbol
from hullcollapse.files.dxf.scantlings import Scantling
from hullcollapse.sections.lines import dot, unit


def is_one_bar(lines: Sequence[Points], root: complex) -> bool:
    """Its lines hang together, and start at the block's own point. A block of a whole row fails."""
    if not lines:
        return True
    reach = polylines.size(lines) / 10
    whole = shapely.union_all(shapely.buffer(polylines.shapes(lines), reach / 5))
    return bool(whole.geom_type == "Polygon" and polylines.distances([root], whole)[0] < reach)


def symbol(scantling: Scantling, root: complex, axes: list[complex], lines: list[Points]) -> Symbol:
    """The web runs along the longest line from the block's point; in an empty one, along y."""
    if not lines:
        return Symbol(scantling, root, unit(axes[0]), 0j)
    arms = [
        complex(line[-1] - line[0]) * (1 if abs(line[0] - root) < abs(line[-1] - root) else -1)
        for line in lines
    ]
    near = [polylines.distances([root], polylines.shape(line))[0] for line in lines]
    rooted = [
        arm
        for arm, gap in zip(arms, near, strict=True)
        if gap <= min(near) + polylines.size(lines) / 8
    ]
    web = unit(max(rooted, key=abs) or axes[0])
    # The sides of an outline may taper.
    web = next(
        (w for a in axes for w in (unit(a), -unit(a)) if abs(cmath.phase(w / web)) < 0.05), web
    )
    aside = [dot(point - root, 1j * web) for point in np.concatenate(lines)]
    lopsided = abs(max(aside) + min(aside)) > 0.5 * (
        max(aside) - min(aside)
    ) + 1e-6 * polylines.size(lines)
    return Symbol(scantling, root, web, 1j * web * np.sign(max(aside) + min(aside)) * lopsided)
