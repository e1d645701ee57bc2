"""The reliability index against age, with scatter on the corrosion rates.

One lognormal factor multiplies all the rates. The strength is sampled at each age with the mean
rates, and the factor is integrated together with the loads, through its effect on the strength.
"""

import math
from collections.abc import Sequence

import numpy as np

from hullcollapse.analysis import ultimate_moments
from hullcollapse.elements.division import Structure
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.loads.load_cases import LOAD_KEYS
from hullcollapse.lsc.curves import build_curves
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.result import DIRECTIONS
from hullcollapse.running.runner import Runner
from hullcollapse.studies.life.projection import LAST_SHARE, Projection
from hullcollapse.studies.life.result import LifeReliability
from hullcollapse.studies.monte_carlo import reliability
from hullcollapse.studies.monte_carlo.quantile_table import QuantileTable
from hullcollapse.studies.monte_carlo.reliability import IntegratedEstimate
from hullcollapse.studies.monte_carlo.sampling import Sampling, sample
from hullcollapse.utilities.arrays import Floats

# The standard normal values of the factor on the rates at which the strength is computed.
_NORMAL = np.array([-5, -2, -0.5, 1, 2, 2.75, 3.5, 4.25, 5, 6, 8])
# The findings of `sample` that do not concern the index, or that are made again for it.
_LEFT_OUT = ("too-few-failures", "usual-variables", "gauged-very-thin", reliability.DOMINATED.code)

_WORN_THROUGH = FindingType(
    "rate-scatter-wears-through",
    NOTE,
    "with this probability, the scatter of the rates wears a member through by the horizon",
    "With the scatter of the rates, a member wears through by {age:g} years with a probability of "
    "{value:.2g}. It is then taken to keep a tenth of its thickness. The index concerns only the "
    "collapse of the hull girder, and no member is renewed.",
)


def index_against_age(
    projection: Projection,
    ages: Sequence[float],
    rate_cov: float,
    samples: int,
    overrides: Method,
    rule: str | None,
    runner: Runner,
) -> tuple[LifeReliability, Findings]:
    """Sample the ship at each age, with the section's own loads or else with the rule's."""
    section = projection.as_built.section
    variables = [variable for variable in section.sampling if variable.quantity != "corrosion"]
    findings = Findings(_worn_through(projection, ages[-1], rate_cov))
    if len(variables) < len(section.sampling):
        cause = "the projected rates and their scatter take its place"
        findings += Findings([no_effect("corrosion", cause, label="The variable corrosion")])
    ship = (section.ship or Ship()).changed(rule=rule) if rule else section.ship
    needs_loads = not any(variable.quantity in LOAD_KEYS for variable in variables)
    overrides, estimates = overrides.changed(scantlings="gauged"), []
    for age in ages:
        structure = _with_keys(projection.structure_at(age), ship=ship, sampling=variables)
        sampled = sample(structure, overrides, runner, samples, 0, False, rule_loads=needs_loads)
        ratios = _strength_ratios(projection, age, rate_cov, sampled.method)
        estimates.append({sense: _estimate(sampled, sense, ratios[sense]) for sense in DIRECTIONS})
        reported = {*_LEFT_OUT, *(finding.code for finding in findings)}
        new = [finding for finding in sampled.findings if finding.code not in reported]
        if reliability.DOMINATED.code not in {finding.code for finding in findings}:
            new += _unsound(estimates[-1])
        findings += Findings(new).within(f"In the index at {age:.3g} years: ", age_years=age)

    def column(name: str) -> dict[str, Floats]:
        return {
            sense: np.array([getattr(of_age[sense], name, None) for of_age in estimates], float)
            for sense in DIRECTIONS
        }

    columns = map(column, ("integrated_index", "integrated_index_error", "integrated_probability"))
    index, error, probability = columns
    return LifeReliability(rate_cov, samples, sampled.years, index, error, probability), findings


def _with_keys(structure: Structure, **keys: object) -> Structure:
    section: Section = structure.section
    return structure.with_loads(section.changed(**keys).read_from(section.origin))


def _factors(rate_cov: float) -> list[float]:
    """The factor on the rates at each of the standard normal values. Its mean is 1."""
    spread = math.sqrt(math.log1p(rate_cov**2))
    return list(np.exp(spread * _NORMAL - spread**2 / 2))


def _strength_ratios(
    projection: Projection, age: float, rate_cov: float, method: Method
) -> dict[str, QuantileTable]:
    """By direction, the distribution of the ultimate moment ÷ that with the mean rates."""
    if not rate_cov:
        return dict.fromkeys(DIRECTIONS, QuantileTable.fixed(1.0))

    def moments(factor: float) -> dict[str, float]:
        division = projection.structure_at(age, factor, LAST_SHARE).divide(method)
        return ultimate_moments(build_curves(division.elements, method), method)

    with_mean, *with_factors = map(moments, [1.0, *_factors(rate_cov)[::-1]])
    return {
        direction: QuantileTable.through(
            -_NORMAL[::-1], np.array([found[direction] for found in with_factors]) / moment
        )
        for direction, moment in with_mean.items()
    }


def _estimate(sampled: Sampling, direction: str, ratio: QuantileTable) -> IntegratedEstimate | None:
    if getattr(sampled, direction).reliability is None:
        return None
    variables = sampled.random_variables
    strengths = reliability.structural_strengths(direction, variables, sampled.table)
    required = reliability.required_strength(variables, direction).over(ratio)
    return reliability.integrate(strengths[~np.isnan(strengths)], required)


def _unsound(estimates: dict[str, IntegratedEstimate | None]) -> list[Finding]:
    return [
        reliability.DOMINATED(
            value=estimate.effective_samples,
            limit=reliability.MIN_EFFECTIVE_SAMPLES,
            direction=direction,
        )
        for direction, estimate in estimates.items()
        if estimate and estimate.integrated_probability and not estimate.integrated_is_sound
    ]


def _worn_through(projection: Projection, horizon: float, rate_cov: float) -> list[Finding]:
    from scipy.special import ndtr

    parts = [part for member in projection.members for part in member.parts]
    uncorroded, corroded = (
        np.array([part.thickness(projection.today, horizon, factor) for part in parts])
        for factor in (0.0, 1.0)
    )
    least = np.array([part.with_share(LAST_SHARE) for part in parts])
    used = np.max((uncorroded - corroded) / np.maximum(uncorroded - least, 1e-9))
    if not (rate_cov and used):
        return []
    spread = math.sqrt(math.log1p(rate_cov**2))
    return [_WORN_THROUGH(value=ndtr(math.log(used) / spread - spread / 2), age=horizon)]
