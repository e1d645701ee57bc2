"""The verdict and the table of strength along the ship."""

from typing import Any

import numpy as np

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.report.results.check_tables import VERDICTS
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.rules.assessment import TITLES
from hullcollapse.studies.lengthwise.along import Along, Station

_KINDS = {"ultimate": "", "capacity": "_capacity", "demand": "_demand"}


def moment_unit(along: Along) -> MomentUnit:
    return MomentUnit.of(np.array([one.hogging_kNm or 0.0 for one in along.stations]))


def verdict(along: Along) -> str:
    governing = next((one for one in along.stations if one.name == along.governing), None)
    if governing is None:
        return f"NO CHECK WAS MADE: {along.name}\nThe weakest station is {along.weakest}."
    checked = sum(one.passed is not None for one in along.stations)
    partly = any(one.reason or one.checks_not_made for one in along.stations)
    word = "PASSES" + " where checked" * partly if along.passed else "FAILS"
    return (
        f"{word}: {along.name} ({TITLES[governing.rule or '']})\n"
        f"Governing station: {governing.name}; {governing.check}, at a utilisation of "
        f"{governing.utilisation:.3f}. {checked} of {len(along.stations)} stations were checked."
    )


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
        "Verdict": VERDICTS[one.passed] if one.result else "no result",
        "Remark": one.reason,
    }


def stations_table(along: Along) -> Table:
    rows = [_columns(one) for one in along.stations]
    methods = dict.fromkeys(method_line(one.result.method) for one in along.stations if one.result)
    note = f"Method: {'; or '.join(methods)}."
    if along.governing:
        note += " Capacity and demand are those at sea, with their partial factors."
    if lacking := dict.fromkeys(name for one in along.stations for name in one.checks_not_made):
        note += f" Not made at some stations, or at all: {'; '.join(lacking)}."
    return Table("Stations", list(rows[0]), [list(row.values()) for row in rows], note)


def shown_stations(along: Along) -> Table:
    """Less what the warnings say, and what no station has."""
    table = stations_table(along)
    filled = (h for h, *cells in zip(*table.raw_rows(), strict=True) if set(cells) != {None})
    hidden = ("x, m", "Remark", *(h for h in table.headings if along.governing and "ultimate" in h))
    return table.only(*(heading for heading in filled if heading not in hidden))
