"""Plots of the shell finite element model: its moment-curvature curves and collapsed shape."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.errors import InputError, unknown
from hullcollapse.report.plots import style
from hullcollapse.report.plots.curve_plots import CURVATURE
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import title
from hullcollapse.report.results.table import significant
from hullcollapse.report.tables.verification_tables import model_line
from hullcollapse.studies.verification.result import Verification

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Displacements are magnified until the largest is about this fraction of the section's size.
_VISIBLE_DISPLACEMENT = 0.04
# The direction of the ship's length in the oblique projection.
_DEPTH = 0.5 + 0.62j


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
    >>> wall = hc.Panel(name="wall", points=[(0, 0), (200, 0), (200, 400), (0, 400)], thickness=25)
    >>> tube = hc.Section(panels=[wall], symmetric=True, span=300, material="AH32")
    >>> result = hc.verify(tube, direction="hogging", solver="finite-strip")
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
    ax.legend(frameon=False, loc="lower right", title=f"FE: {model_line(result)}", alignment="left")
    return ax


def plot_collapse(result: Verification, direction: str, ax: "Axes | None" = None) -> "Axes":
    """Draw the deformed shell finite element model at the last step of its analysis.

    The model is seen from the side that is in compression. The colour shows the displacement in mm,
    and the title states how much the displacements are magnified.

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
    >>> wall = hc.Panel(name="wall", points=[(0, 0), (200, 0), (200, 400), (0, 400)], thickness=25)
    >>> tube = hc.Section(panels=[wall], symmetric=True, span=300, material="AH32")
    >>> result = hc.verify(tube, direction="hogging", solver="finite-strip")
    >>> hc.plot_collapse(result, "hogging").figure.savefig("collapse.png")
    """
    from matplotlib.collections import PolyCollection

    if direction not in result.bendings:
        raise InputError(unknown("direction", direction, result.bendings))
    bending = result.bendings[direction]
    shape, distance = bending.shape, abs(bending.shape.moved)
    size = max(np.ptp(shape.places.real), np.ptp(shape.places.imag))
    scale = float(f"{np.clip(_VISIBLE_DISPLACEMENT * size / (distance.max() or 1), 1, 100):.1g}")
    stage = "past the peak" if bending.ultimate_moment_kNm else "at the last step"
    ax = style.prepared(ax, f"{direction.capitalize()}, {stage} (displacement × {scale:g})", "", "")
    depth = _DEPTH if shape.side.imag >= 0 else _DEPTH.conjugate()
    places = shape.places + scale * shape.moved

    def by_shell(values: Any) -> Any:
        first, second = values[shape.strips[:, 0]], values[shape.strips[:, 1]]
        return np.stack([first[:, :-1], first[:, 1:], second[:, 1:], second[:, :-1]], -1).reshape(
            -1, 4
        )

    # The farthest shell elements are drawn first, so that nearer ones cover them.
    order = np.argsort(by_shell((places * depth.conjugate()).real - shape.x).mean(axis=1))
    corners = by_shell(places + depth * shape.x)[order]
    shells = PolyCollection(
        list(np.stack([corners.real, corners.imag], -1)),
        array=by_shell(distance).mean(axis=1)[order],
        cmap="YlOrRd",
        edgecolors=style.GREY,
        linewidths=min(0.3, 600 / len(corners)),
    )
    ax.add_collection(shells)
    ax.autoscale_view()
    ax.set_aspect("equal")
    ax.set_axis_off()
    ax.figure.colorbar(shells, ax=ax, location="bottom", shrink=0.6, label="displacement [mm]")
    return ax
