"""Convert between table columns and the nested keys of `doubler` and `gauged`."""

import re
from collections.abc import Container, Mapping
from typing import Any

from hullcollapse.errors import KeyPath
from hullcollapse.model.values import InputModel

NESTED = {
    "doubler": ("doubler", "thickness"),
    "doubler_material": ("doubler", "material"),
    "doubler_composite": ("doubler", "composite"),
    "gauged": ("gauged", "thickness"),
    "gauged_flange_thickness": ("gauged", "flange_thickness"),
    "gauged_loss": ("gauged", "loss"),
}


def nested(row: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """Return the nested keys that a row's columns give."""
    found: dict[str, dict[str, Any]] = {}
    for column, (outer, inner) in NESTED.items():
        # `doubler_composite` may say "no" even in rows that have no doubler.
        if row.get(column, False) is not False:
            found.setdefault(outer, {})[inner] = row[column]
    return found


def flattened(member: InputModel) -> dict[str, Any]:
    """Return the columns for the doubler and gauging of a strake or a group of stiffeners."""
    row = {
        column: value
        for column, (outer, inner) in NESTED.items()
        if (value := getattr(getattr(member, outer, None), inner, False)) is not False
    }
    if "gauged_loss" in row:
        row["gauged_loss"] = loss_cell(row["gauged_loss"])
    return row


def loss_cell(loss: str | float | None) -> str | float | None:
    """Return the cell for a loss of thickness, which is in mm or a percentage."""
    # With exactly three decimals, the point could be read as a thousands separator.
    return re.sub(r"(\.\d{3}) ", r"\g<1>0 ", loss) if isinstance(loss, str) else loss


def column_of(path: KeyPath, filled: Container[str]) -> str | None:
    """Return the column of a nested key. For a whole doubler or gauging, return its first filled
    column.
    """
    exact = (column for column, keys in NESTED.items() if path[-2:] == keys)
    whole = (c for c, (outer, _) in NESTED.items() if path[-1:] == (outer,) and c in filled)
    return next(exact, None) or next(whole, None)
