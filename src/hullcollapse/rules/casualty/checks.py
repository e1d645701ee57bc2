"""Check a damaged or heeled section for its ultimate strength in bending and shear."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.loads.load_cases import (
    DAMAGED,
    POSITIVE,
    SIGNS,
    DesignCase,
    given_waves,
)
from hullcollapse.loads.seaway import Seaway
from hullcollapse.lsc.shear.limits import beyond_comparison
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Particulars, Ship
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.rules.casualty.cases import CASUALTY, CasualtyCase, heel_text, still_water_of
from hullcollapse.rules.casualty.criteria import casualty_criteria
from hullcollapse.rules.casualty.sea_cases import seaway_of, with_estimates_marked
from hullcollapse.rules.casualty.strength import (
    ResidualStrength,
)
from hullcollapse.rules.casualty.wave_limits import WaveLimits, wave_limits
from hullcollapse.rules.checks import MOMENT_WITH_SHEAR, ULTIMATE, ULTIMATE_SHEAR, Check
from hullcollapse.rules.collected_checks import CollectedChecks
from hullcollapse.rules.criteria import Criterion
from hullcollapse.rules.evaluation.applied import AppliedCriterion, evaluate
from hullcollapse.rules.evaluation.case_loads import DesignLoads
from hullcollapse.rules.evaluation.permissible import PermissibleLoads, permissible_loads
from hullcollapse.rules.own_loads import PartialFactors
from hullcollapse.rules.rule import Rule
from hullcollapse.rules.verdicts.elastic_limit import beyond_elastic_limit
from hullcollapse.rules.verdicts.overestimate import marginal_passes
from hullcollapse.running.runner import Runner

_NOT_INCLUDED = "torsion and horizontal wave bending in a casualty"
# Below this utilisation in shear, the doubts about the shear capacity are only notes.
_SHEAR_MATTERS = 0.5

_SHIP_WAVES = FindingType(
    "casualty-design-waves",
    WARNING,
    "the casualty `name` has no sea state, and takes the design wave loads",
    "The casualty {name!r} has no sea state, so it takes the ship's design wave loads{factors}.",
    "For the actual weather, give a sea state, or read the limiting wave height.",
)
_NO_SHEAR_FORCE = FindingType(
    "casualty-no-shear-force",
    WARNING,
    "the casualty `name` has no still-water shear force, so only the wave's was checked",
    "The casualty {name!r} has no still-water shear force, so only the wave shear force was "
    "checked.",
    "Give shear_kN, or compare it with the permissible still-water shear force.",
)
_STRONGER = FindingType(
    "checked-beside-damage",
    NOTE,
    "the intact section is weaker than that with the damage `name`, so it was checked too",
    "The section is stronger in some respect with the damage {name!r} than without it. So the "
    "intact section beside the damage was checked too, with the same loads.",
)
NO_LIMIT = FindingType(
    "no-limiting-wave-height",
    WARNING,
    "the load case `name` has no limiting wave height",
    "The load case {name!r} has no limiting wave height, because {cause}.",
)
_LIMIT_ABOVE_DRAUGHT = FindingType(
    "limiting-wave-above-draught",
    WARNING,
    "a limiting wave height exceeds the draught, in m, so linear wave loads do not hold at it",
    "The limiting wave height exceeds the draught of {limit:g} m. The bottom leaves the water in "
    "such a sea, so linear wave loads do not hold.",
    "The true limit may be lower, because the loads include no slamming or whipping.",
)
_FAILS_AT_OTHER_PERIOD = FindingType(
    "fails-at-other-period",
    WARNING,
    "the load case `name` passes, but its wave height, in m, is above the limit at another period",
    "The load case {name!r} passes at its own period. At a period of {period:g} s, its wave height "
    "of {value:g} m is above the limit of {limit:.2f} m.",
    "Check that the forecast period is not the peak period Tp, which is about 1.4 times tz_s.",
    caveat="{name!r} fails in waves of the same height with a period of {period:g} s.",
)


@dataclass(frozen=True, eq=False)
class Casualty:
    """The strength and the margins of a damaged or heeled section in one load case.

    The strengths have no partial safety factors, and the utilisations include them. A value that
    could not be found is None.

    Attributes
    ----------
    load_case : str
        The name of the load case. Its checks have this name as their `load_case`.
    damage : str or None
        The name of the damage, if there is one.
    heel_deg : float
        The angle of heel in degrees, positive with the starboard side down.
    hogging_kNm, sagging_kNm : float
        The ultimate moments without shear, in kNm. The neutral axis is free to rotate.
    shear_capacity_kN : float or None
        The shear force at which the first plate fails, in kN.
    still_water, waves : dict of str to float
        The loads that were checked, in kNm and kN, by the direction in which they act: "hogging",
        "sagging", "positive_shear" and "negative_shear". A negative load acts in the opposite
        direction.
    bending_utilisation, shear_utilisation : float or None
        The highest utilisation of the ultimate moment, and that of the shear capacity. If the
        intact section beside the damage is weaker, they include its checks.
    utilisation : float or None
        The highest utilisation of all, which includes bending and shear together.
    permissible : PermissibleLoads or None
        The greatest still-water loads that pass with these wave loads.
    result : Result
        The analysis of the damaged, heeled section.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> sea = hc.SeaState(hs_m=6, tz_s=9)
    >>> tanker = hc.example("double-hull-tanker")
    >>> [casualty] = hc.check(tanker, damage="collision", heel_deg=10, sea_state=sea).casualties
    >>> round(casualty.bending_utilisation, 2), round(casualty.shear_utilisation, 2)
    (0.64, 0.19)
    """

    load_case: str
    damage: str | None
    heel_deg: float
    hogging_kNm: float
    sagging_kNm: float
    shear_capacity_kN: float | None
    still_water: dict[str, float]
    waves: dict[str, float]
    bending_utilisation: float | None
    shear_utilisation: float | None
    utilisation: float | None
    permissible: PermissibleLoads | None
    result: Result = field(repr=False)


class Casualties:
    """Adds the checks of casualties to those of a section, whose method and design loads they use.

    `section` is the user's. `rule` is None for user-defined loads.
    """

    def __init__(
        self,
        checked: CollectedChecks,
        section: Section,
        rule: Rule | None,
        overrides: Method,
        runner: Runner,
    ) -> None:
        self._checked, self._section, self._rule = checked, section, rule
        self._overrides, self._runner = overrides, runner
        self._factors = PartialFactors(section.ship or Ship())
        self._strengths: dict[tuple[Damage | None, float], ResidualStrength] = {}
        self.results: list[Casualty] = []
        self.wave_limits: list[WaveLimits] = []
        # The keys of [ship] that were used here, whether or not the rule uses them.
        self.used_keys: set[str] = set()

    def add(self, casualty: CasualtyCase) -> None:
        """Check one casualty."""
        checked, case, damage = self._checked, casualty.case, casualty.damage
        strengths, seaway = self._strengths_of(casualty), self._seaway(casualty)
        strength = strengths[0]
        design_section = checked.intact.solution.structure.section
        still_water = still_water_of(casualty, design_section, checked.loads.design)
        self.used_keys |= {*still_water.keys, *self._factors.keys}
        own_waves = (given_waves(damage) if damage else {}) | given_waves(case)
        if seaway and case.sea_state:
            own_waves = seaway.waves
        # A sea state that gives no shear force must not borrow the design value.
        waves = own_waves if case.sea_state else checked.loads.design.waves | own_waves
        loaded = DesignCase(
            case.name, DAMAGED, dict.fromkeys(SIGNS, 0.0) | still_water.loads, waves, is_named=True
        )
        loads = DesignLoads([loaded], (DAMAGED,), {})

        in_sea_states = self._factors.criterion(CASUALTY, None, CASUALTY)
        of_rule = None if own_waves else self._rule_basis(damage)
        basis = of_rule or in_sea_states
        applied = list(casualty_criteria(basis, strengths, still_water.loads, waves))
        made = [check for pair in applied for check in evaluate(pair, loads).checks]
        checks = checked.add(
            with_estimates_marked(made, {case.name: seaway} if seaway and case.sea_state else {})
        )
        permissible = permissible_loads(applied, loads).get(DAMAGED)
        result = _casualty(case.name, strength, still_water.loads, waves, checks, permissible)
        self.results.append(result)

        checked.omitted.append(_NOT_INCLUDED)
        findings = [*still_water.findings, *self._factors.findings()]
        if waves and not case.sea_state and not own_waves.keys() >= {*DIRECTIONS}:
            factors = " and the rule's factors for a damaged ship" if of_rule else ""
            findings.append(_SHIP_WAVES(name=case.name, factors=factors))
        if POSITIVE not in still_water.loads and result.shear_utilisation is not None:
            checked.omitted.append(f"the still-water shear force in {case.name!r}")
            findings.append(_NO_SHEAR_FORCE(name=case.name))
        findings += [_STRONGER(name=strength.result.damage)] if strengths[1:] else []
        checked.findings += Findings(findings) + self._strength_findings(strength, checks, result)
        if seaway:
            criteria = casualty_criteria(in_sea_states, strengths, still_water.loads, seaway.waves)
            self.add_wave_limits(list(criteria), loads, loaded, seaway)

    def add_wave_limits(
        self,
        criteria: Sequence[AppliedCriterion],
        loads: DesignLoads,
        case: DesignCase,
        seaway: Seaway,
    ) -> None:
        """Find the limiting wave heights of a casualty, or of an intact case with a sea state."""
        findings = list(seaway.findings())
        if limits := wave_limits(criteria, loads, case, seaway):
            self.wave_limits.append(limits)
            findings += _limit_findings(limits, seaway.draught_m)
        else:
            reasons = [strength for _, strength in criteria if isinstance(strength, str)]
            cause = f"bending was not checked ({reasons[0] if reasons else 'no required check'})"
            findings.append(NO_LIMIT(name=case.name, cause=cause))
        self._checked.findings += Findings(findings)

    def _strengths_of(self, casualty: CasualtyCase) -> list[ResidualStrength]:
        """The strength of the section, and that beside its damage if it is lower in any respect.

        A damage that removes the first member to fail can raise the strength that is computed.
        """
        heel = casualty.case.heel_deg or 0.0
        damage = None if casualty.is_beside_damage else casualty.damage
        # Several load cases may share a damage and a heel.
        for key in {(damage, heel), (None, heel)} - self._strengths.keys():
            self._strengths[key] = ResidualStrength(self._checked.intact, *key, self._runner)
        damaged, intact = self._strengths[damage, heel], self._strengths[None, heel]
        return [damaged, intact] if damaged.exceeds(intact) else [damaged]

    def _seaway(self, casualty: CasualtyCase) -> Seaway | None:
        """The wave loads in sea states. Only a case that has one cannot do without them."""
        try:
            return seaway_of(self._section, casualty.case, self._overrides)
        except InputError as error:
            if casualty.case.sea_state:
                raise
            finding = NO_LIMIT(name=casualty.case.name, cause=error.problems[0].cause)
            self._checked.findings += Findings([finding])
            return None

    def _rule_basis(self, damage: Damage | None) -> Criterion | None:
        """The rule's factors for a damaged ship, which reduce its design waves, if it has any.

        Its factor CNA is left out, because the neutral axis rotates here.
        """
        if not (damage and self._rule and self._rule.damage_criteria):
            return None
        ship = Particulars.of(self._section.ship or Ship())
        first = next(iter(self._rule.damage_criteria(ship, damage, 0.0)))
        return replace(first, condition=CASUALTY, on_capacity={}, damage_case=None)

    def _strength_findings(
        self, strength: ResidualStrength, checks: Sequence[Check], casualty: Casualty
    ) -> Findings:
        """How far the strength can be trusted, beyond what is said of the intact section."""
        result, intact = strength.result, self._checked.intact
        of_analysis = Findings(result.findings).without(intact.findings)
        if not isinstance(strength.sheared, str):
            matters = (casualty.shear_utilisation or 0.0) >= _SHEAR_MATTERS
            doubts = beyond_comparison(strength.sheared, result.solution.curves)
            of_analysis += doubts if matters else Findings(doubt.as_note() for doubt in doubts)
        context = {"damage": result.damage} if result.damage else {}
        state = f"With {result.damage}" if result.damage else "Intact"
        findings = of_analysis.within(f"{state}, {heel_text(result.angle_deg)}: ", **context)
        # The checks of this section come before any of the section beside the damage.
        bending = checks[: len(DIRECTIONS)]
        # What matters here is the real margin, so a rule's curves are doubted like any others.
        findings += Findings(marginal_passes(bending, result))
        findings += Findings(beyond_elastic_limit(bending, result))
        if self._section.method.overridden(self._overrides).fixed_axis:
            unused = no_effect("fixed_axis", on="a casualty, whose neutral axis is free to rotate")
            findings += Findings([unused])
        return findings


def _casualty(
    name: str,
    strength: ResidualStrength,
    still_water: dict[str, float],
    waves: dict[str, float],
    checks: Sequence[Check],
    permissible: PermissibleLoads | None,
) -> Casualty:
    def highest(*kinds: str) -> float | None:
        utilisations = (check.utilisation for check in checks if check.kind in kinds)
        return max((value for value in utilisations if value is not None), default=None)

    result = strength.result
    return Casualty(
        name,
        result.damage,
        result.angle_deg,
        result.hogging.ultimate_moment_kNm,
        result.sagging.ultimate_moment_kNm,
        strength.shear_capacity_kN,
        still_water,
        waves,
        highest(ULTIMATE),
        highest(ULTIMATE_SHEAR),
        highest(ULTIMATE, ULTIMATE_SHEAR, MOMENT_WITH_SHEAR),
        permissible,
        result,
    )


def _limit_findings(limits: WaveLimits, draught_m: float | None) -> Iterator[Finding]:
    """Warn of a limit that is beyond linear waves, and of a pass that depends on the period."""
    height = limits.sea_state.hs_m
    if draught_m and height <= draught_m < limits.lowest_wave_height_m:
        yield _LIMIT_ABOVE_DRAUGHT(limit=draught_m)
    if limits.lowest_wave_height_m < height <= limits.limiting_wave_height_m:
        yield _FAILS_AT_OTHER_PERIOD(
            name=limits.load_case,
            value=height,
            limit=limits.lowest_wave_height_m,
            period=limits.lowest_period_s,
        )
