"""A strength formula: a function, together with its source and its range of validity."""

import inspect
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property, partial
from numbers import Real
from pkgutil import resolve_name
from typing import Any

import numpy as np

from hullcollapse.errors import InputError, unknown
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.formulas.quantities import (
    ALLOY_QUANTITIES,
    PANEL_QUANTITIES,
    PLATE_QUANTITIES,
    worded_limit,
)
from hullcollapse.model.profile import SHAPES
from hullcollapse.running.user_calls import call_user_function
from hullcollapse.utilities.arrays import Floats

PANEL, PLATE = "panel", "plate"
QUANTITIES = {PANEL: PANEL_QUANTITIES, PLATE: PLATE_QUANTITIES}
Function = Callable[..., Any]
ALLOYS_ONLY = "is for welded aluminium only"

RESERVATION = FindingType(
    "formula-caution",
    BY_SHARE,
    "the formula `name` has a known limitation, such as unconfirmed coefficients",
    "{name} was used for {elements}, but {caution}.",
    f"{EITHER_WAY}: compare it with the result of another formula.",
    brief="{caution}",
)


class OutOfRange(InputError):
    """A formula does not apply to an element, and no fallback can be used."""

    # The cause, as a phrase that follows the formula's name, such as "needs β ≤ 3.5".
    reason = ""


@dataclass(frozen=True, eq=False)
class Formula:
    """A formula for the ultimate stress ÷ yield stress of a stiffened panel or a long plate.

    `formulas` lists the known formulas, and the decorators `panel_formula` and `plate_formula`
    create new ones. Calling a formula calls its `function` directly, without checking the range or
    capping the result.

    Attributes
    ----------
    name : str
        The name by which the settings `formula`, `fallback` and `plate_formula` select it.
    kind : str
        "panel" for a stiffened panel, or "plate" for a long plate.
    source : str
        The publication or other origin of the formula.
    function : callable
        The function that computes ultimate stress ÷ yield stress.
    parameters : tuple of str
        The quantities that are passed to `function`, such as "beta" and "lam".
    profiles : tuple of str
        The stiffener profiles to which a panel formula applies.
    ranges : mapping of str to (float, float)
        The minimum and maximum of each quantity that has limits. Lengths are in mm and stresses in
        MPa; β and λ are dimensionless.
    range : str
        The range of validity in words, apart from `profiles`. Empty if there are no limits.
    note : str
        Further information on the formula, for the listings.
    fitted_to_tests : bool
        Whether the formula was fitted to tests of welded panels, and so includes residual stress.
    built_in : bool
        True for a formula supplied with hullcollapse, and False for a user-defined formula.
    only_for_comparison : bool
        Whether the formula neglects plate buckling or post-buckling strength, which makes it
        unsuitable for assessing a hull.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> formulas = {formula.name: formula for formula in hc.formulas("panel")}
    >>> zhang_khan = formulas["zhang-khan-2009"]
    >>> zhang_khan.parameters, zhang_khan.range
    (('beta', 'lam'), 'λ ≤ 1.414')
    >>> round(float(zhang_khan(beta=2.0, lam=0.5)), 3)
    0.782
    """

    function: Callable[..., Any]
    kind: str
    name: str
    source: str = ""
    profiles: tuple[str, ...] = SHAPES
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    # Any further condition of validity, in words. The function returns NaN where it is not met.
    condition: str = ""
    note: str = ""
    # A reservation that is reported as a finding whenever the formula is used.
    caution: str = ""
    # Profiles for which the formula is used, although it was not fitted to them.
    unfitted_profiles: tuple[str, ...] = ()
    fitted_to_tests: bool = False
    # A built-in formula accepts arrays and returns NaN where it does not apply. The caller caps it.
    built_in: bool = False
    only_for_comparison: bool = False
    # True if the formula is for welded aluminium. It is then not reduced as those for steel are.
    for_alloys: bool = False

    def __post_init__(self) -> None:
        refuse_bad_names("formula", self.name, (*self.parameters, *self.ranges), self._quantities)
        for name in self.profiles:
            if name not in SHAPES:
                raise InputError(f"formula {self.name!r}: {unknown('profile', name, SHAPES)}")

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **keywords)

    def __reduce_ex__(self, protocol: Any) -> Any:
        # The decorator gives this object the name of its function in the module, so pickle cannot
        # find the function by name. The formula itself is looked up by that name instead.
        if self.built_in:
            return resolve_name, (f"{self.function.__module__}:{self.function.__name__}",)
        return super().__reduce_ex__(protocol)

    @property
    def _quantities(self) -> dict[str, str]:
        return QUANTITIES[self.kind] | (ALLOY_QUANTITIES if self.for_alloys else {})

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return quantity_parameters(self.function, self._quantities)

    @property
    def identity(self) -> Any:
        """The values that identify this formula when a stored run is resumed."""
        if self.built_in:
            return self.name
        return [self.parameters, [getattr(self, member.name) for member in fields(self)]]

    def limit(self, name: str) -> str:
        """Return the limits of one quantity in words, such as "λ ≤ 1.414"."""
        return worded_limit(name, *self.ranges[name])

    @property
    def range(self) -> str:
        limits = ["welded aluminium"] * self.for_alloys + [self.limit(name) for name in self.ranges]
        return "; ".join(limits + ([self.condition] if self.condition else []))

    def evaluate(self, values: Mapping[str, Any], describe: Callable[[int], str]) -> Floats:
        """Return ultimate stress ÷ yield, with NaN where the formula does not apply.

        `values` contains `beta` and the formula's parameters, with a row for each element.
        `describe` names the element of a row, for error messages.
        """
        shape = np.shape(values["beta"])
        given = {name: values[name] for name in self.parameters}
        if self.built_in:
            with np.errstate(all="ignore"):
                strength = np.broadcast_to(self.function(**given), shape)
            return np.where(strength > 0, strength, np.nan)
        arrays = {k: np.broadcast_to(v, shape) for k, v in given.items() if k != "chart"}
        strength = np.empty(shape)
        for index in np.ndindex(shape):
            scalars = {name: array[index].item() for name, array in arrays.items()}
            try:
                strength[index] = _checked(call_user_function(self.function, given | scalars))
            except (Exception, SystemExit) as error:
                raise failure(
                    f"formula {self.name!r}", describe(index[0]), scalars, error
                ) from error
        return strength


def refuse_bad_names(
    what: str, name: str, quantities: Iterable[str], known: Collection[str]
) -> None:
    """Check the name and quantities of a formula or a family. `what` says which it is."""
    if not re.fullmatch(r"\w[\w.+-]*", name):
        raise InputError(f"name the {what} {name!r} with letters, digits and hyphens")
    for quantity in quantities:
        if quantity not in known:
            raise InputError(f"{what} {name!r}: {unknown('quantity', quantity, known)}")


def failure(what: str, element: str, values: Mapping[str, Any], error: BaseException) -> InputError:
    """Return the error for a user-defined function that failed or returned an invalid value."""
    cause = error if isinstance(error, InputError) else f"raised {error!r}"
    inputs = (f"{k} = {v:.5g}" if isinstance(v, float) else f"{k} = {v}" for k, v in values.items())
    return InputError(f"the {what} failed for {element} ({', '.join(inputs)}): {cause}")


def name_of(formula: Callable[..., Any]) -> str:
    """Return the name that results show for a formula, a curve family or a plain function."""
    return str(getattr(formula, "name", None) or getattr(formula, "__name__", "own"))


def _checked(value: Any) -> float:
    """Check the value that a user-defined formula returned. None becomes NaN."""
    if value is None:
        return np.nan
    number = value.item() if isinstance(value, np.ndarray) and value.size == 1 else value
    if isinstance(number, bool) or not isinstance(number, Real) or not 0 < float(number) <= 1:
        raise InputError(
            f"it returned {repr(value)[:60]}; return a ratio to yield above 0 and at most 1, "
            "or None where it does not apply"
        )
    return float(number)


def quantity_parameters(function: Callable[..., Any], known: Mapping[str, str]) -> tuple[str, ...]:
    """Return the names of the parameters of `function` that are to be passed as quantities.

    A parameter with a default keeps its default, unless it names a `known` quantity. Arguments that
    `functools.partial` has bound stay bound.
    """
    parameters = inspect.signature(function).parameters.values()
    names = [
        parameter.name
        for parameter in parameters
        if parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
        and (parameter.default is parameter.empty or parameter.name in known)
    ]
    if any(parameter.kind == parameter.VAR_KEYWORD for parameter in parameters):
        names += [name for name in known if name not in (*names, "chart", "pressure_ratio")]
    bound = function.keywords if isinstance(function, partial) else {}
    return tuple(name for name in names if name not in bound)


def built_in(kind: str, name: str, source: str, **attributes: Any) -> Callable[[Any], Formula]:
    """Return a decorator that turns a function into a built-in `Formula`."""
    return lambda function: Formula(function, kind, name, source, built_in=True, **attributes)
