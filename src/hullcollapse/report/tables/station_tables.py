"""The verdict and tables of strength along the ship."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from hullcollapse.errors import counted
from hullcollapse.report.results import verdicts
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.report.tables.casualty_tables import limit_line, sea_line, shown_height
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.casualty.cases import heel_text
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
        if along.is_casualty:
            lines.insert(1, f"Casualty: {casualty_text(along)}.")
            lines.append(_margins(governing))
            damaged = [station for station in along.stations if station.damage]
            if damaged and not governing.damage:
                worst = max(damaged, key=lambda station: station.utilisation or 0.0)
                lines.append(f"In the damage, {worst.name} governs, at {worst.utilisation:.3f}.")
    return "\n".join([*lines, *_wave_limit(along), *verdicts.qualifications(along.verdict)])


def casualty_text(along: Along) -> str:
    """Describe the damage, its extent and the heel that were given."""
    where = "at every station"
    if along.extent_m:
        where = "from x = {:g} to {:g} m".format(*along.extent_m)
    elif along.extent_position:
        where = "from x/L = {:g} to {:g}".format(*along.extent_position)
    casualties = [casualty for station in along.stations for casualty in station.casualties]
    # A load case of the sections may have a damage and a heel of its own.
    damage = "that of the load case" if any(case.damage for case in casualties) else "no damage"
    heels = dict.fromkeys(heel_text(casualty.heel_deg) for casualty in casualties)
    damage = f"the damage {along.damage!r} {where}" if along.damage else damage
    return f"{damage}, {' or '.join(heels)}"


def _margins(station: Station) -> str:
    parts = [
        f"{utilisation:.3f} in {load}" if utilisation is not None else f"not known in {load}"
        for load, utilisation in (
            ("bending", station.bending_utilisation),
            ("shear", station.shear_utilisation),
        )
    ]
    is_damaged = any(casualty.damage for casualty in station.casualties)
    state = "damaged" if is_damaged else "intact"
    return f"The section is {state} there. Its utilisation is {' and '.join(parts)}."


def _wave_limit(along: Along) -> Iterator[str]:
    """State the limiting wave height of the ship, and the station that sets it."""
    limited = [station for station in along.stations if station.wave_limits]
    station = next((station for station in limited if station.name == along.limiting_station), None)
    if station is None:
        if limited:
            yield "The ship has no limiting wave height, because a station in the damage has none."
        return
    lowest = min(station.wave_limits, key=lambda limits: limits.lowest_wave_height_m)
    # At the period of the sea state, another station may set the limit.
    at_period = min(
        limits.limiting_wave_height_m
        for other in limited
        for limits in other.wave_limits
        if limits.sea_state == lowest.sea_state
    )
    where = f", set by {station.name}"
    if len(station.wave_limits) > 1 or not along.is_casualty:
        where += f" in {lowest.load_case!r}"
    yield from limit_line(replace(lowest, limiting_wave_height_m=at_period), where)
    if lacking := len(along.stations) - len(limited):
        yield f"It leaves out {counted(lacking, 'station')} without a limiting wave height."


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


def _casualty_columns(station: Station) -> dict[str, Any]:
    """The worst values of a station's casualties, which need not be those of one load case."""
    casualties, height = station.casualties, station.limiting_wave_height_m

    def values(attribute: str) -> list[Any]:
        found = (getattr(casualty, attribute) for casualty in casualties)
        return [value for value in found if value is not None]

    damages = dict.fromkeys(values("damage"))
    return {
        "Damage": station.damage or ", ".join(damages) or ("none" if casualties else None),
        "Section of": station.section_of,
        "Hog. in casualty, kNm": min(values("hogging_kNm"), default=None),
        "Sag. in casualty, kNm": min(values("sagging_kNm"), default=None),
        "Shear capacity, kN": min(values("shear_capacity_kN"), default=None),
        "Bending": Fixed(station.bending_utilisation),
        "Shear": Fixed(station.shear_utilisation),
        "Highest": Fixed(max(values("utilisation"), default=None)),
        "Hs limit, m": None if height is None else shown_height(height),
    }


def stations_table(along: Along) -> Table:
    """Tabulate all results of each station, for a CSV file."""
    rows = [_columns(station) for station in along.stations]
    if any(station.casualties or station.wave_limits for station in along.stations):
        rows = [
            row | _casualty_columns(station)
            for row, station in zip(rows, along.stations, strict=True)
        ]
    results = [station.result for station in along.stations if station.result]
    if along.is_casualty:
        results = [case.result for s in along.stations for case in s.casualties] or results
    methods = dict.fromkeys(method_line(result.method, result.findings) for result in results)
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
    moments = [name for name in filled if name.endswith("kNm") and "casualty" not in name]
    if along.is_casualty and "Utilisation" in filled:
        yield from _casualty_tables(along, table, filled)
        return
    if "Utilisation" not in filled:
        yield table.only(*places, *moments, "Verdict")
        return
    governing = ("Governing check", "Demand", "Capacity", "Unit", "Utilisation", "Verdict")
    note = f"Demand and capacity include their partial factors. {table.note}"
    yield replace(table.only(*places, *governing), note=note)
    yield replace(table.only("Station", *moments), title="The intact ship at sea", note="")
    if "Hs limit, m" in filled or "Highest" in filled:
        yield from _casualty_tables(along, table, filled)


def _casualty_tables(along: Along, table: Table, filled: list[str]) -> Iterator[Table]:
    """Yield the utilisations and limiting wave heights, and the strengths in the casualties."""

    def part(title: str, note: str, *headings: str) -> Table:
        rows = [
            row
            for row, station in zip(table.rows, along.stations, strict=True)
            if along.is_casualty or station.casualties or station.wave_limits
        ]
        shown = (heading for heading in headings if heading in filled)
        return replace(table, title=title, rows=rows, note=note).only(*shown)

    limits = [limits for station in along.stations for limits in station.wave_limits]
    notes = (
        ["The highest utilisation includes bending and shear together."]
        if "Highest" in filled
        else []
    )
    if seas := list(dict.fromkeys(map(sea_line, limits))):
        notes.append("The limit on Hs is that at the worst period.")
        notes.append(
            f"It holds {seas[0]}."
            if len(seas) == 1
            else "The sea states or the sources of the wave loads differ."
        )
    verdict = ["Verdict"] if along.is_casualty else []
    margins = ("Station", "x/L", "Damage", "Bending", "Shear", "Highest", "Hs limit, m", *verdict)
    yield part(
        "Stations" if along.is_casualty else "Casualties and sea states", " ".join(notes), *margins
    )
    if "Hog. in casualty, kNm" in filled:
        note = (
            "The strengths have no partial safety factors, and the neutral axis is free to rotate."
        )
        # Beside the checks of the intact ship, the table's note has their method.
        note += f" {table.note}" if along.is_casualty else ""
        strengths = ("Hog. in casualty, kNm", "Sag. in casualty, kNm", "Shear capacity, kN")
        shown = part("Strength in the casualty", note, "Station", "Section of", *strengths)
        yield shown.renamed(dict(zip(strengths[:2], ("Hogging, kNm", "Sagging, kNm"), strict=True)))
