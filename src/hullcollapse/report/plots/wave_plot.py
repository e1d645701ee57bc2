"""The plot of limiting wave heights against the wave period."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.loads.spectrum import steepest_height
from hullcollapse.report.plots import style
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.casualty.cases import heel_text
from hullcollapse.rules.casualty.checks import NO_LIMIT

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The load cases with the lowest limits are drawn, up to this number.
_MOST_CASES = 10


def refuse_without_limits(assessment: Assessment) -> None:
    """Raise `InputError` if no load case has limiting wave heights."""
    if not assessment.wave_limits:
        causes = [found.text for found in assessment.findings if found.finding_type is NO_LIMIT]
        usual = "Only a casualty, or a load case with a sea state, has them."
        raise InputError(f"there are no limiting wave heights. {(causes or [usual])[0]}")


def plot_wave_limits(assessment: Assessment, ax: "Axes | None" = None) -> "Axes":
    """Plot the limiting significant wave height against the zero-crossing period.

    Each casualty, and each other load case with a sea state, has a curve. A sea below the curve
    passes, and a marker shows the case's own sea state.

    Parameters
    ----------
    assessment : Assessment
        The result of `check`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Raises
    ------
    InputError
        If the assessment has no `wave_limits`.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> assessment = hc.check(hc.example("double-hull-tanker"), damage="collision")
    >>> hc.plot_wave_limits(assessment).get_ylabel()
    'Significant wave height Hs [m]'
    """
    refuse_without_limits(assessment)
    cases = sorted(assessment.wave_limits, key=lambda limits: limits.lowest_wave_height_m)
    drawn, estimated = cases[:_MOST_CASES], any(limits.estimated for limits in cases)
    title = f"Limiting wave height{' (estimate)' if estimated else ''}: {assessment.name}"
    ax = style.prepared(ax, title, "Zero-crossing period Tz [s]", "Significant wave height Hs [m]")
    casualties = {casualty.load_case: casualty for casualty in assessment.casualties}
    lowest = [limits.lowest_wave_height_m for limits in drawn]
    top = max(
        1.0,
        *(1.8 * height for height in lowest if np.isfinite(height)),
        *(1.2 * limits.sea_state.hs_m for limits in drawn),
    )
    for number, limits in enumerate(drawn):
        label, sea = limits.load_case[:40], limits.sea_state
        look: dict[str, Any] = style.series(number)
        if (casualty := casualties.get(limits.load_case)) and len(drawn) == 1:
            label = f"{(casualty.damage or 'intact')[:50]}, {heel_text(casualty.heel_deg)}"
        label += ": fails in still water" if limits.lowest_wave_height_m == 0 else ""
        heights = np.minimum(limits.wave_heights_m, 10 * top)
        ax.plot(limits.periods_s, heights, lw=2, label=style.literal(label), zorder=3, **look)
        if len(drawn) == 1:
            ax.fill_between(limits.periods_s, heights, color=style.SKY, alpha=0.2, label="passes")
        if sea.hs_m:
            ax.plot(sea.tz_s or 0, sea.hs_m, "o", color=look["color"], mec="white", ms=9, zorder=4)
    if any(limits.sea_state.hs_m for limits in drawn):
        ax.plot([], [], "o", color=style.INK if drawn[1:] else style.BLUE, label="sea state")
    periods = np.unique(np.concatenate([limits.periods_s for limits in drawn]))
    ax.fill_between(
        periods,
        steepest_height(periods),
        10 * top,
        color="#d9dee3",
        label="steeper than usual seas",
    )
    ax.set(ylim=(-0.01 * top, top), xmargin=0)
    shown = f"the lowest {len(drawn)} of {len(cases)}" if cases[_MOST_CASES:] else None
    ax.legend(loc="best", fontsize=9, framealpha=0.9, title=shown)
    return ax
