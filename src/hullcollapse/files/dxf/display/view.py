"""Report how the view that a drawing was saved with differs from its world coordinates."""

from collections.abc import Iterator
from typing import Any

from ezdxf.math import X_AXIS, Y_AXIS, Z_AXIS, Vec3

from hullcollapse.files.dxf.notices import AMBIGUOUS, STYLE_IGNORED, Notice

# The flags of a view's front and back clipping planes.
_CLIPPING_PLANES = 2 | 4
# A smaller departure from an axis is rounding.
_ROUNDING = 1e-6


def view_notices(document: Any) -> Iterator[Notice]:
    """Yield a notice for each setting that turns, shifts or clips the drawing on the screen."""
    header = document.header
    axes = (("$UCSXDIR", X_AXIS), ("$UCSYDIR", Y_AXIS))
    if any(_departs(header.get(name, axis), axis) for name, axis in axes):
        yield Notice(AMBIGUOUS, "the UCS is rotated, but world coordinates were used")
    if origin := Vec3(header.get("$UCSORG", (0, 0))):
        yield Notice(STYLE_IGNORED, f"the origin of the UCS, at ({origin.x:.8g}, {origin.y:.8g})")
    for view in document.viewports.get_config("*Active"):
        if _departs(Vec3.from_deg_angle(view.dxf.view_twist), X_AXIS):
            yield Notice(AMBIGUOUS, "the view is twisted, but world y was used as vertical")
        if _departs(view.dxf.direction, Z_AXIS):
            yield Notice(STYLE_IGNORED, "the direction of the view, which is not along z")
        if view.dxf.view_mode & _CLIPPING_PLANES:
            yield Notice(AMBIGUOUS, "the view has clipping planes, which were ignored")


def _departs(direction: Any, axis: Vec3) -> bool:
    vector = Vec3(direction)
    return bool((vector - axis * vector.magnitude).magnitude > _ROUNDING * vector.magnitude)
