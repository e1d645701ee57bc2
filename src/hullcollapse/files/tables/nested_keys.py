"""Convert between table columns and the nested keys of `doubler`, `gauged` and `frame`."""

import re
from collections.abc import Container, Mapping, Sequence
from typing import Any

from hullcollapse.errors import InputError, KeyPath
from hullcollapse.model.frame import Frame
from hullcollapse.model.values import InputModel, as_number

NESTED = {
    "doubler": ("doubler", "thickness"),
    "doubler_material": ("doubler", "material"),
    "doubler_composite": ("doubler", "composite"),
    "gauged": ("gauged", "thickness"),
    "gauged_flange_thickness": ("gauged", "flange_thickness"),
    "gauged_loss": ("gauged", "loss"),
}
FRAME_COLUMNS = ("frame", "frame_inertia")
_EVERY_NESTED = NESTED | {"frame_inertia": ("frame", "inertia")}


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


def frame_key(row: Mapping[str, Any]) -> dict[str, Any]:
    """Return the key `frame`, if the columns `frame` or `frame_inertia` give it."""
    if "frame" in row and "frame_inertia" in row:
        raise InputError("give either frame or frame_inertia, and leave the other empty")
    if as_number(row.get("frame")) is not None:
        raise InputError(
            f"the frame {row['frame'][:60]} is a number; give its profile there, or give its "
            "moment of inertia as frame_inertia"
        )
    if "frame_inertia" in row:
        return {"frame": {"inertia": row["frame_inertia"]}}
    return {"frame": row["frame"]} if "frame" in row else {}


def frame_cells(frame: str | Frame | None) -> dict[str, Any]:
    """Return the column for the key `frame`, if it has a value."""
    if isinstance(frame, Frame):
        return {"frame_inertia": frame.inertia}
    return {"frame": frame} if frame else {}


def list_cell(numbers: Sequence[float]) -> str | float | None:
    """Return the cell for a list of numbers."""
    if len(numbers) < 2:
        return next(iter(numbers), None)
    return _unambiguous("; ".join(f"{number:.15g}" for number in numbers))


def loss_cell(loss: str | float | None) -> str | float | None:
    """Return the cell for a loss of thickness, which is in mm or a percentage."""
    return _unambiguous(loss) if isinstance(loss, str) else loss


def _unambiguous(numbers: str) -> str:
    # With exactly three decimals, the point could be read as a thousands separator.
    return re.sub(r"\.\d{3}(?!\d)", r"\g<0>0", numbers)


def column_of(path: KeyPath, filled: Container[str]) -> str | None:
    """Return the column of a nested key. For a whole table, return its first filled column."""
    exact = (column for column, keys in _EVERY_NESTED.items() if path[-2:] == keys)
    whole = (c for c, (outer, _) in _EVERY_NESTED.items() if path[-1:] == (outer,) and c in filled)
    return next(exact, None) or next(whole, None)
