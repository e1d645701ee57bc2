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
    own = re.sub(r"[\W_]+", "-", getattr(function, "__name__", "own")).strip("-") or "own"
    doc = inspect.getdoc(function) if inspect.isfunction(function) else None
    about["source"] = about.get("source") or (doc or "the user's own").splitlines()[0]
    return Formula(function, kind, (name or own).lower(), **about)
