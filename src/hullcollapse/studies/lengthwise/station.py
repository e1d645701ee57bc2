"""Check one station along the ship, or record why it could not be checked."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from hullcollapse.analysis import analyse
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import SEA, SHEAR, SIGNS, still_water_keys
from hullcollapse.lsc.registry import refuse_slow
from hullcollapse.model.load_case import LoadCase
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.rules.assessment import Assessment, check
from hullcollapse.rules.casualty.cases import CASUALTY, CasualtyCase, GivenCasualty
from hullcollapse.rules.casualty.checks import Casualty
from hullcollapse.rules.casualty.wave_limits import WaveLimits
from hullcollapse.rules.checks import ULTIMATE, Check, worst_checks
from hullcollapse.rules.evaluation.permissible import PermissibleLoads
from hullcollapse.rules.rule_choice import NoDemand
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.studies.lengthwise.demand import Demand
from hullcollapse.studies.lengthwise.places import Place

_PROBLEMS_LISTED = 5

_NOT_CHECKED = FindingType(
    "station-not-checked",
    WARNING,
    "a station has only ultimate moments, because it has no demand or its check was refused",
    "{what}, so only the ultimate moments are given: {cause}.",
)
_OUTSIDE_CASES = FindingType(
    "demand-case-outside",
    WARNING,
    "a station lies outside the rows of `count` load cases",
    "The rows of {cases} do not reach this station for every load. Those loads were not "
    "extrapolated, and were left out.",
    "Extend these cases of the demand table to the station.",
    caveat="Some load cases do not reach every station.",
)
_LOADS_KEPT = FindingType(
    "station-loads-kept",
    WARNING,
    "`count` still-water loads of a station's file were checked beside the demand table's cases",
    "Beside the load cases of the demand table, the section's own loads were checked: {loads}.",
    "If they do not apply at this station, remove them from the section.",
)
_CASES_REPLACED = FindingType(
    "station-cases-replaced",
    NOTE,
    "`count` load cases of a station's file were replaced by those of the demand table",
    "The demand table replaced the section's own load cases of the same names: {cases}.",
)


class CasualtyAt(NamedTuple):
    """The casualty of the ship, with the name of its damage if this station lies in it."""

    given: GivenCasualty
    damage: str | None

    def cases(self, section: Section, of_table: Sequence[LoadCase]) -> list[CasualtyCase]:
        """A casualty for each load case of the demand table, or else one as `check` makes it."""
        cases = [self.given.added_to(section, case) for case in of_table]
        is_beside = self.given.damage is not None and self.damage is None
        return [
            case._replace(is_beside_damage=is_beside) for case in cases or [self.given.of(section)]
        ]


@dataclass(frozen=True, eq=False)
class Station(HasFindings):
    """The ultimate moments and the governing check at one station along the ship.

    Every demand and capacity includes its partial safety factors. A value that could not be
    computed is None.

    Attributes
    ----------
    name : str
        The name of the section or its file, or the x of the cut through a model.
    x_m : float | None
        Longitudinal coordinate of the station, in m.
    position : float | None
        Distance from the aft end as a fraction of the ship's length, x/L.
    hogging_kNm, sagging_kNm : float | None
        Ultimate moments of the intact section, in kNm.
    hogging_capacity_kNm, sagging_capacity_kNm : float | None
        Capacities in the worst check of the ultimate moment of the intact ship at sea, in kNm.
    hogging_demand_kNm, sagging_demand_kNm : float | None
        Demands in those checks, in kNm.
    rule : str | None
        The rule that was applied, such as "csr".
    check : str | None
        The name of the governing check. If no check is required here, this is the check with the
        highest utilisation.
    utilisation : float | None
        Demand divided by capacity in the governing check.
    demand, capacity : float | None
        Demand and capacity in the governing check, in `unit`.
    unit : str | None
        The unit of `demand` and `capacity`, such as "kNm".
    passed : bool | None
        Whether every required check that was made has passed. None if there is no such check.
    checks_not_made : tuple[str, ...]
        The names of the checks that were not made, whether or not they are required.
    not_checked : tuple[str, ...]
        What `passed` leaves out: the criteria that are never evaluated, and the required checks
        that could not be made.
    reason : str | None
        Why values are missing, or why the check at sea was not made or is not required.
    permissible : dict[str, PermissibleLoads]
        The greatest still-water loads that pass at this station, by condition, as from `check`.
        The condition "casualty" has the lowest limits of all `casualties`.
    load_cases : tuple[LoadCase, ...]
        The load cases at this station, from the demand table and from the section. They always
        have the signs of a `LoadCase`.
    section : Section | None
        The section with the loads at this station, on which `check` gives every check in full.
        It does not contain a casualty that was given to `along`.
    result : Result | None
        The full analysis of the intact section.
    damage : str | None
        The name of the damage that was given to `along`, if this station lies in it.
    section_of : str | None
        For a station that was added between section files, the station whose section it uses.
    casualties : tuple[Casualty, ...]
        The strength and the margins in each load case that has a damage or a heel.
    bending_utilisation, shear_utilisation : float | None
        The highest utilisations of the `casualties` in bending and in shear.
    wave_limits : tuple[WaveLimits, ...]
        The limiting wave heights of each casualty, and of each other load case with a sea state.
    limiting_wave_height_m : float | None
        The lowest of those at any period, in m.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> station = hc.along([hc.example("double-hull-tanker")]).stations[0]
    >>> station.position, station.check, round(station.utilisation, 2)
    (0.5, 'sea, sagging', 0.92)
    """

    name: str
    x_m: float | None
    position: float | None
    hogging_kNm: float | None = None
    sagging_kNm: float | None = None
    hogging_capacity_kNm: float | None = None
    sagging_capacity_kNm: float | None = None
    hogging_demand_kNm: float | None = None
    sagging_demand_kNm: float | None = None
    rule: str | None = None
    check: str | None = None
    utilisation: float | None = None
    passed: bool | None = None
    checks_not_made: tuple[str, ...] = ()
    reason: str | None = None
    result: Result | None = field(default=None, repr=False)
    demand: float | None = None
    capacity: float | None = None
    unit: str | None = None
    not_checked: tuple[str, ...] = ()
    verdict: Verdict | None = field(default=None, repr=False)
    permissible: dict[str, PermissibleLoads] = field(default_factory=dict, repr=False)
    load_cases: tuple[LoadCase, ...] = field(default=(), repr=False)
    section: Section | None = field(default=None, repr=False)
    damage: str | None = None
    section_of: str | None = None
    casualties: tuple[Casualty, ...] = field(default=(), repr=False)
    bending_utilisation: float | None = None
    shear_utilisation: float | None = None
    wave_limits: tuple[WaveLimits, ...] = field(default=(), repr=False)
    limiting_wave_height_m: float | None = None


def station_at(
    place: Place,
    overrides: Method,
    rule: str | None,
    demand: Demand | None,
    casualty: CasualtyAt | None = None,
) -> Station:
    """Check one station. An input error is not raised, but becomes the station's `reason`."""
    station = Station(
        place.name,
        place.x_m,
        place.position,
        damage=casualty.damage if casualty else None,
        section_of=place.section_of.name if place.section_of else None,
        findings=(),
    )
    try:
        structure, x_m = place.structure()
        if casualty:
            # A cut is moved clear of a bulkhead, but must keep the loads on both sides of it.
            x_m = place.x_m
        ship = structure.section.ship
        if x_m is None and demand and demand.coordinate == "x_m" and ship and ship.length_m:
            # Rounding keeps a station at the table's first or last row inside the table.
            x_m = round(ship.position * ship.length_m, 9)
        station = replace(station, x_m=x_m, section=structure.section)
        refuse_slow(structure.section.method.overridden(overrides), "several stations")
        try:
            return _checked(structure, station, overrides, rule, demand, casualty)
        except InputError as error:
            result, cause = analyse(structure, overrides), _cause(error)
            what = "There is no demand" if isinstance(error, NoDemand) else "The check was refused"
            findings = (_NOT_CHECKED(what=what, cause=cause), *result.findings)
            return replace(station, **_result_fields(result), reason=cause, findings=findings)
    except InputError as error:
        return replace(station, reason=_cause(error))


def _cause(error: InputError) -> str:
    cause = "; ".join(map(str, error.problems[:_PROBLEMS_LISTED]))
    return f"{cause}; and more" if len(error.problems) > _PROBLEMS_LISTED else cause


def _checked(
    structure: Structure,
    station: Station,
    overrides: Method,
    rule: str | None,
    demand: Demand | None,
    casualty: CasualtyAt | None,
) -> Station:
    ship = structure.section.ship
    if ship and ship.length_m and not 0 < (station.position or 0) < 1:
        raise InputError("the station lies outside the ship's length")
    findings, outside, cases = list[Finding](), list[str](), list[LoadCase]()
    if demand:
        section, place = structure.section, demand.place_of(station.position, station.x_m)
        cases = demand.cases_at(place)
        # A case that the table does not give at this station replaces nothing.
        names = {case.name.casefold() for case in demand.cases if case.at(place)}
        kept = [case for case in section.load_cases if case.name.casefold() not in names]
        outside = [case.name for case in demand.cases if not case.covers(place)]
        findings += _on_own_loads(section, kept) if cases and not casualty else ()
        structure = with_ship_keys(structure, demand.at(place), load_cases=[*cases, *kept])
    section = structure.section
    only = casualty.cases(section, cases) if casualty else []
    load_cases = [
        found.case.changed(damage=None) if found.is_beside_damage else found.case for found in only
    ]
    station = replace(station, section=section, load_cases=tuple(load_cases or section.load_cases))
    if outside:
        findings.append(_OUTSIDE_CASES(count=len(outside), cases=outside))
    not_made = [
        Check(f"load case {name}", SEA, None, "", reason="its rows do not reach this station")
        for name in outside
    ]
    assessment = check(structure, overrides, rule, only=only)
    return _with_assessment(station, assessment, not_made, findings)


def _on_own_loads(section: Section, kept: Sequence[LoadCase]) -> Iterator[Finding]:
    """Report what became of a section's still-water loads, beside a table of load cases."""
    keys = (key for direction in DIRECTIONS for key in still_water_keys(direction))
    loads = [key for key in keys if getattr(section.ship, key, None) is not None]
    if loads := [*(case.name for case in kept), *loads]:
        yield _LOADS_KEPT(count=len(loads), loads=loads)
    if replaced := [case.name for case in section.load_cases if case not in kept]:
        yield _CASES_REPLACED(count=len(replaced), cases=replaced)


def with_ship_keys(structure: Structure, keys: Mapping[str, Any], **changes: Any) -> Structure:
    """Return the structure with these keys of [ship] replaced, and any `changes` to its section.

    The section is laid out again, because the corrosion additions depend on the ship.
    """
    section = structure.section
    ship = (section.ship or Ship()).changed(**keys)
    return Structure(section.changed(ship=ship, **changes).read_from(section.origin))


def _result_fields(result: Result) -> dict[str, Any]:
    """Return the fields of a `Station` that need only an analysis, and no check."""
    moments = {
        f"{direction}_kNm": result.bendings[direction].ultimate_moment_kNm
        for direction in DIRECTIONS
    }
    return moments | {"result": result}


def worst_ultimate(checks: Sequence[Check], direction: str) -> Check | None:
    """The check of the ultimate moment in a direction with the highest utilisation, if any."""
    alike = (check for check in checks if (check.kind, check.direction) == (ULTIMATE, direction))
    return next(iter(worst_checks(alike, lambda check: check.kind)), None)


def _lowest_limits(limits: Sequence[PermissibleLoads]) -> PermissibleLoads:
    """The limits within which every casualty passes. Lowest of all is that no load passes."""
    loads, criteria = list[Any](), list[Any]()
    for direction in SIGNS:
        key = f"{direction}_{'kN' if direction in SHEAR else 'kNm'}"
        pairs = [(getattr(case, key), getattr(case, f"{direction}_criterion")) for case in limits]
        load, criterion = min(
            (pair for pair in pairs if pair[1]),
            key=lambda pair: -math.inf if pair[0] is None else pair[0],
            default=(None, None),
        )
        loads.append(load)
        criteria.append(criterion)
    values = [*loads, *criteria, _highest(limits, "combined_utilisation")]
    return PermissibleLoads(*values)


def _highest(results: Sequence[Any], attribute: str) -> Any:
    values = (getattr(result, attribute) for result in results)
    return max((value for value in values if value is not None), default=None)


def _casualty_fields(assessment: Assessment) -> dict[str, Any]:
    """Return the fields of a `Station` that its casualties and sea states affect."""
    casualties, permissible = assessment.casualties, dict(assessment.permissible)
    if limits := [casualty.permissible for casualty in casualties if casualty.permissible]:
        permissible[CASUALTY] = _lowest_limits(limits)
    heights = (limits.lowest_wave_height_m for limits in assessment.wave_limits)
    fields = {
        key: _highest(casualties, key) for key in ("bending_utilisation", "shear_utilisation")
    }
    if casualties and assessment.passed is None:
        fields["reason"] = assessment.verdict.cause
    return fields | {
        "permissible": permissible,
        "casualties": casualties,
        "wave_limits": assessment.wave_limits,
        "limiting_wave_height_m": min(heights, default=None),
    }


def _with_assessment(
    station: Station, assessment: Assessment, not_made: Sequence[Check], findings: Sequence[Finding]
) -> Station:
    """Fill in the station. `not_made` and `findings` are added to those of the assessment."""
    checks = (*assessment.verdict.checks, *not_made)
    verdict, fields = replace(assessment.verdict, checks=checks), _result_fields(assessment.intact)
    fields.update(rule=assessment.rule, passed=verdict.passed, not_checked=verdict.not_checked)
    fields.update(_casualty_fields(assessment))
    fields["checks_not_made"] = tuple(check.name for check in checks if check.passed is None)
    sea_checks = [
        check for check in assessment.checks if (check.condition, check.kind) == (SEA, ULTIMATE)
    ]
    for direction in DIRECTIONS:
        # A check that was not made may still have its capacity.
        first = next((check for check in sea_checks if check.direction == direction), None)
        if at_sea := worst_ultimate(sea_checks, direction) or first:
            fields[f"{direction}_capacity_kNm"] = at_sea.capacity_kNm
            fields[f"{direction}_demand_kNm"] = at_sea.demand_kNm
            fields["reason"] = fields.get("reason") or at_sea.reason or at_sea.why_not_required
    # Where no check is required, the highest utilisation is still shown.
    shown = verdict.governing or max(checks, key=lambda check: check.utilisation or 0.0)
    if shown.passed is not None:
        fields.update(check=shown.name, utilisation=shown.utilisation)
        fields.update(demand=shown.demand, capacity=shown.capacity, unit=shown.unit)
    return replace(station, **fields, verdict=verdict, findings=(*findings, *assessment.findings))
