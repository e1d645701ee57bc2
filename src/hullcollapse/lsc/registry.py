"""Look up formulas and curve families by name: built-in, installed and user-defined."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.lsc import families as built_in_families
from hullcollapse.lsc.family import FAMILY, CurveFamily
from hullcollapse.lsc.formulas import alloy_formulas, panel_formulas, plate_formulas
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, Function
from hullcollapse.lsc.formulas.user_formula import formula_from_function
from hullcollapse.lsc.user_family import family_from_function
from hullcollapse.model.method import Method
from hullcollapse.utilities.discovery import declared

ENTRY_POINTS = "hullcollapse.formulas"
# Existing user code may use these names for a formula or family, so it may replace the built-in.
_REPLACEABLE = ("calibrated", "fe")
FORMULA_KINDS = {"formula": PANEL, "fallback": PANEL, "plate_formula": PLATE}

_known: dict[tuple[str, str], Formula | CurveFamily] = {
    (formula.kind, formula.name): formula
    for module in (panel_formulas, plate_formulas, alloy_formulas)
    for formula in vars(module).values()
    if isinstance(formula, Formula)
} | {
    (FAMILY, family.name): family
    for family in sorted(
        declared(built_in_families, CurveFamily), key=lambda family: family.listing_order
    )
}


def registered() -> dict[tuple[str, str], Formula | CurveFamily]:
    """Return a copy of the registry, by kind and name."""
    return dict(_known)


def _is_reserved(kind: str, name: str) -> bool:
    """Return whether a built-in formula or family has this name.

    A family that takes no formula is listed among the formulas, so its name is reserved for all.
    """
    if name in _REPLACEABLE:
        return False
    taken, family = _known.get((kind, name)), _known.get((FAMILY, name))
    if (
        isinstance(family, CurveFamily)
        and family.built_in
        and family.buckles
        and not family.options
    ):
        return True
    return bool(taken and taken.built_in)


def register_formula(formula: Formula) -> Formula:
    if _is_reserved(formula.kind, formula.name):
        raise InputError(f"{formula.name!r} is built in; give your formula another name")
    if (family := _known.get((FAMILY, formula.name))) and not family.built_in:
        raise InputError(f"{formula.name!r} is a family; give your formula another name")
    if formula.name in _REPLACEABLE:
        _known.pop((FAMILY, formula.name), None)
    _known[formula.kind, formula.name] = formula
    return formula


def register_family(family: CurveFamily) -> CurveFamily:
    if _is_reserved(FAMILY, family.name):
        raise InputError(f"{family.name!r} is built in; give your family another name")
    if _is_formula(family.name):
        raise InputError(f"{family.name!r} is a formula; give your family another name")
    _known[FAMILY, family.name] = family
    return family


def _is_formula(name: str) -> bool:
    return any((kind, name) in _known for kind in (PANEL, PLATE))


def cause_of(error: BaseException) -> str:
    """Describe an error in a user's code, for a message."""
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


@cache
def _load_installed() -> None:
    """Register the formulas and families that installed packages declare as entry points."""
    from importlib.metadata import entry_points

    for point in entry_points(group=ENTRY_POINTS):
        try:
            found = point.load()
            if isinstance(found, Formula):
                register_formula(found)
            elif isinstance(found, CurveFamily):
                register_family(found)
            elif callable(found):
                register_formula(formula_from_function(found, None, point.name))
        except Exception as error:
            raise InputError(
                f"cannot load the installed formula {point.name!r} ({point.value}): "
                f"{cause_of(error)}; repair or uninstall its package"
            ) from error


def formulas(kind: str | None = None) -> list[Formula]:
    """List the strength formulas: built-in, installed and user-defined.

    Parameters
    ----------
    kind : str, optional
        "panel" for the stiffened panel formulas, or "plate" for the plate formulas. By default both
        kinds are listed.

    Returns
    -------
    list[Formula]
        The formulas, with the panel formulas first.

    Raises
    ------
    InputError
        If `kind` is unknown, or an installed formula cannot be loaded.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> formulas = {formula.name: formula for formula in hc.formulas("panel")}
    >>> formulas["lin-1985"].parameters
    ('beta', 'lam')
    >>> round(float(formulas["lin-1985"](beta=2.0, lam=0.5)), 3)
    0.698
    """
    if kind not in (None, PANEL, PLATE):
        raise InputError(unknown("kind of formula", str(kind), (PANEL, PLATE)))
    _load_installed()
    known = (formula for formula in _known.values() if isinstance(formula, Formula))
    found = [formula for formula in known if kind in (None, formula.kind)]
    return sorted(found, key=lambda formula: formula.kind)


def find_formula(kind: str, choice: str | Function) -> Formula:
    """Return the formula of this kind that a name or a function stands for."""
    if isinstance(choice, CurveFamily):
        raise InputError(f"{choice.name!r} is a family of curves; choose it with the option curve")
    if isinstance(choice, Formula):
        if choice.kind != kind:
            raise InputError(f"{choice.name!r} is a {choice.kind} formula, not a {kind} formula")
        return choice
    if not isinstance(choice, str):
        formula = formula_from_function(choice, kind)
        if _is_reserved(kind, formula.name):
            return replace(formula, name=f"own-{formula.name}")
        return formula
    if (kind, choice) not in _known:
        _load_installed()
    if isinstance(found := _known.get((kind, choice)), Formula):
        return found
    other, option = (PLATE, "plate_formula") if kind == PANEL else (PANEL, "formula")
    if (other, choice) in _known:
        raise InputError(f"{choice!r} is a {other} formula; choose it with the option {option}")
    names = [formula.name for formula in formulas(kind)]
    raise InputError(unknown(f"{kind} formula", choice, names))


def families() -> list[CurveFamily]:
    _load_installed()
    return [family for family in _known.values() if isinstance(family, CurveFamily)]


def family_names() -> Iterator[str]:
    """Yield the names of the families.

    Installed packages are searched only if the caller reads past the names already registered.
    """
    known = [name for kind, name in _known if kind == FAMILY]
    yield from known
    yield from (family.name for family in families() if family.name not in known)


def find_family(choice: str | Function) -> CurveFamily:
    """Return the curve family that a name or a function stands for."""
    if isinstance(choice, CurveFamily):
        return choice
    if isinstance(choice, Formula):
        cause = f"{choice.name!r} is a formula, not a family of curves"
        raise InputError(Problem(cause, ("method", "curve")))
    if not isinstance(choice, str):
        family = family_from_function(choice)
        clash = _is_reserved(FAMILY, family.name) or _is_formula(family.name)
        return family_from_function(choice, f"own-{family.name}") if clash else family
    if (FAMILY, choice) not in _known:
        _load_installed()
    if isinstance(found := _known.get((FAMILY, choice)), CurveFamily):
        return found
    raise InputError(Problem(unknown("family", choice, family_names()), ("method", "curve")))


def choose(method: Method) -> Choice:
    """Look up the panel formula, fallback and plate formula of a method."""
    found = {}
    for key, kind in FORMULA_KINDS.items():
        try:
            found[key] = find_formula(kind, getattr(method, key))
        except InputError as error:
            raise InputError(Problem(str(error), ("method", key))) from error.__cause__
    return Choice(method, **found)


def usable_formulas(kind: str, method: Method, alloys: bool = False) -> list[Formula]:
    """Return every formula of a kind that the method can use, including the one it has chosen.

    The formulas for welded aluminium are included only if there are such `alloys`.
    """
    choice = choose(method)
    chosen = choice.formula if kind == PANEL else choice.plate_formula
    offered = (formula for formula in formulas(kind) if alloys or not formula.for_alloys)
    known = {formula.name: formula for formula in (*offered, chosen)}.values()
    return [formula for formula in known if method.chart or "chart" not in formula.parameters]


def usable_families(chosen: CurveFamily) -> list[CurveFamily]:
    """Return every family that is not slow, including `chosen`, which may be unregistered."""
    known = {family.name: family for family in (*families(), chosen)}.values()
    return [family for family in known if not family.slow]


def refuse_slow(method: Method, work: str) -> None:
    """Raise `InputError` if the method's curves take too long for `work`, such as a report."""
    if (family := find_family(method.curve)).slow:
        raise InputError(
            f'{family.name} curves are never run for {work}; use curve = "calibrated", which is '
            f'fitted to them, or make a single analysis with curve = "{family.name}"'
        )


def portable(method: Method) -> Method:
    """Return the method with its formulas and family as objects instead of names.

    A worker process has not loaded the plug-ins, so it could not look up their names.
    """
    choice = choose(method)
    found = {key: getattr(choice, key) for key in FORMULA_KINDS}
    found["curve"] = find_family(method.curve)
    return method.changed(**{key: found[key] for key in method.given() if key in found})


def all_built_in(method: Method) -> bool:
    """Return whether the method uses no user-defined formula or family."""
    choice = choose(method)
    parts = [find_family(method.curve), *(getattr(choice, key) for key in FORMULA_KINDS)]
    return all(part.built_in for part in parts)
