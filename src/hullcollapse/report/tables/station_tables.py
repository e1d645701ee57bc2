"""The verdict and tables of strength along the ship."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from hullcollapse.report.results import verdicts
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.result import DIRECTIONS
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.station import Station

_KINDS = {"ultimate": "", "capacity": "_capacity", "demand": "_demand"}


def moment_unit(along: Along) -> MomentUnit:
    """Return the unit that suits the largest hogging moment of any station."""
    return MomentUnit.of(np.array([station.hogging_kNm or 0.0 for station in along.stations]))


def verdict(along: Along) -> str:
    """State the verdict on the whole ship, and name the governing or weakest station."""
    heading = f"{verdicts.headline(along.verdict)}: {along.name}"
    governing = next(
        (station for station in along.stations if station.name == along.governing), None
    )
    if governing is None:
        lines = [heading, f"The weakest station is {along.weakest}."]
    else:
        checked = sum(station.passed is not None for station in along.stations)
        lines = [
            f"{heading} ({along.verdict.title})",
            f"Governing station: {governing.name}; {governing.check}, at a utilisation of "
            f"{governing.utilisation:.3f}. {checked} of {len(along.stations)} stations were "
            "checked.",
        ]
    return "\n".join([*lines, *verdicts.qualifications(along.verdict)])


def _outcome(station: Station) -> str:
    if not station.result:
        return "no result"
    checks = station.verdict.checks if station.verdict else ()
    if checks and not any(check.required for check in checks):
        return verdicts.NOT_REQUIRED
    return verdicts.OUTCOMES[station.passed]


def _columns(station: Station) -> dict[str, Any]:
    moments = {
        f"{direction[:3].capitalize()}. {kind}, kNm": getattr(station, f"{direction}{key}_kNm")
        for direction in DIRECTIONS
        for kind, key in _KINDS.items()
    }
    return {
        "Station": station.name,
        "x, m": Fixed(station.x_m, 2),
        "x/L": Fixed(station.position),
        **moments,
        "Governing check": station.check,
        "Utilisation": Fixed(station.utilisation),
        "Verdict": _outcome(station),
        "Remark": station.reason,
        "Demand": station.demand,
        "Capacity": station.capacity,
        "Unit": station.unit,
    }


def stations_table(along: Along) -> Table:
    """Tabulate all results of each station, for a CSV file."""
    rows = [_columns(station) for station in along.stations]
    methods = dict.fromkeys(
        method_line(station.result.method) for station in along.stations if station.result
    )
    note = f"Method: {'; or '.join(methods)}."
    return Table("Stations", list(rows[0]), [list(row.values()) for row in rows], note)


def shown_stations(along: Along) -> Iterator[Table]:
    """Yield the terminal's tables: each station's governing check, and its moments at sea.

    The tables are separate because the governing check need not be that of the intact ship at sea.
    """
    table = stations_table(along)
    filled = [
        heading for heading, *cells in zip(*table.raw_rows(), strict=True) if set(cells) != {None}
    ]
    places = [heading for heading in ("Station", "x/L") if heading in filled]
    moments = [heading for heading in filled if heading.endswith("kNm")]
    if "Utilisation" not in filled:
        yield table.only(*places, *moments, "Verdict")
        return
    governing = ("Governing check", "Demand", "Capacity", "Unit", "Utilisation", "Verdict")
    note = f"Demand and capacity include their partial factors. {table.note}"
    yield replace(table.only(*places, *governing), note=note)
    yield replace(table.only("Station", *moments), title="The intact ship at sea", note="")
