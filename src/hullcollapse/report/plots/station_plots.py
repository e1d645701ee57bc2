"""The plot of strength along the ship."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.report.plots import style
from hullcollapse.report.tables.station_tables import moment_unit
from hullcollapse.result import DIRECTIONS
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.station import Station

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LINE_STYLES: dict[str, dict[str, Any]] = {
    "intact ultimate moment": {"ls": ":", "lw": 1, "marker": "."},
    "capacity": {"marker": "o", "ms": 4},
    "demand": {"ls": "--", "marker": "s", "ms": 4, "mfc": "white"},
}
# With more stations, the labels of their utilisations would overlap.
_MAX_LABELS = 16


def _moments(station: Station, direction: str) -> tuple[float | None, ...]:
    """Return the ultimate moment, and the capacity and demand of the worst check, in kNm."""
    checks = station.verdict.checks if station.verdict else ()
    made = [check for check in checks if check.direction == direction and check.passed is not None]
    worst = max(made, key=lambda check: check.utilisation or 0.0, default=None)
    ultimate = getattr(station, f"{direction}_kNm")
    return (ultimate, worst.capacity, worst.demand) if worst else (ultimate, None, None)


def plot_along(along: Along, ax: "Axes | None" = None) -> "Axes":
    """Plot capacity and demand along the ship, with hogging above the axis and sagging below.

    At each station, the capacity and demand are those of the check with the highest utilisation in
    that direction, which may be a damaged condition. The station's highest utilisation is written
    on the axis, and a grey band marks the governing station. Positions are in m, or are x/L if a
    station's x is unknown. Moments are in kNm, MNm or GNm to suit the hull.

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
    by_x = all(station.x_m is not None for station in along.stations)
    ax = style.prepared(
        ax,
        along.name,
        "x [m]" if by_x else "x/L",
        f"sagging  ←  moment [{unit}]  →  hogging",
        (10, 5),
    )
    x = np.array([station.x_m if by_x else station.position for station in along.stations], float)
    for direction, sign in zip(DIRECTIONS, (1, -1), strict=True):
        lines = np.array([_moments(station, direction) for station in along.stations], float).T
        for (name, look), moments in zip(_LINE_STYLES.items(), lines, strict=True):
            if not np.isnan(moments).all():
                colour, label = style.BY_DIRECTION[direction], f"{direction} {name}"
                ax.plot(x, sign * moments / unit_kNm, color=colour, label=label, **look)
    for position, station in zip(x, along.stations, strict=True):
        # The utilisation is written out, since no line shows a governing section modulus.
        labelled = len(along.stations) <= _MAX_LABELS or station.name == along.governing
        if labelled and station.utilisation is not None and np.isfinite(position):
            text = f"{station.utilisation:.2f}" + {False: "\nfails", None: "\nnot required"}.get(
                station.passed, ""
            )
            weight = "bold" if station.passed is False else "normal"
            ax.text(position, 0, text, ha="center", va="bottom", fontsize="small", weight=weight)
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
        f"governing: {station.check}, {station.utilisation:.2f}"
        if along.governing
        else "weakest station"
    )
    ax.axvline(position, color=style.INK, lw=6, alpha=0.15, label=style.literal(label))
    ax.legend(title="Worst check at each station" if along.governing else None, **style.BESIDE)
    return ax
