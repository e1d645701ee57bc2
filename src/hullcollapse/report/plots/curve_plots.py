"""Plots of moment-curvature curves, load-shortening curves and strength formulas."""

from typing import TYPE_CHECKING

import numpy as np

from hullcollapse.lsc.families.fe import FINITE_ELEMENTS
from hullcollapse.lsc.formulas.formula import PANEL
from hullcollapse.report.plots import style
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import title
from hullcollapse.report.results.table import significant
from hullcollapse.result import Result
from hullcollapse.studies.specimens.panel_table import PanelTable
from hullcollapse.studies.specimens.single import ElementResult
from hullcollapse.studies.specimens.slenderness import strength_by_slenderness

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CURVATURE = "curvature [1/km]"


def plot_moment_curvature(result: Result, ax: "Axes | None" = None) -> "Axes":
    """Plot bending moment against curvature, in hogging and in sagging.

    A dot marks each ultimate moment. A dotted line marks the fully plastic moment, unless the
    moment is applied at an angle. For a damaged section, faint lines show the intact curves.
    Curvature is in 1/km, and moments are in kNm, MNm or GNm to suit the hull.

    Parameters
    ----------
    result : Result
        The result of `analyse`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> ax = hc.plot_moment_curvature(hc.analyse(hc.example("box-girder")))
    >>> ax.get_ylabel()
    'bending moment [MNm]'
    >>> ax.figure.savefig("moment-curvature.png")
    """
    unit_kNm, unit = MomentUnit.of(result)
    ax = style.prepared(ax, title(result), CURVATURE, f"bending moment [{unit}]")
    for (direction, bending), dashes in zip(result.bendings.items(), ("-", "--"), strict=True):
        colour, peak = style.BY_DIRECTION[direction], bending.ultimate_moment_kNm / unit_kNm
        label = f"{direction}, ultimate {significant(peak, 4)} {unit}"
        ax.plot(
            bending.curvature_per_m * 1e3,
            bending.moment_kNm / unit_kNm,
            dashes,
            color=colour,
            label=label,
        )
        ax.plot(bending.ultimate_curvature_per_m * 1e3, peak, "o", color=colour)
        if result.intact:
            intact = result.intact.bendings[direction]
            curve = (intact.curvature_per_m * 1e3, intact.moment_kNm / unit_kNm)
            ax.plot(*curve, dashes, color=colour, alpha=0.35, lw=1, label=f"{direction}, intact")
    if not result.angle_deg:
        ax.axhline(
            result.section.plastic_moment_kNm / unit_kNm,
            color=style.GREY,
            ls=":",
            label="fully plastic, without shear" if result.shear else "fully plastic",
        )
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    # A long title is cut short, so the legend repeats the shear force.
    shear = f"with {result.shear.force_kN:,.6g} kN of shear" if result.shear else None
    ax.legend(frameon=False, loc="lower right", title=shear)
    return ax


def plot_load_shortening(result: ElementResult, ax: "Axes | None" = None) -> "Axes":
    """Plot the load-shortening curve of one panel or plate, for each curve family.

    Stress and strain are ratios to their values at yield, and are positive in compression.

    Parameters
    ----------
    result : ElementResult
        The result of `panel` or `plate`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> plate = hc.plate(length=2400, breadth=800, thickness=15, yield_stress=315)
    >>> ax = hc.plot_load_shortening(plate)
    >>> ax.get_title(loc="left")
    'β = 2.09'
    >>> ax.figure.savefig("load-shortening.png")
    """
    heading = f"β = {result.beta:.2f}" + (f", λ = {result.lam:.2f}" if result.lam else "")
    ax = style.prepared(ax, heading, "strain ÷ yield strain", "stress ÷ yield stress")
    ax.plot([0, 1, 3], [0, 1, 1], ":", color=style.GREY, label="yield")
    for number, (family, curve) in enumerate(result.curves.items()):
        line, colour = style.DASHES[number % 4], style.series(number)["color"]
        if family == FINITE_ELEMENTS.name:
            line, colour = ".-", "black"
        ax.plot(curve.strain, curve.stress, line, color=colour, label=style.literal(family))
    ax.set(xlim=(0, 3), ylim=(0, 1.05))
    ax.legend(frameon=False, loc="best", ncols=2)
    return ax


def plot_strengths(result: ElementResult, ax: "Axes") -> "Axes":
    """Plot the strength of one panel or plate by each formula, as a bar chart."""
    known = {style.literal(name): value for name, value in result.strength.items() if value}
    ax = style.prepared(ax, "Ultimate strength", "ultimate stress ÷ yield stress", "")
    ax.bar_label(
        ax.barh(list(known), list(known.values()), 0.6, color=style.BLUE), fmt="%.3f", padding=3
    )
    ax.set_xlim(0, 1.12)
    ax.invert_yaxis()
    return ax


def plot_panel_table(table: PanelTable, ax: "Axes") -> "Axes":
    """Plot each formula's strengths against the measured strengths, or else against λ."""
    x, label = (
        (table.measured, "measured strength ÷ yield stress")
        if table.statistics
        else (table.lam, "column slenderness λ")
    )
    ax = style.prepared(ax, "Stiffened panels", label, "predicted strength ÷ yield stress")
    for number, (name, strength) in enumerate(table.strength.items()):
        marker, colour = "os^vD<>PX*h"[number % 11], style.series(number)["color"]
        ax.plot(
            x, strength, marker, color=colour, fillstyle="none", ms=5, label=style.literal(name)
        )
    if table.statistics:
        ax.axline((0.6, 0.6), slope=1, color=style.GREY, lw=1)
    ax.legend(frameon=False, fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def plot_formulas(kind: str, ax: "Axes") -> "Axes":
    """Plot strength against slenderness for each panel formula or each plate formula."""
    about, slenderness, strengths = strength_by_slenderness(kind)
    x = "column slenderness λ" if kind == PANEL else "plate slenderness β"
    ax = style.prepared(ax, about, x, "ultimate stress ÷ yield stress")
    drawn = ((name, values) for name, values in strengths.items() if not np.isnan(values).all())
    for number, (name, values) in enumerate(drawn):
        ax.plot(slenderness, values, label=style.literal(name), **style.series(number))  # type: ignore[arg-type]
    ax.set_ylim(0, 1.05)
    ax.legend(frameon=False, fontsize=8, loc="lower left")
    return ax
