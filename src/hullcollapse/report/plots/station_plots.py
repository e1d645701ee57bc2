"""Strength along the ship."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.report.plots import style
from hullcollapse.report.tables.station_tables import moment_unit
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.station import Station

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LOOKS: dict[str, dict[str, Any]] = {
    "intact ultimate moment": {"ls": ":", "lw": 1, "marker": "."},
    "capacity": {"marker": "o", "ms": 4},
    "demand": {"ls": "--", "marker": "s", "ms": 4, "mfc": "white"},
}
# With more stations, their utilisations would run into each other.
_MOST_LABELS = 16


def _moments(station: Station, way: str) -> tuple[float | None, ...]:
    """As in `_LOOKS`. Capacity and demand are those of the worst check in this direction."""
    checks = station.verdict.checks if station.verdict else ()
    made = [check for check in checks if check.direction == way and check.passed is not None]
    worst = max(made, key=lambda check: check.utilisation or 0.0, default=None)
    ultimate = getattr(station, f"{way}_kNm")
    return (ultimate, worst.capacity, worst.demand) if worst else (ultimate, None, None)


def plot_along(along: Along, ax: "Axes | None" = None) -> "Axes":
    """Capacity and demand over the length: hogging above the axis, and sagging below.

    At each station they are those of the worst check in that direction, which may be a damaged
    condition. The station's highest utilisation is written on the axis.
    """
    size, unit = moment_unit(along)
    by_x = all(one.x_m is not None for one in along.stations)
    ax = style.prepared(
        ax,
        along.name,
        "x [m]" if by_x else "x/L",
        f"sagging  ←  moment [{unit}]  →  hogging",
        (10, 5),
    )
    x = np.array([one.x_m if by_x else one.position for one in along.stations], float)
    for way, sign in zip(DIRECTIONS, (1, -1), strict=True):
        lines = np.array([_moments(one, way) for one in along.stations], float).T
        for (name, look), moments in zip(_LOOKS.items(), lines, strict=True):
            if not np.isnan(moments).all():
                colour, label = style.BY_DIRECTION[way], f"{way} {name}"
                ax.plot(x, sign * moments / size, color=colour, label=label, **look)
    for at, one in zip(x, along.stations, strict=True):
        # A section modulus may govern, which no line shows.
        few = len(along.stations) <= _MOST_LABELS or one.name == along.governing
        if few and one.utilisation is not None and np.isfinite(at):
            text = f"{one.utilisation:.2f}" + {False: "\nfails", None: "\nnot required"}.get(
                one.passed, ""
            )
            weight = "bold" if one.passed is False else "normal"
            ax.text(at, 0, text, ha="center", va="bottom", fontsize="small", weight=weight)
    ax.axhline(0, color=style.GREY, lw=0.8)
    if lost := [
        at for at, one in zip(x, along.stations, strict=True) if not one.result and np.isfinite(at)
    ]:
        ax.plot(lost, np.zeros(len(lost)), "x", color=style.INK, label="no result")
    at, one = next(
        pair
        for pair in zip(x, along.stations, strict=True)
        if pair[1].name == (along.governing or along.weakest)
    )
    label = f"governs: {one.check}, {one.utilisation:.2f}" if along.governing else "weakest"
    ax.axvline(at, color=style.INK, lw=6, alpha=0.15, label=style.literal(label))
    ax.legend(title="Worst check at each station" if along.governing else None, **style.BESIDE)
    return ax
