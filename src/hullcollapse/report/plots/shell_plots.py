"""A section in finite elements: its curves beside Smith's, and its collapsed shape."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.errors import InputError, unknown
from hullcollapse.report.plots import style
from hullcollapse.report.plots.curve_plots import CURVATURE
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import title
from hullcollapse.report.results.table import significant
from hullcollapse.studies.verification.result import Verification

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The greatest movement is drawn at least this share of the section's size.
_SHOWN = 0.04
# Where the ship's length points in the picture.
_DEPTH = 0.5 + 0.62j


def plot_verification(result: Verification, ax: "Axes | None" = None) -> "Axes":
    """Moment against curvature, by shells and by Smith's method."""
    size, unit = MomentUnit.of(result.smith)
    ax = style.prepared(ax, title(result.smith), CURVATURE, f"bending moment [{unit}]")
    most = 0.0
    for way, shells in result.bendings.items():
        colour, smith = style.BY_DIRECTION[way], result.smith.bendings[way]
        for name, own, line in (("shells", shells, ".-"), ("Smith", smith, "--")):
            peak, curvature = own.ultimate_moment_kNm, own.ultimate_curvature_per_m
            about = f"{significant(peak / size, 4)} {unit}" if peak else "no peak passed"
            label = f"{way}, {name}: {about}"
            ax.plot(
                own.curvature_per_m * 1e3, own.moment_kNm / size, line, color=colour, label=label
            )
            if peak and curvature:
                ax.plot(curvature * 1e3, peak / size, "o", color=colour, fillstyle="none")
        most = max(
            most,
            shells.curvature_per_m[-1],
            min(smith.ultimate_curvature_per_m, 2 * shells.curvature_per_m[-1]),
        )
    ax.set_xlim(0, 1.15e3 * most or None)
    ax.set_ylim(bottom=0)
    ax.legend(frameon=False, loc="lower right")
    return ax


def plot_collapse(result: Verification, direction: str, ax: "Axes | None" = None) -> "Axes":
    """The shell model at its last step, seen from the side that is shortened."""
    from matplotlib.collections import PolyCollection

    if direction not in result.bendings:
        raise InputError(unknown("direction", direction, result.bendings))
    own = result.bendings[direction]
    shape, distance = own.shape, abs(own.shape.moved)
    size = max(np.ptp(shape.places.real), np.ptp(shape.places.imag))
    scale = float(f"{np.clip(_SHOWN * size / (distance.max() or 1), 1, 100):.1g}")
    stage = "past the peak" if own.ultimate_moment_kNm else "at the last step"
    ax = style.prepared(ax, f"{direction.capitalize()}, {stage} (movement × {scale:g})", "", "")
    depth = _DEPTH if shape.side.imag >= 0 else _DEPTH.conjugate()
    places = shape.places + scale * shape.moved

    def by_shell(values: Any) -> Any:
        one, other = values[shape.strips[:, 0]], values[shape.strips[:, 1]]
        return np.stack([one[:, :-1], one[:, 1:], other[:, 1:], other[:, :-1]], -1).reshape(-1, 4)

    # The farthest are drawn first.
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
    ax.figure.colorbar(shells, ax=ax, location="bottom", shrink=0.6, label="movement [mm]")
    return ax
