"""A formula from a user's function."""

import inspect
import re
from typing import Any

from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, Function, wanted_quantities
from hullcollapse.lsc.formulas.quantities import PANEL_QUANTITIES, PLATE_QUANTITIES


def own_formula(
    function: Function, kind: str | None, name: str | None = None, **about: Any
) -> Formula:
    if kind is None:
        wanted = wanted_quantities(function, PANEL_QUANTITIES)
        kind = PLATE if set(wanted) <= set(PLATE_QUANTITIES) else PANEL
    name, about["source"] = name_and_source(function, name, about.get("source", ""))
    return Formula(function, kind, name, **about)


def name_and_source(function: Function, name: str | None, source: str) -> tuple[str, str]:
    """As given, or else from the function's own name and docstring."""
    own = re.sub(r"[\W_]+", "-", getattr(function, "__name__", "own")).strip("-") or "own"
    doc = inspect.getdoc(function) if inspect.isfunction(inspect.unwrap(function)) else None
    return (name or own).lower(), source or (doc or "the user's own").splitlines()[0]
