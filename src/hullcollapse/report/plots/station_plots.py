"""Strength along the ship."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.report.plots import style
from hullcollapse.report.results.station_tables import moment_unit
from hullcollapse.studies.lengthwise.along import Along

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LOOKS: dict[str, dict[str, Any]] = {
    "": {"ls": ":", "lw": 1, "marker": ".", "label": "ultimate moment"},
    "_capacity": {"marker": "o", "ms": 4, "label": "capacity"},
    "_demand": {"ls": "--", "marker": "s", "ms": 4, "mfc": "white", "label": "demand at sea"},
}


def plot_along(along: Along, ax: "Axes | None" = None) -> "Axes":
    """Capacity and demand over the length: hogging above the axis, and sagging below."""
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
        for key, look in _LOOKS.items():
            moments = np.array([getattr(one, f"{way}{key}_kNm") for one in along.stations], float)
            if not np.isnan(moments).all():
                own: dict[str, Any] = look | {
                    "color": style.BY_DIRECTION[way],
                    "label": f"{way} {look['label']}",
                }
                ax.plot(x, sign * moments / size, **own)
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
    ax.legend(**style.BESIDE)
    return ax
