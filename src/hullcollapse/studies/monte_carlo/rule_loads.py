"""Make the random variables of a notional reliability index from a ship's design moments.

The model is that of Hørte, Wang and White (2007), with which the CSR's ultimate strength check was
calibrated. We have not seen that paper, so every value here is unconfirmed.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from numbers import Real
from typing import NamedTuple

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, KeyPath, Problem, unknown
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.scatter import LOAD_FACTORS, RULE_LOADS, Quantity, Variable
from hullcollapse.model.section import Section
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.assessment import Assessment, check
from hullcollapse.rules.registry import RULES
from hullcollapse.rules.rule_choice import NoDemand
from hullcollapse.studies.monte_carlo.design_moments import (
    AT_SEA,
    OF_DAMAGE,
    OF_RULE,
    DesignMoment,
    design_still_water,
    design_wave,
)
from hullcollapse.studies.monte_carlo.variables import (
    DEFAULT_VARIABLES,
    STRUCTURAL,
    load_quantities,
)

_MODEL = Variable(quantity="model", distribution="norm", parameters={"loc": 1.05, "scale": 0.1})
_CANNOT = "the rule's loads cannot be made: "
# With fewer wave peaks, the greatest of them is not close to a Gumbel distribution.
_MIN_PEAKS = 1000
# The findings of a check that cast doubt on its loads.
_ON_LOADS = {
    "draught-over-depth",
    "load-below-rule",
    "load-case-sign",
    "moment-implausibly-small",
    "no-whipping",
    "own-loads-in-place-of-rule",
    "particulars-differ",
    "rule-for-other-ships",
    "unusual-proportions",
    "utilisation-implausibly-small",
}

_NOTIONAL = FindingType(
    "notional-index",
    NOTE,
    "the loads were made from the design moments, by a model that is unconfirmed",
    "The loads and the model uncertainties follow Hørte, Wang and White (2007), and are "
    "unconfirmed. The index is notional: it serves to compare designs or conditions, and is not "
    "the frequency with which ships fail. It leaves out shear, and local bending of a double "
    "bottom.",
)
_NO_MOMENT = FindingType(
    "no-design-moment",
    WARNING,
    "a direction has no reliability index, because the design moment `name` is not given",
    "There is no reliability index in {direction}, because neither the rule nor the section gives "
    "{name}.",
)
_PROBABILITY_ASSUMED = FindingType(
    "wave-probability-assumed",
    WARNING,
    "the user-defined wave moment, in kNm, was taken to have the probability of a rule's",
    "The {direction} wave moment of {value:kNm} is user-defined, so its probability is unknown. It "
    "was taken to be exceeded by one wave peak in 10⁸, as a rule's moment is.",
    "If it is exceeded more often, the index is too high. Give exceedance_probability in the "
    "parameters of rule_loads.",
)
_OPPOSED = FindingType(
    "still-water-opposes",
    NOTE,
    "the greatest still-water moment in this direction, in kNm, is negative",
    "The ship has no still-water moment in {direction}. The least opposite moment, {opposite:kNm}, "
    "was taken as the permissible value, and the mean lies on the safe side of it.",
)
_NO_WASTAGE = FindingType(
    "index-without-corrosion",
    WARNING,
    "the rule's loads act on gross scantlings, and no corrosion is sampled in some panels",
    "The reliability index is for gross scantlings, with no corrosion of {panels}. The published "
    "model uses net50 scantlings.",
    "The index is too high for a ship in service.",
)
_DAMAGE_ASSUMED = FindingType(
    "loads-on-damaged-ship",
    WARNING,
    "the rule's loads were applied to the ship with the damage `name`",
    "The probability of failure assumes that the ship has the damage {name!r} for the whole "
    "period, and does not avoid heavy weather. It does not include the probability of the damage."
    "{rest}",
)


@dataclass(frozen=True)
class LoadModel:
    """The `parameters` of the variable "rule_loads"."""

    # The period to which the probability of failure refers.
    years: float = 1.0
    # This gives 10⁸ peaks in the CSR's design life of 25 years.
    peaks_per_year: float = 4e6
    # The probability that one peak exceeds the design wave moment.
    exceedance_probability: float = 1e-8
    # The shape of the Weibull distribution of the peaks. With 1, they are exponential.
    weibull_shape: float = 1.0
    # The mean and standard deviation of the still-water moment, as shares of its design value.
    still_water_mean: float = 0.7
    still_water_deviation: float = 0.2

    @property
    def wave_peaks(self) -> float:
        return self.years * self.peaks_per_year

    def still_water(self, quantity: Quantity, design_kNm: float) -> Variable:
        """The still-water moment. The design value is as far above the mean for either sign."""
        mean = design_kNm - (1 - self.still_water_mean) * abs(design_kNm)
        return _normal(quantity, mean, self.still_water_deviation * abs(design_kNm))

    def wave(self, quantity: Quantity, design_kNm: float) -> Variable:
        """The greatest of the period's wave peaks, which has a Gumbel distribution."""
        if not design_kNm:
            return _normal(quantity, 0, 0)
        log_peaks, shape = math.log(self.wave_peaks), self.weibull_shape
        mode = design_kNm * (log_peaks / -math.log(self.exceedance_probability)) ** (1 / shape)
        parameters = {"loc": mode, "scale": mode / (shape * log_peaks)}
        return Variable(quantity=quantity, distribution="gumbel_r", parameters=parameters)


_RANGES = {
    "years": (1e-4, 100),
    "peaks_per_year": (1e3, 1e8),
    "exceedance_probability": (1e-12, 0.1),
    "weibull_shape": (0.5, 3),
    "still_water_mean": (0, 2),
    "still_water_deviation": (0, 1),
}


class RuleLoads(NamedTuple):
    """What the rule's loads add to a study."""

    rule: str
    model: LoadModel
    # The variables that the section does not list itself.
    variables: list[Variable]
    # For each moment among them, by its quantity: the design moment from which it was made.
    origins: dict[str, str]
    # The section's method, with the rule's curves and scantlings unless others are set.
    method: Method
    findings: list[Finding]


def make_rule_loads(
    structure: Structure, method: Method, damage: Damage | None, years: float | None
) -> RuleLoads:
    """Complete the section's variables. `years`, if given, replaces the section's period."""
    section = structure.section
    model, stated = _load_model(section, years)
    try:
        assessment = check(structure, Method())
    except NoDemand as error:
        raise InputError(
            *(replace(p, cause=_CANNOT + p.cause.removeprefix("missing; ")) for p in error.problems)
        ) from None
    listed = {variable.quantity for variable in section.sampling}
    findings = [_NOTIONAL(), *(found for found in assessment.findings if found.code in _ON_LOADS)]
    loads, of_loads = _load_variables(assessment, section, damage, model, stated)
    usual = [variable for variable in DEFAULT_VARIABLES if variable.quantity in STRUCTURAL]
    variables = [] if listed & STRUCTURAL else usual
    variables += [_MODEL, *(Variable(quantity=name) for name in LOAD_FACTORS)]
    variables = [variable for variable in variables if variable.quantity not in listed]
    variables += [variable for variable, _ in loads]
    origins = {str(variable.quantity): origin for variable, origin in loads}
    method = _method(assessment, method, samples_corrosion="corrosion" in listed)
    findings += _wastage_findings(structure, method)
    return RuleLoads(assessment.rule, model, variables, origins, method, findings + of_loads)


def _load_variables(
    assessment: Assessment,
    section: Section,
    damage: Damage | None,
    model: LoadModel,
    stated: Collection[str],
) -> tuple[list[tuple[Variable, str]], list[Finding]]:
    """Make the moments that the section does not list. `stated` are the parameters it gives."""
    listed = {variable.quantity for variable in section.sampling}
    variables, findings, missing, as_intact = [], [], [], []
    for direction in DIRECTIONS:
        still_water_key, wave_key = load_quantities(direction)
        still_water = design_still_water(assessment, section, damage, direction)
        wave = design_wave(assessment, section, damage, direction)
        designs = {still_water_key: still_water, wave_key: wave}
        if lacking := [key for key, design in designs.items() if not design and key not in listed]:
            missing.append(_NO_MOMENT(name=" and ".join(lacking), direction=direction))
            continue
        if still_water and still_water_key not in listed:
            variables.append(_still_water_variable(still_water_key, still_water, model))
            if (moment := still_water.kNm) < 0:
                findings.append(_OPPOSED(value=moment, opposite=-moment, direction=direction))
            if still_water.source == AT_SEA:
                as_intact.append(direction)
        if wave and wave_key not in listed:
            variables.append((model.wave(wave_key, wave.kNm), wave.origin))
            if wave.source != OF_RULE and wave.kNm and "exceedance_probability" not in stated:
                findings.append(_PROBABILITY_ASSUMED(value=wave.kNm, direction=direction))
    if len(missing) == len(DIRECTIONS):
        keys = " or ".join(str(finding.name) for finding in missing)
        cause = f"{_CANNOT}the rule lacks a design moment; give {keys} in [ship], or load cases"
        raise InputError(Problem(cause, ("ship",)))
    if damage:
        rest = (
            f" The still-water moment in {' and '.join(as_intact)} is that of the intact ship, "
            "although flooding may raise it. Give that moment in the damage case."
        )
        findings.append(_DAMAGE_ASSUMED(name=damage.name, rest=rest if as_intact else ""))
    return variables, findings + missing


def _still_water_variable(
    quantity: Quantity, design: DesignMoment, model: LoadModel
) -> tuple[Variable, str]:
    """A damage case gives the moment that acts. Any other design moment is an upper limit."""
    if design.source == OF_DAMAGE:
        return _normal(quantity, design.kNm, 0), design.origin
    return model.still_water(quantity, design.kNm), design.origin


def _normal(quantity: Quantity, mean: float, deviation: float) -> Variable:
    if not deviation and mean >= 0:
        return Variable(quantity=quantity, mean=mean, cov=0)
    # A negative value cannot be given as a `mean`, so a fixed one gets a negligible deviation.
    parameters = {"loc": mean, "scale": deviation or -1e-9 * mean}
    return Variable(quantity=quantity, distribution="norm", parameters=parameters)


def _load_model(section: Section, years: float | None) -> tuple[LoadModel, Collection[str]]:
    """Return the model of the loads, and the names of the parameters that the user gave."""
    given: dict[str, float] = {}
    entries = [(i, v) for i, v in enumerate(section.sampling) if v.quantity == RULE_LOADS]
    for number, entry in entries:
        if number != entries[0][0]:
            raise InputError(
                Problem(f"{RULE_LOADS} is given twice; keep one", ("sampling", number))
            )
        defaults = Variable(quantity=RULE_LOADS, parameters=entry.parameters)
        if unused := [key for key, value in entry if value != getattr(defaults, key)]:
            cause = f"{RULE_LOADS} takes only `parameters`; list a variable to change it"
            raise InputError(Problem(cause, ("sampling", number, unused[0])))
        given = dict(entry.parameters or {})
        for name, value in given.items():
            _refuse_bad_parameter(name, value, ("sampling", number, "parameters"))
    if years is not None:
        _refuse_bad_parameter("years", years, ())
        given["years"] = float(years)
    model = LoadModel(**given)
    if model.wave_peaks < _MIN_PEAKS:
        raise InputError(
            f"{model.years:g} years have only {model.wave_peaks:.0f} wave peaks, and the model of "
            f"the greatest peak needs {_MIN_PEAKS:,}; give more years"
        )
    return model, given.keys()


def _refuse_bad_parameter(name: str, value: object, path: KeyPath) -> None:
    if name not in _RANGES:
        raise InputError(Problem(unknown(f"parameter of {RULE_LOADS}", name, _RANGES), path))
    low, high = _RANGES[name]
    if isinstance(value, bool) or not isinstance(value, Real) or not low <= float(value) <= high:
        cause = f"{name} should be from {low:g} to {high:g} (found {value!r})"
        raise InputError(Problem(cause, path))


def _method(assessment: Assessment, method: Method, samples_corrosion: bool) -> Method:
    """Use the curves and scantlings of the check, to which the "model" factor refers.

    Sampled corrosion takes the place of the deduction from the scantlings.
    """
    usual = Method(scantlings="gross" if samples_corrosion else assessment.method.scantlings)
    if assessment.rule in RULES:
        usual = usual.changed(curve=assessment.method.curve)
    return usual.overridden(method)


def _wastage_findings(structure: Structure, method: Method) -> Iterator[Finding]:
    section = structure.section
    losses = [variable for variable in section.sampling if variable.quantity == "corrosion"]
    corroded = {name.casefold() for loss in losses for name in loss.panels or section.panel_names}
    as_built = [name for name in section.panel_names if name.casefold() not in corroded]
    if method.scantlings == "gross" and as_built:
        yield _NO_WASTAGE(panels=as_built)
    if structure.gauged and method.scantlings != "gauged":
        why = f'the index is for {method.scantlings} scantlings. Set scantlings = "gauged"'
        yield no_effect("gauged", why, label="Giving gauged thicknesses")
