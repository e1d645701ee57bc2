"""Loads and factors that are used as given, but are probably input errors."""

import re
from collections.abc import Iterator, Sequence

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.load_cases import SIGNS
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.result import Result
from hullcollapse.rules.checks import Check, Loads

# A moment in MNm that is read as kNm is at most a thousandth of the ultimate moment.
_TINY_MOMENT = 0.0015
# A moment in t·m that is read as kNm is a tenth of its true value. This finds that mistake even in
# a hull that would fail by a fifth.
_MINIMUM_UTILISATION = 0.125
# A shear force in MN that is read as kN is at most this share of the wave shear force.
_TINY_SHEAR_SHARE = 0.004
# In x/L. Nearer to the ends of the ship, small loads are to be expected.
_AMIDSHIPS = (0.25, 0.75)

LOW_FACTOR = FindingType(
    "factor-too-low",
    WARNING,
    "the partial safety factor `name` is below the lowest usual value",
    "{name} = {value:g} is below {limit:g}, so it {effect}.",
    "The check may be unconservative. Loads are multiplied by their factors, and the ultimate "
    "moment is divided by its factor.",
    caveat="{name} is below {limit:g}, so the check may be unconservative.",
)
_TINY = FindingType(
    "moment-implausibly-small",
    WARNING,
    "`count` given moments are a very small share of the ultimate moment; `name` and the value are "
    "those of the first",
    "These moments are very small compared with the ultimate moment: {keys}.",
    "Check the unit: moments are in kNm, not in MNm.",
    caveat="Some moments are so small that they may be in the wrong unit.",
)
_LOW_UTILISATION = FindingType(
    "utilisation-implausibly-small",
    WARNING,
    "the highest utilisation of the ultimate moment is so low that the loads' unit may be wrong",
    "The highest utilisation of the ultimate moment is only {value:.2g}.",
    "Check the loads and their unit: moments are in kNm, not in MNm or t·m.",
    caveat="The utilisation is so small that the loads may be in the wrong unit.",
)
_TINY_SHEAR = FindingType(
    "shear-implausibly-small",
    WARNING,
    "the greatest still-water shear force, in kN, is a very small share of the wave shear force",
    "The greatest shear_kN of the load cases is {value:g}, which is very small compared with the "
    "wave shear force.",
    "Check the unit: shear forces are in kN, not in MN.",
    caveat="The shear forces are so small that they may be in the wrong unit.",
)
_WRONG_SIGN = FindingType(
    "load-case-sign",
    WARNING,
    "the name of the load case `name` says `direction`, but its moment, in kNm, has the other sign",
    "The name of the load case {name!r} says {direction}, but its moment_kNm of {value:,.0f} bends "
    "the ship in the other direction.",
    "Check the sign: hogging is positive, and sagging is negative.",
    caveat="The moment of {name!r} may have the wrong sign.",
)


def implausible_loads(
    section: Section, loads: Loads, checks: Sequence[Check], intact: Result
) -> Iterator[Finding]:
    """Warn of loads that probably have the wrong unit or the wrong sign."""
    yield from _small_moments(section, checks, intact)
    shear = max((abs(case.shear_kN or 0.0) for case in section.load_cases), default=0.0)
    if 0 < shear < (minimum := _TINY_SHEAR_SHARE * (loads.wave_positive_shear_kN or 0.0)):
        yield _TINY_SHEAR(value=shear, limit=minimum)
    for case in section.load_cases:
        said = {
            f"{word}ging" for word in re.findall(r"\b(hog|sag)(?:ging|ged)?\b", case.name.lower())
        }
        if len(said) == 1 and SIGNS[direction := said.pop()] * (case.moment_kNm or 0.0) < 0:
            yield _WRONG_SIGN(name=case.name, direction=direction, value=case.moment_kNm)


def _small_moments(section: Section, checks: Sequence[Check], intact: Result) -> Iterator[Finding]:
    ship = section.ship or Ship()
    utilisations = [check.utilisation or 0.0 for check in checks if check.demand_kNm is not None]
    if not utilisations:
        return
    amidships = _AMIDSHIPS[0] <= ship.position <= _AMIDSHIPS[1]
    if max(utilisations) < (minimum := _MINIMUM_UTILISATION if amidships else _TINY_MOMENT):
        yield _LOW_UTILISATION(value=max(utilisations), limit=minimum)
        return
    # If only one moment is in the wrong unit, the highest utilisation may still look plausible.
    given = {key: moment for key, moment in ship if key.endswith("_kNm")}
    # A load case may have almost no moment, so only the greatest of them is examined.
    moments = [abs(load_case.moment_kNm or 0.0) for load_case in section.load_cases]
    given["moment_kNm of the load cases"] = max(moments, default=0.0)
    for case in section.damage:
        given |= {f"{key} of {case.name!r}": moment for key, moment in case.moments.items()}
    ultimate = min(bending.ultimate_moment_kNm for bending in intact.bendings.values())
    shares = {key: moment / ultimate for key, moment in given.items() if moment}
    if tiny := [key for key, share in shares.items() if share < _TINY_MOMENT]:
        keys = ", ".join(tiny)
        yield _TINY(
            name=tiny[0], count=len(tiny), value=shares[tiny[0]], limit=_TINY_MOMENT, keys=keys
        )
