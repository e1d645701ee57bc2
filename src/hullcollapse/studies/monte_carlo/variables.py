"""The random variables of a simulation: their distributions, and which elements share a draw."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.loads.load_cases import LOAD_KEYS, SEA, key_of, wave_key_of
from hullcollapse.model.scatter import LOAD_FACTORS, RULE_LOADS, Quantity, Variable
from hullcollapse.result import DIRECTIONS
from hullcollapse.studies.monte_carlo.quantile_table import QuantileTable
from hullcollapse.utilities.arrays import Floats, Integers

# For each quantity but the loads: the meaning of a draw, and the default distribution, mean and
# coefficient of variation. These are round figures, not calibrated data, and the mean of each
# factor gives the nominal value.
DEFAULTS = {
    "yield": ("factor on yield stress", "lognorm", 1.0, 0.06),
    "modulus": ("factor on Young's modulus", "norm", 1.0, 0.02),
    "thickness": ("factor on every thickness", "norm", 1.0, 0.02),
    "model": ("factor on the hull's ultimate moment", "lognorm", 1.0, 0.05),
    "corrosion": ("loss of thickness, mm", "lognorm", 1.0, 0.4),
    "residual_stress": ("compressive residual stress ÷ yield stress", "lognorm", 0.15, 0.3),
    "element_strength": ("factor on an element's curve in compression", "lognorm", 1.0, 0.08),
    "still_water_model": ("factor on the still-water moments", "norm", 1.0, 0.1),
    "wave_model": ("factor on the wave moments, for their linear calculation", "norm", 1.0, 0.1),
    "nonlinear_wave_model": ("factor on the wave moments, for nonlinearity", "norm", 1.0, 0.1),
}
# The quantities that belong to the elements.
STRUCTURAL = DEFAULTS.keys() - {"model", *LOAD_FACTORS}
DEFAULT_VARIABLES = tuple(
    Variable(quantity=name) for name in ("yield", "modulus", "thickness", "model")
)
# The distributions that can be defined by their mean and coefficient of variation.
BY_MEAN_AND_COV = ("norm", "lognorm", "uniform", "gamma", "gumbel_r", "weibull_min")

_TRUNCATED = FindingType(
    "truncation-scaled",
    NOTE,
    "the truncated variable `name` lies between `value` and `limit`; this is a warning if its "
    "bounds seem to be given as actual values",
    "scipy's {distribution} measures its bounds from `loc` in multiples of `scale`, so {name} lies "
    "between {value:.6g} and {limit:.6g}.",
    "If you meant the bounds as actual values, give (value − loc) ÷ scale for each bound.",
)


@dataclass(frozen=True, eq=False)
class RandomVariable:
    """A random input, with its distribution and the elements that it affects."""

    quantity: str
    description: str
    # The name in `scipy.stats`, or "fixed" for a deterministic value.
    distribution: str
    parameters: dict[str, float]
    # For each element, the index of its draw, or −1 if the variable does not apply to it. None for
    # a load or a model uncertainty, which do not belong to elements.
    draw_index: Integers | None
    # For each of its columns in the result's table, the weights that average a sample's draws.
    columns: dict[str, Floats]

    @property
    def draws_per_sample(self) -> int:
        return len(next(iter(self.columns.values())))

    @property
    def label(self) -> str:
        """The names of its columns in the result's table."""
        return " and ".join(self.columns)

    @cached_property
    def table(self) -> QuantileTable:
        """Its distribution, in the form in which it is integrated."""
        if self.distribution == "fixed":
            return QuantileTable.fixed(self.parameters["value"])
        from scipy import stats

        table = QuantileTable.of(getattr(stats, self.distribution)(**self.parameters))
        if not np.isfinite(table.values).all():
            raise InputError(
                f"scipy cannot compute the quantiles of {self.label} ({self.description}); choose "
                "another distribution"
            )
        return table

    def quantiles(self, probabilities: Floats) -> Floats:
        """Return the values at these cumulative probabilities."""
        if self.distribution == "fixed":
            return np.full_like(probabilities, self.parameters["value"])
        from scipy import stats

        return np.asarray(getattr(stats, self.distribution).ppf(probabilities, **self.parameters))


def load_quantities(direction: str) -> tuple[Quantity, Quantity]:
    """Return the names of the still-water and wave moments, whose sum is the load at sea."""
    return cast(tuple[Quantity, Quantity], (key_of(SEA, direction), wave_key_of(direction)))


def random_variables(given: Sequence[Variable], elements: Elements) -> list[RandomVariable]:
    """Check the [[sampling]] variables, and assign their draws to the elements."""
    variables, problems, names = [], [], [variable.quantity for variable in given]
    for number, variable in enumerate(given):
        if variable.quantity == RULE_LOADS:
            continue
        label: str = variable.quantity
        is_repeated = names.count(variable.quantity) > 1
        if is_repeated:
            label += f" {names[: number + 1].count(variable.quantity)}"
        try:
            if is_repeated and variable.quantity in LOAD_KEYS:
                raise InputError(f"{variable.quantity} is given twice; keep one variable")
            variables.append(_random_variable(variable, label, elements))
        except InputError as error:
            problems += [
                Problem(problem.cause, ("sampling", number, *problem.path))
                for problem in error.problems
            ]
    for still_water, wave in map(load_quantities, DIRECTIONS):
        if (wave in names) != (still_water in names):
            cause = f"give both {still_water} and {wave}; use cov = 0 for a load that does not vary"
            problems.append(Problem(cause, ("sampling",)))
    if problems:
        raise InputError(*problems)
    return variables


def truncation_findings(variables: Sequence[RandomVariable]) -> Iterator[Finding]:
    """Report the actual bounds of each truncated distribution that is shifted or scaled."""
    from scipy import stats

    for variable in variables:
        kind, given = variable.distribution, variable.parameters
        if not kind.startswith("trunc") or (given.get("loc", 0), given.get("scale", 1)) == (0, 1):
            continue
        low, high = map(float, getattr(stats, kind).support(**given))
        finding = _TRUNCATED(name=variable.quantity, distribution=kind, value=low, limit=high)
        # Bounds a few standard deviations to either side of `loc` follow scipy's convention.
        is_two_sided = kind == "truncnorm" and given["a"] < 0 < given["b"]
        is_plausible = is_two_sided and min(-given["a"], given["b"]) < 10
        yield finding if is_plausible else finding.as_warning()


def _random_variable(variable: Variable, label: str, elements: Elements) -> RandomVariable:
    name, parameters, description = _distribution(variable)
    quantity, count = variable.quantity, len(elements)
    if quantity not in STRUCTURAL:
        if variable.per != "section" or variable.panels:
            advice = "; use element_strength instead" if quantity == "model" else ""
            raise InputError(f"{quantity} cannot vary by panel or element{advice}")
        return RandomVariable(quantity, description, name, parameters, None, {label: np.ones(1)})
    affected = elements.on_panels(*variable.panels) if variable.panels else np.ones(count, bool)
    if not affected.any():
        raise InputError(Problem("these panels have no element that carries load", ("panels",)))
    groups = {"section": 0 * elements.panel, "panel": elements.panel, "element": np.arange(count)}
    draw_index = np.full(count, -1)
    draw_index[affected] = np.unique(groups[variable.per][affected], return_inverse=True)[1]
    description += f", per {variable.per}"
    if variable.panels:
        description += f" of {', '.join(variable.panels)}"
    columns = _column_weights(label, draw_index, elements)
    return RandomVariable(quantity, description, name, parameters, draw_index, columns)


def _column_weights(label: str, draw_index: Integers, elements: Elements) -> dict[str, Floats]:
    """Return the names of a variable's columns, each with the weight of every draw.

    Several draws are reported as two means, above and below the neutral axis. Each draw is weighted
    by the first moment of area of its elements.
    """
    draws, affected = draw_index.max() + 1, draw_index >= 0
    if draws == 1:
        return {label: np.ones(1)}
    first_moment = elements.area * (elements.z - np.average(elements.z, weights=elements.area))
    sides = {"above": np.maximum(first_moment, 0), "below": np.maximum(-first_moment, 0)}
    columns = {}
    for side, moments in sides.items():
        weights = np.bincount(draw_index[affected], moments[affected])
        if weights.any():
            columns[f"{label} {side} axis"] = weights / weights.sum()
    return columns or {label: np.full(draws, 1 / draws)}


def _distribution(variable: Variable) -> tuple[str, dict[str, float], str]:
    """Return the distribution's name and parameters in `scipy.stats`, and a description."""
    from scipy import stats

    _, name, mean, cov = DEFAULTS.get(variable.quantity, ("", "norm", None, None))
    name = variable.distribution or name
    known = [key for key, value in vars(stats).items() if isinstance(value, stats.rv_continuous)]
    if name not in known:
        raise InputError(Problem(unknown("scipy distribution", name, known), ("distribution",)))
    if variable.parameters is not None:
        if (variable.mean, variable.cov) != (None, None) or not variable.distribution:
            raise InputError(
                "with `parameters`, give a `distribution` and leave out `mean` and `cov`"
            )
        _refuse_bad_parameters(getattr(stats, name), variable.parameters)
        listed = ", ".join(f"{key} {value:g}" for key, value in variable.parameters.items())
        return name, variable.parameters, f"{name}, {listed}"
    mean = mean if variable.mean is None else variable.mean
    cov = cov if variable.cov is None else variable.cov
    if mean is None or cov is None or name not in BY_MEAN_AND_COV:
        raise InputError(
            "give `parameters`, or give `mean` and `cov` with one of these distributions: "
            + ", ".join(BY_MEAN_AND_COV)
        )
    if mean < 0 or cov > 10:
        raise InputError(
            "`mean` should not be negative, and `cov` should be a ratio of at most 10 "
            "(write 0.06 for 6 %)"
        )
    if mean * cov == 0:
        return "fixed", {"value": mean}, f"fixed at {mean:.6g}"
    return name, _from_mean_and_cov(name, mean, cov), f"{name}, mean {mean:.6g}, cov {cov:g}"


def _refuse_bad_parameters(distribution: Any, parameters: dict[str, float]) -> None:
    try:
        if np.isfinite(distribution.ppf(0.5, **parameters)):
            return
    except (TypeError, ValueError):
        pass
    accepted = ", ".join(filter(None, [distribution.shapes, "loc, scale"]))
    cause = f"scipy's {distribution.name} does not accept these parameters; it takes {accepted}"
    raise InputError(Problem(cause, ("parameters",)))


def _from_mean_and_cov(name: str, mean: float, cov: float) -> dict[str, float]:
    """Return scipy's parameters for a distribution with this mean and coefficient of variation."""
    deviation = mean * cov
    if name == "lognorm":
        return {"s": math.sqrt(math.log1p(cov**2)), "scale": mean / math.hypot(1, cov)}
    if name == "uniform":
        return {"loc": mean - math.sqrt(3) * deviation, "scale": math.sqrt(12) * deviation}
    if name == "gamma":
        return {"a": cov**-2, "scale": mean * cov**2}
    if name == "gumbel_r":
        scale = deviation * math.sqrt(6) / math.pi
        return {"loc": mean - np.euler_gamma * scale, "scale": scale}
    if name == "weibull_min":
        from scipy.optimize import brentq

        inverse_shape = brentq(
            lambda x: math.lgamma(1 + 2 * x) - 2 * math.lgamma(1 + x) - math.log1p(cov**2), 0, 10
        )
        return {"c": 1 / inverse_shape, "scale": mean / math.gamma(1 + inverse_shape)}
    return {"loc": mean, "scale": deviation}
