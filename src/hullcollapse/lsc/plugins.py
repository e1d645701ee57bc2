"""Register user-defined formulas and curve families, by decorator or from a plug-in file."""

import inspect
import runpy
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, overload

from hullcollapse.errors import InputError, unknown
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, Function, quantity_parameters
from hullcollapse.lsc.formulas.quantities import PANEL_QUANTITIES, PLATE_QUANTITIES
from hullcollapse.lsc.formulas.user_formula import formula_from_function
from hullcollapse.lsc.registry import cause_of, register_family, register_formula, registered
from hullcollapse.lsc.user_family import family_from_function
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
    """Register a function as an ultimate strength formula for stiffened panels.

    Use it as a decorator, with or without arguments. Then choose the formula with the method option
    `formula`. `compare` includes it automatically.

    Parameters
    ----------
    function : callable, optional
        The formula. Its parameters name the quantities that it uses, such as `beta` and `lam`. It
        returns ultimate stress ÷ yield stress, above 0 and at most 1, or None where it does not
        apply.
    name : str, optional
        The name by which it is chosen. By default it is the function's name, with hyphens for
        underscores.
    source : str, optional
        The reference that listings show. By default it is the first line of the function's
        docstring.
    profiles : list[str], optional
        The profiles for which it is valid, out of "flat-bar", "tee", "angle" and "bulb". By default
        it is valid for all four.
    ranges : dict[str, tuple[float, float]], optional
        The minimum and maximum valid value of each quantity. An element outside `profiles` or
        `ranges` uses the method's `fallback`.
    fitted_to_tests : bool, default False
        The formula was fitted to tests of welded panels, so it already includes residual stress. A
        finding then reports if residual stress is counted twice.

    Returns
    -------
    Formula
        The registered formula, which can still be called as the function. If `function` is not
        given, the result is a decorator.

    Raises
    ------
    InputError
        If the name is invalid, built in or that of a family, or a quantity or profile is unknown.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> @hc.panel_formula(source="Yard tests", ranges={"lam": (0.1, 1.2)})
    ... def yard_rule(beta, lam):
    ...     return (1 + 0.8 * lam**2 + 0.15 * beta**2) ** -0.5
    >>> result = hc.analyse(hc.example("box-girder"), formula="yard-rule")
    >>> round(result.sagging.ultimate_moment_kNm)
    23594
    """
    about = {"source": source, "profiles": tuple(profiles), "fitted_to_tests": fitted_to_tests}

    def register(function: Function) -> Formula:
        return register_formula(
            formula_from_function(function, PANEL, name, ranges=dict(ranges or {}), **about)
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
    """Register a function as an ultimate strength formula for long plates.

    Use it as a decorator, with or without arguments. Then choose the formula with the method option
    `plate_formula`.

    Parameters
    ----------
    function : callable, optional
        The formula. Its parameters name the quantities that it uses, such as `beta` and `aspect`.
        It returns ultimate stress ÷ yield stress, above 0 and at most 1.
    name : str, optional
        The name by which it is chosen. By default it is the function's name, with hyphens for
        underscores.
    source : str, optional
        The reference that listings show. By default it is the first line of the function's
        docstring.
    ranges : dict[str, tuple[float, float]], optional
        The minimum and maximum valid value of each quantity. Beyond its range of `beta`, the
        formula is extrapolated in proportion to Frankland's formula.

    Returns
    -------
    Formula
        The registered formula, which can still be called as the function. If `function` is not
        given, the result is a decorator.

    Raises
    ------
    InputError
        If the name is invalid, built in or that of a family, or a quantity is unknown.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> @hc.plate_formula
    ... def von_karman(beta):
    ...     return min(1, 1.9 / beta)
    >>> plate = hc.plate(length=2400, breadth=800, thickness=12, yield_stress=315)
    >>> round(plate.strength["von-karman"], 3)
    0.729
    """

    def register(function: Function) -> Formula:
        return register_formula(
            formula_from_function(function, PLATE, name, source=source, ranges=dict(ranges or {}))
        )

    return register(function) if function else register


@overload
def curve_family(function: Function, *, name: str | None = None) -> CurveFamily: ...
@overload
def curve_family(
    *, name: str | None = None, source: str = "", plates: str = "csr"
) -> Callable[[Function], CurveFamily]: ...
def curve_family(
    function: Function | None = None,
    *,
    name: str | None = None,
    source: str = "",
    plates: str = "csr",
) -> Any:
    """Register a function as a family of load-shortening curves.

    Use it as a decorator, with or without arguments. Then choose the family with the method option
    `curve`.

    Parameters
    ----------
    function : callable, optional
        It returns the curve of one stiffened element as (strain, stress) pairs, which are ratios to
        yield with compression positive. Where it returns None, the "csr" curve is used. Its
        parameters name the quantities that it uses, as for `panel_formula`. The parameter
        `peak_stress` receives the strength from the method's `formula`.
    name : str, optional
        The name by which it is chosen. By default it is the function's name, with hyphens for
        underscores.
    source : str, optional
        The reference that listings show. By default it is the first line of the function's
        docstring.
    plates : str, default "csr"
        The built-in family whose curves the plate elements use.

    Returns
    -------
    CurveFamily
        The registered family, which can still be called as the function. If `function` is not
        given, the result is a decorator.

    Raises
    ------
    InputError
        If the name is invalid, built in or that of a formula, or a quantity or `plates` is unknown.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> @hc.curve_family
    ... def softening(peak_stress):
    ...     return [(peak_stress, peak_stress), (20, 0.3 * peak_stress)]
    >>> result = hc.analyse(hc.example("box-girder"), curve="softening")
    >>> round(result.sagging.ultimate_moment_kNm)
    25245
    """
    built_in = {
        family.name: family
        for family in registered().values()
        if isinstance(family, CurveFamily) and family.built_in
    }
    if plates not in built_in:
        raise InputError(f"plates: {unknown('family', str(plates), built_in)}")

    def register(function: Function) -> CurveFamily:
        return register_family(family_from_function(function, name, source, built_in[plates]))

    return register(function) if function else register


def load_plugin(path: Path) -> None:
    """Run a plug-in file. If it registers nothing, register its public functions as formulas."""
    before, folder = registered(), path.resolve().parent
    _refuse_module_clash(path, folder)
    # The folder goes last, so that a user's file cannot hide a library that is imported later.
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    plugin_folders.add(folder)
    try:
        found = runpy.run_path(str(path), run_name=_MODULE)
        if registered() == before:
            for name, function in _public_functions(found):
                register_formula(formula_from_function(function, None, name))
    except (Exception, SystemExit) as error:
        raise InputError(f"{path}: cannot load the plug-in: {cause_of(error)}") from error
    if registered() == before:
        raise InputError(f"{path}: the plug-in defines no formula; write one as a function")


def _refuse_module_clash(path: Path, folder: Path) -> None:
    """Raise `InputError` if another plug-in has imported a module of the same name as one here.

    Python would otherwise give this plug-in the other plug-in's module.
    """
    for name in (entry.name.removesuffix(".py") for entry in folder.glob("*")):
        file = Path(getattr(sys.modules.get(name), "__file__", None) or "").resolve()
        home = file.parent.parent if file.stem == "__init__" else file.parent
        if name in sys.modules and home in plugin_folders - {folder}:
            raise InputError(
                f"{path}: its folder has a module {name!r}, and so has the folder of another "
                f"plug-in, {home}; rename one of the two modules"
            )


def _public_functions(found: Mapping[str, Any]) -> Iterator[tuple[str | None, Function]]:
    """Yield each public function, with its name if that differs from the function's `__name__`.

    A cached or partial function is often a helper, so it is included only if all its parameters
    are known quantities.
    """
    public = {name: value for name, value in found.items() if name[0] != "_"}
    partials = {
        name: value
        for name, value in public.items()
        if isinstance(value, partial) and _takes_quantities(value)
    }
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
        wanted = quantity_parameters(function, PANEL_QUANTITIES)
    except (TypeError, ValueError):
        return False
    return bool(wanted) and known.issuperset(wanted)
