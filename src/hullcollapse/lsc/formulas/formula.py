"""A strength formula: one function, with its source and range beside it as data."""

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
from hullcollapse.lsc.formulas.quantities import PANEL_QUANTITIES, PLATE_QUANTITIES, worded_limit
from hullcollapse.model.profile import SHAPES
from hullcollapse.running.user_calls import ask
from hullcollapse.utilities.arrays import Floats

PANEL, PLATE = "panel", "plate"
QUANTITIES = {PANEL: PANEL_QUANTITIES, PLATE: PLATE_QUANTITIES}
Function = Callable[..., Any]


class OutOfRange(InputError):
    """A formula has no value for an element, and nothing may stand in for it."""

    # Why, in a few words that follow the formula's name.
    reason = ""


@dataclass(frozen=True, eq=False)
class Formula:
    """Ultimate stress ÷ yield of a stiffened panel or of a long plate."""

    function: Callable[..., Any]
    kind: str
    name: str
    source: str = ""
    profiles: tuple[str, ...] = SHAPES
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    # What else it needs, in words. The function itself finds whether that is met.
    needs: str = ""
    note: str = ""
    # Said whenever the formula is used.
    caution: str = ""
    # Profiles that it is used for, although it was not fitted to them.
    borrowed: tuple[str, ...] = ()
    fitted_to_tests: bool = False
    # A built-in takes arrays, gives NaN where it does not apply, and is capped by the caller.
    built_in: bool = False
    # It leaves out plate buckling, or the strength after it, so is not fit to assess a hull.
    only_for_comparison: bool = False

    def __post_init__(self) -> None:
        refuse_bad_names(
            "formula", self.name, (*self.parameters, *self.ranges), QUANTITIES[self.kind]
        )
        for name in self.profiles:
            if name not in SHAPES:
                raise InputError(f"formula {self.name!r}: {unknown('profile', name, SHAPES)}")

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **keywords)

    def __reduce_ex__(self, protocol: Any) -> Any:
        # A built-in's function goes by this object's name, so pickle would not find it.
        if self.built_in:
            return resolve_name, (f"{self.function.__module__}:{self.function.__name__}",)
        return super().__reduce_ex__(protocol)

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return wanted_quantities(self.function, QUANTITIES[self.kind])

    @property
    def identity(self) -> Any:
        if self.built_in:
            return self.name
        return [self.parameters, [getattr(self, one.name) for one in fields(self)]]

    def limit(self, name: str) -> str:
        return worded_limit(name, *self.ranges[name])

    @property
    def range(self) -> str:
        limits = [self.limit(name) for name in self.ranges]
        return "; ".join(limits + ([self.needs] if self.needs else []))

    def evaluate(self, values: Mapping[str, Any], describe: Callable[[int], str]) -> Floats:
        """The strengths, NaN where it does not apply. `values` holds `beta` and the parameters,
        with a row for each element."""
        shape = np.shape(values["beta"])
        given = {name: values[name] for name in self.parameters}
        if self.built_in:
            with np.errstate(all="ignore"):
                strength = np.broadcast_to(self.function(**given), shape)
            return np.where(strength > 0, strength, np.nan)
        arrays = {k: np.broadcast_to(v, shape) for k, v in given.items() if k != "chart"}
        strength = np.empty(shape)
        for index in np.ndindex(shape):
            own = {name: array[index].item() for name, array in arrays.items()}
            try:
                strength[index] = _checked(ask(self.function, given | own))
            except (Exception, SystemExit) as error:
                raise failure(f"formula {self.name!r}", describe(index[0]), own, error) from error
        return strength


def refuse_bad_names(
    what: str, name: str, quantities: Iterable[str], known: Collection[str]
) -> None:
    if not re.fullmatch(r"\w[\w.+-]*", name):
        raise InputError(f"name the {what} {name!r} with letters, digits and hyphens")
    for quantity in quantities:
        if quantity not in known:
            raise InputError(f"{what} {name!r}: {unknown('quantity', quantity, known)}")


def failure(what: str, element: str, values: Mapping[str, Any], error: BaseException) -> InputError:
    """The error for a user's function that raised, or gave a value that cannot be used."""
    cause = error if isinstance(error, InputError) else f"raised {error!r}"
    inputs = (f"{k} = {v:.5g}" if isinstance(v, float) else f"{k} = {v}" for k, v in values.items())
    return InputError(f"the {what} failed for {element} ({', '.join(inputs)}): {cause}")


def name_of(formula: Callable[..., Any]) -> str:
    """How results name a formula or family, or a plain function that stands for one."""
    return str(getattr(formula, "name", None) or getattr(formula, "__name__", "own"))


def _checked(value: Any) -> float:
    if value is None:
        return np.nan
    number = value.item() if isinstance(value, np.ndarray) and value.size == 1 else value
    if isinstance(number, bool) or not isinstance(number, Real) or not 0 < float(number) <= 1:
        raise InputError(
            f"it returned {repr(value)[:60]}; return a ratio to yield above 0 and at most 1, "
            "or None where it does not apply"
        )
    return float(number)


def wanted_quantities(function: Callable[..., Any], known: Mapping[str, str]) -> tuple[str, ...]:
    """The parameters to fill. One with a default keeps it, unless it names a quantity.
    What `partial` has bound stays bound."""
    parameters = inspect.signature(function).parameters.values()
    names = [
        p.name
        for p in parameters
        if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
        and (p.default is p.empty or p.name in known)
    ]
    if any(p.kind == p.VAR_KEYWORD for p in parameters):
        names += [name for name in known if name not in (*names, "chart", "pressure_ratio")]
    bound = function.keywords if isinstance(function, partial) else {}
    return tuple(name for name in names if name not in bound)


def built_in(kind: str, name: str, source: str, **about: Any) -> Callable[[Any], Formula]:
    return lambda function: Formula(function, kind, name, source, built_in=True, **about)
