"""How users add their own: the decorators, and a Python file of them."""

import inspect
import runpy
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, overload

from hullcollapse.errors import InputError, unknown
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, Function, wanted_quantities
from hullcollapse.lsc.formulas.quantities import PANEL_QUANTITIES, PLATE_QUANTITIES
from hullcollapse.lsc.formulas.user_formula import own_formula
from hullcollapse.lsc.registry import cause_of, register_family, register_formula, registered
from hullcollapse.lsc.user_family import own_family
from hullcollapse.model.profile import SHAPES
from hullcollapse.running.serialisation import plugin_folders

Ranges = Mapping[str, tuple[float, float]]
Decorator = Callable[[Function], Formula]
_MODULE = "hullcollapse_plugin"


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
    before, folder = registered(), path.resolve().parent
    _refuse_namesakes(path, folder)
    # Last, so that no file of the user's hides a library that we have yet to import.
    sys.path += [str(folder)] * (str(folder) not in sys.path)
    plugin_folders.add(folder)
    try:
        found = runpy.run_path(str(path), run_name=_MODULE)
        if registered() == before:
            for name, function in _public_functions(found):
                register_formula(own_formula(function, None, name))
    except (Exception, SystemExit) as error:
        raise InputError(f"{path}: cannot load the plug-in: {cause_of(error)}") from error
    if registered() == before:
        raise InputError(f"{path}: the plug-in defines no formula; write one as a function")


def _refuse_namesakes(path: Path, folder: Path) -> None:
    """Python would hand this plug-in another's neighbour in place of its own."""
    for name in (entry.name.removesuffix(".py") for entry in folder.glob("*")):
        file = Path(getattr(sys.modules.get(name), "__file__", None) or "").resolve()
        home = file.parent.parent if file.stem == "__init__" else file.parent
        if name in sys.modules and home in plugin_folders - {folder}:
            raise InputError(
                f"{path}: has a neighbour {name!r}, and so has the plug-in in {home}; rename one"
            )


def _public_functions(found: Mapping[str, Any]) -> Iterator[tuple[str | None, Function]]:
    """Each with its name, if that is not the function's own. A cached or partial function counts
    only if it can be a formula, since it may well be a helper."""
    public = {name: value for name, value in found.items() if name[0] != "_"}
    partials = {n: v for n, v in public.items() if isinstance(v, partial) and _takes_quantities(v)}
    yield from ((name.replace("_", "-"), value) for name, value in partials.items())
    bases = [value.func for value in partials.values()]
    for value in public.values():
        if not callable(value) or getattr(value, "__module__", None) != _MODULE:
            continue
        plain = inspect.isfunction(value) and not any(value is base for base in bases)
        if plain or (inspect.isfunction(inspect.unwrap(value)) and _takes_quantities(value)):
            yield None, value


def _takes_quantities(function: Function) -> bool:
    known = {*PANEL_QUANTITIES, *PLATE_QUANTITIES}
    try:
        wanted = wanted_quantities(function, PANEL_QUANTITIES)
    except (TypeError, ValueError):
        return False
    return bool(wanted) and known.issuperset(wanted)
