"""A space in the hull, marked by a point inside it."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from hullcollapse.model.values import Coordinate, InputModel, Label, key, required

Kind = Literal[
    "ballast", "cargo-oil", "dry-bulk", "container-hold", "fuel", "fresh-water", "void",
    "dry-space", "accommodation", "open-air", "sea",
]  # fmt: skip
_SPELLINGS = {
    "water-ballast": "ballast", "ballast-water": "ballast", "bulk": "dry-bulk",
    "bulk-hold": "dry-bulk", "dry-bulk-hold": "dry-bulk", "container": "container-hold",
    "fuel-oil": "fuel", "cofferdam": "void", "void-space": "void", "dry": "dry-space",
    "air": "open-air",
}  # fmt: skip


def spelled_kind(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    word = re.sub(r"[\s_-]+", "-", value.strip().lower()).removesuffix("-tank")
    return _SPELLINGS.get(word, word)


class Compartment(InputModel):
    """A tank, hold or other space. Its kind sets the corrosion additions of the adjacent steel.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> tank = hc.Compartment(kind="water ballast", at=(900, 1200))
    >>> hc.example("box-girder").changed(compartments=[tank]).compartments[0].kind
    'ballast'
    """

    kind: Annotated[Kind, BeforeValidator(spelled_kind)] = required("contents or use of the space")
    at: tuple[Coordinate, Coordinate] = required("any point [y, z] inside the space, mm")
    name: Label | None = key(
        "name, which separates this tank from an adjacent tank of the same kind"
    )
