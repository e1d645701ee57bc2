"""Plots of one section's curves, of one element's, and of the formulas."""

from typing import TYPE_CHECKING

import numpy as np

from hullcollapse.analysis import Result
from hullcollapse.lsc.families.fe import FINITE_ELEMENTS
from hullcollapse.lsc.formulas.formula import PANEL
from hullcollapse.report.plots import style
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import title
from hullcollapse.report.results.table import significant
from hullcollapse.studies.specimens.panel_table import PanelTable
from hullcollapse.studies.specimens.single import ElementResult
from hullcollapse.studies.specimens.slenderness import strength_by_slenderness

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CURVATURE = "curvature [1/km]"


def plot_moment_curvature(result: Result, ax: "Axes | None" = None) -> "Axes":
    """Moment against curvature in hogging and sagging, with the peaks marked."""
    size, unit = MomentUnit.of(result)
    ax = style.prepared(ax, title(result), CURVATURE, f"bending moment [{unit}]")
    for (way, bending), dashes in zip(result.bendings.items(), ("-", "--"), strict=True):
        colour, peak = style.BY_DIRECTION[way], bending.ultimate_moment_kNm / size
        label = f"{way}, ultimate {significant(peak, 4)} {unit}"
        ax.plot(
            bending.curvature_per_m * 1e3,
            bending.moment_kNm / size,
            dashes,
            color=colour,
            label=label,
        )
        ax.plot(bending.ultimate_curvature_per_m * 1e3, peak, "o", color=colour)
        if result.intact:
            whole = result.intact.bendings[way]
            curve = (whole.curvature_per_m * 1e3, whole.moment_kNm / size)
            ax.plot(*curve, dashes, color=colour, alpha=0.35, lw=1, label=f"{way}, intact")
    if not result.angle_deg:
        ax.axhline(
            result.section.plastic_moment_kNm / size,
            color=style.GREY,
            ls=":",
            label="fully plastic",
        )
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    ax.legend(frameon=False, loc="lower right")
    return ax


def plot_load_shortening(result: ElementResult, ax: "Axes | None" = None) -> "Axes":
    """The curves of a `panel` or a `plate`, in each family."""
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
    known = {style.literal(name): value for name, value in result.strength.items() if value}
    ax = style.prepared(ax, "Ultimate strength", "ultimate stress ÷ yield stress", "")
    ax.bar_label(
        ax.barh(list(known), list(known.values()), 0.6, color=style.BLUE), fmt="%.3f", padding=3
    )
    ax.set_xlim(0, 1.12)
    ax.invert_yaxis()
    return ax


def plot_panel_table(table: PanelTable, ax: "Axes") -> "Axes":
    """Each formula's strengths against the measured ones or, with none, against λ."""
    x, label = (table.measured, "measured ÷ yield") if table.statistics else (table.lam, "λ")
    ax = style.prepared(ax, "Stiffened panels", label, "predicted ÷ yield")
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
    about, slenderness, strengths = strength_by_slenderness(kind)
    x = "column slenderness λ" if kind == PANEL else "plate slenderness β"
    ax = style.prepared(ax, about, x, "ultimate stress ÷ yield stress")
    drawn = ((name, values) for name, values in strengths.items() if not np.isnan(values).all())
    for number, (name, values) in enumerate(drawn):
        ax.plot(slenderness, values, label=style.literal(name), **style.series(number))  # type: ignore[arg-type]
    ax.set_ylim(0, 1.05)
    ax.legend(frameon=False, fontsize=8, loc="lower left")
    return ax
