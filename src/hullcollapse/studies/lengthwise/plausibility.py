"""Warn of load cases whose signs, units or origin are probably not those that were assumed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.studies.lengthwise.case_curves import CaseCurves
from hullcollapse.studies.lengthwise.demand import Demand
from hullcollapse.studies.lengthwise.signs import MOMENT, SHEAR
from hullcollapse.studies.lengthwise.station import Station

# Fewer intervals than this say too little about the slope of the moment.
_MIN_INTERVALS = 3
# The least correlation between the rises of the moment and the integrals of the shear force.
_MIN_CORRELATION = 0.5
# A wrong unit gives a factor of about 10 or more. A coarse table gives up to about 2.
_MAX_SLOPE_RATIO = 4.0
# Ships have still-water moments of a fifth to a half of the ultimate moment. In t·m, they would
# seem to be under a twentieth.
_USUAL_SHARES = (0.05, 3.0)
# A bow or stern reaches beyond the rule length by less than this share of it.
_MAX_OVERHANG = 0.2
_DOUBT = "The demand table's {} may be wrong."

_OPPOSITE_SIGN = FindingType(
    "demand-signs-differ",
    WARNING,
    "in `count` load cases the shear force has the opposite sign to the slope of the moment",
    "In {cases}, the shear force has the opposite sign to that which the slope of the moment and "
    "the sign convention give it.",
    "Hogging may have been read as sagging. Look up the convention of the loading computer, and "
    "reverse the sign of either the moment or the shear force. Also check that x runs forward.",
    caveat=_DOUBT.format("signs"),
)
_UNRELATED = FindingType(
    "demand-slope-differs",
    WARNING,
    "in `count` load cases the shear force does not follow the slope of the moment",
    "In {cases}, the shear force does not follow the slope of the moment.",
    "The table may have lost its signs, mix up its cases, or have too few rows to show the peaks.",
    caveat=_DOUBT.format("loads"),
)
_UNITS_DIFFER = FindingType(
    "demand-units-differ",
    WARNING,
    "in `count` load cases the slope of the moment is `value` times the shear force",
    "In {cases}, the slope of the moment is {value:.3g} times the shear force, but the two should "
    "be equal.",
    "Check the units of the moment, the shear force and x.",
    caveat=_DOUBT.format("units"),
)
_UNLIKELY_SIZE = FindingType(
    "demand-size-unlikely",
    WARNING,
    "the greatest still-water moment (`value`, kNm) is far from the ultimate moment (`limit`)",
    "The greatest still-water moment of the demand table is {value:kNm}, which is {share:.2g} "
    "times the greatest ultimate moment, {limit:kNm}.",
    "Check the unit of the moments.",
    caveat=_DOUBT.format("units"),
)
_ORIGIN = FindingType(
    "demand-origin",
    WARNING,
    "the demand table reaches far beyond the ends of a ship of the length `limit`, m",
    "The demand table runs from x = {first:g} to {last:g} m, but the ship runs from 0 to "
    "{limit:g} m.",
    "If the table's x is not in metres from the aft end, every station has the wrong loads.",
    caveat=_DOUBT.format("origin or unit of x"),
)


def doubtful_cases(stations: Sequence[Station], demand: Demand) -> Iterator[Finding]:
    """Yield the warnings on the table's load cases. The `stations` must all have a result."""
    ships = [station.section.ship for station in stations if station.section]
    length_m = next((ship.length_m for ship in ships if ship and ship.length_m), None)
    yield from _slopes(demand.cases, 1.0 if demand.coordinate == "x_m" else length_m)
    moments = [
        abs(case.curves[MOMENT].values).max() for case in demand.cases if MOMENT in case.curves
    ]
    ultimate = max(
        max(station.hogging_kNm or 0.0, station.sagging_kNm or 0.0) for station in stations
    )
    if any(moments) and not _USUAL_SHARES[0] <= max(moments) / ultimate <= _USUAL_SHARES[1]:
        yield _UNLIKELY_SIZE(value=max(moments), limit=ultimate, share=max(moments) / ultimate)
    first, last = demand.places[0], demand.places[-1]
    # A 3D model may have its origin anywhere, and the table then shares that origin.
    from_aft = all(
        station.x_m is None or abs(station.x_m - (station.position or 0.0) * length_m) < 1
        for station in stations
        if length_m
    )
    if (
        length_m
        and from_aft
        and demand.coordinate == "x_m"
        and max(-first, last - length_m) > _MAX_OVERHANG * length_m
    ):
        yield _ORIGIN(first=first, last=last, limit=length_m)


def _slopes(cases: Sequence[CaseCurves], unit_m: float | None) -> Iterator[Finding]:
    """Compare each shear force with its moment. `unit_m` is the unit of the places, if known."""
    names, ratios = defaultdict[str, list[str]](list), list[float]()
    for case in cases:
        if not (fit := _fit(case)):
            continue
        correlation, ratio = fit[0], abs(fit[1]) / (unit_m or 1.0)
        if abs(correlation) < _MIN_CORRELATION:
            names[_UNRELATED.code].append(case.name)
            continue
        if correlation < 0:
            names[_OPPOSITE_SIGN.code].append(case.name)
        if unit_m and not 1 / _MAX_SLOPE_RATIO < ratio < _MAX_SLOPE_RATIO:
            names[_UNITS_DIFFER.code].append(case.name)
            ratios.append(ratio)
    for finding_type in (_OPPOSITE_SIGN, _UNRELATED, _UNITS_DIFFER):
        if concerned := names[finding_type.code]:
            value = np.median(ratios) if finding_type is _UNITS_DIFFER else None
            yield finding_type(count=len(concerned), cases=concerned, value=value)


def _fit(case: CaseCurves) -> tuple[float, float] | None:
    """Fit the rise of the moment between its rows to the integral of the shear force.

    Return the correlation and the least-squares ratio, or None if the table cannot show them.
    """
    if MOMENT not in case.curves or SHEAR not in case.curves:
        return None
    moment, shear = case.curves[MOMENT], case.curves[SHEAR]
    shared = np.intersect1d(moment.places, shear.places)
    areas = np.diff(shear.places) * (shear.values[1:] + shear.values[:-1]) / 2
    integrals = np.diff(np.interp(shared, shear.places, np.cumsum([0.0, *areas])))
    rises = np.diff(np.interp(shared, moment.places, moment.values))
    if len(rises) < _MIN_INTERVALS or not rises.any():
        return None
    if not integrals.any():
        return 0.0, 0.0
    product = rises @ integrals
    correlation = product / np.linalg.norm(rises) / np.linalg.norm(integrals)
    return float(correlation), float(product / (integrals @ integrals))
