"""Make a `Formula` from a user-defined function."""

import inspect
import re
from typing import Any

from hullcollapse.lsc.formulas.formula import PANEL, PLATE, Formula, Function, quantity_parameters
from hullcollapse.lsc.formulas.quantities import PANEL_QUANTITIES, PLATE_QUANTITIES


def formula_from_function(
    function: Function, kind: str | None, name: str | None = None, **attributes: Any
) -> Formula:
    """Return the formula for a user-defined function.

    If `kind` is None, a function that uses only plate quantities becomes a plate formula, and any
    other function becomes a panel formula.
    """
    if kind is None:
        parameters = quantity_parameters(function, PANEL_QUANTITIES)
        kind = PLATE if set(parameters) <= set(PLATE_QUANTITIES) else PANEL
    name, attributes["source"] = name_and_source(function, name, attributes.get("source", ""))
    return Formula(function, kind, name, **attributes)


def name_and_source(function: Function, name: str | None, source: str) -> tuple[str, str]:
    """Return the given name and source, by default the function's name and docstring."""
    default_name = re.sub(r"[\W_]+", "-", getattr(function, "__name__", "own")).strip("-") or "own"
    doc = inspect.getdoc(function) if inspect.isfunction(inspect.unwrap(function)) else None
    return (name or default_name).lower(), source or (doc or "user-defined").splitlines()[0]
