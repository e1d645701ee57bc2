"""Plots of the shell finite element model: its moment-curvature curves and collapsed shape."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.errors import InputError, unknown
from hullcollapse.fe.hull.shape import CollapsedShape
from hullcollapse.report.plots import style
from hullcollapse.report.plots.curve_plots import CURVATURE
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import title
from hullcollapse.report.results.table import significant
from hullcollapse.report.tables.verification_tables import model_line
from hullcollapse.studies.verification.result import Verification

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Displacements are magnified until the largest is about this fraction of the section's size, or
# of the model's length if that gives less. A ship's buckles would otherwise hide each other.
_SHARE_OF_SIZE, _SHARE_OF_LENGTH = 0.04, 0.1
# The direction of the ship's length in the oblique projection.
_DEPTH = 0.5 + 0.62j
# The direction of the light as (x, y, z), and the brightness of a facet that it only grazes.
_LIGHT, _SHADOW = np.array([0.45, 0.3, 0.84]), 0.74
# With more facets than this, their edges would hide their colours and swell an SVG or PDF file.
_MAX_OUTLINED = 6000


def plot_verification(result: Verification, ax: "Axes | None" = None) -> "Axes":
    """Plot moment against curvature, by finite elements (FE) and by Smith's method.

    A circle marks each ultimate moment. Curvature is in 1/km, and moments are in kNm, MNm or GNm to
    suit the hull.

    Parameters
    ----------
    result : Verification
        The result of `verify`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> result = hc.verify(box, direction="hogging", solver="finite-strip")
    >>> hc.plot_verification(result).figure.savefig("verification.png")
    """
    unit_kNm, unit = MomentUnit.of(result.smith)
    ax = style.prepared(ax, title(result.smith), CURVATURE, f"bending moment [{unit}]")
    max_curvature = 0.0
    for direction, shells in result.bendings.items():
        colour, smith = style.BY_DIRECTION[direction], result.smith.bendings[direction]
        for name, bending, line in (("FE", shells, ".-"), ("Smith", smith, "--")):
            peak, curvature = bending.ultimate_moment_kNm, bending.ultimate_curvature_per_m
            about = f"{significant(peak / unit_kNm, 4)} {unit}" if peak else "peak not reached"
            label = f"{direction}, {name}: {about}"
            ax.plot(
                bending.curvature_per_m * 1e3,
                bending.moment_kNm / unit_kNm,
                line,
                color=colour,
                label=label,
            )
            if peak and curvature:
                ax.plot(curvature * 1e3, peak / unit_kNm, "o", color=colour, fillstyle="none")
        max_curvature = max(
            max_curvature,
            shells.curvature_per_m[-1],
            min(smith.ultimate_curvature_per_m, 2 * shells.curvature_per_m[-1]),
        )
    ax.set_xlim(0, 1.15e3 * max_curvature or None)
    ax.set_ylim(bottom=0)
    ax.legend(
        frameon=False,
        loc="lower right",
        title=f"FE by {model_line(result)}",
        title_fontsize=9,
        alignment="left",
    )
    return ax


def plot_collapse(result: Verification, direction: str, ax: "Axes | None" = None) -> "Axes":
    """Draw the deformed shell finite element model at the last step of its analysis.

    The model is seen from the side that is in compression. The colour shows the displacement in mm,
    and the title states how much the displacements are magnified. The black line is the section at
    the near end of the model, which is at mid-span.

    Parameters
    ----------
    result : Verification
        The result of `verify`.
    direction : {"hogging", "sagging"}
        The direction of bending to show.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Raises
    ------
    InputError
        If the result does not include this direction.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> result = hc.verify(box, direction="hogging", solver="finite-strip")
    >>> hc.plot_collapse(result, "hogging").figure.savefig("collapse.png")
    """
    from matplotlib.cm import ScalarMappable
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import Normalize

    if direction not in result.bendings:
        raise InputError(unknown("direction", direction, result.bendings))
    bending = result.bendings[direction]
    shape, distance = bending.shape, abs(bending.shape.moved)
    scale = _magnification(shape)
    stage = "past the peak" if bending.ultimate_moment_kNm else "at the last step"
    if len(bending.moment_kNm) == 1:
        stage = "before any bending"
    ax = style.prepared(ax, f"{direction.capitalize()}, {stage} (displacement × {scale:g})", "", "")
    depth = _DEPTH if shape.side.imag >= 0 else _DEPTH.conjugate()
    places = shape.places + scale * shape.moved
    drawn = places + depth * shape.x

    scale_of_colours = ScalarMappable(Normalize(0, distance.max() or 1), "YlOrRd")
    colours = scale_of_colours.to_rgba(_by_facet(shape, distance).mean(axis=1))
    colours[:, :3] *= _brightness(shape, places)[:, None]
    # The farthest facets are drawn first, so that nearer ones cover them.
    order = np.argsort(_by_facet(shape, (places * depth.conjugate()).real - shape.x).mean(axis=1))
    outlined = len(order) <= _MAX_OUTLINED
    facets = PolyCollection(
        _as_pairs(_by_facet(shape, drawn)[order]),
        facecolors=colours[order],
        edgecolors=style.GREY if outlined else "face",
        linewidths=0.2,
        rasterized=not outlined,
    )
    # One broken line is far smaller in a vector file than a line for each strip.
    near_end = np.pad(drawn[shape.strips, 0], ((0, 0), (0, 1)), constant_values=np.nan).ravel()
    ax.add_collection(facets)
    ax.plot(near_end.real, near_end.imag, color=style.INK, linewidth=0.8 if outlined else 0.4)
    ax.margins(0.02)
    ax.autoscale_view()
    ax.set_aspect("equal")
    ax.set_axis_off()
    label = f"displacement [mm]\n{model_line(result)}"
    ax.figure.colorbar(
        scale_of_colours, ax=ax, location="bottom", shrink=0.5, aspect=35, pad=0.02, label=label
    )
    return ax


def _magnification(shape: CollapsedShape) -> float:
    size = max(np.ptp(shape.places.real), np.ptp(shape.places.imag))
    visible = min(_SHARE_OF_SIZE * size, _SHARE_OF_LENGTH * np.ptp(shape.x))
    return float(f"{np.clip(visible / (abs(shape.moved).max() or visible), 1, 100):.1g}")


def _by_facet(shape: CollapsedShape, values: Any) -> Any:
    """Arrange the values at the nodes in a row for each facet, in order around its four corners."""
    first, second = values[shape.strips[:, 0]], values[shape.strips[:, 1]]
    corners = [first[:, :-1], first[:, 1:], second[:, 1:], second[:, :-1]]
    return np.stack(corners, -1).reshape(-1, 4)


def _brightness(shape: CollapsedShape, places: Any) -> Any:
    """The shading of each facet, which tells a web from its plating where the colours are equal."""
    nodes = np.broadcast_arrays(shape.x, places.real, places.imag)
    corners = np.stack([_by_facet(shape, coordinate) for coordinate in nodes], -1)
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    facing = abs(normals @ _LIGHT) / np.maximum(np.linalg.norm(normals, axis=1), 1e-9)
    return _SHADOW + (1 - _SHADOW) * np.minimum(facing / _LIGHT[2], 1)


def _as_pairs(points: Any) -> Any:
    return np.stack([points.real, points.imag], -1)
