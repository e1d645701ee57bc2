"""The plot of strength along the ship."""

import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.report.plots import style
from hullcollapse.report.tables.station_tables import casualty_text, moment_unit
from hullcollapse.result import DIRECTIONS
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.station import Station, worst_ultimate
from hullcollapse.utilities.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LINE_STYLES: dict[str, dict[str, Any]] = {
    "intact ultimate moment": {"ls": ":", "lw": 1, "marker": "."},
    "capacity": {"marker": "o", "ms": 4},
    "demand": {"ls": "--", "marker": "s", "ms": 4, "mfc": "white"},
}
_LABEL_STYLE: dict[str, Any] = {
    "ha": "center",
    "va": "center",
    "fontsize": "small",
    "bbox": {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1},
}
# With more stations, the labels of their utilisations would overlap.
_MAX_LABELS = 16


def _moments(station: Station, direction: str) -> tuple[float | None, ...]:
    """Return the ultimate moment, and the capacity and demand of its worst check, in kNm."""
    worst = worst_ultimate(station.verdict.checks if station.verdict else (), direction)
    ultimate = getattr(station, f"{direction}_kNm")
    return (ultimate, worst.capacity, worst.demand) if worst else (ultimate, None, None)


def station_axis(along: Along) -> tuple[Floats, str]:
    """Return the place of each station in a plot, and the label of that axis."""
    by_x = all(station.x_m is not None for station in along.stations)
    if along.demand and along.demand.cases:
        # The load cases are drawn through the rows of their table.
        by_x = along.demand.coordinate == "x_m"
    places = [station.x_m if by_x else station.position for station in along.stations]
    return np.array(places, float), "x [m]" if by_x else "x/L"


def broken_at_damage(along: Along, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Interrupt a line of strengths at the ends of the damage, where the strength jumps."""
    jumps = np.flatnonzero(np.diff([station.damage is None for station in along.stations])) + 1
    return np.insert(x, jumps, np.nan), np.insert(y, jumps, np.nan)


def mark_damage(ax: "Axes", along: Along) -> None:
    """Shade the extent of the damage, if it has one."""
    if ends := along.extent_position if station_axis(along)[1] == "x/L" else along.extent_m:
        ax.axvspan(*ends, color=style.ORANGE, alpha=0.18, lw=1, label="damage", zorder=0)


def plot_utilisation(along: Along, ax: "Axes") -> None:
    """Plot the utilisation of a casualty in bending, in shear and in both together."""
    x, x_label = station_axis(along)
    style.prepared(ax, "Utilisation in the casualty", x_label, "utilisation")
    for attribute, label, colour, marker in (
        ("utilisation", "highest, with both together", style.INK, "o"),
        ("bending_utilisation", "bending", style.BLUE, "."),
        ("shear_utilisation", "shear", style.GREEN, "s"),
    ):
        y = np.array([getattr(station, attribute) for station in along.stations], float)
        ax.plot(*broken_at_damage(along, x, y), color=colour, marker=marker, ms=4, label=label)
    ax.axhline(1, color=style.VERMILION, lw=1, label="limit")
    ax.set_ylim(bottom=0)
    mark_damage(ax, along)
    ax.legend(**style.BESIDE)


def plot_along(along: Along, ax: "Axes | None" = None) -> "Axes":
    """Plot capacity and demand along the ship, with hogging above the axis and sagging below.

    At each station, the capacity and demand are those of the worst check of the ultimate moment in
    that direction, which may be a damaged condition. The station's highest utilisation in a check
    of any kind is written on the axis, and a grey band marks the governing station. Positions are
    in m, or are x/L if a station's x is unknown or the load cases are given by x/L. Moments are in
    kNm, MNm or GNm to suit the hull. An orange band marks the extent of a damage.

    Parameters
    ----------
    along : Along
        The result of `along`.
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
    >>> stations = [box.changed(ship={"length_m": 20, "position": x}) for x in (0.3, 0.5)]
    >>> ax = hc.plot_along(hc.along(stations))
    >>> ax.get_xlabel()
    'x/L'
    >>> ax.figure.savefig("along.png")
    """
    unit_kNm, unit = moment_unit(along)
    x, x_label = station_axis(along)
    ax = style.prepared(
        ax,
        along.name,
        x_label,
        f"sagging  ←  moment [{unit}]  →  hogging",
        (10, 5),
    )
    if along.is_casualty and along.governing:
        style.add_title_line(ax, f"Casualty: {casualty_text(along)}")
    mark_damage(ax, along)
    for direction, sign in zip(DIRECTIONS, (1, -1), strict=True):
        lines = np.array([_moments(station, direction) for station in along.stations], float).T
        for (name, look), moments in zip(_LINE_STYLES.items(), lines, strict=True):
            if not np.isnan(moments).all():
                colour, label = style.BY_DIRECTION[direction], f"{direction} {name}"
                line = x, sign * moments / unit_kNm
                line = broken_at_damage(along, *line) if name == "capacity" else line
                ax.plot(*line, color=colour, label=label, **look)
    # The stations that a casualty adds are too close together for a label each.
    is_crowded = along.is_casualty or len(along.stations) > _MAX_LABELS
    for position, station in zip(x, along.stations, strict=True):
        # The utilisation is written out, since no line shows a governing stress or section modulus.
        labelled = not is_crowded or station.name == along.governing
        if labelled and station.utilisation is not None and np.isfinite(position):
            text = f"{station.utilisation:.2f}" + {False: "\nfails", None: "\nnot required"}.get(
                station.passed, ""
            )
            weight = "bold" if station.passed is False else "normal"
            ax.text(position, 0, text, weight=weight, **_LABEL_STYLE)
    ax.axhline(0, color=style.GREY, lw=0.8)
    if without_result := [
        position
        for position, station in zip(x, along.stations, strict=True)
        if not station.result and np.isfinite(position)
    ]:
        ax.plot(
            without_result, np.zeros(len(without_result)), "x", color=style.INK, label="no result"
        )
    position, station = next(
        pair
        for pair in zip(x, along.stations, strict=True)
        if pair[1].name == (along.governing or along.weakest)
    )
    label = (
        textwrap.fill(f"governing: {station.check}, {station.utilisation:.2f}", 36, max_lines=4)
        if along.governing
        else "weakest station"
    )
    ax.axvline(position, color=style.INK, lw=6, alpha=0.15, label=style.literal(label))
    ax.legend(
        title="Ultimate moment, worst check" if along.governing else None,
        title_fontsize=9,
        **style.BESIDE,
    )
    return ax
