"""The plot of permissible still-water loads along the ship, with the load cases."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from hullcollapse.errors import InputError, counted, unknown
from hullcollapse.loads.load_cases import BENDING, CONDITIONS, SIGNS, ship_load_cases
from hullcollapse.report.plots import style
from hullcollapse.report.plots.station_plots import broken_at_damage, mark_damage, station_axis
from hullcollapse.report.tables.limit_tables import LimitColumn, limit_columns
from hullcollapse.report.tables.station_tables import moment_unit
from hullcollapse.rules.casualty.cases import CASUALTY
from hullcollapse.rules.evaluation.permissible import PermissibleLoads
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.signs import MOMENT, SHEAR
from hullcollapse.utilities.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Vermilion is kept for the loads that are outside a limit.
_COLOURS = (style.BLUE, style.GREEN, style.PURPLE, style.ORANGE, style.GREY, style.INK)
Load = Literal["moment", "shear"]
_LOADS = {"moment": MOMENT, "shear": SHEAR}
_MAX_NAMES, _NAME_LENGTH = 3, 32


class _Point(NamedTuple):
    """A still-water load at a station, with the signs of a `LoadCase`."""

    condition: str
    name: str
    station: int
    load: float
    limits: PermissibleLoads | None


def plot_permissible(along: Along, load: Load = "moment", ax: "Axes | None" = None) -> "Axes":
    """Plot the permissible still-water moments or shear forces along the ship, with the load cases.

    Each condition has a colour. Its limits are thick lines through the stations, and its load cases
    are thin lines. A cross marks a load that is outside its limit, and the legend names those
    cases, or else the case that comes nearest to a limit. The signs are those that were given to
    `along`. Moments are in kNm, MNm or GNm, and shear forces in kN or MN, to suit the hull.

    Casualties are drawn as one condition, with the lowest limits of any of them. Each is marked
    only if it is outside its own limits.

    Parameters
    ----------
    along : Along
        The result of `along`.
    load : {"moment", "shear"}, optional
        Whether to plot the bending moments or the shear forces.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Raises
    ------
    InputError
        If `load` is neither of these.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> tanker = hc.example("double-hull-tanker")
    >>> stations = [tanker.changed(ship=tanker.ship.changed(position=x)) for x in (0.3, 0.5)]
    >>> ax = hc.plot_permissible(hc.along(stations), "shear")
    >>> ax.get_title("left")
    'Permissible still-water shear force'
    >>> ax.figure.savefig("permissible.png")
    """
    if load not in _LOADS:
        raise InputError(unknown("load", str(load), _LOADS))
    key, signs = _LOADS[load], along.signs
    columns = [column for column in limit_columns(signs) if column.load == key]
    if key == MOMENT:
        (size, unit), title = moment_unit(along), "bending moment"
        down, up = (
            column.title.lower() for column in sorted(columns, key=lambda column: column.sign)
        )
        quantity = f"{down}  ←  moment [{unit}]  →  {up}"
    else:
        size, unit = (1.0, "kN") if moment_unit(along).kNm < 1e6 else (1e3, "MN")
        title, quantity = "shear force", f"shear force [{unit}]"
    x, x_label = station_axis(along)
    ax = style.prepared(ax, f"Permissible still-water {title}", x_label, quantity, (10, 4))
    if key == SHEAR:
        acts = "upwards" if signs.reverse_shear else "downwards"
        ax.set_title(f"positive if the net load aft acts {acts}", loc="right", fontsize=8)
    scale = signs.factor(key) / size
    for number, condition in enumerate((*CONDITIONS, CASUALTY)):
        colour, label = _COLOURS[number], f"{condition}: limits"
        for column in columns:
            limits = [
                column.magnitude(station.permissible.get(condition)) for station in along.stations
            ]
            if any(limit is not None for limit in limits):
                # Two conditions may have the same limits, so each has its own dashes.
                dashes = style.DASHES[number % len(style.DASHES)]
                y = column.sign * np.array(limits, float) / size
                line = broken_at_damage(along, x, y)
                ax.plot(*line, "o", ls=dashes, color=colour, lw=2, ms=4, label=label, zorder=3)
                label = "_other direction"
        lines = list(_case_lines(along, x, key, condition))
        without = ", no limits" if label[0] != "_" else ""
        label = f"{condition}: {counted(len(lines), 'load case')}{without}"
        for places, loads, marker in lines:
            alpha = 0.8 if len(lines) < 6 else 0.45
            ax.plot(
                places, scale * loads, color=colour, lw=0.8, alpha=alpha, marker=marker, label=label
            )
            label = "_other case"
    mark_damage(ax, along)
    _mark_impassable(ax, along, x, columns)
    _mark_critical(ax, along, x, columns, scale)
    ax.axhline(0, color=style.GREY, lw=0.8)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(**style.BESIDE)
    return ax


def has_limits(along: Along, load: Load) -> bool:
    """Whether `plot_permissible` has a limit to show for this load."""
    columns = [column for column in limit_columns(along.signs) if column.load == _LOADS[load]]
    limits = (limits for station in along.stations for limits in station.permissible.values())
    return any(column.criterion(found) for found in limits for column in columns)


def _points(along: Along, key: str) -> Iterator[_Point]:
    """Yield the loads at the stations: those of the casualties, the other load cases and [ship]."""
    directions = [direction for direction in SIGNS if (direction in BENDING) == (key == MOMENT)]
    for number, station in enumerate(along.stations):
        for casualty in station.casualties:
            # A casualty that takes the design loads has another load in each direction.
            loads = {
                SIGNS[direction] * casualty.still_water[direction]: direction.replace("_", " ")
                for direction in directions
                if direction in casualty.still_water
            }
            for load, direction in loads.items():
                name = casualty.load_case + (f", {direction}" if len(loads) > 1 else "")
                yield _Point(CASUALTY, name, number, load, casualty.permissible)
        if along.is_casualty:
            continue
        limits = station.permissible
        for case in station.load_cases:
            if (given_load := getattr(case, key)) is not None and not case.is_casualty:
                condition = case.condition
                yield _Point(condition, case.name, number, given_load, limits.get(condition))
        ship = station.section and station.section.ship
        for given in ship_load_cases(ship) if ship and key == MOMENT else ():
            [(direction, moment)] = given.still_water.items()
            load = SIGNS[direction] * moment
            yield _Point(given.condition, given.name, number, load, limits.get(given.condition))


def _case_lines(
    along: Along, x: Floats, key: str, condition: str
) -> Iterator[tuple[Floats, Floats, str]]:
    """Yield the places, loads and marker of each load case of a condition.

    A case of the demand table is drawn through all its rows, to show any peak between stations.
    """
    drawn = set[str]()
    for case in along.demand.cases if along.demand else ():
        if (CASUALTY if along.is_casualty else case.condition) == condition and key in case.curves:
            drawn |= case.names
            yield case.curves[key].places, case.curves[key].values, ""
    by_name = defaultdict[str, Floats](lambda: np.full(len(x), np.nan))
    for point in _points(along, key):
        if point.condition == condition and point.name not in drawn:
            by_name[point.name][point.station] = point.load
    yield from ((x, loads, ".") for loads in by_name.values())


def _margin(point: _Point, columns: list[LimitColumn]) -> float:
    """Return how far a load is inside the nearer of its limits. It is negative outside them."""
    margins = (
        limit - SIGNS[column.direction] * point.load
        for column in columns
        if (limit := column.magnitude(point.limits)) is not None
    )
    return min(margins, default=np.inf)


def _mark_impassable(ax: "Axes", along: Along, x: Floats, columns: list[LimitColumn]) -> None:
    """Mark the stations where a limit is missing because no load passes."""
    label = "no load passes"
    for place, station in zip(x, along.stations, strict=True):
        if any(
            column.criterion(limits) and column.magnitude(limits) is None
            for limits in station.permissible.values()
            for column in columns
        ):
            ax.axvline(place, color=style.VERMILION, ls=":", label=label)
            label = "_other station"


def _mark_critical(
    ax: "Axes", along: Along, x: Floats, columns: list[LimitColumn], scale: float
) -> None:
    """Mark the loads that are outside a limit, or else the load that is nearest to a limit."""
    margins = {point: _margin(point, columns) for point in _points(along, columns[0].load)}
    points = sorted(
        (point for point in margins if margins[point] < np.inf), key=margins.__getitem__
    )
    outside = [point for point in points if margins[point] < 0]
    if not (marked := outside or points[:1]):
        return
    names = list(dict.fromkeys(point.name for point in marked))
    lines = ["outside a limit:" if outside else "nearest to a limit:"]
    lines += [
        name if len(name) <= _NAME_LENGTH else f"{name[: _NAME_LENGTH - 1]}…"
        for name in names[:_MAX_NAMES]
    ]
    if len(names) > _MAX_NAMES:
        lines.append(f"and {len(names) - _MAX_NAMES} more")
    ax.plot(
        [x[point.station] for point in marked],
        [scale * point.load for point in marked],
        "X" if outside else "o",
        color=style.VERMILION if outside else style.INK,
        mfc=style.VERMILION if outside else "none",
        ms=7,
        label=style.literal("\n".join(lines)),
        zorder=4,
    )
