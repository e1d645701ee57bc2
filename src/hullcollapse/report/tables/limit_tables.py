"""The tables of permissible still-water loads along the ship."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from hullcollapse.errors import listed
from hullcollapse.loads.load_cases import CONDITIONS, SIGNS
from hullcollapse.report.results import verdicts
from hullcollapse.report.results.permissible import (
    criterion_of,
    fails_at_both_limits,
    limit_of,
    minimum_remarks,
    shown_limit,
    unit_of_limit,
)
from hullcollapse.report.results.table import Table
from hullcollapse.rules.casualty.cases import CASUALTY
from hullcollapse.rules.evaluation.permissible import PermissibleLoads
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.signs import MOMENT, SHEAR, Signs
from hullcollapse.studies.lengthwise.station import Station

_ROUNDED = "The limits are rounded to the safe side, and hold only at the stations."


class LimitColumn(NamedTuple):
    """One of the four limits, as a table or plot with a given sign convention shows it."""

    # The direction as `PermissibleLoads` names it, and as the convention does.
    direction: str
    title: str
    # The key of the load in a `LoadCase`.
    load: str
    # The sign of a load in this direction under the convention.
    sign: int

    @property
    def unit(self) -> str:
        return unit_of_limit(self.direction)

    def magnitude(self, limits: PermissibleLoads | None) -> float | None:
        return limit_of(limits, self.direction)

    def criterion(self, limits: PermissibleLoads) -> str | None:
        return criterion_of(limits, self.direction)


def limit_columns(signs: Signs) -> list[LimitColumn]:
    """Return the limits in hogging and in sagging, and of positive and of negative shear."""
    hogging, sagging, *shears = SIGNS
    positive, negative = shears[:: signs.factor(SHEAR)]
    return [
        LimitColumn(hogging, "Hogging", MOMENT, signs.factor(MOMENT)),
        LimitColumn(sagging, "Sagging", MOMENT, -signs.factor(MOMENT)),
        LimitColumn(positive, "Positive shear", SHEAR, 1),
        LimitColumn(negative, "Negative shear", SHEAR, -1),
    ]


def conditions_of(along: Along) -> list[str]:
    """Return the conditions for which any station has permissible loads."""
    found = {condition for station in along.stations for condition in station.permissible}
    return [condition for condition in (*CONDITIONS, CASUALTY) if condition in found]


def _cells(column: LimitColumn, limits: PermissibleLoads | None) -> tuple[float | None, str]:
    """Return a signed limit, and the criterion that sets it or the reason why there is none."""
    magnitude, criterion = shown_limit(limits, column.direction)
    return None if magnitude is None else column.sign * magnitude + 0.0, criterion


def _remarks(station: Station, condition: str, columns: list[LimitColumn]) -> Iterator[str]:
    """Yield what the reader of a loading manual must know about one row of limits."""
    if not (station.verdict and (limits := station.permissible.get(condition))):
        return
    for column in columns:
        if (column.magnitude(limits) or 0.0) < 0:
            yield (
                f"In {column.title.lower()} the wave load alone exceeds the capacity, so the "
                "still-water load must act the other way by at least the limit."
            )
    for pair, load in ((columns[:2], "moment"), (columns[2:], "shear force")):
        first, second = (column.magnitude(limits) for column in pair)
        if first is not None and second is not None and first + second < 0:
            yield f"The two limits of the {load} cross, so no {load} passes."
    if condition == CASUALTY and len(station.casualties) > 1:
        yield "Each limit is the lowest of any casualty at the station."
    if fails_at_both_limits(limits):
        failure = "the section" if condition == CASUALTY else "buckling"
        yield (
            f"Moment and shear must not both be at their limits, since {failure} then fails. Each "
            "limit holds while the other load stays within the load cases."
        )
    yield from minimum_remarks(station.verdict)


def limits_table(along: Along) -> Table:
    """Tabulate the limits of each condition at each station, for a loading manual.

    Every row is complete in itself, so that a row that is copied keeps its qualifications.
    """
    columns, rows = limit_columns(along.signs), list[dict[str, Any]]()
    caveats = [finding.caveat for finding in along.findings]
    for condition in conditions_of(along) or [""]:
        for station in along.stations:
            limits, verdict = station.permissible.get(condition), station.verdict
            row = {"Condition": condition, "Station": station.name}
            cells: dict[str, Any] = {"x, m": station.x_m, "x/L": station.position}
            for column in columns:
                limit, criterion = _cells(column, limits)
                cells[f"{column.title}, {column.unit}"] = limit
                cells[f"{column.title} set by"] = criterion
            remarks = [*_remarks(station, condition, columns), *dict.fromkeys(caveats)]
            unconfirmed = (
                symbol
                for check in (verdict.checks if verdict else ())
                for symbol in check.unconfirmed
            )
            cells |= {
                "Buckling utilisation at both limits": None
                if condition == CASUALTY
                else limits and limits.combined_utilisation,
                "Rule": verdict and verdict.title,
                "Verdict on the station": verdicts.headline(verdict) if verdict else "not checked",
                "Not checked": "; ".join(station.not_checked) if verdict else station.reason,
                "Unconfirmed values": ", ".join(dict.fromkeys(unconfirmed)),
                "Remarks": " ".join(filter(None, [*remarks, _ROUNDED])),
                "Sign convention": along.signs.text,
            }
            rows.append(row | cells)
    return Table("limits", list(rows[0]), [list(row.values()) for row in rows])


def shown_limits(along: Along) -> Iterator[Table | str]:
    """Yield the terminal's tables of permissible moments and shear forces, and their notes."""
    columns = limit_columns(along.signs)
    places = [
        (condition, station, station.permissible[condition])
        for condition in conditions_of(along)
        for station in along.stations
        if condition in station.permissible
    ]
    for title, pair in (("moments", columns[:2]), ("shear forces", columns[2:])):
        rows = [
            [condition, station.name, *_cells(pair[0], limits), *_cells(pair[1], limits)]
            for condition, station, limits in places
            if any(column.criterion(limits) for column in pair)
        ]
        headings = [
            text for column in pair for text in (f"{column.title}, {column.unit}", "Set by")
        ]
        if rows:
            yield Table(
                f"Permissible still-water {title}", ["Condition", "Station", *headings], rows
            )
    remarks = dict[str, list[str]]()
    for condition, station, _ in places:
        for remark in _remarks(station, condition, columns):
            remarks.setdefault(remark, []).append(f"{station.name} ({condition})")
    lines = [f"At {listed(names)}: {remark}" for remark, names in remarks.items()]
    if places:
        omitted = " They take no account of what was not checked." if along.not_checked else ""
        lines.append(_ROUNDED + omitted)
    if places or any(station.load_cases for station in along.stations):
        yield "\n".join([*lines, along.signs.text])
