"""How users add their own: the decorators, and a Python file of them."""

import inspect
import runpy
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, overload

from hullcollapse.errors import InputError, unknown
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, Function
from hullcollapse.lsc.formulas.own import own_formula
from hullcollapse.lsc.own_family import own_family
from hullcollapse.lsc.registry import cause_of, register_family, register_formula, registered
from hullcollapse.model.profile import SHAPES

Ranges = Mapping[str, tuple[float, float]]
Decorator = Callable[[Function], Formula]


@overload
def panel_formula(function: Function, *, name: str | None = None) -> Formula: ...
@overload
def panel_formula(
    *,
    name: str | None = None,
    source: str = "",
    profiles: Sequence[str] = SHAPES,
    ranges: Ranges | None = None,
    fitted_to_tests: bool = False,
) -> Decorator: ...
def panel_formula(
    function: Function | None = None,
    *,
    name: str | None = None,
    source: str = "",
    profiles: Sequence[str] = SHAPES,
    ranges: Ranges | None = None,
    fitted_to_tests: bool = False,
) -> Any:
    """Register a function as a stiffened panel formula. Use it as a decorator.

    The function names the quantities that it needs, such as `beta` and `lam`, and returns
    ultimate stress ÷ yield, or None where it does not apply.
    """
    about = {"source": source, "profiles": tuple(profiles), "fitted_to_tests": fitted_to_tests}

    def register(function: Function) -> Formula:
        return register_formula(
            own_formula(function, PANEL, name, ranges=dict(ranges or {}), **about)
        )

    return register(function) if function else register


@overload
def plate_formula(function: Function, *, name: str | None = None) -> Formula: ...
@overload
def plate_formula(
    *, name: str | None = None, source: str = "", ranges: Ranges | None = None
) -> Decorator: ...
def plate_formula(
    function: Function | None = None,
    *,
    name: str | None = None,
    source: str = "",
    ranges: Ranges | None = None,
) -> Any:
    """Register a function of `beta` and the like as a formula for long plates. A decorator."""

    def register(function: Function) -> Formula:
        return register_formula(
            own_formula(function, PLATE, name, source=source, ranges=dict(ranges or {}))
        )

    return register(function) if function else register


@overload
def curve_family(function: Function, *, name: str | None = None) -> Family: ...
@overload
def curve_family(
    *, name: str | None = None, source: str = "", plates: str = "csr"
) -> Callable[[Function], Family]: ...
def curve_family(
    function: Function | None = None,
    *,
    name: str | None = None,
    source: str = "",
    plates: str = "csr",
) -> Any:
    """Register a function as a family of load-shortening curves. Use it as a decorator.

    The function names the quantities that it needs, as a panel formula does, and returns a
    stiffened element's (strain, stress) pairs as ratios to yield, or None where it does not apply.
    Plate elements take the curves of the built-in family `plates`.
    """
    ours = {
        key[1]: one for key, one in registered().items() if isinstance(one, Family) and one.built_in
    }
    if plates not in ours:
        raise InputError(f"plates: {unknown('family', str(plates), ours)}")

    def register(function: Function) -> Family:
        return register_family(own_family(function, name, source, ours[plates]))

    return register(function) if function else register


def load_plugin(path: Path) -> None:
    """Run a Python file. If it registers nothing, each of its public functions is a formula."""
    before, module = registered(), "hullcollapse_plugin"
    try:
        found = runpy.run_path(str(path), run_name=module)
        if registered() == before:
            for name, value in found.items():
                if inspect.isfunction(value) and value.__module__ == module and name[0] != "_":
                    register_formula(own_formula(value, None))
    except (Exception, SystemExit) as error:
        raise InputError(f"{path}: cannot load the plug-in: {cause_of(error)}") from error
    if registered() == before:
        raise InputError(f"{path}: the plug-in defines no formula; write one as a function")
