"""Check one station along the ship, or record why it could not be checked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from hullcollapse.analysis import analyse
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import HasFindings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.loads.load_cases import SEA
from hullcollapse.lsc.registry import refuse_slow
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Ship
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.rules.assessment import Assessment, NoDemand, check
from hullcollapse.rules.checks import ULTIMATE
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.studies.lengthwise.demand import Demand

_PROBLEMS_LISTED = 5

_NOT_CHECKED = FindingType(
    "station-not-checked",
    WARNING,
    "a station has only ultimate moments, because it has no demand or its check was refused",
    "{what}, so only the ultimate moments are given: {cause}.",
)


class Place(NamedTuple):
    """A station that is still to be checked.

    `structure` is called once, and may raise `InputError`. It returns the structure, and the x in m
    at which the section was actually cut, if that is known.
    """

    name: str
    structure: Callable[[], tuple[Structure, float | None]]
    x_m: float | None = None
    position: float | None = None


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
        Capacities of the intact ship at sea, in kNm.
    hogging_demand_kNm, sagging_demand_kNm : float | None
        Demands on the intact ship at sea, in kNm.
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
    result : Result | None
        The full analysis of the intact section.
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


def station_at(place: Place, overrides: Method, rule: str | None, demand: Demand | None) -> Station:
    """Check one station. An input error is not raised, but becomes the station's `reason`."""
    station = Station(place.name, place.x_m, place.position, findings=())
    try:
        structure, x_m = place.structure()
        ship = structure.section.ship
        if x_m is None and demand and demand.coordinate == "x_m" and ship and ship.length_m:
            # Rounding keeps a station at the table's first or last row inside the table.
            x_m = round(ship.position * ship.length_m, 9)
        station = replace(station, x_m=x_m)
        refuse_slow(structure.section.method.overridden(overrides), "several stations")
        try:
            return _with_assessment(station, _assess(structure, station, overrides, rule, demand))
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


def _assess(
    structure: Structure,
    station: Station,
    overrides: Method,
    rule: str | None,
    demand: Demand | None,
) -> Assessment:
    ship = structure.section.ship
    if ship and ship.length_m and not 0 < (station.position or 0) < 1:
        raise InputError("the station lies outside the ship's length")
    if demand:
        loads = demand.at(demand.place_of(station.position, station.x_m))
        structure = with_ship_keys(structure, loads)
    return check(structure, overrides, rule)


def with_ship_keys(structure: Structure, keys: Mapping[str, Any]) -> Structure:
    """Return the structure with these keys of [ship] replaced.

    The section is laid out again, because the corrosion additions depend on the ship.
    """
    section = structure.section
    ship = (section.ship or Ship()).changed(**keys)
    return Structure(section.changed(ship=ship).read_from(section.origin))


def _result_fields(result: Result) -> dict[str, Any]:
    """Return the fields of a `Station` that need only an analysis, and no check."""
    moments = {
        f"{direction}_kNm": result.bendings[direction].ultimate_moment_kNm
        for direction in DIRECTIONS
    }
    return moments | {"result": result}


def _with_assessment(station: Station, assessment: Assessment) -> Station:
    verdict, fields = assessment.verdict, _result_fields(assessment.intact)
    checks = verdict.checks
    fields.update(rule=assessment.rule, passed=verdict.passed, not_checked=verdict.not_checked)
    fields["checks_not_made"] = tuple(check.name for check in checks if check.passed is None)
    sea_checks = [check for check in checks if (check.condition, check.kind) == (SEA, ULTIMATE)]
    for at_sea in sea_checks:
        fields[f"{at_sea.direction}_capacity_kNm"] = at_sea.capacity_kNm
        fields[f"{at_sea.direction}_demand_kNm"] = at_sea.demand_kNm
        fields["reason"] = fields.get("reason") or at_sea.reason or at_sea.why_not_required
    # Where no check is required, the highest utilisation is still shown.
    shown = verdict.governing or max(checks, key=lambda check: check.utilisation or 0.0)
    if shown.passed is not None:
        fields.update(check=shown.name, utilisation=shown.utilisation)
        fields.update(demand=shown.demand, capacity=shown.capacity, unit=shown.unit)
    return replace(station, **fields, verdict=verdict, findings=assessment.findings)
