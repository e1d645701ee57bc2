"""The formulas by name: ours, those of installed packages, and the user's."""

import inspect
import re
import runpy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, overload

from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.lsc.formulas import panel_formulas, plate_formulas
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, wanted_quantities
from hullcollapse.lsc.formulas.quantities import PANEL_QUANTITIES, PLATE_QUANTITIES
from hullcollapse.model.method import Method
from hullcollapse.model.profile import SHAPES

ENTRY_POINTS = "hullcollapse.formulas"
# Results list these beside the formulas.
_RESERVED = ("csr", "s11a")
Function = Callable[..., Any]
Ranges = Mapping[str, tuple[float, float]]
Decorator = Callable[[Function], Formula]

_known = {
    (formula.kind, formula.name): formula
    for module in (panel_formulas, plate_formulas)
    for formula in vars(module).values()
    if isinstance(formula, Formula)
}


def _register(formula: Formula) -> Formula:
    taken = _known.get((formula.kind, formula.name))
    if formula.name in _RESERVED or (taken and taken.built_in):
        raise InputError(f"{formula.name!r} is built in; give your formula another name")
    _known[formula.kind, formula.name] = formula
    return formula


def _wrap(function: Function, kind: str | None, name: str | None = None, **about: Any) -> Formula:
    if kind is None:
        wanted = wanted_quantities(function, PANEL_QUANTITIES)
        kind = PLATE if set(wanted) <= set(PLATE_QUANTITIES) else PANEL
    own = re.sub(r"[\W_]+", "-", getattr(function, "__name__", "own")).strip("-") or "own"
    doc = inspect.getdoc(function) if inspect.isfunction(function) else None
    about["source"] = about.get("source") or (doc or "the user's own").splitlines()[0]
    return Formula(function, kind, (name or own).lower(), **about)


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
        return _register(_wrap(function, PANEL, name, ranges=dict(ranges or {}), **about))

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
        return _register(_wrap(function, PLATE, name, source=source, ranges=dict(ranges or {})))

    return register(function) if function else register


def load_plugin(path: Path) -> None:
    """Run a Python file. If it registers nothing, each of its public functions is a formula."""
    before, module = dict(_known), "hullcollapse_plugin"
    try:
        found = runpy.run_path(str(path), run_name=module)
        if _known == before:
            for name, value in found.items():
                if inspect.isfunction(value) and value.__module__ == module and name[0] != "_":
                    _register(_wrap(value, None))
    except (Exception, SystemExit) as error:
        raise InputError(f"{path}: cannot load the plug-in: {_cause(error)}") from error
    if _known == before:
        raise InputError(f"{path}: the plug-in defines no formula; write one as a function")


def _cause(error: BaseException) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


@cache
def _load_installed() -> None:
    from importlib.metadata import entry_points

    for point in entry_points(group=ENTRY_POINTS):
        try:
            found = point.load()
            if isinstance(found, Formula):
                _register(found)
            elif callable(found):
                _register(_wrap(found, None, point.name))
        except Exception as error:
            raise InputError(
                f"cannot load the installed formula {point.name!r} ({point.value}): "
                f"{_cause(error)}; mend or remove its package"
            ) from error


def formulas(kind: str | None = None) -> list[Formula]:
    """Every known formula, or those of one kind: "panel" or "plate"."""
    if kind not in (None, PANEL, PLATE):
        raise InputError(unknown("kind of formula", str(kind), (PANEL, PLATE)))
    _load_installed()
    found = [formula for formula in _known.values() if kind in (None, formula.kind)]
    return sorted(found, key=lambda formula: formula.kind)


def find_formula(kind: str, choice: str | Function) -> Formula:
    if isinstance(choice, Formula):
        if choice.kind != kind:
            raise InputError(f"{choice.name!r} is a {choice.kind} formula, not a {kind} formula")
        return choice
    if not isinstance(choice, str):
        own = _wrap(choice, kind)
        clash = own.name in _RESERVED or getattr(_known.get((kind, own.name)), "built_in", False)
        return replace(own, name=f"own-{own.name}") if clash else own
    if (kind, choice) not in _known:
        _load_installed()
    if (kind, choice) in _known:
        return _known[kind, choice]
    other, option = (PLATE, "plate_formula") if kind == PANEL else (PANEL, "formula")
    if (other, choice) in _known:
        raise InputError(f"{choice!r} is a {other} formula; choose it with the option {option}")
    raise InputError(unknown(f"{kind} formula", choice, [f.name for f in formulas(kind)]))


FORMULA_KINDS = {"formula": PANEL, "fallback": PANEL, "plate_formula": PLATE}


def choose(method: Method) -> Choice:
    found = {}
    for key, kind in FORMULA_KINDS.items():
        try:
            found[key] = find_formula(kind, getattr(method, key))
        except InputError as error:
            raise InputError(Problem(str(error), ("method", key))) from error.__cause__
    return Choice(method, **found)


def usable_formulas(kind: str, method: Method) -> list[Formula]:
    """Every formula of a kind that can be used with this method, its own included."""
    choice = choose(method)
    own = choice.formula if kind == PANEL else choice.plate_formula
    known = {formula.name: formula for formula in (*formulas(kind), own)}.values()
    return [f for f in known if method.chart or "chart" not in f.parameters]


def portable(method: Method) -> Method:
    """With the formulas themselves in place of their names, since a worker knows no plug-in."""
    choice = choose(method)
    return method.changed(**{k: getattr(choice, k) for k in method.given() if k in FORMULA_KINDS})


def all_built_in(method: Method) -> bool:
    choice = choose(method)
    return all(getattr(choice, key).built_in for key in FORMULA_KINDS)
