"""Loads and factors that are used as given, but are probably input errors."""

from collections.abc import Iterator, Sequence

from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Ship
from hullcollapse.result import Result
from hullcollapse.rules.checks import Check

# A moment in MNm that is read as kNm is at most a thousandth of the ultimate moment.
_TINY_MOMENT = 0.0015
# A moment in t·m that is read as kNm is a tenth of its true value. This finds that mistake even in
# a hull that would fail by a fifth.
_MINIMUM_UTILISATION = 0.125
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


def small_loads(
    ship: Ship, cases: Sequence[Damage], checks: Sequence[Check], intact: Result
) -> Iterator[Finding]:
    """Warn if the loads are so small that they are probably in the wrong unit."""
    utilisations = [check.utilisation or 0.0 for check in checks if check.demand_kNm is not None]
    if not utilisations:
        return
    amidships = _AMIDSHIPS[0] <= ship.position <= _AMIDSHIPS[1]
    if max(utilisations) < (minimum := _MINIMUM_UTILISATION if amidships else _TINY_MOMENT):
        yield _LOW_UTILISATION(value=max(utilisations), limit=minimum)
        return
    # If only one moment is in the wrong unit, the highest utilisation may still look plausible.
    given = {key: moment for key, moment in ship if key.endswith("_kNm")}
    for case in cases:
        given |= {f"{key} of {case.name!r}": moment for key, moment in case.moments.items()}
    ultimate = min(bending.ultimate_moment_kNm for bending in intact.bendings.values())
    shares = {key: moment / ultimate for key, moment in given.items() if moment}
    if tiny := [key for key, share in shares.items() if share < _TINY_MOMENT]:
        keys = ", ".join(tiny)
        yield _TINY(
            name=tiny[0], count=len(tiny), value=shares[tiny[0]], limit=_TINY_MOMENT, keys=keys
        )
