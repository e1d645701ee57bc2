"""Find the rows of pillars that support the frames of the plating at a cut."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.tracing import TracedStiffener
from hullcollapse.files.cad.wording import named_at, several
from hullcollapse.files.ocx.framing import OcxField
from hullcollapse.files.ocx.model import OcxModel
from hullcollapse.files.ocx.transverse.supports import TransverseSupports
from hullcollapse.findings.finding import NOTE, Finding, FindingType

# In mm: pillars within this distance in y form one row, and a girder within it lies along the row.
_IN_LINE = 150.0
# The greatest distance from the head of a pillar up to the plating that it carries, in mm.
_BELOW_PLATING = 1500.0
# A girder carries the frames between two pillars that are at most this many frame spaces apart.
_UNDER_GIRDER = 4
# The frames and pillars of a model are not placed exactly.
_MARGIN = 1.1

_TAKEN = FindingType(
    "assumed-pillars",
    NOTE,
    "`count` rows of pillars were taken as rigid supports",
    "Rows of pillars were taken as rigid supports of the frames above them: {places}. They do not "
    "support the plating that they stand on.",
)
_SPARSE = FindingType(
    "left-out-pillars",
    NOTE,
    "`count` rows of pillars were not taken as supports",
    "These rows of pillars were not taken as supports, because some frames have no pillar, and "
    "no girder carries them to pillars that are close enough: {places}. If they do hold the "
    "frames, give them as `pillars`.",
)


def pillar_rows(
    model: OcxModel, supports: TransverseSupports, stiffeners: Sequence[TracedStiffener], x: float
) -> tuple[list[complex], list[Finding]]:
    """Return the points at which rows of pillars support plating, and the findings on them."""
    taken, sparse = dict[complex, str](), list[str]()
    for field, frame in supports.frames.items():
        if not (profile := frame.profile):
            continue
        spacing = field.keys.get("frame_spacing") or field.keys["span"]
        ends = _compartment(model, supports, x, _UNDER_GIRDER * spacing)
        for point, xs in _rows(model, supports, field, ends):
            girder = _has_girder(supports, point, stiffeners, profile.height)
            longest = _MARGIN * spacing * (_UNDER_GIRDER if girder else 1)
            if np.diff(np.sort([*ends, *xs])).max() <= longest:
                taken[point] = named_at(field.name, point)
            else:
                sparse.append(named_at(field.name, point))
    findings = [_TAKEN(count=len(taken), places=several(taken.values()))] if taken else []
    if sparse:
        findings.append(_SPARSE(count=len(sparse), places=several(sparse)))
    return list(taken), findings


def _compartment(
    model: OcxModel, supports: TransverseSupports, x: float, reach: float
) -> list[float]:
    """Return the x of each bulkhead, or else of the farthest frame within reach on that side."""
    near = [x, *(frame.x for frame in model.framing.frames if abs(frame.x - x) <= reach)]
    aft, fore = supports.bulkheads
    return [aft.x if aft else min(near), fore.x if fore else max(near)]


def _rows(
    model: OcxModel, supports: TransverseSupports, field: OcxField, ends: Sequence[float]
) -> Iterator[tuple[complex, list[float]]]:
    """Yield the point of each row under the field, with the x of its pillars."""
    rows, start = defaultdict[complex, list[float]](list), complex(np.inf)
    heads = (head for head in model.members.pillar_heads if ends[0] <= head[0] <= ends[1])
    for x, y, z in sorted(heads, key=lambda head: head[1]):
        above = polylines.shape(y + 1j * (z + np.array([-_IN_LINE, _BELOW_PLATING])))
        if not above.intersects(field.shape):
            continue
        # The pillar carries only the lowest plating above it.
        levels = {
            other: other.shape.intersection(above).bounds[1]
            for other in supports.frames
            if above.crosses(other.shape) or other is field
        }
        if levels[field] <= min(levels.values()) + 1:
            start = start if abs(y - start.real) < _IN_LINE else complex(round(y), levels[field])
            rows[start].append(x)
    yield from rows.items()


def _has_girder(
    supports: TransverseSupports,
    point: complex,
    stiffeners: Sequence[TracedStiffener],
    frame_depth: float,
) -> bool:
    """Whether a web of plating, or a longitudinal as deep as the frames, lies at the point."""
    below = polylines.shape(point + _IN_LINE * np.array([-1 - 1j, 1 - 1j]))
    return any(field.shape.intersects(below) for field in supports.fields) or any(
        abs(stiffener.root - point) < _IN_LINE and stiffener.sizes.height >= frame_depth
        for stiffener in stiffeners
    )
