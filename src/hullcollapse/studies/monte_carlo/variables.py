"""The random variables of a sampling study: their distributions, and what shares each draw."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.elements.elements import Elements
from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.model.scatter import Variable
from hullcollapse.utilities.arrays import Floats, Integers

# What a value means, then the distribution, mean and coefficient of variation unless given.
# These are round figures of our own, with the nominal value as the mean.
DEFAULTS = {
    "yield": ("factor on yield stress", "lognorm", 1.0, 0.06),
    "modulus": ("factor on Young's modulus", "norm", 1.0, 0.02),
    "thickness": ("factor on every thickness", "norm", 1.0, 0.02),
    "model": ("factor on the hull's ultimate moment", "lognorm", 1.0, 0.05),
    "corrosion": ("thickness lost, mm", "lognorm", 1.0, 0.4),
    "residual_stress": ("compressive residual stress ÷ yield", "lognorm", 0.15, 0.3),
    "element_strength": ("factor on an element's curve in compression", "lognorm", 1.0, 0.08),
}
USUAL = tuple(Variable(quantity=name) for name in ("yield", "modulus", "thickness", "model"))
BY_MOMENTS = ("norm", "lognorm", "uniform", "gamma", "gumbel_r", "weibull_min")

_TRUNCATED = FindingType(
    "truncation-scaled",
    NOTE,
    "the bounds of the variable `name` are scaled; a warning if they look like values",
    "scipy's {distribution} takes its bounds as multiples of scale from loc, so {name} lies "
    "between {value:.6g} and {limit:.6g}.",
    "If you meant them as values, give (value − loc) ÷ scale for each.",
)


@dataclass(frozen=True, eq=False)
class RandomVariable:
    """`group` says which of its draws each element takes, or −1 for none. It is None for a
    variable that is not of the elements. `summaries` weighs the draws into the reported columns."""

    quantity: str
    about: str
    distribution: str
    parameters: dict[str, float]
    group: Integers | None
    summaries: dict[str, Floats]

    @property
    def draws(self) -> int:
        return len(next(iter(self.summaries.values())))

    def values(self, uniform: Floats) -> Floats:
        if self.distribution == "fixed":
            return np.full_like(uniform, self.parameters["value"])
        from scipy import stats

        return np.asarray(getattr(stats, self.distribution).ppf(uniform, **self.parameters))


def random_variables(given: Sequence[Variable], elements: Elements) -> list[RandomVariable]:
    found, problems, names = [], [], [variable.quantity for variable in given]
    for number, variable in enumerate(given):
        repeats = names.count(variable.quantity) > 1
        label = variable.quantity + f" {names[: number + 1].count(variable.quantity)}" * repeats
        try:
            if repeats and variable.quantity not in DEFAULTS:
                raise InputError(f"{variable.quantity} is given twice; keep one")
            found.append(_random_variable(variable, label, elements))
        except InputError as error:
            problems += [Problem(p.cause, ("sampling", number, *p.path)) for p in error.problems]
    for way in DIRECTIONS:
        if (f"wave_{way}_kNm" in names) != (f"still_water_{way}_kNm" in names):
            cause = f"give both still_water_{way}_kNm and wave_{way}_kNm; cov = 0 holds one fixed"
            problems.append(Problem(cause, ("sampling",)))
    if problems:
        raise InputError(*problems)
    return found


def truncation_findings(variables: Sequence[RandomVariable]) -> Iterator[Finding]:
    from scipy import stats

    for variable in variables:
        kind, given = variable.distribution, variable.parameters
        if not kind.startswith("trunc") or (given.get("loc", 0), given.get("scale", 1)) == (0, 1):
            continue
        low, high = map(float, getattr(stats, kind).support(**given))
        finding = _TRUNCATED(name=variable.quantity, distribution=kind, value=low, limit=high)
        # A few standard deviations to either side is what scipy means.
        meant = kind == "truncnorm" and given["a"] < 0 < given["b"]
        yield finding if meant and min(-given["a"], given["b"]) < 10 else finding.as_warning()


def _random_variable(variable: Variable, label: str, e: Elements) -> RandomVariable:
    name, parameters, about = _distribution(variable)
    if variable.quantity == "model" or variable.quantity not in DEFAULTS:
        if variable.per != "section" or variable.panels:
            advice = "; element_strength can" if variable.quantity == "model" else ""
            raise InputError(f"{variable.quantity} cannot vary by panel or element{advice}")
        return RandomVariable(variable.quantity, about, name, parameters, None, {label: np.ones(1)})
    reached = e.on_panels(*variable.panels) if variable.panels else np.ones(len(e), bool)
    if not reached.any():
        raise InputError(Problem("these panels have no element that carries load", ("panels",)))
    owner = {"section": 0 * e.panel, "panel": e.panel, "element": np.arange(len(e))}[variable.per]
    group = np.full(len(e), -1)
    group[reached] = np.unique(owner[reached], return_inverse=True)[1]
    summaries = {label: np.ones(1)}
    if group.max() > 0:
        # Many draws are reported as two means, weighted as the elements carry the moment.
        lever = e.area * (e.z - np.average(e.z, weights=e.area))
        halves = {"above": np.maximum(lever, 0), "below": np.maximum(-lever, 0)}
        weights = {half: np.bincount(group[reached], w[reached]) for half, w in halves.items()}
        summaries = {f"{label} {half} axis": w / w.sum() for half, w in weights.items() if w.any()}
        summaries = summaries or {label: np.full(group.max() + 1, 1 / (group.max() + 1))}
    about += f", per {variable.per}" + (f" of {', '.join(variable.panels)}" * bool(variable.panels))
    return RandomVariable(variable.quantity, about, name, parameters, group, summaries)


def _distribution(variable: Variable) -> tuple[str, dict[str, float], str]:
    """scipy's name and keywords, and a description."""
    from scipy import stats

    _, name, mean, cov = DEFAULTS.get(variable.quantity, ("", "norm", None, None))
    name = variable.distribution or name
    known = [key for key, value in vars(stats).items() if isinstance(value, stats.rv_continuous)]
    if name not in known:
        raise InputError(Problem(unknown("scipy distribution", name, known), ("distribution",)))
    if variable.parameters is not None:
        if (variable.mean, variable.cov) != (None, None) or not variable.distribution:
            raise InputError("parameters go with a distribution, and without mean and cov")
        _refuse_bad_parameters(getattr(stats, name), variable.parameters)
        words = ", ".join(f"{key} {value:g}" for key, value in variable.parameters.items())
        return name, variable.parameters, f"{name}, {words}"
    mean, cov = (
        (mean if variable.mean is None else variable.mean),
        (cov if variable.cov is None else variable.cov),
    )
    if mean is None or cov is None or name not in BY_MOMENTS:
        raise InputError(f"give parameters, or mean and cov with one of {', '.join(BY_MOMENTS)}")
    if mean < 0 or cov > 10:
        raise InputError(
            "the mean should not be negative, and cov is a ratio (0.06, not 6 %) up to 10"
        )
    if mean * cov == 0:
        return "fixed", {"value": mean}, f"fixed at {mean:.6g}"
    return name, _from_moments(name, mean, cov), f"{name}, mean {mean:.6g}, cov {cov:g}"


def _refuse_bad_parameters(distribution: Any, parameters: dict[str, float]) -> None:
    try:
        if np.isfinite(distribution.ppf(0.5, **parameters)):
            return
    except (TypeError, ValueError):
        pass
    takes = ", ".join(filter(None, [distribution.shapes, "loc, scale"]))
    raise InputError(
        Problem(f"scipy's {distribution.name} refuses these; it takes {takes}", ("parameters",))
    )


def _from_moments(name: str, mean: float, cov: float) -> dict[str, float]:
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

        inverse = brentq(
            lambda x: math.lgamma(1 + 2 * x) - 2 * math.lgamma(1 + x) - math.log1p(cov**2), 0, 10
        )
        return {"c": 1 / inverse, "scale": mean / math.gamma(1 + inverse)}
    return {"loc": mean, "scale": deviation}
