"""The tables of casualties and of limiting wave heights."""

import math
from collections.abc import Iterator
from typing import Any

from hullcollapse.loads.load_cases import HOGGING, SAGGING, SIGNS
from hullcollapse.loads.spectrum import steepest_height
from hullcollapse.report.results.permissible import fails_at_both_limits, shown_limit, unit_of_limit
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.report.results.verdicts import outcome
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.casualty.cases import BY_CORNERS, INTACT, heel_text
from hullcollapse.rules.casualty.checks import Casualty
from hullcollapse.rules.casualty.wave_limits import WaveLimits

# The zero-crossing periods that the terminal and the report show, in s.
_SHOWN_PERIODS = (4, 5, 6, 7, 8, 9, 10, 12, 14, 16)
# In m. No sea state is higher.
_HIGHEST_SHOWN = 30


def shown_height(metres: float) -> Fixed:
    """A limiting wave height, rounded down."""
    return Fixed(math.floor(metres * 10) / 10 if math.isfinite(metres) else None, 1)


def sea_line(limits: WaveLimits) -> str:
    """Say for which seas the limits hold."""
    sea = limits.sea_state
    source = "estimated" if limits.estimated else "from the transfer functions"
    return (
        f"for {sea.duration_h:g} h at a heading of {sea.heading_deg:g}° and {sea.speed_kn:g} kn, "
        f"with wave loads that are {source} and have a {sea.exceedance_probability * 100:.3g} % "
        "probability of being exceeded"
    )


def limit_lines(assessment: Assessment) -> Iterator[str]:
    """State the lowest limiting wave height of any load case, if there is one."""
    if not assessment.wave_limits:
        return
    limits = min(assessment.wave_limits, key=lambda limits: limits.lowest_wave_height_m)
    is_only_case = all(check.load_case == limits.load_case for check in assessment.checks)
    yield from limit_line(limits, "" if is_only_case else f" in {limits.load_case!r}")


def limit_line(limits: WaveLimits, where: str) -> Iterator[str]:
    """State one limiting wave height. `where` follows those words."""
    lowest, sea = limits.lowest_wave_height_m, limits.sea_state
    if lowest == 0:
        yield f"Limiting wave height{where}: none. A check fails even in still water."
    elif math.isinf(lowest):
        yield f"Limiting wave height{where}: none was found, because the waves cause no load."
    else:
        period = limits.lowest_period_s
        text = f"Hs {shown_height(lowest).value:.1f} m at the worst period, Tz {period:g} s"
        height = shown_height(limits.limiting_wave_height_m).value
        if sea.tz_s != period and sea.hs_m and height is not None:
            text += f", and {height:.1f} m at {sea.tz_s:g} s"
        yield f"Limiting wave height{where}{' (estimate)' if limits.estimated else ''}: {text}."


def casualties_table(assessment: Assessment) -> Table | None:
    """Tabulate each casualty with its utilisations. None if there are no casualties."""
    worst = assessment.verdict.worst_by("load_case")
    rows = [
        [
            casualty.load_case,
            casualty.damage or "none",
            Fixed(casualty.heel_deg, 1),
            *map(Fixed, (casualty.bending_utilisation, casualty.shear_utilisation)),
            Fixed(casualty.utilisation),
            outcome(check) if (check := worst.get(casualty.load_case)) else "not checked",
        ]
        for casualty in assessment.casualties
    ]
    headings = ["Load case", "Damage", "Heel, °", "Bending", "Shear", "Highest", "Verdict"]
    note = (
        "The highest utilisation includes bending and shear together. A heel to starboard is "
        "positive."
    )
    return Table("Casualties: utilisation", headings, rows, note) if rows else None


def casualty_table(casualty: Casualty) -> Table:
    """Tabulate the loads and the strength of one casualty in each direction."""
    strengths = {HOGGING: casualty.hogging_kNm, SAGGING: casualty.sagging_kNm}
    rows: list[list[Any]] = [
        [
            direction.replace("_", " "),
            casualty.still_water.get(direction),
            casualty.waves.get(direction),
            strengths.get(direction, casualty.shear_capacity_kN),
            shown_limit(casualty.permissible, direction)[0],
            unit_of_limit(direction),
        ]
        for direction in SIGNS
    ]
    method = method_line(casualty.result.method, casualty.result.findings)
    notes = [
        f"The strength is by {method}, with the neutral axis free to rotate. "
        "Only the permissible loads include the partial safety factors."
    ]
    if any(load is not None and load < 0 for row in rows for load in (row[1], row[4])):
        notes.append("A negative load acts in the opposite direction.")
    if any(row[4] is None for row in rows):
        notes.append("A dash means that no load passes, or that the direction was not checked.")
    if casualty.permissible and fails_at_both_limits(casualty.permissible):
        notes.append("Each permissible load holds only while the other is no greater than here.")
    damage = f"the damage {casualty.damage!r}" if casualty.damage else "no damage"
    title = f"Loads and strength with {damage}, {heel_text(casualty.heel_deg)}"
    if casualty.load_case not in (casualty.damage, INTACT, BY_CORNERS):
        title += f", in {casualty.load_case!r}"
    headings = [
        "Direction",
        "Still water",
        "Wave",
        "Strength",
        "Permissible in still water",
        "Unit",
    ]
    return Table(title, headings, rows, " ".join(notes))


def wave_limits_table(assessment: Assessment) -> Table | None:
    """Tabulate the limiting wave heights at some periods. None if there are none."""
    if not (cases := assessment.wave_limits):
        return None
    heights = [dict(zip(case.periods_s, case.wave_heights_m, strict=True)) for case in cases]
    periods = [period for period in _SHOWN_PERIODS if any(period in known for known in heights)]

    def cell(height: float | None, period: float) -> str:
        if height is None:
            return "–"
        text = (
            f"{shown_height(height).value:.1f}" if height < _HIGHEST_SHOWN else f">{_HIGHEST_SHOWN}"
        )
        return f"({text})" if height > steepest_height(period) else text

    rows = [
        [case.load_case, *(cell(known.get(period), period) for period in periods)]
        for case, known in zip(cases, heights, strict=True)
    ]
    seas = list(dict.fromkeys(map(sea_line, cases)))
    notes = [
        f"The limits hold {seas[0]}." if len(seas) == 1 else "Each case has its own sea state."
    ]
    if any(text.startswith("(") for row in rows for text in row[1:]):
        notes.append("A height in brackets is steeper than a sea of that period usually gets.")
    headings = ["Load case", *(f"{period} s" for period in periods)]
    return Table("Limiting wave height Hs in m, by period Tz", headings, rows, " ".join(notes))


def wave_limit_rows(assessment: Assessment) -> Table:
    """Tabulate the limiting wave height at every period, for a file."""
    rows = [
        [
            limits.load_case,
            period,
            height if math.isfinite(height) else None,
            criterion,
            "estimate" if limits.estimated else "transfer functions",
        ]
        for limits in assessment.wave_limits
        for period, height, criterion in zip(
            limits.periods_s.tolist(), limits.wave_heights_m.tolist(), limits.criteria, strict=True
        )
    ]
    headings = ["load_case", "tz_s", "limiting_hs_m", "criterion", "wave_loads"]
    return Table("Limiting wave heights", headings, rows)
