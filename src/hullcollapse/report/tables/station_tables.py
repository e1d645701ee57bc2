"""The verdict and the table of strength along the ship."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.report.results import verdicts
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.station import Station

_KINDS = {"ultimate": "", "capacity": "_capacity", "demand": "_demand"}


def moment_unit(along: Along) -> MomentUnit:
    return MomentUnit.of(np.array([one.hogging_kNm or 0.0 for one in along.stations]))


def verdict(along: Along) -> str:
    heading = f"{verdicts.headline(along.verdict)}: {along.name}"
    governing = next((one for one in along.stations if one.name == along.governing), None)
    if governing is None:
        lines = [heading, f"The weakest station is {along.weakest}."]
    else:
        checked = sum(one.passed is not None for one in along.stations)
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


def _columns(one: Station) -> dict[str, Any]:
    moments = {
        f"{way[:3].capitalize()}. {kind}, kNm": getattr(one, f"{way}{key}_kNm")
        for way in DIRECTIONS
        for kind, key in _KINDS.items()
    }
    return {
        "Station": one.name,
        "x, m": Fixed(one.x_m, 2),
        "x/L": Fixed(one.position),
        **moments,
        "Governing check": one.check,
        "Utilisation": Fixed(one.utilisation),
        "Verdict": _outcome(one),
        "Remark": one.reason,
        "Demand": one.demand,
        "Capacity": one.capacity,
        "Unit": one.unit,
    }


def stations_table(along: Along) -> Table:
    rows = [_columns(one) for one in along.stations]
    methods = dict.fromkeys(method_line(one.result.method) for one in along.stations if one.result)
    note = f"Method: {'; or '.join(methods)}."
    return Table("Stations", list(rows[0]), [list(row.values()) for row in rows], note)


def shown_stations(along: Along) -> Iterator[Table]:
    """The governing check of each station, apart from its figures at sea, which may differ."""
    table = stations_table(along)
    filled = [h for h, *cells in zip(*table.raw_rows(), strict=True) if set(cells) != {None}]
    places = [heading for heading in ("Station", "x/L") if heading in filled]
    moments = [heading for heading in filled if heading.endswith("kNm")]
    if "Utilisation" not in filled:
        yield table.only(*places, *moments, "Verdict")
        return
    governing = ("Governing check", "Demand", "Capacity", "Unit", "Utilisation", "Verdict")
    note = f"Demand and capacity include their partial factors. {table.note}"
    yield replace(table.only(*places, *governing), note=note)
    yield replace(table.only("Station", *moments), title="The intact ship at sea", note="")
