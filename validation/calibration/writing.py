"""Write fitted coefficients and their ranges into the package."""

import math
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from hullcollapse.utilities.arrays import Floats

# Beyond this λ the division starts to ignore a stiffener's support of its plating. The curves fit
# such panels, but a hull's moment can be 40 % too low, so the user is warned.
MAX_LAM = 1.5


def ranges_of(values: dict[str, Floats]) -> dict[str, tuple[float, float]]:
    """Return each fitted range. It starts at 0, because stockier members only approach yield."""
    return {name: (0.0, math.ceil(20 * column.max()) / 20) for name, column in values.items()}


def _source(name: str, values: Mapping[str, Any]) -> str:
    lines = (
        f'    "{key}": {np.round(value, 3).tolist() if isinstance(value, float) else value!r},\n'
        for key, value in values.items()
    )
    return f"{name} = {{\n{''.join(lines)}}}\n"


def write_module(module: ModuleType, command: str, tables: Mapping[str, Mapping[str, Any]]) -> None:
    """Replace the text of a module by these tables. `command` is the module that fits them."""
    head = f'"""Written by `python -m {command}`, which fits them; do not edit."""\n\n'
    text = head + "".join(_source(*table) for table in tables.items())
    Path(str(module.__file__)).write_text(text, "utf-8")
