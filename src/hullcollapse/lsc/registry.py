"""The formulas and families by name: ours, those of installed packages, and the user's."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.lsc import families as built_in_families
from hullcollapse.lsc.family import FAMILY, Family
from hullcollapse.lsc.formulas import panel_formulas, plate_formulas
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, Function
from hullcollapse.lsc.formulas.user_formula import own_formula
from hullcollapse.lsc.user_family import own_family
from hullcollapse.model.method import Method
from hullcollapse.utilities.discovery import declared

ENTRY_POINTS = "hullcollapse.formulas"
# A user's code may have had these names before our families did, and keeps them.
_YIELDING = ("calibrated", "fe")
FORMULA_KINDS = {"formula": PANEL, "fallback": PANEL, "plate_formula": PLATE}

_known: dict[tuple[str, str], Formula | Family] = {
    (formula.kind, formula.name): formula
    for module in (panel_formulas, plate_formulas)
    for formula in vars(module).values()
    if isinstance(formula, Formula)
} | {
    (FAMILY, family.name): family
    for family in sorted(declared(built_in_families, Family), key=lambda family: family.place)
}


def registered() -> dict[tuple[str, str], Formula | Family]:
    return dict(_known)


def _is_ours(kind: str, name: str) -> bool:
    """A family that takes no formula is listed beside the formulas, so they share its name."""
    if name in _YIELDING:
        return False
    taken, family = _known.get((kind, name)), _known.get((FAMILY, name))
    if isinstance(family, Family) and family.built_in and family.buckles and not family.options:
        return True
    return bool(taken and taken.built_in)


def register_formula(formula: Formula) -> Formula:
    if _is_ours(formula.kind, formula.name):
        raise InputError(f"{formula.name!r} is built in; give your formula another name")
    if (family := _known.get((FAMILY, formula.name))) and not family.built_in:
        raise InputError(f"{formula.name!r} is a family; give your formula another name")
    if formula.name in _YIELDING:
        _known.pop((FAMILY, formula.name), None)
    _known[formula.kind, formula.name] = formula
    return formula


def register_family(family: Family) -> Family:
    if _is_ours(FAMILY, family.name):
        raise InputError(f"{family.name!r} is built in; give your family another name")
    if _is_formula(family.name):
        raise InputError(f"{family.name!r} is a formula; give your family another name")
    _known[FAMILY, family.name] = family
    return family


def _is_formula(name: str) -> bool:
    return any((kind, name) in _known for kind in (PANEL, PLATE))


def cause_of(error: BaseException) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


@cache
def _load_installed() -> None:
    from importlib.metadata import entry_points

    for point in entry_points(group=ENTRY_POINTS):
        try:
            found = point.load()
            if isinstance(found, Formula):
                register_formula(found)
            elif isinstance(found, Family):
                register_family(found)
            elif callable(found):
                register_formula(own_formula(found, None, point.name))
        except Exception as error:
            raise InputError(
                f"cannot load the installed formula {point.name!r} ({point.value}): "
                f"{cause_of(error)}; mend or remove its package"
            ) from error


def formulas(kind: str | None = None) -> list[Formula]:
    """Every known formula, or those of one kind: "panel" or "plate"."""
    if kind not in (None, PANEL, PLATE):
        raise InputError(unknown("kind of formula", str(kind), (PANEL, PLATE)))
    _load_installed()
    found = [f for f in _known.values() if isinstance(f, Formula) and kind in (None, f.kind)]
    return sorted(found, key=lambda formula: formula.kind)


def find_formula(kind: str, choice: str | Function) -> Formula:
    if isinstance(choice, Family):
        raise InputError(f"{choice.name!r} is a family of curves; choose it with the option curve")
    if isinstance(choice, Formula):
        if choice.kind != kind:
            raise InputError(f"{choice.name!r} is a {choice.kind} formula, not a {kind} formula")
        return choice
    if not isinstance(choice, str):
        own = own_formula(choice, kind)
        return replace(own, name=f"own-{own.name}") if _is_ours(kind, own.name) else own
    if (kind, choice) not in _known:
        _load_installed()
    if isinstance(found := _known.get((kind, choice)), Formula):
        return found
    other, option = (PLATE, "plate_formula") if kind == PANEL else (PANEL, "formula")
    if (other, choice) in _known:
        raise InputError(f"{choice!r} is a {other} formula; choose it with the option {option}")
    raise InputError(unknown(f"{kind} formula", choice, [f.name for f in formulas(kind)]))


def families() -> list[Family]:
    _load_installed()
    return [family for family in _known.values() if isinstance(family, Family)]


def family_names() -> Iterator[str]:
    """Installed packages are searched only if the caller reads past those that are known."""
    known = [name for kind, name in _known if kind == FAMILY]
    yield from known
    yield from (family.name for family in families() if family.name not in known)


def find_family(choice: str | Function) -> Family:
    if isinstance(choice, Family):
        return choice
    if isinstance(choice, Formula):
        cause = f"{choice.name!r} is a formula, not a family of curves"
        raise InputError(Problem(cause, ("method", "curve")))
    if not isinstance(choice, str):
        own = own_family(choice)
        clash = _is_ours(FAMILY, own.name) or _is_formula(own.name)
        return own_family(choice, f"own-{own.name}") if clash else own
    if (FAMILY, choice) not in _known:
        _load_installed()
    if isinstance(found := _known.get((FAMILY, choice)), Family):
        return found
    raise InputError(Problem(unknown("family", choice, family_names()), ("method", "curve")))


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


def usable_families(own: Family) -> list[Family]:
    """Every quick family, with one that may not be registered among them."""
    return [one for one in {one.name: one for one in (*families(), own)}.values() if not one.slow]


def refuse_slow(method: Method, work: str) -> None:
    if (family := find_family(method.curve)).slow:
        raise InputError(
            f"{family.name} curves are never run for {work}; give --curve calibrated, which was "
            f"fitted to them, or analyse with --curve {family.name}"
        )


def portable(method: Method) -> Method:
    """With its formulas and family in place of their names, since a worker knows no plug-in."""
    choice = choose(method)
    found = {key: getattr(choice, key) for key in FORMULA_KINDS}
    found["curve"] = find_family(method.curve)
    return method.changed(**{key: found[key] for key in method.given() if key in found})


def all_built_in(method: Method) -> bool:
    choice = choose(method)
    parts = [find_family(method.curve), *(getattr(choice, key) for key in FORMULA_KINDS)]
    return all(part.built_in for part in parts)
